//! The readings of a step: its two sides, with each ambiguity taken one way or the other.

use super::calculus::{SLOPE, antiderivative_variable, rates_in};
use super::examination::Step;
use super::frame::{Frame, PARTIAL, REAL_J};
use super::units::LABELS;
use crate::document::scan::meaning::symbols::{application, key};
use crate::syntax::latex::prose::{INSIDE_MEANS, Met, Notation, ORDERS};
use crate::syntax::latex::tokens::Token;

use crate::syntax::tree::Expr;
use std::collections::BTreeSet;

const MOST_READINGS: usize = 8;
/// Letters that are constants unless this choice, named after them, is flipped.
pub const CONSTANTS: [&str; 3] = ["e", "i", "pi"];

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
    /// The choices that the parser does not see.
    fn choices_of_meaning(&self) -> Vec<&'static str> {
        let mentions = |name: &str| self.sides.iter().any(|side| side.mentions(name));
        let others = [
            (SAME_FUNCTION, !shared_functions(&self.sides).is_empty()),
            (PARTIAL, mentions(SLOPE) && self.sides.iter().any(|side| !rates_in(side).is_empty())),
            (LABELS, self.notations.contains(&Notation::Unit)),
            (REAL_J, self.frame.has_imaginary_j),
        ];
        let all = CONSTANTS.map(|name| (name, mentions(name))).into_iter().chain(others);
        all.filter(|(_, arises)| *arises).map(|(choice, _)| choice).collect()
    }

    /// Whether it has a term such as `O(n)` that says too little to be judged.
    pub fn has_an_order_of_size(&self) -> bool {
        let is_order = |part: &Expr| {
            application(part).is_some_and(|(pattern, _)| {
                ORDERS.contains(&pattern.split('_').next().unwrap_or(""))
            })
        };
        self.notations.contains(&Notation::Order)
            && (self.frame.cut.is_none()
                || self.sides.iter().flat_map(Expr::descendants).any(is_order))
    }

    pub fn is_flipped(&self, choice: &str) -> bool {
        self.flipped.iter().any(|flipped| flipped == choice)
    }

    /// Looking inside an expectation or a function is no doubtful way to read.
    pub fn doubtful_choices(&self) -> impl Iterator<Item = &String> {
        self.flipped
            .iter()
            .filter(|choice| ![SAME_FUNCTION, INSIDE_MEANS].contains(&choice.as_str()))
    }
}

#[derive(Clone)]
pub struct Reading {
    pub sides: [Expr; 2],
    /// The choices that are taken the less usual way.
    pub flipped: Vec<String>,
    pub notations: BTreeSet<Notation>,
    pub has_dots: bool,
    pub frame: Frame,
}

impl Step<'_> {
    /// One side as the engine can take it, but for its symbols.
    pub(super) fn read_side(
        &self,
        tokens: &[Token],
        flipped: &[String],
        frame: &Frame,
    ) -> (Result<(Expr, bool), String>, Met) {
        let (parsed, met) = self.reader.side(self.scope.chain.site, tokens, flipped);
        let parsed = parsed.map_err(|mistake| format!("not read: {}", mistake.message));
        (parsed.and_then(|side| frame.resolve(side)), met)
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

    /// Also adds the choices that it meets to `choices`.
    fn reading(&self, flipped: Vec<String>, choices: &mut Vec<String>) -> Result<Reading, String> {
        let frame = self.frame(&flipped);
        let [(left, own), (right, other)] = self
            .sides
            .map(|side| self.read_side(&self.scope.chain.sides[side].tokens, &flipped, &frame));
        let ((left, left_dots), (right, right_dots)) = (left?, right?);
        let notations = &own.notations | &other.notations;
        let reading = Reading {
            sides: [left, right],
            flipped,
            notations,
            has_dots: left_dots || right_dots,
            frame,
        };
        // Where `f(x)` stands, `f(x + 1)` is no product.
        let is_settled = |choice: &str| {
            own.applied
                .iter()
                .chain(&other.applied)
                .any(|name| choice.strip_suffix('(') == Some(name))
        };
        let of_notation = own
            .choices
            .iter()
            .chain(&other.choices)
            .map(String::as_str)
            .filter(|choice| !is_settled(choice));
        for choice in of_notation.chain(reading.choices_of_meaning()) {
            choices.extend((!choices.iter().any(|known| known == choice)).then(|| choice.into()));
        }
        Ok(reading)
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
