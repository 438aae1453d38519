//! Terms and conditions to values. Which kind of number comes out depends on the context and the variables.

use super::evaluator::Evaluator;
use super::term::{Condition, Operation, Term};
use crate::algebra::Signs;
use crate::base::fault::{Cause, Fault, Outcome};
use crate::base::work;
use crate::number::{Context, Value};
use crate::syntax::tree::Relation;

/// A value, or the sign of an infinity.
pub(super) type End = Result<Value, i64>;

impl Relation {
    /// The signs of `left - right` for which the relation holds.
    pub fn signs(self) -> Signs {
        match self {
            Relation::Equal | Relation::Rounds => Signs::ZERO,
            Relation::Unequal => Signs::NONZERO,
            Relation::Less => Signs::NEGATIVE,
            Relation::AtMost => Signs::NONPOSITIVE,
            Relation::Greater => Signs::POSITIVE,
            Relation::AtLeast => Signs::NONNEGATIVE,
        }
    }
}

impl Evaluator<'_> {
    pub fn evaluate(&self, context: &Context, term: &Term) -> Outcome<Value> {
        self.operate(context, &term.operation)
            .and_then(|value| context.settle(value))
            .map_err(|fault| fault.at(term.span))
    }

    pub(super) fn each(&self, context: &Context, terms: &[Term]) -> Outcome<Vec<Value>> {
        terms.iter().map(|term| self.operand(context, term)).collect()
    }

    /// A divisor, a power or a function of what diverges may well be finite, as `1/inf` is 0.
    fn operand(&self, context: &Context, term: &Term) -> Outcome<Value> {
        self.evaluate(context, term).map_err(|fault| match fault.cause() {
            Cause::Diverges => fault.explained(Cause::Unsupported, "a part has no finite value"),
            _ => fault,
        })
    }

    fn operate(&self, context: &Context, operation: &Operation) -> Outcome<Value> {
        match operation {
            Operation::Constant(value) => Ok(value.clone().into()),
            Operation::Slot(slot) => self.get(*slot),
            Operation::Infinity { .. } => Err(Fault::domain("`inf` cannot stand here")),
            Operation::Sum(terms) => self.sum(context, terms),
            Operation::Product(factors) => self.product(context, factors),
            Operation::Power(pair) => self.power(context, pair),
            Operation::Builtin(builtin, arguments) => {
                self.call_builtin(context, builtin, arguments)
            }
            Operation::Call(definition, arguments) => self.call(context, *definition, arguments),
            Operation::If(parts) => match self.holds(context, &parts.0) {
                Err(fault) if fault.cause() == Cause::Imprecise && context.is_rough() => {
                    self.either_branch(context, &parts.0, [&parts.1, &parts.2]).ok_or(fault)
                }
                holds => self.evaluate(context, if holds? { &parts.1 } else { &parts.2 }),
            },
            Operation::Bind(binder, slot, body, arguments) => {
                self.bind(context, *binder, *slot, body, arguments)
            }
            Operation::Prism(query, settings) => {
                query.answer(context, &self.ends(context, settings)?)
            }
            Operation::Balance(balance, weights, settings) => {
                balance.value(context, &self.ends(context, settings)?, &|context, state| {
                    self.call_with(
                        context,
                        weights.definition,
                        weights.order.iter().map(|&own| state[own].clone()).collect(),
                    )
                })
            }
        }
    }

    /// A ball around both values, for a condition that a wide ball leaves open. That bounds the values,
    /// but says nothing of a derivative, a continuation or a limit, so all in scope must be plain numbers.
    fn either_branch(
        &self,
        context: &Context,
        condition: &Condition,
        branches: [&Term; 2],
    ) -> Option<Value> {
        self.each_bound_value(Value::is_plain).then_some(())?;
        // Only the order of the sides may be open, and not whether they have one.
        let is_real = |side: &Term| {
            self.end(context, side).is_ok_and(|side| side.iter().all(Value::is_surely_real))
        };
        condition.sides().into_iter().all(is_real).then_some(())?;
        self.memo.note_hidden_input();
        let precision = context.precision("").ok()?;
        let [one, other] =
            branches.map(|branch| self.evaluate(context, branch).ok()?.to_ball(precision).ok());
        Some(one?.hull(&other?).into())
    }

    fn sum(&self, context: &Context, terms: &[(bool, Term)]) -> Outcome<Value> {
        let mut total = None::<Value>;
        for (subtracts, term) in terms {
            let value = self.evaluate(context, term)?;
            total = Some(match (total, subtracts) {
                (None, false) => value,
                (None, true) => -value,
                (Some(total), false) => total + value,
                (Some(total), true) => total - value,
            });
        }
        Ok(total.unwrap_or(0.into()))
    }

    fn product(&self, context: &Context, factors: &[(bool, Term)]) -> Outcome<Value> {
        let mut total = None::<Value>;
        for (divides, factor) in factors {
            let value = if *divides {
                self.operand(context, factor)?
            } else {
                self.evaluate(context, factor)?
            };
            total = Some(match total {
                total if *divides => {
                    self.note_divisor(&value);
                    (total.unwrap_or_else(|| 1.into()) / value)
                        .checked()
                        .map_err(|fault| fault.at(factor.span))?
                }
                Some(total) => total * value,
                None => value,
            });
        }
        Ok(total.unwrap_or(1.into()))
    }

    fn power(&self, context: &Context, [base, exponent]: &[Term; 2]) -> Outcome<Value> {
        let (base, exponent) = (self.operand(context, base)?, self.operand(context, exponent)?);
        if exponent.as_rational().is_some_and(rug::Rational::is_negative) {
            self.note_inverted(context, &base);
        }
        Ok(context.pow(&base, &exponent))
    }

    /// The inverse of a matrix divides by its determinant.
    pub(super) fn note_inverted(&self, context: &Context, value: &Value) {
        match value {
            Value::Matrix(matrix) if context.symbols().is_some() => {
                self.note_divisor(&matrix.determinant(context).into())
            }
            _ => self.note_divisor(value),
        }
    }

    fn note_divisor(&self, divisor: &Value) {
        let mut divisors = self.divisors.borrow_mut();
        if matches!(divisor, Value::Form(_)) && divisors.len() < 400 {
            divisors.push(divisor.clone());
        }
    }

    pub fn holds(&self, context: &Context, condition: &Condition) -> Outcome<bool> {
        work::spend(1)?;
        // A part that decides the whole does so whether or not an earlier one has a value.
        let until = |parts: &[Condition], decisive: bool| {
            let mut answer = Ok(!decisive);
            for part in parts {
                match self.holds(context, part) {
                    Ok(truth) if truth != decisive => {}
                    Err(fault) if fault.cause() == Cause::Undefined => answer = Err(fault),
                    outcome => return outcome,
                }
            }
            answer
        };
        match condition {
            Condition::All(parts) => until(parts, false),
            Condition::Any(parts) => until(parts, true),
            Condition::Not(inner) => Ok(!self.holds(context, inner)?),
            Condition::Chain(first, rest) => {
                let mut left = self.end(context, first)?;
                for (relation, side) in rest {
                    let right = self.end(context, side)?;
                    let difference = match (&left, &right) {
                        (Ok(left), Ok(right))
                            if matches!(relation, Relation::Equal | Relation::Unequal) =>
                        {
                            left - right
                        }
                        (Ok(left), Ok(right)) => {
                            Value::from(left.check_order(right).map(|()| left - right))
                        }
                        _ => (left.as_ref().err().unwrap_or(&0)
                            - right.as_ref().err().unwrap_or(&0))
                        .into(),
                    };
                    if !difference
                        .has_sign(relation.signs())
                        .map_err(|fault| fault.at(side.span))?
                    {
                        return Ok(false);
                    }
                    left = right;
                }
                Ok(true)
            }
        }
    }

    /// The value of an end, or its sign if it is infinite.
    pub(super) fn end(&self, context: &Context, term: &Term) -> Outcome<Result<Value, i64>> {
        match term.operation {
            Operation::Infinity { negative } => Ok(Err(if negative { -1 } else { 1 })),
            _ => self.operand(context, term).map(Ok),
        }
    }

    pub(super) fn ends(&self, context: &Context, terms: &[Term]) -> Outcome<Vec<End>> {
        terms.iter().map(|term| self.end(context, term)).collect()
    }

    /// The ends of a declared variable's range; none where it is unbounded.
    pub fn range(&self, context: &Context, variable: usize) -> Outcome<[Option<Value>; 2]> {
        let [lower, upper] =
            self.program.variables[variable].ends.each_ref().map(|end| self.end(context, end));
        Ok([lower?.ok(), upper?.ok()])
    }
}
