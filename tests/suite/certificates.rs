use crate::support::{Folder, Run, shell};
use serde_json::{Value, json};

const AUDIT: &str = "var x in (0, 1)
var n in 0..
let f(t) = t/(1 - t)
claim rational: f(x) + 1 = 1/(1 - x)
claim radical: 1/(sqrt(1 + x) + 1) = (sqrt(1 + x) - 1)/x
claim wrong: f(x) = x/(1 + x)
claim chain: prism('switch.prism', 'S=? [ on ]', a = x) = x/(x + 2)
claim small: n^3 + 2*n = 3*n^2 for n <= 2
claim fixed: f(x) ~ 0.333 at x = 1/4
claim other: sum(x^k, k, 0, inf) = 1/(1 - x)
";

fn certified() -> (Folder, Value) {
    let model = "ctmc const double a; module m on : bool; [] !on -> a : (on'=true); [] on -> 2 : (on'=false); endmodule";
    let folder = Folder::with(&[("a.audit", AUDIT), ("switch.prism", model)]);
    folder.shell("obelus check a.audit --certificates c.json").ends(1, "6 proved, 1 refuted");
    let record = serde_json::from_str(&folder.read("c.json")).unwrap();
    (folder, record)
}

#[test]
fn the_checker_says_what_it_covered_and_prints_what_it_read() {
    certified()
        .0
        .shell("rm a.audit switch.prism; obelus recheck c.json --verbose")
        .ends(0, "6 verified, 0 rejected, 1 not covered")
        .ends(0, "not covered: a.audit: other")
        .ends(0, "let f(t) = (t * (1/(1 + (-t))))");
}

#[test]
fn tampering_with_any_part_is_rejected() {
    let (folder, record) = certified();
    let edits = [
        ("/claims/0/statement/3/1", json!("2")),
        ("/claims/0/statement/2", json!("<")),
        ("/claims/0/verdict", json!("refuted")),
        ("/claims/1/statement/3/1/1/0", json!("abs")),
        ("/claims/2/verdict", json!("proved")),
        ("/claims/2/witness", json!(null)),
        ("/claims/2/witness/at/0/1", json!("2")),
        ("/claims/2/witness/at", json!([])),
        ("/claims/2/witness/step", json!(1)),
        ("/claims/2/witness/sides/0", json!("7")),
        ("/claims/2/statement/3", json!(["f", "x"])),
        ("/claims/4/conditions/0/3", json!("3")),
        ("/claims/4/conditions", json!([])),
        ("/claims/5/fixed/0/1", json!("0.5")),
        ("/claims/5/statement/3", json!("0.334")),
        ("/claims/6/checkable", json!(true)),
        ("/definitions/0/body/1", json!("1")),
        ("/definitions/1/body/1/1", json!("1")),
        ("/definitions/1/body/2/4", json!("3")),
        ("/definitions/1/body/2/3", json!("9")),
        ("/variables/0/ends/1", json!("0.3")),
    ];
    for (path, new) in edits {
        let mut tampered = record.clone();
        *tampered.pointer_mut(&format!("/files/0{path}")).expect(path) = new;
        folder.write("t.json", tampered.to_string());
        let run = folder.shell("obelus recheck t.json");
        assert!(run.code == 1 && run.out.contains("REJECTED"), "{path}: {run:?}");
    }
    folder.write("t.json", record.to_string().replace("\"version\":1", "\"version\":2"));
    folder.shell("obelus recheck t.json").ends(2, "version 2");
    folder
        .shell("head -c 300 c.json > t.json; obelus recheck t.json")
        .ends(2, "not a file of certificates");
}

#[test]
fn a_branch_that_changes_is_not_verified() {
    let (folder, mut record) = certified();
    record["files"][0]["claims"][0]["statement"] = json!([
        "?",
        ["sqrt", ["^", ["+", "x", ["-", "0.000001"]], "2"]],
        "=",
        ["+", "x", ["-", "0.000001"]]
    ]);
    folder.write("t.json", record.to_string());
    folder.shell("obelus recheck t.json").ends(1, "the branch of a square root");
}

#[test]
fn a_root_of_a_product_is_not_split() {
    let (folder, mut record) = certified();
    let (one, two) = (json!(["+", "x", ["-", "1e-30"]]), json!(["+", "x", ["-", "2e-30"]]));
    record["files"][0]["claims"][0]["statement"] =
        json!(["?", ["*", ["sqrt", one], ["sqrt", two]], "=", ["sqrt", ["*", one, two]]]);
    folder.write("t.json", record.to_string());
    folder.shell("obelus recheck t.json").ends(1, "the branch of a square root");
}

#[test]
fn most_bundled_claims_are_covered() {
    let run = shell("obelus check --certificates c.json >/dev/null && obelus recheck c.json")
        .ends(0, " 0 rejected");
    let claims: Vec<&str> = run
        .out
        .lines()
        .filter(|line| line.contains(".audit") && !line.contains(" fix ("))
        .collect();
    let verified = claims.iter().filter(|line| line.starts_with("verified")).count();
    assert!(verified >= 215 && verified * 2 > claims.len(), "{verified} of {}", claims.len());
}

#[test]
fn the_checker_uses_nothing_of_the_engine() {
    let folders = ["src/certificate/checker", "src/certificate/checker/sequences"];
    let paths = folders.iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
    for path in paths.map(|file| file.unwrap().path()) {
        if folders.iter().any(|folder| path.as_os_str() == *folder) {
            continue;
        }
        let text = std::fs::read_to_string(path).unwrap();
        assert!(
            ["crate::", "super::super", "rug::", "flint"]
                .iter()
                .all(|name| !text.replace("crate::certificate::checker::", "").contains(name))
        );
    }
}

/// Rechecks one claim about an integer `n >= 0`. It is `refuted` if it has a witness.
fn rechecked(statement: Value, at: Option<Value>, definitions: Value) -> Run {
    let claim = json!({
        "id": "it", "checkable": true, "statement": statement, "conditions": [], "fixed": [],
        "verdict": if at.is_some() { "refuted" } else { "proved" },
        "witness": at.map(|at| json!({ "step": 0, "at": at, "sides": [null, null] })),
    });
    let n = json!({ "name": "n", "integer": true, "ends": ["0", null], "closed": [true, true] });
    let file =
        json!({ "name": "a", "variables": [n], "definitions": definitions, "claims": [claim] });
    let record = json!({ "format": "obelus-certificates", "version": 1, "files": [file] });
    Folder::with(&[("c.json", &record.to_string())]).shell("obelus recheck c.json")
}

#[test]
fn zero_is_printed_only_as_zero() {
    rechecked(json!(["?", "0", "~", "0.00"]), None, json!([])).ends(0, "1 verified");
    for decimal in [json!("7"), json!("0.01"), json!(["-", "0.01"])] {
        let statement = json!(["?", "0", "~", decimal]);
        rechecked(statement.clone(), None, json!([])).ends(1, "REJECTED");
        rechecked(statement, Some(json!([])), json!([])).ends(0, "1 verified");
    }
}

#[test]
fn a_witness_is_one_point_of_the_domain() {
    let at = |point| rechecked(json!(["?", "n", "=", "9"]), Some(point), json!([]));
    at(json!([["n", ["sqrt", "4"]]])).ends(0, "1 verified");
    for value in [json!(["+", "1", ["sqrt", "3"]]), json!("0.5"), json!(["-", "1"])] {
        at(json!([["n", value]])).ends(1, "outside the domain");
    }
    at(json!([["n", "1"], ["n", "9"]])).ends(1, "two values");
}

#[test]
fn no_part_of_a_tree_is_ignored() {
    for one in [
        json!(["1", "5"]),
        json!(["if", ["?", "1", "<", "2", "<"], "1", "0"]),
        json!(["if", ["?"], "1", "0"]),
        json!(["diff", "n", "n", "1", "2"]),
        json!(["subs", "1", "1", "2"]),
        json!(["#long-run", ["state", "2", "2"]]),
        json!(["#total", ["state", ["-", "1"], ["-", "1"]]]),
    ] {
        rechecked(json!(["?", one, "=", "1"]), None, json!([])).ends(1, "REJECTED");
    }
    let plus = json!([{ "name": "+", "parameters": ["a", "b"], "conditions": [], "body": "3" }]);
    rechecked(json!(["?", ["+", "1", "1"], "=", "3"]), None, plus).ends(1, "REJECTED");
}

#[test]
fn an_index_reaches_a_definition_with_a_dot_in_its_name() {
    let own = json!([{ "name": "my.f", "parameters": [], "conditions": [], "body": "n" }]);
    let sum = json!(["sum", "my.f", "n", "1", "2"]);
    rechecked(json!(["?", sum, "=", "3"]), None, own.clone()).ends(0, "1 verified");
    rechecked(json!(["?", sum, "=", ["*", "2", "n"]]), None, own).ends(1, "REJECTED");
}

const SEQUENCES: &str = "var n, m in 0..
var j in 1..3
var a, b in (0, 1)
var c in (3, 4)
let F(0) = 0
let F(1) = 1
let F(n) = F(n - 1) + F(n - 2)
let B(0) = 1
let B(n) = a*B(n - 1)/(n + a*B(n - 1))
let H(n) = sum(1/k, k, 1, n)
claim recursion: F(n + 2) = F(n + 1) + F(n)
claim cassini: F(n + 1)*F(n - 1) - F(n)^2 = (-1)^n for n >= 1
claim binet: F(n) = (((1 + sqrt(5))/2)^n - ((1 - sqrt(5))/2)^n)/sqrt(5)
claim erlang: B(n) = a^n/n!/sum(a^k/k!, k, 0, n)
claim harmonic: sum(H(k), k, 1, n) = (n + 1)*H(n) - n
claim alternating: sum((-1)^(k + 1)/k, k, 1, 2*n) = sum(1/k, k, n + 1, 2*n)
claim product: prod(1 + j/k, k, 1, n) = binomial(n + j, j)
claim binomial: sum(binomial(n, k)*a^k*b^(n - k), k, 0, n) = (a + b)^n
claim vandermonde: sum(binomial(m, k)*binomial(c, n - k), k, 0, n) = binomial(m + c, n)
claim diagonals: sum(binomial(n - k, k), k, 0, n) = F(n + 1)
claim dixon: sum((-1)^k*binomial(2*n, k)^3, k, 0, 2*n) = (-1)^n*(3*n)!/n!^3
claim boundary: sum((-1)^(k - 1)*binomial(n, k)/k, k, 1, n) = H(n)
claim saalschuetz: sum(rising(a, k)*rising(b, k)*rising(-n, k)/(rising(c, k)*rising(1 + a + b - c - n, k)*k!), k, 0, n)
  = rising(c - a, n)*rising(c - b, n)/(rising(c, n)*rising(c - a - b, n))
";

#[test]
fn inductions_and_telescoping_sums_are_verified() {
    let folder = Folder::with(&[("a.audit", SEQUENCES)]);
    folder
        .shell("obelus check a.audit --certificates c.json && obelus recheck c.json")
        .ends(0, "13 verified, 0 rejected");
    // Each term is zero for the first values, so that only the step can tell.
    let record: Value = serde_json::from_str(&folder.read("c.json")).unwrap();
    for late in [
        json!(["binomial", "n", "40"]),
        json!(["if", ["?", "n", "=", "150"], "1", "0"]),
        json!(["sum", ["binomial", "k", "30"], "k", "0", "n"]),
    ] {
        let mut tampered = record.clone();
        let claims = tampered["files"][0]["claims"].as_array_mut().unwrap();
        claims.truncate(8);
        for claim in claims {
            claim["statement"][3] = json!(["+", claim["statement"][3], late]);
        }
        folder.write("t.json", tampered.to_string());
        folder.shell("obelus recheck t.json").ends(1, "0 verified, 8 rejected");
    }
}

#[test]
fn an_induction_does_not_step_over_a_gap() {
    // Both sides obey a(n) = a(n - 1), but differ after 20, where the right has no value.
    let after = json!(["if", ["?", "n", ">", "20"], "1", "0"]);
    let hole = json!(["*", "0", ["/", ["+", "n", ["-", "20"]]]]);
    let right = json!(["+", after, hole]);
    rechecked(json!(["?", "0", "=", right]), None, json!([])).ends(1, "false at a point");
}

/// What `recheck` says of a claim that is put into the certificates of an audit with one true claim.
fn forged(declarations: &str, left: Value) -> Run {
    let folder = Folder::with(&[("a.audit", &format!("{declarations}\nclaim it: 0 = 0"))]);
    folder.shell("obelus check a.audit --certificates c.json").ends(0, "1 proved");
    let mut record: Value = serde_json::from_str(&folder.read("c.json")).unwrap();
    record["files"][0]["claims"][0]["statement"][1] = left;
    folder.write("c.json", record.to_string());
    folder.shell("obelus recheck c.json")
}

#[test]
fn a_random_value_does_not_reorder_the_cases() {
    let declarations = "var n in 0..\nvar a in (0, 1)\nvar i, j in 0..1\nlet G(x, 0) = 0\nlet G(x, k) = i*G(x - 1, k - 1)";
    let call = json!(["G", ["+", "n", "a", ["-", "0.5"]], "n"]);
    for _ in 0..12 {
        let left = json!(["+", ["*", "0", call], ["*", "j", ["+", "1", ["-", "i"]]]]);
        forged(declarations, left).ends(1, "0 verified");
    }
}

#[test]
fn a_limit_may_differ_at_one_value_of_an_integer() {
    let limit = json!(["limit", ["*", "x", ["/", ["+", "x", "m", ["-", "3"]]]], "x", "0"]);
    forged("var n, m in 0..", json!(["sum", limit, "k", "1", "n"])).ends(1, "0 verified");
    forged("var m in 0..", limit).ends(3, "0 verified");
    let root = json!(["coeff", ["sqrt", ["+", ["^", "x", "4"], "m"]], "x", "2"]);
    forged("var m in 0..", root).ends(3, "0 verified");
}

#[test]
fn a_long_or_large_sequence_meets_the_work_limit() {
    let many = json!(["sum", ["sum", ["g", "n", "i", "j"], "i", "1", "300"], "j", "1", "300"]);
    let large = json!(["/", ["+", ["*", ["^", "0.6", "100000"], ["^", "n", "300"]], "1"]]);
    for left in [many, large] {
        forged("var n in 1..\nlet g(x, y, z) = x", left).ends(1, "0 verified");
    }
}

#[test]
fn a_rate_may_vanish_at_one_value_of_an_integer() {
    let rate = json!(["^", ["+", "n", ["-", "30"]], "2"]);
    let chain =
        json!(["#long-run", ["state", "0", "1", "1", rate], ["state", "1", "1", "0", rate]]);
    forged("var n in 0..", json!(["+", chain, ["-", "0.5"]])).ends(3, "0 verified");
}
