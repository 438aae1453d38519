//! The errors of a floating-point function.

mod formats;
mod picture;

pub use formats::{ComparisonFormat, WORST};

use super::Status;
use crate::analysis::binary::FloatType;
use crate::base::error::{Error, ErrorKind};
use crate::document::outputs::Sample;
use crate::syntax::numeral::Numeral;

/// The outputs of a floating-point function, held against the true values.
///
/// An ulp is the gap above the size of the correctly rounded value. Each error is correctly rounded
/// to four significant digits and at most three decimals.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) expression: String,
    pub(crate) names: Vec<String>,
    pub(crate) float: FloatType,
    pub(crate) printed_digits: Option<usize>,
    pub(crate) unread_columns: Vec<String>,
    /// At least one has a distance.
    pub(crate) points: Vec<Compared>,
}

/// One output, and how far it is from the truth.
#[derive(Clone, Debug)]
pub struct Compared {
    pub(crate) sample: Sample,
    pub(crate) distance: Result<Distance, Error>,
}

#[derive(Clone, Debug)]
pub struct Distance {
    /// The value of the type that is nearest to the truth.
    pub rounded: f64,
    /// As text, since it may be past the largest double.
    pub ulps: String,
}

impl Distance {
    fn size(&self) -> f64 {
        self.ulps.parse().unwrap_or(f64::INFINITY)
    }

    /// Orders errors, those past the largest double too.
    fn rank(&self) -> (i64, i64) {
        Numeral::read(&self.ulps)
            .map_or((i64::MAX, 0), |own| (own.exponent, own.digits.parse().unwrap_or(0)))
    }
}

impl Compared {
    /// The inputs, in the order of their names.
    pub fn inputs(&self) -> Vec<f64> {
        let nearest = |exact| FloatType::F64.nearest(exact);
        let inputs = self.sample.inputs.iter();
        inputs
            .map(|input| {
                input
                    .exact
                    .as_ref()
                    .map_or_else(|| input.label.parse().unwrap_or(f64::NAN), nearest)
            })
            .collect()
    }

    /// What the function gave.
    pub fn output(&self) -> f64 {
        self.sample.output.as_float()
    }

    /// The true value, correctly rounded to the type of the outputs; infinite if that overflows.
    pub fn reference(&self) -> Option<f64> {
        self.distance.as_ref().ok().map(|distance| distance.rounded)
    }

    /// The error in ulps. It is infinite for a NaN, and where only one side overflows.
    pub fn ulps(&self) -> Option<f64> {
        self.distance.as_ref().ok().map(Distance::size)
    }

    /// Why there is neither a reference nor an error in ulps.
    pub fn error(&self) -> Option<&Error> {
        self.distance.as_ref().err()
    }

    /// Where there is no true value, an output that is no number is as expected.
    pub(crate) fn status(&self, most_ulps: f64) -> Status {
        match self.distance.as_ref().map_err(Error::kind) {
            Ok(distance) if distance.size() <= most_ulps => Status::AsExpected,
            Ok(_) => Status::Finding,
            Err(ErrorKind::Undefined) if !self.output().is_finite() => Status::AsExpected,
            Err(ErrorKind::Undecided) => Status::Undecided,
            Err(_) => Status::Error,
        }
    }

    fn is_correctly_rounded(&self) -> bool {
        self.reference().is_some_and(|rounded| {
            rounded == self.output() || rounded.is_infinite() && self.ulps() == Some(0.0)
        })
    }
}

impl Comparison {
    /// Every output, in the order given.
    pub fn points(&self) -> &[Compared] {
        &self.points
    }

    /// This many of the outputs with the largest errors, the worst first.
    pub fn worst(&self, count: usize) -> Vec<&Compared> {
        self.ranking().into_iter().take(count).map(|place| &self.points[place]).collect()
    }

    /// The places of the points that have an error in ulps, the worst first.
    pub(crate) fn ranking(&self) -> Vec<usize> {
        let rank = |place: &usize| self.points[*place].distance.as_ref().ok().map(Distance::rank);
        let mut places: Vec<usize> =
            (0..self.points.len()).filter(|&place| self.points[place].distance.is_ok()).collect();
        places.sort_by_cached_key(|place| std::cmp::Reverse(rank(place)));
        places
    }

    /// The largest error of the outputs that could be compared.
    pub fn max_ulps(&self) -> f64 {
        self.points.iter().filter_map(Compared::ulps).fold(0.0, f64::max)
    }

    /// How many outputs are the correctly rounded value.
    pub fn correctly_rounded(&self) -> usize {
        self.points.iter().filter(|point| point.is_correctly_rounded()).count()
    }

    /// A finding if an error is above `most_ulps`. It is as expected only if, besides, each output
    /// was compared, or is NaN or infinite where the formula has no value.
    pub fn status(&self, most_ulps: f64) -> Status {
        self.points.iter().map(|point| point.status(most_ulps)).max().unwrap_or(Status::AsExpected)
    }
}

impl std::fmt::Display for Comparison {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.render(ComparisonFormat::Text, WORST))
    }
}
