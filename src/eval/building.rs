//! From declarations to a program, and from formulas to its terms.

use super::compile::Compiler;
use super::program::{Declarations, Definition, Entity, Parameter, Program, Rule, Variable};
use super::term::{Condition, Slot, Term};
use crate::base::error::{Mistake, Parsed};
use crate::base::files::Access;
use crate::base::limits::Limits;
use crate::base::source::Sources;
use crate::syntax::audit::{Clause, Word};
use crate::syntax::tree::{Expr, MODEL_READERS};
use std::collections::BTreeSet;

impl Program {
    pub fn new(
        sources: Sources,
        access: Access,
        limits: Limits,
        mut declarations: Declarations,
    ) -> Parsed<Program> {
        let (variables, definitions, bounds, names, ambiguities, lemmas) = Default::default();
        let mut program = Program {
            sources,
            access,
            limits,
            declarations: Declarations::default(),
            variables,
            definitions,
            bounds,
            names,
            ambiguities,
            lemmas,
        };
        program.declare(&declarations)?;
        for (name, range) in &mut declarations.variables {
            range.ends.iter_mut().try_for_each(|end| program.read_latex(end, &[]))?;
            range.ends.iter_mut().for_each(|end| program.read_infinity(end, &[]));
            let [lower, upper] = range.ends.each_ref().map(|end| Compiler::new(&program).end(end));
            program.variables.push(Variable {
                name: name.text.clone(),
                range: range.clone(),
                ends: [lower?, upper?],
            });
        }
        for clause in &mut declarations.clauses {
            let rule = program.rule(clause)?;
            if let Some(&Entity::Definition(index)) = program.names.get(&clause.name.text) {
                program.definitions[index].rules.push(rule);
            }
        }
        for clause in &mut declarations.bounds {
            let head = Expr::call(&clause.name.text, clause.parameters.clone(), clause.name.span);
            let rule = program.rule(clause)?;
            Compiler::with_names(&program, &clause.parameters).term(&head)?;
            program.bounds.push(rule);
        }
        program.declarations = declarations;
        program.find_uses();
        program.find_recursions();
        program.find_matrices();
        Ok(program)
    }

    fn declare(&mut self, declarations: &Declarations) -> Parsed<()> {
        let twice =
            |name: &Word| Mistake::new(name.span, format!("`{}` is declared twice", name.text));
        for (index, (name, _)) in declarations.variables.iter().enumerate() {
            if self.names.insert(name.text.clone(), Entity::Variable(index)).is_some() {
                return Err(twice(name));
            }
        }
        let mut settled = BTreeSet::new();
        for Clause { name, parameters, conditions, .. } in &declarations.clauses {
            let (arity, next) = (parameters.len(), Entity::Definition(self.definitions.len()));
            let Entity::Definition(index) = *self.names.entry(name.text.clone()).or_insert(next)
            else {
                return Err(twice(name));
            };
            if index == self.definitions.len() {
                self.definitions.push(Definition {
                    name: name.text.clone(),
                    arity,
                    rules: Vec::new(),
                    uses: BTreeSet::new(),
                    is_recursive: false,
                    has_matrices: false,
                });
            }
            if self.definitions[index].arity != arity {
                return Err(twice(name)
                    .with_help("all clauses of a function take the same number of arguments"));
            }
            if settled.contains(&index) {
                return Err(twice(name));
            }
            settled.extend((arity == 0 && conditions.is_empty()).then_some(index));
        }
        Ok(())
    }

    fn rule(&mut self, clause: &mut Clause) -> Parsed<Rule> {
        clause.parameters.iter_mut().try_for_each(|parameter| self.read_latex(parameter, &[]))?;
        for expr in clause.conditions.iter_mut().chain([&mut clause.body]) {
            let doubts = self.read_latex_leniently(expr, &clause.parameters)?.into_iter();
            self.ambiguities.extend(doubts.map(|doubt| (clause.name.text.clone(), doubt)));
        }
        Compiler::new(self).rule(clause)
    }

    /// Definitions may call each other in any order, so go round until nothing is added.
    fn find_uses(&mut self) {
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for index in 0..self.definitions.len() {
                let uses = |other: usize| &self.definitions[other].uses;
                let mut all = BTreeSet::new();
                for rule in &self.definitions[index].rules {
                    let mut found = BTreeSet::new();
                    rule.body.collect_variables(&uses, &mut found);
                    rule.conditions
                        .iter()
                        .for_each(|condition| condition.collect_variables(&uses, &mut found));
                    for parameter in &rule.parameters {
                        if let Parameter::Bind(Slot::Declared(variable)) = parameter {
                            found.remove(variable);
                        }
                    }
                    all.append(&mut found);
                }
                is_growing |= all.len() > self.definitions[index].uses.len();
                self.definitions[index].uses = all;
            }
        }
    }

    /// Those that call themselves, and then each that leads back to itself without passing one.
    fn find_recursions(&mut self) {
        let mut callees = vec![BTreeSet::new(); self.definitions.len()];
        for clause in &self.declarations.clauses {
            let called = clause.formulas().flat_map(Expr::free_names);
            if let Some(own) = self.definition_named(&clause.name.text) {
                callees[own].extend(called.filter_map(|name| self.definition_named(name)));
            }
        }
        let is_direct = |own: usize| callees[own].contains(&own);
        let edges = (0..callees.len())
            .filter(|&own| !is_direct(own))
            .flat_map(|own| callees[own].iter().map(move |&other| (own as u32, other as u32)));
        let circles =
            petgraph::algo::kosaraju_scc(&petgraph::graph::DiGraph::<(), ()>::from_edges(edges));
        let indirect = circles
            .into_iter()
            .filter(|circle| circle.len() > 1)
            .flatten()
            .map(|node| node.index());
        for own in (0..callees.len()).filter(|&own| is_direct(own)).chain(indirect) {
            self.definitions[own].is_recursive = true;
        }
    }

    fn find_matrices(&mut self) {
        let is_new = |program: &Program, index: usize| {
            let own = &program.definitions[index];
            !own.has_matrices && own.rules.iter().any(|rule| program.has_matrices(&rule.body))
        };
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for index in 0..self.definitions.len() {
                if is_new(self, index) {
                    (self.definitions[index].has_matrices, is_growing) = (true, true);
                }
            }
        }
    }

    pub fn compile(&self, expr: &Expr) -> Parsed<Term> {
        Compiler::new(self).term(expr)
    }

    /// Compiles a part of a formula, whose free names may be bound around it.
    pub fn compile_with_names(&self, expr: &Expr) -> Parsed<Term> {
        let unknown = self
            .open_names(expr)
            .into_iter()
            .filter(|name| !Program::is_predefined(name) && !MODEL_READERS.contains(name));
        Compiler::with_names(
            self,
            &unknown.map(|name| Expr::name(name, expr.span)).collect::<Vec<_>>(),
        )
        .term(expr)
    }

    pub fn compile_condition(&self, expr: &Expr) -> Parsed<Condition> {
        Compiler::new(self).condition(expr)
    }
}
