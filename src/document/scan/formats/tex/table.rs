//! The macros in force, and which definitions are better left unexpanded.

use super::super::names::{ALIGNMENTS, DISPLAYS, HEADINGS, TABLES};
use super::macros::Macro;
use crate::syntax::latex::tokens::Token;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

/// A class may change how these look, but not what they mean.
const STANDARD: &[&str] = &[
    "begin",
    "end",
    "item",
    "par",
    "label",
    "ref",
    "eqref",
    "cite",
    "tag",
    "input",
    "include",
    "footnote",
    "caption",
    "documentclass",
    "usepackage",
    "text",
    "mbox",
    "ensuremath",
    "left",
    "right",
    "\\",
    "frac",
    "dfrac",
    "tfrac",
    "binom",
    "sqrt",
    "sum",
    "prod",
    "int",
    "lim",
    "sin",
    "cos",
    "tan",
    "exp",
    "ln",
    "def",
    "let",
    "newcommand",
    "renewcommand",
    "else",
    "fi",
    "document",
    "itemize",
    "enumerate",
    "array",
    "cases",
    "matrix",
    "pmatrix",
    "bmatrix",
    "intertext",
    "abstract",
];
/// TeX's programming, which is not followed.
const PROGRAMMING: &[&str] = &[
    "futurelet",
    "halign",
    "ialign",
    "ooalign",
    "setbox",
    "sbox",
    "catcode",
    "edef",
    "xdef",
    "if",
    "ifx",
    "ifnum",
    "ifdim",
    "ifcase",
    "ifcat",
    "ifodd",
    "loop",
    "write",
    "noexpand",
    "afterassignment",
    "aftergroup",
    "mathpalette",
    "mathchar",
    "mathaccent",
    "radical",
];

struct Entry {
    definition: Rc<Macro>,
    /// Settled at the first call, when the macros that it uses are known.
    is_plain: OnceCell<bool>,
}

#[derive(Default)]
pub struct Table {
    own: HashMap<String, Entry>,
    /// Those of common packages, for names that the document does not explain.
    built_in: HashMap<String, Entry>,
    /// For each open group, how many definitions had been replaced before it.
    groups: Vec<usize>,
    replaced: Vec<(String, Entry)>,
}

pub fn is_standard(name: &str) -> bool {
    [STANDARD, HEADINGS, DISPLAYS, ALIGNMENTS, TABLES].iter().any(|names| names.contains(&name))
}

impl Table {
    /// Makes all that is defined so far built in.
    pub fn seal(&mut self) {
        self.built_in = std::mem::take(&mut self.own);
    }

    pub fn is_programming(&self, body: &[Token]) -> bool {
        let is_internal = |name: &str| {
            name.len() > 1 && name.contains('@') && !self.defines(name) && !name.starts_with("@if")
        };
        body.iter()
            .filter_map(Token::command)
            .any(|name| PROGRAMMING.contains(&name) || is_internal(name))
    }

    /// The macro to expand. One written in TeX's programming stays a command of unknown meaning.
    pub fn get(&self, name: &str) -> Option<Rc<Macro>> {
        let is_plain = |entry: &&Entry| {
            *entry.is_plain.get_or_init(|| !self.is_programming(&entry.definition.body))
        };
        let entry = self.own.get(name).filter(is_plain).or_else(|| self.built_in.get(name))?;
        Some(entry.definition.clone())
    }

    pub fn defines(&self, name: &str) -> bool {
        self.own.contains_key(name)
    }

    pub fn set(&mut self, name: &str, definition: Rc<Macro>, is_global: bool) {
        if name.is_empty() || is_standard(name) {
            return;
        }
        let old = self.own.insert(name.into(), Entry { definition, is_plain: OnceCell::new() });
        // A first definition outlasts its braces, which may be the argument of an unknown command.
        if let Some(old) = old.filter(|_| !is_global && !self.groups.is_empty()) {
            self.replaced.push((name.into(), old));
        }
    }

    pub fn remove(&mut self, name: &str) {
        self.own.remove(name);
    }

    pub fn open_group(&mut self) {
        self.groups.push(self.replaced.len());
    }

    pub fn close_group(&mut self) {
        if let Some(before) = self.groups.pop() {
            self.own.extend(self.replaced.drain(before..).rev());
        }
    }
}
