//! The chain behind a call of `prism`, written out as a definition.

use super::checker::record::{Definition, Tree};
use super::trees::{branch, parsed};
use crate::algebra::{Domain, End, Symbols};
use crate::eval::Program;
use crate::number::{Context, Value};
use crate::syntax::tree::Expr;

/// The clause for one call. A setting that is `None` varies, and becomes a positive parameter.
pub fn clause(
    program: &Program,
    call: &Expr,
    name: &str,
    settings: &[Option<String>],
) -> Option<Definition> {
    let term = program.compile_with_names(call).ok()?;
    let context = Context::exact(Symbols::presuming());
    let symbols = context.symbols()?;
    let (mut parameters, mut values) = (Vec::new(), Vec::new());
    for (place, setting) in settings.iter().enumerate() {
        let symbol = format!("p{place}");
        parameters.push(parsed(setting.as_ref().unwrap_or(&symbol))?);
        values.push(match setting {
            Some(number) => number.parse::<rug::Rational>().ok()?.into(),
            None => {
                let zero = End { value: Value::from(0).to_fraction().ok()?, closed: false };
                Value::exact(
                    symbols.variable(&symbol, Domain::between([Some(zero), None], false)).ok()?,
                    symbols,
                )
            }
        });
    }
    let (is_total, states) = term.as_query()?.reward_chain(&context, &values).ok()?;
    let tree = |value: &Value| parsed(&value.formula()?);
    let mut rows = Vec::new();
    for state in states {
        let mut row = vec![tree(&state.reward)?, tree(&state.weight)?];
        for (target, rate) in &state.moves {
            row.extend([Tree::Leaf(target.to_string()), tree(rate)?]);
        }
        rows.push(branch("state", row));
    }
    Some(Definition {
        name: name.into(),
        parameters,
        conditions: Vec::new(),
        body: branch(if is_total { "#total" } else { "#long-run" }, rows),
    })
}
