//! Going down a table. Each row is a heading, a caption or values, and none is passed over unsaid.

mod claims;
mod values;

use super::Cells;
use super::cell::{Notation, Number, has_word, is_blank, looks_numeric, starts_with_any};
use super::heading::{Column, Names};
use super::rows::{Block, check_quotes, filled};
use super::scales::Scales;
use crate::base::error::{Mistake, Parsed};
use crate::base::source::{Sources, Span};
use crate::document::Skipped;
use crate::syntax::audit::{Claim, Word};
use std::collections::{HashMap, HashSet};

const TOTALS: [&str; 8] =
    ["total", "totals", "subtotal", "sum", "mean", "average", "overall", "all"];
const NOTES: [&str; 4] = ["source", "sources", "note", "notes"];

/// A value that words seem to give a variable.
struct Mention {
    name: Word,
    value: Word,
    /// A title may speak of more than this table.
    is_in_title: bool,
}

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
    /// The place of the row at hand, and that of its heading.
    places: [usize; 2],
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
            places: [0, 0],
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
        let mut after_the_values = self
            .rows
            .iter()
            .rev()
            .take_while(|row| !holds_values(row) || self.is_labelled(row, &NOTES));
        if let Some(last) = after_the_values.find(|row| self.panel_settings(row).is_some()) {
            self.doubt = Some(Mistake::new(
                last[0].span,
                "settings may stand under their rows here, and not over them",
            ));
        }
        for (place, row) in self.rows.iter().enumerate() {
            self.places[0] = place;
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
        self.places[1] = self.places[0];
    }

    fn take_caption(&mut self, row: &'a [Word]) {
        if let Some(settings) = self.panel_settings(row) {
            return self.start_panel(settings);
        }
        let is_title = self.heading.is_empty() && self.panel.is_empty();
        self.mention(row, is_title);
        if !is_title {
            self.skip_row(row, "this row holds no numbers");
        }
        let words = row.iter().filter(|cell| !is_blank(cell)).count();
        if words > 0 {
            self.end_panel(row);
        }
        if !self.columns.is_empty() && words > 1 && !is_one_cell(row) {
            self.unread_heading = filled(row).next().map(|cell| cell.span);
        }
    }

    fn mention(&mut self, row: &[Word], is_in_title: bool) {
        for (name, value) in self.names.mentioned(row) {
            self.mentions.insert(name.text.clone(), Mention { name, value, is_in_title });
        }
    }

    fn start_panel(&mut self, settings: Vec<(Word, Number)>) {
        for (name, mut value) in settings {
            if let Some(span) =
                self.panel.iter().find(|(old, _)| old.text == name.text).map(|(old, _)| old.span)
            {
                let doubt = |message: &str| Some(Mistake::new(name.span, message));
                if self.unused_settings.contains(&name.text) {
                    value.doubt = doubt("this changes a setting that no values have followed");
                }
                for (_, other) in self.panel.iter_mut().filter(|(other, _)| other.span == span) {
                    other.doubt = doubt("this leaves out a variable that the last panel set");
                }
            }
            self.unused_settings.push(name.text.clone());
            self.panel.retain(|(old, _)| old.text != name.text);
            self.mentions.remove(&name.text);
            self.panel.push((name, value));
        }
        self.forget_rows();
    }

    fn forget_rows(&mut self) {
        self.above.clear();
        self.points.clear();
    }

    /// Words after a panel's values leave what it set in doubt.
    fn end_panel(&mut self, row: &[Word]) {
        let Some(words) = row.first().filter(|_| self.unused_settings.is_empty()) else { return };
        for (name, value) in &mut self.panel {
            let message = format!("this may start a panel with another `{}`", name.text);
            value.doubt = Some(Mistake::new(words.span, message));
        }
    }

    fn panel_settings(&self, row: &[Word]) -> Option<Vec<(Word, Number)>> {
        let [only] = filled(row).collect::<Vec<_>>()[..] else { return None };
        let read = |(name, value)| Some((name, self.notation.number(&value).ok()?));
        self.names.settings(only)?.into_iter().map(read).collect()
    }

    /// By the line and the column of the file.
    fn id_of_cell(&self, row: &[Word], place: usize) -> String {
        match self.is_turned {
            true => {
                format!(
                    "{}c{}",
                    self.id_of(&row[place.min(row.len() - 1)..]),
                    self.places[0] - self.places[1] + 1
                )
            }
            false => format!("{}c{}", self.id_of(row), place + 1),
        }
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
