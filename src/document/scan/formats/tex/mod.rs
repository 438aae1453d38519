//! A LaTeX document as one run of tokens, with its macros expanded and its files included.

mod commands;
mod conditionals;
mod definitions;
mod environments;
mod files;
mod macros;
mod pending;
mod table;
mod visible;

use super::tree::Loss;
use crate::base::files::Access;
use crate::base::limits::{Limits, past};
use crate::base::source::{Sources, Span};
use crate::syntax::latex::tokens::{Kind, Token, tokenize};
use definitions::Definer;
use macros::Macro;
use pending::Pending;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use table::Table;

/// These stand around what an environment of the document's own expands to.
pub const OWN_BEGIN: &str = "own begin";
pub const OWN_END: &str = "own end";
/// Marks a command that `\let` took from TeX itself, so that a later macro of its name is not used.
const PRIMITIVE: &str = "primitive ";

pub struct Expander<'a> {
    pub sources: &'a mut Sources,
    pub losses: Vec<Loss>,
    /// What `\newtheorem` calls each environment.
    pub titles: HashMap<String, String>,
    access: &'a Access,
    limits: Limits,
    macros: Table,
    /// Environments whose content is code or a comment.
    hidden: HashSet<String>,
    /// How many arguments the document gives to a standard display such as `equation`.
    added_arguments: HashMap<String, usize>,
    switches: HashMap<String, bool>,
    /// For each open conditional, whether it was decided.
    conditionals: Vec<bool>,
    /// The folder of the main document, and those of the open imports.
    folder: PathBuf,
    imports: Vec<PathBuf>,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    seen: HashSet<PathBuf>,
    is_in_package: bool,
    is_in_body: bool,
    /// The tokens that all macros together may still produce.
    fuel: u64,
    done: Vec<Token>,
    /// Where in `done` the open file starts.
    file_start: usize,
}

/// A call that the file itself holds, with all the calls that it leads to.
struct Call {
    name: Token,
    /// Where in the output it starts.
    start: usize,
    allowance: u64,
}

/// Whether a command that is no macro starts a definition.
pub fn is_definer(name: &str) -> bool {
    Definer::named(name).is_some()
}

impl<'a> Expander<'a> {
    pub fn new(
        sources: &'a mut Sources,
        access: &'a Access,
        limits: Limits,
        folder: PathBuf,
    ) -> Self {
        let mut expander = Expander {
            sources,
            access,
            limits,
            folder,
            fuel: 2 * limits.macro_expansion,
            losses: Vec::new(),
            titles: HashMap::new(),
            macros: Table::default(),
            hidden: HashSet::new(),
            added_arguments: HashMap::new(),
            switches: HashMap::new(),
            conditionals: Vec::new(),
            imports: Vec::new(),
            open: Vec::new(),
            seen: HashSet::new(),
            is_in_package: false,
            is_in_body: false,
            done: Vec::new(),
            file_start: 0,
        };
        expander.expand(tokenize(include_str!("packages.tex"), Span::default()));
        expander.macros.seal();
        expander
    }

    /// The tokens of the body of a document.
    pub fn document(&mut self, path: &Path, text: String) -> Vec<Token> {
        self.file(path, text);
        std::mem::take(&mut self.done)
    }

    pub fn expand(&mut self, tokens: Vec<Token>) -> Vec<Token> {
        self.run(tokens);
        std::mem::take(&mut self.done)
    }

    pub fn lose(&mut self, span: Span, reason: String) {
        self.losses.push(Loss { span, reason });
    }

    pub fn lose_unclosed(&mut self, span: Span) {
        self.lose(span, "the mathematics that starts here is never closed".into());
    }

    fn lose_runaway(&mut self, span: Span) {
        let what = "this expands to too much; does a macro call itself?";
        self.lose(span, past(what, "macro-expansion", self.limits.macro_expansion));
    }

    /// A package holds no text, so nothing is lost with a command there that is not understood.
    fn lose_unfinished(&mut self, token: &Token) {
        if !self.is_in_package {
            self.lose(token.span, format!("`{token}` lacks an argument or a closing brace"));
        }
    }

    /// One call may use half of what is left, so that a runaway leaves enough for the rest.
    fn allowance(&self) -> u64 {
        self.limits.macro_expansion.min(self.fuel / 2)
    }

    fn run(&mut self, tokens: Vec<Token>) {
        self.done.reserve(tokens.len());
        let (mut pending, mut call) = (Pending::of(tokens), None);
        loop {
            if !pending.is_expanding() {
                call = None;
            }
            let Some(token) = pending.pop() else { break };
            match &token.kind {
                Kind::Command(name) => match self.macros.get(name) {
                    Some(definition) => {
                        let (start, allowance) = (self.done.len(), self.allowance());
                        let call = call.get_or_insert_with(|| Call {
                            name: token.clone(),
                            start,
                            allowance,
                        });
                        self.call(&definition, token, call, &mut pending);
                    }
                    None => self.obey(token, &mut pending),
                },
                Kind::Char('{') if self.is_in_body => {
                    self.macros.open_group();
                    self.done.push(token);
                }
                Kind::Char('}') if self.is_in_body => {
                    self.macros.close_group();
                    self.done.push(token);
                }
                _ => self.done.push(token),
            }
        }
    }

    fn call(&mut self, definition: &Macro, token: Token, call: &mut Call, pending: &mut Pending) {
        call.allowance = call.allowance.min(self.fuel);
        let before = pending.unread;
        let is_affordable = (definition.body.len() as u64) < call.allowance;
        let expansion = is_affordable.then(|| definition.call(token.span, pending, call.allowance));
        let expansion = match expansion {
            Some(Some(expansion)) => expansion,
            Some(None) => {
                self.lose_unfinished(&token);
                return self.done.push(token);
            }
            None => return self.abandon(definition, &token, call, pending),
        };
        let cost =
            1 + expansion.len().max(definition.body.len()).max(before - pending.unread) as u64;
        self.fuel = self.fuel.saturating_sub(cost);
        match call.allowance.checked_sub(cost) {
            Some(left) => {
                call.allowance = left;
                pending.push(expansion);
            }
            None => self.abandon(definition, &token, call, pending),
        }
    }

    /// Leaves a runaway call as an unknown command, and forgets the macro most likely at fault.
    fn abandon(&mut self, latest: &Macro, token: &Token, call: &Call, pending: &mut Pending) {
        let is_recursive = latest.body.iter().take(1000).any(|inner| inner.kind == token.kind);
        let culprit = if is_recursive { token } else { &call.name };
        self.macros.remove(culprit.command().unwrap_or(""));
        pending.drop_expansion();
        self.done.truncate(call.start);
        self.done.push(call.name.clone());
        self.lose_runaway(call.name.span);
    }
}
