//! The tokens of a file that are still to be read.

use crate::base::source::Span;
use crate::syntax::latex::tokens::{Kind, Token, spell};

/// How far a search looks once failed ones have cost too much.
const SHORT_SIGHT: usize = 300;

/// The tokens are kept last first, so that an expansion is pushed onto the end.
pub struct Pending {
    tokens: Vec<Token>,
    /// How many are unread. Those above were read as arguments, and can be given back.
    pub unread: usize,
    /// How many of the unread ones come from the file itself, and not from a macro.
    own: usize,
    /// What failed searches may still cost, so that many unclosed braces take linear time.
    patience: usize,
}

impl Pending {
    pub fn of(mut tokens: Vec<Token>) -> Pending {
        tokens.reverse();
        let count = tokens.len();
        Pending { tokens, unread: count, own: count, patience: 16 * count }
    }

    pub fn pop(&mut self) -> Option<Token> {
        self.tokens.truncate(self.unread);
        self.unread = self.unread.checked_sub(1)?;
        self.tokens.pop()
    }

    pub fn push(&mut self, tokens: Vec<Token>) {
        self.own = self.own.min(self.unread);
        self.tokens.truncate(self.unread);
        self.tokens.extend(tokens.into_iter().rev());
        self.unread = self.tokens.len();
    }

    pub fn is_expanding(&self) -> bool {
        self.unread > self.own
    }

    pub fn drop_expansion(&mut self) {
        self.unread = self.unread.min(self.own);
    }

    /// Runs `read`, and gives back what it took if it fails.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Pending) -> Option<T>) -> Option<T> {
        let before = self.unread;
        let found = read(self);
        if found.is_none() {
            self.patience = self.patience.saturating_sub(before - self.unread);
            self.unread = before;
        }
        found
    }

    /// The unread tokens in order, as far as a search may look.
    pub fn ahead(&self) -> impl Iterator<Item = &Token> + Clone {
        let sight = if self.patience == 0 { SHORT_SIGHT } else { usize::MAX };
        self.tokens[..self.unread].iter().rev().take(sight)
    }

    pub fn peek(&self) -> Option<&Token> {
        self.ahead().take(SHORT_SIGHT).find(|token| !token.is_space())
    }

    /// The span of the token that was last read as part of an argument.
    pub fn last_span(&self) -> Option<Span> {
        self.tokens.get(self.unread).map(|token| token.span)
    }

    pub fn take_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token> {
        let token = self.tokens[..self.unread].last().filter(|token| wanted(token))?.clone();
        self.unread -= 1;
        Some(token)
    }

    pub fn skip_spaces(&mut self) {
        while self.take_if(Token::is_space).is_some() {}
    }

    pub fn token(&mut self) -> Option<Token> {
        self.skip_spaces();
        self.take_if(|_| true)
    }

    pub fn eat(&mut self, sign: char) -> bool {
        self.peek().is_some_and(|next| next.is(sign)) && self.token().is_some()
    }

    /// Takes the tokens up to the first at which `ends` holds, or fails where it gives `None`.
    pub fn through(&mut self, mut ends: impl FnMut(&Token) -> Option<bool>) -> Option<Vec<Token>> {
        let mut seen = 0;
        let outcome =
            self.ahead().inspect(|_| seen += 1).map(&mut ends).find(|ends| *ends != Some(false));
        if outcome != Some(Some(true)) {
            self.patience = self.patience.saturating_sub(seen);
            return None;
        }
        let found = self.ahead().take(seen - 1).cloned().collect();
        self.unread -= seen;
        Some(found)
    }

    /// The tokens before the next `close` outside braces, which is taken too.
    pub fn until(&mut self, close: &Kind) -> Option<Vec<Token>> {
        let mut depth = 0usize;
        self.through(|token| {
            let is_close = depth == 0 && token.kind == *close;
            if !is_close {
                depth = (depth + usize::from(token.is('{'))).checked_sub(token.is('}').into())?;
            }
            Some(is_close)
        })
    }

    pub fn between(&mut self, open: char, close: char) -> Option<Vec<Token>> {
        self.attempt(|pending| pending.eat(open).then(|| pending.until(&Kind::Char(close)))?)
    }

    pub fn option(&mut self) -> Option<Vec<Token>> {
        self.between('[', ']')
    }

    pub fn argument(&mut self) -> Option<Vec<Token>> {
        match self.peek()?.char() {
            Some('{') => self.between('{', '}'),
            Some('}') => None,
            _ => Some(vec![self.token()?]),
        }
    }

    /// An argument that is a name.
    pub fn name(&mut self) -> Option<String> {
        self.argument().map(|name| spell(&name).trim().to_owned())
    }
}
