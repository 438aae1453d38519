//! Sums and products of a known number of terms, one by one.

use crate::base::fault::Outcome;
use crate::closed::Body;
use crate::number::{Context, Value};

/// Combines the values at `from`, `from + 1`, ... in a balanced tree, which keeps exact ones short.
fn combined(
    context: &Context,
    body: Body,
    from: &Value,
    count: u64,
    combine: fn(Value, Value) -> Value,
) -> Outcome<Option<Value>> {
    let mut stack: Vec<Value> = Vec::new();
    for done in 0..count {
        let mut value = body(context, &(from + done as i64))?;
        for earlier in (0..done.trailing_ones()).filter_map(|_| stack.pop()) {
            value = context.settle(combine(earlier, value))?;
        }
        stack.push(value);
    }
    stack
        .into_iter()
        .rev()
        .reduce(|later, earlier| combine(earlier, later))
        .map(|value| context.settle(value))
        .transpose()
}

/// The sum of `count` terms.
pub fn partial_sum(context: &Context, body: Body, from: &Value, count: u64) -> Outcome<Value> {
    Ok(combined(context, body, from, count, |left, right| left + right)?.unwrap_or(0.into()))
}

pub fn partial_product(context: &Context, body: Body, from: &Value, count: u64) -> Outcome<Value> {
    Ok(combined(context, body, from, count, |left, right| left * right)?.unwrap_or(1.into()))
}
