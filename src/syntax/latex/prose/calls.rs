//! Whether a symbol of a document is applied to the bracket after it, and the call if it is.

use super::Notation;
use super::names::{MATRIX_FUNCTIONS, ORDERS, STATISTICS, Stem};
use super::opaque::symbol_of;
use crate::base::error::Parsed;
use crate::base::source::Span;
use crate::syntax::latex::cursor::Parser;
use crate::syntax::latex::layout::with_depths;
use crate::syntax::latex::symbol::letter;
use crate::syntax::latex::tokens::Token;
use crate::syntax::tree::Expr;

impl Parser<'_> {
    /// The stem with its arguments, if a bracket after it holds them.
    pub(super) fn applied(&mut self, mut stem: Stem, start: Span) -> Parsed<Expr> {
        let bare = stem.pattern.split('_').next().unwrap_or("").to_owned();
        if MATRIX_FUNCTIONS.contains(&bare.as_str()) {
            self.note(Notation::Matrix);
        }
        let inverse = self.optional(|parser| {
            parser.mark(|text| text == "-1")?;
            (parser.sees_bracket() && parser.takes_arguments(&stem)).then_some(())
        });
        stem.pattern += inverse.map_or("", |()| "_inverse");
        let power = self.optional(|parser| {
            let power = (parser.is_function(&stem) && parser.eat('^'))
                .then(|| parser.argument().ok())??;
            (parser.sees('(') && parser.takes_arguments(&stem)).then_some(power)
        });
        let is_applied = inverse.is_some()
            || power.is_some()
            || self.sees_bracket() && self.takes_arguments(&stem);
        if !is_applied {
            return Ok(symbol_of(stem.pattern, stem.indices, self.since(start)));
        }
        if ORDERS.contains(&bare.as_str()) {
            self.note(Notation::Order);
        }
        let statistic = STATISTICS
            .iter()
            .find(|(known, _)| *known == bare)
            .map(|(_, usual)| stem.pattern.replacen(&bare, usual, 1));
        let is_lettered = ["E", "P"].contains(&bare.as_str()) && self.sees_an_event();
        let statistic = statistic.or(is_lettered.then(|| stem.pattern.clone()));
        let arguments = statistic
            .is_none()
            .then(|| self.optional(|parser| parser.bracketed(Self::arguments).ok()))
            .flatten();
        let call = match arguments {
            Some(arguments) => {
                let pattern = format!("{}_of{}", stem.pattern, "_#".repeat(arguments.len()));
                Expr::call(pattern, [stem.indices, arguments].concat(), self.since(start))
            }
            None => {
                let head = statistic.unwrap_or(stem.pattern);
                self.moment(&head).map_or_else(|| self.opaque_bracket(&head, stem.indices), Ok)?
            }
        };
        Ok(power.into_iter().fold(call, Expr::raised))
    }

    /// Whether the next bracket makes a plain `E` or `P` an expectation or a probability.
    pub(super) fn sees_an_event(&mut self) -> bool {
        let is_capital = |token: &Token| token.char().is_some_and(char::is_uppercase);
        self.sees('[') || self.bracket_contents().is_some_and(|inner| inner.iter().any(is_capital))
    }

    pub(super) fn is_function(&self, stem: &Stem) -> bool {
        stem.is_operator || self.prose.is_some_and(|prose| (prose.is_function)(&stem.pattern))
    }

    /// Nobody brackets a list or one symbol to multiply by it, nor applies `n` in `n(n + 1)`.
    pub(super) fn takes_arguments(&mut self, stem: &Stem) -> bool {
        let Some(inner) = self.bracket_contents() else { return false };
        let is_divider = |token: &Token| {
            token.char().is_some_and(|sign| ",;".contains(sign))
                || token.is_command(&["mid"])
                || token.relation().is_some()
        };
        let bars = inner.iter().filter(|token| token.is('|')).count();
        if stem.is_operator
            || bars % 2 == 1
            || with_depths(&inner).any(|(token, depth)| depth == 0 && is_divider(token))
        {
            return true;
        }
        let signs: Vec<&Token> = inner.iter().filter(|token| !token.is_space()).collect();
        let is_one_symbol = match signs.as_slice() {
            [only] => letter(only).is_some(),
            [_, mark, ..] => {
                mark.is('_')
                    && !with_depths(&inner).any(|(token, depth)| {
                        depth == 0 && (token.is('+') || token.is('-') || token.is('^'))
                    })
                    && signs.iter().filter(|token| token.is('_')).count() == 1
            }
            [] => false,
        };
        if is_one_symbol && self.sees('(') {
            self.prose
                .iter()
                .for_each(|prose| prose.met.borrow_mut().applied.push(stem.pattern.clone()));
        }
        let is_statistic = ["E", "P"].contains(&stem.pattern.as_str()) && self.sees_an_event();
        let is_own_factor = !self.is_function(stem)
            && inner.iter().filter_map(letter).any(|name| name == stem.pattern);
        if is_statistic || is_own_factor || !self.sees('(') && !is_one_symbol {
            return is_statistic;
        }
        let is_number = signs.iter().all(|token| token.digit().is_some());
        let is_plain = |(token, depth): (&Token, i64)| {
            depth > 0
                || !(token.is('+')
                    || token.is('-')
                    || token.is('/')
                    || token.command().is_some() && letter(token).is_none())
        };
        let is_monomial = with_depths(&inner).all(is_plain)
            && !self.rest().get(inner.len() + 2).is_some_and(|next| next.is('^') || next.is('!'));
        let is_monomial = is_monomial
            && !inner.iter().any(|token| token.is('.'))
            && inner.iter().any(|token| letter(token).is_some());
        if is_monomial && stem.pattern.starts_with(char::is_uppercase) {
            self.prose
                .iter()
                .for_each(|prose| prose.met.borrow_mut().applied.push(stem.pattern.clone()));
        }
        let is_constant = ["pi", "e", "i"].contains(&stem.pattern.as_str());
        let is_usual = !self.follows_gap()
            && (is_one_symbol
                || self.is_function(stem) && !is_constant
                || (is_number || is_monomial) && !is_constant
                || ORDERS.contains(&stem.pattern.as_str()));
        let is_zero = matches!(signs.as_slice(), [only] if only.is('0'));
        is_zero || is_usual != self.flips(&format!("{}(", stem.pattern))
    }
}
