//! The remembered results of calls.

use crate::base::fault::Outcome;
use crate::base::work;
use crate::number::memo::Key;
use crate::number::{Context, Value};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;

/// Results at balls and other passing values are kept for between one and two such generations.
const GENERATION: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Callee {
    Definition(usize),
    Builtin(&'static str),
}

/// A result with the context that it holds in; no result while the call is running.
type Table = HashMap<(Callee, Key), (Option<Value>, Context)>;

#[derive(Default)]
pub(super) struct Memo {
    /// For rational arguments, and for this and the last generation of other ones.
    tables: RefCell<[Table; 3]>,
    bytes: Cell<u64>,
    /// For each definition that is running, how many calls of it are.
    pub running: RefCell<HashMap<usize, u64>>,
    pub depth: Cell<u64>,
    /// How often a result has depended on a variable that its key does not hold.
    pub hidden_inputs: Cell<u64>,
}

impl Memo {
    /// Keeps the calls that are now running from being remembered.
    pub fn note_hidden_input(&self) {
        self.hidden_inputs.set(self.hidden_inputs.get() + 1);
    }

    pub fn recall(&self, context: &Context, key: &(Callee, Key)) -> Option<Option<Value>> {
        let (tables, is_rational) = (self.tables.borrow(), key.1.is_rational());
        let (value, origin) = tables[if is_rational { 0..1 } else { 1..3 }]
            .iter()
            .find_map(|table| table.get(key))?;
        let is_universal =
            is_rational && value.as_ref().is_some_and(|value| value.as_rational().is_some());
        (is_universal || origin.agrees_with(context)).then(|| value.clone())
    }

    pub fn keep(&self, context: &Context, key: (Callee, Key), value: Option<Value>) -> Outcome<()> {
        let (mut tables, is_rational) = (self.tables.borrow_mut(), key.1.is_rational());
        if is_rational {
            self.bytes.set(
                self.bytes.get() + value.iter().chain(&key.1.0).map(Value::bytes).sum::<u64>() + 64,
            );
        } else if tables[1].len() >= GENERATION {
            tables[2] = std::mem::take(&mut tables[1]);
        }
        tables[usize::from(!is_rational)].insert(key, (value, context.clone()));
        work::check_memory(self.bytes.get())
    }

    /// Frees the results once they are many.
    pub fn tidy(&self) {
        if self.bytes.get() > work::limits().memory / 8 {
            self.tables.take();
            self.bytes.set(0);
        }
    }

    pub fn forget(&self, key: &(Callee, Key)) {
        self.tables.borrow_mut().iter_mut().for_each(|table| _ = table.remove(key));
    }
}
