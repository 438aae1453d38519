//! Joining the parts of a chain that is broken over rows or displays.

use super::super::groups::space;
use super::super::tree::{Formula, Note};
use super::links::{is_unfinished, link, links};
use crate::syntax::latex::tokens::Token;

pub fn starts_with_link(formula: &Formula) -> bool {
    link(&formula.tokens).is_some()
}

/// Joins two parts of a formula. A sign that is repeated across the break counts once.
pub fn join(tokens: &mut Vec<Token>, more: Vec<Token>) {
    let Some(first) = more.first() else { return };
    tokens.pop_if(|last| last.kind == first.kind && is_unfinished(last) && !last.is('-'));
    tokens.push(space(first.span));
    tokens.extend(more);
}

/// Whether a formula carries on the one in the display, or between the dollars, just before it.
pub fn carries_on(earlier: &Formula, next: &Formula) -> bool {
    let is_display = !next.displays.is_empty();
    let adds_terms = is_display
        && next
            .tokens
            .first()
            .is_some_and(|first| first.is('+') || first.is_command(&["times", "cdot"]));
    let is_awaited = earlier.tokens.last().is_some_and(is_unfinished) && earlier.tokens.len() > 1;
    !next.is_consequence && (starts_with_link(next) || adds_terms || is_awaited)
}

pub fn append(earlier: &mut Formula, next: Formula) {
    /// Counting the links anew for each note would take quadratic time in an endless chain.
    const LONGEST_WITH_NOTES: usize = 20_000;
    let is_noted = !next.notes.is_empty() && earlier.tokens.len() < LONGEST_WITH_NOTES;
    let own = if is_noted { links(&next.tokens).len() } else { 0 };
    join(&mut earlier.tokens, next.tokens);
    if is_noted {
        let before = links(&earlier.tokens).len().saturating_sub(own.max(1));
        earlier
            .notes
            .extend(next.notes.into_iter().map(|note| Note { link: note.link + before, ..note }));
    }
    earlier.conditions.extend(next.conditions);
    earlier.is_qualified |= next.is_qualified;
    earlier.displays.extend(next.displays);
}
