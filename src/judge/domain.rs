//! Entering the domain of a step: at a point, or with symbols.

use super::question::{Point, Step};
use crate::algebra::{Domain, End, Room, Signs, Symbols, Truth};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::number::{Context, Value};
use rug::Rational;

/// Gives a free variable its value, from the ends of its range.
type Chooser<'a> = &'a dyn Fn(usize, &[Option<Value>; 2]) -> Outcome<Value>;

/// A ball around an integer may be that integer, which only exact arithmetic can show.
fn is_integer(value: &Value, name: &str) -> Outcome<bool> {
    match value.integrality() {
        Truth::Unknown => {
            let cause = if value.is_exact() { Cause::Unsupported } else { Cause::Imprecise };
            Err(Fault::new(cause, format!("the value of `{name}` is not known to be an integer")))
        }
        truth => Ok(truth.is_certain()),
    }
}

impl Step<'_> {
    fn enter(self, context: &Context, free: Chooser) -> Outcome<bool> {
        // Ignoring a condition that has no exact form only makes a symbolic domain larger.
        self.enter_as(context, free, context.symbols().is_some_and(|symbols| symbols.may_split))
    }

    /// Enters the point at which the free variables have these values, if it is surely in the domain.
    pub fn enter_exactly(
        self,
        context: &Context,
        value: &dyn Fn(usize) -> Outcome<Value>,
    ) -> Outcome<bool> {
        self.enter_as(context, &|variable, _| value(variable), false)
    }

    /// Gives every variable its value, and tells whether the conditions hold there.
    fn enter_as(self, context: &Context, free: Chooser, is_symbolic: bool) -> Outcome<bool> {
        let (evaluator, program) = (self.evaluator, self.evaluator.program);
        let leniently = |outcome: Outcome<bool>| match outcome {
            Err(fault) if fault.cause() == Cause::Unsupported && is_symbolic => Ok(true),
            Err(fault) if fault.cause() == Cause::Undefined => Ok(false),
            outcome => outcome,
        };
        evaluator.clear();
        for &variable in &self.link().order {
            let declared = &program.variables[variable];
            let ends = match evaluator.range(context, variable) {
                Err(fault) if fault.cause() == Cause::Unsupported && is_symbolic => [None, None],
                ends => ends?,
            };
            let given = self.question.value_of(variable);
            let value = given.map_or_else(
                || free(variable, &ends),
                |value| evaluator.evaluate(context, value),
            )?;
            let is_within = |side: usize| {
                let wanted = [Signs::POSITIVE, Signs::NEGATIVE][side]
                    | Signs::ZERO.when(declared.range.closed[side]);
                ends[side]
                    .as_ref()
                    .map_or(Ok(true), |end| leniently((&value - end).has_sign(wanted)))
            };
            let is_whole = || {
                if declared.range.integer {
                    leniently(is_integer(&value, &declared.name))
                } else {
                    Ok(true)
                }
            };
            if !(is_within(0)? && is_within(1)? && is_whole()?) {
                let is_constant = self.question.needs(program, variable).is_empty();
                let Some(given) = given.filter(|_| is_constant) else { return Ok(false) };
                return Err(Fault::domain(format!(
                    "`{}` is declared in {}, so it cannot be {}",
                    declared.name,
                    declared.range,
                    value.brief()
                ))
                .at(given.span));
            }
            evaluator.set(variable, value);
        }
        self.question.conditions.iter().try_fold(true, |all, condition| {
            Ok(all && leniently(evaluator.holds(context, condition))?)
        })
    }

    pub fn enter_point(self, context: &Context, point: &Point) -> Outcome<bool> {
        self.enter(context, &|variable, _| {
            let name = &self.evaluator.program.variables[variable].name;
            if let Some(irrational) = self.irrational.filter(|own| own.name == *name) {
                return irrational.value(context).checked();
            }
            let value = point
                .iter()
                .find(|(known, _)| known == name)
                .map(|(_, value)| value.clone().into());
            value.ok_or_else(|| Fault::unsupported(format!("no value was found for `{name}`")))
        })
    }

    /// Enters a point that is chosen variable by variable; none if it is outside the domain.
    pub fn enter_chosen(
        self,
        context: &Context,
        choose: &dyn Fn(&Room) -> Option<Rational>,
    ) -> Outcome<Option<Point>> {
        let point = std::cell::RefCell::new(Point::new());
        let is_inside = self.enter(context, &|variable, ends| {
            let declared = &self.evaluator.program.variables[variable];
            let end = |side: usize| {
                Some((ends[side].as_ref()?.as_rational()?.clone(), declared.range.closed[side]))
            };
            let value = choose(&Room { ends: [end(0), end(1)], integer: declared.range.integer });
            let value = value.ok_or(Fault::unsupported("a range is empty"))?;
            point.borrow_mut().push((declared.name.clone(), value.clone()));
            Ok(value.into())
        })?;
        Ok(is_inside.then(|| point.take()))
    }

    /// Enters one case of the domain, with a symbol for each free variable.
    pub fn enter_case(self, context: &Context, symbols: &std::rc::Rc<Symbols>) -> Outcome<bool> {
        self.enter(context, &|variable, ends| {
            let declared = &self.evaluator.program.variables[variable];
            let end = |side: usize, value: &Value| {
                let end = End { value: value.to_fraction()?, closed: declared.range.closed[side] };
                if declared.range.integer { symbols.integer_end(end, side == 1) } else { Ok(end) }
            };
            let [lower, upper] = [0, 1].map(|side| {
                ends[side]
                    .as_ref()
                    .filter(|value| value.is_surely_real())
                    .map(|value| end(side, value))
                    .transpose()
            });
            let atom = symbols.variable(
                &declared.name,
                Domain::between([lower?, upper?], declared.range.integer),
            )?;
            Ok(Value::exact(atom, symbols))
        })
    }
}
