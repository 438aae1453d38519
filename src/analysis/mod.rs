//! Enclosures: sums, integrals, roots, derivatives and limits, and their correct rounding.
//!
//! Each operation takes a closed form where there is one. `docs/bounds.md` derives the bounds.

mod acceleration;
mod amplitude;
pub mod binary;
mod calculus;
mod chebyshev;
mod cover;
mod direct_sum;
mod euler_maclaurin;
mod far_integrals;
mod germs;
mod holomorphic;
mod integrals;
mod local;
mod oscillating;
mod partial;
pub mod precision;
mod quadrature;
mod roots;
pub mod rounding;
mod segments;
mod series;
mod singular;
mod slow_sums;
mod smooth;
mod spectrum;
mod sums;
mod tails;
mod telescoping;

pub use calculus::{Target, bounded, coefficient, derivative, limit};
pub use integrals::{integral, integral_between_constants};
pub use roots::root;
pub use sums::{integer_ends, product, sum};

use crate::base::fault::{Cause, Outcome};

/// Steps that a numerical method first spends on looking for an exact answer.
const EXACT_EFFORT: u64 = 300_000;

trait Fallback<T> {
    /// Tries another method if this one was out of its depth. If both are, the first explains.
    fn or_try(self, next: impl FnOnce() -> Outcome<T>) -> Outcome<T>;
}

impl<T> Fallback<T> for Outcome<T> {
    fn or_try(self, next: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
        let is_weakness = |cause| {
            matches!(cause, Cause::Unsupported | Cause::Imprecise | Cause::Truncated | Cause::Kink)
        };
        match self {
            Err(first) if is_weakness(first.cause()) => next().map_err(|second| {
                if is_weakness(second.cause()) && second.cause() != Cause::Imprecise {
                    first
                } else {
                    second
                }
            }),
            result => result,
        }
    }
}
