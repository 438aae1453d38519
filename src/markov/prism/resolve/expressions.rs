//! The names and types in one expression.

use super::{Resolver, renamed};
use crate::algebra::rationals;
use crate::base::limits::past;
use crate::markov::prism::expression::{Expression, Type};
use crate::markov::prism::lexer::{Form, Written};
use crate::markov::prism::model::{Constant, ConstantValue};
use crate::markov::prism::names::hint;
use crate::markov::prism::typing::{Typed, apply, operation, require};
use crate::markov::prism::{Read, flaw};
use crate::syntax::numeral::Numeral;

impl<'a> Resolver<'a> {
    /// An expression that may read no variable.
    pub(super) fn fixed(&mut self, written: &Written, wanted: Type) -> Read<Expression> {
        let outer = self.last_variable.take();
        let expression = self.typed(written, wanted)?;
        match std::mem::replace(&mut self.last_variable, outer) {
            Some(_) => flaw(written.line, "this must be constant, but it reads a variable"),
            None => Ok(expression),
        }
    }

    pub(super) fn typed(&mut self, written: &Written, wanted: Type) -> Read<Expression> {
        let (expression, found) = self.expression(written)?;
        require(found, wanted, written.line).map(|()| expression)
    }

    pub(super) fn expression(&mut self, written: &Written) -> Read<Typed> {
        let line = written.line;
        self.nodes += 1;
        if self.nodes > self.limits.macro_expansion {
            return flaw(
                line,
                past("the formulas expand too far", "macro-expansion", self.limits.macro_expansion),
            );
        }
        match &written.form {
            Form::Number(text) => match (
                text.parse(),
                Numeral::read(text).filter(|numeral| numeral.exponent.abs() < 10_000),
            ) {
                (Ok(word), _) => Ok((Expression::Integer(word), Type::Integer)),
                (_, numeral) => {
                    match numeral.and_then(|numeral| rationals::of_numeral(&numeral).ok()) {
                        Some(value) => Ok((Expression::Real(value), Type::Real)),
                        None => flaw(line, "this number is too large"),
                    }
                }
            },
            Form::Name(name) => self.name(name, line),
            Form::Operator(property) => self.operator(property),
            Form::Label(_) if !self.in_property => {
                flaw(line, "a label can be used only in a property")
            }
            Form::Label(name) => {
                // A label depends on the state, so no time or constant may read one.
                self.last_variable = self.last_variable.max(Some(0));
                match (name.as_str(), self.written.labels.iter().find(|(known, _)| known == name)) {
                    (_, Some((name, value))) => self.expanding(name, line, |resolver| {
                        Ok((resolver.typed(value, Type::Boolean)?, Type::Boolean))
                    }),
                    ("init", _) => Ok((Expression::IsInitial, Type::Boolean)),
                    ("deadlock", _) => Ok((Expression::IsDeadlock, Type::Boolean)),
                    _ => flaw(line, format!("the model has no label \"{name}\"")),
                }
            }
            Form::Apply(function, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.expression(argument))
                    .collect::<Read<_>>()?;
                apply(renamed(function, self.renaming), arguments, line)
            }
            Form::Chain(first, rest) => {
                let (first, mut kind) = self.expression(first)?;
                let mut steps = Vec::new();
                for (sign, operand) in rest {
                    let (operand, other) = self.expression(operand)?;
                    let operator;
                    (operator, kind) = operation(sign, kind, other, line)?;
                    steps.push((operator, operand));
                }
                Ok((Expression::Chain(Box::new(first), steps), kind))
            }
        }
    }

    fn expanding<T>(
        &mut self,
        name: &'a str,
        line: usize,
        inner: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        if self.open.iter().any(|open| std::ptr::eq(*open, name)) {
            return flaw(line, format!("`{name}` is defined in terms of itself"));
        }
        if self.open.len() as u64 >= self.limits.nesting.min(50) {
            return flaw(line, "definitions refer to each other too deeply");
        }
        self.open.push(name);
        let result = crate::base::work::with_stack(|| inner(self));
        self.open.pop();
        result
    }

    fn name(&mut self, name: &str, line: usize) -> Read<Typed> {
        let written = self.written;
        if let Some((name, value)) = written.formulas.iter().find(|(known, _)| known == name) {
            return self.expanding(name, line, |resolver| resolver.expression(value));
        }
        let name = self.renaming.iter().find(|(old, _)| old == name).map_or(name, |(_, new)| new);
        if let Some(&(index, kind, _)) = self.variables.get(name) {
            self.last_variable = self.last_variable.max(Some(index));
            return Ok((Expression::Variable(index), kind));
        }
        if let Some(index) = self.constants.iter().position(|(known, _, _)| known == name) {
            return Ok((Expression::Constant(index), self.constants[index].1));
        }
        let setting = self.settings.iter().position(|known| *known == name);
        let (kind, value) =
            match (written.constants.iter().find(|constant| constant.name == name), setting) {
                _ if name == "true" || name == "false" => {
                    return Ok((Expression::Integer((name == "true").into()), Type::Boolean));
                }
                (Some(Constant { name, kind, value: Some(value), .. }), _) => {
                    let outer = std::mem::take(&mut self.renaming);
                    let value =
                        self.expanding(name, line, |resolver| resolver.fixed(value, *kind))?;
                    self.renaming = outer;
                    (*kind, ConstantValue::Defined(value))
                }
                (Some(constant), Some(place)) => (constant.kind, ConstantValue::Set(place)),
                (Some(constant), None) => {
                    return flaw(
                        constant.line,
                        format!(
                            "the constant `{name}` has no value; add `{name} = ...` to the call"
                        ),
                    );
                }
                (None, Some(place)) if line == 0 => (Type::Real, ConstantValue::Set(place)),
                (None, _) => {
                    let known = self
                        .variables
                        .keys()
                        .copied()
                        .chain(written.constants.iter().map(|constant| constant.name.as_str()));
                    return flaw(line, format!("unknown name `{name}`{}", hint(name, known)));
                }
            };
        self.constants.push((name.into(), kind, value));
        Ok((Expression::Constant(self.constants.len() - 1), kind))
    }
}
