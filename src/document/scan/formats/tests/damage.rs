use super::*;
use proptest::prelude::*;

#[track_caller]
fn assert_loses(files: &[(&str, &str)], kept: &str, cause: &str) {
    let (tree, losses) = outcome(files);
    assert!(tree.contains(kept) && !tree.contains("secret"), "{tree}");
    assert!(matches!(&losses[..], [only] if only.contains(cause)), "{losses:?}");
}

#[test]
fn a_file_that_cannot_be_read_costs_itself_alone() {
    assert_loses(&[("a.tex", "\n\\input{gone} $a$")], "<a>", "2: cannot read");
    assert_loses(&[("a.tex", r"\input{a} $a$")], "<a>", "cycle");
    assert_loses(&[("a.tex", r"\input{../b} $a$"), ("../b.tex", "secret")], "<a>", "outside");
    let package = ("../b.sty", r"\def\a{secret}");
    assert_loses(&[("a.tex", r"\usepackage{../b} $\a$"), package], r"<\a>", "outside");
}

#[test]
fn an_unclosed_formula_costs_itself_alone() {
    for name in ["a.tex", "a.md"] {
        for text in [
            "$x = 1\n\n$a$",
            "$x = 1 and then also $a$",
            r"\[ x \[a\]",
            "$$x\n\nand then also $$a$$",
            r"\begin{align} x $a$",
        ] {
            assert_loses(&[(name, text)], "<a>", "1: the mathematics that starts here is never");
        }
    }
    assert_loses(&[("a.md", "$a$\n```\n$b$")], "<a>", "2: the fence");
    assert_loses(&[("a.tex", r"$a$ \begin{verbatim} $b$")], "<a>", "never closed");
}

#[test]
fn a_runaway_macro_costs_itself_alone() {
    for body in [r"\r", r"x\r\r", r"\b\r"] {
        let text = format!(r"\def\r{{{body}}} \def\b{{b}} $\r$, $\r$, $\b$");
        assert_loses(&[("a.tex", &text)], r"<\r> <\r> <b>", "--limit macro-expansion");
    }
}

#[test]
fn text_that_is_switched_off_is_counted() {
    let text = r"\newif\iflong \begin{document} \iflong $b$ \fi $a$";
    assert_loses(&[("a.tex", text)], "<a>", "switches off");
}

const PIECES: &[&str] = &[
    "$",
    "$$",
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    "&",
    "=",
    "+",
    ",",
    ".",
    "x",
    "1",
    "é",
    " ",
    "\n",
    "\n\n",
    "#1",
    "^",
    "_",
    "\\",
    "\\\\",
    "\\[",
    "\\]",
    "\\(",
    "\\left",
    "\\right",
    "\\left.",
    "\\right.",
    "\\quad",
    "\\text{",
    "\\text{ if }",
    "\\boxed{",
    "\\underbrace",
    "\\overset{",
    "\\tag{",
    "\\num{",
    "\\kern",
    "\\intertext{",
    "\\footnote{",
    "\\section{",
    "\\textbf{",
    "\\item ",
    "\\begin{",
    "\\end{",
    "\\begin{align}",
    "\\end{align}",
    "\\begin{array}{l}",
    "\\end{array}",
    "\\begin{proof}",
    "\\begin{document}",
    "\\def\\a",
    "\\a",
    "\\let",
    "\\newcommand",
    "\\newenvironment{proof}",
    "\\iffalse ",
    "\\else ",
    "\\fi ",
    "\\csname ",
    "\\abs{",
    "\\dv[",
    "\\verb",
    "```",
    "`",
    "{math}",
    ":::",
    "# ",
    "- ",
    "|",
    "> ",
    "!!! ",
    "**",
    "<!--",
    "<",
    "](",
    "---\n",
    "[^",
    "]:",
    "\\ensuremath{",
];

#[test]
fn long_repetitions_are_read() {
    for piece in PIECES {
        let run = piece.repeat(2000) + &"}".repeat(2000);
        for name in ["a.tex", "a.md"] {
            assert!(read_files(&[(name, &format!("\\[{run}\\]\n\n{run}"))]).1.is_ok());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_mixture_is_read(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..40)) {
        let text = pieces.concat();
        for text in [format!("\\[{text}\\]"), text] {
            for name in ["a.tex", "a.md"] {
                outcome(&[(name, &text)]);
            }
        }
    }
}
