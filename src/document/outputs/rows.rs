//! The lines of a file of outputs as rows of cells.

use crate::base::source::Span;
use crate::syntax::audit::Word;
use crate::syntax::numeral::Numeral;

/// The rows, with the heading first, and the delimiter that the heading has most often.
pub fn read(text: &str, source: u32) -> (impl Iterator<Item = Vec<Word>>, u8) {
    let mut lines =
        text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with("sep=")).peekable();
    let last_comment = std::iter::from_fn(|| lines.next_if(|line| line.starts_with('#'))).last();
    // NumPy writes the heading as a comment.
    let is_numbers = |line: &&str| {
        line.split([',', ';', '\t', ' '])
            .filter(|cell| !cell.is_empty())
            .all(|cell| Numeral::read(cell).is_some())
    };
    let heading = match last_comment.filter(|_| lines.peek().is_some_and(is_numbers)) {
        Some(comment) => &comment[1..],
        None => lines.next().unwrap_or(text),
    };
    let count = |delimiter: &u8| heading.bytes().filter(|byte| byte == delimiter).count();
    let delimiter = [b'\t', b';', b',']
        .into_iter()
        .max_by_key(count)
        .filter(|own| count(own) > 0)
        .unwrap_or(b' ');
    // `#NUM!` is a spreadsheet's output, and no comment.
    let lines = lines.filter(|line| !line.starts_with("# ") && line.trim_end() != "#");
    let rows =
        std::iter::once(heading).chain(lines).map(move |line| cells(text, source, line, delimiter));
    (rows.filter(|row| row.iter().any(|cell| !cell.text.is_empty())), delimiter)
}

/// A line at a time, so that a stray quote cannot take in the rows after it.
fn cells(text: &str, source: u32, line: &str, delimiter: u8) -> Vec<Word> {
    let (start, mut at) = (line.as_ptr().addr() - text.as_ptr().addr(), 0);
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .buffer_capacity(line.len() + 1)
        .from_reader(line.as_bytes());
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
