//! Sums and products written with dots, as `sum` and `prod`.
//!
//! The terms next to the dots are laid over one another. Where they differ, they must differ by a
//! fixed step or ratio. Nothing is guessed from fewer terms than it takes to tell those apart.

use crate::base::source::Span;
use crate::document::scan::meaning::linear::{Linear, literal};
use crate::syntax::latex::prose::DOTS;
use crate::syntax::tree::{Expr, Node, Operand};
use rug::Rational;

/// How many terms before the dots are laid over one another, at most.
const MOST_LEADING: usize = 3;

pub fn number(value: &Rational, span: Span) -> Expr {
    let top = Expr::number(value.numer().clone().abs(), span);
    let size = if value.is_integer() { top } else { top.over(Expr::number(value.denom(), span)) };
    if *value < 0 { size.negated() } else { size }
}

fn sum(terms: Vec<Operand>, span: Span) -> Expr {
    Expr::joined(Node::Sum, terms, span)
}

pub fn product(left: Expr, right: Expr) -> Expr {
    let span = left.span;
    Expr::new(Node::Product(vec![Operand::plain(left), Operand::plain(right)]), span)
}

/// Lays terms over one another. The first `leading` are consecutive, and any other is the last.
struct Overlay {
    index: Expr,
    leading: usize,
    /// The index of the last term, by each place that changes.
    ends: Vec<Expr>,
    has_change: bool,
}

impl Overlay {
    /// The term at `index`. `counts` says that the place is an exponent or a subscript.
    fn general(&mut self, terms: &[Expr], counts: bool) -> Option<Expr> {
        if terms.iter().all(|term| Linear::of(term) == Linear::of(&terms[0])) {
            return Some(terms[0].clone());
        }
        let state = (self.ends.len(), self.has_change);
        self.progression(terms, counts).or_else(|| {
            let found = self.by_parts(terms);
            if found.is_none() {
                self.ends.truncate(state.0);
                self.has_change = state.1;
            }
            found
        })
    }

    fn progression(&mut self, terms: &[Expr], counts: bool) -> Option<Expr> {
        let (first, span, last) = (&terms[0], terms[0].span, terms.get(self.leading));
        let minus = |later: &Expr, earlier: &Expr| {
            Linear::of(later).plus(&Linear::of(earlier), &(-1).into()).as_constant()
        };
        let steps: Vec<Rational> = terms[..self.leading]
            .windows(2)
            .map(|pair| minus(&pair[1], &pair[0]))
            .collect::<Option<_>>()?;
        let step = match (steps.as_slice(), last) {
            // From one term, a count runs up from a number, or down to one.
            ([], Some(last)) if counts && !has_changing_part(first, last) => {
                let falls = minus(last, first).map_or(literal(last).is_some(), |rise| rise < 0);
                Rational::from(if falls { -1 } else { 1 })
            }
            ([step], _)
                if *step != 0
                    && !may_be_geometric(terms)
                    && (counts
                        || last.is_some()
                            && step.is_integer()
                            && step.clone().abs() <= 2
                            && last.is_some_and(|last| !matches!(last.node, Node::Power(..)))) =>
            {
                step.clone()
            }
            ([step, next], _) if step == next && *step != 0 => step.clone(),
            _ => return self.geometric(terms),
        };
        let rise = last.map(|last| {
            sum(vec![Operand::plain(last.clone()), Operand::inverted(first.clone())], span)
        });
        self.ends
            .extend(rise.map(|rise| if step == 1 { rise } else { rise.over(number(&step, span)) }));
        self.has_change = true;
        let size = step.clone().abs();
        let distance = if size == 1 {
            self.index.clone()
        } else {
            product(number(&size, span), self.index.clone())
        };
        let start = (literal(first) != Some(0.into())).then(|| Operand::plain(first.clone()));
        Some(sum(
            start.into_iter().chain([Operand { inverted: step < 0, expr: distance }]).collect(),
            span,
        ))
    }

    /// Three numbers with one ratio, and perhaps a last power of that ratio.
    fn geometric(&mut self, terms: &[Expr]) -> Option<Expr> {
        let values: Vec<Rational> =
            terms[..self.leading].iter().map(literal).collect::<Option<_>>()?;
        let ([first, second, third], span) = (values.as_slice(), terms[0].span) else {
            return None;
        };
        let ratio = (*first != 0 && *second != 0)
            .then(|| Rational::from(second / first))
            .filter(|ratio| *ratio == Rational::from(third / second))?;
        if let Some(last) = terms.get(self.leading) {
            let power_giving = |value: Rational| {
                (0..200u32).find(|&power| rug::ops::Pow::pow(ratio.clone(), power) == value)
            };
            self.ends.push(match &last.node {
                Node::Power(base, exponent) if literal(base)? == ratio => sum(
                    vec![
                        Operand::plain((**exponent).clone()),
                        Operand::inverted(Expr::number(power_giving(first.clone())?, span)),
                    ],
                    span,
                ),
                _ => Expr::number(power_giving(literal(last)? / first)?, span),
            });
        }
        self.has_change = true;
        Some(product(terms[0].clone(), number(&ratio, span).raised(self.index.clone())))
    }

    fn by_parts(&mut self, terms: &[Expr]) -> Option<Expr> {
        let model = terms.iter().max_by_key(|term| term.descendants().len())?;
        let parts: Vec<Vec<Expr>> =
            terms.iter().map(|term| parts_like(term, model)).collect::<Option<_>>()?;
        let mut general = model.clone();
        let counts = |place: usize| match &model.node {
            Node::Power(..) => place == 1,
            Node::Call(name, _) => name.contains('#') || name == "binomial",
            node => matches!(node, Node::Factorial(_)),
        };
        for (place, child) in general.children_mut().into_iter().enumerate() {
            *child = self.general(
                &parts.iter().map(|own| own[place].clone()).collect::<Vec<_>>(),
                counts(place),
            )?;
        }
        (!model.children().is_empty()).then_some(general)
    }
}

/// `1 + 3 + ... + 81`: the last number is also reached by the ratio of the first two.
fn may_be_geometric(terms: &[Expr]) -> bool {
    let values: Option<Vec<Rational>> = terms.iter().map(literal).collect();
    let Some([first, second, last]) = values.as_deref().filter(|values| values[0] != 0) else {
        return false;
    };
    let ratio = Rational::from(second / first);
    std::iter::successors(Some(second.clone()), |term| Some(term.clone() * &ratio))
        .skip(1)
        .take(64)
        .any(|term| term == *last)
}

/// `2 + 3 + 5 + ...`: the numbers before the dots have no one step or ratio, nor have their reciprocals.
fn is_irregular(leading: &[Operand]) -> bool {
    let values: Vec<Rational> =
        leading.iter().rev().map_while(|term| literal(&term.expr)).collect();
    let all = |holds: fn(&Rational, &Rational, &Rational) -> bool| {
        values.windows(3).all(|run| holds(&run[0], &run[1], &run[2]))
    };
    !(all(|a, b, c| a.clone() + c == b.clone() * 2u8)
        || all(|a, b, c| a.clone() * c == b.clone().square())
        || all(|a, b, c| (a.clone() + c) * b == a.clone() * c * 2u8))
}

/// Whether two terms have one shape, so that the change is in a part of them.
fn has_changing_part(first: &Expr, last: &Expr) -> bool {
    matches!(
        (&first.node, &last.node),
        (Node::Call(..), Node::Call(..)) | (Node::Power(..), Node::Power(..))
    )
}

/// The parts of a term in the shape of `model`, with the exponents and factors that go without saying.
fn parts_like(term: &Expr, model: &Expr) -> Option<Vec<Expr>> {
    let (own, whole) = (
        || term.children().into_iter().cloned().collect(),
        |value: u8| Expr::number(value, term.span),
    );
    let signs =
        |operands: &[Operand]| operands.iter().map(|operand| operand.inverted).collect::<Vec<_>>();
    match (&term.node, &model.node) {
        (Node::Power(..), Node::Power(..)) | (Node::Factorial(_), Node::Factorial(_)) => {
            Some(own())
        }
        (Node::Call(name, list), Node::Call(other, more))
            if name == other && list.len() == more.len() =>
        {
            Some(own())
        }
        (Node::Sum(list), Node::Sum(more)) | (Node::Product(list), Node::Product(more))
            if signs(list) == signs(more) =>
        {
            Some(own())
        }
        (_, Node::Power(base, _)) if *term == whole(1) && literal(base).is_none() => {
            Some(vec![(**base).clone(), whole(0)])
        }
        (_, Node::Power(..)) => Some(vec![term.clone(), whole(1)]),
        (_, Node::Factorial(_)) if [whole(1), whole(2)].contains(term) => Some(vec![term.clone()]),
        (_, Node::Product(factors)) => {
            let mut left = if let Node::Product(own) = &term.node {
                own.clone()
            } else {
                vec![Operand::plain(term.clone())]
            };
            let mut take = |wanted: &Operand| {
                let fits = |own: &Operand| {
                    own.inverted == wanted.inverted && head(&own.expr) == head(&wanted.expr)
                };
                left.iter().position(fits).map_or(whole(1), |place| left.remove(place).expr)
            };
            let parts = factors.iter().map(&mut take).collect();
            left.iter().all(|factor| factor.expr == whole(1)).then_some(parts)
        }
        _ => None,
    }
}

/// What a factor is about, whatever its exponent and its indices: a name, or nothing for a number.
fn head(factor: &Expr) -> Option<&str> {
    match &factor.node {
        Node::Name(name) if !crate::document::scan::meaning::is_index(name) => Some(name),
        Node::Call(name, _) => Some(name),
        _ => factor.children().into_iter().find_map(head),
    }
}

/// Replaces the dots among the operands, and the terms that they continue.
fn closed(operands: &[Operand], dots: usize, is_sum: bool, index: &Expr) -> Option<Vec<Operand>> {
    let alternates = |leading: &[Operand]| {
        leading.windows(2).all(|pair| pair[0].inverted != pair[1].inverted) && leading.len() > 1
    };
    if is_irregular(&operands[..dots]) {
        return None;
    }
    let last = operands.get(dots + 1);
    let attempt = |count: usize| {
        let (leading, span) =
            (operands.get(dots.checked_sub(count)?..dots)?, operands[dots].expr.span);

        let is_steady = leading.iter().chain(last).all(|term| term.inverted == leading[0].inverted);
        (is_steady || is_sum && alternates(leading)).then_some(())?;
        let mut overlay =
            Overlay { index: index.clone(), leading: count, ends: Vec::new(), has_change: false };
        let term = overlay.general(
            &leading.iter().chain(last).map(|term| term.expr.clone()).collect::<Vec<_>>(),
            false,
        )?;
        let end =
            if last.is_some() { overlay.ends.first()?.clone() } else { Expr::name("inf", span) };
        (overlay.has_change
            && overlay.ends.iter().all(|other| Linear::of(other) == Linear::of(&end)))
        .then_some(())?;
        let has_its_sign = |last: &Operand| {
            Linear::of(&end).is_odd() == Some(last.inverted != leading[0].inverted)
        };
        let is_reached = literal(&end).is_none_or(|end| end.is_integer() && end >= count);
        (is_reached && (is_steady || last.is_none_or(has_its_sign))).then_some(())?;
        let term = if is_steady {
            term
        } else {
            product(Expr::number(1, span).negated().raised(index.clone()), term)
        };
        let whole = Expr::call(
            if is_sum { "sum" } else { "prod" },
            vec![term, index.clone(), Expr::number(0, span), end],
            span,
        );
        let whole = Operand { inverted: leading[0].inverted, expr: whole };
        Some(
            [
                &operands[..dots - count],
                &[whole],
                &operands[dots + 1 + usize::from(last.is_some())..],
            ]
            .concat(),
        )
    };
    // Two terms that agree settle nothing if a third is there and does not.
    let is_alike = |count: usize| {
        dots > count
            && head(&operands[dots - count - 1].expr) == head(&operands[dots - 1].expr)
            && literal(&operands[dots - count - 1].expr).is_none()
    };
    (1..=MOST_LEADING.min(dots))
        .rev()
        .filter(|&count| count == MOST_LEADING || !is_alike(count))
        .find_map(attempt)
}

/// Whether the expression had dots; an error if their pattern is not clear.
pub fn resolve_dots(expr: &mut Expr) -> Result<bool, String> {
    let unclear = || "the pattern of the dots is not clear".to_owned();
    if expr.as_name() == Some(DOTS) {
        return Err(unclear());
    }
    let is_dots = |expr: &Expr| expr.as_name() == Some(DOTS);
    let mut found = false;
    for child in expr.children_mut().into_iter().filter(|child| !is_dots(child)) {
        found |= resolve_dots(child)?;
    }
    let taken: Vec<&str> = expr.descendants().into_iter().filter_map(Expr::as_name).collect();
    let index = ["j", "m", "l", "h", "q"]
        .into_iter()
        .find(|name| !taken.contains(name))
        .map(|name| Expr::name(name, expr.span));
    let (is_sum, operands) = match &mut expr.node {
        Node::Sum(terms) => (true, terms),
        Node::Product(factors) => (false, factors),
        _ => {
            return if expr.children().into_iter().any(is_dots) {
                Err(unclear())
            } else {
                Ok(found)
            };
        }
    };
    while let Some(dots) = operands.iter().position(|operand| is_dots(&operand.expr)) {
        *operands = index
            .as_ref()
            .and_then(|index| closed(operands, dots, is_sum, index))
            .ok_or_else(unclear)?;
        found = true;
    }
    Ok(found)
}
