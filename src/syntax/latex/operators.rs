//! LaTeX's big operators: sums, products, limits and derivatives.
//! Each reaches to the end of its term.

use super::Meaning;
use super::cursor::Parser;
use super::ranges::IndexRange;
use super::tokens::{Token, spell};
use crate::base::error::{Mistake, Parsed};
use crate::base::source::Span;
use crate::syntax::tree::{Expr, Node, Operand};

type Script = Option<(Vec<Token>, Span)>;

/// Takes from the body of a product a last factor such as the second of `\prod_j a_j \prod_k b_k`,
/// which stands beside the first and not under it.
fn split_off_neighbour(body: &mut Expr, index: &str) -> Option<Operand> {
    let Node::Product(factors) = &mut body.node else { return None };
    let (last, own) = factors.split_last()?;
    let leader =
        if let Node::Product(parts) = &last.expr.node { &parts[0].expr } else { &last.expr };
    let is_neighbour = leader.is_call(&["prod", "sum"])
        && !last.expr.mentions(index)
        && own.iter().any(|factor| factor.expr.mentions(index));
    let neighbour = factors.pop_if(|_| is_neighbour)?;
    let span = factors[0].expr.span.to(factors[factors.len() - 1].expr.span);
    *body = Expr::joined(Node::Product, std::mem::take(factors), span);
    Some(neighbour)
}

impl Parser<'_> {
    /// The subscript and the superscript, in either order.
    pub fn scripts(&mut self) -> Parsed<(Script, Option<Expr>)> {
        let (mut below, mut above) = (None, None);
        loop {
            if below.is_none() && self.eat('_') {
                below = Some(self.raw_argument()?);
            } else if above.is_none() && self.eat('^') {
                self.refuse_split_number("an upper end")?;
                above = Some(self.argument()?);
            } else {
                return Ok((below, above));
            }
        }
    }

    pub fn sees_big_operator(&mut self) -> bool {
        self.sees_command(&["sum", "prod", "int", "lim"])
    }

    /// Notes that the operator over `variable` ends here, unless its `ends` use the name as well.
    pub fn note_open_end(&mut self, variable: &Expr, ends: &[&Expr]) {
        self.peek();
        let name = variable.as_name().filter(|name| !ends.iter().any(|end| end.mentions(name)));
        self.open_ended.extend(name.map(|name| (name.to_owned(), self.at)));
    }

    pub fn body(&mut self) -> Parsed<Expr> {
        let start = self.here();
        match self.eat('-') {
            true => Ok(self.term()?.negated().spanning(self.since(start))),
            false => self.term(),
        }
    }

    pub fn sum_or_product(&mut self) -> Parsed<Expr> {
        let name = if self.sees_command(&["sum"]) { "sum" } else { "prod" };
        let start = self.bump();
        let unclear = |span| {
            Mistake::new(span, "the range of this sum or product is not given in full")
                .with_help("write it as `_{k=0}^{n}`, `_{k \\ge 0}` or `_{0 \\le k \\le n}`")
        };
        let (Some((tokens, span)), above) = self.scripts()? else { return Err(unclear(start)) };
        let range = self.inside(&tokens, span, Self::conditions).map_err(|_| unclear(span))?;
        let is_integer = |name: &str| {
            self.prose.is_some()
                || (self.names)(name) == Meaning::Integer
                || self.indices.iter().any(|index| index == name)
        };
        let IndexRange { index, from, to } =
            IndexRange::of(&range, above, &is_integer).ok_or_else(|| unclear(span))?;
        let letter = index.to_string();
        self.indices.push(letter.clone());
        let body = self.body();
        self.indices.pop();
        let mut body = body?;
        self.note_open_end(&index, &[&from, &to]);
        let is_enclosed = self.previous().is_some_and(|last| last.span.end == body.span.end)
            && body.children().last().is_some_and(|last| last.span.end < body.span.end);
        let neighbour =
            (name == "prod" && !is_enclosed).then(|| split_off_neighbour(&mut body, &letter));
        let span = start.to(body.span);
        let own = Operand::plain(Expr::call(name, vec![body, index, from, to], span));
        Ok(Expr::joined(
            Node::Product,
            [own].into_iter().chain(neighbour.flatten()).collect(),
            span,
        ))
    }

    pub fn limit(&mut self) -> Parsed<Expr> {
        let start = self.bump();
        let (Some((mut tokens, span)), None) = self.scripts()? else {
            return Err(Mistake::new(start, "this limit needs a subscript such as `_{x \\to 0}`"));
        };
        // `0+`, `0^+` and `0^{+}` all name a side.
        let is_mark = |token: &Token| {
            token.is_space() || token.char().is_some_and(|sign| "^{}+-".contains(sign))
        };
        let tail = tokens.iter().rposition(|token| !is_mark(token)).map_or(0, |last| last + 1);
        let tail = (tail..tokens.len()).find(|&at| !tokens[at].is('}')).unwrap_or(tokens.len());
        let marks = spell(&tokens.split_off(tail));
        let mut from_below = marks.contains(['+', '-']).then(|| marks.contains('-'));
        let (variable, point) = self.inside(&tokens, span, |inner| {
            let variable = inner.bare_name()?;
            if inner.eat_command(&["uparrow", "nearrow"]) {
                from_below = Some(true);
            } else if inner.eat_command(&["downarrow", "searrow"]) {
                from_below = Some(false);
            } else if !inner.eat_command(&["to", "rightarrow", "longrightarrow"]) {
                return Err(inner.unexpected("`\\to`"));
            }
            Ok((variable, inner.sum()?))
        })?;
        let body = self.body()?;
        self.note_open_end(&variable, &[&point]);
        let mut arguments = vec![body, variable, point];
        let one = Expr::number(1, span);
        arguments.extend(from_below.map(|below| if below { one.negated() } else { one }));
        Ok(Expr::call("limit", arguments, start))
    }

    /// In `\frac{d}{dx}(x^2) \sin x` the brackets may hold all that is differentiated, since a
    /// product would not need them. So may any brackets that `\cdot` follows.
    fn differentiated(&mut self, variable: &Expr) -> Parsed<Expr> {
        if !self.sees_bracket() {
            return self.body();
        }
        let (start, first) = (self.here(), self.factor()?);
        let may_be_all = match first.node {
            Node::Power(..) if first.children()[0].span.start == first.span.start => false,
            Node::Sum(_) => self.sees_command(&["cdot", "times"]),
            _ => true,
        };
        if may_be_all
            && self.sees_factor()
            && self.prose.is_some_and(|prose| !prose.choose("the reach of a derivative"))
        {
            return Ok(first);
        }
        let factors = self.more_factors(first, false)?;
        let name = variable.as_name().unwrap_or("");
        match factors[1..]
            .iter()
            .find(|factor| may_be_all && self.prose.is_none() && factor.expr.mentions(name))
        {
            Some(factor) if !self.is_lenient => {
                let help = "put brackets around the derivative, or around the whole product";
                Err(Self::ambiguous(factor.expr.span, "the reach of this derivative", help))
            }
            _ => Ok(Expr::joined(Node::Product, factors, self.since(start))),
        }
    }

    /// After `\frac`: `{d}{dx} e`, `{d^2 e}{dx^2}` and the like.
    pub fn derivative(&mut self) -> Option<Parsed<Expr>> {
        let (top, top_span) = self.raw_argument().ok()?;
        let (bottom, bottom_span) = self.raw_argument().ok()?;
        let order = |inner: &mut Self| inner.eat('^').then(|| inner.argument()).transpose();
        let is_plain_d = bottom.first().is_some_and(|token| token.is('d'));
        let below = self.inside(&bottom, bottom_span, |inner| {
            let variable = inner.eat_differential().ok_or_else(|| inner.unexpected("`d`"))?;
            Ok((variable, order(inner)?))
        });
        let (variable, order_below) = below.ok()?;
        let above = self.inside(&top, top_span, |inner| {
            inner.eat_d().ok_or_else(|| inner.unexpected("`d`"))?;
            let order = order(inner)?;
            Ok((order, inner.peek().is_some().then(|| inner.term()).transpose()?))
        });
        let (order_above, operand) = above.ok()?;
        let both = top_span.to(bottom_span);
        Some(if is_plain_d && self.is_value("d") {
            Err(Self::ambiguous(both, "with `d` declared, this fraction", "write `\\mathrm{d}`"))
        } else if order_above != order_below {
            Err(Mistake::new(both, "the orders of this derivative differ"))
        } else {
            operand.map_or_else(|| self.differentiated(&variable), Ok).map(|operand| {
                Expr::call(
                    "diff",
                    [operand, variable].into_iter().chain(order_above).collect(),
                    both,
                )
            })
        })
    }
}
