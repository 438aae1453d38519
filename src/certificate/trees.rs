//! Formulas as the trees of a certificate.

use super::checker::record::Tree;
use crate::base::limits::Limits;
use crate::syntax::plain;
use crate::syntax::tree::{Expr, Node, Operand};

pub fn branch(head: &str, operands: impl IntoIterator<Item = Tree>) -> Tree {
    Tree::Branch(std::iter::once(Tree::Leaf(head.into())).chain(operands).collect())
}

pub fn parsed(text: &str) -> Option<Tree> {
    plain::expression(text, 0, &Limits::DEFAULT).ok().map(|expr| tree(&expr))
}

/// The name of the function that stands for a call of `prism`, and the values of its settings.
pub fn as_chain(expr: &Expr) -> Option<(String, Vec<&Expr>)> {
    let Node::Call(name, arguments) = &expr.node else { return None };
    let [file, property, settings @ ..] = arguments.as_slice() else { return None };
    let (names, values): (Vec<_>, _) = settings
        .iter()
        .flat_map(Expr::steps)
        .map(|(name, _, value)| (name.to_string(), value))
        .unzip();
    (name == "prism" && matches!(file.node, Node::Text(_))).then(|| {
        (format!("prism#{} {file} {property} {}", file.span.source, names.join(" ")), values)
    })
}

pub fn tree(expr: &Expr) -> Tree {
    let operands = |operands: &[Operand], inverse: &str| {
        let operand = |operand: &Operand| {
            if operand.inverted {
                branch(inverse, [tree(&operand.expr)])
            } else {
                tree(&operand.expr)
            }
        };
        operands.iter().map(operand).collect::<Vec<_>>()
    };
    let all = |head: &str| branch(head, expr.children().into_iter().map(tree));
    if let Some((name, settings)) = as_chain(expr) {
        return branch(&name, settings.into_iter().map(tree));
    }
    match &expr.node {
        Node::Number(text) | Node::Name(text) | Node::Text(text) => Tree::Leaf(text.clone()),
        Node::Sum(terms) if terms.len() == 1 => operands(terms, "-").swap_remove(0),
        Node::Sum(terms) => branch("+", operands(terms, "-")),
        Node::Product(factors) => branch("*", operands(factors, "/")),
        Node::Power(..) => all("^"),
        Node::Factorial(_) => all("!"),
        Node::Call(name, _) => all(name),
        Node::And(_) => all("and"),
        Node::Or(_) => all("or"),
        Node::Not(_) => all("not"),
        Node::Latex => all("$"),
        Node::Chain(first, rest) => {
            let rest = rest
                .iter()
                .flat_map(|(relation, side)| [Tree::Leaf(relation.symbol().into()), tree(side)]);
            branch("?", std::iter::once(tree(first)).chain(rest))
        }
    }
}
