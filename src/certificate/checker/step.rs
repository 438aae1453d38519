//! One step of a claim, in one case.

use super::evaluate::{Evaluator, satisfies};
use super::number::{Number, whole};
use super::record::{Claim, Tree};
use super::stop::{Checked, Stop, uncovered};

/// Whether a printed decimal is the value rounded or truncated to the digits shown.
fn is_printed_as(value: &Number, decimal: &Number, text: &str) -> Checked<bool> {
    let places = text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let distance = (0..places).fold(value.minus(decimal), |distance, _| distance.times(&whole(10)));
    let is_between = |number: &Number, low: i64, high: i64| {
        Ok(number.minus(&whole(low)).sign()?.is_ge() && number.minus(&whole(high)).sign()?.is_le())
    };
    // Cutting off moves a value towards 0, so the value lies less than one unit beyond the decimal.
    let outward = distance.times(&whole(if value.sign()?.is_lt() { -1 } else { 1 }));
    Ok(is_between(&distance.times(&whole(2)), -1, 1)?
        || is_between(&outward, 0, 1)? && outward != whole(1))
}

/// The two sides of a step in the evaluator's case, and whether they stand in its relation.
pub fn try_step<'a>(
    evaluator: &mut Evaluator<'a>,
    claim: &'a Claim,
    step: &'a [Tree],
) -> Checked<([Number; 2], bool)> {
    for condition in &claim.conditions {
        if !evaluator.holds(condition, true)? {
            return Err(Stop::Outside);
        }
    }
    for (name, _) in claim.given() {
        evaluator.variable(name)?;
    }
    if evaluator.case.is_narrow {
        return Err(Stop::TooNarrow);
    }
    let [left, right] = [evaluator.value(&step[0])?, evaluator.value(&step[2])?];
    let digits = match step[2].split() {
        ("-", [size]) => size.split().0,
        (size, _) => size,
    };
    let holds = match step[1].split().0 {
        "=" => left == right,
        "~" if evaluator.case.is_constant(&left)
            && digits.chars().all(|sign| sign.is_ascii_digit() || sign == '.') =>
        {
            is_printed_as(&left, &right, digits)?
        }
        "~" => return uncovered("this form of `~`"),
        relation => satisfies(relation, evaluator.case.sign(&left.minus(&right))?)?,
    };
    Ok(([left, right], holds))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_is_the_value_rounded_or_cut_off_towards_zero() {
        for value in -40..=40 {
            for tenths in -12..=12 {
                let over = |top, bottom| whole(top).times(&whole(bottom).inverse().unwrap());
                let found = is_printed_as(&over(value, 40), &over(tenths, 10), "0.0").unwrap();
                let wanted = (value - 4 * tenths).abs() <= 2 || value / 4 == tenths;
                assert_eq!(found, wanted, "{value}/40 as {tenths}/10");
            }
        }
    }
}
