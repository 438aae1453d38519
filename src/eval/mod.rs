//! Names resolved into terms, the one evaluator of those terms, and the built-in functions.

mod builtins;
mod calls;
mod compile;
mod evaluator;
mod models;
mod program;
mod term;
#[cfg(test)]
pub mod testing;

pub use builtins::{FORMS, all_builtins};
pub use evaluator::Evaluator;
pub use program::{Declarations, Program};
pub use term::{Condition, Term};
