//! The far ends of sums and integrals of a wave `exp(λx)`, with an imaginary `λ`, times a slow amplitude.

use super::amplitude::Amplitude;
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::flint::Ball;
use crate::number::{Context, Value};

const GAIN_OF_A_SUM: f64 = 3.0;
const GAIN_OF_AN_INTEGRAL: f64 = 1.5;

/// A weight and a rate `λ`, both exact constants.
pub type Wave = (Value, Value);

/// One amplitude with its waves, and how its tail will be taken.
pub struct Tail<'a> {
    amplitude: Amplitude<'a>,
    waves: &'a [Wave],
    order: i64,
    /// A bound for `1/|1 - exp(λ)|` in a sum, and for `1/|λ|` in an integral.
    scale: Ball,
    /// The least point from which the tail is good enough.
    pub end: i64,
}

/// `exp(λ)`, which stays exact for a half turn.
fn turn(context: &Context, rate: &Value) -> Outcome<Value> {
    let exact = if let Value::Form(form) = rate {
        Context::sharing(&form.symbols).exp(rate)
    } else {
        rate.clone()
    };
    if exact.as_rational().is_some() {
        Ok(exact)
    } else {
        context.exp(&context.imported(rate)?).checked()
    }
}

impl<'a> Tail<'a> {
    pub fn new(
        context: &Context,
        amplitude: Amplitude<'a>,
        waves: &'a [Wave],
        is_sum: bool,
    ) -> Outcome<Tail<'a>> {
        amplitude.require_decay(context)?;
        let mut scale = Ball::zero(64);
        for (_, rate) in waves {
            let divisor = if is_sum { 1 - turn(context, rate)? } else { context.imported(rate)? };
            let inverse = (1 / divisor)
                .to_ball(64)
                .map_err(|_| Fault::unsupported("a wave may stand still"))?;
            scale = scale.hull(&inverse.magnitude()).magnitude().at_precision(64);
        }
        let gain = if is_sum { GAIN_OF_A_SUM } else { GAIN_OF_AN_INTEGRAL };
        let order = amplitude.order_for(context.precision("this tail")?, gain);
        Ok(Tail {
            end: amplitude.end_for(order, gain, scale.estimate())?,
            amplitude,
            waves,
            order,
            scale,
        })
    }

    fn remainder(&self, end: i64) -> Value {
        (&self.amplitude.derivative_beyond(self.order, end) * &self.scale.powi(&self.order.into()))
            .spread(true)
            .into()
    }

    /// Euler's transformation: with `z = exp(λ)` and `p = 1/(1 - z)`, summing by parts `m` times leaves
    /// `(zp)^m` times the sum of `z^k Δ^m g(k)`. The term `N + i` is left with the weight
    /// `Σ binomial(m, l) p^l (1 - p)^(m - l)` over `l > i`.
    pub fn sum(&self, context: &Context, end: i64) -> Outcome<Value> {
        let loss = (2.0 * self.scale.estimate()).log2().max(0.0) * self.order as f64;
        let fine = &context.inexact(context.precision("this sum")? + 16 + loss as u32);
        let values: Vec<Value> = (0..self.order)
            .map(|place| (self.amplitude.body)(fine, &(end + place).into()))
            .collect::<Outcome<_>>()?;
        let of_wave = |(weight, rate): &Wave| {
            // A product of complex balls loses up to half a bit.
            let finer = &fine.inexact(fine.precision("this sum")? + 2 * self.order as u32);
            let z = turn(finer, rate)?;
            let finer = if z.as_rational().is_some() { fine } else { finer };
            let mut chance = finer.rounded(&(1 / (1 - &z))).powi(self.order);
            let (mut beyond, mut sum) = (Value::from(0), Value::from(0));
            for (place, value) in (0..self.order).rev().zip(values.iter().rev()) {
                beyond = beyond + &chance;
                sum = (sum * &z + value * &beyond).checked()?;
                chance = chance * &z * -(place + 1) / (self.order - place);
            }
            Ok(finer.imported(weight)? * (sum * finer.pow(&z, &end.into()) + self.remainder(end)))
        };
        self.waves.iter().map(of_wave).sum()
    }

    /// By parts `m` times, which leaves the integral of `exp(λx) g^(m)(x)/(-λ)^m`.
    pub fn integral(&self, context: &Context, end: i64) -> Outcome<Value> {
        work::spend(self.order as u64)?;
        let taylor = self.amplitude.taylor(context, end, self.order)?;
        let of_wave = |(weight, rate): &Wave| {
            let rate = context.imported(rate)?;
            let sum = (1..=self.order)
                .rev()
                .zip(taylor.iter().rev())
                .fold(Value::from(0), |rest, (next, own)| own - rest * next / &rate);
            Ok(context.imported(weight)?
                * (self.remainder(end) - context.exp(&(&rate * end)) * sum / rate))
        };
        self.waves.iter().map(of_wave).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Symbols;
    use crate::eval::testing::{evaluated, numeric};

    /// The tail of `exp(rate × x)/x` from the least point allowed, at a precision so low that the
    /// remainder matters.
    fn tail(rate: &str, is_sum: bool) -> Outcome<(Value, i64)> {
        let waves = [(1.into(), evaluated("", rate, &Context::exact(Symbols::default()))?)];
        let (context, body) = (Context::balls(24), |_: &Context, x: &Value| (1 / x).checked());
        let tail = Tail::new(&context, Amplitude::new(&context, &body, 1)?, &waves, is_sum)?;
        let finer = Context::balls(96);
        Ok((
            if is_sum { tail.sum(&finer, tail.end)? } else { tail.integral(&finer, tail.end)? },
            tail.end,
        ))
    }

    #[track_caller]
    fn assert_holds(found: Value, truth: &str) {
        let error = (found - numeric(truth).unwrap()).to_ball(96).unwrap();
        assert!(error.contains_zero() && error.log2_bound() < -16, "{truth}");
    }

    #[test]
    fn the_tail_of_a_sum_holds_its_closed_form() {
        for rate in ["i*pi", "i", "i/5"] {
            let (found, end) = tail(rate, true).unwrap();
            assert_holds(
                found,
                &format!("-ln(1 - exp({rate})) - sum(exp({rate}*k)/k, k, 1, {end} - 1)"),
            );
        }
    }

    #[test]
    fn the_tail_of_an_integral_holds_its_closed_form() {
        let (found, end) = tail("2*i", false).unwrap();
        assert_holds(found, &format!("i*(pi/2 - si(2*{end})) - ci(2*{end})"));
    }

    #[test]
    fn a_whole_turn_is_no_wave() {
        assert!(tail("2*pi*i", true).is_err());
    }
}
