//! Substitutions in an integral. Each is smooth and strictly monotone on the range.

use super::Ends;
use super::integrals::after_substitutions;
use super::variable::{Variable, no_closed_form};
use crate::algebra::{Atom, Function, Signs};
use crate::base::fault::Outcome;
use crate::flint::Fraction;
use crate::number::Value;

impl Variable<'_> {
    /// Takes an exponential, a logarithm or a root as the variable, or else moves to a standard range.
    pub(super) fn by_substitution(
        &self,
        integrand: &Value,
        ends: Ends,
        depth: u32,
    ) -> Outcome<Value> {
        let context = self.context;
        // `change` gives the old variable and its derivative from the new one.
        let with = |change: &dyn Fn(&Value) -> [Value; 2], [from, to]: [Option<Value>; 2]| {
            let body = |_: &_, new: &Value| {
                let [old, slope] = change(new);
                (self.at(integrand, &old.checked()?)? * slope).checked()
            };
            after_substitutions(context, &body, [from.as_ref(), to.as_ref()], depth)
        };
        let own = Fraction::generator(self.index);
        let atoms: Vec<Atom> = self.atoms(integrand)?.into_iter().map(|(_, atom)| atom).collect();
        let is_direct = self
            .halves(integrand)?
            .iter()
            .any(|half| half.to_fraction().is_ok_and(|it| it.degree(self.index) > 0));
        let rate = atoms.iter().find_map(|atom| match atom {
            Atom::Apply(Function::Exp, exponent) if !is_direct => {
                self.as_linear(&self.wrap(exponent.clone()), self.index)
            }
            _ => None,
        });
        let is_positive = ends[0].is_some_and(|from| from.surely(Signs::NONNEGATIVE));
        if let Some([_, rate]) =
            rate.filter(|[_, rate]| rate.is_surely_real() && rate.surely(Signs::NONZERO))
        {
            let rate = context.apply(Function::Abs, &rate);
            let [far, near] =
                [ends[1], ends[0]].map(|end| end.map(|end| context.exp(&(-end * &rate))));
            return with(
                &|new| [-context.ln(new) / &rate, 1 / (new * &rate)],
                [far.or(Some(0.into())), near],
            );
        }
        if is_positive && atoms.contains(&Atom::Apply(Function::Ln, own.clone())) {
            let [far, near] = [ends[1], ends[0]]
                .map(|end| end.filter(|end| !end.is(0)).map(|end| -context.ln(end)));
            ends[0]
                .filter(|from| from.is(0) || from.surely(Signs::POSITIVE))
                .ok_or_else(no_closed_form)?;
            return with(&|new| [context.exp(&-new), context.exp(&-new)], [far, near]);
        }
        if is_positive && atoms.contains(&Atom::Root(own, 2)) {
            return with(
                &|new| [new.powi(2), new * 2],
                ends.map(|end| end.map(|end| context.sqrt(end))),
            );
        }
        let half_line = || [Some(0.into()), None];
        match ends {
            [Some(from), Some(to)] if !(from.is(0) && to.is(1)) => {
                with(&|new| [from + (to - from) * new, to - from], [Some(0.into()), Some(1.into())])
            }
            [Some(from), None] if !from.is(0) => with(&|new| [from + new, 1.into()], half_line()),
            [None, Some(to)] => with(&|new| [to - new, 1.into()], half_line()),
            [None, None] => (with(&|new| [new.clone(), 1.into()], half_line())?
                + with(&|new| [-new, 1.into()], half_line())?)
            .checked(),
            _ => Err(no_closed_form()),
        }
    }
}
