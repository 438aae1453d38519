//! Holding the outputs of a floating-point function against the true values.

use super::prepared::{Calculation, Prepared, Request};
use super::ulps::distance;
use super::workers::{default_jobs, in_order};
use crate::analysis::binary::FloatType;
use crate::base::error::Error;
use crate::base::work::Observer;
use crate::document::outputs::{self, Output, Outputs, Sample};
use crate::report::comparison::{Compared, Comparison, Distance};
use rug::Rational;
use std::convert::Infallible;
use std::path::Path;

/// A double, and three decimals of its last place.
const DIGITS: u64 = 20;

/// The most points that a thread takes at once.
const BATCH: usize = 64;

impl Request {
    pub fn read_outputs(
        &self,
        name: &Path,
        text: String,
        column: Option<&str>,
        float: FloatType,
    ) -> Result<Outputs, Error> {
        outputs::read(name, text, &self.prepare(&[], true)?.settable_names(), column, float)
    }

    /// An error if not even one output can be compared.
    pub fn compare(
        &self,
        outputs: &Outputs,
        jobs: Option<usize>,
        observer: Option<Observer>,
    ) -> Result<Comparison, Error> {
        let names: Vec<&str> = outputs.names.iter().map(String::as_str).collect();
        let (prepared, threads) = (self.prepare(&names, false)?, jobs.unwrap_or_else(default_jobs));
        let size = (outputs.samples.len() / (16 * threads.max(1))).clamp(1, BATCH);
        let batches: Vec<&[Sample]> = outputs.samples.chunks(size).collect();
        let worker = || {
            let (mut calculation, prepared, batches) =
                (Calculation::new(&prepared), &prepared, &batches);
            move |batch: u64| {
                let compare = |sample: &Sample| {
                    let distance = measure(&calculation, prepared, sample, outputs.float);
                    // What rests on a bound must not be remembered for the next point.
                    if !calculation.assumptions().is_empty() {
                        calculation = Calculation::new(prepared);
                    }
                    Compared { sample: sample.clone(), distance }
                };
                batches[batch as usize].iter().map(compare).collect::<Vec<_>>()
            }
        };
        let mut points = Vec::new();
        let Ok(()) = in_order(batches.len() as u64, (threads, u64::MAX), worker, |batch| {
            points.extend(batch);
            observer
                .iter()
                .for_each(|tell| tell("", points.len() as u64, outputs.samples.len() as u64));
            Ok::<(), Infallible>(())
        });
        if points.iter().all(|point| point.distance.is_err()) {
            let first = points.into_iter().find_map(|point| point.distance.err());
            return Err(first.unwrap_or_else(|| Error::input("there are no outputs to compare")));
        }
        Ok(Comparison {
            expression: self.text.clone(),
            names: outputs.names.clone(),
            float: outputs.float,
            printed_digits: outputs.printed_digits,
            unread_columns: outputs.unread_columns.clone(),
            points,
        })
    }
}

fn measure(
    calculation: &Calculation,
    prepared: &Prepared,
    sample: &Sample,
    float: FloatType,
) -> Result<Distance, Error> {
    sample.mistake.clone().map_or(Ok(()), Err)?;
    if sample.inputs.len() != prepared.varying.len() {
        let (given, named) =
            (crate::base::counted(sample.inputs.len(), "input"), prepared.varying.len());
        return Err(Error::input(format!("this call has {given}, and the function {named}")));
    }
    for (&variable, input) in prepared.varying.iter().zip(&sample.inputs) {
        let exact =
            input.exact.clone().ok_or_else(|| Error::input("an input is not a finite number"))?;
        calculation.evaluator.set(variable, exact.into());
    }
    let output = sample.output.as_float();
    if Rational::from_f64(output).is_some_and(|exact| float.nearest(&exact) != output) {
        return Err(Error::input(format!("the output {output:?} is not an {float}")));
    }
    let found = calculation.read_real(DIGITS, &|truth| distance(float, output, truth))?;
    calculation.check_unconditional()?;
    Ok(match &sample.output {
        // That is one right way to overflow.
        Output::Raised(name) if name == "OverflowError" && found.rounded.is_infinite() => {
            Distance { ulps: "0.000".into(), ..found }
        }
        _ => found,
    })
}
