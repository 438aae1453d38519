//! The exponential, the logarithm, and the circular functions with their inverses.

use super::description::{
    Description, Entry, Formula, Variadic, directly, is_series_near_zero, require_real,
};
use super::hypergeometric::HYP0F1;
use super::obstacle::is_in_right_half;
use super::primitive::{Primitive, no_value, not_holomorphic};
use crate::algebra::{Function, Signs};
use crate::base::fault::{Fault, Outcome};
use crate::flint::special;
use crate::number::growth::{Growth, is_plain_real, varying};
use crate::number::series::{Approach, Series};
use crate::number::series_functions::{chain_rule, off_negative_axis};
use crate::number::{Context, Path, Value};
use std::rc::Rc;

pub static FAMILY: &[&dyn Description] = &[
    &PI, &E, &I, &UNDEFINED, &SQRT, &CBRT, &EXP, &EXPM1, &LN, &LOG, &LOG2, &LOG10, &LOG1P, &SIN,
    &COS, &TAN, &COT, &SEC, &CSC, &SINC, &ATAN, &ATAN2, &ASIN, &ACOS,
];

static PI: Formula<0> = Formula {
    entry: Entry::new("pi", "", "3.14159...", "unless declared"),
    formula: |c, []| Ok(c.pi()),
};

static E: Formula<0> = Formula {
    entry: Entry::new("e", "", "2.71828...", "unless declared"),
    formula: |c, []| Ok(c.exp(&1.into())),
};

static I: Formula<0> = Formula {
    entry: Entry::new("i", "", "the imaginary unit", "unless declared"),
    formula: |c, []| Ok(c.imaginary_unit()),
};

static UNDEFINED: Formula<0> = Formula {
    entry: Entry::new(
        "undefined",
        "",
        "no value; the missing branch of a definition by cases",
        "nowhere",
    ),
    formula: |_, []| Err(Fault::undefined("no case applies")),
};

static SQRT: Formula<1> = Formula {
    entry: Entry::new("sqrt", "x", "the principal square root", "complex x"),
    formula: |c, [x]| Ok(c.sqrt(x)),
};

static CBRT: Formula<1> = Formula {
    entry: Entry::new("cbrt", "x", "the real cube root", "real x"),
    formula: |c, arguments @ [x]| {
        require_real("cbrt", arguments)?;
        let root = |size: &Value| c.pow(size, &Value::ratio(1, 3));
        match x.has_sign(Signs::NEGATIVE) {
            Err(_) if x.is_plain() => root(&x.to_ball(64)?.magnitude().into()).spread(64),
            is_negative => Ok(if is_negative? { -root(&-x) } else { root(x) }),
        }
    },
};

pub static EXP: Primitive = Primitive {
    entry: Entry::new("exp", "x", "the exponential", "complex x"),
    function: Function::Exp,
    rational: |_, x| x.is_zero().then(|| 1.into()),
    ball: |_, _, _| None,
    slope: Some(Context::exp),
    series: |c, series| {
        let inner = series.regular()?;
        let mut result = vec![c.exp(&inner[0]).checked()?];
        while result.len() < series.regular_length() {
            result.push(chain_rule(&inner, &result).checked()?);
        }
        series.rebuilt(result)
    },
    growth: |c, x| Some(x.exp(c).into()),
};

static EXPM1: Formula<1> = Formula {
    entry: Entry::new("expm1", "x", "exp(x) - 1", "complex x"),
    formula: |c, [x]| Ok(directly(c, special::expm1, x).unwrap_or_else(|| c.exp(x) - 1)),
};

pub static LN: Primitive = Primitive {
    entry: Entry::new("ln", "x", "the principal logarithm", "x != 0"),
    function: Function::Ln,
    rational: |_, x| {
        if x.is_zero() { no_value("the logarithm of zero") } else { (*x == 1).then(|| 0.into()) }
    },
    ball: |c, x, path| match path {
        Path::Real if x.real_part_is_negative() => {
            Some(c.ln(&Value::marked(-x, path)) + c.pi() * c.imaginary_unit())
        }
        Path::Unmarked => None,
        _ => (x.imaginary_part_contains_zero() && !x.real_part_is_positive()).then(not_holomorphic),
    },
    slope: Some(|_, x| 1 / x),
    series: |c, series| {
        let centre = series.centre()?;
        if series.start > 0 && series.epsilon.approach != Approach::Through {
            return Err(Fault::unsupported(
                "a logarithm of a vanishing quantity has no power series",
            ));
        }
        series.check_cut(|| off_negative_axis(c, &centre))?;
        series.integrated(series.at_centre(c.ln(&centre))?, 1 / series.value())
    },
    growth: |c, x| Some(x.ln(c).into()),
};

static LOG: Variadic = Variadic {
    entry: Entry::new("log", "x, base?", "the logarithm; natural without a base", "x != 0"),
    formula: |c, all| Ok(all[1..].iter().fold(c.ln(&all[0]), |log, base| log / c.ln(base))),
};

static LOG2: Formula<1> = Formula {
    entry: Entry::new("log2", "x", "the logarithm to base 2", "x != 0"),
    formula: |c, [x]| Ok(c.ln(x) / c.ln(&2.into())),
};

static LOG10: Formula<1> = Formula {
    entry: Entry::new("log10", "x", "the logarithm to base 10", "x != 0"),
    formula: |c, [x]| Ok(c.ln(x) / c.ln(&10.into())),
};

pub static LOG1P: Formula<1> = Formula {
    entry: Entry::new("log1p", "x", "ln(1 + x)", "x != -1"),
    formula: |c, [x]| Ok(directly(c, special::log1p, x).unwrap_or_else(|| c.ln(&(1 + x)))),
};

pub static SIN: Primitive = Primitive {
    entry: Entry::new("sin", "x", "the sine", "complex x"),
    function: Function::Sin,
    rational: |_, x| x.is_zero().then(|| 0.into()),
    ball: |_, _, _| None,
    slope: Some(Context::cos),
    series: |c, series| wave_series(c, series, 0),
    growth: |c, x| wave_bound(c, x, |up, down| (up - down) / c.imaginary_unit()),
};

pub static COS: Primitive = Primitive {
    entry: Entry::new("cos", "x", "the cosine", "complex x"),
    function: Function::Cos,
    rational: |_, x| x.is_zero().then(|| 1.into()),
    ball: |_, _, _| None,
    slope: Some(|c, x| -c.sin(x)),
    series: |c, series| wave_series(c, series, 1),
    growth: |c, x| wave_bound(c, x, |up, down| up + down),
};

/// The sine (0) or the cosine (1). Each is the other's derivative, up to a sign.
fn wave_series(c: &Context, series: &Rc<Series>, which: usize) -> Outcome<Value> {
    let inner = series.regular()?;
    let [mut sin, mut cos] = [vec![c.sin(&inner[0])], vec![c.cos(&inner[0])]];
    while sin.len() < series.regular_length() {
        let next = (chain_rule(&inner, &cos).checked()?, -chain_rule(&inner, &sin));
        sin.push(next.0);
        cos.push(next.1);
    }
    series.rebuilt(if which == 0 { sin } else { cos })
}

/// `doubled` gives twice the function from `exp(ix)` and `exp(-ix)`.
fn wave_bound(
    c: &Context,
    growth: &Growth,
    doubled: impl Fn(Value, Value) -> Value,
) -> Option<Value> {
    let x = growth.if_unbounded()?;
    let turn = |sign: i64| c.exp(&(c.imaginary_unit() * sign * &x));
    Some(if is_plain_real(&x) { varying(-1, 1) } else { doubled(turn(1), turn(-1)) / 2 })
}

static TAN: Formula<1> = Formula {
    entry: Entry::new("tan", "x", "the tangent", "cos(x) != 0"),
    formula: |c, [x]| Ok(c.sin(x) / c.cos(x)),
};

static COT: Formula<1> = Formula {
    entry: Entry::new("cot", "x", "the cotangent", "sin(x) != 0"),
    formula: |c, [x]| Ok(c.cos(x) / c.sin(x)),
};

static SEC: Formula<1> = Formula {
    entry: Entry::new("sec", "x", "1/cos(x)", "cos(x) != 0"),
    formula: |c, [x]| Ok(1 / c.cos(x)),
};

static CSC: Formula<1> = Formula {
    entry: Entry::new("csc", "x", "1/sin(x)", "sin(x) != 0"),
    formula: |c, [x]| Ok(1 / c.sin(x)),
};

pub static SINC: Formula<1> = Formula {
    entry: Entry::new("sinc", "x", "sin(x)/x, and 1 at 0", "complex x"),
    formula: |c, [x]| {
        let is_near_zero = match x {
            Value::Ball(ball, _) => ball.contains_zero(),
            Value::Growth(growth) => growth.if_unbounded().is_none(),
            Value::Series(series) => {
                is_series_near_zero(x) || series.centre()?.has_sign(Signs::ZERO)?
            }
            _ => x.has_sign(Signs::ZERO)?,
        };
        Ok(if is_near_zero {
            HYP0F1.at(c, [&Value::ratio(3, 2), &(x.powi(2) / -4)])
        } else {
            c.sin(x) / x
        })
    },
};

pub static ATAN: Primitive = Primitive {
    entry: Entry::new("atan", "x", "the principal inverse tangent", "x != i, -i"),
    function: Function::Atan,
    rational: |_, x| x.is_zero().then(|| 0.into()),
    ball: |_, x, path| {
        let meets_cut = x.real_part_contains_zero() && x.imaginary_part().log2_bound() > 0;
        (path != Path::Unmarked && meets_cut).then(not_holomorphic)
    },
    slope: Some(|_, x| 1 / (1 + x.powi(2))),
    series: |c, series| {
        let centre = series.centre()?;
        series.check_cut(|| centre.is_surely_real() || centre.path() != Path::Unmarked)?;
        series.integrated(atan(c, &centre), 1 / (1 + series.value().powi(2)))
    },
    growth: |c, growth| {
        let x = growth.if_unbounded()?;
        if is_plain_real(&x) && x.surely(Signs::NEGATIVE) {
            return Some(-atan(c, &-x));
        }
        // A ratio of two indices is neither large nor small, and nor is its reciprocal.
        match is_in_right_half(&x).then(|| 1 / &x) {
            Some(Value::Growth(small)) if small.if_unbounded().is_some() => {
                is_plain_real(&x).then(|| varying(0, 2))
            }
            Some(small) => Some(c.pi() / 2 - atan(c, &small)),
            None => is_plain_real(&x).then(|| varying(-2, 2)),
        }
    },
};

fn atan(c: &Context, x: &Value) -> Value {
    c.apply(Function::Atan, x)
}

pub static ATAN2: Formula<2> = Formula {
    entry: Entry::new(
        "atan2",
        "y, x",
        "the angle of the point (x, y), in (-pi, pi]",
        "real x and y, not both 0",
    ),
    formula: |c, arguments @ [y, x]| {
        require_real("atan2", arguments)?;
        let is_upright = y.surely(Signs::NONZERO);
        if x.surely(Signs::POSITIVE) || !is_upright && x.has_sign(Signs::POSITIVE)? {
            Ok(atan(c, &(y / x)))
        } else if !y.has_sign(Signs::ZERO)? {
            Ok(c.pi() / if y.has_sign(Signs::POSITIVE)? { 2 } else { -2 } - atan(c, &(x / y)))
        } else if x.has_sign(Signs::ZERO)? {
            Err(Fault::undefined("zero has no angle"))
        } else {
            Ok(c.pi())
        }
    },
};

/// By the half-angle formula, which is smooth on all of `(-1, 1)` and right at both ends.
static ASIN: Formula<1> = Formula {
    entry: Entry::new("asin", "x", "the principal inverse sine", "complex x"),
    formula: |c, [x]| Ok(2 * atan(c, &(x / (1 + c.sqrt(&(1 - x.powi(2))))))),
};

static ACOS: Formula<1> = Formula {
    entry: Entry::new("acos", "x", "the principal inverse cosine", "complex x"),
    formula: |c, [x]| Ok(c.pi() / 2 - ASIN.at(c, [x])),
};
