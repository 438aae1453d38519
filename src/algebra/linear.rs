//! Signs of linear forms from all the linear facts at once, by Fourier-Motzkin elimination.
//!
//! Each derived row is a positive combination of known ones, so a false row shows that there is no point.

use super::symbols::Atom;
use super::{Signs, Symbols};
use crate::base::fault::Outcome;
use crate::base::work;
use crate::flint::Fraction;
use rug::Integer;
use std::collections::BTreeMap;

const MOST_ROWS: usize = 120;

/// `constant + Σ slope × atom >= 0`, or `> 0` if it is strict.
#[derive(Clone, PartialEq)]
struct Row {
    slopes: BTreeMap<usize, Integer>,
    constant: Integer,
    is_strict: bool,
}

impl Row {
    fn of(polynomial: &Fraction, is_strict: bool) -> Option<Row> {
        let mut row = Row { slopes: BTreeMap::new(), constant: Integer::new(), is_strict };
        (polynomial.is_polynomial() && polynomial.term_count() < 12).then_some(())?;
        for (coefficient, monomial) in polynomial.terms() {
            match monomial[..] {
                [] => row.constant = coefficient,
                [(atom, 1)] => _ = row.slopes.insert(atom, coefficient),
                _ => return None,
            }
        }
        Some(row)
    }

    /// The rows that say that a polynomial has these signs.
    fn saying(polynomial: &Fraction, signs: Signs) -> Vec<Row> {
        let is_strict = !signs.meets(Signs::ZERO);
        let above = signs.within(Signs::NONNEGATIVE).then(|| Row::of(polynomial, is_strict));
        let below = signs.within(Signs::NONPOSITIVE).then(|| Row::of(&polynomial.neg(), is_strict));
        [above, below].into_iter().flatten().flatten().collect()
    }

    /// The sum of multiples of the two in which `atom` cancels.
    fn without(&self, other: &Row, atom: usize) -> Row {
        let (own, theirs) = (other.slopes[&atom].clone().abs(), self.slopes[&atom].clone().abs());
        let mut slopes: BTreeMap<usize, Integer> =
            self.slopes.iter().map(|(&at, slope)| (at, slope.clone() * &own)).collect();
        other
            .slopes
            .iter()
            .for_each(|(&at, slope)| *slopes.entry(at).or_default() += slope.clone() * &theirs);
        slopes.retain(|_, slope| !slope.is_zero());
        let constant = self.constant.clone() * own + other.constant.clone() * theirs;
        Row { slopes, constant, is_strict: self.is_strict || other.is_strict }
    }

    fn is_false(&self) -> bool {
        self.slopes.is_empty()
            && (self.constant.is_negative() || self.is_strict && self.constant.is_zero())
    }
}

impl Symbols {
    pub(super) fn linear_signs(&self, polynomial: &Fraction, known: Signs) -> Outcome<Signs> {
        // The ends alone tell all that facts in one variable do.
        let is_coupled = self.facts.iter().any(|(fact, _)| fact.generators().len() > 1)
            || !self.former_ends.borrow().is_empty();
        if !is_coupled || Row::of(polynomial, false).is_none() {
            return Ok(known);
        }
        let (rows, mut possible) = (self.known_rows(polynomial)?, known & Signs::COMPLEX);
        for sign in (known & Signs::REAL).members() {
            possible = possible
                | sign.when(
                    self.is_feasible([rows.clone(), Row::saying(polynomial, sign)].concat())?,
                );
        }
        Ok(if possible == Signs::NONE { known } else { possible })
    }

    pub(super) fn may_have_points(&self) -> Outcome<bool> {
        self.is_feasible(self.known_rows(&Fraction::integer(0))?)
    }

    /// The facts, and the ends of the variables and of the atoms in the polynomial. The ends of any
    /// other bound variable are left out, since its range may be empty.
    fn known_rows(&self, polynomial: &Fraction) -> Outcome<Vec<Row>> {
        let mut rows: Vec<Row> =
            self.facts.iter().flat_map(|(fact, signs)| Row::saying(fact, *signs)).collect();
        rows.extend(self.former_ends.borrow().iter().filter_map(|margin| Row::of(margin, false)));
        let count = self.entries.borrow().len();
        let mut wanted = polynomial.generators();
        for index in (0..count).rev() {
            let entry = self.entry(index);
            if !wanted.contains(&index) && !matches!(entry.atom, Atom::Variable(_)) {
                continue;
            }
            for (end, side) in entry.domain.ends().iter().zip([Signs::POSITIVE, Signs::NEGATIVE]) {
                let Some(end) = end else { continue };
                wanted.extend(end.value.generators());
                rows.extend(Row::saying(
                    &Fraction::generator(index).sub(&end.value)?,
                    side | Signs::ZERO.when(end.closed),
                ));
            }
        }
        rows.retain(|row| {
            row.slopes.keys().all(|&atom| self.entry(atom).domain.signs.within(Signs::REAL))
        });
        Ok(rows)
    }

    /// Among integers, `2a + 1 > 0` says that `a >= 0`.
    fn tightened(&self, mut row: Row) -> Row {
        if !row.slopes.is_empty() && row.slopes.keys().all(|&atom| self.entry(atom).domain.integer)
        {
            let unit = row.slopes.values().fold(Integer::new(), |all, slope| all.gcd(slope));
            row.slopes.values_mut().for_each(|slope| *slope /= &unit);
            row.constant = (row.constant - i32::from(row.is_strict)).div_rem_floor(unit).0;
            row.is_strict = false;
        }
        row
    }

    fn is_feasible(&self, rows: Vec<Row>) -> Outcome<bool> {
        let mut rows: Vec<Row> = rows.into_iter().map(|row| self.tightened(row)).collect();
        while !rows.iter().any(Row::is_false) {
            work::spend(rows.len() as u64)?;
            let latest = rows.iter().filter_map(|row| row.slopes.keys().last().copied()).max();
            let Some(atom) = latest.filter(|_| rows.len() <= MOST_ROWS) else { return Ok(true) };
            let (with, mut rest): (Vec<Row>, Vec<Row>) =
                rows.into_iter().partition(|row| row.slopes.contains_key(&atom));
            let (lower, upper): (Vec<&Row>, Vec<&Row>) =
                with.iter().partition(|row| row.slopes[&atom].is_positive());
            for row in lower
                .iter()
                .flat_map(|low| upper.iter().map(|high| self.tightened(low.without(high, atom))))
            {
                rest.extend((!rest.contains(&row)).then_some(row));
            }
            rows = rest;
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Domain;

    #[test]
    fn facts_combine_and_only_integers_are_rounded() {
        for (integer, expected) in [(true, Signs::NONNEGATIVE), (false, Signs::REAL)] {
            let mut table = Symbols::deducing();
            let [a, b, c] = ["a", "b", "c"]
                .map(|name| table.variable(name, Domain::between([None, None], integer)).unwrap());
            table.facts =
                vec![(a.sub(&b).unwrap(), Signs::POSITIVE), (b.sub(&c).unwrap(), Signs::POSITIVE)];
            let gap = a.sub(&c).unwrap();
            assert_eq!(table.signs(&gap).unwrap(), Signs::POSITIVE);
            assert_eq!(table.signs(&gap.sub(&Fraction::integer(2)).unwrap()).unwrap(), expected);
        }
    }
}
