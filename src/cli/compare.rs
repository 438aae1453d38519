//! `compare`.

use super::arguments::Compare;
use super::output::{Output, Progress, Stop, guard_inputs};
use crate::api::inputs::read;
use crate::api::prepared::Request;
use crate::base::limits::Limits;
use std::path::{Path, PathBuf};

pub fn compare(arguments: Compare, limits: Limits, allowed: Vec<PathBuf>) -> Result<u8, Stop> {
    let Compare { expression, file, column, float, set, with, output, plot, .. } = arguments;
    let inputs: Vec<&Path> = with.iter().chain([&file]).map(PathBuf::as_path).collect();
    guard_inputs(output.iter().chain(&plot), &inputs)?;
    let request = Request { text: expression, settings: set, context: with, allowed, limits };
    let (name, text) = read(&file, &limits)?;
    let outputs = request.read_outputs(&name, text, column.as_deref(), float)?;
    let (output, plot) =
        (Output::open(output.as_deref())?, plot.map(|path| Output::open(Some(&path))).transpose()?);
    let progress = Progress::new();
    let comparison =
        request.compare(&outputs, arguments.jobs.map(usize::from), progress.observer())?;
    drop(progress);
    output.write_verdict(&comparison.render(arguments.format, arguments.worst))?;
    plot.map_or(Ok(()), |plot| plot.write_verdict(&comparison.plot()?))?;
    Ok(comparison.status(arguments.max_ulps.unwrap_or(f64::INFINITY)).exit_code())
}
