//! The range under a `\sum` or a `\prod`, as an index and its first and last integers.

use crate::syntax::tree::{Expr, Node, Operand, Relation};

pub struct IndexRange {
    pub index: Expr,
    pub from: Expr,
    pub to: Expr,
}

type IsInteger<'a> = &'a dyn Fn(&str) -> bool;

/// Whether the form of an expression shows that it is an integer.
fn is_whole(expr: &Expr, is_integer: IsInteger) -> bool {
    let is_natural = |expr: &Expr| matches!(&expr.node, Node::Number(text) if text.bytes().all(|sign| sign.is_ascii_digit()));
    match &expr.node {
        Node::Name(name) => is_integer(name),
        Node::Sum(terms) => terms.iter().all(|term| is_whole(&term.expr, is_integer)),
        Node::Product(factors) => {
            factors.iter().all(|factor| !factor.inverted && is_whole(&factor.expr, is_integer))
        }
        Node::Power(base, exponent) => is_whole(base, is_integer) && is_natural(exponent),
        Node::Call(name, _) => name == "floor" || name == "ceil",
        _ => is_natural(expr),
    }
}

/// The integer nearest to `end` among those with `integer relation end`, for any real `end`.
fn nearest(relation: Relation, end: &Expr, is_integer: IsInteger) -> Expr {
    if end.as_negation().unwrap_or(end).as_name() == Some("inf") {
        return end.clone();
    }
    let rounding = match relation {
        Relation::AtMost | Relation::Greater => "floor",
        _ => "ceil",
    };
    let whole = match is_whole(end, is_integer) {
        true => end.clone(),
        false => Expr::call(rounding, vec![end.clone()], end.span),
    };
    if matches!(relation, Relation::AtMost | Relation::AtLeast) {
        return whole;
    }
    let one = Operand { inverted: relation == Relation::Less, expr: Expr::number(1, end.span) };
    Expr::new(Node::Sum(vec![Operand::plain(whole), one]), end.span)
}

/// Membership of the integers is read as `floor(k) = k`.
fn is_membership(&(left, relation, right): &(&Expr, Relation, &Expr)) -> bool {
    relation == Relation::Equal && *left == Expr::call("floor", vec![right.clone()], left.span)
}

impl IndexRange {
    /// None unless every one of the conditions `below` has its part in one range.
    pub fn of(below: &[Expr], above: Option<Expr>, is_integer: IsInteger) -> Option<IndexRange> {
        use Relation::{AtLeast, AtMost, Equal, Greater, Less};
        if below.iter().any(|condition| condition.steps().is_empty()) {
            return None;
        }
        let (members, steps): (Vec<_>, Vec<_>) =
            below.iter().flat_map(Expr::steps).partition(is_membership);
        let infinity = Expr::name("inf", below.first()?.span);
        let end = |relation, end| nearest(relation, end, is_integer);
        let (index, from, to) = match (steps.as_slice(), above) {
            (&[(index, Equal, from)], Some(to)) => (index, from.clone(), to),
            (&[(index, relation @ (AtLeast | Greater), from)], to) => {
                (index, end(relation, from), to.unwrap_or(infinity))
            }
            (
                &[(from, first @ (AtMost | Less), index), (same, second @ (AtMost | Less), to)],
                None,
            ) if same == index => (index, end(first.mirrored(), from), end(second, to)),
            ([], None) => (members.first()?.2, infinity.clone().negated(), infinity),
            _ => return None,
        };
        (index.as_name().is_some() && members.iter().all(|member| member.2 == index))
            .then(|| IndexRange { index: index.clone(), from, to })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;
    use crate::syntax::plain::expression;

    fn ends(condition: &str) -> Option<String> {
        let below = [expression(condition, 0, &Limits::DEFAULT).unwrap()];
        let range = IndexRange::of(&below, None, &|name| name == "n")?;
        Some(format!("{}, {}", range.from, range.to))
    }

    #[test]
    fn an_end_is_rounded_unless_it_is_known_to_be_whole() {
        assert_eq!(ends("0 < k < 2*n").unwrap(), "0 + 1, 2*n - 1");
        assert_eq!(ends("x < k < n/2").unwrap(), "floor(x) + 1, ceil(n/2) - 1");
        assert_eq!(ends("0.5 <= k <= 2^n").unwrap(), "ceil(0.5), floor(2^n)");
        assert_eq!(ends("-inf < k < inf").unwrap(), "-inf, inf");
        assert_eq!(ends("0 < j < k < n"), None);
    }
}
