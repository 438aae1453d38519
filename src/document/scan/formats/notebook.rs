//! The Markdown cells of a Jupyter notebook, with their places in the raw file.

use super::markdown::{self, Origin};
use super::outline::Outline;
use super::tex::Expander;
use crate::base::error::{Mistake, Parsed};
use crate::base::source::Span;
use std::ops::Range;
use std::path::Path;

/// What is known so far of an object in the JSON text.
#[derive(Default)]
struct Object<'a> {
    key: &'a str,
    is_markdown: bool,
    /// The strings of its `source`, without their quotes.
    lines: Vec<Range<usize>>,
}

pub fn read(
    expander: &mut Expander,
    outline: &mut Outline,
    path: &Path,
    text: String,
) -> Parsed<()> {
    expander.within(path, text, |expander, source| {
        let file = expander.sources.get(source).clone();
        let json = &file.text;
        let refusal = |why: String| {
            Mistake::new(Span::new(source, 0, 0), format!("this is not a notebook: {why}"))
        };
        serde_json::from_str::<serde::de::IgnoredAny>(json)
            .map_err(|error| refusal(error.to_string()))?;
        if !json.contains("\"cells\"") {
            return Err(refusal("it has no `cells`".into()));
        }
        for lines in markdown_cells(json) {
            let (text, places) = decoded(json, &lines);
            markdown::read(expander, outline, &text, &Origin { source, places: Some(places) });
        }
        Ok(())
    })
}

/// The lines of each Markdown cell in valid JSON. A parser would not say where they stand.
fn markdown_cells(json: &str) -> Vec<Vec<Range<usize>>> {
    let (bytes, mut at) = (json.as_bytes(), 0);
    let (mut open, mut cells) = (Vec::<Object>::new(), Vec::new());
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        match byte {
            b'{' => open.push(Object::default()),
            b'}' => cells.extend(open.pop().filter(|cell| cell.is_markdown).map(|cell| cell.lines)),
            b'"' => {
                let start = at;
                while bytes[at] != b'"' {
                    at += 1 + usize::from(bytes[at] == b'\\');
                }
                let (string, is_key) = (start..at, json[at + 1..].trim_start().starts_with(':'));
                at += 1;
                let Some(object) = open.last_mut() else { continue };
                match object.key {
                    _ if is_key => object.key = &json[string],
                    "cell_type" => object.is_markdown = &json[string] == "markdown",
                    "source" => object.lines.push(string),
                    _ => {}
                }
            }
            _ => {}
        }
    }
    cells
}

/// The first character of a JSON string's content, and how many bytes spell it.
fn first_character(raw: &str) -> Option<(char, usize)> {
    let Some(escape) = raw.strip_prefix('\\') else {
        return raw.chars().next().map(|sign| (sign, sign.len_utf8()));
    };
    let unit = |at: usize| u16::from_str_radix(raw.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    Some(match escape.chars().next()? {
        'u' => match char::decode_utf16(unit(0).into_iter().chain(unit(6))).next()? {
            Ok(sign) => (sign, 6 * sign.len_utf16()),
            Err(_) => (char::REPLACEMENT_CHARACTER, 6),
        },
        'n' => ('\n', 2),
        't' => ('\t', 2),
        'r' | 'b' | 'f' => (' ', 2),
        other => (other, 2),
    })
}

/// The text of a cell, and for each of its bytes the raw text of its character.
fn decoded(json: &str, lines: &[Range<usize>]) -> (String, Vec<Range<u32>>) {
    let (mut text, mut places) = (String::new(), Vec::new());
    for line in lines {
        let mut at = line.start;
        while let Some((sign, length)) = first_character(&json[at..line.end]) {
            text.push(sign);
            places.resize(text.len(), at as u32..(at + length) as u32);
            at += length;
        }
    }
    (text, places)
}
