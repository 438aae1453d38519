//! Environments: those that the document defines, and the bounds of its body.

use super::super::groups::{Groups, command, sign};
use super::super::math::prose::text_of;
use super::super::names::{ALIGNMENTS, DISPLAYS, arguments_of};
use super::definitions::{counted_parameters, specified_parameters};
use super::macros::Macro;
use super::pending::Pending;
use super::table::is_standard;
use super::{Expander, OWN_BEGIN, OWN_END, PRIMITIVE};
use crate::base::source::Span;
use crate::syntax::latex::tokens::{Kind, Token, spell};
use std::rc::Rc;

/// A definition with one of these sets its content as code, or not at all.
const HIDING: &[&str] =
    &["verbatim", "Verbatim", "VerbatimEnvironment", "comment", "verbatim@start"];

fn marker(which: &str, name: &str, span: Span) -> Vec<Token> {
    let name = ['{'].into_iter().chain(name.chars()).chain(['}']);
    [command(which, span)].into_iter().chain(name.map(|letter| sign(letter, span))).collect()
}

/// `\align` as `\begin{align}`, and `\endalign` as `\end{align}`.
pub fn spelled_out(name: &str, span: Span) -> Option<Vec<Token>> {
    let (which, name) = name.strip_prefix("end").map_or(("begin", name), |name| ("end", name));
    let name = name.trim_end_matches('*');
    let is_known = DISPLAYS.contains(&name) || ALIGNMENTS.contains(&name) || name == "array";
    is_known.then(|| marker(which, name, span))
}

/// What opens or closes a display in some code, if it is one and the same in every branch.
fn display_in(code: &[Token]) -> Option<Vec<Token>> {
    let groups = Groups::of(code);
    let mut found = code.iter().enumerate().filter_map(|(at, token)| match token.command()? {
        "[" | "]" => Some(vec![token.clone()]),
        which @ ("begin" | "end") => {
            let (name, _) = groups.environment(at, which)?;
            DISPLAYS.contains(&name.as_str()).then(|| marker(which, &name, token.span))
        }
        name => spelled_out(name, token.span)
            .filter(|_| DISPLAYS.contains(&name.trim_start_matches("end"))),
    });
    let first = found.next()?;
    found.all(|other| spell(&other) == spell(&first)).then_some(first)
}

impl Expander<'_> {
    pub(super) fn define_environment(
        &mut self,
        definer: &str,
        pending: &mut Pending,
    ) -> Option<()> {
        pending.eat('*');
        let name = pending.name()?;
        let parameters = match definer.ends_with("DocumentEnvironment") {
            true => specified_parameters(pending.argument()?),
            false => counted_parameters(pending),
        };
        let mut opening = pending.argument()?;
        let closing = match definer.ends_with("Environ") {
            true => {
                let body = opening.iter().position(|token| token.is_command(&["BODY"]));
                body.map_or(Vec::new(), |at| opening.split_off(at).split_off(1))
            }
            false => pending.argument()?,
        };
        if is_standard(name.trim_end_matches('*')) {
            let added = parameters
                .filter(|_| DISPLAYS.contains(&name.as_str()) && arguments_of(&name) == 0);
            self.added_arguments.extend(added.map(|added| (name, added.len())));
            return Some(());
        }
        if definer == "lstnewenvironment" || opening.iter().any(|token| token.is_command(HIDING)) {
            self.hidden.insert(name.clone());
        }
        let code =
            match self.macros.is_programming(&opening) || self.macros.is_programming(&closing) {
                true => display_in(&opening).zip(display_in(&closing)),
                false => Some((opening, closing)),
            };
        match parameters.zip(code) {
            Some((parameters, (body, closing))) => {
                self.macros.set(&name, Rc::new(Macro { parameters, body }), true);
                self.macros.set(&format!("end{name}"), Rc::new(Macro::of(closing)), true);
            }
            None => self.macros.remove(&format!("end{name}")),
        }
        Some(())
    }

    pub(super) fn define_theorem(&mut self, pending: &mut Pending) -> Option<()> {
        pending.eat('*');
        pending.option();
        let name = pending.name()?;
        pending.option();
        self.titles.insert(name.trim_end_matches('*').into(), text_of(&pending.argument()?));
        pending.option();
        Some(())
    }

    fn is_own(&self, name: &str) -> bool {
        !is_standard(name)
            && self.macros.defines(name)
            && self.macros.defines(&format!("end{name}"))
    }

    pub(super) fn begin(&mut self, span: Span, pending: &mut Pending) -> Option<()> {
        let name = pending.name()?;
        if name == "document" {
            self.begin_body(pending);
        } else if self.hidden.contains(&name) {
            skip_environment(&name, pending)?;
        } else if self.is_own(&name) {
            self.macros.open_group();
            self.done.extend(marker(OWN_BEGIN, &name, span));
            pending.push(vec![command(&name, span)]);
        } else {
            self.macros.open_group();
            self.done.extend(marker("begin", &name, span));
            for _ in 0..self.added_arguments.get(&name).copied().unwrap_or(0) {
                pending.between('{', '}');
            }
        }
        Some(())
    }

    pub(super) fn end(&mut self, span: Span, pending: &mut Pending) -> Option<()> {
        let name = pending.name()?;
        if name == "document" {
            *pending = Pending::of(Vec::new());
            return Some(());
        }
        self.macros.close_group();
        if self.is_own(&name) {
            pending.push(marker(&format!("{PRIMITIVE}{OWN_END}"), &name, span));
            pending.push(vec![command(&format!("end{name}"), span)]);
        } else {
            self.done.extend(marker("end", &name, span));
        }
        Some(())
    }

    /// Drops the preamble: that of the document, or that of a file which can also stand alone.
    fn begin_body(&mut self, pending: &mut Pending) {
        if self.is_in_package {
            *pending = Pending::of(Vec::new());
        } else {
            let preamble = self.done.split_off(if self.is_in_body {
                self.file_start.min(self.done.len())
            } else {
                0
            });
            self.done.extend_from_slice(abstract_in(&preamble).unwrap_or(&[]));
            self.is_in_body = true;
        }
    }
}

/// Some classes take the abstract before the document begins.
fn abstract_in(preamble: &[Token]) -> Option<&[Token]> {
    let groups = Groups::of(preamble);
    let find = |which| {
        (0..preamble.len()).find_map(|at| {
            groups
                .environment(at, which)
                .filter(|(name, _)| name == "abstract")
                .map(|(_, after)| at..after)
        })
    };
    match preamble.iter().position(|token| token.is_command(&["abstract"])) {
        Some(at) => preamble.get(groups.argument(at + 1)?.0),
        None => preamble.get(find("begin")?.start..find("end")?.end),
    }
}

fn skip_environment(name: &str, pending: &mut Pending) -> Option<()> {
    let end: Vec<Kind> =
        marker("end", name, Span::default()).into_iter().map(|token| token.kind).collect();
    let mut matched = 0;
    let skipped = pending.through(|token| {
        matched = if token.kind == end[matched] {
            matched + 1
        } else {
            usize::from(token.kind == end[0])
        };
        Some(matched == end.len())
    });
    skipped.map(drop)
}
