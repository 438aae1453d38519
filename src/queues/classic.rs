//! Erlang's formulas and the M/M/c/K queue.

use super::Tools;
use crate::algebra::Signs;
use crate::base::fault::Outcome;
use crate::number::functions::{LOWER_GAMMA, UPPER_GAMMA};
use crate::number::parameters::{count, nonnegative, positive, require};
use crate::number::{Context, Value};

/// Up to this many servers a rational load gives an exact probability, also among balls.
const FEW_SERVERS: i64 = 12;

/// The probability that all of `c` servers are busy, when blocked customers are lost.
pub fn erlang_b(tools: Tools, servers: &Value, load: &Value) -> Outcome<Value> {
    let context = tools.context;
    nonnegative("c", servers)?;
    nonnegative("load", load)?;
    if load.has_sign(Signs::ZERO).unwrap_or(false) {
        return Ok(i64::from(servers.has_sign(Signs::ZERO)?).into());
    }
    if let Some(odds) = odds_by_series(context, servers, load)? {
        return (1 / odds).checked();
    }
    if !servers.is_surely_integer() {
        return (context.pow(load, servers) * context.exp(&-load)
            / UPPER_GAMMA.at(context, [&(servers + 1), load]))
        .checked();
    }
    let mut busy = 1..=count("c", servers, 0)?;
    if !load.surely(Signs::NONZERO) && matches!(load, Value::Ball(..) | Value::Series(_)) {
        return busy.try_fold(Value::from(1), |lost, busy| {
            (load * &lost / (busy + load * lost)).checked()
        });
    }
    // The odds against, from one server more each time.
    (1 / busy.try_fold(Value::from(1), |odds, busy| context.settle(1 + odds * busy / load))?)
        .checked()
}

/// `1/B` for many servers and a plain load, from whichever of two series falls at once.
fn odds_by_series(context: &Context, servers: &Value, load: &Value) -> Outcome<Option<Value>> {
    let is_plain = load.is_plain() && load.surely(Signs::POSITIVE);
    let many = servers
        .as_integer()
        .and_then(rug::Integer::to_i64)
        .filter(|count| (FEW_SERVERS + 1..1 << 60).contains(count) && is_plain);
    let (Some(count), Ok(precision)) = (many, context.precision("")) else { return Ok(None) };
    Ok(Some(super::loss_series::odds(count, &load.to_ball(precision)?)?.into()))
}

/// The probability of waiting when each waiting customer leaves at `impatience` times the service rate.
pub fn erlang_a(tools: Tools, servers: &Value, load: &Value, impatience: &Value) -> Outcome<Value> {
    let context = tools.context;
    positive("c", servers)?;
    nonnegative("impatience", impatience)?;
    if !impatience.admits(Signs::POSITIVE)? {
        return erlang_c(tools, servers, load);
    }
    let blocking = erlang_b(tools, servers, load)?;
    if blocking.is(0) {
        return Ok(blocking);
    }
    // The weight of all states with every server busy, over that of the first of them.
    let (x, y) = (servers / impatience, load / impatience);
    let weight = &x * context.exp(&y) * context.pow(&y, &-&x) * LOWER_GAMMA.at(context, [&x, &y]);
    (&weight * &blocking / (1 + (weight - 1) * blocking)).checked()
}

/// The probability of waiting in M/M/c.
pub fn erlang_c(tools: Tools, servers: &Value, load: &Value) -> Outcome<Value> {
    positive("c", servers)?;
    require(
        &(servers - load),
        Signs::POSITIVE,
        "load",
        "below `c` for the queue to be stable",
        load,
    )?;
    let blocking = erlang_b(tools, servers, load)?;
    (servers * &blocking / (servers - load * (1 - blocking))).checked()
}

/// The total weight of the states of one M/M/c/K queue, with the empty state at weight 1.
struct Total(Value);

/// The stationary probability of `n` customers.
pub fn mmck(
    tools: Tools,
    customers: &Value,
    servers: &Value,
    room: &Value,
    lambda: &Value,
    mu: &Value,
) -> Outcome<Value> {
    let context = tools.context;
    let (present, server_count) = (count("n", customers, 0)?, count("c", servers, 1)?);
    let capacity = count("K", room, server_count)?;
    nonnegative("lambda", lambda)?;
    positive("mu", mu)?;
    if present > capacity {
        return Ok(0.into());
    }
    let load = lambda / mu;
    let total = || {
        let step =
            |above: Value, state: i64| context.settle(1 + above * &load / state.min(server_count));
        (1..=capacity).rev().try_fold(1.into(), step).map(Total)
    };
    let busy = present.min(server_count);
    let weight = context.pow(&load, customers)
        / context.gamma(&(busy + 1).into())
        / context.pow(servers, &(present - busy).into());
    tools
        .workshop
        .with(Some(context), &[servers, room, lambda, mu], total, |total| Ok(weight / &total.0))
}
