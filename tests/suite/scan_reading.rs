//! What a scan makes of notation and scope. Each passage has a right form and one with a slip.

use crate::support::Folder;
use serde_json::Value;

/// The verdicts on each passage, which is scanned as a section of its own.
fn verdicts(passages: &[String]) -> Vec<Vec<String>> {
    let text: String =
        passages.iter().map(|passage| format!("\\section{{A}} {passage}\n")).collect();
    let report: Value =
        Folder::with(&[("a.tex", &text)]).shell("obelus scan a.tex --format json").json();
    let mut found = vec![Vec::new(); passages.len()];
    for claim in report["claims"].as_array().unwrap() {
        found[claim["line"].as_u64().unwrap() as usize - 1]
            .push(claim["verdict"].as_str().unwrap().to_owned());
    }
    found
}

fn failing(
    passages: &[String],
    is_right: impl Fn(&[String]) -> bool,
) -> Vec<(&String, Vec<String>)> {
    passages.iter().zip(verdicts(passages)).filter(|(_, found)| !is_right(found)).collect()
}

fn is_refuted(found: &[String]) -> bool {
    found.iter().any(|verdict| verdict == "refuted")
}

/// In each passage `<<right|wrong>>` marks the slip.
fn assert_tells_apart(passages: &[&str]) {
    let version = |choice: usize| -> Vec<String> {
        let chosen = |passage: &&str| {
            let (before, rest) = passage.split_once("<<").unwrap();
            let (both, after) = rest.split_once(">>").unwrap();
            format!("{before}{}{after}", both.split('|').nth(choice).unwrap())
        };
        passages.iter().map(chosen).collect()
    };
    let (right, wrong) = (version(0), version(1));
    let unheld = failing(&right, |found| !found.is_empty() && !is_refuted(found));
    let missed = failing(&wrong, is_refuted);
    assert!(unheld.is_empty() && missed.is_empty(), "not held: {unheld:#?}\nmissed: {missed:#?}");
}

fn assert_never(verdicts: &[&str], passages: &[&str]) {
    let passages: Vec<String> = passages.iter().map(|passage| passage.to_string()).collect();
    let wrong = failing(&passages, |found| {
        found.iter().all(|verdict| !verdicts.contains(&verdict.as_str()))
    });
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn unknown_functions_and_data_are_symbols() {
    assert_tells_apart(&[
        r"$(f(x) + g(x))^2 = f(x)^2 <<+|->> 2f(x)g(x) + g(x)^2$",
        r"$\sum_{i=1}^n (x_i - c)^2 = \sum_{i=1}^n x_i^2 - <<2|3>>c \sum_{i=1}^n x_i + nc^2$",
        r"$\int_0^1 (2f(t) + 1)\,dt = 2\int_0^1 f(t)\,dt + <<1|2>>$",
        r"$F(x^2 - 1) = F((x - 1)(x <<+|->> 1))$",
        r"$\log \prod_{i=1}^n 2^{y_i} 3^{1-y_i} = \sum_{i=1}^n y_i \log 2 + (1 <<-|+>> y_i) \log 3$",
        r"Let $g(x) = ax^2 + bx$. Then $\frac{dg}{dx}(x) = 2ax <<+|->> b$.",
        r"$(uv)' = u'v <<+|->> uv'$",
        r"$\frac{d}{dx}(x^2 y) = <<2|3>>xy + x^2 \frac{dy}{dx}$",
    ]);
}

#[test]
fn expectations_are_symbols_and_are_linear() {
    assert_tells_apart(&[
        r"$E[X^2] - 2E[X]E[X] + E[X]^2 = E[X^2] <<-|+>> E[X]^2$",
        r"$E[(X - c)^2] = E[X^2] - <<2|3>>cE[X] + c^2$",
        r"$\mathrm{Var}(aX + b) = a^<<2|3>> \mathrm{Var}(X)$",
        r"$P(A)(1 - P(B)) + P(A)P(B) + P(C) = P(A) <<+|->> P(C)$",
    ]);
}

#[test]
fn antiderivatives_bars_and_dots() {
    assert_tells_apart(&[
        r"$\int x \cos x\,dx = x \sin x <<+|->> \cos x + C$",
        r"$\int_1^2 x^2\,dx = \left. \frac{x^3}{<<3|2>>} \right|_1^2 = \frac73$",
        r"$\lim_{M\to\infty} \int_1^M x^{-2}\,dx = \lim_{M\to\infty} -\frac{<<1|2>>}{x}\big|_1^M$",
        r"$1 + 2 + 3 + \dots + n = \frac{n(n <<+|->> 1)}{2}$",
        r"$1 + q + q^2 + \cdots + q^n = \frac{1 - q^{n+<<1|2>>}}{1 - q}$",
        r"$\frac12 + \frac13 + \cdots + \frac1n = \sum_{k=<<2|1>>}^n \frac1k$",
    ]);
}

#[test]
fn units_and_series_cut_short() {
    assert_tells_apart(&[
        r"$\frac12 (2.0\,\mathrm{kg})(3.0\,\mathrm{m/s})^2 = <<9|6>>.0\,\mathrm{J}$",
        r"$72\ \text{km/h} = <<20|25>>\ \text{m/s}$",
        r"$R = \frac{100 \cdot 220}{100 + 220} = <<68.75|68.57>>\,\Omega$",
        r"$1000(1.05)^{10} = <<1628.89|1682.89>>$",
        r"$\sqrt{1+x} = 1 + \frac{x}{2} <<-|+>> \frac{x^2}{8} + O(x^3)$",
        r"$\tan x = x + \frac{x^3}{3} + \frac{<<2|4>>x^5}{15} + \cdots$",
        r"$f(x+h) = f(x) + hf'(x) + \frac{h^2}{<<2|3>>} f''(x) + O(h^3)$",
        r"$e^{j\omega} + e^{-j\omega} = 2\<<cos|sin>>\omega$",
    ]);
}

#[test]
fn a_bracket_that_reaches_too_far() {
    assert_tells_apart(&[
        r"$G = \frac{1}{2-z} + \frac{1-z}{2-z} \cdot \frac{\sqrt{4 - rz<<} - r| - r}>>}{1+2r(1-z)} = \frac{1+(1-z)(r + \sqrt{4 - rz})}{(2-z)(1+2r(1-z))}$",
    ]);
}

#[test]
fn a_name_has_its_latest_meaning() {
    assert_tells_apart(&[
        r"Let $f(x) = x^2$. Now let $f(x) = x^3$. Then $f'(x) = <<3|2>>x^2$.",
        r"Let $y = Ae^{2x} + x$. Then $5 = y'(0) = <<2|3>>A + 1$.",
        r"With $u = x^2$, $\int_0^2 2x e^{x^2}\,dx = \int_0^{<<4|2>>} e^u\,du$.",
        r"Since $p + q = 1$, we have $p^2 + 2pq + q^2 + p + 1 = p + <<2|3>>$.",
    ]);
}

#[test]
fn nothing_is_proved_at_a_value_or_in_a_reading_that_the_text_does_not_give() {
    assert_never(
        &["proved", "tested"],
        &[
            r"\begin{example} Take $x = 2$. \end{example} In general $x \cdot x = x + x$.",
            r"Let $x = 2$. Now for any $x$, $x + x = x^2$.",
            r"$(uv)' = u'v$",
            r"$W = \int F\,dx = \frac12 k a^2 = k a^2$",
            r"$\int x\,dx < x^2/2 + x$",
            r"$1 - 2 + 3 - \cdots + 100 = -50$",
            r"$\mathrm{Var}(2r) = 2\mathrm{Var}(r)$",
            r"$\cot x = \frac{2}{x} - \frac{x}{3} + O(x^3)$",
            r"$2\text{ km} + 300\text{ m} = 302\text{ m}$",
            r"$j^2 e^{-j} = -e^{-j}$",
            r"$200 \times 5\% = 1000$, $\sin 30^\circ = -0.988$ and $2\frac12 + 1 = 2$",
            r"$\frac{\Delta y}{\Delta x} = \frac{y}{x}$",
            r"$|e^{it}|^2 = e^{2it}$",
            r"$\left(\int_0^1 e^{it} f(t)\,dt\right)^2 \ge 0$",
            r"$1 - 2 + 3 - \cdots + 2n = -n$",
            r"$\sum_{d \mid n} d \le (\sum_{d \mid n} 1)^2$",
            r"$\int 1\,dx = x + \lfloor x \rfloor + C$",
            r"$x + O(x^3) = x + O(x^9)$",
            r"$\sum_{i=1, i \ne j}^n x_i = \sum_{i=1}^n x_i$",
            r"$\sum_{i=1}^n \sum_{j<i} 1 = n \sum_{j<i} 1$",
            r"$(f(2x))' + 1 = f'(2x) + 1$ and $(fg)' = f'g$",
            r"$E[X_{n+1}] - E[X_n + 1] = 0$ and $2E[e^{X+Y}] = 2E[e^X + Y]$",
            r"$|f(x_{n+1}) - f(x_n)| = |f(x_n + 1) - f(x_n)|$",
            r"$1 - P(\overline{A \cup B}) = 1 - P(\overline{A} \cup B)$",
            r"$\frac{df}{dt} - \frac{\partial f}{\partial t} = 0$ and $\phi - \varphi = 0$",
            r"$\int^x f(t)\,dt - \int^y f(t)\,dt = 0$",
            r"Let $v = gt$. Then $\int_0^T v\,dt = vT$.",
            r"Let $u = x^2$. Then $\int u\,dx = ux + C$.",
            r"$\sum_{s=1}^n a_{rs} x_s = a_{rs} \sum_{s=1}^n x_s$",
            r"$\sum_{N=1}^{M} P(X = N) = M P(X=N)$",
            r"The eccentricity satisfies $0 < e < 1$. Hence $1 - e^2 < 0$.",
            r"Let $\pi = 0.3$ be the probability of success. Then $\pi(1-\pi) < 0$.",
            r"$12\,\mathrm{V} / 4\,\mathrm{mA} = 0.003\,\Omega$",
            r"$0.999\ldots < 1$",
            r"Let $k = 1/2$. Then $\sin(k\pi) = 0$.",
            r"Let $0 \le k < 1$. Then $\sqrt{1-k^2} = 1 - k$.",
            r"Let $k \in \mathbb{R}$. Then $\cos(2\pi k) = 1$.",
            r"For every integer $n$, $\sqrt{n^2} = n$.",
            r"Let $x > 0$. Now let $x = -2$. Then $\sqrt{x^2} = x$.",
            r"Let $x \ge 0$. For all real $x$ we have $\sqrt{x^2} = x$.",
            r"$\Phi(-1.96) + \Phi(1.96) = 0$ and $u(t-1) + u(t-3) = 2u(t-2)$",
            r"Let $A$ and $B$ be square matrices. Then $(A+B)^2 = A^2 + 2AB + B^2$.",
            r"Let $z \in \mathbb{C}$. Then $|z|^2 = z^2$.",
            r"As $x \to \infty$, $x^5 + x = x + O(x^2)$.",
            r"$1 + x + \frac{x^2}{2} + \frac{x^3}{6} + \cdots = e^x + 5x^4$",
            r"Let $x > 0$. If $x$ is negative, then $|x| = x$.",
            r"$f(a + b) = f(a) + f(b)$",
            r"$E[XY] = E[X]E[Y]$",
            r"$(AB)^T = A^T B^T$",
        ],
    );
}

#[test]
fn notation_that_is_no_arithmetic_raises_no_alarm() {
    assert_never(
        &["refuted"],
        &[
            r"$\det(A + B) - \mathrm{tr}(AB)^2 = (A - B)^T (A + B)$",
            r"$f(x + h) = f(x) + hf'(x) + o(h)$, and $O(2n) = O(n)$.",
            r"$14/3 = 4.\overline{6}$ and $7/2 = 3\frac12$ and $1/4 = 25\%$.",
            r"$2 \times 3\text{ ft} = 2\text{ yd}$, and $T = 20 + 7 = 300$ K.",
            r"$(x + 1)^3 = x^3 + O(x^2)$",
            r"Guess $f(n) = x^n$. The boundary conditions are $f(0) = 0$ and $f(1) = 1$.",
            r"$y = 1 + h + O(h^2)$. So $y = 1 + h + O(h^2)$.",
            r"$\frac1{16} \mathrm{Var}(X_1 + X_2 + X_3 + X_4) = \frac1{16}(\mathrm{Var}(X_1) + \mathrm{Var}(X_2) + \mathrm{Var}(X_3) + \mathrm{Var}(X_4))$",
            r"$E[\hat a]^2 + E[a]^2 - 2E[\hat a]E[a] + c = (E[\hat a] - E[a])^2 + c$",
            r"$\sum_{i \in \mathbb{N}} q^i = \frac{1}{1-q}$",
            r"Let $p_m(l) = 2^{-l}$. Then $\lim_{m\to\infty} G_m(z) = \sum_{l=0}^\infty \lim_{m\to\infty} p_m(l) z^l$.",
            r"$\frac12 + \frac14 + \cdots + \frac1{64} = \frac{63}{64}$ and $1 + 3 + \cdots + 81 = 121$",
            r"The primes below 20 sum to $2 + 3 + 5 + 7 + \cdots + 19 = 77$.",
            r"$\sqrt[3]{1-9} = -2$ and $\sqrt[3]{2+\sqrt5} + \sqrt[3]{2-\sqrt5} = 1$",
            r"$2 + 3 + 5 + \cdots + 13 = 41$",
            r"$\frac12 + \frac13 + \frac15 + \frac17 + \cdots + \frac1{13} = \frac{40361}{30030}$",
            r"$1\,\mathrm{h}\,30\,\mathrm{min} = 90\,\mathrm{min}$",
            r"$4 \times 256\,\mathrm{MB} = 1\,\mathrm{GB}$ and $2^{20}\,\mathrm{B} = 1\,\mathrm{MB}$",
            r"Let $x > 0$. Then $|x| = x$. Otherwise, $\sqrt{x^2} + 2x = x$.",
            r"$e^{x+y} = 1 + x + y + \frac{x^2}{2} + \cdots$",
            r"$\cos^{-1}(0.5) = 60$",
            r"$\sum_{j \ne i}^n 1 = n - 1$ and $\sum_{i}^{n} 2^i = 2^{n+1} - 1$",
            r"$\sum_{k=0, k \text{ even}}^{n} \binom{n}{k} = 2^{n-1}$",
            r"$\int_0^2 \int_0^1 xy^2\,dy\,dx = \int_0^2 \left[ \frac{xy^3}{3} \right]_0^1 dx$",
            r"Let $f(x) = \sin x$. Then $(f(3x))' = 3\cos 3x$.",
            r"As $x \to \infty$, $(x+1)^2 = 1 + O(x^2)$",
            r"We work modulo 7. Then $3 \cdot 5 = 1$.",
            r"$2^{10} \equiv 1 \ [11]$",
            r"The Legendre symbol is $\left(\frac{3}{7}\right) = -1$. In octal, $7 + 1 = 10$.",
            r"$17 \div 5 = 3 \text{ R } 2$ and $\frac16 = 0.1(6)$",
            r"Is it true that $2^{10} = 1000$? A student claims that $3 + 4 \cdot 2 = 14$.",
            r"The orbit has $e = 0.206$.",
            r"Let $y = t^2$. Water flows in at $dy/dt = 3$.",
            r"That is, $u(t) = \begin{cases} 0 & t < 0 \\ 1 & t \ge 0 \end{cases}$. So $u(t-a) = 0$ when $t < a$ and $u(t-a) = 1$ when $t \ge a$.",
            r"We would get $$0 = \oint F = 2\pi.$$ That is nonsense!",
            r"The largest is $1.1 \times 2^1 = 3$. These numbers are in binary.",
            r"$\int \frac{dx}{1+x^2} = \int du = u + c = \tan^{-1} x + c$",
            r"$\lim_{x \to 0} x^2 \frac{R(x)}{P(x)} = \lim_{x \to 0} x^2 \frac{\pi + x^2}{x^2} = \pi$",
            r"At $x = 0$ classify $x^3 y'' + (1 + x) y = 0$.",
        ],
    );
}
