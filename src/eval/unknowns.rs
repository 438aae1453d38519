//! Recursions, sums, products and integrals that a proof keeps as atoms, and how it opens them again.

use super::evaluator::Evaluator;
use super::folds::Fold;
use super::recursions::Signature;
use super::term::Binder;
use crate::algebra::{Atom, Signs};
use crate::base::fault::{Fault, Outcome};
use crate::closed::Ends;
use crate::number::{Context, Forms, Value};
use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

/// What an evaluator keeps in order to make unknown atoms.
#[derive(Default)]
pub(super) struct Unknowns {
    pub is_library: bool,
    pub library: OnceCell<Box<Evaluator<'static>>>,
    /// The recursions that are being run to their end, on trial.
    pub on_trial: RefCell<Vec<usize>>,
    /// The signs of recursions: those that are shown, and those that an induction now assumes.
    pub shown: RefCell<Vec<(usize, Signature, Signs)>>,
    pub assumed: RefCell<Vec<(usize, Signature, Signs)>>,
    /// The sums for which no closed form was found, by their place and the inputs that were numbers.
    pub hopeless: RefCell<HashSet<(usize, Vec<Option<rug::Rational>>)>>,
}

pub(super) struct Origin {
    pub is_in_library: bool,
    pub source: Source,
    /// The unknown functions that vary in its term.
    pub inner: BTreeSet<[usize; 2]>,
}

pub(super) enum Source {
    /// The arguments are those of the call, and then the variables that the definition reads.
    Call(usize),
    /// The arguments are the values that the body reads, and then the finite ends.
    Fold(Fold, [bool; 2]),
}

#[derive(Clone)]
pub struct Unknown {
    pub atom: usize,
    pub name: Rc<str>,
    pub arguments: Vec<Value>,
    pub(super) origin: Rc<Origin>,
    pub identity: [usize; 2],
}

impl Unknown {
    /// Those on which a formula depends, earliest first.
    pub fn all_in(forms: Forms, formula: &Value) -> Outcome<Vec<Unknown>> {
        let unknown = |(index, atom): (usize, Atom)| {
            let Atom::Unknown(label, arguments) = atom else { return None };
            let arguments = arguments.into_iter().map(|argument| forms.wrap(argument)).collect();
            Some(Unknown {
                atom: index,
                name: label.name,
                arguments,
                origin: label.origin.downcast().ok()?,
                identity: label.identity,
            })
        };
        Ok(forms.atoms(formula)?.into_iter().filter_map(unknown).collect())
    }

    /// The same in a copy of its table.
    pub fn carried(&self, copy: Forms) -> Unknown {
        Unknown {
            arguments: self.arguments.iter().map(|argument| copy.carried(argument)).collect(),
            ..self.clone()
        }
    }

    pub fn is_same_function(&self, other: &Unknown) -> bool {
        self.identity == other.identity && self.name == other.name
    }

    /// The unknown functions that vary in its term. Two sums can be related only if these are the same.
    pub fn inner_unknowns(&self) -> &BTreeSet<[usize; 2]> {
        &self.origin.inner
    }

    /// None for a recursion.
    pub fn binder(&self) -> Option<Binder> {
        if let Source::Fold(fold, _) = &self.origin.source { Some(fold.binder) } else { None }
    }

    /// The values that its body reads, and its ends.
    pub fn inputs_and_ends(&self) -> (&[Value], Ends<'_>) {
        let Source::Fold(_, has_ends) = self.origin.source else {
            return (&self.arguments, [None, None]);
        };
        let (inputs, ends) = self
            .arguments
            .split_at(self.arguments.len() - has_ends.iter().filter(|&&has| has).count());
        (inputs, [ends.first().filter(|_| has_ends[0]), ends.last().filter(|_| has_ends[1])])
    }

    pub fn ends(&self) -> Ends<'_> {
        self.inputs_and_ends().1
    }
}

impl Evaluator<'_> {
    fn maker_of(&self, unknown: &Unknown) -> &Evaluator<'_> {
        if unknown.origin.is_in_library { self.library() } else { self }
    }

    /// A recursion by its clause, or a finite sum or product with its last term set apart.
    pub fn unfolded(&self, context: &Context, unknown: &Unknown) -> Outcome<Value> {
        let maker = self.maker_of(unknown);
        match (&unknown.origin.source, unknown.inputs_and_ends()) {
            (Source::Call(index), _) => maker.one_step(context, *index, &unknown.arguments),
            (Source::Fold(fold, _), (inputs, [Some(from), Some(to)]))
                if fold.binder != Binder::Integral =>
            {
                let earlier =
                    maker.unknown_fold(context, fold, inputs, [Some(from), Some(&(to - 1))])?;
                let last = maker.term_of(context, fold, inputs, to)?;
                if fold.binder == Binder::Sum { earlier + last } else { earlier * last }.checked()
            }
            _ => Err(Fault::unsupported("this has no last term")),
        }
    }

    /// The term of a sum, or the integrand, at a point of its range.
    pub fn term_at(&self, context: &Context, unknown: &Unknown, point: &Value) -> Outcome<Value> {
        let Source::Fold(fold, _) = &unknown.origin.source else {
            return Err(Fault::unsupported("a recursion has no terms"));
        };
        self.maker_of(unknown).term_of(context, fold, unknown.inputs_and_ends().0, point)
    }

    /// Runs a job whose divisors are not the claim's.
    pub fn aside<T>(&self, job: impl FnOnce() -> T) -> T {
        let divisors = self.divisors.take();
        let result = job();
        self.divisors.replace(divisors);
        result
    }
}

/// The table, if it admits unknowns and these values can be their arguments.
pub(super) fn admitting<'a>(context: &'a Context, values: &[Value]) -> Option<Forms<'a>> {
    let forms = context
        .symbols()
        .filter(|symbols| symbols.admits_unknowns)
        .map(|symbols| Forms { context, symbols })?;
    values.iter().all(|value| value.fraction_in(forms.symbols).is_ok()).then_some(forms)
}
