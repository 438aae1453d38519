//! The sides of a step at a few ordinary points, as doubles. This gives no verdict: it tells a
//! caller with thousands of steps which are worth judging.

use super::effort;
use super::question::{Point, Question, Step};
use super::sampling::{Dice, Style};
use crate::algebra::Room;
use crate::base::fault::{Cause, Outcome};
use crate::base::work;
use crate::eval::{Evaluator, Program};
use crate::number::{Context, Value};
use crate::syntax::tree::Expr;
use rug::Rational;

const PRECISION: u32 = 64;
/// How many points are drawn in search of one that meets the conditions.
const MOST_DRAWS: u32 = 12;

/// Where a variable is put, as far as its range allows.
#[derive(Clone, Copy)]
pub enum Scale {
    /// In (0, 1).
    Small,
    Large,
    /// Small or large, for each variable afresh.
    Mixed,
    Negative,
}

pub struct Spot {
    point: Point,
    /// The real and the imaginary part of each side.
    pub sides: [[f64; 2]; 2],
}

pub struct Probe<'a> {
    question: &'a Question,
    evaluator: Evaluator<'a>,
    context: Context,
}

/// None unless the ball is narrow enough to stand for a number.
fn as_doubles(value: &Value) -> Option<[f64; 2]> {
    let ball = value.to_ball(PRECISION).ok()?;
    if ball.contains_zero() {
        return (ball.log2_bound() < -30).then_some([0.0; 2]);
    }
    let double = |part: crate::flint::Ball| {
        if part.contains_zero() { Some(0.0) } else { Some(part.midpoint().to_rational()?.to_f64()) }
    };
    (ball.accurate_bits() >= 40 && ball.log2_bound().abs() < 1000).then_some(())?;
    Some([double(ball.real_part())?, double(ball.imaginary_part())?])
}

fn choose(dice: &mut Dice, scale: Scale, room: &Room) -> Option<Rational> {
    let scale = match scale {
        Scale::Mixed => [Scale::Small, Scale::Large][dice.below(2) as usize],
        other => other,
    };
    let (low, high) = match (scale, room.integer) {
        (Scale::Small, true) => (3, 8),
        (_, true) => (4, 11),
        (Scale::Large, _) => (1, 5),
        (Scale::Negative, _) => (-1, 0),
        _ => (0, 1),
    };
    if let [Some((lower, _)), Some((upper, _))] = &room.ends
        && lower > upper
    {
        return None;
    }
    let within = Room {
        ends: [low, high].map(|end| Some((end.into(), room.integer))),
        integer: room.integer,
    };
    let style = if room.integer { Style::Further(dice.below(8)) } else { Style::Awkward };
    dice.choose(style, &within)
        .filter(|value| room.contains(value))
        .or_else(|| dice.choose(Style::Awkward, room))
}

impl<'a> Probe<'a> {
    pub fn new(program: &'a Program, question: &'a Question) -> Probe<'a> {
        Probe { question, evaluator: Evaluator::new(program), context: Context::balls(PRECISION) }
    }

    fn step(&self) -> Step<'_> {
        Step::new(self.question, &self.evaluator, 0)
    }

    /// None if no point was found at which both sides have a value; a fault if they cost too much.
    pub fn spot(&self, scale: Scale, seed: u64) -> Outcome<Option<Spot>> {
        let dice = std::cell::RefCell::new(Dice(seed));
        work::capped(effort::PROBE, || {
            let draw = |number: u32| {
                let scale = if number < MOST_DRAWS / 2 { scale } else { Scale::Mixed };
                // Two variables with one value would hide a swap, or make a term vanish.
                let used = std::cell::RefCell::new(Vec::new());
                let fresh = |room: &Room| {
                    let draws: Vec<Rational> = (0..4)
                        .filter_map(|_| choose(&mut dice.borrow_mut(), scale, room))
                        .collect();
                    let value = draws
                        .iter()
                        .find(|value| !used.borrow().contains(*value))
                        .or(draws.first())?
                        .clone();
                    used.borrow_mut().push(value.clone());
                    Some(value)
                };
                self.step().enter_chosen(&self.context, &fresh).ok()?
            };
            let Some(point) = (0..MOST_DRAWS).find_map(draw) else { return Ok(None) };
            match self
                .step()
                .side(&self.context, 0)
                .and_then(|left| Ok([left, self.step().side(&self.context, 1)?]))
            {
                Ok([left, right]) => Ok(as_doubles(&left)
                    .zip(as_doubles(&right))
                    .map(|sides| Spot { point, sides: sides.into() })),
                Err(fault) if fault.cause() == Cause::Limit => Err(fault),
                Err(_) => Ok(None),
            }
        })
    }

    /// Another expression in the same variables, at the same point.
    pub fn value(&self, spot: &Spot, expr: &Expr) -> Option<[f64; 2]> {
        let term = self.evaluator.program.compile(expr).ok()?;
        work::capped(effort::PROBE, || {
            self.step().enter_point(&self.context, &spot.point).ok()?;
            as_doubles(&self.evaluator.evaluate(&self.context, &term).ok()?)
        })
    }
}
