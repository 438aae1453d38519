//! `value` and `table`.

use super::arguments::{Table, Value};
use super::output::{Output, Progress, Stop, guard_inputs, tell};
use crate::api::grid::Grid;
use crate::api::prepared::{Calculation, Prepared, Request, check_digits};
use crate::api::workers::{default_jobs, in_order};
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::work;
use crate::report::plot::{Curve, Figure};
use crate::report::table::{Layout, TableFormat};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::{Duration, Instant};

const DEFAULT_DIGITS: u64 = 30;

impl Value {
    /// The request, and the digits wanted unless the value is to be exact.
    fn request(
        &self,
        limits: Limits,
        allowed: Vec<PathBuf>,
    ) -> Result<(Request, Option<u64>), Error> {
        let digits = self.digits.unwrap_or(DEFAULT_DIGITS);
        check_digits(digits, &limits)?;
        let request = Request {
            text: self.expression.clone(),
            settings: self.set.clone(),
            context: self.with.clone(),
            allowed,
            limits,
        };
        Ok((request, (!self.exact).then_some(digits)))
    }
}

fn text_of(calculation: &Calculation, digits: Option<u64>) -> Result<String, Error> {
    digits.map_or_else(|| calculation.exact_text(), |digits| calculation.digits(digits))
}

fn warn_of(assumptions: impl IntoIterator<Item = String>) {
    assumptions
        .into_iter()
        .for_each(|bound| tell(&format!("warning: this assumes the unproved bound {bound}\n")));
}

pub fn value(arguments: Value, limits: Limits, allowed: Vec<PathBuf>) -> Result<u8, Stop> {
    let (request, digits) = arguments.request(limits, allowed)?;
    let prepared = request.prepare(&[], arguments.exact)?;
    let (calculation, progress) = (Calculation::new(&prepared), Progress::new());
    let text = work::observed(progress.observer(), || text_of(&calculation, digits))?;
    drop(progress);
    warn_of(calculation.assumptions());
    Output::open(None)?.write_whole((text + "\n").as_bytes()).map(|()| 0)
}

struct Row {
    line: String,
    exit_code: u8,
    height: Option<f64>,
    assumptions: Vec<String>,
}

fn row(
    calculation: &Calculation,
    prepared: &Prepared,
    grid: &Grid,
    layout: &Layout,
    number: u64,
    is_plotted: bool,
) -> Row {
    let (point, labels) = grid.row(number);
    prepared
        .varying
        .iter()
        .zip(point)
        .for_each(|(&variable, value)| calculation.evaluator.set(variable, value.into()));
    let value = if layout.format == TableFormat::Rust {
        calculation.double().map(|double| format!("{double:?}"))
    } else {
        text_of(calculation, layout.digits)
    };
    Row {
        line: layout.row(number, &labels, &value),
        exit_code: value.as_ref().err().map_or(0, super::exit_code),
        height: (is_plotted && value.is_ok()).then(|| calculation.height()).flatten(),
        assumptions: calculation.assumptions(),
    }
}

pub fn table(arguments: Table, limits: Limits, allowed: Vec<PathBuf>) -> Result<u8, Stop> {
    if arguments.format == TableFormat::Rust
        && (arguments.value.exact || arguments.value.digits.is_some())
    {
        return Err(Error::input(
            "`--format rust` gives the nearest f64, so it takes neither --digits nor --exact",
        )
        .into());
    }
    let ((request, digits), grid) =
        (arguments.value.request(limits, allowed)?, Grid::new(&arguments.over, &limits)?);
    let prepared = request.prepare(
        &grid.axes.iter().map(|axis| axis.name.as_str()).collect::<Vec<_>>(),
        arguments.value.exact,
    )?;
    let names =
        prepared.varying.iter().map(|&variable| prepared.program.variables[variable].name.clone());
    let columns = names.zip(grid.axes.iter().map(|axis| axis.width())).collect();
    let layout = Layout {
        format: arguments.format,
        expression: request.text.clone(),
        settings: request.settings.clone(),
        digits,
        columns,
        rows: grid.rows,
    };
    guard_inputs(
        arguments.output.iter().chain(&arguments.plot),
        &Vec::from_iter(request.context.as_deref()),
    )?;
    let mut output = Output::open(arguments.output.as_deref())?;
    let plot = arguments.plot.as_deref().map(|path| Output::open(Some(path))).transpose()?;
    let (progress, is_plotted) = (Progress::new(), plot.is_some());
    let (observer, threads) =
        (progress.observer(), arguments.jobs.map_or_else(default_jobs, usize::from));
    // Rows go out in batches, so that handing them over costs little beside computing them.
    let batch = (grid.rows / (64 * threads as u64)).clamp(1, 16);
    let worker = || {
        let (calculation, prepared, grid, layout) =
            (Calculation::new(&prepared), &prepared, &grid, &layout);
        move |job: u64| {
            (job * batch..grid.rows.min((job + 1) * batch))
                .map(|number| row(&calculation, prepared, grid, layout, number, is_plotted))
                .collect::<Vec<_>>()
        }
    };
    let (mut unwritten, mut last_write) = (layout.head(), Instant::now());
    let (mut done, mut heights, mut failures, mut assumptions) =
        (0, Vec::new(), BTreeMap::new(), BTreeSet::new());
    in_order(grid.rows.div_ceil(batch), (threads, 8 * threads as u64), worker, |rows| {
        for row in rows {
            unwritten += &row.line;
            done += 1;
            heights.extend(is_plotted.then_some(row.height));
            assumptions.extend(row.assumptions);
            if row.exit_code != 0 {
                *failures.entry(row.exit_code).or_insert(0) += 1;
            }
        }
        observer.iter().for_each(|tell| tell("", done, grid.rows));
        if unwritten.len() > 1 << 16
            || last_write.elapsed() > Duration::from_millis(20)
            || batch == 1
        {
            progress.around(|| output.write(std::mem::take(&mut unwritten).as_bytes()))?;
            last_write = Instant::now();
        }
        Ok::<(), Stop>(())
    })?;
    drop(progress);
    output.write_whole((unwritten + layout.foot()).as_bytes())?;
    warn_of(assumptions);
    for (code, count) in &failures {
        tell(&format!(
            "warning: {count} of {} cells {} {}\n",
            grid.rows,
            if *count == 1 { "is" } else { "are" },
            if *code == 2 { "undefined" } else { "undecided" }
        ));
    }
    plot.map_or(Ok(()), |plot| {
        plot.write_whole(figure(&grid, &layout, &heights).svg().map_err(Error::input)?.as_bytes())
    })?;
    Ok(failures.into_keys().next().unwrap_or(0))
}

/// The values against the longest axis, with a curve for each combination of the others.
fn figure(grid: &Grid, layout: &Layout, heights: &[Option<f64>]) -> Figure {
    let horizontal =
        (0..grid.axes.len()).rev().max_by_key(|&axis| grid.axes[axis].count()).unwrap_or(0);
    let (mut curves, mut places) = (Vec::<Curve>::new(), BTreeMap::new());
    for (number, height) in (0..).zip(heights) {
        let (point, labels) = grid.row(number);
        let others =
            layout.columns.iter().zip(labels).enumerate().filter(|(axis, _)| *axis != horizontal);
        let label = others
            .map(|(_, ((name, _), label))| format!("{name} = {label}"))
            .collect::<Vec<_>>()
            .join(", ");
        let place = *places.entry(label).or_insert_with_key(|label| {
            curves.push((label.clone(), Vec::new()));
            curves.len() - 1
        });
        curves[place].1.push((point[horizontal].to_f64(), *height));
    }
    curves
        .iter_mut()
        .for_each(|(_, points)| points.sort_by(|one, other| one.0.total_cmp(&other.0)));
    Figure {
        title: layout.expression.clone(),
        x_label: layout.columns[horizontal].0.clone(),
        y_label: "value".into(),
        logarithmic: false,
        is_scatter: false,
        curves,
    }
}
