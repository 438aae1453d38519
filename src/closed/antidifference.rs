//! Finding `S` with `S(k + 1) - S(k) = t(k)`: Gosper's problem, for terms that are
//! hypergeometric in `k` or rational in `q^k`. The search may guess; the caller checks the result.

use super::variable::{Variable, no_closed_form};
use crate::base::fault::Outcome;
use crate::number::{Value, linear};

/// The largest shift between two factors of a denominator that is looked for.
const REACH: i64 = 10;
const LONGEST_MOVE: usize = 3;
const MOST_UNKNOWNS: u64 = 48;

impl Variable<'_> {
    /// A rational `Y` in the atom `main`, and constants `c`, with
    /// `ratio × Y(k + 1) - Y(k) = rests[0] + c[0] rests[1] + ...`. Then `h Y` is an antidifference
    /// of `h` times the right side, for any `h` with `h(k + 1) = ratio × h(k)`.
    pub(super) fn multiplier(
        &self,
        ratio: &Value,
        rests: &[Value],
        main: usize,
    ) -> Outcome<Option<(Value, Vec<Value>)>> {
        let ([up, down], bottom) = (self.halves(ratio)?, self.common_denominator(rests)?);
        let tops: Vec<Value> = rests.iter().map(|rest| rest * &bottom).collect();
        let denominator = self.universal_denominator([&up, &down, &bottom], main)?;
        let degree = |formula: &Value| formula.to_fraction().map(|fraction| fraction.degree(main));
        let highest = tops.iter().try_fold(0, |most, top| degree(top).map(|own| own.max(most)))?;
        let unknowns = degree(&denominator)? + highest.saturating_sub(degree(&bottom)?) + 2;
        if unknowns > MOST_UNKNOWNS {
            return Ok(None);
        }
        let (next_denominator, atom) = (self.shifted(&denominator, 1)?, self.atom(main));
        // Multiply the equation by every denominator, and compare coefficients.
        let scale = &down * &denominator * &next_denominator;
        let (ahead, behind) = (up * &bottom * &denominator, down * &bottom * next_denominator);
        let (behind, scale) = (behind / &ahead, scale / &ahead);
        let ahead = self.common_denominator(&[behind.clone(), scale.clone()])?;
        let (behind, scale) = (behind * &ahead, scale * &ahead);
        let next_atom = self.shifted(&atom, 1)?;
        let columns =
            (0..unknowns).map(|power| &ahead * next_atom.powi(power) - &behind * atom.powi(power));
        let columns =
            tops[1..].iter().map(|top| -top * &scale).chain(columns).chain([&tops[0] * &scale]);
        let columns: Vec<Vec<Value>> =
            columns.map(|column| self.coefficients(&column, main)).collect::<Outcome<_>>()?;
        let row = |power: usize| {
            columns.iter().map(|column| column.get(power).cloned().unwrap_or(0.into())).collect()
        };
        let rows = (0..columns.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect();
        let Some(mut constants) = linear::solve(rows, unknowns as usize + rests.len() - 1)? else {
            return Ok(None);
        };
        let coefficients = constants.split_off(rests.len() - 1);
        let polynomial =
            coefficients.iter().rev().fold(Value::from(0), |sum, next| sum * &atom + next);
        Ok(Some(((polynomial / &denominator).checked()?, constants)))
    }

    /// After Abramov: a pole of `Y` in `a Y(k + 1) - b Y(k) = c` lies in a run of shifts that starts
    /// at a factor of `b(k)` and ends at one of `a(k - 1)`. Here `a = up × bottom` and `b = down × bottom`.
    fn universal_denominator(
        &self,
        [up, down, bottom]: [&Value; 3],
        main: usize,
    ) -> Outcome<Value> {
        let varying = |formula: &Value| -> Outcome<Vec<(Value, i64)>> {
            let varies = |formula: &Value| {
                formula.to_fraction().is_ok_and(|fraction| fraction.degree(main) > 0)
            };
            let factors = if varies(formula) { self.factors(formula)? } else { Vec::new() };
            Ok(factors.into_iter().filter(|(factor, _)| varies(factor)).collect())
        };
        let shared = varying(bottom)?;
        let with_shared = |own: Vec<(Value, i64)>| {
            own.into_iter().fold(shared.clone(), |mut all, (factor, times)| {
                match all.iter_mut().find(|(known, _)| (known - &factor).is(0)) {
                    Some((_, total)) => *total += times,
                    None => all.push((factor, times)),
                }
                all
            })
        };
        let earlier = |(factor, times): (Value, i64)| {
            Ok((self.halves(&self.shifted(&factor, -1)?)?[0].clone(), times))
        };
        let lasts: Vec<(Value, i64)> =
            with_shared(varying(up)?).into_iter().map(earlier).collect::<Outcome<_>>()?;
        let mut result = Value::from(1);
        let next = self.shifted(&self.atom(main), 1)?;
        for (first, exponent) in with_shared(varying(down)?) {
            for (last, times) in &lasts {
                let Some(steps) = self.steps_between(&first, last, main, &next)? else { continue };
                let (mut current, mut run) = (first.clone(), first.clone());
                for _ in 0..steps {
                    current = self.shifted(&current, 1)?;
                    run = run * &current;
                }
                if !self.occurs_in(&(last / &current))? {
                    result =
                        &result * &self.halves(&(run.powi(exponent.min(*times)) / &result))?[0];
                }
            }
        }
        result.checked()
    }

    /// The only shift that could take one polynomial to a multiple of another. A shift moves the mean
    /// of the roots in `k` down by 1, and divides the product of those in `q^k` by `q^degree`.
    fn steps_between(
        &self,
        first: &Value,
        last: &Value,
        main: usize,
        next: &Value,
    ) -> Outcome<Option<i64>> {
        let (own, other) = (self.coefficients(first, main)?, self.coefficients(last, main)?);
        let degree = own.len() - 1;
        if other.len() != own.len() {
            return Ok(None);
        }
        let place = if main == self.index { degree - 1 } else { 0 };
        let [mut own, other] = [own, other].map(|all| &all[place] / &all[degree]);
        let ratio = (next / self.atom(main)).powi(degree);
        for steps in 0..=REACH {
            if (&own - &other).is(0) {
                return Ok(Some(steps));
            }
            own = if main == self.index { own + degree as i64 } else { own / &ratio };
        }
        Ok(None)
    }

    /// Moves each term that has the form of a shift of another onto that one, since `f(k)` is
    /// `f(k + s)` less a difference. Returns the antidifference that this leaves, if all cancel.
    pub(super) fn telescoped(&self, mut terms: Vec<Value>, main: usize) -> Outcome<Value> {
        let is_rational = |formula: Value| {
            self.atoms_in(&formula).is_ok_and(|atoms| atoms.iter().all(|&atom| atom == main))
        };
        let (mut antidifference, mut first) = (Value::from(0), 0);
        'terms: while first < terms.len() && terms.len() > 1 {
            let (mut current, mut run) = (terms[first].clone(), Value::from(0));
            for _ in 0..LONGEST_MOVE {
                run = run + &current;
                current = self.shifted(&current, 1)?;
                if let Some(second) = (0..terms.len())
                    .find(|&other| other != first && is_rational(&terms[other] / &current))
                {
                    antidifference = antidifference - run;
                    (terms[second], terms[first]) =
                        ((&terms[second] + current).checked()?, 0.into());
                    terms.retain(|term| !term.is(0));
                    first = 0;
                    continue 'terms;
                }
            }
            first += 1;
        }
        if terms.is_empty() { antidifference.checked() } else { Err(no_closed_form()) }
    }
}
