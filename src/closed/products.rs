//! Closed forms of products with a symbolic end.

use super::Body;
use super::variable::{Variable, no_closed_form};
use crate::algebra::{Atom, Function, Signs};
use crate::base::fault::Outcome;
use crate::flint::Fraction;
use crate::number::{Context, Value};

/// The largest shift between two factors that cancel.
const REACH: i64 = 6;

pub fn product(context: &Context, body: Body, from: &Value, to: &Value) -> Outcome<Value> {
    if (to - from).has_sign(Signs::NEGATIVE)? {
        return Ok(1.into());
    }
    let domain = Variable::domain(context, [Some(from), Some(to)], true, true)?;
    Variable::with(context, domain, body, |index, term| index.multiplied(&term, from, to))
}

impl Variable<'_> {
    fn multiplied(&self, term: &Value, from: &Value, to: &Value) -> Outcome<Value> {
        self.require_nonzero(&self.halves(term)?[1])?;
        let count = to - from + 1;
        let (mut result, mut kinds) = (Value::from(1), Vec::<(Value, i64)>::new());
        for (factor, exponent) in self.factors(term)? {
            let total = |inner: &Fraction| {
                super::sum(
                    self.context,
                    &|_, point| self.at(&self.wrap(inner.clone()), point),
                    from,
                    Some(to),
                )
            };
            let whole = match self.symbols.as_atom(&factor.to_fraction()?) {
                _ if !self.occurs_in(&factor)? => self.context.pow(&factor, &count),
                Some(Atom::Apply(Function::Exp, inner)) => self.context.exp(&total(&inner)?),
                Some(Atom::Power(base, inner)) if !self.symbols.depends_on(&base, self.index) => {
                    self.require_nonzero(&self.wrap(base.clone()))?;
                    self.context.pow(&self.wrap(base), &total(&inner)?)
                }
                _ => self.relative_to_its_kind(&factor, exponent, &mut kinds, from, to)?,
            };
            result = result * whole.powi(exponent);
        }
        for (factor, exponent) in kinds.into_iter().filter(|&(_, exponent)| exponent != 0) {
            let [offset, slope] = &self.coefficients(&factor, self.index)?[..] else {
                return Err(no_closed_form());
            };
            if !self.atoms_in(&factor)?.is_empty() {
                return Err(no_closed_form());
            }
            self.require_nonzero(slope)?;
            let whole = self.context.pow(slope, &count)
                * self.context.rising(&(from + offset / slope), &count)?;
            result = result * whole.powi(exponent);
        }
        result.checked()
    }

    /// The product of a factor, divided by that of the first factor of which it is a shift.
    fn relative_to_its_kind(
        &self,
        factor: &Value,
        exponent: i64,
        kinds: &mut Vec<(Value, i64)>,
        from: &Value,
        to: &Value,
    ) -> Outcome<Value> {
        for (kind, total) in kinds.iter_mut() {
            for shift in -REACH..=REACH {
                let unit = factor / self.shifted(kind, shift)?;
                if self.occurs_in(&unit)? {
                    continue;
                }
                self.require_nonzero(&unit)?;
                self.require_nonzero(kind)?;
                let mut ratio = self.context.pow(&unit, &(to - from + 1));
                for step in shift.min(0)..shift.max(0) {
                    let (gained, lost) =
                        (self.at(kind, &(to + step + 1))?, self.at(kind, &(from + step))?);
                    self.require_nonzero(&gained)?;
                    self.require_nonzero(&lost)?;
                    ratio = ratio * (gained / lost).powi(shift.signum());
                }
                *total += exponent;
                return ratio.checked();
            }
        }
        kinds.push((factor.clone(), exponent));
        Ok(1.into())
    }
}
