//! The search for weights that make a combination of sums, or of integrals, telescope.
//!
//! With the sums `S(n)`, `S(n - 1)`, ... this is Zeilberger's algorithm. Nothing here has to be
//! right: the caller finds the closed form of the combination, which is checked as any other is.

use super::alignment::aligned;
use super::variable::Variable;
use super::{Body, Ends};
use crate::algebra::{Domain, Signs};
use crate::base::fault::Outcome;
use crate::number::{Context, Value};

/// A weight for each body, of which the first is not zero.
type Weights = Option<Vec<Value>>;

/// Without `may_telescope`, only a term that is a multiple of another is found.
pub fn dependence_of_sums(
    context: &Context,
    bodies: &[Body],
    from: &Value,
    to: Option<&Value>,
    may_telescope: bool,
) -> Outcome<Weights> {
    let (first, last) = (from + 1, to.map(|to| to - 1));
    let domain = Variable::domain(context, [Some(&first), last.as_ref()], true, true)?;
    Variable::with(context, domain, &|_, _| Ok(0.into()), |index, _| {
        index.weights(bodies, |index, terms| {
            if may_telescope { index.telescoping_constants(terms) } else { Ok(None) }
        })
    })
}

pub fn dependence_of_integrals(context: &Context, bodies: &[Body], ends: Ends) -> Outcome<Weights> {
    let domain = Variable::domain(context, ends, false, false)?;
    let by_parts = |variable: &Variable, integrands: &[Value]| {
        Ok(variable.antiderivative(integrands)?.map(|(_, constants)| constants))
    };
    Variable::with(context, domain, &|_, _| Ok(0.into()), |variable, _| {
        variable.weights(bodies, by_parts)
    })
}

impl Variable<'_> {
    /// `search` gives the constants of all terms but the first, if that is no multiple of another.
    fn weights(
        &self,
        bodies: &[Body],
        search: impl Fn(&Self, &[Value]) -> Outcome<Weights>,
    ) -> Outcome<Weights> {
        let terms = aligned(
            self.forms,
            bodies.iter().map(|body| body(self.context, &self.value())).collect::<Outcome<_>>()?,
        )?;
        let multiple = |place: usize| {
            let ratio = (&terms[0] / &terms[place])
                .checked()
                .ok()
                .filter(|ratio| self.occurs_in(ratio).is_ok_and(|it| !it))?;
            Some((1..terms.len()).map(|other| -&ratio * i64::from(other == place)).collect())
        };
        let constants = (1..terms.len())
            .find_map(multiple)
            .map_or_else(|| search(self, &terms), |found| Ok(Some(found)))?;
        let Some(constants) = constants else { return Ok(None) };
        let scale = self.common_denominator(&constants)?;
        Ok(Some(
            std::iter::once(scale.clone())
                .chain(constants.iter().map(|constant| constant * &scale))
                .collect(),
        ))
    }

    /// For the terms that are rational multiples of the first, if that is hypergeometric.
    fn telescoping_constants(&self, terms: &[Value]) -> Outcome<Weights> {
        let is_rational =
            |formula: &Value| self.atoms_in(formula).is_ok_and(|atoms| atoms.is_empty());
        let parts = self.parts(&terms[0], &self.atoms_in(&terms[0])?).unwrap_or_default();
        let [(monomial, _)] = &parts[..] else { return Ok(None) };
        let Some(ratio) = self.ratio(monomial).ok().filter(is_rational) else { return Ok(None) };
        let rest = |term: &Value| Some(term / monomial).filter(is_rational).unwrap_or(0.into());
        let rests: Vec<Value> = terms.iter().map(rest).collect();
        if rests[1..].iter().all(|rest| rest.is(0)) {
            return Ok(None);
        }
        // The search is much quicker with one symbol for all that is free of the index.
        let (scales, rests): (Vec<Value>, Vec<Value>) = rests
            .iter()
            .map(|rest| self.split_off_constant(rest))
            .collect::<Outcome<Vec<_>>>()?
            .into_iter()
            .unzip();
        let (growth, ratio) = self.split_off_constant(&ratio)?;
        let symbol = self.symbols.auxiliary("_z", Domain::signed(Signs::ANY))?.generators()[0];
        let ratio =
            ratio * if growth.as_rational().is_some() { growth.clone() } else { self.atom(symbol) };
        let Some((_, constants)) = self.multiplier(&ratio, &rests, self.index)? else {
            return Ok(None);
        };
        let restored = |(constant, scale): (&Value, &Value)| {
            (self.replaced(constant, symbol, &growth)? * &scales[0] / scale).checked()
        };
        constants.iter().zip(&scales[1..]).map(restored).collect::<Outcome<_>>().map(Some)
    }

    /// The factors that are free of the index, and the others.
    fn split_off_constant(&self, formula: &Value) -> Outcome<(Value, Value)> {
        let mut constant = Value::from(1);
        for (factor, exponent) in if formula.is(0) { Vec::new() } else { self.factors(formula)? } {
            constant =
                constant * if self.occurs_in(&factor)? { 1.into() } else { factor.powi(exponent) };
        }
        Ok((constant.clone(), (formula / constant).checked()?))
    }
}
