use super::*;

#[test]
fn macros_expand() {
    assert_reads(
        "a.tex",
        &[
            (r"\newcommand\p[2][1]{#1+#2} $\p{a} = \p[2]b$", "<1+a=2+b>."),
            (r"\def\p(#1,#2){#1-#2} $\p(a,{b,c})$", "<a-{b,c}>."),
            (r"\let\old\log \def\log{\old_2} $\log x$", r"<\log_2x>."),
            (r"\DeclarePairedDelimiter\f\lfloor\rfloor $\f*{x}$", r"<\left\lfloorx\right\rfloor>."),
            (r"\NewDocumentCommand\e{s o m}{\IfValueT{#2}{#2}#3} $\e*[2]x + \e y$", "<2x+y>."),
            (r"\def\x{1} \begin{document}{\def\x{2} $\x$} or $\x$", "<2> or <1>."),
            (r"\newcommand\h{\ensuremath{a=b}} So \h, and $\h=c$.", "so <a=b> and <a=b=c>."),
            (r"\iffalse \ifx ab $1$ \fi $2$ \else $3$ \fi", "<3>."),
        ],
    );
}

#[test]
fn common_packages_are_built_in() {
    assert_reads(
        "a.tex",
        &[
            (
                r"$\dv{f}{x} = \pdv[2]{g}{y}$",
                r"<\frac{df}{dx}=\frac{\partial^{2}g}{\partialy^{2}}>.",
            ),
            (r"$\abs{x} \dd{x} \qty(y)$", r"<\left|x\right|\mathrm{d}x(y)>."),
            (r"$m = \SI{1.5e3}{kg}$", r"<m={1.5\times10^{3}}\,\text{kg}>."),
            (r"\providecommand\abs{a} $\abs \del x$", r"<a\delx>."),
        ],
    );
}

#[test]
fn local_packages_give_macros_and_do_no_harm() {
    let class = r"\RequirePackage{inner} Stray $words
        \def\section{\@startsection{section}} \def\sum{\DOTSB\sum@} \def\log{\operator@font log}
        \DeclareOption{draft}{\def\rate{0}} \def\my@two{2} \newcommand\two{\my@two}
        \expandafter\def\csname three\endcsname{3} \newcommand{";
    let main = r"\documentclass{own}\usepackage{amsmath}
        \begin{document}\section{A} $\sum \log \rate = \two + \three$\end{document}";
    let files = [("a.tex", main), ("own.cls", class), ("inner.sty", r"\def\rate{r}")];
    assert_eq!(outcome(&files), (r"Section(a)[<\sum\logr=2+3>.]".into(), vec![]));
}

#[test]
fn files_are_included() {
    let part = r"\documentclass[a]{subfiles} no \begin{document} $\x$. \end{document} no";
    let main = r"\def\x{1}\def\dir{sub}\begin{document} \subfile{b} \subfile{b} \import{\dir/}{c}";
    let files =
        [("a.tex", main), ("b.tex", part), ("sub/c.tex", r"\input d "), ("sub/d.tex", "$2$")];
    assert_eq!(outcome(&files), ("<1>. <1>. <2>.".into(), vec![]));
    assert_eq!(outcome(&[files[1], files[0]]).0, "<1>.");
}

#[test]
fn environments_of_the_document_are_followed() {
    assert_reads(
        "a.tex",
        &[
            (r"\newenvironment{s}{\align}{\endalign} \begin{s} a &= b \\ &= c \end{s}", "<a=b=c>."),
            (r"\newenvironment{m}{\left(}{\right)} $\begin{m} a \end{m}$", r"<\left(a\right)>."),
            (
                r"\newtheorem{w}{Wrong Lemma} \begin{w} $a$ \end{w}",
                "Statement(wrong lemma w)[<a>.]",
            ),
            (r"\begin{fakeproof} $a$ \end{fakeproof}", "Proof(fakeproof fake proof)[<a>.]"),
            (r"\renewenvironment{gather}[1]{}{} \begin{gather}{key} a \end{gather}", "<a>."),
            (
                r"\lstnewenvironment{c}{}{} \begin{c} $ \end{c} \verb|$| \begin{odd} $a$ \end{odd}",
                "<a>.",
            ),
        ],
    );
}

#[test]
fn blocks_nest() {
    assert_reads(
        "a.tex",
        &[
            (
                r"\section{A} x \subsection{B} y \section*{C} z",
                "Section(a)[x. Section(b)[y.]] Section(c)[z.]",
            ),
            (
                r"\paragraph{Example 1.} x \paragraph{Next} y",
                "Example(example)[x.] Section(next)[y.]",
            ),
            (
                r"\textbf{Problem.} x. {\bf Solution.} y",
                "Example(problem)[problem. x.] Example(solution)[solution. y.]",
            ),
            (r"\begin{itemize} \item x \item y \end{itemize} z", "Item()[x.] Item()[y.] z."),
            (r"\begin{tabular}{ll} $a$ & $b$ \\ c \end{tabular}", "Item()[<a>. <b>.] Item()[c.]"),
            (
                r"It's\footnote{If $a$.} 5\% \cite[p]{key}. Yes",
                "it's percent. Aside()[if <a>.] yes.",
            ),
            (r"\title{No} \abstract{So $a$.} \begin{document} Yes", "so <a>. yes."),
            (r"\[ a = b \] which becomes \[ = c \]", "<a=b=c> which becomes."),
        ],
    );
}

#[test]
fn code_chunks_are_passed_over() {
    assert_reads("a.Rnw", &[("<<fit>>=\nx$y\n@\n$a$", "<a>.")]);
}
