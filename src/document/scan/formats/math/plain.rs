//! A formula without what only decorates it.

use super::super::groups::{Groups, command, sign, space};
use super::super::tree::Link;
use super::NOTE;
use super::decorations::{SWITCHES, dropped_arguments, hidden_arguments};
use super::labels::{Label, classify};
use super::links::{LONGEST_LABEL, is_blank, is_unfinished, link, trimmed};
use super::texts::TEXTS;
use crate::syntax::latex::tokens::{Token, spell, tokenize};
use std::ops::Range;

struct Stripper<'a> {
    groups: Groups<'a>,
    kept: Vec<Token>,
    /// For each open wrapper, where its content ends and where reading then goes on.
    exits: Vec<(usize, usize)>,
}

pub fn undecorated(tokens: &[Token]) -> Vec<Token> {
    let mut stripper = Stripper {
        groups: Groups::of(tokens),
        kept: Vec::with_capacity(tokens.len()),
        exits: Vec::new(),
    };
    let mut at = 0;
    while at < tokens.len() {
        at = match stripper.exits.pop_if(|(end, _)| *end <= at) {
            Some((_, after)) => after.max(at),
            None => stripper.replace(at).unwrap_or_else(|| stripper.keep(at..at + 1)),
        };
    }
    stripper.kept
}

impl Stripper<'_> {
    fn keep(&mut self, range: Range<usize>) -> usize {
        self.kept.extend_from_slice(&self.groups.tokens[range.clone()]);
        range.end
    }

    fn previous(&self) -> Option<&Token> {
        self.kept.iter().rev().take(LONGEST_LABEL).find(|token| !token.is_space())
    }

    /// Handles the token at `at` if it decorates, and returns where to go on.
    fn replace(&mut self, at: usize) -> Option<usize> {
        let token = &self.groups.tokens[at];
        if token.is('{') {
            return self.idle_braces(at);
        }
        match token.command()? {
            "overset" | "stackrel" | "underset" => self.labelled(at),
            "tag" => {
                let (text, after) = self.groups.argument(self.groups.after_star(at + 1))?;
                self.note(text);
                Some(after)
            }
            "num" => self.number(at),
            "kern" | "mkern" | "hskip" | "mskip" => self.after_length(at + 1),
            "hspace" | "hfill" => {
                let after =
                    self.groups.after_arguments(at + 1, usize::from(token.is_command(&["hspace"])));
                let length = spell(&self.groups.tokens[at + 1..after]);
                let is_narrow = ["-", "pt", "mu", "ex"].iter().any(|mark| length.contains(mark));
                self.kept.push(if is_narrow {
                    space(token.span)
                } else {
                    command("quad", token.span)
                });
                Some(after)
            }
            "\\" | "cr" | "newline" => {
                self.kept.push(command("\\", token.span));
                let after = self.groups.after_star(at + 1);
                let is_length = |(length, _): &(Range<usize>, usize)| {
                    let length =
                        spell(&self.groups.tokens[length.start..length.end.min(length.start + 40)]);
                    ["pt", "mm", "cm", "em", "ex", "in", "skip", "jot", "amount"]
                        .iter()
                        .any(|unit| length.trim().ends_with(unit))
                };
                Some(
                    self.groups
                        .option(self.groups.after_spaces(after))
                        .filter(is_length)
                        .map_or(after, |(_, after)| after),
                )
            }
            name if TEXTS.contains(&name) || name == "fbox" || name == "colorbox" => {
                self.text(name, at)
            }
            name => match dropped_arguments(name) {
                Some(count) => Some(self.groups.after_arguments(at + 1, count)),
                None => self.unwrap(name, at),
            },
        }
    }

    /// The position after a length that stands without braces, such as `-3mu` or `\fill`.
    fn after_length(&self, at: usize) -> Option<usize> {
        let is_in_number = |token: &Token| {
            token.is_space()
                || token.char().is_some_and(|sign| sign.is_ascii_digit() || "+-.".contains(sign))
        };
        let unit =
            at + self.groups.tokens[at..].iter().take(20).position(|token| !is_in_number(token))?;
        Some(if self.groups.tokens[unit].char().is_some_and(char::is_alphabetic) {
            unit + 2
        } else {
            self.groups.after_argument(unit)
        })
    }

    /// A box that holds only mathematics is a wrapper. Any other is kept as it is.
    fn text(&mut self, name: &str, at: usize) -> Option<usize> {
        let start = self.groups.after_arguments(at + 1, usize::from(name == "colorbox"));
        let (content, after) = self.groups.argument(start)?;
        let is_dollar = |at: &usize| self.groups.is(*at, '$');
        let closer =
            self.groups.level(content.start + 1).take_while(|&at| at < content.end).find(is_dollar);
        if is_dollar(&content.start) && closer == Some(content.end - 1) && !self.is_script() {
            self.exits.push((content.end - 1, after));
            return Some(content.start + 1);
        }
        Some(self.keep(at..after))
    }

    fn is_script(&self) -> bool {
        self.previous().is_some_and(|token| token.is('^') || token.is('_'))
    }

    fn unwrap(&mut self, name: &str, at: usize) -> Option<usize> {
        let start = self.groups.after_arguments(at + 1, hidden_arguments(name)?);
        let (content, mut after) = self.groups.argument(self.groups.after_option(start))?;
        let has_braces = after > content.end;
        let has_switch = has_braces
            && self
                .groups
                .level(content.start)
                .any(|at| self.groups.tokens[at].is_command(SWITCHES));
        let shown = if has_braces && (has_switch || self.is_script()) {
            content.start - 1..after
        } else {
            content
        };
        if name.starts_with("under") || name.starts_with("over") {
            let mark = self.groups.after_spaces(after);
            if self.groups.is(mark, if name.starts_with("under") { '_' } else { '^' }) {
                let is_text = self.groups.tokens.get(mark + 1).is_some_and(|label| {
                    label.is_command(TEXTS) || label.is_command(&["mathrm", "mathclap", "substack"])
                });
                after = self.groups.after_argument(mark + 1 + usize::from(is_text));
            }
        }
        self.exits.push((shown.end, after));
        Some(shown.start)
    }

    /// Braces that are no argument, and are empty or hide a relation.
    fn idle_braces(&mut self, at: usize) -> Option<usize> {
        let (end, tokens) = (self.groups.closer(at)?, self.groups.tokens);
        let starts_operand = self.previous().is_none_or(|last| {
            is_blank(last) || is_unfinished(last) || last.is(',') || last.is('.')
        });
        let is_after_symbol = self
            .previous()
            .and_then(Token::char)
            .is_some_and(|sign| sign.is_alphanumeric() || sign == ')');
        let next = self.groups.after_spaces(end + 1);
        let has_script = self.groups.is(next, '^') || self.groups.is(next, '_');
        let is_empty = self.groups.after_spaces(at + 1) == end;
        let is_idle = || {
            let is_doubled = self.groups.closer(at + 1) == Some(end - 1);
            is_empty
                || is_doubled
                || self
                    .groups
                    .level(at + 1)
                    .any(|at| link(&tokens[at..end]).is_some() || tokens[at].is_command(&["begin"]))
        };
        let is_lone_relation = end == at + 2 && link(&tokens[at + 1..end]).is_some();
        let is_free = starts_operand
            || is_after_symbol
                && (is_empty || is_lone_relation)
                && tokens
                    .get(next)
                    .is_some_and(|next| is_lone_relation || is_unfinished(next) || next.is('&'));
        (is_free && !has_script && is_idle()).then(|| {
            self.exits.push((end, end + 1));
            at + 1
        })
    }

    fn note(&mut self, text: Range<usize>) {
        let Some(span) = self.groups.tokens[text.clone()].first().map(|first| first.span) else {
            return;
        };
        self.kept.extend([command(NOTE, span), sign('{', span)]);
        self.keep(text);
        self.kept.push(sign('}', span));
    }

    /// A relation with a mark over it.
    fn labelled(&mut self, at: usize) -> Option<usize> {
        let (label, after) =
            self.groups.argument(at + 1).filter(|(label, _)| label.len() < LONGEST_LABEL)?;
        let (base, after) =
            self.groups.argument(after).filter(|(base, _)| base.len() < LONGEST_LABEL)?;
        let relation = trimmed(&self.groups.tokens[base]);
        link(relation)
            .filter(|(link, length)| *link != Link::Other && *length == relation.len())?;
        match classify(&self.groups.tokens[label.clone()]) {
            Label::Definition if relation[0].is('=') => {
                self.kept.push(command("coloneqq", relation[0].span))
            }
            Label::Qualifier => return Some(self.keep(at..after)),
            _ => {
                self.kept.extend_from_slice(relation);
                self.note(label);
            }
        }
        Some(after)
    }

    /// `\num{1.5e3}` as a product with a power of ten.
    fn number(&mut self, at: usize) -> Option<usize> {
        let (content, after) = self.groups.argument(self.groups.after_option(at + 1))?;
        let digits = &self.groups.tokens[content.clone()];
        let Some(mark) =
            digits.iter().take(LONGEST_LABEL).position(|token| token.is('e') || token.is('E'))
        else {
            self.exits.push((content.end, after));
            return Some(content.start);
        };
        let span = digits[mark].span;
        let supplied =
            |text| tokenize(text, span).into_iter().map(move |token| Token { span, ..token });
        self.kept.extend(supplied("{").chain(digits[..mark].iter().cloned()));
        self.kept.extend(supplied(if mark == 0 { "10^{" } else { "\\times 10^{" }));
        self.kept.extend(digits[mark + 1..].iter().cloned().chain(supplied("}}")));
        Some(after)
    }
}
