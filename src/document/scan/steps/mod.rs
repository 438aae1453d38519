//! From a relation between two sides to a claim, and to whether it holds.
//!
//! A step is tried in each reading of its notation, and with more and more of the facts in force.
//! It holds if it holds in one of these, and fails only if it fails in all.

mod calculus;
mod dots;
mod examination;
mod expansions;
mod frame;
mod instances;
mod ladder;
mod linearity;
mod lowering;
mod moments;
mod naming;
mod objections;
mod ranges;
mod reading;
mod setting;
mod slips;
mod spots;
mod units;
mod verdict;

pub use examination::{Examination, Failure, Step};
pub use setting::{needs, reachable};
pub use slips::{Mend, Strength};
pub use verdict::Judged;
