//! One reading of a step with a choice of facts, as a program and a statement that can be judged.

use super::examination::Step;
use super::lowering::{Lowered, Lowering, is_declared};
use super::ranges::{Bounds, Guess, implied_conditions};
use super::reading::Reading;
use crate::document::scan::meaning::symbols::{key, symbols_in};
use crate::document::scan::meaning::{Distance, Fact, FactKind, counting_names, is_index};
use crate::eval::{Declarations, Program};
use crate::syntax::audit::{Clause, Statement, Word};
use crate::syntax::latex::prose::INSIDE_MEANS;
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{Expr, Relation};
use std::collections::{BTreeMap, BTreeSet};

pub type Names = BTreeSet<String>;

pub struct Setting<'a> {
    pub reading: Reading,
    pub facts: Vec<&'a Fact>,
    pub lowering: Lowering<'a>,
    pub sides: [Expr; 2],
    /// The free variables behind each side.
    pub leaves: [Names; 2],
    /// With every range at its widest.
    pub program: Program,
    bounds: BTreeMap<String, Bounds>,
    indices: Names,
    /// The stated conditions that are no bounds by numbers.
    conditions: Vec<Expr>,
}

/// The names that a clause takes from outside.
pub fn needs(clause: &Clause) -> impl Iterator<Item = &str> {
    let names = clause.conditions.iter().chain([&clause.body]).flat_map(Expr::free_names);
    names.filter(|name| clause.parameters.iter().all(|parameter| parameter.as_name() != Some(name)))
}

/// The free names of an expression, and all that their clauses need in turn.
pub fn reachable(expr: &Expr, clauses: &[Clause]) -> Names {
    let (mut found, mut pending) = (Names::new(), expr.free_names());
    while let Some(name) = pending.pop() {
        if found.insert(name.into()) {
            pending
                .extend(clauses.iter().filter(|clause| clause.name.text == name).flat_map(needs));
        }
    }
    found
}

pub fn is_decimal(expr: &Expr) -> bool {
    Numeral::printed_as(expr).is_some_and(|numeral| numeral.exponent != 0)
}

impl<'a> Step<'a> {
    pub(super) fn setting(&self, reading: &Reading, facts: Vec<&'a Fact>) -> Lowered<Setting<'a>> {
        let context = self.reader.context;
        let (lowering, sides) = Lowering::of(context, &facts, &reading.flipped, &reading.sides)?;
        let bodies = sides.iter().chain(lowering.clauses.iter().map(|clause| &clause.body));
        let counted = bodies.flat_map(counting_names).map(String::from);
        let customary = lowering.variables.keys().filter(|name| is_index(name)).cloned();
        let indices = counted.chain(customary).collect();
        let (leaves, bounds, conditions) = Default::default();
        let program = Program::new(
            Default::default(),
            context.access.clone(),
            context.limits,
            Declarations::default(),
        )
        .map_err(|mistake| mistake.message)?;
        let mut setting = Setting {
            reading: reading.clone(),
            facts,
            lowering,
            sides,
            leaves,
            program,
            bounds,
            indices,
            conditions,
        };
        self.add_ranges(&mut setting);
        setting.program = self.program(setting.declarations(Guess::Anywhere))?;
        setting.leaves =
            [setting.leaves_of(&setting.sides[0])?, setting.leaves_of(&setting.sides[1])?];
        Ok(setting)
    }

    /// Each step has a small share of the limits, since most of a document's are not meant for it.
    pub(super) fn program(&self, own: Declarations) -> Lowered<Program> {
        let context = self.reader.context;
        let mut declarations = context.declarations.clone();
        declarations.variables.extend(own.variables);
        declarations.clauses.extend(own.clauses);
        Program::new(context.sources.clone(), context.access.clone(), self.limits(), declarations)
            .map_err(|mistake| mistake.message)
    }

    /// The conditions of the formula itself come first, and then the latest.
    fn add_ranges(&self, setting: &mut Setting<'a>) {
        let context = self.reader.context;
        let used: Names = setting
            .sides
            .iter()
            .flat_map(|side| reachable(side, &setting.lowering.clauses))
            .collect();

        let unfixed: Names = used.into_iter().filter(|name| !setting.is_fixed(name)).collect();
        let mut others: Vec<Expr> = Vec::new();
        for name in &unfixed {
            let own =
                self.scope.chain.conditions.iter().map(|condition| (condition, Distance::Sentence));
            let stated = own
                .chain(self.scope.ranges(name).map(|fact| (&fact.head, self.scope.distance(fact))));
            let (mut bounds, is_variable) =
                (Bounds::default(), setting.lowering.variables.contains_key(name));
            for (condition, distance) in stated.filter(|(_, distance)| {
                !is_declared(context, name) || *distance == Distance::Sentence
            }) {
                let names: Names = symbols_in(condition).into_iter().filter_map(key).collect();
                let is_bound = |step| bounds.add(name, step) && is_variable;
                let steps = condition.steps();
                let unbound =
                    steps.iter().copied().map(is_bound).filter(|is_bound| !is_bound).count();
                let is_new = others.iter().all(|other| {
                    symbols_in(other).into_iter().filter_map(key).collect::<Names>() != names
                        || !is_variable && other != condition
                });
                let is_in_force = distance < Distance::Far || names.len() == 1 && !is_variable;
                if (unbound > 0 || steps.is_empty())
                    && is_new
                    && is_in_force
                    && names.contains(name)
                    && names.is_subset(&unfixed)
                {
                    others.push(condition.clone());
                }
            }
            setting.bounds.insert(name.clone(), bounds);
        }
        let known = setting.lowering.variables.len();
        setting.conditions = others
            .iter()
            .filter_map(|condition| {
                let mut lowering = setting.lowering.clone();
                lowering.lower(condition).ok().filter(|_| lowering.variables.len() == known)
            })
            .collect();
    }
}

impl Setting<'_> {
    pub fn is_fixed(&self, name: &str) -> bool {
        self.lowering.fixed.iter().any(|(fixed, _)| fixed.text == name)
    }

    fn leaves_of(&self, side: &Expr) -> Lowered<Names> {
        let term = self.program.compile(side).map_err(|mistake| mistake.message)?;
        let variables = self.program.variables_of([&term], &[]).into_iter();
        Ok(variables
            .map(|index| self.program.variables[index].name.clone())
            .filter(|name| !self.is_fixed(name))
            .collect())
    }

    pub fn free(&self) -> Names {
        &self.leaves[0] | &self.leaves[1]
    }

    pub fn unmatched(&self) -> Names {
        &self.leaves[0] ^ &self.leaves[1]
    }

    /// Whether each side has a symbol that the other lacks.
    pub fn is_lopsided(&self) -> bool {
        let [left, right] = &self.leaves;
        !left.is_subset(right) && !right.is_subset(left)
    }

    pub fn has_operator(&self) -> bool {
        self.sides.iter().any(Expr::has_binder)
    }

    /// Whether a function or a distribution of its own stands for an unknown one.
    pub fn has_stand_in(&self) -> bool {
        !self.lowering.unknown.is_empty() || self.reading.is_flipped(INSIDE_MEANS)
    }

    /// Whether an unknown function is on one side only.
    pub fn has_lone_stand_in(&self) -> bool {
        self.unmatched().iter().any(|name| name.ends_with("_any"))
    }

    pub fn is_stated(&self, name: &str) -> bool {
        self.bounds.get(name).is_some_and(Bounds::is_stated)
    }

    pub fn values(&self) -> impl Iterator<Item = &Fact> {
        self.facts.iter().copied().filter(|fact| fact.kind == FactKind::Value)
    }

    /// Without those of the context.
    pub fn declarations(&self, guess: Guess) -> Declarations {
        let variable = |(name, symbol): (&String, &Expr)| {
            let bounds = self.bounds.get(name).cloned().unwrap_or_default();
            let is_free = !self.is_fixed(name) && self.bounds.contains_key(name);
            let range = bounds.range(
                self.indices.contains(name) && !self.is_fixed(name),
                if is_free { guess } else { Guess::Anywhere },
                symbol.span,
            );
            (Word { text: name.clone(), span: symbol.span }, range)
        };
        Declarations {
            variables: self
                .lowering
                .variables
                .iter()
                .filter(|(name, _)| self.is_fixed(name) || self.bounds.contains_key(*name))
                .map(variable)
                .collect(),
            clauses: self.lowering.clauses.clone(),
            bounds: Vec::new(),
        }
    }

    /// `=` beside a decimal means that it is rounded.
    pub fn statement(&self, relation: Relation) -> Statement {
        let [left, right] = self.sides.clone();
        let relation = if relation == Relation::Equal && (is_decimal(&left) || is_decimal(&right)) {
            Relation::Rounds
        } else {
            relation
        };
        Statement {
            conditions: self.conditions.clone(),
            fixed: self.lowering.fixed.clone(),
            ..Statement::new(left.related(relation, right))
        }
    }

    /// The statement on the part of its domain where a failure means something.
    pub fn cautious_statement(&self, relation: Relation) -> Statement {
        let mut statement = self.statement(relation);
        let is_integer = |name: &str| {
            self.indices.contains(name)
                || self.bounds.get(name).is_some_and(|bounds| bounds.is_integer)
        };
        let definitions = self
            .lowering
            .clauses
            .iter()
            .filter(|clause| clause.parameters.is_empty())
            .map(|clause| &clause.body);
        let free = self.free();
        for condition in self
            .sides
            .iter()
            .chain(definitions)
            .flat_map(|expr| implied_conditions(expr, &is_integer))
        {
            let is_open =
                self.leaves_of(condition.children()[0]).is_ok_and(|leaves| leaves.is_subset(&free));
            statement.conditions.extend(
                (is_open && !free.is_empty() && !statement.conditions.contains(&condition))
                    .then_some(condition),
            );
        }
        statement
    }
}
