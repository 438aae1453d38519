//! The readings of a step: its two sides, with each ambiguity taken one way or the other.

use super::calculus::{
    antiderivative_variable, differentiated, integration_variable, resolve_bars,
};
use super::dots::resolve_dots;
use super::examination::Step;
use crate::document::scan::meaning::symbols::symbols_in;
use crate::syntax::latex::prose::{Met, Notation};
use crate::syntax::latex::tokens::Token;
use crate::syntax::roots::with_real_roots;
use crate::syntax::tree::Expr;
use std::collections::BTreeSet;

const MOST_READINGS: usize = 8;
/// Letters that are constants unless this choice, named after them, is flipped.
pub const CONSTANTS: [&str; 3] = ["e", "i", "pi"];

#[derive(Clone)]
pub struct Reading {
    pub sides: [Expr; 2],
    /// The choices that are taken the less usual way.
    pub flipped: Vec<String>,
    pub notations: BTreeSet<Notation>,
    pub has_dots: bool,
    /// The variable in which both sides were differentiated, if they are antiderivatives.
    pub up_to_a_constant: Option<Expr>,
}

impl Step<'_> {
    /// One side as the engine can take it, but for its symbols.
    pub(super) fn read_side(
        &self,
        tokens: &[Token],
        flipped: &[String],
        variable: Option<&Expr>,
    ) -> (Result<(Expr, bool), String>, Met) {
        let chain = self.scope.chain;
        let (parsed, met) = self.reader.side(chain.site, tokens, flipped);
        let resolved = parsed.map_err(|mistake| format!("not read: {}", mistake.message)).and_then(
            |mut expr| {
                let earlier = chain.sides[..=self.sides[1]]
                    .iter()
                    .rev()
                    .filter_map(|side| side.expr.as_ref().ok());
                let (span, has_dots) = (expr.span, resolve_dots(&mut expr)?);
                resolve_bars(&mut expr, earlier.filter_map(integration_variable).next().as_ref())?;
                let expr = variable
                    .map_or(Ok(expr.clone()), |variable| differentiated(&expr, variable))?;
                let is_number = |part: &Expr| symbols_in(part).is_empty();
                let expr = if expr
                    .descendants()
                    .iter()
                    .any(|part| part.as_negation().is_some_and(is_number))
                {
                    with_real_roots(expr).map_err(|mistake| mistake.message)?
                } else {
                    expr
                };
                Ok((expr.spanning(span), has_dots))
            },
        );
        (resolved, met)
    }

    /// Once a chain has an integral without ends, its sides are equal up to a constant.
    fn constant_of_integration(&self, flipped: &[String]) -> Option<Expr> {
        let mut sides = self.scope.chain.sides[..=self.sides[1]]
            .iter()
            .filter_map(|side| side.expr.as_ref().ok());
        sides
            .find_map(antiderivative_variable)
            .filter(|_| !flipped.iter().any(|choice| choice.contains("integral")))
    }

    fn reading(&self, flipped: Vec<String>, choices: &mut Vec<String>) -> Result<Reading, String> {
        let variable = self.constant_of_integration(&flipped);
        let [(left, own), (right, other)] = self.sides.map(|side| {
            self.read_side(&self.scope.chain.sides[side].tokens, &flipped, variable.as_ref())
        });
        let is_used = |name: &&str| {
            [&left, &right]
                .iter()
                .any(|side| side.as_ref().is_ok_and(|(expr, _)| expr.mentions(name)))
        };
        for choice in own
            .choices
            .into_iter()
            .chain(other.choices)
            .chain(CONSTANTS.into_iter().filter(is_used).map(String::from))
        {
            choices.extend((!choices.contains(&choice)).then_some(choice));
        }
        let ((left, left_dots), (right, right_dots)) = (left?, right?);
        Ok(Reading {
            sides: [left, right],
            flipped,
            notations: &own.notations | &other.notations,
            has_dots: left_dots || right_dots,
            up_to_a_constant: variable,
        })
    }

    /// The usual reading, then those that differ from it in one choice, then in two.
    pub(super) fn readings(&self) -> impl Iterator<Item = Result<Reading, String>> {
        let (mut choices, mut tried) = (Vec::new(), 0);
        std::iter::from_fn(move || {
            let singles = (0..choices.len()).map(|one| vec![one]);
            let pairs =
                (0..choices.len()).flat_map(|one| (0..one).map(move |other| vec![other, one]));
            let flips = std::iter::once(Vec::new())
                .chain(singles)
                .chain(pairs)
                .take(MOST_READINGS)
                .nth(tried)?;
            tried += 1;
            let flipped = flips.into_iter().map(|choice| String::clone(&choices[choice])).collect();
            Some(self.reading(flipped, &mut choices))
        })
    }
}
