//! The commands that only decorate a formula.

use super::super::tex::{OWN_BEGIN, OWN_END};

/// These act to the end of their group, which therefore keeps its braces.
pub const SWITCHES: &[&str] = &["rm", "bf", "it", "cal", "sf", "tt", "over", "choose", "atop"];

/// How many arguments come before the one that a wrapper shows.
pub fn hidden_arguments(wrapper: &str) -> Option<usize> {
    match wrapper {
        "ensuremath" | "boxed" | "Aboxed" | "underbrace" | "overbrace" | "underbracket"
        | "overbracket" | "cancel" | "bcancel" | "xcancel" | "mathclap" | "mathllap"
        | "mathrlap" | "smash" | "mathop" | "mathrel" | "mathbin" | "mathord" | "mathinner"
        | "mathopen" | "mathclose" | "lefteqn" | "shoveleft" | "shoveright" | "smashoperator"
        | "bbox" | "cramped" | "alert" | "tcboxmath" | "tcbhighmath" => Some(0),
        "textcolor" | "mathcolor" | "cancelto" | "class" | "cssId" => Some(1),
        "multicolumn" => Some(2),
        _ => None,
    }
}

/// How many arguments vanish with a command that prints nothing of the formula.
pub fn dropped_arguments(name: &str) -> Option<usize> {
    match name {
        "nonumber" | "notag" | "qedhere" | "qed" | "hline" | "relax" | "allowbreak"
        | "displaybreak" | "MoveEqLeft" | "footnotemark" | "strut" | "mathstrut"
        | "IEEEnonumber" | "small" | "footnotesize" | "scriptsize" | "large" | "Large"
        | "normalsize" => Some(0),
        "label" | "color" | "phantom" | "hphantom" | "vphantom" | "vspace" | "footnote"
        | "index" | "noalign" | "cline" | "require" | "mspace" | "stepcounter"
        | "refstepcounter" | OWN_BEGIN | OWN_END => Some(1),
        "setlength" | "addtocounter" | "rule" | "settoheight" | "settowidth" => Some(2),
        _ => None,
    }
}
