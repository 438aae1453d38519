//! Attempts to get a false `proved`, a false `refuted` or a wrong digit.

use crate::support::{expect, seeded, verdict};
use obelus::Verdict::{Proved, Refuted, Tested, Undecided};
use obelus::{Checker, Formula, Limits};
use proptest::prelude::*;

const DOMAIN: &str = "var x, y in (-inf, inf)\nvar p in (0, inf)\nvar u in [0, 1]\nvar n in 0..";

#[test]
fn near_misses_are_refuted() {
    expect(
        &[Refuted],
        DOMAIN,
        "
        sqrt(x^2) = x
        sqrt((1 - p)^2) = 1 - p
        sqrt(x*y) = sqrt(x)*sqrt(y)
        ln(x^2) = 2*ln(x)
        (x^2)^(3/2) = x^3
        abs(x + y) = abs(x) + abs(y)
        atan(tan(x)) = x
        u^2 < u
        u*(1 - u) > 0
        (p - 1/1000003)^2 > 0
        (x + 1)^2 = x^2 + 2*x + 1 + 10^-300
        sin(x)^2 + cos(x)^2 = 1 + 10^-300
        exp(pi*sqrt(163)) = 262537412640768744
        n^3 <= 1000000*n^2
        1.001^n <= 1 + n
        n*(n - 1)*(n - 2)*(n - 3)*(n - 4)*(n - 5) = 0
        0^n = 0
        sum(binomial(2*k, k)/4^k/(2*k + 1), k, 0, inf) = pi/2 + 10^-40
        sum(1, k, 2, n) = n - 1
        floor(n/2) = n/2
        max(p, 10^9) = 10^9
        if(p = 17/19, 1, 0) = 0
        limit(p/(p + u), p, 0) = 0",
    );
}

#[test]
fn false_claims_are_never_proved_or_tested() {
    expect(
        &[Refuted, Undecided],
        DOMAIN,
        "
        sum(p^k, k, 0, inf) = 1/(1 - p)
        sum(u^k*(1 - u), k, 0, inf) = 1
        integral(exp(-x*t), t, 0, inf) = 1/x
        integral(1/t^2, t, -1, p) = -1 - 1/p
        diff(abs(x), x) = 1
        (x^2 - 2)^2 > 0
        sum(k*x^k, k, 0, inf) = x/(1 - x)^2",
    );
}

#[test]
fn delicate_truths_are_never_refuted() {
    expect(
        &[Proved, Tested],
        DOMAIN,
        "
        sqrt(x^2) = abs(x)
        sqrt(3 + 2*sqrt(2)) = 1 + sqrt(2)
        (1 - p^5)/(1 - p) = 1 + p + p^2 + p^3 + p^4
        sum(p^k, k, 0, n) = (1 - p^(n + 1))/(1 - p)
        x^2 + y^2 >= 2*x*y
        u^2 <= u
        exp(x) >= 1 + x
        sin(2*x) = 2*sin(x)*cos(x)
        gamma(p + 1) = p*gamma(p)
        4*atan(1/5) - atan(1/239) = pi/4
        sum(binomial(n, k), k, 0, n) = 2^n
        floor(n/2) + ceil(n/2) = n
        1 + 10^-300 > 1
        0.125 ~ 0.12
        0.125 ~ 0.13",
    );
}

fn polynomial(coefficients: &[i32]) -> String {
    let terms = coefficients
        .iter()
        .enumerate()
        .map(|(power, coefficient)| format!("({coefficient})*x^{power}"));
    format!("({})", terms.collect::<Vec<_>>().join(" + "))
}

fn polynomials() -> impl Strategy<Value = Vec<i32>> {
    (prop::collection::vec(-9..10, 1..4), 1..10)
        .prop_map(|(lower, leading)| [lower, vec![leading]].concat())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_product_is_proved_and_any_change_refuted(one in polynomials(), two in polynomials(), smallness in 0..400, power in 0..6) {
        let mut product = vec![0; one.len() + two.len() - 1];
        for (i, a) in one.iter().enumerate() {
            two.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
        }
        let claim = format!("{}/{} = {}", polynomial(&product), polynomial(&one), polynomial(&two));
        prop_assert_eq!(verdict(DOMAIN, &claim), Proved);
        prop_assert_eq!(verdict(DOMAIN, &format!("{claim} + x^{power}/10^{smallness}")), Refuted);
    }

    #[test]
    fn the_branch_of_a_root_follows_the_domain(zero in -20..20, low in -20..20, width in 1..20) {
        let expected = if zero <= low { Proved } else { Refuted };
        prop_assert_eq!(verdict(&format!("var x in ({low}/7, {}/7)", low + width), &format!("sqrt((7*x - ({zero}))^2) = 7*x - ({zero})")), expected);
    }

    #[test]
    fn the_end_of_a_domain_counts_if_it_is_closed(end in 1..50, is_closed: bool, width in 0..300) {
        let domain = format!("var x in (0, {end}{}", if is_closed { ']' } else { ')' });
        prop_assert_eq!(verdict(&domain, &format!("x^2 < {end}*x")), if is_closed { Refuted } else { Proved });
        prop_assert_eq!(verdict(&domain, &format!("x < {end} - 10^-{width}")), Refuted);
    }

    #[test]
    fn a_claim_for_small_n_is_proved_only_there(last in 1..14) {
        let claim = format!("n^2 + falling(n, {}) = n^2", last + 1);
        prop_assert_eq!(verdict(&format!("var n in 0..{last}"), &claim), Proved);
        prop_assert_eq!(verdict("var n in 0..", &claim), Refuted);
    }

    #[test]
    fn a_geometric_sum_holds_only_where_it_converges(ratio in 1..9, top in 1..12) {
        let found = verdict(&format!("var x in (0, {top}/10)"), &format!("sum(({ratio}*x)^k, k, 0, inf) = 1/(1 - {ratio}*x)"));
        prop_assert!(if ratio * top <= 10 { found == Proved } else { found == Refuted || found == Undecided }, "{found}");
    }

    #[test]
    fn a_pole_has_no_value(pole in -30i64..30, bottom in 1i64..9) {
        let formula = Formula::new(format!("(x - {pole}/{bottom})/({bottom}*x - ({pole}))"));
        prop_assert!(formula.set("x", (pole, bottom)).to_digits(5).is_err());
    }
}

/// Work can run out at any step, such as halfway through filling a model's table.
#[test]
fn running_out_of_work_changes_no_verdict_to_its_opposite() {
    for work in [2_000, 17_000, 130_000, 900_000] {
        let mut limits = Limits::default();
        limits.set("work", work).unwrap();
        for paper in crate::support::PAPERS {
            let starved = Checker::new().limits(limits).seed(work).check_paper(paper).unwrap();
            for (claim, full) in starved.claims().zip(crate::support::bundled(paper).claims()) {
                let is_opposite = claim.verdict() == Refuted && full.verdict() != Refuted
                    || claim.verdict() == Proved && full.verdict() == Refuted;
                assert!(
                    !is_opposite && claim.fix_verdict() != Some(Refuted),
                    "{paper} {} at {work} steps",
                    claim.id()
                );
            }
        }
    }
}

#[test]
fn a_special_value_of_a_varying_power_or_of_a_condition_is_not_lost() {
    expect(
        &[Refuted, Undecided, Tested],
        DOMAIN,
        "subs(diff((u + x^4)^(x^3 + 1/2), x, 2), x, 0) = 0",
    );
    expect(&[Refuted], DOMAIN, "x > 0 for 1/x > 0 or x = 0\nx > 0 for not (1/x < 0 and x != 0)");
}

#[test]
fn a_function_of_what_diverges_refutes_nothing() {
    expect(
        &[Undecided],
        DOMAIN,
        "exp(-sum(1/k, k, 1, inf)) = 0
        1/limit(1/x^2, x, 0) = 0
        if(sum(1/k, k, 1, inf) > 5, 1, 0) = 1",
    );
}
