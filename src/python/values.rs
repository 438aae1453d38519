//! The values of an expression.

use super::running::{self, run};
use crate::api::prepared::Request;
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass(frozen, module = "obelus._native")]
pub struct Formula(pub crate::Formula);

#[pymethods]
impl Formula {
    #[new]
    fn new(
        text: String,
        settings: Vec<(String, String)>,
        context: Option<PathBuf>,
        allowed: Vec<PathBuf>,
        limits: Vec<(String, u64)>,
    ) -> PyResult<Formula> {
        let limits = running::limits(limits)?;
        Ok(Formula(crate::Formula(Request { text, settings, context, allowed, limits })))
    }

    fn to_digits(&self, python: Python<'_>, digits: u64) -> PyResult<String> {
        let formula = self.0.clone();
        run(python, move || formula.to_digits(digits))
    }

    fn to_exact(&self, python: Python<'_>) -> PyResult<String> {
        let formula = self.0.clone();
        run(python, move || formula.to_exact())
    }

    /// In hexadecimal, as Python refuses long decimals.
    fn to_ratio(&self, python: Python<'_>) -> PyResult<(String, String)> {
        let formula = self.0.clone();
        run(python, move || {
            let value = formula.to_rational()?;
            Ok((value.numer().to_string_radix(16), value.denom().to_string_radix(16)))
        })
    }

    fn to_float(&self, python: Python<'_>) -> PyResult<f64> {
        let formula = self.0.clone();
        run(python, move || formula.to_f64())
    }

    /// Raises what a comparison over these names would, before any value is computed.
    fn validate(&self, python: Python<'_>, names: Vec<String>) -> PyResult<()> {
        let request = self.0.0.clone();
        run(python, move || {
            request.prepare(&Vec::from_iter(names.iter().map(String::as_str)), false).map(drop)
        })
    }
}
