//! Recursions, sums, products and integrals that a proof keeps as atoms.

use super::term::{Binder, Slot, Term};
use crate::algebra::Atom;
use crate::base::fault::Outcome;
use crate::closed::Ends;
use crate::flint::Fraction;
use crate::number::{Context, Forms, Value};
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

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
pub(super) struct Fold {
    pub binder: Binder,
    pub terms: Terms,
}

#[derive(Clone)]
pub(super) enum Terms {
    /// The body at `direction × index`, with the slots that it reads.
    Written {
        slot: Slot,
        body: Arc<Term>,
        reads: Vec<Slot>,
        direction: i64,
    },
    Swapped(Rc<Swap>),
}

/// `Σ_k Σ_i c_i(k) S_i(k)` for infinite sums `S_i`, taken as a sum over the place in those.
pub(super) struct Swap {
    pub index: usize,
    pub ends: [Option<Fraction>; 2],
    pub series: Vec<Series>,
}

pub(super) struct Series {
    pub coefficient: Fraction,
    pub origin: Rc<Origin>,
    pub arguments: Vec<Fraction>,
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

/// The table, if it admits unknowns and these values can be their arguments.
pub(super) fn admitting<'a>(context: &'a Context, values: &[Value]) -> Option<Forms<'a>> {
    let forms = context
        .symbols()
        .filter(|symbols| symbols.admits_unknowns)
        .map(|symbols| Forms { context, symbols })?;
    values.iter().all(|value| value.fraction_in(forms.symbols).is_ok()).then_some(forms)
}
