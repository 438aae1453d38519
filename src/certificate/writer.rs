//! Writing the proved and refuted claims of a report as trees, with all that they rest on.

use super::checker::record::{
    Claim, Definition, FORMAT, File, Record, Tree, VERSION, Variable, Witness,
};
use super::checker::{Stop, check};
use crate::base::limits::Limits;
use crate::base::work;
use crate::document::Audit;
use crate::judge::{Judgement, Verdict};
use crate::report::{Paper, Report};
use crate::syntax::audit::{self, Clause, Item, Statement};
use crate::syntax::plain;
use crate::syntax::tree::{Expr, Node, Operand};
use std::collections::BTreeMap;

const MODELS: &str = include_str!("models.audit");

/// Chains written out for one claim.
const MOST_CHAINS: usize = 400;

pub fn branch(head: &str, operands: impl IntoIterator<Item = Tree>) -> Tree {
    Tree::Branch(std::iter::once(Tree::Leaf(head.into())).chain(operands).collect())
}

pub fn parsed(text: &str) -> Option<Tree> {
    plain::expression(text, 0, &Limits::DEFAULT).ok().map(|expr| tree(&expr))
}

/// The name of the function that stands for a call of `prism`, and the values of its settings.
fn as_chain(expr: &Expr) -> Option<(String, Vec<&Expr>)> {
    let Node::Call(name, arguments) = &expr.node else { return None };
    let [file, property, settings @ ..] = arguments.as_slice() else { return None };
    let (names, values): (Vec<_>, _) = settings
        .iter()
        .flat_map(Expr::steps)
        .map(|(name, _, value)| (name.to_string(), value))
        .unzip();
    (name == "prism" && matches!(file.node, Node::Text(_))).then(|| {
        (format!("prism#{} {file} {property} {}", file.span.source, names.join(" ")), values)
    })
}

fn tree(expr: &Expr) -> Tree {
    let operands = |operands: &[Operand], inverse: &str| {
        let operand = |operand: &Operand| {
            if operand.inverted {
                branch(inverse, [tree(&operand.expr)])
            } else {
                tree(&operand.expr)
            }
        };
        operands.iter().map(operand).collect::<Vec<_>>()
    };
    let all = |head: &str| branch(head, expr.children().into_iter().map(tree));
    if let Some((name, settings)) = as_chain(expr) {
        return branch(&name, settings.into_iter().map(tree));
    }
    match &expr.node {
        Node::Number(text) | Node::Name(text) | Node::Text(text) => Tree::Leaf(text.clone()),
        Node::Sum(terms) if terms.len() == 1 => operands(terms, "-").swap_remove(0),
        Node::Sum(terms) => branch("+", operands(terms, "-")),
        Node::Product(factors) => branch("*", operands(factors, "/")),
        Node::Power(..) => all("^"),
        Node::Factorial(_) => all("!"),
        Node::Call(name, _) => all(name),
        Node::And(_) => all("and"),
        Node::Or(_) => all("or"),
        Node::Not(_) => all("not"),
        Node::Latex => all("$"),
        Node::Chain(first, rest) => {
            let rest = rest
                .iter()
                .flat_map(|(relation, side)| [Tree::Leaf(relation.symbol().into()), tree(side)]);
            branch("?", std::iter::once(tree(first)).chain(rest))
        }
    }
}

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
