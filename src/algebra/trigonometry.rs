//! Sines and cosines, expanded by the addition formulas, and the odd functions `atan` and `erf`.

use super::symbols::{Atom, Domain, small_ratio, summands};
use super::{Function, Signs, Symbols};
use crate::base::fault::{Fault, Outcome};
use crate::flint::Fraction;
use rug::Rational;

type Point = (Fraction, Fraction);

impl Symbols {
    pub(super) fn cos_and_sin(&self, angle: &Fraction) -> Outcome<Point> {
        let mut point = (Fraction::integer(1), Fraction::integer(0));
        for (coefficient, unit) in summands(angle)? {
            point = self.turned(&point, &self.turn(&coefficient, &unit)?)?;
        }
        Ok(point)
    }

    fn turned(&self, (cos, sin): &Point, (by_cos, by_sin): &Point) -> Outcome<Point> {
        let new_cos = cos.mul(by_cos)?.sub(&sin.mul(by_sin)?)?;
        let new_sin = sin.mul(by_cos)?.add(&cos.mul(by_sin)?)?;
        Ok((self.reduce(new_cos)?, self.reduce(new_sin)?))
    }

    /// The cosine and sine of one term.
    fn turn(&self, coefficient: &Rational, unit: &Fraction) -> Outcome<Point> {
        if coefficient.is_negative() {
            return self.turn(&coefficient.as_neg(), unit).map(|(cos, sin)| (cos, sin.neg()));
        }
        let angle = unit.mul(&Fraction::rational(coefficient))?;
        if let Some((Atom::ImaginaryUnit, rest)) = self.special_factor(&angle)? {
            let (up, down, half) =
                (self.exp(&rest)?, self.exp(&rest.neg())?, Fraction::rational(&(1, 2).into()));
            let sinh = up.sub(&down)?.mul(&half)?;
            return Ok((up.add(&down)?.mul(&half)?, self.product(&sinh, &self.imaginary_unit()?)?));
        }
        if unit.generators().into_iter().any(|index| self.atom(index) == Atom::Pi) {
            let half_turns = angle.div(&self.pi()?)?;
            if self.has_integer_terms(&half_turns) {
                return Ok((
                    self.power(&Fraction::integer(-1), &half_turns)?,
                    Fraction::integer(0),
                ));
            }
            let twelfths = half_turns
                .to_rational()
                .map(|half_turns| half_turns * 12u8)
                .filter(Rational::is_integer);
            if let Some(twelfths) = twelfths {
                // cos 15° and sin 15° are (√6 ± √2)/4.
                let eighth = |number| self.root(&Fraction::rational(&(number, 16).into()), 2);
                let step = (eighth(6)?.add(&eighth(2)?)?, eighth(6)?.sub(&eighth(2)?)?);
                return self.repeated(&step, twelfths.numer().mod_u(24));
            }
        }
        match small_ratio(coefficient).filter(|&(times, _)| times <= 32) {
            Some((times, parts)) => self.repeated(
                &self.circle_atoms(&unit.div(&Fraction::integer(parts.into()))?)?,
                times as u32,
            ),
            None => self.circle_atoms(&angle),
        }
    }

    fn repeated(&self, step: &Point, times: u32) -> Outcome<Point> {
        (0..times).try_fold((Fraction::integer(1), Fraction::integer(0)), |point, _| {
            self.turned(&point, step)
        })
    }

    fn circle_atoms(&self, angle: &Fraction) -> Outcome<Point> {
        let domain = match self.has_real_atoms(angle) {
            true => Domain::constant_ends((-1).into(), 1.into(), true),
            false => Domain::signed(Signs::ANY),
        };
        let sin =
            self.intern(Atom::Apply(Function::Sin, angle.clone()), || Ok((domain.clone(), None)))?;
        let square = Fraction::integer(1).sub(&sin.pow(2)?)?;
        let cos = self.intern(Atom::Apply(Function::Cos, angle.clone()), || {
            Ok((domain, Some((2, square))))
        })?;
        Ok((cos, sin))
    }

    pub(super) fn odd_function(
        &self,
        function: Function,
        argument: &Fraction,
    ) -> Outcome<Fraction> {
        if !self.has_real_atoms(argument) {
            return Err(Fault::unsupported(format!(
                "`{}` of a complex number has no exact form",
                function.name()
            )));
        }
        let terms = argument.terms();
        let Some((leading, _)) = terms.first() else { return Ok(Fraction::integer(0)) };
        if leading.is_negative() {
            return Ok(self.odd_function(function, &argument.neg())?.neg());
        }
        let square =
            self.integer_power(argument, 2)?.to_rational().filter(|_| function == Function::Atan);
        let known = [((1, 3), 6), ((1, 1), 4), ((3, 1), 3)].into_iter();
        match known.into_iter().find(|&(tan_squared, _)| square == Some(tan_squared.into())) {
            Some((_, parts)) if self.signs(argument)? == Signs::POSITIVE => {
                self.pi()?.div(&Fraction::integer(parts))
            }
            _ => self.opaque(function, argument, self.signs(argument)?),
        }
    }
}
