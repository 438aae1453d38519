//! Where the variables of a step lie: as the document says, or else as it must have meant.

use super::dots::number;
use crate::base::source::Span;
use crate::document::scan::meaning::is_floor;
use crate::document::scan::meaning::linear::literal;
use crate::document::scan::meaning::symbols::key;
use crate::syntax::audit::Range;
use crate::syntax::tree::{BINDERS, Expr, Node, Relation};
use rug::Rational;

/// Where a variable is taken to lie if the document does not say.
#[derive(Clone, Copy, PartialEq)]
pub enum Guess {
    /// Any real, and any integer if it is said to be one. An index or a count starts at 0.
    Anywhere,
    /// Reals above 0, and integers from 0.
    Natural,
    /// Reals in (0, 1), where series converge, and integers from 1.
    Small,
    Positive,
}

/// The ends that are stated for one variable, each with whether it is closed.
#[derive(Clone, Default)]
pub struct Bounds {
    ends: [Option<(Rational, bool)>; 2],
    pub is_integer: bool,
}

impl Bounds {
    /// Takes in a condition that is older than those before it, and tells whether it was a bound on `name`.
    pub fn add(&mut self, name: &str, (left, relation, right): (&Expr, Relation, &Expr)) -> bool {
        let is_own = |side: &Expr| key(side).is_some_and(|own| own == name);
        if is_floor(left) && relation == Relation::Equal && is_own(right) {
            self.is_integer = true;
            return true;
        }
        let (relation, end) = match () {
            () if is_own(left) => (relation, right),
            () if is_own(right) => (relation.mirrored(), left),
            () => return false,
        };
        let side = match relation {
            Relation::Greater | Relation::AtLeast => 0,
            Relation::Less | Relation::AtMost => 1,
            _ => return false,
        };
        let Some(value) = literal(end) else {
            return end.as_negation().unwrap_or(end).as_name() == Some("inf");
        };
        let contradicts = self.ends[1 - side]
            .as_ref()
            .is_some_and(|(other, _)| if side == 0 { *other <= value } else { *other >= value });
        if self.ends[side].is_none() && !contradicts {
            self.ends[side] =
                Some((value, matches!(relation, Relation::AtLeast | Relation::AtMost)));
        }
        true
    }

    pub fn is_stated(&self) -> bool {
        self.ends[0].is_some()
    }

    /// `is_index` says that custom or its place makes the variable an integer.
    pub fn range(&self, is_index: bool, guess: Guess, span: Span) -> Range {
        let (integer, [mut lower, mut upper]) = (self.is_integer || is_index, self.ends.clone());
        let is_below = |value: i32| upper.as_ref().is_some_and(|(upper, _)| *upper <= value);
        match guess {
            _ if lower.is_some() || is_below(0) => {}
            Guess::Anywhere => lower = (integer && !self.is_integer).then(|| (0.into(), true)),
            Guess::Natural => lower = Some((0.into(), integer)),
            Guess::Small if !integer && !is_below(1) => {
                (lower, upper) = (Some((0.into(), false)), Some((1.into(), false)))
            }
            _ => lower = Some((0.into(), false)),
        }
        let end = |bound: &Option<(Rational, bool)>, is_upper: bool| match bound {
            None if is_upper => Expr::name("inf", span),
            None => Expr::name("inf", span).negated(),
            Some((value, is_closed)) if integer => {
                let whole = if is_upper { value.clone().floor() } else { value.clone().ceil() };
                let inward =
                    i32::from(!is_closed && whole == *value) * if is_upper { -1 } else { 1 };
                number(&(whole + inward), span)
            }
            Some((value, _)) => number(value, span),
        };
        let closed = [&lower, &upper]
            .map(|bound| bound.as_ref().is_some_and(|(_, is_closed)| *is_closed || integer));
        Range { integer, ends: [end(&lower, false), end(&upper, true)], closed }
    }
}

/// What an author takes for granted: sums run upwards, and roots, powers and logarithms are real.
/// A witness keeps to these, since one that does not shows no slip.
pub fn implied_conditions(expr: &Expr, is_integer: &dyn Fn(&str) -> bool) -> Vec<Expr> {
    let zero = || Expr::number(0, expr.span);
    let is_whole = |exponent: &Expr| {
        let is_quotient = |part: &&Expr| matches!(&part.node, Node::Product(factors) if factors.iter().any(|factor| factor.inverted));
        let is_fraction = |part: &&Expr| {
            is_quotient(part) || literal(part).is_some_and(|value| !value.is_integer())
        };
        exponent.free_names().into_iter().all(is_integer)
            && !exponent.descendants().iter().any(is_fraction)
    };
    let mut own = match &expr.node {
        Node::Power(base, exponent) if !is_whole(exponent) => {
            vec![(**base).clone().related(Relation::Greater, zero())]
        }
        Node::Factorial(inner) => vec![(**inner).clone().related(Relation::AtLeast, zero())],
        Node::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
            ("sqrt" | "ln" | "log", [inner, ..]) => {
                vec![inner.clone().related(Relation::Greater, zero())]
            }
            ("sum" | "prod", [_, _, from, to]) | ("binomial", [to, from]) => {
                vec![to.clone().related(Relation::AtLeast, from.clone())]
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    own.retain(|condition| {
        let names = condition.free_names();
        !names.contains(&"inf")
            && !names.contains(&"i")
            && names.iter().any(|name| !crate::eval::Program::is_predefined(name))
    });
    let bound = match &expr.node {
        Node::Call(name, arguments) if BINDERS.contains(&name.as_str()) && name != "diff" => {
            arguments[1].as_name()
        }
        _ => None,
    };
    for inner in expr.children().into_iter().flat_map(|child| implied_conditions(child, is_integer))
    {
        own.extend(
            (!own.contains(&inner) && bound.is_none_or(|name| !inner.mentions(name)))
                .then_some(inner),
        );
    }
    own
}
