//! Roots, absolute values and real parts, with each branch decided from the domain.

use super::symbols::{Atom, Domain};
use super::{Function, Signs, Symbols, rationals};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::flint::Fraction;

/// A fraction as `rest × Π base^exponent`, with no base negative anywhere on the domain.
pub(super) struct Oriented {
    pub bases: Vec<(Fraction, i64)>,
    /// Factors of unknown sign, or not known to be real.
    pub unsigned: Vec<(Fraction, i64)>,
    pub negative: bool,
}

impl Oriented {
    pub fn rest(&self) -> Outcome<Fraction> {
        let sign = Fraction::integer(if self.negative { -1 } else { 1 });
        self.unsigned
            .iter()
            .try_fold(sign, |rest, (factor, exponent)| rest.mul(&factor.pow(*exponent)?))
    }
}

impl Symbols {
    /// Factors a nonzero fraction, with its constant split into primes if `by_primes`.
    pub(super) fn oriented(&self, fraction: &Fraction, by_primes: bool) -> Outcome<Oriented> {
        let (constant, factors) = fraction.factors()?;
        let mut result =
            Oriented { bases: Vec::new(), unsigned: Vec::new(), negative: constant.is_negative() };
        if by_primes {
            let primes = rationals::factor(&constant).into_iter();
            result.bases.extend(
                primes.map(|(prime, exponent)| (Fraction::rational(&prime.into()), exponent)),
            );
        } else if *constant.as_abs() != 1 {
            result.bases.push((Fraction::rational(&constant.abs()), 1));
        }
        for (factor, exponent) in factors {
            match self.signs(&factor)? {
                signs if signs.within(Signs::NONNEGATIVE) => result.bases.push((factor, exponent)),
                signs if signs.within(Signs::NONPOSITIVE) => {
                    result.negative ^= exponent % 2 != 0;
                    result.bases.push((factor.neg(), exponent));
                }
                _ => result.unsigned.push((factor, exponent)),
            }
        }
        Ok(result)
    }

    /// The principal root. `(ab)^y = a^y b^y` is used only for `a >= 0`, where it always holds.
    pub fn root(&self, radicand: &Fraction, degree: u32) -> Outcome<Fraction> {
        if radicand.is_zero() || degree == 1 {
            return Ok(radicand.clone());
        }
        let mut parts = self.oriented(radicand, true)?;
        let (wide, mut result) = (i64::from(degree), Fraction::integer(1));
        for (factor, exponent) in std::mem::take(&mut parts.unsigned) {
            if exponent % 2 == 0 && exponent % wide == 0 && self.has_real_atoms(&factor) {
                let magnitude = if exponent / wide % 2 == 0 { factor } else { self.abs(&factor)? };
                result =
                    self.product(&result, &self.integer_power(&magnitude, exponent / wide)?)?;
            } else {
                parts.unsigned.push((factor, exponent));
            }
        }
        for (base, exponent) in &parts.bases {
            result =
                self.product(&result, &self.integer_power(base, exponent.div_euclid(wide))?)?;
            if exponent % wide != 0 {
                let root = self.root_of_nonnegative(base, degree)?;
                result =
                    self.product(&result, &self.integer_power(&root, exponent.rem_euclid(wide))?)?;
            }
        }
        let rest = self.reduce(parts.rest()?)?;
        let root = match degree {
            _ if rest.is_one() => return Ok(result),
            2 if rest.neg().is_one() => self.imaginary_unit()?,
            _ => self.root_atom(&rest, degree)?,
        };
        self.product(&result, &root)
    }

    fn root_of_nonnegative(&self, base: &Fraction, degree: u32) -> Outcome<Fraction> {
        match self.as_atom(base) {
            Some(Atom::Power(..) | Atom::Apply(Function::Exp, _)) => {
                self.positive_power(base, &Fraction::rational(&(1, degree).into()))
            }
            _ => self.root_atom(base, degree),
        }
    }

    pub(super) fn root_atom(&self, radicand: &Fraction, degree: u32) -> Outcome<Fraction> {
        self.intern(Atom::Root(radicand.clone(), degree), || {
            let signs = self.signs(radicand)?;
            let root = if signs.within(Signs::NONNEGATIVE) {
                signs
            } else {
                Signs::NONZERO | signs & Signs::ZERO
            };
            Ok((Domain::signed(root), Some((degree, radicand.clone()))))
        })
    }

    pub(super) fn abs(&self, argument: &Fraction) -> Outcome<Fraction> {
        let is_complex = |index: &usize| !self.has_real_atoms(&Fraction::generator(*index));
        for index in argument.generators().into_iter().filter(is_complex) {
            let (Atom::Apply(Function::Gamma, inner), own) =
                (self.atom(index), Fraction::generator(index))
            else {
                continue;
            };
            let rest = argument.div(&own)?;
            if rest.degree(index) == 0 {
                // Γ takes conjugates to conjugates.
                let real = self.real_and_imaginary(&inner)?.0;
                let conjugate = self.gamma(&real.add(&real)?.sub(&inner)?)?;
                return self.product(
                    &self.abs(&rest)?,
                    &self.root_atom(&self.product(&own, &conjugate)?, 2)?,
                );
            }
        }
        if !self.has_real_atoms(argument) {
            let (real, imaginary) = self.real_and_imaginary(argument)?;
            return self.root(&self.reduce(real.pow(2)?.add(&imaginary.pow(2)?)?)?, 2);
        }
        if self.signs(argument)?.within(Signs::NONPOSITIVE) {
            return Ok(argument.neg());
        }
        match self.decide(argument, Signs::NONNEGATIVE) {
            Ok(nonnegative) => Ok(if nonnegative { argument.clone() } else { argument.neg() }),
            Err(fault) if fault.cause() == Cause::Unsupported => {
                let square = self.integer_power(argument, 2)?;
                let signs = self.signs(argument)?.raised(2);
                self.intern(Atom::Root(square.clone(), 2), || {
                    Ok((Domain::signed(signs), Some((2, square))))
                })
            }
            Err(fault) => Err(fault),
        }
    }

    pub(super) fn real_and_imaginary(&self, argument: &Fraction) -> Outcome<(Fraction, Fraction)> {
        if self.has_real_atoms(argument) {
            return Ok((argument.clone(), Fraction::integer(0)));
        }
        let unit = self.imaginary_unit()?.generators()[0];
        let parts = |polynomial: Fraction| {
            let mut parts = polynomial.coefficients(unit);
            parts.resize(2, Fraction::integer(0));
            let are_real = parts.iter().all(|part| self.has_real_atoms(part));
            are_real.then_some(parts).ok_or(Fault::unsupported("a real part has no exact form"))
        };
        let (top, bottom) = (parts(argument.numerator())?, parts(argument.denominator())?);
        let norm = self.reduce(bottom[0].pow(2)?.add(&bottom[1].pow(2)?)?)?;
        let real = top[0].mul(&bottom[0])?.add(&top[1].mul(&bottom[1])?)?;
        let imaginary = top[1].mul(&bottom[0])?.sub(&top[0].mul(&bottom[1])?)?;
        Ok((
            self.quotient(&self.reduce(real)?, &norm)?,
            self.quotient(&self.reduce(imaginary)?, &norm)?,
        ))
    }
}
