//! How far a floating-point output is from a true value.

use super::floats::{BELOW_NOTICE, rounded_by, slight, within_reach};
use crate::analysis::binary::FloatType;
use crate::base::fault::Outcome;
use crate::number::Value;
use crate::report::comparison::Distance;
use rug::Rational;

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
    let ball = truth.to_ball(64)?;
    let found = if ball.is_real()
        && ball.contains_zero()
        && ball.log2_bound() < float.floor() - BELOW_NOTICE
        && !ball.is_zero()
    {
        // Its sign may never be known, and matters only if the error is at a tie.
        let [above, below] = [at(&slight(float))?, at(&-slight(float))?];
        (above == below).then_some(above)
    } else {
        rounded_by(&within_reach(float, truth)?, at)?
    };
    Ok(found.map(|(rounded, error)| {
        let ulps = match error {
            Some(error) => error.trim_start_matches('-').into(),
            None if rounded == output => "0.000".into(),
            None => "inf".into(),
        };
        Distance { rounded, ulps }
    }))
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
    fn so_do_those_that_came_through_complex_numbers() {
        let wave = |x: &str| format!("(exp((1 + i)*{x}) + exp((1 - i)*{x}))/2");
        assert_eq!(measured(f64::NAN, &wave("(-10^9)")), Some((0.0, "inf".into())));
        assert_eq!(measured(1.0, &wave("10^9")), Some((f64::INFINITY, "inf".into())));
    }

    #[test]
    fn a_tiny_truth_still_breaks_a_tie() {
        let output = f64::from_bits(10_005);
        assert_eq!(measured(output, "-exp(-10^10)").unwrap().1, "1.001e4");
        assert_eq!(measured(output, "exp(-1000)").unwrap().1, "1.000e4");
    }

    #[test]
    fn a_wide_ball_gives_no_distance() {
        assert_eq!(measured(1.0, "(exp(100) + 1) - exp(100)"), None);
        assert_eq!(measured(0.0, "exp(-5000)*sqrt(1 - zeta(5000))"), None);
    }
}
