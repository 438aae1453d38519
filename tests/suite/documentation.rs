//! The manual says what obelus does.

use crate::support::{Folder, PAPERS, bundled, json_claims, keep_equal};
use serde_json::Value;

/// Runs each `$` line of each `console` block, and puts what it prints after it. A block such as
/// ```` ```latex paper.tex ```` is a file for the commands that follow.
fn with_real_output(page: &str) -> String {
    let folder = Folder::with(&[]);
    let parts = page.split("```").enumerate().map(|(place, part)| {
        match part.split_once('\n').filter(|_| place % 2 == 1) {
            Some(("console", lines)) => {
                let commands = lines.lines().filter_map(|line| line.strip_prefix("$ "));
                commands.fold("console\n".into(), |text, command| {
                    format!("{text}$ {command}\n{}", folder.shell(&format!("({command}) 2>&1")).out)
                })
            }
            Some((heading, content)) => {
                heading
                    .split_once(' ')
                    .into_iter()
                    .for_each(|(_, name)| folder.write(name, content));
                part.to_owned()
            }
            None => part.to_owned(),
        }
    });
    parts.collect::<Vec<String>>().join("```")
}

#[test]
fn commands_print_what_the_pages_show() {
    for page in [
        "README.md",
        "docs/tutorial.md",
        "docs/language.md",
        "docs/functions.md",
        "docs/commands.md",
        "docs/accuracy.md",
        "docs/chains.md",
        "docs/certificates.md",
        "docs/contract.md",
    ] {
        keep_equal(page, &with_real_output(&std::fs::read_to_string(page).unwrap()));
    }
}

fn finding(paper: &str, claim: &Value) -> String {
    let text = |value: &Value| {
        value.as_str().unwrap_or("").split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let witness = &claim["witness"];
    let point: Vec<String> = witness["at"]
        .as_object()
        .unwrap()
        .iter()
        .map(|(name, value)| format!("{name} = {}", text(value)))
        .collect();
    let place =
        if point.is_empty() { String::new() } else { format!("at `{}`, ", point.join(", ")) };
    let [left, right] = ["left", "right"].map(|side| text(&witness[side]));
    format!(
        "### {paper}: {}\n\n{}\n\n- Printed: `{}`\n- Witness: {place}the sides are `{left}` and `{right}`\n- Corrected ({}): `{}`\n- Cause: {}\n\n",
        text(&claim["id"]), text(&claim["note"]), text(&claim["claim"]), text(&claim["fix"]["verdict"]), text(&claim["fix"]["claim"]), text(&claim["cause"]),
    ).replace("\n\n\n\n", "\n\n")
}

#[test]
fn the_findings_are_those_reported() {
    let page = std::fs::read_to_string("docs/findings.md").unwrap();
    let mut wanted = page.split("## ").next().unwrap().to_owned();
    for (heading, changes_a_result) in
        [("Findings that change a result", true), ("Findings that stay local", false)]
    {
        wanted += &format!("## {heading}\n\n");
        for paper in PAPERS {
            let errata = json_claims(bundled(paper))
                .into_iter()
                .filter(|claim| claim["verdict"] == "refuted");
            wanted.extend(
                errata
                    .filter(|claim| (claim["impact"] == "result") == changes_a_result)
                    .map(|claim| finding(paper, &claim)),
            );
        }
    }
    keep_equal("docs/findings.md", &(wanted.trim_end().to_owned() + "\n"));
}
