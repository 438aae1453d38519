//! The LaTeX parser's position, and what it sees from there.

use super::layout::{significant, with_depths};
use super::prose::Prose;
use super::tokens::{Kind, Token, argument};
use super::{Meaning, Vocabulary};
use crate::base::error::{Mistake, Parsed};
use crate::base::limits::{Limits, past};
use crate::base::source::Span;
use crate::syntax::tree::Expr;

pub(super) struct Parser<'a> {
    tokens: Vec<Token>,
    pub at: usize,
    around: Span,
    pub names: Vocabulary<'a>,
    depth: u64,
    deepest: u64,
    /// Whether `|` closes an absolute value here.
    pub in_bars: bool,
    /// Whether `dx` ends an integrand here.
    pub in_integral: bool,
    /// The differential of the integral being read, if a numerator held it.
    pub differential: Option<Expr>,
    /// Whether `&` and `\\` divide the cases of a `cases`.
    pub in_cases: bool,
    /// The indices of the sums and products around here.
    pub indices: Vec<String>,
    /// The variables of operators that reach to the end of their term, with where that was.
    pub open_ended: Vec<(String, usize)>,
    /// Whether this is a look ahead, inside which there is no other.
    pub is_preview: bool,
    /// Set in a document, where more is read and ambiguities are choices.
    pub prose: Option<&'a Prose<'a>>,
    /// Whether an ambiguity that version 1 of the audit language admits takes its reading there.
    pub is_lenient: bool,
}

impl<'a> Parser<'a> {
    pub fn new(
        tokens: &[Token],
        around: Span,
        names: Vocabulary<'a>,
        limits: &Limits,
    ) -> Parser<'a> {
        Parser {
            tokens: significant(tokens),
            at: 0,
            around,
            names,
            depth: 0,
            deepest: limits.nesting,
            in_bars: false,
            in_integral: false,
            differential: None,
            in_cases: false,
            indices: Vec::new(),
            open_ended: Vec::new(),
            is_preview: false,
            prose: None,
            is_lenient: false,
        }
    }

    pub fn in_prose(self, prose: &'a Prose<'a>) -> Parser<'a> {
        Parser { prose: Some(prose), ..self }
    }

    /// Reads all the tokens with `rule`, allowing the punctuation of a sentence at the end.
    pub fn whole<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let result = rule(self)?;
        while self.peek().is_some_and(|token| token.char().is_some_and(|sign| ".,;".contains(sign)))
        {
            let mark = self.bump();
            if self.peek().is_some_and(|token| !token.is('.')) {
                return Err(Mistake::new(mark, "a second formula starts here")
                    .with_help("a condition goes outside the dollars, after `for`"));
            }
        }
        match self.peek() {
            None => Ok(result),
            Some(_) => Err(self.unexpected("an operator")),
        }
    }

    /// Reads other tokens, such as a command's argument, as a whole.
    pub fn inside<T>(
        &mut self,
        tokens: &[Token],
        around: Span,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.deeper(|parser| {
            let mut inner = Parser {
                tokens: tokens.to_vec(),
                at: 0,
                around,
                in_bars: false,
                in_integral: false,
                differential: None,
                in_cases: false,
                indices: parser.indices.clone(),
                open_ended: Vec::new(),
                ..*parser
            };
            let result = rule(&mut inner)?;
            parser.differential = parser.differential.take().or(inner.differential.take());
            inner.peek().is_none().then_some(result).ok_or_else(|| inner.unexpected("an operator"))
        })
    }

    pub fn deeper<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= self.deepest {
            return Err(Mistake::new(
                self.here(),
                past("this is nested too deeply", "nesting", self.deepest),
            ));
        }
        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        result
    }

    /// Reads with `rule`, and goes back if it finds nothing.
    pub fn optional<T>(&mut self, rule: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        rule(self).or_else(|| {
            self.at = start;
            None
        })
    }

    /// Tests what comes next, and goes back.
    pub fn ahead<T>(&mut self, test: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.at;
        let found = test(self);
        self.at = start;
        found
    }

    /// What `rule` would read next. Previews do not nest, since that would take exponential time.
    pub fn preview(&mut self, rule: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Option<Expr>> {
        if std::mem::replace(&mut self.is_preview, true) {
            return Ok(None);
        }
        let (differential, open_ended) = (self.differential.clone(), self.open_ended.len());
        let found = self.ahead(rule).map(Some);
        self.open_ended.truncate(open_ended);
        (self.differential, self.is_preview) = (differential, false);
        found
    }

    pub fn is_value(&self, name: &str) -> bool {
        matches!((self.names)(name), Meaning::Value | Meaning::Integer)
    }

    pub fn rest(&self) -> &[Token] {
        &self.tokens[self.at..]
    }

    /// The blanks before the next token.
    pub fn blanks_before(&mut self) -> impl Iterator<Item = &Kind> {
        self.peek();
        let before = self.tokens[..self.at].iter().rev();
        before.take_while(|token| token.is_space()).map(|token| &token.kind)
    }

    pub fn follows_blank(&mut self) -> bool {
        self.blanks_before().next().is_some()
    }

    pub fn follows_gap(&mut self) -> bool {
        self.blanks_before().any(|kind| matches!(kind, Kind::Gap { .. }))
    }

    pub fn previous(&self) -> Option<&Token> {
        self.tokens[..self.at].iter().rfind(|token| !token.is_space())
    }

    /// Turns a next `^2_x` into `_x^{2}`, which TeX prints the same.
    pub fn put_subscript_first(&mut self) {
        let start = self.at;
        let scripts = self.ahead(|parser| {
            let mark = parser.peek().filter(|token| token.is('^'))?.clone();
            parser.bump();
            let (above, span) = parser.raw_argument().ok()?;
            let below = parser.sees('_').then_some(parser.at)?;
            parser.bump();
            let (_, last) = parser.subscript().ok()?;
            // The closing brace stands for the end of both scripts.
            let [open, close] = [('{', span), ('}', last)]
                .map(|(sign, span)| Token { kind: Kind::Char(sign), span });
            let swapped = [&parser.tokens[below..parser.at], &[mark, open], &above, &[close]];
            Some((swapped.concat(), parser.at))
        });
        if let Some((swapped, end)) = scripts {
            self.tokens.splice(start..end, swapped);
        }
    }

    /// Whether the next argument is all one bracket, as in `^{(k)}`.
    pub fn sees_bracketed_script(&mut self) -> bool {
        let Some((inner, _)) = argument(&self.tokens, self.at) else { return false };
        let mut outer =
            with_depths(inner).filter(|(token, depth)| *depth == 0 && !token.is_space());
        outer.next().is_some_and(|(token, _)| token.is(')')) && outer.next().is_none()
    }

    /// Whether braces come next that hold a sign outside any bracket. They do not show in print.
    pub fn sees_braced_sign(&mut self) -> bool {
        // In a document they mostly come from macros, whose authors meant them to group.
        if self.prose.is_some() || self.is_lenient {
            return false;
        }
        let Some((inner, _)) = self.sees('{').then(|| argument(&self.tokens, self.at)).flatten()
        else {
            return false;
        };
        with_depths(inner).any(|(token, depth)| depth == 0 && (token.is('+') || token.is('-')))
    }

    pub fn braces_as_brackets(span: Span) -> Mistake {
        Self::ambiguous(span, "a sum in braces, which do not print,", "put it in brackets")
    }

    /// The next token, even if it is a blank.
    pub fn adjacent(&self, ahead: usize) -> Option<&Token> {
        self.tokens.get(self.at + ahead)
    }

    pub fn peek(&mut self) -> Option<&Token> {
        let is_break = |token: &Token| token.is('&') || token.is_command(&["\\"]);
        while self
            .adjacent(0)
            .is_some_and(|token| token.is_space() || !self.in_cases && is_break(token))
        {
            self.at += 1;
        }
        self.adjacent(0)
    }

    pub fn sees(&mut self, sign: char) -> bool {
        self.peek().is_some_and(|token| token.is(sign))
    }

    pub fn sees_command(&mut self, names: &[&str]) -> bool {
        self.peek().is_some_and(|token| token.is_command(names))
    }

    pub fn here(&mut self) -> Span {
        let next = self.peek().map(|token| token.span);
        next.or(self.tokens.last().map(|token| token.span)).unwrap_or(self.around)
    }

    pub fn bump(&mut self) -> Span {
        let span = self.here();
        self.at = self.tokens.len().min(self.at + 1);
        span
    }

    pub fn since(&self, start: Span) -> Span {
        let last = self.tokens[..self.at]
            .iter()
            .rfind(|token| !token.is_space() && !token.is('&') && !token.is_command(&["\\"]));
        last.map_or(start, |last| start.to(last.span))
    }

    pub fn eat(&mut self, sign: char) -> bool {
        let found = self.sees(sign);
        self.at += usize::from(found);
        found
    }

    pub fn eat_command(&mut self, names: &[&str]) -> bool {
        let found = self.sees_command(names);
        self.at += usize::from(found);
        found
    }

    pub fn unexpected(&mut self, wanted: &str) -> Mistake {
        let message = match self.peek() {
            Some(token) => format!("expected {wanted}, found `{token}`"),
            None => format!("the formula ends where {wanted} should follow"),
        };
        Mistake::new(self.here(), message)
    }

    pub fn ambiguous(span: Span, what: &str, help: &str) -> Mistake {
        Mistake::new(span, format!("{what} is ambiguous")).with_help(help)
    }

    /// Refuses an ambiguity, unless the parser is lenient.
    pub fn doubt(&self, mistake: Mistake) -> Parsed<()> {
        if self.is_lenient { Ok(()) } else { Err(mistake) }
    }

    /// The tokens of the next argument, and its span with any braces.
    pub fn raw_argument(&mut self) -> Parsed<(Vec<Token>, Span)> {
        let start = self.here();
        if self.sees('{') && argument(&self.tokens, self.at).is_none() {
            return Err(Mistake::new(start, "this brace is never closed"));
        }
        let found = argument(&self.tokens, self.at).map(|(tokens, after)| (tokens.to_vec(), after));
        let (tokens, after) = found.ok_or_else(|| self.unexpected("an argument"))?;
        self.at = after;
        Ok((tokens, self.since(start)))
    }

    /// A command's argument or an exponent.
    pub fn argument(&mut self) -> Parsed<Expr> {
        // TeX expands a command with arguments of its own, as in `x^\frac12`.
        if self.sees_command(&[
            "frac", "tfrac", "dfrac", "sqrt", "binom", "mathrm", "bar", "hat", "tilde",
        ]) {
            return self.deeper(Self::primary);
        }
        let (tokens, span) = self.raw_argument()?;
        self.inside(&tokens, span, Self::group)
    }

    /// What may stand between braces: a sum, or two with `\over` or `\choose` between them.
    pub fn group(&mut self) -> Parsed<Expr> {
        let top = self.sum()?;
        if self.eat_command(&["over"]) {
            return Ok(top.over(self.sum()?));
        }
        if self.eat_command(&["choose"]) {
            let (start, bottom) = (top.span, self.sum()?);
            return Ok(Expr::call("binomial", vec![top, bottom], self.since(start)));
        }
        Ok(top)
    }
}
