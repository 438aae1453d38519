//! Closed forms of sums with a symbolic or an infinite end.

use super::Body;
use super::variable::{Variable, no_closed_form};
use crate::algebra::Signs;
use crate::base::fault::{Cause, Outcome};
use crate::number::{Context, Value};

/// The sum from `from` to `to`, or to infinity, in an exact context.
pub fn sum(context: &Context, body: Body, from: &Value, to: Option<&Value>) -> Outcome<Value> {
    let uniformly = |from: &Value| {
        if to.map(|to| (to - from).has_sign(Signs::NEGATIVE)).transpose()? == Some(true) {
            return Ok(0.into());
        }
        let domain = Variable::domain(context, [Some(from), to], true, true)?;
        Variable::with(context, domain, body, |index, term| index.summed(&term, from, to))
    };
    let is_there =
        |step: i64| to.map_or(Ok(true), |to| (to - from - step).has_sign(Signs::NONNEGATIVE));
    let with_head = |length: i64| {
        let add = |sum: Value, step| {
            if is_there(step)? { (sum + body(context, &(from + step))?).checked() } else { Ok(sum) }
        };
        (0..length).try_fold(uniformly(&(from + length))?, add)
    };
    // The first terms often have a form of their own.
    let head_lengths: &[i64] = if to.is_some() { &[1] } else { &[1, 8] };
    head_lengths.iter().fold(with_head(0), |result, &length| match result {
        Err(fault) if fault.cause() == Cause::Unsupported => with_head(length),
        result => result,
    })
}

impl Variable<'_> {
    fn summed(&self, term: &Value, from: &Value, to: Option<&Value>) -> Outcome<Value> {
        if term.is(0) {
            return Ok(0.into());
        }
        self.require_nonzero(&self.halves(term)?[1])?;
        let mut atoms = self.atoms_in(term)?;
        let (main, parts) = match self.parts(term, &atoms) {
            Ok(parts) => (self.index, parts),
            Err(_) => {
                // The denominator is then a polynomial in some `q^k`, or hopeless.
                let is_main = |&atom: &usize| self.parts(term, &[atom]).is_err();
                let main = atoms.remove(atoms.iter().position(is_main).ok_or_else(no_closed_form)?);
                (main, self.parts(term, &atoms)?)
            }
        };
        let (mut antidifference, mut known, mut unsolved) =
            (Value::from(0), Value::from(0), Vec::new());
        let mut telescoping = term.clone();
        for (monomial, rest) in parts {
            let ratio = self.ratio(&monomial)?;
            let is_rational = |formula: &Value| {
                let others = self
                    .atoms_in(formula)
                    .is_ok_and(|atoms| atoms.iter().all(|&atom| atom == main));
                others
                    && (main == self.index
                        || formula
                            .to_fraction()
                            .is_ok_and(|fraction| fraction.degree(self.index) == 0))
            };
            if !(is_rational(&ratio)
                && is_rational(&rest)
                && is_rational(&self.shifted(&self.atom(main), 1)?))
            {
                unsolved.push(monomial * rest);
            } else if let Some(multiplier) = self.multiplier(&ratio, &rest, main)? {
                antidifference = antidifference + monomial * multiplier;
            } else if main == self.index {
                known = known + self.known_series(&monomial, &rest, from, to)?;
                telescoping = telescoping - monomial * rest;
            } else {
                return Err(no_closed_form());
            }
        }
        antidifference = antidifference + self.telescoped(&mut unsolved)?;
        // The induction step, as an identity in which each `q^k` is an indeterminate.
        if !(self.shifted(&antidifference, 1)? - &antidifference - &telescoping).is(0) {
            return Err(no_closed_form());
        }
        self.require_nonzero(&self.halves(&antidifference)?[1])?;
        let end = match to {
            Some(to) => self.at(&antidifference, to)? + self.at(&telescoping, to)?,
            None => self.limit(&antidifference)?,
        };
        (end - self.at(&antidifference, from)? + known).checked()
    }
}
