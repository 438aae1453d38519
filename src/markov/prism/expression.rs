//! Typed expressions of a model, and their exact values in a state.

use crate::algebra::{Function, Signs};
use crate::base::fault::{Fault, Outcome};
use crate::number::{Context, Value};
use rug::Rational;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Boolean,
    Integer,
    Real,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Modulo,
    Log,
    Min,
    Max,
    And,
    Or,
    Implies,
    /// Whether the difference has one of these signs.
    Compare(Signs),
}

pub enum Expression {
    Integer(i64),
    Real(Rational),
    Constant(usize),
    Variable(usize),
    /// The labels "init" and "deadlock".
    IsInitial,
    IsDeadlock,
    Floor(Box<Expression>),
    If(Box<[Expression; 3]>),
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
}

/// Integers and truth values, which guards are mostly made of, stay machine words.
#[derive(Clone)]
pub enum Datum {
    Word(i64),
    Number(Value),
}

impl Datum {
    pub fn value(self) -> Value {
        match self {
            Datum::Word(word) => word.into(),
            Datum::Number(value) => value,
        }
    }

    pub fn word(self) -> Outcome<i64> {
        match self {
            Datum::Word(word) => Ok(word),
            Datum::Number(value) => match value.as_integer().and_then(rug::Integer::to_i64) {
                Some(word) => Ok(word),
                None if value.as_rational().is_some() => Err(Fault::domain(format!(
                    "{} is not an integer of ordinary size",
                    value.brief()
                ))),
                None => value
                    .checked()
                    .and(Err(Fault::unsupported("an integer of the model must be a number"))),
            },
        }
    }
}

/// PRISM's numbers are real. Only a setting, a power or a logarithm can be anything else, so
/// checking those keeps every rate, reward and time real. One not known to be real is refused too.
pub fn real(value: Value, what: &str) -> Outcome<Value> {
    let value = value.checked()?;
    if value.is_surely_real() || !value.surely(Signs::COMPLEX) && value.admits(Signs::REAL)? {
        Ok(value)
    } else {
        Err(Fault::domain(format!("{what} is not real")))
    }
}

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub context: &'a Context,
    pub constants: &'a [Datum],
    pub state: &'a [i64],
    pub is_initial: bool,
    pub is_deadlock: bool,
}

impl Scene<'_> {
    pub fn holds(&self, expression: &Expression) -> Outcome<bool> {
        Ok(self.word(expression)? != 0)
    }

    pub fn word(&self, expression: &Expression) -> Outcome<i64> {
        self.datum(expression)?.word()
    }

    pub fn value(&self, expression: &Expression) -> Outcome<Value> {
        self.datum(expression)?.value().checked()
    }

    pub fn datum(&self, expression: &Expression) -> Outcome<Datum> {
        Ok(match expression {
            Expression::Integer(word) => Datum::Word(*word),
            Expression::Real(value) => Datum::Number(value.clone().into()),
            Expression::Constant(index) => self.constants[*index].clone(),
            Expression::Variable(index) => Datum::Word(self.state[*index]),
            Expression::IsInitial => Datum::Word(self.is_initial.into()),
            Expression::IsDeadlock => Datum::Word(self.is_deadlock.into()),
            Expression::Floor(inner) => Datum::Word(
                Datum::Number(self.context.apply(Function::Floor, &self.value(inner)?)).word()?,
            ),
            Expression::If(parts) => {
                self.datum(&parts[if self.holds(&parts[0])? { 1 } else { 2 }])?
            }
            Expression::Chain(first, rest) => {
                rest.iter().try_fold(self.datum(first)?, |left, (operator, right)| {
                    match (operator, &left) {
                        (Operator::And, Datum::Word(0)) | (Operator::Or, Datum::Word(1)) => {
                            Ok(left)
                        }
                        (Operator::Implies, Datum::Word(0)) => Ok(Datum::Word(1)),
                        (Operator::And | Operator::Or | Operator::Implies, _) => self.datum(right),
                        _ => self.apply(*operator, left, self.datum(right)?),
                    }
                })?
            }
        })
    }

    fn apply(&self, operator: Operator, left: Datum, right: Datum) -> Outcome<Datum> {
        if let (&Datum::Word(left), &Datum::Word(right)) = (&left, &right) {
            let word = match operator {
                Operator::Add => left.checked_add(right),
                Operator::Subtract => left.checked_sub(right),
                Operator::Multiply => left.checked_mul(right),
                Operator::Min => Some(left.min(right)),
                Operator::Max => Some(left.max(right)),
                Operator::Compare(signs) => Some(Signs::of(left.cmp(&right)).within(signs).into()),
                _ => None,
            };
            if let Some(word) = word {
                return Ok(Datum::Word(word));
            }
        }
        if operator == Operator::Modulo {
            let (left, right) = (left.word()?, right.word()?);
            return (right > 0)
                .then(|| Datum::Word(left.rem_euclid(right)))
                .ok_or(Fault::domain("`mod` needs a positive modulus"));
        }
        let (context, left, right) = (self.context, left.value(), right.value());
        let value = match operator {
            Operator::Compare(signs) => {
                return Ok(Datum::Word((left - right).has_sign(signs)?.into()));
            }
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left / right,
            Operator::Power => real(context.pow(&left, &right), "a power")?,
            Operator::Log => {
                let ln = |value| real(context.ln(value), "a logarithm");
                ln(&left)? / ln(&right)?
            }
            Operator::Min => -context.max(&-left, &-right)?,
            _ => context.max(&left, &right)?,
        };
        value.checked().map(Datum::Number)
    }
}
