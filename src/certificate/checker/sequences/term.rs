//! A hypergeometric term in `n` and `k`, and sums of them.

use super::polynomial::{Field, Polynomial, Ratio, spend};
use super::scope::{Linear, small};
use crate::certificate::checker::number::{Number, whole};
use crate::certificate::checker::stop::{Checked, uncovered};

const MOST_TERMS: usize = 16;

const MOST_FACTORS: usize = 24;

/// The first and the last `k`.
pub type Range = [Linear; 2];

#[derive(Clone, PartialEq)]
pub struct Term {
    pub factor: Polynomial<Ratio>,
    /// Those of the powers `x^n y^k`. Neither is zero.
    pub bases: [Number; 2],
    /// The arguments of gamma values, and whether each divides.
    pub gammas: Vec<(Linear, bool)>,
}

impl Term {
    pub fn of(factor: Polynomial<Ratio>) -> Term {
        Term { factor, bases: [whole(1), whole(1)], gammas: Vec::new() }
    }

    pub fn constant(value: Number) -> Term {
        Term::of(Polynomial::constant(Ratio::constant(value)))
    }

    pub fn gammas(top: Linear, bottom: impl IntoIterator<Item = Linear>) -> Term {
        let gammas =
            [(top, false)].into_iter().chain(bottom.into_iter().map(|own| (own, true))).collect();
        Term { gammas, ..Term::constant(whole(1)) }
    }

    pub fn power(base: &Number, exponent: &Linear) -> Checked<Term> {
        if base.is_zero() {
            return uncovered("a power of zero");
        }
        let bases = [raised(base, exponent.n)?, raised(base, exponent.k)?];
        Ok(Term { bases, ..Term::constant(raised(base, small(&exponent.rest)?)?) })
    }

    pub fn times(&self, other: &Term) -> Checked<Term> {
        let gammas = [&self.gammas[..], &other.gammas].concat();
        if gammas.len().max(self.factor.coefficients().len()) > MOST_FACTORS {
            return uncovered("a shorter term");
        }
        [self, other]
            .iter()
            .flat_map(|own| own.factor.coefficients())
            .try_for_each(Ratio::afford)?;
        let bases = [0, 1].map(|place| Field::times(&self.bases[place], &other.bases[place]));
        spend(1).map(|()| Term { factor: self.factor.times(&other.factor), bases, gammas })
    }

    /// The term at `n + step`, for a step that is not negative.
    pub fn later(&self, step: i64) -> Checked<Term> {
        let scale = Ratio::constant(raised(&self.bases[0], step)?);
        Ok(Term {
            factor: self.factor.map(|own| own.moved(step).times(&scale)),
            bases: self.bases.clone(),
            gammas: self.gammas.iter().map(|(own, divides)| (own.later(step), *divides)).collect(),
        })
    }
}

/// The same sum, with like terms joined.
pub fn collected(terms: impl IntoIterator<Item = Term>) -> Checked<Vec<Term>> {
    let mut sum: Vec<Term> = Vec::new();
    for term in terms {
        match sum.iter_mut().find(|own| own.bases == term.bases && own.gammas == term.gammas) {
            Some(like) => like.factor = like.factor.plus(&term.factor),
            None => sum.push(term),
        }
    }
    if sum.len() > MOST_TERMS { uncovered("fewer terms") } else { Ok(sum) }
}

pub fn product(one: &[Term], other: &[Term]) -> Checked<Vec<Term>> {
    let pairs = one.iter().flat_map(|own| other.iter().map(|theirs| own.times(theirs)));
    collected(pairs.collect::<Checked<Vec<_>>>()?)
}

/// `base^count`, for a base that is not zero.
fn raised(base: &Number, count: i64) -> Checked<Number> {
    let base = if count < 0 { base.inverse()? } else { base.clone() };
    (0..count.abs()).try_fold(whole(1), |power, _| spend(1).map(|()| Field::times(&power, &base)))
}
