//! Inner operations: expressions in `x`, each with its value in closed form.
//!
//! The references rely on three promises. A value is computed without cancellation. Jumps, poles and
//! holes lie at small multiples of 1/2. What happens for large `x` has happened by `x = 100`.

use super::pick;
use super::reference::Known;
use super::reference::Lack::{NoValue, Unsettled};
use crate::support::Dice;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_2, PI};

#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    Reals,
    NonNegative,
    Naturals,
}

use Domain::{Naturals, NonNegative, Reals};

pub struct Inner {
    pub family: &'static str,
    pub text: String,
    /// Where the value is stated. It may have one elsewhere too.
    pub domain: Domain,
    /// The point at which something happens, if anything does.
    pub special: f64,
    /// The value everywhere but at the special point, if that is a constant.
    pub elsewhere: Option<f64>,
    pub is_real: bool,
    value: Box<dyn Fn(f64) -> Known>,
}

impl Inner {
    pub fn draw(dice: &mut Dice) -> Inner {
        let all = Inner::all(dice);
        pick(dice, all)
    }

    /// The whole table, with parameters drawn for each family.
    pub fn all(dice: &mut Dice) -> Vec<Inner> {
        let families: [(_, Table); 10] = [
            ("finite sum", finite_sums),
            ("product or binomial", products),
            ("0/0", holes),
            ("integral", integrals),
            ("limit that settles late", late_limits),
            ("limit at a special value", special_limits),
            ("derivative", derivatives),
            ("branch cut", branch_cuts),
            ("complex modulus", moduli),
            ("infinite sum", series),
        ];
        let members = families.into_iter().flat_map(|(family, table)| {
            let parameters = Parameters {
                p: pick(dice, [0., 0., 0.5, 1., 1.5, 2., 3.]),
                a: pick(dice, [1., 2., 3.]),
                m: pick(dice, [2., 3., 4.]),
            };
            table(parameters).into_iter().map(move |inner| Inner { family, ..inner })
        });
        members.collect()
    }

    pub fn at(&self, x: f64) -> Known {
        let is_stated = match self.domain {
            Reals => true,
            NonNegative => x >= 0.,
            Naturals => x >= 0. && x.fract() == 0.,
        };
        if is_stated { (self.value)(x) } else { Err(Unsettled) }
    }

    fn special(self, special: f64) -> Inner {
        Inner { special, ..self }
    }

    /// Moves the special point from 0 to `p`. The text names the distance from it `Y`.
    fn around(self, p: f64) -> Inner {
        let distance = if p == 0. { "x".into() } else { format!("(x - {p})") };
        let text = self.text.replace('Y', &distance);
        Inner { text, special: p, value: Box::new(move |x| (self.value)(x - p)), ..self }
    }
}

type Table = fn(Parameters) -> Vec<Inner>;

/// A point, an amplitude and a count.
struct Parameters {
    p: f64,
    a: f64,
    m: f64,
}

fn complex(text: impl Into<String>, domain: Domain, f: impl Fn(f64) -> Known + 'static) -> Inner {
    let (text, value) = (text.into(), Box::new(f));
    Inner { family: "", text, domain, special: 0., elsewhere: None, is_real: false, value }
}

fn partial(
    text: impl Into<String>,
    domain: Domain,
    f: impl Fn(f64) -> Option<f64> + 'static,
) -> Inner {
    let value = move |x| f(x).map(Complex64::from).ok_or(NoValue);
    Inner { is_real: true, ..complex(text, domain, value) }
}

fn real(text: impl Into<String>, domain: Domain, f: impl Fn(f64) -> f64 + 'static) -> Inner {
    partial(text, domain, move |x| Some(f(x)))
}

fn exception(text: impl Into<String>, domain: Domain, at_zero: f64, elsewhere: f64) -> Inner {
    let value = move |x| if x == 0. { at_zero } else { elsewhere };
    Inner { elsewhere: Some(elsewhere), ..real(text, domain, value) }
}

fn indicator(holds: bool) -> f64 {
    holds.into()
}

fn sign(x: f64) -> f64 {
    indicator(x > 0.) - indicator(x < 0.)
}

fn is_even(x: f64) -> bool {
    x % 2. == 0.
}

fn finite_sums(Parameters { a, m, .. }: Parameters) -> Vec<Inner> {
    vec![
        real("sum((-1)^j, j, 0, x)", Naturals, |x| indicator(is_even(x))),
        real(format!("sum({a}*(-1)^j, j, 0, 2*x + 1)"), Naturals, |_| 0.),
        real(
            "sum((-1)^j*j, j, 0, x)",
            Naturals,
            |x| {
                if is_even(x) { x / 2. } else { -(x + 1.) / 2. }
            },
        ),
        complex("sum(i^j, j, 0, x)", Naturals, |x| {
            Ok([(1., 0.), (1., 1.), (0., 1.), (0., 0.)].map(|(re, im)| Complex64::new(re, im))
                [(x % 4.) as usize])
        }),
        real(format!("sum(cos({a}*j), j, 0, x)"), Naturals, move |x| {
            ((x + 1.) * a / 2.).sin() * (x * a / 2.).cos() / (a / 2.).sin()
        }),
        real("sum(1/(j*(j + 1)), j, 1, x)", Naturals, |x| x / (x + 1.)),
        real(format!("sum(j - {m}, j, 0, x)"), Naturals, move |x| (x + 1.) * (x / 2. - m)),
        real("sum(j, j, -x, x)", Naturals, |_| 0.),
        real(format!("sum(if(j < {m}, 1, 0), j, 0, x)"), Naturals, move |x| m.min(x + 1.)),
        exception("sum((-1)^j*binomial(x, j), j, 0, x)", Naturals, 1., 0.),
        exception(format!("sum({a}/x, j, 1, x)"), Naturals, 0., a),
    ]
}

fn products(Parameters { a, m, .. }: Parameters) -> Vec<Inner> {
    let vanishing = move |x: f64| (1..=x.min(m) as u32).map(|j| 1. - m / f64::from(j)).product();
    let alternating = |x| if is_even(x) { 1. } else { -1. };
    vec![
        real(format!("prod(1 - {m}/j, j, 1, x)"), Naturals, vanishing).special(m),
        real("prod(1 + 1/j, j, 1, x)", Naturals, |x| x + 1.),
        real("prod(-1, j, 1, x)", Naturals, alternating),
        exception("prod(j - 1, j, 1, x)", Naturals, 1., 0.),
        real("binomial(-1, x)", Naturals, alternating),
        real("binomial(-2, x)", Naturals, move |x| alternating(x) * (x + 1.)),
        real(format!("binomial(x - {m}, x)"), Naturals, vanishing).special(m),
        real(format!("if(binomial({a}, x/2) = 0, 1, 0)"), Naturals, move |x| {
            indicator(is_even(x) && x / 2. > a)
        }),
        exception("binomial(x - 1, x)", Naturals, 1., 0.),
        exception("binomial(0, x)", Naturals, 1., 0.),
    ]
}

fn holes(Parameters { p, a, m }: Parameters) -> Vec<Inner> {
    let late = 25. * m;
    vec![
        partial(format!("(x^2 - {a}^2)/(x - {a})"), Reals, move |x| (x != a).then_some(x + a))
            .special(a),
        partial("sin(Y)/Y", Reals, |y| (y != 0.).then(|| y.sin() / y)).around(p),
        partial("abs(Y)/Y", Reals, |y| (y != 0.).then(|| sign(y))).around(p),
        partial("Y/Y", Reals, |y| (y != 0.).then_some(1.)).around(late),
        partial("sum(Y/Y/2^j, j, 1, inf)", Reals, |y| (y != 0.).then_some(1.)).around(p),
        partial(format!("sum((j - {m})/(j - {m}), j, 1, x)"), Naturals, move |x| {
            (x < m).then_some(x)
        })
        .special(m),
        exception(format!("if(Y = 0, 0, {a}*Y/Y)"), Reals, 0., a).around(p),
    ]
}

fn integrals(Parameters { p, a, m }: Parameters) -> Vec<Inner> {
    vec![
        real(format!("integral(if(t < {a}, 1, 0), t, 0, x)"), NonNegative, move |x| x.min(a))
            .special(a),
        real(format!("integral(if(t < {a}, t, -1), t, 0, x)"), NonNegative, move |x| {
            x.min(a).powi(2) / 2. - (x - a).max(0.)
        })
        .special(a),
        real(format!("integral(abs(t - {a}), t, 0, x)"), NonNegative, move |x| {
            if x < a { x * (a - x / 2.) } else { ((x - a).powi(2) + a * a) / 2. }
        })
        .special(a),
        real(format!("integral(abs(t - x), t, 0, {m})"), NonNegative, move |x| {
            if x < m { (x * x + (m - x).powi(2)) / 2. } else { m * (x - m / 2.) }
        })
        .special(m),
        real("integral(floor(t), t, 0, x)", NonNegative, |x| {
            x.floor() * ((x.floor() - 1.) / 2. + x.fract())
        })
        .special(a),
        real("integral(if(t < x, 1/x, 0), t, 0, 1)", NonNegative, |x| sign(x) / x.max(1.)),
        real("integral(Y/(1 + Y^2*t^2), t, 0, inf)", Reals, |y| FRAC_PI_2 * sign(y)).around(p),
        partial("integral(exp(-Y*t), t, 0, inf)", Reals, |y| (y > 0.).then_some(1. / y)).around(p),
        partial("integral(t^(x - 1), t, 0, 1)", Reals, |x| (x > 0.).then_some(1. / x)),
        complex("integral(exp(i*t), t, 0, x)", NonNegative, |x| {
            Ok(Complex64::new(x.sin(), 2. * (x / 2.).sin().powi(2)))
        }),
        exception("integral(x*exp(-x*t), t, 0, inf)", NonNegative, 0., 1.),
    ]
}

fn late_limits(Parameters { p, a, .. }: Parameters) -> Vec<Inner> {
    vec![
        real(format!("limit(if(n > x, {a}, 0), n, inf)"), Reals, move |_| a),
        real("limit(if(Y*ln(n) > 1, 1, 0), n, inf)", Reals, |y| indicator(y > 0.)).around(p),
        real("limit(n/(n + x^2), n, inf)", Reals, |_| 1.),
        real("limit(tanh(n*Y), n, inf)", Reals, sign).around(p),
        real("limit(atan(n - x), n, inf)", Reals, |_| FRAC_PI_2),
        real(format!("limit({a}*tanh(t)/2^x, t, inf)"), Reals, move |x| a * (-x).exp2()),
        partial("limit(erf(t)/x, t, inf)", Reals, |x| (x != 0.).then_some(1. / x)),
        real("limit((1 - x/n)^n, n, inf)", Reals, |x| (-x).exp()),
        real("limit(x^n/(1 + x^n), n, inf)", NonNegative, |x| (1. + sign(x - 1.)) / 2.).special(1.),
        exception("limit(exp(-n*Y^2), n, inf)", Reals, 1., 0.).around(p),
        exception("limit(if(t < abs(Y), 1, 0), t, 0, 1)", Reals, 0., 1.).around(p),
        exception("limit(Y^2/(Y^2 + t^2), t, 0)", Reals, 0., 1.).around(p),
    ]
}

fn special_limits(Parameters { p, a, .. }: Parameters) -> Vec<Inner> {
    vec![
        exception(format!("limit(x^({a}/n), n, inf)"), NonNegative, 0., 1.),
        exception("limit(abs(Y)^t, t, 0, 1)", Reals, 0., 1.).around(p),
        exception("limit(x^t, t, 0, 1)", NonNegative, 0., 1.),
        exception("limit(t^x, t, 0, 1)", NonNegative, 1., 0.),
        exception(format!("limit({a}*t*gamma(x + t), t, 0, 1)"), NonNegative, a, 0.),
        exception("limit(t*gamma(x + (1 - cos(t))/t), t, 0, 1)", NonNegative, 2., 0.),
        exception("limit(t*zeta(1 + x + t), t, 0, 1)", NonNegative, 1., 0.),
        exception(format!("limit({a}*t/(Y + t), t, 0)"), Reals, a, 0.).around(p),
        real("limit(x*(t - 1)*zeta(t), t, 1)", Reals, |x| x),
        partial("limit(sin(Y*t)/(Y*t), t, 0)", Reals, |y| (y != 0.).then_some(1.)).around(p),
    ]
}

fn derivatives(Parameters { p, a, .. }: Parameters) -> Vec<Inner> {
    let slope = |of: &str| format!("subs(diff({of}, t), t, Y)");
    let table = [
        partial(slope("abs(t)"), Reals, |y| (y != 0.).then(|| sign(y))),
        partial("diff(abs(Y), x)", Reals, |y| (y != 0.).then(|| sign(y))),
        real(slope("t*abs(t)"), Reals, |y| 2. * y.abs()),
        partial(slope("1/t"), Reals, |y| (y != 0.).then(|| -y.powi(-2))),
        partial(slope("if(t = 0, 0, 1/t + t)"), Reals, |y| (y != 0.).then(|| 1. - y.powi(-2))),
        partial(slope(&format!("if(t < 0, t, t + {a})")), Reals, |y| (y != 0.).then_some(1.)),
        real(slope("if(t < 0, 0, t^2)"), Reals, |y| 2. * y.max(0.)),
        real(slope(&format!("abs(t + {a}*i)")), Reals, move |y| y / y.hypot(a)),
        partial("subs(diff(abs(Y*t), t), t, 0)", Reals, |y| (y == 0.).then_some(0.)),
        exception("subs(diff(t*if(Y = 0, 1, t), t), t, 0)", Reals, 1., 0.),
    ];
    let mut table: Vec<_> = table.into_iter().map(|inner| inner.around(p)).collect();
    table.push(exception("subs(diff(t^(x + 1), t), t, 0)", Naturals, 1., 0.));
    table
}

/// The cut belongs to its upper side, whatever the sign of a floating zero.
fn side_of_cut(height: f64) -> f64 {
    if height < 0. { -1. } else { 1. }
}

/// `ln(-1 + i*height)`, with its small real part accurate.
fn ln_near_cut(height: f64) -> Known {
    let angle = side_of_cut(height) * (PI - height.abs().atan());
    Ok(Complex64::new((height * height).ln_1p() / 2., angle))
}

/// `sqrt(-1 + i*height)`, with its small real part accurate.
fn sqrt_near_cut(height: f64) -> Known {
    let im = side_of_cut(height) * ((height.hypot(1.) + 1.) / 2.).sqrt();
    Ok(Complex64::new(height / (2. * im), im))
}

fn branch_cuts(Parameters { p, a, .. }: Parameters) -> Vec<Inner> {
    let never_zero = |x: f64| (-x).exp2().max(f64::MIN_POSITIVE);
    vec![
        complex(format!("ln(-1 - {a}*i/(1 + x^2))"), Reals, move |x| {
            ln_near_cut(-a / (1. + x * x))
        }),
        complex("sqrt(-1 - i/(1 + x)^2)", NonNegative, |x| sqrt_near_cut(-(1. + x).powi(-2))),
        complex("ln(-1 - i/2^x)", NonNegative, move |x| ln_near_cut(-never_zero(x))),
        complex("sqrt(-1 - i*Y^2)", Reals, |y| sqrt_near_cut(-y * y)).around(p),
        complex("sqrt(-1 + i*Y)", Reals, sqrt_near_cut).around(p),
        complex("ln(-1 + i*Y^3)", Reals, |y| ln_near_cut(y.powi(3))).around(p),
        complex("limit(sqrt(-1 + i*Y*t^2), t, 0)", Reals, |y| Ok(Complex64::I * side_of_cut(y)))
            .around(p),
        real("limit(im(ln(-1 + i*Y/n^2)), n, inf)", Reals, |y| PI * side_of_cut(y)).around(p),
        exception("limit(im(sqrt(-1 - i*Y^2/n^2)), n, inf)", Reals, 1., -1.).around(p),
    ]
}

fn moduli(Parameters { p, a, .. }: Parameters) -> Vec<Inner> {
    vec![
        real(format!("abs(i + {a}*i/2^x)"), Reals, move |x| 1. + a * (-x).exp2()),
        real(format!("abs(i + {a}*i/(x + 1))"), NonNegative, move |x| 1. + a / (x + 1.)),
        real("abs(1 + i/(x + 1))", NonNegative, |x| (1. / (x + 1.)).hypot(1.)),
        real(format!("abs({a} + i*Y)"), Reals, move |y| y.hypot(a)).around(p),
        real("abs((3 + 4*i)*Y)", Reals, |y| 5. * y.abs()).around(p),
        real("abs(exp(i*x))", Reals, |_| 1.),
        complex("sum((i/2)^j/(x + 1), j, 0, inf)", NonNegative, |x| {
            Ok(Complex64::new(0.8, 0.4) / (x + 1.))
        }),
        real("limit(abs(i + i*t/(1 + x^2)), t, 1)", Reals, |x| 1. + 1. / (1. + x * x)),
    ]
}

fn series(Parameters { p, a, .. }: Parameters) -> Vec<Inner> {
    vec![
        partial("sum(x^j, j, 0, inf)", Reals, |x| (x.abs() < 1.).then_some(1. / (1. - x)))
            .special(1.),
        partial("sum((1 - x)*x^j, j, 0, inf)", NonNegative, |x| (x <= 1.).then(|| sign(1. - x)))
            .special(1.),
        real("sum((-x)^j/j!, j, 0, inf)", Reals, |x| (-x).exp()),
        real("sum(if(j < x, 1, 0)/2^j, j, 0, inf)", NonNegative, |x| 2. - (1. - x.ceil()).exp2())
            .special(a),
        real("sum(if(j*x > 1, 1/(x*j*(j + 1)), 0), j, 1, inf)", NonNegative, |x| {
            if x == 0. { 0. } else { 1. / (x * ((1. / x).floor() + 1.)) }
        }),
        partial("sum(1/((j + x)*(j + x + 1)), j, 0, inf)", NonNegative, |x| {
            (x > 0.).then_some(1. / x)
        }),
        real("sum(atan(j/(x + 1))/2^j, j, 1, inf)", NonNegative, |x| {
            (1..60).map(|j| (f64::from(j) / (x + 1.)).atan() / 2f64.powi(j)).sum()
        }),
        exception("sum(Y^2/(1 + Y^2)^j, j, 1, inf)", Reals, 0., 1.).around(p),
        exception("sum(x*exp(-j*x), j, 0, inf)*(1 - exp(-x))/if(x = 0, 1, x)", NonNegative, 0., 1.),
    ]
}
