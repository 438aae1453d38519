//! Resolving names and checking types. Formulas are expanded before a module is renamed.

mod expressions;
mod operators;

use super::expression::{Expression, Type};
use super::lexer::{Form, Written};
use super::model::{
    Action, Body, Branch, Command, ConstantValue, Model, Module, Range, Reward, Variable,
    WrittenModel,
};
use super::names::hint;
use super::property::{Property, Structure};
use super::{Question, Read, flaw};
use crate::base::limits::Limits;
use std::collections::{BTreeMap, HashMap};

type Renaming<'a> = &'a [(String, String)];

/// A variable with its module, unless it is global, and the renaming of that module.
type Owned<'a> = (Option<usize>, &'a Variable<Written>, Renaming<'a>);

/// A module's own text, and the names to replace in it.
struct Instance<'a> {
    variables: &'a [Variable<Written>],
    commands: &'a [Command<Written, String>],
    renaming: Renaming<'a>,
}

pub struct Resolver<'a> {
    written: &'a WrittenModel,
    settings: &'a [&'a str],
    limits: &'a Limits,
    /// Each variable's number and type, and the module that owns it.
    variables: HashMap<&'a str, (usize, Type, Option<usize>)>,
    constants: Vec<(String, Type, ConstantValue)>,
    /// The formulas, labels and constants that are being expanded.
    open: Vec<&'a str>,
    renaming: Renaming<'a>,
    /// The last variable read since this was cleared.
    last_variable: Option<usize>,
    /// Whether the property is being read, where alone a label has a meaning.
    in_property: bool,
    /// The operators of the property, inner ones first, and the reward structures that they read.
    operators: Vec<Property<Expression, usize>>,
    structures: Vec<Structure>,
    nodes: u64,
}

fn renamed<'a>(name: &'a str, renaming: Renaming<'a>) -> &'a str {
    renaming.iter().find(|(old, _)| old == name).map_or(name, |(_, new)| new)
}

impl<'a> Resolver<'a> {
    pub fn new(
        written: &'a WrittenModel,
        settings: &'a [&'a str],
        limits: &'a Limits,
    ) -> Read<Resolver<'a>> {
        let (variables, constants, open) = Default::default();
        let mut resolver = Resolver {
            written,
            settings,
            limits,
            variables,
            constants,
            open,
            renaming: &[],
            last_variable: None,
            in_property: false,
            operators: Vec::new(),
            structures: Vec::new(),
            nodes: 0,
        };
        let mut lines = HashMap::new();
        let mut declare = |name: &'a str, line: usize| match lines.insert(name, line) {
            Some(first) => flaw(line, format!("`{name}` is declared twice; first on line {first}")),
            None if name == "true" || name == "false" => {
                flaw(line, format!("`{name}` cannot be declared"))
            }
            None => Ok(()),
        };
        written.constants.iter().try_for_each(|constant| declare(&constant.name, constant.line))?;
        written.formulas.iter().try_for_each(|(name, value)| declare(name, value.line))?;
        for (owner, variable, renaming) in resolver.all_variables()? {
            let (name, kind) = (renamed(&variable.name, renaming), variable.range.kind());
            declare(
                name,
                owner
                    .filter(|_| !renaming.is_empty())
                    .map_or(variable.line, |owner| written.modules[owner].line),
            )?;
            resolver.variables.insert(name, (resolver.variables.len(), kind, owner));
        }
        Ok(resolver)
    }

    fn instance(&self, module: &'a Module) -> Read<Instance<'a>> {
        let (base, renaming): (_, Renaming) = match &module.body {
            Body::Renamed(base, renaming) => {
                (self.written.modules.iter().find(|other| other.name == *base), renaming)
            }
            Body::Own(..) => (Some(module), &[]),
        };
        match base.map(|base| &base.body) {
            Some(Body::Own(variables, commands)) => Ok(Instance { variables, commands, renaming }),
            _ => flaw(
                module.line,
                format!(
                    "`{}` must rename a module that is written out, or a copy of one",
                    module.name
                ),
            ),
        }
    }

    fn all_variables(&self) -> Read<Vec<Owned<'a>>> {
        let mut all: Vec<_> =
            self.written.globals.iter().map(|variable| (None, variable, &[][..])).collect();
        for (owner, module) in self.written.modules.iter().enumerate() {
            let instance = self.instance(module)?;
            all.extend(
                instance
                    .variables
                    .iter()
                    .map(|variable| (Some(owner), variable, instance.renaming)),
            );
        }
        Ok(all)
    }

    pub fn resolve(
        mut self,
        file: &str,
        property: Option<&Written>,
    ) -> Read<(Model, Option<Question>)> {
        let mut variables = Vec::new();
        for (_, Variable { name, range, initial, line }, renaming) in self.all_variables()? {
            self.renaming = renaming;
            if initial.is_some() && self.written.initial.is_some() {
                return flaw(
                    *line,
                    "a variable has an initial value, and there is also an `init ... endinit`",
                );
            }
            let range = match range {
                Range::Between([low, high]) => Range::Between([
                    self.fixed(low, Type::Integer)?,
                    self.fixed(high, Type::Integer)?,
                ]),
                Range::Boolean => Range::Boolean,
                Range::Integers => Range::Integers,
            };
            let kind = range.kind();
            let initial = initial.as_ref().map(|initial| self.fixed(initial, kind)).transpose()?;
            variables.push(Variable {
                name: renamed(name, renaming).into(),
                range,
                initial,
                line: *line,
            });
        }
        let actions = self.actions()?;
        self.renaming = &[];
        let (initial, question) =
            (self.initial()?, property.map(|own| self.question(own)).transpose()?);
        let structures = std::mem::take(&mut self.structures);
        let rewards =
            structures.iter().map(|own| self.rewards(own, &actions)).collect::<Read<_>>()?;
        let (is_continuous, constants) = (self.written.is_continuous, self.constants);
        Ok((
            Model {
                file: file.into(),
                is_continuous,
                constants,
                variables,
                actions,
                rewards,
                initial,
            },
            question,
        ))
    }

    fn actions(&mut self) -> Read<Vec<Action>> {
        let (mut alone, mut shared) =
            (Vec::new(), BTreeMap::<String, BTreeMap<usize, Vec<_>>>::new());
        for (owner, module) in self.written.modules.iter().enumerate() {
            let instance = self.instance(module)?;
            self.renaming = instance.renaming;
            for command in instance.commands {
                match self.command(command, owner)? {
                    command if command.action.is_empty() => alone.push(vec![vec![command]]),
                    command => shared
                        .entry(command.action.clone())
                        .or_default()
                        .entry(owner)
                        .or_default()
                        .push(command),
                }
            }
        }
        Ok(alone
            .into_iter()
            .chain(shared.into_values().map(|modules| modules.into_values().collect()))
            .collect())
    }

    fn command(
        &mut self,
        command: &'a Command<Written, String>,
        module: usize,
    ) -> Read<Command<Expression, usize>> {
        let (line, mut branches) = (command.line, Vec::new());
        for branch in &command.branches {
            let mut updates: Vec<(usize, Expression)> = Vec::new();
            for (target, value) in &branch.updates {
                let name = renamed(target, self.renaming);
                let (index, kind) = match self.variables.get(name) {
                    None => return flaw(line, format!("`{name}` is not a variable")),
                    Some((_, _, None)) if !command.action.is_empty() => {
                        return flaw(
                            line,
                            format!("a command with an action cannot change the global `{name}`"),
                        );
                    }
                    Some((_, _, Some(owner))) if *owner != module => {
                        return flaw(line, format!("`{name}` belongs to another module"));
                    }
                    Some((index, _, _)) if updates.iter().any(|(known, _)| known == index) => {
                        return flaw(line, format!("`{name}` is updated twice"));
                    }
                    Some(&(index, kind, _)) => (index, kind),
                };
                updates.push((index, self.typed(value, kind)?));
            }
            branches.push(Branch { weight: self.typed(&branch.weight, Type::Real)?, updates });
        }
        Ok(Command {
            action: renamed(&command.action, self.renaming).into(),
            guard: self.typed(&command.guard, Type::Boolean)?,
            branches,
            line,
        })
    }

    fn rewards(
        &mut self,
        structure: &Structure,
        actions: &[Action],
    ) -> Read<Vec<Reward<Expression>>> {
        let all = &self.written.rewards;
        let found = match structure {
            Structure::Named(name) => all.iter().find(|known| known.name == *name),
            Structure::Numbered(number) => all.get(number.wrapping_sub(1)),
        };
        let names: Vec<String> = all.iter().map(|known| format!("\"{}\"", known.name)).collect();
        let known = if all.is_empty() { "none".into() } else { names.join(", ") };
        let Some(found) = found else {
            return flaw(0, format!("there is no such reward structure; the model has {known}"));
        };
        let actions = || actions.iter().map(|modules| modules[0][0].action.as_str());
        let item = |item: &'a Reward<Written>| {
            if let Some(action) = item.action.as_deref().filter(|action| !action.is_empty())
                && !actions().any(|known| known == action)
            {
                let hint = hint(action, actions().filter(|known| !known.is_empty()));
                return flaw(item.line, format!("no command has the action `{action}`{hint}"));
            }
            Ok(Reward {
                action: item.action.clone(),
                guard: self.typed(&item.guard, Type::Boolean)?,
                value: self.typed(&item.value, Type::Real)?,
                line: item.line,
            })
        };
        found.items.iter().map(item).collect()
    }

    fn initial(&mut self) -> Read<Vec<(usize, Expression)>> {
        let Some(written) = &self.written.initial else { return Ok(Vec::new()) };
        let parts: Vec<&Written> = match &written.form {
            Form::Chain(first, rest) if rest[0].0 == "&" => {
                rest.iter().map(|(_, part)| part).chain([&**first]).collect()
            }
            _ => vec![written],
        };
        let part = |part| {
            self.last_variable = None;
            self.typed(part, Type::Boolean)
                .map(|condition| (self.last_variable.unwrap_or(0), condition))
        };
        parts.into_iter().map(part).collect()
    }
}
