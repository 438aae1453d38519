use crate::support::{check, digits, expect};
use obelus::ErrorKind;
use obelus::Verdict::{Proved, Tested, Undecided};

#[test]
fn sums_integrals_and_roots_match_their_known_values() {
    let pairs = [
        ("sum(0.8^n, n, 0, inf)", "5"),
        ("sum(1/k^2, k, 1, inf)", "pi^2/6"),
        ("sum(1/(k^2 + 1), k, -inf, inf)", "pi/tanh(pi)"),
        ("sum((-1)^k/(2*k + 1), k, 0, inf)", "pi/4"),
        ("sum(1/k!^2, k, 0, inf)", "besseli(0, 2)"),
        ("sum(1/binomial(2*k, k), k, 0, inf)", "4/3 + 2*pi*sqrt(3)/27"),
        ("sum(sum(1/(2^j*3^k*(j + 1)), j, 0, inf), k, 0, inf)", "3*ln(2)"),
        ("sum(exp(-pi*k^2), k, -inf, inf)", "pi^(1/4)/gamma(3/4)"),
        ("sum(k^(-3/2), k, 1, inf)", "zeta(3/2)"),
        ("sum(binomial(2*k, k)/4^k/(2*k + 1), k, 0, inf)", "pi/2"),
        ("sum(binomial(2*k, k)^2/16^k/(k + 1), k, 0, inf)", "4/pi"),
        ("sum((-1)^k*binomial(2*k, k)^3/64^k*(4*k + 1), k, 0, inf)", "2/pi"),
        ("sum(1000^k/k!, k, 0, inf)", "exp(1000)"),
        ("prod(1 + 2^(-2^k), k, 0, 8)", "2 - 2^-511"),
        ("integral(exp(-x^2), x, -inf, inf)", "sqrt(pi)"),
        ("integral(abs(x - 1/3)*exp(x), x, 0, 1)", "2*exp(1/3) - 4/3 - e/3"),
        ("integral(sqrt(1 - x^2), x, -1, 1)", "pi/2"),
        ("integral(ln(x)/(1 + x), x, 0, 1)", "-pi^2/12"),
        ("integral(1/(1 + x^4), x, 0, inf)", "pi/sqrt(8)"),
        ("integral(integral(exp(-x*y), y, 1, 2), x, 0, inf)", "ln(2)"),
        ("root(x^3 - 2, x, 0, 2)", "2^(1/3)"),
        ("abs(gamma(1 + i))^2", "pi/sinh(pi)"),
        ("limit((1 + 1/n)^n, n, inf)", "e"),
    ];
    for (computed, known) in pairs {
        assert_eq!(digits(computed, 25), digits(known, 25), "{computed}");
    }
}

#[test]
fn what_has_no_value_gets_none() {
    let refusals = [
        ("sum(1/k, k, 1, inf)", "diverges"),
        ("sum((-1)^k, k, 0, inf)", "diverges"),
        ("sum(binomial(2*k, k)^2/16^k, k, 0, inf)", "diverges"),
        ("sum(1.0001^k, k, 0, inf)", "diverges"),
        ("sum(k!/100^k, k, 0, inf)", "diverges"),
        ("sum(1/(k*ln(k)), k, 2, inf)", "diverges"),
        ("integral(1/x, x, 0, 1)", "diverges"),
        ("integral(1/x^2, x, -1, 1)", "diverges"),
        ("integral(x/(1 + x^2), x, -inf, inf)", "diverges"),
        ("sum(1/(k - 5)^2, k, 0, inf)", "zero"),
        ("root(x^2 - 1, x, -2, 2)", "more than one"),
        ("root(x^2 + 1, x, -2, 2)", "no zero"),
    ];
    for (expression, why) in refusals {
        let error = obelus::evaluate(expression, 10).expect_err(expression);
        assert!(
            error.kind() == ErrorKind::Undefined && error.message().contains(why),
            "{expression}: {error}"
        );
    }
}

#[test]
fn closed_forms_give_proofs() {
    expect(
        &[Proved],
        "var r in (0, 1)\nvar n in 0..\nvar s in (0, inf)",
        "
        sum(k^2*r^k, k, 0, inf) = r*(1 + r)/(1 - r)^3
        sum(k^3, k, 0, n) = (n*(n + 1)/2)^2
        sum(k*r^k, k, 0, n) = r*(1 - (n + 1)*r^n + n*r^(n + 1))/(1 - r)^2
        sum(1/(k*(k + 1)), k, 1, n) = n/(n + 1)
        sum(s^k/k!, k, 0, inf) = exp(s)
        integral(t^n*exp(-s*t), t, 0, inf) = n!/s^(n + 1)",
    );
}

#[test]
fn a_stated_bound_is_shown_and_never_gives_a_proof() {
    let fibonacci = "let f(0) = 0\nlet f(1) = 1\nlet f(n) = f(n - 1) + f(n - 2)\n";
    expect(&[Undecided], fibonacci, "sum(f(n)/4^n, n, 0, inf) = 4/11");
    let report = check(&format!(
        "{fibonacci}bound f(n) <= 2^n\nclaim a: sum(f(n)/4^n, n, 0, inf) = 4/11\nclaim b: sum(f(n)/4^n, n, 0, inf) = 5/11"
    ));
    assert_eq!(
        report.claims().map(|claim| claim.verdict()).collect::<Vec<_>>(),
        [Tested, Undecided]
    );
    assert!(report.to_string().contains("assumes  abs(f(n)) <= 2^n"));
}

#[test]
fn asymptotic_claims_are_only_tested() {
    expect(&[Tested], "var N in 1..", "N! ~ sqrt(2*pi*N)*(N/e)^N as N = 10, 100, 1000");
    expect(&[Undecided], "var N in 1..", "N! ~ sqrt(pi*N)*(N/e)^N as N = 10, 100, 1000");
}

#[test]
fn precision_rises_until_a_cancellation_is_overcome() {
    // The other route is the asymptotic series, whose next term is below 1e-14 of the sum.
    let series = "exp(-900)/(30*sqrt(pi))*sum((-1)^j*rising(1/2, j)/900^j, j, 0, 5)";
    for count in [1, 3, 10] {
        assert_eq!(digits("1 - erf(30)", count), digits(series, count));
    }
}
