//! Checks published mathematics in exact and ball arithmetic.
//!
//! obelus never prints a wrong digit, never calls a false claim [`Verdict::Proved`], and never
//! calls a true one [`Verdict::Refuted`]. Where it cannot decide, it says why.
//!
//! - [`evaluate`] and [`Formula`] give values, exact or correctly rounded.
//! - [`Formula::compare`] gives the errors of a floating-point function in ulps.
//! - [`models`] has the built-in queueing models, with typed arguments.
//! - [`Checker`] judges audit files and documents, and [`assert_audit`] does so from a test.
//!
//! ```
//! let report = obelus::Checker::new().check_text("claim third: 1/3 ~ 0.334")?;
//! assert_eq!(report.status(), obelus::Status::Finding);
//! assert_eq!(obelus::evaluate("1/3", 3)?, "0.333");
//! # Ok::<(), obelus::Error>(())
//! ```
#![deny(unsafe_code)]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

mod algebra;
mod analysis;
mod api;
mod base;
mod certificate;
mod cli;
mod closed;
mod document;
mod eval;
mod flint;
mod inequality;
mod judge;
mod markov;
mod number;
#[cfg(feature = "python")]
mod python;
mod queues;
mod report;
mod syntax;

pub use analysis::binary::FloatType;
pub use api::{Checker, Exact, Formula, assert_audit, evaluate, models};
pub use base::error::{Error, ErrorKind};
pub use base::limits::Limits;
pub use base::source::Place;
pub use document::outputs::Outputs;
pub use judge::{Verdict, Witness};
pub use report::comparison::{Compared, Comparison};
pub use report::{ClaimReport, Format, Report, Status};

/// The crates whose number types the API takes and returns.
pub use {num_rational, rug, rust_decimal};

/// The entry point of the binary; not part of the library's API.
#[doc(hidden)]
pub use cli::main as run_command;
