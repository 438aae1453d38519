//! An infinite sum by its terms, which are added until a proved bound for the rest is small enough.

use super::partial::partial_sum;
use super::tails::{Tail, log2_size};
use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use crate::closed::Body;
use crate::flint::Ball;
use crate::number::growth::Measure;
use crate::number::{Context, Value};

/// A sum that costs fewer steps than this is not worth a search for something better.
const CHEAP: u64 = 30_000;

/// A series with a bound for its tail.
pub struct Series<'a> {
    context: &'a Context,
    body: Body<'a>,
    first: i64,
    tail: Tail,
}

fn point(index: i64) -> Ball {
    Ball::integer(index, 64)
}

impl<'a> Series<'a> {
    pub fn new(context: &'a Context, body: Body<'a>, first: i64) -> Outcome<Series<'a>> {
        let farthest = if context.is_rough() { 4096 } else { work::limits().terms as i64 };
        let offsets = std::iter::successors(Some(8), |offset| Some(offset * 4))
            .take_while(|&offset| offset <= farthest.max(8));
        let tail = Tail::find(
            context,
            body,
            offsets.map(|offset| point(first.max(0) + offset)),
            Measure::Sum,
        )?;
        Ok(Series { context, body, first, tail })
    }

    /// Whether the terms fall only like a power.
    pub fn is_algebraic(&self) -> bool {
        self.tail.is_algebraic()
    }

    fn start(&self) -> i64 {
        self.tail.start().unique_integer().and_then(|start| start.to_i64()).unwrap_or(self.first)
    }

    fn goal(&self) -> Outcome<i64> {
        Ok(self.context.goal(self.context.precision("this sum")?).into())
    }

    /// Judges by the cost of one term, and by where the bound has fallen by the goal.
    pub fn is_cheap(&self) -> Outcome<bool> {
        let (start, before) = (self.start(), work::spent());
        (self.body)(self.context, &start.into())?;
        let terms = (CHEAP / (work::spent() - before + 1)) as i64;
        let size = |index| self.tail.beyond(&point(index)).map(|rest| log2_size(&rest));
        Ok(match (size(start)?, size(start.max(self.first + terms))?) {
            (Some(near), Some(far)) => far <= near - self.goal()? || near < -1 << 59,
            _ => true,
        })
    }

    pub fn sum(&self) -> Outcome<Value> {
        let (context, goal) = (self.context, self.goal()?);
        // A tail that falls like a power gives up few more digits to further terms.
        let most_terms = match self.tail.is_algebraic() {
            true => work::limits().terms.min(64 * goal as u64),
            false => work::limits().terms,
        };
        let (mut next, mut end, mut total, mut largest) =
            (self.first, self.start(), Value::from(0), i64::MIN);
        let mut sharper: Option<Tail> = None;
        loop {
            work::check_terms(&(end - self.first).into())?;
            let block = partial_sum(context, self.body, &next.into(), (end - next) as u64)?;
            if let Value::Series(_) = block {
                return Err(Fault::unsupported(
                    "a derivative or a limit of an infinite sum could not be bounded",
                ));
            }
            total = context.settle(total + &block)?;
            let tail = sharper.as_ref().unwrap_or(&self.tail);
            let rest = tail.beyond(&point(end))?;
            let (Some(size), Some(error)) = (log2_size(&block), log2_size(&rest)) else {
                return (total + rest).checked();
            };
            largest = largest.max(size);
            let is_out_of_terms = tail.is_algebraic() && (end - self.first) as u64 >= most_terms;
            // If all terms so far are zero, only the precision says how small is small.
            let wanted = if largest < -1 << 59 { -4 * goal } else { largest - goal };
            if error <= wanted || rest.is(0) || is_out_of_terms {
                return (total + rest).checked();
            }
            if (&point(end / 4) - tail.start()).real_part_is_nonnegative() {
                sharper = Tail::from(context, self.body, point(end), Measure::Sum).ok().or(sharper);
            }
            (next, end) = (end, end + (end - self.first) / 4 + 4);
        }
    }
}
