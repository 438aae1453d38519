//! Where mathematics starts and ends in LaTeX.

use super::super::names::{self, DISPLAYS, HEADINGS, is_prose};
use super::{DEEPEST, Reader};
use crate::syntax::latex::tokens::{Kind, Token, spell};
use std::ops::Range;

/// The tokens of a paragraph in which dollars are counted.
const LONGEST_PARAGRAPH: usize = 3000;

/// What opens mathematics.
pub enum Opening {
    Dollar,
    Dollars,
    /// `\(` or `\[`, and its counterpart.
    Bracket(&'static str, &'static str),
    Environment(String),
}

impl Reader<'_, '_> {
    /// What opens mathematics at `at`, and where its content starts.
    pub(super) fn opening(&self, at: usize) -> Option<(Opening, usize)> {
        match &self.groups.tokens[at].kind {
            Kind::Char('$') if self.groups.is(at + 1, '$') => Some((Opening::Dollars, at + 2)),
            Kind::Char('$') => Some((Opening::Dollar, at + 1)),
            Kind::Command(name) if name == "(" => Some((Opening::Bracket("(", ")"), at + 1)),
            Kind::Command(name) if name == "[" => Some((Opening::Bracket("[", "]"), at + 1)),
            Kind::Command(_) => {
                let (name, after) = self.groups.environment(at, "begin")?;
                let start = (0..names::arguments_of(&name))
                    .fold(after, |at, _| self.groups.after_arguments(at, 1));
                DISPLAYS.contains(&name.as_str()).then_some((Opening::Environment(name), start))
            }
            _ => None,
        }
    }

    /// Where the content ends, and the position after what closes it.
    fn closing(&self, opening: &Opening, start: usize) -> Option<(usize, usize)> {
        for at in self.groups.level(start) {
            let token = &self.groups.tokens[at];
            let names = |command, name: &str| {
                self.groups.environment(at, command).filter(|found| found.0 == name)
            };
            match opening {
                _ if token.is_command(HEADINGS) => break,
                Opening::Dollar | Opening::Dollars if token.kind == Kind::Space(true) => break,
                Opening::Dollar if token.is('$') => return Some((at, at + 1)),
                Opening::Dollars if token.is('$') => {
                    return self.groups.is(at + 1, '$').then_some((at, at + 2));
                }
                Opening::Bracket(_, close) if token.is_command(&[close]) => {
                    return Some((at, at + 1));
                }
                Opening::Bracket(open, _) if token.is_command(&[open]) => break,
                Opening::Environment(name) if names("begin", name).is_some() => break,
                Opening::Environment(name) if let Some((_, after)) = names("end", name) => {
                    return Some((at, after));
                }
                _ => {}
            }
        }
        None
    }

    /// Whether a dollar lacks its partner: prose follows, and the paragraph has one to spare.
    fn is_stray_dollar(&self, content: Range<usize>) -> bool {
        let tokens = self.groups.tokens;
        let is_letter = |token: &Token| token.char().is_some_and(char::is_alphabetic);
        let has_word = tokens[content.clone()].windows(3).any(|run| run.iter().all(is_letter));
        let paragraph = tokens[content.start..]
            .iter()
            .take(LONGEST_PARAGRAPH)
            .take_while(|token| token.kind != Kind::Space(true));
        has_word
            && is_prose(&spell(&tokens[content]))
            && paragraph.filter(|token| token.is('$')).count() % 2 == 0
    }

    pub(super) fn math(&mut self, at: usize, opening: &Opening, start: usize) -> usize {
        let is_stray = |end| matches!(opening, Opening::Dollar) && self.is_stray_dollar(start..end);
        let Some((end, after)) = self.closing(opening, start).filter(|&(end, _)| !is_stray(end))
        else {
            self.expander.lose_unclosed(self.groups.tokens[at].span);
            self.outline.end_cell();
            return start;
        };
        let is_display = match opening {
            Opening::Dollar | Opening::Bracket("(", _) => false,
            Opening::Environment(name) => name != "math",
            _ => true,
        };
        self.formula(start..end, is_display);
        after
    }

    pub(super) fn formula(&mut self, content: Range<usize>, is_display: bool) {
        let tokens: &[Token] = self.groups.tokens;
        self.outline.math(&tokens[content.clone()], is_display);
        let mut at = content.start;
        while at < content.end && self.depth < DEEPEST {
            let is_footnote = tokens[at].is_command(&["footnote"]);
            let footnote = is_footnote.then(|| self.groups.argument(at + 1)).flatten();
            at = footnote.as_ref().map_or(at + 1, |(_, after)| *after);
            footnote.into_iter().for_each(|(text, _)| self.aside(text));
        }
    }
}
