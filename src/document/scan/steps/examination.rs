//! One step, tried in each reading and with each choice of facts.

use super::setting::Setting;
use super::spots::{Agreement, Sample};
use super::verdict::Judged;
use crate::base::limits::Limits;
use crate::document::scan::meaning::{Distance, Reader, Scope};

use crate::syntax::numeral::Numeral;
use crate::syntax::tree::Relation;

/// How many of the settings in which a step fails are weighed as evidence.
const MOST_FAILURES: usize = 3;
/// Steps for the other samples of a setting that fails at its first.
const CORROBORATION: u64 = 100_000;

/// The relation between two sides of a chain, which need not be neighbours.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub reader: &'a Reader<'a>,
    pub scope: Scope<'a>,
    pub sides: [usize; 2],
    pub relation: Relation,
    pub seed: u64,
}

pub enum Examination<'a> {
    Holds(Box<Judged>),
    /// It holds in a sense that is no verdict, which the words give.
    Plausible(String),
    /// With the settings in which a slip would show best, best first.
    Fails(Vec<Failure<'a>>),
    Unjudged(String),
}

pub struct Failure<'a> {
    pub setting: Setting<'a>,
    pub samples: Vec<Sample>,
    /// The values from elsewhere at which it does hold, if there are any.
    pub excuse: Option<String>,
}

impl Failure<'_> {
    /// Whether rounding of short decimals would explain it.
    pub fn is_slight(&self) -> bool {
        !self.samples.is_empty()
            && self.samples.iter().all(|sample| sample.agreement == Agreement::VeryRoughly)
    }
}

impl Examination<'_> {
    pub fn fails_with_matching_sides(&self) -> bool {
        let Examination::Fails(failures) = self else { return false };
        failures.iter().any(|failure| failure.setting.unmatched().is_empty())
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Examination::Holds(_) | Examination::Plausible(_))
    }
}

/// What the settings have shown so far.
#[derive(Default)]
struct Search<'a> {
    holds: Option<Judged>,
    plausible: Option<String>,
    excuse: Option<String>,
    failing: Vec<Failure<'a>>,
    /// A reading that could not be computed may be the one that holds.
    unjudged: Option<String>,
}

impl<'a> Step<'a> {
    pub(super) fn limits(&self) -> Limits {
        let limits = self.reader.context.limits;
        Limits {
            work: (limits.work / 200).max(1),
            recursion: (limits.recursion / 400).max(1),
            ..limits
        }
    }

    /// Runs one stage of the work on a step, with a budget of its own.
    pub(super) fn metered<T>(&self, job: impl FnOnce() -> T) -> T {
        crate::base::work::metered(self.limits(), job)
    }

    pub fn examine(&self) -> Examination<'a> {
        let mut search = Search::default();
        self.metered(|| {
            for reading in self.readings() {
                let climbed = reading.and_then(|reading| {
                    let is_printed =
                        reading.sides.iter().any(|side| Numeral::printed_as(side).is_some());
                    match () {
                        () if reading.has_an_order_of_size() => {
                            Err("it has a term that gives only an order of size".into())
                        }
                        () if self.relation == Relation::Rounds && !is_printed => {
                            Err("an approximation that states no digits".into())
                        }
                        () => self
                            .climb(&reading, &mut |setting| self.try_setting(setting, &mut search)),
                    }
                });
                search.unjudged = search.unjudged.take().or(climbed.err());
                // If the usual reading cannot be computed, it may be the one that holds.
                if search.holds.is_some() || search.plausible.is_some() || search.failing.is_empty()
                {
                    break;
                }
            }
        });
        self.conclude(search)
    }

    /// Returns whether to go on.
    fn try_setting(&self, setting: Setting<'a>, search: &mut Search<'a>) -> bool {
        if setting.is_lopsided() && setting.has_operator()
            || setting.facts.is_empty()
                && setting.has_lone_stand_in()
                && setting.leaves.iter().all(|leaves| !leaves.is_empty())
        {
            // Such sides all but never agree, and they are costly to compute.
            search.failing.push(Failure { setting, samples: Vec::new(), excuse: None });
            return true;
        }
        let first = self.with_sampler(&setting, |sampler| sampler.samples().next()).flatten();
        let foreign = setting.values().find(|value| self.scope.distance(value) > Distance::Block);
        match (first.as_ref().map(|sample| sample.agreement), foreign) {
            (None, _) => {
                _ = search.unjudged.get_or_insert(
                    "not decided: no point was found at which both sides can be computed".into(),
                )
            }
            (Some(Agreement::VeryRoughly | Agreement::Fails), _) => search.failing.push(Failure {
                setting,
                samples: Vec::from_iter(first),
                excuse: None,
            }),
            (Some(_), Some(value)) => {
                let given = value.body.as_ref().map(ToString::to_string).unwrap_or_default();
                let name =
                    crate::document::scan::meaning::symbols::key(&value.head).unwrap_or_default();
                search.excuse.get_or_insert(format!(
                    "it holds at {name} = {given}, a value that was given elsewhere"
                ));
            }
            (Some(agreement), None) => match self.confirmed(&setting) {
                Ok(judged) => search.holds = Some(judged),
                Err(_) if agreement == Agreement::Roughly => {
                    _ = search
                        .plausible
                        .get_or_insert("it holds up to the rounding of its decimals".into())
                }
                Err(reason) => _ = search.plausible.get_or_insert(reason),
            },
        }
        search.holds.is_none() && search.plausible.is_none()
    }

    fn conclude(
        &self,
        Search { holds, plausible, excuse, mut failing, unjudged }: Search<'a>,
    ) -> Examination<'a> {
        if let Some(found) = holds
            .map(|judged| Examination::Holds(judged.into()))
            .or(plausible.map(Examination::Plausible))
        {
            return found;
        }
        failing.sort_by_key(|Failure { setting, .. }| {
            (setting.unmatched().len(), setting.reading.doubtful_choices().count())
        });
        failing.truncate(MOST_FAILURES);
        failing.iter_mut().for_each(|failure| failure.excuse.clone_from(&excuse));
        match excuse.or(unjudged) {
            Some(reason) if failing.is_empty() => Examination::Unjudged(reason),
            _ => Examination::Fails(failing),
        }
    }

    /// Samples a failing setting at the other scales, and tells whether it fails at all of them.
    pub fn corroborate(&self, failure: &mut Failure) -> bool {
        let sample =
            || self.with_sampler(&failure.setting, |sampler| sampler.samples().collect::<Vec<_>>());
        let samples =
            self.metered(|| crate::base::work::capped(CORROBORATION, sample)).unwrap_or_default();
        if samples.len() > failure.samples.len() {
            failure.samples = samples;
        }
        failure.samples.iter().all(|sample| sample.agreement > Agreement::Roughly)
    }
}
