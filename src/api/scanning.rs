//! Scanning documents.

use super::checker::{Checker, aside};
use super::workers::{default_jobs, guarded, in_order};
use crate::base::error::{Error, Mistake};
use crate::base::files::{Access, folder_of, here_if_empty, read_file};
use crate::base::source::Span;
use crate::base::work;
use crate::document::scan::{self, Fate, Job, Judged, Scan};
use crate::document::{Loader, Skipped};
use crate::report::{ClaimReport, Paper, Query, Report, Scanned, Warning};
use std::collections::HashSet;
use std::convert::Infallible;
use std::path::{Path, PathBuf};

fn no_mathematics(subject: String) -> Error {
    Error::input(format!("{subject} no mathematics to scan")).with_help("obelus reads what stands in `$...$`, `$$...$$`, `\\[...\\]` and LaTeX's equation environments")
}

/// Whether a LaTeX file is the one that includes the others.
fn is_main_file(text: &str) -> bool {
    text.lines().any(|line| {
        line.trim_start().starts_with("\\documentclass") && !line.contains("{subfiles}")
    })
}

impl Checker {
    /// Judges a LaTeX or Markdown document, or a notebook, as it stands.
    pub fn scan_file(&self, path: impl AsRef<Path>) -> Result<Report, Error> {
        let text = read_file(path.as_ref(), &self.limits).map_err(Error::input)?;
        Ok(Report::of_scan(self.scan_alone(path.as_ref(), text, None)?))
    }

    /// Scans a document, which must have a formula that can be read.
    pub(crate) fn scan_alone(
        &self,
        path: &Path,
        text: String,
        context: Option<&Path>,
    ) -> Result<Scan, Error> {
        let scan = self.scan(path, text, context)?;
        match scan.losses.first() {
            _ if scan.has_mathematics => Ok(scan),
            Some(loss) => Err(Mistake::new(loss.span, &loss.reason).located(&scan.sources)),
            None => Err(no_mathematics(format!("`{}` has", path.display()))),
        }
    }

    /// Scans each document once: one that another includes is not read again by itself. Also gives
    /// every file that was read.
    pub(crate) fn scan_several(
        &self,
        paths: &[PathBuf],
        context: Option<&Path>,
    ) -> Result<(Report, Vec<PathBuf>), Error> {
        let mut ranked: Vec<(usize, &PathBuf)> = paths.iter().enumerate().collect();
        ranked.sort_by_cached_key(|(_, path)| {
            !read_file(path, &self.limits).is_ok_and(|text| is_main_file(&text))
        });
        let (mut read, mut papers) = (HashSet::new(), Vec::new());
        for (place, path) in ranked {
            if !read.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                continue;
            }
            match read_file(path, &self.limits)
                .map_err(Error::input)
                .and_then(|text| self.scan(path, text, context))
            {
                Ok(scan) => {
                    read.extend(
                        scan.sources.names().filter_map(|name| Path::new(name).canonicalize().ok()),
                    );
                    papers.extend(
                        (scan.has_mathematics || !scan.losses.is_empty())
                            .then(|| (place, paper_of(scan))),
                    );
                }
                // A context that cannot be read would spoil every document.
                Err(error)
                    if context
                        .is_some_and(|context| self.context(path, Some(context)).is_err()) =>
                {
                    return Err(error);
                }
                Err(error) => papers.push((place, unread_paper(path, error))),
            }
        }
        papers.sort_by_key(|(place, _)| *place);
        let papers: Vec<Paper> = papers.into_iter().map(|(_, paper)| paper).collect();
        if papers.is_empty() {
            return Err(no_mathematics("these documents have".into()));
        }
        Ok((Report { papers }, read.into_iter().collect()))
    }

    /// A loader for the files around a document, which has read what `--with` names.
    fn context(&self, path: &Path, context: Option<&Path>) -> Result<Loader, Error> {
        let home = context.map(|path| here_if_empty(&folder_of(path)).to_owned());
        let homes: Vec<PathBuf> = self.allowed.iter().cloned().chain(home).collect();
        let mut loader = Loader::new(Access::within(&folder_of(path), &homes), self.limits);
        if let Some(context) = context {
            let text = read_file(context, &self.limits).map_err(Error::input)?;
            work::metered(self.limits, || loader.read(context, text))?;
        }
        Ok(loader)
    }

    fn scan(&self, path: &Path, text: String, context: Option<&Path>) -> Result<Scan, Error> {
        let (loader, own_folder) =
            (self.context(path, context)?, Access::within(&folder_of(path), &self.allowed));
        let options = scan::Options {
            seed: self.seed,
            wants_repairs: !self.skips_repair,
            run: &|count, job| self.examine_all(count, job),
        };
        work::metered(self.limits, || scan::scan(loader, &own_folder, path, text, &options))
    }

    fn examine_all(&self, count: usize, job: Job) -> Vec<Option<Vec<(Span, Fate)>>> {
        let (threads, mut results) = (self.jobs.unwrap_or_else(default_jobs), Vec::new());
        let worker =
            || |number: u64| guarded(|| work::metered(self.limits, || job(number as usize))).ok();
        let Ok(()) = in_order(count as u64, (threads, u64::MAX), worker, |fates| {
            results.push(fates);
            self.observer.iter().for_each(|tell| tell("", results.len() as u64, count as u64));
            Ok::<(), Infallible>(())
        });
        results
    }
}

impl Report {
    pub(crate) fn of_scan(scan: Scan) -> Report {
        Report { papers: vec![paper_of(scan)] }
    }
}

fn paper_of(scan: Scan) -> Paper {
    let sources = &scan.sources;
    let asides = |list: &[Skipped]| list.iter().map(|skipped| aside(sources, skipped)).collect();
    let claim = |judged: Judged| {
        ClaimReport::new(sources, judged.claim, judged.judgement, None, judged.suggestions)
    };
    let query = |query: scan::Query| Query {
        claim: claim(query.judged),
        skipped: query.skipped,
        weight: query.weight,
        signals: query.signals,
    };
    let warning = |loss: &scan::Loss| Warning {
        place: Some(sources.place(loss.span)),
        text: loss.reason.clone(),
    };
    let scanned = Scanned {
        definitions: asides(&scan.taken),
        queries: scan.queries.into_iter().map(query).collect(),
        warnings: scan.losses.iter().map(warning).collect(),
        displays: scan.displays,
        displays_read: scan.displays_read,
    };
    Paper {
        name: scan.name,
        claims: scan.judged.into_iter().map(claim).collect(),
        skipped: asides(&scan.skipped),
        scan: Some(scanned),
        ..Paper::default()
    }
}

fn unread_paper(path: &Path, error: Error) -> Paper {
    let warnings = vec![Warning { place: error.place().cloned(), text: error.message }];
    Paper {
        name: path.display().to_string(),
        scan: Some(Scanned { warnings, ..Scanned::default() }),
        ..Paper::default()
    }
}
