//! Random sums, integrals, limits and derivatives, two deep, against answers found without obelus.
//!
//! `OBELUS_NESTING_SCALE=20` draws twenty times the samples, and `OBELUS_NESTING_SEED=7` other ones.

mod claims;
mod inner;
mod outer;
mod reference;
mod trial;
mod wrapper;

use crate::support::Dice;
use outer::Nest;
use std::collections::BTreeMap;
use std::fmt::Write;
use trial::{Outcome, Trial};

#[test]
fn digits_of_sums_and_limits_at_infinity_are_right() {
    let nests = draw(1, |dice| Nest::every_pair(dice, &outer::OVER_INTEGERS)).flatten();
    assert_sound(nests.map(|nest| trial::of_digits(&nest)).collect(), 35);
}

#[test]
fn digits_of_integrals_derivatives_and_limits_at_a_point_are_right() {
    let nests = draw(2, |dice| Nest::every_pair(dice, &outer::OVER_REALS)).flatten();
    assert_sound(nests.map(|nest| trial::of_digits(&nest)).collect(), 35);
}

#[test]
fn verdicts_on_numbers_are_right() {
    let claims = draw(60, claims::about_a_number).flatten();
    assert_sound(claims.map(|claim| trial::of_verdict(&claim)).collect(), 35);
}

#[test]
fn a_special_value_of_a_variable_is_not_overlooked() {
    let claims = draw(60, claims::about_an_exception).flatten();
    assert_sound(claims.map(|claim| trial::of_verdict(&claim)).collect(), 40);
}

fn draw<T>(count: u64, sample: fn(&mut Dice) -> T) -> impl Iterator<Item = T> {
    let setting = |name| std::env::var(name).map_or(1, |text| text.parse().expect(name));
    let mut dice = Dice(setting("OBELUS_NESTING_SEED"));
    (0..count * setting("OBELUS_NESTING_SCALE")).map(move |_| sample(&mut dice))
}

fn pick<T>(dice: &mut Dice, choices: impl IntoIterator<Item = T>) -> T {
    let mut choices = Vec::from_iter(choices);
    choices.swap_remove(dice.below(choices.len()))
}

/// No trial is wrong, and enough are answered that refusing cannot pass.
#[track_caller]
fn assert_sound(trials: Vec<Trial>, least_percent_right: usize) {
    let mut faults = BTreeMap::<_, Vec<_>>::new();
    for trial in &trials {
        if let Outcome::Wrong(symptom) = trial.outcome {
            faults.entry((symptom, trial.family)).or_default().push(trial);
        }
    }
    let mut listing = String::new();
    for ((symptom, family), trials) in &faults {
        writeln!(listing, "\n# {symptom}, inner {family}: {}", trials.len()).unwrap();
        for Trial { command, expected, found, .. } in trials {
            writeln!(listing, "{command}\n#   expected {expected}, found {found}").unwrap();
        }
    }
    let right = trials.iter().filter(|trial| trial.outcome == Outcome::Right).count();
    let wrong: usize = faults.values().map(Vec::len).sum();
    let tally = format!("of {} samples, {right} are right and {wrong} wrong", trials.len());
    println!("{tally}");
    assert!(wrong == 0, "{tally}\n{listing}");
    assert!(100 * right >= least_percent_right * trials.len(), "too many refusals: {tally}");
}
