use super::*;

#[test]
fn mathematics_has_many_delimiters() {
    assert_reads(
        "a.md",
        &[
            (r"$a$, $ b $, \(c\), {math}`d` or $`e`$", "<a> <b> <c> <d> or <e>."),
            ("```{math}\n:label: x\na = b\n\nc = d\n```", "<a=b> <c=d>."),
            ("\\begin{align}\na &= b \\\\\n- c\n\\end{align}\n```\n$x$\n```", "<a=b-c>."),
            ("$$\na\n\n    + b\n> c\n$$", "<a+b>c>."),
            ("$a\n- b$", "<a-b>."),
            ("$$a = b$$\n\n$$= c.$$\n(2)", "<a=b=c>."),
            ("\\newcommand{\\x}{1}\n$\\def\\y{2}$ $\\x + \\y$", "<1+2>."),
        ],
    );
}

#[test]
fn prices_and_code_are_no_mathematics() {
    assert_reads(
        "a.Rmd",
        &[
            ("From $35 to $40, so $x = 5$.", "from to so <x=5>."),
            ("Pay $4 if $2x = 1$ or \\$3.", "pay if <2x=1> or."),
            (
                "---\ntitle: $t$\n---\n`a$b` <!-- $c$ -->\n```{r}\nd$e$f\n```\n\n    g$h$i\n\n$j$",
                "<j>.",
            ),
        ],
    );
}

#[test]
fn containers_hold_prose() {
    assert_reads(
        "a.md",
        &[
            (
                "# A\nx\n## Example 2\ny\n# B\nz",
                "Section(a)[x. Example(example)[y.]] Section(b)[z.]",
            ),
            (
                "**Exercise.** x\n\n**Solution.** y",
                "Example(exercise)[exercise. x.] Example(solution)[solution. y.]",
            ),
            ("````{prf:lemma}\n:label: l\n```{math}\na\n```\n````\nx", "Statement(lemma)[<a>.] x."),
            ("::: {.proof}\n$a$\n:::\n:::{note}\n$b$\n:::", "Proof(proof)[<a>.] <b>."),
            ("!!! example\n\n    So $a$.\n\nThen", "Example(example)[so <a>.] then."),
            ("- x\n- y\n\nz\n\n| $a$ | $|b|$ |\n", "Item()[x.] Item()[y.] z. Item()[<a>. <|b|>.]"),
            ("> $$\n> a = b\n> $$", "<a=b>."),
        ],
    );
}

#[test]
fn an_included_file_is_read() {
    assert_eq!(outcome(&[("a.qmd", "{{< include b.qmd >}}"), ("b.qmd", "$b$")]).0, "<b>.");
}

#[test]
fn a_notebook_keeps_the_places_of_its_raw_text() {
    let notebook = r#"{"cells": [{"source": ["$x$"], "cell_type": "code"},
        {"source": ["\ud83d\ude00 \"So\"\n",
        "$\\frac12 \u003c 1$"], "metadata": {"source": "$y$"}, "cell_type": "markdown"}]}"#;
    assert_eq!(outcome(&[("a.ipynb", notebook)]).0, r"so <\frac12<1>.");
    let (sources, document) = read_files(&[("a.ipynb", notebook)]);
    let root = document.unwrap().root;
    let [Content::Block(paragraph)] = &root.content[..] else { panic!() };
    let [Content::Sentence(parts)] = &paragraph.content[..] else { panic!() };
    let [_, Part::Formula(formula)] = &parts[..] else { panic!() };
    let raw: Vec<&str> = formula.tokens.iter().map(|token| sources.text(token.span)).collect();
    assert_eq!(raw, [r"\\frac", "1", "2", " ", r"\u003c", " ", "1"]);
    assert_eq!(sources.line(formula.tokens[0].span), 3);
    assert!(read_files(&[("a.ipynb", "{\"cells\": [")]).1.is_err());
}
