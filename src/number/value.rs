//! Values, and what can be asked of them.

use super::growth::Growth;
use super::matrices::{Matrix, misplaced};
use super::series::{Approach, Series};
use crate::algebra::{Signs, Symbols, Truth, rationals};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::flint::{Ball, Fraction};
use rug::{Integer, Rational};
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    Rational(Rc<Rational>),
    Form(Rc<Form>),
    /// Always finite.
    Ball(Rc<Ball>, Path),
    Series(Rc<Series>),
    Growth(Rc<Growth>),
    Matrix(Rc<Matrix>),
    /// The result of a failed operator. It absorbs every later one until [`Value::checked`].
    Failed(Fault),
}

/// An exact value that is not a rational number.
pub struct Form {
    pub fraction: Fraction,
    pub symbols: Rc<Symbols>,
}

/// Integration and differentiation need bounds on the holomorphic continuation of a function
/// off the real path. A ball that depends on such a variable is marked, so that a function which
/// is not holomorphic on it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Path {
    Unmarked,
    /// The continuation of something that is real on the path.
    Real,
    Complex,
}

impl From<Rational> for Value {
    fn from(value: Rational) -> Value {
        Value::Rational(Rc::new(value))
    }
}

impl From<Integer> for Value {
    fn from(value: Integer) -> Value {
        Rational::from(value).into()
    }
}

impl From<i64> for Value {
    fn from(value: i64) -> Value {
        Rational::from(value).into()
    }
}

impl From<Ball> for Value {
    fn from(ball: Ball) -> Value {
        Value::marked(ball, Path::Unmarked)
    }
}

impl From<Outcome<Value>> for Value {
    fn from(outcome: Outcome<Value>) -> Value {
        outcome.unwrap_or_else(Value::Failed)
    }
}

impl Value {
    /// Whether it is one number, and not a symbol, a series, a bound or a continuation.
    pub fn is_plain(&self) -> bool {
        matches!(self, Value::Rational(_) | Value::Ball(_, Path::Unmarked))
    }

    /// A double near it, to choose a method by; NaN if it is no number.
    pub fn estimate(&self) -> f64 {
        self.to_ball(64).map_or(f64::NAN, |ball| ball.estimate())
    }

    pub fn ratio(top: i64, bottom: i64) -> Value {
        Value::from(top) / bottom
    }

    pub fn marked(ball: Ball, path: Path) -> Value {
        if !ball.is_finite() {
            return Value::Failed(Fault::imprecise(
                "a value is too near a pole, or too large, to bound",
            ));
        }
        if ball.is_zero() { 0.into() } else { Value::Ball(Rc::new(ball), path) }
    }

    pub fn exact(fraction: Fraction, symbols: &Rc<Symbols>) -> Value {
        match fraction.to_rational() {
            Some(value) => value.into(),
            None => Value::Form(Rc::new(Form { fraction, symbols: Rc::clone(symbols) })),
        }
    }

    pub fn checked(self) -> Outcome<Value> {
        match self {
            Value::Failed(fault) => Err(fault),
            value => Ok(value),
        }
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        match self {
            Value::Rational(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        self.as_rational().filter(|value| value.is_integer()).map(Rational::numer)
    }

    /// The numerator and denominator of a rational; anything else over 1.
    pub fn as_quotient(&self) -> (Value, Value) {
        let parts = |value: &Rational| (value.numer().clone().into(), value.denom().clone().into());
        self.as_rational().map_or((self.clone(), 1.into()), parts)
    }

    /// Whether this is the rational number itself, and not merely equal to it.
    pub fn is(&self, integer: i64) -> bool {
        self.as_rational().is_some_and(|value| *value == integer)
    }

    /// Whether an exact value starts with a minus sign. Of `x` and `-x`, just one does.
    pub fn has_leading_minus(&self) -> bool {
        self.to_fraction()
            .is_ok_and(|own| own.terms().first().is_some_and(|(leading, _)| leading.is_negative()))
    }

    pub fn is_exact(&self) -> bool {
        matches!(self, Value::Rational(_) | Value::Form(_))
    }

    pub fn to_fraction(&self) -> Outcome<Fraction> {
        match self {
            Value::Rational(value) => Ok(Fraction::rational(value)),
            Value::Form(form) => Ok(form.fraction.clone()),
            other => Err(other.not_usable("this has no exact form")),
        }
    }

    /// The exact form in this table. The atoms of another table have other meanings.
    pub fn fraction_in(&self, symbols: &Rc<Symbols>) -> Outcome<Fraction> {
        match self {
            Value::Form(form) if !Rc::ptr_eq(&form.symbols, symbols) => {
                Err(Fault::unsupported("a symbol has no value here"))
            }
            _ => self.to_fraction(),
        }
    }

    pub fn to_ball(&self, precision: u32) -> Outcome<Ball> {
        match self {
            Value::Rational(value) => Ok(Ball::rational(value, precision)),
            Value::Ball(ball, _) => {
                Ok(Ball::clone(ball).at_precision(precision.max(ball.precision())))
            }
            other => Err(other.not_usable("this is not a plain number")),
        }
    }

    pub(super) fn not_usable(&self, why: &'static str) -> Fault {
        match self {
            Value::Failed(fault) => fault.clone(),
            Value::Matrix(_) => misplaced(),
            _ => Fault::unsupported(why),
        }
    }

    pub fn path(&self) -> Path {
        match self {
            Value::Ball(_, path) => *path,
            Value::Growth(growth) => growth.path(),
            _ => Path::Unmarked,
        }
    }

    /// The mark of a holomorphic function of both values that keeps reals real.
    pub fn joint_path(&self, other: &Value) -> Path {
        match self.path().max(other.path()) {
            Path::Real if !(self.is_surely_real() && other.is_surely_real()) => Path::Complex,
            path => path,
        }
    }

    /// Whether the value is real (on the path, if it is marked).
    pub fn reality(&self) -> Truth {
        match self {
            Value::Rational(_) => Truth::Certain,
            Value::Form(form) => form.symbols.reality(&form.fraction),
            Value::Ball(ball, Path::Unmarked) => Truth::among(Signs::of_ball(ball), Signs::REAL),
            Value::Ball(_, path) => Truth::confirmed(*path == Path::Real),
            Value::Series(series) => Truth::confirmed(series.is_real),
            Value::Growth(growth) => Truth::confirmed(growth.is_real()),
            Value::Matrix(_) | Value::Failed(_) => Truth::Unknown,
        }
    }

    pub fn is_surely_real(&self) -> bool {
        match self {
            Value::Form(form) => form.symbols.has_real_atoms(&form.fraction),
            Value::Ball(ball, Path::Unmarked) => ball.is_real(),
            _ => self.reality().is_certain(),
        }
    }

    /// Whether the value is an integer. One that varies is so everywhere, nowhere, or unknown.
    pub fn integrality(&self) -> Truth {
        match self {
            Value::Rational(value) => Truth::decided(value.is_integer()),
            Value::Form(form) => form.symbols.integrality(&form.fraction),
            Value::Ball(ball, _) => Truth::excluded(!ball.contains_integer()),
            Value::Growth(growth) => Truth::confirmed(growth.integer),
            Value::Series(_) | Value::Matrix(_) | Value::Failed(_) => Truth::Unknown,
        }
    }

    pub fn is_surely_integer(&self) -> bool {
        match self {
            Value::Form(form) => form.symbols.has_integer_terms(&form.fraction),
            _ => self.integrality().is_certain(),
        }
    }

    /// The level of the innermost ε, growing index or bound symbol on which the value may depend.
    pub fn deepest_level(&self) -> Option<u32> {
        match self {
            Value::Form(form) => form.symbols.deepest_level(&form.fraction),
            Value::Series(series) => Some(series.epsilon.level),
            Value::Growth(growth) => growth.indices.deepest(),
            Value::Matrix(matrix) => matrix.entries.iter().filter_map(Value::deepest_level).max(),
            Value::Rational(_) | Value::Ball(..) | Value::Failed(_) => None,
        }
    }

    pub fn signs(&self) -> Outcome<Signs> {
        match self {
            Value::Rational(value) => Ok(Signs::of(value.cmp0())),
            Value::Form(form) => form.symbols.signs(&form.fraction),
            Value::Ball(ball, Path::Real) => Ok(Signs::of_ball(&ball.real_part())),
            Value::Ball(ball, Path::Complex) => {
                Ok(Signs::NONZERO | Signs::ZERO.when(ball.contains_zero()))
            }
            Value::Ball(ball, Path::Unmarked) => Ok(Signs::of_ball(ball)),
            Value::Series(series) => series.signs(),
            Value::Growth(growth) => growth.signs(),
            Value::Matrix(_) | Value::Failed(_) => Err(self.not_usable("")),
        }
    }

    /// Whether the sign is known to be among these, without splitting the domain.
    pub fn surely(&self, wanted: Signs) -> bool {
        self.signs().is_ok_and(|signs| signs.within(wanted))
    }

    /// Whether the sign is among `wanted`. For an exact form this may split the domain.
    pub fn has_sign(&self, wanted: Signs) -> Outcome<bool> {
        let is_ordering = wanted != Signs::ZERO && wanted != Signs::NONZERO;
        if is_ordering && !self.is_surely_real() {
            // A method that asks for a sign is out of its depth here. Only `check_order` finds a gap.
            let signs = self.signs()?;
            if signs.meets(Signs::COMPLEX) {
                let may_sharpen =
                    signs != Signs::COMPLEX && matches!(self, Value::Ball(..) | Value::Growth(_));
                let cause = if may_sharpen { Cause::Imprecise } else { Cause::Unsupported };
                return Err(Fault::new(cause, "a number in a comparison is not known to be real"));
            }
        }
        match self {
            Value::Form(form) => form.symbols.decide(&form.fraction, wanted),
            Value::Series(series)
                if !is_ordering && series.epsilon.approach != Approach::Through =>
            {
                series.leading()?.has_sign(wanted)
            }
            Value::Series(series) => series.deciding_coefficient()?.has_sign(wanted),
            _ => match self.signs()? {
                signs if signs.within(wanted) || !signs.meets(wanted) => Ok(signs.within(wanted)),
                _ => Err(Fault::imprecise("two numbers are too close to tell apart")),
            },
        }
    }

    /// Succeeds unless one of two numbers that the user orders is known not to be real. Their
    /// difference does not tell: that of `1 + i` and `2 + i` is real.
    pub fn check_order(&self, other: &Value) -> Outcome<()> {
        match self.reality().and(other.reality()) {
            Truth::Impossible => Err(Fault::undefined("complex numbers have no order")),
            _ => Ok(()),
        }
    }

    /// Like [`Value::has_sign`], for a condition that a model puts on its parameters. When a
    /// formula in free names is wanted, a condition that may hold is presumed to.
    pub fn admits(&self, wanted: Signs) -> Outcome<bool> {
        match self {
            Value::Form(form)
                if form.symbols.presumes && !form.symbols.has_locals(&form.fraction) =>
            {
                Ok(self.signs()?.meets(wanted))
            }
            _ => self.has_sign(wanted),
        }
    }

    /// A value that holds every number of at most this absolute value, real if this one is.
    pub fn spread(&self, precision: u32) -> Outcome<Value> {
        match self {
            Value::Growth(growth) => growth.spread(),
            _ => {
                let ball = self.to_ball(precision)?;
                let is_complex = !ball.is_real() || self.path() != Path::Unmarked;
                Value::marked(ball.spread(is_complex), self.path()).checked()
            }
        }
    }

    /// An estimate of the memory held, in bytes.
    pub fn bytes(&self) -> u64 {
        64 + match self {
            Value::Rational(value) => rationals::size(value) / 8,
            Value::Form(form) => form.fraction.bits() / 8,
            Value::Ball(ball, _) => 64 + u64::from(ball.precision()) / 4,
            Value::Series(series) => series.coefficients.iter().map(Value::bytes).sum(),
            Value::Matrix(matrix) => matrix.entries.iter().map(Value::bytes).sum(),
            Value::Growth(_) | Value::Failed(_) => 1000,
        }
    }

    /// An exact value in plain syntax.
    pub fn formula(&self) -> Option<String> {
        match self {
            Value::Form(form) => Some(form.symbols.to_expr(&form.fraction).to_string()),
            other => other.as_rational().map(ToString::to_string),
        }
    }

    /// A few words for a message.
    pub fn brief(&self) -> String {
        match self {
            Value::Rational(value) if rationals::size(value) < 200 => value.to_string(),
            Value::Form(form) => form.symbols.brief(&form.fraction),
            _ => "this value".into(),
        }
    }
}
