//! Quantities with units as plain numbers: in the unit of the result, or with every unit ignored.

use crate::syntax::latex::prose::UNIT;
use crate::syntax::tree::{Expr, Node};

/// The choice to ignore units, as a text does that has kilometres on both sides and `1/6` hours.
pub const LABELS: &str = "units are labels";

fn size(expr: &Expr) -> Option<&Expr> {
    match &expr.node {
        Node::Call(name, arguments) if name == UNIT => arguments.first(),
        _ => None,
    }
}

/// The size of the unit that a side ends in.
pub fn final_unit(side: &Expr) -> Option<&Expr> {
    match &side.as_negation().unwrap_or(side).node {
        Node::Product(factors) => {
            factors.last().filter(|last| !last.inverted).and_then(|last| size(&last.expr))
        }
        _ => None,
    }
}

fn drop_final_unit(side: &mut Expr) {
    match &mut side.node {
        Node::Product(factors) => {
            factors.pop();
            *side = Expr::joined(Node::Product, std::mem::take(factors), side.span);
        }
        _ => side.children_mut().into_iter().for_each(drop_final_unit),
    }
}

fn put_sizes(expr: &mut Expr, are_labels: bool) {
    expr.children_mut().into_iter().for_each(|child| put_sizes(child, are_labels));
    if let Some(size) = size(expr) {
        let is_known = size.free_names().is_empty();
        *expr = if are_labels && is_known { Expr::number(1, expr.span) } else { size.clone() };
    }
}

/// In `12 V/4 mA` the second unit divides, as its number does. In `1/2 kg` it does not.
fn divide_by_units(expr: &mut Expr) {
    expr.children_mut().into_iter().for_each(divide_by_units);
    let Node::Product(factors) = &mut expr.node else { return };
    let first = factors.iter().position(|factor| size(&factor.expr).is_some());
    for place in first.map_or(0..0, |first| first + 2..factors.len()) {
        factors[place].inverted |=
            factors[place - 1].inverted && size(&factors[place].expr).is_some();
    }
}

/// A side with no unit is taken to be in that of the result already.
pub fn resolve_units(side: &mut Expr, result: Option<&Expr>, are_labels: bool) {
    divide_by_units(side);
    match result.filter(|_| side.mentions(UNIT)) {
        Some(unit) if final_unit(side) == Some(unit) => drop_final_unit(side),
        Some(unit) => *side = side.clone().over(Expr::call(UNIT, vec![unit.clone()], side.span)),
        None => {}
    }
    put_sizes(side, are_labels);
}
