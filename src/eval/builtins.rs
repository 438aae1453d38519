//! The built-in names: the forms, the functions that `number/functions` describes, and the models.

use super::builtin::{Builtin, Method, table};
use super::hyper::hyper;
use super::models::MODELS;
use crate::base::fault::{Fault, Outcome};
use crate::number::functions;
use crate::number::{Value, matrices};
use crate::queues::Tools;
use std::collections::HashMap;
use std::sync::LazyLock;

static HYPER: [Builtin; 1] = table! {
    "hyper"("upper, lower, z"), "the hypergeometric function pFq of two lists, as in hyper([1, 2], [], z)",
        "where its series converges, unless it is 2F1", |t, a| hyper(t.context, [&a[0], &a[1], &a[2]]);
};

static ALL: LazyLock<Vec<Builtin>> = LazyLock::new(|| {
    let described =
        functions::all().chain(matrices::FAMILY.iter().chain(matrices::SYNTAX).copied());
    let functions =
        described.map(|own| Builtin { entry: *own.entry(), method: Method::Described(own) });
    functions.chain(HYPER).chain(MODELS).collect()
});

static BY_NAME: LazyLock<HashMap<&str, Vec<&Builtin>>> = LazyLock::new(|| {
    let mut table: HashMap<_, Vec<_>> = HashMap::new();
    ALL.iter().for_each(|builtin| table.entry(builtin.name).or_default().push(builtin));
    table
});

/// Those that a user can name.
pub fn all_builtins() -> impl Iterator<Item = &'static Builtin> + Clone {
    ALL.iter().filter(|builtin| !builtin.name.starts_with('@'))
}

/// Those of one name differ in their number of arguments.
pub(super) fn builtins_named(name: &str) -> &'static [&'static Builtin] {
    BY_NAME.get(name).map_or(&[], Vec::as_slice)
}

pub(super) fn find_builtin(name: &str) -> Option<&'static Builtin> {
    builtins_named(name).first().copied()
}

fn special_form(_: Tools, _: &[Value]) -> Outcome<Value> {
    Err(Fault::unsupported("a form that binds a name was called as a function"))
}

/// The forms that do not evaluate all their arguments first; the compiler knows each by name.
pub static FORMS: [Builtin; 11] = table! {
    "if"("condition, a, b"), "a if the condition holds, and otherwise b", "conditions take and, or, not", special_form;
    "sum"("e, k, a, b"), "the sum of e for k from a to b", "ends may be infinite or symbolic", special_form;
    "prod"("e, k, a, b"), "the product of e for k from a to b", "ends may be infinite or symbolic", special_form;
    "integral"("e, x, a, b"), "the integral of e for x from a to b", "ends may be infinite", special_form;
    "diff"("e, x, n?"), "the derivative of e in x, of order n", "n >= 0", special_form;
    "subs"("e, x, a"), "e with x set to a", "any a", special_form;
    "limit"("e, x, a, side?"), "the limit of e as x tends to a within its range", "side is 1 (from above) or -1", special_form;
    "coeff"("e, x, n"), "the coefficient of x^n in the series of e at 0", "integer n", special_form;
    "root"("e, x, a, b"), "the zero of e for x in [a, b]", "there must be exactly one", special_form;
    "prism"("file, property, NAME = e?, ..."), "a property of a PRISM model", "a CTMC or a DTMC", special_form;
    "balance"("file, w, NAME = e?, ..."), "the flow into a state of a PRISM model less the flow out, under the weights w",
        "the settings give the constants and the state", special_form;
};
