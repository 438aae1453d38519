//! What a mark over a relation says.

use super::super::names::words;
use super::links::link;
use super::prose;
use crate::syntax::latex::tokens::Token;

/// Over a relation, these words change what it says.
const QUALIFIERS: &[&str] = &[
    "iid", "law", "dist", "distr", "as", "ae", "set", "want", "mod", "ind", "approx", "asymp",
    "hope",
];

pub enum Label {
    Definition,
    Remark,
    Qualifier,
}

pub fn classify(label: &[Token]) -> Label {
    let text = prose::text_of(label);
    let letters: String = words(&text).collect();
    let has = |names: &[&str]| label.iter().any(|token| token.is_command(names));
    let is_mark = text.trim().starts_with('(')
        || has(&["ref", "eqref", "cref", "star", "ast", "dagger", "checkmark"]);
    let is_mathematics = label
        .iter()
        .any(|token| token.is('?') || token.is('!') || link(std::slice::from_ref(token)).is_some());
    let is_count = !text.trim().is_empty()
        && text.chars().all(|sign| sign.is_ascii_digit() || " .,*".contains(sign));
    if ["def", "df", "defn", "definition"].contains(&letters.as_str())
        || letters.is_empty() && has(&["triangle", "Delta", "vartriangle", "bigtriangleup"])
    {
        Label::Definition
    } else if is_mathematics || QUALIFIERS.contains(&letters.as_str()) {
        Label::Qualifier
    } else if is_mark || is_count || letters.len() > 1 || text.trim() == "H" {
        Label::Remark
    } else {
        Label::Qualifier
    }
}
