//! Atoms for what has no exact form, and the notes that a proof leaves.

use super::symbols::{Atom, Domain};
use super::{Requirement, Signs, Symbols};
use crate::base::fault::Outcome;
use crate::flint::Fraction;
use std::any::Any;
use std::rc::Rc;

/// Which function an unknown atom is a value of.
#[derive(Clone)]
pub struct Label {
    pub name: Rc<str>,
    /// Tells apart functions of one name.
    pub identity: [usize; 2],
    /// What its maker needs in order to open it again.
    pub origin: Rc<dyn Any>,
    /// For a finite sum: its index, its term and its ends.
    pub summand: Option<Rc<(usize, [Fraction; 3])>>,
}

impl PartialEq for Label {
    fn eq(&self, other: &Label) -> bool {
        self.identity == other.identity && self.name == other.name
    }
}

/// A method that a proof has used, and what a reader needs in order to check that use.
#[derive(Clone, PartialEq)]
pub struct Note {
    pub method: String,
    pub detail: String,
}

impl Symbols {
    pub fn unknown(
        &self,
        label: Label,
        arguments: Vec<Fraction>,
        domain: impl FnOnce() -> Outcome<Domain>,
    ) -> Outcome<Fraction> {
        self.intern(Atom::Unknown(label, arguments), || Ok((domain()?, None)))
    }

    pub fn has_unknown(&self, label: &Label, arguments: &[Fraction]) -> bool {
        self.entries.borrow().iter().any(|entry| matches!(&entry.atom, Atom::Unknown(own, theirs) if own == label && theirs == arguments))
    }

    /// Takes over the split that a copy of this table has asked for, if it needs no atom of the copy's own.
    pub fn adopt_split(&self, copy: &Symbols) -> bool {
        let is_own = |(polynomial, _): &(Fraction, _)| {
            polynomial.generators().iter().all(|&index| index < self.entries.borrow().len())
        };
        self.request.replace(copy.request.take().filter(is_own));
        self.request.borrow().is_some()
    }

    /// Takes over what a copy has found: its notes, its requirements and, if these or the results need any, its atoms.
    pub fn adopt(&self, copy: &Symbols, results: &[Fraction]) {
        let (count, needs) = (self.entries.borrow().len(), copy.requirements.take());
        let subjects = needs.iter().map(
            |(Requirement::Nonzero(own) | Requirement::NoPole(own) | Requirement::Exists(own))| own,
        );
        if results.iter().chain(subjects).any(|own| own.generators().last() >= Some(&count)) {
            self.entries.swap(&copy.entries);
            self.has_relations.set(copy.has_relations.get());
        }
        self.requirements.replace(needs);
        self.requirements_met.set(copy.requirements_met.get());
        self.notes.swap(&copy.notes);
    }

    pub fn is_generic(&self, index: usize) -> bool {
        matches!(&self.entry(index).atom, Atom::Variable(name) if self.generic.contains(name))
    }

    /// A new atom of which nothing is known but its domain.
    pub fn auxiliary(&self, name: &str, domain: Domain) -> Outcome<Fraction> {
        let identity = [self.entries.borrow().len(), 0];
        self.unknown(
            Label { name: name.into(), identity, origin: Rc::new(()), summand: None },
            Vec::new(),
            || Ok(domain),
        )
    }

    pub fn note(&self, method: &str, detail: impl FnOnce() -> String) {
        if self.may_split {
            let note = Note { method: method.into(), detail: detail() };
            let mut notes = self.notes.borrow_mut();
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
    }

    pub fn notes(&self) -> Vec<Note> {
        self.notes.borrow().clone()
    }

    /// The same table, for points at which these variables are algebraically independent of each
    /// other and of all the rest.
    pub fn with_generic(self, generic: Vec<String>) -> Symbols {
        let mut table = self;
        table.generic = generic;
        table.known_signs.forget();
        table
    }

    /// Whether a polynomial in variables alone has a generic one in a term that cannot vanish. It
    /// is then transcendental, and so neither zero nor an integer.
    pub(super) fn is_transcendental(&self, polynomial: &Fraction) -> bool {
        let generators = if self.generic.is_empty() { Vec::new() } else { polynomial.generators() };
        let is_variable = |index: &usize| match self.entry(*index).atom {
            Atom::Local { .. } => self.entry(*index).domain.integer,
            ref atom => matches!(atom, Atom::Variable(_)),
        };
        let is_nonzero =
            |part: &Fraction| self.signs(part).is_ok_and(|signs| !signs.meets(Signs::ZERO));
        polynomial.is_polynomial()
            && generators.iter().all(is_variable)
            && generators
                .iter()
                .rfind(|&&index| self.is_generic(index))
                .is_some_and(|&index| polynomial.coefficients(index)[1..].iter().any(is_nonzero))
    }
}
