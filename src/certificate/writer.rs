//! Writing the proved and refuted claims of a report as trees, with all that they rest on.

use super::checker::record::{
    Claim, Definition, FORMAT, File, Record, Tree, VERSION, Variable, Witness,
};
use super::checker::{Stop, check};
use super::trees::{as_chain, branch, parsed, tree};
use crate::base::limits::Limits;
use crate::base::work;
use crate::document::Audit;
use crate::judge::{Judgement, Verdict};
use crate::report::{Paper, Report};
use crate::syntax::audit::{self, Clause, Item, Statement};
use crate::syntax::tree::{Expr, Node};
use std::collections::BTreeMap;

const MODELS: &str = include_str!("models.audit");

/// Chains written out for one claim.
const MOST_CHAINS: usize = 400;

fn definition(clause: &Clause) -> Definition {
    let trees = |all: &[Expr]| all.iter().map(tree).collect();
    Definition {
        name: clause.name.text.clone(),
        parameters: trees(&clause.parameters),
        conditions: trees(&clause.conditions),
        body: tree(&clause.body),
    }
}

/// An asymptotic statement is written as `["as", chain, variable, point]`, which no checker covers.
fn judged_chain(statement: &Statement) -> Tree {
    statement.tending.iter().fold(tree(&statement.chain), |chain, (name, point)| {
        branch("as", [chain, Tree::Leaf(name.text.clone()), tree(point)])
    })
}

fn claim(id: String, statement: &Statement, judgement: &Judgement) -> Claim {
    // A side is shown as an exact form, as digits, or as the first followed by the second.
    let exact = |shown: &str| {
        shown
            .split(" = ")
            .next()
            .filter(|text| !text.contains("..."))
            .and_then(parsed)
            .filter(|_| shown.len() < 100_000)
    };
    let witness = judgement.witness.as_ref().map(|witness| Witness {
        step: judgement.step,
        at: witness
            .coordinates()
            .into_iter()
            .filter_map(|(name, value)| Some((name, parsed(&value)?)))
            .collect(),
        sides: [&witness.left, &witness.right].map(|side| exact(side)),
    });
    Claim {
        id,
        verdict: judgement.verdict.to_string(),
        checkable: false,
        statement: judged_chain(statement),
        conditions: statement.conditions.iter().map(tree).collect(),
        fixed: statement
            .fixed
            .iter()
            .map(|(name, value)| (name.text.clone(), tree(value)))
            .collect(),
        witness,
    }
}

fn file(audit: &Audit, paper: &Paper) -> File {
    let (program, declarations) = (&audit.program, &audit.program.declarations);
    let verdicts = paper.claims.iter().flat_map(|report| {
        let fix = report
            .corrected()
            .map(|(statement, judgement)| (format!("{} fix", report.id()), statement, judgement));
        std::iter::once((report.id().to_owned(), &report.claim.statement, &report.judgement))
            .chain(fix)
    });
    let verdicts: Vec<_> = verdicts
        .filter(|(.., judgement)| matches!(judgement.verdict, Verdict::Proved | Verdict::Refuted))
        .collect();
    let statements = verdicts.iter().flat_map(|(_, statement, _)| {
        statement
            .conditions
            .iter()
            .chain([&statement.chain])
            .chain(statement.fixed.iter().map(|(_, value)| value))
    });
    let parts: Vec<&Expr> = statements
        .chain(declarations.clauses.iter().map(|clause| &clause.body))
        .flat_map(Expr::descendants)
        .collect();
    let chains: BTreeMap<String, &Expr> =
        parts.iter().filter_map(|part| Some((as_chain(part)?.0, *part))).collect();
    let is_used = |model: &Clause| {
        let family = model.name.text.split_inclusive('.').next().unwrap_or("");
        parts
            .iter()
            .any(|part| matches!(&part.node, Node::Call(name, _) if name.starts_with(family)))
    };
    let models = audit::parse(MODELS, 0, &Limits::DEFAULT)
        .into_iter()
        .flatten()
        .filter_map(|item| if let Item::Let(clause) = item { Some(clause) } else { None });
    let end =
        |end: &Expr| (end.as_negation().unwrap_or(end).as_name() != Some("inf")).then(|| tree(end));
    let variable = |(name, range): &(audit::Word, audit::Range)| Variable {
        name: name.text.clone(),
        integer: range.integer,
        ends: range.ends.each_ref().map(end),
        closed: range.closed,
    };
    let mut file = File {
        name: audit.name.clone(),
        variables: declarations.variables.iter().map(variable).collect(),
        definitions: declarations
            .clauses
            .iter()
            .map(definition)
            .chain(models.filter(is_used).map(|model| definition(&model)))
            .collect(),
        claims: Vec::new(),
    };
    for (id, statement, judgement) in verdicts {
        let mut claim = claim(id, statement, judgement);
        // The checker asks for each chain that it needs.
        for _ in 0..MOST_CHAINS {
            let outcome = check(&file, &claim);
            claim.checkable = matches!(outcome, Ok(()) | Err(Stop::Rejected(_)));
            let Err(Stop::NoClause(name, settings)) = outcome else { break };
            let written = |call: &&Expr| {
                work::metered(program.limits, || {
                    super::chains::clause(program, call, &name, &settings)
                })
            };
            let Some(clause) = chains.get(&name).and_then(written) else { break };
            // A clause with more constants is the more special, and must be tried first.
            let constants = |clause: &Definition| {
                clause.parameters.iter().filter(|part| !part.split().0.starts_with('p')).count()
            };
            let place = file
                .definitions
                .iter()
                .position(|old| old.name == name && constants(old) < constants(&clause));
            file.definitions.insert(place.unwrap_or(file.definitions.len()), clause);
        }
        file.claims.push(claim);
    }
    file
}

pub fn write(audits: &[Audit], report: &Report) -> String {
    work::with_stack(|| {
        let files =
            audits.iter().zip(&report.papers).map(|(audit, paper)| file(audit, paper)).collect();
        serde_json::to_string(&Record { format: FORMAT.into(), version: VERSION, files })
            .expect("trees and strings are JSON")
            + "\n"
    })
}
