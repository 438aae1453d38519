//! Printed decimals: is this the true value, rounded or cut off at the digits shown?

use super::comparison::{Failure, Finding};
use super::question::{Point, Step};
use crate::algebra::{Signs, rationals};
use crate::analysis::precision::refine;
use crate::analysis::rounding::nearest_even;
use crate::base::fault::{Cause, Fault, Outcome};
use crate::number::{Context, Value};
use crate::syntax::numeral::Numeral;
use rug::{Integer, Rational};

impl Step<'_> {
    pub(super) fn compare_printed(self, point: &Point) -> Outcome<Finding> {
        let Some((printed_side, printed)) = self.printed() else {
            return Err(Fault::unsupported("`~` needs a printed decimal"));
        };
        if !self.enter_point(&Context::balls(128), point)? {
            return Ok(Finding::Outside);
        }
        let (unit, shown) = (
            rationals::power_of_ten(printed.exponent)?,
            Value::from(rationals::of_numeral(printed)?),
        );
        let failure = |value: Outcome<Value>, reason, right_digits| {
            let mut sides = [value, Ok(shown.clone())];
            sides.rotate_left(1 - printed_side);
            Finding::Fails(Box::new(Failure { sides, reason, right_digits }))
        };
        let evaluate = |context: &Context| {
            self.enter_point(context, point).and_then(|_| self.side(context, 1 - printed_side))
        };
        let read = |value: &Value| {
            if value.surely(Signs::COMPLEX) {
                return Ok(Some(failure(
                    Ok(value.clone()),
                    Some("the value is not real".into()),
                    None,
                )));
            }
            let in_units = (value / Value::from(unit.clone())).checked()?;
            let ends = match in_units.as_rational() {
                Some(exact) => Some((exact.clone(), exact.clone())),
                None => in_units.to_ball(2)?.ends(),
            };
            let digits: Integer = printed.digits.parse().unwrap_or_default();
            Ok(match ends.and_then(|(low, high)| placement(&digits, &low, &high)) {
                None => None,
                Some(Placement::Wrong(right)) => {
                    let (distance, right) = (
                        Integer::from(&digits - &right),
                        Numeral { digits: right.to_string(), exponent: printed.exponent },
                    );
                    let direction = if distance.is_positive() { "high" } else { "low" };
                    let by = if distance.significant_bits() > 40 {
                        format!("far too {direction}")
                    } else {
                        format!("too {direction} by {} in its last place", distance.abs())
                    };
                    let reason =
                        format!("the value rounds to {right}; the printed decimal is {by}");
                    Some(failure(Ok(value.clone()), Some(reason), Some(right.to_string())))
                }
                // The imaginary part is tiny, but not known to vanish.
                Some(_) if !value.is_surely_real() => Some(Finding::Agrees(
                    printed.digits.trim_start_matches(['-', '0']).len() as i64,
                )),
                Some(Placement::Rounded) => Some(Finding::Holds(None)),
                Some(Placement::Truncated) => Some(Finding::Holds(Some(
                    "the decimal is the value cut off, not rounded".into(),
                ))),
            })
        };
        match refine(printed.digits.len() as u64 + 2, &evaluate, &read) {
            Err(fault) if fault.cause() == Cause::Undefined => Ok(Finding::Gap(fault)),
            Err(fault) if fault.cause() == Cause::Diverges => Ok(failure(Err(fault), None, None)),
            finding => finding,
        }
    }
}

enum Placement {
    Rounded,
    Truncated,
    /// With the right digits.
    Wrong(Integer),
}

/// How the printed digits stand to every value from `low` to `high`, in units of the last place.
fn placement(digits: &Integer, low: &Rational, high: &Rational) -> Option<Placement> {
    let is_rounded = |value: &Rational| Rational::from(value - digits).abs() * 2u8 <= 1;
    let is_truncated = |value: &Rational| value.clone().trunc() == *digits;
    // The values that round or truncate to the digits form one interval.
    let fits = |value: &Rational| is_rounded(value) || is_truncated(value);
    match (fits(low), fits(high)) {
        (true, true) if is_rounded(low) || is_rounded(high) => Some(Placement::Rounded),
        (true, true) => Some(Placement::Truncated),
        (false, false) => Some(nearest_even(low))
            .filter(|right| *right == nearest_even(high))
            .map(Placement::Wrong),
        _ => None,
    }
}
