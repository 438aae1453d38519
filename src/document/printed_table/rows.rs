//! Delimited text as rows of cells, each with its place.

use super::cell::{looks_numeric, without_markup};
use crate::base::error::{Mistake, Parsed};
use crate::base::source::Span;
use crate::syntax::audit::Word;
use crate::syntax::names::typed;

pub const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// One table. No heading or setting reaches into another.
pub struct Block {
    pub rows: Vec<Vec<Word>>,
    pub delimiter: u8,
    /// Why none of its cells can be refuted.
    pub doubt: Option<Mistake>,
    /// Why it cannot be read, if it is one that the claim asks about.
    pub refusal: Option<Mistake>,
    /// Whether its rows are the columns of the file.
    pub is_turned: bool,
}

impl Block {
    pub fn new(rows: Vec<Vec<Word>>, delimiter: u8) -> Block {
        Block { rows, delimiter, doubt: None, refusal: None, is_turned: false }
    }
}

/// The rows that are not empty.
pub fn split(text: &str, source: u32, delimiter: u8) -> Vec<Vec<Word>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        let mut at = record.position().map_or(0, |position| position.byte() as usize);
        at += text[at..].len() - text[at..].trim_start_matches('\n').len();
        let cell = |raw: &str| {
            let inner = without_markup(raw);
            // A cell with quotes inside is not found as it is, and is then placed at the last one.
            let near = &text[at..text.floor_char_boundary(at + 64 + 2 * raw.len())];
            let found = near.find(inner);
            let start = at + found.unwrap_or(0);
            at = start + found.map_or(0, |_| inner.len());
            Word { text: typed_text(inner), span: Span::new(source, start, at) }
        };
        record.iter().map(cell).collect::<Vec<_>>()
    };
    reader.records().flatten().map(row).filter(|row| filled(row).next().is_some()).collect()
}

/// The cell in a range of the text.
pub fn word(text: &str, source: u32, range: std::ops::Range<usize>) -> Word {
    let inner = without_markup(&text[range]);
    let start = inner.as_ptr().addr() - text.as_ptr().addr();
    Word { text: typed_text(inner), span: Span::new(source, start, start + inner.len()) }
}

fn typed_text(text: &str) -> String {
    without_markup(&text.chars().map(typed).collect::<String>()).into()
}

pub fn filled(row: &[Word]) -> impl Iterator<Item = &Word> {
    row.iter().filter(|cell| !cell.text.is_empty())
}

/// A stray quote, such as a ditto mark, makes one cell of the rows after it.
pub fn check_quotes(row: &[Word], delimiter: u8) -> Parsed<()> {
    let is_row = |line: &str| {
        line.split(char::from(delimiter)).filter(|part| looks_numeric(part)).count() > 1
    };
    match row.iter().find(|cell| cell.text.lines().skip(1).any(is_row)) {
        Some(cell) => Err(Mistake::new(cell.span, "a quote here takes in the rows after it")
            .with_help("close the quote on its own line, or remove it")),
        None => Ok(()),
    }
}
