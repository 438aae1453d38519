//! The errors of a Python function.

use super::running::{described, run};
use super::values::Formula;
use crate::FloatType;
use crate::base::error::Error;
use crate::document::outputs::{Input, Output, Outputs, Sample};
use crate::report::comparison::ComparisonFormat;
use clap::ValueEnum;
use pyo3::prelude::*;
use rug::Rational;

/// A ratio in hexadecimal, or none for a number that is not finite, and how it is shown.
type Given = (Option<String>, String);

/// The place of each input in its grid, the output, and the name of any exception raised instead.
type Call = (Vec<usize>, f64, Option<String>);

#[pyclass(frozen, module = "obelus._native")]
pub struct Comparison(crate::Comparison);

#[pyfunction]
pub fn compare(
    python: Python<'_>,
    formula: &Formula,
    grids: Vec<(String, Vec<Given>)>,
    calls: Vec<Call>,
    float: &str,
    jobs: Option<usize>,
) -> PyResult<Comparison> {
    let (request, float) =
        (formula.0.0.clone(), FloatType::from_str(float, false).map_err(Error::input)?);
    run(python, move || {
        let input = |(ratio, label): Given| Input {
            exact: ratio.and_then(|ratio| Rational::from_str_radix(&ratio, 16).ok()),
            label,
        };
        let (names, grids): (Vec<String>, Vec<Vec<Input>>) = grids
            .into_iter()
            .map(|(name, grid)| (name, grid.into_iter().map(input).collect()))
            .unzip();
        let sample = |(places, output, raised): Call| Sample {
            inputs: grids.iter().zip(places).map(|(grid, place)| grid[place].clone()).collect(),
            output: raised.map_or(Output::Float(output), Output::Raised),
            mistake: None,
        };
        let samples = calls.into_iter().map(sample).collect();
        request
            .compare(&Outputs { names, float, samples, printed_digits: None }, jobs, None)
            .map(Comparison)
    })
}

#[pymethods]
impl Comparison {
    /// For each point its reference and ulps, or else its error.
    fn points(&self) -> Vec<(Option<f64>, Option<f64>, Option<String>)> {
        let points = self.0.points().iter();
        points
            .map(|point| {
                (
                    point.reference(),
                    point.ulps(),
                    point.error().map(|error| described(error).to_string()),
                )
            })
            .collect()
    }

    fn ranking(&self) -> Vec<usize> {
        self.0.ranking()
    }

    fn correctly_rounded(&self) -> usize {
        self.0.correctly_rounded()
    }

    fn exit_code(&self, most_ulps: f64) -> u8 {
        self.0.status(most_ulps).exit_code()
    }

    fn render(&self, python: Python<'_>, format: &str, worst: usize) -> PyResult<String> {
        let format = ComparisonFormat::from_str(format, false).map_err(Error::input)?;
        Ok(python.detach(|| self.0.render(format, worst)))
    }

    fn plot(&self, python: Python<'_>) -> PyResult<String> {
        Ok(python.detach(|| self.0.plot())?)
    }
}
