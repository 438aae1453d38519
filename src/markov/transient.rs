//! Expectations at a fixed time.
//!
//! In continuous time this is uniformisation: with `Λ` at least every total rate and
//! `P = I + Q/Λ`, the value at `t` is the mean of `P^N v` for a Poisson `N` of mean `x = Λt`.
//! `P` is stochastic, so the terms from `n` on add at most `max|v| P(N >= n)`, and for `n > x`
//! that probability is at most its first term over `1 - x/n`.

use super::Chain;
use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::flint::Ball;
use crate::number::{Context, Path, Value};

impl Chain {
    /// The chain with every state that is not `moving` made absorbing.
    pub fn stopped(&self, moving: &[bool]) -> Chain {
        Chain {
            rows: self
                .rows
                .iter()
                .zip(moving)
                .map(|(row, &moves)| if moves { row.clone() } else { Vec::new() })
                .collect(),
        }
    }

    /// For each state, the mean of `values` after some steps, or of their sum before then.
    pub fn after_steps(
        &self,
        context: &Context,
        mut values: Vec<Value>,
        steps: u64,
        cumulative: bool,
    ) -> Outcome<Vec<Value>> {
        let mut total = vec![Value::from(0); self.size()];
        let stays: Vec<Value> = self
            .rows
            .iter()
            .map(|row| 1 - row.iter().map(|(_, rate)| rate.clone()).sum::<Value>())
            .collect();
        for step in 0..steps {
            work::report_progress("stepping", step, steps);
            work::spend(self.size() as u64)?;
            if cumulative {
                total = total
                    .into_iter()
                    .zip(&values)
                    .map(|(sum, value)| context.settle(sum + value))
                    .collect::<Outcome<_>>()?;
            }
            let next = |state: usize| {
                let moved: Value = self.rows[state]
                    .iter()
                    .map(|(target, probability)| probability * &values[*target])
                    .sum();
                context.settle(moved + &stays[state] * &values[state])
            };
            values = (0..self.size()).map(next).collect::<Outcome<_>>()?;
        }
        Ok(if cumulative { total } else { values })
    }

    /// For each state, the mean of `values` at a time, or of their integral up to it.
    pub fn after_time(
        &self,
        context: &Context,
        values: Vec<Value>,
        time: &Value,
        cumulative: bool,
    ) -> Outcome<Vec<Value>> {
        // A state from which only one value can be seen has that value exactly.
        let differs = |state: usize| {
            self.rows[state].iter().any(|(target, _)| !(&values[*target] - &values[state]).is(0))
        };
        let varies = self.can_reach(
            &(0..self.size()).map(differs).collect::<Vec<_>>(),
            &vec![true; self.size()],
        );
        let steady = |value: &Value| if cumulative { value * time } else { value.clone() };
        if time.is(0) || !varies.contains(&true) {
            return Ok(values.iter().map(steady).collect());
        }
        let precision = context.precision("a probability at a given time")? + 24;
        let ball = |value: &Value| match value.path() == Path::Unmarked && value.is_surely_real() {
            true => value.to_ball(precision),
            false => Err(Fault::unsupported(
                "a timed property cannot depend on a variable of integration",
            )),
        };
        let totals = self
            .rows
            .iter()
            .map(|row| ball(&row.iter().map(|(_, rate)| rate.clone()).sum()))
            .collect::<Outcome<Vec<Ball>>>()?;
        let speed =
            totals.iter().fold(Ball::zero(precision), |all, total| all.hull(total)).magnitude();
        let mut steps: Vec<Vec<(usize, Ball)>> = Vec::new();
        for (state, row) in self.rows.iter().enumerate() {
            let moves = row.iter().map(|(target, rate)| Ok((*target, &ball(rate)? / &speed)));
            steps.push(
                moves
                    .chain([Ok((state, &(&speed - &totals[state]) / &speed))])
                    .collect::<Outcome<_>>()?,
            );
        }
        let start = values.iter().map(ball).collect::<Outcome<Vec<Ball>>>()?;
        let means = poisson_mean(&steps, start, &(&speed * &ball(time)?), cumulative)?;
        let result = |(state, mean): (usize, Ball)| match varies[state] {
            true => Value::from(if cumulative { &mean / &speed } else { mean }).checked(),
            false => steady(&values[state]).checked(),
        };
        means.into_iter().enumerate().map(result).collect()
    }
}

/// `Σ w_n P^n v`, where `w_n` is `P(N = n)`, or `P(N > n)` if cumulative. In that case the weights
/// from `n` on sum to `E(N - n)⁺ <= x P(N >= n)`.
fn poisson_mean(
    steps: &[Vec<(usize, Ball)>],
    mut vector: Vec<Ball>,
    mean: &Ball,
    cumulative: bool,
) -> Outcome<Vec<Ball>> {
    let precision = mean.precision();
    let one = Ball::integer(1, precision);
    let expected = mean.magnitude().floor().unique_integer().unwrap_or(u64::MAX.into());
    let expected = work::check_terms(&expected)?;
    let products: u64 = steps.iter().map(|row| row.len() as u64 + 1).sum();
    let cost = 1 + products * work::product_cost(precision.into()) / 3;
    work::spend(cost.saturating_mul(expected))?;
    let largest =
        vector.iter().fold(Ball::zero(precision), |all, entry| all.hull(entry)).magnitude();
    let (mut weight, mut beyond) = ((-mean).exp(), one.clone());
    let mut total = vec![Ball::zero(precision); vector.len()];
    for count in 1.. {
        beyond = &beyond - &weight;
        total.iter_mut().zip(&vector).for_each(|(sum, entry)| {
            sum.add_product(if cumulative { &beyond } else { &weight }, entry)
        });
        let share = mean / &Ball::integer(count, precision);
        weight = &weight * &share;
        if count as u64 > expected {
            work::spend(cost)?;
            let slack = &one - &share;
            let rest = &weight / &slack;
            if Signs::of_ball(&slack) == Signs::POSITIVE
                && rest.log2_bound() < -i64::from(precision)
            {
                let error =
                    (&(&rest * &largest) * if cumulative { mean } else { &one }).spread(false);
                return Ok(total.iter().map(|sum| sum + &error).collect());
            }
        } else if count % 64 == 0 {
            work::report_progress("uniformising", count as u64, expected);
        }
        let next = |row: &Vec<(usize, Ball)>| {
            let mut sum = Ball::zero(precision);
            row.iter()
                .for_each(|(target, probability)| sum.add_product(probability, &vector[*target]));
            sum
        };
        vector = steps.iter().map(next).collect();
    }
    Ok(total)
}
