//! A run of mathematics as the chains of relations that it holds, and the words between them.

mod chains;
mod conditions;
mod decorations;
mod joining;
mod labels;
mod layout;
mod links;
mod margins;
mod plain;
pub mod prose;
mod rows;
mod segments;
mod texts;

pub use joining::{append, carries_on, starts_with_link};
pub use links::sides;

use super::tree::Formula;
use crate::syntax::latex::tokens::Token;

/// Stands before a group that explains the latest relation.
const NOTE: &str = "a note";

pub enum Item {
    Words(String),
    FullStop,
    /// An arrow such as `\Rightarrow`.
    Arrow,
    Formula(Formula),
}

/// A line of a worksheet, `> f(x) := ...:`, without its prompt and its end.
fn without_prompt(tokens: &[Token]) -> &[Token] {
    match links::trimmed(tokens) {
        [prompt, line @ .., end] if prompt.is('>') && (end.is(':') || end.is(';')) => line,
        _ => tokens,
    }
}

pub fn items(tokens: &[Token], display: Option<usize>) -> Vec<Item> {
    // Most formulas are one name or number, with nothing to strip or to cut.
    if !tokens.is_empty()
        && tokens.iter().all(|token| {
            token.char().is_some_and(|sign| sign.is_ascii_alphanumeric() || "()^_'".contains(sign))
        })
    {
        let displays = display.into_iter().collect();
        return vec![Item::Formula(Formula {
            tokens: tokens.to_vec(),
            displays,
            ..Formula::default()
        })];
    }
    let tokens = layout::unarranged(plain::undecorated(without_prompt(tokens)));
    chains::assemble(rows::rows(&tokens), display)
}
