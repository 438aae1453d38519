//! The forms that bind a name: sums, products, integrals, derivatives, limits and roots.

use super::evaluator::Evaluator;
use super::folds::Method;
use super::operations::End;
use super::term::{Binder, Slot, Term};
use crate::algebra::{Signs, Truth};
use crate::analysis::{self, Target};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::closed::Body;
use crate::number::matrices::{Matrix, Selection};
use crate::number::{Context, Value};
use std::cell::Cell;
use std::sync::Arc;

impl Evaluator<'_> {
    pub(super) fn bind(
        &self,
        context: &Context,
        binder: Binder,
        slot: Slot,
        term: &Arc<Term>,
        arguments: &[Term],
    ) -> Outcome<Value> {
        let is_visited = Cell::new(false);
        let body = &|context: &Context, value: &Value| {
            is_visited.set(true);
            work::spend(1)?;
            let outer = self.swap(slot, Some(value.clone()));
            let result = work::with_stack(|| self.evaluate(context, term));
            self.swap(slot, outer);
            result
        };
        let ends = self.ends(context, arguments)?;
        let is_listed = binder == Binder::Sum
            && ends.iter().all(|end| end.as_ref().is_ok_and(|end| end.as_rational().is_some()));
        let value = if is_listed
            || matches!(binder, Binder::Product | Binder::Substitution | Binder::Root)
        {
            self.with_ends(context, (binder, slot, term), body, &ends, arguments)
        } else {
            // These are linear, and so act on each entry of a matrix.
            let selection = Selection::default();
            let entry = &|context: &Context, value: &Value| selection.pick(body(context, value)?);
            selection
                .gathered(|| self.with_ends(context, (binder, slot, term), entry, &ends, arguments))
        }?;
        let has_matrix_in_scope =
            || !self.each_bound_value(|value| !matches!(value, Value::Matrix(_)));
        if is_visited.get()
            || value.as_rational().is_none()
            || !(self.program.has_matrices(term) || has_matrix_in_scope())
        {
            return Ok(value);
        }
        let first = ends.iter().flatten().next().and_then(|first| body(context, first).ok());
        Matrix::neutral(
            &first
                .ok_or(Fault::unsupported("the shape of an empty sum or product is not known"))?,
            &value,
        )
    }

    fn with_ends(
        &self,
        context: &Context,
        (binder, slot, term): (Binder, Slot, &Arc<Term>),
        body: Body,
        ends: &[End],
        written: &[Term],
    ) -> Outcome<Value> {
        let folded = |method: Method, from: &End, to: &End| {
            let ends = [from.as_ref().ok(), to.as_ref().ok()];
            self.fold(context, (binder, slot, term), ends, method, body)
        };
        let integral = |[from, to]: [&End; 2], written| {
            self.by_its_ends(
                context,
                (slot, term),
                body,
                [from.as_ref().ok(), to.as_ref().ok()],
                written,
            )
            .unwrap_or_else(|| folded(analysis::integral, from, to))
        };
        let approach = if binder == Binder::Bounded { analysis::bounded } else { analysis::limit };
        match (binder, ends) {
            (Binder::Sum, [Err(1), _] | [_, Err(-1)]) => Ok(0.into()),
            (Binder::Product, [Err(1), _] | [_, Err(-1)]) => Ok(1.into()),
            (Binder::Integral, [Err(from), Err(to)]) if from == to => {
                Err(Fault::domain("both ends of this integral are the same infinity"))
            }
            (Binder::Integral, [from @ Err(1), to] | [from, to @ Err(-1)]) => {
                Ok(-integral([to, from], [&written[1], &written[0]])?)
            }
            (Binder::Sum, [from, to]) => folded(analysis::sum, from, to),
            (Binder::Product, [from, to]) => folded(analysis::product, from, to),
            (Binder::Integral, [from, to]) => integral([from, to], [&written[0], &written[1]]),
            (Binder::Derivative, [Ok(order), Ok(point)]) => {
                analysis::derivative(context, body, point, order)
            }
            (Binder::Substitution, [Ok(point)]) => body(context, point),
            (Binder::Coefficient, [Ok(degree)]) => analysis::coefficient(context, body, degree),
            (Binder::Root, [Ok(from), Ok(to)]) => analysis::root(context, body, from, to),
            (Binder::Limit | Binder::Bounded, [Err(sign), ..]) => {
                let integer = matches!(slot, Slot::Declared(variable) if self.program.variables[variable].range.integer);
                approach(context, body, Target::Infinity { negative: *sign < 0, integer })
            }
            (Binder::Limit | Binder::Bounded, [Ok(point)]) => {
                self.within_range(context, slot, point, &|target| approach(context, body, target))
            }
            (Binder::Limit, [Ok(point), Ok(side)]) if side.is(1) || side.is(-1) => {
                analysis::limit(context, body, Target::Point(point, [side.is(-1), side.is(1)]))
            }
            _ => Err(Fault::domain("the side of a limit is 1 or -1")),
        }
    }

    /// The limit from each side that the variable's range allows.
    fn within_range(
        &self,
        context: &Context,
        slot: Slot,
        point: &Value,
        limit: &dyn Fn(Target) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let [below, above] = [0, 1].map(|side| self.has_room(context, slot, side, point));
        let sides = [below?, above?];
        let limit = limit(Target::Point(point, sides.map(|side| !side.is_impossible())));
        // A limit from both sides is right whatever the range is, but its absence is not.
        let is_open = sides.contains(&Truth::Unknown) && !sides.contains(&Truth::Impossible);
        limit.map_err(|fault| match fault.cause() {
            Cause::Diverges | Cause::Undefined | Cause::Domain if is_open => fault.explained(
                Cause::Unsupported,
                "the range does not tell from which side the limit is taken",
            ),
            _ => fault,
        })
    }

    /// Whether the variable can come to the point from below (0) or from above (1). That is unknown
    /// if the end on that side depends on a variable that has no value here, or a condition narrows it.
    fn has_room(
        &self,
        context: &Context,
        slot: Slot,
        side: usize,
        point: &Value,
    ) -> Outcome<Truth> {
        let Slot::Declared(variable) = slot else { return Ok(Truth::Certain) };
        let end = &self.program.variables[variable].ends[side];
        if !self.program.variables_of([end], &[]).is_empty() {
            self.memo.note_hidden_input();
        }
        match self.end(context, end) {
            Err(fault) if fault.cause() == Cause::Domain => Ok(Truth::Unknown),
            end => {
                Ok(match end?.map_or(Ok(true), |end| (end - point).has_sign(Signs::NONZERO))? {
                    true => Truth::confirmed(!self.narrowed.borrow().contains(&variable)),
                    false => Truth::Impossible,
                })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::base::fault::Cause;
    use crate::eval::testing::evaluated;
    use crate::number::Context;

    #[test]
    fn a_limit_keeps_the_end_of_its_range_that_is_known() {
        let limit =
            |text| evaluated("var b in (0, inf)\nvar a in (0, b)", text, &Context::balls(64));
        assert!(limit("limit(abs(a)/a, a, 0)").unwrap().is(1));
        assert!(
            limit("limit(abs(a - 1)/(a - 1), a, 1)")
                .is_err_and(|fault| fault.cause() == Cause::Unsupported)
        );
        assert!(limit("subs(limit(abs(a - 1)/(a - 1), a, 1), b, 1)").unwrap().is(-1));
    }
}
