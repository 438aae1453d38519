//! Chains of relations, sums and products.

use super::cursor::Parser;
use super::prose::widen_operator;
use super::tokens::Kind;
use crate::base::error::{Mistake, Parsed};
use crate::base::source::Span;
use crate::syntax::tree::{Expr, Node, Operand, Relation};

impl Parser<'_> {
    pub fn relation(&mut self) -> Option<Relation> {
        self.optional(|parser| {
            let negated = parser.eat_command(&["not"]);
            let defining = parser.eat(':');
            let token = parser.peek()?;
            let relation = match token.is('=') {
                true if negated => Relation::Unequal,
                false if negated || defining => return None,
                _ => token.relation()?,
            };
            parser.bump();
            Some(relation)
        })
    }

    pub fn chain(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let first = self.group()?;
        let mut rest = Vec::new();
        while let Some(mut relation) = self.relation() {
            let side = self.sum()?;
            if self.sees_command(&["over", "choose"]) {
                return Err(Self::ambiguous(
                    self.here(),
                    "the reach of this command",
                    "put braces around it",
                ));
            }
            let is_decimal = crate::syntax::numeral::Numeral::printed_as(&side).is_some();
            if relation == Relation::Equal && is_decimal && self.eat_dots() {
                relation = Relation::Rounds;
            }
            rest.push((relation, side));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(Expr::new(Node::Chain(Box::new(first), rest), self.since(start)))
    }

    pub fn sees_dots(&mut self) -> bool {
        self.sees_command(&["dots", "ldots", "cdots", "dotsc", "dotsb"])
            || (0..3).all(|ahead| self.adjacent(ahead).is_some_and(|token| token.is('.')))
    }

    pub fn eat_dots(&mut self) -> bool {
        let found = self.sees_dots();
        if found {
            self.at += if self.sees('.') { 3 } else { 1 };
        }
        found
    }

    fn sign(&mut self) -> Option<bool> {
        if self.eat('+') { Some(false) } else { self.eat('-').then_some(true) }
    }

    pub fn sum(&mut self) -> Parsed<Expr> {
        self.terms(true)
    }

    /// A sum, which in a document may take in evaluation bars.
    pub fn terms(&mut self, takes_bars: bool) -> Parsed<Expr> {
        let (start, mut terms, mut bound) = (self.here(), Vec::new(), Vec::new());
        let mut sign = Some(self.sign().unwrap_or(false));
        while let Some(mut inverted) = sign {
            if self.prose.is_some() && !inverted {
                inverted = self.sign().unwrap_or(false);
            }
            if !terms.is_empty() && (self.sees('+') || self.sees('-')) {
                let help = "drop a sign that is repeated after a line break, or add brackets";
                return Err(Self::ambiguous(self.here(), "a second sign", help));
            }
            let (is_braced, outer) = (self.sees_braced_sign(), self.open_ended.len());
            let expr = self.term()?;
            if inverted && is_braced && matches!(&expr.node, Node::Sum(own) if own.len() > 1) {
                return Err(Self::braces_as_brackets(expr.span));
            }
            let unbound = Self::check_unbound(&expr, &bound);
            bound.extend(self.variables_ending_here(outer));
            terms.push(Operand { inverted, expr });
            if unbound.is_err() && !(self.prose.is_some() && widen_operator(&mut terms)) {
                unbound.or_else(|mistake| self.doubt(mistake))?;
            }
            if takes_bars && self.sees_evaluation_bar() {
                self.evaluate_terms(&mut terms)?;
            }
            sign = self.sign();
        }
        Ok(Expr::joined(Node::Sum, terms, self.since(start)))
    }

    fn variables_ending_here(&mut self, outer: usize) -> Vec<String> {
        self.peek();
        let here = self.at;
        self.open_ended
            .drain(outer..)
            .filter(|(_, end)| *end == here)
            .map(|(name, _)| name)
            .collect()
    }

    /// In `\sum_k k^2 + k` the last `k` is outside the sum, and can hardly be meant to be.
    fn check_unbound(term: &Expr, bound: &[String]) -> Parsed<()> {
        let is_used = |name: &&String| term.free_names().contains(&name.as_str());
        bound.iter().find(is_used).map_or(Ok(()), |name| {
            let what = format!("whether the operator over `{name}` reaches this term");
            Err(Self::ambiguous(term.span, &what, "put brackets around all that it covers"))
        })
    }

    pub fn term(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let (is_braced, is_barred) = (self.sees_braced_sign(), self.sees('|'));
        let first = self.factor()?;
        let is_sum = matches!(&first.node, Node::Sum(terms) if terms.len() > 1);
        let factors = self.more_factors(first, is_barred)?;
        if is_braced && is_sum && factors.len() > 1 {
            return Err(Self::braces_as_brackets(factors[0].expr.span));
        }
        Ok(Expr::joined(Node::Product, factors, self.since(start)))
    }

    /// All the factors of a term whose `first` has been read.
    pub fn more_factors(&mut self, first: Expr, is_barred: bool) -> Parsed<Vec<Operand>> {
        let mut factors = vec![Operand::plain(first)];
        let mut last_bars = is_barred.then_some(0);
        loop {
            let inverted = self.eat('/') || self.eat_command(&["div"]);
            let explicit = inverted || self.eat('*') || self.eat_command(&["cdot", "times", "ast"]);
            if !explicit && !self.sees_factor() {
                return Ok(factors);
            }
            last_bars = last_bars.filter(|_| !explicit);
            if self.sees('|')
                && last_bars.replace(factors.len()).is_some_and(|at| at + 1 < factors.len())
            {
                let place = self.here();
                self.doubt(Self::unpaired_bars(place))?;
            }
            if let Some(divisor) =
                factors.last().filter(|last| last.inverted && !explicit && self.prose.is_some())
            {
                // `c/2\pi L` usually divides by all that follows.
                let inverted = !self
                    .either("a product after `/`", Self::product_after_slash(divisor.expr.span))?;
                factors.push(Operand { inverted, expr: self.factor()? });
                continue;
            }
            let expr = match factors.last() {
                Some(last) if !explicit => self.juxtaposed_factor(last)?,
                _ => self.factor_after_operator(inverted)?,
            };
            factors.push(Operand { inverted, expr });
        }
    }

    pub fn unpaired_bars(span: Span) -> Mistake {
        Self::ambiguous(span, "how these bars pair up", "write `\\left|` and `\\right|`")
    }

    fn factor_after_operator(&mut self, divides: bool) -> Parsed<Expr> {
        let sign = self.here();
        let is_negated = self.eat('-');
        let (is_braced, is_operator) = (self.sees_braced_sign(), self.sees_big_operator());
        let expr = self.factor()?;
        match &expr.node {
            Node::Sum(terms) if is_braced && terms.len() > 1 && !divides => {
                Err(Self::braces_as_brackets(expr.span))
            }
            Node::Product(_) if is_operator && divides && !self.is_lenient => {
                Err(Self::product_after_slash(expr.span))
            }
            _ => Ok(if is_negated { expr.negated().spanning(self.since(sign)) } else { expr }),
        }
    }

    fn juxtaposed_factor(&mut self, last: &Operand) -> Parsed<Expr> {
        let (is_braced, is_bracketed) = (self.sees_braced_sign(), self.sees_bracket());
        let is_far = self.blanks_before().any(|kind| *kind == Kind::Gap { is_wide: true });
        let expr = self.factor()?;
        match expr.node {
            Node::Sum(_) if is_braced => Err(Self::braces_as_brackets(expr.span)),
            Node::Number(_) if is_far && is_bracketed && !self.is_lenient => {
                let help = "drop the number of an equation, or put `\\cdot` before a factor";
                Err(Self::ambiguous(expr.span, "a number set apart in brackets", help))
            }
            Node::Product(_) if self.prose.is_some() => Ok(expr),
            _ => Self::check_juxtaposition(last, &expr, is_bracketed).map(|()| expr),
        }
    }

    fn product_after_slash(span: Span) -> Mistake {
        Self::ambiguous(span, "a product after `/`", "use `\\frac`, or add brackets")
    }

    fn check_juxtaposition(last: &Operand, next: &Expr, bracketed: bool) -> Parsed<()> {
        let both = last.expr.span.to(next.span);
        if last.inverted {
            return Err(Self::product_after_slash(both));
        }
        let is_number = |expr: &Expr| matches!(expr.node, Node::Number(_));
        if bracketed || !is_number(&last.expr) {
            return Ok(());
        }
        match &next.node {
            Node::Number(_) => {
                Err(Self::ambiguous(both, "a number after a number", "put `\\cdot` between them"))
            }
            Node::Product(parts) if parts.iter().all(|part| is_number(&part.expr)) => Err(
                Self::ambiguous(both, "a mixed number", "put `\\cdot` or `+` between the parts"),
            ),
            _ => Ok(()),
        }
    }
}
