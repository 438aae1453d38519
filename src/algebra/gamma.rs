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
    /// term that is positive on the whole domain. If there is none, an argument that may be an
    /// integer is only stepped up, which meets no pole.
    pub(super) fn gamma(&self, argument: &Fraction) -> Outcome<Fraction> {
        let constant = summands(argument)?.into_iter().find(|(_, unit)| unit.is_one());
        let whole = constant.map_or(Some(0), |(constant, _)| constant.floor().numer().to_i64());
        let Some(whole) = whole.filter(|whole| whole.abs() <= 2000) else {
            return self.gamma_atom(argument);
        };
        let shifted = |steps: i64| argument.add(&Fraction::integer(steps));
        let (mut steps, mut is_positive) = (0.max(-whole), false);
        for offset in 0..=REACH {
            if self.signs(&shifted(offset - whole)?)? == Signs::POSITIVE {
                (steps, is_positive) = (offset - whole, true);
                break;
            }
        }
        if !is_positive && self.integrality(argument).is_impossible() {
            steps = -whole;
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

    /// `1/Γ(z) = z/Γ(z + 1)` holds everywhere. An argument that no few steps make positive keeps an
    /// atom of its own.
    pub(super) fn reciprocal_gamma(&self, argument: &Fraction) -> Outcome<Fraction> {
        let (mut factor, mut raised) = (Fraction::integer(1), argument.clone());
        let is_liftable = self.avoids_poles(&argument.add(&Fraction::integer(REACH / 2))?);
        for _ in (0..=REACH / 2).filter(|_| is_liftable) {
            if self.avoids_poles(&raised) {
                return self.quotient(&factor, &self.gamma(&raised)?);
            }
            (factor, raised) =
                (self.product(&factor, &raised)?, raised.add(&Fraction::integer(1))?);
        }
        let signs = match () {
            () if !self.has_real_atoms(argument) => Signs::ANY,
            () if !self.has_integer_terms(argument) => Signs::REAL,
            () if self.signs(argument)?.within(Signs::NONPOSITIVE) => {
                return Ok(Fraction::integer(0));
            }
            () if self.may_split
                && self.variables(argument).count_ones() == 1
                && !self.has_locals(argument) =>
            {
                // One variable has only a few values on one side.
                self.decide(argument, Signs::POSITIVE).map(|_| Signs::NONNEGATIVE)?
            }
            () => Signs::NONNEGATIVE,
        };
        self.opaque(Function::Rgamma, argument, signs)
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
