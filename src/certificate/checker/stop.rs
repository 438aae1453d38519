//! Why checking ends early.

/// Word operations for one claim: a few seconds.
pub const WORK: u64 = 150_000_000;

/// Why a claim, or one case of it, was not verified.
#[derive(Debug)]
pub enum Stop {
    Rejected(String),
    /// It needs this, which the checker lacks.
    Uncovered(String),
    /// No clause of this function fits these arguments; those that vary are `None`.
    NoClause(String, Vec<Option<String>>),
    Undefined,
    Outside,
    /// More values of an integer must be taken singly.
    TooNarrow,
}

pub type Checked<T> = Result<T, Stop>;

pub fn rejected<T>(why: impl Into<String>) -> Checked<T> {
    Err(Stop::Rejected(why.into()))
}

pub fn uncovered<T>(what: impl Into<String>) -> Checked<T> {
    Err(Stop::Uncovered(what.into()))
}
