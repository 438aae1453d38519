//! Puts one sample to the command. A process each, so that a crash or a hang loses only that sample.

use super::claims::Claim;
use super::outer::Nest;
use super::reference::distance;
use crate::support::{Run, shell};
use num_complex::Complex64;

const WORK: u32 = 15_000;
/// Hundreds of times what that work takes, so that a busy machine does not matter.
const SECONDS: u32 = 30;
/// A thousand times the agreement that settles a reference.
const TOLERANCE: f64 = 1e-5;

const EXIT_NO_VALUE: i32 = 2;
const EXIT_UNDECIDED: i32 = 3;
const EXIT_TIMED_OUT: i32 = 124;

#[derive(PartialEq)]
pub enum Outcome {
    Right,
    Refused,
    Wrong(&'static str),
}

use Outcome::{Refused, Right, Wrong};

pub struct Trial {
    pub family: &'static str,
    pub command: String,
    pub expected: String,
    pub found: String,
    pub outcome: Outcome,
}

pub fn of_digits(nest: &Nest) -> Trial {
    let command = format!("obelus value '{}' --digits 7 --limit work={WORK}", nest.text);
    let run = shell(&format!("timeout {SECONDS} {command}"));
    let outcome = match (run.code, nest.value) {
        (0, Some(value)) if distance(number(run.out.trim()), value) < TOLERANCE => Right,
        (0, Some(_)) => Wrong("wrong digits"),
        (0, None) => Wrong("digits for what has no value"),
        (EXIT_NO_VALUE, Some(_)) if !nest.surely_exists => Refused,
        (EXIT_NO_VALUE, Some(_)) => Wrong("a value said not to exist"),
        (EXIT_NO_VALUE, None) => Right,
        (code, _) => without_answer(code),
    };
    let expected = nest.value.map_or("no value".into(), |value| format!("{value:.8}"));
    Trial { family: nest.family, command, expected, found: first_line(&run), outcome }
}

pub fn of_verdict(claim: &Claim) -> Trial {
    let Claim { family, declaration, statement, is_true } = claim;
    let audit = format!("printf '%s\\n' '{declaration}' 'claim c: {statement}'");
    let check = format!("obelus check - --verbose --no-suggestions --limit work={WORK}");
    let run = shell(&format!("{audit} | timeout {SECONDS} {check}"));
    let verdict = run.out.split(':').next().unwrap();
    let outcome = match (run.code, verdict, is_true) {
        (0, "proved", false) => Wrong("a false claim proved"),
        (1, "refuted", true) => Wrong("a true claim refuted"),
        (0, "proved" | "tested", true) | (1, "refuted", false) => Right,
        (0, "tested", false) => Refused,
        (EXIT_NO_VALUE, ..) => Wrong("a value said not to exist"),
        (code, ..) => without_answer(code),
    };
    let (command, expected) = (format!("{audit} | {check}"), is_true.to_string());
    Trial { family, command, expected, found: first_line(&run), outcome }
}

fn without_answer(code: i32) -> Outcome {
    match code {
        EXIT_UNDECIDED => Refused,
        EXIT_TIMED_OUT => Wrong("ran past the work limit"),
        _ => Wrong("crashed"),
    }
}

fn first_line(run: &Run) -> String {
    run.out.lines().chain(run.err.lines()).find(|line| !line.is_empty()).unwrap_or("").into()
}

fn number(printed: &str) -> Complex64 {
    printed.replace('*', "").parse().unwrap_or_else(|_| panic!("{printed:?} is no number"))
}
