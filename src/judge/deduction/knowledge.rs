//! What one case has learnt: atoms in terms of others, and what is known to have a value.

use super::relations::Question;
use crate::algebra::{Atom, Requirement, Signs};
use crate::base::fault::{Cause, Outcome};
use crate::eval::{Binder, Evaluator, Unknown};
use crate::number::memo::Key;
use crate::number::{Forms, Value};
use std::cell::RefCell;
use std::collections::HashMap;

pub struct Knowledge<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub forms: Forms<'a>,
    /// Each atom that has been rewritten, with what it equals, in order.
    pub rewrites: Vec<(Unknown, Value)>,
    /// Formulas after so many of those.
    results: RefCell<HashMap<Key, (usize, Value)>>,
    /// What must be so if both sides of the claim have a value.
    granted: Vec<Requirement>,
    pub failures: Vec<Question>,
}

/// None if a method has failed. A split and the end of the budget are passed on.
pub fn tried<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(fault) if matches!(fault.cause(), Cause::Cases | Cause::Limit) => Err(fault),
        outcome => Ok(outcome.ok()),
    }
}

/// Whether two values of one function differ by constant steps, the first of which is upwards.
pub fn is_above(one: &Unknown, other: &Unknown) -> bool {
    let symbolic =
        one.arguments.iter().zip(&other.arguments).filter(|(own, _)| own.as_rational().is_none());
    let steps: Option<Vec<_>> = symbolic
        .map(|(own, theirs)| (own - theirs).as_rational().map(|step| step.cmp0()))
        .collect();
    one.is_same_function(other)
        && steps
            .and_then(|steps| steps.into_iter().find(|step| step.is_ne()))
            .is_some_and(|step| step.is_gt())
}

impl<'a> Knowledge<'a> {
    pub fn new(
        evaluator: &'a Evaluator<'a>,
        forms: Forms<'a>,
        granted: Vec<Requirement>,
    ) -> Knowledge<'a> {
        Knowledge {
            evaluator,
            forms,
            rewrites: Vec::new(),
            results: RefCell::default(),
            granted,
            failures: Vec::new(),
        }
    }

    pub fn applied(&self, formula: &Value) -> Outcome<Value> {
        let key = Key(vec![formula.clone()]);
        let (done, mut result) =
            self.results.borrow().get(&key).cloned().unwrap_or((0, formula.clone()));
        for (unknown, value) in &self.rewrites[done..] {
            // An atom stays as it is inside the arguments of another.
            result = tried(self.forms.replaced(&result, unknown.atom, value))?.unwrap_or(result);
        }
        self.results.borrow_mut().insert(key, (self.rewrites.len(), result.clone()));
        Ok(result)
    }

    /// The unknowns that are left in the formulas, in their order.
    pub fn unknowns(&self, formulas: &[Value]) -> Outcome<Vec<Unknown>> {
        let mut found: Vec<Unknown> = Vec::new();
        for formula in formulas {
            for unknown in Unknown::all_in(self.forms, &self.applied(formula)?)? {
                let is_known = found
                    .iter()
                    .chain(self.rewrites.iter().map(|(own, _)| own))
                    .any(|own| own.atom == unknown.atom);
                found.extend(
                    (!is_known
                        && !self
                            .forms
                            .symbols
                            .has_locals(&self.forms.atom(unknown.atom).to_fraction()?))
                    .then_some(unknown),
                );
            }
        }
        Ok(found)
    }

    pub fn rewrite(&mut self, unknown: &Unknown, value: &Value) -> Outcome<bool> {
        let value = self.applied(value)?;
        let is_progress = !self.forms.depends_on(&value, unknown.atom)?;
        if is_progress {
            // A divisor that is not zero is not so in its new form either.
            let restated = |granted: &Requirement| match granted {
                Requirement::Nonzero(divisor)
                    if self.forms.symbols.depends_on(divisor, unknown.atom) =>
                {
                    self.forms
                        .replaced(&self.forms.wrap(divisor.clone()), unknown.atom, &value)
                        .ok()?
                        .to_fraction()
                        .ok()
                }
                _ => None,
            };
            let divisors: Vec<Requirement> =
                self.granted.iter().filter_map(restated).map(Requirement::Nonzero).collect();
            self.granted.extend(divisors);
            self.rewrites.push((unknown.clone(), value));
        }
        Ok(is_progress)
    }

    /// Runs a job that evaluates only parts of what is known to have a value.
    pub fn granting<T>(&mut self, job: impl FnOnce(&Self) -> Outcome<T>) -> Outcome<T> {
        let (result, needs) = self.forms.symbols.watching(|| job(self));
        self.granted.extend(needs.into_iter().filter(|_| result.is_ok()));
        result
    }

    /// Whether each need is proved, or is one that the sides of the claim have too.
    pub fn grants(&self, needs: &[Requirement]) -> Outcome<bool> {
        for need in needs.iter().filter(|need| !self.granted.contains(need)) {
            let is_met = match need {
                Requirement::Nonzero(divisor) => {
                    let divisor = self.forms.wrap(divisor.clone());
                    self.is_nonzero(&divisor)? || self.is_nonzero(&self.applied(&divisor)?)?
                }
                _ => self.forms.symbols.is_met(need)?,
            };
            if !is_met {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether each factor of the numerator is not zero, or divides a divisor of the claim.
    pub fn is_nonzero(&self, formula: &Value) -> Outcome<bool> {
        let divides = |factor: &Value, granted: &Requirement| match (granted, factor.to_fraction())
        {
            (Requirement::Nonzero(divisor), Ok(factor)) => {
                divisor.numerator().div(&factor).is_ok_and(|rest| rest.is_polynomial())
            }
            _ => false,
        };
        let is_nonzero = |(factor, _): &(Value, i64)| {
            factor.surely(Signs::NONZERO)
                || self.granted.iter().any(|granted| divides(factor, granted))
                || self.is_generically_nonzero(factor).unwrap_or(false)
        };
        Ok(!formula.is(0)
            && self.forms.factors(&self.forms.halves(formula)?[0])?.iter().all(is_nonzero))
    }

    /// For fixed integers a polynomial in variables and their integer powers is a rational function
    /// of the generic variables. If it is not zero at one point, it is not at any generic one.
    fn is_generically_nonzero(&self, polynomial: &Value) -> Outcome<bool> {
        let (forms, symbols) = (self.forms, self.forms.symbols);
        let atoms = forms.atoms(polynomial)?;
        let generic: Vec<usize> = atoms
            .iter()
            .map(|(index, _)| *index)
            .filter(|&index| symbols.is_generic(index))
            .collect();
        let is_rational = |(_, atom): &(usize, Atom)| match atom {
            Atom::Power(_, exponent) => symbols.has_integer_terms(exponent),
            other => matches!(other, Atom::Variable(_)),
        };
        let at = |value: i64| {
            generic.iter().try_fold(polynomial.clone(), |rest, &index| {
                forms.replaced(&rest, index, &Value::ratio(value, 2))
            })
        };
        Ok(!generic.is_empty()
            && atoms.iter().all(is_rational)
            && [1, 3]
                .into_iter()
                .any(|value| at(value).is_ok_and(|there| there.surely(Signs::NONZERO))))
    }

    /// Takes one step of each recursion that no other value of it lies above. Tells whether there was any.
    ///
    /// A sum whose term changes with its end is no recursion, but its last term may show a sign.
    pub fn unfold(
        &mut self,
        formulas: &[Value],
        wanted: Signs,
        round: i64,
        is_inductive: bool,
    ) -> Outcome<bool> {
        let (forms, mut open) = (self.forms, self.unknowns(formulas)?);
        let shares_variable = |inputs: &[Value], end: &Value| {
            let mask = |value: &Value| {
                value.to_fraction().map_or(0, |fraction| forms.symbols.variables(&fraction))
            };
            inputs.iter().any(|input| mask(input) & mask(end) != 0)
        };
        let all = open.clone();
        let is_wanted =
            |unknown: &Unknown| is_inductive || all.iter().any(|other| is_above(unknown, other));
        open.retain(|unknown| match (unknown.binder(), unknown.inputs_and_ends()) {
            (None, _) => round == 0 || is_wanted(unknown),
            (Some(Binder::Sum | Binder::Product), (inputs, [_, Some(to)])) => {
                wanted != Signs::ZERO || !shares_variable(inputs, to) && is_wanted(unknown)
            }
            _ => false,
        });
        // The last term of a sum often settles an induction, and costs less than a clause.
        if is_inductive && round == 0 && open.iter().any(|own| own.binder().is_some()) {
            open.retain(|own| own.binder().is_some());
        }
        let mut has_unfolded = false;
        for unknown in open.iter().filter(|own| !open.iter().any(|other| is_above(other, own))) {
            if let Some(value) =
                tried(self.granting(|this| this.evaluator.unfolded(forms.context, unknown)))?
            {
                has_unfolded |= self.rewrite(unknown, &value)?;
                let method = if unknown.binder().is_some() {
                    "splitting off terms".into()
                } else {
                    format!("the recursion of {}", unknown.name)
                };
                forms.symbols.note(&method, String::new);
            }
        }
        Ok(has_unfolded)
    }
}
