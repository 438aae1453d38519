//! A statement with its names resolved, and its steps.

use super::irrational::Irrational;
use crate::algebra::Signs;
use crate::base::error::{Mistake, Parsed};
use crate::base::fault::Outcome;
use crate::eval::{Condition, Evaluator, Program, Term};
use crate::number::{Context, Value};
use crate::syntax::audit::Statement;
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::Relation;
use rug::Rational;
use std::collections::BTreeSet;

/// A value for each free variable.
pub type Point = Vec<(String, Rational)>;

pub struct Question {
    /// The left and the right side of each step in turn.
    sides: Vec<Term>,
    steps: Vec<Link>,
    pub(super) conditions: Vec<Condition>,
    fixed: Vec<(usize, Term)>,
    /// As it is written, for questions about its parts.
    pub(super) statement: Statement,
    /// The variable that grows in an asymptotic statement, and its values.
    pub(super) growing: Option<(usize, Vec<Term>)>,
}

pub(super) struct Link {
    relation: Relation,
    /// For `~`, which side is the printed decimal.
    printed: Option<(usize, Numeral)>,
    /// The variables that matter, each after those on which its range or its value depends.
    pub(super) order: Vec<usize>,
    finest: u32,
}

/// One relation of a chain.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub question: &'a Question,
    pub evaluator: &'a Evaluator<'a>,
    pub index: usize,
    /// The coordinate that points leave out, in a trial at an irrational point.
    pub irrational: Option<&'a Irrational>,
}

impl Question {
    pub fn new(program: &Program, statement: &Statement) -> Parsed<Question> {
        let chain = &statement.chain;
        if chain.steps().is_empty() {
            return Err(Mistake::new(chain.span, "a claim needs a relation, such as `=` or `<`"));
        }
        let mut fixed: Vec<(usize, Term)> = Vec::new();
        for (name, value) in &statement.fixed {
            let variable = program.variable(name)?;
            if fixed.iter().any(|(known, _)| *known == variable) {
                return Err(Mistake::new(name.span, format!("`{}` is fixed twice", name.text)));
            }
            fixed.push((variable, program.compile(value)?));
        }
        let growing = statement.growing.as_ref().map(|(name, values)| {
            if values.len() < 3 || chain.steps().iter().any(|step| step.1 != Relation::Rounds) {
                return Err(Mistake::new(name.span, "an asymptotic claim reads `a ~ b as N = 10, 100, 1000`, with three values or more"));
            }
            Ok((program.variable(name)?, values.iter().map(|value| program.compile(value)).collect::<Parsed<_>>()?))
        });
        let tending = statement
            .tending
            .as_ref()
            .map(|(name, _)| Ok((name, program.variable(name)?)))
            .transpose()?;
        let steps = statement.judged_steps()?;
        let mut question = Question {
            sides: steps
                .iter()
                .flat_map(|(left, _, right)| [left, right])
                .map(|side| program.compile(side))
                .collect::<Parsed<_>>()?,
            steps: Vec::new(),
            conditions: statement
                .lasting_conditions()
                .map(|condition| program.compile_condition(condition))
                .collect::<Parsed<_>>()?,
            fixed,
            statement: statement.clone(),
            growing: growing.transpose()?,
        };
        for (index, (left, relation, right)) in steps.iter().enumerate() {
            let relation = *relation;
            let printed = [(1, right), (0, left)]
                .into_iter()
                .find_map(|(side, expr)| Some((side, Numeral::printed_as(expr)?)));
            let wants_decimal = relation == Relation::Rounds && question.growing.is_none();
            if wants_decimal && printed.is_none() {
                return Err(Mistake::new(right.span, "one side of `~` must be a printed decimal")
                    .with_help("an asymptotic claim ends with `as n -> inf`, or with `as N = 10, 100, 1000`"));
            }
            let mut order = Vec::new();
            let needed =
                program.variables_of(&question.sides[2 * index..][..2], &question.conditions);
            let given = question
                .fixed
                .iter()
                .map(|(variable, _)| *variable)
                .chain(question.growing.iter().map(|(variable, _)| *variable));
            for variable in needed.into_iter().chain(given) {
                question
                    .place(program, variable, &mut order, &mut Vec::new())
                    .map_err(|message| Mistake::new(chain.span, message))?;
            }
            // The limit moves its own copy of the variable, which nothing outside it would follow.
            if let Some((name, _)) = tending.filter(|(_, variable)| order.contains(variable)) {
                return Err(Mistake::new(name.span, format!("`{}` tends to a point, so no `for`, `at` or range may depend on it", name.text))
                    .with_help("write the dependence into the formula; for one side of the point, end the variable's range there"));
            }
            let finest = [left, right]
                .iter()
                .flat_map(|side| side.descendants())
                .map(super::comparison::literal_bits)
                .max()
                .unwrap_or(0);
            question.steps.push(Link {
                relation,
                printed: printed.filter(|_| wants_decimal),
                order,
                finest,
            });
        }
        Ok(question)
    }

    pub(super) fn value_of(&self, variable: usize) -> Option<&Term> {
        self.fixed.iter().find(|(known, _)| *known == variable).map(|(_, value)| value)
    }

    pub(super) fn needs(&self, program: &Program, variable: usize) -> BTreeSet<usize> {
        program.variables_of(
            program.variables[variable].ends.iter().chain(self.value_of(variable)),
            &[],
        )
    }

    fn place(
        &self,
        program: &Program,
        variable: usize,
        order: &mut Vec<usize>,
        open: &mut Vec<usize>,
    ) -> Result<(), String> {
        if open.contains(&variable) || open.len() > 1000 {
            return Err(format!(
                "the range or the value of `{}` depends on itself",
                program.variables[variable].name
            ));
        }
        if !order.contains(&variable) {
            open.push(variable);
            self.needs(program, variable)
                .into_iter()
                .try_for_each(|earlier| self.place(program, earlier, order, open))?;
            order.extend(open.pop());
        }
        Ok(())
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }
}

impl<'a> Step<'a> {
    pub fn new(question: &'a Question, evaluator: &'a Evaluator<'a>, index: usize) -> Step<'a> {
        evaluator.narrowed.replace(evaluator.program.variables_of([], &question.conditions));
        Step { question, evaluator, index, irrational: None }
    }

    pub(super) fn link(self) -> &'a Link {
        &self.question.steps[self.index]
    }

    pub fn relation(self) -> Relation {
        self.link().relation
    }

    pub fn is_equation(self) -> bool {
        self.relation().signs() == Signs::ZERO
    }

    pub fn is_integer_variable(self, name: &str) -> bool {
        self.evaluator
            .program
            .variables
            .iter()
            .any(|variable| variable.name == name && variable.range.integer)
    }

    pub fn printed(self) -> Option<&'a (usize, Numeral)> {
        self.link().printed.as_ref()
    }

    /// The bits of the longest number written in the step.
    pub fn finest(self) -> u32 {
        self.link().finest
    }

    pub fn side(self, context: &Context, side: usize) -> Outcome<Value> {
        let term = &self.question.sides[2 * self.index + side];
        self.evaluator
            .selection
            .pick(self.evaluator.evaluate(context, term)?)
            .map_err(|fault| fault.at(term.span))
    }

    pub fn has_matrices(self) -> bool {
        let fixed = self.question.fixed.iter().map(|(_, value)| value);
        self.question
            .sides
            .iter()
            .chain(fixed)
            .any(|term| self.evaluator.program.has_matrices(term))
    }

    fn is_free(self, variable: usize) -> bool {
        self.question.value_of(variable).is_none()
    }

    pub fn has_free_variables(self) -> bool {
        self.link().order.iter().any(|&variable| self.is_free(variable))
    }

    /// The free variables, each after those on which its range depends.
    pub fn free_variables(self) -> impl Iterator<Item = usize> {
        self.link().order.iter().copied().filter(move |&variable| self.is_free(variable))
    }

    /// The real variables in which both sides are continuous, and which range over a whole interval
    /// whatever the others are.
    pub fn continuous_variables(self) -> Vec<usize> {
        let (program, question) = (self.evaluator.program, self.question);
        let ends = self.link().order.iter().flat_map(|&variable| &program.variables[variable].ends);
        let tied = program.variables_of(
            ends.chain(question.fixed.iter().map(|(_, value)| value)),
            &question.conditions,
        );
        let has_room = |variable: usize| match self.evaluator.range(&Context::balls(64), variable) {
            Ok([Some(lower), Some(upper)]) => (upper - lower).surely(Signs::POSITIVE),
            ends => ends.is_ok(),
        };
        let mut found = Vec::new();
        for variable in self
            .free_variables()
            .filter(|own| !program.variables[*own].range.integer && !tied.contains(own))
        {
            found.push(variable);
            let is_continuous = |side: &Term| program.is_continuous_in(side, &found);
            if !(question.needs(program, variable).is_empty()
                && has_room(variable)
                && question.sides[2 * self.index..][..2].iter().all(is_continuous))
            {
                found.pop();
            }
        }
        found
    }
}
