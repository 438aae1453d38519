//! Asymptotic expansions with a bounded remainder, and their arithmetic.

use super::scale::{Scale, Terms, merged};
use crate::algebra::Signs;
use crate::base::fault::{Cause, Fault, Outcome};
use crate::closed::Variable;
use crate::flint::Fraction;
use crate::number::Value;
use std::cell::RefCell;

/// `Σ coefficient × scale + O(error)`, for each fixed value of the other symbols. A coefficient may
/// depend on `x`, as `sin x` does, but is bounded. Each scale is larger than the error.
#[derive(Clone)]
pub struct Expansion {
    pub terms: Terms,
    pub error: Option<Scale>,
}

pub struct Expander<'a> {
    pub variable: &'a Variable<'a>,
    /// The most terms that an expansion keeps.
    pub width: usize,
    pub atoms: RefCell<Vec<(usize, Expansion)>>,
    /// The term and the start of each sum that has been met, with the constant in its expansion.
    pub constants: RefCell<Vec<([Fraction; 2], Value)>>,
}

pub fn truncated() -> Fault {
    Fault::new(Cause::Truncated, "too many leading terms of an expansion cancel")
}

pub fn beyond_reach() -> Fault {
    Fault::unsupported("no asymptotic expansion was found")
}

impl Expansion {
    pub fn term(scale: Scale, coefficient: Value) -> Expansion {
        Expansion {
            terms: Vec::from_iter((!coefficient.is(0)).then_some((scale, coefficient))),
            error: None,
        }
    }

    pub fn constant(value: impl Into<Value>) -> Expansion {
        Expansion::term(Scale::one(), value.into())
    }

    pub fn order_of(error: Option<Scale>) -> Expansion {
        Expansion { terms: Vec::new(), error }
    }

    /// A scale that bounds it up to a factor; none if it is zero.
    pub fn size(&self) -> Option<Scale> {
        self.terms.first().map(|(scale, _)| scale).or(self.error.as_ref()).cloned()
    }
}

impl Expander<'_> {
    fn larger(&self, one: Option<Scale>, other: Option<Scale>) -> Outcome<Option<Scale>> {
        Ok(match (one, other) {
            (Some(one), Some(other)) => {
                Some(if one.compare(self.variable.forms, &other)?.is_ge() { one } else { other })
            }
            (one, other) => one.or(other),
        })
    }

    pub fn plus(&self, left: &Expansion, right: &Expansion) -> Outcome<Expansion> {
        let mut terms = merged(self.variable.forms, &left.terms, &right.terms)?;
        let mut error = self.larger(left.error.clone(), right.error.clone())?;
        error = self.larger(error, terms.get(self.width).map(|(scale, _)| scale.clone()))?;
        terms.truncate(self.width);
        while let Some(((last, _), error)) = terms.last().zip(error.as_ref())
            && last.compare(self.variable.forms, error)?.is_le()
        {
            terms.pop();
        }
        Ok(Expansion { terms, error })
    }

    pub fn scaled(&self, expansion: &Expansion, by: &Scale, factor: &Value) -> Outcome<Expansion> {
        let shifted = |scale: &Scale| scale.times(self.variable.forms, by);
        let term = |(scale, coefficient): &(Scale, Value)| {
            Ok((shifted(scale)?, (coefficient * factor).checked()?))
        };
        Ok(Expansion {
            terms: expansion.terms.iter().map(term).collect::<Outcome<_>>()?,
            error: expansion.error.as_ref().map(shifted).transpose()?,
        })
    }

    pub fn multiple(&self, expansion: &Expansion, factor: impl Into<Value>) -> Outcome<Expansion> {
        self.times(expansion, &Expansion::constant(factor))
    }

    pub fn times(&self, left: &Expansion, right: &Expansion) -> Outcome<Expansion> {
        let error = right
            .error
            .as_ref()
            .zip(left.size())
            .map(|(error, size)| error.times(self.variable.forms, &size));
        let mut product = Expansion::order_of(error.transpose()?);
        for (scale, coefficient) in &right.terms {
            product = self.plus(&product, &self.scaled(left, scale, coefficient)?)?;
        }
        Ok(product)
    }

    pub fn integer_power(&self, base: &Expansion, exponent: i64) -> Outcome<Expansion> {
        if exponent < 0 {
            return self.integer_power(&self.inverse(base)?, -exponent);
        }
        (0..64 - exponent.leading_zeros()).rev().try_fold(Expansion::constant(1), |power, bit| {
            let square = self.times(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.times(&square, base) } else { Ok(square) }
        })
    }

    /// `Σ taylor[j] small^j + O(small^n)`, for `n` coefficients of a function that is analytic at 0,
    /// or of an asymptotic series, and a `small` that tends to 0.
    pub fn composed(&self, taylor: &[Value], small: &Expansion) -> Outcome<Expansion> {
        taylor.iter().rev().try_fold(Expansion::order_of(Some(Scale::one())), |sum, next| {
            self.plus(&self.times(&sum, small)?, &Expansion::constant(next.clone().checked()?))
        })
    }

    /// The first term, if it keeps away from zero: its coefficient is a constant, perhaps times `(-1)^x`.
    pub fn leading<'e>(&self, expansion: &'e Expansion) -> Outcome<&'e (Scale, Value)> {
        let leading = expansion.terms.first().ok_or_else(truncated)?;
        let square = leading.1.powi(2);
        if self.variable.occurs_in(&square)? || square.has_sign(Signs::ZERO)? {
            return Err(beyond_reach());
        }
        Ok(leading)
    }

    /// `m`, `c` and `s` such that the expansion is `c m (1 + s)`, where `s` tends to 0.
    pub fn factored(&self, expansion: &Expansion) -> Outcome<(Scale, Value, Expansion)> {
        let (scale, coefficient) = self.leading(expansion)?.clone();
        let rest =
            Expansion { terms: expansion.terms[1..].to_vec(), error: expansion.error.clone() };
        let small = self.scaled(&rest, &scale.raised(&(-1).into()), &(1 / &coefficient))?;
        Ok((scale, coefficient, small))
    }

    pub fn inverse(&self, expansion: &Expansion) -> Outcome<Expansion> {
        let (scale, coefficient, small) = self.factored(expansion)?;
        let taylor: Vec<Value> =
            (0..self.width).map(|degree| Value::from(-1).powi(degree)).collect();
        self.scaled(
            &self.composed(&taylor, &small)?,
            &scale.raised(&(-1).into()),
            &(1 / coefficient),
        )
    }

    /// The terms that grow, the coefficient of 1, and the rest, which tends to 0.
    pub fn parts(&self, expansion: &Expansion) -> Outcome<(Terms, Value, Expansion)> {
        let forms = self.variable.forms;
        if expansion
            .error
            .as_ref()
            .map(|error| error.trend(forms))
            .transpose()?
            .is_some_and(|trend| trend.is_ge())
        {
            return Err(truncated());
        }
        let (mut large, mut constant, mut small) =
            (Vec::new(), Value::from(0), Expansion::order_of(expansion.error.clone()));
        for term in &expansion.terms {
            match term.0.trend(forms)? {
                std::cmp::Ordering::Greater => large.push(term.clone()),
                std::cmp::Ordering::Equal => constant = term.1.clone(),
                std::cmp::Ordering::Less => small.terms.push(term.clone()),
            }
        }
        Ok((large, constant, small))
    }

    pub fn grows(&self, expansion: &Expansion) -> Outcome<bool> {
        expansion.size().map_or(Ok(false), |size| Ok(size.trend(self.variable.forms)?.is_gt()))
    }
}
