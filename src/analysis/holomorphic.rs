//! Taylor coefficients with Cauchy's bound: if `|f| <= M` on the disc `|x| <= R`, then `|c_j| <= M/R^j`.

use crate::algebra::Signs;
use crate::base::fault::{Fault, Outcome};
use crate::flint::Ball;
use crate::number::series::{Approach, Epsilon};
use crate::number::{Context, Path, Recipe, Value};

pub fn unsuitable() -> Fault {
    Fault::unsupported("the series has no form that can be accelerated")
}

/// A function with a bound on a disc around zero.
pub struct Holomorphic<'a> {
    recipe: &'a Recipe,
    /// The radius is `2^-depth`.
    pub depth: i64,
    pub bound: Value,
    pub is_real: bool,
}

impl Holomorphic<'_> {
    /// `path` says where the arguments lie. Along the real axis a function on its branch cut is
    /// continued across it; for other arguments the disc must keep off the cut.
    pub fn new<'a>(context: &Context, recipe: &'a Recipe, path: Path) -> Outcome<Holomorphic<'a>> {
        let on_disc = |depth: i64| {
            let disc =
                Value::marked(Ball::integer(1, 64).times_power_of_two(-depth).spread(true), path);
            let image = recipe.at(context, &disc).ok()?;
            Some(Holomorphic {
                recipe,
                depth,
                bound: image.to_ball(64).ok()?.magnitude().into(),
                is_real: image.is_surely_real(),
            })
        };
        (1..=24).find_map(on_disc).ok_or_else(unsuitable)
    }

    pub fn coefficients(&self, context: &Context, count: i64) -> Outcome<Vec<Value>> {
        let epsilon = Epsilon { level: context.level, approach: Approach::Through, width: count };
        let point = epsilon.monomial(context.rounded(&1.into()), 1);
        let series = epsilon.view(&self.recipe.at(&context.deeper(), &point)?);
        (0..count).map(|degree| series.coefficient(degree)).collect()
    }

    /// A ball for `scale × Σ |c_j| x^j` over `j >= count`, where `x` is at most half the radius.
    pub fn remainder(&self, x: &Value, count: i64, scale: Value, is_real: bool) -> Outcome<Value> {
        let share = Value::from(x.to_ball(64)?.magnitude().times_power_of_two(self.depth));
        if !(1 - &share * 2).surely(Signs::NONNEGATIVE) {
            return Err(unsuitable());
        }
        Ok((2 * &self.bound * share.powi(count) * scale)
            .to_ball(64)?
            .spread(!(is_real && self.is_real))
            .into())
    }
}
