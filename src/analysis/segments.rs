//! An integral in pieces: regular panels, expansions at singular ends, and a tail.

use super::quadrature::{LEAST_FOR_CHEBYSHEV, Panel, panel};
use super::tails::{Tail, log2_size};
use super::{Fallback, singular};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::closed::{Body, Ends};
use crate::flint::Ball;
use crate::number::growth::Measure;
use crate::number::{Context, Path, Value};
use rug::Rational;

/// How often a range is cut again at a singular point inside it.
const MOST_CUTS: u32 = 6;
const NO_SCALE: i64 = -1 << 60;

#[derive(Clone, Copy)]
pub struct Integrator {
    /// The integral from 1 on, for an integrand that has no expansion at infinity.
    pub far: fn(&Context, Body) -> Outcome<Value>,
}

impl Integrator {
    /// For integrands without waves or steps.
    pub const SMOOTH: Integrator = Integrator {
        far: |_, _| Err(Fault::unsupported("the integrand has no expansion at infinity")),
    };

    pub fn over(self, context: &Context, body: Body, ends: Ends) -> Outcome<Value> {
        let outward = |origin: &Value, direction: i64| {
            let along = |context: &Context, distance: &Value| {
                body(context, &(origin + distance * direction).checked()?)
            };
            self.to_infinity(context, &along, &(origin * direction))
        };
        match ends {
            [Some(from), Some(to)] => self.segment(context, body, from, to, 0),
            [Some(from), None] => outward(from, 1),
            [None, Some(to)] => outward(to, -1),
            [None, None] => (outward(&0.into(), 1)? + outward(&0.into(), -1)?).checked(),
        }
    }

    /// From the distance 0 on, where the variable itself is `origin`. The tail comes first, so that a
    /// divergent integral is refused at once.
    fn to_infinity(self, context: &Context, body: Body, origin: &Value) -> Outcome<Value> {
        let tail = find_tail(context, body);
        let is_slow = match &tail {
            Err(fault) if matches!(fault.cause(), Cause::Diverges | Cause::Limit) => {
                return Err(fault.clone());
            }
            tail => !context.is_rough() && tail.as_ref().map_or(true, Tail::is_algebraic),
        };
        let near = || self.segment(context, body, &0.into(), &1.into(), 0);
        if is_slow {
            // In the reciprocal of the variable itself, what is singular near its zero is far from the panel.
            let is_far = origin.as_rational().is_some_and(|own| *own >= 1);
            let (scale, offset) =
                if is_far { (origin.clone(), origin.clone()) } else { (1.into(), 0.into()) };
            let inverted = |context: &Context, t: &Value| {
                (body(context, &(&scale / t - &offset).checked()?)? * &scale / t.powi(2)).checked()
            };
            let expanded = self.with_singular_end(context, &inverted, 0).map(|far| (far, is_far));
            match expanded.or_try(|| Ok(((self.far)(context, body)?, false))) {
                Ok((whole, true)) => return Ok(whole),
                Ok((far, false)) => return (far + near()?).checked(),
                Err(fault) if fault.cause() == Cause::Limit => return Err(fault),
                Err(_) => {}
            }
        }
        let tail = tail?;
        self.beyond_one(context, body, tail, near()?)
    }

    /// Over `[0, 1]`, by an expansion at 0.
    fn with_singular_end(self, context: &Context, body: Body, cuts: u32) -> Outcome<Value> {
        if context.is_rough() {
            return Err(no_expansion());
        }
        let (mut total, mut reached) = singular::from_zero(context, body)?;
        while reached < 1 {
            let next = (reached.clone() * 4u8).min(1.into());
            total = total
                + self.segment(context, body, &reached.into(), &next.clone().into(), cuts + 1)?;
            reached = next;
        }
        total.checked()
    }

    /// The integral along the segment, mapped onto `[0, 1]`.
    fn segment(
        self,
        context: &Context,
        body: Body,
        from: &Value,
        to: &Value,
        cuts: u32,
    ) -> Outcome<Value> {
        let length = (to - from).checked()?;
        if length.is(0) {
            return Ok(length);
        }
        let mapped =
            |context: &Context, share: &Value| body(context, &(from + &length * share).checked()?);
        let precision = context.precision("this integral")?;
        let is_regular_at = |end: i64| {
            let disc = &Ball::integer(end, precision)
                + &Ball::integer(1, precision).times_power_of_two(-24).spread(true);
            mapped(&context.roughly(), &Value::marked(disc, Path::Real)).is_ok()
        };
        let plainly =
            |low: Rational, high: Rational| match panel(context, &mapped, &low, &high, NO_SCALE)? {
                Panel::Integral(value) => Ok(value),
                Panel::Trouble(point, _)
                    if low < point
                        && point < high
                        && cuts < MOST_CUTS
                        && point.denom().significant_bits() < 24 =>
                {
                    let piece = |from: &Rational, to: &Rational| {
                        self.segment(
                            context,
                            &mapped,
                            &from.clone().into(),
                            &to.clone().into(),
                            cuts + 1,
                        )
                    };
                    (piece(&low, &point)? + piece(&point, &high)?).checked()
                }
                Panel::Trouble(_, fault) => Err(fault.explained(
                    Cause::Unsupported,
                    "the integrand could not be bounded near a point",
                )),
            };
        let regular = [0, 1].map(is_regular_at);
        if regular == [true; 2] {
            return (plainly(0.into(), 1.into())? * length).checked();
        }
        // From one end, over a share of the range.
        let expanded = |end: i64, share: Value| {
            let inward = |context: &Context, t: &Value| {
                mapped(context, &(end + t * &share * (1 - 2 * end)).checked()?)
            };
            Ok(self.with_singular_end(context, &inward, cuts)? * &share)
        };
        let alone = (regular[0] != regular[1] && cuts <= MOST_CUTS)
            .then(|| expanded(regular[0].into(), 1.into()));
        if let Some(outcome) = alone.clone().filter(|own: &Outcome<Value>| {
            !own.as_ref().is_err_and(|fault| fault.cause() != Cause::Limit)
        }) {
            return (outcome? * length).checked();
        }
        let mut total = Value::from(0);
        for (end, is_regular) in [0, 1].into_iter().zip(regular) {
            let half = || plainly((end, 2).into(), (end + 1, 2).into());
            // At a singular end put the distance to it at 1/(2k), with k from 1 to infinity.
            let stretched = |context: &Context, k: &Value| {
                (mapped(context, &(end + (1 - 2 * end) / (k * 2)).checked()?)? / (k.powi(2) * 2))
                    .checked()
            };
            let singular = || {
                let by_waves = || {
                    if context.is_rough() {
                        Err(no_expansion())
                    } else {
                        (self.far)(context, &stretched)
                    }
                };
                match find_tail(context, &stretched) {
                    Err(fault) if matches!(fault.cause(), Cause::Diverges | Cause::Limit) => {
                        Err(fault)
                    }
                    tail => by_waves()
                        .or_else(|_| self.beyond_one(context, &stretched, tail?, 0.into())),
                }
            };
            let by_expansion = (!is_regular && alone.is_none() && cuts <= MOST_CUTS)
                .then(|| expanded(end, Value::ratio(1, 2)));
            total = total
                + match by_expansion {
                    Some(Ok(value)) => Ok(value),
                    _ if is_regular => half(),
                    _ => singular().or_try(half),
                }?;
        }
        (total * length).checked()
    }

    /// Adds the integral from 1 to infinity to `total`, over ever longer panels.
    /// If the integrand falls like a power, the panels are in `s = ln x`, where it falls geometrically.
    fn beyond_one(
        self,
        context: &Context,
        body: Body,
        mut tail: Tail,
        mut total: Value,
    ) -> Outcome<Value> {
        let precision = context.precision("this integral")?;
        let is_logarithmic = tail.is_algebraic();
        let (mut from, mut to) = if is_logarithmic {
            (Rational::new(), Rational::from(1))
        } else {
            (1.into(), 2.into())
        };
        let mut largest = log2_size(&total).unwrap_or(NO_SCALE);
        let (stride, mut allowance) =
            (if is_logarithmic || precision < LEAST_FOR_CHEBYSHEV { 2u8 } else { 4 }, u64::MAX);
        for _ in 0..if is_logarithmic { 16 } else { 80 } {
            let before = work::spent();
            let piece = match is_logarithmic {
                true => work::attempt(allowance, || {
                    self.logarithmic_panel(context, body, &from, &to, largest)
                })?,
                false => match panel(context, body, &from, &to, largest)? {
                    Panel::Integral(value) => value,
                    Panel::Trouble(..) => {
                        self.segment(context, body, &from.clone().into(), &to.clone().into(), 0)?
                    }
                },
            };
            // A panel that costs far more than the last is full of waves or corners, and the next would be worse.
            allowance = (work::limits().work / 50).max(6 * (work::spent() - before));
            largest = largest.max(log2_size(&piece).unwrap_or(NO_SCALE));
            total = (total + piece).checked()?;
            let reached = Ball::rational(&to, 64);
            let reached = if is_logarithmic { reached.exp() } else { reached };
            if (&reached - tail.start()).real_part_is_nonnegative() {
                tail =
                    Tail::from(context, body, reached.lower(), Measure::Integral).unwrap_or(tail);
                let rest = tail.beyond(&reached)?;
                let wanted = if largest == NO_SCALE { -i64::from(precision) } else { largest }
                    - i64::from(context.goal(precision));
                if log2_size(&rest).is_none_or(|error| error <= wanted)
                    || log2_size(&total).is_none()
                {
                    return (total + rest).checked();
                }
            }
            (from, to) = (to.clone(), to * stride);
        }
        Err(Fault::unsupported("the integral converges too slowly to bound"))
    }

    fn logarithmic_panel(
        self,
        context: &Context,
        body: Body,
        from: &Rational,
        to: &Rational,
        scale: i64,
    ) -> Outcome<Value> {
        let precision = context.precision("this integral")?;
        let at = |context: &Context, logarithm: &Value, precision: u32| {
            let context = context.inexact(precision);
            let x = context.exp(&Value::marked(logarithm.to_ball(precision)?, logarithm.path()));
            (body(&context, &x)? * x).checked()
        };
        // Near a singular end, `end - 1/x` loses as many bits as `x` has. Most integrands do not.
        let farthest =
            at(context, &to.clone().into(), precision).and_then(|value| value.to_ball(2));
        let is_accurate =
            farthest.is_ok_and(|ball| ball.accurate_bits() > i64::from(precision) - 28);
        let working =
            if is_accurate { precision } else { precision + 3 * to.numer().to_u32().unwrap_or(0) };
        let substituted = |context: &Context, logarithm: &Value| at(context, logarithm, working);
        match panel(context, &substituted, from, to, scale)? {
            Panel::Integral(value) => Ok(value),
            Panel::Trouble(..) => {
                // Singular points are found at simple values of `x`, not of its logarithm.
                let ends = [from, to].map(|end| context.exp(&end.clone().into()));
                let [low, high] =
                    ends.each_ref().map(|end| context.apply(crate::algebra::Function::Floor, end));
                let pieces = [(&ends[0], &low), (&low, &high), (&high, &ends[1])];
                pieces.into_iter().try_fold(Value::from(0), |sum, (from, to)| {
                    (sum + self.segment(context, body, from, to, 1)?).checked()
                })
            }
        }
    }
}

fn no_expansion() -> Fault {
    Fault::unsupported("a bound needs no expansion")
}

fn find_tail(context: &Context, body: Body) -> Outcome<Tail> {
    let starts = [2, 4, 6, 9, 12, 16, 24, 40, 64]
        .map(|exponent| Ball::integer(1, 64).times_power_of_two(exponent));
    Tail::find(context, body, starts, Measure::Integral)
}
