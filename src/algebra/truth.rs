//! Answers that may be unknown.

use super::Signs;

/// There is no conversion to `bool`, so that "not known to be" is never read as "is not".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Certain,
    Unknown,
    Impossible,
}

impl Truth {
    /// For a question that is decided either way.
    pub fn decided(answer: bool) -> Truth {
        if answer { Truth::Certain } else { Truth::Impossible }
    }

    /// For a test that can only confirm.
    pub fn confirmed(is_shown: bool) -> Truth {
        if is_shown { Truth::Certain } else { Truth::Unknown }
    }

    /// For a test that can only exclude.
    pub fn excluded(is_shown: bool) -> Truth {
        if is_shown { Truth::Impossible } else { Truth::Unknown }
    }

    /// Whether a number that has one of the `possible` signs has one of the `wanted`.
    pub fn among(possible: Signs, wanted: Signs) -> Truth {
        if possible.within(wanted) {
            Truth::Certain
        } else {
            Truth::excluded(!possible.meets(wanted))
        }
    }

    pub fn and(self, other: Truth) -> Truth {
        match (self, other) {
            (Truth::Impossible, _) | (_, Truth::Impossible) => Truth::Impossible,
            _ => Truth::confirmed(self.is_certain() && other.is_certain()),
        }
    }

    pub fn is_certain(self) -> bool {
        self == Truth::Certain
    }

    pub fn is_impossible(self) -> bool {
        self == Truth::Impossible
    }
}
