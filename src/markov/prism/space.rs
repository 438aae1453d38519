//! The reachable states of a model, with their moves and rewards.

use super::Query;
use super::expression::{Datum, Expression, Scene, Type, real};
use super::model::{Command, ConstantValue};
use crate::algebra::Signs;
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::markov::Chain;
use crate::number::{Context, Value};

type State = Vec<i64>;
type Moves = Vec<(State, Value)>;

/// The outcomes of one choice: updates, each with its rate or probability.
type Branches = Vec<(Vec<(usize, i64)>, Value)>;

pub struct Space<'a> {
    query: &'a Query,
    context: &'a Context,
    constants: Vec<Datum>,
    ranges: Vec<[i64; 2]>,
    states: Vec<State>,
    deadlocks: Vec<bool>,
    /// For each state, its reward, and the rate at which its transitions earn theirs.
    pub rewards: Vec<[Value; 2]>,
}

impl<'a> Space<'a> {
    pub fn total_rewards(&self) -> Vec<Value> {
        self.rewards.iter().map(|[staying, moving]| staying + moving).collect()
    }

    pub fn explore(
        query: &'a Query,
        context: &'a Context,
        settings: &[Value],
    ) -> Outcome<(Space<'a>, Chain)> {
        let (constants, ranges, states, deadlocks, rewards) = Default::default();
        let mut space = Space { query, context, constants, ranges, states, deadlocks, rewards };
        for (name, kind, value) in &query.model.constants {
            let datum = match value {
                ConstantValue::Defined(expression) => space.scene(&[]).datum(expression),
                ConstantValue::Set(place) => {
                    real(settings[*place].clone(), "its value").map(Datum::Number)
                }
            };
            let typed = datum.and_then(|datum| match (kind, datum.clone().word()) {
                (Type::Real, _) => Ok(datum),
                (Type::Boolean, Ok(..0 | 2..)) => Err(Fault::domain("it is `true` or `false`")),
                (_, word) => word.map(Datum::Word),
            });
            space.constants.push(typed.map_err(|fault| {
                fault
                    .clone()
                    .explained(fault.cause(), format!("the constant `{name}` of {}", query.file))
            })?);
        }
        let initial = space.initial()?;
        let (mut deadlocks, mut rewards) = (Vec::new(), Vec::new());
        let (chain, states) = Chain::explore(initial, |state| {
            work::report_progress("exploring states", rewards.len() as u64, work::limits().states);
            work::check_memory((rewards.len() * state.len() * 16) as u64)?;
            let (moves, reward) = space.visit(state)?;
            deadlocks.push(moves.is_empty());
            rewards.push(reward);
            Ok(moves)
        })?;
        Ok((Space { states, deadlocks, rewards, ..space }, chain))
    }

    pub fn scene<'b>(&'b self, state: &'b [i64]) -> Scene<'b> {
        Scene {
            context: self.context,
            constants: &self.constants,
            state,
            is_initial: false,
            is_deadlock: false,
        }
    }

    /// Which states satisfy a condition.
    pub fn satisfying(&self, condition: &Expression) -> Outcome<Vec<bool>> {
        let holds = |(number, state): (usize, &State)| {
            Scene {
                is_initial: number == 0,
                is_deadlock: self.deadlocks[number],
                ..self.scene(state)
            }
            .holds(condition)
        };
        self.states.iter().enumerate().map(holds).collect()
    }

    /// Names the line, and the state if there is one, in a fault that is the model's own.
    fn located(&self, line: usize, state: &[i64]) -> impl Fn(Fault) -> Fault {
        move |fault| {
            if !matches!(fault.cause(), Cause::Domain | Cause::Undefined) {
                return fault;
            }
            let value =
                |(variable, value): (&super::model::Variable<Expression>, &i64)| match variable
                    .range
                {
                    Some(_) => format!("{}={value}", variable.name),
                    None => format!("{}={}", variable.name, *value != 0),
                };
            let values: Vec<String> =
                self.query.model.variables.iter().zip(state).map(value).collect();
            let state = if values.is_empty() {
                String::new()
            } else {
                format!(": in the state ({})", values.join(", "))
            };
            fault.clone().explained(fault.cause(), format!("{}:{line}{state}", self.query.file))
        }
    }

    fn in_range(&self, variable: usize, value: i64) -> Outcome<i64> {
        let ([low, high], name) =
            (self.ranges[variable], &self.query.model.variables[variable].name);
        (low..=high).contains(&value).then_some(value).ok_or_else(|| {
            Fault::domain(format!("`{name}` would be {value}, outside its range [{low}..{high}]"))
        })
    }

    fn initial(&mut self) -> Outcome<State> {
        let (model, mut state) = (&self.query.model, State::new());
        for (index, variable) in model.variables.iter().enumerate() {
            let word = |space: &Space, expression| {
                space.scene(&[]).word(expression).map_err(space.located(variable.line, &[]))
            };
            let range = variable
                .range
                .as_ref()
                .map_or(Ok([0, 1]), |[low, high]| Ok([word(self, low)?, word(self, high)?]))?;
            self.ranges.push(range);
            let value =
                variable.initial.as_ref().map_or(Ok(range[0]), |initial| word(self, initial))?;
            state.push(self.in_range(index, value).map_err(self.located(variable.line, &[]))?);
        }
        if model.initial.is_empty() || state.is_empty() {
            return Ok(state);
        }
        // Count through all states like an odometer, turning a wheel as soon as a condition fails.
        let (mut found, mut wheel) = (Vec::new(), 0);
        'search: while found.len() < 2 {
            work::spend(2)?;
            let conditions = model.initial.iter().filter(|(last, _)| *last == wheel);
            let fits = conditions
                .map(|(_, condition)| self.scene(&state).holds(condition))
                .collect::<Outcome<Vec<bool>>>()?
                .iter()
                .all(|&holds| holds);
            if fits && wheel + 1 < state.len() {
                wheel += 1;
                continue;
            }
            found.extend(fits.then(|| state.clone()));
            while state[wheel] == self.ranges[wheel][1] {
                state[wheel] = self.ranges[wheel][0];
                let Some(outer) = wheel.checked_sub(1) else { break 'search };
                wheel = outer;
            }
            state[wheel] += 1;
        }
        let only = (found.len() == 1).then(|| found.remove(0));
        only.ok_or(Fault::domain(format!(
            "{}: `init ... endinit` must single out one state, for a property to have one value",
            self.query.file
        )))
    }

    fn branches(&self, command: &Command<Expression, usize>, state: &State) -> Outcome<Branches> {
        let (scene, is_continuous) = (self.scene(state), self.query.model.is_continuous);
        let (mut branches, mut total) = (Branches::new(), Value::from(0));
        for branch in &command.branches {
            let weight = scene.value(&branch.weight)?;
            total = total + &weight;
            // Where a rate vanishes the chain has another shape, so its sign must be settled.
            if weight.admits(Signs::POSITIVE)? {
                let update = |(variable, value): &(usize, Expression)| {
                    Ok((*variable, self.in_range(*variable, scene.word(value)?)?))
                };
                branches.push((branch.updates.iter().map(update).collect::<Outcome<_>>()?, weight));
            } else if weight.has_sign(Signs::NEGATIVE)? {
                return Err(Fault::domain(format!(
                    "a {} is negative: {}",
                    if is_continuous { "rate" } else { "probability" },
                    weight.brief()
                )));
            }
        }
        // A sum of irrational probabilities is a ball, which is exactly 1 at best unprovably.
        let excess = &total - 1;
        if !is_continuous
            && (if excess.is_exact() {
                !excess.has_sign(Signs::ZERO)?
            } else {
                excess.surely(Signs::NONZERO)
            })
        {
            return Err(Fault::domain(format!(
                "the probabilities sum to {}, not to 1",
                total.brief()
            )));
        }
        Ok(branches)
    }

    /// The moves from a state, self-loops included, and its two rewards.
    fn visit(&self, state: &State) -> Outcome<(Moves, [Value; 2])> {
        let (model, scene) = (&self.query.model, self.scene(state));
        let (mut moves, mut choices, mut earned) = (Vec::new(), 0i64, Value::from(0));
        'actions: for modules in &model.actions {
            let mut enabled = Vec::new();
            for commands in modules {
                work::spend(commands.len() as u64)?;
                let guard = |command: &Command<_, _>| {
                    scene.holds(&command.guard).map_err(self.located(command.line, state))
                };
                let ready: Vec<_> = commands
                    .iter()
                    .filter_map(|command| {
                        guard(command).map(|holds| holds.then_some(command)).transpose()
                    })
                    .collect::<Outcome<_>>()?;
                if ready.is_empty() {
                    continue 'actions;
                }
                enabled.push(ready);
            }
            // Every way of picking one ready command in each module is a choice.
            let mut joint = vec![(state.clone(), Value::from(1))];
            for ready in &enabled {
                let own = ready.iter().map(|command| {
                    self.branches(command, state).map_err(self.located(command.line, state))
                });
                let own = own.collect::<Outcome<Vec<Branches>>>()?.concat();
                work::spend((joint.len() * own.len() * (8 + state.len())) as u64 / 4)?;
                work::check_memory((joint.len() * own.len() * (16 + state.len()) * 8) as u64)?;
                let extended =
                    |(next, weight): &(State, Value),
                     (updates, factor): &(Vec<(usize, i64)>, Value)| {
                        let mut next = next.clone();
                        updates.iter().for_each(|&(variable, value)| next[variable] = value);
                        (next, weight * factor)
                    };
                joint = joint
                    .iter()
                    .flat_map(|so_far| own.iter().map(|branch| extended(so_far, branch)))
                    .collect();
            }
            choices = choices.saturating_add(
                enabled.iter().fold(1, |ways: i64, ready| ways.saturating_mul(ready.len() as i64)),
            );
            let reward = self.reward(Some(&modules[0][0].action), state)?;
            earned = earned
                + joint
                    .iter()
                    .filter(|_| !reward.is(0))
                    .map(|(_, weight)| weight * &reward)
                    .sum::<Value>();
            moves.extend(joint);
        }
        // In discrete time, each choice is equally likely.
        let share = if model.is_continuous { 1 } else { choices.max(1) };
        let moves = moves.into_iter().map(|(next, weight)| (next, weight / share)).collect();
        Ok((moves, [self.reward(None, state)?, (earned / share).checked()?]))
    }

    fn reward(&self, action: Option<&String>, state: &State) -> Outcome<Value> {
        let scene = self.scene(state);
        let items = self.query.model.rewards.iter().filter(|item| item.action.as_ref() == action);
        let earned = |item: &super::model::Reward<Expression>| {
            if scene.holds(&item.guard)? { scene.value(&item.value) } else { Ok(0.into()) }
        };
        items.map(|item| earned(item).map_err(self.located(item.line, state))).sum()
    }
}
