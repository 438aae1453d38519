//! The pieces into which mathematics is cut wherever one formula may end.

use super::links::link;
use crate::syntax::latex::tokens::{Token, spell};

#[derive(Clone, Default)]
pub struct Segment {
    pub tokens: Vec<Token>,
    /// The words in `\text` before it.
    pub words: String,
    /// Whether a comma, a semicolon or a full stop comes before it.
    pub after_mark: bool,
    pub after_full_stop: bool,
    pub after_arrow: bool,
    pub after_gap: bool,
    /// Whether an `&` comes before it.
    pub after_tab: bool,
    /// Whether it starts a remark in parentheses, which are left out.
    pub is_parenthesised: bool,
    pub has_relation: bool,
    /// Whether an `&` stands at one of its relations.
    pub is_aligned: bool,
    /// How many `&` come before its first relation, or before its start if it has none.
    pub column: usize,
    /// Labels and tags, each after so many of its tokens.
    pub labels: Vec<(usize, Vec<Token>)>,
}

#[derive(Default)]
pub struct Row {
    /// The `\intertext` before it.
    pub preface: Vec<Token>,
    pub segments: Vec<Segment>,
}

impl Segment {
    pub fn starts_with_link(&self) -> bool {
        link(&self.tokens).is_some()
    }

    pub fn has_words(&self) -> bool {
        self.words.contains(char::is_alphabetic)
    }
}

/// Whether the tokens are an equation's number, such as `(2.4)` or `(7a)`.
pub fn is_equation_number(tokens: &[Token]) -> bool {
    let text = spell(&tokens[..tokens.len().min(12)]);
    let number = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or("");
    let digits = number.strip_suffix(|sign: char| sign.is_ascii_lowercase()).unwrap_or(number);
    tokens.len() <= 12
        && !digits.is_empty()
        && digits.chars().all(|sign| sign.is_ascii_digit() || ".*".contains(sign))
}

pub fn is_modulus(tokens: &[Token]) -> bool {
    spell(&tokens[..tokens.len().min(12)]).contains("mod")
}
