//! Sums that do not telescope: a polynomial times the terms of the exponential, binomial or
//! logarithmic series, Gauss's series at 1, and the terms of ζ.

use super::variable::{Variable, no_closed_form};
use crate::algebra::{Function, Signs};
use crate::base::fault::Outcome;
use crate::number::Value;

fn small_count(value: &Value) -> Outcome<i64> {
    value
        .as_integer()
        .and_then(rug::Integer::to_i64)
        .filter(|count| (0..=64).contains(count))
        .ok_or_else(no_closed_form)
}

impl Variable<'_> {
    /// The sum of `monomial × rest` from `from` to `to`, or to infinity.
    pub(super) fn known_series(
        &self,
        monomial: &Value,
        rest: &Value,
        from: &Value,
        to: Option<&Value>,
    ) -> Outcome<Value> {
        let (context, [polynomial, divisor]) = (self.context, self.halves(rest)?);
        let base = monomial / &divisor;
        if !self.occurs_in(monomial)? && !self.occurs_in(&polynomial)? && to.is_none() {
            return (polynomial * monomial * self.zeta_tail(&divisor, from)?).checked();
        }
        if let Some(sum) =
            to.map_or_else(|| self.gauss_series(&(monomial * rest), from), |_| Ok(None))?
        {
            return Ok(sum);
        }
        let ratio = self.ratio(&base)?;
        if !self.atoms_in(&ratio)?.is_empty() {
            return Err(no_closed_form());
        }
        let [up, down] = self.halves(&ratio)?.map(|half| self.coefficients(&half, self.index));
        let (up, down) = (up?, down?);
        let [offset, unit] = &down[..] else { return Err(no_closed_form()) };
        self.require_nonzero(unit)?;
        // Count i = k + shift, so that the ratio of terms is z/(i + 1) or z (i + a)/(i + 1).
        let shift = offset / unit - 1;
        let first = small_count(&(from + &shift))?;
        let (z, a) = match &up[..] {
            [only] if to.is_none() => (only / unit, None),
            [constant, slope] => (slope / unit, Some(constant / slope - &shift)),
            _ => return Err(no_closed_form()),
        };
        self.require_nonzero(&z)?;
        let ends_by_itself = to.zip(a.as_ref()).is_some_and(|(to, a)| (to + &shift + a).is(0));
        if a.is_some() && !ends_by_itself && (to.is_some() || !self.is_contraction(&z)) {
            return Err(no_closed_form());
        }
        if ends_by_itself {
            // Where `1 - z` is zero, only some of the powers below have a value.
            (1 - &z).has_sign(Signs::ZERO)?;
        }
        let start = self.at(&base, from)?;
        let weight = |i: i64| self.at(&polynomial, &(i - &shift));
        if a.as_ref().is_some_and(|a| a.is(0)) && first > 0 && !self.occurs_in(&polynomial)? {
            let head: Value = (1..first).map(|i| z.powi(i) / i).sum();
            return (polynomial * start * first / z.powi(first) * (-context.ln(&(1 - &z)) - head))
                .checked();
        }
        let term = |i: i64| {
            Value::from(a.as_ref().map_or(Ok(1.into()), |a| context.rising(a, &i.into())))
                * z.powi(i)
                / context.gamma(&(i + 1).into())
        };
        self.require_nonzero(&term(first))?;
        // Σ binomial(i, j) term(i) is term(j) times exp(z), or times (1 - z)^(-a - j).
        let degree = self.coefficients(&polynomial, self.index)?.len() as i64 - 1;
        let mut differences: Vec<Value> = (0..=degree).map(weight).collect::<Outcome<_>>()?;
        let mut whole = Value::from(0);
        for order in 0..=degree {
            let rest = a
                .as_ref()
                .map_or_else(|| context.exp(&z), |a| context.pow(&(1 - &z), &(-a - order)));
            whole = whole + &differences[0] * term(order) * rest;
            differences = differences.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
        }
        let head: Value = (0..first).map(|i| Value::from(weight(i)) * term(i)).sum();
        (start / term(first) * (whole - head)).checked()
    }

    /// Gauss's theorem: if term `i + 1` is term `i` times `(i + a)(i + b)/((i + c)(i + 1))`, the sum is
    /// the first term times `Γ(c) Γ(c - a - b)/(Γ(c - a) Γ(c - b))`, where all four arguments are positive.
    fn gauss_series(&self, term: &Value, from: &Value) -> Outcome<Option<Value>> {
        let ratio = self.ratio(term)?;
        let (mut up, mut down) = (Vec::new(), Vec::new());
        for (factor, exponent) in
            self.factors(&ratio)?.into_iter().filter(|(_, exponent)| exponent.abs() <= 2)
        {
            if let Some([offset, slope]) = self
                .as_linear(&factor, self.index)
                .filter(|[_, slope]| slope.as_rational().is_some())
            {
                let list = if exponent > 0 { &mut up } else { &mut down };
                list.extend((0..exponent.abs()).map(|_| &offset / &slope + from));
            }
        }
        if !down.iter().any(|own| own.is(1)) {
            [&mut up, &mut down].into_iter().for_each(|list| list.push(1.into()));
        }
        down.sort_by_key(|own| own.is(1));
        let ([a, b], [c, _]) = (&up[..], &down[..]) else { return Ok(None) };
        let place = self.value() - from;
        let arguments = [c.clone(), c - a - b, c - a, c - b];
        let fits = (ratio * (&place + c) * (&place + 1) - (&place + a) * (&place + b)).is(0);
        if !fits || !arguments.iter().all(|argument| argument.surely(Signs::POSITIVE)) {
            return Ok(None);
        }
        let [first, second, third, fourth] =
            arguments.map(|argument| self.context.gamma(&argument));
        (self.at(term, from)? * first * second / third / fourth).checked().map(Some)
    }

    /// The sum of `1/divisor` from `from` on, for a divisor `c (k + m)^s` with an integer `m`.
    fn zeta_tail(&self, divisor: &Value, from: &Value) -> Outcome<Value> {
        let coefficients = self.coefficients(divisor, self.index)?;
        let [.., _, next, leading] = &coefficients[..] else { return Err(no_closed_form()) };
        let order = coefficients.len() as i64 - 1;
        let shift = next / leading / order;
        let skipped = small_count(&(from + &shift - 1))?;
        if !(leading * (self.value() + shift).powi(order) - divisor).is(0)
            || leading.has_sign(Signs::ZERO)?
        {
            return Err(no_closed_form());
        }
        let head: Value = (1..=skipped).map(|term| Value::from(term).powi(-order)).sum();
        ((self.context.apply(Function::Zeta, &order.into()) - head) / leading).checked()
    }
}
