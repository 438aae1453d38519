//! Indices and arguments in one form, so that `n - 1 + 2` and `1 + n` name the same thing.

use super::symbols::key;
use crate::algebra::rationals;
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{Expr, Node};
use rug::Rational;
use std::collections::BTreeMap;

/// A sum of rational multiples of parts, each known by its text. The constant has no text.
#[derive(Clone, Default, PartialEq)]
pub struct Linear(BTreeMap<String, Rational>);

/// The value of a formula in short numbers, such as `-1`, `0.5` or `1/2`.
pub fn literal(expr: &Expr) -> Option<Rational> {
    Linear::of(expr).as_constant()
}

impl Linear {
    pub fn of(expr: &Expr) -> Linear {
        let part = || Linear([(key(expr).unwrap_or_else(|| expr.to_string()), 1.into())].into());
        match &expr.node {
            Node::Number(text) => {
                let short = Numeral::read(text)
                    .filter(|numeral| text.len() < 100 && numeral.exponent.abs() < 100);
                let value = short.and_then(|numeral| rationals::of_numeral(&numeral).ok());
                value.map_or_else(part, |value| {
                    Linear::default().plus(&Linear([(String::new(), value)].into()), &1.into())
                })
            }
            Node::Sum(terms) => terms.iter().fold(Linear::default(), |sum, term| {
                sum.plus(&Linear::of(&term.expr), &(if term.inverted { -1 } else { 1 }).into())
            }),
            Node::Product(factors) => {
                let (mut scale, mut varying) = (Rational::from(1), None);
                for factor in factors {
                    let own = Linear::of(&factor.expr);
                    match own.as_constant() {
                        Some(value) if !factor.inverted => scale *= value,
                        Some(value) if value != 0 => scale /= value,
                        None if !factor.inverted && varying.is_none() => varying = Some(own),
                        _ => return part(),
                    }
                }
                Linear::default()
                    .plus(&varying.unwrap_or(Linear([(String::new(), 1.into())].into())), &scale)
            }
            _ => part(),
        }
    }

    /// `self + scale × other`
    pub fn plus(mut self, other: &Linear, scale: &Rational) -> Linear {
        for (part, multiple) in &other.0 {
            *self.0.entry(part.clone()).or_default() += Rational::from(multiple * scale);
        }
        self.0.retain(|_, multiple| *multiple != 0);
        self
    }

    /// The parity that it has for all integer values of its parts, as `2n + 1` does.
    pub fn is_odd(&self) -> Option<bool> {
        let counts = |(part, multiple): (&String, &Rational)| {
            multiple.is_integer() && (part.is_empty() || multiple.numer().is_even())
        };
        self.0
            .iter()
            .all(counts)
            .then(|| self.0.get("").is_some_and(|constant| constant.numer().is_odd()))
    }

    pub fn as_constant(&self) -> Option<Rational> {
        self.0.keys().all(String::is_empty).then(|| self.0.get("").cloned().unwrap_or_default())
    }
}

impl std::fmt::Display for Linear {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (constant, parts): (Vec<_>, Vec<_>) =
            self.0.iter().partition(|(part, _)| part.is_empty());
        for (place, (part, multiple)) in parts.into_iter().chain(constant).enumerate() {
            let sign = if *multiple < 0 {
                "-"
            } else if place > 0 {
                "+"
            } else {
                ""
            };
            match multiple.clone().abs() {
                size if size == 1 && !part.is_empty() => write!(out, "{sign}{part}")?,
                size => write!(out, "{sign}{size}{part}")?,
            }
        }
        if self.0.is_empty() { out.write_str("0") } else { Ok(()) }
    }
}
