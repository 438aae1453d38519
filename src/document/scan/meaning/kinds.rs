//! Which names are functions, and which are integers, by how the document uses them.

use crate::syntax::tree::{Expr, Node};
use std::collections::HashSet;

const FUNCTION_LETTERS: [&str; 2] = ["f", "g"];
const INDEX_LETTERS: [&str; 8] = ["i", "j", "k", "l", "m", "n", "N", "K"];

/// The names that each section applies to one symbol, as in `p(x)`. There `p(x + 1)` is no product.
#[derive(Default)]
pub struct Functions(HashSet<(usize, String)>);

impl Functions {
    pub fn add(&mut self, section: usize, names: Vec<String>) {
        self.0.extend(names.into_iter().map(|name| (section, name)));
    }

    pub fn contains(&self, section: usize, name: &str) -> bool {
        FUNCTION_LETTERS.contains(&name) || self.0.contains(&(section, name.into()))
    }
}

/// Whether custom makes the name an integer: `n`, `k_1`, or the size of a set.
pub fn is_index(name: &str) -> bool {
    let (letter, rest) = name.split_once('_').unwrap_or((name, ""));
    INDEX_LETTERS.contains(&letter) && rest.chars().all(|sign| sign.is_ascii_digit())
        || letter == "count"
}

/// The names that stand where only an integer can.
pub fn counting_names(expr: &Expr) -> Vec<&str> {
    let counts = expr.descendants().into_iter().flat_map(|part| match &part.node {
        Node::Factorial(inner) => vec![&**inner],
        Node::Call(name, arguments) => match name.as_str() {
            "sum" | "prod" | "coeff" | "diff" => arguments.iter().skip(2).collect(),
            "binomial" => arguments.iter().skip(1).collect(),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    });
    counts.flat_map(Expr::free_names).collect()
}
