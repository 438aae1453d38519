//! Sizes such as `x^p`, `ln(x)^q` and `exp(x ln x - x)`, as `x` grows.

use crate::algebra::{Atom, Function, Signs};
use crate::base::fault::Outcome;
use crate::base::work;
use crate::number::{Forms, Value};
use std::cmp::Ordering;
use std::rc::Rc;

/// A sum of `coefficient × scale`, largest scale first.
pub type Terms = Vec<(Scale, Value)>;

/// `exp(Σ coefficient × scale) × ln(x)^logs`, where each inner scale tends to infinity, and the
/// coefficients and `logs` are real and free of `x`. So `x^p` is `exp(p ln x)`.
///
/// Any scale that tends to infinity outgrows `ln ln x`, so the first term of the exponent decides
/// how the whole behaves, and `logs` does if there is none.
#[derive(Clone)]
pub struct Scale {
    pub exponent: Rc<Terms>,
    pub logs: Value,
}

impl Scale {
    pub fn one() -> Scale {
        Scale::log(0)
    }

    pub fn log(power: i64) -> Scale {
        Scale { exponent: Rc::default(), logs: power.into() }
    }

    pub fn power(power: i64) -> Scale {
        Scale { exponent: Rc::new(vec![(Scale::log(1), power.into())]), logs: 0.into() }
    }

    /// `p`, if this is `x^p`.
    pub fn as_power(&self) -> Option<Value> {
        match &self.exponent[..] {
            _ if !self.logs.is(0) => None,
            [] => Some(0.into()),
            [(inner, power)] => {
                (inner.exponent.is_empty() && inner.logs.is(1)).then(|| power.clone())
            }
            _ => None,
        }
    }

    pub fn raised(&self, power: &Value) -> Scale {
        let terms =
            self.exponent.iter().map(|(scale, coefficient)| (scale.clone(), coefficient * power));
        Scale {
            exponent: Rc::new(terms.filter(|(_, coefficient)| !coefficient.is(0)).collect()),
            logs: &self.logs * power,
        }
    }

    pub fn times(&self, forms: Forms, other: &Scale) -> Outcome<Scale> {
        Ok(Scale {
            exponent: Rc::new(merged(forms, &self.exponent, &other.exponent)?),
            logs: (&self.logs + &other.logs).checked()?,
        })
    }

    /// Whether it tends to infinity, is 1, or tends to 0. This may split the domain.
    pub fn trend(&self, forms: Forms) -> Outcome<Ordering> {
        for coefficient in
            self.exponent.iter().map(|(_, coefficient)| coefficient).chain([&self.logs])
        {
            match sign(forms, coefficient)? {
                Ordering::Equal => {}
                trend => return Ok(trend),
            }
        }
        Ok(Ordering::Equal)
    }

    pub fn compare(&self, forms: Forms, other: &Scale) -> Outcome<Ordering> {
        match (self.as_power(), other.as_power()) {
            (Some(own), Some(theirs)) => sign(forms, &(own - theirs)),
            _ if self.exponent.is_empty() && other.exponent.is_empty() => {
                sign(forms, &(&self.logs - &other.logs))
            }
            _ => self.times(forms, &other.raised(&(-1).into()))?.trend(forms),
        }
    }
}

/// The sign of a real form. That of `ln a - ln b` is read from `a/b - 1`.
pub fn sign(forms: Forms, value: &Value) -> Outcome<Ordering> {
    if let Some(rational) = value.as_rational() {
        return Ok(rational.cmp0());
    }
    let is_logarithm = |(_, atom): &(usize, Atom)| matches!(atom, Atom::Apply(Function::Ln, _));
    let is_transcendental =
        |(_, atom): &(usize, Atom)| matches!(atom, Atom::Apply(..) | Atom::Power(..));
    let is_open = !value.signs()?.is_single()
        && value.is_surely_real()
        && forms.atoms(value)?.iter().any(is_logarithm);
    let plainer = is_open.then(|| forms.context.exp(value) - 1);
    let plainer = plainer.filter(|excess| {
        forms.atoms(excess).is_ok_and(|atoms| !atoms.iter().any(is_transcendental))
    });
    let value = plainer.as_ref().unwrap_or(value);
    Ok(match () {
        () if value.has_sign(Signs::POSITIVE)? => Ordering::Greater,
        () if value.has_sign(Signs::ZERO)? => Ordering::Equal,
        () => Ordering::Less,
    })
}

pub fn merged(
    forms: Forms,
    mut left: &[(Scale, Value)],
    mut right: &[(Scale, Value)],
) -> Outcome<Terms> {
    let mut sum = Vec::new();
    while let (Some(own), Some(other)) = (left.first(), right.first()) {
        work::spend(2)?;
        let order = own.0.compare(forms, &other.0)?;
        sum.push(match order {
            Ordering::Greater => own.clone(),
            Ordering::Less => other.clone(),
            Ordering::Equal => (own.0.clone(), (&own.1 + &other.1).checked()?),
        });
        (left, right) = (&left[usize::from(order.is_ge())..], &right[usize::from(order.is_le())..]);
    }
    sum.extend(left.iter().chain(right).cloned());
    sum.retain(|(_, coefficient)| !coefficient.is(0));
    Ok(sum)
}
