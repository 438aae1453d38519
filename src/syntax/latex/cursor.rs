//! The LaTeX parser's position, and its chains, sums and products.

use super::layout::{significant, with_depths};
use super::prose::{Prose, widen_operator};
use super::tokens::{Kind, Token, argument};
use super::{Meaning, Vocabulary};
use crate::base::error::{Mistake, Parsed};
use crate::base::limits::{Limits, past};
use crate::base::source::Span;
use crate::syntax::tree::{Expr, Node, Operand, Relation};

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
    fn blanks_before(&mut self) -> impl Iterator<Item = &Kind> {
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
