//! The induction on one unbounded integer, in each case of the other variables.

use super::polynomial;
use super::ring::Hypotheses;
use super::scope::{self, Linear, Reads, Scope};
use super::tail::Tail;
use crate::certificate::checker::case::Case;
use crate::certificate::checker::evaluate::Evaluator;
use crate::certificate::checker::number::whole;
use crate::certificate::checker::record::{Claim, File, Tree, Variable};
use crate::certificate::checker::step::try_step;
use crate::certificate::checker::stop::{Checked, Stop, rejected, uncovered};

const MOST_LEADS: usize = 3;
const HIGHEST_ORDER: i64 = 10;
/// A claim whose conditions fail here is taken to be about a few values, which are better listed.
const FAR: i64 = 300;

struct Induction<'a> {
    file: &'a File,
    claim: &'a Claim,
    step: &'a [Tree],
    reads: &'a Reads<'a>,
    lead: &'a Variable,
}

/// The outcome, if the step is an equation that this method verifies or finds false.
pub fn check(file: &File, claim: &Claim, step: &[Tree]) -> Option<Checked<()>> {
    let leads: Vec<&Variable> =
        file.variables.iter().filter(|own| is_unbounded(claim, own)).collect();
    if leads.is_empty() || step[1].split().0 != "=" {
        return None;
    }
    let reads = Reads::of(file).ok()?;
    let read = reads.of_all([&step[0], &step[2]]);
    let leads = leads.into_iter().filter(|lead| read.names.contains(lead.name.as_str()));
    leads.take(MOST_LEADS).find_map(|lead| {
        let outcome = Induction { file, claim, step, reads: &reads, lead }.in_each_case();
        matches!(outcome, Ok(()) | Err(Stop::Rejected(_))).then_some(outcome)
    })
}

fn is_unbounded(claim: &Claim, variable: &Variable) -> bool {
    variable.integer
        && variable.ends[1].is_none()
        && claim.given().all(|(name, _)| *name != variable.name)
}

impl<'a> Induction<'a> {
    fn in_each_case(&self) -> Checked<()> {
        let (mut next, mut is_inhabited) = (Some(Case::default()), false);
        while let Some(case) = next {
            let work = polynomial::work_left();
            let mut evaluator = Evaluator::new(self.file, self.claim, case, work);
            // For each `n`, a formula that accepts a fraction for an integer is rational in it.
            let others = self
                .file
                .variables
                .iter()
                .filter(|own| is_unbounded(self.claim, own) && own.name != self.lead.name);
            evaluator.widened = others.map(|own| own.name.as_str()).collect();
            let outcome = self.in_case(&mut evaluator);
            polynomial::spend(work - evaluator.work_left + 200)?;
            if evaluator.has_drawn(&self.lead.name) {
                return uncovered("a variable that depends on the index");
            }
            is_inhabited |= outcome?;
            next = evaluator.case.next()?;
        }
        if is_inhabited { Ok(()) } else { uncovered("a point of the domain") }
    }

    /// False if the case is outside the domain.
    fn in_case(&self, evaluator: &mut Evaluator<'a>) -> Checked<bool> {
        let name = self.lead.name.as_str();
        for condition in &self.claim.conditions {
            if !evaluator.binding([(name, whole(FAR))], |inner| inner.holds(condition, true))? {
                let varies = self.reads.of_all([condition]).names.contains(name);
                return if varies { uncovered("a bounded index") } else { Ok(false) };
            }
        }
        let Some(lower) = &self.lead.ends[0] else {
            return uncovered("integers without a least one");
        };
        let least = scope::small(&evaluator.value(lower)?)?;
        let mut tail = Tail::new(evaluator, self.file, self.reads, least);
        let order = self.order_of_step(&mut tail)?;
        tail.close()?;
        let start = self.first_values(tail.evaluator, least, tail.start, order.max(1))?;
        tail.check_states_at(start).map(|()| true)
    }

    /// How many values in a row imply the next.
    fn order_of_step(&self, tail: &mut Tail<'a, '_>) -> Checked<i64> {
        let mut hypotheses = Hypotheses::default();
        for order in 0..=HIGHEST_ORDER {
            let scope = Scope::from([(self.lead.name.as_str(), Linear::index().moved(order))]);
            let (left, right) =
                (tail.value(&self.step[0], &scope)?, tail.value(&self.step[2], &scope)?);
            let difference = left.minus(&right)?.top.cleared(&|state| tail.is_unit(state));
            if hypotheses.imply_or_add(&difference, &mut |ratio| tail.reciprocal(ratio))? {
                return Ok(order);
            }
        }
        uncovered("a longer recurrence")
    }

    /// Computes the step from the least index on, until it has held `count` times in a row from
    /// `start` or later. Gives the first of those.
    fn first_values(
        &self,
        evaluator: &mut Evaluator<'a>,
        least: i64,
        start: i64,
        count: i64,
    ) -> Checked<i64> {
        let mut run = 0;
        for index in least..start + FAR {
            let bindings = [(self.lead.name.as_str(), whole(index))];
            run = match evaluator.binding(bindings, |inner| try_step(inner, self.claim, self.step))
            {
                Ok((_, true)) => run + i64::from(index >= start),
                Ok(_) if evaluator.case.is_loose || index == least && !self.lead.closed[0] => {
                    return uncovered("more than algebra");
                }
                Ok(_) => return rejected("the claim is false at a point of its domain"),
                Err(Stop::Outside | Stop::Undefined) => 0,
                Err(stop) => return Err(stop),
            };
            if run == count {
                return Ok(index + 1 - count);
            }
        }
        uncovered("a start for the induction")
    }
}
