//! Formulas as sequences in `n`, from a start on. The start moves up until no divisor is zero and
//! no comparison changes after it.

use super::polynomial::{Polynomial, Ratio, spend};
use super::ring::{Form, Sequence};
use super::scope::{Linear, Reads, Scope, small};
use super::state::{Family, State};
use crate::certificate::checker::evaluate::Evaluator;
use crate::certificate::checker::number::{Number, whole};
use crate::certificate::checker::record::{File, Tree};
use crate::certificate::checker::stop::{Checked, uncovered};
use std::cmp::Ordering;
use std::collections::BTreeSet;

const LATEST_START: i64 = 200;
const DEEPEST: u32 = 300;

pub struct Tail<'a, 'e> {
    pub evaluator: &'e mut Evaluator<'a>,
    pub file: &'a File,
    pub reads: &'a Reads<'a>,
    /// Never negative.
    pub start: i64,
    pub states: Vec<State<'a>>,
    /// The states that are taken to be positive, which `close` must then show.
    pub positive: BTreeSet<usize>,
    pub unfolded: Vec<(State<'a>, Sequence)>,
    pub families: Vec<Family>,
    depth: u32,
}

impl<'a, 'e> Tail<'a, 'e> {
    pub fn new(
        evaluator: &'e mut Evaluator<'a>,
        file: &'a File,
        reads: &'a Reads<'a>,
        least: i64,
    ) -> Self {
        let (states, positive, unfolded, families) = Default::default();
        Tail {
            evaluator,
            file,
            reads,
            start: least.max(0),
            states,
            positive,
            unfolded,
            families,
            depth: 0,
        }
    }

    /// Runs one level of a descent through trees and calls.
    pub fn nested<T>(&mut self, job: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        self.depth += 1;
        let result = if self.depth > DEEPEST {
            uncovered("too deep a recursion")
        } else {
            spend(1).and_then(|()| job(self))
        };
        self.depth -= 1;
        result
    }

    pub fn pass_roots(&mut self, polynomial: &Polynomial<Number>) -> Checked<()> {
        self.start = polynomial.last_root(self.start - 1)?.map_or(self.start, |root| root + 1);
        if self.start > LATEST_START { uncovered("an earlier start") } else { Ok(()) }
    }

    pub fn reciprocal(&mut self, ratio: &Ratio) -> Checked<Ratio> {
        let flipped = ratio.flipped()?;
        self.pass_roots(&ratio.top).map(|()| flipped)
    }

    pub fn sign(&mut self, ratio: &Ratio) -> Checked<Ordering> {
        let product = ratio.top.times(&ratio.bottom);
        for start in self.start..=LATEST_START {
            if let Some(sign) = product.sign_from(start)? {
                self.start = start;
                return Ok(sign);
            }
        }
        uncovered("an earlier start")
    }

    /// The sign that all its terms have, if their states are positive, which they must then be.
    pub fn common_sign(&mut self, form: &Form) -> Checked<Ordering> {
        let mut signs = BTreeSet::new();
        for (monomial, coefficient) in &form.0 {
            self.positive.extend((0..monomial.len()).filter(|&state| monomial[state] != 0));
            signs.insert(self.sign(coefficient)?);
        }
        signs
            .pop_first()
            .filter(|_| signs.is_empty())
            .map_or(uncovered("a divisor of one sign"), Ok)
    }

    pub fn inverse(&mut self, value: &Sequence) -> Checked<Sequence> {
        let Some((monomial, coefficient)) =
            value.top.0.first_key_value().filter(|_| value.top.0.len() == 1)
        else {
            self.common_sign(&value.top)?;
            return Ok(Sequence { top: value.bottom.clone(), bottom: value.top.clone() });
        };
        let divisors: Vec<usize> = (0..monomial.len())
            .filter(|&state| monomial[state] != 0 && !self.is_unit(state))
            .collect();
        self.positive.extend(divisors);
        let factor = Sequence::term(
            monomial.iter().map(|exponent| -exponent).collect(),
            self.reciprocal(coefficient)?,
        );
        Sequence { top: value.bottom.clone(), ..Sequence::whole(1) }.times(&factor)
    }

    pub fn value(&mut self, tree: &'a Tree, scope: &Scope<'a>) -> Checked<Sequence> {
        match self.constant(tree, scope)? {
            Some(value) => Ok(Sequence::of(Ratio::constant(value))),
            None => self.nested(|tail| tail.varying(tree, scope)),
        }
    }

    fn varying(&mut self, tree: &'a Tree, scope: &Scope<'a>) -> Checked<Sequence> {
        match tree.split() {
            (name, []) if scope.contains_key(name) => Ok(Sequence::of(scope[name].ratio())),
            (name, operands) if self.is_call(name, operands.len()) => {
                let arguments = self.linears(operands, scope)?;
                self.call(name, arguments, self.inherited(name, scope))
            }
            ("+", terms) => terms
                .iter()
                .try_fold(Sequence::whole(0), |sum, term| sum.plus(&self.value(term, scope)?)),
            ("*", factors) => factors
                .iter()
                .try_fold(Sequence::whole(1), |all, own| all.times(&self.value(own, scope)?)),
            ("-", [only]) => Sequence::whole(0).minus(&self.value(only, scope)?),
            ("/", [only]) => self.value(only, scope).and_then(|divisor| self.inverse(&divisor)),
            ("if", [condition, yes, no]) => self
                .holds(condition, scope)
                .and_then(|truth| self.value(if truth { yes } else { no }, scope)),
            ("^", [base, exponent]) => match self.constant(exponent, scope)? {
                Some(count) => {
                    self.value(base, scope).and_then(|base| self.raised(&base, small(&count)?))
                }
                None => self.hypergeometric(tree, scope),
            },
            ("sum" | "prod", [_, _, from, to]) => {
                let ends = [self.linear(from, scope)?, self.linear(to, scope)?];
                self.fold(tree, scope, ends)
            }
            ("rising" | "falling" | "binomial" | "!", _) => self.hypergeometric(tree, scope),
            (head, _) => uncovered(format!("`{head}` of an index")),
        }
    }

    fn raised(&mut self, base: &Sequence, count: i64) -> Checked<Sequence> {
        let base = if count < 0 { self.inverse(base)? } else { base.clone() };
        (0..count.abs()).try_fold(Sequence::whole(1), |power, _| power.times(&base))
    }

    fn hypergeometric(&mut self, tree: &'a Tree, scope: &Scope<'a>) -> Checked<Sequence> {
        let anywhere = Linear::constant(whole(0));
        let term = self.primitive(tree, scope, &[anywhere.clone(), anywhere.clone()])?;
        self.term_at(&term, &anywhere)
    }
}
