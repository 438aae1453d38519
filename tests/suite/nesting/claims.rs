//! Pairs of claims, one true and one false.

use super::inner::{Domain, Inner};
use super::outer::Nest;
use super::pick;
use super::reference::distance;
use super::wrapper::Wrapper;
use crate::support::Dice;

pub struct Claim {
    pub family: &'static str,
    pub declaration: String,
    pub statement: String,
    pub is_true: bool,
}

fn pair(family: &'static str, declaration: &str, truth: String, falsehood: String) -> [Claim; 2] {
    [(truth, true), (falsehood, false)].map(|(statement, is_true)| Claim {
        family,
        declaration: declaration.into(),
        statement,
        is_true,
    })
}

/// That a nest lies near its value, and that it does not.
pub fn about_a_number(dice: &mut Dice) -> [Claim; 2] {
    loop {
        let Nest { family, text, value: Some(value), surely_exists: true } = Nest::draw(dice)
        else {
            continue;
        };
        let error = format!("abs({text} - ({:.6}) - ({:.6})*i)", value.re, value.im);
        let margin = format!("{:.4}", (1. + value.norm()) / 1000.);
        return pair(family, "", format!("{error} < {margin}"), format!("{error} > {margin}"));
    }
}

/// Outer operations that give back their body `U`, which does not mention `s`.
const IDENTITIES: [&str; 6] = [
    "U",
    "sum(U/2^s, s, 1, inf)",
    "integral(2*s*U, s, 0, 1)",
    "limit(U*s/(s + 1), s, inf)",
    "limit(U*sin(s)/s, s, 0)",
    "subs(diff(U*exp(s), s), s, 0)",
];

/// That a value holds but at the special point, and that it holds there too.
pub fn about_an_exception(dice: &mut Dice) -> [Claim; 2] {
    loop {
        let (inner, wrapper) = (Inner::draw(dice), Wrapper::draw(dice));
        let Some(elsewhere) = inner.elsewhere else { continue };
        let special = inner.special;
        match (wrapper.of(inner.at(special)), wrapper.of(Ok(elsewhere.into()))) {
            (Ok(there), Ok(usual)) if distance(there, usual) > 0.01 => {}
            _ => continue,
        }
        let range = match inner.domain {
            Domain::Naturals => pick(dice, ["0..", "0..5"]).into(),
            Domain::NonNegative => pick(dice, ["[0, 1]", "[0, inf)"]).into(),
            Domain::Reals => format!("[{}, {})", special - pick(dice, [0., 1.]), special + 2.),
        };
        let left = pick(dice, IDENTITIES).replace('U', &wrapper.around(&inner.text, true));
        let everywhere = format!("{left} = {}", wrapper.around(&elsewhere.to_string(), true));
        let but_there = format!("{everywhere} for x {} {special}", pick(dice, [">", "!="]));
        return pair(inner.family, &format!("var x in {range}"), but_there, everywhere);
    }
}
