use crate::support::{Folder, verdict};
use obelus::{Checker, Verdict};

const NAMES: &str = "var x, y, mu in (0, 1)\nvar n in 1..5";

fn added_lines(report: &str) -> Vec<String> {
    report.lines().filter_map(|line| line.trim().strip_prefix("+ ")).map(String::from).collect()
}

fn patched(claim: &str) -> Vec<String> {
    let report = Checker::new().check_text(&format!("{NAMES}\nclaim it: {claim}")).unwrap();
    added_lines(&report.to_string()).iter().map(|line| line["claim it: ".len()..].into()).collect()
}

#[test]
fn each_patched_line_is_well_written_and_holds() {
    let mended = [
        (r"$3y + 2 = 5$", r"$3 \cdot 1 + 2 = 5$"),
        (r"$\frac13 + \frac y3 = \frac{x+y}3$", r"$\frac{x}3 + \frac y3 = \frac{x+y}3$"),
        (r"$\frac1{13} + \frac1{13} = \frac23$", r"$\frac1{13} + \frac1{13} = \frac2{13}$"),
        (r"$x^5 x^7 = x^2$", r"$x^{-5} x^7 = x^2$"),
        (r"$\mu x + x = x (1 + y)$", r"$y x + x = x (1 + y)$"),
        (r"$yx = x\cdot\mu$", r"$yx = x\cdot y$"),
        (r"$\ln n = \ln(1+n)$", r"$\ln (n + 1) = \ln(1+n)$"),
        (r"$x \left(1 + y\right)^2 = xy + x$", r"$x \left(1 + y\right)^1 = xy + x$"),
        (r"$x^2 - 1 = (x+1)(x+0)$", r"$x^2 - 1 = (x+1)(x-1)$"),
        (r"y - y*2 = +y", r"y - y*2 = -y"),
        (r"2*$x$ + x = 4*x", r"2*$x$ + x = 3*x"),
        (r"$\frac74 \approx 1{,}57$", r"$\frac74 \approx 1{,}75$"),
    ];
    for (claim, wanted) in mended {
        let lines = patched(claim);
        assert!(lines.iter().any(|line| line == wanted), "{claim}: {lines:#?}");
        for line in lines {
            assert!(matches!(verdict(NAMES, &line), Verdict::Proved | Verdict::Tested), "{line}");
            assert_eq!(line.matches(r"\left").count(), line.matches(r"\right").count(), "{line}");
            assert!(!line.contains("+-"), "{line}");
        }
    }
}

#[test]
fn a_document_is_patched_with_its_macros() {
    let scanned = |formula: &str| {
        let text = format!("\\newcommand{{\\six}}{{6}}\nWe get ${formula}$.");
        Folder::with(&[("a.tex", &text)]).shell("obelus scan a.tex").ends(1, "try").out
    };
    let lines = added_lines(&scanned(r"\six + 2^3 = 2 \cdot 11"));
    assert!(lines.contains(&r"We get $\six + 2^4 = 2 \cdot 11$.".into()), "{lines:#?}");
    let lines = added_lines(&scanned(r"\six^2 = 7 \cdot 7"));
    assert!(lines.contains(&r"We get $7^2 = 7 \cdot 7$.".into()), "{lines:#?}");
}

#[test]
fn the_search_stops_at_the_work_limit() {
    let long = ["2 - 1"; 8000].join(" + ");
    let wide = format!("max({})", ["3"; 16000].join(", "));
    let folder =
        Folder::with(&[("a.audit", &format!("claim a: {long} = 1/7\nclaim b: {wide} = pi"))]);
    folder.shell("timeout 30 obelus check a.audit --limit work=5000000").ends(1, "2 refuted");
}
