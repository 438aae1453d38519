//! Hypergeometric series at the edge of convergence, where `t(k + 1)/t(k) = r(k)` tends to ±1.
//!
//! A short series `R(k)` in `1/k` makes `ε(k) = 1 - R(k) + r(k) R(k + 1)` vanish to a high order.
//! The terms from `N` on then add up to `R(N) t(N) + Σ ε(k) t(k)`. `docs/bounds.md` bounds the last sum.

use super::holomorphic::{Holomorphic, unsuitable};
use super::partial::partial_sum;
use super::tails::Tail;
use crate::algebra::{Function, Signs};
use crate::base::fault::Outcome;
use crate::base::work;
use crate::closed::Body;
use crate::flint::Ball;
use crate::number::growth::Measure;
use crate::number::{Context, Path, Recipe, Value};

/// The sum from `start` on, where `r(k)` is `sign × ratio(1/k)` and `ratio(0)` is 1.
pub fn sum(context: &Context, body: Body, sign: i64, ratio: &Recipe, start: i64) -> Outcome<Value> {
    let precision = context.precision("this sum")?;
    // The coefficients of `R` grow like factorials, and cancel as they are found.
    let (fine, order) = (&context.inexact(4 * precision), i64::from(precision) / 5 + 4);
    let ratio = Holomorphic::new(fine, ratio, Path::Real)?;
    let expansion = ratio.coefficients(fine, order + 2)?;
    // The terms fall like `k^slope`, and `R t` must tend to zero.
    let (slope, lowest) = (&expansion[1], -i64::from(sign > 0));
    if !ratio.is_real || !(slope - lowest).surely(Signs::NEGATIVE) {
        return Err(unsuitable());
    }
    let factors = solved(&expansion, sign, order as usize)?;
    let end = start.max((8 * order) << ratio.depth);
    let (radius, mut multiple, mut bound) =
        (Value::from(2).powi(-ratio.depth), Value::from(0), Value::from(1));
    for (power, factor) in (lowest..).zip(&factors) {
        multiple = multiple + factor * Value::from(end).powi(-power);
        let size = context.apply(Function::Abs, factor) * radius.powi(power);
        bound = bound + size * (1 + &ratio.bound * Value::from(2).powi(power.abs()));
    }
    let error =
        |context: &Context, k: &Value| (body(context, k)? * (k * &radius).powi(-order)).spread(64);
    let from = Ball::integer(end, 64);
    let rest = Tail::from(context, &error, from.clone(), Measure::Sum)?.beyond(&from)? * bound;
    let head =
        partial_sum(context, body, &start.into(), work::check_terms(&(end - start).into())?)?;
    (head + multiple * body(context, &end.into())? + rest).checked()
}

/// The coefficients of `R`, from its lowest power of `x = 1/k`, that clear `ε` below `x^order`.
/// The power `x^j` takes `x^j (1 - r (1 + x)^-j)` from `ε`, which starts at `x^(j + 1)` if `r`
/// tends to 1, and otherwise at `x^j`.
fn solved(ratio: &[Value], sign: i64, order: usize) -> Outcome<Vec<Value>> {
    let shift = usize::from(sign > 0);
    let mut moved: Vec<Value> = ratio.iter().map(|part| part * sign).collect();
    for place in (1..moved.len()).rev().filter(|_| shift == 1) {
        moved[place] = &moved[place] + &moved[place - 1];
    }
    let mut left: Vec<Value> = (0..order).map(|power| i64::from(power == 0).into()).collect();
    let mut factors = Vec::new();
    for power in 0..order {
        let taken = |place: usize| i64::from(place + shift == 0) - &moved[place + shift];
        let factor = (&left[power] / taken(0)).checked()?;
        for (place, rest) in left[power..].iter_mut().enumerate() {
            *rest = (&*rest - &factor * taken(place)).checked()?;
        }
        factors.push(factor);
        for place in 1..moved.len() {
            moved[place] = &moved[place] - &moved[place - 1];
        }
    }
    Ok(factors)
}
