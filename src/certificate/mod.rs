//! Certificates: the writer, and a checker that is independent of the engine.

mod chains;
mod checker;
mod trees;
mod writer;

pub use checker::recheck;
pub use writer::write;
