//! The worst point of an inequality, by a compass search from the closest trials.
//!
//! Doubles only steer the search. A witness is confirmed like any other.

use super::comparison::FIRST_PRECISION;
use super::effort;
use super::irrational::Irrational;
use super::judgement::shown_point;
use super::question::{Point, Step};
use super::trials::{Seen, Trials, Unended};
use crate::algebra::rationals::simplest_between;
use crate::algebra::{Function, Signs};
use crate::base::work;
use crate::number::Context;
use crate::syntax::tree::Relation;
use rug::Rational;

const STARTS: usize = 3;
const MOST_ROUNDS: u32 = 90;
/// The search ends when every stride is below 2 to this power.
const FINEST_STRIDE: i32 = -34;
/// A margin this far below that of the points around it is taken for a zero.
const TOUCHING: f64 = 1e-7;

/// A point, and by how much the step holds there.
#[derive(Clone)]
struct Foothold {
    point: Point,
    margin: f64,
}

fn moved(point: &Point, axis: usize, stride: &Rational) -> Point {
    let mut point = point.clone();
    point[axis].1 += stride;
    point
}

fn power_of_two(exponent: i32) -> Rational {
    Rational::from(1) << exponent
}

/// The simplest point within this distance.
fn snapped(point: &Point, distance: &Rational) -> Point {
    let simplest = |value: &Rational| {
        simplest_between(&Rational::from(value - distance), &Rational::from(value + distance))
    };
    point.iter().map(|(name, value)| (name.clone(), simplest(value))).collect()
}

impl Step<'_> {
    /// None outside the domain, or where the sides are not real or not to be had cheaply.
    fn foothold(self, point: Point) -> Option<Foothold> {
        let context = Context::balls(FIRST_PRECISION);
        work::spend(20).ok()?;
        let [left, right] =
            work::capped(effort::SPECIAL_TRIAL, || self.sides_at(&context, &point)).ok()?.ok()?;
        let margin = match self.relation() {
            Relation::Less | Relation::AtMost => right - left,
            Relation::Unequal => context.apply(Function::Abs, &(left - right)),
            _ => left - right,
        };
        let ball = margin
            .to_ball(FIRST_PRECISION)
            .ok()
            .filter(|ball| ball.is_real() && ball.log2_bound() < 1000)?;
        // A ball around zero gives no direction.
        let margin = if ball.contains_zero() || ball.log2_bound() < -1000 {
            0.0
        } else {
            ball.midpoint().to_rational()?.to_f64()
        };
        Some(Foothold { point, margin })
    }

    /// Strides double while they lead down, and otherwise shrink.
    fn descend(self, mut lowest: Foothold) -> Foothold {
        let is_integer: Vec<bool> =
            lowest.point.iter().map(|(name, _)| self.is_integer_variable(name)).collect();
        let mut strides: Vec<i32> =
            is_integer.iter().map(|&is_integer| if is_integer { 0 } else { -2 }).collect();
        for _ in 0..MOST_ROUNDS {
            for (axis, stride) in strides.iter_mut().enumerate() {
                let finest = if is_integer[axis] { 0 } else { FINEST_STRIDE };
                let tried = [1, -1].into_iter().filter(|_| *stride >= finest);
                let mut nearby = tried.filter_map(|sign| {
                    self.foothold(moved(&lowest.point, axis, &(power_of_two(*stride) * sign)))
                });
                let lower = nearby.find(|near| near.margin < lowest.margin);
                *stride += if lower.is_some() { 1 } else { -2 };
                *stride = if is_integer[axis] { 0.max(*stride) } else { *stride };
                lowest = lower.unwrap_or(lowest);
            }
            if lowest.margin <= 0.0 || strides.iter().all(|&stride| stride < FINEST_STRIDE) {
                break;
            }
        }
        lowest
    }

    /// Whether the margin seems to vanish at a point well inside the domain.
    fn touches_zero(self, lowest: &Foothold) -> bool {
        let rises = |axis: usize| {
            let around = [1, -1]
                .map(|sign| self.foothold(moved(&lowest.point, axis, &(power_of_two(-5) * sign))));
            around.iter().all(|near| {
                near.as_ref().is_some_and(|near| near.margin * TOUCHING > lowest.margin)
            })
        };
        (0..lowest.point.len()).any(rises)
    }
}

impl Trials<'_> {
    pub fn at_the_worst_point(&mut self) -> Unended {
        if self.step.is_equation() {
            return Ok(());
        }
        for start in work::capped(effort::ALL_TRIALS, || self.starts()) {
            let lowest = work::capped(effort::DESCENT / STARTS as u64, || self.step.descend(start));
            self.around(&lowest)?;
        }
        Ok(())
    }

    /// The closest trials often lie at an end towards which the sides merely converge, so the
    /// first trial and the closest of modest size are starts too.
    fn starts(&self) -> Vec<Foothold> {
        let all: Vec<Foothold> = self
            .tried
            .iter()
            .filter_map(|point| self.step.foothold(point.clone()))
            .filter(|start| start.margin > 0.0)
            .collect();
        let is_modest = |start: &&Foothold| {
            start.point.iter().all(|(_, value)| (0.1..10.0).contains(&value.to_f64().abs()))
        };
        let order = |one: &&Foothold, other: &&Foothold| one.margin.total_cmp(&other.margin);
        let starts: [_; STARTS] =
            [all.iter().min_by(order), all.iter().filter(is_modest).min_by(order), all.first()];
        let mut starts: Vec<Foothold> = starts.into_iter().flatten().cloned().collect();
        starts.dedup_by(|one, other| one.point == other.point);
        starts
    }

    /// Tries the lowest point, and the simple points that it may be an approximation of.
    fn around(&mut self, lowest: &Foothold) -> Unended {
        let Some(region) = self.regions.first() else { return Ok(()) };
        let error = power_of_two(FINEST_STRIDE / 2);
        let candidates = [-4, -8, -12].map(power_of_two).into_iter().chain([error.clone()]);
        let mut is_excused = false;
        for distance in candidates {
            let seen = self.at(region, snapped(&lowest.point, &distance), effort::SPECIAL_TRIAL)?;
            is_excused = matches!(seen, Seen::Gap | Seen::Outside);
        }
        if lowest.margin < 0.0 {
            self.at_new(region, Some(lowest.point.clone()), effort::OPTIONAL_TRIAL)?;
        }
        if self.step.relation().signs().meets(Signs::ZERO)
            || !work::capped(effort::ALL_TRIALS, || self.step.touches_zero(lowest))
        {
            return Ok(());
        }
        for (axis, (name, value)) in lowest.point.iter().enumerate() {
            let mut others = snapped(&lowest.point, &error);
            others.remove(axis);
            for guess in Irrational::guesses(name, value, &error) {
                is_excused |= matches!(
                    self.at_irrational(region, &guess, others.clone())?,
                    Seen::Gap | Seen::Outside
                );
            }
        }
        if !is_excused {
            let place = shown_point(&snapped(&lowest.point, &power_of_two(-12)));
            self.doubt.get_or_insert(format!(
                "the sides seem to be equal near {place}, but no exact witness was found"
            ));
        }
        Ok(())
    }
}
