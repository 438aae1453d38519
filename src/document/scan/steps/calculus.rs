//! Antiderivatives, evaluation bars and the chain rule, in terms that the engine has.

use crate::document::scan::meaning::symbols::key;
use crate::syntax::latex::prose::{ANTIDERIVATIVE, BETWEEN, PRIME, UNNAMED};
use crate::syntax::tree::{Expr, Node, Operand};

/// The usual names of an independent variable, likeliest first.
const INDEPENDENT: [&str; 9] = ["x", "t", "z", "s", "u", "theta", "y", "r", "v"];

/// The letters that are taken to vary wherever one letter beside them does.
const DEPENDENT: [&str; 6] = ["u", "v", "w", "x", "y", "f"];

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
    let operator = expr.descendants().into_iter().find(|part| part.is_call(operators))?;
    Some(operator.children()[1].clone())
}

/// The variable of the first integral without ends.
pub fn antiderivative_variable(expr: &Expr) -> Option<Expr> {
    variable_of(expr, &[ANTIDERIVATIVE])
}

pub fn integration_variables(expr: &Expr) -> Vec<Expr> {
    let integrals =
        expr.descendants().into_iter().filter(|part| part.is_call(&["integral", ANTIDERIVATIVE]));
    integrals.map(|integral| integral.children()[1].clone()).collect()
}

/// Writes each bar as a difference. Its variable is that of an integral before it, if it has one
/// that no integral around it binds.
pub fn resolve_bars(expr: &mut Expr, integrated: &[Expr], bound: &[Expr]) -> Result<(), String> {
    let own = expr.is_call(&["integral"]).then(|| expr.children()[1].clone());
    let inside: Vec<Expr> = bound.iter().cloned().chain(own).collect();
    expr.children_mut()
        .into_iter()
        .try_for_each(|child| resolve_bars(child, integrated, &inside))?;
    let (true, [body, variable, from, to]) = (expr.is_call(&[BETWEEN]), &expr.children()[..])
    else {
        return Ok(());
    };
    let implied = || {
        let given =
            integrated.iter().find(|own| !bound.contains(own) && body.mentions(&own.to_string()));
        let usual = || main_variable(body).map(|name| Expr::name(name, expr.span));
        given.cloned().or_else(|| usual().filter(|own| !bound.contains(own)))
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
        _ if ["floor", "ceil"].iter().any(|jumps| side.mentions(jumps)) => {
            return Err("a derivative would not show its jumps".into());
        }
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

/// A `d` that is left alone over a `d` belongs to a derivative that was not understood.
pub fn refuse_stray_d(expr: &Expr) -> Result<(), String> {
    let has_d = |factor: &Operand| factor.expr.mentions("d");
    let is_d = |factor: &Operand| {
        factor.expr.children().first().copied().unwrap_or(&factor.expr).as_name() == Some("d")
    };
    let is_stray = |part: &&Expr| matches!(&part.node, Node::Product(factors) if factors.len() == 2 && is_d(&factors[0]) && factors[1].inverted && has_d(&factors[1]) && !matches!(factors[1].expr.node, Node::Sum(_)));
    if expr.descendants().iter().any(is_stray) {
        Err("not read: a derivative is written in an unusual way".into())
    } else {
        Ok(())
    }
}

/// What a first derivative is of, and its variable if it names one.
fn first_derivative(expr: &Expr) -> Option<(&Expr, Option<&Expr>)> {
    let is_first = |order: Option<&Expr>| order.is_none_or(|order| order.to_string() == "1");
    match &expr.node {
        Node::Call(name, arguments) if name == PRIME && is_first(arguments.get(1)) => {
            Some((&arguments[0], None))
        }
        Node::Call(name, arguments) if name == "diff" && is_first(arguments.get(2)) => {
            Some((&arguments[0], Some(&arguments[1])))
        }
        _ => None,
    }
}

/// The first derivatives of single letters, such as `u'` and `dy/dx`.
pub fn rates_in(expr: &Expr) -> Vec<&Expr> {
    let is_rate = |part: &&Expr| {
        first_derivative(part)
            .is_some_and(|(inner, variable)| inner.as_name().is_some() && variable != Some(inner))
    };
    expr.descendants().into_iter().filter(is_rate).collect()
}

/// The chain rule: in `(uv)' = u'v + uv'` each letter that has a rate in the step moves at that rate.
pub fn resolve_total_derivatives(expr: &mut Expr, rates: &[&Expr]) {
    expr.children_mut().into_iter().for_each(|child| resolve_total_derivatives(child, rates));
    let Some((body, variable)) = first_derivative(expr).filter(|(body, _)| key(body).is_none())
    else {
        return;
    };
    let mut moving: Vec<(&Expr, &Expr)> = Vec::new();
    for &rate in rates {
        let letter =
            first_derivative(rate).filter(|(_, own)| *own == variable).map(|(letter, _)| letter);
        let is_new = |letter: &&Expr| {
            body.mentions(&letter.to_string()) && moving.iter().all(|(known, _)| known != letter)
        };
        moving.extend(letter.filter(is_new).map(|letter| (letter, rate)));
    }
    // A slip may have dropped the very term that shows a letter's rate.
    let unrated = |name: &&str| {
        body.mentions(name)
            && variable.map_or(*name != "x", |own| own.as_name() != Some(name))
            && moving.iter().all(|(letter, _)| letter.as_name() != Some(name))
    };
    let rated = |name: &str| {
        let (letter, mut rate) = (Expr::name(name, expr.span), moving.first()?.1.clone());
        *rate.children_mut()[0] = letter.clone();
        Some((letter, rate))
    };
    let others: Vec<(Expr, Expr)> = DEPENDENT
        .into_iter()
        .chain(body.mentions("f").then_some("g"))
        .filter(unrated)
        .filter_map(rated)
        .collect();
    let moving: Vec<(&Expr, &Expr)> =
        moving.iter().copied().chain(others.iter().map(|(letter, rate)| (letter, rate))).collect();
    let is_independent = |name: &&str| {
        body.mentions(name) && moving.iter().all(|(letter, _)| letter.as_name() != Some(name))
    };
    let implied = || {
        INDEPENDENT[..2]
            .iter()
            .copied()
            .find(is_independent)
            .map(|name| Expr::name(name, expr.span))
    };
    let slope = |variable: Expr| Expr::call(SLOPE, vec![body.clone(), variable], expr.span);
    let through = moving.iter().map(|&(letter, rate)| {
        Expr::new(
            Node::Product([slope(letter.clone()), rate.clone()].map(Operand::plain).into()),
            expr.span,
        )
    });
    let terms: Vec<Operand> = variable
        .cloned()
        .or_else(implied)
        .map(slope)
        .into_iter()
        .chain(through)
        .map(Operand::plain)
        .collect();
    if !moving.is_empty() {
        *expr = Expr::joined(Node::Sum, terms, expr.span);
    }
}
