//! Inverting a distribution function. A search guesses the point, and two comparisons then prove it.

use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::flint::Ball;
use crate::number::{Context, Value};

const MOST_STEPS: usize = 200;
/// The bits at which the search starts, beside those that large parameters cost.
const SEARCH_PRECISION: u32 = 64;

pub type Curve<'a> = &'a dyn Fn(&Context, &Value) -> Value;

/// A continuous law on the positive numbers: its distribution function, the complement, and the density.
pub struct Positive<'a> {
    pub tails: [Curve<'a>; 2],
    pub density: Curve<'a>,
}

fn not_found() -> Fault {
    Fault::imprecise("a quantile could not be enclosed")
}

impl Positive<'_> {
    /// For `0 < p < 1`. The distribution function rises strictly, so the quantile lies between any point
    /// at which it is below `p` and any at which it is above.
    pub fn quantile(
        &self,
        c: &Context,
        p: &Value,
        guess: &Value,
        parameters: &[Value],
    ) -> Outcome<Value> {
        if !(p.is_plain() && parameters.iter().all(Value::is_plain)) {
            return Err(not_found());
        }
        let sizes = parameters
            .iter()
            .filter_map(|own| own.to_ball(64).ok())
            .map(|ball| ball.log2_bound().unsigned_abs().min(1 << 16) as u32);
        let (precision, guard) = (c.precision("a quantile")?, 16 + 2 * sizes.max().unwrap_or(0));
        // The smaller tail is the one that is known to all its digits.
        let side = usize::from(p.to_ball(64)?.estimate() > 0.5);
        let target = if side == 0 { p.clone() } else { 1 - p };
        let (rough, _) = self.search(
            &c.inexact(SEARCH_PRECISION + guard),
            side,
            &target,
            c.ln(guess).to_ball(64)?,
            24,
        )?;
        let fine = &c.inexact(precision + guard + rough.log2_bound().clamp(0, 1 << 16) as u32);
        let (centre, doubt) = self.search(fine, side, &target, rough, precision.into())?;
        let reach = &doubt.magnitude().times_power_of_two(2)
            + &Ball::integer(1, 64).times_power_of_two(-i64::from(precision));
        let ends = [&centre - &reach, &centre + &reach].map(|end| end.exp().midpoint());
        for (end, sign) in ends.iter().zip([-1, 1]) {
            let excess = ((self.tails[side])(fine, &end.clone().into()) - &target).checked()?;
            (excess * sign * (1 - 2 * side as i64))
                .surely(Signs::POSITIVE)
                .then_some(())
                .ok_or_else(not_found)?;
        }
        Ok(ends[0].hull(&ends[1]).into())
    }

    /// Newton's method for `ln tail(exp u) = ln target`, whose left side is concave. Gives `u` and the last step.
    fn search(
        &self,
        c: &Context,
        side: usize,
        target: &Value,
        start: Ball,
        bits: i64,
    ) -> Outcome<(Ball, Ball)> {
        let precision = c.precision("a quantile")?;
        let mut u = start.midpoint().at_precision(precision);
        for _ in 0..MOST_STEPS {
            let x = Value::from(u.exp().midpoint());
            let tail = (self.tails[side])(c, &x);
            let step = (c.ln(&(target / &tail)) * &tail / ((self.density)(c, &x) * &x)
                * (1 - 2 * side as i64))
                .to_ball(precision)?
                .real_part();
            // A long step may leave the region in which the tail can be computed.
            let excess = (step.log2_bound() - u.log2_bound().max(0)).max(0);
            u = (&u + &step.times_power_of_two(-excess)).midpoint();
            if step.log2_bound() < -bits || step.contains_zero() {
                return Ok((u, step));
            }
        }
        Err(not_found())
    }
}

/// The least integer in `[lowest, highest]` that `reaches`, which stays true once it is, and is so at `highest`.
pub fn least_integer(
    guess: &Value,
    lowest: &Value,
    highest: Option<&Value>,
    reaches: &dyn Fn(&Value) -> Outcome<bool>,
) -> Outcome<Value> {
    let reaches = |k: &Value| {
        work::spend(10)?;
        match () {
            () if (k - lowest).has_sign(Signs::NEGATIVE)? => Ok(false),
            () if highest
                .map_or(Ok(false), |highest| (k - highest).has_sign(Signs::NONNEGATIVE))? =>
            {
                Ok(true)
            }
            () => reaches(k),
        }
    };
    let direction = if reaches(guess)? { -1 } else { 1 };
    let (mut near, mut stride) = (guess.clone(), Value::from(direction));
    while reaches(&(&near + &stride))? == (direction < 0) {
        (near, stride) = (near + &stride, stride * 2);
    }
    while !stride.is(direction) {
        stride = stride / 2;
        if reaches(&(&near + &stride))? == (direction < 0) {
            near = near + &stride;
        }
    }
    Ok(if direction < 0 { near } else { near + 1 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_ends_at_the_threshold_from_any_guess() {
        for (guess, threshold) in
            (-3..14).flat_map(|guess| (-2..13).map(move |threshold| (guess, threshold)))
        {
            let found = least_integer(&guess.into(), &0.into(), Some(&10.into()), &|k| {
                (k - threshold).has_sign(Signs::NONNEGATIVE)
            });
            assert!(found.unwrap().is(threshold.clamp(0, 10)), "{guess} {threshold}");
        }
    }
}
