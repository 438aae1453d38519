//! `obelus._native`, on which the Python package in `obelus/` stands. `_native.pyi` has its types.

mod comparing;
mod reports;
mod running;
mod values;

use pyo3::prelude::*;
use std::ffi::OsString;

#[pyfunction]
fn run_command(python: Python<'_>, arguments: Vec<OsString>) -> u8 {
    python.detach(|| crate::cli::exit_code_of(arguments))
}

#[pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::comparing::{Comparison, compare};
    #[pymodule_export]
    use super::reports::{Audit, Checker, Report};
    #[pymodule_export]
    use super::run_command;
    #[pymodule_export]
    use super::values::{Formula, in_decimal};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
