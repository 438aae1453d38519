//! Sines and cosines, expanded by the addition formulas, and the odd functions `atan` and `erf`.

use super::symbols::{Atom, Domain, End, small_ratio, summands};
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
        let sin = self.intern(Atom::Apply(Function::Sin, angle.clone()), || {
            Ok((self.wave_domain(angle, 0)?, None))
        })?;
        let square = Fraction::integer(1).sub(&sin.pow(2)?)?;
        let cos = self.intern(Atom::Apply(Function::Cos, angle.clone()), || {
            Ok((self.wave_domain(angle, 1)?, Some((2, square))))
        })?;
        Ok((cos, sin))
    }

    /// The values of the sine of an angle that is moved on by 0 or 1 quarter turns. It is positive
    /// between 0 and 2 quarter turns, negative in the half turns beside those, and 1 only at 1.
    fn wave_domain(&self, angle: &Fraction, quarters: i64) -> Outcome<Domain> {
        if !self.has_real_atoms(angle) {
            return Ok(Domain::signed(Signs::ANY));
        }
        let end = |value: i64, closed| Some(End { value: Fraction::integer(value), closed });
        if !self.admits_unknowns {
            return Ok(Domain::between([end(-1, true), end(1, true)], false));
        }
        let past = |mark: i64| {
            self.signs(
                &angle.sub(&self.pi()?.mul(&Fraction::rational(&(mark - quarters, 2).into()))?)?,
            )
        };
        let between = |low: i64, high: i64| {
            let (above, below) = (past(low)?, past(high)?);
            let is_within = above.within(Signs::NONNEGATIVE) && below.within(Signs::NONPOSITIVE);
            Ok::<_, Fault>(is_within.then_some((above | below).meets(Signs::ZERO)))
        };
        let top = end(1, between(1, 5)? != Some(false) && between(-3, 1)? != Some(false));
        let ends = match (between(0, 2)?, between(-2, 0)?.or(between(2, 4)?)) {
            (Some(touches), _) => [end(0, touches), top],
            (_, Some(touches)) => [end(-1, true), end(0, touches)],
            _ => [end(-1, true), top],
        };
        Ok(Domain::between(ends, false))
    }

    /// `atan` and `erf` have the sign of their argument, and are smaller in size than `π/2` and 1.
    fn sigmoid_atom(&self, function: Function, argument: &Fraction) -> Outcome<Fraction> {
        self.intern(Atom::Apply(function, argument.clone()), || {
            let own = Domain::signed(self.signs(argument)?);
            if !self.admits_unknowns {
                return Ok((own, None));
            }
            let size = if function == Function::Atan {
                self.pi()?.div(&Fraction::integer(2))?
            } else {
                Fraction::integer(1)
            };
            let [lower, upper] = own.ends();
            let ends = [
                lower.or(Some(End { value: size.neg(), closed: false })),
                upper.or(Some(End { value: size, closed: false })),
            ];
            Ok((Domain { signs: own.signs, ..Domain::between(ends, false) }, None))
        })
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
            _ => self.sigmoid_atom(function, argument),
        }
    }
}
