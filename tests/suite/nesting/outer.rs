//! Outer operations: each binds the `x` of a body, and works out the answer from the body's values.

use super::inner::{Domain, Inner};
use super::pick;
use super::reference::Lack::Unsettled;
use super::reference::{self, Function, Known};
use super::wrapper::Wrapper;
use crate::support::Dice;
use num_complex::Complex64;

pub struct Nest {
    pub family: &'static str,
    pub text: String,
    /// `None` where it has no value.
    pub value: Option<Complex64>,
    /// A limit known only along the integers need not exist along the reals.
    pub surely_exists: bool,
}

pub struct Body<'a> {
    text: String,
    at: Function<'a>,
    special: f64,
}

pub type Outer = fn(&mut Dice, &Body) -> (String, Known);

pub const OVER_INTEGERS: [Outer; 5] =
    [geometric_series, power_series, series_of_remainders, long_sum, limit_at_infinity];
pub const OVER_REALS: [Outer; 5] = [integral, damped_integral, one_sided_limit, limit, derivative];

/// Each is 1, and has used the names that the nest goes on to bind.
const EARLIER_USES: [&str; 2] =
    ["sum(sum(1/2^(j + x), x, 1, inf), j, 1, inf)", "integral(integral(1, x, 0, 1), t, 0, 1)"];

impl Nest {
    /// Every inner operation in each of these, since a fault often needs one particular pair.
    pub fn every_pair(dice: &mut Dice, outers: &[Outer]) -> Vec<Nest> {
        let mut nests = Vec::new();
        for &outer in outers {
            for inner in Inner::all(dice) {
                nests.extend(Nest::settled(dice, outer, &inner));
            }
        }
        nests
    }

    pub fn draw(dice: &mut Dice) -> Nest {
        loop {
            let outer = pick(dice, OVER_INTEGERS.into_iter().chain(OVER_REALS));
            let inner = Inner::draw(dice);
            if let Some(nest) = Nest::settled(dice, outer, &inner) {
                return nest;
            }
        }
    }

    fn settled(dice: &mut Dice, outer: Outer, inner: &Inner) -> Option<Nest> {
        let wrapper = Wrapper::draw(dice);
        let body = Body {
            text: wrapper.around(&inner.text, inner.is_real),
            at: &|x| wrapper.of(inner.at(x)),
            special: inner.special,
        };
        let (mut text, known) = outer(dice, &body);
        let surely_exists = inner.domain != Domain::Naturals || text.starts_with("sum");
        if dice.below(10) == 0 {
            text = format!("{}*{text}", pick(dice, EARLIER_USES));
        }
        let nest = Nest { family: inner.family, text, value: known.ok(), surely_exists };
        (known != Err(Unsettled)).then_some(nest)
    }
}

fn geometric_series(dice: &mut Dice, body: &Body) -> (String, Known) {
    let (base, first): (f64, _) = (pick(dice, [2., 3., -2.]), pick(dice, [0, 1]));
    let term = |x| Ok((body.at)(x)? / base.powi(x as i32));
    let text = format!("sum({}/({base})^x, x, {first}, inf)", body.text);
    (text, reference::geometric_series(&term, first))
}

fn power_series(dice: &mut Dice, body: &Body) -> (String, Known) {
    let power = pick(dice, [1, 2, 2, 3]);
    let term = |x| Ok((body.at)(x)? / x.powi(power));
    (format!("sum({}/x^{power}, x, 1, inf)", body.text), reference::slow_series(&term))
}

/// With no weight to hide it, a wrong bound on the tail shows in the first digits.
fn series_of_remainders(_: &mut Dice, body: &Body) -> (String, Known) {
    let level = reference::limit_at_infinity(body.at).map_or(0., |limit| limit.re.round());
    let term = |x| Ok((body.at)(x)? - level);
    (format!("sum({} - ({level}), x, 1, inf)", body.text), reference::slow_series(&term))
}

/// Long enough that obelus looks for a closed form.
fn long_sum(dice: &mut Dice, body: &Body) -> (String, Known) {
    let (first, last) = (pick(dice, [0, 1]), 5002 + dice.below(2000) as u32);
    (format!("sum({}, x, {first}, {last})", body.text), reference::finite_sum(body.at, first, last))
}

fn limit_at_infinity(_: &mut Dice, body: &Body) -> (String, Known) {
    (format!("limit({}, x, inf)", body.text), reference::limit_at_infinity(body.at))
}

fn integral(dice: &mut Dice, body: &Body) -> (String, Known) {
    let from = body.special - pick(dice, [0., 0.5, 1.]);
    let to = from + pick(dice, [0.5, 1., 2.]);
    (format!("integral({}, x, {from}, {to})", body.text), reference::integral(body.at, from, to))
}

fn damped_integral(_: &mut Dice, body: &Body) -> (String, Known) {
    let text = format!("integral({}*exp(-x), x, 0, inf)", body.text);
    // A pole far out is too faint to be seen under the weight.
    if body.special > 4. {
        return (text, Err(Unsettled));
    }
    (text, reference::damped_integral(&|x| Ok((body.at)(x)? * (-x).exp())))
}

fn mostly_special(dice: &mut Dice, body: &Body) -> f64 {
    body.special + pick(dice, [0., 0., 0., 0.5, 1.])
}

fn one_sided_limit(dice: &mut Dice, body: &Body) -> (String, Known) {
    let (point, side) = (mostly_special(dice, body), pick(dice, [1., 1., -1.]));
    let text = format!("limit({}, x, {point}, {side})", body.text);
    (text, reference::one_sided_limit(body.at, point, side))
}

fn limit(dice: &mut Dice, body: &Body) -> (String, Known) {
    let point = mostly_special(dice, body);
    (format!("limit({}, x, {point})", body.text), reference::limit(body.at, point))
}

fn derivative(dice: &mut Dice, body: &Body) -> (String, Known) {
    let point = body.special + pick(dice, [0., 0.5]);
    (format!("subs(diff({}, x), x, {point})", body.text), reference::derivative(body.at, point))
}
