//! A special function of a power series.

use super::enclosure::centre_of;
use super::obstacle::Obstacle;
use super::special::{Change, Special, replaced};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::flint::Ball;
use crate::number::series::{Approach, Epsilon, Series, innermost};
use crate::number::{Context, Path, Value};
use std::rc::Rc;

/// Differences lose so many bits with each order that only short series are worth it.
const MOST_DIFFERENCES: usize = 12;

impl<const N: usize> Special<N> {
    pub(super) fn of_series(
        &'static self,
        context: &Context,
        arguments: &[Value; N],
    ) -> Outcome<Value> {
        let no_series =
            || Fault::unsupported(format!("`{}` has no power series here", self.entry.name));
        let deepest = arguments
            .iter()
            .filter(|own| matches!(own, Value::Series(_)))
            .max_by_key(|own| own.deepest_level())
            .ok_or_else(no_series)?;
        let epsilon = arguments
            .iter()
            .try_fold(innermost([deepest; 2])?, |_, other| innermost([deepest, other]))?;
        let owners: Vec<usize> = (0..N).filter(|&place| epsilon.owns(&arguments[place])).collect();
        let [place] = owners[..] else { return Err(no_series()) };
        let series = epsilon.view(&arguments[place]);
        let centre = replaced(arguments, place, &series.centre()?);
        let value = series.at_centre(self.evaluate(context, &centre).into())?;
        // The obstacles of the arguments as they move may be more than those at their centre.
        let obstacles: Vec<Obstacle> = [&centre, arguments]
            .into_iter()
            .flat_map(|own| (self.obstacles)(context, own))
            .collect();
        let are_real = arguments.iter().all(Value::is_surely_real);
        let is_passed = |own: &Obstacle| {
            own.at_centre(epsilon).is_some_and(|own| {
                if are_real && place == self.variable {
                    own.is_passed_on_the_axis()
                } else {
                    own.is_avoided()
                }
            })
        };
        if !obstacles.iter().all(is_passed) {
            return Err(no_series());
        }
        if series.regular_length() <= 1 {
            return series.rebuilt(vec![value]);
        }
        let by_formula = if place == self.variable {
            self.by_change(context, &centre, &series, value)
        } else {
            Err(no_series())
        };
        by_formula.or_else(|fault| match fault.cause() {
            Cause::Limit | Cause::Cases => Err(fault),
            _ => self.by_differences(context, &centre, place, &series).map_err(|_| fault),
        })
    }

    fn by_change(
        &'static self,
        context: &Context,
        centre: &[Value; N],
        series: &Rc<Series>,
        value: Value,
    ) -> Outcome<Value> {
        if let Change::SecondOrder(_, equation) = self.change {
            let epsilon = Epsilon { approach: Approach::Through, ..series.epsilon };
            let line = &centre[self.variable] + epsilon.monomial(1.into(), 1);
            match equation(context, &self.moved(centre, &line)).map(Value::checked) {
                [Ok(p), Ok(q)] => {
                    let start = [value, self.slope_at(context, centre)?];
                    return series.composed(solved(
                        &epsilon.view(&p),
                        &epsilon.view(&q),
                        start,
                        series.regular_length(),
                    )?);
                }
                [Err(fault), _] | [_, Err(fault)]
                    if matches!(fault.cause(), Cause::Limit | Cause::Cases) =>
                {
                    return Err(fault);
                }
                _ => {}
            }
        }
        series.integrated(value, self.slope_at(context, &self.moved(centre, &series.shortened()?))?)
    }

    /// With `|f| <= M` within `R` of `m`, the coefficient `c_j` changes by at most `(j + 1) M (2/R)^(j + 1)`
    /// times the distance, within `R/2` of `m`. A divided difference is a mean of `c_j` over its nodes.
    fn by_differences(
        &'static self,
        context: &Context,
        centre: &[Value; N],
        place: usize,
        series: &Rc<Series>,
    ) -> Outcome<Value> {
        let (precision, length, point) =
            (context.precision("this derivative")?, series.regular_length(), &centre[place]);
        let refusal = || Fault::unsupported("no derivative was found");
        if length > MOST_DIFFERENCES || !(0..N).all(|own| own == place || centre[own].is_plain()) {
            return Err(refusal());
        }
        let at = |context: &Context, point: Value| {
            self.evaluate(context, &replaced(centre, place, &point))
        };
        let middle =
            if point.as_rational().is_some() { point.clone() } else { centre_of(point)?.into() };
        let distance = (point - &middle).to_ball(64)?.magnitude();
        let path = if series.is_real { Path::Real } else { Path::Complex };
        let on_disc = |depth: i64| {
            let radius = (&Ball::integer(1, 64).times_power_of_two(-depth)
                + &distance.times_power_of_two(2))
                .magnitude();
            let image = at(
                &context.at_precision(64),
                Value::marked(&middle.to_ball(precision).ok()? + &radius.spread(true), path),
            )
            .ok()?;
            Some((radius, image.to_ball(64).ok()?.magnitude(), image.is_surely_real()))
        };
        let (radius, bound, is_real) =
            [3, 6, 10, 16, 24].into_iter().find_map(on_disc).ok_or_else(refusal)?;
        let accuracy = i64::from(precision).min(8 - distance.log2_bound()).max(0);
        let step_bits = accuracy + (length as i64 + 1) * (2 - radius.log2_bound()).max(1) + 8;
        let fine =
            context.at_precision(64 + (accuracy + (length as i64 - 1) * (step_bits + 2)) as u32);
        let step = Value::from(2).powi(-step_bits);
        let middle = fine.rounded(&middle).to_ball(fine.precision("")?)?;
        let mut row: Vec<Value> = (0..length as i64)
            .map(|node| at(&fine, Value::from(middle.clone()) + &step * node))
            .collect::<Outcome<_>>()?;
        let (reach, inverse) =
            (&distance + &(&step * length as i64).to_ball(64)?, &Ball::integer(2, 64) / &radius);
        let mut taylor = Vec::new();
        for order in 1..=length as i64 {
            let error =
                &(&(&bound * &inverse.powi(&order.into())) * &reach) * &Ball::integer(order, 64);
            let is_marked = point.path() != Path::Unmarked;
            let ball = &row[0].to_ball(precision)?.at_precision(precision)
                + &error.spread(is_marked || !is_real);
            taylor.push(Value::marked(
                ball,
                if is_marked && !is_real { Path::Complex } else { point.path() },
            ));
            row = row.windows(2).map(|pair| (&pair[1] - &pair[0]) / (&step * order)).collect();
        }
        series.composed(taylor)
    }
}

impl Obstacle {
    /// The same at `ε = 0`; none if it has a pole there.
    fn at_centre(&self, epsilon: Epsilon) -> Option<Obstacle> {
        let centre = |value: &Value| {
            if epsilon.owns(value) {
                epsilon.view(value).centre().ok()
            } else {
                Some(value.clone())
            }
        };
        Some(match self {
            Obstacle::Pole(value) => Obstacle::Pole(centre(value)?),
            Obstacle::Poles(value) => Obstacle::Poles(centre(value)?),
            Obstacle::Cut(value) => Obstacle::Cut(centre(value)?),
            Obstacle::Doubt => Obstacle::Doubt,
        })
    }
}

/// The Taylor coefficients of the solution of `y'' = p y' + q y` that starts with these two.
fn solved(p: &Series, q: &Series, start: [Value; 2], length: usize) -> Outcome<Vec<Value>> {
    let mut y = start.to_vec();
    for n in 0..length.saturating_sub(2) {
        let term = |j: usize| {
            Ok(p.coefficient(j as i64)? * (n - j + 1) as i64 * &y[n - j + 1]
                + q.coefficient(j as i64)? * &y[n - j])
        };
        let sum: Value = (0..=n).map(term).sum::<Outcome<_>>()?;
        y.push((sum / ((n + 1) * (n + 2)) as i64).checked()?);
    }
    Ok(y)
}
