//! The values of an expression.

use super::running::{self, run};
use crate::api::prepared::Request;
use crate::base::error::Error;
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

    /// The names, set or varying, that nothing uses. With varying ones, all others must have values.
    fn unused_names(&self, python: Python<'_>, varying: Vec<String>) -> PyResult<Vec<String>> {
        let request = self.0.0.clone();
        run(python, move || {
            let varying = Vec::from_iter(varying.iter().map(String::as_str));
            Ok(request.prepare(&varying, varying.is_empty())?.unused)
        })
    }
}

/// A ratio in hexadecimal, as the audit language writes it.
#[pyfunction]
pub fn in_decimal(python: Python<'_>, ratio: &str) -> PyResult<String> {
    let decimal =
        python.detach(|| rug::Rational::from_str_radix(ratio, 16).map(|own| own.to_string()));
    Ok(decimal.map_err(|error| Error::input(error.to_string()))?)
}
