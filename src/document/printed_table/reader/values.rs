//! The numbers of a row, and what leaves their reading in doubt.

use super::{Reader, counts_columns};
use crate::base::error::{Mistake, Parsed};
use crate::document::Skipped;
use crate::document::printed_table::cell::{
    is_blank, is_digits, is_ditto, looks_numeric, names_a_scale, starts_with_any,
};
use crate::document::printed_table::heading::{CELL, Column};
use crate::document::printed_table::number::Number;
use crate::document::printed_table::rows::filled;
use crate::document::printed_table::scales::{applies, may_apply_percent};
use crate::syntax::audit::Word;
use crate::syntax::tree::Relation;

const SUMS: [&str; 4] = ["total", "totals", "subtotal", "sum"];

impl<'a> Reader<'a> {
    pub(super) fn take_values(&mut self, row: &'a [Word]) -> Parsed<()> {
        if let Some(span) = self.unread_heading {
            return Err(Mistake::new(span, "this may be a new heading, but it names no variable")
                .with_help("head the columns under it as the first ones are, or remove it"));
        }
        if self.columns.is_empty() {
            self.columns = self.names.columns(self.heading, self.notation)?;
            self.list_unused_variables();
        }
        self.check_width(row)?;
        self.mention_labels(row);
        let cell = |place: usize| {
            row.get(place).cloned().unwrap_or(Word { text: String::new(), span: row[0].span })
        };
        let point = self.point(row, &cell);
        if point.is_err() {
            // It may be a caption with a number in it.
            self.end_panel(row);
        }
        self.unused_settings.clear();
        for (place, column) in self.columns.iter().enumerate() {
            let (id, cell) = (self.id_of_cell(row, place), cell(place));
            let reason = match column {
                Column::Printed(name, setting) if !is_blank(&cell) || point.is_err() => {
                    let (id, spanning) =
                        (Word { text: id, span: cell.span }, self.spanning_setting(place)?);
                    let printed = self
                        .check_not_a_second_table(name, place)
                        .and_then(|()| self.printed_at(&cell, row, place));
                    let claim = match (&point, printed) {
                        (Ok(point), Ok(value)) => self.claim(
                            id,
                            name,
                            value,
                            self.doubt_from_afar(row, &cell, name, place),
                            &Vec::from_iter(point.iter().chain(setting).chain(&spanning)),
                        )?,
                        (Err(mistake), _) => self.unread(id, name, mistake.clone()),
                        (_, Err(mistake)) => self.unread(id, name, mistake),
                    };
                    self.cells.claims.push(claim);
                    continue;
                }
                Column::Printed(..) => "this cell is empty",
                Column::Unused if self.names.takes_every_column() && looks_numeric(&cell.text) => {
                    "this column has no heading"
                }
                _ => continue,
            };
            self.cells.skipped.push(Skipped { id, span: cell.span, reason: reason.into() });
        }
        Ok(())
    }

    /// Under `cell`, a column that only shares its name with a variable would else pass unseen.
    fn list_unused_variables(&mut self) {
        for column in self.columns.iter().filter(|_| self.names.takes_every_column()) {
            if let Column::Variable(Word { text, span }) = column
                && !self.names.is_used(text)
            {
                let reason =
                    format!("this column is taken for `{text}`, which the claim does not use");
                self.cells.skipped.push(Skipped {
                    id: self.id_of(self.heading),
                    span: *span,
                    reason,
                });
            }
        }
    }

    /// A label such as `x = 4` beside the values may set a variable.
    fn mention_labels(&mut self, row: &[Word]) {
        let labels =
            self.columns.iter().zip(row).filter(|(column, cell)| {
                matches!(column, Column::Unused) && cell.text.contains('=')
            });
        self.mention(&Vec::from_iter(labels.map(|(_, cell)| cell.clone())), false);
    }

    /// The values of a row's variables. A blank repeats the one above, if another variable tells the rows apart.
    fn point(&mut self, row: &[Word], cell: &dyn Fn(usize) -> Word) -> Parsed<Vec<(Word, Number)>> {
        let variables = Vec::from_iter(self.columns.iter().enumerate().filter_map(
            |(place, column)| match column {
                Column::Variable(name) => Some((place, name.clone())),
                _ => None,
            },
        ));
        let may_repeat = variables.iter().any(|(place, _)| !is_ditto(&cell(*place)));
        for (place, _) in &variables {
            if is_ditto(&cell(*place)) && !self.above.contains_key(place) {
                self.headless.push(*place);
            }
            if may_repeat && is_ditto(&cell(*place)) && !self.headless.contains(place) {
                continue;
            }
            let (cell, title) = (cell(*place), &self.heading[*place]);
            let exact = self.names.stored(&cell).or_else(|| self.names.restated(title, &cell));
            self.above.insert(*place, exact.unwrap_or(cell));
        }
        let written = |place: usize| self.above.get(&place).cloned().unwrap_or_else(|| cell(place));
        let cells: Vec<Word> = variables.iter().map(|(place, _)| written(*place)).collect();
        let is_new = self.points.insert(cells.iter().map(|cell| cell.text.clone()).collect());
        // A label in the middle of its group leaves blanks that do not repeat the one above.
        if !is_new && may_repeat && variables.iter().any(|(place, _)| is_ditto(&cell(*place))) {
            return Err(Mistake::new(
                row[0].span,
                "with the values above its blanks, this row repeats an earlier one",
            ));
        }
        let value = |((place, name), cell): ((usize, Word), Word)| {
            let Number { value, doubt } = self.number_at(&cell, row, place)?;
            let doubt = doubt.or_else(|| self.rounded_when_stored(&cell));
            let doubt = doubt.or_else(|| self.scaled_from_afar(&cell, place));
            Ok((name, Number { value, doubt }))
        };
        variables.into_iter().zip(cells).map(value).collect()
    }

    /// What other cells of the table leave open about this one.
    fn doubt_from_afar(
        &self,
        row: &[Word],
        cell: &Word,
        name: &str,
        place: usize,
    ) -> Option<Mistake> {
        let is_total =
            name == CELL && self.heading.len() > 2 && starts_with_any(&self.heading[place], &SUMS);
        let is_numbering = self.points.len() <= 1 && counts_columns(row, "");
        (is_total.then(|| Mistake::new(cell.span, "this may sum up other cells")))
            .or(is_numbering.then(|| Mistake::new(cell.span, "this row may number the columns")))
            .or_else(|| self.beyond_the_last_span(place))
            .or_else(|| self.repeated_column(name, place))
            .or_else(|| self.scaled_from_afar(cell, place))
    }

    /// With no setting over it, two columns of one name may belong to two tables.
    fn repeated_column(&self, name: &str, place: usize) -> Option<Mistake> {
        let is_same = |column: &Column| matches!(column, Column::Printed(own, _) if own == name);
        let is_repeated = name != CELL
            && self.spanning.is_empty()
            && self.columns.iter().filter(|own| is_same(own)).count() > 1;
        is_repeated
            .then(|| Mistake::new(self.heading[place].span, "another column has this heading too"))
    }

    /// In `n, V, m, V` the second `V` may belong to `m`, even if nothing declares that.
    fn check_not_a_second_table(&self, name: &str, place: usize) -> Parsed<()> {
        let is_same = |column: &Column| matches!(column, Column::Printed(own, _) if own == name);
        let mut since_the_first = self.columns[..place].iter().skip_while(|own| !is_same(own));
        let is_apart = since_the_first.any(|own| matches!(own, Column::Unused));
        self.repeated_column(name, place).filter(|_| is_apart).map_or(Ok(()), Err)
    }

    /// A setting may end before the row does, if those to its left span fewer columns.
    fn beyond_the_last_span(&self, place: usize) -> Option<Mistake> {
        let mut starts =
            (0..self.spanning.len()).rev().filter(|&own| !self.spanning[own].text.is_empty());
        let (last, before) = starts.next().zip(starts.next())?;
        (place >= 2 * last - before)
            .then(|| Mistake::new(self.spanning[last].span, "this may not reach the last column"))
    }

    fn spanning_setting(&self, place: usize) -> Parsed<Option<(Word, Number)>> {
        let nearest = filled(&self.spanning[..self.spanning.len().min(place + 1)]).last();
        if let (None, Some(first)) = (nearest, filled(self.spanning).next()) {
            return Err(Mistake::new(
                first.span,
                "a printed column lies to the left of this setting",
            )
            .with_help("write each setting over the first of its columns"));
        }
        let setting = nearest.and_then(|cell| self.names.setting(cell));
        setting.map(|(name, value)| Ok((name, self.notation.number(&value)?))).transpose()
    }

    /// A number with no heading may be a row's own number on the left. Further right, under
    /// `cell`, it is a printed value of unknown meaning.
    fn check_width(&self, row: &[Word]) -> Parsed<()> {
        if let Some(extra) = filled(row.get(self.columns.len()..).unwrap_or(&[])).next() {
            return Err(Mistake::new(extra.span, "this row has more cells than the heading")
                .with_help("put a number with a decimal comma in quotes"));
        }
        let unheaded = self.heading.iter().zip(row).skip_while(|(title, _)| title.text.is_empty());
        let mut unheaded = unheaded.filter(|(title, _)| title.text.is_empty());
        match unheaded.find(|(_, cell)| looks_numeric(&cell.text)) {
            Some((_, cell)) if self.names.takes_every_column() => {
                Err(Mistake::new(cell.span, "this number's column has no heading"))
            }
            _ => Ok(()),
        }
    }

    /// Beside `~` a spreadsheet's number is what its cell shows, and otherwise what it stores.
    fn printed_at(&self, cell: &Word, row: &[Word], place: usize) -> Parsed<Number> {
        let Some(stored) = self.names.stored(cell).filter(|_| !self.rounds()) else {
            return self.number_at(cell, row, place);
        };
        let Number { value, doubt } = self.number_at(&stored, row, place)?;
        Ok(Number { value, doubt: doubt.or_else(|| self.rounded_when_stored(&stored)) })
    }

    fn rounds(&self) -> bool {
        self.table.statement.chain.steps().iter().any(|(_, own, _)| *own == Relation::Rounds)
    }

    /// A spreadsheet's 1/3 is a long decimal, which matters to an exact claim.
    fn rounded_when_stored(&self, cell: &Word) -> Option<Mistake> {
        let stored = self.names.stored(cell).filter(|_| !self.rounds())?;
        let digits =
            stored.text.trim_start_matches(['-', '0', '.']).matches(char::is_numeric).count();
        (digits > 13).then(|| Mistake::new(cell.span, "a spreadsheet may have rounded this number"))
    }

    fn number_at(&self, cell: &Word, row: &[Word], place: usize) -> Parsed<Number> {
        let Number { value, doubt } = self.notation.number(cell)?;
        let doubt = doubt.or_else(|| self.cut_in_two(row, place));
        Ok(Number { value, doubt: doubt.or_else(|| self.scaled_in_its_column(cell, place)) })
    }

    /// A comma may lie inside one number, if the digits after it have a leading zero or no heading.
    fn cut_in_two(&self, row: &[Word], place: usize) -> Option<Mistake> {
        let (cell, next, title) =
            (row.get(place)?, row.get(place + 1)?, self.heading.get(place + 1)?);
        let may_be_one = self.delimiter == b','
            && is_digits(cell.text.trim_start_matches('-'))
            && is_digits(&next.text)
            && (title.text.is_empty() || next.text.len() > 1 && next.text.starts_with('0'));
        let message = || format!("`{},{}` may be one number or two", cell.text, next.text);
        may_be_one.then(|| Mistake::new(cell.span, message()))
    }

    /// A scale in a heading is the claim's to apply, and a `%` in a cell is not.
    fn scaled_in_its_column(&self, cell: &Word, place: usize) -> Option<Mistake> {
        if cell.text.contains('%') {
            let message = "this is a percentage, and the claim may scale it a second time";
            return may_apply_percent(&self.table.statement.chain)
                .then(|| Mistake::new(cell.span, message));
        }
        self.unapplied(self.heading.get(place).filter(|title| names_a_scale(&title.text))?, cell)
    }

    /// By a title, a note, or a `%` in another row.
    fn scaled_from_afar(&self, cell: &Word, place: usize) -> Option<Mistake> {
        self.unapplied(self.scales.over(place).filter(|_| !cell.text.contains('%'))?, cell)
    }

    fn unapplied(&self, scale: &Word, cell: &Word) -> Option<Mistake> {
        (!applies(&self.table.statement.chain, &scale.text)).then(|| {
            Mistake::new(cell.span, format!("`{}` in this table may scale it", scale.text))
                .with_help("put the factor in the claim")
        })
    }
}
