//! Identities for every value of an integer `n`, by induction and creative telescoping.
//!
//! The other variables take one random point. Past some start, the difference of the sides at
//! `n, n + 1, …` is written in a few sequences that stay symbols. If one difference vanishes whenever
//! the `r` before it do, it is enough to compute the first values, up to `r` in a row past the start.

mod factors;
mod indices;
mod induction;
mod polynomial;
mod ring;
mod scope;
mod shifts;
mod state;
mod tail;
mod telescoping;
mod term;

pub use induction::check;
pub use polynomial::start_counting;
