//! How far a floating-point output is from a true value.

use super::floats::rounded_by;
use crate::analysis::binary::FloatType;
use crate::base::fault::Outcome;
use crate::number::Value;
use crate::report::comparison::Distance;
use rug::Rational;

/// A value this many bits below the least float changes no digit of an error, whose last is 0.001.
const BELOW_NOTICE: i64 = 16;

/// The distance, if the truth is known well enough to be sure of its digits.
///
/// The rounded value is monotone in the truth, and while it stays the same so is the signed error.
/// So what both ends of a ball give holds for all of it.
pub fn distance(float: FloatType, output: f64, truth: &Value) -> Outcome<Option<Distance>> {
    let at = |truth: &Rational| {
        // Adding 0 makes one value of the two zeros.
        let rounded = float.nearest(truth) + 0.0;
        let error = match [output, rounded].map(Rational::from_f64) {
            [Some(output), Some(rounded)] => {
                Some(float.error(&output, truth, &rounded)?.to_string())
            }
            _ => None,
        };
        Ok((rounded, error))
    };
    let found = rounded_by(&within_reach(float, output, truth)?, at)?;
    Ok(found.map(|(rounded, error)| {
        let ulps = match error {
            Some(error) => error.trim_start_matches('-').into(),
            None if rounded == output => "0.000".into(),
            None => "inf".into(),
        };
        Distance { rounded, ulps }
    }))
}

/// The ends of a ball such as `exp(-10^20)` are too long to write down. A real ball that is far
/// outside the type's range gives way to a value that has the same rounding and error.
fn within_reach(float: FloatType, output: f64, truth: &Value) -> Outcome<Value> {
    let ball = truth.to_ball(64)?;
    if truth.as_rational().is_some() || !ball.is_real() {
        return Ok(truth.clone());
    }
    let least = [ball.lower(), ball.upper()].map(|end| end.log2_bound());
    if !ball.contains_zero() && least[0].min(least[1]) > float.ceiling() + 1 {
        let beyond = Rational::from(1) << float.ceiling() as isize;
        return Ok(if ball.estimate() < 0.0 { -beyond } else { beyond }.into());
    }
    if ball.log2_bound() < float.floor() - BELOW_NOTICE && !is_at_a_tie(float, output)? {
        return Ok(0.into());
    }
    Ok(truth.clone())
}

/// Against 0 the error is a whole number of ulps. Its rounding is then the same for any truth
/// below notice, unless that number is halfway between two roundings, as 10,005 is.
fn is_at_a_tie(float: FloatType, output: f64) -> Outcome<bool> {
    let Some(output) = Rational::from_f64(output) else { return Ok(false) };
    let slight = Rational::from(1) << (float.floor() - BELOW_NOTICE) as isize;
    let error =
        |truth: &Rational| float.error(&output, truth, Rational::ZERO).map(|own| own.to_string());
    Ok(error(&slight)? != error(&-slight.clone())?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::testing::numeric;

    fn measured(output: f64, truth: &str) -> Option<(f64, String)> {
        let found = distance(FloatType::F64, output, &numeric(truth).unwrap()).unwrap();
        found.map(|Distance { rounded, ulps }| (rounded, ulps))
    }

    #[test]
    fn values_outside_the_range_round_to_zero_or_infinity() {
        let infinity = f64::INFINITY;
        assert_eq!(measured(0.0, "-exp(-10^10)"), Some((0.0, "0.000".into())));
        assert_eq!(measured(5e-324, "exp(-10^10)"), Some((0.0, "1.000".into())));
        assert_eq!(measured(-infinity, "-exp(10^10)"), Some((-infinity, "0.000".into())));
        assert_eq!(measured(-infinity, "exp(10^10)"), Some((infinity, "inf".into())));
        assert_eq!(measured(f64::MAX, "exp(710)"), Some((infinity, "inf".into())));
        assert_eq!(measured(f64::NAN, "1"), Some((1.0, "inf".into())));
    }

    #[test]
    fn a_tiny_truth_still_breaks_a_tie() {
        let output = f64::from_bits(10_005);
        assert_eq!(measured(output, "-exp(-1000)").unwrap().1, "1.001e4");
        assert_eq!(measured(output, "exp(-1000)").unwrap().1, "1.000e4");
    }

    #[test]
    fn a_wide_ball_gives_no_distance() {
        assert_eq!(measured(1.0, "(exp(100) + 1) - exp(100)"), None);
    }
}
