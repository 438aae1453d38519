//! The certificate checker. It computes with malachite and uses nothing else from this crate.

mod case;
mod evaluate;
mod form;
mod markov;
mod names;
mod number;
pub mod record;
mod sequences;
mod step;
mod stop;
mod summary;
mod verdicts;

pub use stop::Stop;
pub use summary::recheck;
pub use verdicts::check;
