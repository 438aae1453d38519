//! Which names of a document are functions, judged by how the document writes them.

use super::formulas::Formula;
use super::segments::trimmed;
use crate::eval::Program;
use crate::syntax::latex::tokens::{Token, argument, spell};
use crate::syntax::latex::{self, Meaning};
use crate::syntax::tree::Expr;
use std::collections::HashMap;

pub struct Vocabulary<'a> {
    context: &'a Program,
    /// An indexed family such as `p_n` is the function `p_`.
    functions: HashMap<String, Option<usize>>,
}

/// One letter as it is written somewhere.
struct Use {
    stem: String,
    /// With the subscript, if that can be part of a name.
    whole: Option<String>,
    /// The number of subscripts, and whether one is an index rather than a label.
    subscripts: Option<(usize, bool)>,
    is_applied: bool,
}

fn is_index(token: &Token) -> bool {
    token.char().is_some_and(|sign| "ijklmn+-".contains(sign)) || token.is_command(&["ell"])
}

/// Nobody brackets one symbol, or a list, to multiply by it.
fn opens_arguments(tokens: &[Token]) -> bool {
    let tokens = trimmed(tokens);
    let tokens = if tokens.first().is_some_and(|token| token.is_command(&["left"])) {
        &tokens[1..]
    } else {
        tokens
    };
    let (mut depth, mut size) = (0, 0);
    for token in
        tokens.iter().take(60).filter(|token| !token.is_space() && !token.is_command(&["right"]))
    {
        depth += i32::from(token.is('(')) - i32::from(token.is(')'));
        if depth <= 0 || depth == 1 && (token.is(',') || token.is(';')) {
            return depth == 1 || size == 2;
        }
        size += usize::from(size != 2 || !token.char().is_some_and(|sign| sign.is_ascii_digit()));
    }
    false
}

fn use_at(tokens: &[Token], start: usize, context: &Program) -> Option<Use> {
    let name = |end: usize| {
        let parsed = latex::formula(
            &tokens[start..end],
            tokens[start].span,
            &|_| Meaning::Unknown,
            &context.limits,
        );
        parsed.ok().as_ref().and_then(Expr::as_name).map(String::from)
    };
    let first = &tokens[start];
    if first.command().is_none() && !first.char().is_some_and(char::is_alphabetic) {
        return None;
    }
    let decorated = || {
        argument(&tokens[..tokens.len().min(start + 40)], start + 1)
            .and_then(|(_, end)| Some((name(end)?, end)))
    };
    let (stem, mut at) = name(start + 1).map(|stem| (stem, start + 1)).or_else(decorated)?;
    let skip_primes =
        |at: usize| (at..tokens.len()).find(|&at| !tokens[at].is('\'')).unwrap_or(tokens.len());
    at = skip_primes(at);
    let raised = tokens
        .get(at)
        .filter(|token| token.is('^'))
        .and_then(|_| argument(&tokens[..tokens.len().min(at + 200)], at + 1));
    let is_subscript = |at: &usize| tokens.get(*at).is_some_and(|token| token.is('_'));
    at = raised.map(|(_, after)| after).filter(is_subscript).unwrap_or(at);
    let (mut whole, mut subscripts) = (Some(stem.clone()), None);
    if tokens.get(at).is_some_and(|token| token.is('_')) {
        let (inner, after) = argument(&tokens[..tokens.len().min(at + 200)], at + 1)?;
        let is_word = inner.iter().any(|token| token.is('{') || token.is_command(&["rm"]))
            || spell(inner)
                .split(|sign: char| !sign.is_alphabetic())
                .any(|run| run.len() > 2 && run != "ell");
        subscripts = Some((
            inner.split(|token| token.is(',')).count(),
            inner.iter().any(is_index) && !is_word,
        ));
        whole = name(after).map(|name| name.replace('\'', ""));
        at = skip_primes(after);
    }
    Some(Use { stem, whole, subscripts, is_applied: opens_arguments(&tokens[at..]) })
}

impl<'a> Vocabulary<'a> {
    pub fn of(formulas: &[Formula], context: &'a Program) -> Vocabulary<'a> {
        let all = formulas.iter().flat_map(|formula| {
            (0..formula.tokens.len()).filter_map(|at| use_at(&formula.tokens, at, context))
        });
        let is_own =
            |name: &str| matches!(context.meaning(name), Meaning::Unknown | Meaning::Builtin);
        let uses: Vec<Use> = all
            .filter(|found| !matches!(context.meaning(&found.stem), Meaning::Function(_)))
            .collect();
        let mut functions = HashMap::from([(latex::POCHHAMMER.to_owned(), Some(2))]);
        for found in
            uses.iter().filter(|found| found.subscripts.is_some_and(|(_, is_index)| is_index))
        {
            // A family that is never applied takes no bracket: `p_n (1 - x)` is a product.
            functions.insert(format!("{}_", found.stem), Some(1));
        }
        for found in uses.iter().filter(|found| found.is_applied) {
            match functions
                .get_mut(&format!("{}_", found.stem))
                .filter(|_| found.subscripts.is_some())
            {
                Some(count) => *count = None,
                None => functions.extend(
                    found
                        .whole
                        .clone()
                        .filter(|name| is_own(name) && !latex::is_statistic(name))
                        .map(|name| (name, None)),
                ),
            }
        }
        Vocabulary { context, functions }
    }

    pub fn meaning(&self, name: &str) -> Meaning {
        match (self.context.meaning(name), self.functions.get(name)) {
            (Meaning::Unknown | Meaning::Builtin, Some(&count)) if name != "Gamma" => {
                Meaning::Function(count)
            }
            (meaning, _) => meaning,
        }
    }
}
