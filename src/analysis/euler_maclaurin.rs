//! Series whose terms vary slowly. With `c_j(x)` the Taylor coefficients of `f` at `x`, and `m` even,
//!
//! `Σ f(k) = ∫ f + f(N)/2 - Σ B_j c_(j-1)(N)/j + R`, over `k >= N` and even `j <= m`,
//!
//! where `|R| <= |B_m| ∫ |c_m(x)| dx` from `N` on. If the integral of `f` converges, the terms at the
//! far end vanish by Landau's inequality, and the sum converges too.

use super::amplitude::Amplitude;
use super::partial::partial_sum;
use super::segments::Integrator;
use crate::base::fault::{Cause, Outcome};
use crate::base::work;
use crate::closed::Body;
use crate::flint::{Ball, bernoulli_balls};
use crate::number::{Context, Value};

/// The bits that each order gains. More of them mean more single terms and a shorter series.
const GAIN: f64 = 6.0;

pub fn sum(context: &Context, body: Body, first: i64) -> Outcome<Value> {
    let (precision, amplitude) =
        (context.precision("this sum")?, Amplitude::new(context, body, first)?);
    let order = amplitude.order_for(precision, GAIN);
    let end = amplitude.end_for(order, GAIN, 1.0 / std::f64::consts::TAU)?;
    // In units of N, so that the first panel is as smooth as the later ones.
    let area = Integrator::SMOOTH
        .over(context, &|context, x| body(context, &(x * end)), [Some(&1.into()), None])
        .map_err(|fault| match fault.cause() {
            Cause::Limit => fault,
            _ => fault.explained(Cause::Unsupported, "the terms have no integral"),
        })?;
    work::spend((order as u64).pow(3) / 8000)?;
    let (taylor, numbers) =
        (amplitude.taylor(context, end, order)?, bernoulli_balls(order as u32, precision));
    let corrections: Value = (2..=order as usize)
        .step_by(2)
        .map(|j| &taylor[j - 1] * Value::from(numbers[j].clone()) / j as i64)
        .sum();
    let head =
        partial_sum(context, body, &first.into(), work::check_terms(&(end - first).into())?)?;
    let weight = &numbers[order as usize] / &Ball::integer(order + 1, 64).gamma();
    let remainder = (&weight * &amplitude.derivative_beyond(order, end))
        .spread(!is_real_from(context, body, end));
    (head + area * end + &taylor[0] / 2 - corrections + Value::from(remainder)).checked()
}

fn is_real_from(context: &Context, body: Body, end: i64) -> bool {
    super::smooth::is_real_near(&context.inexact(64).roughly(), body, &Ball::integer(end, 64))
}
