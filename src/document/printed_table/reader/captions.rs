//! Rows of words: the panels that they start, and the values that they may change.

use super::{NOTES, Reader, holds_values, is_one_cell};
use crate::base::error::Mistake;
use crate::document::printed_table::cell::is_blank;
use crate::document::printed_table::number::Number;
use crate::document::printed_table::rows::filled;
use crate::syntax::audit::Word;

/// A value that words seem to give a variable.
pub struct Mention {
    pub name: Word,
    pub value: Word,
    /// A title may speak of more than this table.
    pub is_in_title: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn take_caption(&mut self, row: &'a [Word]) {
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

    pub(super) fn mention(&mut self, row: &[Word], is_in_title: bool) {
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

    /// Words after a panel's values leave what it set in doubt.
    pub(super) fn end_panel(&mut self, row: &[Word]) {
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

    pub(super) fn setting_after_the_values(&self) -> Option<Mistake> {
        let is_words = |row: &&Vec<Word>| !holds_values(row) || self.is_labelled(row, &NOTES);
        let row = self
            .rows
            .iter()
            .rev()
            .take_while(is_words)
            .find(|row| self.panel_settings(row).is_some())?;
        Some(Mistake::new(
            row[0].span,
            "settings may stand under their rows here, and not over them",
        ))
    }
}
