//! A scan as an audit file to go on from.

use super::Scan;
use super::steps::{needs, reachable};
use crate::eval::Declarations;
use crate::syntax::audit::Statement;
use crate::syntax::tree::{Expr, Node};
use std::collections::BTreeMap;

type Renaming = BTreeMap<String, String>;

fn quoted(text: &str) -> String {
    let line = text.replace(char::is_control, " ");
    Expr::new(Node::Text(line), Default::default()).to_string()
}

fn rename(expr: &mut Expr, renaming: &Renaming) {
    if let Node::Name(name) | Node::Call(name, _) = &mut expr.node {
        *name = renaming.get(name).unwrap_or(name).clone();
    }
    expr.children_mut().into_iter().for_each(|child| rename(child, renaming));
}

fn renamed(statement: &Statement, renaming: &Renaming) -> Statement {
    let mut statement = statement.clone();
    statement.expressions_mut().for_each(|expr| rename(expr, renaming));
    for (name, _) in &mut statement.fixed {
        name.text = renaming.get(&name.text).unwrap_or(&name.text).clone();
    }
    statement
}

/// The lines that declare each name.
fn lines(declarations: &Declarations, renaming: &Renaming) -> BTreeMap<String, String> {
    let mut lines = BTreeMap::<String, String>::new();
    let new = |name: &String| renaming.get(name).unwrap_or(name).clone();
    for (name, range) in &declarations.variables {
        lines.insert(name.text.clone(), format!("var {} in {range}\n", new(&name.text)));
    }
    for clause in &declarations.clauses {
        let (needed, mut written) = (Vec::from_iter(needs(clause)), clause.clone());
        let outer: Renaming = renaming
            .iter()
            .filter(|(name, _)| needed.contains(&name.as_str()))
            .map(|(old, new)| (old.clone(), new.clone()))
            .collect();
        written.name.text = new(&clause.name.text);
        written
            .conditions
            .iter_mut()
            .chain([&mut written.body])
            .for_each(|expr| rename(expr, &outer));
        *lines.entry(clause.name.text.clone()).or_default() += &format!("let {written}\n");
    }
    lines
}

/// All that decides what a name means: its own lines and those of the names it needs.
fn meaning(name: &str, declarations: &Declarations, lines: &BTreeMap<String, String>) -> String {
    let found = reachable(&Expr::name(name, Default::default()), &declarations.clauses);
    found.iter().filter_map(|name| lines.get(name).cloned()).collect()
}

impl Scan {
    /// A symbol that means different things in different places gets a name for each.
    pub fn draft(&self) -> String {
        let mut text = format!(
            "# A draft. Check each range and definition against the paper.\ntitle {}\n",
            quoted(&self.name)
        );
        text.extend(lines(&self.context, &Renaming::new()).into_values());
        let mut meanings = BTreeMap::<String, Vec<String>>::new();
        for judged in &self.judged {
            let (plain, mut renaming, mut fresh) =
                (lines(&judged.declarations, &Renaming::new()), Renaming::new(), Vec::new());
            for name in plain.keys() {
                let (known, meaning) = (
                    meanings.entry(name.clone()).or_default(),
                    meaning(name, &judged.declarations, &plain),
                );
                let version = known.iter().position(|old| *old == meaning).unwrap_or_else(|| {
                    fresh.push(name);
                    known.push(meaning);
                    known.len() - 1
                });
                renaming.extend((version > 0).then(|| {
                    (name.clone(), format!("{}_v{}", name.replace('\'', "p"), version + 1))
                }));
            }
            let written = lines(&judged.declarations, &renaming);
            fresh.sort_by_key(|name| written[*name].starts_with("let"));
            text += "\n";
            text.extend(fresh.into_iter().map(|name| written[name].as_str()));
            text += &format!(
                "claim {}: {}\n",
                judged.claim.id.text,
                renamed(&judged.claim.statement, &renaming)
            );
            text.extend(
                judged
                    .suggestions
                    .first()
                    .map(|best| format!("  # fix: {}\n", renamed(&best.statement, &renaming))),
            );
        }
        text += if self.skipped.is_empty() { "" } else { "\n" };
        text.extend(
            self.skipped
                .iter()
                .map(|skipped| format!("skip {}: {}\n", skipped.id, quoted(&skipped.reason))),
        );
        text
    }
}
