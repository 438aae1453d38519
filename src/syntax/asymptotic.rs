//! What a statement that ends in `as x -> a` says, as relations between limits.

use super::audit::Statement;
use super::tree::{Expr, Node, Operand, Relation};
use crate::base::error::{Mistake, Parsed};

/// `@bounded(e, x, a)` is 0 if `e` stays bounded as `x` tends to `a`, and otherwise diverges.
pub const BOUNDED: &str = "@bounded";

/// The size in a term such as `O(x^2)` or `2*x*o(x)`, and the form that judges it.
fn remainder(term: &Expr) -> Option<(&'static str, Expr)> {
    match &term.node {
        Node::Call(name, size) if size.len() == 1 && name == "O" => {
            Some((BOUNDED, size[0].clone()))
        }
        Node::Call(name, size) if size.len() == 1 && name == "o" => {
            Some(("limit", size[0].clone()))
        }
        Node::Product(factors) => {
            let (place, (form, size)) = factors.iter().enumerate().find_map(|(place, own)| {
                Some((place, remainder(&own.expr).filter(|_| !own.inverted)?))
            })?;
            let mut factors = factors.clone();
            factors[place].expr = size;
            Some((form, Expr::new(Node::Product(factors), term.span)))
        }
        _ => None,
    }
}

/// A side without its remainder, and that. `a*(1 + O(c))` is `a + O(a*c)`.
fn without_remainder(side: &Expr) -> Option<(Expr, &'static str, Expr)> {
    if let Some((form, size)) = remainder(side) {
        return Some((Expr::number(0, side.span), form, size));
    }
    let (Node::Sum(operands) | Node::Product(operands)) = &side.node else { return None };
    let is_sum = matches!(side.node, Node::Sum(_));
    let found = |(place, own): (usize, &Operand)| {
        Some((place, without_remainder(&own.expr).filter(|_| is_sum || !own.inverted)?))
    };
    let (place, (rest, form, size)) = operands.iter().enumerate().find_map(found)?;
    let with = |part: Expr| {
        let mut whole = side.clone();
        *whole.children_mut()[place] = part;
        whole
    };
    Some((with(rest), form, if is_sum { size } else { with(size) }))
}

impl Statement {
    /// The conditions, but for those such as `n >= 2`, which hold of themselves as `n -> inf`.
    pub fn lasting_conditions(&self) -> impl Iterator<Item = &Expr> {
        let growing = self.tending.as_ref().filter(|(_, point)| point.as_name() == Some("inf"));
        let is_met_in_the_end = move |condition: &Expr| match (growing, &condition.steps()[..]) {
            (Some((name, _)), [(left, Relation::AtLeast | Relation::Greater, right)]) => {
                left.as_name() == Some(&name.text) && matches!(right.node, Node::Number(_))
            }
            _ => false,
        };
        self.conditions.iter().filter(move |condition| !is_met_in_the_end(condition))
    }

    /// A statement that holds wherever both sides of an asymptotic step have a value, and has no divisor of its own.
    pub fn with_sides_alone(&self, step: usize) -> Statement {
        let (left, _, right) = self.chain.steps()[step];
        let (span, zero) = (left.span, Expr::number(0, left.span));
        let parts = match without_remainder(right) {
            Some((rest, _, size)) => vec![zero, left.clone(), rest, size],
            None => vec![zero, left.clone(), right.clone()],
        };
        let product =
            Expr::joined(Node::Product, parts.into_iter().map(Operand::plain).collect(), span);
        let small = Expr::call("o", vec![Expr::number(1, span)], span);
        Statement { chain: product.related(Relation::Equal, small), ..self.clone() }
    }

    /// The steps as they are judged: those of the chain, or else what they say of limits.
    pub fn judged_steps(&self) -> Parsed<Vec<(Expr, Relation, Expr)>> {
        self.chain
            .steps()
            .into_iter()
            .map(|(left, relation, right)| {
                let Some((variable, point)) = &self.tending else {
                    return Ok((left.clone(), relation, right.clone()));
                };
                let span = left.span.to(right.span);
                let tends = |form: &str, body: Expr, value: i32| {
                    if ["O", "o"]
                        .iter()
                        .any(|name| body.descendants().iter().any(|part| part.is_call(&[name])))
                    {
                        return Err(Mistake::new(
                            span,
                            "a step takes one `O` or `o`, added to the right side of `=`",
                        ));
                    }
                    let call = Expr::call(
                        form,
                        vec![body, Expr::name(&variable.text, variable.span), point.clone()],
                        span,
                    );
                    Ok((call, Relation::Equal, Expr::number(value, span)))
                };
                match (relation, without_remainder(right)) {
                    (Relation::Rounds, _) => tends("limit", left.clone().over(right.clone()), 1),
                    (Relation::Equal, Some((rest, form, size))) => {
                        let excess = Expr::new(
                            Node::Sum(vec![Operand::plain(left.clone()), Operand::inverted(rest)]),
                            span,
                        );
                        tends(form, excess.over(size), 0)
                    }
                    _ => Err(Mistake::new(
                        span,
                        "with `->`, a step reads `a ~ b`, `a = b + O(c)` or `a = b + o(c)`",
                    )),
                }
            })
            .collect()
    }
}
