//! Large chains: eliminate in doubles, refine with residuals in balls, and bound the error from the last
//! residual. The doubles only find the solution; no digit rests on them.

use super::elimination::{Factors, Field};
use super::system::{Side, System};
use super::{Chain, ordering};
use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::flint::Ball;
use crate::number::Value;

/// Elimination in balls is worth its relative accuracy up to this many operations for each state.
const CHEAP: u64 = 40;
/// A discount, beside the largest rate, that makes the equations of a closed class invertible.
const DISCOUNT: f64 = 1e-15;
/// How often the precision is doubled for a value that is tiny beside the others.
const MOST_DOUBLINGS: u32 = 6;
const GUARD: u32 = 80;

struct Doubles;

impl Field for Doubles {
    type Element = f64;
    const BYTES: u64 = 32;
    const OPERATIONS_PER_STEP: u64 = 48;

    fn zero(&self) -> f64 {
        0.0
    }

    /// Subnormal numbers are slow, and too small to matter.
    fn dot<'a>(&self, start: &f64, pairs: impl Iterator<Item = (&'a f64, &'a f64)>) -> f64 {
        let sum = pairs.fold(*start, |sum, (left, right)| sum + left * right);
        if sum.abs() < 1e-150 { 0.0 } else { sum }
    }

    fn inverse_of_sum<'a>(&self, terms: impl Iterator<Item = &'a f64>) -> Outcome<f64> {
        Ok(1.0 / terms.sum::<f64>())
    }
}

fn balls(values: &[Value], precision: u32) -> Outcome<Vec<Ball>> {
    values.iter().map(|own| own.to_ball(precision)).collect()
}

fn hull(balls: &[Ball]) -> Ball {
    balls.iter().fold(balls[0].clone(), |all, own| all.hull(own))
}

/// The system in doubles, over its largest rate, and with a `discount` in those units.
fn factored(
    system: &System,
    order: &[usize],
    discount: f64,
    side: Side,
) -> Outcome<(Factors<f64>, f64)> {
    let doubles = |row: &Vec<(usize, Value)>| {
        row.iter().map(|(target, rate)| (*target, rate.estimate())).collect()
    };
    let mut rows: Vec<Vec<(usize, f64)>> = system.rows.iter().map(doubles).collect();
    let unit = rows.iter().flatten().fold(f64::MIN_POSITIVE, |most, (_, rate)| most.max(*rate));
    rows.iter_mut().flatten().for_each(|(_, rate)| *rate /= unit);
    let leaks = system.leaks.iter().map(|leak| leak.estimate() / unit + discount).collect();
    Ok((Factors::new(&Doubles, rows, leaks, order, side)?, unit))
}

/// Improves a guess for `A x = b`. For a closed class, the residual is made constant instead of zero.
struct Refinement<'a> {
    system: &'a System,
    factors: Factors<f64>,
    unit: f64,
    is_closed: bool,
}

impl<'a> Refinement<'a> {
    /// None if the system is not one of numbers, or balls would solve it as soon. Elimination in
    /// doubles is the cheapest way to count the operations that balls would need.
    fn new(
        system: &'a System,
        order: &[usize],
        constants: &[Value],
        is_closed: bool,
    ) -> Outcome<Option<Refinement<'a>>> {
        let rates = system.rows.iter().flatten().map(|(_, rate)| rate);
        if !rates
            .chain(&system.leaks)
            .chain(constants)
            .all(|own| own.is_plain() && own.is_surely_real())
        {
            return Ok(None);
        }
        let (factors, unit) =
            factored(system, order, if is_closed { DISCOUNT } else { 0.0 }, Side::Right)?;
        Ok((factors.operations > CHEAP * constants.len() as u64).then_some(Refinement {
            system,
            factors,
            unit,
            is_closed,
        }))
    }

    /// The part of a residual that a better guess would remove, and its size as a power of two.
    fn removable(&self, residual: &[Ball]) -> (Vec<Ball>, i64) {
        let centre = if self.is_closed { residual[0].midpoint() } else { Ball::zero(64) };
        let parts = Vec::from_iter(residual.iter().map(|own| own - &centre));
        let size = parts.iter().map(Ball::log2_bound).max().unwrap_or(0).max(-1 << 40);
        (parts, size)
    }

    /// The solution for constants of at most `2^size`, as far as doubles find it.
    fn correction(&self, parts: &[Ball], size: i64, precision: u32) -> Outcome<Option<Vec<Ball>>> {
        work::spend(self.factors.entries() / 16 + 4 * parts.len() as u64)?;
        let mut constants =
            Vec::from_iter(parts.iter().map(|own| own.times_power_of_two(-size).estimate()));
        let mut solution = self.factors.solve(&Doubles, &constants);
        if self.is_closed {
            // The mean, blown up by the discount, would drown the rest.
            let mean = DISCOUNT * solution[0];
            constants.iter_mut().for_each(|own| *own -= mean);
            solution = self.factors.solve(&Doubles, &constants);
        }
        let largest =
            solution.iter().fold(1e-100, |most: f64, own| most.max((own / self.unit).abs()));
        let shift = 60 - largest.log2().clamp(-900.0, 900.0) as i32;
        let fixed = |own: &f64| {
            let whole = (own / self.unit * f64::from(shift).exp2()) as i64;
            Ball::integer(whole, precision).times_power_of_two(size - i64::from(shift))
        };
        Ok(solution.iter().all(|own| own.is_finite()).then(|| solution.iter().map(fixed).collect()))
    }

    /// Refines until `enclosed`, given a guess and its residual, has a first entry of so many bits.
    fn run(
        &self,
        constants: &[Value],
        precision: u32,
        enclosed: impl Fn(&[Ball], &[Ball]) -> Vec<Ball>,
    ) -> Outcome<Option<Vec<Ball>>> {
        let mut working = precision + GUARD;
        let mut guess = vec![Ball::zero(working); constants.len()];
        let (mut first, mut last) = (None, i64::MAX);
        loop {
            let residual = self.system.residual(constants, &guess, working)?;
            let ((parts, size), result) = (self.removable(&residual), enclosed(&guess, &residual));
            let gained = *first.get_or_insert(size) - size;
            if result[0].accurate_bits() >= i64::from(precision)
                || gained > i64::from(precision) << MOST_DOUBLINGS
            {
                return Ok(Some(result));
            }
            let correction =
                if size < last - 3 { self.correction(&parts, size, working)? } else { None };
            let Some(correction) = correction else {
                // Rates that are balls set a floor. Far above it, doubles do not resolve this system.
                return Ok((gained > i64::from(precision) / 2).then_some(result));
            };
            working = working.max(gained as u32 + 2 * GUARD);
            let better =
                |(own, change): (Ball, &Ball)| (&own.at_precision(working) + change).midpoint();
            (guess, last) = (guess.into_iter().zip(&correction).map(better).collect(), size);
        }
    }
}

impl System {
    /// `A x = b`. The inverse of `A` has no negative entry, so if `A v >= w > 0`, a guess with a residual
    /// of at most `r` in size is off by at most `v r/w`.
    pub(super) fn refined(
        &self,
        order: &[usize],
        constants: &[Value],
        precision: u32,
    ) -> Outcome<Option<Vec<Value>>> {
        let Some(refinement) = Refinement::new(self, order, constants, false)? else {
            return Ok(None);
        };
        let ones = balls(&vec![1.into(); constants.len()], 128)?;
        let Some(times) = refinement.correction(&ones, 0, 128)? else { return Ok(None) };
        let image = -&hull(&self.residual(&vec![0.into(); constants.len()], &times, 128)?);
        if Signs::of_ball(&image) != Signs::POSITIVE {
            return Ok(None);
        }
        let found = refinement.run(constants, precision, |guess, residual| {
            let share = &hull(residual).magnitude() / &image;
            guess
                .iter()
                .zip(&times)
                .map(|(own, time)| own + &(time * &share).spread(false))
                .collect()
        })?;
        Ok(found.map(|all| all.into_iter().map(Value::from).collect()))
    }
}

impl Chain {
    /// The mean of a reward under the law `π` of an irreducible chain. Since `π Q = 0`, it is also the
    /// mean of `reward + Q h` for any `h`, and so lies between the least and the largest of those.
    pub(super) fn refined_mean(&self, reward: &[Value], precision: u32) -> Outcome<Option<Value>> {
        let system = System { rows: self.rows.clone(), leaks: vec![0.into(); self.size()] };
        let order = ordering::elimination_order(&system.rows).0;
        let Some(refinement) = Refinement::new(&system, &order, reward, true)? else {
            return Ok(None);
        };
        let found = refinement.run(reward, precision, |_, residual| {
            // Around one of them, so that no coarse radius is carried along.
            let centre = residual[0].midpoint();
            let farthest =
                hull(&Vec::from_iter(residual.iter().map(|own| own - &centre))).magnitude();
            vec![&centre + &farthest.spread(false)]
        })?;
        Ok(found.map(|mut all| all.remove(0).into()))
    }

    /// A guess at where the chain spends most time, if it does not enter the states that are `shunned`.
    pub(super) fn likeliest_state(&self, shunned: &[bool]) -> Outcome<usize> {
        let (mut system, states) =
            self.restricted(&Vec::from_iter(shunned.iter().map(|own| !own)), &0.into());
        system.leaks.fill(0.into());
        let start = Vec::from_iter((0..states.len()).map(|state| f64::from(state == 0)));
        let order = ordering::elimination_order(&system.rows).0;
        let times = factored(&system, &order, DISCOUNT, Side::Left)?.0.solve(&Doubles, &start);
        let best = states.into_iter().zip(times).max_by(|one, other| one.1.total_cmp(&other.1));
        best.map(|(state, _)| state).ok_or(Fault::unsupported("the chain has no state"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Symbols;
    use crate::number::Context;

    /// Rates from 10^-6 to 10^3 between 40 states.
    fn stiff() -> Chain {
        let rate = |from: i64, to: i64| Value::from(10).powi((from * 7 + to * to) % 10 - 6) / 3;
        Chain::explore(0, |&from| Ok((0..40).map(|to| (to, rate(from, to))).collect())).unwrap().0
    }

    #[test]
    fn refined_balls_hold_the_exact_solutions() {
        let (chain, exact) = (stiff(), Context::exact(Symbols::default()));
        let reward = Vec::from_iter((0..40).map(|state| Value::ratio(state - 9, 7)));
        let holds = |ball: &Value, truth: Value| {
            let ball = ball.to_ball(200).unwrap();
            ball.accurate_bits() > 150 && (&ball - &truth.to_ball(999).unwrap()).contains_zero()
        };
        assert!(holds(
            &chain.refined_mean(&reward, 200).unwrap().unwrap(),
            chain.averages(&exact, &reward, None).unwrap().at(0).unwrap()
        ));
        let system = chain.restricted(&[true; 40], &Value::ratio(1, 1000)).0;
        let truth = system.solve(&exact, Side::Right, reward.clone()).unwrap().values().unwrap();
        assert!(
            system
                .refined(&Vec::from_iter(0..40), &reward, 200)
                .unwrap()
                .unwrap()
                .iter()
                .zip(truth)
                .all(|(ball, truth)| holds(ball, truth))
        );
    }
}
