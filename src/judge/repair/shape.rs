//! Whether two trees differ only as two ways of writing one formula do.

use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{Expr, Node};

/// Whether the trees agree but for the grouping of terms and factors, the order of factors, the
/// place of a minus sign, and the notation of a decimal.
pub fn is_same(one: &Expr, other: &Expr) -> bool {
    shape(one) == shape(other)
}

fn shape(expr: &Expr) -> String {
    let mut terms = Vec::new();
    add_terms(expr, false, &mut terms);
    terms.concat()
}

fn add_terms(expr: &Expr, is_negated: bool, terms: &mut Vec<String>) {
    if let Node::Sum(own) = &expr.node {
        return own
            .iter()
            .for_each(|term| add_terms(&term.expr, is_negated ^ term.inverted, terms));
    }
    let mut factors = Vec::new();
    let is_negated = is_negated ^ add_factors(expr, false, &mut factors);
    factors.sort();
    terms.push(format!("{}{}", if is_negated { '-' } else { '+' }, factors.concat()));
}

/// Tells whether the factors have lost a minus sign.
fn add_factors(expr: &Expr, divides: bool, factors: &mut Vec<String>) -> bool {
    if let Some(inner) = expr.as_negation() {
        return !add_factors(inner, divides, factors);
    }
    let parts = || expr.children().into_iter().map(shape).collect::<Vec<_>>().join(",");
    let factor = match (&expr.node, Numeral::printed_as(expr)) {
        (_, Some(numeral)) => numeral.to_string(),
        (Node::Product(own), _) => {
            return own.iter().fold(false, |is_negated, factor| {
                is_negated ^ add_factors(&factor.expr, divides ^ factor.inverted, factors)
            });
        }
        (Node::Sum(_), _) => shape(expr),
        (Node::Power(..), _) => format!("^{}", parts()),
        (Node::Factorial(_), _) => format!("!{}", parts()),
        (Node::Call(name, _), _) => format!("{name}:{}", parts()),
        _ => expr.to_string(),
    };
    factors.push(format!("{}({factor})", if divides { '/' } else { '*' }));
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;
    use crate::syntax::plain::expression;

    #[test]
    fn grouping_counts_only_where_it_changes_the_value() {
        let same = |one: &str, other: &str| {
            let [one, other] =
                [one, other].map(|text| expression(text, 0, &Limits::DEFAULT).unwrap());
            is_same(&one, &other)
        };
        assert!(same("a + (-b)*c/d", "a - (c/d)*b") && same("1.5e3", "1.5*10^3"));
        assert!(!same("a - (b + c)", "a - b + c") && !same("a/(b*c)", "a/b*c"));
        assert!(!same("2*1", "21") && !same("(-a)^2", "-a^2") && !same("0.50", "0.5"));
    }
}
