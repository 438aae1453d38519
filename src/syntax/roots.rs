//! Odd roots as a document means them: the cube root of -8 is -2, not a complex number.

use super::tree::{Expr, Node, Operand, Relation};
use crate::base::error::{Mistake, Parsed};

/// A radicand is written three times, so roots in roots grow fast.
const LARGEST_RADICAND: usize = 400;

/// Rewrites each power whose exponent is a fraction with an odd denominator to its real value.
///
/// The new form equals the old where the base is not negative, and has no value where the base is
/// not real. A base that shows `i` is left alone.
pub fn with_real_roots(mut expr: Expr) -> Parsed<Expr> {
    make_real(&mut expr).map(|()| expr)
}

fn make_real(expr: &mut Expr) -> Parsed<()> {
    expr.children_mut().into_iter().try_for_each(make_real)?;
    let Node::Power(base, exponent) = &expr.node else { return Ok(()) };
    let Some((top, bottom)) = as_fraction(exponent) else { return Ok(()) };
    if is_never_negative(base) || base.free_names().contains(&"i") {
        return Ok(());
    }
    let unclear = || Mistake::new(expr.span, "whether this root is the real one is ambiguous");
    let is_odd_power = match (is_odd(top), is_odd(bottom)) {
        (_, Some(false)) => return Ok(()),
        (Some(is_odd_power), Some(true)) => is_odd_power,
        _ if base.as_negation().is_some() => return Err(unclear()),
        _ => return Ok(()),
    };
    if base.descendants().len() > LARGEST_RADICAND {
        return Err(unclear());
    }
    let size = base.as_negation().cloned().unwrap_or_else(|| (**base).clone().negated());
    let is_never_positive = is_never_negative(&size);
    let root = size.raised((**exponent).clone());
    let below_zero = if is_odd_power { root.negated() } else { root };
    *expr = if is_never_positive {
        below_zero.spanning(expr.span)
    } else {
        let is_negative = (**base).clone().related(Relation::Less, Expr::number(0, base.span));
        Expr::call("if", vec![is_negative, below_zero, expr.clone()], expr.span)
    };
    Ok(())
}

/// The two parts of a fraction, without its sign.
fn as_fraction(expr: &Expr) -> Option<(&Expr, &Expr)> {
    let Node::Product(factors) = &expr.as_negation().unwrap_or(expr).node else { return None };
    match factors.as_slice() {
        [Operand { inverted: false, expr: top }, Operand { inverted: true, expr: bottom }] => {
            Some((top, bottom))
        }
        _ => None,
    }
}

/// The parity that the form shows, as in `3` or `2n + 1`.
fn is_odd(expr: &Expr) -> Option<bool> {
    match &expr.node {
        Node::Number(text) => text.parse::<u64>().ok().map(|number| number % 2 == 1),
        Node::Sum(terms) => {
            terms.iter().try_fold(false, |odd, term| Some(odd ^ is_odd(&term.expr)?))
        }
        Node::Product(factors) => match factors.as_slice() {
            [even, Operand { inverted: false, expr: count }] if count.as_name().is_some() => {
                is_odd(&even.expr).filter(|odd| !odd)
            }
            _ => None,
        },
        _ => None,
    }
}

fn is_never_negative(expr: &Expr) -> bool {
    match &expr.node {
        Node::Number(_) => true,
        Node::Name(name) => name == "pi",
        Node::Sum(terms) => {
            terms.iter().all(|term| !term.inverted && is_never_negative(&term.expr))
        }
        Node::Product(factors) => factors.iter().all(|factor| is_never_negative(&factor.expr)),
        Node::Power(base, exponent) => {
            let is_even =
                matches!(exponent.node, Node::Number(_)) && is_odd(exponent) == Some(false);
            is_even || is_never_negative(base)
        }
        Node::Call(name, _) => ["abs", "exp", "sqrt"].contains(&name.as_str()),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;
    use crate::syntax::plain::expression;

    fn real(text: &str) -> Option<String> {
        let expr = with_real_roots(expression(text, 0, &Limits::DEFAULT).unwrap());
        expr.ok().map(|expr| expr.to_string())
    }

    #[test]
    fn only_odd_roots_of_what_may_be_negative_change() {
        assert_eq!(real("(-32)^(1/5)").unwrap(), "-32^(1/5)");
        assert_eq!(real("(-27)^(2/3)").unwrap(), "27^(2/3)");
        assert_eq!(real("x^(1/3)").unwrap(), "if(x < 0, -(-x)^(1/3), x^(1/3))");
        for same in ["(-4)^(1/2)", "(1 + x^2)^(1/3)", "(-i)^(1/3)", "x^(1/n)"] {
            assert_eq!(real(same).unwrap(), same);
        }
        assert_eq!(real("(-1)^(1/n)"), None);
    }
}
