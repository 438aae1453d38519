//! Kummer's function with a large lower parameter, as in the far tail of a Poisson law.
//!
//! FLINT turns to quadrature there, which may run long and end with no digit.

use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::flint::Ball;
use crate::number::{Context, Value};

/// FLINT sums the series itself for a lower parameter below this.
pub const LARGE: f64 = 4096.0;
/// Where the series has more terms than this, another method is worth trying.
const LONG: f64 = 65536.0;

/// About how many terms `M(1, b, z)` needs: they fall both geometrically and as a bell curve.
fn terms_needed(b: &Value, z: &Value, precision: u32) -> f64 {
    let (nats, size) = (0.7 * f64::from(precision), b.estimate());
    let fall = ((b - z).estimate().max(0.0) / z.estimate()).ln_1p();
    (nats / fall).min((2.0 * nats * size).sqrt() + nats)
}

/// If the series is long, by how many standard deviations `z` lies below `b`.
pub fn depth_if_long(b: &Value, z: &Value, precision: u32) -> Option<f64> {
    (terms_needed(b, z, precision) > LONG).then(|| (b - z).estimate() / b.estimate().sqrt())
}

/// `M(a, b, z)` for `0 < a < 2`, large `b` and `0 < z <= b`, or what Kummer's transformation brings there.
pub fn with_large_parameter(c: &Context, [a, b, z]: &[Value; 3]) -> Option<Value> {
    let precision = c.precision("`hyp1f1`").ok()?;
    ([a, b, z].into_iter().all(Value::is_plain) && b.estimate() > LARGE).then_some(())?;
    if z.surely(Signs::NEGATIVE) {
        return Some(with_large_parameter(c, &[b - a, b.clone(), -z])? * c.exp(z));
    }
    let are_positive = [a, &(2 - a), z, &(b + 1 - z)].iter().all(|own| own.surely(Signs::POSITIVE));
    let suits_quadrature =
        || b.estimate() < 1e15 && depth_if_long(b, z, precision).is_some_and(|depth| depth < 10.0);
    (are_positive && !suits_quadrature()).then(|| {
        let count = terms_needed(b, z, precision + 24) as u64;
        series([a, b, z], count.saturating_add(2), precision + 32).map(Value::from).into()
    })
}

/// For positive arguments. Past `count` terms the ratio `(a + n) z/((n + 1)(b + n))` is at most
/// `z/(b + count)` times the larger of 1 and `(a + count)/(count + 1)`, since that factor tends monotonely to 1.
fn series([a, b, z]: [&Value; 3], count: u64, precision: u32) -> Outcome<Ball> {
    work::spend(count.saturating_mul(4 * work::product_cost(precision.into())))?;
    let (a, b, z) = (a.to_ball(precision)?, b.to_ball(precision)?, z.to_ball(precision)?);
    let number = |n: u64| Ball::integer(n as i64, precision);
    let ratio = |n: u64| &(&z * &(&a + &number(n))) / &(&(&b + &number(n)) * &number(n + 1));
    let slack = &number(1) - &ratio(count).hull(&(&z / &(&b + &number(count))));
    if !slack.real_part_is_positive() {
        return Err(Fault::imprecise("the series of `hyp1f1` could not be bounded"));
    }
    let rest = (&number(1) / &slack).hull(&number(1));
    Ok((0..count).rev().fold(rest, |rest, n| &number(1) + &(&ratio(n) * &rest)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_series_holds_the_whole_sum() {
        for a in [Value::ratio(1, 9), Value::from(1), Value::ratio(19, 10)] {
            let arguments = [&a, &Value::from(9), &Value::from(6)];
            let whole =
                crate::flint::special::hyp1f1(&arguments.map(|own| own.to_ball(128).unwrap()));
            assert!((1..4).all(|count| series(arguments, count, 128).unwrap().contains(&whole)));
        }
    }
}
