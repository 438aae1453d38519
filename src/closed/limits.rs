//! Limits of exact formulas as an integer variable grows.

use super::Body;
use super::asymptotics::{Tendency, tendency};
use super::variable::{Variable, no_closed_form};
use crate::algebra::{Atom, Function, Signs};
use crate::base::fault::{Cause, Outcome};
use crate::flint::Fraction;
use crate::number::{Context, Value};

/// The limit of `body` along the integers, or along the reals.
pub fn limit_at_infinity(context: &Context, body: Body, integer: bool) -> Outcome<Value> {
    let domain = Variable::domain(context, [Some(&16.into()), None], integer, true)?;
    Variable::with(context, domain, body, |variable, form| {
        // Between the integers only an exponential is sure to behave as it does on them.
        let is_exponential = |&atom: &usize| match variable.symbols.atom(atom) {
            Atom::Power(_, exponent) | Atom::Apply(Function::Exp, exponent) => {
                !variable.occurs_in(&(variable.wrap(exponent) / variable.value())).unwrap_or(true)
                    && variable.atom(atom).is_surely_real()
            }
            _ => false,
        };
        if integer || variable.atoms_in(&form)?.iter().all(is_exponential) {
            variable.limit(&form)
        } else {
            Err(no_closed_form())
        }
    })
}

impl Variable<'_> {
    /// The limit along the integers, by the ratio test or else by an expansion.
    pub(super) fn limit_by_any_means(&self, formula: &Value) -> Outcome<Value> {
        self.limit(formula).or_else(|fault| match fault.cause() {
            Cause::Cases | Cause::Limit => Err(fault),
            _ => match tendency(self.context, &|_, far| self.at(formula, far), true)? {
                Tendency::To(limit) => Ok(limit),
                Tendency::Away(_) => Err(no_closed_form()),
            },
        })
    }

    fn limit(&self, formula: &Value) -> Outcome<Value> {
        let by_parts = || {
            let parts = self.parts(formula, &self.atoms_in(formula)?)?;
            parts.iter().try_fold(Value::from(0), |sum, (monomial, rest)| {
                (sum + self.limit_of_part(monomial, rest)?).checked()
            })
        };
        by_parts().or_else(|fault| {
            if fault.cause() == Cause::Cases {
                Err(fault)
            } else {
                self.limit_in_geometric_atom(formula)
            }
        })
    }

    /// The limit of a rational function as one atom grows, if it is finite.
    fn rational_limit(&self, formula: &Value, atom: usize) -> Outcome<Value> {
        let [top, bottom] = self.halves(formula)?.map(|half| self.coefficients(&half, atom));
        let (top, bottom) = (top?, bottom?);
        let leading = &bottom[bottom.len() - 1];
        if top.len() > bottom.len()
            || top.iter().chain(&bottom).any(|part| self.occurs_in(part).unwrap_or(true))
        {
            return Err(no_closed_form());
        }
        self.require_nonzero(leading)?;
        top.get(bottom.len() - 1).map_or(Ok(0.into()), |part| (part / leading).checked())
    }

    fn limit_of_part(&self, monomial: &Value, rest: &Value) -> Outcome<Value> {
        if !self.occurs_in(monomial)? {
            return (monomial * self.rational_limit(rest, self.index)?).checked();
        }
        // By the ratio test, and a rational function cannot make up for it.
        let ratio = self.ratio(monomial)?;
        let limit = self.rational_limit(&ratio, self.index)?;
        // By Gauss's test: if the ratio is ±(1 + a/k + ...), the monomial is of the size of k^a.
        let falls_like_a_power = || {
            let [top, bottom] = self
                .halves(rest)?
                .map(|half| half.to_fraction().map(|half| half.degree(self.index) as i64));
            let degree = top? - bottom?;
            self.rational_limit(&(rest / self.value().powi(degree)), self.index)?;
            Ok((self.rational_limit(&((&ratio / &limit - 1) * self.value()), self.index)? + degree)
                .surely(Signs::NEGATIVE))
        };
        let vanishes =
            self.is_contraction(&limit) || (limit.is(1) || limit.is(-1)) && falls_like_a_power()?;
        if vanishes { Ok(0.into()) } else { Err(no_closed_form()) }
    }

    /// For a formula in which the variable occurs only through one atom `q^k`.
    fn limit_in_geometric_atom(&self, formula: &Value) -> Outcome<Value> {
        let (atom, ratio) = self.only_geometric_atom(formula)?;
        if self.is_contraction(&(1 / &ratio)) {
            return self.rational_limit(formula, atom);
        }
        if !self.is_contraction(&ratio) {
            return Err(no_closed_form());
        }
        self.check_continuity(&formula.to_fraction()?, atom)?;
        self.replaced(formula, atom, &0.into())
    }

    /// The atom `q^k` through which alone a formula depends on the variable, and `q`.
    pub fn only_geometric_atom(&self, formula: &Value) -> Outcome<(usize, Value)> {
        let fraction = formula.to_fraction()?;
        let is_direct = |inner: &Fraction| inner.degree(self.index) > 0;
        let dependencies = self.symbols.dependencies(&fraction);
        let mut direct =
            dependencies.iter().filter(|(_, atom)| atom.arguments().into_iter().any(is_direct));
        let (Some((atom, _)), None, false) = (direct.next(), direct.next(), is_direct(&fraction))
        else {
            return Err(no_closed_form());
        };
        let ratio = self.ratio(&self.atom(*atom))?;
        if self.occurs_in(&ratio)? { Err(no_closed_form()) } else { Ok((*atom, ratio)) }
    }

    /// Succeeds if a fraction is continuous in `atom` at zero, for all values of the others.
    fn check_continuity(&self, fraction: &Fraction, atom: usize) -> Outcome<()> {
        let at_zero = |inner: &Fraction| self.replaced(&self.wrap(inner.clone()), atom, &0.into());
        for index in self.symbols.atoms_in(fraction, atom) {
            let inner = self.symbols.atom(index);
            inner
                .arguments()
                .into_iter()
                .try_for_each(|argument| self.check_continuity(argument, atom))?;
            let is_smooth = match &inner {
                Atom::Apply(
                    Function::Exp | Function::Sin | Function::Cos | Function::Erf | Function::Atan,
                    _,
                ) => true,
                Atom::Apply(Function::Ln | Function::Gamma, base)
                | Atom::Root(base, _)
                | Atom::Power(base, _) => at_zero(base)?.surely(Signs::POSITIVE),
                _ => false,
            };
            if !is_smooth {
                return Err(no_closed_form());
            }
        }
        self.require_nonzero(&at_zero(&fraction.denominator())?)
    }
}
