//! The name by which a symbol is known, whether it is a letter, `x_{n+1}`, `f'(0)` or `dy/dt`.

use super::linear::Linear;
use crate::syntax::latex::prose::{DOTS, PRIME, SLOT, identifier};
use crate::syntax::tree::{Expr, Node};

/// Names that the audit language keeps for itself.
const RESERVED: [&str; 7] = ["and", "or", "not", "for", "at", "as", "in"];

/// The pattern and the arguments of a call to an unknown function, or of indexed data.
pub fn application(expr: &Expr) -> Option<(&str, &[Expr])> {
    match &expr.node {
        Node::Call(pattern, arguments) if pattern.contains(SLOT) => Some((pattern, arguments)),
        _ => None,
    }
}

/// The symbol under any primes or derivative, which holds the definition that these follow from.
pub fn underived(expr: &Expr) -> &Expr {
    match &expr.node {
        Node::Call(name, arguments) if name == PRIME || name == "diff" => underived(&arguments[0]),
        _ => expr,
    }
}

/// The name of the variable that stands for the expression, if that is one symbol.
pub fn key(expr: &Expr) -> Option<String> {
    let count = |order: Option<&Expr>| {
        order.map_or(Some(1), |order| {
            order.to_string().parse::<usize>().ok().filter(|&count| count < 9)
        })
    };
    match &expr.node {
        Node::Name(name) if name == DOTS || name == "inf" || name == "undefined" => None,
        Node::Name(name) if RESERVED.contains(&name.as_str()) => Some(format!("{name}_")),
        Node::Name(name) => Some(name.clone()),
        Node::Call(name, arguments) if name == PRIME => {
            Some(key(&arguments[0])? + &"'".repeat(count(arguments.get(1))?))
        }
        Node::Call(name, arguments) if name == "diff" => {
            let order = count(arguments.get(2))
                .map(|order| if order == 1 { String::new() } else { order.to_string() })?;
            Some(format!(
                "d{order}{}_d{}{order}",
                key(&arguments[0])?.replace('\'', "p"),
                arguments[1]
            ))
        }
        _ => {
            let (pattern, arguments) = application(expr)?;
            let mut texts = arguments.iter().map(|argument| {
                identifier(&Linear::of(argument).to_string()).replace(SLOT, "").replace('\'', "p")
            });
            Some(
                pattern
                    .split(SLOT)
                    .fold(String::new(), |name, piece| {
                        name + piece + &texts.next().unwrap_or_default()
                    })
                    .replace('\'', "p"),
            )
        }
    }
}

/// A short name for the function that a pattern stands for: `f` for `f_of_#`, `x_` for `x_#`.
pub fn function_name(pattern: &str) -> String {
    let (indexed, arguments) = pattern.split_once("_of_#").unwrap_or((pattern, ""));
    let stem = indexed.replace("_#", "_").replace(SLOT, "").replace('\'', "p");
    stem + &arguments.replace("_#", "_").replace(SLOT, "")
}

/// Each symbol in an expression, but none inside another.
pub fn symbols_in(expr: &Expr) -> Vec<&Expr> {
    match key(expr) {
        Some(_) => vec![expr],
        None => expr.children().into_iter().flat_map(symbols_in).collect(),
    }
}
