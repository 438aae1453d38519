//! LaTeX math as people write it. An ambiguity or an unknown command is an error, never a guess.

mod arithmetic;
mod conditions;
mod cursor;
mod factor;
mod functions;
mod integrals;
mod layout;
mod matrices;
mod notations;
mod numbers;
mod operators;
mod print;
pub mod prose;
mod ranges;
mod symbol;
pub mod tokens;

pub use numbers::settle_numbers;
pub use print::{highlighted, relation_sign, to_latex};

use super::tree::{Expr, Node};
use crate::base::error::{Mistake, Parsed};
use crate::base::limits::Limits;
use crate::base::source::{Sources, Span};
use cursor::Parser;
use tokens::Token;

/// What a name stands for, which decides whether `f(x)` is a call or a product.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Value,
    /// A value that is known to be an integer. Only the ends of sums ask.
    Integer,
    /// A function of the user's, with its number of arguments if that is known.
    Function(Option<usize>),
    Builtin,
    /// The answer for `\name`: the built-in that the name stands for where arguments follow.
    Notation(&'static str),
    Unknown,
}

pub type Vocabulary<'a> = &'a dyn Fn(&str) -> Meaning;

/// Parses a formula or a chain of relations. `around` is blamed if there are no tokens.
pub fn formula(tokens: &[Token], around: Span, names: Vocabulary, limits: &Limits) -> Parsed<Expr> {
    Parser::new(tokens, around, names, limits).whole(Parser::chain)
}

/// Replaces each `$...$` in a tree by what it says, and returns the ambiguities that version 1 of
/// the audit language admits. Each has been given its reading there.
pub fn expand_leniently(
    expr: &mut Expr,
    sources: &Sources,
    names: Vocabulary,
    limits: &Limits,
) -> Parsed<Vec<Mistake>> {
    if expr.node != Node::Latex {
        let children = expr.children_mut().into_iter();
        let doubts = children.map(|child| expand_leniently(child, sources, names, limits));
        return Ok(doubts.collect::<Parsed<Vec<_>>>()?.concat());
    }
    let mut tokens = tokens::tokenize(sources.text(expr.span), expr.span);
    if !tokens.last().is_some_and(|last| last.is('$')) {
        return Err(Mistake::new(expr.span, "`%` starts a comment, which hides the closing `$`")
            .with_help("write a percentage as a fraction"));
    }
    tokens.retain(|token| !token.is('$'));
    if let Some(stray) = tokens.iter().find(|token| token.is('#')) {
        return Err(Mistake::new(stray.span, "`#` has no meaning in a formula"));
    }
    if let Some(row) = layout::second_formula(&tokens) {
        return Err(Mistake::new(row, "a second formula starts here")
            .with_help("give each formula a claim of its own"));
    }
    let (tokens, mut doubts) = (settle_numbers(&tokens), Vec::new());
    *expr = formula(&tokens, expr.span, names, limits).or_else(|mistake| {
        let mut parser = Parser::new(&tokens, expr.span, names, limits);
        parser.is_lenient = true;
        doubts.push(mistake.clone());
        parser.whole(Parser::chain).map_err(|_| mistake)
    })?;
    Ok(doubts)
}

/// Replaces each `$...$` in a tree by what it says, and refuses every ambiguity.
pub fn expand(
    expr: &mut Expr,
    sources: &Sources,
    names: Vocabulary,
    limits: &Limits,
) -> Parsed<()> {
    expand_leniently(expr, sources, names, limits)?.into_iter().next().map_or(Ok(()), Err)
}
