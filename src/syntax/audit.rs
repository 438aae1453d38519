//! The statements of an audit file.

use super::lexer::{Lexer, Token};
use super::plain::Parser;
use super::tree::{Expr, Relation};
use crate::base::error::{Mistake, Parsed};
use crate::base::limits::Limits;
use crate::base::source::Span;
use std::fmt::{Display, Formatter};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

pub enum Item {
    Title(Word),
    Source(Word),
    Note(Word),
    Use(Word),
    Var(Vec<Word>, Range),
    Let(Clause),
    /// `bound f(n) <= e`: the file vouches that `|f(n)| <= e`.
    Bound(Clause),
    Claim(Box<Claim>),
    /// A statement of the paper that cannot be checked, with the reason.
    Skip(Word, Word),
    /// A claim for each row of a file of printed values.
    Table(Word, Box<Claim>),
    Plot(Plot),
}

/// An interval of reals or integers. An infinite end is the name `inf`, perhaps negated.
#[derive(Clone, Debug)]
pub struct Range {
    pub integer: bool,
    pub ends: [Expr; 2],
    pub closed: [bool; 2],
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub name: Word,
    /// Names, or constants that the arguments must equal.
    pub parameters: Vec<Expr>,
    pub body: Expr,
    pub conditions: Vec<Expr>,
}

/// A chain of relations with its `for`, `at` and `as` clauses.
#[derive(Clone, Debug)]
pub struct Statement {
    pub chain: Expr,
    pub conditions: Vec<Expr>,
    pub fixed: Vec<(Word, Expr)>,
    /// For an asymptotic statement, the variable that grows and the values to try.
    pub growing: Option<(Word, Vec<Expr>)>,
    /// For `as x -> a`, the variable and its point.
    pub tending: Option<(Word, Expr)>,
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub id: Word,
    pub statement: Statement,
    pub fix: Option<Statement>,
    pub cause: Option<Word>,
    pub impact: Option<Word>,
    pub note: Option<Word>,
}

#[derive(Clone, Debug)]
pub struct Plot {
    pub title: Word,
    pub variable: Word,
    pub range: Range,
    pub logarithmic: bool,
    pub curves: Vec<(Word, Expr)>,
}

const STATEMENTS: [&str; 11] =
    ["title", "source", "note", "use", "var", "let", "bound", "claim", "skip", "table", "plot"];

pub fn parse(text: &str, source: u32, limits: &Limits) -> Parsed<Vec<Item>> {
    let mut parser = Parser::new(Lexer::new(text, source, true), limits);
    let mut items = Vec::new();
    while parser.lexer.start_statement() {
        parser.advance()?;
        items.push(parser.item()?);
        parser.finish()?;
    }
    Ok(items)
}

impl Parser<'_> {
    fn item(&mut self) -> Parsed<Item> {
        let keyword = match &self.token {
            Token::Name(word) if STATEMENTS.contains(&word.as_str()) => word.clone(),
            other => {
                let mistake = self
                    .expected("a statement such as `var`, `let` or `claim`")
                    .with_help("indent a line that continues the statement before it");
                return Err(match other {
                    Token::Name(word) => mistake.suggesting(word, STATEMENTS),
                    _ => mistake,
                });
            }
        };
        if let "claim" | "skip" | "table" = keyword.as_str() {
            let id = self.id()?;
            return Ok(match keyword.as_str() {
                "claim" => Item::Claim(Box::new(self.claim(id)?)),
                "skip" => Item::Skip(id, self.string()?),
                _ => Item::Table(self.string()?, Box::new(self.claim(id)?)),
            });
        }
        self.advance()?;
        Ok(match keyword.as_str() {
            "title" => Item::Title(self.string()?),
            "source" => Item::Source(self.string()?),
            "note" => Item::Note(self.string()?),
            "use" => Item::Use(self.string()?),
            "var" => Item::Var(self.list(Self::word)?, self.range()?),
            "let" => Item::Let(self.clause(Relation::Equal)?),
            "bound" => Item::Bound(self.clause(Relation::AtMost)?),
            _ => Item::Plot(self.plot()?),
        })
    }

    fn id(&mut self) -> Parsed<Word> {
        let (text, span) = self.lexer.id();
        self.advance()?;
        if text.is_empty() {
            return Err(self.expected("an id such as `eq-3`"));
        }
        self.expect(&Token::Sign(':'), "`:` after the id")
            .map_err(|mistake| mistake.with_help("an id is letters, digits, `.`, `-` and `_`"))?;
        Ok(Word { text, span })
    }

    fn word(&mut self) -> Parsed<Word> {
        self.name().map(|(text, span)| Word { text, span })
    }

    fn string(&mut self) -> Parsed<Word> {
        match self.token.clone() {
            Token::Text(text) => Ok(Word { text, span: self.advance()? }),
            _ => Err(self.expected("a string in quotes")),
        }
    }

    fn one_of(&mut self, choices: &[&str]) -> Parsed<Word> {
        match &self.token {
            Token::Name(word) if choices.contains(&word.as_str()) => self.word(),
            _ => Err(self.expected(&format!("one of {}", choices.join(", ")))),
        }
    }

    fn range(&mut self) -> Parsed<Range> {
        self.expect(&Token::Name("in".into()), "`in` and a range")?;
        let help =
            "a range is real, as in `(0, 1)` or `[0, inf)`, or integer, as in `0..` or `1..10`";
        self.interval().map_err(|mistake| mistake.with_help(help))
    }

    fn interval(&mut self) -> Parsed<Range> {
        if let Token::Sign(open @ ('(' | '[')) = self.token {
            let before = (self.lexer.clone(), self.token.clone(), self.span);
            self.advance()?;
            let lower = self.sum()?;
            if self.eat_sign(',')? {
                let upper = self.sum()?;
                let closed = [open == '[', self.eat_sign(']')?];
                if !closed[1] {
                    self.expect(&Token::Sign(')'), "`)` or `]`")?;
                }
                return Ok(Range { integer: false, ends: [lower, upper], closed });
            }
            // The bracket belongs to the first end of an integer range.
            (self.lexer, self.token, self.span) = before;
        }
        let infinity = Expr::name("inf", self.span);
        let lower =
            if self.token == Token::Dots { infinity.clone().negated() } else { self.sum()? };
        self.expect(&Token::Dots, "`..`")?;
        let upper = if self.token == Token::End { infinity } else { self.sum()? };
        Ok(Range { integer: true, ends: [lower, upper], closed: [true; 2] })
    }

    fn clause(&mut self, relation: Relation) -> Parsed<Clause> {
        let name = self.word()?;
        let (open, mut parameters) = (self.span, Vec::new());
        if self.eat_sign('(')? {
            parameters = self.list(Self::sum)?;
            self.close(')', open)?;
        }
        self.expect(&Token::Relation(relation), &format!("`{}`", relation.symbol()))?;
        let body = self.sum()?;
        let conditions =
            if self.eat_word("for")? { self.list(Self::expression)? } else { Vec::new() };
        Ok(Clause { name, parameters, body, conditions })
    }

    fn assigned<T>(&mut self, value: fn(&mut Self) -> Parsed<T>) -> Parsed<(Word, T)> {
        let name = self.word()?;
        self.expect(&Token::Relation(Relation::Equal), "`=`")?;
        Ok((name, value(self)?))
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let mut statement = Statement::new(self.expression()?);
        loop {
            if self.eat_word("for")? {
                statement.conditions.extend(self.list(Self::expression)?);
            } else if self.eat_word("at")? {
                statement.fixed.extend(self.list(|parser| parser.assigned(Self::sum))?);
            } else if statement.growing.is_none()
                && statement.tending.is_none()
                && self.eat_word("as")?
            {
                let name = self.word()?;
                if self.eat_sign('→')? {
                    statement.tending = Some((name, self.sum()?));
                } else {
                    self.expect(&Token::Relation(Relation::Equal), "`->` or `=`")?;
                    statement.growing = Some((name, self.list(Self::sum)?));
                }
            } else {
                return Ok(statement);
            }
        }
    }

    /// Reads `key:`, if the next tokens are a name and a colon.
    fn key(&mut self, keys: &[&str]) -> Parsed<Option<Word>> {
        let colon_follows = matches!(self.lexer.clone().next_token(), Ok((Token::Sign(':'), _)));
        if !(matches!(self.token, Token::Name(_)) && colon_follows) {
            return Ok(None);
        }
        let key = self.one_of(keys)?;
        self.advance()?;
        Ok(Some(key))
    }

    fn claim(&mut self, id: Word) -> Parsed<Claim> {
        let mut claim = Claim::new(id, self.statement()?);
        while let Some(key) = self.key(&["fix", "cause", "impact", "note"])? {
            let repeated = match key.text.as_str() {
                "fix" => claim.fix.replace(self.statement()?).is_some(),
                "cause" => claim
                    .cause
                    .replace(self.one_of(&["paper", "transcription", "unknown"])?)
                    .is_some(),
                "impact" => claim.impact.replace(self.one_of(&["result", "local"])?).is_some(),
                _ => claim.note.replace(self.string()?).is_some(),
            };
            if repeated {
                return Err(Mistake::new(
                    key.span,
                    format!("this claim already has a `{}:`", key.text),
                ));
            }
        }
        if let Some(fix) = &mut claim.fix {
            fix.inherit(&claim.statement);
        }
        Ok(claim)
    }

    fn plot(&mut self) -> Parsed<Plot> {
        let title = self.string()?;
        self.expect(&Token::Name("for".into()), "`for` and the variable of the horizontal axis")?;
        let (variable, range) = (self.word()?, self.range()?);
        let mut plot = Plot { title, variable, range, logarithmic: false, curves: Vec::new() };
        while let Some(key) = self.key(&["curve", "axis"])? {
            if key.text == "axis" {
                plot.logarithmic = self.one_of(&["linear", "log"])?.text == "log";
            } else {
                plot.curves.push((self.string()?, self.sum()?));
            }
        }
        if plot.curves.is_empty() {
            return Err(self.expected("`curve:`, a label in quotes and an expression"));
        }
        Ok(plot)
    }
}

impl Claim {
    pub fn new(id: Word, statement: Statement) -> Claim {
        Claim { id, statement, fix: None, cause: None, impact: None, note: None }
    }
}

impl Clause {
    /// Its conditions and its body.
    pub fn formulas(&self) -> impl Iterator<Item = &Expr> {
        self.conditions.iter().chain([&self.body])
    }
}

impl Statement {
    pub fn new(chain: Expr) -> Statement {
        Statement { chain, conditions: Vec::new(), fixed: Vec::new(), growing: None, tending: None }
    }

    /// A fix keeps each clause of its claim that it does not restate.
    fn inherit(&mut self, claim: &Statement) {
        if self.conditions.is_empty() {
            self.conditions.clone_from(&claim.conditions);
        }
        if self.fixed.is_empty() {
            self.fixed.clone_from(&claim.fixed);
        }
        let is_asymptotic = self.chain.mentions("O")
            || self.chain.mentions("o")
            || self.chain.steps().iter().any(|step| step.1 == Relation::Rounds);
        if self.tending.is_none() && self.growing.is_none() && is_asymptotic {
            self.tending.clone_from(&claim.tending);
        }
    }

    pub fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        std::iter::once(&mut self.chain)
            .chain(&mut self.conditions)
            .chain(self.fixed.iter_mut().map(|(_, value)| value))
            .chain(self.growing.iter_mut().flat_map(|(_, values)| values))
            .chain(self.tending.iter_mut().map(|(_, point)| point))
    }

    /// The `for`, `at` and `as` clauses, each after a space.
    pub fn clauses(&self) -> String {
        let fixed = self.fixed.iter().map(|(name, value)| format!("{} = {value}", name.text));
        let mut text = listed(" for ", &self.conditions) + &listed(" at ", fixed);
        if let Some((name, values)) = &self.growing {
            text += &listed(&format!(" as {} = ", name.text), values);
        }
        if let Some((name, point)) = &self.tending {
            text += &format!(" as {} -> {point}", name.text);
        }
        text
    }
}

fn listed(prefix: &str, items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() { String::new() } else { format!("{prefix}{}", items.join(", ")) }
}

impl Display for Statement {
    fn fmt(&self, out: &mut Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}{}", self.chain, self.clauses())
    }
}

impl Clause {
    /// The name with its parameters.
    pub fn head(&self) -> String {
        let close = if self.parameters.is_empty() { "" } else { ")" };
        format!("{}{}{close}", self.name.text, listed("(", &self.parameters))
    }
}

impl Display for Clause {
    fn fmt(&self, out: &mut Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} = {}{}", self.head(), self.body, listed(" for ", &self.conditions))
    }
}

impl Range {
    pub fn all_reals(span: Span) -> Range {
        let infinity = Expr::name("inf", span);
        Range { integer: false, ends: [infinity.clone().negated(), infinity], closed: [false; 2] }
    }
}

impl Display for Range {
    fn fmt(&self, out: &mut Formatter<'_>) -> std::fmt::Result {
        let [lower, upper] = &self.ends;
        if !self.integer {
            let [open, close] = self.closed.map(usize::from);
            write!(out, "{}{lower}, {upper}{}", ["(", "["][open], [")", "]"][close])
        } else if upper.as_name() == Some("inf") {
            write!(out, "{lower}..")
        } else {
            write!(out, "{lower}..{upper}")
        }
    }
}
