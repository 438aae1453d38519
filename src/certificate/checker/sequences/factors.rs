//! Trees as hypergeometric terms. Each has the value of its formula throughout a range of `k`,
//! and no gamma value in its numerator has a pole there.

use super::polynomial::{Field, Polynomial};
use super::ring::Sequence;
use super::scope::{Linear, Scope, small};
use super::state::State;
use super::tail::Tail;
use super::term::{Range, Term, collected, product};
use crate::certificate::checker::number::{Number, whole};
use crate::certificate::checker::record::Tree;
use crate::certificate::checker::stop::{Checked, uncovered};

impl<'a> Tail<'a, '_> {
    pub fn term_at(&mut self, term: &Term, k: &Linear) -> Checked<Sequence> {
        let along = Term::power(&term.bases[1], k)?;
        let base = Number::times(&term.bases[0], &along.bases[0]);
        let mut value =
            Sequence::of(term.factor.at(&k.ratio()).times(&along.factor.coefficient(0)));
        if base != whole(1) {
            value = value.times(&self.state(State::Power(base))?)?;
        }
        term.gammas.iter().try_fold(value, |all, (argument, divides)| {
            all.times(&self.gamma(&argument.at(k), *divides)?)
        })
    }

    /// A linear function is positive on a range if it is so at both ends.
    fn is_positive_on(&mut self, value: &Linear, range: &Range) -> Checked<bool> {
        range
            .iter()
            .try_fold(true, |all, end| Ok(all && self.sign(&value.at(end).ratio())?.is_gt()))
    }

    pub fn has_no_pole(&mut self, term: &Term, range: &Range) -> Checked<bool> {
        let mut numerators =
            term.gammas.iter().filter(|(argument, divides)| !divides && argument.is_integer());
        numerators
            .try_fold(true, |all, (argument, _)| Ok(all && self.is_positive_on(argument, range)?))
    }

    fn regular(&mut self, term: Term, range: &Range) -> Checked<Term> {
        if self.has_no_pole(&term, range)? {
            Ok(term)
        } else {
            uncovered("a factorial of negative order")
        }
    }

    /// A formula as a sum of terms.
    pub fn terms(
        &mut self,
        tree: &'a Tree,
        scope: &Scope<'a>,
        range: &Range,
    ) -> Checked<Vec<Term>> {
        if let Some(value) = self.constant(tree, scope)? {
            return Ok(vec![Term::constant(value)]);
        }
        self.nested(|tail| match tree.split() {
            (name, []) if scope.contains_key(name) => Ok(vec![Term::of(scope[name].in_k())]),
            (name, operands) if tail.is_call(name, operands.len()) => {
                let arguments = tail.linears(operands, scope)?;
                let (body, inner) = tail.entered(name, &arguments, &tail.inherited(name, scope))?;
                tail.terms(body, &inner, range)
            }
            ("+", parts) => parts.iter().try_fold(Vec::new(), |sum, part| {
                collected([sum, tail.terms(part, scope, range)?].concat())
            }),
            ("*", parts) => parts.iter().try_fold(vec![Term::constant(whole(1))], |all, part| {
                product(&all, &tail.terms(part, scope, range)?)
            }),
            ("-", [only]) => {
                product(&[Term::constant(whole(-1))], &tail.terms(only, scope, range)?)
            }
            ("/", [only]) => tail.reciprocal_term(only, scope, range).map(|term| vec![term]),
            ("^", [base, exponent]) => {
                match tail.constant(exponent, scope)?.map(|count| small(&count)).transpose()? {
                    Some(count) => {
                        let base = if count < 0 {
                            vec![tail.reciprocal_term(base, scope, range)?]
                        } else {
                            tail.terms(base, scope, range)?
                        };
                        (0..count.abs()).try_fold(vec![Term::constant(whole(1))], |power, _| {
                            product(&power, &base)
                        })
                    }
                    None => tail.primitive(tree, scope, range).map(|term| vec![term]),
                }
            }
            _ => tail.primitive(tree, scope, range).map(|term| vec![term]),
        })
    }

    fn reciprocal_term(
        &mut self,
        tree: &'a Tree,
        scope: &Scope<'a>,
        range: &Range,
    ) -> Checked<Term> {
        if let ("*", factors) = tree.split() {
            let times = |all: Term, own| {
                all.times(&self.nested(|tail| tail.reciprocal_term(own, scope, range))?)
            };
            return factors.iter().try_fold(Term::constant(whole(1)), times);
        }
        // `1/x` is `Γ(x)/Γ(x + 1)`, and also `-Γ(-x)/Γ(1 - x)`.
        if let Some(divisor) = self.linear(tree, scope).ok().filter(|own| own.k != 0) {
            let sign =
                if !divisor.is_integer() || self.is_positive_on(&divisor, range)? { 1 } else { -1 };
            let quotient = Term::gammas(divisor.times(sign), [divisor.times(sign).moved(1)]);
            return self.regular(quotient.times(&Term::constant(whole(sign)))?, range);
        }
        let terms = self.terms(tree, scope, range)?;
        let [Term { factor, bases, gammas }] = &terms[..] else {
            return uncovered("a simpler divisor");
        };
        let [factor] = factor.coefficients() else { return uncovered("a simpler divisor") };
        let flipped = Term {
            factor: Polynomial::constant(self.reciprocal(factor)?),
            bases: [bases[0].inverse()?, bases[1].inverse()?],
            gammas: gammas.iter().map(|(argument, divides)| (argument.clone(), !divides)).collect(),
        };
        self.regular(flipped, range)
    }

    /// A power, a factorial or a binomial coefficient.
    pub fn primitive(&mut self, tree: &'a Tree, scope: &Scope<'a>, range: &Range) -> Checked<Term> {
        let (head, operands) = tree.split();
        let term = match (head, &self.linears(operands, scope)?[..]) {
            (_, [.., count]) if !count.is_integer() => {
                return uncovered("a count that is no integer");
            }
            ("^", [base, exponent]) if !base.varies() => Term::power(&base.rest, exponent)?,
            ("!", [count]) => Term::gammas(count.moved(1), []),
            ("binomial", [top, count]) => {
                Term::gammas(top.moved(1), [count.moved(1), top.minus(count).moved(1)])
            }
            ("rising" | "falling", [start, count])
                if self.is_positive_on(&count.moved(1), range)? =>
            {
                let least =
                    if head == "rising" { start.clone() } else { start.minus(count).moved(1) };
                self.rising(&least, count, range)?
            }
            _ => return uncovered(format!("`{head}` of an index")),
        };
        self.regular(term, range)
    }

    /// `Γ(x + c)/Γ(x)`, or where its factors may all be negative, `(-1)^c Γ(1 - x)/Γ(1 - x - c)`.
    fn rising(&mut self, start: &Linear, count: &Linear, range: &Range) -> Checked<Term> {
        let (end, mirrored) = (start.plus(count), start.times(-1).moved(1));
        if !start.is_integer() || self.is_positive_on(&end, range)? {
            return Ok(Term::gammas(end, [start.clone()]));
        }
        Term::power(&whole(-1), count)?
            .times(&Term::gammas(mirrored.clone(), [mirrored.minus(count)]))
    }
}
