//! A cell is refuted only if it has one reading.

use crate::base::error::Mistake;
use crate::base::fault::Fault;
use crate::judge::{Judgement, Verdict};
use crate::syntax::audit::{Claim, Statement};
use crate::syntax::tree::Relation;

/// What the file leaves open about a cell.
pub struct Doubts {
    pub reading: Option<Mistake>,
    /// A doubt about the printed number itself, which is told even if the cell holds.
    pub remark: Option<String>,
    /// Whether that left no claim to judge.
    pub is_unread: bool,
}

impl Doubts {
    /// A refutation becomes an error if it may come from a misread number, or from a variable
    /// whose value the table meant to give. What holds for all values of a variable holds anyway.
    pub fn qualify(&self, claim: &Claim, mut judgement: Judgement) -> Judgement {
        if judgement.verdict != Verdict::Refuted && !self.is_unread {
            judgement.remarks.extend(self.remark.clone());
            return judgement;
        }
        let mut free = judgement.witness.iter().flat_map(|witness| &witness.at);
        let unset = free.find(|(name, _)| !ranges_over(&claim.statement, name)).map(|(name, _)| {
            Mistake::new(claim.id.span, format!("nothing sets `{name}` for this cell")).with_help(
                format!("give it a column, a heading such as `{name} = 1`, or `at {name} = ...`"),
            )
        });
        let Some(Mistake { message, span, help }) = unset.or(self.reading.clone()) else {
            return judgement;
        };
        let help = help.map_or(String::new(), |help| format!("; {help}"));
        Judgement::from_fault(Fault::domain(message + &help).at(span))
    }
}

/// Whether the claim asks for all values of a variable, by naming it after `for`. Printed digits
/// belong to one value.
fn ranges_over(statement: &Statement, name: &str) -> bool {
    statement.conditions.iter().any(|condition| condition.free_names().contains(&name))
        && statement.chain.steps().iter().all(|(_, relation, _)| *relation != Relation::Rounds)
}
