//! A formula without the environments that only arrange its rows.

use super::super::groups::{Groups, command, sign};
use super::super::names::{ALIGNMENTS, DISPLAYS, arguments_of};
use super::links::{is_blank, is_operator, is_unfinished, link, reaches};
use super::rows::ARROWS;
use crate::syntax::latex::tokens::{Token, tokenize};
use std::ops::Range;

/// These arrange relations as well as they hold the entries of a matrix.
const GRIDS: &[&str] = &["array", "matrix", "cases", "dcases", "rcases"];
/// Arrangements that lie deeper in each other are left as they are.
const DEEPEST: usize = 8;

/// An environment, with the `\left` and `\right` around it if they belong to it alone.
struct Arrangement {
    name: String,
    content: Range<usize>,
    /// The two delimiters, as in `\{.`.
    fence: String,
    after: usize,
}

struct Flattener<'a> {
    groups: Groups<'a>,
    reaches: Vec<usize>,
    kept: Vec<Token>,
}

/// Drops the `\right.` and `\left.` that carry a bracket over the end of a row, and the
/// `\left ... \right.` that only enlarges one sign.
fn with_whole_brackets(tokens: Vec<Token>) -> Vec<Token> {
    let mut kept = Vec::<Token>::with_capacity(tokens.len());
    // Where the `\right.` stands after which only blanks and operators have come.
    let mut suspended: Option<usize> = None;
    for token in tokens {
        let is_null =
            |side| token.is('.') && kept.last().is_some_and(|last| last.is_command(&[side]));
        let (closes, opens) = (is_null("right"), is_null("left"));
        if closes
            && let [.., left, _, _] = &kept[..]
            && left.is_command(&["left"])
        {
            let sign = kept.drain(kept.len() - 3..).nth(1);
            kept.extend(sign.filter(|sign| !sign.is('.')));
            suspended = suspended.filter(|&at| at + 2 <= kept.len());
        } else if opens && let Some(at) = suspended.take() {
            kept.pop();
            kept.drain(at..at + 2);
        } else {
            let is_between =
                is_blank(&token) || is_operator(&token) || token.is_command(&["left", "right"]);
            suspended =
                if closes { Some(kept.len() - 1) } else { suspended.filter(|_| is_between) };
            kept.push(token);
        }
    }
    kept
}

pub fn unarranged(mut tokens: Vec<Token>) -> Vec<Token> {
    if tokens.iter().any(|token| token.is_command(&["right"])) {
        tokens = with_whole_brackets(tokens);
    }
    if !tokens.iter().any(|token| token.is_command(&["begin"])) {
        return tokens;
    }
    let mut flattener =
        Flattener { groups: Groups::of(&tokens), reaches: reaches(&tokens), kept: Vec::new() };
    flattener.flatten(0..tokens.len(), false, 0);
    flattener.kept
}

impl Flattener<'_> {
    fn environment(&self, at: usize) -> Option<Arrangement> {
        let (name, after) = self.groups.environment(at, "begin")?;
        let end = self.reaches[at];
        let is_position = |(option, _): &(Range<usize>, usize)| {
            option.len() == 1 && "tbc".chars().any(|letter| self.groups.is(option.start, letter))
        };
        let start = self.groups.option(after).filter(is_position).map_or(after, |(_, after)| after);
        let start = (0..arguments_of(&name)).fold(start, |at, _| self.groups.after_argument(at));
        let (_, after) = self.groups.environment(end, "end").filter(|_| start <= end)?;
        Some(Arrangement { name, content: start..end, fence: String::new(), after })
    }

    fn fenced(&self, at: usize) -> Option<Arrangement> {
        let tokens = self.groups.tokens;
        let visible = |from: usize| (from..tokens.len()).find(|&at| !is_blank(&tokens[at]));
        let left = tokens[at].is_command(&["left"]).then(|| visible(at + 1))??;
        let inner = self.environment(visible(left + 1)?)?;
        let right = visible(inner.after).filter(|&right| tokens[right].is_command(&["right"]))?;
        let right = visible(right + 1)?;
        let fence = format!("{}{}", tokens[left], tokens[right])
            .replace("lbrace", "{")
            .replace("rbrace", "}");
        Some(Arrangement { fence, after: right + 1, ..inner })
    }

    fn has_relation(&self, content: Range<usize>) -> bool {
        let mut outside =
            std::iter::successors(Some(content.start), |&at| Some(self.reaches.get(at)? + 1))
                .take_while(|&at| at < content.end);
        outside.any(|at| link(&self.groups.tokens[at..content.end]).is_some())
    }

    /// Whether what comes next is a value, and not a formula of its own.
    fn wants_operand(&self) -> bool {
        let is_break = |token: &Token| token.is_command(&["\\", "quad", "qquad"]);
        let mut before =
            self.kept.iter().rev().take(100).filter(|token| !is_blank(token) || is_break(token));
        match before.next() {
            Some(last) if is_break(last) => {
                before.find(|token| !is_break(token)).is_some_and(is_unfinished)
            }
            Some(last) => !last.is(',') && !last.is(':') && !last.is_command(ARROWS),
            None => false,
        }
    }

    fn flatten(&mut self, range: Range<usize>, is_grid: bool, depth: usize) {
        let (tokens, mut at) = (self.groups.tokens, range.start);
        while at < range.end {
            let found = (depth < DEEPEST)
                .then(|| self.environment(at).or_else(|| self.fenced(at)))
                .flatten();
            at = found.and_then(|found| self.arrange(&found, at, depth)).unwrap_or_else(|| {
                let after = (self.reaches[at] + 1).min(range.end);
                self.kept.extend_from_slice(&tokens[at..after]);
                // In a grid every `&` starts a column, as only every second one does in `align`.
                self.kept.extend((is_grid && tokens[at].is('&')).then(|| tokens[at].clone()));
                after
            });
        }
    }

    /// Rewrites an environment that is no matrix, and returns the position after it.
    fn arrange(&mut self, found: &Arrangement, at: usize, depth: usize) -> Option<usize> {
        let (name, span) = (found.name.as_str(), self.groups.tokens[at].span);
        let (is_grid, is_operand) = (GRIDS.contains(&name), self.wants_operand());
        if !is_grid && !ALIGNMENTS.contains(&name) && !DISPLAYS.contains(&name) {
            return None;
        }
        if is_operand && found.fence == "\\{." {
            let supplied =
                |text| tokenize(text, span).into_iter().map(move |token| Token { span, ..token });
            let content = self.groups.tokens[found.content.clone()].iter().cloned();
            self.kept
                .extend(supplied("\\begin{cases}").chain(content).chain(supplied("\\end{cases}")));
            return Some(found.after);
        }
        let is_unfenced = ["", "..", "\\{.", ".\\}"].contains(&found.fence.as_str());
        if !is_unfenced || is_grid && (is_operand || !self.has_relation(found.content.clone())) {
            return None;
        }
        self.kept.push(command("\\", span));
        self.flatten(found.content.clone(), is_grid, depth + 1);
        // What follows a brace speaks of all the rows, and is no part of the last.
        self.kept.extend((found.fence == ".\\}" || name == "rcases").then(|| sign(',', span)));
        Some(found.after)
    }
}
