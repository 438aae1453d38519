//! TeX's tokens: commands and single characters.

use crate::base::source::Span;
use crate::syntax::names::{spelled, subscript_digit, superscript_digit, typed};
use crate::syntax::tree::Relation;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A command, without its backslash.
    Command(String),
    Char(char),
    /// A run of blanks; `true` if it holds an empty line.
    Space(bool),
    /// A space that shows in print, such as `\,`. It may end a function's argument.
    Gap {
        is_wide: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    pub fn is(&self, sign: char) -> bool {
        self.kind == Kind::Char(sign)
    }

    pub fn command(&self) -> Option<&str> {
        match &self.kind {
            Kind::Command(name) => Some(name),
            _ => None,
        }
    }

    pub fn char(&self) -> Option<char> {
        match self.kind {
            Kind::Char(sign) => Some(sign),
            _ => None,
        }
    }

    pub fn is_among(&self, signs: &str) -> bool {
        self.char().is_some_and(|sign| signs.contains(sign))
    }

    pub fn digit(&self) -> Option<char> {
        self.char().filter(char::is_ascii_digit)
    }

    pub fn is_command(&self, names: &[&str]) -> bool {
        self.command().is_some_and(|name| names.contains(&name))
    }

    pub fn relation(&self) -> Option<Relation> {
        Some(match (self.char(), self.command().unwrap_or("")) {
            (Some('='), _) | (_, "coloneqq" | "triangleq") => Relation::Equal,
            (_, "ne" | "neq") => Relation::Unequal,
            (Some('<'), _) | (_, "lt") => Relation::Less,
            (Some('>'), _) | (_, "gt") => Relation::Greater,
            (_, "le" | "leq" | "leqslant" | "leqq") => Relation::AtMost,
            (_, "ge" | "geq" | "geqslant" | "geqq") => Relation::AtLeast,
            (_, "approx" | "simeq" | "doteq") => Relation::Rounds,
            _ => return None,
        })
    }

    pub fn is_space(&self) -> bool {
        matches!(self.kind, Kind::Space(_) | Kind::Gap { .. })
    }
}

impl std::fmt::Display for Token {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.kind {
            Kind::Command(name) => write!(out, "\\{name}"),
            Kind::Char(sign) => write!(out, "{sign}"),
            Kind::Space(_) | Kind::Gap { .. } => out.write_str(" "),
        }
    }
}

/// Tokens as text that reads back as the same tokens.
pub fn spell(tokens: &[Token]) -> String {
    let mut text = String::new();
    for (position, token) in tokens.iter().enumerate() {
        let after_word = position > 0 && tokens[position - 1].command().is_some();
        if after_word && token.char().is_some_and(char::is_alphabetic) {
            text.push(' ');
        }
        text += &token.to_string();
    }
    text
}

/// The group in braces that starts at `start` after any blanks, or the one token there, with the
/// position after it.
pub fn argument(tokens: &[Token], start: usize) -> Option<(&[Token], usize)> {
    let start = (start..tokens.len()).find(|&at| !tokens[at].is_space())?;
    if !tokens[start].is('{') {
        return Some((&tokens[start..=start], start + 1));
    }
    let mut depth = 0;
    let end = (start..tokens.len()).find(|&at| {
        depth += i64::from(tokens[at].is('{')) - i64::from(tokens[at].is('}'));
        depth == 0
    })?;
    Some((&tokens[start + 1..end], end + 1))
}

/// Splits the text of `span` into tokens, without comments. Pasted signs become TeX's own.
pub fn tokenize(text: &str, span: Span) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(sign) = text[at..].chars().next() {
        let start = at;
        at += sign.len_utf8();
        let run = |from: usize, within: &dyn Fn(char) -> bool| {
            text[from..].find(|sign| !within(sign)).map_or(text.len(), |length| from + length)
        };
        let kinds = match sign {
            '%' => {
                at = run(at, &|sign| sign != '\n');
                continue;
            }
            '\\' => {
                let single = text[at..].chars().next().map_or(0, char::len_utf8);
                at = run(at, &|sign| sign.is_ascii_alphabetic()).max(at + single);
                let name = &text[start + 1..at];
                vec![Kind::Command(if name.trim().is_empty() { " " } else { name }.to_owned())]
            }
            _ if typed(sign).is_whitespace() => {
                at = run(at, &|sign| typed(sign).is_whitespace());
                vec![Kind::Space(text[start..at].matches('\n').count() > 1)]
            }
            _ if raised(sign).is_some() => {
                at = run(at, &|sign| raised(sign).is_some());
                script('^', text[start..at].chars().filter_map(raised))
            }
            _ if lowered(sign).is_some() => {
                at = run(at, &|sign| lowered(sign).is_some());
                script('_', text[start..at].chars().filter_map(lowered))
            }
            _ => vec![pasted(sign)],
        };
        let offset = span.start as usize;
        let span = Span { latex: true, ..Span::new(span.source, offset + start, offset + at) };
        tokens.extend(kinds.into_iter().map(|kind| Token { kind, span }));
    }
    tokens
}

fn raised(sign: char) -> Option<char> {
    superscript_digit(sign).or_else(|| twin(sign, "⁺⁻⁽⁾ᵃᵇᶜⁱʲᵏᵐⁿᵖʳˢᵗˣʸᶻ", "+-()abcijkmnprstxyz"))
}

fn lowered(sign: char) -> Option<char> {
    subscript_digit(sign).or_else(|| twin(sign, "₊₋ₐᵢⱼₖₘₙₚᵣₛₜₓ", "+-aijkmnprstx"))
}

fn twin(sign: char, small: &str, plain: &str) -> Option<char> {
    small.chars().zip(plain.chars()).find(|&(small, _)| small == sign).map(|(_, plain)| plain)
}

fn script(mark: char, signs: impl Iterator<Item = char>) -> Vec<Kind> {
    [mark, '{'].into_iter().chain(signs).chain(['}']).map(Kind::Char).collect()
}

fn pasted(sign: char) -> Kind {
    let command = match typed(sign) {
        _ if sign == 'ℓ' => "ell",
        _ if sign == '≈' => "approx",
        _ if sign == '∼' => "sim",
        '*' if sign != '*' => "cdot",
        '≤' => "le",
        '≥' => "ge",
        '≠' => "ne",
        '∞' => "infty",
        '∈' => "in",
        '→' => "to",
        '…' => "dots",
        '∑' => "sum",
        '∏' => "prod",
        '∫' => "int",
        other => {
            return spelled(other).map_or(Kind::Char(other), |name| Kind::Command(name.into()));
        }
    };
    Kind::Command(command.into())
}
