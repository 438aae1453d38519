//! From a statement to a verdict: proving, sampling, witnesses and repair.

mod asymptotic;
mod comparison;
mod deduction;
mod descent;
mod domain;
mod effort;
mod irrational;
mod judgement;
mod printed;
mod probe;
mod proof;
mod question;
pub mod repair;
mod sampling;
mod second_route;
mod special_points;
mod step;
#[cfg(test)]
pub mod testing;
mod trials;
mod witness;

pub use judgement::{Judgement, Verdict, Witness};
pub use probe::{Probe, Scale, Spot};
pub use question::Question;
pub use step::judge;
