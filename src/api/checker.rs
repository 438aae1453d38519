//! Checking audit files.

use super::workers::{default_jobs, guarded, in_order};
use crate::base::error::Error;
use crate::base::files::{Access, folder_of, read_file};
use crate::base::limits::Limits;
use crate::base::source::Sources;
use crate::base::work::{self, Observer};

use crate::document::{Audit, Loader, Skipped, bundled};
use crate::judge::{Judgement, Question, Verdict, judge, repair};
use crate::report::{Aside, ClaimReport, Paper, Report, Status};
use crate::syntax::plain::factorial_remark;
use std::convert::Infallible;
use std::path::{Path, PathBuf};

/// Judges audit files and documents.
///
/// ```
/// use obelus::{Checker, Verdict};
///
/// let report = Checker::new().check_text(
///     "var x in (0, 1)\n\
///      claim square: (1 - x)^2 = 1 + 2*x + x^2",
/// )?;
/// let claim = report.claims().next().unwrap();
/// assert_eq!(claim.verdict(), Verdict::Refuted);
/// assert_eq!(claim.suggestions()[0], "(1 - x)^2 = 1 - 2*x + x^2");
/// # Ok::<(), obelus::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Checker {
    pub(crate) limits: Limits,
    pub(super) seed: u64,
    pub(super) jobs: Option<usize>,
    pub(super) allowed: Vec<PathBuf>,
    draws_plots: bool,
    pub(super) skips_repair: bool,
    only: Option<globset::GlobSet>,
    /// Which share of the claims to judge, from 0, and of how many.
    pub(crate) shard: Option<(usize, usize)>,
    /// Told of claims done, and of the stages of a long one.
    pub(crate) observer: Option<Observer>,
}

pub(super) fn aside(sources: &Sources, skipped: &Skipped) -> Aside {
    Aside {
        id: skipped.id.clone(),
        place: sources.place(skipped.span),
        reason: skipped.reason.clone(),
    }
}

impl Checker {
    /// A checker with the default limits and seed, on all cores up to eight.
    pub fn new() -> Checker {
        Checker::default()
    }

    /// Sets the limits on input and work.
    pub fn limits(self, limits: Limits) -> Checker {
        Checker { limits, ..self }
    }

    /// Sets the seed from which sample points are drawn.
    pub fn seed(self, seed: u64) -> Checker {
        Checker { seed, ..self }
    }

    /// Sets the number of threads. The report does not depend on it.
    pub fn jobs(self, jobs: usize) -> Checker {
        Checker { jobs: Some(jobs), ..self }
    }

    /// Lets files name others under this folder, besides those under their own.
    pub fn allow(mut self, folder: impl Into<PathBuf>) -> Checker {
        self.allowed.push(folder.into());
        self
    }

    /// Sets whether to compute the plots that files declare, for an HTML report. It is off at first.
    pub fn plots(self, draws_plots: bool) -> Checker {
        Checker { draws_plots, ..self }
    }

    /// Sets whether to search for corrections of refuted claims. It is on at first.
    pub fn suggestions(self, wanted: bool) -> Checker {
        Checker { skips_repair: !wanted, ..self }
    }

    /// Judges only the claims whose id matches one of the globs, if there are any.
    pub(crate) fn only(self, globs: &[String]) -> Result<Checker, Error> {
        let parsed: Result<Vec<_>, _> = globs.iter().map(|glob| globset::Glob::new(glob)).collect();
        let set = parsed
            .and_then(globset::GlobSet::new)
            .map_err(|error| Error::input(format!("cannot read --only: {error}")))?;
        Ok(Checker { only: (!globs.is_empty()).then_some(set), ..self })
    }

    /// Judges an audit file.
    pub fn check_file(&self, path: impl AsRef<Path>) -> Result<Report, Error> {
        self.run(&[self.load_file(path.as_ref())?])
    }

    /// Judges the text of an audit file, which may name files under the current folder.
    pub fn check_text(&self, text: &str) -> Result<Report, Error> {
        let text =
            crate::base::files::read_text(text.as_bytes(), Path::new("<text>"), &self.limits)
                .map_err(Error::input)?;
        self.run(&[self.load(Path::new("<text>"), Path::new(""), text)?])
    }

    /// Judges a bundled audit, such as `"overflow"`.
    pub fn check_paper(&self, name: &str) -> Result<Report, Error> {
        self.run(&[self.load_bundled(name)?])
    }

    pub(crate) fn load_file(&self, path: &Path) -> Result<Audit, Error> {
        self.load(path, &folder_of(path), read_file(path, &self.limits).map_err(Error::input)?)
    }

    /// Loads a file that may name others under `home`.
    pub(crate) fn load(&self, path: &Path, home: &Path, text: String) -> Result<Audit, Error> {
        work::metered(self.limits, || {
            Loader::new(Access::within(home, &self.allowed), self.limits).audit(path, text)
        })
    }

    pub(crate) fn load_bundled(&self, name: &str) -> Result<Audit, Error> {
        let Some((_, file, text)) = bundled::audits().find(|(known, _, _)| *known == name) else {
            let names: Vec<&str> = bundled::audits().map(|(name, _, _)| name).collect();
            return Err(Error::input(format!("there is no bundled audit `{name}`"))
                .with_help(format!("there are {}", names.join(", "))));
        };
        work::metered(self.limits, || {
            Loader::new(Access::embedded(bundled::FILES), self.limits)
                .audit(Path::new(file), text.into())
        })
    }

    fn is_wanted(&self, id: &str) -> bool {
        self.only.as_ref().is_none_or(|only| only.is_match(id))
    }

    pub(crate) fn run(&self, audits: &[Audit]) -> Result<Report, Error> {
        let all = audits
            .iter()
            .enumerate()
            .flat_map(|(file, audit)| (0..audit.claims.len()).map(move |claim| (file, claim)));
        let wanted: Vec<_> = all
            .filter(|&(file, claim)| self.is_wanted(&audits[file].claims[claim].0.id.text))
            .collect();
        if wanted.is_empty() {
            let why =
                if self.only.is_some() { "no claim matches --only" } else { "there is no claim" };
            return Err(Error::input(format!("nothing to check: {why}"))
                .with_help("a claim reads `claim eq-1: 1 + 1 = 2`"));
        }
        let (share, shares) = self.shard.unwrap_or((0, 1));
        let jobs: Vec<(usize, usize)> = wanted.into_iter().skip(share).step_by(shares).collect();
        let mut papers: Vec<Paper> =
            audits.iter().map(|audit| self.paper(audit, share == 0)).collect();
        let (threads, mut done) = (self.jobs.unwrap_or_else(default_jobs), 0);
        let worker = || {
            |job: u64| {
                (
                    jobs[job as usize].0,
                    self.judge_claim(&audits[jobs[job as usize].0], jobs[job as usize].1),
                )
            }
        };
        let Ok(()) = in_order(jobs.len() as u64, (threads, u64::MAX), worker, |(file, claim)| {
            papers[file].claims.push(claim);
            done += 1;
            self.observer.iter().for_each(|tell| tell("", done, jobs.len() as u64));
            Ok::<(), Infallible>(())
        });
        Ok(Report { papers })
    }

    /// The report of a file without its claims. What is skipped is listed by the first shard only.
    fn paper(&self, audit: &Audit, is_first_shard: bool) -> Paper {
        let skipped =
            audit.skipped.iter().filter(|skipped| is_first_shard && self.is_wanted(&skipped.id));
        let plots = audit.plots.iter().filter(|_| self.draws_plots);
        Paper {
            name: audit.name.clone(),
            title: audit.title.clone(),
            source: audit.source.clone(),
            notes: audit.notes.clone(),
            skipped: skipped.map(|skipped| aside(&audit.program.sources, skipped)).collect(),
            figures: plots.map(|plot| super::figures::figure(&audit.program, plot)).collect(),
            ..Paper::default()
        }
    }

    pub(crate) fn judge_claim(&self, audit: &Audit, index: usize) -> ClaimReport {
        let (program, (claim, question, fix)) = (&audit.program, &audit.claims[index]);
        let judged = |question: &Question| {
            let job = || {
                work::observed(self.observer.clone(), || {
                    work::metered(self.limits, || judge(program, question, self.seed))
                })
            };
            guarded(job).unwrap_or_else(Judgement::from_fault)
        };
        let mut judgement = audit.qualified(index, judged(question));
        judgement.remarks.extend(factorial_remark(&claim.statement.chain, &program.sources));
        let suggest = || {
            work::metered(self.limits, || {
                repair::suggest(program, &claim.statement, &judgement, self.seed)
            })
        };
        let is_new = judgement.verdict == Verdict::Refuted && fix.is_none() && !self.skips_repair;
        let suggestions = if is_new { guarded(suggest).unwrap_or_default() } else { Vec::new() };
        ClaimReport::new(
            &program.sources,
            claim.clone(),
            judgement,
            fix.as_ref().map(judged),
            suggestions,
        )
        .with_definitions(&program.declarations.clauses)
    }
}

/// Checks an audit file from a test.
///
/// # Panics
/// With the report, unless every claim is as its file expects.
///
/// ```
/// obelus::assert_audit("examples/mm1.audit");
/// ```
#[track_caller]
pub fn assert_audit(path: impl AsRef<Path>) {
    match Checker::new().check_file(path) {
        Ok(report) => assert!(report.status() == Status::AsExpected, "\n{report}"),
        Err(error) => panic!("{error}"),
    }
}
