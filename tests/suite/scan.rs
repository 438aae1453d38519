use crate::support::Folder;
use serde_json::Value;

fn lines_with(report: &Value, verdict: &str) -> Vec<u64> {
    let claims =
        report["claims"].as_array().unwrap().iter().filter(|claim| claim["verdict"] == verdict);
    claims.map(|claim| claim["line"].as_u64().unwrap()).collect()
}

fn scan(name: &str, text: &str) -> Value {
    Folder::with(&[(name, text)]).shell(&format!("obelus scan {name} --format json")).json()
}

const PAPER: &str = r"\documentclass{article}
\newcommand{\half}[1][1]{\frac{#1}{2}}
\def\sq#1{\left(#1\right)^2}
\DeclareMathOperator{\gain}{gain}
\begin{document}
\input{parts/setup}
% $1 = 2$ and \verb|$2 = 3$|
\begin{verbatim}
$3 = 4$ 100%
\end{verbatim}
\begin{align*}
  \sum_{k=0}^\infty k\, w(k) &= \frac{q}{1-q} \label{mean} \\
    &= \frac{1}{1-q} + 1, \\
  \sq{1+q} &= 1 + 2q + q^2, & \half + \half[3] &= 2
\end{align*}
\begin{multline}
  (1-q)^3 = 1 - 3q \\
  + 3q^2 - q^3
\end{multline}
\begin{gather}
  \sum_{k=1}^n k = \frac{n(n+1)}{2}, \quad n = 1, 2, \dots \\
  \gain(x) = 2x
\end{gather}
\begin{equation}\begin{split}
  \int_0^q \gain(x)\,dx &= q^2 \\ &= q \cdot q^2.
\end{split}\end{equation}
For $q = 1/3$ we get $w(1) = 0.2232$.
\end{document}";

fn paper() -> Folder {
    Folder::with(&[
        ("paper.tex", PAPER),
        ("parts/setup.tex", r"Let $0 < q < 1$ and \(w(k) = (1-q) q^k\)."),
    ])
}

#[test]
fn each_step_is_judged_at_its_own_line() {
    let report = paper().shell("obelus scan paper.tex --format json").json();
    assert_eq!(lines_with(&report, "refuted"), [13, 25, 27]);
    assert_eq!(lines_with(&report, "proved"), [12, 14, 14, 17, 21, 25]);
    paper().shell("obelus scan paper.tex").ends(1, "15 relations; 9 judged: 6 proved, 3 refuted; 6 taken as definitions or ranges; 0 skipped").ends(1, "assumes  q in (0, 1)").ends(1, r"+ &= \frac{1}{1-q} - 1,");
}

#[test]
fn a_draft_is_an_audit_with_the_same_verdicts() {
    paper()
        .shell("obelus scan paper.tex --draft > draft.audit && obelus check draft.audit")
        .ends(1, "9 claims: 6 proved, 3 refuted");
}

#[test]
fn markdown_and_extracted_text() {
    let text = "# Notes\n\nIt costs $5, or $6. `$1 = 2$` is code.\n\n```\n$$2 = 3$$\n```\n\n$$\\frac{d}{dx} x^3 = 3x^2 \\quad (1)$$\n$$= 3x \\cdot x^2.$$\n(2)\n\nSo $2^{10} = 1042$.";
    let report = scan("notes.md", text);
    assert_eq!(
        (lines_with(&report, "proved"), lines_with(&report, "refuted")),
        (vec![9], vec![10, 13])
    );
}

#[test]
fn an_alias_keeps_its_command_in_either_format() {
    for name in ["a.md", "a.tex"] {
        assert_eq!(
            lines_with(&scan(name, r"$\let\f\frac$ So $\f{1}{2} + 1 = \f32$."), "proved"),
            [1]
        );
    }
}

#[test]
fn context_lets_a_law_be_judged() {
    let folder = Folder::with(&[
        ("a.md", r"The mean is $L = \frac{\rho}{1+\rho}$."),
        ("c.audit", "var rho in (0, 1)\nlet L = sum(n*(1 - rho)*rho^n, n, 0, inf)"),
    ]);
    folder.shell("obelus scan a.md").ends(0, "0 judged");
    folder.shell("obelus scan a.md --with c.audit").ends(1, "the sign of `rho` is minus");
}

#[test]
fn what_is_not_meant_as_an_identity_raises_no_alarm() {
    let innocents = [
        r"Solving $x^2 - 5x + 6 = 0$ gives $x = 2$ or $x = 3$.",
        r"Consider $2(x + 1) = 3x + 2$.",
        r"We have $a^2 + b^2 = c^2$ in a right triangle.",
        r"Since $p + q = 1$, we get $(p + q)^2 = p^2 + pq + q$.",
        r"Let $f(x) = x^2$. Now redefine $f(x) = x^3$. Then $f(2) = 8$ and $f(3) = 9$.",
        r"Let $f(x) = x^2$. The fixed points are given by $f(x) = x$.",
        r"Choose $c$ with $\sum_{n=0}^{1} c\, n = 1$.",
        r"We don't have $(a + b)^2 = a^2 + ab + b^2$.",
        r"Substitute $u = t^2$, $du = 2t\,dt$. Also $\sin 30 = 0.5$.",
        r"The market clears at $D = 10 - 2w = 3w - 5$.",
        r"By convention $\binom{-1}{-1} = 1$.",
        r"Put $h_n = n$ for $n \le 2$, and $h_n = 2$ for $n > 2$. So $h_1 = 1$ and $h_5 = 2$.",
        r"It is not true that $(a + b)^2 = a^2 + b^2$.",
        r"The identity $(a + b)^2 = a^2 + ab + b^2$ is false.",
        r"If $(a + b)^2 = a^2 + ab + b^2$, then one of them vanishes.",
        r"We have $$(x + y)^2 = x^2 + y^2 \pmod 2.$$",
        r"For even $n$ we have $(-1)^n x^n + x^n = 2x^n$.",
        r"Here $$\sin x = x - x^3 \quad \text{for tiny } x.$$",
        r"We know $e^x = 1 + x + O(x^2)$ and $\pi \approx 22/7$ and $\sqrt{2} \approx 1.5$.",
        r"Then $\log 100 = 2$.",
        r"Put $c = 1.414$. Then $c^2 = 2.000$.",
        r"The series $\sum_{n=0}^\infty z^n = \frac{1}{1-z}$ converges.",
        r"Normalise so that $\sum_{n=0}^{3} c\, n = 1$.",
        r"Let $r = \max_i \weird{a_i}$. Then $r^2 + 2r + 1 = 3r^2 + 2r$.",
        r"We find $\sum_{n=0}^{5} \mathbb{P}(X = n) = 1 + \mathbb{P}(X = n)$.",
        r"Stability needs $\lambda (1 + c^2) < 2 \mu$.",
        r"Take $n = 3$. \section{Next} In general $\sum_{k=1}^n 1 = n$, and $2n = 10$.",
        r"We get $y = \frac{1}{1+c}$ where $c = 2$, so $y = 1/3$.",
        r"Thus $7/2 = 3$ remainder $1$.",
        r"In $\mathbb{Z}_5$ we have $3 + 4 = 2$.",
        r"Let $F_n = F_{n-1} + F_{n-2}$, with $F_0 = 0$ and $F_1 = 1$. Then $F_{10} = 55$.",
    ];
    let alarms: Vec<_> = innocents
        .into_iter()
        .filter(|text| !lines_with(&scan("a.tex", text), "refuted").is_empty())
        .collect();
    assert!(alarms.is_empty(), "{alarms:#?}");
}

#[test]
fn nothing_is_proved_on_a_range_that_was_only_guessed() {
    let folder = Folder::with(&[("a.md", r"For all real numbers $\sqrt{x^2} = x$.")]);
    folder
        .shell("obelus scan a.md --verbose")
        .ends(0, "0 judged")
        .ends(0, "it holds for x in (0, inf)");
    folder.write("a.md", r"For $n \in \mathbb{Z}$ we have $\sqrt{n^2} = n$.");
    folder.shell("obelus scan a.md --verbose").ends(0, "0 judged").ends(0, "it holds for n in 0..");
}

#[test]
fn slips_are_found() {
    let slips = [
        r"We expand $(a + b)^3 = a^3 + 3a^2 b + 2ab^2 + b^3$.",
        r"Recall that $\sum_{k=1}^n k^2 = \frac{n(n+1)(2n-1)}{6}$.",
        r"Hence $\int_0^\infty t e^{-st} dt = \frac{1}{s^3}$ for $s > 0$.",
        r"By equation (3) we find $\sum_{k=0}^{n} 2^k = 2^{n+1} + 1$.",
        r"Let $L = r/(1-r)$. When $r = 1/2$, $L = 2$.",
        r"It is not hard to see that $\sum_{k=0}^\infty (1-r) r^k = 2$ for $0 < r < 1$.",
        r"Numerically $\sqrt{2} = 1.4124$.",
        r"Let $F_n = F_{n-1} + F_{n-2}$, with $F_0 = 0$ and $F_1 = 1$. Then $F_{10} = 56$.",
        r"Let $g(x) = \frac{x}{1+x}$. Then $g'(x) = \frac{1}{(1-x)^2}$.",
    ];
    let missed: Vec<_> = slips
        .into_iter()
        .filter(|text| lines_with(&scan("a.tex", text), "refuted") != [1])
        .collect();
    assert!(missed.is_empty(), "{missed:#?}");
}
