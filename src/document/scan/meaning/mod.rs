//! What the symbols of a document are, and how far each definition, value and range reaches.

mod chain;
mod facts;
mod kinds;
pub mod linear;
mod outline;
pub mod symbols;

pub use chain::{Chain, Reader, is_floor};
pub use facts::{Fact, FactKind, Facts, Scope};
pub use kinds::{counting_names, is_index};
pub use outline::{Distance, Outline};
