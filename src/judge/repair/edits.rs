//! An edit to one side of a claim.

use crate::syntax::tree::{Expr, Node, Operand};

/// A change to the part of a side that `path` leads to, child by child.
#[derive(Clone)]
pub struct Edit {
    pub path: Vec<usize>,
    pub change: Change,
    /// Lower is likelier. A single wrong digit or sign costs 10.
    pub cost: u32,
    pub description: String,
}

#[derive(Clone)]
pub enum Change {
    Replace(Expr),
    /// Flips the sign of this term of a sum.
    FlipSign(usize),
    /// A number whose right value is still to be solved for.
    SolveNumber,
    /// A part whose lost factor is still to be solved for.
    SolveFactor,
}

pub fn part<'a>(side: &'a Expr, path: &[usize]) -> &'a Expr {
    path.iter().fold(side, |expr, &child| expr.children()[child])
}

pub fn part_mut<'a>(side: &'a mut Expr, path: &[usize]) -> &'a mut Expr {
    path.iter().fold(side, |expr, &child| expr.children_mut().swap_remove(child))
}

/// The steps that it takes to copy, print or walk an expression once.
pub fn weight(expr: &Expr) -> u64 {
    let own = |part: &Expr| match &part.node {
        Node::Number(text) | Node::Name(text) | Node::Text(text) => 1 + text.len() as u64 / 16,
        _ => 1,
    };
    expr.descendants().into_iter().map(own).sum()
}

impl Edit {
    pub fn of_digits(printed: &Expr, digits: &str) -> Edit {
        let number = Expr::number(digits.trim_start_matches('-'), printed.span);
        let change =
            Change::Replace(if digits.starts_with('-') { number.negated() } else { number });
        Edit { path: Vec::new(), change, cost: 5, description: format!("the digits are {digits}") }
    }

    pub fn applied(&self, side: &Expr) -> Expr {
        let mut edited = side.clone();
        let target = part_mut(&mut edited, &self.path);
        match (&self.change, &mut target.node) {
            (Change::Replace(new), _) => *target = new.clone(),
            (Change::FlipSign(term), Node::Sum(terms)) => {
                terms[*term].inverted ^= true;
                *target = Expr::joined(Node::Sum, std::mem::take(terms), target.span);
            }
            _ => {}
        }
        edited
    }
}

pub fn times(expr: &Expr, factors: Vec<Operand>) -> Expr {
    let own = match &expr.node {
        Node::Product(own) => own.clone(),
        _ => vec![Operand::plain(expr.clone())],
    };
    let (divisors, multipliers): (Vec<_>, Vec<_>) =
        factors.into_iter().partition(|factor| factor.inverted);
    Expr::joined(Node::Product, [multipliers, own, divisors].concat(), expr.span)
}

pub fn brief(expr: &Expr) -> String {
    let text = expr.to_string();
    if text.chars().count() <= 40 {
        text
    } else {
        text.chars().take(37).chain("...".chars()).collect()
    }
}
