//! Text that is not understood, as a symbol that is the same wherever it is written the same.

use super::{INSIDE_MEANS, MOMENTS, Notation, SLOT};
use crate::base::error::{Mistake, Parsed};
use crate::syntax::latex::cursor::Parser;
use crate::syntax::latex::symbol::{UPRIGHT, letter};
use crate::syntax::latex::tokens::{Kind, Token, argument, spell};
use crate::syntax::tree::Expr;

/// Any text as part of a name: `n - 1` gives `n_minus_1`. Slots and primes stay.
pub fn identifier(text: &str) -> String {
    const WORDS: [(char, &str); 14] = [
        ('=', "eq"),
        ('<', "lt"),
        ('>', "gt"),
        ('+', "plus"),
        ('-', "minus"),
        ('^', "pow"),
        ('/', "over"),
        ('*', "times"),
        ('|', "given"),
        ('(', "of"),
        (')', "end"),
        (',', "and"),
        ('.', "dot"),
        ('!', "factorial"),
    ];
    let piece = |sign: char| match WORDS.iter().find(|(known, _)| *known == sign) {
        Some((_, word)) => format!("_{word}_"),
        None if sign.is_alphanumeric() || sign == SLOT || sign == '\'' => sign.to_string(),
        None if " _\\{}@".contains(sign) => "_".into(),
        None => format!("_u{:x}_", sign as u32),
    };
    let joined: String = text.chars().map(piece).collect();
    joined.split('_').filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_")
}

/// The call of a pattern, or the pattern as a name if it has no slot.
pub fn symbol_of(pattern: String, arguments: Vec<Expr>, span: crate::base::source::Span) -> Expr {
    if arguments.is_empty() {
        Expr::name(pattern, span)
    } else {
        Expr::call(pattern, arguments, span)
    }
}

fn depth_change(token: &Token) -> i32 {
    i32::from(token.is_among("([{") || token.is_command(&["{", "langle"]))
        - i32::from(token.is_among(")]}") || token.is_command(&["}", "rangle"]))
}

impl Parser<'_> {
    /// What stands inside the next brackets or braces, which are not read.
    pub(super) fn bracket_contents(&mut self) -> Option<Vec<Token>> {
        self.peek();
        let mut depth = 0;
        let end = self.rest().iter().position(|token| {
            depth += depth_change(token);
            depth <= 0
        })?;
        self.rest().get(1..end).map(<[Token]>::to_vec)
    }

    /// A mean, a variance or a covariance of what stands in the next brackets, if that is to be read.
    pub(super) fn moment(&mut self, statistic: &str) -> Option<Expr> {
        let (start, place) =
            (self.here(), MOMENTS.iter().position(|name| name[1..] == *statistic)?);
        let inner = self.bracket_contents().filter(|_| self.flips(INSIDE_MEANS))?;
        let arguments = self
            .inside(&inner, start, Self::arguments)
            .ok()
            .filter(|all| all.len() == place.max(1))?;
        self.at += inner.len() + 2;
        Some(Expr::call(MOMENTS[place], arguments, self.since(start)))
    }

    /// `head` with the text in the next brackets.
    pub(super) fn opaque_bracket(&mut self, head: &str, mut arguments: Vec<Expr>) -> Parsed<Expr> {
        let start = self.here();
        let inner =
            self.bracket_contents().ok_or(Mistake::new(start, "this bracket is never closed"))?;
        self.at += inner.len() + 2;
        let pattern = format!("{head}_{}", self.pattern_of(&inner, &mut arguments));
        Ok(symbol_of(pattern, arguments, self.since(start)))
    }

    /// `\langle x \rangle` or `\|x\|`.
    pub(super) fn enclosed_opaquely(&mut self) -> Parsed<Expr> {
        if self.sees_command(&["langle"]) {
            return self.moment("E").map_or_else(|| self.opaque_bracket("mean", Vec::new()), Ok);
        }
        let start = self.bump();
        let end = self.rest().iter().position(|token| token.is_command(&["|", "rVert", "Vert"]));
        let inner =
            self.rest()[..end.ok_or(Mistake::new(start, "this norm is never closed"))?].to_vec();
        self.at += inner.len() + 1;
        let kind = if self.eat('_') { spell(&self.raw_argument()?.0) } else { String::new() };
        self.note(Notation::Matrix);
        let mut arguments = Vec::new();
        let pattern =
            format!("norm{}_{}", identifier(&kind), self.pattern_of(&inner, &mut arguments));
        Ok(symbol_of(pattern, arguments, start))
    }

    /// The text with a slot for each subscript and each small letter, since a sum around it may
    /// bind any of those. A number that a variable is compared with fills the same slot.
    pub(super) fn pattern_of(&mut self, tokens: &[Token], arguments: &mut Vec<Expr>) -> String {
        let (mut text, mut at, mut group_ends) = (String::new(), 0, Vec::new());
        while let Some(token) = tokens.get(at) {
            let operand = match argument(tokens, at + 1) {
                Some((inner, after)) if token.is('_') => Some((inner, after)),
                Some((word, after)) if token.is_command(&UPRIGHT) && word.len() > 1 => {
                    (text, at) = (format!("{text} {} ", spell(word)), after);
                    continue;
                }
                _ if token.relation().is_some() => {
                    let ends = |token: &Token| {
                        token.is('|')
                            || token.is(',')
                            || token.is_command(&["mid"])
                            || token.relation().is_some()
                    };
                    let end = (at + 1..tokens.len())
                        .find(|&end| ends(&tokens[end]))
                        .unwrap_or(tokens.len());
                    Some((&tokens[at + 1..end], end))
                }
                _ => None,
            };
            let is_small = |tokens: &[Token]| {
                tokens.len() < 16
                    && tokens
                        .iter()
                        .filter_map(letter)
                        .all(|name| name.starts_with(char::is_lowercase))
            };
            let index = operand.filter(|(inner, _)| is_small(inner)).and_then(|(inner, after)| {
                Some((self.inside(inner, token.span, Self::sum).ok()?, after))
            });
            // Braces show how far an exponent or a bar reaches.
            let is_compound = |(inner, _): &(&[Token], usize)| {
                inner.iter().any(|own| own.is_among("+-") || own.is_command(&["cup", "cap"]))
            };
            group_ends.extend(
                argument(tokens, at)
                    .filter(|_| token.is('{'))
                    .filter(is_compound)
                    .map(|(_, after)| after),
            );
            at += 1;
            text += if group_ends.contains(&at) { ")" } else { "" };
            match (&token.kind, letter(token)) {
                (Kind::Space(_) | Kind::Gap { .. } | Kind::Char('{' | '}' | '&'), _) => {}
                (_, Some(name)) if name.starts_with(char::is_lowercase) => {
                    text += " # ";
                    arguments.push(Expr::name(name, token.span));
                }
                _ if token.is_command(&["mid", "rvert", "lvert"]) => text.push('|'),
                _ if token.is_command(&["mathtt", "mathrm", "mathit"]) => {}
                (Kind::Char('#'), _) | (Kind::Command(_), _)
                    if token.to_string().ends_with(SLOT) =>
                {
                    text += " count "
                }
                _ => {
                    text += &token
                        .relation()
                        .map_or_else(|| format!("{token} "), |relation| relation.symbol().into())
                }
            }
            if let Some((expr, after)) = index {
                (text, at) = (text + " # ", after);
                arguments.push(expr);
            }
        }
        identifier(&text)
    }
}
