//! Exact numbers: rationals, extended by square roots, and power series over those.

use super::stop::{Checked, Stop, uncovered};
use malachite_base::num::arithmetic::traits::{CheckedSqrt, Reciprocal, Sign};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;
use std::cmp::Ordering;

/// The coefficients of an extension hold only earlier generators.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Number {
    Plain(Rational),
    Extended(Generator, Vec<Number>),
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Generator {
    /// The square root of a positive rational that the other roots in use do not give.
    Root(Rational),
    /// A small quantity, numbered by nesting. Terms past the coefficients held are unknown.
    Small(usize),
}

use Generator::{Root, Small};
use Number::{Extended, Plain};

pub fn whole(value: i64) -> Number {
    Plain(value.into())
}

impl Number {
    fn generator(&self) -> Option<&Generator> {
        if let Extended(generator, _) = self { Some(generator) } else { None }
    }

    /// The coefficient of a power of a generator that is no earlier than its own.
    pub fn coefficient(&self, generator: &Generator, power: usize) -> Option<Number> {
        match self {
            Extended(own, parts) if own == generator => parts.get(power).cloned(),
            _ => Some(if power == 0 { self.clone() } else { whole(0) }),
        }
    }

    pub fn bits(&self) -> u64 {
        match self {
            Plain(value) => value.significant_bits(),
            Extended(_, parts) => parts.iter().map(Number::bits).sum(),
        }
    }

    fn of(generator: &Generator, mut parts: Vec<Number>) -> Number {
        if matches!(generator, Root(_)) && parts[1] == whole(0) {
            parts.swap_remove(0)
        } else {
            Extended(generator.clone(), parts)
        }
    }

    /// The latest generator of the two, and the coefficients of each in it, as far as both are known.
    fn aligned<'a>(
        &'a self,
        other: &'a Number,
    ) -> Option<(&'a Generator, Vec<Number>, Vec<Number>)> {
        let generator = self.generator().max(other.generator())?;
        let (ours, theirs) = (0..)
            .map_while(|power| {
                self.coefficient(generator, power).zip(other.coefficient(generator, power))
            })
            .unzip();
        Some((generator, ours, theirs))
    }

    pub fn plus(&self, other: &Number) -> Number {
        match (self, other, self.aligned(other)) {
            (Plain(ours), Plain(theirs), _) => Plain(ours + theirs),
            (.., Some((generator, ours, theirs))) => Number::of(
                generator,
                ours.iter().zip(&theirs).map(|(one, two)| one.plus(two)).collect(),
            ),
            _ => unreachable!("a number that is not plain has a generator"),
        }
    }

    pub fn minus(&self, other: &Number) -> Number {
        self.plus(&other.times(&whole(-1)))
    }

    pub fn times(&self, other: &Number) -> Number {
        match (self, other) {
            (Plain(ours), Plain(theirs)) => Plain(ours * theirs),
            (Extended(generator, parts), scale) | (scale, Extended(generator, parts))
                if scale.generator() < Some(generator) =>
            {
                Number::of(generator, parts.iter().map(|part| part.times(scale)).collect())
            }
            _ => {
                let (generator, ours, theirs) =
                    self.aligned(other).expect("both have this generator");
                let mut parts: Vec<Number> = (0..ours.len())
                    .map(|power| convolved(&ours, &theirs, power, 0..=power))
                    .collect();
                if let Root(radicand) = generator {
                    parts[0] =
                        parts[0].plus(&ours[1].times(&theirs[1]).times(&Plain(radicand.clone())));
                }
                Number::of(generator, parts)
            }
        }
    }

    /// For `a + b sqrt(r)`, its conjugate and `a² - b² r`.
    fn conjugate_and_norm(&self, generator: &Generator, parts: &[Number]) -> (Number, Number) {
        let conjugate =
            Extended(generator.clone(), vec![parts[0].clone(), parts[1].times(&whole(-1))]);
        let norm = self.times(&conjugate);
        (conjugate, norm)
    }

    pub fn inverse(&self) -> Checked<Number> {
        match self {
            Plain(value) if *value == 0 => Err(Stop::Undefined),
            Plain(value) => Ok(Plain(value.reciprocal())),
            Extended(generator @ Root(_), parts) => {
                let (conjugate, norm) = self.conjugate_and_norm(generator, parts);
                Ok(conjugate.times(&norm.inverse()?))
            }
            Extended(generator, parts) => {
                let mut found = vec![
                    parts[0].inverse().or(uncovered("a series divided by one that vanishes"))?,
                ];
                for power in 1..parts.len() {
                    found.push(
                        convolved(parts, &found, power, 1..=power)
                            .times(&found[0])
                            .times(&whole(-1)),
                    );
                }
                Ok(Extended(generator.clone(), found))
            }
        }
    }

    pub fn sign(&self) -> Checked<Ordering> {
        match self {
            Plain(value) => Ok(value.sign()),
            Extended(generator @ Root(_), parts) => {
                let is_first_larger = self.conjugate_and_norm(generator, parts).1.sign()?.is_gt();
                parts[usize::from(!is_first_larger)].sign()
            }
            Extended(Small(_), _) => uncovered("a comparison inside a derivative or a limit"),
        }
    }

    /// The positive square root. `roots` holds the radicands in use; one is written in terms of
    /// others only by a factor that `is_constant`, since one that varies may change its sign.
    pub fn sqrt(
        &self,
        roots: &mut Vec<Rational>,
        is_constant: &dyn Fn(&Number) -> bool,
    ) -> Checked<Number> {
        match self {
            Plain(value) if *value >= 0 && roots.len() < 6 => {
                for subset in 0..1 << roots.len() {
                    let chosen = || {
                        roots
                            .iter()
                            .enumerate()
                            .filter(|(place, _)| subset >> place & 1 == 1)
                            .map(|(_, root)| root)
                    };
                    let Some(factor) = chosen()
                        .fold(value.clone(), |rest, root| rest / root)
                        .checked_sqrt()
                        .map(Plain)
                    else {
                        continue;
                    };
                    let root = |radicand: &Rational| {
                        Extended(Root(radicand.clone()), vec![whole(0), whole(1)])
                    };
                    let product = chosen()
                        .fold(factor.clone(), |product, radicand| product.times(&root(radicand)));
                    // `sqrt(x y)` is not `sqrt(x) sqrt(y)` where both are negative.
                    let varying = chosen().filter(|root| !is_constant(&Plain((*root).clone())));
                    return if is_constant(&factor) && varying.count() < 2 {
                        Ok(product)
                    } else {
                        uncovered("the branch of a square root")
                    };
                }
                roots.push(value.clone());
                Ok(Extended(Root(value.clone()), vec![whole(0), whole(1)]))
            }
            Extended(generator @ Small(_), parts) => {
                let mut found = vec![parts[0].sqrt(roots, is_constant)?];
                let scale = found[0]
                    .times(&whole(2))
                    .inverse()
                    .or(uncovered("a series at a branch point"))?;
                for (power, part) in parts.iter().enumerate().skip(1) {
                    found.push(
                        part.minus(&convolved(&found, &found, power, 1..=power - 1)).times(&scale),
                    );
                }
                Ok(Extended(generator.clone(), found))
            }
            _ => uncovered("a nested or imaginary square root"),
        }
    }
}

/// The sum of `ours[j] theirs[power - j]` over the given `j`.
fn convolved(
    ours: &[Number],
    theirs: &[Number],
    power: usize,
    over: std::ops::RangeInclusive<usize>,
) -> Number {
    over.fold(whole(0), |sum, j| sum.plus(&ours[j].times(&theirs[power - j])))
}
