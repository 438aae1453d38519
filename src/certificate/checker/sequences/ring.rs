//! Polynomials in the sequences that stay symbols, with rational functions of `n` as coefficients.

use super::polynomial::{Field, Ratio, spend};
use crate::certificate::checker::stop::Checked;
use std::collections::BTreeMap;

/// The exponent of each state, without zeros at the end. Only a state that is never zero has a negative one.
type Monomial = Vec<i64>;

fn joined(one: &[i64], other: &[i64], sign: i64) -> Monomial {
    let at = |monomial: &[i64], state: usize| monomial.get(state).copied().unwrap_or(0);
    let mut sum: Monomial = (0..one.len().max(other.len()))
        .map(|state| at(one, state) + sign * at(other, state))
        .collect();
    while sum.pop_if(|last| *last == 0).is_some() {}
    sum
}

#[derive(Clone, Default, PartialEq)]
pub struct Form(pub BTreeMap<Monomial, Ratio>);

impl Form {
    pub fn term(monomial: Monomial, coefficient: Ratio) -> Form {
        Form((!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect())
    }

    /// Adds a multiple of another.
    fn add(&mut self, other: &Form, monomial: &[i64], factor: &Ratio) -> Checked<()> {
        for (theirs, coefficient) in &other.0 {
            coefficient.afford().and(factor.afford())?;
            let (place, added) = (joined(theirs, monomial, 1), coefficient.times(factor));
            spend(place.iter().map(|exponent| exponent.unsigned_abs()).sum::<u64>() + 1)?;
            let sum = self.0.remove(&place).map_or(added.clone(), |old| old.plus(&added));
            self.0.extend((!sum.is_zero()).then_some((place, sum)));
        }
        Ok(())
    }

    fn times(&self, other: &Form) -> Checked<Form> {
        let mut product = Form::default();
        other.0.iter().try_for_each(|(monomial, factor)| product.add(self, monomial, factor))?;
        Ok(product)
    }

    /// With the same zeros, but no negative exponent and no common factor that `is_unit`.
    pub fn cleared(&self, is_unit: &dyn Fn(usize) -> bool) -> Form {
        let least = |state: usize| {
            let exponents = self.0.keys().map(|monomial| monomial.get(state).copied().unwrap_or(0));
            exponents.min().filter(|least| *least < 0 || is_unit(state)).unwrap_or(0)
        };
        let common: Monomial =
            (0..self.0.keys().map(Vec::len).max().unwrap_or(0)).map(least).collect();
        Form(
            self.0
                .iter()
                .map(|(monomial, own)| (joined(monomial, &common, -1), own.clone()))
                .collect(),
        )
    }

    /// What is left when its leading terms are cancelled by monic forms, or by their multiples.
    fn reduced(&self, basis: &[Form], by_multiples: bool) -> Checked<Form> {
        let mut rest = self.clone();
        while let Some((leading, coefficient)) = rest.0.last_key_value() {
            let fits = |form: &Form| {
                let quotient = joined(leading, form.0.last_key_value()?.0, -1);
                quotient.iter().all(|&exponent| by_multiples && exponent >= 0).then_some(quotient)
            };
            let Some((quotient, form)) = basis.iter().find_map(|form| Some((fits(form)?, form)))
            else {
                break;
            };
            let factor = coefficient.negated();
            rest.add(form, &quotient, &factor)?;
        }
        Ok(rest)
    }
}

/// Forms that are zero: a basis of their linear span, and each as it came.
#[derive(Default)]
pub struct Hypotheses {
    span: Vec<Form>,
    given: Vec<Form>,
}

impl Hypotheses {
    /// Whether the goal is a linear combination of them, or a multiple of one. If not, it joins them.
    pub fn imply_or_add(
        &mut self,
        goal: &Form,
        reciprocal: &mut dyn FnMut(&Ratio) -> Checked<Ratio>,
    ) -> Checked<bool> {
        let rest = goal.reduced(&self.span, false)?;
        let (Some(new), Some(whole)) = (rest.0.last_key_value(), goal.0.last_key_value()) else {
            return Ok(true);
        };
        for given in self.given.chunks(1) {
            if goal.reduced(given, true)?.0.is_empty() {
                return Ok(true);
            }
        }
        self.span.push(rest.times(&Form::term(Vec::new(), reciprocal(new.1)?))?);
        self.given.push(goal.times(&Form::term(Vec::new(), reciprocal(whole.1)?))?);
        Ok(false)
    }
}

/// A quotient whose denominator is never zero.
#[derive(Clone)]
pub struct Sequence {
    pub top: Form,
    pub bottom: Form,
}

impl Sequence {
    pub fn term(monomial: Monomial, coefficient: Ratio) -> Sequence {
        Sequence {
            top: Form::term(monomial, coefficient),
            bottom: Form::term(Vec::new(), Ratio::of_whole(1)),
        }
    }

    pub fn of(coefficient: Ratio) -> Sequence {
        Sequence::term(Vec::new(), coefficient)
    }

    pub fn whole(value: i64) -> Sequence {
        Sequence::of(Ratio::of_whole(value))
    }

    pub fn state(state: usize) -> Sequence {
        Sequence::term((0..=state).map(|own| i64::from(own == state)).collect(), Ratio::of_whole(1))
    }

    pub fn times(&self, other: &Sequence) -> Checked<Sequence> {
        Ok(match () {
            () if self.bottom == other.top => {
                Sequence { top: self.top.clone(), bottom: other.bottom.clone() }
            }
            () if self.top == other.bottom => {
                Sequence { top: other.top.clone(), bottom: self.bottom.clone() }
            }
            () => Sequence {
                top: self.top.times(&other.top)?,
                bottom: self.bottom.times(&other.bottom)?,
            },
        })
    }

    pub fn plus_multiple(&self, other: &Sequence, factor: &Ratio) -> Checked<Sequence> {
        let (mut sum, added) = match self.bottom == other.bottom {
            true => (self.clone(), other.top.clone()),
            false => (
                Sequence {
                    top: self.top.times(&other.bottom)?,
                    bottom: self.bottom.times(&other.bottom)?,
                },
                other.top.times(&self.bottom)?,
            ),
        };
        sum.top.add(&added, &[], factor)?;
        Ok(sum)
    }

    pub fn plus(&self, other: &Sequence) -> Checked<Sequence> {
        self.plus_multiple(other, &Ratio::of_whole(1))
    }

    pub fn minus(&self, other: &Sequence) -> Checked<Sequence> {
        self.plus_multiple(other, &Ratio::of_whole(-1))
    }
}
