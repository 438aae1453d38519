//! Correct rounding to the number types of other libraries.

use crate::analysis::binary::FloatType;
use crate::analysis::rounding::nearest_even;
use crate::base::fault::{Fault, Outcome};
use crate::flint::Ball;
use crate::number::Value;
use rug::ops::Pow;
use rug::{Integer, Rational};
use rust_decimal::Decimal;

/// A value this many bits below the least float changes no digit of an error in ulps, but at a tie.
pub const BELOW_NOTICE: i64 = 16;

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
        return Err(not_real());
    }
    if !is_real_enough(&ball) {
        return Ok(None);
    }
    if !ball.contains_zero() && ball.log2_bound().abs() > 1 << 28 {
        return Err(out_of_range());
    }
    let Some((low, high)) = ball.ends() else { return Ok(None) };
    Ok(match (round(&low), round(&high)) {
        (Err(fault), Err(_)) if !ball.contains_zero() => return Err(fault),
        (Ok(low), Ok(high)) if low == high => Some(low),
        _ => None,
    })
}

fn is_real_enough(ball: &Ball) -> bool {
    let negligible = ball.log2_bound() - i64::from(ball.precision()) / 2;
    ball.is_real()
        || ball.imaginary_part_contains_zero() && ball.imaginary_part().log2_bound() < negligible
}

/// A size so far below the least float that only its sign bears on a rounding, or on an error in
/// ulps, whose last digit is 0.001.
pub fn slight(float: FloatType) -> Rational {
    Rational::from(1) << (float.floor() - BELOW_NOTICE) as isize
}

/// The ends of a ball such as `exp(-10^20)` are too long to write down. A real ball of one sign that
/// is far outside the type's range gives way to a short number on the same side of it.
pub fn within_reach(float: FloatType, value: &Value) -> Outcome<Value> {
    let ball = value.to_ball(64)?;
    if value.as_rational().is_some() || !is_real_enough(&ball) || ball.real_part().contains_zero() {
        return Ok(value.clone());
    }
    let size = if ball.log2_bound() < float.floor() - BELOW_NOTICE {
        slight(float)
    } else if ball.lower().log2_bound().min(ball.upper().log2_bound()) > float.ceiling() + 1 {
        Rational::from(1) << float.ceiling() as isize
    } else {
        return Ok(value.clone());
    };
    Ok(if ball.real_part_is_positive() { size } else { -size }.into())
}

pub fn not_real() -> Fault {
    Fault::domain("the value is not real")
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
