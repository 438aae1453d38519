//! A comparison as text, JSON, CSV and HTML.

use super::{Compared, Comparison};
use crate::base::counted;
use crate::base::error::{Error, ErrorKind};
use crate::document::outputs::Output;
use crate::report::table::{csv_field, missing};
use crate::report::text::inert;
use maud::{PreEscaped, html};
use serde_json::json;

/// How many of the worst outputs are shown, unless the user says otherwise.
pub const WORST: usize = 5;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum ComparisonFormat {
    /// A summary, and the worst outputs
    Text,
    /// The same, for programs
    Json,
    /// Every output, with its reference value and error
    Csv,
    /// A summary, the worst outputs and the plot, to put in a page
    Html,
}

fn reason(error: &Error) -> String {
    match (error.kind(), error.place()) {
        (ErrorKind::Input, Some(place)) => format!("{place}: {}", error.message()),
        (ErrorKind::Input, None) => error.message().into(),
        _ => missing(error),
    }
}

impl Comparison {
    /// The inputs, the output, the reference and the error, as text.
    fn cells(&self, point: &Compared) -> Vec<String> {
        let output = match &point.sample.output {
            _ if point.sample.mistake.is_some() => String::new(),
            Output::Float(value) => self.float.shown(*value),
            Output::Raised(exception) => exception.clone(),
        };
        let measured =
            point.distance.as_ref().map(|own| [self.float.shown(own.rounded), own.ulps.clone()]);
        let inputs = point.sample.inputs.iter().map(|input| input.label.clone());
        inputs.chain([output]).chain(measured.unwrap_or_default()).collect()
    }

    fn heading(&self) -> Vec<String> {
        self.names
            .iter()
            .cloned()
            .chain(["output", "reference", "ulps"].map(String::from))
            .collect()
    }

    fn uncompared(&self) -> Vec<&Compared> {
        let mut points: Vec<_> =
            self.points.iter().filter(|point| point.distance.is_err()).collect();
        points.sort_by_key(|point| std::cmp::Reverse(point.status(0.0)));
        points
    }

    /// The largest error, and the middle one or the greater of two.
    fn largest_and_median(&self) -> [&str; 2] {
        let ranked = self.worst(usize::MAX);
        [0, (ranked.len() - 1) / 2]
            .map(|place| ranked[place].distance.as_ref().map_or("", |own| &own.ulps))
    }

    fn summary(&self) -> String {
        let ([largest, median], left_out) = (self.largest_and_median(), self.uncompared().len());
        let rest = if left_out > 0 { format!("; {left_out} not compared") } else { String::new() };
        format!(
            "{}: {}; largest error {largest} ulps, median {median}; {} correctly rounded{rest}",
            inert(&self.expression),
            counted(self.points.len(), &format!("{} output", self.float)),
            self.correctly_rounded(),
        )
    }

    fn warnings(&self) -> impl Iterator<Item = String> {
        let unread =
            self.unread_columns.iter().map(|name| format!("the column `{name}` is not read"));
        unread.chain(self.caution())
    }

    /// Outputs that were printed short have the error of their printing too.
    fn caution(&self) -> Option<String> {
        let needed = (self.float.bits() * 30103 / 100_000 + 2) as usize;
        let digits =
            self.printed_digits.filter(|digits| digits + 1 < needed && self.max_ulps() > 1.0)?;
        Some(format!(
            "no output has more than {}, and an {} needs up to {needed}: the errors may come from the printing",
            counted(digits, "digit"),
            self.float
        ))
    }

    /// A line for each of the first few outputs that were not compared, and the warnings.
    fn notes(&self, most: usize) -> Vec<String> {
        let line = |point: &&Compared| {
            let named =
                self.names.iter().map(String::as_str).chain(["output"]).zip(self.cells(point));
            let at: Vec<String> = named
                .filter(|(_, cell)| !cell.is_empty())
                .map(|(name, cell)| format!("{name} = {cell}"))
                .collect();
            let why = point.error().map(reason).unwrap_or_default();
            if point.sample.mistake.is_some() {
                format!("not compared: {why}")
            } else {
                format!("not compared: {}: {why}", at.join(", "))
            }
        };
        let left_out = self.uncompared();
        let more = (left_out.len() > most)
            .then(|| format!("not compared: {} more", left_out.len() - most));
        let caution = self.warnings().map(|text| format!("warning: {text}"));
        left_out
            .iter()
            .take(most)
            .map(line)
            .chain(more)
            .chain(caution)
            .map(|line| inert(&line))
            .collect()
    }

    pub(crate) fn render(&self, format: ComparisonFormat, worst: usize) -> String {
        match format {
            ComparisonFormat::Text => self.text(worst),
            ComparisonFormat::Json => self.json(worst),
            ComparisonFormat::Csv => self.csv(),
            ComparisonFormat::Html => self.html(worst),
        }
    }

    fn text(&self, worst: usize) -> String {
        let rows: Vec<Vec<String>> = [self.heading()]
            .into_iter()
            .chain(self.worst(worst).into_iter().map(|point| self.cells(point)))
            .collect();
        let width =
            |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
        let line = |row: &Vec<String>| {
            let cells =
                row.iter().zip(&widths).map(|(cell, width)| format!("{:>width$}", inert(cell)));
            cells.collect::<Vec<_>>().join("  ")
        };
        let table = rows.iter().filter(|_| worst > 0).map(line);
        table.chain(self.notes(worst)).chain([self.summary()]).map(|line| line + "\n").collect()
    }

    fn csv(&self) -> String {
        let row =
            |point: &Compared| (self.cells(point), point.error().map(reason).unwrap_or_default());
        let line = |(cells, last): (Vec<String>, String)| {
            let field =
                |cell: &String| if cell == "-inf" { cell.clone() } else { csv_field(&inert(cell)) };
            cells.iter().chain([&last]).map(field).collect::<Vec<_>>().join(",") + "\n"
        };
        [(self.heading(), "reason".into())]
            .into_iter()
            .chain(self.points.iter().map(row))
            .map(line)
            .collect()
    }

    fn json(&self, worst: usize) -> String {
        let point = |point: &Compared| {
            let mut inputs = self.cells(point);
            let mut cells = inputs.split_off(point.sample.inputs.len()).into_iter();
            let at: serde_json::Map<_, _> =
                self.names.iter().cloned().zip(inputs.into_iter().map(Into::into)).collect();
            let output = cells.next();
            match point.error() {
                Some(error) => json!({ "at": at, "output": output, "reason": reason(error) }),
                None => {
                    json!({ "at": at, "output": output, "reference": cells.next(), "ulps": cells.next() })
                }
            }
        };
        let [largest, median] = self.largest_and_median();
        let whole = json!({
            "schema": crate::report::json::SCHEMA,
            "expression": self.expression,
            "float": self.float.to_string(),
            "outputs": self.points.len(),
            "correctly_rounded": self.correctly_rounded(),
            "max_ulps": largest,
            "median_ulps": median,
            "worst": self.worst(worst).into_iter().map(point).collect::<Vec<_>>(),
            "uncompared": self.uncompared().into_iter().map(point).collect::<Vec<_>>(),
            "warnings": Vec::from_iter(self.warnings()),
        });
        format!("{whole:#}\n")
    }

    fn html(&self, worst: usize) -> String {
        let fragment = html! {
            // Notebooks would typeset what stands between dollars.
            div.tex2jax_ignore.mathjax_ignore {
                p { (self.summary()) }
                table {
                    thead { tr { @for name in self.heading() { th { (inert(&name)) } } } }
                    tbody { @for point in self.worst(worst) { tr { @for cell in self.cells(point) { td { (inert(&cell)) } } } } }
                }
                @for note in self.notes(worst) { p { (note) } }
                @if let Ok(svg) = self.plot() { (PreEscaped(svg)) }
            }
        };
        fragment.into_string() + "\n"
    }
}
