//! Means, variances and covariances under one made-up distribution with three outcomes.
//!
//! What holds for every distribution holds for this one, so a step that fails for it is no general
//! rule. Each random variable keeps a free parameter, and has a spread that depends on its name. They are
//! not independent.

use super::dots::product;
use crate::document::scan::meaning::is_index;
use crate::syntax::latex::prose::MOMENTS;
use crate::syntax::tree::{Expr, Node, Operand};

/// Outcome `k` of 1, 2 and 3 has probability `k/6`.
const OUTCOME: &str = "outcome";
/// Where no capital stands inside the brackets, these letters are the random ones.
const SMALL_RANDOM: [&str; 7] = ["x", "y", "z", "w", "u", "v", "epsilon"];

/// The name or the pattern of a letter, with any indices.
fn stem(expr: &Expr) -> Option<&str> {
    match &expr.node {
        Node::Name(name) => Some(name),
        Node::Call(pattern, _) if pattern.contains("_#") && !pattern.contains("_of_") => {
            Some(pattern)
        }
        _ => None,
    }
    .map(String::as_str)
    .filter(|name| !name.contains("_any"))
}

fn letter(name: &str) -> &str {
    name.split('_').next().unwrap_or(name)
}

fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && !is_index(name)
}

/// Puts each random variable at its value in the outcome.
fn realise(expr: &mut Expr, is_random: &dyn Fn(&str) -> bool) {
    let Some(name) = stem(expr).map(String::from) else {
        return expr.children_mut().into_iter().for_each(|child| realise(child, is_random));
    };
    if let (true, Node::Name(own) | Node::Call(own, _)) = (is_random(&name), &mut expr.node) {
        *own += "_any";
        let (span, serial) = (expr.span, name.bytes().map(u32::from).sum::<u32>());
        let outcome = || Expr::name(OUTCOME, span);
        let spread = [
            outcome().over(Expr::number(2 + serial % 5, span)),
            outcome().raised(Expr::number(2, span)).over(Expr::number(7 + serial % 11, span)),
        ];
        // Each member of a family has a spread of its own, or their sum would be a multiple of one.
        let own = expr.children().first().map(|&index| {
            product(index.clone(), outcome().raised(Expr::number(3, span)))
                .over(Expr::number(13, span))
        });
        *expr = Expr::new(
            Node::Sum(
                [expr.clone()].into_iter().chain(spread).chain(own).map(Operand::plain).collect(),
            ),
            span,
        );
    }
}

fn mean(mut body: Expr) -> Expr {
    let (span, has_capital) =
        (body.span, body.descendants().into_iter().filter_map(stem).any(is_capital));
    let is_estimate = |name: &str| {
        letter(name).ends_with("hat")
            || letter(name).ends_with("bar")
            || letter(name).ends_with("epsilon")
    };
    realise(&mut body, &|name| {
        is_estimate(name)
            || if has_capital { is_capital(name) } else { SMALL_RANDOM.contains(&letter(name)) }
    });
    let weighted = product(Expr::name(OUTCOME, span).over(Expr::number(6, span)), body);
    Expr::call(
        "sum",
        vec![weighted, Expr::name(OUTCOME, span), Expr::number(1, span), Expr::number(3, span)],
        span,
    )
}

/// An error if a moment has symbols of which none is taken to be random, since it would be constant.
pub fn resolve_moments(expr: &mut Expr) -> Result<(), String> {
    expr.children_mut().into_iter().try_for_each(resolve_moments)?;
    let Node::Call(name, arguments) = &expr.node else { return Ok(()) };
    let (Some(place), Some(first), Some(last)) =
        (MOMENTS.iter().position(|known| known == name), arguments.first(), arguments.last())
    else {
        return Ok(());
    };
    let is_unclear = |body: &Expr| {
        !body.free_names().is_empty() && !mean(body.clone()).to_string().contains("_any")
    };
    if is_unclear(first) || is_unclear(last) {
        return Err("which of its symbols are random is not clear".into());
    }
    let covariance = || {
        let (joint, apart) = (
            mean(product(first.clone(), last.clone())),
            product(mean(first.clone()), mean(last.clone())),
        );
        Expr::new(Node::Sum(vec![Operand::plain(joint), Operand::inverted(apart)]), expr.span)
    };
    *expr = if place == 0 { mean(first.clone()) } else { covariance() }.spanning(expr.span);
    Ok(())
}
