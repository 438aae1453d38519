//! Sums, integrals, limits and derivatives in plain floating point.
//!
//! None is sound for an arbitrary function. They rely on what the inner operations promise, and
//! answer `Unsettled` unless two estimates agree far more closely than the test asks of obelus.

use num_complex::Complex64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lack {
    /// Clearly there is no value.
    NoValue,
    /// Floating point cannot tell, so the sample is skipped.
    Unsettled,
}

use Lack::{NoValue, Unsettled};

pub type Known = Result<Complex64, Lack>;
pub type Function<'a> = &'a dyn Fn(f64) -> Known;

const AGREEMENT: f64 = 1e-8;
const CLEAR_DIFFERENCE: f64 = 1e-2;

pub fn distance(a: Complex64, b: Complex64) -> f64 {
    (a - b).norm() / (1. + a.norm().min(b.norm()))
}

fn agreed(estimates: &[Complex64]) -> Known {
    let best = estimates[estimates.len() - 1];
    let agree = estimates.iter().all(|&estimate| distance(estimate, best) < AGREEMENT);
    if agree { Ok(best) } else { Err(Unsettled) }
}

/// Whether a limit needs values on all sides is a matter of convention, so a hole skips the sample.
fn values(f: Function, points: impl IntoIterator<Item = f64>) -> Result<Vec<Complex64>, Lack> {
    points.into_iter().map(|x| f(x).or(Err(Unsettled))).collect()
}

fn blows_up(values: &[Complex64]) -> bool {
    values[0].norm() > 100. && values.windows(2).all(|pair| pair[1].norm() > 2. * pair[0].norm())
}

fn from_both_sides(below: Known, above: Known) -> Known {
    match (below, above) {
        (Ok(below), Ok(above)) if distance(below, above) > CLEAR_DIFFERENCE => Err(NoValue),
        (Ok(below), Ok(above)) => agreed(&[below, above]),
        (Err(NoValue), _) | (_, Err(NoValue)) => Err(NoValue),
        _ => Err(Unsettled),
    }
}

pub fn one_sided_limit(f: Function, point: f64, side: f64) -> Known {
    let near = values(f, [-34, -39, -44].map(|power| point + side * 2f64.powi(power)))?;
    if blows_up(&near) { Err(NoValue) } else { agreed(&near) }
}

pub fn limit(f: Function, point: f64) -> Known {
    from_both_sides(one_sided_limit(f, point, -1.), one_sided_limit(f, point, 1.))
}

pub fn limit_at_infinity(f: Function) -> Known {
    let run = |power| values(f, (0..48).map(|step| 2f64.powi(power) + f64::from(step)));
    let runs = [run(34)?, run(39)?, run(44)?];
    let swings = |run: &Vec<_>| run.iter().any(|&value| distance(value, run[0]) > CLEAR_DIFFERENCE);
    if runs.iter().all(swings) || blows_up(&runs.each_ref().map(|run| run[0])) {
        return Err(NoValue);
    }
    agreed(&runs.concat())
}

pub fn derivative(f: Function, point: f64) -> Known {
    let there = f(point)?;
    let slope = |side: f64| {
        let quotient = |step: f64| Ok((f(point + step)? - there) / step);
        let steps = |powers: [i32; 3]| powers.map(|power| side * 2f64.powi(power));
        if blows_up(&values(&quotient, steps([-20, -25, -30]))?) {
            return Err(NoValue);
        }
        let extrapolated = |step: f64| Ok(2. * quotient(step / 2.)? - quotient(step)?);
        agreed(&values(&extrapolated, steps([-16, -17, -18]))?)
    };
    from_both_sides(slope(-1.), slope(1.))
}

fn terms(f: Function, first: u32, last: u32) -> Result<Vec<Complex64>, Lack> {
    (first..=last).map(|index| f(index.into())).collect()
}

pub fn finite_sum(f: Function, first: u32, last: u32) -> Known {
    let terms = terms(f, first, last)?;
    let sum: Complex64 = terms.iter().sum();
    let rounding = 1e-14 * terms.iter().map(|term| term.norm()).sum::<f64>();
    agreed(&[sum + rounding, sum])
}

pub fn geometric_series(f: Function, first: u32) -> Known {
    let terms = terms(f, first, 240)?;
    let has_died_out = terms[120..].iter().all(|term| term.norm() < 1e-15);
    if has_died_out { Ok(terms.iter().sum()) } else { Err(Unsettled) }
}

/// The sum from 1 on, by Richardson's extrapolation in powers of 1/N.
pub fn slow_series(f: Function) -> Known {
    // Multiples of every short period, so that all partial sums end in the same phase.
    const LENGTHS: [usize; 6] = [480, 960, 1920, 3840, 7680, 15360];
    let terms = terms(f, 1, LENGTHS[5] as u32)?;
    let [earlier_term, last_term] = [LENGTHS[3], LENGTHS[5]]
        .map(|end| terms[end - 48..end].iter().map(|term| term.norm()).fold(0., f64::max));
    let [earlier_block, last_block] =
        [3, 4].map(|at| terms[LENGTHS[at]..LENGTHS[at + 1]].iter().sum::<Complex64>().norm());
    let stays = |earlier: f64, last: f64| earlier > CLEAR_DIFFERENCE && last > 0.99 * earlier;
    if stays(earlier_term, last_term) || stays(earlier_block, last_block) {
        return Err(NoValue);
    }
    if last_term > 0.3 * earlier_term || last_block > 0.6 * earlier_block {
        return Err(Unsettled);
    }
    let mut sums: Vec<Complex64> = LENGTHS.iter().map(|&end| terms[..end].iter().sum()).collect();
    for gain in [2., 4., 8.] {
        sums = sums.windows(2).map(|pair| (gain * pair[1] - pair[0]) / (gain - 1.)).collect();
    }
    agreed(&sums)
}

/// Special points are multiples of this, so none lies inside a panel.
const PANEL: f64 = 0.5;

pub fn integral(f: Function, from: f64, to: f64) -> Known {
    let starts = (0..((to - from) / PANEL) as u32).map(|index| from + f64::from(index) * PANEL);
    if starts.clone().any(|start| has_pole(f, start, 1.) || has_pole(f, start + PANEL, -1.)) {
        return Err(NoValue);
    }
    let estimate = |pieces: u32, inset: f64| -> Known {
        let mut splits_left = 50_000;
        let width = (PANEL - 2. * inset) / f64::from(pieces);
        let lefts = starts.clone().flat_map(|start| {
            (0..pieces).map(move |piece| start + inset + f64::from(piece) * width)
        });
        lefts.map(|left| adaptive_simpson(f, left, width, &mut splits_left)).sum()
    };
    agreed(&[estimate(5, 1e-11)?, estimate(7, 1e-12)?])
}

/// The integral from 0 on of something that falls exponentially.
pub fn damped_integral(f: Function) -> Known {
    let body = integral(f, 0., 48.)?;
    let tail = values(f, (48..96).map(|x| f64::from(x) + 0.3))?;
    if tail.iter().all(|value| value.norm() < 1e-12) { Ok(body) } else { Err(Unsettled) }
}

fn has_pole(f: Function, point: f64, side: f64) -> bool {
    let steps = [-20, -30, -40].map(|power| 2f64.powi(power));
    let is_steep = |step: f64| f(point + side * step).is_ok_and(|value| value.norm() * step > 1e-3);
    steps.into_iter().all(is_steep)
}

fn adaptive_simpson(f: Function, left: f64, width: f64, splits_left: &mut u32) -> Known {
    let [a, b, c, d, e] = [0., 0.25, 0.5, 0.75, 1.].map(|share| f(left + share * width));
    let coarse = (a? + 4. * c? + e?) * width / 6.;
    let fine = (a? + 4. * b? + 2. * c? + 4. * d? + e?) * width / 12.;
    if (fine - coarse).norm() < 1e-12 {
        return Ok(fine);
    }
    *splits_left = splits_left.checked_sub(1).ok_or(Unsettled)?;
    let half = width / 2.;
    Ok(adaptive_simpson(f, left, half, splits_left)?
        + adaptive_simpson(f, left + half, half, splits_left)?)
}
