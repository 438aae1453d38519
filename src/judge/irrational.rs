//! Trials at a point with one irrational coordinate, where only exact arithmetic can show a tie.

use super::comparison::Finding;
use super::proof::Region;
use super::question::{Point, Step};
use super::trials::{Seen, Trials, Unended};
use crate::algebra::Symbols;
use crate::algebra::rationals::{simplest_between, size};
use crate::number::{Context, Value};
use rug::Rational;

/// A guess with more bits than this fits any number.
const MOST_BITS: u64 = 16;

/// The value `offset + scale × unit` for a variable.
pub struct Irrational {
    pub name: String,
    offset: Rational,
    scale: Rational,
    unit: Unit,
}

enum Unit {
    /// The root of this degree of a positive number.
    Root(Rational, i64),
    Pi,
}

impl Irrational {
    fn new(name: &str, offset: Rational, scale: Rational, unit: Unit) -> Irrational {
        Irrational { name: name.into(), offset, scale, unit }
    }

    /// Candidates for the real roots of a quadratic, or of `a x^d + b`, constant term first.
    pub fn roots(name: &str, coefficients: &[Rational]) -> Vec<Irrational> {
        let (offset, radicand) = match coefficients {
            [constant, slope, square] => {
                let centre = -Rational::from(slope / square) / 2u8;
                (centre.clone(), centre.square() - Rational::from(constant / square))
            }
            [constant, between @ .., leading]
                if !between.is_empty() && between.iter().all(Rational::is_zero) =>
            {
                (Rational::new(), Rational::from(constant / leading).abs())
            }
            _ => return Vec::new(),
        };
        let root = |sign: i8| {
            let unit = Unit::Root(radicand.clone(), coefficients.len() as i64 - 1);
            Irrational::new(name, offset.clone(), sign.into(), unit)
        };
        if radicand.is_positive() { [1, -1].map(root).into() } else { Vec::new() }
    }

    /// Simple multiples of π and square roots that are within about `error` of a value.
    pub fn guesses(name: &str, value: &Rational, error: &Rational) -> Vec<Irrational> {
        let simple = |image: Rational| {
            let slack = (image.clone().abs() + 1u8) * error * 4u8;
            let guess = simplest_between(&(image.clone() - &slack), &(image + slack));
            Some(guess).filter(|guess| !guess.is_zero() && size(guess) <= MOST_BITS)
        };
        let turns = Rational::from_f64(std::f64::consts::PI).and_then(|pi| simple(value / pi));
        let turns = turns.map(|turns| Irrational::new(name, Rational::new(), turns, Unit::Pi));
        let root = simple(value.clone().square()).map(|square| {
            Irrational::new(name, Rational::new(), value.clone().signum(), Unit::Root(square, 2))
        });
        turns.into_iter().chain(root).collect()
    }

    pub fn value(&self, context: &Context) -> Value {
        let unit = match &self.unit {
            Unit::Root(radicand, degree) => {
                context.pow(&radicand.clone().into(), &Value::ratio(1, *degree))
            }
            Unit::Pi => context.pi(),
        };
        Value::from(self.offset.clone()) + Value::from(self.scale.clone()) * unit
    }

    pub fn formula(&self) -> String {
        self.value(&Context::exact(Symbols::default())).formula().unwrap_or_default()
    }
}

impl Trials<'_> {
    pub fn at_irrational(
        &mut self,
        region: &Region,
        irrational: &Irrational,
        others: Point,
    ) -> Unended<Seen> {
        let step = Step { irrational: Some(irrational), ..self.step };
        Ok(match step.compare_exactly(&others) {
            Some(Finding::Fails(failure)) => {
                return Err(step.refutation(region, others, failure).into());
            }
            Some(Finding::Holds(_) | Finding::Agrees(_)) => Seen::Values,
            Some(Finding::Gap(_)) => Seen::Gap,
            Some(Finding::Outside) => Seen::Outside,
            None => Seen::Nothing,
        })
    }
}
