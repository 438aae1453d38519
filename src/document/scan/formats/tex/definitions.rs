//! The commands that define macros.

use super::super::groups::command;
use super::macros::{Macro, Parameter};
use super::pending::Pending;
use super::{Expander, PRIMITIVE};
use crate::base::source::Span;
use crate::syntax::latex::tokens::{Kind, Token, spell, tokenize};
use std::rc::Rc;

/// TeX allows nine parameters; this leaves room for what delimits them.
const LONGEST_PATTERN: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Definer {
    Latex,
    Tex,
    Alias,
    Operator,
    Delimiters,
    Xparse,
}

impl Definer {
    pub fn named(name: &str) -> Option<Definer> {
        Some(match name {
            "newcommand"
            | "renewcommand"
            | "providecommand"
            | "DeclareRobustCommand"
            | "newrobustcmd"
            | "renewrobustcmd" => Definer::Latex,
            "def" | "gdef" | "edef" | "xdef" => Definer::Tex,
            "let" | "NewCommandCopy" | "LetLtxMacro" => Definer::Alias,
            "DeclareMathOperator" => Definer::Operator,
            "DeclarePairedDelimiter" | "DeclarePairedDelimiterX" => Definer::Delimiters,
            _ if name.ends_with("DocumentCommand") => Definer::Xparse,
            _ => return None,
        })
    }
}

/// The `[2][default]` of `\newcommand`.
pub fn counted_parameters(pending: &mut Pending) -> Option<Vec<Parameter>> {
    let count = pending.option().map_or(Some(0), |count| spell(&count).trim().parse().ok());
    let mut parameters = vec![Parameter::Required; count.filter(|count| *count < 10)?];
    if let (Some(default), Some(first)) = (pending.option(), parameters.first_mut()) {
        *first = Parameter::Optional('[', ']', Some(default));
    }
    Some(parameters)
}

/// The `s O{1} m` of `\NewDocumentCommand`, if all its kinds are known.
pub fn specified_parameters(specification: Vec<Token>) -> Option<Vec<Parameter>> {
    let (mut letters, mut parameters) = (Pending::of(specification), Vec::new());
    while let Some(letter) = letters.token() {
        let letter = letter.char().filter(|_| parameters.len() < 9)?;
        let mut sign = || letters.token()?.char();
        let (open, close) = match letter.to_ascii_lowercase() {
            '+' | '!' => continue,
            'o' => ('[', ']'),
            'g' => ('{', '}'),
            'd' | 'r' => (sign()?, sign()?),
            other => {
                parameters.push(match other {
                    'm' => Parameter::Required,
                    's' => Parameter::Flag('*'),
                    't' => Parameter::Flag(sign()?),
                    _ => return None,
                });
                continue;
            }
        };
        let default = letter.is_uppercase().then(|| letters.argument()).flatten();
        parameters.push(Parameter::Optional(open, close, default));
    }
    Some(parameters)
}

/// The `(#1,#2)` of `\def`.
fn patterned_parameters(pattern: &[Token]) -> Vec<Parameter> {
    let mut pieces = pattern.split(|token| token.is('#'));
    let visible = |tokens: &[Token]| -> Vec<Kind> {
        tokens.iter().filter(|token| !token.is_space()).map(|token| token.kind.clone()).collect()
    };
    let literals = visible(pieces.next().unwrap_or(&[])).into_iter().map(Parameter::Literal);
    let arguments = pieces.map(|piece| match visible(piece.get(1..).unwrap_or(&[])) {
        ends if ends.is_empty() => Parameter::Required,
        ends => Parameter::Delimited(ends),
    });
    literals.chain(arguments).collect()
}

fn paired_delimiters(has_body: bool, span: Span, pending: &mut Pending) -> Option<Macro> {
    let own = if has_body { counted_parameters(pending)? } else { vec![Parameter::Required] };
    let (left, right) = (pending.argument()?, pending.argument()?);
    let mut inside = if has_body { pending.argument()? } else { tokenize("#1", span) };
    // The star and the size come first, so each parameter moves up by two.
    for at in 1..inside.len() {
        let number = inside[at].char().and_then(|digit| digit.to_digit(10));
        if let Some(number) = number.filter(|_| inside[at - 1].is('#')) {
            inside[at].kind = Kind::Char(char::from_digit(number + 2, 10)?);
        }
    }
    inside.retain(|token| !token.is_command(&["delimsize"]));
    let sized = |side, delimiter: Vec<Token>| match delimiter.len() {
        1 => [vec![command(side, span)], delimiter].concat(),
        _ => delimiter,
    };
    Some(Macro {
        parameters: [vec![Parameter::Flag('*'), Parameter::Optional('[', ']', None)], own].concat(),
        body: [sized("left", left), inside, sized("right", right)].concat(),
    })
}

impl Expander<'_> {
    pub(super) fn define(
        &mut self,
        definer: Definer,
        token: &Token,
        pending: &mut Pending,
    ) -> Option<()> {
        let spelling = token.command()?;
        pending.eat('*');
        let name = pending.argument()?.iter().find_map(Token::command).unwrap_or("").to_owned();
        let definition = match definer {
            Definer::Latex => {
                Some(Macro { parameters: counted_parameters(pending)?, body: pending.argument()? })
            }
            Definer::Tex => {
                let pattern = pending.until(&Kind::Char('{'))?;
                let body = pending.until(&Kind::Char('}'))?;
                // An `\edef` that uses its own name means the earlier value, which is not kept.
                let is_update = ["edef", "xdef"].contains(&spelling)
                    && body.iter().any(|token| token.is_command(&[&name]));
                (pattern.len() < LONGEST_PATTERN && !is_update)
                    .then(|| Macro { parameters: patterned_parameters(&pattern), body })
            }
            Definer::Alias => return self.alias(&name, pending),
            Definer::Operator => {
                let word = spell(&pending.argument()?).replace("\\,", "");
                Some(Macro::of(tokenize(&format!("\\operatorname{{{word}}}"), token.span)))
            }
            Definer::Delimiters => {
                Some(paired_delimiters(spelling.ends_with('X'), token.span, pending)?)
            }
            Definer::Xparse => {
                let (specification, body) = (pending.argument()?, pending.argument()?);
                specified_parameters(specification).map(|parameters| Macro { parameters, body })
            }
        };
        let is_provided =
            spelling.to_lowercase().starts_with("provide") && self.macros.defines(&name);
        match definition {
            _ if is_provided => {}
            Some(new) => self.macros.set(&name, Rc::new(new), ["gdef", "xdef"].contains(&spelling)),
            None => self.macros.remove(&name),
        }
        Some(())
    }

    fn alias(&mut self, name: &str, pending: &mut Pending) -> Option<()> {
        pending.eat('=');
        let mut old = pending.argument()?.into_iter().next()?;
        match old.command() {
            Some("relax" | "undefined" | "@undefined") => self.macros.remove(name),
            Some(known) if let Some(definition) = self.macros.get(known) => {
                self.macros.set(name, definition, false)
            }
            unknown => {
                // An alias of one of TeX's own commands stays right when that is redefined.
                if let Some(unknown) = unknown {
                    old.kind = Kind::Command(format!("{PRIMITIVE}{unknown}"));
                }
                self.macros.set(name, Rc::new(Macro::of(vec![old])), false);
            }
        }
        Some(())
    }
}
