//! Functions put between the inner and the outer operation.

use super::pick;
use super::reference::Known;
use super::reference::Lack::Unsettled;
use crate::support::Dice;
use num_complex::Complex64;

/// No inner operation tends to this, or to an integer less this, so rounding never picks the branch.
const THRESHOLD: f64 = 5. / 13.;

type Map = fn(Complex64) -> Complex64;

pub struct Wrapper {
    /// `U` stands for the argument, and `R` for its real part.
    pattern: &'static str,
    function: Map,
}

impl Wrapper {
    pub fn draw(dice: &mut Dice) -> Wrapper {
        let table: [(_, Map); 9] = [
            ("abs(U)", |u| u.norm().into()),
            ("exp(-abs(U))", |u| (-u.norm()).exp().into()),
            ("(U)^2", |u| u * u),
            ("re(U)", |u| u.re.into()),
            ("im((1 + i)*(U))", |u| (u.re + u.im).into()),
            ("atan(R)", |u| u.re.atan().into()),
            ("sqrt(R)", |u| Complex64::from(u.re).sqrt()),
            ("floor(R + 5/13)", |u| (u.re + THRESHOLD).floor().into()),
            ("if(R > 5/13, 1, -2)", |u| if u.re > THRESHOLD { 1. } else { -2. }.into()),
        ];
        if dice.below(3) == 0 {
            return Wrapper { pattern: "(U)", function: |u| u };
        }
        let (pattern, function) = pick(dice, table);
        Wrapper { pattern, function }
    }

    pub fn around(&self, argument: &str, is_real: bool) -> String {
        self.pattern.replace('R', if is_real { "U" } else { "re(U)" }).replace('U', argument)
    }

    pub fn of(&self, argument: Known) -> Known {
        Some((self.function)(argument?)).filter(|value| value.is_finite()).ok_or(Unsettled)
    }
}
