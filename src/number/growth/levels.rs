//! Sets of growing indices, each known by its level.

use crate::base::fault::{Fault, Outcome};
use crate::number::Value;

#[derive(Clone, Copy, PartialEq)]
pub struct Levels(u128);

impl Levels {
    pub const NONE: Levels = Levels(0);

    pub fn only(level: u32) -> Outcome<Levels> {
        let bit = 1u128.checked_shl(level).map(Levels);
        bit.ok_or(Fault::unsupported("sums, integrals and limits are nested too deeply"))
    }

    /// The indices on which any of these values may depend.
    pub(super) fn of(values: &[&Value]) -> Levels {
        values.iter().fold(Levels::NONE, |all, value| match value {
            Value::Growth(growth) => all | growth.indices,
            _ => all,
        })
    }

    pub(super) fn contains(self, level: u32) -> bool {
        self.0 >> level & 1 == 1
    }

    /// Those that are bound around the index of this level.
    pub(super) fn outside(self, level: u32) -> Levels {
        Levels(self.0 & ((1 << level) - 1))
    }

    pub fn deepest(self) -> Option<u32> {
        self.0.checked_ilog2()
    }
}

impl std::ops::BitOr for Levels {
    type Output = Levels;
    fn bitor(self, other: Levels) -> Levels {
        Levels(self.0 | other.0)
    }
}
