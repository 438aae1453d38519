//! Numbers and marks as documents write them: `4.\overline{6}`, `3\frac12`, `25\%`, `30^\circ`, `A^T`.

use super::{Notation, PRIME};
use crate::base::error::Parsed;
use crate::syntax::latex::cursor::Parser;
use crate::syntax::latex::tokens::{Kind, Token, spell};
use crate::syntax::tree::{Expr, Node, Operand};

/// Puts braces around each comma that may be part of a number, as LaTeX's manuals ask.
pub fn with_commas_in_numbers(tokens: &[Token]) -> Vec<Token> {
    let (mut kept, mut depth) = (Vec::new(), 0);
    for (at, token) in tokens.iter().enumerate() {
        depth += i32::from(token.is_among("([{")) - i32::from(token.is_among(")]}"));
        let digits = || tokens[at + 1..].iter().map_while(Token::digit).count();
        let follows_digit = at > 0 && tokens[at - 1].digit().is_some();
        if token.is(',') && follows_digit && (digits() == 3 || depth == 0 && digits() > 0) {
            kept.extend(
                "{,}".chars().map(|sign| Token { kind: Kind::Char(sign), span: token.span }),
            );
        } else {
            kept.push(token.clone());
        }
    }
    kept
}

fn whole_number(expr: &Expr) -> Option<u64> {
    if let Node::Number(text) = &expr.node { text.parse().ok() } else { None }
}

fn sum_of(first: Expr, second: Expr) -> Expr {
    let span = first.span.to(second.span);
    Expr::new(Node::Sum(vec![Operand::plain(first), Operand::plain(second)]), span)
}

impl Parser<'_> {
    /// A number, with any digits that repeat, a fraction after it, a percent sign or dots.
    pub(super) fn quantity(&mut self) -> Parsed<Expr> {
        let number = self.number()?;
        let Node::Number(text) = number.node.clone() else { return Ok(number) };
        if let Some(repeating) = self.optional(|parser| parser.repeating_digits(&text)) {
            return Ok(sum_of(number, repeating));
        }
        if text.contains('.') {
            self.eat_dots();
        }
        if !text.contains('e') && self.eat_command(&["%", "percent"]) {
            let is_bare = self.flips("a percentage is its number");
            return Ok(if is_bare {
                number
            } else {
                Expr::number(format!("{text}e-2"), number.span)
            });
        }
        let fraction = whole_number(&number).and_then(|_| self.optional(Self::proper_fraction));
        Ok(fraction.into_iter().fold(number, sum_of))
    }

    /// The value of `\overline{6}` after the digits `before` it.
    fn repeating_digits(&mut self, before: &str) -> Option<Expr> {
        let places = match before.split_once('.') {
            Some((_, decimals)) => decimals.len(),
            None => self.eat('.').then_some(0)?,
        };
        let (tokens, span) =
            self.eat_command(&["overline", "bar", "dot"]).then(|| self.raw_argument().ok())??;
        let digits: String = tokens.iter().map(Token::digit).collect::<Option<_>>()?;
        let divisor = "9".repeat(digits.len()) + &"0".repeat(places);
        (!digits.is_empty()).then(|| Expr::number(digits, span).over(Expr::number(divisor, span)))
    }

    /// The second part of `3\frac12` or `3\;1/2`.
    fn proper_fraction(&mut self) -> Option<Expr> {
        self.peek();
        let is_slashed = self.number_starts(0);
        let (top, bottom) = if is_slashed {
            let top = self.number().ok()?;
            (top, (self.eat('/') && self.number_starts(0)).then(|| self.number().ok())??)
        } else {
            self.eat_command(&["frac", "tfrac", "dfrac", "nicefrac", "sfrac"]).then_some(())?;
            let mut digits = || {
                self.raw_argument()
                    .ok()
                    .map(|(tokens, span)| Expr::number(spell(&tokens).trim(), span))
            };
            (digits()?, digits()?)
        };
        let is_proper = whole_number(&top)? < whole_number(&bottom)? && !self.sees('^');
        (is_proper && (is_slashed || !self.flips("a number times a fraction")))
            .then(|| top.over(bottom))
    }

    /// The text of the next superscript, which is read if `is_wanted`.
    pub(in crate::syntax::latex) fn mark(
        &mut self,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Option<String> {
        self.optional(|parser| {
            parser.eat('^').then_some(())?;
            let is_styled = parser.eat_command(&["mathrm", "mathsf", "text", "textrm"]);
            let text = spell(&parser.raw_argument().ok()?.0).replace([' ', '{', '}'], "");
            Some(if is_styled { format!("\\mathrm{text}") } else { text })
                .filter(|text| is_wanted(text))
        })
    }

    /// `\frac{dg}{dx}(a)`, with one symbol or number in the bracket, as `g'(a)`.
    fn derivative_at_a_point(&mut self, factor: &Expr) -> Option<Expr> {
        let Node::Call(name, arguments) = &factor.node else { return None };
        let function = arguments.first()?.as_name().filter(|_| name == "diff" && self.sees('('))?;
        let point = self.bracketed(Self::sum).ok().filter(|point| point.children().is_empty())?;
        let (span, order) = (self.since(factor.span), arguments.get(2).cloned());
        let call = Expr::call(format!("{function}_of_#"), vec![point], span);
        Some(Expr::call(PRIME, vec![call, order.unwrap_or(Expr::number(1, span))], span))
    }

    /// A prime, a degree sign, a transpose or the ends of an evaluation after a factor.
    pub(in crate::syntax::latex) fn prose_postfix(
        &mut self,
        factor: &Expr,
    ) -> Parsed<Option<Expr>> {
        let (span, primes) = (factor.span, self.primes());
        if primes > 0 {
            // `(f(2x))'` is the derivative of the whole, and not `f'` at `2x`.
            let is_composed = matches!(&factor.node, Node::Call(name, arguments) if name.contains("_of_") && arguments.iter().any(|own| !own.children().is_empty()));
            let whole = Expr::new(Node::Product(vec![Operand::plain(factor.clone())]), span);
            return Ok(Some(Expr::call(
                PRIME,
                vec![if is_composed { whole } else { factor.clone() }, Expr::number(primes, span)],
                self.since(span),
            )));
        }
        if self.mark(|text| text == "\\circ").is_some()
            || self.eat('°')
            || self.eat_command(&["degree"])
        {
            let is_bare = self.flips("degrees are their number");
            let radians = [
                Operand::plain(factor.clone()),
                Operand::plain(Expr::name("pi", span)),
                Operand::inverted(Expr::number(180, span)),
            ];
            return Ok(Some(if is_bare {
                factor.clone()
            } else {
                Expr::new(Node::Product(radians.into()), self.since(span))
            }));
        }
        let is_number = matches!(factor.node, Node::Number(_)) || factor.as_name() == Some("e");
        let is_transpose = |text: &str| {
            let plain = ["\\mathrm", "\\mathsf", "\\text", "\\rm"]
                .iter()
                .fold(text, |text, font| text.trim_start_matches(font));
            !is_number
                && (["T", "\\top", "\\intercal", "\\dagger", "*", "\\ast"].contains(&plain)
                    || plain != text && ["t", "H"].contains(&plain))
        };
        if self.mark(is_transpose).is_some() {
            self.note(Notation::Matrix);
            return Ok(Some(Expr::call("transpose_of_#", vec![factor.clone()], self.since(span))));
        }
        if let Some(derivative) = self.optional(|parser| parser.derivative_at_a_point(factor)) {
            return Ok(Some(derivative));
        }
        let is_closed = self.previous().is_some_and(|last| last.is(']') || last.is(')'));
        if is_closed && self.sees_ends() {
            return self.evaluated(factor.clone()).map(Some);
        }
        Ok(None)
    }
}
