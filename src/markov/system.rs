//! The linear systems of chains that leak.

use super::elimination::{Factors, Field};
use super::{lifting, ordering};
use crate::base::fault::Outcome;
use crate::base::work;
use crate::flint::Ball;
use crate::number::{Context, Value};

/// The matrix `A = diag(leak + total rate) - rates`. It is invertible if a leak can be reached
/// from every state, and then no pivot of Gaussian elimination vanishes.
pub struct System {
    pub rows: Vec<Vec<(usize, Value)>>,
    pub leaks: Vec<Value>,
}

/// Whether the unknown is a column, `A x = b`, or a row, `x A = b`.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Right,
    Left,
}

/// A vector over a common denominator, which spares a long gcd for each entry. A single numerator
/// stands for every state.
pub struct Solution {
    pub numerators: Vec<Value>,
    pub denominator: Value,
}

impl From<Vec<Value>> for Solution {
    fn from(numerators: Vec<Value>) -> Solution {
        Solution { numerators, denominator: 1.into() }
    }
}

impl Solution {
    pub fn at(&self, state: usize) -> Outcome<Value> {
        (self.numerators.get(state).unwrap_or(&self.numerators[0]) / &self.denominator).checked()
    }

    pub fn values(&self) -> Outcome<Vec<Value>> {
        (0..self.numerators.len()).map(|state| self.at(state)).collect()
    }
}

/// Components of this many states are solved modulo a prime, if their rates are rational.
const LIFTED: usize = 24;

/// From this many states on, digits come sooner from balls than from the exact solution.
const ROUNDED: usize = 1000;

/// The precision to round to, if a class of so many states is too large to be worth solving exactly.
pub(super) fn rounding(context: &Context, states: usize) -> Option<u32> {
    context.precision("").ok().filter(|_| states >= ROUNDED && context.rounds(20 * states as u64))
}

impl System {
    pub fn solve(&self, context: &Context, side: Side, constants: Vec<Value>) -> Outcome<Solution> {
        let (order, largest) = ordering::elimination_order(&self.rows);
        let precision = rounding(context, largest);
        let quicker = match precision {
            Some(precision) if side == Side::Right => {
                self.refined(&order, &constants, precision)?.map(Solution::from)
            }
            None if largest >= LIFTED => lifting::solve(self, &order, side, &constants)?,
            _ => None,
        };
        match quicker {
            Some(solution) => Ok(solution),
            None => Ok(self
                .eliminated(context, precision.is_some(), &order, side, &[constants])?
                .remove(0)
                .into()),
        }
    }

    /// `A x = b` in balls, for several `b`.
    pub(super) fn solve_each(
        &self,
        context: &Context,
        constants: &[Vec<Value>],
    ) -> Outcome<Vec<Vec<Value>>> {
        self.eliminated(
            context,
            true,
            &ordering::elimination_order(&self.rows).0,
            Side::Right,
            constants,
        )
    }

    /// `b - A x`
    pub(super) fn residual(
        &self,
        constants: &[Value],
        guess: &[Ball],
        precision: u32,
    ) -> Outcome<Vec<Ball>> {
        let each = |(state, row): (usize, &Vec<(usize, Value)>)| {
            work::spend((row.len() as u64 + 1) * (2 + work::product_cost(precision.into())))?;
            let mut sum = constants[state].to_ball(precision)?;
            sum.add_product(&self.leaks[state].to_ball(precision)?, &-&guess[state]);
            for (target, rate) in row {
                sum.add_product(&rate.to_ball(precision)?, &(&guess[*target] - &guess[state]));
            }
            Ok(sum)
        };
        self.rows.iter().enumerate().map(each).collect()
    }

    fn eliminated(
        &self,
        context: &Context,
        rounds: bool,
        order: &[usize],
        side: Side,
        constants: &[Vec<Value>],
    ) -> Outcome<Vec<Vec<Value>>> {
        let field = Values(context);
        let entry = |value: &Value| if rounds { context.rounded(value) } else { value.clone() };
        let rows = self
            .rows
            .iter()
            .map(|row| row.iter().map(|(target, rate)| (*target, entry(rate))).collect());
        let factors = Factors::new(
            &field,
            rows.collect(),
            self.leaks.iter().map(entry).collect(),
            order,
            side,
        )?;
        constants
            .iter()
            .map(|own| factors.solve(&field, own).into_iter().map(Value::checked).collect())
            .collect()
    }
}

struct Values<'a>(&'a Context);

impl Field for Values<'_> {
    type Element = Value;
    const BYTES: u64 = 200;

    fn zero(&self) -> Value {
        0.into()
    }

    fn dot<'a>(&self, start: &Value, pairs: impl Iterator<Item = (&'a Value, &'a Value)>) -> Value {
        self.0.settle(pairs.fold(start.clone(), |sum, (left, right)| sum + left * right)).into()
    }

    fn inverse_of_sum<'a>(&self, terms: impl Iterator<Item = &'a Value>) -> Outcome<Value> {
        (1 / terms.cloned().sum::<Value>()).checked()
    }
}
