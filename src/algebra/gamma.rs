//! The gamma and zeta functions.

use super::symbols::summands;
use super::{Function, Signs, Symbols};
use crate::base::fault::{Fault, Outcome};
use crate::flint::{Fraction, bernoulli};
use rug::{Integer, Rational};

/// How far `Γ(z + 1) = z Γ(z)` is applied to bring arguments to one atom.
const REACH: i64 = 12;

impl Symbols {
    /// Γ of anything but an integer, which the caller computes as a factorial.
    ///
    /// Arguments that differ by an integer share one atom: the first with a nonnegative constant
    /// term that is positive on the whole domain. If there is none, the argument is only stepped
    /// up, which meets no pole.
    pub(super) fn gamma(&self, argument: &Fraction) -> Outcome<Fraction> {
        let constant = summands(argument)?.into_iter().find(|(_, unit)| unit.is_one());
        let whole = constant.map_or(Some(0), |(constant, _)| constant.floor().numer().to_i64());
        let Some(whole) = whole.filter(|whole| whole.abs() <= 2000) else {
            return self.gamma_atom(argument);
        };
        let shifted = |steps: i64| argument.add(&Fraction::integer(steps));
        let mut steps = 0.max(-whole);
        for offset in 0..=REACH {
            if self.signs(&shifted(offset - whole)?)? == Signs::POSITIVE {
                steps = offset - whole;
                break;
            }
        }
        let mut result = self.gamma_atom(&shifted(steps)?)?;
        for step in steps..0 {
            result = self.product(&result, &shifted(step)?)?;
        }
        for step in 0..steps {
            result = self.quotient(&result, &shifted(step)?)?;
        }
        Ok(result)
    }

    fn gamma_atom(&self, argument: &Fraction) -> Outcome<Fraction> {
        if argument.to_rational() == Some((1, 2).into()) {
            return self.root(&self.pi()?, 2);
        }
        let signs = match self.signs(argument)? {
            Signs::POSITIVE => Signs::POSITIVE,
            signs if signs.within(Signs::REAL) => Signs::NONZERO & Signs::REAL,
            _ => Signs::NONZERO,
        };
        self.opaque(Function::Gamma, argument, signs)
    }

    pub(super) fn zeta(&self, argument: &Fraction) -> Outcome<Fraction> {
        let integer = argument
            .to_rational()
            .filter(Rational::is_integer)
            .and_then(|value| value.numer().to_i32());
        match integer {
            Some(1) => Err(Fault::undefined("`zeta` has a pole at 1")),
            Some(point @ -100..=0) => {
                let order = (1 - point) as u32;
                Ok(Fraction::rational(
                    &(bernoulli(order) / order * if point == 0 { 1 } else { -1 }),
                ))
            }
            Some(point @ 2..=100) if point % 2 == 0 => {
                let scale = (bernoulli(point as u32).abs() << (point - 1))
                    / Integer::from(Integer::factorial(point as u32));
                self.pi()?.pow(point.into())?.mul(&Fraction::rational(&scale))
            }
            _ => self.opaque(
                Function::Zeta,
                argument,
                if self.has_real_atoms(argument) { Signs::REAL } else { Signs::ANY },
            ),
        }
    }
}
