//! What was written for a release opens, whole, in every later one.
//!
//! Release 4f87e2a wrote the JSON files in `tests/fixtures/version-1`, with
//! `obelus check paper.audit --format json --certificates certificates.json > report.json`.
//! They are never written again; a new version gets a new folder.

use crate::support::{Run, shell};
use serde_json::Value;

fn in_fixtures(line: &str) -> Run {
    shell(&format!("cp '{}'/tests/fixtures/version-1/* . && {line}", env!("CARGO_MANIFEST_DIR")))
}

fn reports() -> [Value; 2] {
    ["cat report.json", "obelus check paper.audit --format json"]
        .map(|line| in_fixtures(line).json())
}

/// Every key is still there, with the same type. Keys may be added.
#[track_caller]
fn assert_keeps_shape(old: &Value, new: &Value, path: &str) {
    assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{path}");
    for (key, part) in old.as_object().into_iter().flatten() {
        assert_keeps_shape(part, &new[key], &format!("{path}/{key}"));
    }
    if let Some(first) = old.get(0) {
        assert_keeps_shape(first, &new[0], &format!("{path}/0"));
    }
}

fn pairs<'a>(reports: &'a [Value; 2], key: &str) -> impl Iterator<Item = (&'a Value, &'a Value)> {
    let [old, new] = reports.each_ref().map(|report| report[key].as_array().unwrap());
    assert_eq!(old.len(), new.len(), "{key}");
    old.iter().zip(new)
}

#[test]
fn an_audit_file_keeps_its_statements_and_their_verdicts() {
    let reports = reports();
    for (old, new) in pairs(&reports, "claims").chain(pairs(&reports, "skipped")) {
        for key in ["id", "file", "line", "claim", "cause", "impact", "note"] {
            assert_eq!(old[key], new[key], "{key} of {old}");
        }
        let may_be_settled = old["verdict"] == "undecided"
            || old["verdict"] == "tested" && new["verdict"] == "proved";
        assert!(may_be_settled || old["verdict"] == new["verdict"], "{old} is now {new}");
    }
    let page = in_fixtures("obelus check paper.audit --format html");
    for words in ["Every kind of statement", "No paper", "over two lines", "The law"] {
        assert!(page.out.contains(words), "{words}");
    }
}

#[test]
fn a_report_keeps_its_schema() {
    let reports = reports();
    assert_eq!(reports[1]["schema"], 1);
    assert_keeps_shape(&reports[0], &reports[1], "");
    for (old, new) in
        pairs(&reports, "claims").filter(|(old, new)| old["verdict"] == new["verdict"])
    {
        assert_keeps_shape(old, new, old["id"].as_str().unwrap());
    }
}

#[test]
fn certificates_are_still_verified() {
    let record = in_fixtures("cat certificates.json").json();
    let run = in_fixtures("obelus recheck certificates.json").ends(0, " 0 rejected");
    for claim in record["files"][0]["claims"].as_array().unwrap() {
        let outcome = if claim["checkable"] == true { "verified" } else { "" };
        let line = format!("{outcome}: paper.audit: {} (", claim["id"].as_str().unwrap());
        assert!(run.out.contains(&line), "{line}\n{}", run.out);
    }
}

#[test]
fn an_ambiguity_that_the_language_admitted_keeps_its_reading_and_refutes_nothing() {
    let readings = [
        (r"\sin(x+1)^2", "sin(x + 1)^2"),
        (r"\ln(1+x)(1-x)", "ln(1 + x)*(1 - x)"),
        (r"\ln 2\, x", "ln(2*x)"),
        (r"2e-1", "2*e - 1"),
        (r"3[x]", "3*x"),
        (r"x^{(2)}", "x^2"),
        (r"\sum_{k=1}^3 k^2 + k", "14 + k"),
    ];
    for (latex, plain) in readings {
        let report = crate::support::check(&format!(
            "var x in (0, 1)\nvar k in 1..3\nlet f = ${latex}$\nclaim same: ${latex}$ = {plain}
claim defined: f = {plain}\nclaim other: f = {plain} + 1\nclaim clear: x = 2*x"
        ));
        let verdicts: Vec<_> = report.claims().map(|claim| claim.verdict().to_string()).collect();
        assert_eq!(verdicts, ["proved", "proved", "undecided", "refuted"], "{latex}");
        assert!(
            report.render(obelus::Format::Json).matches("is ambiguous").count() >= 3,
            "{latex}"
        );
    }
}
