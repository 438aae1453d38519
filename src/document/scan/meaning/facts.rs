//! What a document says of its symbols. Each fact ends with its block, or where its name is given anew.

use super::chain::{Chain, is_floor};
use super::linear::literal;
use super::outline::{Distance, Outline};
use super::symbols::{application, key, symbols_in};
use crate::document::scan::formats::Link;
use crate::syntax::latex::tokens::spell;
use crate::syntax::tree::{Expr, Node, Operand, Relation};
use std::collections::HashMap;

/// Words before a formula that put it ahead of the rest of its sentence: "..., where a = b".
const AFTERTHOUGHTS: [&str; 7] = ["where", "with", "for", "at", "when", "if", "since"];
/// Words with which a sentence speaks of more than the values given before it.
const GENERAL: [&str; 8] =
    ["any", "all", "every", "each", "arbitrary", "general", "generally", "always"];
/// Words with which a sentence leaves the ranges given before it.
const OTHER_CASE: [&str; 4] = ["otherwise", "else", "negative", "real"];
/// How many facts about one name are looked through for the one in force.
const MOST_RECALLED: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FactKind {
    /// `y = 2x` or `x_1 = y + 1`, of that one symbol.
    Definition,
    /// `x = 3`
    Value,
    /// `f(x) = 2x` or `a_n = 2^n`, of every argument.
    Function,
    /// An equation, solved for one of its symbols.
    Hypothesis,
    /// `0 < x`, with no head.
    Range,
}

pub struct Fact {
    pub kind: FactKind,
    pub head: Expr,
    /// None if it could not be read, which still ends what the name meant before.
    pub body: Option<Expr>,
    /// For a function, the conditions on its parameters.
    pub conditions: Vec<Expr>,
    pub sentence: usize,
    /// The chain that states it, and the first that knows it.
    pub chain: usize,
    from: usize,
    /// The first sentence that does not.
    until: usize,
}

/// The facts under each name, in order. A function is under its pattern.
#[derive(Default)]
pub struct Facts {
    meanings: HashMap<String, Vec<Fact>>,
    hypotheses: HashMap<String, Vec<Fact>>,
    ranges: HashMap<String, Vec<Fact>>,
}

/// The facts as one chain sees them.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub facts: &'a Facts,
    pub outline: &'a Outline<'a>,
    pub chain: &'a Chain<'a>,
}

/// The parameters of `f(x) = body`, if that speaks of every `x` and not of one.
fn parameters<'a>(head: &'a Expr, body: &Expr) -> Option<Vec<&'a str>> {
    let (pattern, arguments) = application(head)?;
    let names: Vec<&str> = arguments.iter().filter_map(Expr::as_name).collect();
    let is_parameter = |name: &&str| {
        (name.starts_with(char::is_lowercase) || super::is_index(name))
            && !["pi", "inf"].contains(name)
    };
    let are_distinct = names.iter().enumerate().all(|(place, name)| !names[..place].contains(name));
    let is_index =
        |name: &&str| pattern.contains("_of_") || super::is_index(name) || body.mentions(name);
    let is_pattern = arguments
        .iter()
        .all(|argument| argument.as_name().is_some() || literal(argument).is_some());
    (is_pattern
        && are_distinct
        && names.iter().all(is_parameter)
        && names.iter().any(|name| body.mentions(name) && is_index(name)))
    .then_some(names)
}

/// `symbol` from `side = other`, where it stands once, in sums and products alone.
fn solved(side: &Expr, other: Expr, symbol: &Expr) -> Option<Expr> {
    let (kind, operands): (fn(Vec<Operand>) -> Node, _) = match &side.node {
        _ if std::ptr::eq(side, symbol) => return Some(other),
        Node::Sum(terms) => (Node::Sum, terms),
        Node::Product(factors) => (Node::Product, factors),
        _ => return None,
    };
    let holds_it =
        |operand: &Operand| symbols_in(&operand.expr).iter().any(|own| std::ptr::eq(*own, symbol));
    let own = operands.iter().find(|operand| holds_it(operand))?;
    let rest = operands.iter().filter(|operand| !holds_it(operand));
    let moved = rest.map(|operand| Operand {
        inverted: operand.inverted == own.inverted,
        expr: operand.expr.clone(),
    });
    let all =
        std::iter::once(Operand { inverted: own.inverted, expr: other }).chain(moved).collect();
    solved(&own.expr, Expr::joined(kind, all, side.span), symbol)
}

impl Facts {
    pub fn of(chains: &[Chain], outline: &Outline) -> Facts {
        let mut facts = Facts::default();
        for sentence in chains.chunk_by(|one, next| one.site.sentence == next.site.sentence) {
            for (place, chain) in sentence.iter().enumerate() {
                let is_afterthought = outline
                    .words_before(chain.site)
                    .next()
                    .is_some_and(|word| AFTERTHOUGHTS.contains(&word));
                let from = if is_afterthought || chain.ranges.is_some() {
                    sentence[0].number
                } else {
                    chain.number
                };
                let (number, until) =
                    (chain.site.sentence, outline.end_of_scope(chain.site.sentence));
                let fact = |kind, head: &Expr, body| Fact {
                    kind,
                    head: head.clone(),
                    body,
                    conditions: Vec::new(),
                    sentence: number,
                    chain: chain.number,
                    from,
                    until,
                };
                let following = sentence[place + 1..]
                    .iter()
                    .take(8)
                    .map_while(|next| next.ranges.as_ref())
                    .flatten();
                match &chain.ranges {
                    Some(ranges) => facts.add_ranges(ranges, &fact),
                    None => facts.add_equalities(
                        chain,
                        &chain.conditions.iter().chain(following).collect::<Vec<_>>(),
                        &fact,
                    ),
                }
            }
        }
        for list in [&mut facts.meanings, &mut facts.hypotheses, &mut facts.ranges]
            .into_iter()
            .flat_map(HashMap::values_mut)
        {
            list.sort_by_key(|fact| fact.from);
        }
        facts
    }

    /// A list of values, as in `x = 0, 1`, is about the one formula that it follows.
    fn add_ranges(
        &mut self,
        ranges: &[Expr],
        fact: &dyn Fn(FactKind, &Expr, Option<Expr>) -> Fact,
    ) {
        for (left, relation, right) in ranges.iter().flat_map(Expr::steps) {
            let range = left.clone().related(relation, right.clone());
            for name in symbols_in(&range)
                .into_iter()
                .filter_map(key)
                .filter(|_| relation != Relation::Equal || is_floor(left))
            {
                self.ranges.entry(name).or_default().push(fact(FactKind::Range, &range, None));
            }
        }
    }

    /// Each run of equal sides gives its symbols a meaning, or else is an equation.
    fn add_equalities(
        &mut self,
        chain: &Chain,
        conditions: &[&Expr],
        fact: &dyn Fn(FactKind, &Expr, Option<Expr>) -> Fact,
    ) {
        let is_approximation = |link: usize| chain.links[link].0 == Link::Plain(Relation::Rounds);
        let is_number = |side: usize| {
            chain.sides[side].expr.as_ref().is_ok_and(|expr| {
                symbols_in(expr).iter().all(|symbol| matches!(symbol.as_name(), Some("pi" | "e")))
            })
        };
        let length = (0..chain.links.len())
            .take_while(|&link| {
                chain.is_equality(link) || is_approximation(link) && is_number(link + 1)
            })
            .count();
        let is_head =
            |side: &usize| chain.sides[*side].expr.as_ref().is_ok_and(|expr| key(expr).is_some());
        let heads = (0..length).take_while(is_head).count();
        let bodies = || {
            (heads..=length).filter_map(|side| Some((side, chain.sides[side].expr.as_ref().ok()?)))
        };
        for head in chain.sides[..heads].iter().filter_map(|side| side.expr.as_ref().ok()) {
            let Some(name) = key(head) else { continue };
            let is_own = |body: &Expr| {
                symbols_in(body).into_iter().filter_map(key).any(|other| other == name)
            };
            let formula = bodies()
                .filter(|(side, body)| !is_number(*side) && !is_own(body))
                .map(|(_, body)| body)
                .next_back();
            let value = bodies().find(|(side, _)| is_number(*side)).map(|(_, body)| body);
            let general =
                formula.and_then(|body| Some((application(head)?.0, parameters(head, body)?)));
            if let Some((pattern, names)) = general {
                let is_about_them = |condition: &&&Expr| {
                    names.iter().any(|name| condition.mentions(name))
                        && !condition.steps().iter().any(|step| is_floor(step.0))
                };
                let conditions = conditions
                    .iter()
                    .filter(is_about_them)
                    .map(|&condition| condition.clone())
                    .collect();
                self.meanings
                    .entry(pattern.into())
                    .or_default()
                    .push(Fact { conditions, ..fact(FactKind::Function, head, formula.cloned()) });
            }
            let list = self.meanings.entry(name.clone()).or_default();
            list.extend(
                (formula.is_some() || value.is_none())
                    .then(|| fact(FactKind::Definition, head, formula.cloned())),
            );
            list.extend(value.map(|value| fact(FactKind::Value, head, Some(value.clone()))));
        }
        if let (0, 1.., Ok(left), Some(Ok(right))) =
            (heads, length, &chain.sides[0].expr, chain.sides.get(length).map(|side| &side.expr))
        {
            self.add_equation([left, right], fact);
        }
    }

    fn add_equation(
        &mut self,
        sides: [&Expr; 2],
        fact: &dyn Fn(FactKind, &Expr, Option<Expr>) -> Fact,
    ) {
        const MOST_SYMBOLS: usize = 16;
        let names: Vec<String> =
            sides.iter().flat_map(|side| side.descendants()).filter_map(key).collect();
        for (side, other) in [(sides[0], sides[1]), (sides[1], sides[0])]
            .into_iter()
            .filter(|_| names.len() <= MOST_SYMBOLS)
        {
            for symbol in symbols_in(side) {
                let name = key(symbol)
                    .filter(|name| names.iter().filter(|other| *other == name).count() == 1);
                if let Some((name, body)) = name
                    .filter(|name| !["pi", "e"].contains(&name.as_str()))
                    .zip(solved(side, other.clone(), symbol))
                {
                    self.hypotheses.entry(name).or_default().push(fact(
                        FactKind::Hypothesis,
                        symbol,
                        Some(body),
                    ));
                }
            }
        }
    }
}

impl<'a> Scope<'a> {
    /// The facts in force, latest first.
    fn recall(
        self,
        table: &'a HashMap<String, Vec<Fact>>,
        name: &str,
    ) -> impl Iterator<Item = &'a Fact> + use<'a> {
        let list = table.get(name).map_or(&[][..], Vec::as_slice);
        let known = &list[..list.partition_point(|fact| fact.from <= self.chain.number)];
        let is_in_force = move |fact: &&Fact| {
            fact.chain != self.chain.number && self.chain.site.sentence < fact.until
        };
        known.iter().rev().take(MOST_RECALLED).filter(is_in_force)
    }

    /// The words of this sentence and of the one before it.
    pub fn recent_words(self) -> impl Iterator<Item = &'a str> {
        self.recent_sentences().flat_map(move |sentence| self.outline.words(sentence))
    }

    /// The LaTeX of the formulas in those sentences, without blanks and braces.
    pub fn recent_formulas(self) -> impl Iterator<Item = String> {
        let (number, sites) = (self.chain.number, &self.outline.sites);
        let near = &sites[number.saturating_sub(6)..sites.len().min(number + 6)];
        let recent =
            near.iter().filter(move |site| self.recent_sentences().any(|own| own == site.sentence));
        let formulas =
            recent.flat_map(|site| site.formula.conditions.iter().chain([&site.formula.tokens]));
        formulas.map(|tokens| spell(tokens).replace([' ', '{', '}'], ""))
    }

    fn recent_sentences(self) -> impl Iterator<Item = usize> {
        let own = self.chain.site.sentence;
        let is_near =
            move |&earlier: &usize| self.outline.distance(earlier, own) <= Distance::Paragraph;
        own.checked_sub(1).filter(is_near).into_iter().chain([own])
    }

    pub fn distance(self, fact: &Fact) -> Distance {
        self.outline.distance(fact.sentence, self.chain.site.sentence)
    }

    /// The latest definition of a symbol. A value given since leaves it standing, as a special case.
    pub fn definition(self, name: &str) -> Option<&'a Fact> {
        self.recall(&self.facts.meanings, name)
            .find(|fact| fact.kind == FactKind::Definition)
            .filter(|fact| fact.body.is_some())
    }

    /// The value of a symbol, unless it was defined anew since, or this sentence speaks of all values.
    pub fn value(self, name: &str) -> Option<&'a Fact> {
        let sentence = self.chain.site.sentence;
        let is_general = || {
            let mut ranges = self.ranges(name).map(|fact| fact.sentence);
            let is_narrowed = ranges.any(|own| own == sentence)
                || self.chain.conditions.iter().any(|condition| condition.mentions(name));
            is_narrowed || self.outline.words(sentence).any(|word| GENERAL.contains(&word))
        };
        self.recall(&self.facts.meanings, name).next().filter(|fact| {
            fact.kind == FactKind::Value && (fact.sentence == sentence || !is_general())
        })
    }

    /// The clauses of a function, in the order of the sentence that last defined it.
    pub fn function(self, pattern: &str) -> Vec<&'a Fact> {
        let mut clauses: Vec<&Fact> = Vec::new();
        for fact in self.recall(&self.facts.meanings, pattern) {
            let is_other_case = |later: &&Fact| {
                later.sentence == fact.sentence
                    && (!fact.conditions.is_empty() || later.head != fact.head)
            };
            if !clauses.iter().all(is_other_case) {
                break;
            }
            clauses.insert(0, fact);
        }
        clauses
    }

    /// The equation just stated that gives this symbol.
    pub fn hypothesis(self, name: &str) -> Option<&'a Fact> {
        self.recall(&self.facts.hypotheses, name)
            .next()
            .filter(|fact| self.distance(fact) < Distance::Far)
    }

    /// The conditions on a symbol, latest first; but in its own sentence, first the one just after it.
    pub fn ranges(self, name: &str) -> impl Iterator<Item = &'a Fact> + use<'a> {
        let (mut all, own): (Vec<&Fact>, _) =
            (self.recall(&self.facts.ranges, name).collect(), self.chain.number);
        let sentence = self.chain.site.sentence;
        if self.outline.words(sentence).any(|word| OTHER_CASE.contains(&word)) {
            all.retain(|fact| fact.sentence == sentence);
        }
        all.sort_by_key(|fact| (fact.chain != own + 1, fact.chain > own, fact.chain.abs_diff(own)));
        all.into_iter()
    }
}
