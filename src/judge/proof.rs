//! Proving a step by exact algebra, case by case.

use super::comparison::{FIRST_PRECISION, Finding};
use super::effort;
use super::question::Step;
use crate::algebra::{Note, Requirement, Signs, Symbols, UNNAMED_GAP};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::number::cases::{Next, each_case, is_split};
use crate::number::{Context, Value};
use rug::Rational;
use std::rc::Rc;

/// How many values of an integer are listed.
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
    pub notes: Vec<Note>,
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

/// Shows that `left - right` has the wanted signs in one case, given what the sides need in order
/// to have a value. It may ask for a split.
pub type Argument<'a> = &'a dyn Fn(&Context, &Value, Vec<Requirement>) -> Outcome<bool>;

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
        self.notes
            .extend(region.symbols.notes().into_iter().filter(|_| standing == Standing::Holds));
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
        each_case(Symbols::splitting(), |context, symbols, may_split| {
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

    /// `left - right` in a case that has been entered.
    pub fn exact_difference(self, context: &Context, symbols: &Rc<Symbols>) -> Outcome<Value> {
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
            [Ok(left), Ok(right)] => (left - right).checked(),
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

    /// By the normal form alone.
    pub fn prove(self) -> Proof {
        self.prove_by(Symbols::splitting(), &|_, _, _| Ok(false))
    }

    pub fn prove_by(self, whole: Symbols, argument: Argument) -> Proof {
        let mut proof = Proof::default();
        let outcome = each_case(whole, |context, symbols, may_split| {
            let region = Region::bare(context, symbols);
            self.evaluator.divisors.take();
            let (difference, needs) = match self.enter_case(context, symbols) {
                Ok(false) => return proof.settle(region, Standing::Outside, Vec::new()),
                Ok(true) => symbols.watching(|| self.exact_difference(context, symbols)),
                Err(fault) => (Err(fault), Vec::new()),
            };
            let difference = match difference {
                outcome if is_split(&outcome) && may_split => return Ok(Next::Split),
                Err(fault) if fault.cause() == Cause::Limit => return Err(fault),
                Err(fault) if fault.cause() == Cause::Undefined => {
                    return proof.settle(region, Standing::Gap, Vec::new());
                }
                outcome => outcome.ok().filter(Value::is_exact),
            };
            let holds = |difference: &Value| {
                // The sign of a long form is costly, and seldom shows it to be zero.
                let is_left_to_argument =
                    symbols.admits_unknowns && self.is_equation() && !difference.is(0);
                Ok(!is_left_to_argument && difference.signs()?.within(self.relation().signs())
                    || self.evaluator.aside(|| argument(context, difference, needs))?)
            };
            match difference.as_ref().map_or(Ok(false), holds) {
                outcome if is_split(&outcome) && may_split => Ok(Next::Split),
                Err(fault) if fault.cause() == Cause::Limit => Err(fault),
                Ok(true) => {
                    let divisors = self.vanishing_divisors(&mut proof.gaps);
                    proof.settle(region, Standing::Holds, divisors)
                }
                _ => self.prove_by_values(&mut proof, region, difference),
            }
        });
        if outcome.is_err() {
            proof.obstacle = Some(Obstacle::default());
        }
        proof
    }

    /// Value by value, or by balls if the case is one point.
    fn prove_by_values(
        self,
        proof: &mut Proof,
        region: Region,
        difference: Option<Value>,
    ) -> Outcome<Next> {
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
        if region.symbols.admits_unknowns {
            proof.obstacle = Some(Obstacle { region: None, difference, doubt: None });
            return Ok(Next::Stop);
        }
        let (wanted, signs) =
            (self.relation().signs(), difference.as_ref().map(Value::signs).transpose()?);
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
            let zeros = work::capped(effort::GAPS, || {
                Symbols::clone(&form.symbols).with_generic(Vec::new()).zeros(&form.fraction)
            })
            .unwrap_or_else(|_| vec![UNNAMED_GAP.into()]);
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
