//! Integrals to infinity that do not converge absolutely, or whose integrand has a step at each integer.

use super::amplitude::require_decay;
use super::spectrum::{Spectrum, with_far_form};
use super::{Fallback, series};
use crate::algebra::{Atom, Function};
use crate::base::fault::{Fault, Outcome};
use crate::closed::{Body, Ends};
use crate::number::{Context, Value};

/// The powers of the variable that are tried as the phase, as in `sin(x²)`.
const PHASES: [(i64, i64); 4] = [(1, 1), (2, 1), (3, 1), (1, 2)];

/// How the parts that are left are integrated.
type Method = fn(&Context, Body, Ends) -> Outcome<Value>;

/// The integral from 1 on.
pub fn beyond_one(context: &Context, body: Body, integral: Method) -> Outcome<Value> {
    let in_a_power = |(top, bottom): (i64, i64)| {
        let root = Value::ratio(bottom, top);
        by_waves(
            context,
            &|context, u| {
                (body(context, &context.pow(u, &root))? * &root * context.pow(u, &(&root - 1)))
                    .checked()
            },
            integral,
        )
    };
    PHASES[1..]
        .iter()
        .fold(in_a_power(PHASES[0]), |result, &phase| result.or_try(|| in_a_power(phase)))
        .or_try(|| by_steps(context, body, integral))
}

fn by_waves(context: &Context, body: Body, integral: Method) -> Outcome<Value> {
    let spectrum = Some(Spectrum::new(context, body, 1, false)?)
        .filter(Spectrum::has_waves)
        .ok_or_else(neither)?;
    let (end, waves) = spectrum.tail_of_waves(context)?;
    let steady = spectrum.steady.as_ref().map(|own| {
        Ok(integral(context, &|context, x| own.at(context, &(x * end)), [Some(&1.into()), None])?
            * end)
    });
    let far = spectrum.finished(context, waves + steady.unwrap_or(Ok(0.into()))?)?;
    (integral(context, body, [Some(&1.into()), Some(&end.into())])? + far).checked()
}

/// If the integrand tends to zero, the integral is the sum of those between the integers.
fn by_steps(context: &Context, body: Body, integral: Method) -> Outcome<Value> {
    with_far_form(context, body, 1, false, |variable, form| {
        variable
            .atoms(&form)?
            .iter()
            .any(|(_, atom)| matches!(atom, Atom::Apply(Function::Floor, _)))
            .then_some(())
            .ok_or_else(neither)
    })?;
    require_decay(context, body, false)?;
    let step = |context: &Context, k: &Value| {
        integral(context, &|context, t| body(context, &(k + t)), [Some(&0.into()), Some(&1.into())])
    };
    series::sum(context, &step, &1.into())
}

fn neither() -> Fault {
    Fault::unsupported("the integrand has neither waves nor steps")
}
