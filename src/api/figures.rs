//! The points of the plots that an audit file declares.

use super::floats::to_f64;
use super::workers::guarded;
use crate::analysis::precision::refine;
use crate::base::fault::Outcome;
use crate::base::work;
use crate::eval::{Evaluator, Program};
use crate::number::{Context, Value};
use crate::report::plot::Figure;
use crate::syntax::audit::{Plot, Word};
use crate::syntax::tree::Expr;
use rug::Rational;

const POINTS: u32 = 120;

/// A value to the accuracy of a picture.
pub fn height(evaluate: &dyn Fn(&Context) -> Outcome<Value>) -> Option<f64> {
    let read = |value: &Value| {
        let ball = value.to_ball(64)?;
        let is_sharp = ball.accurate_bits() > 30 || ball.log2_bound() < -1100;
        Ok(is_sharp.then(|| {
            ball.real_part()
                .midpoint()
                .to_rational()
                .filter(|_| ball.imaginary_part_contains_zero())
        }))
    };
    refine(8, evaluate, &read).ok().flatten().and_then(|middle| to_f64(&middle).ok())
}

pub fn figure(program: &Program, plot: &Plot) -> Figure {
    let evaluator = Evaluator::new(program);
    let at = |expr: &Expr| {
        let term = program.compile(expr).ok()?;
        guarded(|| {
            work::metered(program.limits, || {
                work::capped(program.limits.work / 100, || {
                    height(&|context| evaluator.evaluate(context, &term))
                })
            })
        })
        .ok()?
    };
    let abscissas = at(&plot.range.ends[0])
        .zip(at(&plot.range.ends[1]))
        .map_or(Vec::new(), |ends| abscissas(plot, ends));
    let curve = |(label, expr): &(Word, Expr)| {
        let point = |x: &Rational| {
            program
                .variable(&plot.variable)
                .into_iter()
                .for_each(|variable| evaluator.set(variable, x.clone().into()));
            (x.to_f64(), at(expr))
        };
        (label.text.clone(), abscissas.iter().map(point).collect())
    };
    let y_label =
        if let [(only, _)] = plot.curves.as_slice() { only.text.clone() } else { "value".into() };
    let curves = plot.curves.iter().map(curve).collect();
    Figure {
        title: plot.title.text.clone(),
        x_label: plot.variable.text.clone(),
        y_label,
        logarithmic: plot.logarithmic,
        is_scatter: false,
        curves,
    }
}

/// Evenly spaced short rationals; an open end is moved a little inwards.
fn abscissas(plot: &Plot, (low, high): (f64, f64)) -> Vec<Rational> {
    let point = |step: u32| {
        let inset = |side: usize| if plot.range.closed[side] { 0.0 } else { 0.001 };
        let share = (f64::from(step) / f64::from(POINTS)).clamp(inset(0), 1.0 - inset(1));
        let x = if plot.logarithmic {
            low * (high / low).powf(share)
        } else {
            low + (high - low) * share
        };
        Rational::from_f64(if plot.range.integer { x.round() } else { f64::from(x as f32) })
    };
    let mut points: Vec<Rational> = (0..=POINTS).filter_map(point).collect();
    points.dedup();
    points
}
