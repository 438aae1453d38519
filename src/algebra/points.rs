//! Rational points of a case's domain.

use super::symbols::{Atom, Extent};
use super::{Signs, Symbols, Truth};
use crate::base::fault::Outcome;
use crate::flint::Fraction;
use rug::Rational;

/// Where a variable may lie, given the earlier ones. It may hold points outside the domain.
pub struct Room {
    /// The lower and the upper end, each with whether it is closed.
    pub ends: [Option<(Rational, bool)>; 2],
    pub integer: bool,
}

impl Room {
    pub fn contains(&self, value: &Rational) -> bool {
        let [lower, upper] = &self.ends;
        lower.as_ref().is_none_or(|(end, closed)| end < value || *closed && end == value)
            && upper.as_ref().is_none_or(|(end, closed)| value < end || *closed && end == value)
            && (value.is_integer() || !self.integer)
    }
}

impl Symbols {
    fn variable_indices(&self) -> Vec<(usize, String)> {
        let entries = self.entries.borrow();
        let named = entries.iter().enumerate().filter_map(|(index, entry)| match &entry.atom {
            Atom::Variable(name) => Some((index, name.clone())),
            _ => None,
        });
        named.collect()
    }

    fn room(&self, index: usize) -> Outcome<Room> {
        let entry = self.entry(index);
        let integer = entry.domain.integer;
        if let Some(value) = self.reduce(Fraction::generator(index))?.to_rational() {
            return Ok(Room { ends: [Some((value.clone(), true)), Some((value, true))], integer });
        }
        let Extent::Between(ends) = &entry.domain.extent else {
            return Ok(Room { ends: [None, None], integer });
        };
        let constant = |side: usize| {
            let end = ends[side].as_ref()?;
            let value = self.reduce(end.value.clone()).ok()?;
            // An irrational end moves outwards, so that listing the room loses no point.
            let outer = || {
                let (low, high) = self.enclose(&value, 64).ok()?.ends()?;
                let margin = Rational::from(&high - &low) + Rational::from((1, 1u64 << 60));
                Some(([low - &margin, high + margin][side].clone(), false))
            };
            let (value, closed) =
                value.to_rational().map(|value| (value, end.closed)).or_else(outer)?;
            Some(match (integer, side, closed) {
                (false, ..) => (value, closed),
                (true, 0, true) => (value.ceil(), true),
                (true, 0, false) => (value.floor() + 1, true),
                (true, _, true) => (value.floor(), true),
                (true, _, false) => (value.ceil() - 1, true),
            })
        };
        Ok(Room { ends: [constant(0), constant(1)], integer })
    }

    fn fix(&self, index: usize, value: &Rational) {
        self.update(index, |entry| entry.relation = Some(vec![Fraction::rational(value)]));
    }

    /// A value for each variable, chosen in order; none if `choose` finds no room for one.
    pub fn point(
        &self,
        choose: &mut dyn FnMut(&str, &Room) -> Option<Rational>,
    ) -> Option<Vec<(String, Rational)>> {
        let table = self.clone();
        let pick = |(index, name): (usize, String)| {
            let room = table.room(index).ok()?;
            let value = match &room.ends {
                [Some((lower, _)), Some((upper, _))] if lower >= upper => Some(lower.clone()),
                _ => choose(&name, &room),
            };
            let value = value.filter(|value| room.contains(value))?;
            table.fix(index, &value);
            Some((name, value))
        };
        self.variable_indices().into_iter().map(pick).collect()
    }

    /// A case for each value of the first integer variable that has at most `most` of them.
    pub fn enumerated(&self, most: u32) -> Outcome<Option<Vec<Symbols>>> {
        for (index, _) in self
            .variable_indices()
            .into_iter()
            .filter(|(index, _)| self.entry(*index).relation.is_none())
        {
            let Room { ends: [Some((lower, _)), Some((upper, _))], integer: true } =
                self.room(index)?
            else {
                continue;
            };
            let Some(count) = (upper - &lower + 1u8)
                .numer()
                .max(&0.into())
                .to_u32()
                .filter(|&count| count <= most)
            else {
                continue;
            };
            let case = |offset: u32| {
                let (mut table, value) = (self.clone(), lower.clone() + offset);
                table.facts.push((
                    Fraction::generator(index).sub(&Fraction::rational(&value))?,
                    Signs::ZERO,
                ));
                table.forget_derived_atoms();
                table.fix(index, &value);
                Ok(table)
            };
            return (0..count).map(case).collect::<Outcome<_>>().map(Some);
        }
        Ok(None)
    }

    /// Points at which a fraction, or a condition of the case, changes sign in one variable.
    pub fn all_landmarks(&self, fraction: Option<&Fraction>) -> Vec<(String, Vec<Rational>)> {
        let fractions =
            fraction.into_iter().chain(self.facts.iter().map(|(polynomial, _)| polynomial));
        fractions.filter_map(|fraction| self.landmarks(fraction).ok().flatten()).collect()
    }

    /// Whether the conditions of the case hold at a point.
    pub fn holds_at(&self, point: &[(String, Rational)]) -> Truth {
        let table = self.clone();
        for (index, name) in self.variable_indices() {
            match point.iter().find(|(known, _)| *known == name) {
                Some((_, value)) => table.fix(index, value),
                None => return Truth::Unknown,
            }
        }
        let holds = |(polynomial, wanted): &(Fraction, Signs)| {
            let value = table.reduce(polynomial.clone()).ok().and_then(|value| value.to_rational());
            value.map_or(Truth::Unknown, |value| Truth::among(Signs::of(value.cmp0()), *wanted))
        };
        self.facts.iter().map(holds).fold(Truth::Certain, Truth::and)
    }

    /// Whether the fraction is a rational function of variables that no equation ties together,
    /// so that it vanishes on the whole domain only if it is the zero function.
    pub fn is_free_rational(&self, fraction: &Fraction) -> bool {
        let are_variables =
            self.dependencies(fraction).iter().all(|(_, atom)| matches!(atom, Atom::Variable(_)));
        are_variables && self.facts.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Domain, End, Function};

    #[test]
    fn an_irrational_end_loses_no_integer() {
        let symbols = Symbols::default();
        let tiny = symbols.apply(Function::Exp, &Fraction::integer(-90)).unwrap();
        let ends = [Fraction::integer(1).sub(&tiny), Fraction::integer(3).add(&tiny)]
            .map(|value| Some(End { value: value.unwrap(), closed: false }));
        symbols.variable("n", Domain::between(ends, true)).unwrap();
        assert_eq!(symbols.enumerated(10).unwrap().unwrap().len(), 3);
    }
}
