//! Visiting a domain case by case.

use super::Context;
use crate::algebra::Symbols;
use crate::base::fault::{Cause, Outcome};
use crate::base::work;
use std::rc::Rc;

/// How many times a case is split by signs. An induction needs a split for each base case.
const DEEPEST: u32 = 10;
const DEEPEST_WITH_UNKNOWNS: u32 = 24;

pub enum Next {
    Continue,
    Stop,
    Split,
    List(Vec<Symbols>),
}

pub fn is_split<T>(outcome: &Outcome<T>) -> bool {
    matches!(outcome, Err(fault) if fault.cause() == Cause::Cases)
}

/// Visits the whole domain, and then each case that `visit` asks for. Its flag says whether it may split.
pub fn each_case(
    whole: Symbols,
    mut visit: impl FnMut(&Context, &Rc<Symbols>, bool) -> Outcome<Next>,
) -> Outcome<()> {
    let deepest = if whole.admits_unknowns { DEEPEST_WITH_UNKNOWNS } else { DEEPEST };
    let mut pending = vec![(whole, 0)];
    while let Some((symbols, depth)) = pending.pop() {
        work::spend(100)?;
        let context = Context::exact(symbols);
        let Some(symbols) = context.symbols() else { break };
        let (cases, depth) = match visit(&context, symbols, depth < deepest)? {
            Next::Continue => continue,
            Next::Stop => break,
            Next::Split => (symbols.cases()?, depth + 1),
            Next::List(cases) => (cases, 0),
        };
        pending.extend(cases.into_iter().rev().map(|case| (case, depth)));
    }
    Ok(())
}
