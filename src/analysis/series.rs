//! Infinite sums: the choice between adding terms, a closed form and acceleration.

use super::direct_sum::Series;
use super::partial::partial_sum;
use super::{EXACT_EFFORT, Fallback, acceleration, slow_sums};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::closed::{self, Body};
use crate::number::{Context, Value};

/// Above this precision a zeta value for each power of `1/k` costs more than one expansion of the whole term.
const MANY_BITS: u32 = 200;

pub fn sum(context: &Context, body: Body, from: &Value) -> Outcome<Value> {
    let Ok(precision) = context.precision("this sum") else {
        return closed::sum(context, body, from, None);
    };
    let Some(first) =
        from.as_integer().and_then(rug::Integer::to_i64).filter(|first| first.abs() < 1 << 40)
    else {
        return sum(
            context,
            &|context, offset| body(context, &(from + offset).checked()?),
            &0.into(),
        );
    };
    let inexact = context.inexact(precision);
    let plain = Series::new(&inexact, body, first);
    if let Ok(series) = &plain
        && series.is_cheap()?
    {
        return series.sum();
    }
    match plain {
        Err(fault) if matches!(fault.cause(), Cause::Diverges | Cause::Limit) => Err(fault),
        _ if context.is_rough() => plain?.sum(),
        _ => {
            let is_algebraic = plain.as_ref().is_ok_and(Series::is_algebraic);
            let accelerated = || acceleration::sum(&inexact, body, first, is_algebraic);
            let slowly = || {
                if is_algebraic || plain.is_err() {
                    slow_sums::sum(&inexact, body, first)
                } else {
                    Err(Fault::unsupported("the terms fall fast"))
                }
            };
            let cleverly = context
                .exactly(EXACT_EFFORT, |exact| closed::sum(exact, body, from, None))
                .or_try(|| {
                    if precision > MANY_BITS {
                        slowly().or_try(accelerated)
                    } else {
                        accelerated().or_try(slowly)
                    }
                });
            match cleverly {
                Err(fault) if fault.cause() != Cause::Limit => plain
                    .map_err(|fault| first_terms_fault(&inexact, body, from).unwrap_or(fault))?
                    .sum(),
                result => result,
            }
        }
    }
}

/// A term without a value explains a refusal better than a missing bound does.
fn first_terms_fault(context: &Context, body: Body, from: &Value) -> Option<Fault> {
    let fault =
        work::attempt(EXACT_EFFORT, || partial_sum(&context.roughly(), body, from, 4)).err()?;
    matches!(fault.cause(), Cause::Undefined | Cause::Domain | Cause::Diverges).then_some(fault)
}
