//! Going down a table. Each row is a heading, a caption or values, and none is passed over unsaid.

mod captions;
mod claims;
mod values;

use super::Cells;
use super::cell::{has_word, looks_numeric, starts_with_any};
use super::heading::{Column, Names};
use super::number::{Notation, Number};
use super::rows::{Block, check_quotes, filled};
use super::scales::Scales;
use crate::base::error::{Mistake, Parsed};
use crate::base::source::{Sources, Span};
use crate::document::Skipped;
use crate::syntax::audit::{Claim, Word};
use captions::Mention;
use std::collections::{HashMap, HashSet};

const TOTALS: [&str; 8] =
    ["total", "totals", "subtotal", "sum", "mean", "average", "overall", "all"];
const NOTES: [&str; 4] = ["source", "sources", "note", "notes"];

pub struct Reader<'a> {
    sources: &'a Sources,
    table: &'a Claim,
    names: &'a Names<'a>,
    rows: &'a [Vec<Word>],
    delimiter: u8,
    doubt: Option<Mistake>,
    /// Columns that start blank. Their values may stand anywhere in a group, and so are not repeated.
    headless: Vec<usize>,
    notation: Notation,
    is_turned: bool,
    scales: Scales<'a>,
    /// How far the row at hand lies under its heading.
    depth: usize,
    /// A row of settings over the heading, each for the columns up to the next.
    spanning: &'a [Word],
    /// The last value in each column of a variable.
    above: HashMap<usize, Word>,
    heading: &'a [Word],
    /// Empty until values follow the heading, since a title may look like one.
    columns: Vec<Column>,
    /// What rows such as `rho = 0.5` have set.
    panel: Vec<(Word, Number)>,
    /// Those of its variables that no values have followed.
    unused_settings: Vec<String>,
    /// The last that a caption said of each variable.
    mentions: HashMap<String, Mention>,
    /// The values of the variables in each row since the heading or the panel.
    points: HashSet<Vec<String>>,
    /// A row of words that may have given the columns another meaning.
    unread_heading: Option<Span>,
    cells: Cells,
}

impl<'a> Reader<'a> {
    pub fn new(
        sources: &'a Sources,
        table: &'a Claim,
        names: &'a Names<'a>,
        Block { rows, delimiter, doubt, is_turned, .. }: &'a Block,
    ) -> Reader<'a> {
        let notation = Notation::of(rows, *delimiter);
        Reader {
            sources,
            table,
            names,
            rows,
            delimiter: *delimiter,
            doubt: doubt.clone(),
            headless: Vec::new(),
            notation,
            is_turned: *is_turned,
            scales: Scales::of(rows, names, notation),
            depth: 0,
            spanning: &[],
            above: HashMap::new(),
            heading: &[],
            columns: Vec::new(),
            panel: Vec::new(),
            unused_settings: Vec::new(),
            mentions: HashMap::new(),
            points: HashSet::new(),
            unread_heading: None,
            cells: Cells::default(),
        }
    }

    pub fn read(mut self) -> Parsed<Cells> {
        self.doubt = self.setting_after_the_values().or(self.doubt);
        for row in self.rows {
            self.depth += 1;
            check_quotes(row, self.delimiter)?;
            if self.is_note(row) {
                self.mention(row, false);
                self.skip_row(row, "this row is a note");
            } else if self.is_heading(row) {
                self.take_heading(row);
            } else if !holds_values(row) {
                self.take_caption(row);
            } else if self.heading.is_empty() {
                self.skip_if_numbers(row, 2, "this row is above the heading");
            } else if self.is_total(row) {
                self.skip_row(row, "this row sums up others");
            } else if self.columns.is_empty() && counts_columns(row, "()") {
                self.skip_row(row, "this row numbers the columns");
            } else {
                self.take_values(row)?;
            }
        }
        self.leave_heading();
        Ok(self.cells)
    }

    fn is_note(&self, row: &[Word]) -> bool {
        self.is_labelled(row, &NOTES)
            && self.numbers_under_variables(row).contains(&false)
            && !self.names.is_heading(&row[1..])
    }

    /// With a number under every variable, `Mean` is a label like any other.
    fn is_total(&self, row: &[Word]) -> bool {
        let numbers = self.numbers_under_variables(row);
        self.is_labelled(row, &TOTALS) && (numbers.is_empty() || numbers.contains(&false))
    }

    fn is_labelled(&self, row: &[Word], words: &[&str]) -> bool {
        filled(row).next().is_some_and(|first| {
            starts_with_any(first, words) && !self.names.is_variable_column(first)
        })
    }

    /// For each variable of the heading, whether the row has a number there.
    fn numbers_under_variables(&self, row: &[Word]) -> Vec<bool> {
        let under =
            self.heading.iter().zip(row).filter(|(title, _)| self.names.is_variable_column(title));
        under.map(|(_, cell)| looks_numeric(&cell.text)).collect()
    }

    /// A row with a number under a variable is no heading, even if a label in it is a name.
    fn is_heading(&self, row: &[Word]) -> bool {
        let mut under = self.heading.iter().zip(row);
        self.names.is_heading(row)
            && !under.any(|(title, cell)| {
                self.names.is_variable_column(title) && looks_numeric(&cell.text)
                    || self.names.restated(title, cell).is_some()
            })
    }

    /// A heading without values may itself have been values.
    fn leave_heading(&mut self) {
        if self.columns.is_empty() {
            self.skip_if_numbers(
                self.heading,
                1,
                "this row reads as a heading, but has no values under it",
            );
        }
    }

    fn take_heading(&mut self, row: &'a [Word]) {
        self.leave_heading();
        self.headless.clear();
        // Spaces do not tell over which columns a setting stands.
        let is_spanning = self.delimiter != b' '
            && self.columns.is_empty()
            && filled(self.heading).all(|cell| self.names.setting(cell).is_some());
        self.spanning = if is_spanning { self.heading } else { &[] };
        if self.columns.is_empty() && !is_spanning {
            // The one before had no values: it was a title, or the upper half of this heading.
            self.mention(self.heading, false);
            self.end_panel(self.heading);
        } else if !self.columns.is_empty()
            && row.iter().zip(self.heading).all(|(cell, title)| cell.text == title.text)
        {
            self.skip_row(row, "this row holds no numbers");
        }
        self.forget_rows();
        (self.heading, self.columns, self.unread_heading) = (row, Vec::new(), None);
        self.depth = 0;
    }

    fn forget_rows(&mut self) {
        self.above.clear();
        self.points.clear();
    }

    /// By the line and the column of the file.
    fn id_of_cell(&self, row: &[Word], place: usize) -> String {
        let (line, column) = match self.is_turned {
            true => (&row[place.min(row.len() - 1)..], self.depth),
            false => (row, place),
        };
        format!("{}c{}", self.id_of(line), column + 1)
    }

    fn skip_if_numbers(&mut self, row: &[Word], least: usize, reason: &str) {
        if row.iter().filter(|cell| looks_numeric(&cell.text)).count() >= least {
            self.skip_row(row, reason);
        }
    }

    fn id_of(&self, row: &[Word]) -> String {
        format!("{}.r{}", self.table.id.text, self.sources.line(row[0].span))
    }

    fn skip_row(&mut self, row: &[Word], reason: &str) {
        let skipped = Skipped { id: self.id_of(row), span: row[0].span, reason: reason.into() };
        self.cells.skipped.push(skipped);
    }
}

/// Whether a row has numbers to read. A lone cell with a word or `=` in it is a caption.
fn holds_values(row: &[Word]) -> bool {
    match filled(row).collect::<Vec<_>>()[..] {
        [only] if has_word(&only.text) || only.text.contains('=') => false,
        _ => !is_one_cell(row) && row.iter().any(|cell| looks_numeric(&cell.text)),
    }
}

/// Whether it is one cell of LaTeX that spans every column.
fn is_one_cell(row: &[Word]) -> bool {
    row.len() > 1 && row.iter().all(|cell| cell.span == row[0].span)
}

/// As `1, 2, 3` does, with each number in these brackets.
fn counts_columns(row: &[Word], brackets: &str) -> bool {
    let (open, close) = brackets.split_at(brackets.len() / 2);
    row.len() > 2
        && row.iter().zip(1..).all(|(cell, place)| cell.text == format!("{open}{place}{close}"))
}
