//! Series that are cut short, as in `1 + x/2 + O(x^2)` or `x - x^3/6 + \cdots`.
//!
//! Both sides are replaced by their Taylor polynomials at 0, short of the first term left out.

use crate::document::scan::meaning::is_index;
use crate::document::scan::meaning::linear::literal;
use crate::document::scan::meaning::symbols::application;
use crate::syntax::latex::prose::DOTS;
use crate::syntax::tree::{Expr, Node, Operand};

const HIGHEST_ORDER: u32 = 10;

#[derive(Clone)]
pub struct Cut {
    pub variable: Expr,
    /// The first power that is not compared.
    pub order: u32,
}

/// The variable and the exponent of `x^3`. A count such as `n` tends to infinity, not to 0.
fn power_of_a_variable(expr: &Expr) -> Option<Cut> {
    let Node::Power(base, exponent) = &expr.node else { return None };
    let order = literal(exponent)
        .filter(|order| order.is_integer() && *order <= HIGHEST_ORDER)?
        .numer()
        .to_u32()?;
    let is_variable =
        base.as_name().is_some_and(|name| !is_index(name) && !["e", "pi"].contains(&name));
    (is_variable && order > 1).then(|| Cut { variable: (**base).clone(), order })
}

/// The powers among the factors of a term.
fn powers_in(term: &Expr) -> Vec<Cut> {
    match &term.node {
        Node::Product(factors) => factors
            .iter()
            .filter(|factor| !factor.inverted)
            .flat_map(|factor| powers_in(&factor.expr))
            .collect(),
        _ => Vec::from_iter(power_of_a_variable(term)),
    }
}

/// The last term of a sum, with those before it.
fn last_term(side: &Expr) -> Option<(&Operand, &[Operand])> {
    if let Node::Sum(terms) = &side.node {
        terms.split_last().filter(|(_, rest)| !rest.is_empty())
    } else {
        None
    }
}

impl Cut {
    /// From the cuts of the sides in order. A step may lose terms, but cannot gain any.
    pub fn of_step(mut cuts: Vec<Cut>) -> Option<Cut> {
        let last = cuts.pop()?;
        cuts.iter()
            .all(|first| first.variable == last.variable && first.order >= last.order)
            .then_some(last)
    }

    /// Where a side that ends in `O(x^n)` is cut.
    pub fn by_order(side: &Expr) -> Option<Cut> {
        let (last, earlier) = last_term(side)?;
        let ("O_of_#" | "Ocal_of_#", [size]) = application(&last.expr)? else { return None };
        let cut = power_of_a_variable(size)?;
        // With a power as high as that written out, the variable is large.
        let mut powers =
            earlier.iter().flat_map(|term| term.expr.descendants()).filter_map(power_of_a_variable);
        powers.all(|own| own.variable != cut.variable || own.order < cut.order).then_some(cut)
    }

    /// Where a side is cut that ends in dots, after rising powers of one variable.
    pub fn by_dots(side: &Expr) -> Option<Cut> {
        let (last, earlier) = last_term(side)
            .filter(|(last, earlier)| last.expr.as_name() == Some(DOTS) && earlier.len() > 1)?;
        let factors = |term: &Operand| powers_in(&term.expr);
        let (highest, before) = earlier.split_last()?;
        let [cut] = <[Cut; 1]>::try_from(factors(highest)).ok()?;
        let rises = before
            .iter()
            .flat_map(factors)
            .all(|own| own.variable == cut.variable && own.order < cut.order);
        // A later term without the variable belongs to a series in several.
        let has_variable =
            before.iter().skip(1).all(|term| term.expr.mentions(&cut.variable.to_string()));
        (rises && has_variable)
            .then(|| Cut { variable: cut.variable.spanning(last.expr.span), order: cut.order + 1 })
    }

    pub fn leaves_out(&self, term: &Expr) -> bool {
        powers_in(term).iter().any(|own| own.variable == self.variable && own.order >= self.order)
    }

    pub fn drop_rest(side: &mut Expr) {
        let is_cut = Cut::by_order(side).or_else(|| Cut::by_dots(side)).is_some();
        if let (true, Node::Sum(terms)) = (is_cut, &mut side.node) {
            terms.pop();
        }
    }

    pub fn polynomial(&self, side: Expr) -> Expr {
        let (span, power) = (side.span, Expr::name("power", side.span));
        // As a limit, the constant term has no value at a pole, whose terms would not be compared.
        let constant = Expr::call(
            "limit",
            vec![side.clone(), self.variable.clone(), Expr::number(0, span)],
            span,
        );
        let coefficient =
            Expr::call("coeff", vec![side, self.variable.clone(), power.clone()], span);
        let term = Expr::new(
            Node::Product(
                [coefficient, self.variable.clone().raised(power.clone())]
                    .map(Operand::plain)
                    .into(),
            ),
            span,
        );
        let ends = [1, self.order - 1].map(|end| Expr::number(end, span));
        let rest = Expr::call("sum", [[term, power], ends].concat(), span);
        Expr::new(Node::Sum([constant, rest].map(Operand::plain).into()), span)
    }
}
