//! A recursion at a symbolic index, as an atom whose sign is found by induction on its calls.

use super::evaluator::Evaluator;
use super::signature::{Kind, Signature};
use super::term::Slot;
use super::unknowns::{Origin, Source, admitting};
use crate::algebra::{Domain, End, Label, Requirement, Signs, Symbols};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::source::Span;
use crate::base::work;
use crate::flint::Fraction;
use crate::number::cases::{Next, each_case, is_split};
use crate::number::{Context, Forms, Value};
use crate::syntax::tree::Expr;
use std::rc::Rc;

/// Steps for running a recursion to its end before it is left unknown, and for finding its sign.
const TRIAL_EFFORT: u64 = 100_000;
const SIGN_EFFORT: u64 = 60_000;
const MOST_ASSUMPTIONS: usize = 4;

impl Evaluator<'_> {
    /// A call that would split the domain, or never end, stays unknown in a table that admits that.
    pub(super) fn or_as_unknown(
        &self,
        context: &Context,
        index: usize,
        arguments: &[Value],
        expand: impl Fn() -> Outcome<Value>,
    ) -> Outcome<Value> {
        let definition = &self.program.definitions[index];
        if !definition.is_recursive
            || definition.has_matrices
            || admitting(context, arguments).is_none()
            || self.unknowns.on_trial.borrow().contains(&index)
        {
            return expand();
        }
        let implicit =
            definition.uses.iter().map(|&variable| Value::from(self.get(Slot::Declared(variable))));
        let values: Vec<Value> = arguments.iter().cloned().chain(implicit).collect();
        let is_symbolic =
            values.iter().any(|value| matches!(value, Value::Form(_)) && value.is_surely_integer());
        let Some(forms) = admitting(context, &values).filter(|_| is_symbolic) else {
            return expand();
        };
        let (label, fractions) = (
            self.label_of_call(index),
            values.iter().map(Value::to_fraction).collect::<Outcome<Vec<_>>>()?,
        );
        if forms.symbols.has_unknown(&label, &fractions) {
            return self.unknown_call(forms, index, &values);
        }
        self.unknowns.on_trial.borrow_mut().push(index);
        let (trial, needs) = forms.symbols.watching(|| work::attempt(TRIAL_EFFORT, &expand));
        self.unknowns.on_trial.borrow_mut().pop();
        match trial {
            Ok(value) => {
                forms.symbols.pass_on(needs);
                Ok(value)
            }
            Err(_) => self.unknown_call(forms, index, &values),
        }
    }

    fn label_of_call(&self, index: usize) -> Label {
        let is_in_library = self.unknowns.is_library;
        let origin = Rc::new(Origin {
            is_in_library,
            source: Source::Call(index),
            inner: Default::default(),
        });
        Label {
            name: self.program.definitions[index].name.as_str().into(),
            identity: [index, is_in_library.into()],
            origin,
            summand: None,
        }
    }

    fn unknown_call(&self, forms: Forms, index: usize, values: &[Value]) -> Outcome<Value> {
        let arguments = values.iter().map(Value::to_fraction).collect::<Outcome<_>>()?;
        let atom = forms.symbols.unknown(self.label_of_call(index), arguments, || {
            let domain = Domain::signed(self.signs_of_recursion(index, values));
            // An atom stands for a value or a gap. Known signs show that no clause diverges.
            if domain.signs == Signs::ANY
                && !self.unknowns.is_library
                && self.program.may_diverge(&Expr::name(
                    &self.program.definitions[index].name,
                    Span::default(),
                ))
            {
                return Err(Fault::unsupported(
                    "a step of this recursion is not shown to converge",
                ));
            }
            let Some(bound) = self.proved_bound(forms.context, index, values)? else {
                return Ok(domain);
            };
            let end = |value: Fraction| Some(End { value, closed: true });
            let [lower, _] = domain.ends();
            Ok(Domain {
                signs: domain.signs & Signs::REAL,
                ..Domain::between([lower.or(end(bound.neg())), end(bound)], false)
            })
        })?;
        // The library calls its recursions only where they end.
        if !self.unknowns.is_library {
            forms.symbols.require(Requirement::Exists, &atom)?;
        }
        Ok(forms.wrap(atom))
    }

    /// The body of the clause that fits, for the arguments and then the variables that it reads.
    pub(super) fn one_step(
        &self,
        context: &Context,
        index: usize,
        values: &[Value],
    ) -> Outcome<Value> {
        let definition = &self.program.definitions[index];
        let (arguments, implicit) = values.split_at(definition.arity);
        let slots = definition.uses.iter().copied().map(Slot::Declared);
        let on_trial = self.unknowns.on_trial.take();
        let result = self.with_only(slots.zip(implicit.iter().cloned()), || {
            self.by_first_rule(context, index, arguments)
        });
        self.unknowns.on_trial.replace(on_trial);
        result
    }

    /// If each clause has some signs wherever the calls in it have them, every value has.
    fn signs_of_recursion(&self, index: usize, values: &[Value]) -> Signs {
        let Some(signature) = values.iter().map(Kind::of).collect::<Option<Signature>>() else {
            return Signs::ANY;
        };
        let covers = |(own, known, _): &&(usize, Signature, Signs)| {
            *own == index && signature.iter().zip(known).all(|(kind, known)| kind.is_within(known))
        };
        let is_same =
            |(own, known, _): &&(usize, Signature, Signs)| *own == index && *known == signature;
        let known = self
            .unknowns
            .assumed
            .borrow()
            .iter()
            .rfind(covers)
            .or(self.unknowns.shown.borrow().iter().find(is_same))
            .map(|known| known.2);
        let depth = self.unknowns.assumed.borrow().len();
        if known.is_some() || depth == MOST_ASSUMPTIONS {
            return known.unwrap_or(Signs::ANY);
        }
        // What an outer induction assumes is what it needs of an inner one.
        let outer = self
            .unknowns
            .assumed
            .borrow()
            .iter()
            .rfind(|(own, ..)| *own == index)
            .map(|known| known.2);
        let mut signs = outer.unwrap_or(Signs::POSITIVE);
        while signs != Signs::ANY {
            self.unknowns.assumed.borrow_mut().push((index, signature.clone(), signs));
            let found = self
                .aside(|| {
                    work::capped(SIGN_EFFORT, || self.signs_of_clauses(index, &signature, signs))
                })
                .unwrap_or(Signs::ANY);
            self.unknowns.assumed.borrow_mut().pop();
            if found.within(signs) {
                break;
            }
            // An inner call that breaks the assumption has no known signs at all.
            let wider = [Signs::NONNEGATIVE, Signs::REAL]
                .into_iter()
                .find(|&wider| wider != signs && (found & Signs::REAL | signs).within(wider));
            signs = wider.filter(|_| outer.is_none()).unwrap_or(Signs::ANY);
        }
        self.unknowns.shown.borrow_mut().extend((depth == 0).then_some((index, signature, signs)));
        signs
    }

    /// The signs of the first case that has others than those assumed; none if there is no such case.
    fn signs_of_clauses(&self, index: usize, signature: &[Kind], assumed: Signs) -> Outcome<Signs> {
        let mut found = Signs::NONE;
        each_case(Symbols::deducing(), |context, symbols, may_split| {
            let argument = |(place, kind): (usize, &Kind)| {
                Ok(Value::exact(
                    symbols.variable(&place.to_string(), kind.domain(symbols)?)?,
                    symbols,
                ))
            };
            let values: Vec<Value> =
                signature.iter().enumerate().map(argument).collect::<Outcome<_>>()?;
            found = match self.one_step(context, index, &values) {
                outcome if is_split(&outcome) && may_split => return Ok(Next::Split),
                Err(fault) if matches!(fault.cause(), Cause::Undefined | Cause::Domain) => {
                    Signs::NONE
                }
                outcome => outcome?.signs()?,
            };
            Ok(if found.within(assumed) { Next::Continue } else { Next::Stop })
        })?;
        Ok(found)
    }
}
