//! Conditions in LaTeX, and the `cases` environment that uses them.

use super::cursor::Parser;
use super::symbol::UPRIGHT;
use super::tokens::spell;
use crate::base::error::{Mistake, Parsed};
use crate::syntax::tree::{Expr, Node, Relation};

const LEADING_WORDS: [&str; 8] =
    ["if", "for", "for all", "for every", "when", "where", "with", "and"];
const OTHERWISE: [&str; 3] = ["otherwise", "else", "elsewhere"];

fn is_integer(name: &Expr) -> Expr {
    Expr::call("floor", vec![name.clone()], name.span).related(Relation::Equal, name.clone())
}

fn one_of(name: &Expr, values: Vec<Expr>) -> Expr {
    let choices = values.into_iter().map(|value| name.clone().related(Relation::Equal, value));
    Expr::connected(Node::Or, choices.collect())
}

impl Parser<'_> {
    /// Reads `\text{...}` if it holds one of these words.
    fn eat_words(&mut self, words: &[&str]) -> bool {
        let found = self.optional(|parser| {
            let (tokens, _) =
                parser.eat_command(&UPRIGHT).then(|| parser.raw_argument().ok())??;
            let text = spell(&tokens).to_lowercase();
            words.contains(&text.trim_matches([' ', ',', '.', ';'])).then_some(())
        });
        found.is_some()
    }

    /// Whether words that join conditions come next.
    pub fn sees_words(&mut self) -> bool {
        let start = self.at;
        let found =
            self.eat_words(&LEADING_WORDS) || self.eat_words(&OTHERWISE) || self.eat_words(&["or"]);
        self.at = start;
        found
    }

    fn sees_end_of_conditions(&mut self) -> bool {
        self.peek().is_none_or(|token| token.is('.') || token.is_command(&["\\", "end"]))
            && !self.sees_dots()
    }

    /// Conditions that all hold.
    pub fn conditions(&mut self) -> Parsed<Vec<Expr>> {
        let mut all = Vec::new();
        loop {
            while self.eat_words(&LEADING_WORDS) || self.eat_command(&["forall", "land", "wedge"]) {
            }
            let mut condition = self.condition()?;
            while self.eat_words(&["or"]) || self.eat_command(&["lor", "vee"]) {
                let sides =
                    [condition, self.condition()?].map(|side| Expr::connected(Node::And, side));
                condition = vec![Expr::connected(Node::Or, sides.into())];
            }
            all.extend(condition);
            let joined = self.eat(',')
                || self.eat(';')
                || self.sees_words()
                || self.sees_command(&["land", "wedge"]);
            if !joined || self.sees_end_of_conditions() {
                return Ok(all);
            }
        }
    }

    /// `a < x < b`, `m, n \ge 0`, `n = 0, 1, \dots` or `x \in (0, 1)`.
    fn condition(&mut self) -> Parsed<Vec<Expr>> {
        let mut subjects = vec![self.sum()?];
        let is_listed = subjects[0].as_name().is_some() || self.prose.is_some();
        while is_listed && self.eat(',') {
            subjects.push(if self.prose.is_some() { self.factor()? } else { self.bare_name()? });
        }
        let rest = self.at;
        let mut all = Vec::new();
        for subject in &subjects {
            self.at = rest;
            all.extend(if self.eat_command(&["in"]) {
                self.membership(subject)?
            } else {
                self.comparison(subject)?
            });
        }
        Ok(all)
    }

    fn comparison(&mut self, subject: &Expr) -> Parsed<Vec<Expr>> {
        let mut rest = Vec::new();
        while let Some(relation) = self.relation() {
            rest.push((relation, self.sum()?));
        }
        match rest.as_slice() {
            [] => Err(self.unexpected("a relation")),
            [(Relation::Equal, first)] => self.listed(subject, first.clone()),
            _ => Ok(vec![Expr::new(
                Node::Chain(Box::new(subject.clone()), rest),
                self.since(subject.span),
            )]),
        }
    }

    /// The values after the first of `0, 1, 2` or `1, 2, \dots, n`.
    fn listed(&mut self, subject: &Expr, first: Expr) -> Parsed<Vec<Expr>> {
        let next = |parser: &mut Self| {
            parser.optional(|parser| {
                let value =
                    (parser.eat(',') && !parser.sees_dots()).then(|| parser.sum().ok())??;
                (parser.relation().is_none() && !parser.sees_command(&["in"])).then_some(value)
            })
        };
        let mut values = vec![first];
        values.extend(std::iter::from_fn(|| next(self)));
        let dots = self.optional(|parser| {
            parser.eat(',');
            parser.eat_dots().then_some(())
        });
        if dots.is_none() {
            return Ok(vec![one_of(subject, values)]);
        }
        let numbers: Option<Vec<i64>> =
            values.iter().map(|value| value.to_string().parse().ok()).collect();
        let consecutive = numbers.is_some_and(|numbers| {
            numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
        });
        if !consecutive && values.len() > 1 {
            return Err(Self::ambiguous(
                self.since(subject.span),
                "this list",
                "give the range as inequalities",
            ));
        }
        let mut all =
            vec![is_integer(subject), subject.clone().related(Relation::AtLeast, values.remove(0))];
        all.extend(next(self).map(|last| subject.clone().related(Relation::AtMost, last)));
        Ok(all)
    }

    fn membership(&mut self, subject: &Expr) -> Parsed<Vec<Expr>> {
        let start = self.here();
        let bound = |relation, end| subject.clone().related(relation, end);
        if self.sees_command(&["{"]) {
            return self
                .bracketed(|inner| inner.sum().and_then(|first| inner.listed(subject, first)));
        }
        if self.sees('(') || self.sees('[') {
            let above = if self.sees('[') { Relation::AtLeast } else { Relation::Greater };
            self.bump();
            let [lower, upper]: [Expr; 2] = self
                .arguments()?
                .try_into()
                .map_err(|_| Mistake::new(start, "an interval has two ends"))?;
            let below = if self.eat(']') {
                Some(Relation::AtMost)
            } else {
                self.eat(')').then_some(Relation::Less)
            };
            let below = below.ok_or_else(|| self.unexpected("`)` or `]`"))?;
            return Ok(vec![bound(above, lower), bound(below, upper)]);
        }
        let number = |value| Expr::number(value, start);
        match self.bare_name()?.as_name().unwrap_or("") {
            "Zbb" => Ok(vec![is_integer(subject)]),
            "Nbb_0" => Ok(vec![is_integer(subject), bound(Relation::AtLeast, number(0))]),
            "Rbb" => Ok(vec![bound(Relation::Less, Expr::name("inf", start))]),
            "Nbb" if self.prose.is_some() => {
                let has_zero =
                    self.prose.is_some_and(|prose| prose.choose("0 is a natural number"));
                Ok(vec![is_integer(subject), bound(Relation::AtLeast, number((!has_zero).into()))])
            }
            "Nbb" => Err(Self::ambiguous(
                self.since(start),
                "whether this set holds 0",
                "write `\\ge 0` or `\\ge 1`",
            )),
            _ => Err(Mistake::new(self.since(start), "obelus does not read this set")),
        }
    }

    pub fn cases(&mut self) -> Parsed<Expr> {
        let start = self.bump();
        let (name, span) = self.raw_argument()?;
        if !["cases", "dcases"].contains(&spell(&name).as_str()) {
            return Err(Mistake::new(
                span,
                format!("obelus does not read `{}` in a formula", spell(&name)),
            ));
        }
        let outer = (self.in_cases, self.in_bars, self.in_integral);
        (self.in_cases, self.in_bars, self.in_integral) = (true, false, false);
        let cases = self.deeper(Self::remaining_cases);
        (self.in_cases, self.in_bars, self.in_integral) = outer;
        let cases = cases?;
        if !self.eat_command(&["end"]) {
            return Err(self.unexpected("`\\end{cases}`"));
        }
        self.raw_argument()?;
        Ok(cases.spanning(self.since(start)))
    }

    fn remaining_cases(&mut self) -> Parsed<Expr> {
        let start = self.here();
        if self.sees_command(&["end"]) {
            return Ok(Expr::name("undefined", start));
        }
        let value = self.group()?;
        while self.eat(',') || self.eat(';') || self.eat('&') {}
        let conditions = (!self.eat_words(&OTHERWISE)).then(|| self.conditions()).transpose()?;
        while self.eat(',') || self.eat('.') || self.eat_command(&["\\"]) {}
        let Some(conditions) = conditions else { return Ok(value) };
        let arguments = vec![
            Expr::connected(Node::And, conditions),
            value,
            self.deeper(Self::remaining_cases)?,
        ];
        Ok(Expr::call("if", arguments, self.since(start)))
    }
}
