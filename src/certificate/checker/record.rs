//! The certificate file, as `docs/certificates.md` describes it, and its trees as text.

use serde::{Deserialize, Serialize};
use std::fmt::{Display, Formatter, Result};

pub const FORMAT: &str = "obelus-certificates";
pub const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Record {
    pub format: String,
    pub version: u32,
    pub files: Vec<File>,
}

#[derive(Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub variables: Vec<Variable>,
    pub definitions: Vec<Definition>,
    pub claims: Vec<Claim>,
}

#[derive(Serialize, Deserialize)]
pub struct Variable {
    pub name: String,
    pub integer: bool,
    /// None where the range is unbounded.
    pub ends: [Option<Tree>; 2],
    pub closed: [bool; 2],
}

#[derive(Serialize, Deserialize)]
pub struct Definition {
    pub name: String,
    pub parameters: Vec<Tree>,
    pub conditions: Vec<Tree>,
    pub body: Tree,
}

#[derive(Serialize, Deserialize)]
pub struct Claim {
    pub id: String,
    pub verdict: String,
    /// Whether the checker covered it when it was written. If so, it must again.
    pub checkable: bool,
    pub statement: Tree,
    pub conditions: Vec<Tree>,
    pub fixed: Vec<(String, Tree)>,
    pub witness: Option<Witness>,
}

impl Claim {
    /// The variables that the claim or its witness gives a value.
    pub fn given(&self) -> impl Iterator<Item = &(String, Tree)> {
        self.fixed.iter().chain(self.witness.iter().flat_map(|witness| &witness.at))
    }
}

#[derive(Serialize, Deserialize)]
pub struct Witness {
    /// The step of the chain that fails, from 0.
    pub step: usize,
    pub at: Vec<(String, Tree)>,
    /// The exact values of the two sides, where the report gives them.
    pub sides: [Option<Tree>; 2],
}

/// A numeral or a name, or an operator or function followed by its operands.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(from = "serde_json::Value", untagged)]
pub enum Tree {
    Leaf(String),
    Branch(Vec<Tree>),
}

impl From<serde_json::Value> for Tree {
    fn from(value: serde_json::Value) -> Tree {
        match value {
            serde_json::Value::Array(parts) => {
                Tree::Branch(parts.into_iter().map(Tree::from).collect())
            }
            serde_json::Value::String(text) => Tree::Leaf(text),
            _ => Tree::Branch(Vec::new()),
        }
    }
}

impl Tree {
    pub fn split(&self) -> (&str, &[Tree]) {
        match self {
            Tree::Leaf(text) => (text, &[]),
            Tree::Branch(parts) => match parts.split_first() {
                Some((Tree::Leaf(head), operands)) => (head, operands),
                _ => ("", &[]),
            },
        }
    }
}

fn joined(trees: &[Tree], separator: &str) -> String {
    trees.iter().map(Tree::to_string).collect::<Vec<_>>().join(separator)
}

impl Display for Tree {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self.split() {
            (leaf, []) => out.write_str(leaf),
            ("-", [only]) => write!(out, "(-{only})"),
            ("/", [only]) => write!(out, "(1/{only})"),
            ("?", parts) => out.write_str(&joined(parts, " ")),
            (sign @ ("+" | "*" | "^" | "and" | "or"), parts) => {
                write!(out, "({})", joined(parts, &format!(" {sign} ")))
            }
            (name, arguments) => write!(out, "{name}({})", joined(arguments, ", ")),
        }
    }
}

impl Display for Variable {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let [lower, upper] = [0, 1].map(|side| {
            self.ends[side].as_ref().map_or(["-inf", "inf"][side].into(), Tree::to_string)
        });
        let (kind, [open, close]) =
            (if self.integer { "integer" } else { "real" }, self.closed.map(usize::from));
        write!(
            out,
            "var {}: {kind} in {}{lower}, {upper}{}",
            self.name,
            ["(", "["][open],
            [")", "]"][close]
        )
    }
}

impl Display for Definition {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        write!(out, "let {}({}) = {}", self.name, joined(&self.parameters, ", "), self.body)?;
        self.conditions.iter().try_for_each(|condition| write!(out, " for {condition}"))
    }
}

impl Display for Claim {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        write!(out, "{}", self.statement)?;
        self.conditions.iter().try_for_each(|condition| write!(out, " for {condition}"))?;
        self.given().try_for_each(|(name, value)| write!(out, " at {name} = {value}"))
    }
}
