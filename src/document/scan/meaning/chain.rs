//! Formulas with their sides and conditions parsed.

use super::kinds::Functions;
use super::outline::{Outline, Site};
use super::symbols::{key, symbols_in};
use crate::base::error::{Mistake, Parsed};
use crate::base::source::Span;
use crate::document::scan::formats::{self, Link};
use crate::eval::Program;
use crate::syntax::latex::prose::{Met, Prose};
use crate::syntax::latex::{settle_numbers, tokens::Token};
use crate::syntax::tree::{Expr, Node, Relation};

/// Parses tokens as their section of the document uses its names.
pub struct Reader<'a> {
    pub context: &'a Program,
    pub outline: &'a Outline<'a>,
    functions: Functions,
}

pub struct Side {
    pub tokens: Vec<Token>,
    /// In the usual reading.
    pub expr: Parsed<Expr>,
}

pub struct Chain<'a> {
    /// Its place among the formulas of the document.
    pub number: usize,
    pub site: &'a Site<'a>,
    pub sides: Vec<Side>,
    /// What links each side to the next, and where.
    pub links: Vec<(Link, Span)>,
    pub conditions: Vec<Expr>,
    /// Whether every condition was read.
    pub has_clear_conditions: bool,
    /// The conditions that it states, if it only says where variables lie.
    pub ranges: Option<Vec<Expr>>,
}

impl<'a> Reader<'a> {
    pub fn new(outline: &'a Outline<'a>, context: &'a Program) -> Reader<'a> {
        let mut reader = Reader { context, outline, functions: Functions::default() };
        let mut functions = Functions::default();
        for site in outline
            .sites
            .iter()
            .filter(|site| site.formula.tokens.iter().any(|token| token.is('(')))
        {
            for side in formats::sides(&site.formula.tokens).0 {
                functions
                    .add(outline.section(site.sentence), reader.side(site, side, &[]).1.applied);
            }
        }
        reader.functions = functions;
        reader
    }

    fn in_prose<T>(
        &self,
        site: &Site,
        flipped: &[String],
        parse: impl FnOnce(&Prose) -> T,
    ) -> (T, Met) {
        let (section, declarations) =
            (self.outline.section(site.sentence), &self.context.declarations);
        let prose = Prose {
            is_function: &|name| self.functions.contains(section, name),
            flipped,
            has_declarations: !(declarations.variables.is_empty()
                && declarations.clauses.is_empty()),
            met: Default::default(),
        };
        (parse(&prose), prose.met.take())
    }

    /// A side with these choices taken the less usual way.
    pub fn side(&self, site: &Site, tokens: &[Token], flipped: &[String]) -> (Parsed<Expr>, Met) {
        let around = site.formula.tokens.first().map(|token| token.span).unwrap_or_default();
        self.in_prose(site, flipped, |prose| match tokens {
            [] => Err(Mistake::new(around, "one side is missing")),
            _ => prose.side(
                tokens,
                around,
                &|name| self.context.latex_meaning(name),
                &self.context.limits,
            ),
        })
    }

    fn conditions(&self, site: &Site, tokens: &[Token]) -> Option<Vec<Expr>> {
        let (around, names) = (tokens.first()?.span, |name: &str| self.context.latex_meaning(name));
        self.in_prose(site, &[], |prose| {
            prose.conditions(tokens, around, &names, &self.context.limits)
        })
        .0
        .ok()
    }

    pub fn chain(&self, number: usize) -> Chain<'a> {
        let site = &self.outline.sites[number];
        let tokens = settle_numbers(&site.formula.tokens);
        let (sides, links) = formats::sides(without_and_so_on(&tokens));
        let side = |tokens: &[Token]| Side {
            tokens: tokens.to_vec(),
            expr: self.side(site, tokens, &[]).0,
        };
        let conditions: Vec<_> =
            site.formula.conditions.iter().map(|tokens| self.conditions(site, tokens)).collect();
        Chain {
            number,
            site,
            sides: sides.into_iter().map(side).collect(),
            ranges: (!links.is_empty())
                .then(|| self.conditions(site, &tokens))
                .flatten()
                .filter(|all| are_ranges(all)),
            links: links.into_iter().map(|(link, token)| (link, token.span)).collect(),
            has_clear_conditions: conditions.iter().all(Option::is_some),
            conditions: conditions.into_iter().flatten().flatten().collect(),
        }
    }
}

impl Chain<'_> {
    pub fn is_read(&self) -> bool {
        self.has_clear_conditions
            && (self.ranges.is_some() || self.sides.iter().all(|side| side.expr.is_ok()))
    }

    pub fn is_equality(&self, link: usize) -> bool {
        matches!(self.links[link].0, Link::Plain(Relation::Equal) | Link::Defines | Link::Identical)
    }
}

/// Drops the `, \dots` after the last of several formulas.
fn without_and_so_on(tokens: &[Token]) -> &[Token] {
    let mut signs = tokens.iter().enumerate().rev().filter(|(_, token)| !token.is_space());
    match (signs.next(), signs.next()) {
        (Some((_, last)), Some((comma, before)))
            if before.is(',') && last.is_command(&["dots", "ldots", "cdots"]) =>
        {
            &tokens[..comma]
        }
        _ => tokens,
    }
}

/// Membership of the integers is read as `floor(n) = n`.
pub fn is_floor(expr: &Expr) -> bool {
    matches!(&expr.node, Node::Call(name, _) if name == "floor")
}

/// Whether conditions compare a variable with a number or with little more.
fn are_ranges(conditions: &[Expr]) -> bool {
    let size = |side: &Expr| {
        side.descendants().len()
            - symbols_in(side).iter().map(|symbol| symbol.descendants().len() - 1).sum::<usize>()
    };
    let is_function = |part: &&Expr| matches!(&part.node, Node::Call(name, _) if key(part).is_none() && !["abs", "floor"].contains(&name.as_str()));
    let is_plain = |side: &Expr| size(side) <= 4 && !side.descendants().iter().any(is_function);
    let is_equation = |(left, relation, _): &(&Expr, Relation, &Expr)| {
        matches!(relation, Relation::Equal | Relation::Rounds) && !is_floor(left)
    };
    let is_one_equation =
        conditions.iter().all(|condition| condition.steps().iter().any(is_equation));
    let mut steps = conditions.iter().flat_map(Expr::descendants).flat_map(Expr::steps);
    let has_variable = conditions
        .iter()
        .flat_map(symbols_in)
        .any(|symbol| !matches!(symbol.as_name(), Some("e" | "pi")));
    !is_one_equation
        && has_variable
        && steps.all(|(left, _, right)| is_plain(left) && is_plain(right))
}
