//! Tables of values, written a row at a time.

use super::text::inert;
use crate::base::error::{Error, ErrorKind};
use crate::syntax::latex::to_latex;
use crate::syntax::plain;
use serde_json::json;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum TableFormat {
    Text,
    Csv,
    Json,
    Markdown,
    Latex,
    /// A constant array of correctly rounded f64
    Rust,
}

pub struct Layout {
    pub format: TableFormat,
    pub expression: String,
    /// The `--set` values, as written.
    pub settings: Vec<(String, String)>,
    /// None if the values are exact.
    pub digits: Option<u64>,
    /// The name of each variable, and the width of its widest value.
    pub columns: Vec<(String, usize)>,
    pub rows: u64,
}

pub(super) fn missing(error: &Error) -> String {
    inert(&format!(
        "{}: {}",
        if error.kind() == ErrorKind::Undecided { "undecided" } else { "undefined" },
        error.message()
    ))
}

/// A CSV field that a spreadsheet will not run as a formula. Signed numbers stay as they are.
pub(super) fn csv_field(text: &str) -> String {
    let is_number = text.bytes().all(|sign| sign.is_ascii_digit() || b"./e-".contains(&sign));
    if is_number {
        return text.into();
    }
    let text =
        if text.starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.into() };
    if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

fn markdown(text: &str) -> String {
    text.chars()
        .flat_map(|sign| "\\`*_[]<>|&$~#!".contains(sign).then_some('\\').into_iter().chain([sign]))
        .collect()
}

fn latex_text(text: &str) -> String {
    let escaped = |sign: char| match sign {
        '\\' => "\\textbackslash{}".into(),
        '^' | '~' => format!("\\{sign}{{}}"),
        '<' | '>' | '|' => format!("${sign}$"),
        '{' | '}' | '$' | '%' | '#' | '&' | '_' => format!("\\{sign}"),
        other => other.to_string(),
    };
    text.chars().map(escaped).collect()
}

fn latex_math(text: &str) -> String {
    let limits = crate::base::limits::Limits::default();
    plain::expression(text, 0, &limits)
        .map_or_else(|_| latex_text(text), |expr| format!("${}$", to_latex(&expr)))
}

impl Layout {
    fn line(&self, labels: &[String], last: &str, is_last_math: bool) -> String {
        let cells = |style: &dyn Fn(&str) -> String| {
            labels.iter().map(|label| style(label)).collect::<Vec<_>>()
        };
        match self.format {
            TableFormat::Csv => format!("{},{}\n", cells(&csv_field).join(","), csv_field(last)),
            TableFormat::Markdown => {
                format!("| {} | {} |\n", cells(&markdown).join(" | "), markdown(last))
            }
            TableFormat::Latex => format!(
                "{} & {} \\\\\n",
                cells(&latex_math).join(" & "),
                if is_last_math { latex_math(last) } else { latex_text(last) }
            ),
            _ => {
                labels
                    .iter()
                    .zip(&self.columns)
                    .map(|(label, (name, width))| {
                        format!("{label:>0$}  ", (*width).max(name.len()))
                    })
                    .collect::<String>()
                    + last
                    + "\n"
            }
        }
    }

    pub fn head(&self) -> String {
        let names: Vec<String> = self.columns.iter().map(|(name, _)| name.clone()).collect();
        let (heading, version) = (self.line(&names, "value", false), env!("CARGO_PKG_VERSION"));
        match self.format {
            TableFormat::Text | TableFormat::Csv => heading,
            TableFormat::Markdown => format!("{heading}|{}---|\n", "---:|".repeat(names.len())),
            TableFormat::Latex => format!(
                "\\begin{{tabular}}{{{}l}}\n\\hline\n{heading}\\hline\n",
                "r".repeat(names.len())
            ),
            TableFormat::Json => {
                let settings: serde_json::Map<_, _> = self
                    .settings
                    .iter()
                    .map(|(name, value)| (name.clone(), json!(value)))
                    .collect();
                let about = json!({
                    "schema": super::json::SCHEMA, "version": version, "expression": self.expression, "set": settings,
                    "exact": self.digits.is_none(), "digits": self.digits, "variables": names,
                });
                format!(
                    "{},\n  \"rows\": [",
                    format!("{about:#}").trim_end_matches(['\n', '}']).trim_end()
                )
            }
            TableFormat::Rust => {
                let settings: String = self
                    .settings
                    .iter()
                    .map(|(name, value)| format!(", {name} = {value}"))
                    .collect();
                let about = inert(&format!("{}{settings}", self.expression));
                format!(
                    "// {about}\n// Correctly rounded by obelus {version}.\npub const VALUES: [f64; {}] = [\n",
                    self.rows
                )
            }
        }
    }

    pub fn row(&self, number: u64, labels: &[String], value: &Result<String, Error>) -> String {
        let named = self.columns.iter().map(|(name, _)| name).zip(labels);
        match (self.format, value) {
            (TableFormat::Json, _) => {
                let mut row: serde_json::Map<_, _> =
                    named.map(|(name, label)| (name.clone(), json!(label))).collect();
                row.insert("value".into(), json!(value.as_ref().ok()));
                row.extend(
                    value.as_ref().err().map(|error| ("reason".into(), json!(missing(error)))),
                );
                format!("{}\n    {}", if number == 0 { "" } else { "," }, json!(row))
            }
            (TableFormat::Rust, _) => {
                let point = named
                    .map(|(name, label)| format!("{name} = {label}"))
                    .collect::<Vec<_>>()
                    .join(", ");
                value.as_ref().map_or_else(
                    |error| format!("    f64::NAN, // {point}; {}\n", missing(error)),
                    |value| format!("    {value}, // {point}\n"),
                )
            }
            (_, Ok(value)) => self.line(labels, value, true),
            (_, Err(error)) => self.line(labels, &missing(error), false),
        }
    }

    pub fn foot(&self) -> &'static str {
        match self.format {
            TableFormat::Json => "\n  ]\n}\n",
            TableFormat::Latex => "\\hline\n\\end{tabular}\n",
            TableFormat::Rust => "];\n",
            _ => "",
        }
    }
}
