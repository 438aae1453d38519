//! One offline page: findings first, formulas as MathML, and a filter that needs no script.

use super::text::inert;
use super::{Aside, ClaimReport, Counts, Paper, Query, Report, Status};
use crate::judge::Verdict;
use crate::syntax::audit::Statement;
use crate::syntax::latex::to_latex;
use crate::syntax::tree::{Expr, Node, Relation};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use pulldown_latex::config::{DisplayMode, RenderConfig};

const STYLE: &str = include_str!("page.css");

const LEGEND: [(Verdict, &str); 4] = [
    (Verdict::Refuted, "provably false at the point shown"),
    (Verdict::Undecided, "neither shown true nor false"),
    (Verdict::Tested, "true at every point tried; not a proof"),
    (Verdict::Proved, "true on the whole domain"),
];

/// MathML made from our own LaTeX for the tree, in which a user's text cannot be markup.
fn mathml(latex: &str) -> Option<Markup> {
    let (storage, mut out) = (pulldown_latex::Storage::new(), String::new());
    let latex = format!("\\displaystyle {}", latex.replace('<', "\\lt ").replace('>', "\\gt "));
    let events: Vec<_> = pulldown_latex::Parser::new(&latex, &storage).collect();
    let config = RenderConfig { display_mode: DisplayMode::Inline, ..RenderConfig::default() };
    events
        .iter()
        .all(Result::is_ok)
        .then(|| pulldown_latex::push_mathml(&mut out, events.into_iter(), config).ok())??;
    Some(PreEscaped(
        out.replace("<mo><</mo>", "<mo>&lt;</mo>").replace("<mo>></mo>", "<mo>&gt;</mo>"),
    ))
}

/// An expression as pieces between which a narrow page may break the line.
fn formula(relation: Option<Relation>, expr: &Expr) -> Markup {
    let blank = || Expr::name("", expr.span);
    let pieces = match &expr.node {
        Node::Sum(terms) if terms.len() > 1 => {
            let piece = |(place, term): (usize, &crate::syntax::tree::Operand)| {
                let lead = (place > 0).then(|| crate::syntax::tree::Operand::plain(blank()));
                Expr::new(Node::Sum(lead.into_iter().chain([term.clone()]).collect()), expr.span)
            };
            terms.iter().enumerate().map(piece).collect()
        }
        _ => vec![expr.clone()],
    };
    html! {
        @for (place, piece) in pieces.into_iter().enumerate() {
            @let piece = match relation.filter(|_| place == 0) { Some(relation) => blank().related(relation, piece), None => piece };
            span.piece { (mathml(&format!("{{}}{}", to_latex(&piece))).unwrap_or_else(|| html! { code { (inert(&piece.to_string())) } })) }
        }
    }
}

fn statement(statement: &Statement, failing: Option<usize>) -> Markup {
    let steps = statement.chain.steps();
    html! {
        div.formula {
            @for (place, (left, relation, right)) in steps.iter().enumerate() {
                @if place == 0 { (formula(None, left)) }
                span.step.failing[failing == Some(place) && steps.len() > 1] { (formula(Some(*relation), right)) }
            }
            @if !statement.clauses().is_empty() { code.clauses { (inert(statement.clauses().trim())) } }
        }
    }
}

fn card(claim: &ClaimReport) -> Markup {
    let corrected = claim
        .corrected()
        .map(|(fix, judgement)| (fix, format!("Corrected ({})", judgement.verdict)));
    let corrected =
        corrected.or(claim.suggestions.first().map(|best| (&best.statement, "Suggested".into())));
    let is_refuted = claim.verdict() == Verdict::Refuted;
    html! {
        article class={ "claim " (claim.verdict()) } {
            h4 {
                span.verdict { (claim.verdict()) } " " (inert(claim.id()))
                small { (inert(&claim.place.file)) ", line " (claim.place.line) @if let Some(standing) = claim.standing() { "; " (standing) } @if claim.verdict().holds() { "; " (claim.method()) } }
            }
            div.sides {
                div { @if corrected.is_some() { p.label { "Printed" } } (statement(&claim.claim.statement, is_refuted.then_some(claim.judgement.step))) }
                @if let Some((fix, label)) = &corrected { div { p.label { (label) } (statement(fix, None)) } }
            }
            dl {
                @for (label, text) in claim.details().iter().filter(|(label, _)| *label != "fix") { dt { (label) } dd { (inert(text)) } }
                @for (rank, suggestion) in claim.suggestions.iter().enumerate() {
                    dt { (if rank == 0 { "try" } else { "or" }) }
                    dd {
                        (inert(&suggestion.description))
                        @if let Some(patch) = &suggestion.patch { pre { del { (inert(patch.before.trim())) } "\n" ins { (inert(patch.after.trim())) } } }
                    }
                }
            }
        }
    }
}

/// What a scan could not read, and the failing steps that it does not call findings.
fn doubts(paper: &Paper) -> Markup {
    let Some(scan) = &paper.scan else { return html! {} };
    let queries = scan.best_queries();
    html! {
    @if !scan.warnings.is_empty() {
    h2 { "Not read in " (name(paper)) }
    ul { @for warning in &scan.warnings { li {
    @if let Some(place) = &warning.place { (inert(&place.file)) ", line " (place.line) ": " }
    (inert(&warning.text))
    } } }
    }
    @if !queries.is_empty() { h2 { "Worth a look in " (name(paper)) } }
    @for Query { claim, skipped, .. } in queries {
    article.claim {
    h4 { (inert(claim.id())) small { (inert(&claim.place.file)) ", line " (claim.place.line) } }
    (statement(&claim.claim.statement, None))
    dl {
    dt { "doubt" } dd { (inert(&paper.skipped[*skipped].reason)) }
    @for (label, text) in claim.details() { dt { (label) } dd { (inert(&text)) } }
    @for suggestion in &claim.suggestions { dt { "try" } dd { (inert(&suggestion.description)) } }
    }
    }
    }
    }
}

fn asides(heading: &str, asides: &[Aside]) -> Markup {
    html! {
        @if !asides.is_empty() {
            details.asides {
                summary { (heading) " (" (asides.len()) ")" }
                ul { @for aside in asides { li { b { (inert(&aside.id)) } ", line " (aside.place.line) ": " (inert(&aside.reason)) } } }
            }
        }
    }
}

fn name(paper: &Paper) -> String {
    inert(paper.title.as_ref().unwrap_or(&paper.name))
}

fn is_finding(claim: &ClaimReport) -> bool {
    !claim.verdict().holds() || claim.status() != Status::AsExpected
}

/// New findings come first, and among errata those that change a result.
fn findings(paper: &Paper) -> Vec<&ClaimReport> {
    let mut findings: Vec<_> = paper.claims.iter().filter(|claim| is_finding(claim)).collect();
    findings.sort_by_key(|claim| {
        (
            std::cmp::Reverse(claim.status()),
            claim.claim.impact.as_ref().is_none_or(|impact| impact.text != "result"),
        )
    });
    findings
}

fn rest(paper: &Paper) -> Markup {
    html! {
        section {
            h3 { (name(paper)) }
            @for figure in &paper.figures {
                @match figure.svg() {
                    Ok(svg) => figure role="img" aria-label=(inert(&figure.title)) { (PreEscaped(svg)) },
                    Err(reason) => p { (inert(&figure.title)) ": " (reason) },
                }
            }
            @for claim in paper.claims.iter().filter(|claim| !is_finding(claim)) { (card(claim)) }
            @if let Some(scan) = &paper.scan { (asides("Taken as definitions or ranges", &scan.definitions)) }
            (asides("Skipped", &paper.skipped))
        }
    }
}

pub fn report(report: &Report) -> String {
    let counts = Counts::of(&report.papers);
    let title = if let [only] = report.papers.as_slice() {
        format!("Audit: {}", name(only))
    } else {
        format!("Audit of {} files", report.papers.len())
    };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                h1 { (title) }
                @for paper in &report.papers {
                    div.paper {
                        @if report.papers.len() > 1 { b { (name(paper)) } br; }
                        @if let Some(source) = &paper.source { (inert(source)) br; }
                        (paper.summary())
                        @for note in &paper.notes { p.note { (inert(note)) } }
                    }
                }
                fieldset.filter {
                    legend { "Show" }
                    @for ((verdict, meaning), count) in LEGEND.iter().zip([counts.refuted, counts.undecided, counts.tested, counts.proved]) {
                        label class=(verdict) { input id={ "show-" (verdict) } type="checkbox" checked; span.verdict { (count) " " (verdict) } small { (meaning) } }
                    }
                }
                h2 { "Findings" }
                @if !report.claims().any(is_finding) { p { "No claim was refuted or left undecided." } }
                @for paper in report.papers.iter().filter(|paper| paper.claims.iter().any(is_finding)) {
                    section { @if report.papers.len() > 1 { h3 { (name(paper)) } } @for claim in findings(paper) { (card(claim)) } }
                }
                @for paper in &report.papers { (doubts(paper)) }
                h2 { "What holds" }
                @for paper in &report.papers { (rest(paper)) }
                footer { "Checked in exact and ball arithmetic by obelus " (env!("CARGO_PKG_VERSION")) "." }
            }
        }
    };
    page.into_string() + "\n"
}
