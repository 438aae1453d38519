//! What becomes of each relation in one chain: it is judged, taken as a definition, or skipped.

use super::evidence::{Case, Neighbours, Standing, Weighing};
use super::formats::{self, Link};

use super::meaning::{Chain, Facts, Reader, Scope};
use super::steps::{Examination, Failure, Judged, Step};
use crate::base::source::Span;

use crate::syntax::tree::Relation;

/// How many sides back a step looks for one that it can be held against.
const LONGEST_BRIDGE: usize = 3;

pub enum Fate {
    Judged(Box<Judged>),
    Taken(String),
    Skipped(String),
    /// A refutation with too little evidence for a finding, and why.
    Query(Box<Judged>, Weighing),
}

pub struct Examiner<'a> {
    pub reader: &'a Reader<'a>,
    pub facts: &'a Facts,
    pub seed: u64,
    pub wants_repairs: bool,
}

/// The examination of one link, from the side that it was held against.
struct Examined<'a> {
    step: Step<'a>,
    examination: Examination<'a>,
}

impl<'a> Examiner<'a> {
    /// The fate of each relation in the chain and in its conditions, at its place.
    pub fn fates(&self, chain: &'a Chain<'a>) -> Vec<(Span, Fate)> {
        let examined: Vec<Result<Examined, Fate>> =
            (0..chain.links.len()).map(|link| self.examine(chain, link)).collect();
        let neighbours: Vec<Neighbours> =
            (0..examined.len()).map(|link| self.neighbours(&examined, link)).collect();

        let fate = |(link, examined): (usize, Result<Examined<'a>, Fate>)| {
            (
                chain.links[link].1,
                examined.map_or_else(|fate| fate, |examined| self.fate(examined, neighbours[link])),
            )
        };
        let conditions =
            chain.site.formula.conditions.iter().flat_map(|tokens| formats::sides(tokens).1);
        let of_condition = || match chain.has_clear_conditions {
            true => Fate::Taken("a condition on the formula before it".into()),
            false => Fate::Skipped("not read: a condition on the formula before it".into()),
        };
        examined
            .into_iter()
            .enumerate()
            .map(fate)
            .chain(conditions.map(|(_, token)| (token.span, of_condition())))
            .collect()
    }

    fn step(&self, chain: &'a Chain<'a>, sides: [usize; 2], relation: Relation) -> Step<'a> {
        let scope = Scope { facts: self.facts, outline: self.reader.outline, chain };
        Step { reader: self.reader, scope, sides, relation, seed: self.seed }
    }

    fn examine(&self, chain: &'a Chain<'a>, link: usize) -> Result<Examined<'a>, Fate> {
        let relation = match chain.links[link].0 {
            _ if chain.ranges.is_some() => return Err(Fate::Taken("a range".into())),
            Link::Plain(relation) => relation,
            Link::Defines | Link::Identical => Relation::Equal,
            Link::Other => {
                return Err(Fate::Skipped("obelus does not judge this kind of relation".into()));
            }
        };
        let step = self.step(chain, [link, link + 1], relation);
        if let Some(taken) = step
            .definition()
            .filter(|_| !step.can_be_judged() || chain.links[link].0 == Link::Defines)
        {
            return Err(Fate::Taken(taken));
        }
        let examination = step.examine();
        Ok(self.bridge(&step, &examination).unwrap_or(Examined { step, examination }))
    }

    /// Where a step says nothing, as after a side that was not read, its right side is held against
    /// an earlier one.
    fn bridge(&self, step: &Step<'a>, examination: &Examination) -> Option<Examined<'a>> {
        let (chain, right) = (step.scope.chain, step.sides[1]);
        let is_telling = |found: &Examination| found.is_true() || found.fails_with_matching_sides();
        let is_open =
            !is_telling(examination) && matches!(step.relation, Relation::Equal | Relation::Rounds);
        let earlier = (right.saturating_sub(1 + LONGEST_BRIDGE)..right - 1)
            .rev()
            .take_while(|&left| is_open && chain.is_equality(left));
        let steps = earlier
            .map(|left| Step { sides: [left, right], ..*step })
            .filter(|step| step.definition().is_none() || step.can_be_judged());
        steps
            .map(|step| Examined { examination: step.examine(), step })
            .find(|examined| is_telling(&examined.examination))
    }

    fn neighbours(&self, all: &[Result<Examined<'a>, Fate>], link: usize) -> Neighbours {
        let fails = |link: usize| {
            let Examined { step, examination } = all.get(link)?.as_ref().ok()?;
            let is_direct = step.sides[0] == link && step.relation == Relation::Equal;
            (is_direct && examination.fails_with_matching_sides()).then_some(*step)
        };
        let is_isolated = |side: usize| {
            let step = fails(side.checked_sub(1)?).and(fails(side))?;
            Some(Step { sides: [side - 1, side + 1], ..step }.examine().is_true())
        };
        Neighbours {
            one_holds: all
                .iter()
                .flatten()
                .any(|other| other.step.relation == Relation::Equal && other.examination.is_true()),
            isolate_a_side: [link, link + 1]
                .into_iter()
                .any(|side| is_isolated(side) == Some(true)),
        }
    }

    fn fate(&self, Examined { step, examination }: Examined<'a>, neighbours: Neighbours) -> Fate {
        let fate = match examination {
            Examination::Holds(judged) => Fate::Judged(judged),
            Examination::Plausible(reason) | Examination::Unjudged(reason) => Fate::Skipped(reason),
            Examination::Fails(failures) => self.weighed(&step, failures, neighbours),
        };
        match (fate, step.definition()) {
            (Fate::Judged(mut judged), _) if step.sides[0] + 1 < step.sides[1] => {
                let bridged =
                    format!("held against an earlier side: {}", judged.claim.statement.chain);
                judged.judgement.remarks.push(bridged);
                Fate::Judged(judged)
            }
            (Fate::Skipped(_), Some(taken)) => Fate::Taken(taken),
            (fate, _) => fate,
        }
    }

    /// The fate of a failing step, by the setting that has the most evidence.
    fn weighed(&self, step: &Step, mut failures: Vec<Failure>, neighbours: Neighbours) -> Fate {
        let is_promising = |failure: &Failure| {
            !failure.samples.is_empty()
                && Weighing::of(&Case { step, failure, neighbours, mend: None }).is_promising()
        };
        if !failures
            .iter_mut()
            .filter(|failure| is_promising(failure))
            .all(|failure| step.corroborate(failure))
        {
            return Fate::Skipped(
                "it holds for some values and not for others, so it may be a condition".into(),
            );
        }
        let mut best: Option<(Case, Weighing)> = None;
        for failure in &failures {
            let case = Case {
                step,
                failure,
                neighbours,
                mend: is_promising(failure).then(|| step.mend(failure)),
            };
            let weighing = Weighing::of(&case);
            if best.as_ref().is_none_or(|(_, known)| weighing.total > known.total) {
                best = Some((case, weighing));
            }
            if best.as_ref().is_some_and(|(_, known)| known.standing() == Standing::Finding) {
                break;
            }
        }
        let Some((case, weighing)) = best else { return Fate::Skipped("not decided".into()) };
        let is_finding = weighing.standing() == Standing::Finding;
        let refuted = (weighing.standing() > Standing::Skipped && case.mend.is_some()).then(|| {
            step.refuted(
                case.failure,
                case.mend.iter().flatten().next(),
                self.wants_repairs && is_finding,
            )
        });
        match refuted {
            Some(Some(judged)) if is_finding => Fate::Judged(judged.into()),
            Some(Some(judged)) => Fate::Query(judged.into(), weighing),
            Some(None) => Fate::Skipped(
                "not decided: the sides seem to differ, but no witness was found".into(),
            ),
            None => Fate::Skipped(case.failure.excuse.clone().unwrap_or_else(|| weighing.reason())),
        }
    }
}
