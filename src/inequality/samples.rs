//! A look at a few points, which spares the search for a proof of what is false.

use crate::algebra::{Atom, Signs};
use crate::flint::{Ball, Fraction};
use crate::number::{Forms, Value};

const PRECISION: u32 = 128;
/// Where in a range each point lies, in hundredths, and which of these each later variable takes.
const PLACES: [i64; 5] = [43, 7, 88, 29, 97];

/// False if it is negative at a point within the ends of its symbols. Nothing is proved by this.
pub fn may_be_positive(forms: Forms, formula: &Value) -> bool {
    let Ok(fraction) = formula.to_fraction() else { return false };
    let is_negative = |trial: usize| {
        let mut point = Vec::new();
        choose(forms, &fraction, trial, &mut point)?;
        let value =
            forms.symbols.enclose_at(&fraction, PRECISION, &point).ok().filter(Ball::is_finite)?;
        Some(Signs::of_ball(&value) == Signs::NEGATIVE)
    };
    !(0..PLACES.len()).any(|trial| is_negative(trial) == Some(true))
}

/// Gives each symbol of a fraction a value, after those in its ends.
fn choose(
    forms: Forms,
    fraction: &Fraction,
    trial: usize,
    point: &mut Vec<(usize, Ball)>,
) -> Option<()> {
    let number = |value: i64| Ball::integer(value, PRECISION);
    for (index, atom) in forms.symbols.dependencies(fraction) {
        if !matches!(atom, Atom::Variable(_) | Atom::Local { .. } | Atom::Unknown(..))
            || point.iter().any(|(known, _)| *known == index)
        {
            continue;
        }
        let (domain, mut ends) = (forms.symbols.domain(index), Vec::new());
        for end in domain.ends() {
            end.iter().try_for_each(|end| choose(forms, &end.value, trial, point))?;
            ends.push(
                end.map(|end| forms.symbols.enclose_at(&end.value, PRECISION, point))
                    .transpose()
                    .ok()?,
            );
        }
        let share =
            &number(PLACES[(trial + point.len() * (trial + 1)) % PLACES.len()]) / &number(100);
        let distance = &share / &(&number(1) - &share);
        let value = match &ends[..] {
            [Some(lower), Some(upper)] => lower + &(&(upper - lower) * &share),
            [Some(lower), None] => lower + &distance,
            [None, Some(upper)] => upper - &distance,
            _ => &(&share * &number(8)) - &number(4),
        };
        point.push((
            index,
            if domain.integer { (&value + &(&number(1) / &number(2))).floor() } else { value },
        ));
    }
    Some(())
}
