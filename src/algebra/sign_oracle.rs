//! The signs that a fraction may take on the domain. An answer may be too large, never too small.

use super::symbols::{Atom, End, Extent};
use super::{Signs, Symbols};
use crate::base::fault::{Cause, Outcome};
use crate::base::work;
use crate::flint::Fraction;
use std::cell::RefCell;
use std::collections::HashMap;

/// Steps after which a question is left open.
const EFFORT: u64 = 500_000;

const MOST_KEPT: usize = 4000;

/// The signs that have been found, by the generators and the length of their fractions. A copy of a
/// table is about to get other facts, and so starts with none.
#[derive(Default)]
pub(super) struct KnownSigns(RefCell<HashMap<Outline, Vec<(Fraction, Signs)>>>);

type Outline = (Vec<usize>, u64);

impl Clone for KnownSigns {
    fn clone(&self) -> KnownSigns {
        KnownSigns::default()
    }
}

impl KnownSigns {
    pub fn forget(&self) {
        self.0.take();
    }

    fn recalled(
        &self,
        fraction: &Fraction,
        find: impl FnOnce() -> Outcome<Signs>,
    ) -> Outcome<Signs> {
        let key = (fraction.generators(), fraction.term_count());
        let known = self
            .0
            .borrow()
            .get(&key)
            .and_then(|all| all.iter().find(|(own, _)| own == fraction).map(|own| own.1));
        let Some(signs) = known else {
            let signs = find()?;
            let mut all = self.0.borrow_mut();
            if all.len() < MOST_KEPT && fraction.bits() < 100_000 {
                all.entry(key).or_default().push((fraction.clone(), signs));
            }
            return Ok(signs);
        };
        work::spend(2).map(|()| signs)
    }
}

impl Symbols {
    pub fn signs(&self, fraction: &Fraction) -> Outcome<Signs> {
        if let Some(value) = fraction.to_rational() {
            return Ok(Signs::of(value.cmp0()));
        }
        work::spend(1)?;
        match work::attempt(EFFORT, || self.possible_signs(fraction)) {
            Err(fault) if fault.cause() == Cause::Unsupported => Ok(self.any_sign(fraction)),
            result => result,
        }
    }

    fn any_sign(&self, fraction: &Fraction) -> Signs {
        if self.has_real_atoms(fraction) { Signs::REAL } else { Signs::ANY }
    }

    fn possible_signs(&self, fraction: &Fraction) -> Outcome<Signs> {
        if let Some(value) = fraction.to_rational() {
            return Ok(Signs::of(value.cmp0()));
        }
        self.known_signs.recalled(fraction, || self.signs_by_factors(fraction))
    }

    fn signs_by_factors(&self, fraction: &Fraction) -> Outcome<Signs> {
        let below = self.polynomial_signs(&fraction.denominator())?.raised(-1);
        let whole = self.polynomial_signs(&fraction.numerator())?.times(below);
        let is_linear = || {
            fraction.is_polynomial()
                && fraction
                    .terms()
                    .iter()
                    .all(|(_, monomial)| matches!(monomial[..], [] | [(_, 1)]))
        };
        if whole.is_single() || whole != Signs::NONE && self.facts.is_empty() && is_linear() {
            return Ok(whole);
        }
        let (constant, factors) = fraction.factors()?;
        let mut product = Signs::of(constant.cmp0());
        for (factor, exponent) in &factors {
            product = product.times(self.polynomial_signs(factor)?.raised(*exponent));
        }
        // No sign at all means that the fraction has no value here; callers expect some sign.
        Ok(Some(whole & product)
            .filter(|&signs| signs != Signs::NONE)
            .unwrap_or(self.any_sign(fraction)))
    }

    fn polynomial_signs(&self, polynomial: &Fraction) -> Outcome<Signs> {
        let Some(&latest) = polynomial.generators().last() else {
            return self.possible_signs(polynomial);
        };
        let entry = self.entry(latest);
        let mut known = self.any_sign(polynomial);
        if *polynomial == Fraction::generator(latest) {
            known = known & entry.domain.signs;
        }
        for (_, signs) in self.facts.iter().filter(|(fact, _)| fact == polynomial) {
            known = known & *signs;
        }
        if known.meets(Signs::ZERO) && self.is_transcendental(polynomial) {
            known = known.without(Signs::ZERO);
        }
        if !known.is_single() && self.variables(polynomial) == 0 {
            known = known & self.enclosed_signs(polynomial, None)?;
        }
        if known.is_single() || !self.has_real_atoms(polynomial) {
            return Ok(known);
        }
        let coefficients = polynomial.coefficients(latest);
        known = known
            & match (&entry.atom, &entry.domain.extent, coefficients.as_slice()) {
                (Atom::Root(radicand, 2), _, [plain, radical]) => {
                    self.signs_with_root(plain, radical, radicand, entry.domain.signs)?
                }
                (_, Extent::Infinitesimal { above_only }, _) => {
                    self.signs_near_zero(&coefficients, *above_only)?
                }
                (_, Extent::Unbounded, _) => {
                    let reversed: Vec<Fraction> = coefficients.iter().rev().cloned().collect();
                    self.signs_near_zero(&reversed, true)?
                }
                (_, Extent::Between(ends), _) => self.signs_between(&coefficients, ends)?,
            };
        if !known.is_single() && self.admits_unknowns {
            known = self.linear_signs(polynomial, known)?;
        }
        if !known.is_single()
            && let Some(signs) = self.signs_by_cells(polynomial)?
        {
            known = known & signs;
        }
        if let ([constant, linear, square], true) = (coefficients.as_slice(), known == Signs::REAL)
        {
            let discriminant =
                linear.pow(2)?.sub(&constant.mul(square)?.mul(&Fraction::integer(4))?)?;
            let (touches, leading) =
                (self.possible_signs(&self.reduce(discriminant)?)?, self.possible_signs(square)?);
            if touches.within(Signs::NONPOSITIVE) && leading.within(Signs::NONZERO) {
                known = leading | touches & Signs::ZERO;
            }
        }
        Ok(known)
    }

    /// The signs of `a + b√r`. Where the terms disagree, `a² − b²r` tells which is larger.
    fn signs_with_root(
        &self,
        a: &Fraction,
        b: &Fraction,
        radicand: &Fraction,
        root: Signs,
    ) -> Outcome<Signs> {
        let (first, second) = (self.possible_signs(a)?, self.possible_signs(b)?.times(root));
        let larger = match first.times(second).meets(Signs::NEGATIVE) {
            true => {
                self.possible_signs(&self.reduce(a.pow(2)?.sub(&b.pow(2)?.mul(radicand)?)?)?)?
            }
            false => Signs::REAL,
        };
        let pairs =
            first.members().flat_map(|left| second.members().map(move |right| (left, right)));
        Ok(pairs.fold(Signs::NONE, |all, (left, right)| {
            all | match (left, right) {
                _ if left == right => left,
                (Signs::ZERO, _) => right.when(larger.meets(Signs::NEGATIVE)),
                (_, Signs::ZERO) => left.when(larger.meets(Signs::POSITIVE)),
                _ => left.times(larger),
            }
        }))
    }

    fn signs_near_zero(&self, coefficients: &[Fraction], above_only: bool) -> Outcome<Signs> {
        let lowest = coefficients.iter().find(|part| !(above_only && part.is_zero()));
        let signs = lowest.map_or(Ok(Signs::ZERO), |lowest| self.possible_signs(lowest))?;
        Ok(if signs.meets(Signs::ZERO) { Signs::REAL } else { signs })
    }

    /// Maps the range onto `t >= 0`, where a polynomial has the sign of its coefficients if they
    /// agree: `x = a + t`, `x = b - t`, or `x = (a + bt)/(1 + t)` with the denominator cleared.
    fn signs_between(&self, coefficients: &[Fraction], ends: &[Option<End>; 2]) -> Outcome<Signs> {
        let (mapped, closed) = match ends {
            [Some(lower), Some(upper)] => {
                let mut mapped =
                    scaled(&shifted(coefficients, &lower.value)?, &upper.value.sub(&lower.value)?)?;
                mapped.reverse();
                (shifted(&mapped, &Fraction::integer(1))?, [upper.closed, lower.closed])
            }
            [Some(lower), None] => (shifted(coefficients, &lower.value)?, [lower.closed, false]),
            [None, Some(upper)] => (
                scaled(&shifted(coefficients, &upper.value)?, &Fraction::integer(-1))?,
                [upper.closed, false],
            ),
            [None, None] => {
                let zero = Some(End { value: Fraction::integer(0), closed: true });
                let above = self.signs_between(coefficients, &[zero.clone(), None])?;
                return Ok(above | self.signs_between(coefficients, &[None, zero])?);
            }
        };
        let (mut all, mut strict) = (Signs::NONE, Vec::new());
        for coefficient in mapped {
            let signs = self.possible_signs(&self.reduce(coefficient)?)?;
            all = all | signs;
            if !(all.within(Signs::NONNEGATIVE) || all.within(Signs::NONPOSITIVE)) {
                return Ok(Signs::REAL);
            }
            strict.push(!signs.meets(Signs::ZERO));
        }
        // At a closed end only the first or the last coefficient is left.
        let is_strict = strict.contains(&true)
            && (!closed[0] || strict[0])
            && (!closed[1] || strict[strict.len() - 1]);
        Ok(all.without(Signs::ZERO) | Signs::ZERO.when(!is_strict))
    }
}

/// The coefficients of `p(x + offset)`.
fn shifted(coefficients: &[Fraction], offset: &Fraction) -> Outcome<Vec<Fraction>> {
    let mut result = coefficients.to_vec();
    for done in (0..result.len()).take_while(|_| !offset.is_zero()) {
        for place in (done..result.len() - 1).rev() {
            result[place] = result[place].add(&result[place + 1].mul(offset)?)?;
        }
    }
    Ok(result)
}

/// The coefficients of `p(factor x)`.
fn scaled(coefficients: &[Fraction], factor: &Fraction) -> Outcome<Vec<Fraction>> {
    coefficients
        .iter()
        .zip(0..)
        .map(|(coefficient, degree)| coefficient.mul(&factor.pow(degree)?))
        .collect()
}
