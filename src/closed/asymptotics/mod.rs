//! What an exact form does as its variable grows: its limit, and whether it is bounded or summable.
//!
//! Each answer holds for each fixed value of the other symbols, and is not uniform in them.

mod expansion;
mod forms;
mod functions;
mod scale;

use super::{Body, Variable};
use crate::algebra::{Domain, Extent, Signs};
use crate::base::fault::{Cause, Outcome};
use crate::number::{Context, Value};
use expansion::{Expander, Expansion, beyond_reach, truncated};
use scale::Scale;

/// The numbers of terms that are tried, while leading terms cancel.
const WIDTHS: [usize; 5] = [2, 4, 7, 11, 16];

pub enum Tendency {
    To(Value),
    /// Its size tends to infinity, like this multiple of something positive.
    Away(Value),
}

fn read<T>(
    context: &Context,
    body: Body,
    integer: bool,
    reader: &dyn Fn(&Expander, Expansion) -> Outcome<T>,
) -> Outcome<T> {
    let domain = Domain { signs: Signs::POSITIVE, integer, extent: Extent::Unbounded };
    Variable::with(context, domain, body, |variable, form| {
        for width in WIDTHS {
            let expander = Expander {
                variable,
                width,
                atoms: Default::default(),
                constants: Default::default(),
            };
            match expander
                .of_fraction(&form.to_fraction()?)
                .and_then(|expansion| reader(&expander, expansion))
            {
                Err(fault) if fault.cause() == Cause::Truncated => {}
                answer => return answer,
            }
        }
        Err(beyond_reach())
    })
}

/// As the argument grows along the integers, or along the reals.
pub fn tendency(context: &Context, body: Body, integer: bool) -> Outcome<Tendency> {
    read(context, body, integer, &|expander, expansion| {
        if expander.grows(&expansion)? {
            return expander.for_outside(&expander.leading(&expansion)?.1).map(Tendency::Away);
        }
        let (_, limit, _) = expander.parts(&expansion)?;
        if expander.variable.occurs_in(&limit)? {
            Err(beyond_reach())
        } else {
            expander.for_outside(&limit).map(Tendency::To)
        }
    })
}

/// As the argument comes to an end of a range from inside it. The lower end is side 0.
pub fn tendency_at(
    context: &Context,
    body: Body,
    end: Option<&Value>,
    side: usize,
) -> Outcome<Tendency> {
    tendency(context, &|context, size| body(context, &near(end, side, size).checked()?), false)
}

fn near(end: Option<&Value>, side: usize, size: &Value) -> Value {
    let outward = 2 * side as i64 - 1;
    end.map_or_else(|| size * outward, |end| end - outward / size)
}

pub fn is_bounded(context: &Context, body: Body, integer: bool) -> Outcome<bool> {
    read(context, body, integer, &|expander, expansion| {
        if expander.grows(&expansion)? {
            expander.leading(&expansion).map(|_| false)
        } else {
            Ok(true)
        }
    })
}

/// Succeeds if the sum, or the integral, of its absolute value converges at infinity. That is so for
/// every scale below `1/(x ln x)`, which is at most `1/(x ln(x)^(1 + δ))` for some `δ > 0`.
pub fn require_summable(context: &Context, body: Body, integer: bool) -> Outcome<()> {
    read(context, body, integer, &|expander, expansion| {
        let forms = expander.variable.forms;
        let border = Scale::power(-1).times(forms, &Scale::log(-1))?;
        match expansion.size().map(|size| size.compare(forms, &border)).transpose()? {
            None | Some(std::cmp::Ordering::Less) => Ok(()),
            _ if expansion.terms.is_empty() => Err(truncated()),
            _ => Err(beyond_reach()),
        }
    })
}

/// Succeeds if the integral of its absolute value converges at one end of a range.
pub fn require_integrable(
    context: &Context,
    body: Body,
    end: Option<&Value>,
    side: usize,
) -> Outcome<()> {
    let stretched = |context: &Context, size: &Value| {
        (body(context, &near(end, side, size).checked()?)?
            * size.powi(if end.is_some() { -2 } else { 0 }))
        .checked()
    };
    require_summable(context, &stretched, false)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::testing::with_forms;

    /// Runs a method on a formula in `n`.
    fn in_n<T>(text: &str, method: fn(&Context, Body, bool) -> Outcome<T>) -> Option<T> {
        with_forms(&[text], |forms, values| {
            method(forms.context, &|_, n| forms.replaced(&values[0], 2, n), true).ok()
        })
    }

    #[test]
    fn the_border_of_convergence_is_not_crossed() {
        for text in [
            "1/(n + 1)^(1 + u)",
            "1/((n + 2)*ln(n + 2)^2)",
            "n^9*u^n",
            "exp(-sqrt(n))",
            "sin(n)/(n^2 + 1)",
            "ln(n + 2) - ln(n + 1) - 1/(n + 1)",
        ] {
            assert!(in_n(text, require_summable).is_some(), "{text}");
        }
        for text in [
            "1/(n + 1)^u",
            "1/((n + 2)*ln(n + 2))",
            "(-1)^n/(n + 1)",
            "binomial(2*n, n)/4^n",
            "exp(-sqrt(ln(n + 1)))",
        ] {
            assert!(in_n(text, require_summable).is_none(), "{text}");
        }
    }

    #[test]
    fn what_oscillates_has_no_limit_and_is_not_divided_by() {
        for text in [
            "(-1)^n",
            "sin(n)",
            "n*sin(n)",
            "1/(n*sin(n) + 1)",
            "exp(n*cos(n))",
            "n/2 - floor(n/2)",
        ] {
            assert!(in_n(text, tendency).is_none(), "{text}");
        }
        assert_eq!(in_n("n*(-1)^n", is_bounded), Some(false));
        assert_eq!(in_n("sin(n) + 1/(n + 1)", is_bounded), Some(true));
    }
}
