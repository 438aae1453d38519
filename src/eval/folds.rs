//! A sum, product or integral with no closed form, as an atom. One that is infinite must be shown to
//! converge absolutely, so that it may be shifted, split and added to others.

use super::evaluator::Evaluator;
use super::pieces::cut_of;
use super::term::{Binder, Slot, Term};
use super::unknowns::{Fold, Origin, Source, Terms, Unknown, admitting};
use crate::algebra::{Domain, Label, Requirement, Signs};
use crate::analysis;
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::closed::{self, Body, Ends, Variable, asymptotics};
use crate::flint::Fraction;
use crate::number::{Context, Forms, Value};
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

/// Steps for a closed form, before the sum is left unknown.
const CLOSED_EFFORT: u64 = 300_000;
const SIGN_EFFORT: u64 = 15_000;
/// The first and last terms that are set apart, if the others have one form only then.
const MARGINS: [[i64; 2]; 5] = [[0, 0], [1, 0], [0, 1], [1, 1], [2, 0]];

pub(super) type Method = fn(&Context, Body, Ends) -> Outcome<Value>;

pub(super) fn no_atom() -> Fault {
    Fault::unsupported("this sum or integral has no exact form")
}

impl Evaluator<'_> {
    /// The closed form, or else an atom if the table admits that.
    pub(super) fn fold(
        &self,
        context: &Context,
        (binder, slot, body): (Binder, Slot, &Arc<Term>),
        ends: Ends,
        method: Method,
        each: Body,
    ) -> Outcome<Value> {
        let closed_form = || method(context, each, ends);
        if admitting(context, &[]).is_none() {
            return closed_form();
        }
        let finite: Vec<Value> = ends.into_iter().flatten().cloned().collect();
        let is_listed = binder != Binder::Integral
            && matches!(ends, [Some(from), Some(to)] if (to - from).as_rational().is_some());
        if is_listed || admitting(context, &finite).is_none() {
            return closed_form();
        }
        let mut reads = BTreeSet::new();
        body.collect_slots(&|index| &self.program.definitions[index].uses, &mut reads);
        let reads: Vec<Slot> = reads.into_iter().filter(|own| *own != slot).collect();
        let inputs: Vec<Value> = reads.iter().map(|&own| self.get(own).into()).collect();
        let Some(forms) = admitting(context, &inputs) else { return closed_form() };
        let written = |direction: i64| Fold {
            binder,
            terms: Terms::Written { slot, body: Arc::clone(body), reads: reads.clone(), direction },
        };
        let key = (
            Arc::as_ptr(body).addr(),
            inputs.iter().chain(&finite).map(|input| input.as_rational().cloned()).collect(),
        );
        if !self.unknowns.hopeless.borrow().contains(&key) {
            let attempt = || self.apart(forms, &written(1), &inputs, ends, method);
            match work::attempt(CLOSED_EFFORT, attempt) {
                Err(fault) if fault.cause() == Cause::Unsupported => {
                    self.unknowns.hopeless.borrow_mut().insert(key.clone())
                }
                outcome => return outcome,
            };
        }
        let towards = |direction: i64, ends: Ends| {
            self.unknown_fold(context, &written(direction), &inputs, ends)
        };
        if binder == Binder::Integral {
            return towards(1, ends);
        }
        match analysis::integer_ends(context, ends)? {
            [Some(from), to] => {
                let whole = towards(1, [Some(&from), to.as_ref()]);
                let is_refused =
                    whole.as_ref().is_err_and(|fault| fault.cause() == Cause::Unsupported);
                let cut =
                    is_refused.then(|| self.aside(|| cut_of(forms, each, &from, to.as_ref())));
                let Some(cut) = cut.transpose()?.flatten() else { return whole };
                let part = |ends: Ends| {
                    self.unknowns.hopeless.borrow_mut().remove(&key);
                    self.fold(context, (binder, slot, body), ends, method, each)
                };
                let (lower, upper) =
                    (part([Some(&from), Some(&cut)])?, part([Some(&(&cut + 1)), to.as_ref()])?);
                if binder == Binder::Sum { lower + upper } else { lower * upper }.checked()
            }
            [None, Some(to)] => towards(-1, [Some(&-to), None]),
            [None, None] => (towards(1, [Some(&0.into()), None])?
                + towards(-1, [Some(&1.into()), None])?)
            .checked(),
        }
    }

    /// Runs a method on the terms and the ends in a copy of the table.
    pub(super) fn apart(
        &self,
        forms: Forms,
        fold: &Fold,
        inputs: &[Value],
        ends: Ends,
        method: impl Fn(&Context, Body, Ends) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let in_copy = |copy: Forms| {
            let inputs: Vec<Value> = inputs.iter().map(|input| copy.carried(input)).collect();
            let ends = ends.map(|end| end.map(|end| copy.carried(end)));
            let body =
                &|context: &Context, point: &Value| self.term_of(context, fold, &inputs, point);
            Ok(vec![method(copy.context, body, ends.each_ref().map(Option::as_ref))?])
        };
        Ok(self.aside(|| forms.in_a_copy(in_copy))?.remove(0))
    }

    pub(super) fn unknown_fold(
        &self,
        context: &Context,
        fold: &Fold,
        inputs: &[Value],
        ends: Ends,
    ) -> Outcome<Value> {
        let body = &|context: &Context, point: &Value| self.term_of(context, fold, inputs, point);
        let atom = |ends: Ends| self.fold_atom(context, fold, inputs, ends);
        match (fold.binder, ends) {
            (Binder::Integral, [Some(from), Some(to)]) if (to - from).has_sign(Signs::ZERO)? => {
                Ok(0.into())
            }
            (Binder::Integral, [Some(from), Some(to)])
                if (to - from).has_sign(Signs::NEGATIVE)? =>
            {
                Ok(-atom([Some(to), Some(from)])?)
            }
            (Binder::Integral, _) => atom(ends),
            (Binder::Sum, [Some(from), Some(to)]) if (to - from).as_rational().is_some() => {
                analysis::sum(context, body, ends)
            }
            (Binder::Product, [Some(from), Some(to)]) if (to - from).as_rational().is_some() => {
                analysis::product(context, body, ends)
            }
            (Binder::Sum, [Some(from), to]) => {
                closed::with_margins(context, body, (from, to), &MARGINS, &|from, to| {
                    atom([Some(from), to])
                })
            }
            (Binder::Product, [Some(from), Some(to)])
                if (to - from).has_sign(Signs::NEGATIVE)? =>
            {
                Ok(1.into())
            }
            (Binder::Product, [Some(_), Some(_)]) => atom(ends),
            _ => Err(no_atom()),
        }
    }

    pub(super) fn term_of(
        &self,
        context: &Context,
        fold: &Fold,
        inputs: &[Value],
        point: &Value,
    ) -> Outcome<Value> {
        work::spend(1)?;
        match &fold.terms {
            Terms::Written { slot, body, reads, direction } => {
                let values = reads
                    .iter()
                    .copied()
                    .zip(inputs.iter().cloned())
                    .chain([(*slot, point * *direction)]);
                self.with_only(values, || self.evaluate(context, body))
            }
            Terms::Swapped(swap) => {
                let forms = Forms::of(context)?;
                let [from, to] = swap.ends.clone().map(|end| end.map(|end| forms.wrap(end)));
                closed::sum(
                    context,
                    &|context, index| self.swapped_term(context, swap, index, point),
                    &from.ok_or_else(no_atom)?,
                    to.as_ref(),
                )
            }
        }
    }

    /// For a range that is not empty.
    fn fold_atom(
        &self,
        context: &Context,
        fold: &Fold,
        inputs: &[Value],
        ends: Ends,
    ) -> Outcome<Value> {
        let (forms, is_discrete) = (Forms::of(context)?, fold.binder != Binder::Integral);
        let body = &|context: &Context, point: &Value| self.term_of(context, fold, inputs, point);
        let (symbols, inside) = (forms.symbols, &context.deeper());
        let (index, term, has_value) = symbols.with_local(
            context.level,
            Variable::domain(context, ends, is_discrete, is_discrete)?,
            |index| {
                let (term, needs) = symbols.watching(|| body(inside, &forms.atom(index)));
                let term = term.map_err(|fault| {
                    if matches!(fault.cause(), Cause::Cases | Cause::Limit | Cause::Imprecise) {
                        fault
                    } else {
                        no_atom()
                    }
                })?;
                Ok((index, term, symbols.discharge(index, &Fraction::integer(1), needs).is_ok()))
            },
        )?;
        if fold.binder == Binder::Sum && has_value {
            match self.swapped(forms, index, &term, inputs, ends) {
                Err(fault) if fault.cause() == Cause::Unsupported => {}
                outcome => return outcome,
            }
        }
        let arguments: Vec<Fraction> = inputs
            .iter()
            .chain(ends.into_iter().flatten())
            .map(Value::to_fraction)
            .collect::<Outcome<_>>()?;
        let summand = match (fold.binder, &arguments[inputs.len()..]) {
            (Binder::Sum, [from, to]) => {
                Some(Rc::new((index, [term.to_fraction()?, from.clone(), to.clone()])))
            }
            _ => None,
        };
        let varying = Unknown::all_in(forms, &term)?
            .into_iter()
            .filter(|own| symbols.depends_on(&Fraction::generator(own.atom), index));
        let inner = varying.map(|own| own.identity).collect();
        let label = Label { summand, ..self.label_of(fold, ends.map(|end| end.is_some()), inner) };
        match (fold.binder, ends) {
            _ if symbols.has_unknown(&label, &arguments) => {}
            (Binder::Integral, _) if !forms.is_smooth(&term, index, None)? => return Err(no_atom()),
            (Binder::Integral, _) => {
                _ = self.apart(forms, fold, inputs, ends, |context, body, ends| {
                    let converges = |side: usize| {
                        asymptotics::require_integrable(context, body, ends[side], side)
                    };
                    unrecorded(context, || converges(0).and_then(|()| converges(1)))
                })?
            }
            (_, [_, None]) => {
                _ = self.apart(forms, fold, inputs, ends, |context, body, _| {
                    unrecorded(context, || asymptotics::require_summable(context, body, true))
                })?
            }
            _ => {}
        }
        let atom = symbols.unknown(label, arguments, || {
            let signs = work::capped(SIGN_EFFORT, || term.signs()).unwrap_or(Signs::ANY);
            Ok(Domain::signed(signs_of_fold(
                fold.binder,
                if term.is_surely_real() { signs & Signs::REAL } else { signs },
            )))
        })?;
        if !has_value {
            symbols.require(Requirement::Exists, &atom)?;
        }
        Ok(forms.wrap(atom))
    }

    fn label_of(&self, fold: &Fold, has_ends: [bool; 2], inner: BTreeSet<[usize; 2]>) -> Label {
        let (place, is_mirrored) = match &fold.terms {
            Terms::Written { body, direction, .. } => (Arc::as_ptr(body).addr(), *direction < 0),
            Terms::Swapped(swap) => (Rc::as_ptr(swap).addr(), false),
        };
        let name = match fold.binder {
            Binder::Sum => "sum",
            Binder::Product => "prod",
            _ => "integral",
        };
        let shape = [is_mirrored, has_ends[0], has_ends[1]]
            .into_iter()
            .fold(0, |code, flag| 2 * code + usize::from(flag));
        let origin = Origin {
            is_in_library: self.unknowns.is_library,
            source: Source::Fold(fold.clone(), has_ends),
            inner,
        };
        Label {
            name: name.into(),
            identity: [place, shape],
            origin: Rc::new(origin),
            summand: None,
        }
    }
}

/// Runs a test whose requirements say nothing new. Other margins would not help it, which the cause of its failure says.
pub(super) fn unrecorded(context: &Context, test: impl FnOnce() -> Outcome<()>) -> Outcome<Value> {
    Forms::of(context)?.symbols.watching(test).0.map(|()| 0.into()).map_err(|fault| {
        match fault.cause() {
            Cause::Cases | Cause::Limit => fault,
            _ => Fault::imprecise("this is not shown to converge"),
        }
    })
}

/// The signs of a sum, product or integral over a range that is not empty, from those of its term.
fn signs_of_fold(binder: Binder, term: Signs) -> Signs {
    let kept: &[Signs] = match binder {
        Binder::Product => &[
            Signs::POSITIVE,
            Signs::NONNEGATIVE,
            Signs::NONZERO & Signs::REAL,
            Signs::REAL,
            Signs::NONZERO,
        ],
        _ => {
            &[Signs::POSITIVE, Signs::NEGATIVE, Signs::NONNEGATIVE, Signs::NONPOSITIVE, Signs::REAL]
        }
    };
    kept.iter().copied().find(|&signs| term.within(signs)).unwrap_or(Signs::ANY)
}
