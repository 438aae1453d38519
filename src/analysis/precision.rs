//! Raising the precision until an answer is certain.

use super::rounding::bits_for;
use crate::algebra::{Signs, Symbols};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::number::{Context, Value};

/// Bits beyond those asked for, against the rounding errors of an ordinary computation.
const GUARD: u32 = 40;

/// The most bits that cancellation may eat before we give up.
const DEEPEST_CANCELLATION: u32 = 1 << 16;

/// Evaluates at rising precision until `read` accepts the value.
///
/// A ball never settles a tie or an exact zero, so exact evaluation is tried along the way.
pub fn refine<T>(
    digits: u64,
    evaluate: &dyn Fn(&Context) -> Outcome<Value>,
    read: &dyn Fn(&Value) -> Outcome<Option<T>>,
) -> Outcome<T> {
    let first = bits_for(digits) + GUARD;
    let (mut precision, mut exact, mut last_error, mut stalls) = (first, None, None, 0);
    let mut doubt: Option<Fault> = None;
    loop {
        let context = Context::balls(precision);
        // Once the precision has doubled twice in vain, more of it is a long shot.
        let effort = if precision > 4 * first { work::limits().work / 20 } else { u64::MAX };
        let outcome = work::capped(effort, || {
            exact.as_ref().map_or_else(|| evaluate(&context), |exact| context.imported(exact))
        });
        let reason = match outcome {
            Ok(value) => {
                if let Some(answer) = read(&value)? {
                    return Ok(answer);
                }
                let ball = value.to_ball(precision)?;
                let error = ball.radius().log2_bound();
                let gained = last_error.replace(error).map_or(i64::MAX, |last: i64| last - error);
                // Around zero, an error below the rounding of the terms says nothing of the method:
                // `erf(30)` is 1 within 1e-392 at every precision that cannot tell it from 1.
                let is_cancelled = ball.contains_zero() && error < -i64::from(precision);
                let is_stalled = gained < i64::from(precision / 16) && !is_cancelled;
                stalls = if is_stalled { stalls + 1 } else { 0 };
                shortfall(&ball, stalls > 0)
            }
            Err(fault) if fault.cause() == Cause::Imprecise => fault,
            Err(fault) if fault.cause() == Cause::Unsupported && exact.is_none() => {
                exact = Some(exactly(evaluate)?.ok_or(fault)?);
                continue;
            }
            Err(fault) if fault.cause() == Cause::Limit && precision > 2 * first => {
                return Err(doubt.unwrap_or(fault));
            }
            Err(fault) => return Err(fault),
        };
        if precision == 2 * first && exact.is_none() {
            exact = exactly(evaluate)?;
        }
        if stalls >= 4 || precision > 2 * first + DEEPEST_CANCELLATION {
            return Err(reason);
        }
        (doubt, precision) = (Some(reason), precision.saturating_mul(2));
    }
}

/// The exact value if there is one in reach, or the fault if that shows there is no value.
fn exactly(evaluate: &dyn Fn(&Context) -> Outcome<Value>) -> Outcome<Option<Value>> {
    match work::attempt(work::limits().work / 10, || evaluate(&Context::exact(Symbols::default())))
    {
        Ok(value) if value.surely(Signs::ZERO) => Ok(Some(0.into())),
        Ok(value) => Ok(value.is_exact().then_some(value)),
        Err(fault)
            if matches!(fault.cause(), Cause::Undefined | Cause::Domain | Cause::Diverges) =>
        {
            Err(fault)
        }
        Err(_) => Ok(None),
    }
}

fn shortfall(ball: &crate::flint::Ball, is_stalled: bool) -> Fault {
    let known = (ball.accurate_bits() * 3 / 10 - 1).max(0);
    Fault::imprecise(match (is_stalled, ball.contains_zero()) {
        (true, _) => {
            format!(
                "the bounds that obelus finds give only about {} of this value",
                crate::base::counted(known as usize, "digit")
            )
        }
        (false, true) => {
            let size = ball.log2_bound() * 3 / 10 + 1;
            format!(
                "the value is below 1e{size} in size, and obelus cannot tell whether it is zero"
            )
        }
        (false, false) => {
            "the value is too near a rounding boundary; try another number of digits".into()
        }
    })
}
