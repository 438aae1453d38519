//! What one side of a step says about how to read both, and each side as the engine can take it.

use super::calculus::{
    antiderivative_variable, differentiated, integration_variables, rates_in, refuse_stray_d,
    resolve_bars, resolve_total_derivatives,
};
use super::dots::resolve_dots;
use super::examination::Step;
use super::expansions::Cut;

use super::moments::resolve_moments;
use super::units::{LABELS, final_unit, resolve_units};
use crate::document::scan::meaning::symbols::symbols_in;
use crate::syntax::latex::prose::ANTIDERIVATIVE;
use crate::syntax::roots::with_real_roots;
use crate::syntax::tree::{Expr, Node, Relation};

/// The choice to hold a letter constant under a derivative, although the step has its rate.
pub const PARTIAL: &str = "a partial derivative";
pub const REAL_J: &str = "j as a variable";

#[derive(Clone)]
pub struct Frame {
    /// The variable in which both sides are differentiated, if they are antiderivatives.
    pub up_to_a_constant: Option<Expr>,
    pub cut: Option<Cut>,
    /// Whether `j` is the imaginary unit, as it is in `e^{j\omega}`.
    pub has_imaginary_j: bool,
    /// The variables of the integrals so far, latest first, which an evaluation bar goes on with.
    integrated: Vec<Expr>,
    rates: Vec<Expr>,
    /// The size of the unit of the result.
    unit: Option<Expr>,
    are_units_labels: bool,
}

fn has_j_in_an_exponent(side: &Expr) -> bool {
    let has_phase = |part: &&Expr| matches!(&part.node, Node::Product(factors) if factors.iter().any(|factor| factor.expr.as_name() == Some("j")) && part.free_names().iter().any(|name| *name != "j"));
    let is_wave = |part: &&Expr| matches!(&part.node, Node::Power(base, exponent) if base.as_name() == Some("e") && exponent.descendants().iter().any(has_phase));
    side.free_names().contains(&"j") && side.descendants().iter().any(is_wave)
}

impl Step<'_> {
    pub(super) fn frame(&self, flipped: &[String]) -> Frame {
        let (chain, is_flipped) =
            (self.scope.chain, |part: &str| flipped.iter().any(|choice| choice.contains(part)));
        let so_far =
            || chain.sides[..=self.sides[1]].iter().filter_map(|side| side.expr.as_ref().ok());
        let own = || self.sides.iter().filter_map(|&side| chain.sides[side].expr.as_ref().ok());
        let is_equality = matches!(self.relation, Relation::Equal | Relation::Rounds);
        // Two sides without the variable would both have the derivative 0.
        let varies = |side: &Expr, variable: &Expr| {
            side.mentions(ANTIDERIVATIVE) || side.mentions(&variable.to_string())
        };
        let cut = |side: &Expr| {
            Cut::by_order(side)
                .or_else(|| Cut::by_dots(side).filter(|_| resolve_dots(&mut side.clone()).is_err()))
        };
        let grows = |variable: &Expr| {
            let tends = |text: String| {
                ["\\to", "\\rightarrow"]
                    .iter()
                    .any(|arrow| text.contains(&format!("{variable}{arrow}\\infty")))
            };
            self.scope.recent_formulas().any(tends)
        };
        Frame {
            up_to_a_constant: so_far().find_map(antiderivative_variable).filter(|variable| {
                is_equality && !is_flipped("integral") && own().any(|side| varies(side, variable))
            }),
            cut: Cut::of_step(own().filter(|_| is_equality).filter_map(cut).collect())
                .filter(|cut| !grows(&cut.variable)),
            has_imaginary_j: so_far().any(has_j_in_an_exponent)
                && !is_flipped(REAL_J)
                && own().all(|side| !side.mentions("i")),
            integrated: so_far().rev().flat_map(integration_variables).collect(),
            rates: own().flat_map(rates_in).filter(|_| !is_flipped(PARTIAL)).cloned().collect(),
            unit: chain.sides[self.sides[1]].expr.as_ref().ok().and_then(final_unit).cloned(),
            are_units_labels: is_flipped(LABELS),
        }
    }
}

impl Frame {
    /// The side with its notation spelled out, and whether it had dots.
    pub fn resolve(&self, mut side: Expr) -> Result<(Expr, bool), String> {
        let span = side.span;
        self.cut.iter().for_each(|_| Cut::drop_rest(&mut side));
        let has_dots = resolve_dots(&mut side)?;
        refuse_stray_d(&side)?;
        resolve_units(&mut side, self.unit.as_ref(), self.are_units_labels);
        resolve_moments(&mut side)?;
        resolve_total_derivatives(&mut side, &Vec::from_iter(&self.rates));
        resolve_bars(&mut side, &self.integrated, &[])?;
        if self.has_imaginary_j && side.free_names().contains(&"j") {
            side.replace(&Expr::name("j", span), &Expr::name("i", span));
        }
        if let Some(variable) = &self.up_to_a_constant {
            side = differentiated(&side, variable)?;
        }
        let side = self.cut.iter().fold(with_odd_roots(side)?, |side, cut| cut.polynomial(side));
        Ok((side.spanning(span), has_dots))
    }
}

fn with_odd_roots(side: Expr) -> Result<Expr, String> {
    let is_negative = |part: &&Expr| {
        matches!(&part.node, Node::Sum(terms) if terms.iter().any(|term| term.inverted))
            && symbols_in(part).is_empty()
    };
    match side.descendants().iter().any(is_negative) {
        true => with_real_roots(side).map_err(|mistake| mistake.message),
        false => Ok(side),
    }
}
