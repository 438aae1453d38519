//! The functions of one argument that every kind of number supports.

use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::flint::Ball;

/// All others, such as `tan` and `ceil`, are written in terms of these. Branches are principal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Exp,
    Ln,
    Sin,
    Cos,
    Atan,
    Gamma,
    /// `1/Γ`, which has no poles.
    Rgamma,
    Zeta,
    Erf,
    Floor,
    Abs,
    Re,
    Im,
}

impl Function {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn of_ball(self, ball: &Ball) -> Outcome<Ball> {
        let precision = u64::from(ball.precision());
        let weight = match self {
            Function::Floor | Function::Abs | Function::Re | Function::Im => 1,
            Function::Gamma | Function::Rgamma | Function::Erf => 30 + precision / 20,
            Function::Zeta => zeta_terms(ball),
            _ => 8 + u64::from(precision.ilog2()) * precision.min(4000) / 1000,
        };
        work::spend(weight.saturating_mul(work::product_cost(precision)))?;
        if self == Function::Floor && !ball.is_real() {
            return Err(Fault::imprecise("the argument of `floor` is not known to be real"));
        }
        Ok(match self {
            Function::Exp => ball.exp(),
            Function::Ln => ball.ln(),
            Function::Sin => ball.sin(),
            Function::Cos => ball.cos(),
            Function::Atan => ball.atan(),
            Function::Gamma => ball.gamma(),
            Function::Rgamma => ball.reciprocal_gamma(),
            Function::Zeta => zeta(ball),
            Function::Erf => ball.erf(),
            Function::Floor => ball.floor(),
            Function::Abs => ball.abs(),
            Function::Re => ball.real_part(),
            Function::Im => ball.imaginary_part(),
        })
    }
}

/// About how many terms FLINT sums for ζ here.
pub fn zeta_terms(point: &Ball) -> u64 {
    (200 + u64::from(point.precision())) << point.imaginary_part().log2_bound().clamp(4, 30) >> 4
}

/// Far from the imaginary axis FLINT chooses an effort that has no bound, although little is
/// needed. For `σ = Re s >= 2` the terms from `3^-s` on add at most `3^-σ (1 + 3/(σ - 1))`, which is
/// at most `4 × 3^-σ`. The functional equation takes the far left there.
fn zeta(point: &Ball) -> Ball {
    let number = |value: i64| Ball::integer(value, point.precision());
    let far = number(i64::from(point.precision()) + 2);
    if (point - &far).real_part_is_positive() {
        let rest = &number(4) * &number(3).pow(&-&point.lower());
        return &(&number(1) + &number(2).pow(&-point)) + &rest.spread(!point.is_real());
    }
    // The trivial zeros are exact only in FLINT's own result.
    let is_small_integer = point.is_exact() && point.contains_integer() && point.log2_bound() < 24;
    if is_small_integer || point.real_part().log2_bound() <= far.log2_bound() {
        return point.zeta();
    }
    if !(point + &far).real_part_is_negative() {
        // So wide a ball has no useful image.
        return &number(1) / &number(0);
    }
    let (pi, mirrored) = (Ball::pi(point.precision()), &number(1) - point);
    let wave = (&pi * point).times_power_of_two(-1).sin();
    let size = &(&pi.times_power_of_two(1).pow(point) / &pi) * &mirrored.gamma();
    &(&wave * &size) * &zeta(&mirrored)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zeta_far_from_the_axis_meets_flints_own() {
        for real in [-190, 90] {
            let point = &Ball::integer(real, 64) + &Ball::imaginary_unit(64);
            let (own, exact) = (zeta(&point), point.at_precision(400).zeta());
            assert!((&own - &exact).contains_zero() && own.accurate_bits() > 40, "{real}");
        }
    }
}
