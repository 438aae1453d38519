//! The state of the one evaluator: the values of names, and what it has met and remembers.

use super::memo::Memo;
use super::program::Program;
use super::signature::Signature;
use super::term::Slot;
use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::number::matrices::Selection;
use crate::number::memo::Workshop;
use crate::number::{Path, Value};
use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashSet};

pub struct Evaluator<'a> {
    pub program: &'a Program,
    bindings: RefCell<Vec<(Slot, Option<Value>)>>,
    pub(super) memo: Memo,
    pub(super) workshop: Workshop,
    /// The symbolic divisors met, from which a proof lists its gaps.
    pub divisors: RefCell<Vec<Value>>,
    pub(super) assumptions: RefCell<BTreeSet<usize>>,
    /// The variables in the conditions of the claim, which a reader may take to narrow a limit too.
    pub narrowed: RefCell<BTreeSet<usize>>,
    pub(super) unknowns: Unknowns,
    /// The entry that is wanted, if the formula that is asked about is a matrix.
    pub selection: Selection,
}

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

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program) -> Evaluator<'a> {
        let (bindings, memo, workshop, divisors, assumptions, narrowed, unknowns, selection) =
            Default::default();
        Evaluator {
            program,
            bindings,
            memo,
            workshop,
            divisors,
            assumptions,
            narrowed,
            unknowns,
            selection,
        }
    }

    /// Gives a declared variable its value.
    pub fn set(&self, variable: usize, value: Value) {
        self.swap(Slot::Declared(variable), Some(value));
    }

    pub fn unset(&self, variable: usize) {
        self.swap(Slot::Declared(variable), None);
    }

    /// Takes every value away, so that none is left from another point or another step.
    pub fn clear(&self) {
        self.bindings.take();
    }

    pub(super) fn swap(&self, slot: Slot, value: Option<Value>) -> Option<Value> {
        let mut bindings = self.bindings.borrow_mut();
        match bindings.iter_mut().find(|(known, _)| *known == slot) {
            Some((_, current)) => std::mem::replace(current, value),
            None => {
                bindings.push((slot, value));
                None
            }
        }
    }

    /// Runs a job in which these names, and no others, have values.
    pub(super) fn with_only<T>(
        &self,
        values: impl Iterator<Item = (Slot, Value)>,
        job: impl FnOnce() -> T,
    ) -> T {
        let outer =
            self.bindings.replace(values.map(|(slot, value)| (slot, Some(value))).collect());
        let result = work::with_stack(job);
        self.bindings.replace(outer);
        result
    }

    pub(super) fn get(&self, slot: Slot) -> Outcome<Value> {
        let value = self
            .bindings
            .borrow()
            .iter()
            .find(|(known, _)| *known == slot)
            .and_then(|(_, value)| value.clone());
        value.ok_or_else(|| match slot {
            Slot::Declared(variable) => Fault::domain(format!(
                "`{}` has no value here",
                self.program.variables[variable].name
            )),
            Slot::Local(_) => Fault::domain("a name has no value here"),
        })
    }

    /// Whether the test holds for every value in scope.
    pub(super) fn each_bound_value(&self, test: impl Fn(&Value) -> bool) -> bool {
        self.bindings.borrow().iter().filter_map(|(_, value)| value.as_ref()).all(test)
    }

    /// Whether an argument or a variable is being continued into the complex plane or expanded in
    /// a series, where a bound stated for real values says nothing.
    pub(super) fn is_off_the_real_line(&self, arguments: &[Value]) -> bool {
        let bindings = self.bindings.borrow();
        let mut values = bindings.iter().filter_map(|(_, value)| value.as_ref()).chain(arguments);
        values.any(|value| value.path() != Path::Unmarked || matches!(value, Value::Series(_)))
    }
}
