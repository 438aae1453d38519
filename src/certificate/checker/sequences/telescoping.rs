//! A recurrence for `S(n) = Σ t(n, k)`, with its boundary terms.
//!
//! Each `t(n + i, k)` is a polynomial `p_i(k)` times one term `h(k)`, and `f(k) h(k) = g(k + 1) h(k + 1)`
//! for polynomials `f` and `g`. A search finds weights `e_i` and a polynomial `x` with
//! `Σ e_i p_i(k) = f(k) x(k + 1) - g(k) x(k)`, which is checked each time that it is used. Nothing is
//! divided by a function of `k`, so the terms telescope wherever `h` has no pole.

use super::polynomial::{Field, Ratio, spend};
use super::ring::Sequence;
use super::scope::{Linear, Scope, small};
use super::state::{Family, InK, State};
use super::tail::Tail;
use super::term::{Range, Term};
use crate::certificate::checker::number::whole;
use crate::certificate::checker::record::Tree;
use crate::certificate::checker::stop::{Checked, rejected, uncovered};

const HIGHEST_ORDER: i64 = 4;
const LATEST_SHIFT: i64 = 24;
const WIDEST_MARGIN: i64 = 24;

struct Equation {
    h: Term,
    p: Vec<InK>,
    f: InK,
    g: InK,
}

/// Multiplies by `start (start + 1) …`, with `count` factors; by none if that is negative.
fn times_rising(polynomial: &mut InK, start: &Linear, count: i64) -> Checked<()> {
    (0..count).try_for_each(|step| {
        *polynomial = polynomial.times(&start.moved(step).in_k());
        spend(1)
    })
}

impl Equation {
    fn new(term: &Term, order: i64) -> Checked<Equation> {
        let one = InK::constant(Ratio::of_whole(1));
        let mut p =
            (0..=order).map(|step| Ok(term.later(step)?.factor)).collect::<Checked<Vec<_>>>()?;
        let (mut f, mut g) = (InK::constant(Ratio::constant(term.bases[1].clone())), one.clone());
        let mut h = Term { factor: one, ..term.clone() };
        for (argument, divides) in &mut h.gammas {
            let span = argument.n * order;
            let offset = if *divides { span.max(0) } else { span.min(0) };
            let (common, slope) = (argument.moved(offset), argument.k);
            for (step, own) in (0..).zip(&mut p) {
                let gap = (argument.n * step - offset).abs();
                times_rising(
                    own,
                    &if *divides { argument.later(step) } else { common.clone() },
                    gap,
                )?;
            }
            match (*divides, slope > 0) {
                (false, true) => times_rising(&mut f, &common, slope),
                (false, false) => times_rising(&mut g, &common, -slope),
                (true, true) => times_rising(&mut g, &common.moved(-slope), slope),
                (true, false) => times_rising(&mut f, &common.moved(slope), -slope),
            }?;
            *argument = common;
        }
        Ok(Equation { h, p, f, g })
    }

    fn differences(&self, x: &InK) -> InK {
        self.f.times(&x.moved(1)).plus(&self.g.times(x).map(Ratio::negated))
    }

    fn is_solved_by(&self, weights: &[Ratio], x: &InK) -> bool {
        let left = self
            .p
            .iter()
            .zip(weights)
            .fold(InK::new(Vec::new()), |sum, (own, weight)| sum.plus(&own.scaled(weight)));
        left.plus(&self.differences(x).map(Ratio::negated)).coefficients().is_empty()
    }

    /// The search, by elimination on the coefficients of the powers of `k`.
    fn solved(&self) -> Checked<Option<(Vec<Ratio>, InK)>> {
        let length = |own: &InK| own.coefficients().len();
        let unknowns = (self.p.iter().map(length).max().unwrap_or(0) + 2)
            .saturating_sub(length(&self.f).max(length(&self.g)));
        let monomial = |power| {
            InK::new((0..=power).map(|own| Ratio::of_whole(i64::from(own == power))).collect())
        };
        let mut columns: Vec<InK> =
            (0..unknowns).map(|power| self.differences(&monomial(power))).collect();
        columns.extend(self.p.iter().cloned());
        let row = |power| columns.iter().map(|column| column.coefficient(power)).collect();
        let rows = (0..columns.iter().map(length).max().unwrap_or(0)).rev().map(row).collect();
        Ok(last_column_in_others(rows, columns.len() - 1)?.map(|mut found| {
            let weights = found
                .split_off(unknowns)
                .iter()
                .map(Ratio::negated)
                .chain([Ratio::of_whole(1)])
                .collect();
            (weights, InK::new(found))
        }))
    }
}

/// The multiples of the first `count` columns that add up to the last.
fn last_column_in_others(mut rows: Vec<Vec<Ratio>>, count: usize) -> Checked<Option<Vec<Ratio>>> {
    let mut pivots: Vec<(usize, Vec<Ratio>)> = Vec::new();
    for column in 0..count {
        let Some(place) = rows.iter().position(|row| !row[column].is_zero()) else { continue };
        let (scale, pivot) = (rows[place][column].flipped()?, rows.remove(place));
        let pivot: Vec<Ratio> = pivot.iter().map(|own| own.times(&scale)).collect();
        for row in rows.iter_mut().chain(pivots.iter_mut().map(|(_, row)| row)) {
            let multiple = row[column].negated();
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(own, theirs)| *own = own.plus(&theirs.times(&multiple)));
            spend(1)?;
        }
        pivots.push((column, pivot));
    }
    let mut found = vec![Ratio::of_whole(0); count];
    pivots.into_iter().for_each(|(column, row)| found[column] = row[count].clone());
    Ok(rows.iter().all(|row| row[count].is_zero()).then_some(found))
}

fn later(range: &Range, step: i64) -> Range {
    range.each_ref().map(|end| end.later(step))
}

impl<'a> Tail<'a, '_> {
    /// A sum over a range that grows with `n` and is not empty.
    pub fn telescoped(
        &mut self,
        body: &'a Tree,
        index: &'a str,
        mut scope: Scope<'a>,
        range: Range,
    ) -> Checked<Sequence> {
        scope.insert(index, Linear { n: 0, k: 1, rest: whole(0) });
        self.terms(body, &scope, &range)?.into_iter().try_fold(Sequence::whole(0), |sum, term| {
            let (family, shift) = self.family_of(term, &range)?;
            while self.families[family].values.len() <= shift {
                let next = self.next_value(family)?;
                self.families[family].values.push(next);
            }
            sum.plus(&self.families[family].values[shift])
        })
    }

    fn family_of(&mut self, term: Term, range: &Range) -> Checked<(usize, usize)> {
        for (place, family) in self.families.iter().enumerate() {
            for shift in (0..LATEST_SHIFT).filter(|&shift| later(&family.range, shift) == *range) {
                if family.term.later(shift)? == term {
                    return Ok((place, shift as usize));
                }
            }
        }
        for order in 0..=HIGHEST_ORDER {
            if let Some((weights, certificate)) = Equation::new(&term, order)?.solved()? {
                weights
                    .iter()
                    .chain(certificate.coefficients())
                    .try_for_each(|own| self.pass_roots(&own.bottom))?;
                self.families.push(Family {
                    term,
                    range: range.clone(),
                    weights,
                    certificate,
                    values: Vec::new(),
                });
                return Ok((self.families.len() - 1, 0));
            }
        }
        uncovered("a longer recurrence")
    }

    /// A state for each of the first values, and then what the recurrence gives.
    fn next_value(&mut self, place: usize) -> Checked<Sequence> {
        let family = self.families[place].clone();
        let (order, known) = (family.weights.len() - 1, family.values.len());
        let Some(shift) = known.checked_sub(order) else {
            return self.state(State::Sum(place, known));
        };
        let (step, earlier) = (shift as i64, &family.values[shift..]);
        let weights: Vec<Ratio> = family.weights.iter().map(|own| own.moved(step)).collect();
        let certificate =
            Term { factor: family.certificate, ..family.term.clone() }.later(step)?.factor;
        let total = self.weighted_sum(
            &family.term.later(step)?,
            &later(&family.range, step),
            &weights,
            &certificate,
        )?;
        earlier
            .iter()
            .zip(&weights)
            .try_fold(total, |rest, (value, weight)| rest.plus_multiple(value, &weight.negated()))
    }

    /// `Σ e_i S(n + i)`: the inner terms telescope, and those near the ends are added singly.
    fn weighted_sum(
        &mut self,
        term: &Term,
        range: &Range,
        weights: &[Ratio],
        certificate: &InK,
    ) -> Checked<Sequence> {
        let order = weights.len() as i64 - 1;
        let equation = Equation::new(term, order)?;
        if !equation.is_solved_by(weights, certificate) {
            return rejected("the terms of a sum do not telescope");
        }
        let [low, high] = self.inner_range(&equation.h, range, order)?;
        let end = |factor: InK| Term { factor, ..equation.h.clone() };
        let upper = self.term_at(&end(equation.f.times(&certificate.moved(1))), &high)?;
        let mut total = upper.minus(&self.term_at(&end(equation.g.times(certificate)), &low)?)?;
        for (step, weight) in (0..).zip(weights) {
            let (term, [from, to]) = (term.later(step)?, later(range, step));
            let below = (0..small(&low.minus(&from).rest)?).map(|place| from.moved(place));
            for k in below.chain((0..small(&to.minus(&high).rest)?).map(|place| to.moved(-place))) {
                total = total.plus_multiple(&self.term_at(&term, &k)?, weight)?;
            }
        }
        Ok(total)
    }

    /// A range that is not empty, lies within that of each `S(n + i)`, and has no pole of `h`.
    fn inner_range(&mut self, h: &Term, [from, to]: &Range, order: i64) -> Checked<Range> {
        for margin in 0..=WIDEST_MARGIN {
            let inner = [
                from.moved((from.n * order).max(0) + margin),
                to.moved((to.n * order).min(0) - margin),
            ];
            if self.sign(&inner[1].minus(&inner[0]).ratio())?.is_gt()
                && self.has_no_pole(h, &inner)?
            {
                return Ok(inner);
            }
        }
        uncovered("a range without poles")
    }
}
