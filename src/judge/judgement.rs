//! What is found about one statement.

use crate::base::fault::{Cause, Fault};
use rug::Rational;
use serde::Serialize;

/// What obelus established about a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// True on the whole domain, wherever both sides have a value.
    Proved,
    /// True at every point tried. Not a proof.
    Tested,
    /// Neither shown true nor false; there is a reason.
    Undecided,
    /// Provably false at a point of the domain.
    Refuted,
}

impl Verdict {
    pub(crate) fn holds(self) -> bool {
        matches!(self, Verdict::Proved | Verdict::Tested)
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

/// A point of the domain at which a claim fails.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// The exact value of each free variable, but for any in `at_irrational`.
    #[serde(serialize_with = "as_object")]
    pub at: Vec<(String, Rational)>,
    /// A variable and its value as a formula, if the claim was found to fail only at an irrational point.
    #[serde(serialize_with = "as_object", skip_serializing_if = "Vec::is_empty")]
    pub at_irrational: Vec<(String, String)>,
    /// The left side there: exact, or a correctly rounded decimal followed by `...`.
    pub left: String,
    /// The right side there.
    pub right: String,
    /// `left - right`, if the digits shown do not tell the two apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<String>,
}

fn as_object<S: serde::Serializer>(
    point: &[(String, impl ToString)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(point.iter().map(|(name, value)| (name, value.to_string())))
}

/// A point as `rho = 1/2, z = 0`.
pub fn shown_point(point: &[(String, impl std::fmt::Display)]) -> String {
    point.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}

impl Witness {
    /// Each variable with its value as text.
    pub(crate) fn coordinates(&self) -> Vec<(String, String)> {
        let rational = self.at.iter().map(|(name, value)| (name.clone(), value.to_string()));
        self.at_irrational.iter().cloned().chain(rational).collect()
    }

    pub(crate) fn has_place(&self) -> bool {
        !(self.at.is_empty() && self.at_irrational.is_empty())
    }

    pub(crate) fn place(&self) -> String {
        shown_point(&self.coordinates())
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Judgement {
    pub verdict: Verdict,
    pub method: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Places in the domain where a side has no value.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub gaps: Vec<String>,
    /// Stated bounds that the verdict rests on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assumptions: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub remarks: Vec<String>,
    /// The identities that a proof rests on, beyond the normal form.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub certificate: Vec<String>,
    /// The step of the chain that decided the verdict, from 0.
    #[serde(skip)]
    pub step: usize,
    /// Set if the statement itself is in error, as with a value outside a model's domain.
    #[serde(skip)]
    pub error: Option<Fault>,
    /// The decimal that should have been printed.
    #[serde(skip)]
    pub right_digits: Option<String>,
}

impl Judgement {
    pub fn new(verdict: Verdict, method: impl Into<String>) -> Judgement {
        let (witness, reason, gaps, assumptions, remarks, certificate, step, error, right_digits) =
            Default::default();
        Judgement {
            verdict,
            method: method.into(),
            witness,
            reason,
            gaps,
            assumptions,
            remarks,
            certificate,
            step,
            error,
            right_digits,
        }
    }

    pub fn undecided(reason: impl Into<String>) -> Judgement {
        Judgement { reason: Some(reason.into()), ..Judgement::new(Verdict::Undecided, "none") }
    }

    /// The first of the worst judgements, with the notes of all.
    pub fn of_chain(steps: Vec<Judgement>) -> Judgement {
        let gathered = |notes: fn(&Judgement) -> &Vec<String>| {
            let mut seen = std::collections::HashSet::new();
            let all = steps.iter().flat_map(notes);
            all.filter(|note| !note.is_empty() && seen.insert(*note)).cloned().collect()
        };
        let (gaps, assumptions, remarks, certificate) = (
            gathered(|step| &step.gaps),
            gathered(|step| &step.assumptions),
            gathered(|step| &step.remarks),
            gathered(|step| &step.certificate),
        );
        let is_plain = |step: &Judgement| {
            step.verdict == Verdict::Proved && step.method.starts_with("exact a")
        };
        let worst = steps.into_iter().rev().max_by_key(|step| (step.verdict, !is_plain(step)));
        Judgement {
            gaps,
            assumptions,
            remarks,
            certificate,
            ..worst.unwrap_or(Judgement::undecided("there is nothing to judge"))
        }
    }

    /// The verdict when a fault ends an evaluation.
    pub fn from_fault(fault: Fault) -> Judgement {
        match fault.cause() {
            Cause::Domain | Cause::Undefined => Judgement::in_error(fault),
            _ => Judgement::undecided(fault.message()),
        }
    }

    pub fn in_error(fault: Fault) -> Judgement {
        Judgement { error: Some(fault.clone()), ..Judgement::undecided(fault.message()) }
    }
}
