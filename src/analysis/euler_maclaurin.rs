//! Series whose terms are smooth and fall like a power. With `c_j(x)` the Taylor coefficients of
//! `f` at `x`, and `m` even,
//!
//! `Σ f(k) = ∫ f + f(N)/2 - Σ B_j c_(j-1)(N)/j + R`, over `k >= N` and even `j <= m`,
//!
//! where `|R| <= |B_m| ∫ |c_m(x)| dx` from `N` on. The last integral has a tail bound like any other.

use super::integral;
use super::sums::partial_sum;
use super::tails::{Tail, log2_size};
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::closed::Body;
use crate::flint::{Ball, bernoulli};
use crate::number::growth::Measure;
use crate::number::series::{Approach, Epsilon, Series};
use crate::number::{Context, Value};
use std::rc::Rc;

pub fn sum(context: &Context, body: Body, first: i64) -> Outcome<Value> {
    let precision = i64::from(context.precision("this sum")?);
    let (order, end) = (2 * (precision / 12 + 2), first.max(0) + 8 * precision);
    let expanded = |context: &Context, point: &Value| -> Outcome<Rc<Series>> {
        let epsilon =
            Epsilon { level: context.level, approach: Approach::Through, width: order + 1 };
        Ok(epsilon.view(&body(&context.deeper(), &(point + epsilon.monomial(1.into(), 1)))?))
    };
    let highest =
        |context: &Context, point: &Value| expanded(context, point)?.coefficient(order)?.spread(64);
    let start = Ball::integer(end, 64);
    let tail = Tail::from(context, &highest, start.clone(), Measure::Integral)?;
    let bound = tail.beyond(&start)?;
    // The derivatives of a wave fall no faster than it does, and its integral would never end.
    let fall = log2_size(&bound).zip(log2_size(&tail.beyond(&start.times_power_of_two(8))?));
    let oscillates = fall.is_some_and(|(near, far)| near > -1 << 59 && near - far < 4 * order);
    let remainder = bound * Value::from(bernoulli(order as u32));
    let local = expanded(context, &context.rounded(&end.into()))?;
    let term = local.coefficient(0)?;
    if oscillates || (&remainder / &term).to_ball(64)?.log2_bound() > -precision / 2 {
        return Err(Fault::unsupported(
            "the terms are not smooth enough for Euler–Maclaurin summation",
        ));
    }
    let correction = |j: i64| Ok(local.coefficient(j - 1)? * Value::from(bernoulli(j as u32)) / j);
    let corrections: Value = (2..=order).step_by(2).map(correction).sum::<Outcome<_>>()?;
    let head =
        partial_sum(context, body, &first.into(), work::check_terms(&(end - first).into())?)?;
    // In units of N, so that the first panel is as smooth as the later ones.
    let area =
        integral(context, &|context, x| body(context, &(x * end)), [Some(&1.into()), None])? * end;
    (head + area + term / 2 - corrections + remainder).checked()
}
