//! Whether a step that fails is a finding. A document does not say which of its relations are meant
//! as identities, so each failure is weighed by the table in `signals.rs`.

mod case;
mod signals;
mod words;

pub use case::{Case, Neighbours};
pub use signals::{Standing, Weighing};
