//! The errors of a comparison against one of its inputs.

use super::Comparison;
use crate::base::error::Error;
use crate::report::plot::{Curve, Figure};
use std::collections::HashSet;

/// A range of more than this ratio is drawn by its logarithm.
const WIDE: f64 = 1000.0;

impl Comparison {
    /// The errors against the input that takes the most values, as SVG.
    pub fn plot(&self) -> Result<String, Error> {
        let measured: Vec<(Vec<f64>, f64)> =
            self.points.iter().filter_map(|point| Some((point.inputs(), point.ulps()?))).collect();
        let values = |axis: &usize| {
            measured.iter().map(|(inputs, _)| inputs[*axis].to_bits()).collect::<HashSet<_>>().len()
        };
        let axis = (0..self.names.len())
            .rev()
            .max_by_key(values)
            .ok_or(Error::input("there is no input to plot against"))?;
        let (finite, infinite): (Vec<(f64, f64)>, Vec<_>) = measured
            .iter()
            .map(|(inputs, ulps)| (inputs[axis], *ulps))
            .partition(|(_, ulps)| ulps.is_finite());
        let largest = finite.iter().map(|(_, ulps)| *ulps).fold(1.0, f64::max);
        let height = |ulps: f64| if largest > WIDE { (1.0 + ulps).log10() } else { ulps };
        let mut curves: Vec<Curve> = vec![(
            "error".into(),
            finite.iter().map(|&(x, ulps)| (x, Some(height(ulps)))).collect(),
        )];
        if !infinite.is_empty() {
            curves.push((
                "off the scale".into(),
                infinite.iter().map(|&(x, _)| (x, Some(1.1 * height(largest)))).collect(),
            ));
        }
        let figure = Figure {
            title: self.expression.clone(),
            x_label: self.names[axis].clone(),
            y_label: if largest > WIDE { "log10(1 + error in ulps)" } else { "error in ulps" }
                .into(),
            logarithmic: is_spread_by_ratio(
                measured.iter().map(|(inputs, _)| inputs[axis]).collect(),
            ),
            is_scatter: true,
            curves,
        };
        figure.svg().map_err(Error::input)
    }
}

/// Whether the values are positive, and half of them would crowd into a tenth of an even axis.
fn is_spread_by_ratio(mut values: Vec<f64>) -> bool {
    values.sort_by(f64::total_cmp);
    let (middle, greatest) = (values[(values.len() - 1) / 2], values[values.len() - 1]);
    values[0] > 0.0 && greatest > WIDE * values[0] && greatest > 10.0 * middle
}
