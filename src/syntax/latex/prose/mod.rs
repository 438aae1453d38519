//! LaTeX as it stands in a document, where nothing is declared and the author cannot be asked.
//!
//! What is not understood becomes a symbol of its own. Where the strict reader names an ambiguity,
//! this one takes the usual reading and records the choice, so that its caller can try the other.

mod calls;
mod names;
mod notation;
mod opaque;
mod operators;
mod units;

pub use names::ORDERS;
pub use opaque::identifier;
pub(super) use operators::widen_operator;

use super::Vocabulary;
use super::cursor::Parser;
use super::tokens::Token;
use crate::base::error::{Mistake, Parsed};
use crate::base::limits::Limits;
use crate::base::source::Span;
use crate::syntax::tree::Expr;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// Stands for each argument in the name of a call to something unknown: `f_of_#`, `x_#`.
pub const SLOT: char = '#';
/// The name that stands for the terms or factors that dots leave out.
pub const DOTS: &str = "...";
/// `@prime(e, order)`
pub const PRIME: &str = "@prime";
/// `@antiderivative(e, x)`
pub const ANTIDERIVATIVE: &str = "@antiderivative";
/// `@between(e, x, a, b)` is `e` at `b` less `e` at `a`.
pub const BETWEEN: &str = "@between";
/// `@E(e)`, `@Var(e)` and `@Cov(e, f)`, where the choice `INSIDE_MEANS` is flipped.
pub const MOMENTS: [&str; 3] = ["@E", "@Var", "@Cov"];
pub const INSIDE_MEANS: &str = "inside an expectation";
/// `@unit(size)`
pub const UNIT: &str = "@unit";
/// The variable of an operator, where the formula does not name it.
pub const UNNAMED: &str = "@unnamed";

/// Notation that bears on how far a verdict can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Notation {
    /// A transpose, a trace, a determinant, a norm or a bold letter.
    Matrix,
    /// `O(h)` and its like.
    Order,
    UnknownCommand,
    /// A sum or an integral whose range is a set, or is left out.
    SomeRange,
    Unit,
}

/// What the reader met on its way.
#[derive(Clone, Default)]
pub struct Met {
    /// Each place with two readings, by a name that is the same wherever the same choice arises.
    pub choices: Vec<String>,
    pub notations: BTreeSet<Notation>,
    /// The names that stand before a bracket which no product would need, as in `f(x)`.
    pub applied: Vec<String>,
}

pub struct Prose<'a> {
    /// Whether the text around uses a name as a function.
    pub is_function: &'a dyn Fn(&str) -> bool,
    /// The choices to take the less usual way.
    pub flipped: &'a [String],
    /// Whether any name is declared, and must then be read as an audit file reads it.
    pub has_declarations: bool,
    pub met: RefCell<Met>,
}

impl Prose<'_> {
    /// Whether the choice of this name is taken the less usual way.
    pub fn choose(&self, choice: &str) -> bool {
        let choices = &mut self.met.borrow_mut().choices;
        if !choices.iter().any(|known| known == choice) {
            choices.push(choice.into());
        }
        self.flipped.iter().any(|flipped| flipped == choice)
    }

    /// Parses one side of a relation.
    pub fn side(
        &self,
        tokens: &[Token],
        around: Span,
        names: Vocabulary,
        limits: &Limits,
    ) -> Parsed<Expr> {
        let tokens = notation::with_commas_in_numbers(
            units::with_units(tokens).as_deref().unwrap_or(tokens),
        );
        Parser::new(&tokens, around, names, limits).in_prose(self).whole(Parser::group)
    }

    /// Parses conditions such as `n \ge 1,\ x \in (0, 1)`. An integer `n` is `floor(n) = n`.
    pub fn conditions(
        &self,
        tokens: &[Token],
        around: Span,
        names: Vocabulary,
        limits: &Limits,
    ) -> Parsed<Vec<Expr>> {
        Parser::new(tokens, around, names, limits).in_prose(self).whole(Parser::conditions)
    }
}

impl Parser<'_> {
    /// Whether to take the less usual of two readings. Outside a document that is this mistake.
    pub(super) fn either(&self, choice: &str, mistake: Mistake) -> Parsed<bool> {
        self.prose.map(|prose| prose.choose(choice)).ok_or(mistake)
    }

    fn flips(&self, choice: &str) -> bool {
        self.prose.is_some_and(|prose| prose.choose(choice))
    }

    fn note(&self, notation: Notation) {
        self.prose.iter().for_each(|prose| _ = prose.met.borrow_mut().notations.insert(notation));
    }

    /// A factor that only a document has, or has in a way of its own.
    pub(super) fn prose_primary(&mut self) -> Parsed<Option<Expr>> {
        let start = self.here();
        while self.eat_command(&["$", "pounds", "euro"]) {}
        self.peek();
        let found = match self.peek().and_then(Token::command).unwrap_or("").to_owned().as_str() {
            _ if self.number_starts(0) => Some(self.quantity()?),
            _ if self.eat_dots() => Some(Expr::name(DOTS, start)),
            "sum" | "prod" => self.sum_over_a_set()?,
            UNIT => {
                self.bump();
                self.note(Notation::Unit);
                Some(Expr::call(UNIT, vec![self.argument()?], start))
            }
            "nulldelimiter" => Some(self.evaluation()?),
            "langle" | "|" | "lVert" | "Vert" => Some(self.enclosed_opaquely()?),
            _ if self.sees('[') => self.coefficient_of_a_power()?,
            _ => self.prose_symbol()?,
        };
        Ok(found.map(|expr| expr.spanning(self.since(start))))
    }
}
