//! Polynomials in one variable, their quotients, and where their roots lie.

use crate::certificate::checker::number::{Number, whole};
use crate::certificate::checker::stop::{Checked, WORK, uncovered};
use std::cell::Cell;
use std::cmp::Ordering;

thread_local!(static SPENT: Cell<u64> = const { Cell::new(0) });

pub fn start_counting() {
    SPENT.set(0);
}

/// Adds to the work, which the arithmetic here counts by itself, and fails if that is too much.
pub fn spend(amount: u64) -> Checked<()> {
    SPENT.set(SPENT.get().saturating_add(amount));
    if work_left() > 0 { Ok(()) } else { uncovered("too much work") }
}

pub fn work_left() -> u64 {
    (WORK / 2).saturating_sub(SPENT.get())
}

/// That of one operation, with the reduction of its result to lowest terms.
fn cost(number: &Number) -> u64 {
    let words = number.bits() / 64 + 1;
    words * (words.isqrt() + words / 8) + 2
}

pub trait Field: Clone + PartialEq {
    fn of_whole(value: i64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;

    fn is_zero(&self) -> bool {
        *self == Self::of_whole(0)
    }

    fn negated(&self) -> Self {
        self.times(&Self::of_whole(-1))
    }
}

fn counted(number: Number) -> Number {
    SPENT.set(SPENT.get().saturating_add(cost(&number)));
    number
}

impl Field for Number {
    fn of_whole(value: i64) -> Number {
        whole(value)
    }

    fn plus(&self, other: &Number) -> Number {
        counted(Number::plus(self, other))
    }

    fn times(&self, other: &Number) -> Number {
        counted(Number::times(self, other))
    }
}

/// The coefficients from the constant up. The last is not zero.
#[derive(Clone, PartialEq)]
pub struct Polynomial<C>(Vec<C>);

impl<C: Field> Polynomial<C> {
    pub fn new(mut coefficients: Vec<C>) -> Polynomial<C> {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Polynomial(coefficients)
    }

    pub fn constant(value: C) -> Polynomial<C> {
        Polynomial::new(vec![value])
    }

    pub fn coefficients(&self) -> &[C] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> C {
        self.0.get(power).cloned().unwrap_or_else(|| C::of_whole(0))
    }

    pub fn plus(&self, other: &Polynomial<C>) -> Polynomial<C> {
        let sum = |power| self.coefficient(power).plus(&other.coefficient(power));
        Polynomial::new((0..self.0.len().max(other.0.len())).map(sum).collect())
    }

    pub fn times(&self, other: &Polynomial<C>) -> Polynomial<C> {
        let mut product = vec![C::of_whole(0); self.0.len() + other.0.len()];
        for (low, ours) in self.0.iter().enumerate() {
            for (high, theirs) in other.0.iter().enumerate() {
                product[low + high] = product[low + high].plus(&ours.times(theirs));
            }
        }
        Polynomial::new(product)
    }

    pub fn scaled(&self, factor: &C) -> Polynomial<C> {
        self.map(|own| own.times(factor))
    }

    pub fn map(&self, change: impl Fn(&C) -> C) -> Polynomial<C> {
        Polynomial::new(self.0.iter().map(change).collect())
    }

    pub fn at(&self, point: &C) -> C {
        self.0.iter().rfold(C::of_whole(0), |value, own| value.times(point).plus(own))
    }

    /// The polynomial of `x + step`.
    pub fn moved(&self, step: i64) -> Polynomial<C> {
        let (mut parts, step) = (self.0.clone(), C::of_whole(step));
        for done in 1..parts.len() {
            for power in (done..parts.len()).rev() {
                parts[power - 1] = parts[power - 1].plus(&parts[power].times(&step));
            }
        }
        Polynomial(parts)
    }
}

impl Polynomial<Number> {
    /// Fails if the work that is left would not pay for a product or a shift of this size.
    pub fn afford(&self) -> Checked<()> {
        let work =
            (self.0.len() as u64).pow(2).saturating_mul(self.0.iter().map(cost).max().unwrap_or(0));
        if work < work_left() { Ok(()) } else { uncovered("too much work") }
    }

    /// One over the leading coefficient; 1 for the zero polynomial.
    fn scale(&self) -> Number {
        self.0.last().and_then(|leading| leading.inverse().ok()).unwrap_or(whole(1))
    }

    /// The quotient and the remainder, for a monic divisor.
    fn divided(&self, divisor: &Self) -> (Self, Self) {
        let (mut rest, degree) = (self.0.clone(), divisor.0.len() - 1);
        for top in (degree..rest.len()).rev() {
            let multiple = rest[top].negated();
            for (place, own) in divisor.0[..degree].iter().enumerate() {
                let low = top - degree + place;
                rest[low] = Field::plus(&rest[low], &Field::times(own, &multiple));
            }
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        (Polynomial::new(quotient), Polynomial::new(rest))
    }

    /// The monic greatest common divisor with a monic polynomial, or 1 once the work is spent.
    fn common_divisor(&self, other: &Self) -> Self {
        let (mut divisor, mut rest) = (other.clone(), self.divided(other).1);
        while !rest.0.is_empty() {
            if rest.afford().is_err() {
                return Polynomial::constant(whole(1));
            }
            let next = rest.scaled(&rest.scale());
            (rest, divisor) = (divisor.divided(&next).1, next);
        }
        divisor
    }

    /// The changes of sign among its derivatives at a point. By Budan's theorem, there are at most
    /// as many roots in `(a, b]` as there are changes at `a` more than at `b`.
    fn changes_at(&self, point: i64) -> Checked<usize> {
        self.afford()?;
        let mut signs =
            self.moved(point).0.iter().map(Number::sign).collect::<Checked<Vec<_>>>()?;
        signs.retain(|sign| sign.is_ne());
        signs.dedup();
        Ok(signs.len().saturating_sub(1))
    }

    /// The sign that it has everywhere from this point on, if its derivatives show one.
    pub fn sign_from(&self, point: i64) -> Checked<Option<Ordering>> {
        let sign = self.at(&whole(point)).sign()?;
        Ok((self.0.is_empty() || sign.is_ne() && self.changes_at(point)? == 0).then_some(sign))
    }

    /// The largest integer root above `low`, which is at least -1.
    pub fn last_root(&self, low: i64) -> Checked<Option<i64>> {
        for high in (0..15).map(|step| (low + 2) << (3 * step)) {
            if self.changes_at(high)? == 0 {
                return self.last_root_between(low, high);
            }
        }
        uncovered("a very large root")
    }

    fn last_root_between(&self, low: i64, high: i64) -> Checked<Option<i64>> {
        if self.changes_at(low)? == self.changes_at(high)? {
            return Ok(None);
        }
        if high == low + 1 {
            return Ok(self.at(&whole(high)).is_zero().then_some(high));
        }
        let middle = low + (high - low) / 2;
        match self.last_root_between(middle, high)? {
            None => self.last_root_between(low, middle),
            found => Ok(found),
        }
    }
}

/// A rational function of `n`, with a monic denominator.
#[derive(Clone, PartialEq)]
pub struct Ratio {
    pub top: Polynomial<Number>,
    pub bottom: Polynomial<Number>,
}

impl Ratio {
    pub fn of(top: Polynomial<Number>) -> Ratio {
        Ratio { top, bottom: Polynomial::constant(whole(1)) }
    }

    pub fn constant(value: Number) -> Ratio {
        Ratio::of(Polynomial::constant(value))
    }

    fn lowest(top: Polynomial<Number>, bottom: Polynomial<Number>) -> Ratio {
        if bottom.0.len() == 1 {
            return Ratio { top, bottom };
        }
        let common = top.common_divisor(&bottom);
        Ratio { top: top.divided(&common).0, bottom: bottom.divided(&common).0 }
    }

    pub fn afford(&self) -> Checked<()> {
        self.top.afford().and(self.bottom.afford())
    }

    /// It has new poles, which the caller must answer for.
    pub fn flipped(&self) -> Checked<Ratio> {
        if self.is_zero() {
            return uncovered("a divisor that vanishes");
        }
        let scale = self.top.scale();
        Ok(Ratio { top: self.bottom.scaled(&scale), bottom: self.top.scaled(&scale) })
    }

    pub fn moved(&self, step: i64) -> Ratio {
        Ratio { top: self.top.moved(step), bottom: self.bottom.moved(step) }
    }
}

impl Field for Ratio {
    fn of_whole(value: i64) -> Ratio {
        Ratio::constant(whole(value))
    }

    fn plus(&self, other: &Ratio) -> Ratio {
        match () {
            () if self.is_zero() => other.clone(),
            () if other.is_zero() => self.clone(),
            () if self.bottom == other.bottom => {
                Ratio::lowest(self.top.plus(&other.top), self.bottom.clone())
            }
            () => Ratio::lowest(
                self.top.times(&other.bottom).plus(&other.top.times(&self.bottom)),
                self.bottom.times(&other.bottom),
            ),
        }
    }

    fn times(&self, other: &Ratio) -> Ratio {
        let one = Ratio::lowest(self.top.clone(), other.bottom.clone());
        let two = Ratio::lowest(other.top.clone(), self.bottom.clone());
        Ratio { top: one.top.times(&two.top), bottom: one.bottom.times(&two.bottom) }
    }

    fn is_zero(&self) -> bool {
        self.top.0.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_roots(roots: &[(i64, i64)]) -> Polynomial<Number> {
        let factor =
            |&(top, bottom): &(i64, i64)| Polynomial::new(vec![whole(-top), whole(bottom)]);
        roots.iter().map(factor).fold(Polynomial::constant(whole(1)), |all, own| all.times(&own))
    }

    #[test]
    fn the_last_integer_root_is_found_among_others() {
        let last = |roots| with_roots(roots).last_root(-1).unwrap();
        assert_eq!(last(&[(3, 1), (100_000, 1), (100_000, 1), (200_003, 2)]), Some(100_000));
        assert_eq!(last(&[(0, 1), (7, 2), (-4, 1)]), Some(0));
        assert_eq!(last(&[(7, 2), (-1, 1)]), None);
    }

    #[test]
    fn a_sign_is_settled_only_past_every_root() {
        let polynomial = with_roots(&[(7, 2), (11, 3), (5, 1)]);
        let signs = [2, 4, 5, 6].map(|point| polynomial.sign_from(point).unwrap());
        assert_eq!(signs, [None, None, None, Some(Ordering::Greater)]);
    }
}
