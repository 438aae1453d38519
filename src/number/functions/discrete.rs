//! The distributions on the integers. A tail at any real point is that at its floor.

use super::continuous::{law, normal_quantile};
use super::description::{Description, Entry, Formula, require_real};
use super::incomplete_beta::IBETA;
use super::incomplete_gamma::{P, Q};
use super::quantiles::least_integer;
use crate::algebra::{Function, Signs, Truth};
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::number::parameters::{at_least, nonnegative, positive, probability, require};
use crate::number::{Context, Value};

pub static FAMILY: &[&dyn Description] = &[
    &POISSON[0],
    &POISSON[1],
    &POISSON[2],
    &POISSON[3],
    &BINOMIAL[0],
    &BINOMIAL[1],
    &BINOMIAL[2],
    &BINOMIAL[3],
    &NEGATIVE[0],
    &NEGATIVE[1],
    &NEGATIVE[2],
    &NEGATIVE[3],
    &HYPERGEOMETRIC[0],
    &HYPERGEOMETRIC[1],
    &HYPERGEOMETRIC[2],
    &HYPERGEOMETRIC[3],
];

/// What differs from one law to the next, for parameters that have been checked.
trait Law {
    /// The least value and any greatest one.
    fn support(&self, c: &Context) -> Outcome<(Value, Option<Value>)>;
    fn mean_and_variance(&self) -> [Value; 2];
    /// For an integer of the support.
    fn mass(&self, c: &Context, k: &Value) -> Outcome<Value>;
    /// `P(X <= k)`, or the rest if `is_upper`, for an integer of the support but its greatest.
    fn tail(&self, c: &Context, k: &Value, is_upper: bool) -> Outcome<Value>;
}

fn pmf(c: &Context, law: impl Law, k: &Value) -> Outcome<Value> {
    require_real("a distribution", std::slice::from_ref(k))?;
    let (lowest, highest) = law.support(c)?;
    match k.integrality() {
        Truth::Impossible => Ok(0.into()),
        Truth::Unknown => Err(Fault::unsupported("`k` is not known to be an integer")),
        _ if (k - lowest).has_sign(Signs::NEGATIVE)? => Ok(0.into()),
        _ if highest.map_or(Ok(false), |highest| (k - highest).has_sign(Signs::POSITIVE))? => {
            Ok(0.into())
        }
        _ => law.mass(c, k),
    }
}

fn tail(c: &Context, law: &impl Law, x: &Value, is_upper: bool) -> Outcome<Value> {
    require_real("a distribution", std::slice::from_ref(x))?;
    let (k, (lowest, highest)) = (c.apply(Function::Floor, x).checked()?, law.support(c)?);
    if !k.is_surely_integer() {
        Err(Fault::imprecise("the point is too near an integer"))
    } else if (&k - lowest).has_sign(Signs::NEGATIVE)? {
        Ok(i64::from(is_upper).into())
    } else if highest.map_or(Ok(false), |highest| (&k - highest).has_sign(Signs::NONNEGATIVE))? {
        Ok(i64::from(!is_upper).into())
    } else {
        law.tail(c, &k, is_upper)
    }
}

fn quantile(c: &Context, law: impl Law, q: &Value) -> Outcome<Value> {
    probability("q", q)?;
    let ((lowest, highest), moments) = (law.support(c)?, law.mean_and_variance());
    let is_number = |own: &Value| {
        own.is_plain()
            || matches!(own, Value::Form(form) if form.symbols.variables(&form.fraction) == 0)
    };
    if !(is_number(q) && moments.iter().all(is_number)) {
        return Err(Fault::unsupported("a quantile of a discrete distribution needs numbers"));
    }
    if q.has_sign(Signs::ZERO)? {
        return Ok(lowest);
    }
    if (1 - q).has_sign(Signs::ZERO)? && !moments[1].has_sign(Signs::ZERO)? {
        return highest.ok_or(Fault::undefined("the distribution has no greatest value"));
    }
    let is_upper = (2 * q - 1).surely(Signs::POSITIVE);
    let reaches = |k: &Value| {
        let share = tail(c, &law, k, is_upper)?;
        if is_upper { 1 - q - share } else { share - q }.has_sign(Signs::NONNEGATIVE)
    };
    least_integer(
        &normal_guess(q, moments).unwrap_or(lowest.clone()),
        &lowest,
        highest.as_ref(),
        &reaches,
    )
}

fn normal_guess(q: &Value, [mean, variance]: [Value; 2]) -> Option<Value> {
    let c = &Context::balls(96);
    let guess = normal_quantile(c, &[q.clone(), mean, c.sqrt(&variance)]).ok()?.to_ball(96).ok()?;
    Some(guess.midpoint().floor().unique_integer()?.into())
}

struct Poisson<'a>(&'a Value);

fn poisson(mean: &Value) -> Outcome<Poisson<'_>> {
    nonnegative("mean", mean).map(|()| Poisson(mean))
}

impl Law for Poisson<'_> {
    fn support(&self, _: &Context) -> Outcome<(Value, Option<Value>)> {
        Ok((0.into(), None))
    }

    fn mean_and_variance(&self) -> [Value; 2] {
        [self.0.clone(), self.0.clone()]
    }

    fn mass(&self, c: &Context, k: &Value) -> Outcome<Value> {
        Ok(c.pow(self.0, k) * c.exp(&-self.0) / c.gamma(&(k + 1)))
    }

    fn tail(&self, c: &Context, k: &Value, is_upper: bool) -> Outcome<Value> {
        Ok(if is_upper { &P } else { &Q }.at(c, [&(k + 1), self.0]))
    }
}

static POISSON: [Formula<2>; 4] = law! { "poisson"("mean"), "mean >= 0";
    pmf => |c, [k, mean]| pmf(c, poisson(mean)?, k),
    cdf => |c, [x, mean]| tail(c, &poisson(mean)?, x, false),
    sf => |c, [x, mean]| tail(c, &poisson(mean)?, x, true),
    quantile => |c, [q, mean]| quantile(c, poisson(mean)?, q)
};

struct Binomial<'a> {
    n: &'a Value,
    p: &'a Value,
}

fn binomial<'a>(n: &'a Value, p: &'a Value) -> Outcome<Binomial<'a>> {
    at_least("n", n, 0).and_then(|()| probability("p", p)).map(|()| Binomial { n, p })
}

impl Law for Binomial<'_> {
    fn support(&self, _: &Context) -> Outcome<(Value, Option<Value>)> {
        Ok((0.into(), Some(self.n.clone())))
    }

    fn mean_and_variance(&self) -> [Value; 2] {
        [self.n * self.p, self.n * self.p * (1 - self.p)]
    }

    fn mass(&self, c: &Context, k: &Value) -> Outcome<Value> {
        Ok(c.binomial(self.n, k)? * c.pow(self.p, k) * c.pow(&(1 - self.p), &(self.n - k)))
    }

    fn tail(&self, c: &Context, k: &Value, is_upper: bool) -> Outcome<Value> {
        let (up, down) = (k + 1, self.n - k);
        Ok(if is_upper {
            IBETA.at(c, [&up, &down, self.p])
        } else {
            IBETA.at(c, [&down, &up, &(1 - self.p)])
        })
    }
}

static BINOMIAL: [Formula<3>; 4] = law! { "binomial"("n, p"), "integer n >= 0; 0 <= p <= 1";
    pmf => |c, [k, n, p]| pmf(c, binomial(n, p)?, k),
    cdf => |c, [x, n, p]| tail(c, &binomial(n, p)?, x, false),
    sf => |c, [x, n, p]| tail(c, &binomial(n, p)?, x, true),
    quantile => |c, [q, n, p]| quantile(c, binomial(n, p)?, q)
};

/// The number of failures before the success of number `r`.
struct Failures<'a> {
    r: &'a Value,
    p: &'a Value,
}

fn failures<'a>(r: &'a Value, p: &'a Value) -> Outcome<Failures<'a>> {
    positive("r", r)
        .and_then(|()| positive("p", p))
        .and_then(|()| probability("p", p))
        .map(|()| Failures { r, p })
}

impl Law for Failures<'_> {
    fn support(&self, _: &Context) -> Outcome<(Value, Option<Value>)> {
        Ok((0.into(), None))
    }

    fn mean_and_variance(&self) -> [Value; 2] {
        [1, 2].map(|power| self.r * (1 - self.p) / self.p.powi(power))
    }

    fn mass(&self, c: &Context, k: &Value) -> Outcome<Value> {
        let ways = c.gamma(&(k + self.r)) / c.gamma(self.r) / c.gamma(&(k + 1));
        Ok(ways * c.pow(self.p, self.r) * c.pow(&(1 - self.p), k))
    }

    fn tail(&self, c: &Context, k: &Value, is_upper: bool) -> Outcome<Value> {
        Ok(if is_upper {
            IBETA.at(c, [&(k + 1), self.r, &(1 - self.p)])
        } else {
            IBETA.at(c, [self.r, &(k + 1), self.p])
        })
    }
}

static NEGATIVE: [Formula<3>; 4] = law! { "negbinomial"("r, p"), "r > 0; 0 < p <= 1; X counts the failures";
    pmf => |c, [k, r, p]| pmf(c, failures(r, p)?, k),
    cdf => |c, [x, r, p]| tail(c, &failures(r, p)?, x, false),
    sf => |c, [x, r, p]| tail(c, &failures(r, p)?, x, true),
    quantile => |c, [q, r, p]| quantile(c, failures(r, p)?, q)
};

struct Urn<'a> {
    population: &'a Value,
    marked: &'a Value,
    drawn: &'a Value,
}

fn urn([_, population, marked, drawn]: &[Value; 4]) -> Outcome<Urn<'_>> {
    at_least("population", population, 0)?;
    for (name, value) in [("marked", marked), ("drawn", drawn)] {
        at_least(name, value, 0)?;
        require(&(population - value), Signs::NONNEGATIVE, name, "at most the population", value)?;
    }
    Ok(Urn { population, marked, drawn })
}

impl Urn<'_> {
    /// `P(X = k + 1)/P(X = k)`, which falls as `k` rises.
    fn ratio(&self, k: &Value) -> Value {
        (self.marked - k) * (self.drawn - k)
            / ((k + 1) * (self.population - self.marked - self.drawn + k + 1))
    }

    /// The mass from `first` to the end of the support in a direction. Each ratio bounds all later ones.
    fn mass_from(
        &self,
        c: &Context,
        first: &Value,
        last: &Value,
        direction: i64,
    ) -> Outcome<Value> {
        let (mut k, mut term, mut sum) = (first.clone(), Value::from(1), Value::from(1));
        let negligible = c.precision("").map_or(i64::MIN, |precision| -i64::from(precision));
        while !(&k - last).is(0) {
            work::spend(4)?;
            let ratio = if direction > 0 { self.ratio(&k) } else { 1 / self.ratio(&(&k - 1)) };
            (k, term) = (k + direction, c.settle(term * &ratio)?);
            if term.to_ball(64)?.log2_bound() < negligible && (1 - &ratio).surely(Signs::POSITIVE) {
                sum = sum + (&term / (1 - ratio)).spread(64)?;
                break;
            }
            sum = c.settle(sum + &term)?;
        }
        Ok(sum * self.mass(c, first)?)
    }
}

impl Law for Urn<'_> {
    fn support(&self, c: &Context) -> Outcome<(Value, Option<Value>)> {
        let lowest = c.max(&0.into(), &(self.marked + self.drawn - self.population))?;
        Ok((lowest, Some(-c.max(&-self.marked, &-self.drawn)?)))
    }

    fn mean_and_variance(&self) -> [Value; 2] {
        if self.population.is(0) || self.population.is(1) {
            return [self.marked * self.drawn, 0.into()];
        }
        let mean = self.marked * self.drawn / self.population;
        let rest = (self.population - self.marked) * (self.population - self.drawn)
            / (self.population * (self.population - 1));
        [mean.clone(), mean * rest]
    }

    fn mass(&self, c: &Context, k: &Value) -> Outcome<Value> {
        Ok(c.binomial(self.marked, k)?
            * c.binomial(&(self.population - self.marked), &(self.drawn - k))?
            / c.binomial(self.population, self.drawn)?)
    }

    /// The tail that lies away from the mean is summed, and the other is what it leaves.
    fn tail(&self, c: &Context, k: &Value, is_upper: bool) -> Outcome<Value> {
        if [k, self.population, self.marked, self.drawn]
            .iter()
            .any(|own| own.as_integer().is_none())
        {
            return Err(Fault::unsupported(
                "a tail of the hypergeometric distribution needs numbers",
            ));
        }
        let (lowest, highest) = self.support(c)?;
        let is_above_the_mean = (k + 1 - &self.mean_and_variance()[0]).surely(Signs::POSITIVE);
        let outer = match highest.filter(|_| is_above_the_mean) {
            Some(highest) => self.mass_from(c, &(k + 1), &highest, 1)?,
            None => self.mass_from(c, k, &lowest, -1)?,
        };
        Ok(if is_upper == is_above_the_mean { outer } else { 1 - outer })
    }
}

static HYPERGEOMETRIC: [Formula<4>; 4] = law! {
    "hypergeometric"("population, marked, drawn"), "integers; 0 <= marked, drawn <= population";
    pmf => |c, all| pmf(c, urn(all)?, &all[0]),
    cdf => |c, all| tail(c, &urn(all)?, &all[0], false),
    sf => |c, all| tail(c, &urn(all)?, &all[0], true),
    quantile => |c, all| quantile(c, urn(all)?, &all[0])
};
