//! The errors of a Python function.

use super::running::{choice, described, run};
use super::values::Formula;
use crate::FloatType;
use crate::document::outputs::{Input, Output, Outputs, Sample};
use crate::report::comparison::ComparisonFormat;
use pyo3::prelude::*;
use rug::Rational;

/// A ratio in hexadecimal, or the text of a number that is not finite, and whether its type is an integer.
type Given = (String, bool);

/// The place of each input in its grid, the output, and the name of any exception raised instead.
type Call = (Vec<usize>, f64, Option<String>);

#[pyclass(frozen, module = "obelus._native")]
pub struct Comparison(crate::Comparison);

/// Its label reads back as its exact value, in the outputs' type if that holds it.
fn input((text, is_integer): Given, float: FloatType) -> Input {
    let Ok(exact) = Rational::from_str_radix(&text, 16) else {
        return Input { exact: None, label: text };
    };
    let holds = |float: &FloatType| !is_integer && float.nearest(&exact) == exact;
    let label = [float, FloatType::F64]
        .into_iter()
        .find(holds)
        .map_or_else(|| exact.to_string(), |float| float.shown(float.nearest(&exact)));
    Input { exact: Some(exact), label }
}

#[pyfunction]
pub fn compare(
    python: Python<'_>,
    formula: &Formula,
    grids: Vec<(String, Vec<Given>)>,
    calls: Vec<Call>,
    float: &str,
    jobs: Option<usize>,
) -> PyResult<Comparison> {
    let (request, float) = (formula.0.0.clone(), choice::<FloatType>(float)?);
    run(python, move || {
        let input = |given| input(given, float);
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
            .compare(&Outputs { names, samples, ..Outputs::new(&[], float) }, jobs, None)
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
        let format = choice::<ComparisonFormat>(format)?;
        Ok(python.detach(|| self.0.render(format, worst)))
    }

    fn plot(&self, python: Python<'_>) -> PyResult<String> {
        Ok(python.detach(|| self.0.plot())?)
    }
}
