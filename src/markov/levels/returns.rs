//! Where a stable tail with repeating rates lands in the core: the matrix `G` of Neuts.

use super::{Levels, Node};
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::flint::Ball;
use crate::markov::System;
use crate::number::{Context, Value};

/// The most states in a block of heights, for dense products.
const WIDEST: usize = 64;
const MOST_DOUBLINGS: usize = 64;

type Dense = Vec<Vec<Value>>;

pub struct Returns {
    landings: Vec<(i64, usize)>,
    phases: usize,
    /// For each state of the first block, the probability of each landing. Empty if there is one landing.
    shares: Dense,
}

impl Returns {
    pub fn of(levels: &Levels, context: &Context) -> Outcome<Option<Returns>> {
        let (mut landings, phases) =
            (Vec::from_iter(levels.landings.keys().copied()), levels.phases.len());
        if landings.len() <= 1 {
            return Ok(Some(Returns { landings, phases, shares: Vec::new() }));
        }
        landings.sort_unstable();
        // With blocks this tall, each move stays in its block or goes to the next.
        let entries =
            levels.core.iter().flat_map(|own| &own.moves).map(|(target, _)| match target {
                Node::Tail(height, _) => height.unsigned_abs() + 1,
                Node::Core(_) => 1,
            });
        let block = entries
            .chain(levels.shifts().map(|(_, change, ..)| change.unsigned_abs()))
            .max()
            .unwrap_or(1);
        if block > (WIDEST / phases) as u64 {
            return Ok(None);
        }
        let precision = context.precision("the long run of this infinite chain")?;
        let whole = passages(levels, block as i64, precision)?;
        let place =
            |&(height, phase): &(i64, usize)| (height + block as i64) as usize * phases + phase;
        let shares = whole
            .iter()
            .map(|row| landings.iter().map(|own| row[place(own)].clone()).collect())
            .collect();
        Ok(Some(Returns { landings, phases, shares }))
    }

    pub fn from(&self, height: i64, phase: usize) -> Vec<((i64, usize), Value)> {
        let row =
            self.shares.get((height as usize).saturating_mul(self.phases).saturating_add(phase));
        self.landings
            .iter()
            .copied()
            .zip(row.cloned().unwrap_or(vec![1.into()]))
            .filter(|(_, share)| !share.is(0))
            .collect()
    }
}

/// The logarithmic reduction of Latouche and Ramaswami. After each doubling `G` is `found` plus `open`
/// times a stochastic matrix, so an entry lacks at most the sum of its row of `open`.
fn passages(levels: &Levels, block: i64, precision: u32) -> Outcome<Dense> {
    let (context, phases) = (&Context::balls(precision + 128), levels.phases.len());
    let size = block as usize * phases;
    let mut rates = [(); 3].map(|()| vec![vec![Value::from(0); size]; size]);
    for (height, (from, change, to, rate)) in
        (0..block).flat_map(|height| levels.shifts().map(move |own| (height, own)))
    {
        let (side, next) =
            ((height + change).div_euclid(block) + 1, (height + change).rem_euclid(block));
        let entry =
            &mut rates[side as usize][height as usize * phases + from][next as usize * phases + to];
        *entry = &*entry + context.rounded(&rate.at(0));
    }
    let [mut down, mut up] = leaving(&rates[1], [&rates[0], &rates[2]], context)?;
    let (mut found, mut open) = (down.clone(), up.clone());
    for _ in 0..MOST_DOUBLINGS {
        let lacks = open.iter().map(|row| row.iter().cloned().sum::<Value>().to_ball(precision));
        let lacks = lacks.collect::<Outcome<Vec<Ball>>>()?;
        if lacks.iter().all(|lack| lack.log2_bound() < -i64::from(precision) - 64) {
            let possible = support(&rates);
            let widened = |row: usize, column: usize| match possible[row][column] {
                true => &found[row][column] + Value::from(lacks[row].spread(false)),
                false => 0.into(),
            };
            return Ok((0..size)
                .map(|row| (0..size).map(|column| widened(row, column)).collect())
                .collect());
        }
        let staying = sum(&product(&up, &down)?, &product(&down, &up)?);
        [down, up] = leaving(&staying, [&product(&down, &down)?, &product(&up, &up)?], context)?;
        (found, open) = (sum(&found, &product(&open, &down)?), product(&open, &up)?);
    }
    Err(Fault::unsupported("the chain is too near to being unstable"))
}

/// Where `G` is positive. A landing that cannot happen must stay an exact zero, or it would join two
/// closed classes. A passage is a move down, a move within and a passage, or a move up and two passages.
fn support([down, within, up]: &[Dense; 3]) -> Vec<Vec<bool>> {
    let states = 0..down.len();
    let mut found =
        Vec::from_iter(down.iter().map(|row| Vec::from_iter(row.iter().map(|rate| !rate.is(0)))));
    loop {
        let before = found.clone();
        for (from, next) in
            states.clone().flat_map(|from| states.clone().map(move |next| (from, next)))
        {
            let is_back = |via: &usize| {
                *via == next && !within[from][next].is(0)
                    || before[next][*via] && !up[from][next].is(0)
            };
            for via in states.clone().filter(is_back) {
                found[from].iter_mut().zip(&before[via]).for_each(|(own, onward)| *own |= onward);
            }
        }
        if found == before {
            return found;
        }
    }
}

/// The probability of each way out of a block, from the rates within it and those of the ways.
fn leaving(within: &Dense, ways: [&Dense; 2], context: &Context) -> Outcome<[Dense; 2]> {
    let states = 0..within.len();
    let row = |own: usize| {
        let moves = within[own].iter().cloned().enumerate();
        moves.filter(|(target, rate)| *target != own && !rate.is(0)).collect()
    };
    let leak = |own: usize| ways.iter().flat_map(|way| way[own].iter().cloned()).sum();
    let system =
        System { rows: states.clone().map(row).collect(), leaks: states.map(leak).collect() };
    let columns = system.solve_each(context, &ways.map(transposed).concat())?;
    let (first, second) = columns.split_at(within.len());
    Ok([first, second].map(transposed))
}

fn transposed<Rows: AsRef<[Vec<Value>]> + ?Sized>(rows: &Rows) -> Dense {
    let rows = rows.as_ref();
    (0..rows.len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
}

fn sum(one: &Dense, other: &Dense) -> Dense {
    one.iter()
        .zip(other)
        .map(|(one, other)| one.iter().zip(other).map(|(one, other)| one + other).collect())
        .collect()
}

fn product(one: &Dense, other: &Dense) -> Outcome<Dense> {
    let entry = |row: &Vec<Value>, column: usize| {
        let pairs =
            row.iter().zip(other).filter(|(left, right)| !left.is(0) && !right[column].is(0));
        pairs.map(|(left, right)| left * &right[column]).sum::<Value>().checked()
    };
    work::spend((one.len().pow(3) / 16) as u64)?;
    one.iter().map(|row| (0..one.len()).map(|column| entry(row, column)).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markov::levels::{Jump, Phase};

    fn passages_of(jumps: &[&[(i64, usize, i64)]], block: i64) -> Dense {
        let phase = |jumps: &&[(i64, usize, i64)]| Phase {
            jumps: jumps
                .iter()
                .map(|&(change, to, rate)| (Jump::By(change, to), Value::from(rate).into()))
                .collect(),
            reward: Value::from(0).into(),
        };
        let levels = Levels {
            core: Vec::new(),
            phases: jumps.iter().map(phase).collect(),
            landings: Default::default(),
        };
        passages(&levels, block, 128).unwrap()
    }

    #[test]
    fn a_walk_that_falls_by_two_lands_by_the_root_of_its_equation() {
        // With r = (1 - √5)/2, r^height is a bounded martingale. So from 0 the chance p of landing
        // on -2 has p/r² + (1 - p)/r = 1, which gives p = -r.
        let found = passages_of(&[&[(1, 0, 1), (-2, 0, 1)]], 2);
        let root = (1 - Context::balls(256).pow(&5.into(), &Value::ratio(1, 2))) / 2;
        for error in [&found[0][0] + &root, &found[0][1] - (1 + &root)] {
            let error = error.to_ball(256).unwrap();
            assert!(error.contains_zero() && error.log2_bound() < -128);
        }
    }

    #[test]
    fn a_landing_that_cannot_happen_is_exactly_zero() {
        let found =
            passages_of(&[&[(1, 0, 1), (-1, 0, 2), (0, 1, 1)], &[(1, 1, 1), (-1, 1, 2)]], 1);
        assert!(found[1][0].is(0) && !found[0][1].is(0));
    }
}
