//! Sums and products over any range of integers.

use super::partial::{partial_product, partial_sum};
use super::{EXACT_EFFORT, Fallback, series};
use crate::algebra::{Function, Signs};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::closed::{self, Body, Ends};
use crate::flint::Ball;
use crate::number::growth::{Growth, Measure};
use crate::number::{Context, Value};

/// Above this many terms a closed form is looked for first.
const MANY_TERMS: u32 = 5000;

/// The ends as integers. The upper may be any real, as in a sum up to `n/2`.
pub fn integer_ends(context: &Context, [from, to]: Ends) -> Outcome<[Option<Value>; 2]> {
    if let Some(from) = from.filter(|from| !from.is_surely_integer()) {
        let cause =
            if from.integrality().is_impossible() { Cause::Domain } else { Cause::Unsupported };
        return Err(Fault::new(
            cause,
            format!("the lower end must be an integer, but is {}", from.brief()),
        ));
    }
    let to = to.map(|to| context.apply(Function::Floor, to).checked()).transpose()?;
    if to.as_ref().is_some_and(|to| !to.is_surely_integer()) {
        return Err(Fault::imprecise("the upper end is too near an integer"));
    }
    Ok([from.cloned(), to])
}

/// Term by term if the number of terms is known and fair, and otherwise in closed form.
fn finite(
    context: &Context,
    count: &Value,
    term_by_term: impl Fn(u64) -> Outcome<Value>,
    closed_form: impl Fn(&Context) -> Outcome<Value>,
) -> Outcome<Value> {
    let Some(count) = count.as_integer() else { return closed_form(context) };
    let directly = || term_by_term(if count.is_negative() { 0 } else { work::check_terms(count)? });
    if *count <= MANY_TERMS {
        return directly();
    }
    work::attempt(EXACT_EFFORT, || context.exactly(EXACT_EFFORT, &closed_form)).or_try(directly)
}

pub fn sum(context: &Context, body: Body, ends: Ends) -> Outcome<Value> {
    let mirrored = |context: &Context, index: &Value| body(context, &-index);
    match integer_ends(context, ends)? {
        [Some(from), Some(to)] => {
            let count = (&to - &from + 1).checked()?;
            if let Value::Growth(_) = count {
                return sum_of_growing_length(context, body, &from, &to);
            }
            let closed_form = |exact: &Context| closed::sum(exact, body, &from, Some(&to));
            finite(context, &count, |count| partial_sum(context, body, &from, count), closed_form)
        }
        [Some(from), None] => series::sum(context, body, &from),
        [None, Some(to)] => series::sum(context, &mirrored, &-to),
        [None, None] => (series::sum(context, body, &0.into())?
            + series::sum(context, &mirrored, &1.into())?)
        .checked(),
    }
}

/// Inside the tail of an outer sum: the number of terms times a bound for their mean. If
/// the terms have a sum or a bound of their own however far they run, that is sharper.
fn sum_of_growing_length(
    context: &Context,
    body: Body,
    from: &Value,
    to: &Value,
) -> Outcome<Value> {
    const HEAD: i64 = 8;
    if (to - from).has_sign(Signs::NEGATIVE)? {
        return Ok(0.into());
    }
    let count = to - from + 1;
    let independently = || {
        let start = from
            .as_integer()
            .and_then(rug::Integer::to_i32)
            .filter(|&first| first >= 0 && (&count - HEAD).surely(Signs::POSITIVE));
        let start = Ball::integer(
            i64::from(start.ok_or(Fault::unsupported("the sum is short"))?) + HEAD,
            64,
        );
        let (inside, index) = context.growing(start, true)?;
        let term = body(&inside, &Growth::index(&index))?;
        let rest = Growth::tail(&term, &index, &index.start, Measure::Sum)
            .or_else(|_| Growth::over_all(&term, &index).map(|bound| bound * (&count - HEAD)))?;
        let rest = Growth::varying_with(&rest, std::slice::from_ref(&count))?;
        (partial_sum(context, body, from, HEAD as u64)? + rest).checked()
    };
    let together = Growth::anywhere_between(from, to, true)
        .and_then(|index| (&count * Growth::averaged(&body(context, &index)?)?).checked());
    together.or_else(|fault| independently().map_err(|_| fault))
}

pub fn product(context: &Context, body: Body, ends: Ends) -> Outcome<Value> {
    let mirrored = |context: &Context, index: &Value| body(context, &-index);
    match integer_ends(context, ends)? {
        [Some(from), Some(to)] => {
            let count = (&to - &from + 1).checked()?;
            if let Value::Growth(_) = count {
                let logarithm = |context: &Context, index: &Value| match body(context, index)? {
                    factor if factor.is(0) => {
                        Err(Fault::unsupported("a factor of zero has no logarithm"))
                    }
                    factor => context.ln(&factor).checked(),
                };
                return context
                    .exp(&sum_of_growing_length(context, &logarithm, &from, &to)?)
                    .checked();
            }
            let closed_form = |exact: &Context| closed::product(exact, body, &from, &to);
            finite(
                context,
                &count,
                |count| partial_product(context, body, &from, count),
                closed_form,
            )
        }
        [Some(from), None] => infinite_product(context, body, &from),
        [None, Some(to)] => infinite_product(context, &mirrored, &-to),
        [None, None] => (infinite_product(context, body, &0.into())?
            * infinite_product(context, &mirrored, &1.into())?)
        .checked(),
    }
}

fn infinite_product(context: &Context, body: Body, from: &Value) -> Outcome<Value> {
    // A factor costs less than its logarithm, and a sum from this far on needs few single terms.
    let is_cheap = || matches!(body(context, &(from + 16)), Ok(Value::Rational(_)));
    let head = context.precision("").ok().filter(|_| !context.is_rough());
    let head =
        head.map_or(16, |precision| u64::from(precision).max(16) * if is_cheap() { 3 } else { 1 });
    let in_closed_form = |exact: &Context| {
        closed::limit_at_infinity(
            exact,
            &|exact, length| closed::product(exact, body, from, &(from + length)),
            true,
        )
    };
    context.exactly(EXACT_EFFORT / 10, in_closed_form).or_else(|fault| {
        if context.symbols().is_some() {
            return Err(fault);
        }
        let logarithm =
            |context: &Context, index: &Value| context.ln(&body(context, index)?).checked();
        // A sum of logarithms that diverges, or meets a zero, still allows a product of zero.
        let rest =
            series::sum(context, &logarithm, &(from + head as i64)).map_err(|fault| match fault
                .cause()
            {
                Cause::Diverges | Cause::Undefined => {
                    fault.explained(Cause::Unsupported, "the logarithms of the factors have no sum")
                }
                _ => fault,
            })?;
        (partial_product(&context.inexact(context.precision("this product")?), body, from, head)?
            * context.exp(&rest))
        .checked()
    })
}
