//! A quick look at a setting: its two sides at a few points. This only decides what is worth judging.

use super::examination::Step;
use super::setting::{Setting, is_decimal};
use crate::judge::{Probe, Question, Scale, Spot};
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{Expr, Node, Relation};

/// Below 1, above 1, and each variable at a size of its own, so that none is always the larger.
const SCALES: [Scale; 6] =
    [Scale::Small, Scale::Mixed, Scale::Large, Scale::Small, Scale::Mixed, Scale::Negative];
/// A decimal with this many digits is taken to be rounded; a shorter one only may be.
const ROUNDED_DIGITS: usize = 3;
const MOST_DECIMALS: usize = 12;

/// How the sides stand at one point.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Agreement {
    Holds,
    /// Up to the rounding of the decimals in it.
    Roughly,
    /// Only if decimals of one or two digits are rounded too.
    VeryRoughly,
    Fails,
}

pub struct Sample {
    pub spot: Spot,
    pub agreement: Agreement,
    /// By how much rounding may part the sides.
    pub slack: f64,
}

pub struct Sampler<'a> {
    pub probe: Probe<'a>,
    setting: &'a Setting<'a>,
    relation: Relation,
}

pub fn significant_digits(numeral: &Numeral) -> usize {
    numeral.digits.trim_start_matches(['-', '0']).len()
}

/// The expression with one decimal raised by a unit in its last place wherever it stands, and the
/// digits of that decimal; for each of them.
fn nudged(expr: &Expr) -> Vec<(Expr, usize)> {
    let decimals: std::collections::BTreeSet<&String> = expr
        .descendants()
        .into_iter()
        .filter_map(|part| match &part.node {
            Node::Number(text) if text.contains('.') => Some(text),
            _ => None,
        })
        .collect();
    let nudge = |text: &String| {
        let (mut whole, numeral) = (expr.clone(), Numeral::read(text)?);
        let digits = numeral.digits.parse::<rug::Integer>().ok()? + 1;
        let raised = Expr::number(format!("{digits}e{}", numeral.exponent), expr.span);
        whole.replace(&Expr::number(text, expr.span), &raised);
        Some((whole, significant_digits(&numeral)))
    };
    decimals.into_iter().take(MOST_DECIMALS).filter_map(nudge).collect()
}

impl Step<'_> {
    pub(super) fn with_sampler<T>(
        &self,
        setting: &Setting,
        job: impl FnOnce(&Sampler) -> T,
    ) -> Option<T> {
        let relation =
            if self.relation == Relation::Rounds { Relation::Equal } else { self.relation };
        let mut statement = setting.cautious_statement(relation);
        statement.chain = setting.sides[0].clone().related(relation, setting.sides[1].clone());
        let question = Question::new(&setting.program, &statement).ok()?;
        Some(job(&Sampler {
            probe: Probe::new(&setting.program, &question),
            setting,
            relation: self.relation,
        }))
    }
}

impl Sampler<'_> {
    /// A sample at each scale at which both sides have a value. They are computed when asked for.
    pub fn samples(&self) -> impl Iterator<Item = Sample> {
        let count = if self.setting.free().is_empty() { 1 } else { SCALES.len() };
        let spots = SCALES
            .into_iter()
            .take(count)
            .zip(0..)
            .map(|(scale, seed)| self.probe.spot(scale, seed));
        spots.map_while(Result::ok).flatten().map(|spot| self.sample(spot))
    }

    fn sample(&self, spot: Spot) -> Sample {
        let [left, right] = spot.sides;
        if self.holds(left, right, 0.0) {
            return Sample { spot, agreement: Agreement::Holds, slack: 0.0 };
        }
        let [slack, wide] = self.slack(&spot);
        let agreement = match () {
            () if self.holds(left, right, slack) => Agreement::Roughly,
            () if self.holds(left, right, wide) => Agreement::VeryRoughly,
            () => Agreement::Fails,
        };
        Sample { spot, agreement, slack }
    }

    pub fn holds(&self, left: [f64; 2], right: [f64; 2], slack: f64) -> bool {
        const DOUBLE_ERROR: f64 = 1e-11;
        let size = left[0].hypot(left[1]).max(right[0].hypot(right[1]));
        let is_close =
            (left[0] - right[0]).hypot(left[1] - right[1]) <= slack + DOUBLE_ERROR * size;
        match self.relation {
            Relation::Equal | Relation::Rounds => is_close,
            Relation::Unequal => !is_close || slack > 0.0,
            Relation::Less | Relation::AtMost => {
                left[0] < right[0] || is_close && (slack > 0.0 || self.relation == Relation::AtMost)
            }
            Relation::Greater | Relation::AtLeast => {
                left[0] > right[0]
                    || is_close && (slack > 0.0 || self.relation == Relation::AtLeast)
            }
        }
    }

    /// What a unit in the last place of each long decimal and of a result does to the sides; and
    /// with that, what half a unit of each short one does. The values given to symbols count too.
    fn slack(&self, spot: &Spot) -> [f64; 2] {
        let (mut slack, mut wide) = (0.0, 0.0);
        let sides = &self.setting.sides;
        // Nobody gives six digits of what comes from a number rounded to three.
        let shown = Numeral::printed_as(&sides[1])
            .filter(|_| is_decimal(&sides[1]))
            .map_or(0, |result| significant_digits(&result));
        let is_rounded = |digits: usize| digits >= ROUNDED_DIGITS && digits + 2 > shown;
        let mut add = |change: f64, is_rounded: bool| {
            *(if is_rounded { &mut slack } else { &mut wide }) +=
                change * if is_rounded { 1.001 } else { 0.5 }
        };
        for (place, (side, value)) in sides.iter().zip(spot.sides).enumerate() {
            let is_result = is_decimal(side)
                && (place == 1
                    || !is_decimal(&sides[1])
                    || Numeral::printed_as(side).zip(Numeral::printed_as(&sides[1])).is_some_and(
                        |(own, other)| {
                            own.exponent > other.exponent && significant_digits(&own) > 1
                        },
                    ));
            let change = |edited: &Expr| {
                self.probe
                    .value(spot, edited)
                    .map_or(0.0, |new| (new[0] - value[0]).hypot(new[1] - value[1]))
            };
            for (edited, digits) in nudged(side) {
                add(change(&edited), is_result || is_rounded(digits));
            }
            for (name, given) in &self.setting.lowering.fixed {
                for (edited, digits) in nudged(given) {
                    add(
                        change(&Expr::call(
                            "subs",
                            vec![side.clone(), Expr::name(&name.text, side.span), edited],
                            side.span,
                        )),
                        is_rounded(digits),
                    );
                }
            }
            // A whole number beside what is none may be that, rounded at its last digit but zeros.
            let other = spot.sides[1 - place][0];
            if let Some(numeral) = Numeral::printed_as(side).filter(|numeral| {
                numeral.exponent == 0
                    && self.setting.free().is_empty()
                    && (other.fract() != 0.0 || self.relation == Relation::Rounds)
            }) {
                let zeros = numeral.digits.len() - numeral.digits.trim_end_matches('0').len();
                let is_rounded = self.relation == Relation::Rounds || numeral.digits.len() >= 2;
                add(if value[0] == 0.0 { 0.0 } else { 10f64.powi(zeros as i32) }, is_rounded);
            }
        }
        [slack, slack + wide]
    }
}
