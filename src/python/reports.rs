//! Checking and scanning, and their reports.

use super::running::{self, choice, described, place, run};
use crate::api::inputs::documents;
use crate::base::error::Error;
use crate::base::files::read_text;
use crate::report::{ClaimReport, Format, text};
use pyo3::prelude::*;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[pyclass(frozen, module = "obelus._native")]
pub struct Checker(crate::Checker);

/// A loaded file, whose claims are judged one at a time.
#[pyclass(frozen, module = "obelus._native")]
pub struct Audit {
    checker: crate::Checker,
    audit: Arc<crate::document::Audit>,
}

#[pyclass(frozen, module = "obelus._native")]
pub struct Report(crate::Report);

#[pymethods]
impl Checker {
    #[new]
    fn new(
        limits: Vec<(String, u64)>,
        allowed: Vec<PathBuf>,
        only: Vec<String>,
        seed: u64,
        jobs: Option<usize>,
        suggestions: bool,
    ) -> PyResult<Checker> {
        let checker = crate::Checker::new().limits(running::limits(limits)?).only(&only)?;
        let checker = allowed.into_iter().fold(checker, crate::Checker::allow);
        let checker = jobs.into_iter().fold(checker, crate::Checker::jobs);
        Ok(Checker(checker.seed(seed).suggestions(suggestions).plots(true)))
    }

    fn check(
        &self,
        python: Python<'_>,
        paths: Vec<PathBuf>,
        papers: Vec<String>,
    ) -> PyResult<Report> {
        let checker = self.0.clone();
        run(python, move || checker.run(&checker.load_all(&paths, &papers)?).map(Report))
    }

    fn check_text(&self, python: Python<'_>, text: String) -> PyResult<Report> {
        let checker = self.0.clone();
        run(python, move || checker.check_text(&text).map(Report))
    }

    fn scan(
        &self,
        python: Python<'_>,
        paths: Vec<PathBuf>,
        context: Option<PathBuf>,
    ) -> PyResult<Report> {
        let checker = self.0.clone();
        run(python, move || match paths.as_slice() {
            [only] if !only.is_dir() => {
                let (name, text) = crate::api::inputs::read(only, &checker.limits)?;
                Ok(crate::Report::of_scan(checker.scan_alone(&name, text, context.as_deref())?))
            }
            paths => Ok(checker.scan_several(&documents(paths)?, context.as_deref())?.0),
        })
        .map(Report)
    }

    fn scan_text(
        &self,
        python: Python<'_>,
        text: String,
        context: Option<PathBuf>,
    ) -> PyResult<Report> {
        let (checker, name) = (self.0.clone(), Path::new("<text>"));
        run(python, move || {
            let text = read_text(text.as_bytes(), name, &checker.limits).map_err(Error::input)?;
            Ok(Report(crate::Report::of_scan(checker.scan_alone(
                name,
                text,
                context.as_deref(),
            )?)))
        })
    }

    fn load(&self, python: Python<'_>, path: PathBuf) -> PyResult<Audit> {
        let checker = self.0.clone();
        run(python, move || Ok(Audit { audit: checker.load_file(&path)?.into(), checker }))
    }
}

#[pymethods]
impl Audit {
    /// The id and line of each claim.
    fn claims(&self) -> Vec<(String, usize)> {
        let (claims, sources) = (self.audit.claims.iter(), &self.audit.program.sources);
        claims.map(|(claim, ..)| (claim.id.text.clone(), sources.line(claim.id.span))).collect()
    }

    /// The id, line and reason of each statement that is not judged.
    fn skipped(&self) -> Vec<(String, usize, String)> {
        let (skipped, sources) = (self.audit.skipped.iter(), &self.audit.program.sources);
        skipped
            .map(|own| (own.id.clone(), sources.line(own.span), text::inert(&own.reason)))
            .collect()
    }

    /// The verdict, the exit code, and what the command would say.
    fn judge(&self, python: Python<'_>, index: usize) -> PyResult<(String, u8, String)> {
        let (checker, audit) = (self.checker.clone(), self.audit.clone());
        run(python, move || {
            let claim = checker.judge_claim(&audit, index);
            Ok((claim.verdict().to_string(), claim.status().exit_code(), told(&claim)))
        })
    }
}

fn told(claim: &ClaimReport) -> String {
    let style = text::Style::default();
    text::claim(claim, style)
        + &claim.error.as_ref().map_or(String::new(), |error| text::error(error, style))
}

#[pymethods]
impl Report {
    /// For each claim, as JSON, what the JSON report leaves out.
    fn details(&self) -> String {
        let details = |claim: &ClaimReport| {
            json!({
                "place": place(claim.place()),
                "exit_code": claim.status().exit_code(),
                "error": claim.error.as_ref().map(described),
                "text": told(claim),
            })
        };
        json!(self.0.claims().map(details).collect::<Vec<_>>()).to_string()
    }

    fn exit_code(&self) -> u8 {
        self.0.status().exit_code()
    }

    fn render(&self, python: Python<'_>, format: &str, verbose: bool) -> PyResult<String> {
        let format = choice::<Format>(format)?;
        Ok(python.detach(|| match format {
            Format::Text => text::report(&self.0, text::Style { colour: false, verbose }),
            _ => self.0.render(format),
        }))
    }
}
