//! Each built-in model against a chain or a simulation built here from its description.

use crate::naive_chains::{Chain, one_if};
use crate::support::{Dice, assert_near, check, digits, exact, expect};
use obelus::Verdict::{self, Proved, Refuted, Tested};
use obelus::rug::{Integer, Rational, ops::Pow};
use std::collections::BTreeMap;

#[test]
fn departures_during_a_service() {
    for (others, wanted) in [(0, 0), (0, 2), (1, 3), (4, 2)] {
        let chain =
            Chain::from((others, 0, false), |&(others, gone, is_over): &(i32, i32, bool)| {
                match is_over || gone > wanted {
                    true => vec![],
                    false => vec![
                        ((others + 1, gone, false), 1.2 * one_if(others < 40)),
                        ((others - 1, gone + 1, false), one_if(others > 0)),
                        ((0, gone, true), 1.0),
                    ],
                }
            });
        assert_near(
            &format!("overtakes.psi({others}, {wanted}, 0.6)"),
            chain.long_run(|state| one_if(*state == (0, wanted, true))),
            1e-12,
        );
    }
}

/// The share of customers in a simulated M/M/c queue who are overtaken 0, 1, 2 and 3 times.
fn simulated_overtakes(servers: usize, rho: f64) -> [f64; 4] {
    const CUSTOMERS: usize = 1_000_000;
    let (mut dice, mut now, mut free) = (Dice(servers as u64), 0.0, vec![0.0f64; servers]);
    let mut visit = |_| {
        now -= (1.0 - dice.uniform()).ln() / (servers as f64 * rho);
        let first = free.iter_mut().min_by(|one, other| one.total_cmp(other)).unwrap();
        *first = first.max(now) - (1.0 - dice.uniform()).ln();
        (now, *first)
    };
    let (visits, mut shares): (Vec<_>, _) = ((0..CUSTOMERS).map(&mut visit).collect(), [0.0; 4]);
    for (place, (_, leaves)) in visits.iter().enumerate() {
        let overtakes = visits[place + 1..]
            .iter()
            .take_while(|(comes, _)| comes < leaves)
            .filter(|(_, other)| other < leaves)
            .count();
        shares.get_mut(overtakes).into_iter().for_each(|share| *share += 1.0 / CUSTOMERS as f64);
    }
    shares
}

#[test]
fn overtakes_match_a_simulation() {
    for servers in [1, 2, 3, 5] {
        for (times, share) in simulated_overtakes(servers, 0.6).into_iter().enumerate() {
            assert_near(&format!("overtakes.pmf({times}, 0.6, {servers})"), share, 0.002);
        }
    }
}

#[test]
fn mean_overtakes_are_the_mean_skips() {
    for c in [3, 4] {
        let skips: f64 =
            digits(&format!("({c}/10 - erlang.c({c}, {c}/10))/2"), 17).parse().unwrap();
        assert_near(&format!("sum(l*overtakes.pmf(l, 1/10, {c}), l, 0, 26)"), skips, 1e-9);
    }
}

#[test]
fn the_recurrence_and_the_transform_match_the_tagged_chain() {
    expect(
        &[Proved],
        "var rho in (0, 1)\nvar l in 0..8",
        "overtakes.pmf(l, rho) = overtakes.pmf(l, rho, 2) = coeff(overtakes.pgf(z, rho), z, l)",
    );
    assert_eq!(exact("overtakes.pmf(40, 5/7)"), exact("overtakes.pmf(40, 5/7, 2)"));
    let moment = |order| format!("sum(l^{order}*overtakes.pmf(l, 9/10), l, 0, inf)");
    assert_eq!(
        digits("overtakes.variance(9/10)", 100),
        digits(&format!("{} - {}^2", moment(2), moment(1)), 100)
    );
}

#[test]
fn overflow_moments_match_the_joint_chain() {
    // Which servers are busy, how many wait, and how many have overflowed. There is room for 4.
    let chain = Chain::from((0, 0, 0, 0), |&(one, two, waiting, spilt): &(i32, i32, i32, i32)| {
        let mut moves = match (one, two) {
            (0, 0) => vec![((1, 0, 0, spilt), 0.75), ((0, 1, 0, spilt), 2.25)],
            (1, 1) if waiting == 2 => vec![((1, 1, 2, spilt + 1), 3.0 * one_if(spilt < 25))],
            (1, 1) => vec![((1, 1, waiting + 1, spilt), 3.0)],
            _ => vec![((1, 1, 0, spilt), 3.0)],
        };
        let after = |freed| if waiting > 0 { (1, 1, waiting - 1, spilt) } else { freed };
        moves.extend([
            (after((0, two, 0, spilt)), f64::from(one)),
            (after((one, 0, 0, spilt)), 2.0 * f64::from(two)),
        ]);
        moves.push(((one, two, waiting, spilt - 1), 1.5 * f64::from(spilt)));
        moves
    });
    for order in 0..4 {
        let falling = |spilt: i32| (0..order).map(|step| f64::from(spilt - step)).product::<f64>();
        assert_near(
            &format!("overflow.moment({order}, 4, 3, 1, 2, 1.5, 1/4)"),
            chain.long_run(|state| falling(state.3)),
            1e-10,
        );
        for present in [0, 1, 4] {
            let partial = chain.long_run(|&(one, two, waiting, spilt)| {
                one_if(one + two + waiting == present) * falling(spilt)
            });
            assert_near(
                &format!("overflow.partial({order}, {present}, 4, 3, 1, 2, 1.5, 1/4)"),
                partial,
                1e-10,
            );
        }
    }
}

#[test]
fn long_overflow_queues_match_their_chain() {
    let claim = "overflow.moment(l, k, 3, 1, 2, 5, 1/4) = sum(overflow.partial(l, n, k, 3, 1, 2, 5, 1/4), n, 0, k)";
    expect(&[Proved], "var l in 0..3\nvar k in 25..28", claim);
}

#[test]
fn levels_match_an_enumeration_under_three_disciplines() {
    let disciplines: [fn(usize, usize) -> usize; 3] = [
        |_, _| 1,
        |place, _| usize::from(place == 0),
        |place, length| (3 * place + length) % 5 + 1,
    ];
    for (weight, stages) in disciplines.into_iter().flat_map(|weight| [(weight, 2), (weight, 3)]) {
        let share = |place, length| {
            Rational::from((
                weight(place, length),
                (0..length).map(|other| weight(other, length)).sum::<usize>(),
            ))
        };
        let mut law = BTreeMap::from([(vec![1], Rational::from(1))]);
        for jumps in 1..=7 {
            for level in 1..=jumps {
                let mass: Rational = law
                    .iter()
                    .filter(|(state, _)| state.iter().sum::<i32>() == level)
                    .map(|(_, mass)| mass)
                    .sum();
                assert_eq!(
                    exact(&format!("symmetric.P({level}, {jumps}, {stages}, 2, 3)")),
                    mass.to_string()
                );
            }
            for (state, mass) in std::mem::take(&mut law) {
                for place in 0..=state.len() {
                    let mut joined = state.clone();
                    joined.insert(place, 1);
                    *law.entry(joined).or_default() +=
                        share(place, state.len() + 1) * &mass * 2 / 5;
                }
                for place in 0..state.len() {
                    let mut served = state.clone();
                    served[place] += 1;
                    served.retain(|stage| *stage <= stages);
                    *law.entry(if served.is_empty() { vec![1] } else { served }).or_default() +=
                        share(place, state.len()) * &mass * 3 / 5;
                }
            }
        }
    }
}

/// The whole queue up to 13 customers, with no appeal to busy periods or to κ.
#[test]
fn the_two_type_queue_does_not_depend_on_the_discipline() {
    for q in [0.5, 1.0, 0.2] {
        let share = |place: usize, length: usize| {
            if length == 2 { [1.0 - q, q][place] } else { one_if(place + 1 == length) }
        };
        let chain = Chain::from(vec![], |types: &Vec<u8>| {
            let leaving = (0..types.len()).map(|place| {
                (
                    [&types[..place], &types[place + 1..]].concat(),
                    share(place, types.len()) * f64::from(types[place]),
                )
            });
            let places = (0..=types.len())
                .filter(|_| types.len() < 13)
                .flat_map(|place| [(place, 1), (place, 10)]);
            leaving
                .chain(places.map(|(place, rate)| {
                    (
                        [&types[..place], &[rate], &types[place..]].concat(),
                        share(place, types.len() + 1) / 2.0,
                    )
                }))
                .collect()
        });
        let two_or_more = chain.at_exponential_time(1.0, |types| one_if(types.len() >= 2));
        assert!((two_or_more - 0.0661398733).abs() < 1e-9, "{two_or_more}");
        assert_near(&format!("symmetric.pbar({q}, 1, 1, 1, 10)"), two_or_more, 1e-9);
        assert_near(
            "1/symmetric.kappa(1, 1, 1, 10)",
            chain.at_exponential_time(1.0, |types| one_if(types.is_empty())),
            1e-9,
        );
    }
}

/// The customers at the gate and in the service queue, at ρ = 0.3.
fn gated_queue() -> Chain<(i32, i32)> {
    Chain::from((0, 0), |&(gate, inside)| {
        let served = if inside == 1 { (0, gate) } else { (gate, inside - 1) };
        vec![
            (
                if inside == 0 { (0, 1) } else { (gate + 1, inside) },
                0.3 * one_if(gate + inside < 26),
            ),
            (served, one_if(inside > 0)),
        ]
    })
}

#[test]
fn the_gated_law_matches_its_chain() {
    let chain = gated_queue();
    for (k, n) in [(0, 0), (0, 1), (1, 1), (2, 3), (0, 4), (5, 1)] {
        assert_near(
            &format!("gated.pi({k}, {n}, 0.3)"),
            chain.long_run(|state| one_if(*state == (k, n))),
            1e-12,
        );
    }
    assert_near(
        "gated.split(1, 4, 0.3)",
        chain.long_run(|state| one_if(*state == (1, 3)))
            / chain.long_run(|state| one_if(state.0 + state.1 == 4)),
        1e-10,
    );
    let balance =
        "(1 + 9/10)*gated.pi(2, 3, 9/10) = 9/10*gated.pi(1, 3, 9/10) + gated.pi(2, 4, 9/10)";
    expect(&[Proved, Tested], "", balance);
}

#[test]
fn the_sojourn_transform_matches_a_tagged_customer() {
    let chain = gated_queue();
    for (u, v) in [(1.0, 2.0), (0.0, 0.5), (0.7, 0.0)] {
        // From the gate, with `others` there too and `ahead` in the service queue.
        let mut transform = vec![vec![0.0; 101]; 28];
        for ahead in 0..28 {
            for others in (0..100).rev() {
                transform[ahead][others] = match ahead {
                    0 => {
                        (1..=others as i32 + 1).map(|place| f64::powi(1.0 + v, -place)).sum::<f64>()
                            / (others + 1) as f64
                    }
                    _ => {
                        (transform[ahead - 1][others] + 0.3 * transform[ahead][others + 1])
                            / (1.3 + u)
                    }
                };
            }
        }
        assert_near(
            &format!("gated.lst({u}, {v}, 0.3, 1)"),
            chain.long_run(|&(gate, inside)| transform[inside as usize][gate as usize]),
            1e-11,
        );
    }
}

#[test]
fn the_transient_queue_matches_its_chain() {
    for (start, lambda) in [(0, 3.0), (3, 3.0), (7, 4.0), (2, 6.0)] {
        let chain = Chain::from(start, |&length: &i32| {
            vec![
                (length + 1, lambda * one_if(length < 150)),
                (length - 1, 4.0 * one_if(length > 0)),
            ]
        });
        assert_near(
            &format!("unordered.mean({start}, 2, {lambda}, 4)"),
            chain.at_time(2.0, |length| f64::from(*length)),
            1e-11,
        );
        for end in [0, 5] {
            assert_near(
                &format!("unordered.p({start}, {end}, 2, {lambda}, 4)"),
                chain.at_time(2.0, |length| one_if(*length == end)),
                1e-12,
            );
        }
    }
}

#[test]
fn the_total_time_matches_its_chain() {
    for (a, b, lambda) in
        [(3, 7, 3.0), (9, 5, 3.0), (0, 0, 3.0), (4, 1, 4.0), (2, 2, 5.0), (40, 30, 3.0)]
    {
        let chain = Chain::from((a + 1, b), |&(left, other): &(i32, i32)| {
            let running = one_if(left > 0);
            vec![
                ((left - 1, other), 4.0 * running),
                ((left, other + 1), lambda * running * one_if(other < 130)),
                ((left, other - 1), 4.0 * running * one_if(other > 0)),
            ]
        });
        let found = chain.long_run(|state| f64::from(state.1));
        assert_near(
            &format!("unordered.ett({a}, {b}, {lambda}, 4)"),
            (f64::from(a + 2) + found) / 4.0,
            1e-9,
        );
    }
}

#[test]
fn the_exact_total_time_is_the_double_integral() {
    let gamma = "(1.75 - 2*sqrt(0.75)*cos(y))";
    let mean = format!(
        "2/pi/0.75^3*integral(exp(-4*t*{gamma})/{gamma}^2*(sin(7*y) - sqrt(0.75)*sin(8*y))*sin(y), y, 0, pi) + 3"
    );
    let total = format!("5/4 + integral(4^3/3!*t^3*exp(-4*t)*({mean}), t, 0, inf)");
    assert_eq!(digits(&total, 15), digits(&exact("unordered.ett(3, 7, 3, 4)"), 15));
    let long = exact("unordered.ett(500, 1000, 3, 4)");
    assert!(long.ends_with("*sqrt(73)"));
    assert_eq!(digits(&long, 200), digits("unordered.ett(500, 1000, 3, 4)", 200));
    // The second queue all but never empties, so it falls at the rate mu - lambda.
    assert_near(&long, (502.0 + 1000.0 - 501.0 / 4.0) / 4.0, 1e-12);
}

#[test]
fn classic_queues_are_right_where_doubles_overflow() {
    let weight = |load: u32, n: u32| {
        Rational::from((Integer::from(load).pow(n), Integer::from(Integer::factorial(n))))
    };
    let below: Rational = (0..144).map(|n| weight(143, n)).sum();
    assert_eq!(
        exact("erlang.b(144, 143)"),
        (weight(143, 144) / (weight(143, 144) + &below)).to_string()
    );
    assert_eq!(
        exact("erlang.c(144, 143)"),
        (weight(143, 144) * 144u32 / (weight(143, 144) * 144u32 + below)).to_string()
    );
    assert_eq!(exact("mmck.p(1100, 1, 1100, 2, 1)"), exact("2^1100/(2^1101 - 1)"));
    assert_eq!(exact("mmck.p(3, 1, 9, 5, 5)"), "1/10");
    assert!(obelus::evaluate("erlang.c(2, 2)", 5).unwrap_err().message().contains("stable"));
}

/// The verdict on one bundled claim, after these replacements in its file.
fn edited(paper: &str, id: &str, edits: &[(&str, &str)]) -> Verdict {
    let (mut text, mut is_kept) = (String::new(), true);
    for line in std::fs::read_to_string(format!("proofs/{paper}.audit")).unwrap().lines() {
        if !line.starts_with(' ') {
            is_kept = !line.starts_with("claim ") || line.starts_with(&format!("claim {id}:"));
        }
        text.extend(is_kept.then(|| format!("{line}\n")));
    }
    for (old, new) in edits {
        assert!(text.contains(old), "{old}");
        text = text.replace(old, new);
    }
    check(&text).claims().next().unwrap().verdict()
}

#[test]
fn a_slip_that_the_model_shares_with_the_paper_is_refuted() {
    let law = ("gated.pi(k, n, rho)", "pi(k, n)");
    for slip in [("(1 - rho)^3*rho^m/", "(1 - rho)^2*rho^m/"), ("s(m)^k*", "s(m + 1)^k*")] {
        assert_eq!(edited("gated", "eq-7", &[law, slip]), Refuted, "{slip:?}");
    }
    let transform = [("gated.lst(u, v, rho, mu)", "Phi"), ("c(m)/s(m)*ln", "c(m)*s(m)*ln")];
    assert_eq!(edited("gated", "eq-33", &transform), Refuted);
    let series = [
        ("sum(falling(l, k)*overtakes.pmf(l, rho), l, 0, inf)", "subs(diff(G(z), z, k), z, 1)"),
        ("(rho + s)", "(2*rho + s)"),
    ];
    assert_eq!(edited("overtakes", "s3-factorial-moments", &series), Refuted);
}
