//! Truncated Laurent series in a small quantity ε, for derivatives, coefficients and limits.
//!
//! Coefficients are values of any kind, series of a lower level included. A series holds for ε
//! small enough, and how small may depend on all that is bound around ε. It may not depend on what
//! is bound inside, so a series never meets such a value: see [`innermost`].

use super::Value;
use super::arithmetic::Operation;
use super::growth::Levels;
use crate::algebra::Signs;
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use std::rc::Rc;

/// Where ε lies.
#[derive(Clone, Copy, PartialEq)]
pub enum Approach {
    /// On both sides of zero and at it, so that the expression must have a value at zero.
    Through,
    /// On both sides of zero.
    Around,
    /// Above zero.
    Above,
}

#[derive(Clone, Copy)]
pub struct Epsilon {
    pub level: u32,
    pub approach: Approach,
    /// The most terms that a series keeps.
    pub width: i64,
}

/// `Σ coefficients[j] ε^(start + j) + O(ε^order)`, with no exact zero at either end of the list.
pub struct Series {
    pub epsilon: Epsilon,
    pub start: i64,
    pub coefficients: Vec<Value>,
    pub order: i64,
    /// Whether the whole function is known to be real, the terms that were cut off included.
    pub is_real: bool,
}

/// The order of a value that does not depend on ε.
const EXACT: i64 = i64::MAX / 4;

pub(super) fn truncated() -> Fault {
    Fault::new(Cause::Truncated, "too many leading terms of a power series cancel")
}

pub(super) fn kink() -> Fault {
    Fault::new(Cause::Kink, "the expression is not smooth at this point")
}

impl Epsilon {
    /// `coefficient × ε^exponent`
    pub fn monomial(self, coefficient: Value, exponent: i64) -> Value {
        self.series(exponent, vec![coefficient], EXACT, true).into()
    }

    /// `keeps_real` says that the terms from `order` on are real if all those before it are.
    pub(super) fn series(
        self,
        start: i64,
        mut coefficients: Vec<Value>,
        order: i64,
        keeps_real: bool,
    ) -> Outcome<Value> {
        if start.abs() > 1 << 40 {
            return Err(Fault::limit("an exponent is too large"));
        }
        let order = order.min(start + self.width);
        coefficients.truncate((order - start).max(0) as usize);
        if let Some(Value::Failed(fault)) =
            coefficients.iter().find(|value| matches!(value, Value::Failed(_)))
        {
            return Err(fault.clone());
        }
        while coefficients.last().is_some_and(|last| last.is(0)) {
            coefficients.pop();
        }
        let zeros = coefficients.iter().take_while(|value| value.is(0)).count();
        coefficients.drain(..zeros);
        let start = if coefficients.is_empty() { order } else { start + zeros as i64 };
        let is_real = keeps_real && coefficients.iter().all(Value::is_surely_real);
        Ok(Value::Series(Rc::new(Series { epsilon: self, start, coefficients, order, is_real })))
    }

    /// Whether the value is a series in this ε, and not a coefficient of one.
    pub(super) fn owns(self, value: &Value) -> bool {
        matches!(value, Value::Series(series) if series.epsilon.level == self.level)
    }

    /// A value as a series in this ε.
    pub fn view(self, value: &Value) -> Rc<Series> {
        match value {
            Value::Series(series) if self.owns(value) => Rc::clone(series),
            _ if value.is(0) => Rc::new(Series {
                epsilon: self,
                start: EXACT,
                coefficients: Vec::new(),
                order: EXACT,
                is_real: true,
            }),
            _ => Rc::new(Series {
                epsilon: self,
                start: 0,
                coefficients: vec![value.clone()],
                order: EXACT,
                is_real: value.is_surely_real(),
            }),
        }
    }
}

impl Series {
    pub fn coefficient(&self, exponent: i64) -> Outcome<Value> {
        if exponent >= self.order {
            return Err(truncated());
        }
        let place = usize::try_from(exponent - self.start).ok();
        Ok(place.and_then(|place| self.coefficients.get(place)).cloned().unwrap_or(0.into()))
    }

    /// The first coefficient, once it is certain not to vanish.
    pub fn leading(&self) -> Outcome<&Value> {
        let leading = self.coefficients.first().ok_or_else(truncated)?;
        if leading.has_sign(Signs::ZERO)? {
            return Err(Fault::unsupported("the leading term of a power series vanishes"));
        }
        Ok(leading)
    }

    /// The coefficient whose sign the series has for all small ε.
    pub(super) fn deciding_coefficient(&self) -> Outcome<&Value> {
        let leading = self.leading()?;
        let keeps_sign = match self.epsilon.approach {
            Approach::Through => self.start == 0,
            Approach::Around => self.start % 2 == 0,
            Approach::Above => true,
        };
        if keeps_sign { Ok(leading) } else { Err(kink()) }
    }

    /// The signs for all small ε. A real first term does not make the others real.
    pub(super) fn signs(&self) -> Outcome<Signs> {
        Ok(self.deciding_coefficient()?.signs()? | Signs::COMPLEX.when(!self.is_real))
    }

    /// How many terms are known from the first on.
    pub(super) fn length(&self) -> usize {
        (self.order - self.start).min(self.epsilon.width) as usize
    }

    fn plus(&self, other: &Series, negate: bool) -> Outcome<Value> {
        let start = self.start.min(other.start);
        let order = self.order.min(other.order).min(start + self.epsilon.width);
        let ends = [self, other].map(|series| series.start + series.coefficients.len() as i64);
        let term = |exponent| {
            let (left, right) =
                (Value::from(self.coefficient(exponent)), Value::from(other.coefficient(exponent)));
            if negate { left - right } else { left + right }
        };
        self.epsilon.series(
            start,
            (start..order.min(ends[0].max(ends[1]))).map(term).collect(),
            order,
            self.is_real && other.is_real,
        )
    }

    fn times(&self, other: &Series) -> Outcome<Value> {
        let (left, right) = (&self.coefficients, &other.coefficients);
        let length = self.length().min(other.length());
        let term = |place: usize| {
            let range =
                place.saturating_sub(right.len().saturating_sub(1))..left.len().min(place + 1);
            range.map(|first| &left[first] * &right[place - first]).sum::<Value>().checked()
        };
        let count = length.min((left.len() + right.len()).saturating_sub(1));
        let start = self.start + other.start;
        self.epsilon.series(
            start,
            (0..count).map(term).collect::<Outcome<_>>()?,
            start + length as i64,
            self.is_real && other.is_real,
        )
    }

    fn over(&self, divisor: &Series) -> Outcome<Value> {
        // Through a point, a vanishing divisor leaves no value to differentiate.
        let leading = match self.epsilon.approach {
            Approach::Through if divisor.start > 0 => return Err(Fault::division_by_zero()),
            Approach::Through => divisor.coefficients.first().ok_or_else(truncated)?,
            _ if divisor.order == EXACT => &divisor.coefficients[0],
            _ => divisor.leading()?,
        };
        if self.coefficients.is_empty() {
            // Nothing is divided below, but the divisor must still not vanish.
            (1 / leading).checked()?;
        }
        if self.start == EXACT {
            return Ok(0.into());
        }
        let length = self.length().min(divisor.length());
        let count = if divisor.coefficients.len() == 1 {
            length.min(self.coefficients.len())
        } else {
            length
        };
        let mut quotient: Vec<Value> = Vec::with_capacity(count);
        for place in 0..count {
            let known = divisor.coefficients[1..]
                .iter()
                .zip(quotient.iter().rev())
                .map(|(part, earlier)| part * earlier);
            let own = self.coefficients.get(place).cloned().unwrap_or(0.into());
            quotient.push(((own - known.sum::<Value>()) / leading).checked()?);
        }
        let start = self.start - divisor.start;
        self.epsilon.series(start, quotient, start + length as i64, self.is_real && divisor.is_real)
    }
}

/// The ε of the highest level among the values, in which all else is a coefficient.
///
/// That is refused if a value depends on an index or a symbol that is bound inside the scope of ε:
/// `kε` is small for each `k`, but not for all at once, and `k` runs first.
pub(super) fn innermost(values: [&Value; 2]) -> Outcome<Epsilon> {
    let epsilons = values.into_iter().filter_map(|value| match value {
        Value::Series(series) => Some(series.epsilon),
        _ => None,
    });
    let epsilon = epsilons
        .max_by_key(|epsilon| epsilon.level)
        .ok_or(Fault::unsupported("expected a power series"))?;
    // Arithmetic recurses once for each level.
    Levels::only(epsilon.level)?;
    work::spend(1)?;
    if values.iter().any(|value| value.deepest_level() > Some(epsilon.level)) {
        return Err(Fault::unsupported(
            "a derivative or a limit cannot be taken term by term here",
        ));
    }
    Ok(epsilon)
}

pub(super) fn operate(left: &Value, operation: Operation, right: &Value) -> Outcome<Value> {
    let epsilon = innermost([left, right])?;
    let (left, right) = (epsilon.view(left), epsilon.view(right));
    match operation {
        Operation::Add => left.plus(&right, false),
        Operation::Sub => left.plus(&right, true),
        Operation::Mul => left.times(&right),
        Operation::Div => left.over(&right),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flint::Ball;
    use crate::number::Context;
    use crate::number::growth::Growth;

    fn small(level: u32) -> Value {
        Epsilon { level, approach: Approach::Above, width: 2 }.monomial(1.into(), 1)
    }

    fn large(context: &Context) -> Value {
        Growth::index(&context.growing(Ball::integer(8, 64), true).unwrap().1)
    }

    #[test]
    fn a_series_meets_an_outer_index_but_no_inner_one() {
        let context = Context::balls(64);
        assert!((small(1) * large(&context) - 1).surely(Signs::NEGATIVE));
        let inner = large(&context.deeper());
        let wave = context.apply(crate::algebra::Function::Sin, &inner);
        assert!((small(0) * &wave).checked().is_err());
        assert!(context.pow(&(1 + small(0).powi(9)), &inner).checked().is_err());
    }

    #[test]
    fn an_imaginary_term_is_remembered_when_it_is_cut_off() {
        let near_cut = Context::balls(64).imaginary_unit() * small(0).powi(5) - 1;
        assert!(!near_cut.is_surely_real() && near_cut.has_sign(Signs::NEGATIVE).is_err());
        assert!(Context::balls(64).ln(&near_cut).checked().is_err());
    }
}
