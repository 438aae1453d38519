//! Whether a step that fails is a finding. A document does not say which of its relations are
//! meant as identities, so a refutation needs evidence that this one is, and no reason for doubt.

use super::chains::{Chain, is_decimal};
use super::knowledge::{Names, literal};
use super::setting::{Scope, is_declared};
use crate::judge::repair::Suggestion;
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{BINDERS, Expr, Node, Relation};

/// Words just before or just after a formula that make it a condition.
const LEADING_CUES: &str = "if iff when whenever unless where suppose assume assuming let set \
    setting put satisfies satisfy satisfying such condition constraint require requires requiring \
    provided until whether impose";
const TRAILING_CUES: &str = "iff only has if when whenever exactly unless";

/// Words anywhere in a sentence that make its relations equations to be solved.
const EQUATION_CUES: &str = "solve solves solved solving solution solutions root roots equating \
    equation equations unknown must characteristic";

/// Words anywhere in a sentence that deny its relations, or change what they mean.
const ALTERING_CUES: &str = "never false wrong incorrect incorrectly erroneous erroneously \
    contradiction absurd would claimed modulo mod remainder binary base ring even odd prime large \
    small asymptotically approximately roughly formally matrix matrices convention nearly";

/// Words that deny after "not".
const DENIED: &str =
    "true hold holds valid correct equal always necessarily the have follow that in";

fn cue<'a>(cues: &str, mut words: impl Iterator<Item = &'a String>) -> Option<String> {
    let word = words.find(|word| cues.split(' ').any(|cue| cue == *word))?;
    Some(format!("it is no identity, and beside the word \"{word}\" it may not be meant as one"))
}

pub struct Failure<'a> {
    pub scope: &'a Scope<'a>,
    pub chain: &'a Chain<'a>,
    pub index: usize,
    pub step: &'a Expr,
    pub sentence: &'a [String],
    /// Whether no variable was left free where it failed.
    pub is_numeric: bool,
    /// The names that were given numbers.
    pub values: &'a Names,
    pub has_guessed_ranges: bool,
}

fn has_operator(expr: &Expr) -> bool {
    expr.descendants()
        .iter()
        .any(|part| matches!(&part.node, Node::Call(name, _) if BINDERS.contains(&name.as_str())))
}

fn significant_digits(numeral: &Numeral) -> usize {
    numeral.digits.trim_matches(['-', '0']).len()
}

impl Failure<'_> {
    fn sides(&self) -> (&Expr, Relation, &Expr) {
        self.step.steps()[0]
    }

    /// A reason not to refute that no evidence outweighs.
    pub fn doubt(&self) -> Option<String> {
        let (formula, knowledge) = (self.chain.formula, self.scope.knowledge);
        let (left, relation, right) = self.sides();
        // The "t" is that of "don't", which is two words here.
        let denial = self
            .sentence
            .windows(2)
            .filter(|pair| pair[1].is_empty() || cue(DENIED, pair[1..].iter()).is_some());
        if let Some(reason) = cue(ALTERING_CUES, self.sentence.iter())
            .or_else(|| cue("not t", denial.map(|pair| &pair[0])))
        {
            return Some(reason);
        }
        if formula.is_qualified || !self.chain.has_clear_conditions {
            return Some("it depends on a condition that obelus could not read".into());
        }
        let (names, variables) = (knowledge.closure_of(self.step), self.scope.variables(self.step));
        let is_function = |name: &String| {
            knowledge.definitions.get(name).is_some_and(|all| !all[0].clause.parameters.is_empty())
        };
        if let Some((name, why)) = knowledge.doubtful.iter().find(|(name, _)| {
            names.contains(*name)
                && (is_function(name) || self.is_numeric && !self.values.contains(*name))
        }) {
            return Some(format!("it depends on `{}`, {why}", name.trim_end_matches('_')));
        }
        // An equation in one unknown is soon done with, and its letter used again.
        let is_tied = |(tie, paragraph): (&Names, &usize)| {
            tie.is_subset(&variables) && (tie.len() > 1 || *paragraph == formula.position.paragraph)
        };
        if !self.is_numeric && knowledge.ties.iter().any(is_tied) {
            return Some("an earlier equation may tie its variables together".into());
        }
        let givens = names.iter().flat_map(|name| {
            knowledge.definitions.get(name).into_iter().flatten().chain(knowledge.values.get(name))
        });
        let is_rounded = |part: &Expr| {
            is_decimal(part)
                && Numeral::printed_as(part).is_some_and(|numeral| significant_digits(&numeral) > 2)
        };
        let inputs = givens
            .map(|given| &given.clause.body)
            .chain([left, right].into_iter().filter(|side| !is_decimal(side)));
        if inputs.flat_map(Expr::descendants).any(is_rounded)
            || is_decimal(left) && is_decimal(right)
        {
            return Some("it is computed from a decimal that may itself be rounded".into());
        }
        let is_in_degrees = |angle: &Expr| literal(angle).is_some_and(|angle| angle >= 10);
        let unclear = self.step.descendants().into_iter().find_map(|part| match &part.node {
            Node::Call(name, arguments) if name == "log" && arguments.len() == 1 => Some(name),
            Node::Call(name, arguments)
                if ["sin", "cos", "tan"].contains(&name.as_str())
                    && is_in_degrees(&arguments[0]) =>
            {
                Some(name)
            }
            // A differential, or the imaginary unit.
            Node::Name(name) if ["d", "i"].contains(&name.as_str()) && names.contains(name) => {
                (!self.scope.is_given(name)).then_some(name)
            }
            _ => None,
        });
        if let Some(name) = unclear {
            return Some(format!("`{name}` has more than one usual meaning"));
        }
        let digits =
            [right, left].into_iter().filter(|side| is_decimal(side)).find_map(Numeral::printed_as);
        let is_loose = self.chain.links[self.index].0
            == super::segments::Link::Plain(Relation::Rounds)
            && digits.is_some_and(|numeral| significant_digits(&numeral) < 3);
        (is_loose || relation == Relation::Unequal && !self.is_numeric)
            .then(|| "it is too loose a statement to refute".into())
    }

    /// Why the step may be something other than a slip, given the small edits that mend it.
    pub fn lack_of_evidence(&self, repairs: &[Suggestion]) -> Option<String> {
        let (scope, knowledge, position) =
            (self.scope, self.scope.knowledge, self.chain.formula.position);
        let (left, relation, right) = self.sides();
        let (names, variables) = (knowledge.closure_of(self.step), scope.variables(self.step));
        let is_mended =
            repairs.iter().any(|repair| scope.variables(&repair.statement.chain) == variables);
        let is_alike = scope.variables(left) == scope.variables(right);
        let is_derivation = self.index > 0 || has_operator(self.step);
        let is_in_context = names.iter().any(|name| is_declared(scope.context, name))
            && variables.iter().all(|name| is_declared(scope.context, name));
        // A later example may give a name another number.
        let is_restated = |name: &str| variables.is_empty() && left.as_name() == Some(name);
        let is_far =
            |name: &String| match knowledge.values.get(name).filter(|_| self.values.contains(name))
            {
                Some(value) => value.position.paragraph != position.paragraph,
                None => knowledge.definitions.get(name).is_some_and(|all| {
                    all.iter().map(|definition| definition.position).any(|given| {
                        given.section != position.section
                            || is_restated(name) && given.paragraph != position.paragraph
                    })
                }),
            };
        let far = names.iter().find(|name| is_far(name));
        let leading = cue(LEADING_CUES, self.chain.formula.before.iter().rev().take(4))
            .filter(|_| self.index == 0);
        if self.is_numeric {
            let distant = far.map(|name| {
                format!("`{}` was given its meaning too far from here", name.trim_end_matches('_'))
            });
            return distant.or(leading.filter(|_| !self.values.is_empty()));
        }
        if relation != Relation::Equal {
            let is_supported = relation != Relation::Rounds
                && is_derivation
                && is_mended
                && !self.has_guessed_ranges;
            return (!is_supported)
                .then(|| "it does not hold everywhere, so it may be a condition".into());
        }
        // If one side is always some other constant, no value of the variables solves the step.
        let is_other_constant = |repair: &Suggestion| {
            let (new_left, _, new_right) = repair.statement.chain.steps()[0];
            new_left == left
                && scope.variables(right).is_empty()
                && scope.variables(new_right).is_empty()
        };
        if is_derivation && (is_alike && is_mended || repairs.iter().any(is_other_constant)) {
            return None;
        }
        let trailing = || {
            cue(TRAILING_CUES, self.chain.formula.after.iter().take(2))
                .or_else(|| cue(EQUATION_CUES, self.sentence.iter()))
        };
        if let Some(reason) = leading.or_else(|| trailing().filter(|_| self.index == 0)) {
            return Some(reason);
        }
        if let Some((name, why)) = knowledge.doubtful.iter().find(|(name, _)| names.contains(*name))
        {
            return Some(format!("it depends on `{}`, {why}", name.trim_end_matches('_')));
        }
        let is_bare = |side: &Expr| {
            scope.variables(side).is_empty()
                || side.as_name().is_some_and(|name| variables.contains(name))
        };
        let is_elaborate = variables.len() > 1
            || self.step.descendants().len() >= 14
            || names.iter().any(|name| knowledge.definitions.contains_key(name));
        let is_meant = is_in_context
            || is_alike
                && (has_operator(self.step) || is_elaborate)
                && (is_derivation && far.is_none() || is_mended);
        if is_bare(left) || is_bare(right) {
            Some("it is no identity, so it is taken for an equation to be solved".into())
        } else {
            (!is_meant).then(|| {
                "it is no identity, and may be a law between its symbols or an equation".into()
            })
        }
    }
}
