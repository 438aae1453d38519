//! Proving a step by exact algebra, case by case.

use super::comparison::{FIRST_PRECISION, Finding};
use super::effort;
use super::question::Step;
use crate::algebra::{Signs, Symbols};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::number::{Context, Value};
use rug::Rational;
use std::rc::Rc;

/// How many times a case is split by signs, and how many values of an integer are listed.
const DEEPEST: u32 = 10;
const MOST_VALUES: u32 = 5000;

/// With no more values than this, a formula for all of them is sought only briefly.
const FEW_VALUES: u32 = 32;
/// How many cases of each standing are kept for the second route.
const MOST_KEPT: usize = 24;

/// A part of the domain to draw points from, with values that are worth trying.
#[derive(Clone)]
pub struct Region {
    pub context: Context,
    pub symbols: Rc<Symbols>,
    pub landmarks: Vec<(String, Vec<Rational>)>,
}

/// What a proof says of one case.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Holds,
    /// A side has no value there.
    Gap,
    Outside,
}

pub struct Case {
    pub region: Region,
    pub standing: Standing,
    /// Those that may vanish in the case.
    pub divisors: Vec<Value>,
}

#[derive(Default)]
pub struct Proof {
    /// How many cases were shown to hold.
    pub held: usize,
    pub cases: Vec<Case>,
    pub gaps: Vec<String>,
    pub remarks: Vec<String>,
    /// The first case that was not shown to hold.
    pub obstacle: Option<Obstacle>,
}

#[derive(Default)]
pub struct Obstacle {
    pub region: Option<Region>,
    /// `left - right`, if both sides have an exact form there.
    pub difference: Option<Value>,
    /// Set if the algebra says that the step fails there, so that sampling alone will not do.
    pub doubt: Option<String>,
}

/// Visits the whole domain, and then each case that `visit` asks for. Its flag says whether it may split.
fn each_case(mut visit: impl FnMut(&Context, &Rc<Symbols>, bool) -> Outcome<Next>) -> Outcome<()> {
    let mut pending = vec![(Symbols::splitting(), 0)];
    while let Some((symbols, depth)) = pending.pop() {
        work::spend(100)?;
        let context = Context::exact(symbols);
        let Some(symbols) = context.symbols() else { break };
        let (cases, depth) = match visit(&context, symbols, depth < DEEPEST)? {
            Next::Continue => continue,
            Next::Stop => break,
            Next::Split => (symbols.cases()?, depth + 1),
            Next::List(cases) => (cases, 0),
        };
        pending.extend(cases.into_iter().rev().map(|case| (case, depth)));
    }
    Ok(())
}

enum Next {
    Continue,
    Stop,
    Split,
    List(Vec<Symbols>),
}

fn is_split<T>(outcome: &Outcome<T>) -> bool {
    matches!(outcome, Err(fault) if fault.cause() == Cause::Cases)
}

impl Region {
    fn bare(context: &Context, symbols: &Rc<Symbols>) -> Region {
        Region { context: context.clone(), symbols: Rc::clone(symbols), landmarks: Vec::new() }
    }

    fn with_landmarks(self, difference: Option<&Value>) -> Region {
        let fraction = difference.and_then(|difference| difference.to_fraction().ok());
        let landmarks =
            work::capped(effort::LANDMARKS, || self.symbols.all_landmarks(fraction.as_ref()));
        Region { landmarks, ..self }
    }
}

impl Proof {
    fn settle(
        &mut self,
        region: Region,
        standing: Standing,
        divisors: Vec<Value>,
    ) -> Outcome<Next> {
        self.held += usize::from(standing == Standing::Holds);
        self.gaps
            .extend((standing == Standing::Gap).then(|| region.symbols.conditions().join(" and ")));
        if self.cases.iter().filter(|case| case.standing == standing).count() < MOST_KEPT {
            self.cases.push(Case { region, standing, divisors });
        }
        Ok(Next::Continue)
    }
}

impl Step<'_> {
    /// Regions that together hold every point at which the conditions of the step hold.
    pub fn regions(self) -> Outcome<Vec<Region>> {
        let mut regions = Vec::new();
        each_case(|context, symbols, may_split| {
            match self.enter_case(context, symbols) {
                outcome if is_split(&outcome) && may_split => return Ok(Next::Split),
                Err(fault) if matches!(fault.cause(), Cause::Limit) => return Err(fault),
                Ok(false) => {}
                _ => regions.push(Region::bare(context, symbols).with_landmarks(None)),
            }
            Ok(Next::Continue)
        })?;
        Ok(regions)
    }

    /// `left - right` in one case; none if the case is outside the domain.
    fn exact_difference(self, context: &Context, symbols: &Rc<Symbols>) -> Outcome<Option<Value>> {
        self.evaluator.divisors.take();
        if !self.enter_case(context, symbols)? {
            return Ok(None);
        }
        if self.printed().is_some() {
            return Err(Fault::unsupported("a decimal is compared point by point"));
        }
        // Listing a few values is quicker than a long search for one formula that covers them.
        let sides = || [0, 1].map(|side| self.side(context, side));
        let sides = match symbols.enumerated(FEW_VALUES)? {
            Some(_) => work::capped(effort::BRIEF_PROOF, sides)
                .map(|side| side.map_err(|_| Fault::unsupported("the values are better listed"))),
            None => sides(),
        };
        // A side without a value is a gap only if the other is known not to diverge.
        match sides {
            [Ok(left), Ok(right)] => (left - right).checked().map(Some),
            [Err(one), Err(other)] => {
                Err(if other.cause() == Cause::Cases || one.cause() == Cause::Undefined {
                    other
                } else {
                    one
                })
            }
            [Err(fault), _] | [_, Err(fault)] => Err(fault),
        }
    }

    pub fn prove(self) -> Proof {
        let mut proof = Proof::default();
        let outcome = each_case(|context, symbols, may_split| {
            let region = Region::bare(context, symbols);
            match self.exact_difference(context, symbols) {
                outcome if is_split(&outcome) && may_split => Ok(Next::Split),
                Ok(None) => proof.settle(region, Standing::Outside, Vec::new()),
                Err(fault) if fault.cause() == Cause::Limit => Err(fault),
                Err(fault) if fault.cause() == Cause::Undefined => {
                    proof.settle(region, Standing::Gap, Vec::new())
                }
                outcome => self.prove_case(
                    &mut proof,
                    region,
                    outcome.ok().flatten().filter(Value::is_exact),
                ),
            }
        });
        if outcome.is_err() {
            proof.obstacle = Some(Obstacle::default());
        }
        proof
    }

    /// By the sign of the difference, or value by value, or by balls if the case is one point.
    fn prove_case(
        self,
        proof: &mut Proof,
        region: Region,
        difference: Option<Value>,
    ) -> Outcome<Next> {
        let (wanted, signs) =
            (self.relation().signs(), difference.as_ref().map(Value::signs).transpose()?);
        if signs.is_some_and(|signs| signs.within(wanted)) {
            let divisors = self.vanishing_divisors(&mut proof.gaps);
            return proof.settle(region, Standing::Holds, divisors);
        }
        if let Some(cases) = region.symbols.enumerated(MOST_VALUES)? {
            return Ok(Next::List(cases));
        }
        let only_point =
            region.symbols.point(&mut |_, _| None).filter(|_| self.has_free_variables());
        match only_point.map(|point| self.compare(&point, FIRST_PRECISION)) {
            Some(Ok(Finding::Outside)) => return Ok(Next::Continue),
            Some(Ok(Finding::Holds(remark))) => {
                proof.held += 1;
                proof.remarks.extend(remark);
                return Ok(Next::Continue);
            }
            _ => {}
        }
        let region = region.with_landmarks(difference.as_ref());
        let doubt = difference
            .as_ref()
            .zip(signs)
            .and_then(|(difference, signs)| doubt(&region.symbols, difference, signs, wanted));
        proof.obstacle = Some(Obstacle { region: Some(region), difference, doubt });
        Ok(Next::Stop)
    }

    /// The divisors of the last evaluation that may be zero. Adds where to the gaps.
    fn vanishing_divisors(self, gaps: &mut Vec<String>) -> Vec<Value> {
        let mut seen = Vec::new();
        let mut divisors = self.evaluator.divisors.take();
        divisors.retain(|divisor| {
            let Value::Form(form) = divisor else { return false };
            if seen.contains(&form.fraction) {
                return false;
            }
            seen.push(form.fraction.clone());
            let zeros = work::capped(effort::GAPS, || form.symbols.zeros(&form.fraction))
                .unwrap_or_default();
            gaps.extend_from_slice(&zeros);
            !zeros.is_empty()
        });
        divisors
    }
}

/// Why a difference that was not shown to have the wanted signs is known not to have them.
fn doubt(symbols: &Symbols, difference: &Value, signs: Signs, wanted: Signs) -> Option<String> {
    let fraction = difference.to_fraction().ok()?;
    let is_complete = match wanted {
        Signs::ZERO => symbols.is_free_rational(&fraction),
        _ => {
            symbols.conditions().is_empty()
                && symbols.landmarks(&fraction).is_ok_and(|landmarks| landmarks.is_some())
        }
    };
    let conditions = symbols.conditions();
    let place = if conditions.is_empty() {
        String::new()
    } else {
        format!(" where {}", conditions.join(" and "))
    };
    (is_complete || !signs.meets(wanted))
        .then(|| format!("the sides differ by {}{place}, which suggests a failure, but no rational witness was found", difference.brief()))
}
