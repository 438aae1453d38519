//! The variables and definitions of a file, ready to evaluate.

use super::term::{Condition, Operation, Slot, Term, Weights};
use crate::algebra::Note;
use crate::base::error::{Mistake, Parsed};
use crate::base::files::Access;
use crate::base::limits::Limits;
use crate::base::source::Sources;
use crate::syntax::audit::{Clause, Range, Word};
use crate::syntax::tree::{Expr, MATRIX, ROW};
use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex, OnceLock};

/// What a file declares, as written.
#[derive(Clone, Default)]
pub struct Declarations {
    pub variables: Vec<(Word, Range)>,
    pub clauses: Vec<Clause>,
    pub bounds: Vec<Clause>,
}

impl Declarations {
    pub fn names(&self) -> Vec<String> {
        let variables = self.variables.iter().map(|(name, _)| name);
        variables
            .chain(self.clauses.iter().map(|own| &own.name))
            .map(|name| name.text.clone())
            .collect()
    }
}

#[derive(Clone, Copy)]
pub(super) enum Entity {
    Variable(usize),
    Definition(usize),
}

pub struct Variable {
    pub name: String,
    pub range: Range,
    pub ends: [Term; 2],
}

pub(super) enum Parameter {
    Bind(Slot),
    Equal(Term),
}

pub(super) struct Rule {
    pub parameters: Vec<Parameter>,
    pub conditions: Vec<Condition>,
    pub body: Term,
}

pub(super) struct Definition {
    pub name: String,
    pub arity: usize,
    pub rules: Vec<Rule>,
    /// The declared variables that it reads, other than through its parameters.
    pub uses: BTreeSet<usize>,
    /// Whether a proof stops at its calls. Each circle of definitions has one such.
    pub is_recursive: bool,
    /// Whether its value may be a matrix, which no atom can stand for.
    pub has_matrices: bool,
}

pub type Lemma = OnceLock<Option<Vec<Note>>>;

pub struct Program {
    pub sources: Sources,
    pub access: Access,
    pub limits: Limits,
    /// With all LaTeX read.
    pub declarations: Declarations,
    pub variables: Vec<Variable>,
    pub(super) definitions: Vec<Definition>,
    /// Stated bounds, in the order of the declarations.
    pub(super) bounds: Vec<Rule>,
    pub(super) names: HashMap<String, Entity>,
    /// Each ambiguity in a definition, with the name that it defines.
    pub ambiguities: Vec<(String, Mistake)>,
    /// The equations between parts of claims that have been tried, each with the notes of its proof.
    pub lemmas: Mutex<HashMap<String, Arc<Lemma>>>,
}

impl Program {
    pub(super) fn definition_named(&self, name: &str) -> Option<usize> {
        match self.names.get(name)? {
            &Entity::Definition(index) => Some(index),
            Entity::Variable(_) => None,
        }
    }

    pub(super) fn definition_of(&self, name: &str, arity: usize) -> Option<usize> {
        self.definition_named(name).filter(|&index| self.definitions[index].arity == arity)
    }

    pub fn leads_to_a_recursion(&self, expr: &Expr) -> bool {
        let mut reached =
            self.names_behind(expr).into_iter().filter_map(|name| self.definition_named(name));
        reached.any(|index| self.definitions[index].is_recursive)
    }

    /// Whether a term leads to a matrix, so that its parts may not commute.
    pub fn has_matrices(&self, term: &Term) -> bool {
        match &term.operation {
            Operation::Builtin(builtin, _) if [MATRIX, ROW, "eye"].contains(&builtin.name) => true,
            Operation::Builtin(builtin, _) if builtin.name == "hyper" => false,
            Operation::Call(index, _)
            | Operation::Balance(_, Weights { definition: index, .. }, _)
                if self.definitions[*index].has_matrices =>
            {
                true
            }
            _ => term.parts().into_iter().any(|part| self.has_matrices(part)),
        }
    }

    /// Whether a formula can lead to an infinite range, an integral, a limit, a derivative or a chain.
    pub fn may_diverge(&self, expr: &Expr) -> bool {
        let behind = self.names_behind(expr);
        let clauses = self
            .declarations
            .clauses
            .iter()
            .filter(|clause| behind.contains(clause.name.text.as_str()));
        let parts = clauses.flat_map(|clause| clause.parameters.iter().chain(clause.formulas()));
        parts.chain([expr]).flat_map(Expr::descendants).any(|part| {
            part.as_name() == Some("inf")
                || part.is_call(&["integral", "limit", "diff", "coeff"])
                || part.reads_a_model()
        })
    }

    /// The names in a formula, and those in each definition that it leads to.
    pub fn names_behind<'a>(&'a self, expr: &'a Expr) -> BTreeSet<&'a str> {
        let (mut found, mut pending) = (BTreeSet::new(), expr.free_names());
        while let Some(name) = pending.pop() {
            if found.insert(name) {
                let own = self.declarations.clauses.iter().filter(|it| it.name.text == name);
                pending.extend(own.flat_map(Clause::formulas).flat_map(Expr::free_names));
            }
        }
        found
    }

    pub fn variable(&self, name: &Word) -> Parsed<usize> {
        match self.names.get(&name.text) {
            Some(&Entity::Variable(index)) => Ok(index),
            _ => {
                Err(Mistake::new(name.span, format!("`{}` is not a declared variable", name.text))
                    .suggesting(
                        &name.text,
                        self.variables.iter().map(|variable| variable.name.as_str()),
                    ))
            }
        }
    }

    /// The declared variables on which these depend.
    pub fn variables_of<'a>(
        &self,
        terms: impl IntoIterator<Item = &'a Term>,
        conditions: &[Condition],
    ) -> BTreeSet<usize> {
        let (uses, mut found) = (|index: usize| &self.definitions[index].uses, BTreeSet::new());
        terms.into_iter().for_each(|term| term.collect_variables(&uses, &mut found));
        conditions.iter().for_each(|condition| condition.collect_variables(&uses, &mut found));
        found
    }
}
