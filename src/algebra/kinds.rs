//! Whether an exact form is real, an integer, or clear of the poles of Γ.

use super::{Signs, Symbols, Truth};
use crate::flint::Fraction;

impl Symbols {
    /// Enough for the fraction to be real, though `(x + i)/(x + i)` is real without it.
    pub fn has_real_atoms(&self, fraction: &Fraction) -> bool {
        let is_real = |index| self.entry(index).domain.signs.within(Signs::REAL);
        fraction.generators().into_iter().all(is_real)
    }

    /// Whether the fraction is a polynomial with integer coefficients in integer atoms, so that
    /// each of its terms is an integer. `n(n + 1)/2` is an integer without this.
    pub fn has_integer_terms(&self, fraction: &Fraction) -> bool {
        fraction.denominator().is_one()
            && fraction.generators().into_iter().all(|index| self.entry(index).domain.integer)
    }

    /// Whether the fraction is real on all of the domain, or on none of it.
    pub fn reality(&self, fraction: &Fraction) -> Truth {
        if self.has_real_atoms(fraction) {
            return Truth::Certain;
        }
        Truth::excluded(self.signs(fraction).is_ok_and(|signs| signs == Signs::COMPLEX))
    }

    /// Whether the fraction is an integer on all of the domain, or on none of it.
    pub fn integrality(&self, fraction: &Fraction) -> Truth {
        if self.has_integer_terms(fraction) {
            return Truth::Certain;
        }
        Truth::excluded(
            self.is_transcendental(fraction) || self.avoids_integers(fraction).unwrap_or(false),
        )
    }

    /// The terms that are integers make no difference. What is left must be a constant that is no
    /// integer, or keep between two neighbouring ones, or off the real line.
    fn avoids_integers(&self, fraction: &Fraction) -> Option<bool> {
        let mut rest = fraction.clone();
        for (coefficient, unit) in super::symbols::summands(fraction).ok()? {
            if self.has_integer_terms(&unit) {
                let whole = unit.mul(&Fraction::rational(&coefficient.floor())).ok()?;
                rest = rest.sub(&whole).ok()?;
            }
        }
        if self.variables(&rest) == 0 {
            let ball = self.enclose(&rest, 128 + rest.height().min(1 << 16) as u32).ok()?;
            return Some(ball.is_finite() && !ball.contains_integer());
        }
        let beside = |mark: i64| self.signs(&rest.sub(&Fraction::integer(mark)).ok()?).ok();
        let is_after = |mark: i64| {
            beside(mark) == Some(Signs::POSITIVE) && beside(mark + 1) == Some(Signs::NEGATIVE)
        };
        Some(beside(0)? == Signs::COMPLEX || (-2..=1).any(is_after))
    }

    /// Whether the fraction is known to be none of 0, -1, -2, ... anywhere on the domain.
    pub fn avoids_poles(&self, fraction: &Fraction) -> bool {
        self.signs(fraction).is_ok_and(|signs| signs.within(Signs::POSITIVE | Signs::COMPLEX))
            || self.integrality(fraction).is_impossible()
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::Truth::{Certain, Impossible, Unknown};
    use crate::eval::testing::symbolic;

    #[test]
    fn only_what_is_never_an_integer_is_called_so() {
        let cases = [
            ("n^2 - 3", Certain),
            ("n*(n + 1)/2", Unknown),
            ("n/2", Unknown),
            ("x", Unknown),
            ("ln(2 + sqrt(3))/ln(2 - sqrt(3))", Unknown),
            ("1/2 - n", Impossible),
            ("n + pi", Impossible),
            ("u - n", Impossible),
        ];
        for (text, truth) in cases {
            assert_eq!(symbolic(text).unwrap().integrality(), truth, "{text}");
        }
    }
}
