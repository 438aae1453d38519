//! Correct rounding to the number types of other libraries.

use crate::analysis::binary::FloatType;
use crate::analysis::rounding::nearest_even;
use crate::base::fault::{Fault, Outcome};
use crate::number::Value;
use rug::ops::Pow;
use rug::{Integer, Rational};
use rust_decimal::Decimal;

/// The result of a monotone rounding, if it is the same at both ends of the value.
pub fn rounded_by<T: PartialEq>(
    value: &Value,
    round: impl Fn(&Rational) -> Outcome<T>,
) -> Outcome<Option<T>> {
    if let Some(exact) = value.as_rational() {
        return round(exact).map(Some);
    }
    let ball = value.to_ball(2)?;
    if !ball.imaginary_part_contains_zero() {
        return Err(Fault::domain("the value is not real"));
    }
    if !ball.contains_zero() && ball.log2_bound().abs() > 1 << 28 {
        return Err(out_of_range());
    }
    let is_real_enough =
        ball.imaginary_part().log2_bound() < ball.log2_bound() - i64::from(ball.precision()) / 2;
    let Some((low, high)) = ball.ends().filter(|_| is_real_enough) else { return Ok(None) };
    Ok(match (round(&low), round(&high)) {
        (Err(fault), Err(_)) if !ball.contains_zero() => return Err(fault),
        (Ok(low), Ok(high)) if low == high => Some(low),
        _ => None,
    })
}

fn out_of_range() -> Fault {
    Fault::domain("the value is outside the range of this number type")
}

/// The nearest double, subnormal ones included.
pub fn to_f64(value: &Rational) -> Outcome<f64> {
    Some(FloatType::F64.nearest(value)).filter(|float| float.is_finite()).ok_or_else(out_of_range)
}

/// The nearest `Decimal`, with as many places as its 96 bits hold.
pub fn to_decimal(value: &Rational) -> Outcome<Decimal> {
    let with_places = |places: u32| {
        let mantissa = nearest_even(&(value.clone() * Integer::from(10).pow(places))).to_i128()?;
        Decimal::try_from_i128_with_scale(mantissa, places).ok()
    };
    (0..=Decimal::MAX_SCALE)
        .rev()
        .find_map(with_places)
        .map(|decimal| decimal.normalize())
        .ok_or_else(out_of_range)
}
