//! What a name means in a program, and the reading of LaTeX that depends on it.

use super::builtins::{all_builtins, find_builtin};
use super::program::{Entity, Program};
use crate::base::error::{Mistake, Parsed};
use crate::syntax::latex::{self, Meaning};
use crate::syntax::tree::{BINDERS, Expr};

impl Program {
    pub fn meaning(&self, name: &str) -> Meaning {
        match self.names.get(name) {
            Some(&Entity::Definition(index)) if self.definitions[index].arity > 0 => {
                Meaning::Function(Some(self.definitions[index].arity))
            }
            Some(_) => Meaning::Value,
            None => Program::builtin_meaning(name),
        }
    }

    /// The meaning, with integer variables told apart.
    pub fn latex_meaning(&self, name: &str) -> Meaning {
        let is_integer =
            |index: usize| self.variables.get(index).is_some_and(|it| it.range.integer);
        match self.names.get(name) {
            Some(&Entity::Variable(index)) if is_integer(index) => Meaning::Integer,
            _ => self.meaning(name),
        }
    }

    /// With a backslash before it, the name is one that LaTeX may use for a special function.
    pub fn builtin_meaning(name: &str) -> Meaning {
        if let Some(notation) = name.strip_prefix('\\') {
            let is_own = |own: &&super::builtin::Builtin| own.latex.contains(&notation);
            let named = || find_builtin(notation).filter(|own| !own.parameters.is_empty());
            return all_builtins()
                .find(is_own)
                .or_else(named)
                .map_or(Meaning::Unknown, |own| Meaning::Notation(own.name));
        }
        match find_builtin(name) {
            Some(builtin) if builtin.is_standard() => Meaning::Builtin,
            _ => Meaning::Unknown,
        }
    }

    /// Whether a name has a meaning by itself, without being declared.
    pub fn is_predefined(name: &str) -> bool {
        name == "inf"
            || find_builtin(name).is_some_and(|own| own.is_standard() || own.parameters.is_empty())
    }

    /// The names in a formula that stand for values which nothing declares.
    pub fn open_names<'a>(&self, expr: &'a Expr) -> Vec<&'a str> {
        let is_bare =
            |name: &str| expr.descendants().iter().any(|part| part.as_name() == Some(name));
        let mut names = expr.free_names();
        names.retain(|name| {
            self.meaning(name) == Meaning::Unknown
                && (find_builtin(name).is_none() || is_bare(name))
        });
        names
    }

    /// Writes `inf` for `oo`, `Inf` and `Infinity`, where one of them is an end and nothing declares it.
    pub fn read_infinity(&self, end: &mut Expr, bound: &[&str]) {
        let is_negated = end.as_negation().is_some();
        let unsigned = if is_negated { end.children_mut().remove(0) } else { end };
        let is_open = |name: &str| !self.names.contains_key(name) && !bound.contains(&name);
        if unsigned
            .as_name()
            .is_some_and(|name| ["oo", "Inf", "Infinity"].contains(&name) && is_open(name))
        {
            *unsigned = Expr::name("inf", unsigned.span);
        }
    }

    fn read_infinite_ends(&self, expr: &mut Expr, bound: &[&str]) {
        let has_ends = expr.is_call(&["sum", "prod", "integral", "limit"]);
        let own = expr
            .children()
            .get(1)
            .and_then(|name| name.as_name())
            .filter(|_| expr.is_call(&BINDERS))
            .map(String::from);
        let inside: Vec<&str> = bound.iter().copied().chain(own.as_deref()).collect();
        for (place, child) in expr.children_mut().into_iter().enumerate() {
            if has_ends && place >= 2 {
                self.read_infinity(child, bound);
            }
            self.read_infinite_ends(child, if place == 0 { &inside } else { bound });
        }
    }

    /// Replaces each `$...$` by its tree, with the `parameters` as names of values.
    pub fn read_latex(&self, expr: &mut Expr, parameters: &[Expr]) -> Parsed<()> {
        self.read_latex_leniently(expr, parameters)?.into_iter().next().map_or(Ok(()), Err)
    }

    /// The same for an audit file, whose ambiguities are returned and not refused.
    pub fn read_latex_leniently(
        &self,
        expr: &mut Expr,
        parameters: &[Expr],
    ) -> Parsed<Vec<Mistake>> {
        let is_parameter =
            |name: &str| parameters.iter().any(|parameter| parameter.as_name() == Some(name));
        let names =
            |name: &str| if is_parameter(name) { Meaning::Value } else { self.latex_meaning(name) };
        let doubts = latex::expand_leniently(expr, &self.sources, &names, &self.limits)?;
        self.read_infinite_ends(expr, &Vec::from_iter(parameters.iter().filter_map(Expr::as_name)));
        Ok(doubts)
    }
}
