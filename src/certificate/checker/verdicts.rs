//! Checking one proof or one witness.

use super::case::Case;
use super::evaluate::Evaluator;
use super::record::{Claim, File, Tree};
use super::step::try_step;
use super::stop::{Checked, Stop, WORK, rejected, uncovered};
use super::{form, sequences};

fn check_proof(
    file: &File,
    claim: &Claim,
    step: &[Tree],
    breadth: i64,
    work: &mut u64,
) -> Checked<()> {
    let (mut next, mut is_inhabited) = (Some(Case::starting(breadth)), false);
    while let Some(case) = next {
        let mut evaluator = Evaluator::new(file, claim, case, *work);
        let outcome = try_step(&mut evaluator, claim, step);
        *work = evaluator.work_left.saturating_sub(200);
        match outcome {
            Ok((_, true)) => is_inhabited = true,
            Ok(_) if evaluator.case.is_narrow => return uncovered("more cases"),
            Ok(_) if evaluator.case.is_loose => return uncovered("more than algebra"),
            Ok(_) => return rejected("the claim is false at a point of its domain"),
            Err(Stop::Outside | Stop::Undefined) => {}
            Err(Stop::TooNarrow) if breadth < 100 => {
                return check_proof(file, claim, step, 3 * breadth + 1, work);
            }
            Err(stop) => return Err(stop),
        }
        next = evaluator.case.next()?;
    }
    if is_inhabited { Ok(()) } else { rejected("the claim has no value anywhere") }
}

pub fn check(file: &File, claim: &Claim) -> Checked<()> {
    form::check_names(file, claim)?;
    if claim.statement.split().0 == "as" {
        return uncovered("an asymptotic expansion");
    }
    sequences::start_counting();
    let (steps, mut work) = (form::steps(&claim.statement)?, WORK);
    match (claim.verdict.as_str(), &claim.witness) {
        ("proved", None) => steps.iter().try_for_each(|step| {
            sequences::check(file, claim, step)
                .unwrap_or_else(|| check_proof(file, claim, step, 0, &mut work))
        }),
        ("refuted", Some(witness)) if witness.step < steps.len() => {
            let mut evaluator = Evaluator::new(file, claim, Case::default(), work);
            let (values, holds) = match try_step(&mut evaluator, claim, steps[witness.step]) {
                Err(Stop::Outside | Stop::Undefined) => {
                    rejected("the witness is outside the domain")
                }
                outcome => outcome,
            }?;
            for (stated, value) in witness.sides.iter().zip(values) {
                if stated
                    .as_ref()
                    .map(|stated| evaluator.value(stated))
                    .transpose()?
                    .is_some_and(|stated| stated != value)
                {
                    return rejected("a side has another value at the witness");
                }
            }
            if holds { rejected("the claim holds at the witness") } else { Ok(()) }
        }
        _ => rejected("the verdict and the witness do not fit"),
    }
}
