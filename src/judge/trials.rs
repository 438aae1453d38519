//! Comparing the sides of a step at points, and the record of what that has shown.

use super::comparison::{FIRST_PRECISION, Finding};
use super::effort;
use super::judgement::{Judgement, shown_point};
use super::proof::Region;
use super::question::{Point, Step};
use super::sampling::{Dice, Style};
use crate::base::fault::{Cause, Fault};
use crate::base::work;

const FEWEST_TRIALS: u32 = 4;
const MOST_TRIALS: u32 = 128;
/// The region in which a proof failed gets a trial beside each of this many first ones.
const SUSPECT_TRIALS: u32 = 32;
const MOST_LANDMARKS: usize = 200;

pub struct Trials<'a> {
    pub step: Step<'a>,
    /// Together they hold every point of the domain.
    pub regions: &'a [Region],
    pub dice: Dice,
    pub tried: Vec<Point>,
    pub certain: usize,
    /// The points at which the sides only agreed to some digits.
    pub agreeing: Vec<(Point, i64)>,
    pub remarks: Vec<String>,
    pub gap: Option<(Point, Fault)>,
    /// The first point that mattered and could not be evaluated.
    pub trouble: Option<Fault>,
    /// Why the step may well be false, although no witness was found.
    pub doubt: Option<String>,
    /// The steps that the first agreeing point took.
    cost: u64,
}

/// A trial ends the work on a step if it finds a witness or a mistake.
pub type Unended<T = ()> = Result<T, Box<Judgement>>;

/// What one trial showed, short of ending the work.
#[derive(Clone, Copy, PartialEq)]
pub enum Seen {
    Values,
    Gap,
    Outside,
    Nothing,
}

pub fn at_point(fault: Fault, point: &Point) -> Fault {
    if point.is_empty() {
        fault
    } else {
        fault.clone().explained(fault.cause(), format!("at {}", shown_point(point)))
    }
}

impl<'a> Trials<'a> {
    pub fn new(step: Step<'a>, regions: &'a [Region], dice: Dice) -> Trials<'a> {
        let (tried, certain, agreeing, remarks, gap, trouble, doubt, cost) = Default::default();
        Trials { step, regions, dice, tried, certain, agreeing, remarks, gap, trouble, doubt, cost }
    }

    pub fn successes(&self) -> usize {
        self.certain + self.agreeing.len()
    }

    /// Compares at a point, on at most `steps`. Unless those are many, a failure to do so is no trouble.
    pub fn at(&mut self, region: &Region, point: Point, steps: u64) -> Unended<Seen> {
        let before = work::spent();
        let is_new = !self.tried.contains(&point);
        let seen = match work::capped(steps, || self.step.compare(&point, FIRST_PRECISION)) {
            Ok(Finding::Fails(failure)) => {
                return Err(self.step.refutation(region, point, failure).into());
            }
            Ok(Finding::Holds(remark)) => {
                self.certain += usize::from(is_new);
                self.remarks.extend(remark);
                Seen::Values
            }
            Ok(Finding::Agrees(digits)) => {
                if self.agreeing.is_empty() {
                    self.cost = work::spent() - before;
                }
                self.agreeing.extend(is_new.then(|| (point.clone(), digits)));
                Seen::Values
            }
            Ok(Finding::Gap(fault)) => {
                self.gap.get_or_insert((point.clone(), fault));
                Seen::Gap
            }
            Ok(Finding::Outside) => Seen::Outside,
            Err(fault) if fault.cause() == Cause::Domain => {
                return Err(Judgement::in_error(at_point(fault, &point)).into());
            }
            Err(fault) if steps > effort::OPTIONAL_TRIAL || fault.cause() == Cause::Diverges => {
                self.trouble.get_or_insert(at_point(fault, &point));
                Seen::Nothing
            }
            Err(_) => return Ok(Seen::Nothing),
        };
        self.tried.extend(is_new.then_some(point));
        Ok(seen)
    }

    /// A trial at a point, if there is one and it is new.
    pub fn at_new(&mut self, region: &Region, point: Option<Point>, steps: u64) -> Unended {
        match point.filter(|point| !self.tried.contains(point)) {
            Some(point) => self.at(region, point, steps).map(|_| ()),
            None => Ok(()),
        }
    }

    pub fn in_style(&mut self, region: &Region, style: Style, steps: u64) -> Unended {
        let point = region.symbols.point(&mut |_, room| self.dice.choose(style, room));
        self.at_new(region, point, steps)
    }

    /// A point in each cell in which the difference, or a condition, keeps its sign.
    pub fn at_landmarks(&mut self, region: &Region) -> Unended {
        for (name, values) in &region.landmarks {
            for value in values.iter().take(MOST_LANDMARKS) {
                let point = region.point_with(&[(name, value)], Style::Awkward);
                self.at_new(region, point, effort::OPTIONAL_TRIAL)?;
            }
        }
        Ok(())
    }

    /// The regions and the styles of the random trials, in turn.
    fn schedule(&self) -> impl Iterator<Item = (u32, &'a Region, Style)> + use<'a> {
        let count = if self.step.has_free_variables() { 8 * MOST_TRIALS } else { 1 };
        let regions = self.regions;
        let styled = move |(number, region)| {
            (number, region, Style::of_trial(number / regions.len() as u32))
        };
        (0..count).zip(regions.iter().cycle()).map(styled)
    }

    fn can_go_on(&self) -> bool {
        self.trouble.is_none() && work::spend(20).is_ok()
    }

    /// Looks for one point at which both sides have a value, to show that a proof is not empty.
    pub fn until_one_holds(&mut self) -> Unended {
        let start = work::spent();
        for (_, region, style) in self.schedule() {
            if self.successes() > 0
                || work::spent() - start > effort::ALL_TRIALS
                || !self.can_go_on()
            {
                break;
            }
            self.in_style(region, style, effort::OPTIONAL_TRIAL)?;
        }
        Ok(())
    }

    /// Random trials, for about `steps` once the fewest have been made.
    pub fn at_random(&mut self, suspect: Option<&Region>, steps: u64) -> Unended {
        let start = work::spent();
        for (number, region, style) in self.schedule() {
            let is_tired = work::spent() - start > steps && number >= FEWEST_TRIALS;
            let has_enough =
                self.successes() > 0 && (number >= MOST_TRIALS || !self.step.has_free_variables());
            if is_tired || has_enough || !self.can_go_on() {
                break;
            }
            let is_optional = style.is_optional() && self.successes() > 0;
            let allowed =
                if is_optional { effort::OPTIONAL_TRIAL } else { work::limits().work / 2 };
            self.in_style(region, style, allowed)?;
            if let Some(suspect) = suspect.filter(|_| number < SUSPECT_TRIALS) {
                self.in_style(suspect, style, effort::OPTIONAL_TRIAL)?;
            }
        }
        Ok(())
    }

    /// Looks for a tiny difference at a point where the sides agreed: exactly if they have exact
    /// forms, beyond the longest number written, and as far as is cheap.
    pub fn look_closer(&mut self, is_exact: bool) -> Unended {
        let step = self.step;
        let (Some((point, digits)), Some(region), None) =
            (self.agreeing.first_mut(), self.regions.first(), step.printed())
        else {
            return Ok(());
        };
        let affordable = [(1_000, 4000), (4_000, 1200), (20_000, 200)]
            .into_iter()
            .find(|&(cost, _)| self.cost < cost);
        let needed = if step.finest() > FIRST_PRECISION / 2 { step.finest() + 64 } else { 0 };
        let precision = needed.max(affordable.map_or(0, |(_, precision)| precision));
        let steps = if needed > 0 { work::limits().work / 4 } else { 4 * effort::OPTIONAL_TRIAL };
        let by_balls = || {
            let compare = || step.compare(point, precision.max(FIRST_PRECISION));
            (precision > 0).then(|| work::capped(steps, compare).ok()).flatten()
        };
        match is_exact.then(|| step.compare_exactly(point)).flatten().or_else(by_balls) {
            Some(Finding::Fails(failure)) => {
                return Err(step.refutation(region, point.clone(), failure).into());
            }
            Some(Finding::Agrees(more)) => *digits = more.max(*digits),
            _ => {}
        }
        Ok(())
    }
}
