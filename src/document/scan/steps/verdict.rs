//! The rigorous verdict on a setting, with all that it assumes.

use super::examination::{Failure, Step};
use super::linearity::abstracted;
use super::ranges::Guess;
use super::setting::Setting;
use super::slips::Mend;

use crate::base::limits::Limits;
use crate::base::work;
use crate::eval::{Declarations, Program};
use crate::judge::repair::{self, Suggestion};
use crate::judge::{Judgement, Question, Verdict, judge};
use crate::syntax::audit::{Claim, Range, Statement, Word};
use crate::syntax::latex::prose::{INSIDE_MEANS, Notation};
use crate::syntax::tree::{Expr, Relation};

/// Steps for the search for corrections of one finding.
const REPAIR_EFFORT: u64 = 600_000;
/// Steps for a verdict that can be no better than `tested`.
const STAND_IN_EFFORT: u64 = 100_000;

pub struct Judged {
    pub claim: Claim,
    pub judgement: Judgement,
    pub suggestions: Vec<Suggestion>,
    /// What the document declared for it.
    pub declarations: Declarations,
}

impl Step<'_> {
    fn judged(
        &self,
        declarations: Declarations,
        statement: Statement,
    ) -> Result<(Judged, Program), String> {
        let program = self.program(declarations.clone())?;
        let question = Question::new(&program, &statement).map_err(|mistake| mistake.message)?;
        let has_stand_in =
            declarations.variables.iter().any(|(name, _)| name.text.ends_with("_any"));
        let limits = self.limits();
        let work = if has_stand_in { limits.work.min(STAND_IN_EFFORT) } else { limits.work };
        let judgement =
            work::metered(Limits { work, ..limits }, || judge(&program, &question, self.seed));
        let claim = Claim {
            id: Word::default(),
            statement,
            fix: None,
            cause: None,
            impact: None,
            note: None,
        };
        Ok((Judged { claim, judgement, suggestions: Vec::new(), declarations }, program))
    }

    fn judged_in(
        &self,
        setting: &Setting,
        guess: Guess,
        statement: Statement,
    ) -> Result<(Judged, Program), String> {
        let (mut judged, program) = self.judged(setting.declarations(guess), statement)?;
        let assumptions = setting.assumptions(&judged);
        judged.judgement.assumptions.extend(assumptions);
        Ok((judged, program))
    }

    /// The verdict on a setting that held at a point; or why that is no verdict.
    pub(super) fn confirmed(&self, setting: &Setting) -> Result<Judged, String> {
        if let Some(objection) = self.objection(setting) {
            return Err(objection);
        }
        if let Some(proved) = self.proved_by_linearity(setting) {
            return Ok(proved);
        }
        let (mut judged, _) =
            self.judged_in(setting, Guess::Anywhere, setting.statement(self.relation))?;
        if !judged.judgement.verdict.holds() {
            return Err(self.where_it_holds(setting, &judged.judgement));
        }
        if setting.has_stand_in() {
            judged.judgement = Judgement {
                verdict: Verdict::Tested,
                method: "with a stand-in for what is unknown".into(),
                ..judged.judgement
            };
        }
        Ok(judged)
    }

    /// Nothing is proved on a range that was only guessed, but such a range is worth naming.
    fn where_it_holds(&self, setting: &Setting, judgement: &Judgement) -> String {
        let narrowed = |guess| {
            let statement = match guess {
                Guess::Natural => setting.statement(self.relation),
                _ => setting.cautious_statement(self.relation),
            };
            let (judged, _) = self.judged(setting.declarations(guess), statement).ok()?;
            let guessed = judged.declarations.variables.iter().filter(|(name, _)| {
                setting.free().contains(&name.text) && !setting.is_stated(&name.text)
            });
            let ranges = guessed.map(|(name, range)| format!("{} in {range}", name.text));
            let all: Vec<String> = ranges
                .chain(judged.claim.statement.conditions.iter().map(Expr::to_string))
                .collect();
            judged.judgement.verdict.holds().then(|| all.join(", "))
        };
        let is_refuted = judgement.verdict == Verdict::Refuted;
        let is_worth_it = is_refuted
            && self.relation == Relation::Equal
            && !setting.free().is_empty()
            && !setting.has_stand_in();
        match [Guess::Natural, Guess::Positive, Guess::Small]
            .into_iter()
            .filter(|_| is_worth_it)
            .find_map(narrowed)
        {
            Some(ranges) => {
                format!("not decided: it holds for {ranges}, which the document does not state")
            }
            None if is_refuted => {
                "it holds for some values and not for others, so it may be a condition".into()
            }
            None => format!("not decided: {}", judgement.reason.as_deref().unwrap_or_default()),
        }
    }

    /// A proof in which each sum or integral of an unknown function is a variable of its own.
    fn proved_by_linearity(&self, setting: &Setting) -> Option<Judged> {
        let is_plain = setting
            .lowering
            .clauses
            .iter()
            .all(|clause| setting.lowering.is_stand_in(&clause.name.text));
        (is_plain
            && !setting.lowering.unknown.is_empty()
            && !setting.reading.is_flipped(INSIDE_MEANS))
        .then_some(())?;
        let (mut statement, mut declarations) =
            (setting.statement(self.relation), setting.declarations(Guess::Anywhere));
        let (chain, parts) =
            abstracted(&statement.chain, &|name| setting.lowering.is_stand_in(name))?;
        let span = chain.span;
        declarations.clauses.clear();
        declarations.variables.extend(
            parts
                .iter()
                .map(|(name, _)| (Word { text: name.clone(), span }, Range::all_reals(span))),
        );
        statement.chain = chain;
        let (mut judged, _) = self
            .judged(declarations, statement)
            .ok()
            .filter(|(judged, _)| judged.judgement.verdict == Verdict::Proved)?;
        let meanings = parts
            .iter()
            .map(|(name, meaning)| format!("{name} stands for {meaning}, which has a real value"));
        judged.judgement.assumptions =
            setting.assumptions(&judged).into_iter().chain(meanings).collect();
        Some(judged)
    }

    /// A refutation with a witness that the author would accept. A divergent sum is none where the
    /// range was guessed.
    pub fn refuted(
        &self,
        Failure { setting, .. }: &Failure,
        mend: Option<&Mend>,
        wants_repairs: bool,
    ) -> Option<Judged> {
        let is_guessed = setting
            .free()
            .iter()
            .any(|name| !setting.is_stated(name) && setting.lowering.variables.contains_key(name));
        let attempt = |guess| {
            let (judged, program) =
                self.judged_in(setting, guess, setting.cautious_statement(self.relation)).ok()?;
            let diverges = judged.judgement.witness.as_ref().is_some_and(|witness| {
                [&witness.left, &witness.right].contains(&&"diverges".into())
            });
            (judged.judgement.verdict == Verdict::Refuted && !(diverges && is_guessed))
                .then_some((judged, program))
        };
        let (mut judged, program) =
            [Guess::Small, Guess::Positive].into_iter().find_map(attempt)?;
        let search = || {
            work::capped(REPAIR_EFFORT, || {
                repair::suggest(&program, &judged.claim.statement, &judged.judgement, self.seed)
            })
        };
        let found = if wants_repairs { self.metered(search) } else { Vec::new() };
        let own = mend.map(|mend| mend.suggestion(&judged.claim.statement));
        judged.suggestions = match own {
            Some(own) if found.first().is_none_or(|best| best.patch.is_none()) => vec![own],
            _ => found,
        };
        Some(judged)
    }
}

impl Setting<'_> {
    fn assumptions(&self, judged: &Judged) -> Vec<String> {
        let (free, statement) = (self.free(), &judged.claim.statement);
        let variables = judged
            .declarations
            .variables
            .iter()
            .filter(|(name, _)| free.contains(&name.text) && !name.text.ends_with("_any"));
        let ranges = variables.map(|(name, range)| {
            format!(
                "{} in {range}{}",
                name.text,
                if self.is_stated(&name.text) { "" } else { " (not stated in full)" }
            )
        });
        let definitions = judged.declarations.clauses.iter().map(|clause| {
            match self.lowering.is_stand_in(&clause.name.text) {
                true => format!("{clause}, as one of the functions that it may be"),
                false => clause.to_string(),
            }
        });
        let values = statement.fixed.iter().map(|(name, value)| format!("{} = {value}", name.text));
        let constant = self.reading.frame.up_to_a_constant.iter().map(|variable| {
            format!(
                "the sides are equal up to a constant, so both are differentiated in {variable}"
            )
        });
        let dots = self.reading.has_dots.then(|| format!("the dots mean {}", statement.chain));
        let cut = self.reading.frame.cut.iter().map(|cut| {
            format!(
                "the sides are series at {0} = 0, cut short of {0}^{1}",
                cut.variable, cut.order
            )
        });
        let unit = self.reading.frame.has_imaginary_j.then(|| "j is the imaginary unit".into());
        let sizes = self.reading.notations.contains(&Notation::Unit).then(|| {
            "the sides have one dimension; only the sizes of their units are compared".into()
        });
        let means = self.reading.is_flipped(INSIDE_MEANS).then(|| {
            "each mean is over three outcomes, as one of the distributions that it may be".into()
        });
        let sets =
            self.reading.notations.contains(&Notation::SomeRange).then(|| {
                "a range that is not given in full is any interval, or 1 to any count".into()
            });
        ranges
            .chain(statement.conditions.iter().map(Expr::to_string))
            .chain(definitions)
            .chain(values)
            .chain(constant)
            .chain(dots)
            .chain(cut)
            .chain(unit)
            .chain(sizes)
            .chain(means)
            .chain(sets)
            .collect()
    }
}
