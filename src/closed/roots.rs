//! Roots of factors of degree one or two.

use super::Body;
use super::variable::{Variable, no_closed_form};
use crate::algebra::Signs;
use crate::base::fault::{Cause, Outcome};
use crate::number::{Context, Value};

/// The only zero in `[from, to]`. Any other number of zeros is left to the numerical method,
/// which explains it.
pub fn root(context: &Context, body: Body, from: &Value, to: &Value) -> Outcome<Value> {
    let domain = Variable::domain(context, [Some(from), Some(to)], false, true)?;
    let zeros = Variable::with(context, domain, body, |variable, formula| {
        let mut zeros = Vec::new();
        for (factor, _) in variable.factors(&variable.halves(&formula)?[0])? {
            if factor.surely(Signs::NONZERO) {
                continue;
            }
            for zero in variable.real_zeros(&factor)? {
                if (&zero - from).has_sign(Signs::NONNEGATIVE)?
                    && (to - &zero).has_sign(Signs::NONNEGATIVE)?
                {
                    zeros.push(zero);
                }
            }
        }
        Ok(zeros)
    })?;
    // A factor that has cancelled may leave the expression without a value at its only zero.
    let is_zero = |point| body(context, point).and_then(|value| value.has_sign(Signs::ZERO));
    match zeros.as_slice().first().filter(|_| zeros.len() == 1).map(|only| (only, is_zero(only))) {
        Some((only, Ok(true))) => Ok(only.clone()),
        Some((_, Err(fault))) if matches!(fault.cause(), Cause::Cases | Cause::Limit) => Err(fault),
        _ => Err(no_closed_form()),
    }
}

impl Variable<'_> {
    fn real_zeros(&self, polynomial: &Value) -> Outcome<Vec<Value>> {
        if !self.atoms_in(polynomial)?.is_empty() || !polynomial.is_surely_real() {
            return Err(no_closed_form());
        }
        let coefficients = self.coefficients(polynomial, self.index)?;
        self.require_nonzero(&coefficients[coefficients.len() - 1])?;
        match &coefficients[..] {
            [_] => Ok(Vec::new()),
            [constant, slope] => Ok(vec![-constant / slope]),
            [constant, slope, square] => {
                let discriminant = slope.powi(2) - 4 * constant * square;
                if discriminant.has_sign(Signs::NEGATIVE)? {
                    return Ok(Vec::new());
                }
                let root = self.context.sqrt(&discriminant);
                Ok([-1, 1].map(|sign| (&root * sign - slope) / (square * 2)).into())
            }
            _ => Err(no_closed_form()),
        }
    }
}
