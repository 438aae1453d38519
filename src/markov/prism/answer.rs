//! The value of a property in the initial state.

use super::Query;
use super::expression::{Datum, Expression};
use super::property::{Property, Time};
use super::space::Space;
use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::markov::Chain;
use crate::number::{Context, Value};

pub(super) fn indicator(states: &[bool]) -> Vec<Value> {
    states.iter().map(|&holds| i64::from(holds).into()).collect()
}

struct Solver<'a> {
    context: &'a Context,
    space: Space<'a>,
    chain: Chain,
    is_continuous: bool,
}

impl Query {
    pub fn answer(&self, context: &Context, settings: &[Value]) -> Outcome<Value> {
        let (space, chain) = Space::explore(self, context, settings)?;
        let solver = Solver { context, space, chain, is_continuous: self.model.is_continuous };
        let (space, chain) = (&solver.space, &solver.chain);

        match &self.property {
            Property::LongRun(states) => {
                chain.long_run(context, &indicator(&space.satisfying(states)?))
            }
            Property::LongRunReward => chain.long_run(context, &space.total_rewards()),
            Property::RewardUntil(target) => {
                solver.reward_until(&space.satisfying(target)?, &space.total_rewards())
            }
            Property::RewardAt { time, cumulative } => {
                let rewards = if *cumulative {
                    space.total_rewards()
                } else {
                    space.rewards.iter().map(|[staying, _]| staying.clone()).collect()
                };
                Ok(solver
                    .after(chain, rewards, &solver.time(time, 0)?, *cumulative)?
                    .swap_remove(0))
            }
            Property::Until { through, target, window, complement } => {
                let probability = solver.until(
                    &space.satisfying(through)?,
                    &space.satisfying(target)?,
                    window,
                )?;
                (if *complement { 1 - probability } else { probability }).checked()
            }
        }
    }
}

impl Solver<'_> {
    /// A time bound; in discrete time `shift` moves a strict bound to the next step.
    fn time(&self, time: &Expression, shift: i64) -> Outcome<Value> {
        let time = self.space.scene(&[]).value(time)? + if self.is_continuous { 0 } else { shift };
        if time.admits(Signs::NONNEGATIVE)? {
            Ok(time)
        } else {
            Err(Fault::domain("a time bound of the property is negative"))
        }
    }

    fn after(
        &self,
        chain: &Chain,
        values: Vec<Value>,
        time: &Value,
        cumulative: bool,
    ) -> Outcome<Vec<Value>> {
        if self.is_continuous {
            return chain.after_time(self.context, values, time, cumulative);
        }
        let steps = Datum::Number(time.clone())
            .word()
            .map_err(|fault| fault.clone().explained(fault.cause(), "the steps of a `dtmc`"))?;
        chain.after_steps(self.context, values, steps as u64, cumulative)
    }

    fn reward_until(&self, target: &[bool], rewards: &[Value]) -> Outcome<Value> {
        let open: Vec<bool> = target.iter().map(|reached| !reached).collect();
        let lost: Vec<bool> = self.chain.can_reach(target, &open).iter().map(|may| !may).collect();
        let may_be_lost = self.chain.can_reach(&lost, &open);
        if may_be_lost[0] {
            return Err(Fault::diverges(
                "the expected reward is infinite, since the target may never be reached",
            ));
        }
        let running: Vec<bool> =
            open.iter().zip(may_be_lost).map(|(open, lost)| *open && !lost).collect();
        self.chain
            .expected(self.context, &running, &|state| rewards[state].clone(), &|_| 0.into())?
            .at(0)
    }

    fn until(
        &self,
        through: &[bool],
        target: &[bool],
        [from, to]: &[Time<Expression>; 2],
    ) -> Outcome<Value> {
        let start = from
            .as_ref()
            .map_or(Ok(0.into()), |(time, strict)| self.time(time, (*strict).into()))?;
        let is_delayed =
            !start.has_sign(Signs::ZERO)? || from.as_ref().is_some_and(|(_, strict)| *strict);
        let mut values = match to {
            None if !is_delayed => return self.chain.until(self.context, through, target)?.at(0),
            None => self.chain.until(self.context, through, target)?.values()?,
            Some((time, strict)) => {
                let length = self.time(time, -i64::from(*strict))? - &start;
                let is_open = *strict && self.is_continuous;
                if !length.admits(if is_open { Signs::POSITIVE } else { Signs::NONNEGATIVE })? {
                    return Err(Fault::domain("the time window of the property is empty"));
                }
                let open: Vec<bool> = through
                    .iter()
                    .zip(target)
                    .map(|(through, target)| *through && !target)
                    .collect();
                self.after(&self.chain.stopped(&open), indicator(target), &length, false)?
            }
        };
        if is_delayed {
            // Until the window opens the path must stay in `through`; in discrete time, up to the step before.
            let last_step = i64::from(!self.is_continuous);
            values = self.after(&self.chain, values, &last_step.into(), false)?;
            let allowed = values
                .iter()
                .zip(indicator(through))
                .map(|(value, allowed)| value * allowed)
                .collect();
            values =
                self.after(&self.chain.stopped(through), allowed, &(start - last_step), false)?;
        }
        values.swap_remove(0).checked()
    }
}
