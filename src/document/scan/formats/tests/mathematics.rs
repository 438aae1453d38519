use super::*;
use crate::base::source::Span;
use crate::syntax::latex::tokens::tokenize;
use crate::syntax::tree::Relation;

#[track_caller]
fn assert_displays(cases: &[(&str, &str)]) {
    let displays: Vec<String> = cases.iter().map(|(math, _)| format!("\\[{math}\\]")).collect();
    let cases: Vec<_> =
        displays.iter().zip(cases).map(|(text, case)| (text.as_str(), case.1)).collect();
    assert_reads("a.tex", &cases);
}

#[test]
fn rows_make_one_chain() {
    assert_displays(&[
        (r"a &= b \\[2mm] &= c.", "<a=b=c>."),
        (r"a &=& b \\ && + c \\ &\le& d", r"<a=b+c\led>."),
        (r"a &= b - \\ & c = \\ &= d", "<a=b-c=d>."),
        (r"\lefteqn{a + b} \\ &=& c", "<a+b=c>."),
        (r"a = 2 &(b + c) \\ &\times d", r"<a=2(b+c)\timesd>."),
        (r"a &= \left( b \right. \\ &\left. {} + c \right)", r"<a=\left(b+c\right)>."),
        (r"a &= b \\ c \\ &= d", "<a=b> <c=d>."),
        (r"& a + b = 0 \\ & -a + b = 1", "<a+b=0> <-a+b=1>."),
        (r"a &= b \intertext{and as $b > 0$,} &= c", "<a=b=c> and as <b>0>."),
    ]);
}

#[test]
fn columns_are_chains_of_their_own() {
    assert_displays(&[
        (r"a &= b & c &= d \\ &= e & &= f", "<a=b=e> <c=d=f>."),
        (r"a &= b &&= c \\ d &= e &&= f", "<a=b=c> <d=e=f>."),
        (r"\begin{array}{rcl} a &=& b \\ &=& c \end{array}", "<a=b=c>."),
        (r"\begin{matrix} a = b & c = d \end{matrix}", "<a=b> <c=d>."),
        (r"\left\{\begin{aligned} x &= 1 \\ y &= 2 \end{aligned}\right.", "<x=1> <y=2>."),
    ]);
}

#[test]
fn matrices_and_cases_stay_whole() {
    assert_displays(&[
        (
            r"A = \begin{matrix} 1 & 2 \\ 3 & 4 \end{matrix}",
            r"<A=\begin{matrix}1&2\\3&4\end{matrix}>.",
        ),
        (
            r"y = \frac12 \begin{cases} 1 & x > 0 \end{cases}",
            r"<y=\frac12\begin{cases}1&x>0\end{cases}>.",
        ),
        (
            r"y = \left\{\begin{array}{ll} 1 & x > 0 \end{array}\right.",
            r"<y=\begin{cases}1&x>0\end{cases}>.",
        ),
    ]);
}

#[test]
fn margins_become_notes() {
    assert_displays(&[
        (r"a &= b && \text{by parts} \\ &= c", "<a=b=c NOTE0(by parts)>."),
        (r"a &= b \\ &= c & m := j + 1 \\ &= d", "<a=b=c=d NOTE1(m:=j+1)>."),
        (r"a &= b \tag{by $u = 2$} \\ &= c \tag{4a}", "<a=b=c NOTE0(by u=2)>."),
        (r"a &= b \quad\text{(since $b > 0$)} \\ &= c", "<a=b=c NOTE0(since b>0)>."),
        (r"a &= b \\ & \qquad (\text{a lemma}) \\ &= c", "<a=b=c NOTE0(a lemma)>."),
    ]);
}

#[test]
fn conditions_are_kept_apart() {
    assert_displays(&[
        (r"a_n = n + 1, \quad n = 1, 2, \dots", r"<a_n=n+1 IF n=1,2,\dots>."),
        (r"f(x) = x \qquad (x > 0)", "<f(x)=x IF x>0>."),
        (r"f(x) &= x & \text{for $x > 0$} \\ &= y", "<f(x)=x=y IF x>0>."),
        (r"f(x) = x \quad \text{almost surely}", "<f(x)=x ...> almost surely."),
        (r"a = \int f \quad dx \qquad \mathrm{Ok}", r"<a=\intfdx ...> <\mathrm{Ok}>."),
        (r"a = 1,000 \qquad (2.4)", "<a=1,000>."),
    ]);
}

#[test]
fn text_is_an_operand_or_words() {
    assert_displays(&[
        (r"r = \text{rate in} - \text{rate out}", r"<r=\text{ratein}-\text{rateout}>."),
        (r"m = 5\text{ kg} + 1\text{ kg}", r"<m=5\text{kg}+1\text{kg}>."),
        (r"x = 1 \text{ and so } y = 2", "<x=1> and so <y=2>."),
        (r"\text{Exact:} \quad y = 2", "exact <y=2>."),
        (r"2x = 2 \implies x = 1", "<2x=2> =><x=1>."),
    ]);
}

#[test]
fn decorations_are_stripped() {
    assert_displays(&[
        (r"\boxed{a = \textcolor{red}{b} + \color{blue} c}", "<a=b+c>."),
        (r"\underbrace{a + b}_{=\,c} = \cancelto{0}{d} + \overbrace{e}^\text{big}", "<a+b=d+e>."),
        (r"{a = x^\ensuremath{10}}", "<a=x^{10}>."),
        (r"a {}={} \smash[b]{\mathop{\rm f}} b", r"<a={\rmf}b>."),
    ]);
}

#[test]
fn a_mark_over_a_relation_explains_defines_or_changes_it() {
    assert_displays(&[
        (r"a = b \overset{(1)}{=} c", "<a=b=c NOTE1()>."),
        (r"a \stackrel{\text{Jensen}}{\le} b = c", r"<a\leb=c NOTE0(jensen)>."),
        (r"a \overset{\text{def}}{=} b", r"<a\coloneqqb>."),
        (r"a \overset{\text{a.s.}}{=} b", r"<a\overset{\text{a.s.}}{=}b>."),
    ]);
}

#[test]
fn sides_are_cut_outside_brackets() {
    let text = r"P(a = b) &:= [0, 1) \\ &\equiv c \overset{d}{=} (e \le f";
    let tokens = tokenize(text, Span::default());
    let (sides, links) = sides(&tokens);
    assert_eq!(
        sides.into_iter().map(tight).collect::<Vec<_>>(),
        ["P(a=b)", "[0,1)", "c", "(e", "f"]
    );
    let links: Vec<Link> = links.into_iter().map(|(link, _)| link).collect();
    assert_eq!(links, [Link::Defines, Link::Identical, Link::Other, Link::Plain(Relation::AtMost)]);
}
