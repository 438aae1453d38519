//! Cutting a run of mathematics where one formula ends, and a formula at its relations.

use super::pieces::environment;
use crate::syntax::latex::tokens::{Kind, Token, argument, spell};
use crate::syntax::tree::Relation;

const LAYOUTS: [&str; 7] =
    ["aligned", "alignedat", "split", "gathered", "multlined", "array", "subequations"];
const SPACING: [&str; 11] =
    [",", ";", ":", "!", " ", "nonumber", "notag", "displaystyle", "quad", "qquad", "qedhere"];
const TEXTS: [&str; 6] = ["text", "textrm", "mbox", "textit", "intertext", "shortintertext"];
const DOTS: [&str; 5] = ["dots", "ldots", "cdots", "dotsc", "dotsb"];
const OTHER_RELATIONS: [&str; 17] = [
    "in",
    "notin",
    "to",
    "rightarrow",
    "longrightarrow",
    "mapsto",
    "sim",
    "equiv",
    "propto",
    "subset",
    "subseteq",
    "ll",
    "gg",
    "asymp",
    "cong",
    "uparrow",
    "downarrow",
];
const IMPLICATIONS: [&str; 7] = [
    "Rightarrow",
    "Longrightarrow",
    "implies",
    "iff",
    "Leftrightarrow",
    "Longleftrightarrow",
    "Leftarrow",
];

/// What stands between two sides.
#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    Plain(Relation),
    Defines,
    /// A relation that obelus does not judge, such as `\to`.
    Other,
}

#[derive(Clone, Default)]
pub struct Segment {
    pub tokens: Vec<Token>,
    /// The words in `\text` before it.
    pub words: String,
    /// Whether a comma, a semicolon or a full stop comes before it.
    pub after_mark: bool,
    pub after_full_stop: bool,
    pub starts_row: bool,
    pub is_indented: bool,
}

fn is_blank(token: &Token) -> bool {
    token.is_space() || token.is('&') || token.is('~') || token.is_command(&SPACING)
}

pub fn trimmed(tokens: &[Token]) -> &[Token] {
    let start = tokens.iter().position(|token| !is_blank(token)).unwrap_or(tokens.len());
    &tokens[start..tokens.iter().rposition(|token| !is_blank(token)).map_or(start, |last| last + 1)]
}

/// The tokens without the dots at their end, if they have any.
pub fn without_dots(tokens: &[Token]) -> Option<&[Token]> {
    match tokens {
        [rest @ .., last] if last.is_command(&DOTS) => Some(rest),
        [rest @ .., a, b, c] if a.is('.') && b.is('.') && c.is('.') => Some(rest),
        _ => None,
    }
}

/// How many brackets are open before each token.
fn depths(tokens: &[Token]) -> Vec<usize> {
    let mut depth = 0usize;
    let step = |token: &Token| {
        let before = depth;
        if token.char().is_some_and(|sign| "([{".contains(sign))
            || token.is_command(&["{", "begin"])
        {
            depth += 1;
        } else if token.char().is_some_and(|sign| ")]}".contains(sign))
            || token.is_command(&["}", "end"])
        {
            depth = depth.saturating_sub(1);
        }
        before
    };
    tokens.iter().map(step).collect()
}

/// The relation at the start of the tokens, and how many it takes.
pub fn link(tokens: &[Token]) -> Option<(Link, usize)> {
    let (first, is_equals_next) = (tokens.first()?, tokens.get(1).is_some_and(|next| next.is('=')));
    match first.command().unwrap_or("") {
        _ if first.is(':') && is_equals_next => Some((Link::Defines, 2)),
        "coloneqq" | "triangleq" => Some((Link::Defines, 1)),
        "not" if is_equals_next => Some((Link::Plain(Relation::Unequal), 2)),
        "stackrel" | "overset" => {
            let (base, after) = argument(tokens, argument(tokens, 1)?.1)?;
            // A mark over a relation may change its meaning, as in equality in distribution.
            link(trimmed(base).get(..1)?).map(|_| (Link::Other, after))
        }
        name if OTHER_RELATIONS.contains(&name) => Some((Link::Other, 1)),
        _ => Some((Link::Plain(first.relation()?), 1)),
    }
}

/// The sides of a formula, and what links each to the next.
pub fn sides(tokens: &[Token]) -> (Vec<&[Token]>, Vec<(Link, &Token)>) {
    let (depths, mut sides, mut links, mut start) = (depths(tokens), Vec::new(), Vec::new(), 0);
    for at in 0..tokens.len() {
        if let Some((link, length)) =
            (at >= start && depths[at] == 0).then(|| link(&tokens[at..])).flatten()
        {
            sides.push(trimmed(&tokens[start..at]));
            links.push((link, &tokens[at]));
            start = at + length;
        }
    }
    sides.push(trimmed(&tokens[start..]));
    (sides, links)
}

/// The tokens without environments and braces that only arrange rows, and without labels.
fn unarranged(tokens: &[Token]) -> Vec<Token> {
    let (mut kept, mut at) = (Vec::<Token>::new(), 0);
    let is_layout = |found: &(String, usize)| LAYOUTS.contains(&found.0.as_str());
    let after_argument = |at: usize| argument(tokens, at).map_or(at, |(_, after)| after);
    while let Some(token) = tokens.get(at) {
        if let Some((name, after)) = environment(tokens, at, "begin").filter(is_layout) {
            at = if name == "array" || name == "alignedat" { after_argument(after) } else { after };
            if let [.., left, dot] = trimmed(&kept)
                && left.is_command(&["left"])
                && dot.is('.')
            {
                kept.truncate(
                    kept.iter().rposition(|token| token.is_command(&["left"])).unwrap_or(0),
                );
            }
        } else if let Some((_, after)) = environment(tokens, at, "end").filter(is_layout) {
            let brace = argument(tokens, after)
                .filter(|(next, _)| matches!(next, [right] if right.is_command(&["right"])));
            let brace = brace
                .and_then(|(_, after)| argument(tokens, after))
                .filter(|(next, _)| matches!(next, [brace] if brace.is_command(&["}"])));
            kept.extend(brace.map(|_| Token { kind: Kind::Char(','), span: token.span }));
            at = brace.map_or(after, |(_, after)| after);
        } else if token.is_command(&["label", "tag"]) {
            at = after_argument(
                at + 1 + usize::from(tokens.get(at + 1).is_some_and(|next| next.is('*'))),
            );
        } else {
            kept.push(token.clone());
            at += 1;
            // The extra space of `\\[2mm]`.
            if token.is_command(&["\\"]) && tokens.get(at).is_some_and(|next| next.is('[')) {
                at = (at..tokens.len()).find(|&end| tokens[end].is(']')).map_or(at, |end| end + 1);
            }
        }
    }
    kept
}

/// Whether the tokens are an equation's number, such as `(2.4)` or `(7a)`.
fn is_equation_number(tokens: &[Token]) -> bool {
    let text = spell(tokens);
    let number = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or("");
    let digits = number.strip_suffix(|sign: char| sign.is_ascii_lowercase()).unwrap_or(number);
    !digits.is_empty() && digits.chars().all(|sign| sign.is_ascii_digit() || sign == '.')
}

/// Cuts at rows, columns, punctuation, wide spaces and words. The last segment may be empty.
pub fn segments(tokens: &[Token]) -> Vec<Segment> {
    let tokens = unarranged(tokens);
    let (depths, mut at, mut column) = (depths(&tokens), 0, 0);
    let (mut done, mut open) = (Vec::new(), Segment { starts_row: true, ..Segment::default() });
    while let Some(token) = tokens.get(at) {
        let neighbour = |at: Option<usize>| {
            at.and_then(|at| tokens.get(at)).and_then(Token::char).unwrap_or(' ')
        };
        let (before, next) = (neighbour(at.checked_sub(1)), neighbour(Some(at + 1)));
        let is_full_stop = token.is('.')
            && !next.is_ascii_digit()
            && next != '.'
            && before != '.'
            && !(at > 0 && tokens[at - 1].is_command(&["left", "right"]));
        let text = token.is_command(&TEXTS).then(|| argument(&tokens, at + 1)).flatten().filter(
            |(words, _)| {
                let words = spell(words);
                !"_^".contains(before)
                    && (words.contains([' ', ',', '.'])
                        || ["and", "for", "if", "where", "with", "or"].contains(&words.as_str()))
            },
        );
        column += usize::from(token.is('&') && depths[at] == 0);
        let is_new_column = token.is('&') && column % 2 == 0;
        let is_in_number = before.is_ascii_digit() && next.is_ascii_digit();
        let is_mark = token.is(',') && !is_in_number || token.is(';') || is_full_stop;
        let cuts = is_mark
            || is_new_column
            || text.is_some()
            || token.is_command(&["\\", "quad", "qquad"])
            || token.is_command(&IMPLICATIONS);
        if depths[at] > 0 || !cuts {
            open.is_indented |= token.is('&') && trimmed(&open.tokens).is_empty();
            open.tokens.push(token.clone());
            at += 1;
            continue;
        }
        if !trimmed(&open.tokens).is_empty() {
            done.push(std::mem::take(&mut open));
        }
        open.after_mark |= is_mark;
        open.after_full_stop |= is_full_stop;
        if token.is_command(&["\\"]) {
            (open.starts_row, column) = (true, 0);
        } else if token.is_command(&IMPLICATIONS) {
            open.words += " iff ";
        }
        open.words += &text.map_or(String::new(), |(words, _)| spell(words) + " ");
        at = text.map_or(at + 1, |(_, after)| after);
    }
    done.push(open);
    done.iter_mut().for_each(|segment| segment.tokens = trimmed(&segment.tokens).to_vec());
    done.iter_mut()
        .skip(1)
        .filter(|segment| is_equation_number(&segment.tokens))
        .for_each(|segment| segment.tokens.clear());
    done
}

impl Segment {
    pub fn has_relation(&self) -> bool {
        sides(&self.tokens).0.len() > 1
    }

    /// Whether it carries on the formula of `earlier`.
    pub fn continues(&self, earlier: &[Token]) -> bool {
        let is_operator =
            |token: &Token| token.is('+') || token.is('-') || token.is_command(&["cdot", "times"]);
        let (Some(first), Some(last)) = (self.tokens.first(), earlier.last()) else { return false };
        let is_left_open = is_operator(last) || link(std::slice::from_ref(last)).is_some();
        let is_more_of_a_side = !self.after_mark
            && (!self.has_relation() || is_operator(first) && (self.is_indented || !first.is('-')));
        self.words.is_empty()
            && !self.after_full_stop
            && (link(&self.tokens).is_some()
                || !self.after_mark && is_left_open
                || is_more_of_a_side)
    }
}
