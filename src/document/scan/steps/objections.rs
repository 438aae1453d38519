//! Why a step that holds as it was read may not be the step that its author wrote.
//!
//! Any one objection keeps it from a verdict. None makes it fail.

use super::examination::Step;
use super::expansions::Cut;
use super::ranges::Guess;
use super::setting::Setting;
use crate::document::scan::meaning::linear::literal;
use crate::document::scan::meaning::symbols::{application, key, symbols_in};
use crate::syntax::latex::prose::Notation;
use crate::syntax::latex::tokens::Token;
use crate::syntax::tree::{BINDERS, Expr, Node, Relation};
use rug::Rational;

type Test = fn(&Step, &Setting) -> bool;

const OBJECTIONS: [(Test, &str); 11] = [
    (may_not_commute, "it holds if its symbols are numbers, but they may be matrices"),
    (sums_the_members_of_a_set, "it holds for the numbers from 1 on, but its set is not known"),
    (hides_an_index, "it holds if a name that is written with its index does not depend on it"),
    (ignores_a_definition, "it holds for a constant, where the text defines something that varies"),
    (merges_two_symbols, "it holds if two symbols that are written differently are the same"),
    (multiplies_by_a_function, "it holds if a letter that stands only before brackets is a factor"),
    (
        overrules_a_variable,
        "it holds for the constant e or pi, but the text gives that letter another value",
    ),
    (leaves_out_a_value, "it holds on a range that leaves out the value in force"),
    (narrows_a_kind, "it holds for fewer numbers than the text allows"),
    (orders_an_unfinished_decimal, "it holds for a decimal without its dots"),
    (cuts_off_a_written_term, "it holds only without a term that is written out"),
];

const NONCOMMUTING: [&str; 7] =
    ["matrix", "matrices", "operator", "operators", "group", "quaternion", "quaternions"];
const VARIANTS: [[&str; 2]; 6] = [
    ["\\phi", "\\varphi"],
    ["\\epsilon", "\\varepsilon"],
    ["\\theta", "\\vartheta"],
    ["\\rho", "\\varrho"],
    ["l", "\\ell"],
    ["d", "\\partial"],
];
/// The short words that names are put together with, or that label them.
const JOINTS: [&str; 14] =
    ["eq", "lt", "gt", "le", "ge", "ne", "of", "in", "at", "end", "and", "pow", "max", "min"];

impl Step<'_> {
    pub(super) fn objection(&self, setting: &Setting) -> Option<String> {
        // A slip such as `200 \times 5\% = 1000` may well hold in some reading.
        if let Some(choice) = setting.reading.doubtful_choices().next() {
            return Some(format!("it holds only in a less usual reading ({choice})"));
        }
        OBJECTIONS.iter().find(|(applies, _)| applies(self, setting)).map(|(_, why)| (*why).into())
    }

    fn tokens(&self) -> Vec<&Token> {
        self.scope.chain.site.formula.tokens.iter().filter(|token| !token.is_space()).collect()
    }
}

/// The body and the variable of each sum, integral, limit or derivative.
fn binders(sides: &[Expr; 2]) -> impl Iterator<Item = (&Expr, &str)> {
    let parts = sides.iter().flat_map(Expr::descendants).filter(|part| part.is_call(&BINDERS));
    parts.filter_map(|part| Some((part.children()[0], part.children()[1].as_name()?)))
}

fn may_not_commute(step: &Step, setting: &Setting) -> bool {
    setting.reading.notations.contains(&Notation::Matrix)
        || setting.free().len() > 1
            && step.scope.recent_words().any(|word| NONCOMMUTING.contains(&word))
}

/// A sum over a set runs from 1 to a count, which is right only while its index merely labels data.
fn sums_the_members_of_a_set(_: &Step, setting: &Setting) -> bool {
    let uses_members = |part: &Expr| match part.children()[..] {
        [body, index, _, end] if part.is_call(&["sum", "prod"]) => {
            end.as_name().is_some_and(|name| name.starts_with("count"))
                && symbols_in(body).contains(&index)
        }
        _ => false,
    };
    setting.reading.sides.iter().flat_map(Expr::descendants).any(uses_members)
}

/// As `s` is hidden in `a_{rs}`, which is read as a label.
fn hides_an_index(_: &Step, setting: &Setting) -> bool {
    binders(&setting.reading.sides).any(|(body, index)| {
        let has_it = |piece: &str| {
            piece == index || piece.len() <= 3 && !JOINTS.contains(&piece) && piece.contains(index)
        };
        body.free_names().iter().any(|name| name.split('_').skip(1).any(has_it))
    })
}

fn ignores_a_definition(step: &Step, setting: &Setting) -> bool {
    let free = setting.free();
    binders(&setting.sides).any(|(body, variable)| {
        let varies = |name: &str| {
            let definition = step.scope.definition(name).and_then(|fact| fact.body.as_ref());
            name != variable
                && free.contains(name)
                && definition.is_some_and(|body| body.mentions(variable))
        };
        body.free_names().into_iter().any(varies)
    })
}

/// A name shows no brackets, so `f(g(x + 1))` has that of `f(g(x) + 1)`.
fn merges_two_symbols(step: &Step, setting: &Setting) -> bool {
    let spellings: Vec<String> = step.tokens().iter().map(|token| token.to_string()).collect();
    let has_both = |pair: &[&str; 2]| pair.iter().all(|one| spellings.iter().any(|own| own == one));
    let symbols: Vec<&Expr> = setting.reading.sides.iter().flat_map(symbols_in).collect();
    let clash = |one: &Expr, other: &Expr| match (application(one), application(other)) {
        (Some((pattern, arguments)), Some((other_pattern, _)))
            if one != other && key(one) == key(other) =>
        {
            pattern != other_pattern
                || arguments
                    .iter()
                    .flat_map(Expr::descendants)
                    .any(|part| application(part).is_some())
        }
        _ => false,
    };
    VARIANTS.iter().any(has_both)
        || symbols.iter().any(|one| symbols.iter().any(|other| clash(one, other)))
}

fn multiplies_by_a_function(step: &Step, setting: &Setting) -> bool {
    let tokens = step.tokens();
    setting.free().iter().any(|name| {
        let is_own = |place: &usize| tokens[*place].to_string().trim_start_matches('\\') == name;
        let opens = |place: &usize| {
            let next =
                tokens[place + 1..].iter().find(|next| !next.is_command(&["left", "big", "bigl"]));
            next.is_some_and(|next| next.is('('))
        };
        let places: Vec<usize> = (0..tokens.len()).filter(is_own).collect();
        places.len() > 1 && places.iter().all(opens)
    })
}

fn overrules_a_variable(step: &Step, setting: &Setting) -> bool {
    [("e", std::f64::consts::E), ("pi", std::f64::consts::PI)].into_iter().any(
        |(name, constant)| {
            let is_far = |value: Rational| (value.to_f64() / constant - 1.0).abs() > 0.05;
            let is_kept_below = |text: String| {
                let text = text.replace("\\leq", "<").replace("\\le", "<").replace('\\', "");
                let parts: Vec<&str> = text.split('<').collect();
                parts.windows(2).any(|pair| {
                    pair[0] == name && pair[1].parse().is_ok_and(|end: f64| end < constant)
                })
            };
            setting.sides.iter().any(|side| side.mentions(name))
                && !setting.lowering.variables.contains_key(name)
                && (value_in_force(step, name).is_some_and(is_far)
                    || step.scope.recent_formulas().any(is_kept_below))
        },
    )
}

fn value_in_force(step: &Step, name: &str) -> Option<Rational> {
    literal(step.scope.value(name)?.body.as_ref()?)
}

fn leaves_out_a_value(step: &Step, setting: &Setting) -> bool {
    let free = setting.free();
    setting.declarations(Guess::Anywhere).variables.iter().any(|(name, range)| {
        value_in_force(step, &name.text).filter(|_| free.contains(&name.text)).is_some_and(
            |value| {
                let [lower, upper] = range.ends.each_ref().map(literal);
                range.integer && !value.is_integer()
                    || lower.is_some_and(|end| value < end)
                    || upper.is_some_and(|end| value > end)
            },
        )
    })
}

/// Custom makes `k` an integer from 0 and `z` a real, unless the text has just said otherwise.
fn narrows_a_kind(step: &Step, setting: &Setting) -> bool {
    let minds_signs = !matches!(step.relation, Relation::Equal | Relation::Rounds)
        || ["abs", "sqrt", "re", "im"]
            .iter()
            .any(|name| setting.sides.iter().any(|side| side.mentions(name)));
    let says =
        |wanted: &str| step.scope.recent_words().any(|word| word.trim_end_matches('s') == wanted);
    let is_counted = says("positive") || says("nonnegative") || says("non-negative");
    let free = setting.free();
    setting.declarations(Guess::Anywhere).variables.iter().any(|(name, range)| {
        let is_in = |set: &str| {
            let membership = format!("{}\\in\\mathbb{set}", name.text);
            step.scope.recent_formulas().any(|text| text.contains(&membership))
        };
        let is_a_share = literal(&range.ends[1]).is_some_and(|upper| upper <= 1);
        let may_be_negative = says("integer")
            && !is_counted
            && !setting.is_stated(&name.text)
            && literal(&range.ends[0]).is_some();
        free.contains(&name.text)
            && (range.integer && (is_in("R") || is_a_share || may_be_negative && minds_signs)
                || minds_signs && (is_in("C") || says("complex")))
    })
}

fn orders_an_unfinished_decimal(step: &Step, _: &Setting) -> bool {
    let is_unfinished = |pair: &[&Token]| {
        pair[0].digit().is_some() && pair[1].is_command(&["dots", "ldots", "cdots"])
    };
    !matches!(step.relation, Relation::Equal | Relation::Rounds)
        && step.tokens().windows(2).any(is_unfinished)
}

fn cuts_off_a_written_term(step: &Step, setting: &Setting) -> bool {
    let Some(cut) = &setting.reading.frame.cut else { return false };
    let written =
        || step.sides.iter().filter_map(|&side| step.scope.chain.sides[side].expr.as_ref().ok());
    let loses_a_term = |side: &Expr| {
        Cut::by_order(side).or(Cut::by_dots(side)).is_none()
            && matches!(&side.node, Node::Sum(terms) if terms.iter().any(|term| cut.leaves_out(&term.expr)))
    };
    written().any(|side| Cut::by_dots(side).is_some()) && written().any(loses_a_term)
}
