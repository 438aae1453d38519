//! Series that converge slowly, or not absolutely: waves, periodic terms, and terms in which large parts cancel.

use super::amplitude::require_decay;
use super::direct_sum::Series;
use super::partial::partial_sum;
use super::spectrum::{Spectrum, is_periodic, with_far_form};
use super::{Fallback, euler_maclaurin};
use crate::algebra::{Atom, Domain, Function, Signs};
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::closed::Body;
use crate::number::{Context, Detached, Value};

/// Terms that are left to have a form of their own.
const HEAD: i64 = 8;
const PERIODS: [i64; 9] = [2, 3, 4, 5, 6, 7, 8, 10, 12];

pub fn sum(context: &Context, body: Body, first: i64) -> Outcome<Value> {
    let start = first.max(0) + HEAD;
    by_waves(context, body, first, start)
        .or_try(|| euler_maclaurin::sum(context, body, first))
        .or_try(|| {
            with_head(
                context,
                body,
                first,
                start,
                by_periods(context, body, start).or_try(|| without_decay(context, body, start))?,
            )
        })
}

fn with_head(context: &Context, body: Body, first: i64, end: i64, rest: Value) -> Outcome<Value> {
    (partial_sum(context, body, &first.into(), work::check_terms(&(end - first).into())?)? + rest)
        .checked()
}

fn by_waves(context: &Context, body: Body, first: i64, start: i64) -> Outcome<Value> {
    let spectrum = Spectrum::new(context, body, start, true)?;
    let (end, waves) = spectrum.tail_of_waves(context)?;
    let steady = spectrum
        .steady
        .as_ref()
        .map(|own| euler_maclaurin::sum(context, &|context, k| own.at(context, k), end));
    with_head(
        context,
        body,
        first,
        end,
        spectrum.finished(context, waves + steady.unwrap_or(Ok(0.into()))?)?,
    )
}

/// Terms that tend to zero may be taken a period at a time.
fn by_periods(context: &Context, body: Body, start: i64) -> Outcome<Value> {
    let is_smooth = |variable: &crate::closed::Variable, form: &Value| {
        Ok(!variable.atoms(form)?.iter().any(|(atom, _)| is_periodic(variable, *atom)))
    };
    let grouped = |period: i64| {
        let group = |context: &Context, q: &Value| {
            (0..period)
                .map(|rest| body(context, &(q * period + (start + rest))))
                .sum::<Outcome<Value>>()
        };
        with_far_form(context, &group, 0, true, |variable, form| {
            match is_smooth(variable, &form)? {
                true => Detached::new(variable.forms, &form, variable.index),
                false => Err(no_period()),
            }
        })
    };
    // Terms with no exact form as a whole may have one in each residue, but smooth ones gain nothing.
    if with_far_form(context, body, start, true, |variable, form| is_smooth(variable, &form))
        .unwrap_or(false)
    {
        return Err(no_period());
    }
    let (group, period) = PERIODS
        .into_iter()
        .find_map(|period| Some((grouped(period).ok()?, period)))
        .ok_or_else(no_period)?;
    require_decay(context, body, true)
        .or_try(|| each_residue_decays(context, body, start, period))?;
    euler_maclaurin::sum(context, &|context, q| group.at(context, q), 0)
}

fn each_residue_decays(context: &Context, body: Body, start: i64, period: i64) -> Outcome<()> {
    (0..period).try_for_each(|rest| {
        let class = |context: &Context, q: &Value| body(context, &(q * period + (start + rest)));
        let form = with_far_form(context, &class, 0, true, |variable, form| {
            Detached::new(variable.forms, &form, variable.index)
        })?;
        require_decay(context, &|context, q| form.at(context, q), true)
    })
}

fn no_period() -> Fault {
    Fault::unsupported("the terms have no short period")
}

/// A term in a growing exponential, less what it would be if that were infinite, falls fast.
fn without_decay(context: &Context, body: Body, start: i64) -> Outcome<Value> {
    let [slow, fast] = with_far_form(context, body, start, true, |variable, form| {
        let is_exponential = |&atom: &usize| {
            matches!(variable.symbols.atom(atom), Atom::Apply(Function::Exp, _) | Atom::Power(..))
        };
        let atom =
            variable.atoms_in(&form)?.into_iter().find(is_exponential).ok_or_else(no_period)?;
        let small =
            variable.symbols.auxiliary("_x", Domain::signed(Signs::NONNEGATIVE))?.generators()[0];
        let slow = variable.replaced(
            &variable.replaced(&form, atom, &(1 / variable.atom(small)))?,
            small,
            &0.into(),
        )?;
        Ok([&slow, &(&form - &slow)].map(|own| Detached::new(variable.forms, own, variable.index)))
    })?;
    let (slow, fast) = (slow?, fast?);
    let rest = Series::new(context, &|context, k| fast.at(context, k), start)?.sum()?;
    (rest + euler_maclaurin::sum(context, &|context, k| slow.at(context, k), start)?).checked()
}
