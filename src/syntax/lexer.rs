//! Tokens of the plain syntax.

use super::names::{spelled, subscript_digit, superscript_digit, typed};
use super::tree::Relation;
use crate::base::error::{Mistake, Parsed};
use crate::base::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(String),
    Name(String),
    Text(String),
    Latex,
    Relation(Relation),
    /// One of `+ - * / ^ ! ( ) [ ] , : √`.
    Sign(char),
    /// `..`
    Dots,
    /// An exponent in raised digits, with its minus sign.
    Raised(String),
    /// The end of the text, or in an audit file of the statement.
    End,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    source: u32,
    at: usize,
    /// Whether text in column 0 starts a new statement.
    by_statement: bool,
    statement_start: usize,
    last_end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, source: u32, by_statement: bool) -> Lexer<'a> {
        Lexer { text, source, at: 0, by_statement, statement_start: 0, last_end: 0 }
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        self.text[self.at..].chars().nth(ahead).map(typed)
    }

    fn bump(&mut self) -> Option<char> {
        let sign = self.text[self.at..].chars().next()?;
        self.at += sign.len_utf8();
        Some(typed(sign))
    }

    fn eat(&mut self, sign: char) -> bool {
        self.peek(0) == Some(sign) && self.bump().is_some()
    }

    fn take(&mut self, mut read: impl FnMut(char) -> Option<char>) -> String {
        let mut taken = String::new();
        while let Some(sign) = self.peek(0).and_then(&mut read) {
            taken.push(sign);
            self.bump();
        }
        taken
    }

    fn skip_blanks(&mut self) {
        loop {
            self.take(|sign| sign.is_whitespace().then_some(sign));
            if !self.eat('#') {
                return;
            }
            self.take(|sign| (sign != '\n').then_some(sign));
        }
    }

    fn since(&self, start: usize) -> Span {
        Span::new(self.source, start, self.at)
    }

    pub fn text_before(&self, span: Span) -> &str {
        &self.text[..span.start as usize]
    }

    fn at_end(&self) -> bool {
        let in_column_zero =
            self.text[..self.at].ends_with('\n') && !self.peek(0).is_some_and(char::is_whitespace);
        self.at == self.text.len()
            || self.by_statement && in_column_zero && self.at != self.statement_start
    }

    /// Moves to the next statement, if there is one.
    pub fn start_statement(&mut self) -> bool {
        self.skip_blanks();
        self.statement_start = self.at;
        self.at < self.text.len()
    }

    /// Reads an id, which may hold signs that are operators elsewhere.
    pub fn id(&mut self) -> (String, Span) {
        self.skip_blanks();
        if self.at_end() {
            return (String::new(), Span::new(self.source, self.last_end, self.last_end));
        }
        let start = self.at;
        let id = self.take(|sign| (sign.is_alphanumeric() || ".-_".contains(sign)).then_some(sign));
        self.last_end = self.at;
        (id, self.since(start))
    }

    pub fn next_token(&mut self) -> Parsed<(Token, Span)> {
        self.skip_blanks();
        if self.at_end() {
            return Ok((Token::End, Span::new(self.source, self.last_end, self.last_end)));
        }
        let start = self.at;
        let token = self.token().map_err(|message| {
            let width = self.text[start..].chars().next().map_or(0, char::len_utf8);
            Mistake::new(Span::new(self.source, start, start + width), message)
        })?;
        self.last_end = self.at;
        Ok((token, self.since(start)))
    }

    fn token(&mut self) -> Result<Token, String> {
        let first = self.peek(0).unwrap_or(' ');
        let digit_follows = self.peek(1).is_some_and(|sign| sign.is_ascii_digit());
        if first.is_ascii_digit() || first == '.' && digit_follows {
            return Ok(Token::Number(self.numeral()));
        }
        if first == '⁻' || superscript_digit(first).is_some() {
            let sign = if self.eat('⁻') { "-" } else { "" };
            let digits = self.take(superscript_digit);
            let raised = (!digits.is_empty()).then(|| Token::Raised(format!("{sign}{digits}")));
            return raised.ok_or("this raised minus sign has no digits".into());
        }
        if starts_name(first) || first == '\\' && self.peek(1).is_some_and(starts_name) {
            self.eat('\\');
            return Ok(Token::Name(self.name()));
        }
        self.bump();
        let relation = Token::Relation;
        Ok(match first {
            '"' | '\'' => Token::Text(self.quoted(first)?),
            '$' => self.latex()?,
            '.' if self.eat('.') => Token::Dots,
            '-' if self.eat('>') => Token::Sign('→'),
            '*' if self.eat('*') => Token::Sign('^'),
            '!' if self.eat('=') => relation(Relation::Unequal),
            '<' if self.eat('=') => relation(Relation::AtMost),
            '>' if self.eat('=') => relation(Relation::AtLeast),
            '=' => {
                self.eat('=');
                relation(Relation::Equal)
            }
            '≠' => relation(Relation::Unequal),
            '≤' => relation(Relation::AtMost),
            '≥' => relation(Relation::AtLeast),
            '<' => relation(Relation::Less),
            '>' => relation(Relation::Greater),
            '~' => relation(Relation::Rounds),
            '∞' => Token::Name("inf".into()),
            '∈' => Token::Name("in".into()),
            '…' => Token::Dots,
            sign if "+-*/^!()[],:√→".contains(sign) => Token::Sign(sign),
            '%' => return Err("write a percentage as a fraction, as in `50/100`".into()),
            '|' => return Err("write an absolute value as `abs(x)`".into()),
            '{' | '}' => return Err("braces belong to LaTeX, which goes between `$` signs".into()),
            other => return Err(format!("`{}` has no meaning here", other.escape_debug())),
        })
    }

    fn digits(&mut self) -> String {
        self.take(|sign| sign.is_ascii_digit().then_some(sign))
    }

    fn numeral(&mut self) -> String {
        let mut text = self.digits();
        if self.peek(1) != Some('.') && self.eat('.') {
            text = format!("{text}.{}", self.digits());
        }
        let signed = matches!(self.peek(1), Some('+' | '-'));
        let digit_follows =
            self.peek(1 + usize::from(signed)).is_some_and(|sign| sign.is_ascii_digit());
        if matches!(self.peek(0), Some('e' | 'E')) && digit_follows {
            (0..=usize::from(signed)).for_each(|_| text.extend(self.bump()));
            text += &self.digits();
        }
        text
    }

    fn name(&mut self) -> String {
        let mut name = String::new();
        while let Some(sign) = self.peek(0) {
            if subscript_digit(sign).is_some() {
                name = format!("{name}_{}", self.take(subscript_digit));
                continue;
            }
            let qualifies = sign == '.' && self.peek(1).is_some_and(starts_name);
            match spelled(sign) {
                Some(word) => name.push_str(word),
                None if starts_name(sign) || sign.is_ascii_digit() || qualifies => name.push(sign),
                None if sign == '\'' => name.push(sign),
                None => break,
            }
            self.bump();
        }
        name
    }

    /// Reads up to the closing quote. A string may run on over indented lines.
    fn quoted(&mut self, quote: char) -> Result<String, String> {
        let opened_straight = self.text[..self.at].ends_with(quote);
        let mut text = String::new();
        loop {
            let raw = self.text[self.at..].chars().next().filter(|_| !self.at_end());
            let raw = raw.ok_or(format!("this string has no closing {quote}"))?;
            self.bump();
            match raw {
                _ if raw == quote || !opened_straight && typed(raw) == quote => return Ok(text),
                '\\' if self.eat(quote) => text.push(quote),
                '\\' if self.eat('\\') => text.push('\\'),
                '\n' => {
                    self.take(|sign| (sign != '\n' && sign.is_whitespace()).then_some(sign));
                    text.push(' ');
                }
                _ => text.push(raw),
            }
        }
    }

    fn latex(&mut self) -> Result<Token, String> {
        let doubled = self.eat('$');
        while !self.at_end() {
            match self.bump() {
                Some('$') if !doubled || self.eat('$') => return Ok(Token::Latex),
                Some('\\') => drop(self.bump()),
                _ => {}
            }
        }
        Err("this `$` has no closing `$`".into())
    }
}

fn starts_name(sign: char) -> bool {
    sign.is_alphabetic() || sign == '_' || spelled(sign).is_some()
}
