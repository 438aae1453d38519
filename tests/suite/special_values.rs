//! Rules that hold in general, tried where they do not: special values, cuts, poles and nested limits.

use crate::support::{Folder, check, digits, expect, json_claims, shell};
use obelus::ErrorKind;
use obelus::Verdict::{Proved, Refuted, Tested, Undecided};

const DOMAIN: &str =
    "var x, y in (-inf, inf)\nvar a, b in (0, inf)\nvar u in [0, 2]\nvar m, n in 0..";

#[test]
fn a_rewrite_is_not_made_at_its_special_value() {
    expect(
        &[Refuted],
        DOMAIN,
        "
        limit(u^(2/k), k, inf) = 1
        limit((u - 1)^(t^2), t, 0) = 1
        sqrt(x^2 - 3) > 1/20 for x^2 > 3
        sqrt((n - 20)*(n - 21)) < 41 - 2*n
        binomial(i, n - 30) = 0
        if(n > 30, rising(2*i, n), 0) = 0
        if(n > 30, integral(t, t, 0, i*n), 0) = 0
        binomial(x, y) = binomial(x, x - y) for x < 0
        integral(im(t), t, i, 1 + i) = 0",
    );
    expect(&[Refuted, Undecided], DOMAIN, "diff((x^2)^(x^2 + 1), x) = 1 for x = 0");
}

#[test]
fn what_fails_at_a_special_value_is_never_proved() {
    expect(
        &[Refuted, Undecided, Tested],
        DOMAIN,
        "
        limit(t*gamma(u + (1 - cos(t))/t), t, 0, 1) = 0
        limit(t*zeta(u + (1 - cos(t))/t), t, 0, 1) = 0
        limit(sqrt(-4 - i*t^6), t, 0) = 2*i
        limit((1 + (-1)^n)/(1 + (-1)^n), n, inf) = 1
        limit(1/(1 + abs(coeff(sum((-1)^j*t, j, 1, 2*n), t, 1))), n, inf) = 0
        limit(subs(diff(besseli(1 + t, n), t), t, 0), n, inf) = 0
        integral(sqrt(exp(-t)), t, 7*i, inf) = 2*exp(-7*i/2)
        max(1 + i, 2 + i) = 2 + i
        limit(limit(if(t*ln(k) > 2, 1, 0), k, inf), t, 0, 1) = 0
        integral(integral(1, t, 0, 1), s, 0, 1)*limit(integral(if(t < h, 1/h, 0), t, 0, 1), h, 0, 1) = 0",
    );
}

#[test]
fn an_integer_is_in_the_domain_however_it_is_computed() {
    let domain = "var m in 1..9\nvar n in 0..\nvar k in 0..3 + exp(-70)";
    expect(&[Refuted], domain, "n < 2 at n = log(m, 3)\nk < 3");
    expect(&[Proved], domain, "n^2 != 2 at n = sqrt(m)");
}

#[test]
fn a_limit_keeps_to_the_range_of_its_variable() {
    expect(&[Proved], "var b in (0, inf)\nvar a in (0, b)", "limit(abs(a)/a, a, 0) = 1");
    let folder = Folder::with(&[("range.audit", "var a in (0, inf)\nvar x in (a, inf)")]);
    let table = folder.shell(
        "obelus table 'abs(x - 5)' --with range.audit --over a=6,1 --exact --format csv --jobs 1",
    );
    assert!(table.out.contains("6,x - 5") && !table.out.contains("1,x - 5"), "{table:?}");
}

#[test]
fn trials_reach_lines_zeros_and_the_worst_point() {
    expect(
        &[Refuted],
        DOMAIN,
        "
        a*b != 11
        m*n != 143
        (a - 13*b)^2 > 0
        exp(x)*(3*x*y - 17)^2 > 0
        if(x = 0, sin(y), 0)*erf(a)^x = 0
        x^2 + y^2 != 3
        (x^3 - 5)^2 > 0
        1 + cos(x) > 0
        gamma(a) > 0.88561
        a*ln(a) + b*ln(b) > -0.7357",
    );
    expect(&[Refuted, Undecided], DOMAIN, "exp(x) != 3 + x\nx^5 - x != 1 + y^2\ncos(x) != x");
    expect(
        &[Proved, Tested],
        DOMAIN,
        "
        gamma(a) > 0.8856
        exp(x) > 1 + x for x != 0
        exp(x) >= 1 + x
        sin(a) < a
        ln(1 + a) < a
        erf(x) < 1
        exp(x) != x
        m^2 != 2*n^2 for n > 0",
    );
}

#[test]
fn an_irrational_witness_is_shown_apart_from_the_rational_ones() {
    let report = check("var x in (0, 2)\nclaim it: (x^2 - 3)^2 > 0");
    assert_eq!(json_claims(&report)[0]["witness"]["at_irrational"]["x"], "sqrt(3)");
    assert!(report.to_string().contains("at  x = sqrt(3)"), "{report}");
}

/// A refusal would keep the contract too, but it must not say that there is no value.
#[test]
fn nested_limits_get_the_right_digits_or_none() {
    let pairs = [
        ("sum(limit(k^t, t, 0, 1), k, 0, 6000)", "6000"),
        ("sum(if(binomial(3, k/2) = 0, 1, 0), k, 0, 6000)", "2997"),
        ("limit(im(ln(-2 - i/n^3)), n, inf)", "-pi"),
        ("sum(limit(integral(k, t, 0, 1) + sin(n)/n, n, inf), k, 1, 5001)", "5001*2501"),
        ("limit(limit(sum((-1)^j/x, j, 1, 2*n), x, 0), n, inf) + 1", "1"),
        ("subs(diff(x^(2 + x), x), x, 0) + 1", "1"),
        ("subs(diff(floor(x), x, 0), x, 1)", "1"),
        ("limit(prod(0, j, 1, n) + sin(n)/n, n, inf) + 1", "1"),
        ("rising(0, 1/2) + 1", "1"),
        ("sum(abs(sum((-1)^j, j, 0, k))/2^k, k, 0, inf)", "4/3"),
        ("sum(exp(-abs(sum((-1)^j, j, 1, 2*k)))/3^k, k, 0, inf)", "3/2"),
        ("subs(diff(integral(if(t < 2, 1, 0), t, 0, x), x), x, 3) + 1", "1"),
        ("limit(integral(if(t < 2, 1, 0), t, 0, n), n, inf)", "2"),
        ("sum(limit(tanh(x)/3^k, x, inf), k, 0, inf)", "3/2"),
        ("limit(limit(erf(x)/n, x, inf)*n, n, inf)", "1"),
        ("sum(abs(2*i + i/3^k) - 2, k, 0, inf)", "3/2"),
        ("sum(sum(atan(k/j)/3^(j + k), j, 1, inf), k, 1, inf)", "pi/16"),
        (
            "sum(im(sqrt(-1 + (i/2)^k))/1.01^k, k, 0, inf) - sum(im(sqrt(-1 + (i/2)^k))/1.01^k, k, 0, 4000) + 1",
            "1",
        ),
    ];
    for (nested, known) in pairs {
        match obelus::evaluate(nested, 12) {
            Ok(found) => assert_eq!(found, digits(known, 12), "{nested}"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Undecided, "{nested}: {error}"),
        }
    }
}

#[test]
fn what_has_no_value_gets_no_digits() {
    let expressions = [
        "subs(diff(if(x = 0, 0, 2/x + x), x), x, 0)",
        "sum((k^2 - 49)/(k - 7), k, 0, 9000)",
        "prod((k - 90)/(k - 90), k, 1, 9000)",
        "sum(k!/(k - 1)!, k, 0, 9000)",
        "sum((k - 90)/(k - 90)/k^2, k, 1, inf)",
        "sum(abs(i + 2*i/k) - 1, k, 1, inf)",
        "sum(limit(tanh(x)/k, x, inf), k, 1, inf)",
        "limit(im(ln(-1 + i*x^5)), x, 0)",
        "sum(root((t - k)*(t - 20)/(t - 20), t, -1, 10^6), k, 0, 9000)",
        "sum(subs(diff((t - t)/(k - 20 + t), t), t, 0), k, 0, 9000)",
        "sum(integral(sin(k*t)/sin(k*t), t, 0, 1), k, 0, 9000)",
        "if(1 + i < 2 + i, 1, 0)",
        "limit(1 + sum(if(j > 200, sin(n), 0)/2^j, j, 0, inf), n, inf)",
    ];
    for expression in expressions {
        assert!(obelus::evaluate(expression, 10).is_err(), "{expression}");
    }
}

#[test]
fn values_at_poles_and_far_out_are_found() {
    let pairs = [
        ("limit((s - 1)*zeta(s), s, 1)", "1"),
        ("re(zeta(10^40 + 3000*i))", "1"),
        ("abs(zeta(-301 + i))/abs(gamma(302 - i))*(2*pi)^302", "2*cosh(pi/2)"),
    ];
    for (computed, known) in pairs {
        assert_eq!(digits(computed, 20), digits(known, 20), "{computed}");
    }
}

#[test]
fn an_imaginary_part_is_shown_if_an_exact_form_has_one() {
    shell("obelus value 'exp(i*pi) + i/10^60' --digits 3").ends(0, "-1.00 + 1.00e-60*i");
    assert_eq!(digits("exp(i*pi)", 3), "-1.00");
}

#[test]
fn a_remembered_call_does_not_hide_a_term_without_a_value() {
    let domain = "var k in 0..\nlet g = (k - 20)/(k - 20)";
    expect(&[Undecided], domain, "sum(sum(g*if(j = 0, 1, 2), j, 0, k), k, 0, 9000) = 9001^2");
}

#[test]
fn caution_costs_no_ordinary_proof() {
    let claims = "limit(r^n*n/(n - 50), n, inf) = 0\nsqrt(2 - x^2) + x <= 2 for x^2 <= 2";
    expect(&[Proved], &format!("{DOMAIN}\nvar r in (0, 1)"), claims);
    expect(&[Proved, Undecided], DOMAIN, "limit(abs(x)/x, x, 0) = 1 for x > 0");
}

#[test]
fn deep_and_huge_values_end_within_the_limit() {
    let limits = "let f(0, x) = x^2\nlet f(n, x) = limit(f(n - 1, x + t), t, 0, 1) for n > 0\nclaim a: f(10000, 1) = 1";
    let sums = "let f(0, x) = x\nlet f(n, x) = f(n - 1, x) + x\nclaim a: sum(sum(exp(-f(30000, j*k/2)), j, 1, inf), k, 1, inf) < 1";
    let folder = Folder::with(&[("limits.audit", limits), ("sums.audit", sums)]);
    for command in [
        "check limits.audit",
        "check sums.audit",
        "value '3^(10^30000)'",
        "value 'zeta(1/2 - 10^100)'",
    ] {
        let run = folder.shell(&format!("obelus {command} --limit work=5000000"));
        assert!([0, 3].contains(&run.code), "{command}: {run:?}");
    }
}
