//! Judging one step of a document, in each setting that it may have been meant in.

use super::Judged;
use super::alarm::Failure;
use super::chains::Chain;
use super::knowledge::Names;
use super::reading::Reader;
use super::setting::{Guess, Scope, Setting};
use crate::base::limits::Limits;
use crate::base::work;
use crate::eval::Program;
use crate::judge::{Judgement, Question, Verdict, judge, repair};
use crate::syntax::audit::{Claim, Word};
use crate::syntax::tree::{Expr, Relation};

pub const UNDECIDED: &str = "not decided";

/// A step judged in one setting.
struct Trial {
    setting: Setting,
    program: Program,
    judgement: Judgement,
}

impl Reader<'_> {
    /// Each step has a small share of the limits, since most of a document's are not meant for it.
    fn limits(&self) -> Limits {
        let limits = self.context.limits;
        Limits {
            work: (limits.work / 25).max(1),
            recursion: (limits.recursion / 400).max(1),
            ..limits
        }
    }

    fn trial(
        &self,
        scope: &Scope,
        step: &Expr,
        guess: Guess,
        values: &Names,
    ) -> Result<Trial, String> {
        let (setting, context) = (scope.setting(step, guess, values)?, self.context);
        let mut declarations = context.declarations.clone();
        declarations.variables.extend(setting.declarations.variables.iter().cloned());
        declarations.clauses.extend(setting.declarations.clauses.iter().cloned());
        let program = Program::new(
            context.sources.clone(),
            context.access.clone(),
            self.limits(),
            declarations,
        )
        .map_err(|mistake| mistake.message)?;
        let question =
            Question::new(&program, &setting.statement).map_err(|mistake| mistake.message)?;
        let judgement = work::metered(self.limits(), || judge(&program, &question, self.seed));
        Ok(Trial { setting, program, judgement })
    }

    pub fn try_to_judge(
        &self,
        chain: &Chain,
        index: usize,
        step: &Expr,
        scope: &Scope,
    ) -> Result<Judged, String> {
        let (left, relation, _) = step.steps()[0];
        let behind: Names =
            self.knowledge.closure_of(step).into_iter().chain(scope.variables(step)).collect();
        let is_result = |name: &str| index == 0 && left.as_name() == Some(name);
        let values: Names = self
            .knowledge
            .values
            .keys()
            .filter(|name| behind.contains(*name) && !is_result(name))
            .cloned()
            .collect();
        let choices = if values.is_empty() { vec![values] } else { vec![Names::new(), values] };
        let mut failed = Vec::new();
        for values in &choices {
            let trial = self.trial(scope, step, Guess::Anywhere, values)?;
            if trial.judgement.verdict.holds() {
                return Ok(trial.judged(Vec::new()));
            }
            failed.push((trial, values.clone()));
        }
        let undecided = failed[0].0.judgement.reason.clone().unwrap_or_default();
        // Where no range is stated, the step must fail in each that the author may have had in mind.
        let (guessed, mut failed): (Vec<_>, Vec<_>) =
            failed.into_iter().partition(|(trial, _)| !trial.setting.guessed.is_empty());
        let guesses = [Guess::Positive, Guess::Small, Guess::Large, Guess::Negative];
        for (place, guess) in
            guesses.into_iter().enumerate().take(if relation == Relation::Equal { 4 } else { 1 })
        {
            if place > 1
                && failed.iter().all(|(trial, _)| trial.judgement.verdict != Verdict::Refuted)
            {
                break;
            }
            for (_, values) in &guessed {
                let trial = self.trial(scope, step, guess, values)?;
                if trial.judgement.verdict.holds() {
                    let ranges = trial
                        .setting
                        .declarations
                        .variables
                        .iter()
                        .filter(|(name, _)| trial.setting.guessed.contains(&name.text));
                    let ranges: Vec<String> =
                        ranges.map(|(name, range)| format!("{} in {range}", name.text)).collect();
                    return Err(format!(
                        "{UNDECIDED}: it holds for {}, which the document does not state",
                        ranges.join(", ")
                    ));
                }
                failed.extend((place < 2).then(|| (trial, values.clone())));
            }
        }
        // A divergent sum refutes nothing where the range was guessed. The best witness has all its numbers given.
        let is_refuted = |(trial, _): &(Trial, Names)| {
            trial.judgement.witness.is_some()
                && trial.judgement.verdict == Verdict::Refuted
                && (trial.setting.guessed.is_empty() || trial.judgement.reason.is_none())
        };
        failed.retain(is_refuted);
        failed.sort_by_key(|(trial, values)| {
            (
                !trial.is_numeric(),
                trial.setting.guessed.len().min(1),
                values.len(),
                std::cmp::Reverse(trial.is_small()),
            )
        });
        let Some((trial, values)) = failed.into_iter().next() else {
            return Err(format!("{UNDECIDED}: {undecided}"));
        };
        let sentence = &self.sentences[chain.formula.position.sentence];
        let failure = Failure {
            scope,
            chain,
            index,
            step,
            sentence,
            is_numeric: trial.is_numeric(),
            values: &values,
            has_guessed_ranges: !trial.setting.guessed.is_empty(),
        };
        failure.doubt().map_or(Ok(()), Err)?;
        let repairs = work::metered(self.context.limits, || {
            repair::suggest(&trial.program, &trial.setting.statement, &trial.judgement, self.seed)
        });
        failure.lack_of_evidence(&repairs).map_or(Ok(trial.judged(repairs)), Err)
    }
}

impl Trial {
    fn is_numeric(&self) -> bool {
        self.judgement.witness.as_ref().is_some_and(|witness| !witness.has_place())
    }

    /// Whether its guesses were the narrow ones, in which series converge and roots are real.
    fn is_small(&self) -> bool {
        self.setting.guess == Guess::Small
    }

    fn judged(self, suggestions: Vec<repair::Suggestion>) -> Judged {
        let Trial { setting, mut judgement, .. } = self;
        judgement.assumptions.extend(setting.assumptions);
        let claim = Claim {
            id: Word::default(),
            statement: setting.statement,
            fix: None,
            cause: None,
            impact: None,
            note: None,
        };
        Judged { claim, judgement, suggestions, declarations: setting.declarations }
    }
}
