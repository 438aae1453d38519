//! The lines of a file of outputs as rows of cells.

use super::number;
use crate::analysis::binary::FloatType;
use crate::base::source::Span;
use crate::syntax::audit::Word;

/// The rows, with the heading first, and the heading's delimiter.
pub fn read(text: &str, source: u32) -> (impl Iterator<Item = Vec<Word>>, u8) {
    let mut lines =
        text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with("sep=")).peekable();
    let last_comment =
        std::iter::from_fn(|| lines.next_if(|line| line.trim_start().starts_with('#'))).last();
    // NumPy writes the heading as a comment.
    let is_numbers = |line: &&str| {
        line.split([',', ';', '\t', ' '])
            .all(|cell| number::read(cell, FloatType::F64, false).is_some())
    };
    let heading = match last_comment.filter(|_| lines.peek().is_some_and(is_numbers)) {
        Some(comment) => &comment.trim_start()[1..],
        None => lines.next().unwrap_or(text),
    };
    let delimiter = delimiter_of(heading);
    // `#NUM!` is a spreadsheet's output, and no comment.
    let lines = lines.filter(move |line| {
        line.split_whitespace().next() != Some("#") || delimiter == b'\t' && line.starts_with("#\t")
    });
    let rows =
        std::iter::once(heading).chain(lines).map(move |line| cells(text, source, line, delimiter));
    (rows.filter(|row| row.iter().any(|cell| !cell.text.is_empty())), delimiter)
}

/// What stands in quotes or brackets, as in `f(x, y)`, parts no cells.
fn delimiter_of(heading: &str) -> u8 {
    let (mut depth, mut is_quoted) = (0, false);
    let is_outside = |sign: &u8| {
        is_quoted ^= *sign == b'"';
        depth += i32::from(*sign == b'(') - i32::from(*sign == b')');
        depth <= 0 && !is_quoted
    };
    let outside: Vec<u8> = heading.bytes().filter(is_outside).collect();
    [b'\t', b';', b','].into_iter().find(|own| outside.contains(own)).unwrap_or(b' ')
}

/// A line at a time, so that a stray quote cannot take in the rows after it.
fn cells(text: &str, source: u32, line: &str, delimiter: u8) -> Vec<Word> {
    let (start, mut at) = (line.as_ptr().addr() - text.as_ptr().addr(), 0);
    let evened = if delimiter == b' ' { &line.replace('\t', " ") } else { line };
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .buffer_capacity(line.len() + 1)
        .from_reader(evened.as_bytes());
    let record = reader.records().flatten().next().unwrap_or_default();
    let cell = |raw: &str| {
        let inner = raw.trim().trim_matches('"');
        let found =
            line[at..].find(inner).map_or(at..at, |offset| at + offset..at + offset + inner.len());
        at = found.end;
        Word { text: inner.into(), span: Span::new(source, start + found.start, start + found.end) }
    };
    record.iter().filter(|raw| delimiter != b' ' || !raw.is_empty()).map(cell).collect()
}
