//! Integrals in LaTeX, with the differential last, first or in a numerator.

use super::Meaning;
use super::cursor::Parser;
use super::tokens::spell;
use crate::base::error::{Mistake, Parsed};
use crate::base::source::Span;
use crate::syntax::tree::{Expr, Node, Operand};

impl Parser<'_> {
    /// Reads the `d` of a differential or a derivative.
    pub fn eat_d(&mut self) -> Option<()> {
        self.optional(|parser| {
            if parser.eat('d') || parser.eat_command(&["partial", "dd", "ud", "diff"]) {
                return Some(());
            }
            let styled = parser.eat_command(&["mathrm", "text", "operatorname", "mathop"]);
            let (tokens, _) =
                (styled || parser.sees('{')).then(|| parser.raw_argument().ok())??;
            matches!(spell(&tokens).trim(), "d" | "\\rm d").then_some(())
        })
    }

    pub fn eat_differential(&mut self) -> Option<Expr> {
        self.optional(|parser| {
            parser.eat_d()?;
            parser.bare_name().ok()
        })
    }

    pub fn sees_differential(&mut self) -> bool {
        let start = self.at;
        let found = self.eat_differential().is_some();
        // A declared `d` is a factor if another differential still follows.
        let mut is_last = true;
        while found && is_last && (self.names)("d") != Meaning::Unknown && self.sees_plain_factor()
        {
            is_last = self.eat_differential().is_none();
            self.bump();
        }
        self.at = start;
        found && is_last
    }

    fn sees_plain_factor(&mut self) -> bool {
        self.peek().is_some_and(|token| !token.char().is_some_and(|sign| "+-=<>".contains(sign)))
    }

    /// The numerator of a fraction under an integral sign, which may end with the differential.
    pub fn numerator_in_integral(&mut self) -> Parsed<Expr> {
        let (tokens, span) = self.raw_argument()?;
        self.inside(&tokens, span, |inner| {
            inner.in_integral = true;
            let top =
                if inner.sees_differential() { Expr::number(1, span) } else { inner.group()? };
            inner.differential = inner.eat_differential();
            Ok(top)
        })
    }

    fn both_ends(&mut self, start: Span) -> Parsed<[Expr; 2]> {
        let (Some((tokens, span)), Some(to)) = self.scripts()? else {
            return Err(Mistake::new(start, "this integral needs both of its ends"));
        };
        Ok([self.inside(&tokens, span, Self::sum)?, to])
    }

    pub fn integral(&mut self) -> Parsed<Expr> {
        let start = self.bump();
        let ends = match self.prose {
            Some(_) => self.ends_of_integral(start)?,
            None => Some(self.both_ends(start)?),
        };
        let outer = (std::mem::replace(&mut self.in_integral, true), self.differential.take());
        let body = (!self.sees_differential()).then(|| self.integrand()).transpose();
        let variable = self.differential.take().or_else(|| self.eat_differential());
        (self.in_integral, self.differential) = outer;
        let body = body?;
        let variable = variable
            .ok_or(Mistake::new(start, "this integral has no differential such as `dx`"))?;
        let Some([from, to]) = ends else { return self.antiderivative(body, variable, start) };
        if self.sees('^') {
            let help = "put brackets around the integral to raise it";
            return Err(Self::ambiguous(self.here(), "an exponent on a differential", help));
        }
        let is_bare = body.is_none();
        let arguments = vec![body.unwrap_or(Expr::number(1, start)), variable, from, to];
        self.after_differential(Expr::call("integral", arguments, self.since(start)), is_bare)
    }

    /// Factors after the differential are under the sign in `\int dx\, f(x)`, in `\int dx/x`, and
    /// in `\int x\,dx \int_0^x dy`, where they hold its variable.
    fn after_differential(&mut self, integral: Expr, is_bare: bool) -> Parsed<Expr> {
        let (start, next, is_factor) = (integral.span, self.here(), self.sees_factor());
        if !is_factor && !self.sees('/') {
            return Ok(integral);
        }
        let is_stray = is_factor && !self.sees_command(&["int"]);
        let mut factors = self.more_factors(integral.clone(), false)?;
        let [body, variable, from, to] = integral.children()[..] else { return Ok(integral) };
        let name = variable.as_name().unwrap_or("");
        let is_used = factors[1..].iter().any(|factor| factor.expr.mentions(name));
        let is_also_outside = from.mentions(name) || to.mentions(name);
        if is_also_outside || !(is_used || is_bare && is_factor) {
            if is_stray && !self.in_integral && self.prose.is_none() {
                let help = "put the differential last, or `\\cdot` after it";
                return Err(Self::ambiguous(next, "a factor after the differential", help));
            }
            return Ok(Expr::new(Node::Product(factors), self.since(start)));
        }
        factors[0].expr = body.clone();
        let first = usize::from(is_bare && is_factor);
        let body = Expr::joined(Node::Product, factors.split_off(first), self.since(next));
        self.note_open_end(variable, &[]);
        Ok(Expr::call("integral", vec![body, variable.clone(), from.clone(), to.clone()], start))
    }

    fn integrand(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let mut terms = vec![Operand::plain(self.body()?)];
        while self.differential.is_none() && (self.sees('+') || self.sees('-')) {
            let inverted = self.sees('-');
            self.bump();
            terms.push(Operand { inverted, expr: self.term()? });
        }
        Ok(Expr::joined(Node::Sum, terms, self.since(start)))
    }
}
