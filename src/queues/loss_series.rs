//! The odds `1/B` of Erlang's loss formula in balls, in about `√c` steps.

use crate::base::fault::Outcome;
use crate::base::work;
use crate::flint::{Ball, LinearRatio};

/// `1/B` is the sum of `c (c - 1) ... (c - j + 1)/a^j` over `j >= 0`. For a load below `c` it is quicker
/// as `c! exp(a)/a^c` less the sum of `a^j/((c + 1) ... (c + j))` over `j >= 1`, which is at most about half.
pub fn odds(servers: i64, load: &Ball) -> Outcome<Ball> {
    let guard = 8 + 2 * servers.ilog2();
    let load = &load.clone().at_precision(load.precision() + guard);
    let number = |value: i64| Ball::integer(value, load.precision());
    if load.estimate() >= servers as f64 {
        let series =
            LinearRatio { factor: &(&number(1) / load), first: servers, step: -1, divides: false };
        return summed(&series, f64::from(load.precision() - guard));
    }
    work::spend(40 * work::product_cost(load.precision().into()))?;
    let whole =
        &(&number(servers.saturating_add(1)).gamma() * &load.exp()) / &load.powi(&servers.into());
    let series =
        LinearRatio { factor: load, first: servers.saturating_add(1), step: 1, divides: true };
    let bits = i64::from(load.precision() - guard) - whole.log2_bound().clamp(0, 1 << 30);
    Ok(&(&whole + &number(1)) - &summed(&series, bits as f64)?)
}

/// The sum to about so many bits after the point. The ratios fall and are not negative until one is
/// zero, so the first that is left out bounds the rest.
fn summed(series: &LinearRatio, bits: f64) -> Outcome<Ball> {
    let (factor, mut size, mut count) = (series.factor.estimate(), 1.0, 0);
    let (negligible, mut scale) = (-bits.max(0.0) - 8.0, 0.0);
    while series.linear(count) > 0 && (count == 0 || count % 4 > 0 || scale > negligible) {
        let linear = series.linear(count) as f64;
        size *= if series.divides { factor / linear } else { factor * linear };
        count += 1;
        if count % 4 == 0 {
            work::spend(2 * work::product_cost(series.factor.precision().into()))?;
            scale += std::mem::replace(&mut size, 1.0).log2();
        }
    }
    let (one, ratio) = (Ball::integer(1, series.factor.precision()), series.ratio(count));
    let slack = &one - &ratio;
    let rest = if slack.real_part_is_positive() {
        one.hull(&(&one / &slack))
    } else {
        &one / &Ball::zero(64)
    };
    Ok(series.folded(count, rest))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Rational;

    #[test]
    fn each_series_holds_the_odds_of_the_recursion() {
        for (servers, load) in
            [(300, (1, 7)), (300, (2999, 10)), (300, (300, 1)), (301, (10_000, 3)), (3, (4, 1))]
        {
            let load = Rational::from(load);
            let exact =
                (1..=servers).fold(Rational::from(1), |odds, count| odds * count / &load + 1u8);
            for precision in [16, 64, 600] {
                let found =
                    odds(servers, &Ball::rational(&load, precision + 40).at_precision(precision))
                        .unwrap();
                let (low, high) = found.ends().unwrap();
                assert!(low <= exact && exact <= high, "{servers}, {load}");
                assert!(found.accurate_bits() > i64::from(precision) - 8, "{servers}, {load}");
            }
        }
    }
}
