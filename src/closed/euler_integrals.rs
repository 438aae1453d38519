//! Integrals of the gamma and beta kinds.
//!
//! A smooth term `g` is known by its logarithmic derivative, which fixes it up to a factor, and by
//! its value at one point. Each term must converge by itself.

use super::Ends;
use super::variable::{Variable, no_closed_form};
use crate::algebra::{Atom, Function, Signs};
use crate::base::fault::Outcome;
use crate::flint::Fraction;
use crate::number::Value;

impl Variable<'_> {
    pub(super) fn euler_integral(&self, integrand: &Value, ends: Ends) -> Outcome<Value> {
        let kind = match ends {
            [Some(from), None] if from.is(0) => Self::on_the_half_line,
            [Some(from), Some(to)] if from.is(0) && to.is(1) => Self::on_the_unit_interval,
            [Some(from), Some(to)] if from.is(0) && (to * 2 - self.context.pi()).is(0) => {
                Self::on_a_quarter_turn
            }
            _ => return Err(no_closed_form()),
        };
        let [top, bottom] = self.halves(integrand)?;
        let mut total = Value::from(0);
        for (monomial, constant) in
            self.parts(&top, &[self.atoms_in(&top)?, vec![self.index]].concat())?
        {
            let term = (monomial / &bottom).checked()?;
            let growth = (self.derivative(&term, self.index)? / &term).checked()?;
            if !self.is_smooth(&growth, self.index, None)? {
                return Err(no_closed_form());
            }
            total = total + constant * kind(self, &term, &growth)?;
        }
        self.symbols.note("a gamma or beta integral", String::new);
        total.checked()
    }

    fn constant(&self, formula: Value) -> Outcome<Value> {
        if self.occurs_in(&formula)? || !formula.is_surely_real() {
            Err(no_closed_form())
        } else {
            Ok(formula)
        }
    }

    fn positive(&self, formula: Value) -> Outcome<Value> {
        if formula.has_sign(Signs::POSITIVE)? { Ok(formula) } else { Err(no_closed_form()) }
    }

    fn beta(&self, one: Value, other: Value) -> Outcome<Value> {
        let (one, other) = (self.positive(one)?, self.positive(other)?);
        (self.context.gamma(&one) * self.context.gamma(&other) / self.context.gamma(&(one + other)))
            .checked()
    }

    /// `x d/dx`, which multiplies a power by its exponent.
    fn scaling_rate(&self, formula: &Value) -> Outcome<Value> {
        (self.value() * self.derivative(formula, self.index)?).checked()
    }

    /// `p` and `|p|`, if the formula is `c x^p` with `p` not zero.
    fn exponent_of(&self, power: &Value) -> Outcome<[Value; 2]> {
        let exponent = self.constant((self.scaling_rate(power)? / power).checked()?)?;
        let size = self.positive(self.context.apply(Function::Abs, &exponent))?;
        Ok([exponent, size])
    }

    fn on_the_half_line(&self, term: &Value, growth: &Value) -> Outcome<Value> {
        let rate = growth * self.value();
        let bend = self.scaling_rate(&rate)?;
        match self.occurs_in(&(self.scaling_rate(&bend)? / &bend))? {
            false => self.gamma_kind(term, &rate, &bend),
            true => self.beta_of_the_second_kind(term, &rate, &bend),
        }
    }

    /// `x^s exp(-y)` with `y = c x^p` has the rate `s - p y`, and the integral `Γ(a)/(|p| c^a)`,
    /// where `a = (s + 1)/p` and `c` are positive.
    fn gamma_kind(&self, term: &Value, rate: &Value, bend: &Value) -> Outcome<Value> {
        let (context, [p, size]) = (self.context, self.exponent_of(bend)?);
        let y = -bend / p.powi(2);
        let a = self.positive((self.constant(rate + &p * &y)? + 1) / p)?;
        let c = self.positive(self.at(&y, &1.into())?)?;
        (self.at(term, &1.into())? * context.exp(&c) * context.gamma(&a)
            / size
            / context.pow(&c, &a))
        .checked()
    }

    /// `x^s (1 + y)^t` with `y = c x^p` has the rate `s + t p y/(1 + y)`, and the integral
    /// `B(a, -t - a)/(|p| c^a)`, where `a = (s + 1)/p`, `-t - a` and `c` are positive.
    fn beta_of_the_second_kind(&self, term: &Value, rate: &Value, bend: &Value) -> Outcome<Value> {
        let (context, [_, binomial]) = (self.context, self.halves(rate)?);
        let parts =
            self.parts(&binomial, &[self.atoms_in(&binomial)?, vec![self.index]].concat())?;
        let [(one, first), (other, second)] = &parts[..] else { return Err(no_closed_form()) };
        self.require_nonzero(second)?;
        let y = (one * first / other / second).checked()?;
        let [p, size] = self.exponent_of(&y)?;
        let c = self.positive(self.at(&y, &1.into())?)?;
        let t = self.constant(bend * (1 + &y).powi(2) / &y / p.powi(2))?;
        let a = (self.constant(rate - &t * &p * &y / (1 + &y))? + 1) / p;
        let factor = self.at(term, &1.into())? / context.pow(&(1 + &c), &t);
        (factor * self.beta(a.clone(), -t - &a)? / size / context.pow(&c, &a)).checked()
    }

    /// `x^s (1 - x)^t` has `x (1 - x) g'/g = s - (s + t) x`, and the integral `B(s + 1, t + 1)`.
    fn on_the_unit_interval(&self, term: &Value, growth: &Value) -> Outcome<Value> {
        let line = growth * self.value() * (1 - self.value());
        let total = self.constant(-self.derivative(&line, self.index)?)?;
        let s = self.constant(line + &total * self.value())?;
        let factor = self.at(term, &Value::ratio(1, 2))? * self.context.pow(&2.into(), &total);
        (factor * self.beta(&s + 1, total - s + 1)?).checked()
    }

    /// `sin^s cos^t` has `sin cos g'/g = s - (s + t) sin²`, and the integral `B((s + 1)/2, (t + 1)/2)/2`.
    fn on_a_quarter_turn(&self, term: &Value, growth: &Value) -> Outcome<Value> {
        let is_wave = |&atom: &usize| matches!(self.symbols.atom(atom), Atom::Apply(Function::Sin | Function::Cos, angle) if angle == Fraction::generator(self.index));
        self.atoms_in(growth)?.iter().any(is_wave).then_some(()).ok_or_else(no_closed_form)?;
        let [sin, cos] =
            [Function::Sin, Function::Cos].map(|part| self.context.apply(part, &self.value()));
        let line = (growth * &sin * &cos).checked()?;
        let total = self.constant(-self.derivative(&line, self.index)? / (2 * &sin * cos))?;
        let s = self.constant(line + &total * sin.powi(2))?;
        let factor =
            self.at(term, &(self.context.pi() / 4))? * self.context.pow(&2.into(), &(&total / 2));
        (factor * self.beta((&s + 1) / 2, (total - s + 1) / 2)? / 2).checked()
    }
}

#[cfg(test)]
mod tests {
    use crate::eval::testing::symbolic;

    #[test]
    fn each_end_must_converge() {
        for text in [
            "integral(t^(u - 2)*exp(-t^2), t, 0, inf)",
            "integral(t^u*exp(x*t^3), t, 0, inf)",
            "integral(t^u/(1 + t), t, 0, inf)",
            "integral(t^u*(1 - t)^(u - 2), t, 0, 1)",
        ] {
            assert!(symbolic(text).is_err(), "{text}");
        }
        assert!(
            symbolic("integral(t^(u - 1)/(1 + t), t, 0, inf) - gamma(u)*gamma(1 - u)")
                .unwrap()
                .is(0)
        );
    }
}
