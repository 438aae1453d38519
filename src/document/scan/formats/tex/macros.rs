//! A macro, and a call of it.

use super::super::groups::command;
use super::pending::Pending;
use crate::base::source::Span;
use crate::syntax::latex::tokens::{Kind, Token};

/// What an optional argument without a default is when it is left out.
pub const NO_VALUE: &str = "NoValue";
pub const TRUE: &str = "BooleanTrue";

#[derive(Clone)]
pub enum Parameter {
    Required,
    /// Between two signs, with its default.
    Optional(char, char, Option<Vec<Token>>),
    /// Whether a sign such as `*` follows.
    Flag(char),
    /// All up to these tokens, as in `\def\pair(#1,#2)`.
    Delimited(Vec<Kind>),
    /// A token that must follow the name, and is no argument.
    Literal(Kind),
}

#[derive(Clone, Default)]
pub struct Macro {
    pub parameters: Vec<Parameter>,
    pub body: Vec<Token>,
}

fn placed(tokens: &[Token], span: Span) -> Vec<Token> {
    tokens.iter().map(|token| Token { span, ..token.clone() }).collect()
}

impl Macro {
    pub fn of(body: Vec<Token>) -> Macro {
        Macro { parameters: Vec::new(), body }
    }

    /// The body with its arguments, cut short past `most` tokens. What the macro itself supplies
    /// takes the span of the whole call.
    pub fn call(&self, name: Span, pending: &mut Pending, most: u64) -> Option<Vec<Token>> {
        let arguments = pending.attempt(|pending| self.arguments(name, pending))?;
        let span = pending.last_span().map_or(name, |last| name.to(last));
        let (mut expansion, mut body) = (Vec::new(), self.body.iter().peekable());
        while let Some(token) = body.next().filter(|_| expansion.len() as u64 <= most) {
            let next = body.next_if(|_| token.is('#'));
            let number = next.and_then(|next| next.char()?.to_digit(10)?.checked_sub(1));
            match number.and_then(|number| arguments.get(number as usize)) {
                Some(argument) => expansion.extend_from_slice(argument),
                None => expansion.push(Token { span, ..next.unwrap_or(token).clone() }),
            }
        }
        Some(expansion)
    }

    fn arguments(&self, span: Span, pending: &mut Pending) -> Option<Vec<Vec<Token>>> {
        let mut arguments = Vec::new();
        let absent = || vec![command(NO_VALUE, span)];
        for parameter in &self.parameters {
            arguments.push(match parameter {
                Parameter::Required => pending.argument()?,
                Parameter::Optional(open, close, default) => pending
                    .between(*open, *close)
                    .or_else(|| default.as_ref().map(|default| placed(default, span)))
                    .unwrap_or_else(absent),
                Parameter::Flag(sign) if pending.eat(*sign) => vec![command(TRUE, span)],
                Parameter::Flag(_) => absent(),
                Parameter::Delimited(ends) => {
                    let argument = pending.until(ends.first()?)?;
                    for end in &ends[1..] {
                        pending.token().filter(|token| token.kind == *end)?;
                    }
                    argument
                }
                Parameter::Literal(kind) => {
                    pending.token().filter(|token| token.kind == *kind)?;
                    continue;
                }
            });
        }
        Some(arguments)
    }
}
