//! The one table by which a failing step is weighed. `docs/scan.md` shows it to users.

use super::case::Case;
use super::words;
use crate::document::scan::meaning::{Distance, FactKind};
use crate::document::scan::steps::Strength::{Loose, Tight};
use crate::syntax::latex::prose::Notation;

/// The totals from which a failing step is a finding, and from which it is worth a look.
const FINDING: i32 = 10;
const QUERY: i32 = 6;
/// No evidence outweighs this.
const VETO: i32 = -100;

struct Signal {
    weight: i32,
    meaning: &'static str,
    is_seen: fn(&Case) -> bool,
}

macro_rules! signals {
    ($($weight:expr, $meaning:literal, $is_seen:expr;)*) => {
        &[$(Signal { weight: $weight, meaning: $meaning, is_seen: $is_seen },)*]
    };
}

const SIGNALS: &[Signal] = signals! {
    15, "`--with` declares all its symbols", |case| case.is_declared();
    10, "it is written in numbers alone", |case| case.is_arithmetic();
    7, "one digit, sign or function mends it", |case| case.is_mended(Tight);
    7, "the steps on both sides of one expression fail, and the outer two agree", |case| case.neighbours.isolate_a_side && case.is_plain();
    5, "its sentence sets the values that it works out", |case| case.works_out_a_value();
    4, "one symbol, exponent, factor or bracket mends it", |case| (case.is_mended(Loose) || case.has_lost_a_factor()) && !case.is_doubtfully_read();
    3, "its definitions leave only numbers", |case| case.is_numeric() && !case.is_arithmetic();
    3, "all the symbols of one side are on the other", |case| !case.is_numeric() && !case.is_lopsided();
    3, "it evaluates a sum, an integral, a limit or a derivative", |case| case.evaluates_an_operator();
    3, "an arrow leads to it from the equation that it rests on", |case| case.is_a_consequence();
    2, "another step of its chain holds", |case| case.neighbours.one_holds;
    2, "it is too long to be mended by chance", |case| case.size() >= 14 && !case.is_numeric();
    1, "it is very long", |case| case.size() >= 28 && !case.is_numeric();
    1, "it is a later step of a chain", |case| case.is_later_step();
    -1, "it rests on a value from another sentence", |case| case.farthest_value() > Some(Distance::Sentence);
    -2, "that value is from another paragraph", |case| case.farthest_value() > Some(Distance::Block);
    -2, "it rests on a definition far from it", |case| case.farthest_fact() == Some(Distance::Far);
    -2, "it is very short", |case| case.size() <= 8 && !case.is_numeric() && (!case.has_facts() || case.uses(FactKind::Hypothesis) && !case.is_a_consequence()) && !case.failure.setting.has_stand_in() && !case.evaluates_an_operator();
    -2, "it is read in the less usual way", |case| case.is_doubtfully_read();
    -2, "an unknown function in it may have properties of its own", |case| case.failure.setting.has_stand_in() && case.mend.is_some() && !case.is_mended(Tight);
    -2, "it holds at a value that was given elsewhere", |case| case.failure.excuse.is_some();
    -2, "its sentence speaks of solving", |case| !case.is_later_step() && !case.is_arithmetic() && case.says(words::SOLVING);
    -2, "it rests on an earlier equation", |case| case.uses(FactKind::Hypothesis);
    -3, "no small edit mends it", |case| case.is_beyond_mending();

    -3, "its symbols may be matrices", |case| case.has(Notation::Matrix) || !case.is_numeric() && case.says(words::MATRICES);
    -3, "it has a command that obelus does not know", |case| case.has(Notation::UnknownCommand);
    -3, "a formula beside it may change its variables", |case| case.has_a_formula_beside_it();
    -3, "it may be an equation to be solved", |case| case.may_be_an_equation();
    -4, "it is put as a condition", |case| !case.is_later_step() && !case.is_arithmetic() && case.is_put_as_a_condition();
    -4, "each side has symbols that the other lacks", |case| case.is_lopsided();
    -4, "it has a condition that was not read", |case| !case.is_arithmetic() && (case.has_unread_condition() || case.says(words::NARROWING));
    -4, "an approximation is announced", |case| !case.is_approximation() && case.says(words::APPROXIMATING) && (case.is_numeric() || case.mend.is_some() && !case.is_mended(Tight));
    -5, "it ends in a unit, and no small edit mends it", |case| case.has_a_unit() && matches!(case.mend, Some(None));
    -5, "rounding would explain it", |case| case.failure.is_slight();
    -5, "it has a value for what may be a variable", |case| case.mixes_values_and_symbols();

    -6, "it may give a name anew", |case| (case.renames() || case.may_set_a_start()) && !case.is_declared() && !case.is_a_consequence();
    -6, "it may change its variable of integration", |case| case.changes_its_variable();
    -7, "it is only an approximation", |case| case.is_approximation();
    -8, "it may be a condition, and not an identity", |case| case.is_inequality() && !case.is_numeric();
    -8, "it may change units", |case| case.may_change_units() || case.is_numeric() && words::any(words::SCALING, case.words_after().take(1));
    -10, "it may hold for the other sign", |case| case.may_depend_on_a_sign();
    -12, "an unknown function is on one side only", |case| case.has_a_lone_function();
    -12, "it only sets one numeral beside another", |case| case.equates_two_numerals();
    VETO, "it gives `e`, `i` or `pi` another meaning", |case| case.renames_a_constant();
    VETO, "the text denies it", |case| case.is_denied();
    VETO, "its arithmetic may not be that of real numbers", |case| case.has_other_arithmetic();
};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Standing {
    Skipped,
    Query,
    Finding,
}

pub struct Weighing {
    pub total: i32,
    /// The signals seen, with their weights, in the order of the table.
    pub signals: Vec<(i32, &'static str)>,
}

impl Weighing {
    pub fn of(case: &Case) -> Weighing {
        let seen = SIGNALS.iter().filter(|signal| (signal.is_seen)(case));
        let signals: Vec<_> = seen.map(|signal| (signal.weight, signal.meaning)).collect();
        Weighing { total: signals.iter().map(|(weight, _)| weight).sum(), signals }
    }

    /// Whether an edit that mends the step would bring it near a finding.
    pub fn is_promising(&self) -> bool {
        self.total >= 0
    }

    pub fn standing(&self) -> Standing {
        match self.total {
            FINDING.. => Standing::Finding,
            QUERY.. => Standing::Query,
            _ => Standing::Skipped,
        }
    }

    /// Why the step is no finding: the weightiest signal against it, if there is one.
    pub fn reason(&self) -> String {
        match self.signals.iter().min().filter(|(weight, _)| *weight < 0) {
            Some((_, meaning)) => format!("it is no identity, and {meaning}"),
            None => "it is no identity, and may be a law between its symbols or an equation".into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_shows_the_table() {
        let weight = |signal: &Signal| {
            if signal.weight == VETO { "never".into() } else { format!("{:+}", signal.weight) }
        };
        let rows: String = SIGNALS
            .iter()
            .map(|signal| format!("| {} | {} |\n", weight(signal), signal.meaning))
            .collect();
        let manual = include_str!("../../../../docs/scan.md");
        assert!(manual.contains(&rows), "{rows}");
        assert!(
            manual.contains(&format!("{FINDING} or more"))
                && manual.contains(&format!("{QUERY} or more"))
        );
    }
}
