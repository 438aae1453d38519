//! A ball times a product of scales.

use super::scale::{Index, Measure, PRECISION, Scale};
use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::flint::Ball;
use crate::number::{Path, Value};
use std::rc::Rc;

/// A further factor of absolute value 1 that varies with the indices.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Turning {
    None,
    Sign,
    Phase,
}

#[derive(Clone)]
pub(super) struct Term {
    pub factor: Value,
    /// At most one for each index, and none that is the constant 1.
    pub scales: Vec<Scale>,
    pub turning: Turning,
}

impl Term {
    pub fn fixed(factor: Value) -> Term {
        Term { factor, scales: Vec::new(), turning: Turning::None }
    }

    pub fn scaled(factor: Value, scale: Scale) -> Term {
        Term {
            scales: if scale.is_one() { Vec::new() } else { vec![scale] },
            ..Term::fixed(factor)
        }
    }

    pub fn scale_of(&self, index: &Index) -> Option<&Scale> {
        self.scales.iter().find(|scale| scale.index.level == index.level)
    }

    /// The scales of two terms side by side, index by index.
    fn paired(&self, other: &Term) -> Vec<[Scale; 2]> {
        let only_theirs = other.scales.iter().filter(|scale| self.scale_of(&scale.index).is_none());
        let pair = |index: &Rc<Index>| {
            [self, other]
                .map(|term| term.scale_of(index).cloned().unwrap_or_else(|| Scale::one(index)))
        };
        self.scales.iter().chain(only_theirs).map(|scale| pair(&scale.index)).collect()
    }

    pub fn is_real(&self) -> bool {
        self.factor.is_surely_real()
            && (self.turning != Turning::Phase || self.factor.path() == Path::Real)
    }

    /// Whether the term tends to zero, whichever index grows.
    pub fn vanishes(&self) -> bool {
        !self.scales.is_empty() && self.scales.iter().all(|scale| scale.trend() == Signs::NEGATIVE)
    }

    /// The same bound on the absolute value, with any sign or phase.
    pub fn spread(&self) -> Outcome<Term> {
        let ball = self.factor.to_ball(PRECISION)?;
        let path = self.factor.path();
        let is_complex =
            self.turning == Turning::Phase || !ball.is_real() || path != Path::Unmarked;
        let factor = Value::marked(ball.spread(is_complex), path).checked()?;
        Ok(Term { factor, scales: self.scales.clone(), turning: Turning::None })
    }

    /// The term with its turning taken into the factor.
    pub fn steady(&self) -> Outcome<Term> {
        if self.turning == Turning::None { Ok(self.clone()) } else { self.spread() }
    }

    pub fn signs(&self) -> Outcome<Signs> {
        Ok(self.steady()?.factor.signs()?.without(Signs::ZERO) | self.factor.signs()? & Signs::ZERO)
    }

    pub fn hull(&self) -> Outcome<Value> {
        let times = |product: Value, scale: &Scale| Ok(product * Value::from(scale.hull()?));
        self.scales.iter().try_fold(self.steady()?.factor, times)?.checked()
    }

    pub fn plus(&self, other: &Term) -> Outcome<Term> {
        if self.factor.is(0) || other.factor.is(0) {
            return Ok(if self.factor.is(0) { other.clone() } else { self.clone() });
        }
        let (mut factors, mut scales) =
            ([self.steady()?.factor, other.steady()?.factor], Vec::new());
        for pair in self.paired(other) {
            let ratio = pair[1].times(&pair[0].inverse());
            let (common, ratios) = if ratio.is_one() || ratio.never_rises() {
                (pair[0].clone(), [None, Some(ratio)])
            } else if ratio.inverse().never_rises() {
                (pair[1].clone(), [Some(ratio.inverse()), None])
            } else {
                let common = pair[0].above_both(&pair[1])?;
                let ratios = pair.map(|scale| Some(scale.times(&common.inverse())));
                (common, ratios)
            };
            for (factor, ratio) in factors.iter_mut().zip(ratios) {
                if let Some(ratio) = ratio.filter(|ratio| !ratio.is_one()) {
                    *factor = &*factor * Value::from(ratio.hull()?);
                }
            }
            scales.extend((!common.is_one()).then_some(common));
        }
        Ok(Term { factor: (&factors[0] + &factors[1]).checked()?, scales, turning: Turning::None })
    }

    pub fn times(&self, other: &Term) -> Outcome<Term> {
        let scales = self.paired(other).into_iter().map(|[left, right]| left.times(&right));
        let mut factor = (&self.factor * &other.factor).checked()?;
        if factor.path() == Path::Real && !(self.is_real() && other.is_real()) {
            factor = Value::marked(factor.to_ball(PRECISION)?, Path::Complex);
        }
        Ok(Term {
            factor,
            scales: scales.filter(|scale| !scale.is_one()).collect(),
            turning: self.turning.max(other.turning),
        })
    }

    pub fn inverse(&self) -> Outcome<Term> {
        let factor = (1 / &self.factor)
            .checked()
            .map_err(|_| Fault::imprecise("a divisor could not be kept away from zero"))?;
        Ok(Term {
            factor,
            scales: self.scales.iter().map(Scale::inverse).collect(),
            turning: self.turning,
        })
    }

    /// Encloses the sum or integral over one index. The scales of the others remain.
    pub fn tail(&self, index: &Index, from: &Ball, measure: Measure) -> Outcome<Term> {
        if self.factor.is(0) {
            return Ok(self.clone());
        }
        if let Some(reason) = self.divergence(index, measure) {
            return Err(Fault::diverges(reason));
        }
        let scale = self
            .scale_of(index)
            .ok_or(Fault::unsupported("the best bound found does not tend to zero"))?;
        let weight = Ball::zero(PRECISION).hull(&scale.tail(from, measure)?);
        let mut tail = self.steady()?;
        tail.scales.retain(|scale| scale.index.level != index.level);
        tail.factor = (tail.factor * Value::from(weight)).checked()?;
        Ok(tail)
    }

    fn divergence(&self, index: &Index, measure: Measure) -> Option<&'static str> {
        let scale = self.scale_of(index);
        let is_alone = self.scales.len() == usize::from(scale.is_some())
            && self.factor.path() == Path::Unmarked;
        if !is_alone || !self.factor.surely(Signs::NONZERO) {
            return None;
        }
        let keeps_sign = self.turning == Turning::None && self.factor.is_surely_real();
        if scale.is_none_or(|scale| scale.trend() == Signs::POSITIVE) {
            return match measure {
                Measure::Sum => Some("its terms do not tend to zero"),
                Measure::Integral => {
                    keeps_sign.then_some("the integrand keeps one sign and is too large at an end")
                }
            };
        }
        let scale = scale?;
        let excess = &scale.power + 1;
        let is_slow = excess.surely(Signs::POSITIVE)
            || excess.is(0) && (&scale.log + 1).surely(Signs::NONNEGATIVE);
        (keeps_sign && scale.is_algebraic() && is_slow).then_some(match measure {
            Measure::Sum => "its terms keep one sign and fall too slowly",
            Measure::Integral => "the integrand keeps one sign and is too large at an end",
        })
    }
}
