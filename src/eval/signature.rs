//! What a recursion's sign may assume of its arguments.

use crate::algebra::{Domain, End, Signs, Symbols};
use crate::base::fault::Outcome;
use crate::flint::Fraction;
use crate::number::Value;

/// What is known of one argument: its signs, those of its excess over 1, and whether it is an integer.
#[derive(Clone, PartialEq)]
pub(super) struct Kind(Signs, Signs, bool);

pub(super) type Signature = Vec<Kind>;

impl Kind {
    pub fn of(value: &Value) -> Option<Kind> {
        let (signs, is_integer) =
            (value.signs().ok().filter(|_| value.is_surely_real())?, value.is_surely_integer());
        let excess = (value - 1)
            .signs()
            .ok()
            .filter(|excess| !is_integer && excess.within(Signs::NONPOSITIVE));
        Some(Kind(
            if signs == Signs::ZERO { Signs::NONNEGATIVE } else { signs },
            excess.unwrap_or(Signs::REAL),
            is_integer,
        ))
    }

    pub fn is_within(&self, other: &Kind) -> bool {
        self.0.within(other.0) && self.1.within(other.1) && (self.2 || !other.2)
    }

    pub fn domain(&self, symbols: &Symbols) -> Outcome<Domain> {
        let [lower, upper] = Domain::signed(self.0).ends();
        let one = self
            .1
            .within(Signs::NONPOSITIVE)
            .then(|| End { value: Fraction::integer(1), closed: self.1.meets(Signs::ZERO) });
        let whole = |end: Option<End>, is_upper| {
            end.map(|end| if self.2 { symbols.integer_end(end, is_upper) } else { Ok(end) })
                .transpose()
        };
        Ok(Domain::between([whole(lower, false)?, whole(upper.or(one), true)?], self.2))
    }
}
