//! What every function has: an entry in the list of functions, and a way to be applied.

use super::Analytic;
use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::flint::special::Routine;
use crate::number::{Context, Value};

#[derive(Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    /// Separated by commas. One that ends in `?` may be left out, and `...` repeats the last.
    pub parameters: &'static str,
    pub meaning: &'static str,
    pub domain: &'static str,
    /// Its other names in LaTeX, such as `Ei` in `\mathrm{Ei}(x)`. After `_` comes the first argument.
    pub latex: &'static [&'static str],
}

impl Entry {
    pub const fn new(
        name: &'static str,
        parameters: &'static str,
        meaning: &'static str,
        domain: &'static str,
    ) -> Entry {
        Entry { name, parameters, meaning, domain, latex: &[] }
    }

    pub const fn written(self, latex: &'static [&'static str]) -> Entry {
        Entry { latex, ..self }
    }
}

pub trait Description: Sync {
    fn entry(&self) -> &Entry;

    /// Gets as many arguments as its entry names.
    fn apply(&'static self, context: &Context, arguments: &[Value]) -> Outcome<Value>;

    #[cfg_attr(not(test), expect(dead_code, reason = "the test of all descriptions reads it"))]
    fn as_analytic(&'static self) -> Option<&'static dyn Analytic> {
        None
    }
}

pub type Rule<const N: usize, T = Value> = fn(&Context, &[Value; N]) -> T;

/// A function that is written in terms of others, and so inherits all their kinds of value.
pub struct Formula<const N: usize> {
    pub entry: Entry,
    pub formula: Rule<N, Outcome<Value>>,
}

/// The same with a varying number of arguments.
pub struct Variadic {
    pub entry: Entry,
    pub formula: fn(&Context, &[Value]) -> Outcome<Value>,
}

impl<const N: usize> Formula<N> {
    pub fn at(&self, context: &Context, arguments: [&Value; N]) -> Value {
        (self.formula)(context, &arguments.map(Value::clone)).into()
    }
}

impl<const N: usize> Description for Formula<N> {
    fn entry(&self) -> &Entry {
        &self.entry
    }

    fn apply(&'static self, context: &Context, arguments: &[Value]) -> Outcome<Value> {
        (self.formula)(context, counted(arguments))?.checked()
    }
}

impl Description for Variadic {
    fn entry(&self) -> &Entry {
        &self.entry
    }

    fn apply(&'static self, context: &Context, arguments: &[Value]) -> Outcome<Value> {
        (self.formula)(context, arguments)?.checked()
    }
}

pub fn counted<const N: usize>(arguments: &[Value]) -> &[Value; N] {
    arguments.try_into().expect("the compiler has counted the arguments")
}

/// A quotient in an identity whose other side has a value where the divisor vanishes. That case is
/// split off or refused, so that it cannot pass for a gap.
pub fn over(top: Value, bottom: Value) -> Value {
    match bottom.has_sign(Signs::ZERO) {
        Ok(false) => top / bottom,
        Ok(true) => Value::Failed(Fault::unsupported("an identity does not hold at this point")),
        Err(fault) => Value::Failed(fault),
    }
}

/// The integer that a value is, if it is written as one and lies in the range.
pub fn integer_in(value: &Value, range: impl std::ops::RangeBounds<i64>) -> Option<i64> {
    value.as_integer()?.to_i64().filter(|own| range.contains(own))
}

/// Whether the value is a power series whose centre may be zero, and is no symbol that could be split on.
pub fn is_series_near_zero(value: &Value) -> bool {
    let Value::Series(series) = value else { return false };
    series
        .coefficient(0)
        .is_ok_and(|centre| !matches!(centre, Value::Form(_)) && !centre.surely(Signs::NONZERO))
}

/// FLINT's own value at a plain number, where a formula would lose digits in cancellation.
pub fn directly(context: &Context, routine: Routine, argument: &Value) -> Option<Value> {
    let precision = context.precision("").ok().filter(|_| argument.is_plain())?;
    work::spend(16 * work::product_cost(precision.into())).ok()?;
    Value::from(routine(&[argument.to_ball(precision).ok()?])).checked().ok()
}

pub fn require_real(name: &str, arguments: &[Value]) -> Outcome<()> {
    match arguments.iter().find(|argument| !argument.is_surely_real()) {
        None => Ok(()),
        Some(own) if own.reality().is_impossible() => {
            Err(Fault::domain(format!("`{name}` takes real numbers only")))
        }
        Some(Value::Failed(fault)) => Err(fault.clone()),
        Some(Value::Ball(..)) => {
            Err(Fault::imprecise(format!("an argument of `{name}` is not known to be real")))
        }
        Some(_) => {
            Err(Fault::unsupported(format!("an argument of `{name}` is not known to be real")))
        }
    }
}
