//! Bounds for the far end of a sum or an integral.

use crate::base::fault::{Cause, Fault, Outcome};
use crate::closed::Body;
use crate::flint::Ball;
use crate::number::growth::{Growth, Index, Measure};
use crate::number::{Context, Value};
use std::rc::Rc;

/// The growth of a term or an integrand from some point on.
pub struct Tail {
    growth: Value,
    index: Rc<Index>,
    measure: Measure,
}

impl Tail {
    /// The bound from `start` on, if its sum or integral is finite.
    pub fn from(context: &Context, body: Body, start: Ball, measure: Measure) -> Outcome<Tail> {
        let (inside, index) = context.growing(start, measure == Measure::Sum)?;
        let growth = body(&inside.roughly(), &Growth::index(&index))?;
        let tail = Tail { growth, index, measure };
        tail.beyond(&tail.index.start).map(|_| tail)
    }

    /// The bound from the first of these starting points that gives one.
    pub fn find(
        context: &Context,
        body: Body,
        starts: impl IntoIterator<Item = Ball>,
        measure: Measure,
    ) -> Outcome<Tail> {
        let mut last = Fault::unsupported("its range starts too far out");
        for start in starts {
            match Tail::from(context, body, start, measure) {
                Err(fault) if !matches!(fault.cause(), Cause::Diverges | Cause::Limit) => {
                    last = fault
                }
                result => return result.map_err(|fault| explained(fault, measure)),
            }
        }
        Err(explained(last, measure))
    }

    pub fn start(&self) -> &Ball {
        &self.index.start
    }

    /// Encloses all that lies from `point` on, which is at or past the start.
    pub fn beyond(&self, point: &Ball) -> Outcome<Value> {
        Growth::tail(&self.growth, &self.index, point, self.measure)
    }

    pub fn is_algebraic(&self) -> bool {
        Growth::is_algebraic(&self.growth, &self.index)
    }
}

const NO_BOUND: &str = "no bound was found for the tail of this";

fn explained(fault: Fault, measure: Measure) -> Fault {
    let what = if measure == Measure::Sum { "sum" } else { "integral" };
    match fault.cause() {
        // A fault with a place comes from an inner sum or integral, and is explained already.
        Cause::Diverges if fault.span().is_none() => {
            fault.explained(Cause::Diverges, format!("the {what} diverges"))
        }
        Cause::Diverges | Cause::Limit => fault,
        _ if fault.message().starts_with(NO_BOUND) => fault,
        _ => fault.explained(Cause::Unsupported, format!("{NO_BOUND} {what}")),
    }
}

/// An `e` with `|value| < 2^e`; none for a value that depends on an outer index.
pub fn log2_size(value: &Value) -> Option<i64> {
    value.to_ball(32).ok().map(|ball| ball.log2_bound())
}
