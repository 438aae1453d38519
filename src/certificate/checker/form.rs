//! What a certificate must look like to have one meaning.

use super::record::{Claim, File, Tree};
use super::stop::{Checked, rejected};
use std::collections::HashSet;

pub fn is_name(text: &str) -> bool {
    text.starts_with(|sign: char| sign.is_alphabetic() || sign == '_')
}

/// The name that a sum, a derivative or the like binds.
pub fn bound_name(tree: &Tree) -> Checked<&str> {
    match tree {
        Tree::Leaf(name) if is_name(name) => Ok(name),
        _ => rejected("an index that is no name"),
    }
}

/// Each `left, relation, right` of a chain of relations, with no part left over.
pub fn steps(chain: &Tree) -> Checked<Vec<&[Tree]>> {
    let ("?", parts) = chain.split() else { return rejected("a relation is missing") };
    let are_signs = parts.iter().skip(1).step_by(2).all(|sign| matches!(sign, Tree::Leaf(_)));
    if parts.len() < 3 || parts.len() % 2 == 0 || !are_signs {
        return rejected("a chain of relations is malformed");
    }
    Ok(parts.windows(3).step_by(2).collect())
}

/// No operator or numeral is redefined, and no variable has two ranges or two values.
pub fn check_names(file: &File, claim: &Claim) -> Checked<()> {
    let mut variables = HashSet::new();
    for variable in &file.variables {
        if !is_name(&variable.name) || !variables.insert(&variable.name) {
            return rejected(format!("`{}` is no name, or is declared twice", variable.name));
        }
    }
    let mut defined = file.definitions.iter().map(|clause| &clause.name);
    if let Some(name) = defined.find(|name| !is_name(name) || variables.contains(name)) {
        return rejected(format!("`{name}` is no name, or is declared twice"));
    }
    let mut given = HashSet::new();
    match claim.given().find(|(name, _)| !given.insert(name)) {
        Some((name, _)) => rejected(format!("`{name}` is given two values")),
        None => Ok(()),
    }
}
