//! Bound variables, and the side conditions that a formula in one has shed on its way.
//!
//! `(k - 1)/(k - 1)` becomes 1, which is right wherever it has a value. For a variable of the claim
//! that leaves a gap. But a sum with one such term has no value at all, so whoever binds `k` must
//! see what was cancelled.

use super::symbols::{Atom, Domain, Entry};
use super::{Function, Signs, Symbols};
use crate::base::fault::{Fault, Outcome};
use crate::flint::Fraction;
use std::rc::Rc;

/// What an operation needs of its argument in order to have a value.
#[derive(Clone, PartialEq)]
pub enum Requirement {
    Nonzero(Fraction),
    /// None of 0, -1, -2, ...
    NoPole(Fraction),
}

impl Symbols {
    /// Runs `body` with the index of a new variable, which no case may depend on.
    ///
    /// The sign of a form is found from its latest atom inwards, each for fixed values of the
    /// earlier ones. So a variable must come after every other that is bound around it.
    pub fn with_local<T>(
        &self,
        level: u32,
        domain: Domain,
        body: impl FnOnce(usize) -> Outcome<T>,
    ) -> Outcome<T> {
        let enclosing = self.innermost_local.get();
        // Locals at one level with one domain share an atom, so a long evaluation needs few.
        let is_reusable = |(index, entry): (usize, &Rc<Entry>)| {
            matches!(entry.atom, Atom::Local { level: own, .. } if own == level)
                && Some(index) > enclosing
                && entry.domain == domain
        };
        let known = self.entries.borrow().iter().enumerate().position(is_reusable);
        let serial = self.entries.borrow().len();
        if known.is_none() {
            self.intern(Atom::Local { level, serial }, || Ok((domain.clone(), None)))?;
        }
        let index = known.unwrap_or(serial);
        self.innermost_local.set(Some(index));
        let result = body(index);
        self.innermost_local.set(enclosing);
        result
    }

    pub fn has_locals(&self, fraction: &Fraction) -> bool {
        self.deepest_level(fraction).is_some()
    }

    /// The level of the innermost bound variable on which the fraction depends.
    pub fn deepest_level(&self, fraction: &Fraction) -> Option<u32> {
        let (mentions, entries) = (self.mentions(fraction), self.entries.borrow());
        let mentioned = entries.iter().enumerate().filter(|(index, _)| mentions >> index & 1 == 1);
        let level = |(_, entry): (usize, &Rc<Entry>)| match entry.atom {
            Atom::Local { level, .. } => Some(level),
            _ => None,
        };
        mentioned.filter_map(level).max()
    }

    /// Notes a requirement for the owner of each bound variable in it.
    pub fn require(&self, kind: fn(Fraction) -> Requirement, argument: &Fraction) {
        if self.innermost_local.get().is_some() && self.has_locals(argument) {
            let (mut noted, requirement) = (self.requirements.borrow_mut(), kind(argument.clone()));
            if !noted.contains(&requirement) {
                noted.push(requirement);
            }
        }
    }

    /// The result of `job` and the requirements that it met, which no outer owner sees.
    pub fn watching<T>(&self, job: impl FnOnce() -> T) -> (T, Vec<Requirement>) {
        let outer = self.requirements.take();
        let result = job();
        (result, self.requirements.replace(outer))
    }

    /// Proves the requirements on one bound variable, and hands the others outwards.
    ///
    /// They must hold at every value of an integer. A real variable belongs to an integral, a
    /// limit or a root, which isolated points do not affect, and an analytic divisor has no others.
    pub fn discharge(&self, local: usize, requirements: Vec<Requirement>) -> Outcome<()> {
        let allows_holes = |argument: &Fraction| {
            !self.entry(local).domain.integer && self.is_analytic(argument, local)
        };
        let unproved = || Fault::unsupported("a term may have no value somewhere in the range");
        for requirement in requirements {
            match requirement {
                Requirement::NoPole(argument) if !self.depends_on(&argument, local) => {
                    self.require(Requirement::NoPole, &argument)
                }
                Requirement::NoPole(argument) => {
                    (allows_holes(&argument) || self.avoids_poles(&argument))
                        .then_some(())
                        .ok_or_else(unproved)?;
                }
                Requirement::Nonzero(divisor) => {
                    for (factor, _) in divisor.numerator().factors()?.1 {
                        if !self.depends_on(&factor, local) {
                            self.require(Requirement::Nonzero, &factor);
                        } else if !allows_holes(&factor) && self.signs(&factor)?.meets(Signs::ZERO)
                        {
                            return Err(unproved());
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// A floor, or a root such as `sqrt(x^2)`, can make a formula vanish on a whole interval.
    fn is_analytic(&self, fraction: &Fraction, local: usize) -> bool {
        self.dependencies(fraction).iter().all(|(_, atom)| match atom {
            Atom::Apply(Function::Floor, inner) => !self.depends_on(inner, local),
            Atom::Root(inner, _) | Atom::Power(inner, _) | Atom::Apply(Function::Ln, inner) => {
                !self.depends_on(inner, local)
                    || self.signs(inner).is_ok_and(|signs| {
                        signs.within(Signs::NONNEGATIVE)
                            && (signs == Signs::POSITIVE || inner.degree(local) == 1)
                    })
            }
            _ => true,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::testing::symbolic;

    #[test]
    fn a_local_comes_after_those_around_it() {
        let (symbols, domain) = (Symbols::default(), || Domain::signed(Signs::POSITIVE));
        let first = symbols.with_local(1, domain(), Ok).unwrap();
        assert_eq!(symbols.with_local(1, domain(), Ok).unwrap(), first);
        let nested = |outer| Ok((outer, symbols.with_local(1, domain(), Ok)?));
        let (outer, inner) = symbols.with_local(0, domain(), nested).unwrap();
        assert!(first < outer && outer < inner);
    }

    #[test]
    fn a_sum_sees_what_its_term_cancelled() {
        for term in [
            "(k - 20)/(k - 20)",
            "0*ln(20 - k)",
            "gamma(21 - k)/gamma(20 - k)",
            "(k - 20)^-1*(k - 20)",
        ] {
            assert!(symbolic(&format!("sum({term}, k, 0, n)")).is_err(), "{term}");
        }
        assert!(symbolic("sum(sum((k - 20)/(k - 20), j, 0, k), k, 0, n)").is_err());
        assert!(symbolic("sum((k + 1)/(k + 1), k, 0, n) - n").unwrap().is(1));
        assert!(symbolic("integral((t - 1)/(t - 1), t, 0, 2)").unwrap().is(2));
        assert!(symbolic("integral(floor(t)/floor(t), t, 0, 2)").is_err());
    }
}
