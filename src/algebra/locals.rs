//! Bound variables, and the side conditions that a formula in one has shed on its way.
//!
//! `(k - 1)/(k - 1)` becomes 1, which is right wherever it has a value. For a variable of the claim
//! that leaves a gap. But a sum with one such term has no value at all, so whoever binds `k` must
//! see what was cancelled.

use super::symbols::{Atom, Domain, Entry};
use super::{Function, Signs, Symbols};
use crate::base::fault::{Fault, Outcome};
use crate::flint::{Ball, Fraction};
use std::rc::Rc;

/// What an operation needs of its argument in order to have a value.
#[derive(Clone, PartialEq)]
pub enum Requirement {
    Nonzero(Fraction),
    /// None of 0, -1, -2, ...
    NoPole(Fraction),
    /// An unknown atom has a value.
    Exists(Fraction),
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

    /// Notes a requirement for the owner of each bound variable in it. One on a constant is proved
    /// at once, since a zero in disguise would leave no gap but no value at all.
    pub fn require(&self, kind: fn(Fraction) -> Requirement, argument: &Fraction) -> Outcome<()> {
        if argument.generators().is_empty() {
            return Ok(());
        }
        if self.variables(argument) == 0 {
            return self.is_met(&kind(argument.clone()))?.then_some(()).ok_or_else(unproved);
        }
        if self.admits_unknowns || self.innermost_local.get().is_some() && self.has_locals(argument)
        {
            let (mut noted, requirement) = (self.requirements.borrow_mut(), kind(argument.clone()));
            self.requirements_met.set(self.requirements_met.get() + 1);
            if !noted.contains(&requirement) {
                noted.push(requirement);
            }
        }
        Ok(())
    }

    /// How often a requirement on a bound variable has been met with so far.
    pub fn requirements_met(&self) -> u64 {
        self.requirements_met.get()
    }

    pub fn is_met(&self, requirement: &Requirement) -> Outcome<bool> {
        Ok(match requirement {
            Requirement::Nonzero(divisor) => !self.signs(&divisor.numerator())?.meets(Signs::ZERO),
            Requirement::NoPole(argument) => self.avoids_poles(argument),
            Requirement::Exists(_) => false,
        })
    }

    /// The result of `job` and the requirements that it met, which no outer owner sees.
    pub fn watching<T>(&self, job: impl FnOnce() -> T) -> (T, Vec<Requirement>) {
        let outer = self.requirements.take();
        let result = job();
        (result, self.requirements.replace(outer))
    }

    /// Notes again what `watching` has taken.
    pub fn pass_on(&self, requirements: Vec<Requirement>) {
        let mut noted = self.requirements.borrow_mut();
        for requirement in requirements {
            if !noted.contains(&requirement) {
                noted.push(requirement);
            }
        }
    }

    /// Proves the requirements on one bound variable, and hands the others outwards. A factor that
    /// is still in the denominator of `form` is left to the method, which has seen it.
    ///
    /// They must hold at every value of an integer. A real variable belongs to an integral, a
    /// limit or a root, which isolated points do not affect.
    pub fn discharge(
        &self,
        local: usize,
        form: &Fraction,
        requirements: Vec<Requirement>,
    ) -> Outcome<()> {
        let (allows_holes, denominator) = (!self.entry(local).domain.integer, form.denominator());
        for requirement in requirements {
            let (kind, parts): (fn(Fraction) -> Requirement, _) = match requirement {
                Requirement::Exists(_) => {
                    self.pass_on(vec![requirement]);
                    continue;
                }
                Requirement::NoPole(argument) => (Requirement::NoPole, vec![(argument, 1)]),
                Requirement::Nonzero(divisor) => {
                    (Requirement::Nonzero, divisor.numerator().factors()?.1)
                }
            };
            for (part, _) in parts {
                let is_divisor = kind(part.clone()) == Requirement::Nonzero(part.clone());
                if !self.depends_on(&part, local) {
                    self.require(kind, &part)?;
                } else if !(is_divisor && denominator.div(&part)?.is_polynomial()
                    || allows_holes && self.is_never_constant(&part, local)?
                    || self.is_met(&kind(part))?)
                {
                    return Err(unproved());
                }
            }
        }
        Ok(())
    }

    /// Whether the fraction takes no value on a whole interval of the local, whatever the other
    /// variables are. That is so for a polynomial in it with a term that cannot vanish, and for an
    /// entire function of it alone that differs at two points.
    fn is_never_constant(&self, fraction: &Fraction, local: usize) -> Outcome<bool> {
        if self.depends_on(&fraction.denominator(), local) {
            return Ok(false);
        }
        if self.atoms_in(fraction, local).is_empty() {
            let coefficients = fraction.coefficients(local);
            return Ok(coefficients[1..]
                .iter()
                .any(|part| self.signs(part).is_ok_and(|signs| !signs.meets(Signs::ZERO))));
        }
        let is_entire = |(_, atom): &(usize, Atom)| match atom {
            Atom::Apply(Function::Exp | Function::Sin | Function::Cos | Function::Erf, inner) => {
                inner.is_polynomial()
            }
            other => other.arguments().into_iter().all(|inner| !self.depends_on(inner, local)),
        };
        if self.variables(fraction) != 1 << local
            || !self.dependencies(fraction).iter().all(is_entire)
        {
            return Ok(false);
        }
        let at = |point: i64| self.enclose_at(fraction, 64, &[(local, Ball::integer(point, 64))]);
        Ok(!(&at(1)? - &at(2)?).contains_zero())
    }
}

fn unproved() -> Fault {
    Fault::unsupported("a divisor or an argument may have no value")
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
        assert!(symbolic("integral(sin(t)/sin(t), t, 0, 2)").unwrap().is(2));
        for divisor in
            ["floor(t)", "sin(n*t)", "(atan(tan(t)) - t)", "(abs(sqrt(t) - 1) + sqrt(t) - 1)"]
        {
            assert!(
                symbolic(&format!("integral({divisor}/{divisor}, t, 0, 2)")).is_err(),
                "{divisor}"
            );
        }
    }

    #[test]
    fn a_zero_in_disguise_does_not_cancel() {
        let zero = "(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))";
        assert!(
            symbolic(&format!("{zero}/{zero}")).is_err()
                && symbolic(&format!("0*ln({zero})")).is_err()
        );
    }
}
