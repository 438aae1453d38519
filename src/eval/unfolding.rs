//! How a proof opens an unknown again.

use super::evaluator::Evaluator;
use super::term::Binder;
use super::unknowns::{Source, Unknown};
use crate::base::fault::{Fault, Outcome};
use crate::number::{Context, Value};

impl Evaluator<'_> {
    fn maker_of(&self, unknown: &Unknown) -> &Evaluator<'_> {
        if unknown.origin.is_in_library { self.library() } else { self }
    }

    /// A recursion by its clause, or a finite sum or product with its last term set apart.
    pub fn unfolded(&self, context: &Context, unknown: &Unknown) -> Outcome<Value> {
        let maker = self.maker_of(unknown);
        match (&unknown.origin.source, unknown.inputs_and_ends()) {
            (Source::Call(index), _) => maker.one_step(context, *index, &unknown.arguments),
            (Source::Fold(fold, _), (inputs, [Some(from), Some(to)]))
                if fold.binder != Binder::Integral =>
            {
                let earlier =
                    maker.unknown_fold(context, fold, inputs, [Some(from), Some(&(to - 1))])?;
                let last = maker.term_of(context, fold, inputs, to)?;
                if fold.binder == Binder::Sum { earlier + last } else { earlier * last }.checked()
            }
            _ => Err(Fault::unsupported("this has no last term")),
        }
    }

    /// The term of a sum, or the integrand, at a point of its range.
    pub fn term_at(&self, context: &Context, unknown: &Unknown, point: &Value) -> Outcome<Value> {
        let Source::Fold(fold, _) = &unknown.origin.source else {
            return Err(Fault::unsupported("a recursion has no terms"));
        };
        self.maker_of(unknown).term_of(context, fold, unknown.inputs_and_ends().0, point)
    }

    /// Runs a job whose divisors are not the claim's.
    pub fn aside<T>(&self, job: impl FnOnce() -> T) -> T {
        let divisors = self.divisors.take();
        let result = job();
        self.divisors.replace(divisors);
        result
    }
}
