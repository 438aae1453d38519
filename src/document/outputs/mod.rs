//! What a floating-point function gave for its inputs.

mod file;
mod number;
mod rows;

pub use file::read;

use crate::analysis::binary::FloatType;
use crate::base::error::Error;
use rug::Rational;

/// The outputs of a floating-point function, for [`Formula::compare`](crate::Formula::compare).
#[derive(Clone, Debug)]
pub struct Outputs {
    pub(crate) names: Vec<String>,
    pub(crate) float: FloatType,
    pub(crate) samples: Vec<Sample>,
    /// The most significant digits of any output, if they were read as decimals.
    pub(crate) printed_digits: Option<usize>,
    /// The headings that are neither an input nor that of the outputs.
    pub(crate) unread_columns: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub inputs: Vec<Input>,
    pub output: Output,
    /// Why its row could not be read.
    pub mistake: Option<Error>,
}

#[derive(Clone, Debug)]
pub struct Input {
    /// None if it is not a finite number.
    pub exact: Option<Rational>,
    pub label: String,
}

#[derive(Clone, Debug)]
pub enum Output {
    Float(f64),
    /// The name of the exception that the function raised.
    #[cfg_attr(not(feature = "python"), expect(dead_code))]
    Raised(String),
}

impl Output {
    pub fn as_float(&self) -> f64 {
        match self {
            Output::Float(value) => *value,
            Output::Raised(_) => f64::NAN,
        }
    }
}

impl Input {
    fn of(float: FloatType, value: f64) -> Input {
        Input { exact: Rational::from_f64(value), label: float.shown(value) }
    }
}

impl Outputs {
    /// No outputs yet, of a function whose arguments the formula knows by these names.
    pub fn new(names: &[&str], float: FloatType) -> Outputs {
        let names = names.iter().map(|name| (*name).to_owned()).collect();
        Outputs {
            names,
            float,
            samples: Vec::new(),
            printed_digits: None,
            unread_columns: Vec::new(),
        }
    }

    /// Adds one call. Each input is taken at its exact binary value.
    pub fn push(&mut self, inputs: &[f64], output: f64) {
        let inputs = inputs.iter().map(|&input| Input::of(FloatType::F64, input)).collect();
        self.samples.push(Sample { inputs, output: Output::Float(output), mistake: None });
    }
}
