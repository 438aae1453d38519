//! Reading a tree as a constant, a linear index, a condition or the clause of a call.

use super::polynomial::spend;
use super::scope::{Linear, Scope, name_of, small};
use super::tail::Tail;
use crate::certificate::checker::evaluate::satisfies;
use crate::certificate::checker::form;
use crate::certificate::checker::number::{Number, whole};
use crate::certificate::checker::record::{Definition, Tree};
use crate::certificate::checker::stop::{Checked, uncovered};
use std::collections::BTreeSet;

impl<'a> Tail<'a, '_> {
    /// The part of the scope that a formula reads.
    pub fn scope_of(&self, tree: &'a Tree, scope: &Scope<'a>) -> Checked<Scope<'a>> {
        let read = self.reads.of_all([tree]);
        spend(1)?;
        Ok(scope
            .iter()
            .filter(|(name, _)| read.names.contains(*name))
            .map(|(name, own)| (*name, own.clone()))
            .collect())
    }

    /// The value of a formula that reads nothing that varies.
    pub fn constant(&mut self, tree: &'a Tree, scope: &Scope<'a>) -> Checked<Option<Number>> {
        let scope = self.scope_of(tree, scope)?;
        if scope.values().any(Linear::varies) {
            return Ok(None);
        }
        let bindings = scope.into_iter().map(|(name, own)| (name, own.rest));
        self.evaluator.binding(bindings, |inner| inner.value(tree)).map(Some)
    }

    pub fn linear(&mut self, tree: &'a Tree, scope: &Scope<'a>) -> Checked<Linear> {
        if let Some(value) = self.constant(tree, scope)? {
            return Ok(Linear::constant(value));
        }
        match tree.split() {
            (name, []) if scope.contains_key(name) => Ok(scope[name].clone()),
            ("-", [only]) => Ok(self.linear(only, scope)?.times(-1)),
            ("+", terms) => terms.iter().try_fold(Linear::constant(whole(0)), |sum, term| {
                sum.plus(&self.linear(term, scope)?).gentle()
            }),
            ("*", factors) => {
                factors.iter().try_fold(Linear::constant(whole(1)), |product, factor| {
                    let factor = self.linear(factor, scope)?;
                    let (one, other) =
                        if factor.varies() { (factor, product) } else { (product, factor) };
                    if other.varies() {
                        uncovered("a linear index")
                    } else {
                        one.times(small(&other.rest)?).gentle()
                    }
                })
            }
            _ => uncovered("a linear index"),
        }
    }

    pub fn linears(&mut self, trees: &'a [Tree], scope: &Scope<'a>) -> Checked<Vec<Linear>> {
        trees.iter().map(|tree| self.linear(tree, scope)).collect()
    }

    /// The truth of a condition for every `n` from the start on.
    pub fn holds(&mut self, condition: &'a Tree, scope: &Scope<'a>) -> Checked<bool> {
        match condition.split() {
            ("not", [inner]) => Ok(!self.holds(inner, scope)?),
            ("and", parts) => {
                parts.iter().try_fold(true, |all, part| Ok(all && self.holds(part, scope)?))
            }
            ("or", parts) => {
                parts.iter().try_fold(false, |any, part| Ok(any || self.holds(part, scope)?))
            }
            _ => form::steps(condition)?.into_iter().try_fold(true, |all, step| {
                let (left, right) = (self.linear(&step[0], scope)?, self.linear(&step[2], scope)?);
                Ok(self.compares(&left, step[1].split().0, &right)? && all)
            }),
        }
    }

    /// A comparison must come out the same at every point that the random one stands for.
    fn compares(&mut self, left: &Linear, relation: &str, right: &Linear) -> Checked<bool> {
        let difference = left.minus(right);
        if difference.k != 0 || !self.evaluator.case.is_constant(&difference.rest) {
            return uncovered("an inequality between variables");
        }
        satisfies(relation, self.sign(&difference.ratio())?)
    }

    pub fn is_call(&self, name: &str, arity: usize) -> bool {
        self.file
            .definitions
            .iter()
            .any(|clause| clause.name == name && clause.parameters.len() == arity)
    }

    /// The variables that a call takes over from its caller.
    pub fn inherited(&self, name: &str, scope: &Scope<'a>) -> Scope<'a> {
        let mut kept = scope.clone();
        let is_read =
            |own: &str| self.reads.of_definition(name).is_some_and(|read| read.names.contains(own));
        kept.retain(|own, _| self.evaluator.is_inherited(name, own) && is_read(own));
        kept
    }

    /// The body of the first clause that fits, and its scope.
    pub fn entered(
        &mut self,
        name: &str,
        arguments: &[Linear],
        inherited: &Scope<'a>,
    ) -> Checked<(&'a Tree, Scope<'a>)> {
        let is_own = |clause: &&Definition| {
            clause.name == name && clause.parameters.len() == arguments.len()
        };
        for clause in self.file.definitions.iter().filter(is_own) {
            if let Some(scope) = self.fitted(clause, arguments, inherited)? {
                return Ok((&clause.body, scope));
            }
        }
        uncovered(format!("a clause of `{name}`"))
    }

    fn fitted(
        &mut self,
        clause: &'a Definition,
        arguments: &[Linear],
        inherited: &Scope<'a>,
    ) -> Checked<Option<Scope<'a>>> {
        let (mut scope, mut named) = (inherited.clone(), BTreeSet::new());
        for (parameter, argument) in clause.parameters.iter().zip(arguments) {
            if let Some(name) = name_of(parameter).filter(|name| named.insert(*name)) {
                scope.insert(name, argument.clone());
            } else if !self
                .linear(parameter, &scope)
                .and_then(|value| self.compares(argument, "=", &value))?
            {
                return Ok(None);
            }
        }
        let fits = clause
            .conditions
            .iter()
            .try_fold(true, |all, condition| Ok(all && self.holds(condition, &scope)?))?;
        Ok(fits.then_some(scope))
    }
}
