//! Evaluating trees in one case, by the rules of the audit language.

use super::case::Case;
use super::form::{bound_name, steps};
use super::markov;
use super::number::{Generator::Small, Number, Number::Extended, Number::Plain, whole};
use super::record::{Claim, File, Tree};
use super::stop::{Checked, Stop, rejected, uncovered};
use malachite_base::num::conversion::traits::FromSciString;
use malachite_q::Rational;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap};

pub type Bindings<'a> = BTreeMap<&'a str, Number>;

pub struct Evaluator<'a> {
    pub file: &'a File,
    pub claim: &'a Claim,
    pub case: Case,
    /// The variables that have been read.
    pub values: Bindings<'a>,
    /// Also those whose value was refused.
    pub drawn: BTreeSet<&'a str>,
    /// The integers that take a random real value, whatever their ranges.
    pub widened: BTreeSet<&'a str>,
    /// Parameters and indices. Those that are declared variables stay in force inside calls.
    pub bound: Bindings<'a>,
    pub memo: HashMap<(&'a str, Vec<Number>, Bindings<'a>), Number>,
    series_depth: usize,
    depth: u32,
    pub work_left: u64,
}

pub fn satisfies(relation: &str, sign: Ordering) -> Checked<bool> {
    let all = [
        ("=", sign.is_eq()),
        ("!=", sign.is_ne()),
        ("<", sign.is_lt()),
        ("<=", sign.is_le()),
        (">", sign.is_gt()),
        (">=", sign.is_ge()),
    ];
    all.into_iter()
        .find(|(known, _)| *known == relation)
        .map_or(rejected("an unknown relation"), |(_, truth)| Ok(truth))
}

impl<'a> Evaluator<'a> {
    pub fn new(file: &'a File, claim: &'a Claim, case: Case, work_left: u64) -> Evaluator<'a> {
        let (values, drawn, widened, bound, memo) = Default::default();
        Evaluator {
            file,
            claim,
            case,
            values,
            drawn,
            widened,
            bound,
            memo,
            series_depth: 0,
            depth: 0,
            work_left,
        }
    }

    /// Charges for a number that has been made.
    pub fn paid(&mut self, number: Number) -> Checked<Number> {
        let words = number.bits() / 64 + 1;
        self.work_left = self.work_left.saturating_sub(words * words.isqrt());
        if self.work_left == 0 { uncovered("too much work") } else { Ok(number) }
    }

    pub fn value(&mut self, tree: &'a Tree) -> Checked<Number> {
        self.depth += 1;
        let result = if self.depth > 20_000 {
            uncovered("too deep a recursion")
        } else {
            stacker::maybe_grow(1 << 18, 1 << 23, || self.operate(tree))
        };
        self.depth -= 1;
        self.paid(result?)
    }

    fn fold(
        &mut self,
        parts: &'a [Tree],
        start: i64,
        join: fn(&Number, &Number) -> Number,
    ) -> Checked<Number> {
        parts.iter().try_fold(whole(start), |total, part| {
            self.value(part).and_then(|part| self.paid(join(&total, &part)))
        })
    }

    /// Runs a job with these names bound.
    pub fn binding<T>(
        &mut self,
        names: impl IntoIterator<Item = (&'a str, Number)>,
        job: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.bound.clone();
        self.bound.extend(names);
        let result = job(self);
        self.bound = outer;
        result
    }

    fn with(&mut self, name: &'a Tree, value: Number, body: &'a Tree) -> Checked<Number> {
        self.binding([(bound_name(name)?, value)], |inner| inner.value(body))
    }

    /// A sum or a product, with these ends for its own.
    pub fn fold_between(&mut self, fold: &'a Tree, [from, to]: &[Number; 2]) -> Checked<Number> {
        let (head, [body, index, ..]) = fold.split() else {
            return rejected("a sum without an index");
        };
        let (start, join): (_, fn(&Number, &Number) -> Number) =
            if head == "sum" { (0, Number::plus) } else { (1, Number::times) };
        (self.case.count(from)?..=self.case.count(to)?).try_fold(whole(start), |total, at| {
            self.with(index, whole(at), body).and_then(|term| self.paid(join(&total, &term)))
        })
    }

    fn operate(&mut self, tree: &'a Tree) -> Checked<Number> {
        let (head, operands) = tree.split();
        if head.starts_with(|sign: char| sign.is_ascii_digit() || sign == '.') {
            if !operands.is_empty() {
                return rejected("a numeral with operands");
            }
            let is_moderate =
                head.split_once(['e', 'E']).is_none_or(|(_, exponent)| exponent.len() < 6);
            return is_moderate
                .then(|| Rational::from_sci_string(head))
                .flatten()
                .map_or(uncovered("this numeral"), |value| Ok(Plain(value)));
        }
        match self.bound.get(head).or(self.values.get(head)) {
            Some(value) if operands.is_empty() => return Ok(value.clone()),
            _ if operands.is_empty() && self.is_declared(head) => return self.variable(head),
            _ if self.clauses(head, operands.len()).next().is_some() => {
                return self.call(head, operands);
            }
            _ => {}
        }
        match (head, operands) {
            ("+", terms) => self.fold(terms, 0, Number::plus),
            ("*", factors) => self.fold(factors, 1, Number::times),
            ("-", [only]) => Ok(whole(0).minus(&self.value(only)?)),
            ("/", [only]) => self.value(only).and_then(|divisor| self.case.inverse(&divisor)),
            ("if", [condition, yes, no]) => self
                .holds(condition, false)
                .and_then(|truth| self.value(if truth { yes } else { no })),
            ("subs", [body, name, point]) => {
                self.value(point).and_then(|point| self.with(name, point, body))
            }
            ("sum" | "prod", [_, _, from, to]) => {
                let ends = [whole(self.count(from)?), whole(self.count(to)?)];
                self.fold_between(tree, &ends)
            }
            ("coeff", [body, name, order]) => {
                self.count(order).and_then(|order| self.taylor(body, name, whole(0), order))
            }
            ("limit", [body, name, point]) => {
                self.value(point).and_then(|point| self.taylor(body, name, point, 0))
            }
            ("diff", [body, name, order @ ..]) if order.len() < 2 => {
                let (point, order) =
                    (self.value(name)?, order.first().map_or(Ok(1), |order| self.count(order))?);
                Ok(self.taylor(body, name, point, order)?.times(&self.stepped(
                    &whole(1),
                    order,
                    1,
                )?))
            }
            ("#long-run" | "#total", states) => self.chain(states, head == "#total"),
            (
                "^" | "!" | "exp" | "ln" | "sqrt" | "abs" | "floor" | "ceil" | "min" | "max"
                | "binomial" | "rising" | "falling",
                _,
            ) => {
                let arguments = operands
                    .iter()
                    .map(|operand| self.value(operand))
                    .collect::<Checked<Vec<_>>>()?;
                self.function(head, &arguments)
            }
            _ if head.starts_with("prism#") => self.call(head, operands),
            _ => uncovered(format!("`{head}`")),
        }
    }

    fn chain(&mut self, states: &'a [Tree], is_total: bool) -> Checked<Number> {
        let rows = markov::rows(states, is_total, |tree, is_rate| {
            let value = self.value(tree)?;
            if is_rate {
                self.case.require_steady_rate(&value)?;
            }
            Ok(value)
        })?;
        markov::solve(rows, is_total, |number| self.paid(number))
    }

    pub fn count(&mut self, tree: &'a Tree) -> Checked<i64> {
        self.value(tree).and_then(|value| self.case.count(&value))
    }

    fn function(&mut self, name: &str, arguments: &[Number]) -> Checked<Number> {
        match (name, arguments) {
            ("^", [base, exponent]) => self.case.power(base, exponent)?.iter().try_fold(
                whole(1),
                |product, (base, exponent)| {
                    let base = if *exponent < 0 { self.case.inverse(base)? } else { base.clone() };
                    let power = (0..32).rev().try_fold(whole(1), |power, bit| {
                        self.paid(power.times(&power).times(&if exponent.abs() >> bit & 1 == 1 {
                            base.clone()
                        } else {
                            whole(1)
                        }))
                    });
                    Ok(product.times(&power?))
                },
            ),
            ("sqrt", [radicand]) => {
                self.case.require_regular(radicand)?;
                let mut roots = std::mem::take(&mut self.case.roots);
                let root = radicand.sqrt(&mut roots, &|factor| self.case.is_constant(factor));
                self.case.roots = roots;
                root
            }
            ("abs", [only]) => Ok(only.times(&whole(self.case.sign(only)? as i64))),
            ("floor", [only]) => self.case.floor(only),
            ("ceil", [only]) => Ok(whole(0).minus(&self.case.floor(&whole(0).minus(only))?)),
            ("min" | "max", [first, rest @ ..]) => rest
                .iter()
                .try_fold(first, |best, next| {
                    Ok(if self.case.sign(&next.minus(best))?.is_lt() == (name == "min") {
                        next
                    } else {
                        best
                    })
                })
                .cloned(),
            ("!", [count]) if self.case.is_constant(count) => {
                self.stepped(&whole(1), self.case.count(count)?, 1)
            }
            ("!" | "exp" | "ln", [only]) => self.case.unknown(name, only),
            ("rising" | "falling", [start, count]) => {
                self.stepped(start, self.case.count(count)?, if name == "rising" { 1 } else { -1 })
            }
            ("binomial", [top, count]) => match self.case.count(count)? {
                ..0 => Ok(whole(0)),
                count => Ok(self
                    .stepped(top, count, -1)?
                    .times(&self.stepped(&whole(1), count, 1)?.inverse()?)),
            },
            _ => rejected(format!("`{name}` has the wrong number of operands")),
        }
    }

    /// The product of `count` factors, each `step` more than the last.
    fn stepped(&mut self, start: &Number, count: i64, step: i64) -> Checked<Number> {
        if count < 0 {
            return uncovered("a factorial of negative order");
        }
        (0..count).try_fold(whole(1), |product, place| {
            self.paid(product.times(&start.plus(&whole(place * step))))
        })
    }

    fn taylor(
        &mut self,
        body: &'a Tree,
        name: &'a Tree,
        point: Number,
        order: i64,
    ) -> Checked<Number> {
        let Some(order) = usize::try_from(order).ok().filter(|order| *order <= 64) else {
            return uncovered("so long a series");
        };
        let (small, mut parts) = (Small(self.series_depth), vec![whole(0); order.max(1) + 1]);
        (parts[0], parts[1]) = (point, whole(1));
        self.series_depth += 1;
        let series = self.with(name, Extended(small.clone(), parts), body);
        self.series_depth -= 1;
        series?.coefficient(&small, order).map_or(uncovered("this series"), Ok)
    }

    /// With `loosely`, a comparison that varies within the case is taken to hold.
    pub fn holds(&mut self, condition: &'a Tree, loosely: bool) -> Checked<bool> {
        match condition.split() {
            ("not", [inner]) => Ok(!self.holds(inner, false)?),
            ("and", parts) => {
                parts.iter().try_fold(true, |all, part| Ok(all && self.holds(part, loosely)?))
            }
            ("or", parts) => {
                parts.iter().try_fold(false, |any, part| Ok(any || self.holds(part, loosely)?))
            }
            ("?", _) => steps(condition)?.into_iter().try_fold(true, |all, step| {
                Ok(all
                    && self.value(&step[0]).and_then(|left| {
                        self.value(&step[2]).and_then(|right| {
                            self.compare(&left, step[1].split().0, &right, loosely)
                        })
                    })?)
            }),
            _ => rejected("a condition that is none"),
        }
    }

    pub fn compare(
        &mut self,
        left: &Number,
        relation: &str,
        right: &Number,
        loosely: bool,
    ) -> Checked<bool> {
        let difference = left.minus(right);
        match self.case.sign(&difference) {
            Err(Stop::Uncovered(_)) if loosely => {
                self.case.is_loose |= !satisfies(relation, difference.sign()?)?;
                self.case.is_pinned |= relation == "=";
                Ok(true)
            }
            // A later condition may still rule the case out.
            Err(Stop::TooNarrow) if loosely => {
                self.case.is_narrow = true;
                Ok(true)
            }
            sign => satisfies(relation, sign?),
        }
    }
}
