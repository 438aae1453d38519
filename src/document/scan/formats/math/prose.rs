//! Text inside mathematics, which may hold mathematics in turn.

use super::super::groups::Groups;
use super::super::names::silent_arguments;
use crate::syntax::latex::tokens::{Kind, Token};

pub enum Piece<'a> {
    Text(String),
    Math(&'a [Token]),
}

/// The printed text of some tokens.
pub fn text_of(tokens: &[Token]) -> String {
    let (groups, mut text, mut at) = (Groups::of(tokens), String::new(), 0);
    while let Some(token) = tokens.get(at) {
        at += 1;
        match &token.kind {
            Kind::Char('{' | '}') => {}
            Kind::Char(sign) if *sign != '~' => text.push(*sign),
            Kind::Command(name) if name == "%" => text.push('%'),
            Kind::Command(name) if ["'", "`", "\"", "^"].contains(&name.as_str()) => {}
            other => {
                if let Kind::Command(name) = other {
                    at = groups.after_arguments(at, silent_arguments(name));
                }
                text.push(' ');
            }
        }
    }
    text
}

pub fn pieces(tokens: &[Token]) -> Vec<Piece<'_>> {
    let (groups, mut found, mut start, mut at) = (Groups::of(tokens), Vec::new(), 0, 0);
    while let Some(token) = tokens.get(at) {
        let math = if token.is('$') || token.is_command(&["("]) {
            let closes = |&end: &usize| tokens[end].is('$') || tokens[end].is_command(&["(", ")"]);
            groups.level(at + 1).find(closes).map(|end| (at + 1..end, end + 1))
        } else {
            token.is_command(&["ensuremath"]).then(|| groups.argument(at + 1)).flatten()
        };
        match math {
            Some((content, after)) => {
                found.extend([
                    Piece::Text(text_of(&tokens[start..at])),
                    Piece::Math(&tokens[content]),
                ]);
                (start, at) = (after, after);
            }
            None => at += 1,
        }
    }
    found.push(Piece::Text(text_of(&tokens[start..])));
    found
}
