//! Reports for programs. `docs/commands.md` describes the schema.

use super::{Aside, ClaimReport, Counts, Paper, Report, Warning};
use serde_json::{Map, Value, json};

pub const SCHEMA: u32 = 1;

fn merged(parts: impl IntoIterator<Item = Value>) -> Map<String, Value> {
    let fields = parts
        .into_iter()
        .flat_map(|part| if let Value::Object(fields) = part { fields } else { Map::new() });
    fields
        .filter(|(_, value)| {
            !value.is_null() && value.as_array().is_none_or(|list| !list.is_empty())
        })
        .collect()
}

fn claim(report: &ClaimReport) -> Map<String, Value> {
    let text =
        |word: &Option<crate::syntax::audit::Word>| word.as_ref().map(|word| word.text.clone());
    let fix = report.corrected().map(|(statement, judgement)| {
        merged([json!({ "claim": statement.to_string() }), json!(judgement)])
    });
    merged([
        json!({ "id": report.id(), "file": report.place.file, "line": report.place.line, "claim": report.claim.statement.to_string() }),
        json!(report.judgement),
        json!({
            "fix": fix,
            "suggestions": report.suggestions(),
            "cause": text(&report.claim.cause),
            "impact": text(&report.claim.impact),
            "note": text(&report.claim.note),
            "error": report.error.as_ref().map(ToString::to_string),
        }),
    ])
}

fn aside(aside: &Aside, key: &str) -> Value {
    json!({ "id": aside.id, "file": aside.place.file, "line": aside.place.line, key: aside.reason })
}

fn skipped(paper: &Paper) -> Vec<Value> {
    let mut all: Vec<Value> =
        paper.skipped.iter().map(|skipped| aside(skipped, "reason")).collect();
    for query in paper.scan.iter().flat_map(|scan| &scan.queries) {
        let (found, judgement) = (&query.claim, &query.claim.judgement);
        all[query.skipped]["query"] = json!({
        "claim": found.claim.statement.to_string(),
        "weight": query.weight,
        "signals": query.signals,
        "witness": judgement.witness,
        "assumptions": judgement.assumptions,
        "suggestions": found.suggestions(),
        });
    }
    all
}

fn warnings(paper: &Paper) -> impl Iterator<Item = Value> {
    paper.scan.iter().flat_map(|scan| &scan.warnings).map(|Warning { place, text }| {
        let file = place.as_ref().map_or(&paper.name, |place| &place.file);
        json!({ "file": file, "line": place.as_ref().map(|place| place.line), "text": text })
    })
}

pub fn report(report: &Report) -> String {
    let scans: Vec<_> = report.papers.iter().filter_map(|paper| paper.scan.as_ref()).collect();
    let definitions: Vec<Value> =
        scans.iter().flat_map(|scan| &scan.definitions).map(|taken| aside(taken, "text")).collect();
    let counts = Counts::of(&report.papers);
    let scanned = (!scans.is_empty()).then(|| {
        json!({
            "relations": counts.claims + counts.skipped + definitions.len(),
            "definitions": definitions.len(),
        "queries": scans.iter().map(|scan| scan.queries.len()).sum::<usize>(),
        "unread": scans.iter().map(|scan| scan.warnings.len()).sum::<usize>(),
            "displays": scans.iter().map(|scan| scan.displays).sum::<usize>(),
            "displays_read": scans.iter().map(|scan| scan.displays_read).sum::<usize>(),
        })
    });
    let mut whole = json!({
        "schema": SCHEMA,
        "claims": report.claims().map(claim).collect::<Vec<_>>(),
        "skipped": report.papers.iter().flat_map(skipped).collect::<Vec<_>>(),
        "summary": merged([json!(counts)].into_iter().chain(scanned)),
    });
    if !scans.is_empty() {
        whole["definitions"] = definitions.into();
        whole["warnings"] = report.papers.iter().flat_map(warnings).collect();
    }
    format!("{whole:#}\n")
}
