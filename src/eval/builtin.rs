//! One built-in function: how it is called, and how it is shown.

use crate::base::fault::Outcome;
use crate::number::Value;
use crate::number::functions::{Description, Entry};
use crate::queues::Tools;

/// The functions that version 1 of the audit language has. Any other gives way in more places.
const FIRST_FUNCTIONS: &str = "sqrt exp ln log sin cos tan cot sec csc sinh cosh tanh coth atan asin acos abs \
    floor ceil min max re im gamma Gamma factorial zeta erf besseli binomial rising falling";

#[derive(Clone, Copy)]
pub struct Builtin {
    pub entry: Entry,
    pub(super) method: Method,
}

#[derive(Clone, Copy)]
pub(super) enum Method {
    Described(&'static dyn Description),
    WithTools(fn(Tools, &[Value]) -> Outcome<Value>),
}

impl std::ops::Deref for Builtin {
    type Target = Entry;

    fn deref(&self) -> &Entry {
        &self.entry
    }
}

impl Builtin {
    /// Gets a number of arguments that it [accepts](Builtin::accepts).
    pub(super) fn apply(&self, tools: Tools, arguments: &[Value]) -> Outcome<Value> {
        match self.method {
            Method::Described(function) => function.apply(tools.context, arguments),
            Method::WithTools(apply) => apply(tools, arguments),
        }
    }

    /// Whether its name is read as a function in LaTeX even without brackets after it.
    pub(super) fn is_standard(&self) -> bool {
        self.name.contains('.') || FIRST_FUNCTIONS.split(' ').any(|name| name == self.name)
    }

    pub fn accepts(&self, count: usize) -> bool {
        let all = self.parameters.split_terminator(", ");
        let required = all.clone().filter(|name| !name.ends_with(['?', '.'])).count();
        required <= count && (count <= all.count() || self.parameters.ends_with("..."))
    }

    pub fn signature(&self) -> String {
        let parameter =
            |name: &str| name.strip_suffix('?').map_or(name.to_owned(), |name| format!("[{name}]"));
        match self.parameters {
            "" => self.name.into(),
            list => format!(
                "{}({})",
                self.name,
                list.split(", ").map(parameter).collect::<Vec<_>>().join(", ")
            ),
        }
    }
}

macro_rules! table {
    ($($name:literal($parameters:literal), $meaning:literal, $domain:literal, $apply:expr;)*) => {
        [$(Builtin {
            entry: $crate::number::functions::Entry::new($name, $parameters, $meaning, $domain),
            method: $crate::eval::builtin::Method::WithTools($apply),
        },)*]
    };
}

pub(super) use table;
