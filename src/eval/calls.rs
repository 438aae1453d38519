//! Calls: choosing a clause, and the bounds that a file states.

use super::builtin::Builtin;
use super::evaluator::Evaluator;
use super::memo::Callee;
use super::program::{Parameter, Rule};
use super::term::{Slot, Term};
use crate::algebra::{Function, Signs};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::limits::exceeded;
use crate::base::work;
use crate::number::growth::Growth;
use crate::number::memo::Key;
use crate::number::{Context, Path, Value};
use crate::queues::Tools;

/// A call that costs fewer steps than this is cheaper to repeat than to remember.
const WORTH_KEEPING: u64 = 150;

/// A recursion on a symbolic integer that has not ended at this depth will not.
const SYMBOLIC_DEPTH: u64 = 12;

impl Evaluator<'_> {
    /// Frees the remembered results once they are many, between the cells of a table.
    pub fn tidy(&self) {
        self.memo.tidy();
    }

    /// The stated bounds that the results so far rest on.
    pub fn assumed_bounds(&self) -> Vec<String> {
        let bounds = self.assumptions.borrow();
        let stated = bounds.iter().map(|&place| &self.program.declarations.bounds[place]);
        stated.map(|bound| format!("abs({}) <= {}", bound.head(), bound.body)).collect()
    }

    pub(super) fn call_builtin(
        &self,
        context: &Context,
        builtin: &'static Builtin,
        arguments: &[Term],
    ) -> Outcome<Value> {
        let arguments = self.each(context, arguments)?;
        if builtin.name == "inv" {
            self.note_inverted(context, &arguments[0]);
        }
        let apply = || {
            self.or_as_defined(context, builtin.name, &arguments, || {
                builtin.apply(Tools { context, workshop: &self.workshop }, &arguments)
            })
        };
        if !builtin.name.contains('.') {
            return self.bounded(context, builtin.name, &arguments, apply);
        }
        let key = (Callee::Builtin(builtin.name), Key(arguments.clone()));
        let explained = |fault: Fault| match fault.cause() {
            Cause::Domain => {
                fault.explained(Cause::Domain, format!("outside the domain of `{}`", builtin.name))
            }
            _ => fault,
        };
        self.remembered(context, key, false, || {
            self.bounded(context, builtin.name, &arguments, || apply().map_err(explained))
        })
    }

    pub(super) fn call(
        &self,
        context: &Context,
        index: usize,
        arguments: &[Term],
    ) -> Outcome<Value> {
        self.call_with(context, index, self.each(context, arguments)?)
    }

    pub(super) fn call_with(
        &self,
        context: &Context,
        index: usize,
        arguments: Vec<Value>,
    ) -> Outcome<Value> {
        self.or_as_unknown(context, index, &arguments, || self.expanded(context, index, &arguments))
    }

    fn expanded(&self, context: &Context, index: usize, arguments: &[Value]) -> Outcome<Value> {
        let definition = &self.program.definitions[index];
        let name = &definition.name;
        let implicit =
            definition.uses.iter().map(|&variable| Value::from(self.get(Slot::Declared(variable))));
        let key =
            (Callee::Definition(index), Key(arguments.iter().cloned().chain(implicit).collect()));
        let is_recursive = self.memo.running.borrow().get(&index).is_some_and(|&calls| calls > 0);
        let expand = || {
            work::spend(4)?;
            if is_recursive
                && arguments.iter().any(|argument| argument.grows() && argument.is_surely_integer())
            {
                return Err(Fault::unsupported(format!(
                    "`{name}` is recursive; state how it grows, as in `bound {name}(n) <= 2^n`"
                )));
            }
            let calls = self.memo.running.borrow().get(&index).copied().unwrap_or(0);
            if calls > SYMBOLIC_DEPTH
                && arguments.iter().any(|argument| {
                    matches!(argument, Value::Form(_)) && argument.is_surely_integer()
                })
            {
                return Err(Fault::unsupported(format!("`{name}` recurses on a symbol")));
            }
            let (depth, deepest) = (self.memo.depth.get(), work::limits().recursion);
            if depth >= deepest {
                return Err(exceeded(
                    &format!("`{name}` recurses too deeply; is a base case missing?"),
                    "recursion",
                    deepest,
                ));
            }
            self.memo.depth.set(depth + 1);
            *self.memo.running.borrow_mut().entry(index).or_insert(0) += 1;
            let result = work::with_stack(|| self.by_first_rule(context, index, arguments));
            self.memo.running.borrow_mut().entry(index).and_modify(|calls| *calls -= 1);
            self.memo.depth.set(depth);
            result
        };
        if is_recursive && matches!(self.memo.recall(context, &key), Some(None)) {
            return Err(Fault::domain(format!(
                "`{}` is defined in terms of itself",
                shown(name, arguments)
            )));
        }
        self.remembered(context, key, is_recursive, || {
            self.bounded(context, name, arguments, expand)
        })
    }

    pub(super) fn by_first_rule(
        &self,
        context: &Context,
        index: usize,
        arguments: &[Value],
    ) -> Outcome<Value> {
        let definition = &self.program.definitions[index];
        let result = definition
            .rules
            .iter()
            .find_map(|rule| self.apply_rule(context, rule, arguments).transpose());
        result.unwrap_or_else(|| {
            Err(Fault::domain(format!("no clause fits `{}`", shown(&definition.name, arguments))))
        })
    }

    fn remembered(
        &self,
        context: &Context,
        key: (Callee, Key),
        is_recursive: bool,
        compute: impl FnOnce() -> Outcome<Value>,
    ) -> Outcome<Value> {
        if let Some(Some(value)) = self.memo.recall(context, &key) {
            return Ok(value);
        }
        // A recalled value would not tell the owner of a bound variable what it has cancelled.
        let side_effects = || {
            (
                self.memo.hidden_inputs.get(),
                context.symbols().map(|symbols| symbols.requirements_met()),
            )
        };
        let (before, effects) = (work::spent(), side_effects());
        let marked = if is_recursive { self.memo.keep(context, key.clone(), None) } else { Ok(()) };
        let result = marked.and_then(|()| compute());
        // Models are keyed by the identity of their arguments, so a constant keeps its own.
        let is_constant = matches!(key.0, Callee::Definition(index) if self.program.definitions[index].arity == 0);
        match &result {
            _ if side_effects() != effects => self.memo.forget(&key),
            Ok(value) if is_recursive || is_constant || work::spent() - before > WORTH_KEEPING => {
                self.memo.keep(context, key, Some(value.clone()))?
            }
            Err(_) if is_recursive => self.memo.forget(&key),
            _ => {}
        }
        result
    }

    /// The body of a clause, if the arguments fit it.
    pub(super) fn apply_rule(
        &self,
        context: &Context,
        rule: &Rule,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        let mut outer = Vec::new();
        let mut fits = || {
            for (parameter, argument) in rule.parameters.iter().zip(arguments) {
                match parameter {
                    Parameter::Bind(slot) => {
                        outer.push((*slot, self.swap(*slot, Some(argument.clone()))))
                    }
                    Parameter::Equal(pattern)
                        if (argument - self.evaluate(context, pattern)?)
                            .has_sign(Signs::ZERO)? => {}
                    Parameter::Equal(_) => return Ok(false),
                }
            }
            rule.conditions
                .iter()
                .try_fold(true, |all, condition| Ok(all && self.holds(context, condition)?))
        };
        let result = fits()
            .and_then(|fits: bool| fits.then(|| self.evaluate(context, &rule.body)).transpose());
        outer.into_iter().rev().for_each(|(slot, value)| _ = self.swap(slot, value));
        result
    }

    /// Falls back on a stated bound in the tail of a sum, and elsewhere holds values against it.
    fn bounded(
        &self,
        context: &Context,
        name: &str,
        arguments: &[Value],
        compute: impl FnOnce() -> Outcome<Value>,
    ) -> Outcome<Value> {
        let Some(place) =
            self.program.declarations.bounds.iter().position(|bound| bound.name.text == name)
        else {
            return compute();
        };
        let (stated, rule) =
            (&self.program.declarations.bounds[place], &self.program.bounds[place]);
        if rule.parameters.len() != arguments.len() {
            return compute();
        }
        let is_in_tail = arguments.iter().any(Value::grows);
        match compute() {
            Err(fault)
                if is_in_tail
                    && fault.cause() != Cause::Limit
                    && !self.is_off_the_real_line(arguments) =>
            {
                // Only the outermost call takes the bound, since a recursion would lose by it.
                let is_inner = self.memo.running.borrow().iter().any(|(&index, &calls)| {
                    calls > 0 && self.program.definitions[index].name == name
                });
                let bound = self
                    .apply_rule(context, rule, arguments)?
                    .filter(|_| !is_inner)
                    .ok_or(fault)?;
                self.assumptions.borrow_mut().insert(place);
                Growth::varying_with(&bound.spread(64)?, arguments)
            }
            Ok(value)
                if matches!(value, Value::Rational(_) | Value::Ball(_, Path::Unmarked))
                    && !is_in_tail =>
            {
                let bound = self.apply_rule(context, rule, arguments).ok().flatten();
                let slack = bound.map(|bound| bound - context.apply(Function::Abs, &value));
                if slack.is_some_and(|slack| slack.surely(Signs::NEGATIVE))
                    || value.surely(Signs::COMPLEX)
                {
                    return Err(Fault::domain(format!(
                        "the stated bound does not hold for `{}`",
                        shown(name, arguments)
                    ))
                    .at(stated.body.span));
                }
                Ok(value)
            }
            result => result,
        }
    }
}

fn shown(name: &str, arguments: &[Value]) -> String {
    if arguments.is_empty() {
        return name.into();
    }
    format!(
        "{name}({})",
        arguments
            .iter()
            .map(|argument| argument.brief().replace('`', ""))
            .collect::<Vec<_>>()
            .join(", ")
    )
}
