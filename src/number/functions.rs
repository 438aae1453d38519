//! Powers and functions, for every kind of value.

use super::arithmetic::power_cost;
use super::{Context, Path, Value, growth, series_functions};
use crate::algebra::{Function, Signs, rationals};
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::flint::Ball;
use rug::{Integer, Rational};

fn not_holomorphic() -> Fault {
    Fault::imprecise("a function has a branch cut or a corner here")
}

/// Whether a marked ball meets the cut of the logarithm, the reals up to zero.
fn meets_cut(ball: &Ball, path: Path) -> bool {
    path != Path::Unmarked && ball.imaginary_part_contains_zero() && !ball.real_part_is_positive()
}

impl Context {
    pub fn exp(&self, argument: &Value) -> Value {
        self.apply(Function::Exp, argument)
    }

    pub fn ln(&self, argument: &Value) -> Value {
        self.apply(Function::Ln, argument)
    }

    pub fn gamma(&self, argument: &Value) -> Value {
        self.apply(Function::Gamma, argument)
    }

    pub fn sqrt(&self, argument: &Value) -> Value {
        self.pow(argument, &Rational::from((1, 2)).into())
    }

    pub fn apply(&self, function: Function, argument: &Value) -> Value {
        Value::from(match argument {
            Value::Failed(fault) => Err(fault.clone()),
            Value::Series(series) => series_functions::apply(self, function, series),
            Value::Growth(growth) => growth::apply(self, function, growth),
            Value::Ball(ball, path) => self.of_ball(function, ball, *path),
            Value::Rational(value) => {
                self.of_rational(function, value).and_then(|known| match known {
                    Some(result) => Ok(result),
                    None => self.of_exact(function, argument),
                })
            }
            Value::Form(_) => self.of_exact(function, argument),
        })
    }

    fn of_exact(&self, function: Function, argument: &Value) -> Outcome<Value> {
        match self.own_symbols(&[argument])? {
            Some(symbols) => {
                Ok(Value::exact(symbols.apply(function, &argument.to_fraction()?)?, symbols))
            }
            None => {
                self.of_ball(function, &argument.to_ball(self.precision("this")?)?, Path::Unmarked)
            }
        }
    }

    /// The table of this context, after checking that no form is from another.
    fn own_symbols(
        &self,
        values: &[&Value],
    ) -> Outcome<Option<&std::rc::Rc<crate::algebra::Symbols>>> {
        let is_own = |value: &&Value| match value {
            Value::Form(form) => {
                self.symbols().is_some_and(|own| std::rc::Rc::ptr_eq(own, &form.symbols))
            }
            _ => true,
        };
        values
            .iter()
            .all(is_own)
            .then(|| self.symbols())
            .ok_or(Fault::unsupported("a symbol has no value here"))
    }

    /// The result, where it is rational.
    fn of_rational(&self, function: Function, value: &Rational) -> Outcome<Option<Value>> {
        use Function::*;
        Ok(Some(match function {
            Exp | Cos if value.is_zero() => 1.into(),
            Sin | Atan | Erf if value.is_zero() => 0.into(),
            Ln if value.is_zero() => return Err(Fault::undefined("the logarithm of zero")),
            Ln if *value == 1 => 0.into(),
            Zeta if *value == 1 => return Err(Fault::undefined("`zeta` has a pole at 1")),
            Gamma if value.is_integer() && !value.is_positive() => {
                return Err(Fault::undefined(format!(
                    "`gamma` has a pole at {}",
                    Value::from(value.clone()).brief()
                )));
            }
            Gamma if value.is_integer() => {
                let count = value.numer().to_u32().map(|count| count - 1);
                let bits = count.map_or(u64::MAX, |count| {
                    u64::from(count) * u64::from(count.max(1).ilog2() + 1)
                });
                if self.rounds(bits / 8) {
                    return Ok(None);
                }
                work::check_size(bits)?;
                work::spend(2 * work::product_cost(bits))?;
                Integer::from(Integer::factorial(count.unwrap_or(0))).into()
            }
            Rgamma if value.is_integer() && !value.is_positive() => 0.into(),
            Rgamma => 1 / self.gamma(&value.clone().into()),
            Floor => value.clone().floor().into(),
            Abs => value.clone().abs().into(),
            Re => value.clone().into(),
            Im => 0.into(),
            _ => return Ok(None),
        }))
    }

    fn of_ball(&self, function: Function, ball: &Ball, path: Path) -> Outcome<Value> {
        use Function::*;
        let value = || Value::marked(ball.clone(), path);
        match (function, path) {
            (Floor, Path::Unmarked | Path::Real) => {
                let floor = Floor.of_ball(&if path == Path::Real {
                    ball.real_part()
                } else {
                    ball.clone()
                })?;
                match floor.unique_integer().filter(|_| floor.is_exact()) {
                    Some(integer) => Ok(integer.into()),
                    None if path == Path::Real => Err(not_holomorphic()),
                    None => Value::from(floor).checked(),
                }
            }
            (Abs, Path::Real) if ball.real_part_is_positive() => Ok(value()),
            (Abs, Path::Real) if ball.real_part_is_negative() => Ok(-value()),
            (Re, Path::Real) => Ok(value()),
            (Im, Path::Real) => Ok(0.into()),
            (Ln, Path::Real) if ball.real_part_is_negative() => {
                (self.ln(&-value()) + self.pi() * self.imaginary_unit()).checked()
            }
            (Floor | Abs | Re | Im, Path::Real | Path::Complex) => Err(not_holomorphic()),
            (Ln, _) if meets_cut(ball, path) => Err(not_holomorphic()),
            (Atan, Path::Real | Path::Complex)
                if ball.real_part_contains_zero() && ball.imaginary_part().log2_bound() > 0 =>
            {
                Err(not_holomorphic())
            }
            _ => Value::marked(function.of_ball(ball)?, path).checked(),
        }
    }

    /// The principal power, with `0^0 = 1`.
    pub fn pow(&self, base: &Value, exponent: &Value) -> Value {
        self.try_pow(base, exponent).into()
    }

    fn try_pow(&self, base: &Value, exponent: &Value) -> Outcome<Value> {
        if let Some(integer) = exponent.as_integer() {
            let is_long = base.as_rational().is_some_and(|base| {
                self.rounds(
                    rationals::power_size(base, integer)
                        >> if base.is_integer() && *integer > 0 { 3 } else { 0 },
                )
            });
            return if is_long { self.rounded(base).powi(integer) } else { base.powi(integer) }
                .checked();
        }
        if let (Some(value), Some(ratio)) = (base.as_rational(), exponent.as_rational()) {
            let degree = ratio
                .denom()
                .to_u32()
                .filter(|&degree| u64::from(degree) <= rationals::size(value));
            if let Some(root) = degree.and_then(|degree| rationals::exact_root(value, degree)) {
                return self.try_pow(&root.into(), &ratio.numer().clone().into());
            }
        }
        match (base, exponent) {
            (Value::Failed(fault), _) | (_, Value::Failed(fault)) => Err(fault.clone()),
            _ if base.is(1) => Ok(1.into()),
            _ if base.is(0) && exponent.has_sign(Signs::ZERO)? => Ok(1.into()),
            _ if base.is(0) && exponent.has_sign(Signs::POSITIVE)? => Ok(0.into()),
            _ if base.is(0) => Err(Fault::division_by_zero()),
            (Value::Series(_), _) | (_, Value::Series(_)) => {
                series_functions::pow(self, base, exponent)
            }
            (Value::Growth(_), _) | (_, Value::Growth(_)) => growth::pow(self, base, exponent),
            _ => match self.own_symbols(&[base, exponent])? {
                Some(symbols) => Ok(Value::exact(
                    symbols.power(&base.to_fraction()?, &exponent.to_fraction()?)?,
                    symbols,
                )),
                None => self.pow_of_balls(base, exponent),
            },
        }
    }

    fn pow_of_balls(&self, base: &Value, exponent: &Value) -> Outcome<Value> {
        let precision = self.precision("this power")?;
        let ball = base.to_ball(precision)?;
        let is_off_axis =
            !ball.real_part_is_positive() && base.joint_path(exponent) != Path::Unmarked;
        if is_off_axis {
            return self.exp(&(exponent * self.ln(base))).checked();
        }
        let cost = work::product_cost(precision.into());
        let power = match exponent.as_rational().filter(|ratio| *ratio.denom() == 2) {
            Some(halves) => work::spend(4 * cost + power_cost(precision, halves.numer()))
                .map(|()| ball.sqrt().powi(halves.numer()))?,
            None if ball.contains_zero() && !ball.is_exact() => {
                // |z^y| = |z|^y for real y, and it grows with |z| if y is positive.
                if !exponent.surely(Signs::POSITIVE) {
                    return Err(not_holomorphic());
                }
                ball.magnitude()
                    .pow(&exponent.to_ball(precision)?)
                    .spread(!(ball.is_real() && ball.real_part_is_nonnegative()))
            }
            None => {
                work::spend(30 * cost).and_then(|()| Ok(ball.pow(&exponent.to_ball(precision)?)))?
            }
        };
        Value::marked(power, base.joint_path(exponent)).checked()
    }

    /// The modified Bessel function of the first kind.
    pub fn bessel_i(&self, order: &Value, argument: &Value) -> Outcome<Value> {
        if matches!(order, Value::Growth(_)) || matches!(argument, Value::Growth(_)) {
            return growth::bessel_i(self, order, argument);
        }
        if argument.is(0) && order.is_surely_integer() {
            return Ok(i64::from(order.has_sign(Signs::ZERO)?).into());
        }
        if let Value::Series(series) = argument {
            return series_functions::bessel_i(self, order, series);
        }
        let precision = self.precision("`besseli`")?;
        let (index, point) = (order.to_ball(precision)?, argument.to_ball(precision)?);
        if !order.is_surely_integer() && meets_cut(&point, argument.joint_path(order)) {
            return Err(not_holomorphic());
        }
        // Unless the argument dwarfs the order, FLINT sums about that many terms.
        let terms = u64::from(precision)
            + (1 << point.log2_bound().min(2 * index.log2_bound().max(0)).clamp(0, 40));
        work::spend(terms.saturating_mul(work::product_cost(precision.into())))?;
        Value::marked(index.bessel_i(&point), order.joint_path(argument)).checked()
    }

    /// The larger of two real numbers.
    pub fn max(&self, left: &Value, right: &Value) -> Outcome<Value> {
        left.check_order(right)?;
        let excess = left - right;
        if excess.surely(Signs::NONPOSITIVE) {
            return Ok(right.clone());
        }
        match excess.has_sign(Signs::NONNEGATIVE) {
            Ok(is_left) => Ok(if is_left { left.clone() } else { right.clone() }),
            Err(_)
                if excess.is_surely_real()
                    && matches!(excess, Value::Ball(..) | Value::Growth(_)) =>
            {
                ((left + right + self.apply(Function::Abs, &excess)) / 2).checked()
            }
            Err(fault) => Err(fault),
        }
    }
}
