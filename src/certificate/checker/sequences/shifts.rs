//! Later values of the sequences that stay symbols, written in terms of them.

use super::polynomial::{Field, Ratio, spend};
use super::ring::Sequence;
use super::scope::{Linear, Scope, small};
use super::state::State;
use super::tail::Tail;
use crate::certificate::checker::form::bound_name;
use crate::certificate::checker::number::{Number::Plain, whole};
use crate::certificate::checker::record::Tree;
use crate::certificate::checker::stop::{Checked, rejected, uncovered};
use malachite_base::num::arithmetic::traits::Ceiling;

const MOST_STATES: usize = 48;

/// Whether it is a sum, its term and its index.
fn parts_of(fold: &Tree) -> Checked<(bool, &Tree, &str)> {
    let (head, [body, index, ..]) = fold.split() else { return rejected("a sum without an index") };
    Ok((head == "sum", body, bound_name(index)?))
}

impl<'a> Tail<'a, '_> {
    pub fn state(&mut self, state: State<'a>) -> Checked<Sequence> {
        if !self.states.contains(&state) && self.states.len() < MOST_STATES {
            self.states.push(state.clone());
        }
        let place = self.states.iter().position(|own| *own == state);
        place.map(Sequence::state).map_or(uncovered("fewer sequences"), Ok)
    }

    /// Whether it is never zero.
    pub fn is_unit(&self, state: usize) -> bool {
        matches!(self.states[state], State::Power(_) | State::Gamma(_))
    }

    /// `Γ(argument)`, or `1/Γ(argument)`, which is zero at the poles.
    pub fn gamma(&mut self, argument: &Linear, is_divisor: bool) -> Checked<Sequence> {
        let Plain(rest) = &argument.rest else { return uncovered("a factorial of a root") };
        let steps = small(&Plain(rest.ceiling().into()))? - 1;
        if argument.is_integer() && self.sign(&argument.ratio())?.is_le() {
            return if is_divisor {
                Ok(Sequence::whole(0))
            } else {
                uncovered("a factorial of negative order")
            };
        }
        let base = argument.moved(-steps);
        let factors = (steps.min(0)..steps.max(0))
            .fold(Ratio::of_whole(1), |all, step| all.times(&base.moved(step).ratio()));
        let factor = Sequence::of(if steps < 0 { self.reciprocal(&factors)? } else { factors });
        let value = if base == Linear::constant(whole(1)) {
            factor
        } else {
            factor.times(&self.state(State::Gamma(base))?)?
        };
        if is_divisor { self.inverse(&value) } else { Ok(value) }
    }

    /// A recursion is unfolded until its first varying argument is at most a multiple of `n`.
    pub fn call(
        &mut self,
        name: &'a str,
        arguments: Vec<Linear>,
        inherited: Scope<'a>,
    ) -> Checked<Sequence> {
        let call = State::Call(name, arguments.clone(), inherited.clone());
        if self.reads.of_definition(name).is_some_and(|read| read.calls.contains(name)) {
            let index = arguments.iter().find(|own| own.varies());
            let Some(index) =
                index.filter(|own| own.n > 0 && !inherited.values().any(Linear::varies))
            else {
                return uncovered("a recursion along the index");
            };
            if small(&index.rest)? <= 0 {
                return self.state(call);
            }
        }
        spend(4 * self.unfolded.len() as u64)?;
        if let Some((_, known)) = self.unfolded.iter().find(|(own, _)| *own == call) {
            return Ok(known.clone());
        }
        let (body, scope) = self.entered(name, &arguments, &inherited)?;
        let value = self.value(body, &scope)?;
        self.unfolded.push((call, value.clone()));
        Ok(value)
    }

    pub fn fold(
        &mut self,
        tree: &'a Tree,
        scope: &Scope<'a>,
        ends: [Linear; 2],
    ) -> Checked<Sequence> {
        let (is_sum, body, index) = parts_of(tree)?;
        let ([from, to], mut scope) = (&ends, self.scope_of(body, scope)?);
        let (first, last) = (small(&from.rest)?, small(&to.rest)?);
        scope.remove(index);
        if from.n == to.n {
            return self.terms_between(tree, &scope, from, last + 1 - first);
        }
        if self.sign(&to.minus(from).ratio())?.is_lt() {
            return Ok(Sequence::whole(i64::from(!is_sum)));
        }
        if scope.values().any(Linear::varies) {
            return if is_sum {
                self.telescoped(body, index, scope, ends)
            } else {
                uncovered("a product whose term varies")
            };
        }
        // The state starts at a constant or a multiple of `n`, and ends at most at such a multiple.
        let (below, above) = (if from.n == 0 { 0 } else { (-first).max(0) }, last.max(0));
        if from.n != 0 && first > 0 {
            let longer = self.fold(tree, &scope, [from.moved(-first), to.clone()])?;
            let extra = self.terms_between(tree, &scope, &from.moved(-first), first)?;
            return if is_sum {
                longer.minus(&extra)
            } else {
                longer.times(&self.inverse(&extra)?)
            };
        }
        let inner = [from.moved(below), to.moved(-above)];
        self.sign(&inner[1].minus(&inner[0]).ratio())?;
        let parts = [
            self.terms_between(tree, &scope, from, below)?,
            self.terms_between(tree, &scope, &inner[1].moved(1), above)?,
        ];
        let state = self.state(State::Fold(tree, scope, inner))?;
        parts
            .iter()
            .try_fold(state, |all, part| if is_sum { all.plus(part) } else { all.times(part) })
    }

    /// The sum or product of so many terms.
    fn terms_between(
        &mut self,
        fold: &'a Tree,
        scope: &Scope<'a>,
        from: &Linear,
        count: i64,
    ) -> Checked<Sequence> {
        let ((is_sum, body, index), mut scope) = (parts_of(fold)?, scope.clone());
        (0..count).try_fold(Sequence::whole(i64::from(!is_sum)), |all, step| {
            scope.insert(index, from.moved(step));
            let term = self.value(body, &scope)?;
            if is_sum { all.plus(&term) } else { all.times(&term) }
        })
    }

    /// Writes the next value of each state in terms of the states. So if all have a value at one `n`
    /// past the start, and those taken to be positive are so, the same is true at every later one.
    pub fn close(&mut self) -> Checked<()> {
        loop {
            let before = (self.states.len(), self.positive.len());
            (0..before.0).try_for_each(|state| self.check_next_value(state))?;
            if before == (self.states.len(), self.positive.len()) {
                return Ok(());
            }
        }
    }

    fn check_next_value(&mut self, state: usize) -> Checked<()> {
        let must_be_positive = self.positive.contains(&state);
        let is_as_assumed = match self.states[state].clone() {
            State::Power(base) => !must_be_positive || base.sign()?.is_gt(),
            State::Gamma(argument) => !must_be_positive || argument.n >= 0,
            State::Sum(..) => !must_be_positive,
            State::Call(name, arguments, inherited) => {
                let next =
                    self.call(name, arguments.iter().map(|own| own.later(1)).collect(), inherited)?;
                !must_be_positive || self.is_positive(&next)?
            }
            State::Fold(tree, scope, ends) => {
                let next = self.fold(tree, &scope, ends.map(|own| own.later(1)))?;
                !must_be_positive || self.is_positive(&next)?
            }
        };
        if is_as_assumed { Ok(()) } else { uncovered("a divisor of one sign") }
    }

    fn is_positive(&mut self, value: &Sequence) -> Checked<bool> {
        Ok(self.common_sign(&value.top)? == self.common_sign(&value.bottom)?)
    }

    /// Computes the recursions, sums and products at one `n`.
    pub fn check_states_at(&mut self, n: i64) -> Checked<()> {
        let there = |own: &Linear| own.later(n).rest;
        for (place, state) in self.states.clone().into_iter().enumerate() {
            let value = match state {
                State::Call(name, arguments, scope) => {
                    let bindings = scope.into_iter().map(|(name, own)| (name, own.rest));
                    self.evaluator.binding(bindings, |inner| {
                        inner.call_with(name, arguments.iter().map(there).collect())
                    })?
                }
                State::Fold(tree, scope, ends) => {
                    let bindings = scope.into_iter().map(|(name, own)| (name, own.rest));
                    self.evaluator.binding(bindings, |inner| {
                        inner.fold_between(tree, &ends.each_ref().map(there))
                    })?
                }
                _ => continue,
            };
            if self.positive.contains(&place) && value.sign()?.is_le() {
                return uncovered("a divisor of one sign");
            }
        }
        Ok(())
    }
}
