//! The ways in which a model can move, read from its text, and what their guards say of one variable.

use super::datum::Datum;
use super::expression::{Expression, Operator, Scene};
use super::model::Model;
use crate::algebra::Signs;
use crate::base::fault::{Cause, Outcome};
use crate::base::work;

/// One branch of one command in each module of an action.
#[derive(Clone, Default)]
pub struct Event<'a> {
    /// The guards, cut at each `&`, in the order in which they are read.
    pub conditions: Vec<&'a Expression>,
    pub factors: Vec<&'a Expression>,
    pub updates: Vec<&'a (usize, Expression)>,
}

fn conjuncts(guard: &Expression) -> Vec<&Expression> {
    match guard {
        Expression::Chain(first, rest)
            if rest.iter().all(|(operator, _)| *operator == Operator::And) =>
        {
            std::iter::once(&**first)
                .chain(rest.iter().map(|(_, part)| part))
                .flat_map(conjuncts)
                .collect()
        }
        _ => vec![guard],
    }
}

pub fn events(model: &Model) -> Outcome<Vec<Event<'_>>> {
    let mut all = Vec::new();
    for modules in &model.actions {
        let mut joint = vec![Event::default()];
        for commands in modules {
            let mut extended = Vec::new();
            for (command, so_far) in
                commands.iter().flat_map(|own| joint.iter().map(move |event| (own, event)))
            {
                for branch in &command.branches {
                    work::spend(20)?;
                    work::check_memory(
                        (extended.len() * (so_far.conditions.len() + 8) * 32) as u64,
                    )?;
                    let mut event = so_far.clone();
                    event.conditions.extend(conjuncts(&command.guard));
                    event.factors.push(&branch.weight);
                    event.updates.extend(&branch.updates);
                    extended.push(event);
                }
            }
            joint = extended;
        }
        all.extend(joint);
    }
    Ok(all)
}

/// The factor of a variable, if the expression only adds and subtracts it.
pub fn slope(expression: &Expression, variable: usize) -> Option<i64> {
    match expression {
        _ if !expression.reads(variable) => Some(0),
        Expression::Variable(_) => Some(1),
        Expression::Chain(first, rest) => {
            rest.iter().try_fold(slope(first, variable)?, |sum, (operator, part)| match operator {
                Operator::Add => Some(sum + slope(part, variable)?),
                Operator::Subtract => Some(sum - slope(part, variable)?),
                _ => None,
            })
        }
        _ => None,
    }
}

/// Whether it never falls as the variable rises.
pub fn is_rising(expression: &Expression, variable: usize) -> bool {
    match expression {
        Expression::Chain(first, rest)
            if rest.iter().all(|(own, _)| matches!(own, Operator::Min | Operator::Max)) =>
        {
            is_rising(first, variable) && rest.iter().all(|(_, part)| is_rising(part, variable))
        }
        _ => slope(expression, variable) >= Some(0),
    }
}

/// A part that is read out of its turn may have no value where an earlier guard fails. It then says nothing.
pub fn if_valued<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(fault) if matches!(fault.cause(), Cause::Domain | Cause::Undefined) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The variables that an expression reads among those that are `open`. A scene has 0 for each of these.
pub fn open_reads(expression: &Expression, open: &[usize]) -> Vec<usize> {
    open.iter().copied().filter(|&own| expression.reads(own)).collect()
}

impl Event<'_> {
    /// A range for an open variable, narrowed by each condition that compares it with a known integer.
    pub fn narrowed(
        &self,
        variable: usize,
        range: &[Datum; 2],
        open: &[usize],
        scene: Scene,
    ) -> Outcome<[Datum; 2]> {
        let [mut low, mut high] = range.clone();
        for condition in self.conditions.iter().filter(|own| open_reads(own, open) == [variable]) {
            let Some((signs, point)) = comparison(condition, variable, scene)? else { continue };
            let beside = |step: i64| {
                point.clone().plus(Datum::Word(if signs.meets(Signs::ZERO) { 0 } else { step }))
            };
            if !signs.meets(Signs::NEGATIVE)
                || !signs.meets(Signs::ZERO) && low.compares(Signs::ZERO, &point)?
            {
                low = low.apply(Operator::Max, beside(1)?, scene.context)?;
            }
            if !signs.meets(Signs::POSITIVE) {
                high = high.apply(Operator::Min, beside(-1)?, scene.context)?;
            }
        }
        Ok([low, high])
    }
}

/// The signs that a condition allows for `variable - point`, and that integer.
fn comparison(
    condition: &Expression,
    variable: usize,
    scene: Scene,
) -> Outcome<Option<(Signs, Datum)>> {
    let Expression::Chain(left, rest) = condition else { return Ok(None) };
    let [(Operator::Compare(signs), right)] = rest.as_slice() else { return Ok(None) };
    let Some(sign @ (1 | -1)) =
        slope(left, variable).zip(slope(right, variable)).map(|(one, other)| one - other)
    else {
        return Ok(None);
    };
    let point = || {
        scene
            .datum(right)?
            .combined(Operator::Subtract, scene.datum(left)?)?
            .times(Datum::Word(sign))
    };
    let point = if_valued(point())?.filter(|own| own.clone().value().is_surely_integer());
    Ok(point.map(|point| (if sign == 1 { *signs } else { signs.negated() }, point)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use Expression::{Integer, Variable};

    fn pair(left: Expression, operator: Operator, right: Expression) -> Expression {
        Expression::Chain(Box::new(left), vec![(operator, right)])
    }

    #[test]
    fn only_sums_have_a_slope() {
        let falling =
            || pair(Variable(1), Operator::Subtract, pair(Variable(0), Operator::Add, Integer(2)));
        assert_eq!([0, 1, 2].map(|own| slope(&falling(), own)), [Some(-1), Some(1), Some(0)]);
        assert_eq!(slope(&pair(Variable(0), Operator::Multiply, Variable(1)), 0), None);
        assert!(is_rising(&pair(Variable(0), Operator::Min, Integer(3)), 0));
        assert!(!is_rising(&pair(Variable(0), Operator::Max, falling()), 0));
        assert!(!is_rising(&pair(Variable(0), Operator::Modulo, Integer(3)), 0));
    }

    #[test]
    fn a_guard_is_cut_at_and_alone() {
        let either =
            || pair(Variable(0), Operator::Or, pair(Variable(1), Operator::And, Variable(2)));
        assert_eq!(conjuncts(&either()).len(), 1);
        assert_eq!(
            conjuncts(&pair(
                either(),
                Operator::And,
                pair(Variable(1), Operator::And, Variable(2))
            ))
            .len(),
            3
        );
    }
}
