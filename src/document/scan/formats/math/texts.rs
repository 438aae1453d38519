//! Whether a `\text` in a formula is an operand, or words that stand between formulas.

use super::super::groups::Groups;
use super::super::names::words;
use super::links::{is_blank, is_operator, is_unfinished, link};
use super::prose::text_of;
use crate::syntax::latex::tokens::Token;
use std::ops::Range;

pub const TEXTS: &[&str] = &[
    "text",
    "textrm",
    "mbox",
    "hbox",
    "textit",
    "textnormal",
    "textup",
    "textbf",
    "textsf",
    "emph",
    "textsc",
    "intertext",
    "shortintertext",
];
/// These join two formulas, or a formula and its condition, and do not narrow it otherwise.
pub const JOINING: &[&str] = &[
    "and",
    "or",
    "for",
    "all",
    "every",
    "any",
    "each",
    "if",
    "when",
    "whenever",
    "where",
    "with",
    "i",
    "e",
    "so",
    "then",
    "thus",
    "hence",
    "therefore",
    "that",
    "is",
    "while",
    "but",
];
pub const REASONS: &[&str] = &[
    "by",
    "since",
    "because",
    "using",
    "use",
    "from",
    "via",
    "see",
    "due",
    "substituting",
    "applying",
];
const OTHER_LEADS: &[&str] = &[
    "as",
    "otherwise",
    "provided",
    "unless",
    "which",
    "such",
    "subject",
    "implies",
    "iff",
    "gives",
    "yields",
    "means",
    "at",
    "on",
    "in",
];

fn leads_clause(text: &str) -> bool {
    let mut words = words(text);
    let Some(first) = words.next() else { return false };
    // On their own these are the imaginary unit, Euler's number and an inch.
    let is_symbol =
        ["i", "e"].contains(&first.as_str()) && !text.contains('.') || text.trim_start() == "in";
    !is_symbol
        && [JOINING, REASONS, OTHER_LEADS].iter().any(|leads| leads.contains(&first.as_str()))
}

/// The content of the upright text at `at`, and the position after it, if it is words between
/// formulas. `before` is the last token of the formula that it would be part of.
pub fn words_at(
    groups: &Groups,
    at: usize,
    before: Option<&Token>,
) -> Option<(Range<usize>, usize)> {
    let tokens = groups.tokens;
    let is_text = tokens[at].is_command(TEXTS);
    let is_switch =
        tokens[at].is('{') && tokens.get(groups.after_spaces(at + 1))?.is_command(&["rm"]);
    let is_upright = is_text || is_switch || tokens[at].is_command(&["mathrm"]);
    if !is_upright || before.is_some_and(|last| last.is('^') || last.is('_')) {
        return None;
    }
    let (content, after) = groups.argument(at + usize::from(!is_switch))?;
    let text = text_of(&tokens[content.clone()]);
    let is_gap = |token: &Token| token.is_command(&["\\", "quad", "qquad"]);
    let next = (after..tokens.len()).find(|&at| !is_blank(&tokens[at]) || is_gap(&tokens[at]));
    if next.is_some_and(|next| is_text && tokens[next].is(':') && link(&tokens[next..]).is_none()) {
        return Some((content, next? + 1));
    }
    let is_words = if !is_text {
        leads_clause(&text) && !before.is_some_and(is_unfinished)
    } else if !text.contains(char::is_alphanumeric) {
        tokens[content.clone()].iter().all(|token| token.command().is_none() || is_blank(token))
            && text.chars().all(|sign| " .,;)]".contains(sign))
            || before.is_none() && text.trim().starts_with('(')
    } else {
        !is_operand(
            &text,
            before,
            next.map(|next| &tokens[next..]).filter(|rest| !is_gap(&rest[0])),
        )
    };
    is_words.then_some((content, after))
}

fn is_operand(text: &str, before: Option<&Token>, rest: Option<&[Token]>) -> bool {
    let is_before_link = rest.is_some_and(|rest| link(rest).is_some());
    let is_before_operator = rest.is_some_and(|rest| is_operator(&rest[0]));
    let is_at_end = rest.is_none_or(|rest| rest[0].char().is_some_and(|sign| ",.;".contains(sign)));
    let is_label = text.trim_end().ends_with(':') || text.trim_start().starts_with(['(', '[']);
    let is_one_word = !text.trim().contains([' ', ',', '.', '$']);
    if text.trim() == "mod" || before.is_some_and(is_unfinished) {
        return !(leads_clause(text) && is_one_word);
    }
    if is_label || leads_clause(text) {
        return false;
    }
    match before {
        // A unit, or a name such as that of a function.
        Some(_) => {
            is_before_link
                || is_one_word
                    && (is_at_end
                        || !text.ends_with(' ') && !text.starts_with(' ')
                        || is_before_operator && !text.ends_with(' ')
                        || rest.is_some_and(|rest| rest[0].is('^')))
        }
        None => {
            is_before_link
                || !text.ends_with(' ') && (is_before_operator || is_one_word && !is_at_end)
        }
    }
}
