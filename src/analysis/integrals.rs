//! Integrals over finite and infinite ranges: in closed form, or else numerically.

use super::segments::Integrator;
use super::{EXACT_EFFORT, far_integrals};
use crate::algebra::Symbols;
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::closed::{self, Body, Ends, Variable};
use crate::flint::Ball;
use crate::number::{Context, Detached, Path, Value};

/// An integrand that takes this many steps has a sum or an integral inside.
const COSTLY: u64 = 600;

const ANY_INTEGRAND: Integrator =
    Integrator { far: |context, body| far_integrals::beyond_one(context, body, integral) };

pub fn integral(context: &Context, body: Body, ends: Ends) -> Outcome<Value> {
    let Ok(precision) = context.precision("this integral") else {
        return closed::integral(context, body, ends);
    };
    if !context.is_rough()
        && let Ok(value) =
            context.exactly(EXACT_EFFORT / 10, |exact| closed::integral(exact, body, ends))
    {
        return Ok(value);
    }
    // Mapped onto a fixed range, a jump of the integrand would move with ε and be missed.
    if ends.iter().flatten().any(|end| matches!(end, Value::Series(_))) {
        return Err(Fault::unsupported("an integral has no power series in its ends"));
    }
    let context = &context.inexact(precision);
    match simplified(context, body, ends) {
        Some(form) => ANY_INTEGRAND.over(context, &|context, point| form.at(context, point), ends),
        None => ANY_INTEGRAND.over(context, body, ends),
    }
}

/// For exact ends that are not rational. They are taken afresh in each context, so that the distance
/// from one is known exactly.
pub fn integral_between_constants(context: &Context, body: Body, ends: Ends) -> Outcome<Value> {
    let in_closed_form = |exact: &Context| {
        let [from, to] = ends.map(|end| end.map(|end| exact.imported(end)).transpose());
        closed::integral(exact, body, [from?.as_ref(), to?.as_ref()])
    };
    let (origin, length) = match ends {
        [Some(from), Some(to)] => (from.clone(), to - from),
        [from, to] => {
            (from.or(to).cloned().unwrap_or(0.into()), if from.is_some() { 1 } else { -1 }.into())
        }
    };
    let constants = [Detached::constant(&origin)?, Detached::constant(&length)?];
    let mapped = |context: &Context, share: &Value| {
        let [origin, length] = constants.each_ref().map(|own| Value::from(own.at(context, share)));
        body(context, &(origin + length * share).checked()?)
    };
    let is_finite = ends.iter().all(Option::is_some);
    context.exactly(EXACT_EFFORT / 10, in_closed_form).or_else(|_| {
        let scale = if is_finite { context.imported(&length)? } else { 1.into() };
        if scale.is(0) {
            Ok(scale)
        } else {
            (integral(context, &mapped, [Some(&0.into()), is_finite.then_some(&1.into())])? * scale)
                .checked()
        }
    })
}

/// The exact form of the integrand, if an inner sum or integral has left it, or it is holomorphic and the body is not.
fn simplified(context: &Context, body: Body, ends: Ends) -> Option<Detached> {
    let inner = match ends {
        _ if context.is_rough()
            || !ends.iter().flatten().all(|end| end.as_rational().is_some()) =>
        {
            return None;
        }
        [Some(from), Some(to)] if (to - from).surely(crate::algebra::Signs::POSITIVE) => {
            from + (to - from) * Value::ratio(487, 1009)
        }
        [Some(_), Some(_)] => return None,
        [from, to] => {
            from.or(to).cloned().unwrap_or(0.into())
                + Value::ratio(if from.is_some() { 487 } else { -487 }, 1009)
        }
    };
    let (rough, before) = (context.inexact(64).roughly(), work::spent());
    let near = Value::marked(
        &inner.to_ball(64).ok()? + &Ball::integer(1, 64).times_power_of_two(-40).spread(true),
        Path::Real,
    );
    if work::attempt(COSTLY, || body(&rough, &near)).is_ok() && work::spent() - before < COSTLY {
        return None;
    }
    let exact = context.for_search(Symbols::default()).ok()?;
    let domain = Variable::domain(&exact, ends, false, false).ok()?;
    let form = work::attempt(EXACT_EFFORT / 3, || {
        Variable::with(&exact, domain, body, |variable, form| {
            Detached::new(variable.forms, &form, variable.index)
        })
    })
    .ok()?;
    work::attempt(EXACT_EFFORT / 10, || form.at(&rough, &near)).ok().map(|_| form)
}

#[cfg(test)]
mod tests {
    use crate::eval::testing::{near, numeric};

    #[test]
    fn a_moving_end_does_not_carry_a_jump_along() {
        let slope = "subs(diff(integral(if(t < 1, 3, 0), t, 0, s), s), s, 2)";
        assert!(numeric(slope).is_err() || near(slope, 0.0));
        assert!(near("subs(diff(integral(exp(-t^2), t, 0, s), s), s, 1)", (-1f64).exp()));
    }
}
