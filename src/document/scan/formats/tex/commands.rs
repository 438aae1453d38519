//! The commands that are carried out while macros expand.

use super::super::groups::{command, space};
use super::definitions::Definer;
use super::pending::Pending;
use super::{Expander, PRIMITIVE, conditionals, environments};
use crate::base::source::Span;
use crate::syntax::latex::tokens::{Kind, Token, spell};

impl Expander<'_> {
    /// Carries out a command that is no macro, or passes it on.
    pub(super) fn obey(&mut self, mut token: Token, pending: &mut Pending) {
        if let Some(name) = token.command().and_then(|name| name.strip_prefix(PRIMITIVE)) {
            token = command(name, token.span);
        }
        let (name, span) = (token.command().unwrap_or(""), token.span);
        let outcome = match name {
            "begin" => self.begin(span, pending),
            "end" => self.end(span, pending),
            "input" | "include" | "subfile" | "subfileinclude" | "import" | "subimport"
            | "inputfrom" | "subinputfrom" | "includefrom" | "subincludefrom"
            | "InputIfFileExists" => self.include(&token, pending),
            "usepackage"
            | "RequirePackage"
            | "RequirePackageWithOptions"
            | "documentclass"
            | "LoadClass"
            | "LoadClassWithOptions" => self.use_packages(&token, pending),
            // One inside a conditional usually guards against a second reading.
            "endinput" if !self.conditionals.contains(&false) => {
                return *pending = Pending::of(Vec::new());
            }
            "else" | "fi" => return self.end_branch(token, pending),
            "csname" => return self.assemble_name(token, pending),
            "expandafter" => return self.assemble_after_next(pending),
            _ if let Some(outcome) = self.declare(&token, pending) => {
                // Otherwise the dollars around a lone definition would meet as `$$`.
                self.done.push(space(span));
                outcome
            }
            _ if conditionals::is_conditional(name) => return self.conditional(token, pending),
            _ => return self.pass_on(token, pending),
        };
        if outcome.is_none() {
            self.lose_unfinished(&token);
        }
    }

    /// Whether a declaration could be read, or `None` if the command is none.
    fn declare(&mut self, token: &Token, pending: &mut Pending) -> Option<Option<()>> {
        let name = token.command()?;
        Some(match name {
            "newenvironment" | "renewenvironment" | "lstnewenvironment" | "NewEnviron"
            | "RenewEnviron" => self.define_environment(name, pending),
            _ if name.ends_with("DocumentEnvironment") => self.define_environment(name, pending),
            "newtheorem" | "newmdtheoremenv" | "newtcbtheorem" | "spnewtheorem" => {
                self.define_theorem(pending)
            }
            "DefineVerbatimEnvironment" | "excludecomment" => {
                pending.name().map(|name| self.hidden.extend([name]))
            }
            "newif" => self.declare_switch(pending),
            "DeclareOption" => {
                let count = if pending.eat('*') { 1 } else { 2 };
                (0..count).try_for_each(|_| pending.argument().map(drop))
            }
            _ => self.define(Definer::named(name)?, token, pending),
        })
    }

    fn pass_on(&mut self, token: Token, pending: &mut Pending) {
        let name = token.command().unwrap_or("");
        let before = pending.unread;
        let may_branch = self.fuel > 0;
        if let Some(branch) = may_branch
            .then(|| pending.attempt(|pending| conditionals::chosen_branch(name, pending)))
            .flatten()
        {
            self.fuel = self.fuel.saturating_sub((before - pending.unread) as u64);
            pending.push(branch);
        } else if let Some(marker) = environments::spelled_out(name, token.span) {
            self.done.extend(marker);
        } else if self.set_switch(name).is_none() {
            self.done.push(token);
        }
    }

    fn assemble_name(&mut self, token: Token, pending: &mut Pending) {
        match assembled(token.span, pending) {
            Some(name) => pending.push(vec![name]),
            None => self.done.push(token),
        }
    }

    /// Follows `\expandafter` only before `\csname`, where it serves to define a name.
    fn assemble_after_next(&mut self, pending: &mut Pending) {
        let pair = pending.attempt(|pending| {
            let (first, second) = (pending.token()?, pending.token()?);
            let name =
                second.is_command(&["csname"]).then(|| assembled(second.span, pending))??;
            Some(vec![first, name])
        });
        pair.into_iter().for_each(|pair| pending.push(pair));
    }
}

/// The command that the letters up to `\endcsname` spell.
fn assembled(span: Span, pending: &mut Pending) -> Option<Token> {
    let letters = pending.until(&Kind::Command("endcsname".into()))?;
    Some(command(spell(&letters).trim(), span))
}
