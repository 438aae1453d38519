//! The certificate checker. It computes with malachite and uses nothing else from this crate.

mod case;
mod evaluate;
mod form;
mod markov;
mod number;
pub mod record;
mod sequences;

use case::Case;
use evaluate::{Evaluator, satisfies};
use number::{Number, whole};
use record::{Claim, FORMAT, File, Record, Tree, VERSION};
use serde::Deserialize;

/// Word operations for one claim: a few seconds.
const WORK: u64 = 150_000_000;
const DEEPEST_JSON: i64 = 5000;

/// Why a claim, or one case of it, was not verified.
#[derive(Debug)]
pub enum Stop {
    Rejected(String),
    /// It needs this, which the checker lacks.
    Uncovered(String),
    /// No clause of this function fits these arguments; those that vary are `None`.
    NoClause(String, Vec<Option<String>>),
    Undefined,
    Outside,
    /// More values of an integer must be taken singly.
    TooNarrow,
}

type Checked<T> = Result<T, Stop>;

fn rejected<T>(why: impl Into<String>) -> Checked<T> {
    Err(Stop::Rejected(why.into()))
}

fn uncovered<T>(what: impl Into<String>) -> Checked<T> {
    Err(Stop::Uncovered(what.into()))
}

/// Whether a printed decimal is the value rounded or truncated to the digits shown.
fn is_printed_as(value: &Number, decimal: &Number, text: &str) -> Checked<bool> {
    let places = text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let distance = (0..places).fold(value.minus(decimal), |distance, _| distance.times(&whole(10)));
    let is_between = |number: &Number, low: i64, high: i64| {
        Ok(number.minus(&whole(low)).sign()?.is_ge() && number.minus(&whole(high)).sign()?.is_le())
    };
    // Cutting off moves a value towards 0, so the value lies less than one unit beyond the decimal.
    let outward = distance.times(&whole(if value.sign()?.is_lt() { -1 } else { 1 }));
    Ok(is_between(&distance.times(&whole(2)), -1, 1)?
        || is_between(&outward, 0, 1)? && outward != whole(1))
}

/// The two sides of a step in the evaluator's case, and whether they stand in its relation.
fn try_step<'a>(
    evaluator: &mut Evaluator<'a>,
    claim: &'a Claim,
    step: &'a [Tree],
) -> Checked<([Number; 2], bool)> {
    for condition in &claim.conditions {
        if !evaluator.holds(condition, true)? {
            return Err(Stop::Outside);
        }
    }
    for (name, _) in claim.given() {
        evaluator.variable(name)?;
    }
    if evaluator.case.is_narrow {
        return Err(Stop::TooNarrow);
    }
    let [left, right] = [evaluator.value(&step[0])?, evaluator.value(&step[2])?];
    let digits = match step[2].split() {
        ("-", [size]) => size.split().0,
        (size, _) => size,
    };
    let holds = match step[1].split().0 {
        "=" => left == right,
        "~" if evaluator.case.is_constant(&left)
            && digits.chars().all(|sign| sign.is_ascii_digit() || sign == '.') =>
        {
            is_printed_as(&left, &right, digits)?
        }
        "~" => return uncovered("this form of `~`"),
        relation => satisfies(relation, evaluator.case.sign(&left.minus(&right))?)?,
    };
    Ok(([left, right], holds))
}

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

#[derive(Default)]
pub struct Summary {
    pub lines: Vec<String>,
    pub verified: usize,
    pub rejected: usize,
}

fn read(text: &str) -> Result<Record, String> {
    let (mut depth, mut in_string, mut is_escaped) = (0, false, false);
    for byte in text.bytes() {
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        depth += i64::from(!in_string)
            * (i64::from(b"[{".contains(&byte)) - i64::from(b"]}".contains(&byte)));
        if depth > DEEPEST_JSON {
            return Err("it is nested too deeply".into());
        }
    }
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    match Record::deserialize(&mut reader)
        .and_then(|record| reader.end().map(|()| record))
        .map_err(|error| error.to_string())?
    {
        record if record.format == FORMAT && record.version == VERSION => Ok(record),
        record => Err(format!(
            "it is {} version {}, and this obelus reads {FORMAT} version {VERSION}",
            record.format, record.version
        )),
    }
}

/// Checks each claim of a record. If `verbose`, it also prints what it read.
pub fn recheck(text: &str, verbose: bool) -> Result<Summary, String> {
    stacker::grow(64 << 20, || {
        let (mut summary, mut others) = (Summary::default(), 0);
        for file in &read(text)?.files {
            let declarations = file
                .variables
                .iter()
                .map(ToString::to_string)
                .chain(file.definitions.iter().map(ToString::to_string));
            summary.lines.extend(declarations.filter(|_| verbose));
            for claim in &file.claims {
                let (count, outcome, detail) = match check(file, claim) {
                    Ok(()) => (&mut summary.verified, "verified", claim.verdict.clone()),
                    Err(Stop::Rejected(why)) => (&mut summary.rejected, "REJECTED", why),
                    Err(stop) => {
                        let need = if let Stop::Uncovered(need) | Stop::NoClause(need, _) = stop {
                            need
                        } else {
                            "more cases".into()
                        };
                        if claim.checkable && need != case::REGULAR_LIMIT {
                            (
                                &mut summary.rejected,
                                "REJECTED",
                                format!("marked as checkable, but needs {need}"),
                            )
                        } else {
                            (&mut others, "not covered", format!("needs {need}"))
                        }
                    }
                };
                *count += 1;
                summary.lines.push(format!("{outcome}: {}: {} ({detail})", file.name, claim.id));
                summary.lines.extend(verbose.then(|| format!("    {claim}")));
            }
        }
        summary.lines.push(format!(
            "{} verified, {} rejected, {others} not covered",
            summary.verified, summary.rejected
        ));
        // A name with a line break in it must not pass for a line of this report.
        summary.lines.iter_mut().for_each(|line| *line = line.replace(['\n', '\r'], " "));
        Ok(summary)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_is_the_value_rounded_or_cut_off_towards_zero() {
        for value in -40..=40 {
            for tenths in -12..=12 {
                let over = |top, bottom| whole(top).times(&whole(bottom).inverse().unwrap());
                let found = is_printed_as(&over(value, 40), &over(tenths, 10), "0.0").unwrap();
                let wanted = (value - 4 * tenths).abs() <= 2 || value / 4 == tenths;
                assert_eq!(found, wanted, "{value}/40 as {tenths}/10");
            }
        }
    }
}
