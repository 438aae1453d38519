//! Comparing the two sides of a step at one point.

use super::effort;
use super::question::{Point, Step};
use crate::algebra::{Signs, Symbols};
use crate::analysis::rounding::bits_for;
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::number::{Context, Value};
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{Expr, Node};

pub const FIRST_PRECISION: u32 = 88;

/// Agreement to fewer digits than this is no evidence.
const FEWEST_DIGITS: i64 = 12;

pub enum Finding {
    /// Certainly true here, perhaps with a remark.
    Holds(Option<String>),
    /// The sides agree to this many digits.
    Agrees(i64),
    Fails(Box<Failure>),
    /// A side has no value here.
    Gap(Fault),
    /// The point is not in the domain.
    Outside,
}

pub struct Failure {
    /// Each side's value, or why it diverges.
    pub sides: [Outcome<Value>; 2],
    pub reason: Option<String>,
    pub right_digits: Option<String>,
}

impl Finding {
    fn fails(sides: [Outcome<Value>; 2]) -> Finding {
        Finding::Fails(Box::new(Failure { sides, reason: None, right_digits: None }))
    }
}

/// The bits in a numeral or a power of one, such as `10^(-300)`; 0 for anything else.
pub fn literal_bits(expr: &Expr) -> u32 {
    let digits =
        |numeral: &Numeral| (numeral.digits.len() as u64).max(numeral.exponent.unsigned_abs());
    let integer = |expr| {
        Numeral::printed_as(expr)
            .and_then(|numeral| numeral.digits.trim_start_matches('-').parse::<u64>().ok())
    };
    let length = match &expr.node {
        Node::Number(text) => Numeral::read(text).map_or(0, |numeral| digits(&numeral)),
        Node::Power(base, exponent) => {
            integer(base).zip(integer(exponent)).map_or(0, |(base, exponent)| {
                exponent.saturating_mul(u64::from(base.max(1).ilog10()) + 1)
            })
        }
        Node::Factorial(inner) => integer(inner)
            .map_or(0, |count| count.saturating_mul(u64::from(count.max(1).ilog10()) + 1)),
        _ => 0,
    };
    bits_for(length.min(10_000))
}

impl Step<'_> {
    /// Both sides; or what is found without comparing them.
    pub fn sides_at(
        self,
        context: &Context,
        point: &Point,
    ) -> Outcome<Result<[Value; 2], Finding>> {
        if !self.enter_point(context, point)? {
            return Ok(Err(Finding::Outside));
        }
        let cause = |side: &Outcome<Value>| side.as_ref().err().map(Fault::cause);
        let sides = [0, 1].map(|side| self.side(context, side));
        match (cause(&sides[0]), cause(&sides[1]), sides) {
            (_, _, [Ok(left), Ok(right)]) => Ok(Ok([left, right])),
            (Some(Cause::Domain), _, [Err(fault), _])
            | (_, Some(Cause::Domain), [_, Err(fault)]) => Err(fault),
            (Some(Cause::Diverges), None, sides) | (None, Some(Cause::Diverges), sides)
                if self.relation().signs() == Signs::ZERO =>
            {
                Ok(Err(Finding::fails(sides)))
            }
            (Some(Cause::Diverges), _, [Err(fault), _])
            | (_, Some(Cause::Diverges), [_, Err(fault)]) => Err(fault),
            (Some(Cause::Undefined), _, [Err(fault), _])
            | (_, Some(Cause::Undefined), [_, Err(fault)]) => Ok(Err(Finding::Gap(fault))),
            (_, _, [Err(fault), _] | [_, Err(fault)]) => Err(fault),
        }
    }

    /// Compares from this precision upwards, until the answer is certain or good evidence.
    pub fn compare(self, point: &Point, precision: u32) -> Outcome<Finding> {
        if self.printed().is_some() {
            return self.compare_printed(point);
        }
        let mut doubt = Fault::imprecise("the sides could not be told apart");
        for round in 0..6 {
            let precision = precision << round;
            match self.compare_in(&Context::balls(precision), point) {
                Ok(Finding::Agrees(digits)) if digits < FEWEST_DIGITS => {
                    doubt = Fault::imprecise(format!(
                        "the bounds found compare the sides to only {}",
                        crate::base::counted(digits.max(0) as usize, "digit")
                    ));
                }
                Err(fault) if fault.cause() == Cause::Imprecise => doubt = fault,
                Err(fault) if fault.cause() == Cause::Unsupported => {
                    return self.compare_exactly(point).ok_or(fault);
                }
                finding => return finding,
            }
            if round == 0
                && let Some(finding) = self.compare_exactly(point)
            {
                return Ok(finding);
            }
        }
        Err(doubt)
    }

    /// What exact arithmetic finds, if it finds anything soon.
    pub fn compare_exactly(self, point: &Point) -> Option<Finding> {
        let context = Context::exact(Symbols::default());
        work::attempt(effort::EXACT_COMPARISON, || self.compare_in(&context, point)).ok()
    }

    pub fn compare_in(self, context: &Context, point: &Point) -> Outcome<Finding> {
        let [left, right] = match self.sides_at(context, point)? {
            Ok(sides) => sides,
            Err(finding) => return Ok(finding),
        };
        let (difference, wanted) = ((&left - &right).checked()?, self.relation().signs());
        let is_ordering = wanted != Signs::ZERO && wanted != Signs::NONZERO;
        if is_ordering && (left.surely(Signs::COMPLEX) || right.surely(Signs::COMPLEX)) {
            return Ok(Finding::Gap(Fault::undefined("complex numbers have no order")));
        }
        match difference.has_sign(wanted) {
            Ok(true) => Ok(Finding::Holds(None)),
            Ok(false) => Ok(Finding::fails([Ok(left), Ok(right)])),
            Err(fault) => {
                let ball = difference
                    .to_ball(2)
                    .ok()
                    .filter(|ball| ball.contains_zero() && wanted.meets(Signs::ZERO))
                    .ok_or(fault)?;
                // Sides that cannot be told from zero are compared with 1.
                let size = |side: &Value| {
                    side.to_ball(32)
                        .ok()
                        .filter(|ball| !ball.contains_zero())
                        .map(|ball| ball.log2_bound())
                };
                let scale = size(&left).max(size(&right)).unwrap_or(0);
                Ok(Finding::Agrees(
                    (scale - ball.log2_bound() - 1).clamp(-1 << 40, 1 << 40) * 301 / 1000,
                ))
            }
        }
    }
}
