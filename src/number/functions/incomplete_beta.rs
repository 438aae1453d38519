//! The regularised incomplete beta function.

use super::description::{Description, Entry, Formula, integer_in, is_series_near_zero};
use super::gamma::{BETA, LOGGAMMA};
use super::hypergeometric::{HYP2F1, cost_by_parameters};
use super::obstacle::Obstacle::{Cut, Doubt};
use super::obstacle::is_in_right_half;
use super::special::{Change, Recurrence, Special};
use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::flint::{Ball, special};
use crate::number::growth::{is_plain_real, varying};
use crate::number::{Context, Value};

pub static FAMILY: &[&dyn Description] = &[&IBETA, &COMPLEMENT];

/// Up to this many terms a closed form is written out.
const LONGEST_FORM: i64 = 2000;
/// Past this many terms for each bit, FLINT's quadrature is quicker than the series.
const TERMS_PER_BIT: f64 = 100.0;

/// `x^a (1 - x)^b/B(a, b)`, with each exponent lowered by so much.
pub fn kernel(c: &Context, [a, b, x]: [&Value; 3], lowered: i64) -> Value {
    c.pow(x, &(a - lowered)) * c.pow(&(1 - x), &(b - lowered)) / BETA.at(c, [a, b])
}

pub static IBETA: Special<3> = Special {
    entry: Entry::new(
        "ibeta",
        "a, b, x",
        "the integral of t^(a - 1) (1 - t)^(b - 1) from 0 to x, over beta(a, b)",
        "re(a), re(b) > 0",
    ),
    known: |c, [a, b, x]| {
        for own in [a, b].into_iter().filter(|own| !is_in_right_half(own)) {
            if !c.apply(crate::algebra::Function::Re, own).admits(Signs::POSITIVE)? {
                return Err(Fault::domain("the first two arguments of `ibeta` must be positive"));
            }
        }
        Ok(match () {
            () if x.is(0) || x.is(1) => Some(x.clone()),
            () if is_series_near_zero(x) => Some(
                c.pow(x, a) / a / BETA.at(c, [a, b]) * HYP2F1.at(c, [a, &(1 - b), &(a + 1), x]),
            ),
            () if is_series_near_zero(&(1 - x)) => Some(1 - COMPLEMENT.at(c, [a, b, x])),
            () => None,
        })
    },
    exact: closed_form,
    obstacles: |_, [a, b, x]| {
        let cuts = [(a, x.clone()), (b, 1 - x)]
            .into_iter()
            .filter(|(own, _)| !own.is_surely_integer())
            .map(|(_, base)| Cut(base));
        let is_positive = |own: &Value| is_in_right_half(own) || matches!(own, Value::Series(_));
        cuts.chain((!(is_positive(a) && is_positive(b))).then_some(Doubt)).collect()
    },
    signs: |[_, _, x]| match (x.signs().unwrap_or(Signs::ANY), (1 - x).surely(Signs::NONNEGATIVE)) {
        (signs, true) if signs.within(Signs::NONNEGATIVE) => signs,
        _ => Signs::ANY,
    },
    ball: special::beta_regularised,
    sharper: |c, arguments @ [a, b, x]| {
        let is_inside =
            [a, b, x, &(1 - x)].iter().all(|own| own.is_plain() && own.surely(Signs::POSITIVE));
        is_inside.then(|| of_probability(c, arguments).into())
    },
    cost: cost_by_parameters,
    change: Change::Simpler(|c, [a, b, x]| kernel(c, [a, b, x], 1)),
    recurrences: &[
        Recurrence {
            place: 0,
            steps: 1,
            rule: |c, [a, b, x]| {
                IBETA.at(c, [&(a - 1), b, x]) - kernel(c, [&(a - 1), b, x], 0) / (a - 1)
            },
        },
        Recurrence {
            place: 1,
            steps: 1,
            rule: |c, [a, b, x]| {
                IBETA.at(c, [a, &(b - 1), x]) + kernel(c, [a, &(b - 1), x], 0) / (b - 1)
            },
        },
    ],
    growth: |c, arguments @ [a, b, x]| {
        (arguments.iter().all(is_plain_real)
            && x.surely(Signs::POSITIVE)
            && (1 - x).surely(Signs::POSITIVE))
        .then_some(())?;
        let small = |[a, b, x]: [&Value; 3]| {
            let slack = 1 - x * (1 + varying(0, 1) * (b - 1) / (a + 1));
            (slack.surely(Signs::POSITIVE) && (a.grows() || x.tends_to_zero()))
                .then(|| kernel(c, [a, b, x], 0) / a / slack)
        };
        small([a, b, x])
            .or_else(|| small([b, a, &(1 - x)]).map(|rest| 1 - rest))
            .or_else(|| (a.grows() || b.grows()).then(|| varying(0, 1)))
    },
    ..Special::BARE
};

static COMPLEMENT: Formula<3> = Formula {
    entry: Entry::new("ibetac", "a, b, x", "1 - ibeta(a, b, x)", "re(a), re(b) > 0"),
    formula: |c, [a, b, x]| Ok(IBETA.at(c, [b, a, &(1 - x)])),
};

/// A finite sum if either parameter is an integer. Otherwise the parameters are put in one order.
fn closed_form(c: &Context, [a, b, x]: &[Value; 3]) -> Option<Value> {
    let by_terms = |a: &Value, count: i64, x: &Value| {
        let series =
            (1..count).rev().fold(Value::from(1), |rest, j| 1 + rest * (a + j - 1) * (1 - x) / j);
        c.pow(x, a) * series
    };
    let written = |own: &Value| own.formula().unwrap_or_default();
    match [a, b].map(|own| integer_in(own, 1..=LONGEST_FORM)) {
        [first, Some(count)] if first.is_none_or(|first| count <= first) => {
            Some(by_terms(a, count, x))
        }
        [Some(count), _] => Some(1 - by_terms(b, count, &(1 - x))),
        _ if (a - b).is(0) && (x * 2).is(1) => Some(x.clone()),
        _ => {
            (written(&(1 - x)).len() < written(x).len()).then(|| 1 - IBETA.at(c, [b, a, &(1 - x)]))
        }
    }
}

/// For positive `a` and `b` and `0 < x < 1`, from the side of the mean on which the series converges.
fn of_probability(c: &Context, [a, b, x]: &[Value; 3]) -> Outcome<Value> {
    let size = (a + b).to_ball(64)?.log2_bound().clamp(0, 1 << 16) as u32;
    let c = &c.inexact(c.precision("`ibeta`")? + 2 * size + 16);
    let (first, second) = (((1 - x) * (a + 1)).estimate(), (x * (b + 1)).estimate());
    if second <= first { lower_tail(c, a, b, x) } else { Ok(1 - lower_tail(c, b, a, &(1 - x))?) }
}

/// `x^a (1 - x)^b/(a B(a, b))` times `F(a + b, 1; a + 1; x)`.
fn lower_tail(c: &Context, a: &Value, b: &Value, x: &Value) -> Outcome<Value> {
    let precision = c.precision("`ibeta`")?;
    let log_beta = LOGGAMMA.at(c, [a]) + LOGGAMMA.at(c, [b]) - LOGGAMMA.at(c, [&(a + b)]);
    let factor = c.exp(&(a * c.ln(x) + b * super::elementary::LOG1P.at(c, [&-x]) - log_beta)) / a;
    let balls: Vec<Ball> = [&(a + b), &1.into(), &(a + 1), x]
        .iter()
        .map(|own| own.to_ball(precision))
        .collect::<Outcome<_>>()?;
    let sum = match terms_needed(
        balls[0].estimate(),
        balls[2].estimate(),
        balls[3].estimate(),
        precision,
    ) {
        Some(count) => series(&balls[0], &balls[2], &balls[3], count)?,
        // FLINT places the peak of its integrand in double precision.
        None if balls[0].log2_bound() > 58 => {
            return Err(Fault::unsupported(
                "`ibeta` is not bounded this near the mean of so large parameters",
            ));
        }
        None => {
            work::spend(600 * u64::from(precision) * work::product_cost(precision.into()))?;
            special::hyp2f1_by_quadrature(&balls)
        }
    };
    (factor * Value::from(sum)).checked()
}

/// Only the speed depends on this estimate.
fn terms_needed(top: f64, bottom: f64, x: f64, precision: u32) -> Option<u64> {
    let (mut bits, most) = (0.0, (TERMS_PER_BIT * f64::from(precision)) as u64);
    (0..most).find(|&n| {
        bits -= (x * (top + n as f64) / (bottom + n as f64)).log2();
        bits > f64::from(precision)
    })
}

/// `Σ x^n (top)_n/(bottom)_n`. The ratio of terms moves monotonely to `x`, so the larger of the two bounds the rest.
fn series(top: &Ball, bottom: &Ball, x: &Ball, count: u64) -> Outcome<Ball> {
    work::spend((count + 2) * 3 * work::product_cost(x.precision().into()))?;
    let number = |n: u64| Ball::integer(n as i64, x.precision());
    let ratio = |n: u64| &(x * &(top + &number(n))) / &(bottom + &number(n));
    let slack = &number(1) - &ratio(count).hull(x);
    if !slack.real_part_is_positive() {
        return Err(Fault::imprecise("the series of `ibeta` could not be bounded"));
    }
    Ok((0..count).rev().fold(&number(1) / &slack, |rest, n| &number(1) + &(&ratio(n) * &rest)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_series_holds_the_whole_sum() {
        for (top, bottom) in [(9, 7), (2, 9)] {
            let [top, bottom] = [top, bottom].map(|own| Ball::integer(own, 128));
            let x = Ball::rational(&(2, 3).into(), 128);
            let whole = special::hyp2f1(
                &[top.clone(), Ball::integer(1, 128), bottom.clone(), x.clone()],
                [false; 2],
            );
            assert!(series(&top, &bottom, &x, 1).unwrap().contains(&whole));
        }
    }
}
