//! A tail whose rates repeat. Each excursion into it is replaced by its mean reward, its mean length
//! and the law of where it lands.

use super::returns::Returns;
use super::{Levels, Node};
use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::markov::Chain;
use crate::number::{Context, Value, linear};
use rug::Integer;

/// Beyond this many coefficients, the dense system costs more than a cut.
const MOST_UNKNOWNS: usize = 400;

/// For each phase, the coefficients of a polynomial in the height.
struct Potential(Vec<Vec<Value>>);

/// None if the rates do not repeat, or the tail is too wide.
pub fn long_run(levels: &Levels, context: &Context) -> Outcome<Option<Value>> {
    let rewards: Option<Vec<&[Value]>> =
        levels.phases.iter().map(|own| own.reward.as_polynomial()).collect();
    let repeating = levels.shifts().filter(|(.., rate)| rate.as_constant().is_some()).count();
    if repeating < levels.phases.iter().map(|own| own.jumps.len()).sum::<usize>() {
        return Ok(None);
    }
    require_stability(levels, context)?;
    let is_exact = |rewards: &Vec<&[Value]>| {
        rewards.concat().iter().all(Value::is_exact)
            && levels.shifts().all(|(.., rate)| rate.at(0).is_exact())
    };
    let Some(rewards) = rewards.filter(is_exact) else { return Ok(None) };
    let one = [Value::from(1)];
    let (Some(earning), Some(lasting)) =
        (Potential::of(levels, &rewards)?, Potential::of(levels, &vec![&one[..]; rewards.len()])?)
    else {
        return Ok(None);
    };
    let returns = Returns::of(levels, context)?;
    returns.map(|returns| censored(levels, &returns, [&earning, &lasting], context)).transpose()
}

/// The tail is left in a time with all moments if the height falls on average, from every phase.
fn require_stability(levels: &Levels, context: &Context) -> Outcome<()> {
    let (chain, drifts) = levels.frozen()?;
    let averages = chain.averages(context, &drifts, None)?;
    for phase in 0..drifts.len() {
        let drift = averages.at(phase)?;
        if !drift.admits(Signs::NEGATIVE)? {
            let amount = drift.formula().map_or("not negative".into(), |_| drift.brief());
            return Err(Fault::unsupported(format!(
                "the chain is not stable: far out, the mean drift of its level is {amount}"
            )));
        }
    }
    Ok(())
}

impl Potential {
    /// A solution of `Q P = -reward`, of one degree more than the reward.
    fn of(levels: &Levels, rewards: &[&[Value]]) -> Outcome<Option<Potential>> {
        let width = rewards.iter().map(|own| own.len()).max().unwrap_or(0) + 1;
        let unknowns = width * rewards.len();
        if unknowns > MOST_UNKNOWNS {
            return Ok(None);
        }
        let mut rows = vec![vec![Value::from(0); unknowns + 1]; unknowns];
        let mut add =
            |row: usize, column: usize, term: Value| rows[row][column] = &rows[row][column] + term;
        for (phase, reward) in rewards.iter().enumerate() {
            reward
                .iter()
                .enumerate()
                .for_each(|(power, own)| add(phase * width + power, unknowns, -own));
        }
        for (from, change, to, rate) in levels.shifts() {
            for power in 0..width {
                add(from * width + power, from * width + power, -rate.at(0));
                for lower in 0..=power {
                    let ways = Value::from(Integer::from(power).binomial(lower as u32));
                    let factor = ways * Value::from(change).powi(power - lower);
                    add(from * width + lower, to * width + power, rate.at(0) * factor);
                }
            }
        }
        let solution = linear::solve(rows, unknowns)?;
        Ok(solution.map(|all| Potential(all.chunks(width).map(<[Value]>::to_vec).collect())))
    }

    fn at(&self, height: i64, phase: usize) -> Value {
        self.0[phase].iter().rev().fold(Value::from(0), |sum, next| sum * height + next)
    }
}

/// By Dynkin's formula, an excursion earns the potential where it starts, less the mean of that where it lands.
fn censored(
    levels: &Levels,
    returns: &Returns,
    potentials: [&Potential; 2],
    context: &Context,
) -> Outcome<Value> {
    let mut totals = [Vec::new(), Vec::new()];
    let (chain, _) = Chain::explore(0, |&state: &usize| {
        let own = &levels.core[state];
        let (mut moves, mut earned) = (Vec::new(), [own.reward.clone(), 1.into()]);
        let mut earn = |rate: &Value, height: i64, phase: usize| {
            earned
                .iter_mut()
                .zip(potentials)
                .for_each(|(sum, own)| *sum = &*sum + rate * own.at(height, phase));
        };
        for (target, rate) in &own.moves {
            match *target {
                Node::Core(target) => moves.push((target, rate.clone())),
                Node::Tail(height, phase) => {
                    earn(rate, height, phase);
                    for (landing, share) in returns.from(height, phase) {
                        earn(&-(rate * &share), landing.0, landing.1);
                        moves.push((levels.landings[&landing], rate * share));
                    }
                }
            }
        }
        totals.iter_mut().zip(earned).for_each(|(all, own)| all.push(own));
        Ok(moves)
    })?;
    chain.averages(context, &totals[0], Some(&totals[1]))?.at(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Symbols;
    use crate::markov::levels::{CoreState, Far, Jump, Phase};

    /// A queue served at rate 4, whose reward is a power of its length.
    fn moment(arrivals: i64, power: i64) -> Outcome<Option<Value>> {
        let jumps = [(1, arrivals), (-1, 4)]
            .map(|(change, rate)| (Jump::By(change, 0), Value::from(rate).into()));
        let levels = Levels {
            core: vec![CoreState {
                moves: vec![(Node::Tail(0, 0), arrivals.into())],
                reward: 0.into(),
            }],
            phases: vec![Phase {
                jumps: jumps.into(),
                reward: Far::height_plus(1.into()).power(power)?,
            }],
            landings: [((-1, 0), 0)].into(),
        };
        long_run(&levels, &Context::exact(Symbols::default()))
    }

    #[test]
    fn excursions_give_the_moments_of_a_geometric_law() {
        for (power, expected) in [(1, 3), (2, 21), (3, 219)] {
            assert!(moment(3, power).unwrap().unwrap().is(expected));
        }
    }

    #[test]
    fn a_potential_is_not_used_where_an_excursion_may_never_end() {
        for arrivals in [4, 5] {
            assert!(moment(arrivals, 1).is_err_and(|fault| fault.message().contains("not stable")));
        }
    }
}
