//! Solving a finite chain by removing its states one at a time.

use super::number::{Number, whole};
use super::record::Tree;
use super::stop::{Checked, rejected, uncovered};
use std::collections::BTreeMap;

/// The keys under which a state keeps its reward and its weight, beside its rates to other states.
const REWARD: i64 = -1;
const WEIGHT: i64 = -2;

/// The rates out of one state, by their targets.
pub type Row = BTreeMap<i64, Number>;

/// Each state is `["state", reward, weight, target, rate, target, rate, ...]`. `value` is told
/// whether it reads a rate, as a weight is.
pub fn rows<'a>(
    states: &'a [Tree],
    is_total: bool,
    mut value: impl FnMut(&'a Tree, bool) -> Checked<Number>,
) -> Checked<Vec<Row>> {
    let mut rows = Vec::new();
    for state in states {
        let ("state", [reward, weight, moves @ ..]) = state.split() else {
            return rejected("a state is malformed");
        };
        let mut row =
            BTreeMap::from([(REWARD, value(reward, false)?), (WEIGHT, value(weight, true)?)]);
        let weight = &row[&WEIGHT];
        let is_possible = if is_total { weight.sign()?.is_ge() } else { *weight == whole(1) };
        if !is_possible {
            return rejected("a state has an impossible weight");
        }
        for pair in moves.chunks(2) {
            let target = pair[0]
                .split()
                .0
                .parse()
                .ok()
                .filter(|target| (0..states.len() as i64).contains(target));
            let (Some(target), Some(rate)) = (target, pair.get(1)) else {
                return rejected("a move is malformed");
            };
            let rate = value(rate, true)?;
            if rate.sign()?.is_lt() || row.insert(target, rate).is_some() {
                return rejected("a rate is negative or given twice");
            }
        }
        rows.push(row);
    }
    Ok(rows)
}

/// In a `total`, the weight is the rate of stopping, and the result is the reward gathered from
/// state 0 until then. Otherwise it is 1, and the result is the reward per unit of time. Removing
/// a state hands its reward, weight and moves to the states that lead to it, which changes neither.
pub fn solve(
    mut rows: Vec<Row>,
    is_total: bool,
    mut paid: impl FnMut(Number) -> Checked<Number>,
) -> Checked<Number> {
    while let Some(mut last) = rows.pop() {
        let number = rows.len() as i64;
        if number == 0 {
            // An endless total is no removable gap.
            let time = last[&WEIGHT].inverse().or(uncovered("a chain that never stops"))?;
            return Ok(last[&REWARD].times(&time));
        }
        last.remove(&number);
        let leaving = last
            .iter()
            .filter(|(key, _)| **key >= 0 || is_total && **key == WEIGHT)
            .fold(whole(0), |sum, (_, rate)| sum.plus(rate));
        let stay = leaving.inverse().or(uncovered("a chain that need not return to its start"))?;
        for row in &mut rows {
            let Some(share) = row.remove(&number).map(|rate| rate.times(&stay)) else { continue };
            for (key, value) in &last {
                let sum = share.times(value).plus(row.get(key).unwrap_or(&whole(0)));
                row.insert(*key, paid(sum)?);
            }
        }
    }
    rejected("a chain without states")
}
