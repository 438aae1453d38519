//! Tokens with their braces paired, so that finding an argument takes constant time.

use crate::base::source::Span;
use crate::syntax::latex::tokens::{Kind, Token, spell};
use std::ops::Range;

/// No optional argument has more tokens and groups than this, and no name of an environment.
const LONGEST_OPTION: usize = 200;

pub fn command(name: &str, span: Span) -> Token {
    Token { kind: Kind::Command(name.into()), span }
}

pub fn sign(sign: char, span: Span) -> Token {
    Token { kind: Kind::Char(sign), span }
}

pub fn space(span: Span) -> Token {
    Token { kind: Kind::Space(false), span }
}

pub struct Groups<'a> {
    pub tokens: &'a [Token],
    /// Where each opening brace is closed, and 0 for any other token.
    closers: Vec<u32>,
}

impl<'a> Groups<'a> {
    pub fn of(tokens: &'a [Token]) -> Groups<'a> {
        let (mut closers, mut open) = (vec![0; tokens.len()], Vec::new());
        for (at, token) in tokens.iter().enumerate() {
            match token.char() {
                Some('{') => open.push(at),
                Some('}') => open.pop().into_iter().for_each(|start| closers[start] = at as u32),
                _ => {}
            }
        }
        Groups { tokens, closers }
    }

    pub fn is(&self, at: usize, sign: char) -> bool {
        self.tokens.get(at).is_some_and(|token| token.is(sign))
    }

    pub fn closer(&self, at: usize) -> Option<usize> {
        self.closers.get(at).filter(|&&end| end > 0).map(|&end| end as usize)
    }

    /// The positions from `start` on, without those inside groups, to the end of its own group.
    pub fn level(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |&at| Some(self.closer(at).unwrap_or(at) + 1))
            .take_while(|&at| at < self.tokens.len() && !self.is(at, '}'))
    }

    pub fn after_spaces(&self, at: usize) -> usize {
        (at..self.tokens.len()).find(|&at| !self.tokens[at].is_space()).unwrap_or(self.tokens.len())
    }

    pub fn after_star(&self, at: usize) -> usize {
        at + usize::from(self.is(at, '*'))
    }

    /// The content of the next group, or the next token, and the position after it.
    pub fn argument(&self, at: usize) -> Option<(Range<usize>, usize)> {
        let at = self.after_spaces(at);
        match self.tokens.get(at)?.char() {
            Some('{') => self.closer(at).map(|end| (at + 1..end, end + 1)),
            Some('}' | '$') => None,
            _ => Some((at..at + 1, at + 1)),
        }
    }

    pub fn after_argument(&self, at: usize) -> usize {
        self.argument(at).map_or(at, |(_, after)| after)
    }

    /// The content of the square brackets that start exactly at `at`, and the position after them.
    pub fn option(&self, at: usize) -> Option<(Range<usize>, usize)> {
        let mut inside = self.is(at, '[').then(|| self.level(at).take(LONGEST_OPTION))?;
        inside.find(|&end| self.is(end, ']')).map(|end| (at + 1..end, end + 1))
    }

    pub fn after_option(&self, at: usize) -> usize {
        self.option(at).map_or(at, |(_, after)| after)
    }

    /// The position after a star, options and `count` arguments.
    pub fn after_arguments(&self, at: usize, count: usize) -> usize {
        let after_options = |at| self.after_option(self.after_option(at));
        (0..count).fold(self.after_star(at), |at, _| self.after_argument(after_options(at)))
    }

    /// The environment that the command at `at` names, without a star, and the position after it.
    pub fn environment(&self, at: usize, command: &str) -> Option<(String, usize)> {
        self.tokens.get(at).filter(|token| token.is_command(&[command]))?;
        let (name, after) =
            self.argument(at + 1).filter(|(name, _)| name.len() < LONGEST_OPTION)?;
        Some((spell(&self.tokens[name]).trim_end_matches('*').to_owned(), after))
    }
}
