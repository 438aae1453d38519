//! The error function with its inverse, and the exponential, logarithmic and trigonometric integrals.

use super::description::{Description, Entry, Formula, require_real};
use super::elementary::SINC;
use super::gamma::EULER;
use super::incomplete_gamma::UPPER;
use super::obstacle::Obstacle::{Cut, Pole};
use super::primitive::Primitive;
use super::special::{Change, Special};
use crate::algebra::{Function, Signs};
use crate::base::fault::{Fault, Outcome};
use crate::flint::special;
use crate::number::growth::{is_plain_real, varying};
use crate::number::{Context, Path, Value};

pub static FAMILY: &[&dyn Description] =
    &[&ERF, &ERFC, &ERFI, &ERFINV, &ERFCINV, &EI, &LI, &SI, &CI];

/// From here on `1 - erf(x)` cancels so deeply that the exact form of a constant keeps `erfc`.
const FAR_TAIL: i64 = 64;

fn erf_slope(c: &Context, x: &Value) -> Value {
    2 * c.exp(&-x.powi(2)) / c.sqrt(&c.pi())
}

fn is_in_far_tail(x: &Value) -> bool {
    let is_constant =
        !matches!(x, Value::Form(form) if form.symbols.variables(&form.fraction) != 0);
    is_constant && (x - FAR_TAIL).surely(Signs::POSITIVE)
}

pub static ERF: Primitive = Primitive {
    entry: Entry::new("erf", "x", "the error function", "complex x"),
    function: Function::Erf,
    rational: |c, x| match c.symbols() {
        _ if x.is_zero() => Some(0.into()),
        Some(_) if *x.as_abs() > FAR_TAIL => {
            Some((1 - ERFC.at(c, [&x.clone().abs().into()])) * i64::from(x.cmp0() as i8))
        }
        _ => None,
    },
    ball: |_, _, _| None,
    slope: Some(erf_slope),
    series: |c, series| {
        series.integrated(c.apply(Function::Erf, &series.centre()?), erf_slope(c, &series.value()))
    },
    growth: |c, growth| {
        let x = growth.if_unbounded().filter(is_plain_real)?;
        Some(match () {
            () if x.surely(Signs::NEGATIVE) => -c.apply(Function::Erf, &-x),
            // 0 <= erfc x <= exp(-x²) for x >= 0
            () if x.surely(Signs::POSITIVE) => 1 - varying(0, 1) * c.exp(&-x.powi(2)),
            () => varying(-2, 2),
        })
    },
};

pub static ERFC: Special<1> = Special {
    entry: Entry::new("erfc", "x", "1 - erf(x)", "complex x"),
    known: |_, [x]| Ok(x.is(0).then(|| 1.into())),
    exact: |c, [x]| match () {
        () if is_in_far_tail(x) || !x.is_surely_real() => None,
        () if is_in_far_tail(&-x) => Some(2 - ERFC.at(c, [&-x])),
        () => Some(1 - c.apply(Function::Erf, x)),
    },
    signs: |_| Signs::POSITIVE,
    ball: special::erfc,
    change: Change::Simpler(|c, [x]| -erf_slope(c, x)),
    growth: |c, [x]| match is_plain_real(x) {
        true if x.large_real_part().is_some() => {
            Some(erf_slope(c, x) / (2 * x) * (1 - varying(0, 1) / (2 * x.powi(2))))
        }
        true if (-x).large_real_part().is_some() => Some(2 - ERFC.at(c, [&-x])),
        _ => None,
    },
    ..Special::BARE
};

static ERFI: Special<1> = Special {
    entry: Entry::new("erfi", "x", "erf(i x)/i", "complex x"),
    known: |_, [x]| Ok(x.is(0).then(|| 0.into())),
    exact: |c, [x]| x.has_leading_minus().then(|| -ERFI.at(c, [&-x])),
    signs: |[x]| x.signs().unwrap_or(Signs::ANY),
    ball: special::erfi,
    change: Change::Simpler(|c, [x]| 2 * c.exp(&x.powi(2)) / c.sqrt(&c.pi())),
    ..Special::BARE
};

/// Succeeds for a real argument strictly between the ends, at which an inverse is infinite.
fn require_between(name: &str, x: &Value, [low, high]: [i64; 2]) -> Outcome<()> {
    if x.path() == Path::Complex {
        return Ok(());
    }
    require_real(name, std::slice::from_ref(x))?;
    match (x - low).admits(Signs::NONNEGATIVE)? && (high - x).admits(Signs::NONNEGATIVE)? {
        true => Ok(()),
        false => Err(Fault::domain(format!("`{name}` takes numbers between {low} and {high}"))),
    }
}

static ERFINV: Special<1> = Special {
    entry: Entry::new("erfinv", "y", "the x with erf(x) = y", "-1 < y < 1"),
    known: |c, [y]| {
        require_between("erfinv", y, [-1, 1])?;
        // Near an end only the distance to it is known to enough digits.
        let sign = [1, -1]
            .into_iter()
            .find(|&sign| (y * sign * 2 - 1).surely(Signs::POSITIVE) && c.symbols().is_none());
        Ok(if y.is(0) {
            Some(0.into())
        } else {
            sign.map(|sign| sign * ERFCINV.at(c, [&(1 - y * sign)]))
        })
    },
    exact: |c, [y]| y.has_leading_minus().then(|| -ERFINV.at(c, [&-y])),
    obstacles: |_, [y]| vec![Pole(1 - y), Pole(1 + y), Cut(1 - y), Cut(1 + y)],
    signs: |[y]| y.signs().unwrap_or(Signs::ANY),
    ball: special::erfinv,
    cost: |_| 4,
    change: Change::Inverse(|c, [x]| 1 / erf_slope(c, x)),
    ..Special::BARE
};

pub static ERFCINV: Special<1> = Special {
    entry: Entry::new("erfcinv", "y", "the x with erfc(x) = y", "0 < y < 2"),
    known: |c, [y]| {
        require_between("erfcinv", y, [0, 2])?;
        let is_upper = (y.is_plain() || y.grows()) && (y - 1).surely(Signs::POSITIVE);
        Ok(if y.is(1) { Some(0.into()) } else { is_upper.then(|| -ERFCINV.at(c, [&(2 - y)])) })
    },
    exact: |c, [y]| {
        (y.as_rational().is_none() || (y * 2 - 1).surely(Signs::POSITIVE))
            .then(|| ERFINV.at(c, [&(1 - y)]))
    },
    obstacles: |_, [y]| vec![Pole(y.clone()), Pole(2 - y), Cut(y.clone()), Cut(2 - y)],
    ball: special::erfcinv,
    cost: |_| 4,
    change: Change::Inverse(|c, [x]| -1 / erf_slope(c, x)),
    growth: |c, [y]| {
        (is_plain_real(y) && y.tends_to_zero() && (1 - y).surely(Signs::POSITIVE))
            .then(|| varying(0, 1) * (1 - c.ln(y)))
    },
    ..Special::BARE
};

static EI: Special<1> = Special {
    entry: Entry::new(
        "ei",
        "x",
        "the principal value of the integral of exp(t)/t up to x",
        "x != 0",
    )
    .written(&["Ei"]),
    exact: |c, [x]| x.surely(Signs::NEGATIVE).then(|| -UPPER.at(c, [&0.into(), &-x])),
    obstacles: |_, [x]| vec![Pole(x.clone()), Cut(x.clone())],
    signs: |_| Signs::REAL,
    ball: special::ei,
    change: Change::Simpler(|c, [x]| c.exp(x) / x),
    growth: |c, [x]| match is_plain_real(x) {
        true if x.surely(Signs::NEGATIVE) => Some(-UPPER.at(c, [&0.into(), &-x])),
        true if x.tends_to_zero() && x.surely(Signs::POSITIVE) => {
            Some(EULER.at(c, []) + c.ln(x) + x * c.exp(&(varying(0, 1) * x)))
        }
        true if (x - 1).surely(Signs::POSITIVE) && x.large_real_part().is_some() => {
            Some(varying(0, 1) * c.exp(x))
        }
        _ => None,
    },
    ..Special::BARE
};

static LI: Formula<1> = Formula {
    entry: Entry::new("li", "x", "the logarithmic integral from 0, which is ei(ln(x))", "x != 1"),
    formula: |c, [x]| Ok(if x.has_sign(Signs::ZERO)? { 0.into() } else { EI.at(c, [&c.ln(x)]) }),
};

/// The integral of `exp(it)/t` from a large real `x` to infinity is at most `2/x` in size, by parts.
fn wave_tail(x: &Value) -> Option<Value> {
    (is_plain_real(x) && x.large_real_part().is_some()).then(|| varying(-2, 2) / x)
}

static SI: Special<1> = Special {
    entry: Entry::new("si", "x", "the integral of sin(t)/t from 0 to x", "complex x")
        .written(&["Si"]),
    known: |_, [x]| Ok(x.is(0).then(|| 0.into())),
    exact: |c, [x]| x.has_leading_minus().then(|| -SI.at(c, [&-x])),
    signs: |[x]| x.signs().unwrap_or(Signs::ANY),
    ball: special::si,
    change: Change::Simpler(|c, [x]| SINC.at(c, [x])),
    growth: |c, [x]| {
        [1, -1].into_iter().find_map(|sign| Some(c.pi() * sign / 2 + wave_tail(&(x * sign))?))
    },
    ..Special::BARE
};

static CI: Special<1> = Special {
    entry: Entry::new("ci", "x", "minus the integral of cos(t)/t from x to infinity", "x != 0")
        .written(&["Ci"]),
    obstacles: |_, [x]| vec![Pole(x.clone()), Cut(x.clone())],
    ball: special::ci,
    change: Change::Simpler(|c, [x]| c.cos(x) / x),
    growth: |c, [x]| match is_plain_real(x) && x.tends_to_zero() {
        true => Some(EULER.at(c, []) + c.ln(x) - varying(0, 1) * x.powi(2) / 4),
        false => wave_tail(x),
    },
    ..Special::BARE
};
