//! A sum of infinite sums, in the other order.

use super::evaluator::Evaluator;
use super::folds::{no_atom, unrecorded};
use super::term::Binder;
use super::unknowns::{Fold, Series, Source, Swap, Terms, Unknown};
use crate::algebra::Signs;
use crate::analysis;
use crate::base::fault::{Cause, Outcome};
use crate::closed::{self, Ends, Variable};
use crate::flint::Fraction;
use crate::number::{Context, Forms, Value};

impl Evaluator<'_> {
    /// A sum of infinite sums, in the other order. That is right if the outer one is finite, and by
    /// Tonelli's theorem if all terms have one sign and the result converges.
    pub(super) fn swapped(
        &self,
        forms: Forms,
        index: usize,
        term: &Value,
        inputs: &[Value],
        ends: Ends,
    ) -> Outcome<Value> {
        let (context, mut rest, mut series) = (forms.context, term.clone(), Vec::new());
        for inner in Unknown::all_in(forms, term)? {
            if inner.binder() == Some(Binder::Sum)
                && inner.ends()[1].is_none()
                && forms.depends_on(&forms.atom(inner.atom), index)?
            {
                let [others, coefficient] =
                    forms.as_linear(&rest, inner.atom).ok_or_else(no_atom)?;
                let arguments =
                    inner.arguments.iter().map(Value::to_fraction).collect::<Outcome<_>>()?;
                series.push(Series {
                    coefficient: coefficient.to_fraction()?,
                    origin: inner.origin,
                    arguments,
                });
                rest = others;
            }
        }
        let (Some(from), false) = (ends[0], series.is_empty()) else { return Err(no_atom()) };
        let swap = Swap {
            index,
            ends: [Some(from.to_fraction()?), ends[1].map(Value::to_fraction).transpose()?],
            series,
        };
        if ends[1].is_none() {
            forms.in_a_copy(|copy| {
                unrecorded(copy.context, || self.require_one_sign(copy, &swap, &copy.carried(from)))
                    .map(|_| Vec::new())
            })?;
        }
        // A part may diverge where the whole does not.
        let rest =
            closed::sum(context, &|_, point| forms.replaced(&rest, index, point), from, ends[1])
                .map_err(
                    |fault| if fault.cause() == Cause::Diverges { no_atom() } else { fault },
                )?;
        let inputs: Vec<Value> = inputs.iter().chain(ends.into_iter().flatten()).cloned().collect();
        let fold = Fold { binder: Binder::Sum, terms: Terms::Swapped(swap.into()) };
        let places = [Some(&0.into()), None];
        let total = match self.apart(forms, &fold, &inputs, places, analysis::sum) {
            Err(fault) if fault.cause() == Cause::Unsupported => {
                self.unknown_fold(context, &fold, &inputs, places)
            }
            outcome => outcome,
        }?;
        forms.symbols.note("a change in the order of summation", String::new);
        (total + rest).checked()
    }

    fn require_one_sign(&self, forms: Forms, swap: &Swap, from: &Value) -> Outcome<()> {
        let (context, nothing) = (forms.context, &|_: &Context, _: &Value| Ok(0.into()));
        Variable::with(
            context,
            Variable::domain(context, [Some(from), None], true, true)?,
            nothing,
            |outer, _| {
                let places = Variable::domain(outer.context, [Some(&0.into()), None], true, true)?;
                Variable::with(outer.context, places, nothing, |place, _| {
                    let term =
                        self.swapped_term(place.context, swap, &outer.value(), &place.value())?;
                    (term.surely(Signs::NONNEGATIVE) || term.surely(Signs::NONPOSITIVE))
                        .then_some(())
                        .ok_or_else(no_atom)
                })
            },
        )
    }

    /// The terms at one place in the inner sums, for one value of the outer index.
    pub(super) fn swapped_term(
        &self,
        context: &Context,
        swap: &Swap,
        index: &Value,
        place: &Value,
    ) -> Outcome<Value> {
        let forms = Forms::of(context)?;
        let there =
            |fraction: &Fraction| forms.replaced(&forms.wrap(fraction.clone()), swap.index, index);
        let term = |series: &Series| {
            let (
                Source::Fold(fold @ Fold { terms: Terms::Written { .. }, .. }, _),
                Some((from, inputs)),
            ) = (&series.origin.source, series.arguments.split_last())
            else {
                return Err(no_atom());
            };
            let maker = if series.origin.is_in_library { self.library() } else { self };
            let inputs: Vec<Value> = inputs.iter().map(there).collect::<Outcome<_>>()?;
            (there(&series.coefficient)?
                * maker.term_of(context, fold, &inputs, &(there(from)? + place))?)
            .checked()
        };
        swap.series.iter().map(term).sum()
    }
}
