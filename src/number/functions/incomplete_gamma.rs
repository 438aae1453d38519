//! The incomplete gamma functions, and the exponential integrals `E_n`, which are multiples of one.

use super::description::{Description, Entry, Formula, integer_in, is_series_near_zero, over};
use super::gamma::{EULER, reciprocal};
use super::half;
use super::hypergeometric::{HYP1F1, cost_by_parameters};
use super::kummer_series::{LARGE, depth_if_long};
use super::obstacle::Obstacle::{self, Cut, Pole, Poles};
use super::obstacle::{avoids_poles, is_in_right_half};
use super::special::{Change, Recurrence, Special};
use crate::algebra::{Function, Signs};
use crate::base::fault::Fault;
use crate::flint::special;
use crate::number::growth::{is_plain_real, varying};
use crate::number::{Context, Value};

pub static FAMILY: &[&dyn Description] = &[&LOWER, &UPPER, &P, &Q, &EXPINT];

/// Up to this order a closed form is written out.
const LONGEST_FORM: i64 = 200;
const DEEPEST_COMPLEMENT: f64 = 12.0;

/// `x^a exp(-x)`
fn kernel(c: &Context, a: &Value, x: &Value) -> Value {
    c.pow(x, a) * c.exp(&-x)
}

/// An integer power has no cut.
fn cut_of_power(a: &Value, x: &Value) -> Vec<Obstacle> {
    if a.is_surely_integer() && a.surely(Signs::POSITIVE) {
        Vec::new()
    } else {
        vec![Cut(x.clone())]
    }
}

pub static LOWER: Special<2> = Special {
    entry: Entry::new(
        "lowergamma",
        "a, x",
        "the integral of t^(a - 1) exp(-t) from 0 to x",
        "a not 0, -1, -2, ...",
    )
    .written(&["gamma"]),
    known: |c, [a, x]| {
        Ok(match () {
            () if x.is(0) && is_in_right_half(a) => Some(0.into()),
            () if is_series_near_zero(x) => {
                Some(c.pow(x, a) / a * HYP1F1.at(c, [a, &(a + 1), &-x]))
            }
            () => None,
        })
    },
    exact: |c, [a, x]| avoids_poles(a).then(|| c.gamma(a) - UPPER.at(c, [a, x])),
    obstacles: |_, [a, x]| {
        cut_of_power(a, x).into_iter().chain([Poles(a.clone())]).chain(pole_at_zero(a, x)).collect()
    },
    signs: |[a, x]| {
        if a.surely(Signs::POSITIVE) && x.surely(Signs::POSITIVE) {
            Signs::POSITIVE
        } else {
            Signs::ANY
        }
    },
    ball: special::gamma_lower,
    sharper: lower_of_positive,
    cost: cost_by_parameters,
    change: Change::Simpler(|c, [a, x]| kernel(c, &(a - 1), x)),
    growth: |c, [a, x]| {
        let slack = a + 1 - x;
        let is_fair = is_plain_real(a)
            && is_plain_real(x)
            && a.surely(Signs::POSITIVE)
            && x.surely(Signs::POSITIVE);
        match is_fair {
            true if slack.surely(Signs::POSITIVE) => {
                Some(kernel(c, a, x) / a * (1 + varying(0, 1) * x / slack))
            }
            true if !a.grows() && x.large_real_part().is_some() => {
                Some(c.gamma(a) - UPPER.at(c, [a, x]))
            }
            _ => None,
        }
    },
    ..Special::BARE
};

/// Past the mean the series is long, and nothing cancels in the complement. At `d` standard deviations
/// below the mean, the complement loses about `0.72 d²` bits.
fn lower_of_positive(c: &Context, [a, x]: &[Value; 2]) -> Option<Value> {
    [a, x].iter().all(|own| own.is_plain() && own.surely(Signs::POSITIVE)).then_some(())?;
    if (x - a - 1).surely(Signs::POSITIVE) {
        return Some(c.gamma(a) - UPPER.at(c, [a, x]));
    }
    (a.estimate() > LARGE).then_some(())?;
    let precision = c.precision("`lowergamma`").ok()?;
    let for_the_power = 2 * a.to_ball(64).ok()?.log2_bound().clamp(0, 1 << 16) as u32;
    Some(match depth_if_long(a, x, precision) {
        Some(depth) if depth < DEEPEST_COMPLEMENT => {
            let c = &c.inexact(precision + for_the_power + (0.75 * depth * depth) as u32);
            c.gamma(a) - UPPER.at(c, [a, x])
        }
        _ => {
            kernel(&c.inexact(precision + for_the_power), a, x) / a
                * HYP1F1.at(c, [&1.into(), &(a + 1), x])
        }
    })
}

fn pole_at_zero(a: &Value, x: &Value) -> Option<Obstacle> {
    a.surely(Signs::NONPOSITIVE).then(|| Pole(x.clone()))
}

pub static UPPER: Special<2> = Special {
    entry: Entry::new(
        "uppergamma",
        "a, x",
        "the integral of t^(a - 1) exp(-t) from x to infinity",
        "x != 0 unless a > 0",
    )
    .written(&["Gamma"]),
    known: |c, [a, x]| {
        Ok(match () {
            () if x.is(0) && is_in_right_half(a) => Some(c.gamma(a)),
            () if is_series_near_zero(x) && avoids_poles(a) => {
                Some(c.gamma(a) - LOWER.at(c, [a, x]))
            }
            () => None,
        })
    },
    exact: |c, [a, x]| {
        let doubled = integer_in(&(a * 2), 1..=2 * LONGEST_FORM)?;
        let (base, first) = match doubled % 2 {
            0 => (Value::from(1), c.exp(&-x)),
            _ if x.surely(Signs::NONNEGATIVE) => {
                (half(), c.sqrt(&c.pi()) * (1 - c.apply(Function::Erf, &c.sqrt(x))))
            }
            _ => return None,
        };
        Some(
            (0..(doubled - 1) / 2)
                .fold(first, |lower, step| lower * (&base + step) + kernel(c, &(&base + step), x)),
        )
    },
    obstacles: |_, [a, x]| cut_of_power(a, x).into_iter().chain(pole_at_zero(a, x)).collect(),
    signs: |[_, x]| if x.surely(Signs::NONNEGATIVE) { Signs::POSITIVE } else { Signs::ANY },
    ball: special::gamma_upper,
    cost: cost_by_parameters,
    change: Change::Simpler(|c, [a, x]| -kernel(c, &(a - 1), x)),
    recurrences: &[Recurrence {
        place: 0,
        steps: 1,
        rule: |c, [a, x]| (a - 1) * UPPER.at(c, [&(a - 1), x]) + kernel(c, &(a - 1), x),
    }],
    growth: |c, [a, x]| {
        (is_plain_real(a) && is_plain_real(x) && x.surely(Signs::POSITIVE)).then_some(())?;
        let slack = x - a + 1;
        match () {
            () if x.large_real_part().is_some() && slack.surely(Signs::POSITIVE) => {
                Some(kernel(c, &(a - 1), x) * (1 + varying(0, 1) * (a - 1) / slack))
            }
            () if a.grows() && a.surely(Signs::POSITIVE) => Some(c.gamma(a) * Q.at(c, [a, x])),
            () if !x.tends_to_zero() => None,
            () if a.surely(Signs::POSITIVE) => Some(c.gamma(a) - LOWER.at(c, [a, x])),
            () if a.is(0) => Some(varying(0, 1) * x - c.ln(x) - EULER.at(c, [])),
            () => (a + 64)
                .surely(Signs::POSITIVE)
                .then(|| over(UPPER.at(c, [&(a + 1), x]) - kernel(c, a, x), a.clone())),
        }
    },
    far: |c, [a, x], terms| {
        let series: Value =
            (0..terms).map(|k| Value::from(c.falling(&(a - 1), &k.into())) * x.powi(-k)).sum();
        Some([series, x.powi(-terms)].map(|factor| kernel(c, &(a - 1), x) * factor))
    },
    ..Special::BARE
};

/// Where `a` grows, only the lower part is small enough to be bounded by itself.
fn is_mostly_upper(a: &Value, x: &Value) -> bool {
    a.grows() && (a + 1 - x).surely(Signs::POSITIVE)
}

pub static P: Formula<2> = Formula {
    entry: Entry::new("gamma_p", "a, x", "lowergamma(a, x)/gamma(a)", "a not 0, -1, -2, ..."),
    formula: |c, [a, x]| {
        Ok(if x.large_real_part().is_some() && !a.grows() {
            1 - Q.at(c, [a, x])
        } else {
            LOWER.at(c, [a, x]) / c.gamma(a)
        })
    },
};

pub static Q: Formula<2> = Formula {
    entry: Entry::new("gamma_q", "a, x", "uppergamma(a, x)/gamma(a)", "x != 0 unless a > 0"),
    formula: |c, [a, x]| {
        Ok(if is_mostly_upper(a, x) {
            1 - P.at(c, [a, x])
        } else {
            UPPER.at(c, [a, x]) * reciprocal(c, a)
        })
    },
};

static EXPINT: Formula<2> = Formula {
    entry: Entry::new(
        "expint",
        "n, x",
        "the integral of exp(-x t)/t^n from 1 to infinity",
        "x != 0 unless n > 1",
    )
    .written(&["E_"]),
    formula: |c, [n, x]| {
        if matches!(x, Value::Series(_)) && is_series_near_zero(x) {
            return Err(Fault::unsupported("`expint` has no power series at 0"));
        }
        match x.has_sign(Signs::ZERO)? {
            true if is_in_right_half(&(n - 1)) || (n - 1).has_sign(Signs::POSITIVE)? => {
                Ok(1 / (n - 1))
            }
            true => Err(Fault::undefined("`expint` has no finite value here")),
            false => Ok(c.pow(x, &(n - 1)) * UPPER.at(c, [&(1 - n), x])),
        }
    },
};
