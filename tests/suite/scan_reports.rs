//! What a scan takes in, and what it says beside its verdicts.

use crate::support::Folder;

const SLIP: &str = r"$\sum_{k=1}^n k = \frac{n(n-1)}{2}$";

#[test]
fn a_folder_is_scanned_with_each_file_once() {
    let main = r"\documentclass{article}\begin{document}\input{a-part}\end{document}";
    let folder = Folder::with(&[
        ("d/a-part.tex", SLIP),
        ("d/main.tex", main),
        ("d/more/notes.md", SLIP),
        ("d/README.md", "No formula."),
        ("d/bad.ipynb", "{"),
    ]);
    let report = folder.shell("obelus scan d --format json").json();
    let files: Vec<_> =
        report["claims"].as_array().unwrap().iter().map(|claim| &claim["file"]).collect();
    assert_eq!(files, ["d/a-part.tex", "d/more/notes.md"]);
    assert_eq!(report["warnings"][0]["file"], "d/bad.ipynb");
    folder.shell("obelus scan d/main.tex d/more/notes.md").ends(1, "notes.md: 1 relation");
    folder.shell("obelus scan d/main.tex absent.md").ends(2, "absent.md");
    folder.shell("obelus scan d --draft").ends(2, "one document");
    folder.shell("obelus scan d --output d/a-part.tex").ends(2, "is an input");
}

#[test]
fn a_part_that_is_not_read_costs_only_itself() {
    let folder = Folder::with(&[("a.tex", &format!("\\input{{absent}}\n{SLIP}"))]);
    folder.shell("obelus scan a.tex").ends(1, "warning: ").ends(1, "1 part of the text not read");
    folder.shell("obelus scan a.tex --format html").ends(1, "Not read in a.tex");
    let report = folder.shell("obelus scan a.tex --format json").json();
    assert_eq!(
        (&report["summary"]["unread"], &report["warnings"][0]["line"]),
        (&1.into(), &1.into())
    );
}

#[test]
fn a_query_is_shown_and_changes_no_exit_code() {
    let folder =
        Folder::with(&[("a.md", r"If $(a + b)^2 = a^2 + 3ab + b^2$, then one of them vanishes.")]);
    folder.shell("obelus scan a.md").ends(0, "worth a look: line-1").ends(0, "put as a condition");
    folder.shell("obelus scan a.md --format html").ends(0, "Worth a look");
    let report = folder.shell("obelus scan a.md --format json").json();
    assert_eq!(report["claims"].as_array().unwrap().len(), 0);
    assert_eq!(report["skipped"][0]["query"]["suggestions"][0], "(a + b)^2 = a^2 + 2*a*b + b^2");
}

#[test]
fn the_report_does_not_depend_on_the_threads() {
    let text: String = (1..40)
        .map(|n| format!("$(x + {n})^2 = x^2 + {}x + {}$.\n\n", 2 * n, n * n + n % 7 / 6))
        .collect();
    let folder = Folder::with(&[("a.md", &text)]);
    let [one, several] = [1, 4]
        .map(|jobs| folder.shell(&format!("obelus scan a.md --jobs {jobs} --format json")).json());
    assert_eq!(one, several);
    assert_eq!((&one["summary"]["proved"], &one["summary"]["refuted"]), (&34.into(), &5.into()));
}
