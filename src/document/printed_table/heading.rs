//! What a heading or a caption says of the rows under it.

use super::cell::{is_digits, without_markup};
use super::number::{Notation, Number};
use super::rows::filled;
use crate::base::error::{Mistake, Parsed};
use crate::eval::Program;
use crate::syntax::audit::{Claim, Word};
use crate::syntax::names::{is_greek, spelled, subscript_digit};
use std::collections::HashMap;

/// The name that stands for each printed cell in turn.
pub const CELL: &str = "cell";

pub enum Column {
    /// It gives a declared variable its value in each row.
    Variable(Word),
    /// It holds printed values for this name, perhaps with a variable set by its heading.
    Printed(String, Option<(Word, Number)>),
    Unused,
}

/// The names that a heading may use.
pub struct Names<'a> {
    program: &'a Program,
    table: &'a Claim,
    /// Those of the claim that nothing declares.
    printed: Vec<&'a str>,
    /// The numbers behind the cells of a spreadsheet, by their places.
    stored: &'a HashMap<u32, String>,
}

impl<'a> Names<'a> {
    pub fn new(
        program: &'a Program,
        table: &'a Claim,
        stored: &'a HashMap<u32, String>,
    ) -> Names<'a> {
        let mut printed = program.open_names(&table.statement.chain);
        printed.sort_unstable();
        printed.dedup();
        Names { program, table, printed, stored }
    }

    pub fn takes_every_column(&self) -> bool {
        self.printed.contains(&CELL)
    }

    /// All the digits of a spreadsheet's cell, which its formulas read, and not only those shown.
    pub fn stored(&self, cell: &Word) -> Option<Word> {
        let text = self.stored.get(&cell.span.start).filter(|_| !cell.text.is_empty())?;
        Some(Word { text: text.clone(), span: cell.span })
    }

    pub fn is_printed_column(&self, heading: &Word) -> bool {
        self.printed.contains(&self.name_in(heading, &[]).text.as_str())
    }

    /// Whether the claim reads a variable, itself or through a definition.
    pub fn is_used(&self, variable: &str) -> bool {
        let statement = &self.table.statement;
        let values = statement.fixed.iter().map(|(_, value)| value);
        let mut formulas = values.chain(&statement.conditions).chain([&statement.chain]);
        formulas.any(|formula| self.program.names_behind(formula).contains(variable))
    }

    /// The value in a cell such as `n = 2` under the heading `n`.
    pub fn restated(&self, heading: &Word, cell: &Word) -> Option<Word> {
        let (name, value) = self.setting(cell).filter(|_| self.is_variable_column(heading))?;
        (name.text == self.name_in(heading, &[]).text).then_some(value)
    }

    /// The settings of a caption that has nothing else but a label, as `Panel A: x = 2, y = 1`.
    pub fn settings(&self, cell: &Word) -> Option<Vec<(Word, Word)>> {
        let is_label = |label: &str| match Vec::from_iter(
            label.trim_start_matches('(').split_whitespace(),
        )[..]
        {
            [mark] => mark.len() <= 3 && mark.chars().all(char::is_alphanumeric),
            [word, mark] => {
                ["panel", "case", "part", "scenario"].contains(&&*word.to_lowercase())
                    && !mark.contains('=')
            }
            _ => false,
        };
        let listed = cell.text.split_once([':', ')']).filter(|(label, _)| is_label(label));
        let parts = listed
            .map_or(&*cell.text, |(_, rest)| rest)
            .split(", ")
            .flat_map(|part| part.split(" and "));
        parts
            .map(|part| self.setting(&Word { text: part.trim().into(), span: cell.span }))
            .collect()
    }

    fn is_variable(&self, name: &Word) -> bool {
        self.program.variables.iter().any(|variable| variable.name == name.text)
    }

    pub fn is_variable_column(&self, heading: &Word) -> bool {
        !heading.text.contains('=') && self.is_variable(&self.name_in(heading, &[]))
    }

    pub fn is_heading(&self, row: &[Word]) -> bool {
        let is_known = |name: Word| self.is_variable(&name) || self.printed.contains(&&*name.text);
        filled(row).count() > 1 && filled(row).any(|cell| is_known(self.name_in(cell, &[])))
    }

    /// The name in a heading such as `ρ`, `$\rho$` or `rho = 0.5`. It may be spelled [`loosely`] if only one
    /// name fits, and that one is not `taken` by a heading that spells it exactly.
    fn name_in(&self, heading: &Word, taken: &[String]) -> Word {
        let name = spelling(&heading.text);
        let loose = loosely(&name);
        let variables = self.program.variables.iter().map(|variable| variable.name.as_str());
        let fitting: Vec<&str> = variables
            .chain(self.printed.iter().copied())
            .filter(|known| loosely(known) == loose)
            .collect();
        let text = match fitting[..] {
            [only] if !taken.iter().any(|exact| exact == only) => only.to_owned(),
            _ => name,
        };
        Word { text, span: heading.span }
    }

    /// The variable and the value of a cell such as `rho = 0.5`.
    pub fn setting(&self, cell: &Word) -> Option<(Word, Word)> {
        let name = self.name_in(cell, &[]);
        value_in(cell).filter(|_| self.is_variable(&name)).map(|value| (name, value))
    }

    /// Each variable that stands before an `=` in a row of words, with the word after it.
    pub fn mentioned(&self, row: &[Word]) -> Vec<(Word, Word)> {
        let mut found = Vec::new();
        for cell in row {
            let word =
                |text: Option<&str>| Word { text: text.unwrap_or("").into(), span: cell.span };
            for (before, after) in cell.text.split('=').zip(cell.text.split('=').skip(1)) {
                let before = without_braced_index(before);
                let mut names = before.rsplit(|sign: char| !sign.is_alphanumeric() && sign != '_');
                let name = self.name_in(&word(names.find(|name| !name.is_empty())), &[]);
                let value = after.split_whitespace().next();
                let value =
                    word(value.map(|value| value.trim_end_matches(['$', '.', ',', ';', ')'])));
                found.extend(self.is_variable(&name).then_some((name, value)));
            }
        }
        found
    }

    pub fn columns(&self, heading: &[Word], notation: Notation) -> Parsed<Vec<Column>> {
        let bare = filled(heading).filter(|cell| !cell.text.contains('='));
        let mut taken: Vec<String> = bare.map(|cell| spelling(&cell.text)).collect();
        // Under `cell`, a heading that lost its name would be judged as printed values.
        taken.retain(|name| self.printed.contains(&name.as_str()));
        let (mut columns, mut variables) = (Vec::new(), Vec::new());
        for cell in heading {
            let column = self.column(cell, self.name_in(cell, &taken), notation)?;
            if let Column::Variable(name) = &column {
                if variables.contains(&name.text) {
                    return Err(Mistake::new(
                        cell.span,
                        "an earlier column gives this variable too",
                    )
                    .with_help("put tables one under another"));
                }
                variables.push(name.text.clone());
            }
            columns.push(column);
        }
        check_not_side_by_side(&columns)?;
        let mut printed = columns.iter().filter_map(|column| {
            if let Column::Printed(name, _) = column { Some(name) } else { None }
        });
        match printed.next() {
            Some(first) if printed.all(|name| name == first) => Ok(columns),
            _ => Err(Mistake::new(
                self.table.statement.chain.span,
                "the claim must name one column of the file, or say `cell` for each in turn",
            )
            .with_help(format!(
                "the heading is on line {}",
                self.program.sources.line(heading[0].span)
            ))),
        }
    }

    fn column(&self, heading: &Word, name: Word, notation: Notation) -> Parsed<Column> {
        Ok(match value_in(heading) {
            None if self.is_variable(&name) => Column::Variable(name),
            None if self.printed.contains(&name.text.as_str()) => Column::Printed(name.text, None),
            _ if !self.takes_every_column() || heading.text.is_empty() => Column::Unused,
            None => Column::Printed(CELL.into(), None),
            Some(value) => {
                self.program.variable(&name)?;
                Column::Printed(CELL.into(), Some((name, notation.number(&value)?)))
            }
        })
    }
}

/// In `n, V, m, V` the second `V` may have nothing to do with `n`.
fn check_not_side_by_side(columns: &[Column]) -> Parsed<()> {
    let is_named = |column: &Column| matches!(column, Column::Printed(name, _) if name != CELL);
    let ends = columns.iter().position(is_named).zip(columns.iter().rposition(is_named));
    ends.into_iter().flat_map(|(first, last)| &columns[first..last]).try_for_each(|column| {
        match column {
            Column::Variable(name) => Err(Mistake::new(name.span, "this may start a second table")
                .with_help("put tables one under another")),
            _ => Ok(()),
        }
    })
}

/// The part of a heading before any `=`, with Greek letters spelled out.
fn spelling(heading: &str) -> String {
    let name =
        without_markup(heading.split('=').next().unwrap_or("")).trim_matches([' ', '$', '\\']);
    let name = without_braced_index(name);
    let letter = |sign| {
        spelled(sign).map_or(subscript_digit(sign).unwrap_or(sign).to_string(), String::from)
    };
    name.chars().map(letter).collect()
}

/// Without case, the `var` of `varrho` or the `_` of `mu_1`.
fn loosely(name: &str) -> String {
    let (stem, index) =
        name.split_once('_').filter(|(_, index)| is_digits(index)).unwrap_or((name, ""));
    stem.strip_prefix("var").filter(|rest| is_greek(rest)).unwrap_or(stem).to_ascii_lowercase()
        + index
}

/// `mu_1` for `mu_{1}`.
fn without_braced_index(text: &str) -> String {
    let mut parts = text.split("_{");
    let first = parts.next().unwrap_or("").to_owned();
    parts.fold(first, |text, part| format!("{text}_{}", part.replacen('}', "", 1)))
}

/// The part of a heading after its `=`.
fn value_in(heading: &Word) -> Option<Word> {
    let value = without_markup(heading.text.split_once('=')?.1).trim_matches([' ', '$']);
    Some(Word { text: value.into(), span: heading.span })
}
