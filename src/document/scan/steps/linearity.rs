//! Sums and integrals of unknown functions as variables, after multiplying out.
//!
//! `Σ (x_i - c)²` becomes `S1 - 2c S2 + c² Σ 1`. What holds for any values of `S1` and `S2` holds
//! for every `x` for which they exist. Two parts get one name only if they are written the same.

use crate::syntax::tree::{Expr, Node, Operand};

const MOST_TERMS: usize = 200;
const HIGHEST_POWER: usize = 4;

/// A product of factors, negated if the flag is set.
type Term = (bool, Vec<Operand>);

struct Abstraction<'a> {
    is_unknown: &'a dyn Fn(&str) -> bool,
    /// Each new variable, with what it stands for.
    parts: Vec<(String, String)>,
}

/// The expression without unknown functions, and the meaning of each new variable.
pub fn abstracted(
    expr: &Expr,
    is_unknown: &dyn Fn(&str) -> bool,
) -> Option<(Expr, Vec<(String, String)>)> {
    let mut abstraction = Abstraction { is_unknown, parts: Vec::new() };
    // Each new variable is real, which a part with the imaginary unit in it need not be.
    (!expr.mentions("i")).then_some(())?;
    Some((abstraction.replace(expr)?, abstraction.parts))
}

/// Multiplies out all that depends on the index.
fn expanded(expr: &Expr, index: &str) -> Option<Vec<Term>> {
    let times = |terms: Vec<Term>, more: &[Term]| {
        let product = |(negated, factors): &Term| {
            more.iter()
                .map(|(flips, others)| (negated ^ flips, [&factors[..], others].concat()))
                .collect::<Vec<_>>()
        };
        (terms.len() * more.len() <= MOST_TERMS)
            .then(|| terms.iter().flat_map(product).collect::<Vec<Term>>())
    };
    let one = || vec![(false, Vec::new())];
    match &expr.node {
        _ if !expr.mentions(index) => Some(vec![(false, vec![Operand::plain(expr.clone())])]),
        Node::Sum(terms) => {
            let signed = |term: &Operand| {
                times(vec![(term.inverted, Vec::new())], &expanded(&term.expr, index)?)
            };
            Some(terms.iter().map(signed).collect::<Option<Vec<_>>>()?.concat())
        }
        Node::Product(factors) => {
            factors.iter().try_fold(one(), |terms, factor| match factor.inverted {
                true => times(terms, &[(false, vec![factor.clone()])]),
                false => times(terms, &expanded(&factor.expr, index)?),
            })
        }
        Node::Power(base, exponent)
            if exponent.to_string().parse().is_ok_and(|power: usize| power <= HIGHEST_POWER) =>
        {
            let base = expanded(base, index)?;
            (0..exponent.to_string().parse().ok()?)
                .try_fold(one(), |terms, _: usize| times(terms, &base))
        }
        _ => Some(vec![(false, vec![Operand::plain(expr.clone())])]),
    }
}

impl Abstraction<'_> {
    fn has_unknown(&self, expr: &Expr) -> bool {
        expr.free_names().into_iter().any(self.is_unknown)
    }

    fn variable(&mut self, part: &Expr) -> Expr {
        let meaning = part.to_string();
        let place =
            self.parts.iter().position(|(_, known)| *known == meaning).unwrap_or_else(|| {
                self.parts.push((format!("part{}", self.parts.len() + 1), meaning));
                self.parts.len() - 1
            });
        Expr::name(&self.parts[place].0, part.span)
    }

    fn replace(&mut self, expr: &Expr) -> Option<Expr> {
        match &expr.node {
            _ if !self.has_unknown(expr) => Some(expr.clone()),
            Node::Call(name, arguments) if name == "sum" || name == "integral" => {
                self.by_terms(name, arguments, expr)
            }
            Node::Call(name, _)
                if (self.is_unknown)(name)
                    || crate::syntax::tree::BINDERS.contains(&name.as_str()) =>
            {
                Some(self.variable(expr))
            }
            _ => {
                let mut replaced = expr.clone();
                for child in replaced.children_mut() {
                    *child = self.replace(child)?;
                }
                Some(replaced)
            }
        }
    }

    /// Each term of the body gives its constant factors times the sum of its other factors.
    fn by_terms(&mut self, operator: &str, arguments: &[Expr], expr: &Expr) -> Option<Expr> {
        let ([body, index, from, to], span) = (arguments, expr.span) else { return None };
        let name = index.as_name()?;
        let product = |factors: Vec<Operand>| {
            Expr::joined(
                Node::Product,
                [vec![Operand::plain(Expr::number(1, span))], factors].concat(),
                span,
            )
        };
        let mut terms = Vec::new();
        for (inverted, factors) in expanded(body, name)? {
            let (mut moving, constant): (Vec<_>, Vec<_>) =
                factors.into_iter().partition(|factor| factor.expr.mentions(name));
            moving.sort_by_key(|factor| (factor.inverted, factor.expr.to_string()));
            let rest = Expr::call(
                operator,
                vec![product(moving), index.clone(), from.clone(), to.clone()],
                span,
            );
            let rest = if self.has_unknown(&rest) { self.variable(&rest) } else { rest };
            let factors =
                vec![Operand::plain(self.replace(&product(constant))?), Operand::plain(rest)];
            terms.push(Operand { inverted, expr: Expr::new(Node::Product(factors), span) });
        }
        Some(Expr::joined(Node::Sum, terms, span))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;
    use crate::syntax::plain::expression;

    fn meanings(text: &str) -> Option<Vec<String>> {
        let (_, parts) =
            abstracted(&expression(text, 0, &Limits::DEFAULT).unwrap(), &|name| name == "f")?;
        Some(parts.into_iter().map(|(_, meaning)| meaning).collect())
    }

    #[test]
    fn only_the_same_real_part_gets_the_same_name() {
        let count = |text| meanings(text).map(|parts| parts.len());
        assert_eq!(count("sum(2*f(k) + 1, k, 1, n) - sum(f(k), k, 1, n)"), Some(1));
        assert_eq!(count("sum(f(k), k, 0, n) - sum(f(k), k, 1, n)"), Some(2));
        assert_eq!(count("sum(f(k)^2, k, 1, n) - sum(f(k), k, 1, n)^2"), Some(2));
        assert_eq!(count("integral(exp(i*t)*f(t), t, 0, 1)^2"), None);
    }
}
