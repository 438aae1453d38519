//! Antiderivatives and evaluation bars, in terms that the engine has.

use crate::syntax::latex::prose::{ANTIDERIVATIVE, BETWEEN, UNNAMED};
use crate::syntax::tree::{Expr, Node, Operand};

/// The usual names of an independent variable, likeliest first.
const INDEPENDENT: [&str; 9] = ["x", "t", "z", "s", "u", "theta", "y", "r", "v"];

fn is_call(expr: &Expr, function: &str) -> bool {
    matches!(&expr.node, Node::Call(name, _) if name == function)
}

/// The variable that a prime or a bar refers to, where nothing names it.
pub fn main_variable(expr: &Expr) -> Option<String> {
    let names: Vec<&str> = expr
        .descendants()
        .into_iter()
        .filter_map(Expr::as_name)
        .filter(|name| !["e", "pi"].contains(name))
        .collect();
    let only = names.first().filter(|first| names.iter().all(|name| name == *first));
    only.or(INDEPENDENT.iter().find(|name| names.contains(name))).map(|name| (*name).into())
}

fn variable_of(expr: &Expr, operators: &[&str]) -> Option<Expr> {
    let operator = expr
        .descendants()
        .into_iter()
        .find(|part| operators.iter().any(|name| is_call(part, name)))?;
    Some(operator.children()[1].clone())
}

/// The variable of the first integral without ends.
pub fn antiderivative_variable(expr: &Expr) -> Option<Expr> {
    variable_of(expr, &[ANTIDERIVATIVE])
}

pub fn integration_variable(expr: &Expr) -> Option<Expr> {
    variable_of(expr, &["integral", ANTIDERIVATIVE])
}

/// Writes each bar as a difference. Its variable is that of the integral before it, if it has that.
pub fn resolve_bars(expr: &mut Expr, integrated: Option<&Expr>) -> Result<(), String> {
    expr.children_mut().into_iter().try_for_each(|child| resolve_bars(child, integrated))?;
    let (true, [body, variable, from, to]) = (is_call(expr, BETWEEN), &expr.children()[..]) else {
        return Ok(());
    };
    let implied = || {
        let given =
            integrated.and_then(Expr::as_name).filter(|name| body.mentions(name)).map(String::from);
        given.or_else(|| main_variable(body)).map(|name| Expr::name(name, expr.span))
    };
    let variable =
        if variable.as_name() == Some(UNNAMED) { implied() } else { Some((*variable).clone()) };
    let variable = variable.ok_or("the variable of an evaluation bar is not clear")?;
    let at = |end: &Expr| {
        let is_infinite = end.as_negation().unwrap_or(end).as_name() == Some("inf");
        Expr::call(
            if is_infinite { "limit" } else { "subs" },
            vec![(*body).clone(), variable.clone(), end.clone()],
            expr.span,
        )
    };
    *expr =
        Expr::new(Node::Sum(vec![Operand::plain(at(to)), Operand::inverted(at(from))]), expr.span);
    Ok(())
}

/// The derivative of a side that is known only up to a constant. An antiderivative may have
/// constant factors, and one in another variable follows the chain rule.
pub fn differentiated(side: &Expr, variable: &Expr) -> Result<Expr, String> {
    let slope = |expr: &Expr| Expr::call("diff", vec![expr.clone(), variable.clone()], expr.span);
    let is_closed = |expr: &Expr| antiderivative_variable(expr).is_none();
    let mapped = |operands: &[Operand], is_wanted: &dyn Fn(&Expr) -> bool| {
        let each = |own: &Operand| {
            Ok(Operand {
                expr: if is_wanted(&own.expr) {
                    differentiated(&own.expr, variable)?
                } else {
                    own.expr.clone()
                },
                ..*own
            })
        };
        operands.iter().map(each).collect::<Result<Vec<_>, String>>()
    };
    let is_constant = |factor: &Operand| !factor.expr.mentions(variable.as_name().unwrap_or(""));
    let node = match &side.node {
        _ if is_closed(side) => {
            return Ok(Expr::call(SLOPE, vec![side.clone(), variable.clone()], side.span));
        }
        Node::Call(name, arguments) if name == ANTIDERIVATIVE && is_closed(&arguments[0]) => {
            match &arguments[..] {
                [body, own] if own == variable => return Ok(body.clone().spanning(side.span)),
                _ => Node::Product(vec![
                    Operand::plain(arguments[0].clone()),
                    Operand::plain(slope(&arguments[1])),
                ]),
            }
        }
        Node::Sum(terms) => Node::Sum(mapped(terms, &|_| true)?),
        Node::Product(factors)
            if factors.iter().filter(|factor| !is_closed(&factor.expr)).count() == 1
                && factors.iter().all(|factor| {
                    if is_closed(&factor.expr) { is_constant(factor) } else { !factor.inverted }
                }) =>
        {
            Node::Product(mapped(factors, &|factor| !is_closed(factor))?)
        }
        _ => return Err("an integral without ends stands inside another operation".into()),
    };
    Ok(Expr::new(node, side.span))
}

/// `@slope(e, x)` is a derivative in which any other symbol is a constant, as `C` is.
pub const SLOPE: &str = "@slope";
