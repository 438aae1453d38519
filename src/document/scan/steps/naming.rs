//! Whether a step with one symbol on its left names that symbol, or says something about it.

use super::examination::Step;
use crate::document::scan::formats::Link;
use crate::document::scan::meaning::linear::literal;
use crate::document::scan::meaning::symbols::{application, key, underived};
use crate::syntax::latex::Meaning;
use crate::syntax::tree::{Expr, Relation};

impl Step<'_> {
    fn parsed(&self, side: usize) -> Option<&Expr> {
        self.scope.chain.sides[side].expr.as_ref().ok()
    }

    /// What the step says, if it has the form of a definition.
    pub fn definition(&self) -> Option<String> {
        let (chain, link) = (self.scope.chain, self.sides[0]);
        let is_equality = |link: usize| {
            chain.is_equality(link) || chain.links[link].0 == Link::Plain(Relation::Rounds)
        };
        let head = |side: usize| key(self.parsed(side).filter(|_| is_equality(side))?);
        let name = (0..=link).map(head).collect::<Option<Vec<_>>>()?.pop()?;
        Some(match self.parsed(link + 1).filter(|body| literal(body).is_some()) {
            Some(value) => format!("gives a value: {name} = {value}"),
            None => format!("defines `{name}`"),
        })
    }

    /// Whether something is known of the symbol on the left, against which the step can be held.
    pub fn can_be_judged(&self) -> bool {
        let Some((head, body)) = self.parsed(self.sides[0]).zip(self.parsed(self.sides[1])) else {
            return false;
        };
        self.is_defined(underived(head))
            || self.is_solved_for(head)
            || is_about_a_constant(head, body)
            || is_rule_of_its_function(head, body)
            || self.relates_means()
    }

    fn is_defined(&self, symbol: &Expr) -> bool {
        let is_name = |name: &str| {
            self.scope.definition(name).is_some()
                || matches!(self.reader.context.meaning(name), Meaning::Value)
        };
        let is_function = |pattern: &str| {
            !self.scope.function(pattern).is_empty()
                || pattern.strip_suffix("_of_#").is_some_and(is_name)
        };
        key(symbol).is_some_and(|name| is_name(&name))
            || application(symbol).is_some_and(|(pattern, _)| is_function(pattern))
    }

    /// `2x = 6 \Rightarrow x = 3`
    fn is_solved_for(&self, head: &Expr) -> bool {
        self.scope.chain.site.formula.is_consequence
            && key(head).is_some_and(|name| self.scope.hypothesis(&name).is_some())
    }
}

/// `\pi = 3.1416`, but not `e = 2`.
fn is_about_a_constant(head: &Expr, body: &Expr) -> bool {
    matches!(head.as_name(), Some("e" | "pi")) && body.to_string().len() > 3
}

/// `f(x + h) = f(x) + \dots`, or `dx/dx = 1`.
fn is_rule_of_its_function(head: &Expr, body: &Expr) -> bool {
    match application(head) {
        Some((pattern, arguments)) => {
            let is_compound = arguments.iter().any(|argument| !argument.children().is_empty());
            pattern.contains("_of_") && is_compound && body.mentions(pattern)
        }
        None => matches!(head.children()[..], [function, variable, ..] if function == variable),
    }
}
