//! The jobs that the library and the command offer: check files, compute values, compare outputs.

mod checker;
mod comparing;
#[cfg(test)]
mod enclosure_tests;
mod exact;
mod figures;
mod floats;
mod formula;
pub mod grid;
pub mod inputs;
pub mod models;
pub mod prepared;
mod scanning;
mod ulps;
pub mod workers;

pub use checker::{Checker, assert_audit};
pub use exact::Exact;
pub use formula::{Formula, evaluate};
