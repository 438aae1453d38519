use crate::support::{Folder, check};
use obelus::{Checker, Verdict};

const NAMES: &str = "var x, lambda, mu, mu_1, xbar in (0, inf)\nvar n in 1..4\nlet f(t) = t^3\nlet p(k) = 2^k\nlet pochhammer(a, k) = rising(a, k)";

#[test]
fn formulas_mean_what_they_look_like() {
    let pairs = [
        (r"\frac12 + \tfrac{x}3", "1/2 + x/3"),
        (r"{1 + x \over 2}", "(1 + x)/2"),
        (r"{n \choose 2} \binom{5}{n}", "binomial(n, 2)*binomial(5, n)"),
        (r"\sqrt[3]{8} \sqrt x", "2*sqrt(x)"),
        (r"\mu(\mu-\lambda)", "mu*(mu - lambda)"),
        (r"\Bigl[ x \,\cdot\! \left( 1+x \right) \Bigr]^2", "(x*(1 + x))^2"),
        (r"2\mu_{1} \bar{x}", "2*mu_1*xbar"),
        (r"f'(x) + f^{(2)}(1) + f^2(x)", "3*x^2 + 6 + x^6"),
        (r"p_{n+1} - p_0", "2^(n + 1) - 1"),
        (r"\sum_{k=1}^n k + 1", "n*(n + 1)/2 + 1"),
        (r"\sum_{k \ge 0} 2^{-k} \prod_{j=1}^{3} j", "12"),
        (r"\int_0^\infty e^{-\mu t}\,\mathrm{d}t", "1/mu"),
        (r"\int_1^2 \frac{dt}{t^2}", "1/2"),
        (r"\lim_{t \to 0^+} \frac{\sin t}{t}", "1"),
        (r"\frac{d}{dx} x^2 - \left. f(x) \right|_{x = 2}", "2*x - 8"),
        (r"\begin{cases} 1 & \text{if } n = 1, \\ n! & \text{otherwise} \end{cases}", "n!"),
        (r"|x - 1| + \lfloor n/2 \rfloor + \min\{n, 2\}", "abs(x - 1) + floor(n/2) + min(n, 2)"),
        (r"\sin^2 2x + \cos^2 2x", "1"),
        (r"(x)_2 + 10\,000", "x*(x + 1) + 10000"),
    ];
    for (latex, plain) in pairs {
        let report = check(&format!("{NAMES}\nclaim same: ${latex}$ = {plain}"));
        assert_eq!(report.claims().next().unwrap().verdict(), Verdict::Proved, "{latex}\n{report}");
    }
}

#[test]
fn what_is_unclear_is_an_error_that_points_at_it() {
    let errors = [
        (r"1/2x", "ambiguous", "2x"),
        (r"x^23", "ambiguous", "23"),
        (r"2\frac12", "ambiguous", "2"),
        (r"\sin x / 2", "ambiguous", "/"),
        (r"x + \foo", "not a command", r"\foo"),
        (r"1 + \dots + n", "dots", r"\dots"),
        (r"\sum_k k", "range", "k"),
        (r"x \pm 1", "not a command", r"\pm"),
        (r"(x + 1", "never closed", "("),
    ];
    for (latex, cause, culprit) in errors {
        let line = format!("claim a: ${latex}$ = 1");
        let error = Checker::new().check_text(&format!("{NAMES}\n{line}")).expect_err(latex);
        assert!(
            error.message().contains(cause)
                && line[error.place().unwrap().column - 1..].starts_with(culprit),
            "{latex}: {error}"
        );
    }
}

const LETTERS: &str =
    "var x, y, a, b, sigma_x in (0, 1)\nvar n in 1..4\nlet p(k) = 2^k\nlet g(t) = t^2";

/// Each line is a formula, `=>`, and the plain text of the very tree that it must be read as.
#[track_caller]
fn assert_read(lines: &str) {
    let read = |side: &str| {
        let text = format!("{LETTERS}\nclaim it: {side} = 0");
        let report = Checker::new().suggestions(false).check_text(&text);
        report.map_or_else(
            |error| error.message().to_owned(),
            |report| crate::support::json_claims(&report)[0]["claim"].to_string(),
        )
    };
    let pairs = lines.trim().lines().map(|line| line.trim().split_once(" => ").unwrap());
    let wrong: Vec<_> = pairs
        .map(|(latex, plain)| (latex, read(&format!("${latex}$")), read(plain)))
        .filter(|(_, found, wanted)| found != wanted)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
fn assert_refused(cause: &str, lines: &str) {
    let is_refused = |latex: &&str| {
        let report = Checker::new().check_text(&format!("{LETTERS}\nclaim it: ${latex}$ = 0"));
        // An ambiguity that the language admits is named in the verdict.
        report
            .map_or_else(|error| error.message().into(), |it| it.render(obelus::Format::Json))
            .contains(cause)
    };
    let read: Vec<_> =
        lines.trim().lines().map(str::trim).filter(|line| !is_refused(line)).collect();
    assert!(read.is_empty(), "{read:#?}");
}

#[test]
fn an_argument_reaches_as_far_as_custom_says() {
    assert_read(
        r"\sin y\, e^{\cos y} => sin(y)*e^cos(y)
        \sin y e^{-y} => sin(y)*e^(-y)
        \ln 2 \; 2^x => ln(2)*2^x
        \cos x\, x^2 => cos(x)*x^2
        \cos x\, g(x) => cos(x)*g(x)
        \cos x \sqrt{\sin x} => cos(x)*sqrt(sin(x))
        \cos x (1 + \sin x) => cos(x)*(1 + sin(x))
        \sin 2\pi\, x \cos n\,\pi => sin(2*pi*x)*cos(n*pi)
        \cos 2(x+y) => cos(2*(x + y))
        \ln 2x + \ln xy^2 => ln(2*x) + ln(x*y^2)
        \ln x/\ln 2 + \sin x/x => ln(x)/ln(2) + sin(x)/x
        \sin(2n-1)y => sin((2*n - 1)*y)
        \cos(n+1)\pi x => cos(((n + 1)*pi)*x)
        \sin(n+1)x/\sin x => sin((n + 1)*x)/sin(x)
        \cos(n+1)x^n => cos(n + 1)*x^n
        \sin(x)y + \ln(1+x)x => sin(x)*y + ln(1 + x)*x
        \cos(x+y)\, a \sin(x)^2 => cos(x + y)*a*sin(x)^2
        \log{\left(x + 1 \right)}^{2} => log(x + 1)^2
        \ln(n+1)! => ln((n + 1)!)
        \log_28 + \log^2_2 x => log(8, 2) + log(x, 2)^2
        \ln\left|x\right| y => ln(abs(x))*y",
    );
    assert_refused(
        "ambiguous",
        r"\sin x\, y
        \ln 2\, x
        \ln x/2
        \ln x e^x
        \ln\frac{a}{b} x
        \cos(a+b)x
        \sin(n\pi/a)x
        \ln(1+x)(2+x)
        \ln(1+x)^2
        \sin(x+1)^2
        \sin{x}^2
        \sin^{-1} x
        \sin^{(4)} x
        \log_10 x",
    );
}

#[test]
fn digits_make_the_number_that_was_meant() {
    assert_read(
        r"5\,2^n + 2\,10^{-3} => 5*2^n + 2*10^(-3)
        12\,345\,678 + 1~000 + 10\,000^2 => 12345678 + 1000 + 10000^2
        2.718\,281\,83 => 2.71828183
        x^2\,100 => x^2*100
        2{,}5 + 1{,}250 => 2.5 + 1.250
        1{,}000{,}000 + 2{,}500 => 1000000 + 2500
        5{,}000 x => 5000*x
        1e-4 + 2.5E3 + 5e-05 + 3\mathrm{e}{-2} => 1e-4 + 2.5e3 + 5e-05 + 3e-2
        2e - 1 => 2*e - 1
        3e-2 + e^x => 3*e - 2 + e^x
        √25 + √2√3 + √x y + ∛(x+1) => sqrt(25) + sqrt(2)*sqrt(3) + sqrt(x)*y + (x + 1)^(1/3)
        2ⁿ⁺¹ + pₙ => 2^(n + 1) + p(n)",
    );
    assert_refused(
        "ambiguous",
        r"2\,3
        1\,1/2
        2\hspace{1em}3
        2\,100^n
        2{,}375
        3e-2
        √2x
        √x²
        \sqrt25
        x^0.5
        p_10
        \frac123
        \sum_{k=1}^10 k
        \log(1,000)
        x \qquad (2)",
    );
    assert_refused("comment", "5%");
    let report = check(r"claim a: $3^7 = 2{,}187$");
    assert_eq!(report.claims().next().unwrap().verdict(), Verdict::Proved);
}

#[test]
fn operators_cover_what_they_bind() {
    assert_read(
        r"\int_0^2 ds \int_0^s dt\, st => integral(integral(s*t, t, 0, s), s, 0, 2)
        \int_0^1 s\,ds \int_0^s dt => integral(s*integral(1, t, 0, s), s, 0, 1)
        \int_0^1 t\,dt \int_0^2 t\,dt => integral(t, t, 0, 1)*integral(t, t, 0, 2)
        \int_0^1 dx/(1+x) => integral(1/(1 + x), x, 0, 1)
        \int_0^1 x\,dx/2 + x => integral(x, x, 0, 1)/2 + x
        \prod_{j=1}^n j \prod_{k=1}^3 k => prod(j, j, 1, n)*prod(k, k, 1, 3)
        \prod_{j=1}^n j \prod_{k=1}^j k => prod(j*prod(k, k, 1, j), j, 1, n)
        \prod_{j=1}^n (j \sum_{k=1}^3 k) => prod(j*sum(k, k, 1, 3), j, 1, n)
        \sum_{0 < k < n} k => sum(k, k, 0 + 1, n - 1)
        \sum_{x \le k < n/2} k => sum(k, k, ceil(x), ceil(n/2) - 1)
        \frac{d}{dx} (1+x)(1-x) => diff((1 + x)*(1 - x), x)",
    );
    assert_refused(
        "ambiguous",
        r"\sum_{n=1}^3 n^2 + n
        \lim_{x \to 0} x + \cos x
        \int_0^1 dx\, x + x^2
        \int_0^1 x\,dx^2
        \frac{d}{dx}(x^2) \sin x",
    );
    assert_refused("range", "\\sum_{0<j<k<n} j\n\\sum_{n, x \\in \\mathbb{Z}} 2^{-n^2}");
    crate::support::expect(
        &[Verdict::Proved],
        "var n in 1..\nlet f(m) = $\\sum_{0 \\le k < m} k$",
        r"$\sum_{1/2 < k \le 3.5} k = 6$
        $\sum_{k > \pi} 2^{-k} = \frac18$
        f(7/2) = 6
        f(n) = n*(n - 1)/2",
    );
}

#[test]
fn scripts_and_delimiters_pair_up_as_printed() {
    assert_read(
        r"\sigma^2_x + p^{3}_{n+1} => sigma_x^2 + p(n + 1)^3
        \left| a \left| b \right| x \right| => abs(a*abs(b)*x)
        |a||b| + x{(a+b)}^2 => abs(a)*abs(b) + x*(a + b)^2",
    );
    assert_refused(
        "ambiguous",
        r"|a|b|x|
        |2|x-1|-3|
        2{x+1}
        {a+b}^2
        x - {a+b}
        x - \{x\}
        [x] + 1
        x^{(2)}",
    );
    assert_refused("second formula", r"a &= b \\ x &= y");
}

#[test]
fn a_document_is_read_as_its_author_meant() {
    let verdicts = |formula: &str| {
        let folder = Folder::with(&[("a.md", &format!("We find ${formula}$."))]);
        let report = folder.shell("obelus scan a.md --format json").json();
        let claims = report["claims"].as_array().unwrap().iter();
        claims.map(|claim| claim["verdict"].as_str().unwrap().to_owned()).collect::<String>()
    };
    let expected = [
        (r"\sqrt[5]{-32} = -2", "proved"),
        (r"\sqrt[3]{1 - 28} + (-8)^{2/3} = 1", "proved"),
        (r"\sqrt[3]{-27} = 3", "refuted"),
        (r"\frac{1}{400} = 2.5e-3", "proved"),
        (r"\sum_{k=1}^{100} k = 5{,}050", "proved"),
        (r"\frac{3}{2} = 1{,}5", "proved"),
        (r"\frac{11}{8} = 1{,}375", ""),
        (r"2^{10} - 1,000 = 24", "proved"),
        (r"\sum_{t=1}^{3} x_t = 3x_t", ""),
        (r"\sum_{n=1}^{3} x^2_n = 3x^2_n", ""),
    ];
    for (formula, verdict) in expected {
        assert_eq!(verdicts(formula), verdict, "{formula}");
    }
    assert_eq!(verdicts("s = \\sqrt{5}$.\n\nFor the next sample $s \\approx 1.732"), "");
    crate::support::expect(&[Verdict::Refuted], "", r"$\sqrt[3]{-27} = -3$");
}

#[test]
fn deep_arguments_take_no_exponential_time() {
    let nested = (0..40).fold("x".to_owned(), |inner, _| format!(r"\sin 2\sqrt{{{inner}}}"));
    let _ = Checker::new().check_text(&format!("{LETTERS}\nlet deep = ${nested}$"));
}
