//! Expressions with their names resolved.

use super::builtin::Builtin;
use crate::base::source::Span;
use crate::markov::prism::{Balance, Query};
use crate::syntax::tree::Relation;
use rug::Rational;
use std::collections::BTreeSet;
use std::sync::Arc;

pub struct Term {
    pub operation: Operation,
    pub span: Span,
}

/// Where a name keeps its value. Binding a declared variable, as a parameter or an index, sets it
/// for every definition used inside; any other name is visible only where it is written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Declared(usize),
    Local(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Binder {
    Sum,
    Product,
    Integral,
    Derivative,
    Substitution,
    Limit,
    /// 0 if the term stays bounded on the way to a point, as a limit would approach it.
    Bounded,
    Coefficient,
    Root,
}

pub enum Operation {
    Constant(Rational),
    Slot(Slot),
    Infinity {
        negative: bool,
    },
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Term)>),
    /// Factors, each with whether it divides.
    Product(Vec<(bool, Term)>),
    Power(Box<[Term; 2]>),
    Builtin(&'static Builtin, Vec<Term>),
    Call(usize, Vec<Term>),
    If(Box<(Condition, Term, Term)>),
    /// A form that binds the slot in the first term; the others are its arguments.
    Bind(Binder, Slot, Arc<Term>, Vec<Term>),
    Prism(Box<Query>, Vec<Term>),
    Balance(Box<Balance>, Weights, Vec<Term>),
}

/// A definition that weighs the states of a model, and the variable that each of its parameters is.
pub struct Weights {
    pub definition: usize,
    pub order: Vec<usize>,
}

pub enum Condition {
    Chain(Term, Vec<(Relation, Term)>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
}

/// For each definition, the declared variables that it reads.
pub type Uses<'a> = &'a dyn Fn(usize) -> &'a BTreeSet<usize>;

impl Term {
    pub fn as_query(&self) -> Option<&Query> {
        if let Operation::Prism(query, _) = &self.operation { Some(query) } else { None }
    }

    /// The terms directly inside it.
    pub(super) fn parts(&self) -> Vec<&Term> {
        match &self.operation {
            Operation::Slot(_) | Operation::Constant(_) | Operation::Infinity { .. } => Vec::new(),
            Operation::Sum(operands) | Operation::Product(operands) => {
                operands.iter().map(|(_, term)| term).collect()
            }
            Operation::Power(pair) => pair.iter().collect(),
            Operation::Builtin(_, arguments)
            | Operation::Prism(_, arguments)
            | Operation::Balance(_, _, arguments)
            | Operation::Call(_, arguments) => arguments.iter().collect(),
            Operation::If(parts) => {
                parts.0.sides().into_iter().chain([&parts.1, &parts.2]).collect()
            }
            Operation::Bind(_, _, body, arguments) => {
                std::iter::once(&**body).chain(arguments).collect()
            }
        }
    }

    /// Adds the names on which the value depends.
    pub(super) fn collect_slots(&self, uses: Uses, found: &mut BTreeSet<Slot>) {
        let mut parts = self.parts().into_iter();
        match &self.operation {
            Operation::Slot(slot) => found.extend([*slot]),
            Operation::Call(definition, _)
            | Operation::Balance(_, Weights { definition, .. }, _) => {
                found.extend(uses(*definition).iter().copied().map(Slot::Declared))
            }
            Operation::Bind(_, slot, ..) => {
                let mut within = BTreeSet::new();
                parts.next().into_iter().for_each(|body| body.collect_slots(uses, &mut within));
                found.extend(within.into_iter().filter(|own| own != slot));
            }
            _ => {}
        }
        parts.for_each(|term| term.collect_slots(uses, found));
    }

    /// Adds the declared variables on which the value depends.
    pub(super) fn collect_variables(&self, uses: Uses, found: &mut BTreeSet<usize>) {
        let mut slots = BTreeSet::new();
        self.collect_slots(uses, &mut slots);
        found.extend(slots.into_iter().filter_map(|slot| {
            if let Slot::Declared(variable) = slot { Some(variable) } else { None }
        }));
    }
}

impl Condition {
    /// The terms that it compares.
    pub(super) fn sides(&self) -> Vec<&Term> {
        match self {
            Condition::Chain(first, rest) => {
                rest.iter().map(|(_, side)| side).chain([first]).collect()
            }
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().flat_map(Condition::sides).collect()
            }
            Condition::Not(inner) => inner.sides(),
        }
    }

    pub(super) fn collect_variables(&self, uses: Uses, found: &mut BTreeSet<usize>) {
        self.sides().into_iter().for_each(|side| side.collect_variables(uses, found));
    }
}
