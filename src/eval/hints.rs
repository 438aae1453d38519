//! What to say of a name that is neither declared nor built in.

use super::builtins::{FORMS, all_builtins};
use crate::base::nearest;

/// Names that other systems use, with their number of arguments and the form that obelus has.
const ELSEWHERE: [(&[&str], usize, &str); 3] = [
    (&["C", "nCr", "choose", "comb"], 2, "binomial(n, k)"),
    (&["pow", "power"], 2, "x^y"),
    (&["Product", "product"], 4, "prod(f, k, 1, n)"),
];

pub(super) fn hint<'a>(
    name: &str,
    arity: usize,
    declared: impl Iterator<Item = &'a str>,
) -> String {
    let builtins = all_builtins().chain(&FORMS).filter(|builtin| builtin.accepts(arity));
    let misspelt = builtins.map(|builtin| builtin.name).filter(|known| may_be_meant(name, known));
    let form = ELSEWHERE.iter().find(|(names, count, _)| *count == arity && names.contains(&name));
    match (form, nearest(name, declared.chain(misspelt.map(|known| -> &'a str { known })))) {
        (Some((.., form)), _) => format!("write `{form}`, or define `{name}` with `let`"),
        (_, Some(near)) => format!("did you mean `{near}`?"),
        _ if arity == 0 => format!("declare it, as in `var {name} in (0, 1)`"),
        _ => "`obelus functions` lists the built-in functions".into(),
    }
}

/// Short names of functions lie close together, as `cbrt` and `cot` do, and one that adds to another
/// is most often a relative of it, as `erfc` is of `erf`.
fn may_be_meant(name: &str, builtin: &str) -> bool {
    let (typed, known) = (name.to_lowercase(), builtin.to_lowercase());
    let is_relative = typed != known && (typed.starts_with(&known) || typed.ends_with(&known));
    known.contains('.')
        || !is_relative && (typed.len() > 6 || strsim::damerau_levenshtein(&typed, &known) < 2)
}
