//! The check of a proof by arithmetic at the places where proofs go wrong.
//!
//! A rewrite that is not valid at a special value shows there, and nowhere else. So the step is
//! tried in each case, at each gap and on the special lines, and once without any closed form.

use super::comparison::{FIRST_PRECISION, Finding};
use super::effort;
use super::judgement::{Judgement, shown_point};
use super::proof::{Case, Proof, Standing};
use super::question::Step;
use super::sampling::Style;
use super::trials::{Seen, Trials, Unended};
use crate::base::work;
use crate::eval::Evaluator;
use crate::number::Context;

/// Shown whenever the routes disagree. The tests fail on it.
const DISAGREEMENT: &str = "two of obelus's own methods disagree here; please report this claim";

fn flagged(mut judgement: Judgement) -> Box<Judgement> {
    if judgement.error.is_none() {
        judgement.remarks.push(DISAGREEMENT.into());
    }
    judgement.into()
}

impl Trials<'_> {
    /// Ends the work with a witness, or with `undecided`, if anything contradicts the proof.
    pub fn check_by_second_route(&mut self, proof: &Proof) -> Unended {
        let mut at_points = || {
            self.in_each_case(&proof.cases)?;
            self.on_special_lines()?;
            self.at_each_gap(&proof.cases)
        };
        at_points().map_err(|judgement| flagged(*judgement))?;
        self.check_without_closed_forms()
    }

    /// The boundaries of a case are the ends of its ranges, or cases of their own.
    fn in_each_case(&mut self, cases: &[Case]) -> Unended {
        let start = work::spent();
        for style in [Style::Simple(0), Style::End(0), Style::End(1), Style::Awkward] {
            for Case { region, standing, .. } in cases {
                let point = region.point_with(&[], style);
                let is_wanted =
                    |point: &_| *standing != Standing::Holds || !self.tried.contains(point);
                let Some(point) = point.filter(is_wanted) else { continue };
                if work::spent() - start > effort::ALL_SPECIAL_TRIALS {
                    return Ok(());
                }
                let has_values =
                    self.at(region, point.clone(), effort::SPECIAL_TRIAL)? == Seen::Values;
                if has_values
                    && *standing != Standing::Holds
                    && region.symbols.holds_at(&point).is_certain()
                {
                    let place = shown_point(&point);
                    let reason =
                        format!("the proof leaves out {place}, where both sides have a value");
                    return Err(Judgement::undecided(reason).into());
                }
            }
        }
        Ok(())
    }

    fn at_each_gap(&mut self, cases: &[Case]) -> Unended {
        work::capped(effort::ALL_SPECIAL_TRIALS, || {
            for Case { region, divisors, .. } in cases {
                for divisor in divisors {
                    for point in region.zeros_of(divisor, 1).rational {
                        self.at_new(region, Some(point), effort::SPECIAL_TRIAL)?;
                    }
                }
            }
            Ok(())
        })
    }

    /// Holds closed forms against direct sums, quadrature and series, at a point that has held.
    /// Either route may be the wrong one, so a disagreement refutes nothing.
    pub fn check_without_closed_forms(&self) -> Unended {
        let Some(point) = self.tried.first().filter(|_| self.step.printed().is_none()) else {
            return Ok(());
        };
        // An evaluator of its own remembers no result of the first route.
        let evaluator = Evaluator::new(self.step.evaluator.program);
        let step = Step::new(self.step.question, &evaluator, self.step.index);
        let compare = || step.compare_in(&Context::numerical(FIRST_PRECISION), point);
        match work::capped(effort::SPECIAL_TRIAL, compare) {
            Ok(Finding::Fails(_)) if evaluator.assumed_bounds().is_empty() => {
                Err(flagged(Judgement::undecided("a closed form and direct arithmetic disagree")))
            }
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judge::Verdict;
    use crate::judge::sampling::Dice;
    use crate::judge::testing::with_step;

    /// The second route's judgement of a forged proof, which says one thing of the whole domain.
    fn checked(claim: &str, standing: Standing) -> Option<Judgement> {
        with_step("var a in [0, 5]\nvar b in (-inf, inf)", claim, |step| {
            let regions = step.regions().unwrap();
            let case = Case { region: regions[0].clone(), standing, divisors: Vec::new() };
            let proof = Proof { cases: vec![case], ..Proof::default() };
            Trials::new(step, &regions, Dice(1))
                .check_by_second_route(&proof)
                .err()
                .map(|ended| *ended)
        })
    }

    #[test]
    fn a_proof_that_misses_a_special_value_is_caught() {
        for place in ["a = 0", "a = 5", "a = 1", "b = -1", "a = b"] {
            let judgement =
                checked(&format!("if({place}, a + b - 20, 0) = 0"), Standing::Holds).unwrap();
            assert!(
                judgement.verdict == Verdict::Refuted && judgement.remarks == [DISAGREEMENT],
                "{place}"
            );
        }
        assert!(checked("a*b = b*a", Standing::Holds).is_none());
    }

    #[test]
    fn a_gap_that_has_values_is_caught() {
        assert_eq!(checked("a*b = b*a", Standing::Gap).unwrap().verdict, Verdict::Undecided);
        assert!(checked("a/(b - b) = 1", Standing::Gap).is_none());
    }
}
