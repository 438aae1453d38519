//! Formulas with their sides and conditions parsed.

use super::formulas::Formula;
use super::segments::{Link, sides, without_dots};
use super::vocabulary::Vocabulary;
use crate::base::error::{Mistake, Parsed};
use crate::base::limits::Limits;
use crate::base::source::Span;
use crate::syntax::latex::{self, Meaning, tokens::Token};
use crate::syntax::numeral::Numeral;
use crate::syntax::roots::with_real_roots;
use crate::syntax::tree::{Expr, Node, Relation};

pub struct Chain<'a> {
    pub formula: &'a Formula,
    pub sides: Vec<Parsed<Expr>>,
    /// What links each side to the next, and where.
    pub links: Vec<(Link, Span)>,
    pub conditions: Vec<Expr>,
    /// Whether every condition was read.
    pub has_clear_conditions: bool,
    /// The formula as conditions, if it can be read so.
    pub as_conditions: Option<Vec<Expr>>,
}

impl<'a> Chain<'a> {
    pub fn of(formula: &'a Formula, vocabulary: &Vocabulary, limits: &Limits) -> Chain<'a> {
        let names = |name: &str| -> Meaning { vocabulary.meaning(name) };
        let around = formula.tokens[0].span;
        let tokens = latex::settle_numbers(&formula.tokens);
        let (sides, links) = sides(&tokens);
        let side = |tokens: &[Token]| match tokens {
            [] => Err(Mistake::new(around, "one side is missing")),
            _ => {
                let digits = without_dots(tokens)
                    .and_then(|digits| latex::formula(digits, around, &names, limits).ok());
                digits
                    .filter(is_decimal)
                    .map_or_else(|| latex::formula(tokens, around, &names, limits), Ok)
                    .and_then(with_real_roots)
            }
        };
        let condition =
            |tokens: &Vec<Token>| latex::conditions(tokens, around, &names, limits).ok();
        let conditions: Vec<_> = formula.conditions.iter().map(condition).collect();
        Chain {
            formula,
            sides: sides.into_iter().map(side).collect(),
            links: links.into_iter().map(|(link, token)| (link, token.span)).collect(),
            has_clear_conditions: conditions.iter().all(Option::is_some),
            conditions: conditions.into_iter().flatten().flatten().collect(),
            as_conditions: condition(&tokens),
        }
    }

    pub fn is_read(&self) -> bool {
        self.sides.iter().all(Result::is_ok) || self.as_conditions.is_some()
    }

    /// The step as a relation. An `=` with a decimal means that it is rounded.
    pub fn step(&self, index: usize) -> Result<Expr, String> {
        let side = |index: usize| {
            self.sides[index].clone().map_err(|mistake| format!("not read: {}", mistake.message))
        };
        let relation = match self.links[index].0 {
            Link::Plain(relation) => relation,
            Link::Defines => Relation::Equal,
            Link::Other => return Err("obelus does not judge this kind of relation".into()),
        };
        let (left, right) = (side(index)?, side(index + 1)?);
        match (relation, is_decimal(&left) || is_decimal(&right)) {
            (Relation::Equal | Relation::Rounds, true) => Ok(left.related(Relation::Rounds, right)),
            (Relation::Rounds, false) => Err("an approximation that states no digits".into()),
            _ => Ok(left.related(relation, right)),
        }
    }

    /// The conditions that it states, if it only says where variables lie.
    pub fn as_ranges(&self) -> Option<&[Expr]> {
        let is_plain = |side: &Expr| {
            side.descendants().len() <= 4 && side.descendants().iter().all(|part| !matches!(&part.node, Node::Call(name, _) if !["abs", "floor"].contains(&name.as_str())))
        };
        let conditions = self.as_conditions.as_deref()?;
        let is_one_equation = matches!(conditions, [only] if only.steps().iter().any(|(left, relation, _)| matches!(relation, Relation::Equal | Relation::Rounds) && !is_floor(left)));
        let are_plain = conditions
            .iter()
            .flat_map(Expr::descendants)
            .flat_map(Expr::steps)
            .all(|(left, _, right)| is_plain(left) && is_plain(right));
        let names = || conditions.iter().flat_map(Expr::free_names);
        let has_variable = names().any(|name| !["e", "pi", "inf", "abs", "floor"].contains(&name));
        (!is_one_equation && are_plain && has_variable && !names().any(latex::is_statistic))
            .then_some(conditions)
    }
}

pub fn is_floor(expr: &Expr) -> bool {
    matches!(&expr.node, Node::Call(name, _) if name == "floor")
}

pub fn is_decimal(expr: &Expr) -> bool {
    Numeral::printed_as(expr).is_some_and(|numeral| numeral.exponent != 0)
}
