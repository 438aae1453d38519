//! Points that random choice never finds: special values, diagonals, and the zeros of factors.

use super::effort;
use super::irrational::Irrational;
use super::proof::Region;
use super::question::Point;
use super::sampling::{Dice, Style};
use super::trials::{Trials, Unended};
use crate::algebra::{Atom, Room};
use crate::base::fault::Outcome;
use crate::base::work;
use crate::flint::Fraction;
use crate::number::{Recipe, Value};
use rug::Rational;

/// How many lines in each direction are searched for the zeros of a factor.
const SLICES: u32 = 14;
/// Beyond this many regions, the conditions have already put their boundaries to the test.
const MOST_REGIONS: usize = 4;

#[derive(Default)]
pub struct Zeros {
    /// Rational zeros, and points between all zeros.
    pub rational: Vec<Point>,
    /// One irrational coordinate, and the others.
    pub irrational: Vec<(Irrational, Point)>,
}

/// The closed ends, and 0, 1 and -1; for an integer also the neighbour of its lower end.
fn special_value(room: &Room, rank: usize) -> Option<Rational> {
    let end =
        |side: usize| room.ends[side].clone().filter(|(_, closed)| *closed).map(|(end, _)| end);
    match rank {
        0 | 1 => end(rank),
        2..=4 => Some([0, 1, -1][rank - 2].into()),
        _ => end(0).filter(|_| room.integer).map(|lower| lower + 1),
    }
}

impl Region {
    /// A point with these values, and with others in one style.
    pub fn point_with(&self, given: &[(&String, &Rational)], style: Style) -> Option<Point> {
        let mut dice = Dice(0);
        self.symbols.point(&mut |name, room| match given.iter().find(|(known, _)| *known == name) {
            Some((_, value)) => Some((*value).clone()),
            None => dice.choose(style, room),
        })
    }

    /// Each variable at a special value, all at one, and each equal to an earlier one.
    fn special_points(&self) -> impl Iterator<Item = Point> {
        let base = self.point_with(&[], Style::Awkward).unwrap_or_default();
        let count = base.len();
        let pairs = (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let names: Vec<String> = base.iter().map(|(name, _)| name.clone()).collect();
        let on_line = move |(rank, moved): (usize, usize)| {
            let mut dice = Dice(0);
            self.symbols.point(&mut |name, room| match names.get(moved) {
                Some(own) if own == name => special_value(room, rank),
                Some(_) => dice.choose(Style::Awkward, room),
                None => special_value(room, rank)
                    .filter(|value| room.contains(value))
                    .or_else(|| dice.choose(Style::Awkward, room)),
            })
        };
        let on_diagonal = move |(earlier, later): (usize, usize)| {
            [earlier, later].into_iter().find_map(|source| {
                let value = &base[source].1;
                self.point_with(
                    &[(&base[earlier].0, value), (&base[later].0, value)],
                    Style::Awkward,
                )
            })
        };
        let lines = (0..6).flat_map(move |rank| (0..=count).map(move |moved| (rank, moved)));
        lines.filter_map(on_line).chain(pairs.filter_map(on_diagonal))
    }

    /// Where a factor of the formula vanishes, on this many lines in the direction of each variable.
    pub fn zeros_of(&self, formula: &Value, slices: u32) -> Zeros {
        let mut zeros = Zeros::default();
        let factors = formula.to_fraction().and_then(|fraction| fraction.factors());
        for slice in 0..slices {
            let style = if slice == 0 { Style::Awkward } else { Style::Simple(slice - 1) };
            let Some(base) = self.point_with(&[], style) else { continue };
            for (factor, _) in factors.iter().flat_map(|(_, factors)| factors) {
                let variables = self.variables_in(factor);
                for (free, _) in variables.iter().filter(|_| slice == 0 || variables.len() > 1) {
                    let others: Vec<_> =
                        variables.iter().filter(|(other, _)| other != free).cloned().collect();
                    // A line that is too hard is only a chance lost.
                    _ = self
                        .restricted(factor, &others, &base)
                        .and_then(|line| self.add_zeros(&line, &base, &mut zeros));
                }
            }
        }
        zeros
    }

    fn variables_in(&self, fraction: &Fraction) -> Vec<(usize, String)> {
        let named = |(index, atom)| {
            if let Atom::Variable(name) = atom { Some((index, name)) } else { None }
        };
        self.symbols.dependencies(fraction).into_iter().filter_map(named).collect()
    }

    /// The factor with these variables at their values in `base`.
    fn restricted(
        &self,
        factor: &Fraction,
        fixed: &[(usize, String)],
        base: &Point,
    ) -> Outcome<Fraction> {
        let mut line = factor.clone();
        for (index, name) in fixed {
            let Some((_, value)) = base.iter().find(|(known, _)| known == name) else { continue };
            let recipe = Recipe::new(&self.context, &self.symbols, &line, Some(*index))?;
            line = recipe.at(&self.context, &value.clone().into())?.to_fraction()?;
        }
        Ok(line)
    }

    fn add_zeros(&self, line: &Fraction, base: &Point, zeros: &mut Zeros) -> Outcome<()> {
        let Some((name, values)) = self.symbols.landmarks(line)? else { return Ok(()) };
        let others: Point = base.iter().filter(|(other, _)| *other != name).cloned().collect();
        for value in &values {
            let given: Vec<_> =
                others.iter().map(|(other, own)| (other, own)).chain([(&name, value)]).collect();
            zeros.rational.extend(self.point_with(&given, Style::Awkward));
        }
        for (factor, _) in line.factors()?.1 {
            let &[variable] = factor.generators().as_slice() else { continue };
            let coefficients = factor
                .coefficients(variable)
                .iter()
                .map(Fraction::to_rational)
                .collect::<Option<Vec<_>>>();
            if let (Some(coefficients), Atom::Variable(_)) =
                (coefficients, self.symbols.atom(variable))
            {
                let roots = Irrational::roots(&name, &coefficients).into_iter();
                zeros.irrational.extend(roots.map(|root| (root, others.clone())));
            }
        }
        Ok(())
    }
}

impl Trials<'_> {
    pub fn on_special_lines(&mut self) -> Unended {
        let start = work::spent();
        for region in self.regions.iter().take(MOST_REGIONS) {
            for point in region.special_points() {
                if work::spent() - start > effort::ALL_SPECIAL_TRIALS {
                    return Ok(());
                }
                self.at_new(region, Some(point), effort::SPECIAL_TRIAL)?;
            }
        }
        Ok(())
    }

    /// An equation that fails does so almost everywhere, so this is for the other relations.
    pub fn at_zeros_of(&mut self, region: &Region, difference: &Value) -> Unended {
        if self.step.is_equation() {
            return Ok(());
        }
        let zeros = work::capped(effort::ALL_SLICES, || region.zeros_of(difference, SLICES));
        let start = work::spent();
        let has_time = || work::spent() - start < effort::ALL_SLICES;
        for point in zeros.rational.into_iter().take_while(|_| has_time()) {
            self.at_new(region, Some(point), effort::SPECIAL_TRIAL)?;
        }
        for (irrational, others) in zeros.irrational.into_iter().take_while(|_| has_time()) {
            self.at_irrational(region, &irrational, others)?;
        }
        Ok(())
    }
}
