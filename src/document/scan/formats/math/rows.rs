//! Cutting mathematics into rows, and a row wherever one formula may end.

use super::super::groups::{Groups, space};
use super::NOTE;
use super::links::{is_blank, is_operator, is_unfinished, link, links, reaches, trimmed};
use super::plain::undecorated;
use super::prose::{Piece, pieces};
use super::segments::{Row, Segment, is_equation_number, is_modulus};
use super::texts::{TEXTS, words_at};
use crate::syntax::latex::tokens::Token;
use std::ops::Range;

pub const ARROWS: &[&str] = &[
    "Rightarrow",
    "Longrightarrow",
    "implies",
    "iff",
    "Leftrightarrow",
    "Longleftrightarrow",
    "Leftarrow",
    "Longleftarrow",
    "impliedby",
    "therefore",
];

struct Cutter<'a> {
    groups: Groups<'a>,
    reaches: Vec<usize>,
    rows: Vec<Row>,
    row: Row,
    open: Segment,
    column: usize,
    /// The tokens that close the remark being read.
    remark_end: Range<usize>,
}

pub fn rows(tokens: &[Token]) -> Vec<Row> {
    let (groups, reaches) = (Groups::of(tokens), reaches(tokens));
    let mut cutter = Cutter {
        groups,
        reaches,
        rows: Vec::new(),
        row: Row::default(),
        open: Segment::default(),
        column: 0,
        remark_end: 0..0,
    };
    let mut at = 0;
    while at < tokens.len() {
        at = cutter.step(at);
    }
    cutter.end_row();
    cutter.rows
}

impl Cutter<'_> {
    fn last(&self) -> Option<&Token> {
        self.open.tokens.iter().rev().take(100).find(|token| !is_blank(token))
    }

    fn cut(&mut self) {
        if !self.open.tokens.is_empty() {
            self.store();
        }
    }

    fn store(&mut self) {
        let mut segment = std::mem::take(&mut self.open);
        segment.tokens.truncate(trimmed(&segment.tokens).len());
        let is_after_whole = self
            .row
            .segments
            .last()
            .is_some_and(|last| !last.tokens.last().is_some_and(is_unfinished));
        if (is_after_whole || segment.after_gap) && is_equation_number(&segment.tokens) {
            segment.tokens.clear();
        }
        self.row.segments.push(segment);
    }

    fn end_row(&mut self) {
        let open = &self.open;
        if !open.tokens.is_empty()
            || !open.words.is_empty()
            || !open.labels.is_empty()
            || open.after_mark
            || open.after_arrow
        {
            self.store();
        }
        if !self.row.segments.is_empty() || !self.row.preface.is_empty() {
            self.rows.push(std::mem::take(&mut self.row));
        }
        (self.open, self.column) = (Segment::default(), 0);
    }

    /// Reads the token at `at` with what belongs to it, and returns the position after that.
    fn step(&mut self, at: usize) -> usize {
        let token = &self.groups.tokens[at];
        if self.remark_end.contains(&at) {
            return at + 1;
        } else if token.char().is_some_and(char::is_alphanumeric) {
            return self.symbol(at);
        } else if token.is('&') {
            return self.tab(at);
        } else if token.is_command(&["\\"]) {
            self.end_row();
        } else if token.is_command(&["quad", "qquad"]) {
            self.cut();
            self.open.after_gap = true;
        } else if token.is_command(ARROWS) || token.is('⇒') || token.is('⇔') {
            self.cut();
            self.open.after_arrow = true;
        } else if token.is_command(&["forall"]) {
            self.words(" for all ");
        } else if self.is_mark(at) {
            self.mark(token.is('.'));
        } else if is_blank(token) {
            self.open.tokens.extend((!self.open.tokens.is_empty()).then(|| token.clone()));
        } else {
            return self
                .aside(at)
                .or_else(|| self.text(at))
                .or_else(|| self.remark(at))
                .unwrap_or_else(|| self.symbol(at));
        }
        at + 1
    }

    fn is_mark(&self, at: usize) -> bool {
        let sign =
            |at: Option<usize>| at.and_then(|at| self.groups.tokens.get(at)?.char()).unwrap_or(' ');
        let (before, next) = (sign(at.checked_sub(1)), sign(Some(at + 1)));
        let repeats = || {
            self.groups
                .tokens
                .get(at + 1)
                .is_some_and(|next| next.is_command(&["overline", "bar", "dot"]))
        };
        let is_delimiter = || {
            self.last()
                .and_then(Token::command)
                .is_some_and(|name| name.to_lowercase().starts_with("big"))
        };
        match sign(Some(at)) {
            ',' => !(before.is_ascii_digit() && next.is_ascii_digit()),
            '.' => {
                !next.is_ascii_digit()
                    && next != '.'
                    && before != '.'
                    && !repeats()
                    && !is_delimiter()
            }
            ':' => self.groups.tokens.get(self.groups.after_spaces(at + 1)).is_some_and(|next| {
                next.is_command(&["quad", "qquad", "\\"])
                    || next.is('&') && !self.groups.is(self.groups.after_spaces(at + 1) + 1, '=')
            }),
            other => other == ';',
        }
    }

    fn mark(&mut self, is_full_stop: bool) {
        self.cut();
        self.open.after_mark = true;
        self.open.after_full_stop |= is_full_stop;
    }

    /// A run of `&` starts a new column, unless it only aligns a relation or an operator.
    fn tab(&mut self, at: usize) -> usize {
        let tokens = self.groups.tokens;
        let is_in_run =
            |token: &Token| is_blank(token) && !token.is_command(&["\\", "quad", "qquad"]);
        let next = (at..tokens.len()).find(|&at| !is_in_run(&tokens[at])).unwrap_or(tokens.len());
        let count = tokens[at..next].iter().filter(|token| token.is('&')).count();
        self.column += count;
        let is_before_link = link(&tokens[next..]).is_some();
        let is_after_link =
            self.last().is_some_and(|last| is_unfinished(last) && !is_operator(last));
        let joins = match tokens.get(next) {
            _ if self.last().is_some_and(is_unfinished) => true,
            _ if is_before_link => count == 1 || !self.open.has_relation,
            Some(next) if is_operator(next) => {
                !next.is('-') || !self.open.has_relation || self.column % 2 == 1
            }
            Some(next) => self.column % 2 == 1 && count == 1 && !next.is_command(TEXTS),
            None => false,
        };
        if !joins {
            self.cut();
        }
        self.open.is_aligned |= is_before_link || is_after_link;
        self.open.after_tab |= self.open.tokens.is_empty();
        next
    }

    /// A label, a tag or an `\intertext`.
    fn aside(&mut self, at: usize) -> Option<usize> {
        let name = self.groups.tokens[at]
            .command()
            .filter(|name| *name == NOTE || name.ends_with("intertext"))?;
        let (content, after) = self.groups.argument(at + 1)?;
        let content = self.groups.tokens[content].to_vec();
        if name == NOTE {
            self.open.labels.push((self.open.tokens.len(), content));
        } else {
            self.end_row();
            self.row.preface = content;
        }
        Some(after)
    }

    fn words(&mut self, text: &str) {
        if ["implies", "iff", "if and only if"].contains(&text.trim().to_lowercase().as_str()) {
            self.cut();
            self.open.after_arrow = true;
        } else if text.contains(char::is_alphabetic) || text.contains('(') {
            self.cut();
            self.open.words += text;
            self.open.words += " ";
        } else if text.contains([',', ';', '.']) {
            self.mark(text.contains('.'));
        }
    }

    fn text(&mut self, at: usize) -> Option<usize> {
        let (content, after) = words_at(&self.groups, at, self.last())?;
        for piece in pieces(&self.groups.tokens[content]) {
            match piece {
                Piece::Text(text) => self.words(&text),
                Piece::Math(tokens) => {
                    let tokens = undecorated(tokens);
                    self.open.has_relation |= !links(&tokens).is_empty();
                    self.open.tokens.extend_from_slice(trimmed(&tokens));
                }
            }
        }
        Some(after)
    }

    /// Steps into parentheses that stand apart at the end of a row and hold words or a relation.
    fn remark(&mut self, at: usize) -> Option<usize> {
        let (tokens, open, end) = (self.groups.tokens, &self.open, self.reaches[at]);
        let is_apart = open.tokens.is_empty()
            && (open.after_gap || open.after_tab || open.after_mark)
            && at >= self.remark_end.end;
        let width = 1 + usize::from(tokens[at].is_command(&["left"]));
        if !is_apart
            || end < at + 2 * width
            || !"([".chars().any(|sign| tokens[at + width - 1].is(sign))
        {
            return None;
        }
        let is_trailing = |token: &&Token| {
            is_blank(token) && !token.is_command(&["\\"]) || token.is('.') || token.is(',')
        };
        let ends_row = tokens[end + 1..]
            .iter()
            .find(|token| !is_trailing(token))
            .is_none_or(|next| next.is_command(&["\\", NOTE]));
        let inside = &tokens[at + width..=end - width];
        let is_telling = || {
            trimmed(inside).first().is_some_and(|first| {
                first.is_command(TEXTS) || first.is_command(&["because", "forall"])
            }) || tokens[at + width - 1].is('(') && !links(inside).is_empty()
        };
        let is_awaited =
            self.row.segments.last().and_then(|last| last.tokens.last()).is_some_and(is_unfinished);
        let is_first = self.rows.is_empty() && self.row.segments.is_empty();
        (ends_row && !is_awaited && !is_first && !is_modulus(inside) && is_telling()).then(|| {
            self.open.is_parenthesised = true;
            self.remark_end = end + 1 - width..end + 1;
            at + width
        })
    }

    /// A relation, a bracket with its content, or any other token.
    fn symbol(&mut self, at: usize) -> usize {
        let tokens = self.groups.tokens;
        let relation = link(&tokens[at..])
            .filter(|_| !self.last().is_some_and(|last| last.is('^') || last.is('_')));
        if self.open.tokens.is_empty() || relation.is_some() && !self.open.has_relation {
            self.open.column = self.column;
        }
        self.open.has_relation |= relation.is_some();
        let after = relation.map_or(self.reaches[at] + 1, |(_, length)| at + length);
        self.copy(at..after);
        after
    }

    /// Brackets may reach over several rows. Only an environment or a group keeps its rows.
    fn copy(&mut self, range: Range<usize>) {
        let (tokens, mut at, mut kept_until) = (self.groups.tokens, range.start, 0);
        while at < range.end {
            let token = &tokens[at];
            if token.is('{') || token.is_command(&["begin"]) {
                kept_until = kept_until.max(self.reaches[at]);
            }
            let is_layout = at > kept_until && (token.is('&') || token.is_command(&["\\"]));
            if token.is_command(&[NOTE]) {
                at = self.groups.after_argument(at + 1);
                continue;
            }
            self.open.tokens.push(if is_layout { space(token.span) } else { token.clone() });
            at += 1;
        }
    }
}
