//! Users' files: audit files, printed tables, documents, and the outputs of programs.

mod audit;
pub mod bundled;
pub mod outputs;
mod printed_table;
pub mod scan;

pub use audit::{Audit, Loader, Skipped};
