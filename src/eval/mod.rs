//! Names resolved into terms, the one evaluator of those terms, and the built-in functions.

mod binders;
mod building;
mod builtin;
mod builtins;
mod calls;
mod chains;
mod compile;
mod continuity;
mod evaluator;
mod folds;
mod hints;
mod hyper;
mod library;
mod meanings;
mod memo;
mod models;
mod moving_ends;
mod operations;
mod pieces;
mod program;
mod recursions;
mod signature;
mod swaps;
mod term;
#[cfg(test)]
pub mod testing;
mod unfolding;
mod unknowns;

pub use builtins::{FORMS, all_builtins};
pub use evaluator::Evaluator;
pub use program::{Declarations, Program};
pub use term::{Binder, Condition, Term};
pub use unknowns::Unknown;
