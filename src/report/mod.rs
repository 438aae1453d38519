//! Verdicts and tables as text, JSON, JUnit, SARIF, HTML and plots. Users' text stays text in each.

mod claim;
pub mod comparison;
mod difference;
mod html;
mod json;
mod junit;
pub mod plot;
mod sarif;
pub mod table;
pub mod text;
mod typeset;

pub use claim::{ClaimReport, Status};

use crate::base::source::Place;
use crate::judge::Verdict;
use serde::Serialize;

/// The ways to write a [`Report`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// For reading in a terminal
    Text,
    /// For programs
    Json,
    /// For continuous integration
    Junit,
    /// One offline page, to send
    Html,
    /// For the lines of a pull request
    Sarif,
}

/// The verdicts on one or more files.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) papers: Vec<Paper>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Paper {
    pub name: String,
    pub title: Option<String>,
    pub source: Option<String>,
    pub notes: Vec<String>,
    pub claims: Vec<ClaimReport>,
    pub skipped: Vec<Aside>,
    pub figures: Vec<plot::Figure>,
    pub scan: Option<Scanned>,
}

/// A statement that was not judged.
#[derive(Clone, Debug)]
pub(crate) struct Aside {
    pub id: String,
    pub place: Place,
    pub reason: String,
}

/// What else a scan found in a document.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scanned {
    pub definitions: Vec<Aside>,
    pub queries: Vec<Query>,
    pub warnings: Vec<Warning>,
    pub displays: usize,
    pub displays_read: usize,
}

/// A step that fails, with too little evidence for a finding.
#[derive(Clone, Debug)]
pub(crate) struct Query {
    pub claim: ClaimReport,
    /// Its place among the skipped.
    pub skipped: usize,
    pub weight: i32,
    pub signals: Vec<&'static str>,
}

/// A part of a document that was not read.
#[derive(Clone, Debug)]
pub(crate) struct Warning {
    pub place: Option<Place>,
    pub text: String,
}

impl Scanned {
    /// How many queries a report for people shows.
    const BEST_QUERIES: usize = 5;

    pub fn best_queries(&self) -> Vec<&Query> {
        let mut queries: Vec<&Query> = self.queries.iter().collect();
        queries.sort_by_key(|query| std::cmp::Reverse(query.weight));
        queries.truncate(Self::BEST_QUERIES);
        queries
    }

    /// What a summary says after its counts of relations.
    fn coverage(&self) -> String {
        let parts = [
            (self.queries.len(), format!(", of which {} may be worth a look", self.queries.len())),
            (
                self.displays,
                format!(
                    "; {} of {} read",
                    self.displays_read,
                    crate::base::counted(self.displays, "display")
                ),
            ),
            (
                self.warnings.len(),
                format!(
                    "; {} of the text not read",
                    crate::base::counted(self.warnings.len(), "part")
                ),
            ),
        ];
        parts.into_iter().filter(|(count, _)| *count > 0).map(|(_, text)| text).collect()
    }
}

#[derive(Default, Serialize)]
pub(crate) struct Counts {
    pub claims: usize,
    pub proved: usize,
    pub tested: usize,
    pub refuted: usize,
    pub undecided: usize,
    /// Refuted claims whose fix holds.
    pub errata: usize,
    pub findings: usize,
    pub errors: usize,
    pub skipped: usize,
}

impl Counts {
    pub fn of<'a>(papers: impl IntoIterator<Item = &'a Paper>) -> Counts {
        let mut counts = Counts::default();
        for paper in papers {
            counts.skipped += paper.skipped.len();
            for claim in &paper.claims {
                counts.claims += 1;
                *match claim.verdict() {
                    Verdict::Proved => &mut counts.proved,
                    Verdict::Tested => &mut counts.tested,
                    Verdict::Refuted => &mut counts.refuted,
                    Verdict::Undecided => &mut counts.undecided,
                } += 1;
                counts.errata += usize::from(claim.is_known_erratum());
                counts.findings += usize::from(claim.status() == Status::Finding);
                counts.errors += usize::from(claim.status() == Status::Error);
            }
        }
        counts
    }
}

impl Paper {
    /// The counts in words, as in `3 claims: 2 proved, 1 refuted (1 known erratum)`.
    pub fn summary(&self) -> String {
        let counts = Counts::of([self]);
        let verdicts = [
            (counts.proved, "proved"),
            (counts.tested, "tested"),
            (counts.refuted, "refuted"),
            (counts.undecided, "undecided"),
        ];
        let known = match counts.errata {
            0 => String::new(),
            1 => " (1 known erratum)".into(),
            many => format!(" ({many} known errata)"),
        };
        let part = |(count, word): &(usize, &str)| {
            format!("{count} {word}{}", if *word == "refuted" { known.as_str() } else { "" })
        };
        let parts: Vec<String> =
            verdicts.iter().filter(|(count, _)| *count > 0).map(part).collect();
        let verdicts =
            if parts.is_empty() { String::new() } else { format!(": {}", parts.join(", ")) };
        match &self.scan {
            None if counts.skipped == 0 => {
                format!("{}{verdicts}", crate::base::counted(counts.claims, "claim"))
            }
            None => format!(
                "{}{verdicts}; {} skipped",
                crate::base::counted(counts.claims, "claim"),
                counts.skipped
            ),
            Some(scan) => format!(
                "{}; {} judged{verdicts}; {} taken as definitions or ranges; {} skipped{}",
                crate::base::counted(
                    counts.claims + scan.definitions.len() + counts.skipped,
                    "relation"
                ),
                counts.claims,
                scan.definitions.len(),
                counts.skipped,
                scan.coverage(),
            ),
        }
    }
}

impl Report {
    /// Every claim, in the order of the files.
    pub fn claims(&self) -> impl Iterator<Item = &ClaimReport> {
        self.papers.iter().flat_map(|paper| &paper.claims)
    }

    /// The worst status of any claim.
    pub fn status(&self) -> Status {
        self.claims().map(ClaimReport::status).max().unwrap_or(Status::AsExpected)
    }

    /// The report in one of its formats, without colour.
    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Text => text::report(self, text::Style::default()),
            Format::Json => json::report(self),
            Format::Junit => junit::report(self),
            Format::Html => html::report(self),
            Format::Sarif => sarif::report(self),
        }
    }
}

impl std::fmt::Display for Report {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.render(Format::Text))
    }
}
