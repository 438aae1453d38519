//! Brackets, and the relations that stand outside them.

use super::super::tree::Link;
use crate::syntax::latex::tokens::{Token, argument};
use crate::syntax::tree::Relation;

const SPACING: &[&str] = &[
    ",",
    ";",
    ":",
    "!",
    " ",
    ">",
    "displaystyle",
    "textstyle",
    "enspace",
    "thinspace",
    "quad",
    "qquad",
    "\\",
];
const OTHER_RELATIONS: &[&str] = &[
    "in",
    "notin",
    "ni",
    "to",
    "rightarrow",
    "longrightarrow",
    "mapsto",
    "leftarrow",
    "gets",
    "sim",
    "propto",
    "subset",
    "subseteq",
    "supset",
    "supseteq",
    "ll",
    "gg",
    "asymp",
    "cong",
    "uparrow",
    "downarrow",
    "lesssim",
    "gtrsim",
    "lessapprox",
    "gtrapprox",
    "prec",
    "succ",
    "preceq",
    "succeq",
    "nleq",
    "ngeq",
    "nless",
    "ngtr",
    "nsim",
    "leadsto",
];
/// No mark over a relation has more tokens.
pub const LONGEST_LABEL: usize = 200;

pub fn is_blank(token: &Token) -> bool {
    token.is_space() || token.is('&') || token.is('~') || token.is_command(SPACING)
}

pub fn is_operator(token: &Token) -> bool {
    token.char().is_some_and(|sign| "+-*/".contains(sign))
        || token.is_command(&["cdot", "times", "pm", "mp", "div", "cup", "cap", "otimes", "oplus"])
}

/// Whether something must follow the token.
pub fn is_unfinished(token: &Token) -> bool {
    is_operator(token) || link(std::slice::from_ref(token)).is_some()
}

pub fn trimmed(tokens: &[Token]) -> &[Token] {
    let start = tokens.iter().position(|token| !is_blank(token)).unwrap_or(tokens.len());
    &tokens[start..tokens.iter().rposition(|token| !is_blank(token)).map_or(start, |last| last + 1)]
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Group,
    Environment,
    Sized,
    /// Any that TeX does not pair, so that `[0, 1)` is closed.
    Printed,
}

/// The kind of bracket that a token is, and whether it opens.
fn bracket(token: &Token) -> Option<(Bracket, bool)> {
    Some(match (token.char(), token.command().unwrap_or("")) {
        (Some(sign @ ('{' | '}')), _) => (Bracket::Group, sign == '{'),
        (_, name @ ("begin" | "end")) => (Bracket::Environment, name == "begin"),
        (_, name @ ("left" | "right")) => (Bracket::Sized, name == "left"),
        (Some('(' | '['), _)
        | (_, "{" | "lbrace" | "langle" | "lvert" | "lVert" | "lfloor" | "lceil") => {
            (Bracket::Printed, true)
        }
        (Some(')' | ']'), _)
        | (_, "}" | "rbrace" | "rangle" | "rvert" | "rVert" | "rfloor" | "rceil") => {
            (Bracket::Printed, false)
        }
        _ => return None,
    })
}

/// For each token, the last token of what it opens, or itself. A bracket never closed opens nothing.
pub fn reaches(tokens: &[Token]) -> Vec<usize> {
    let mut reaches: Vec<usize> = (0..tokens.len()).collect();
    let (mut open, mut counts, mut at) = (Vec::<(Bracket, usize)>::new(), [0usize; 4], 0);
    while let Some(token) = tokens.get(at) {
        let found = bracket(token);
        let is_sized = matches!(found, Some((Bracket::Sized, _)));
        let delimiter = is_sized.then(|| (at + 1..tokens.len()).find(|&at| !tokens[at].is_space()));
        let last = delimiter.flatten().unwrap_or(at);
        reaches[at] = last;
        match found {
            Some((kind, true)) => {
                open.push((kind, at));
                counts[kind as usize] += 1;
            }
            Some((Bracket::Printed, _))
                if open.last().is_none_or(|top| top.0 != Bracket::Printed) => {}
            Some((kind, _)) if counts[kind as usize] > 0 => {
                while let Some((inner, start)) = open.pop() {
                    counts[inner as usize] -= 1;
                    if inner == kind {
                        reaches[start] = last;
                        break;
                    }
                }
            }
            _ => {}
        }
        at = last + 1;
    }
    reaches
}

/// The relation at the start of the tokens, and how many it takes.
pub fn link(tokens: &[Token]) -> Option<(Link, usize)> {
    let first = tokens.first()?;
    let is = |at: usize, sign| tokens.get(at).is_some_and(|token| token.is(sign));
    let plain = |relation, length| Some((Link::Plain(relation), length));
    match (first.char(), first.command().unwrap_or("")) {
        (Some(':'), _) if is(1, ':') && is(2, '=') => Some((Link::Defines, 3)),
        (Some(':'), _) if is(1, '=') => Some((Link::Defines, 2)),
        (Some('='), _) if is(1, ':') => Some((Link::Defines, 2)),
        (Some('='), _) if is(1, '=') => plain(Relation::Equal, 2),
        (Some('<'), _) if is(1, '=') => plain(Relation::AtMost, 2),
        (Some('>'), _) if is(1, '=') => plain(Relation::AtLeast, 2),
        (Some('<'), _) if is(1, '<') => Some((Link::Other, 2)),
        (Some('>'), _) if is(1, '>') => Some((Link::Other, 2)),
        (Some('≔' | '≜'), _)
        | (_, "coloneqq" | "coloneq" | "Coloneqq" | "eqqcolon" | "triangleq") => {
            Some((Link::Defines, 1))
        }
        (Some('≡'), _) | (_, "equiv") => Some((Link::Identical, 1)),
        (Some(_), _) => plain(first.relation()?, 1),
        (_, "not") => {
            let at = 1 + usize::from(tokens.get(1)?.is_space());
            let denied = tokens.get(at).filter(|next| !is_operator(next) && is_unfinished(next))?;
            Some((
                if denied.is('=') { Link::Plain(Relation::Unequal) } else { Link::Other },
                at + 1,
            ))
        }
        // The marks that leave a relation as it is have become notes by now.
        (_, "stackrel" | "overset" | "underset") => {
            let tokens = &tokens[..tokens.len().min(LONGEST_LABEL)];
            let (base, after) = argument(tokens, argument(tokens, 1)?.1)?;
            link(trimmed(base).get(..1)?).map(|_| (Link::Other, after))
        }
        (_, "xrightarrow") => {
            let tokens = &tokens[..tokens.len().min(LONGEST_LABEL)];
            let below = tokens.iter().position(|token| token.is(']')).filter(|_| is(1, '['));
            Some((Link::Other, argument(tokens, below.unwrap_or(0) + 1)?.1))
        }
        (_, name) if OTHER_RELATIONS.contains(&name) => Some((Link::Other, 1)),
        _ => plain(first.relation()?, 1),
    }
}

/// The relations outside brackets, each with the positions that it takes.
pub fn links(tokens: &[Token]) -> Vec<(Link, std::ops::Range<usize>)> {
    let (reaches, mut found, mut at) = (reaches(tokens), Vec::new(), 0);
    while at < tokens.len() {
        let is_script = at > 0 && (tokens[at - 1].is('^') || tokens[at - 1].is('_'));
        match link(&tokens[at..]).filter(|_| !is_script) {
            Some((link, length)) => {
                found.push((link, at..at + length));
                at += length;
            }
            None => at = reaches[at] + 1,
        }
    }
    found
}

/// The sides of a formula, and what links each to the next.
pub fn sides(tokens: &[Token]) -> (Vec<&[Token]>, Vec<(Link, &Token)>) {
    let (mut sides, mut found, mut start) = (Vec::new(), Vec::new(), 0);
    for (link, place) in links(tokens) {
        sides.push(trimmed(&tokens[start..place.start]));
        found.push((link, &tokens[place.start]));
        start = place.end;
    }
    sides.push(trimmed(&tokens[start..]));
    (sides, found)
}
