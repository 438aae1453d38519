//! Judging a document as it stands, in four stages of which each knows nothing of the next:
//! `formats`, `meaning`, `steps` and `evidence`. `docs/scan.md` gives the rules.

mod draft;
mod evidence;
mod fates;
mod formats;
mod meaning;
mod steps;

pub use fates::Fate;
pub use formats::{Loss, is_document};
pub use steps::Judged;

use super::{Loader, Skipped};
use crate::base::error::Error;
use crate::base::files::Access;
use crate::base::source::{Sources, Span};
use crate::eval::Declarations;
use crate::syntax::audit::Word;
use meaning::{Chain, Facts, Outline, Reader};
use std::collections::{BTreeSet, HashMap};
use std::path::Path;

/// A failing step with too little evidence for a finding. It is also among the skipped.
pub struct Query {
    pub judged: Judged,
    /// Its place among them.
    pub skipped: usize,
    pub weight: i32,
    pub signals: Vec<&'static str>,
}

#[derive(Default)]
pub struct Scan {
    pub name: String,
    pub sources: Sources,
    pub judged: Vec<Judged>,
    /// The relations taken as definitions and ranges.
    pub taken: Vec<Skipped>,
    pub skipped: Vec<Skipped>,
    pub queries: Vec<Query>,
    pub losses: Vec<Loss>,
    /// Whether it has a formula; or, if parts were lost, a relation.
    pub has_mathematics: bool,
    pub displays: usize,
    /// The displays in which every formula and condition was parsed.
    pub displays_read: usize,
    context: Declarations,
    /// How many relations each line has had.
    counts: HashMap<usize, usize>,
}

/// The fates of one chain, by its number.
pub type Job<'a> = &'a (dyn Fn(usize) -> Vec<(Span, Fate)> + Sync);
/// Runs this many jobs, and gives their results in order; none for one that met an internal error.
pub type Runner<'a> = &'a dyn Fn(usize, Job) -> Vec<Option<Vec<(Span, Fate)>>>;

pub struct Options<'a> {
    pub seed: u64,
    pub wants_repairs: bool,
    pub run: Runner<'a>,
}

/// Scans a document that may include files under `own_folder`, in the context that `loader` holds.
pub fn scan(
    mut loader: Loader,
    own_folder: &Access,
    path: &Path,
    text: String,
    options: &Options,
) -> Result<Scan, Error> {
    let document = formats::read(&mut loader.sources, own_folder, loader.limits, path, text)
        .map_err(|mistake| mistake.located(&loader.sources))?;
    let (outline, context) = (Outline::of(&document.root), loader.program()?);
    let reader = Reader::new(&outline, &context);
    let chains: Vec<Chain> = (0..outline.sites.len()).map(|number| reader.chain(number)).collect();
    let facts = Facts::of(&chains, &outline);
    let unread: BTreeSet<&usize> = chains
        .iter()
        .filter(|chain| !chain.is_read())
        .flat_map(|chain| &chain.site.formula.displays)
        .collect();
    let mut scan = Scan {
        name: path.display().to_string(),
        sources: context.sources.clone(),
        losses: document.losses.clone(),
        has_mathematics: chains
            .iter()
            .any(|chain| document.losses.is_empty() || !chain.links.is_empty()),
        displays: document.displays,
        displays_read: document.displays - unread.len(),
        context: context.declarations.clone(),
        ..Scan::default()
    };
    let examiner = fates::Examiner {
        reader: &reader,
        facts: &facts,
        seed: options.seed,
        wants_repairs: options.wants_repairs,
    };
    let related: Vec<&Chain> = chains
        .iter()
        .filter(|chain| !chain.links.is_empty() || !chain.conditions.is_empty())
        .collect();
    for (chain, fates) in
        related.iter().zip((options.run)(related.len(), &|job| examiner.fates(related[job])))
    {
        let failed = || {
            chain
                .links
                .iter()
                .map(|(_, span)| {
                    (
                        *span,
                        Fate::Skipped("obelus met an internal error here; please report it".into()),
                    )
                })
                .collect()
        };
        fates.unwrap_or_else(failed).into_iter().for_each(|(span, fate)| scan.record(span, fate));
    }
    Ok(scan)
}

impl Scan {
    fn record(&mut self, span: Span, fate: Fate) {
        let line = self.sources.line(span);
        let count = self.counts.entry(line).and_modify(|count| *count += 1).or_insert(1);
        let id = if *count == 1 { format!("line-{line}") } else { format!("line-{line}.{count}") };
        let named = |mut judged: Box<Judged>| {
            judged.claim.id = Word { text: id.clone(), span };
            *judged
        };
        match fate {
            Fate::Judged(judged) => self.judged.push(named(judged)),
            Fate::Taken(reason) => self.taken.push(Skipped { id, span, reason }),
            Fate::Skipped(reason) => self.skipped.push(Skipped { id, span, reason }),
            Fate::Query(judged, weighing) => {
                let signals = weighing.signals.iter().map(|(_, meaning)| *meaning).collect();
                self.queries.push(Query {
                    judged: named(judged),
                    skipped: self.skipped.len(),
                    weight: weighing.total,
                    signals,
                });
                self.skipped.push(Skipped { id, span, reason: weighing.reason() });
            }
        }
    }
}
