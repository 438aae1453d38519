//! The jobs that the library and the command offer: check files, and compute values and tables.

mod checker;
#[cfg(test)]
mod enclosure_tests;
mod exact;
mod figures;
mod floats;
mod formula;
pub mod grid;
pub mod models;
pub mod prepared;
mod scanning;
pub mod workers;

pub use checker::{Checker, assert_audit};
pub use exact::Exact;
pub use formula::{Formula, evaluate};
