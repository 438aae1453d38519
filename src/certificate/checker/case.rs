//! One case of a claim's domain. A real variable takes a random value of 256 bits, which stands
//! for all. An integer takes each value in turn, and then a random one for all that remain.

use super::number::{Generator::Small, Number, Number::Extended, Number::Plain, whole};
use super::stop::{Checked, Stop, uncovered};
use malachite_base::num::arithmetic::traits::{Abs, Floor, Sign};
use malachite_q::Rational;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

/// A function of the random values is this short with negligible probability, unless it is constant.
const CONSTANT_BITS: u64 = 100;

/// A file may have a claim marked as checkable that needs this.
pub const REGULAR_LIMIT: &str = "a series or a chain that is regular at every special value";

#[derive(Default)]
pub struct Case {
    /// For each integer met, its name, and which of how many values it takes.
    choices: Vec<(String, i64, i64)>,
    used: usize,
    /// How many values of an unbounded integer are taken singly.
    breadth: i64,
    is_random: bool,
    /// Each random integer with the least value that it stands for.
    large: Vec<(Rational, i64)>,
    /// Values such as `ln(x)`, or `x^n` for a random integer `n`, each taken as one more variable.
    unknowns: HashMap<(String, Number), Number>,
    /// Whether some random value stands for integers.
    pub has_integers: bool,
    /// Whether an equation among the conditions leaves only special values of the reals.
    pub is_pinned: bool,
    /// Whether a condition changes within the case.
    pub is_narrow: bool,
    /// Whether the case may hold more than the domain does, so that a failure shows nothing.
    pub is_loose: bool,
    pub roots: Vec<Rational>,
}

/// The operating system seeds each `RandomState`, so no certificate can be fitted to these.
fn random() -> Rational {
    (0..4).fold(Rational::from(1), |bits, word| {
        (bits << 64u32) + Rational::from(RandomState::new().hash_one(word))
    })
}

impl Case {
    pub fn starting(breadth: i64) -> Case {
        Case { breadth, ..Case::default() }
    }

    /// The case after this one, if there is one. The cases cover the domain only if each meets its
    /// integers in the order in which the last did, which a random value might upset.
    pub fn next(&self) -> Checked<Option<Case>> {
        if self.used < self.choices.len() {
            return uncovered("cases in a fixed order");
        }
        let mut choices = self.choices.clone();
        while choices.pop_if(|(_, taken, count)| *taken + 1 == *count).is_some() {}
        let Some(last) = choices.last_mut() else { return Ok(None) };
        last.1 += 1;
        Ok(Some(Case { choices, breadth: self.breadth, ..Case::default() }))
    }

    pub fn real(&mut self, ends: [Option<Number>; 2]) -> Number {
        self.is_random = true;
        let share = Plain((random() >> 256u32) - Rational::from(1));
        match ends {
            [Some(lower), Some(upper)] => lower.plus(&upper.minus(&lower).times(&share)),
            [None, Some(upper)] => upper.minus(&share),
            [lower, None] => lower.unwrap_or(whole(0)).plus(&share.times(&whole(3))),
        }
    }

    pub fn integer(&mut self, name: &str, ends: [Option<Number>; 2]) -> Checked<Number> {
        let [Some(lower), upper] = ends else { return uncovered("integers without a least one") };
        let (lower, upper) =
            (self.count(&lower)?, upper.map(|upper| self.count(&upper)).transpose()?);
        let count = upper.map_or(self.breadth + 1, |upper| upper - lower + 1);
        if count <= 0 {
            return Err(Stop::Outside);
        }
        if self.used == self.choices.len() {
            self.choices.push((name.into(), 0, count));
        }
        let (ref known, taken, known_count) = self.choices[self.used];
        if known != name || known_count != count {
            return uncovered("cases in a fixed order");
        }
        self.used += 1;
        if upper.is_some() || taken < self.breadth {
            return Ok(whole(lower + taken));
        }
        (self.is_random, self.has_integers) = (true, true);
        self.large.push((random(), lower + taken));
        Ok(Plain(self.large[self.large.len() - 1].0.clone()))
    }

    pub fn is_constant(&self, number: &Number) -> bool {
        !self.is_random || matches!(number, Plain(_)) && number.bits() < CONSTANT_BITS
    }

    /// A series whose constant term varies with an integer may have another limit where that is zero.
    pub fn require_regular(&self, divisor: &Number) -> Checked<()> {
        let mut constant_term = divisor;
        while let Extended(Small(_), parts) = constant_term {
            constant_term = &parts[0];
        }
        if (self.has_integers || self.is_pinned)
            && constant_term != divisor
            && !self.is_constant(constant_term)
        {
            return uncovered(REGULAR_LIMIT);
        }
        Ok(())
    }

    /// A rate that vanishes at one integer changes which states a chain reaches there.
    pub fn require_steady_rate(&self, rate: &Number) -> Checked<()> {
        match self.sign(rate) {
            Err(Stop::Uncovered(_)) if self.has_integers || self.is_pinned => {
                uncovered(REGULAR_LIMIT)
            }
            Err(Stop::TooNarrow) => Err(Stop::TooNarrow),
            _ => Ok(()),
        }
    }

    pub fn inverse(&self, divisor: &Number) -> Checked<Number> {
        self.require_regular(divisor).and_then(|()| divisor.inverse())
    }

    pub fn count(&self, number: &Number) -> Checked<i64> {
        let small = if let Plain(value) = number { i32::try_from(value).ok() } else { None };
        small.map(i64::from).map_or(uncovered("a count that is symbolic or no integer"), Ok)
    }

    pub fn floor(&self, number: &Number) -> Checked<Number> {
        match number {
            Plain(value) if self.is_constant(number) => Ok(Plain(value.floor().into())),
            _ => uncovered("the floor of a variable or of a root"),
        }
    }

    /// Exact for a constant, since a root that is left in a number is irrational. A number that
    /// varies may be an integer in part of the case, which is then kept whole.
    pub fn may_be_integer(&mut self, number: &Number) -> bool {
        let is_integer = matches!(number, Plain(value) if *value.denominator_ref() == 1u32);
        if is_integer || self.is_constant(number) {
            return is_integer;
        }
        self.is_loose = true;
        true
    }

    /// A number as small multiples of the random integers, and a constant.
    fn linear(&self, number: &Number) -> Option<(Vec<i64>, Rational)> {
        let Plain(value) = number else { return None };
        (0..7i64.pow(self.large.len().min(4) as u32)).find_map(|code| {
            let slopes: Vec<i64> = (0..self.large.len().min(4) as u32)
                .map(|place| code / 7i64.pow(place) % 7 - 3)
                .collect();
            let rest =
                slopes.iter().zip(&self.large).fold(value.clone(), |rest, (&slope, (large, _))| {
                    rest - large * Rational::from(slope)
                });
            (self.is_constant(&Plain(rest.clone())) && (&rest).abs() < 1 << 20)
                .then_some((slopes, rest))
        })
    }

    /// The sign that a number has throughout the case.
    pub fn sign(&self, number: &Number) -> Checked<Ordering> {
        if self.is_constant(number) {
            return number.sign();
        }
        let sign = number.sign()?;
        let is_monotone = |(slopes, _): &(Vec<i64>, _)| {
            slopes.iter().all(|slope| slope.cmp(&0) != sign.reverse())
        };
        let Some((slopes, rest)) = self.linear(number).filter(is_monotone) else {
            return uncovered("an inequality between variables");
        };
        let least: i64 =
            slopes.iter().zip(&self.large).map(|(slope, (_, least))| slope * least).sum();
        if (rest + Rational::from(least)).sign() == sign { Ok(sign) } else { Err(Stop::TooNarrow) }
    }

    /// What holds for any value of `function(argument)` holds for the true one.
    pub fn unknown(&mut self, function: &str, argument: &Number) -> Checked<Number> {
        if !self.is_random || argument.sign().is_err() {
            return uncovered(format!("`{function}`"));
        }
        self.is_loose = true;
        Ok(self
            .unknowns
            .entry((function.into(), argument.clone()))
            .or_insert_with(|| Plain(random()))
            .clone())
    }

    /// `base^exponent` as factors with plain exponents.
    pub fn power(&mut self, base: &Number, exponent: &Number) -> Checked<Vec<(Number, i64)>> {
        if let Ok(count) = self.count(exponent) {
            return Ok(vec![(base.clone(), count)]);
        }
        let linear = self.linear(exponent).filter(|_| base.sign().is_ok_and(Ordering::is_ne));
        let Some((slopes, rest)) = linear else { return uncovered("this exponent") };
        let mut factors = vec![(base.clone(), self.count(&Plain(rest))?)];
        for (place, slope) in slopes.into_iter().enumerate() {
            factors.push((self.unknown(&place.to_string(), base)?, slope));
        }
        Ok(factors)
    }
}
