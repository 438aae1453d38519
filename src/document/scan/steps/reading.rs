//! The readings of a step: its two sides, with each ambiguity taken one way or the other.

use super::calculus::{
    SLOPE, antiderivative_variable, differentiated, integration_variable, rates_in, refuse_stray_d,
    resolve_bars, resolve_total_derivatives,
};
use super::dots::resolve_dots;
use super::examination::Step;
use super::moments::resolve_moments;
use crate::document::scan::meaning::symbols::{application, key, symbols_in};
use crate::syntax::latex::prose::{INSIDE_MEANS, Met, Notation};
use crate::syntax::latex::tokens::Token;
use crate::syntax::roots::with_real_roots;
use crate::syntax::tree::Expr;
use std::collections::BTreeSet;

const MOST_READINGS: usize = 8;
/// Letters that are constants unless this choice, named after them, is flipped.
pub const CONSTANTS: [&str; 3] = ["e", "i", "pi"];

/// The choice to hold a letter constant under a derivative, although the step has its rate.
const PARTIAL: &str = "a partial derivative";
/// The choice to give a stand-in to each function that both sides apply to different arguments.
pub const SAME_FUNCTION: &str = "the same function";

/// The unknown functions that are on both sides, but not at the same arguments.
pub fn shared_functions(sides: &[Expr; 2]) -> BTreeSet<String> {
    let [left, right] = sides.each_ref().map(|side| {
        let calls = side
            .descendants()
            .into_iter()
            .filter_map(|part| Some((application(part)?.0, key(part)?)));
        calls.filter(|(pattern, _)| pattern.contains("_of_")).collect::<BTreeSet<_>>()
    });
    let only_left = left
        .difference(&right)
        .filter(|(pattern, _)| right.difference(&left).any(|(other, _)| other == pattern));
    only_left.map(|(pattern, _)| (*pattern).into()).collect()
}

impl Reading {
    pub fn is_flipped(&self, choice: &str) -> bool {
        self.flipped.iter().any(|flipped| flipped == choice)
    }

    /// Looking inside an expectation or a function is no doubtful way to read.
    pub fn doubtful_choices(&self) -> usize {
        self.flipped
            .iter()
            .filter(|choice| ![SAME_FUNCTION, INSIDE_MEANS].contains(&choice.as_str()))
            .count()
    }
}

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
                refuse_stray_d(&expr)?;
                resolve_moments(&mut expr);
                if !flipped.iter().any(|choice| choice == PARTIAL) {
                    let parsed =
                        self.sides.iter().filter_map(|&side| chain.sides[side].expr.as_ref().ok());
                    resolve_total_derivatives(
                        &mut expr,
                        &parsed.flat_map(rates_in).collect::<Vec<_>>(),
                    );
                }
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

    /// Whether both sides have means or variances that could be looked into.
    pub fn relates_means(&self) -> bool {
        let chain = self.scope.chain;
        let met = |side: usize| self.reader.side(chain.site, &chain.sides[side].tokens, &[]).1;
        self.sides.iter().all(|&side| met(side).choices.iter().any(|choice| choice == INSIDE_MEANS))
    }

    /// Whether the chain changes its variable of integration, and this name is one of the others.
    pub fn is_other_variable(&self, name: &str, variable: &Expr) -> bool {
        let sides = self.scope.chain.sides.iter().filter_map(|side| side.expr.as_ref().ok());
        let mut variables = sides.flat_map(Expr::descendants).filter_map(antiderivative_variable);
        variable.as_name() != Some(name) && variables.any(|other| other.as_name() == Some(name))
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
        // Where `f(x)` stands, `f(x + 1)` is no product.
        let is_settled = |choice: &String| {
            own.applied
                .iter()
                .chain(&other.applied)
                .any(|name| choice.strip_suffix('(') == Some(name))
        };
        for choice in own
            .choices
            .into_iter()
            .chain(other.choices)
            .filter(|choice| !is_settled(choice))
            .chain(CONSTANTS.into_iter().filter(is_used).map(String::from))
        {
            choices.extend((!choices.contains(&choice)).then_some(choice));
        }
        let ((left, left_dots), (right, right_dots)) = (left?, right?);
        let sides = [left, right];
        let has_rate = sides.iter().any(|side| !rates_in(side).is_empty())
            && sides.iter().any(|side| side.mentions(SLOPE));
        let more = [(SAME_FUNCTION, !shared_functions(&sides).is_empty()), (PARTIAL, has_rate)];
        for (choice, _) in more.into_iter().filter(|(_, arises)| *arises) {
            choices.extend((!choices.iter().any(|known| known == choice)).then(|| choice.into()));
        }
        Ok(Reading {
            sides,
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
