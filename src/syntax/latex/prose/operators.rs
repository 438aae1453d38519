//! Operators as documents shorten them: sums over sets, integrals without ends, and evaluation bars.

use super::opaque::identifier;
use super::{ANTIDERIVATIVE, BETWEEN, Notation, UNNAMED};
use crate::base::error::{Mistake, Parsed};
use crate::base::source::Span;
use crate::syntax::latex::cursor::Parser;
use crate::syntax::latex::ranges::IndexRange;
use crate::syntax::latex::symbol::letter;
use crate::syntax::latex::tokens::{Token, spell};
use crate::syntax::tree::{Expr, Node, Operand, Relation};

/// Moves the last term under the sum or limit that ends the term before it, if it has that
/// operator's variable, as in `\sum_i a_i + b_i`. Tells whether it did.
pub fn widen_operator(terms: &mut Vec<Operand>) -> bool {
    let [.., earlier, last] = terms.as_mut_slice() else { return false };
    let mut operator = &mut earlier.expr;
    while matches!(&operator.node, Node::Product(factors) if factors.last().is_some_and(|factor| !factor.inverted))
    {
        let Some(factor) = operator.children_mut().pop() else { return false };
        operator = factor;
    }
    match &mut operator.node {
        Node::Call(name, arguments)
            if (name == "sum" || name == "limit")
                && last.expr.mentions(&arguments[1].to_string()) =>
        {
            let span = arguments[0].span.to(last.expr.span);
            arguments[0] = Expr::new(
                Node::Sum(vec![Operand::plain(arguments[0].clone()), last.clone()]),
                span,
            );
            terms.pop().is_some()
        }
        _ => false,
    }
}

impl Parser<'_> {
    /// `\sum_i` or `\sum_{x \in A}`, as a sum from 1 to a count that is named after the set. None if
    /// the range is given in full.
    pub(super) fn sum_over_a_set(&mut self) -> Parsed<Option<Expr>> {
        let is_in_full = self.ahead(|parser| {
            parser.bump();
            let Ok((Some((tokens, span)), above)) = parser.scripts() else { return false };
            let range = parser.inside(&tokens, span, Self::conditions);
            range.is_ok_and(|range| IndexRange::of(&range, above, &|_| true).is_some())
        });
        if is_in_full {
            return Ok(None);
        }
        let (operator, start) =
            (if self.sees_command(&["sum"]) { "sum" } else { "prod" }, self.bump());
        let (below, above) = self.scripts()?;
        let below = below.map_or(Vec::new(), |(tokens, _)| tokens);
        let is_divider = |token: &Token| {
            token.relation().is_some()
                || token.is_command(&["in", "notin", "mid"])
                || token.is(':')
                || token.is('|')
        };
        let (listed, set) =
            below.split_at(below.iter().position(is_divider).unwrap_or(below.len()));
        let mut indices: Vec<String> = listed.iter().filter_map(letter).collect();
        let body = self.body()?;
        let guessed = ["i", "k", "j", "n", "x"].into_iter().find(|name| body.mentions(name));
        indices.extend(guessed.filter(|_| below.is_empty()).map(String::from));
        if indices.is_empty()
            || indices.len() > 3
            || above.is_some() && !set.is_empty()
            || listed.iter().any(|token| token.char().is_some_and(|sign| "_+-^".contains(sign)))
        {
            return Err(Mistake::new(
                start,
                "the range of this sum or product is not given in full",
            ));
        }
        self.note(Notation::SomeRange);
        let first = i32::from(!(above.is_some() && self.flips("a sum from 0")));
        let count = above.unwrap_or_else(|| {
            Expr::name(identifier(&format!("count {}", spell(set).replace('#', "n"))), start)
        });
        let nest = |body, index: String| {
            Expr::call(
                operator,
                vec![body, Expr::name(index, start), Expr::number(first, start), count.clone()],
                self.since(start),
            )
        };
        Ok(Some(indices.into_iter().rev().fold(body, nest)))
    }

    /// An end such as `b` or `x = b`, with the variable if it is named.
    fn named_end(&mut self) -> Parsed<(Option<Expr>, Expr)> {
        self.refuse_split_number("an end")?;
        let end = if self.sees('{') {
            let (tokens, span) = self.raw_argument()?;
            self.inside(&tokens, span, Self::chain)?
        } else {
            self.argument()?
        };
        match end.steps().as_slice() {
            [] => Ok((None, end)),
            [(name, Relation::Equal, value)] if name.as_name().is_some() => {
                Ok((Some((*name).clone()), (*value).clone()))
            }
            _ => Err(Mistake::new(end.span, "expected an end, as in `_{x = 0}`")),
        }
    }

    /// The variable, if an end names it, and the lower and the upper end.
    fn ends(&mut self) -> Parsed<(Option<Expr>, [Option<Expr>; 2])> {
        let (mut variable, mut ends) = (None, [None, None]);
        while let Some(side) = ['_', '^']
            .into_iter()
            .enumerate()
            .position(|(side, mark)| ends[side].is_none() && self.eat(mark))
        {
            let (name, end) = self.named_end()?;
            (variable, ends[side]) = (variable.or(name), Some(end));
        }
        Ok((variable, ends))
    }

    /// The ends of an integral. One over a set gets ends that are named after the set.
    pub(in crate::syntax::latex) fn ends_of_integral(
        &mut self,
        start: Span,
    ) -> Parsed<Option<[Expr; 2]>> {
        let set = match self.ends()?.1 {
            [Some(from), Some(to)] => return Ok(Some([from, to])),
            [None, None] if !self.flips("an integral over everything") => return Ok(None),
            [set, end] => {
                set.or(end).map_or(String::new(), |set| set.to_string().replace('#', "n"))
            }
        };
        self.note(Notation::SomeRange);
        Ok(Some(["start", "end"].map(|end| Expr::name(identifier(&format!("{end} {set}")), start))))
    }

    pub(in crate::syntax::latex) fn antiderivative(
        &mut self,
        body: Option<Expr>,
        variable: Expr,
        start: Span,
    ) -> Parsed<Expr> {
        let body = match body {
            None if self.sees_factor() => self.term()?,
            None if self.eat('/') => Expr::number(1, start).over(self.factor()?),
            body => body.unwrap_or(Expr::number(1, start)),
        };
        Ok(Expr::call(ANTIDERIVATIVE, vec![body, variable], self.since(start)))
    }

    /// Whether a subscript comes next, before or after a superscript.
    pub(super) fn sees_ends(&mut self) -> bool {
        self.ahead(|parser| (!parser.eat('^') || parser.raw_argument().is_ok()) && parser.sees('_'))
    }

    pub(in crate::syntax::latex) fn sees_evaluation_bar(&mut self) -> bool {
        let is_free = self.prose.is_some() && !self.in_bars;
        is_free
            && self.ahead(|parser| {
                (parser.eat('|') || parser.eat_command(&["rvert"])) && parser.sees_ends()
            })
    }

    /// `body` at, or between, the ends that come next.
    pub(super) fn evaluated(&mut self, body: Expr) -> Parsed<Expr> {
        let start = body.span;
        match self.ends()? {
            (variable, [Some(from), Some(to)]) => {
                let variable = variable.unwrap_or(Expr::name(UNNAMED, start));
                Ok(Expr::call(BETWEEN, vec![body, variable, from, to], self.since(start)))
            }
            (Some(variable), [Some(point), None]) => {
                Ok(Expr::call("subs", vec![body, variable, point], self.since(start)))
            }
            _ => Err(Mistake::new(
                self.since(start),
                "expected a point, as in `|_{x = 0}`, or two ends",
            )),
        }
    }

    /// `\left. e \right|_a^b`
    pub(super) fn evaluation(&mut self) -> Parsed<Expr> {
        self.bump();
        let outer = std::mem::replace(&mut self.in_bars, false);
        let inner = self.deeper(|parser| parser.terms(false));
        self.in_bars = outer;
        let inner = inner?;
        if self.eat('|') || self.eat_command(&["rvert"]) {
            self.evaluated(inner)
        } else {
            Ok(inner)
        }
    }

    /// After a bar with nothing to show where it starts. It takes the terms since the last bar or
    /// integral, or else only the last term.
    pub(in crate::syntax::latex) fn evaluate_terms(
        &mut self,
        terms: &mut Vec<Operand>,
    ) -> Parsed<()> {
        self.bump();
        let is_done = |term: &Operand| {
            term.expr.descendants().iter().any(|part| matches!(&part.node, Node::Call(name, _) if name == BETWEEN || name == "integral"))
        };
        let first = terms.iter().rposition(is_done).map_or(0, |done| done + 1).min(terms.len() - 1);
        let first = if first + 1 < terms.len() && self.flips("a bar takes one term") {
            terms.len() - 1
        } else {
            first
        };
        let taken = terms.split_off(first);
        let span = taken[0].expr.span.to(taken[taken.len() - 1].expr.span);
        let mut whole = Expr::joined(Node::Sum, taken, span);
        match &mut whole.node {
            // The ends of the bar hold the variable of a limit before it.
            Node::Call(name, arguments) if name == "limit" => {
                arguments[0] = self.evaluated(arguments[0].clone())?
            }
            _ => whole = self.evaluated(whole)?,
        }
        terms.push(Operand::plain(whole));
        Ok(())
    }

    /// `[x^n] F(x)`
    pub(super) fn coefficient_of_a_power(&mut self) -> Parsed<Option<Expr>> {
        let is_first =
            self.previous().is_none_or(|last| last.char().is_some_and(|sign| "+-(".contains(sign)));
        let power = self.optional(|parser| {
            let [variable, mark, ..] = parser.rest().get(1..)? else { return None };
            (is_first && letter(variable).is_some_and(|name| name != "e") && mark.is('^'))
                .then_some(())?;
            let Node::Power(variable, degree) = parser.bracketed(Self::sum).ok()?.node else {
                return None;
            };
            parser.sees_factor().then_some([*variable, *degree])
        });
        let Some([variable, degree]) = power else { return Ok(None) };
        let span = variable.span;
        Ok(Some(Expr::call("coeff", vec![self.term()?, variable, degree], span)))
    }
}
