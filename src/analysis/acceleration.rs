//! Slow series whose term is a holomorphic function of `x = q^k`, or of `x = 1/k`.
//!
//! Past the first terms, expand in `x` and sum each power in closed form. Cauchy's estimate bounds
//! what is left.

use super::direct_sum::Series;
use super::holomorphic::{Holomorphic, unsuitable};
use super::partial::partial_sum;
use super::{EXACT_EFFORT, Fallback};
use crate::algebra::{Atom, Signs, Symbols};
use crate::base::fault::Outcome;
use crate::base::work;
use crate::closed::{Body, Variable};
use crate::flint::Ball;
use crate::number::{Context, Path, Recipe, Value};
use rug::Rational;

/// Terms that are left to have a form of their own.
const HEAD: i64 = 4;

/// A part of a term, ready to be summed numerically.
enum Part {
    /// `outer^k × recipe(ratio^k)`
    Geometric { outer: Value, ratio: Value, recipe: Recipe },
    /// `sign^k × k^power × recipe(1/k)`
    Algebraic { alternates: bool, power: Rational, recipe: Recipe },
    /// A term that the next is `sign × recipe(1/k)` times, where the recipe is 1 at 0.
    Hypergeometric { sign: i64, recipe: Recipe },
    /// The same where the recipe is below 1 in size at 0.
    Contracting(Recipe),
    /// Simplified, which may have summed an inner series or cancelled large terms.
    Plain(Recipe),
}

/// If the terms are known to fall only like a power, simplifying them is not worth trying.
pub fn sum(context: &Context, body: Body, first: i64, is_algebraic: bool) -> Outcome<Value> {
    let start = first.max(0) + HEAD;
    let exact = context.with_symbols(Symbols::keeping_bases_whole());
    let domain = Variable::domain(&exact, [Some(&start.into()), None], true, true)?;
    let parts = work::attempt(EXACT_EFFORT, || {
        Variable::with(&exact, domain, body, |index, term| {
            let plain = || {
                if is_algebraic {
                    Err(unsuitable())
                } else {
                    Ok(vec![Part::Plain(recipe(context, index, &term, index.index)?)])
                }
            };
            geometric(context, index, &term)
                .or_try(|| algebraic(context, index, &term))
                .or_try(|| hypergeometric(context, index, &term))
                .or_try(plain)
        })
    })?;
    let mut total =
        partial_sum(context, body, &first.into(), work::check_terms(&(start - first).into())?)?;
    for part in parts {
        total = total
            + match part {
                Part::Geometric { outer, ratio, recipe } => {
                    sum_geometric(context, &outer, &ratio, &recipe, start)?
                }
                Part::Algebraic { alternates, power, recipe } => {
                    sum_algebraic(context, alternates, &power, &recipe, start)?
                }
                Part::Hypergeometric { sign, recipe } => {
                    super::telescoping::sum(context, body, sign, &recipe, start)?
                }
                Part::Contracting(ratio) => sum_by_ratio(context, body, &ratio, start)?,
                Part::Plain(recipe) => {
                    Series::new(context, &|context, index| recipe.at(context, index), start)?
                        .sum()?
                }
            };
    }
    total.checked()
}

fn recipe(context: &Context, index: &Variable, formula: &Value, atom: usize) -> Outcome<Recipe> {
    Recipe::new(context, index.symbols, &formula.to_fraction()?, Some(atom))
}

fn geometric(context: &Context, index: &Variable, term: &Value) -> Outcome<Vec<Part>> {
    let part = |outer: &Value, inner: &Value| {
        let (atom, ratio) = index.only_geometric_atom(inner)?;
        let outer = index.ratio(outer)?;
        let is_pure = index.at(&index.atom(atom), &0.into())?.is(1) && !index.occurs_in(&outer)?;
        if !(is_pure && index.is_contraction(&ratio)) {
            return Err(unsuitable());
        }
        let recipe = recipe(context, index, inner, atom)?;
        Ok(Part::Geometric {
            outer: context.imported(&outer)?,
            ratio: context.imported(&ratio)?,
            recipe,
        })
    };
    part(&1.into(), term).map(|part| vec![part]).or_try(|| {
        let mut outers = index.atoms_in(term)?;
        outers.retain(|&atom| {
            matches!(index.symbols.atom(atom), Atom::Power(..))
                && index.parts(term, &[atom]).is_ok()
        });
        let pure = |(outer, inner): &(Value, Value)| {
            if index.at(outer, &0.into())?.is(1) { part(outer, inner) } else { Err(unsuitable()) }
        };
        index.parts(term, &outers)?.iter().map(pure).collect()
    })
}

fn algebraic(context: &Context, index: &Variable, term: &Value) -> Outcome<Vec<Part>> {
    let own = index.value().to_fraction()?;
    let part = |(monomial, rest): (Value, Value)| {
        let (fraction, mut alternates, mut power) =
            (monomial.to_fraction()?, false, Rational::new());
        for atom in fraction.generators() {
            let times = fraction.numerator().degree(atom) as i64
                - fraction.denominator().degree(atom) as i64;
            match index.symbols.atom(atom) {
                Atom::Power(base, exponent) if base.neg().is_one() && exponent == own => {
                    alternates = true
                }
                Atom::Root(base, degree) if base == own => power += Rational::from((times, degree)),
                Atom::Power(base, exponent) if base == own => {
                    power += exponent.to_rational().ok_or_else(unsuitable)? * times
                }
                _ => return Err(unsuitable()),
            }
        }
        let [top, bottom] = index
            .halves(&rest)?
            .map(|half| half.to_fraction().map(|half| half.degree(index.index) as i64));
        let degree = top? - bottom?;
        let reversed = index.at(&(rest / index.value().powi(degree)), &(1 / index.value()))?;
        Ok(Part::Algebraic {
            alternates,
            power: power + degree,
            recipe: recipe(context, index, &reversed, index.index)?,
        })
    };
    index.parts(term, &index.atoms_in(term)?)?.into_iter().map(part).collect()
}

fn hypergeometric(context: &Context, index: &Variable, term: &Value) -> Outcome<Vec<Part>> {
    let ratio = index.ratio(term)?;
    if !index.atoms_in(&ratio)?.is_empty() {
        return Err(unsuitable());
    }
    let reversed = index.at(&ratio, &(1 / index.value()))?;
    let limit = index.at(&reversed, &0.into()).map_err(|_| unsuitable())?;
    if index.is_contraction(&limit) {
        return Ok(vec![Part::Contracting(recipe(context, index, &reversed, index.index)?)]);
    }
    let sign = [1, -1].into_iter().find(|&sign| limit.is(sign)).ok_or_else(unsuitable)?;
    Ok(vec![Part::Hypergeometric {
        sign,
        recipe: recipe(context, index, &(reversed * sign), index.index)?,
    }])
}

/// If no later ratio of terms is above `q < 1` in size, the terms from `t` on add up to at most `|t|/(1 - q)`.
fn sum_by_ratio(context: &Context, body: Body, ratio: &Recipe, start: i64) -> Outcome<Value> {
    let goal = i64::from(context.goal(context.precision("this sum")?));
    let (mut next, mut total, mut largest) = (start, Value::from(0), i64::MIN / 2);
    loop {
        let count = work::check_terms(&(next / 2 + 8).into())?;
        let block = partial_sum(context, body, &next.into(), count)?;
        largest = largest.max(block.to_ball(64)?.log2_bound());
        (total, next) = (total + block, next + count as i64);
        let later = Ball::zero(64).hull(&Ball::rational(&(1, next).into(), 64));
        let Ok(ratios) = ratio.at(context, &later.into()).and_then(|own| own.to_ball(64)) else {
            continue;
        };
        let (slack, first) = (
            &Ball::integer(1, 64) - &ratios.magnitude(),
            body(context, &next.into())?.to_ball(64)?,
        );
        let rest = (&first / &slack).spread(!(first.is_real() && ratios.is_real()));
        if slack.real_part_is_positive() && (rest.is_zero() || rest.log2_bound() < largest - goal) {
            return (total + Value::from(rest)).checked();
        }
    }
}

fn sum_geometric(
    context: &Context,
    outer: &Value,
    ratio: &Value,
    recipe: &Recipe,
    start: i64,
) -> Outcome<Value> {
    let precision = i64::from(context.precision("this sum")?);
    let path = if ratio.is_surely_real() { Path::Real } else { Path::Complex };
    let function = Holomorphic::new(context, recipe, path)?;
    let (outer, ratio) = (context.rounded(outer), context.rounded(ratio));
    // Terms and coefficients cost about the same, so balance their numbers.
    let bits_per_term = -&(&ratio.to_ball(64)?.abs().ln() / &Ball::integer(2, 64).ln());
    let terms_for = |bits: i64| {
        let terms = (&Ball::integer(bits, 64) / &bits_per_term)
            .upper()
            .floor()
            .unique_integer()
            .ok_or_else(unsuitable)?;
        work::check_terms(&(terms + 1u8)).map(|terms| terms as i64)
    };
    let gain = (precision * 1024 / terms_for(1024)?).isqrt().max(2);
    let (end, count) = (start.max(terms_for(function.depth + gain)?), precision / gain + 8);
    let (mut x, mut weight, mut total) = (ratio.powi(start), outer.powi(start), Value::from(0));
    for _ in start..end {
        total = (total + &weight * recipe.at(context, &x)?).checked()?;
        (x, weight) = (x * &ratio, weight * &outer);
    }
    // Σ over k >= end of (outer ratio^j)^k
    let (mut step, mut first) = (outer.clone(), weight.clone());
    let slack = |step: &Value| {
        let slack = 1 - context.apply(crate::algebra::Function::Abs, step);
        if slack.surely(Signs::POSITIVE) { Ok(slack) } else { Err(unsuitable()) }
    };
    for coefficient in function.coefficients(context, count)? {
        if !coefficient.is(0) {
            slack(&step)?;
            total = total + coefficient * &first / (1 - &step);
        }
        (step, first) = (step * &ratio, first * &x);
    }
    (total
        + function.remainder(
            &x,
            count,
            weight / slack(&step)?,
            outer.is_surely_real() && ratio.is_surely_real(),
        )?)
    .checked()
}

fn sum_algebraic(
    context: &Context,
    alternates: bool,
    power: &Rational,
    recipe: &Recipe,
    start: i64,
) -> Outcome<Value> {
    let precision = context.precision("this sum")?;
    let function = Holomorphic::new(context, recipe, Path::Real)?;
    if *power >= if alternates { 0 } else { -1 } {
        return Err(unsuitable());
    }
    let gain = i64::from(precision.ilog2()).min(30 - function.depth);
    let (end, count) =
        ((start + start % 2).max(1 << (function.depth + gain)), i64::from(precision) / gain + 4);
    let exponent = Value::from(power.clone());
    let term = |context: &Context, index: &Value| {
        let sign = if alternates { context.pow(&(-1).into(), index) } else { 1.into() };
        (sign * context.pow(index, &exponent) * recipe.at(context, &(1 / index))?).checked()
    };
    let mut total =
        partial_sum(context, &term, &start.into(), work::check_terms(&(end - start).into())?)?;
    let ball = |value: Rational| Ball::rational(&value, precision + 16);
    for (coefficient, degree) in
        function.coefficients(context, count)?.into_iter().zip(0..).filter(|(part, _)| !part.is(0))
    {
        work::spend(u64::from(precision) * work::product_cost(precision.into()))?;
        let order = ball(degree - power.clone());
        // The even and the odd terms each give a Hurwitz zeta value; at its pole, ψ gives their difference.
        let [even, odd] = [end, end + 1].map(|first| ball((first, 2).into()));
        let halved = Ball::integer(2, precision + 16).pow(&-&order);
        let tail = match alternates {
            false => order.hurwitz_zeta(&ball(end.into())),
            true if degree - power.clone() == 1 => &(&odd.digamma() - &even.digamma()) * &halved,
            true => &(&order.hurwitz_zeta(&even) - &order.hurwitz_zeta(&odd)) * &halved,
        };
        total = total + coefficient * Value::from(tail);
    }
    // For j >= count, Σ over k >= end of k^(power - j) is at most (1 + end) end^(-j).
    (total + function.remainder(&Value::ratio(1, end), count, (1 + end).into(), true)?).checked()
}
