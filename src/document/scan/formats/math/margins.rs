//! Remarks beside a row, over a relation or in a tag.

use super::super::names::words;
use super::super::tree::Note;
use super::conditions::{is_condition, is_led};
use super::links::{links, trimmed};
use super::plain::undecorated;
use super::prose::{Piece, pieces};
use super::segments::Segment;
use super::texts::{JOINING, REASONS};
use crate::syntax::latex::tokens::Token;

/// Where the remark starts that fills the rest of a row. `goes_on` says whether the next row
/// carries on a chain.
pub fn margin(row: &[Segment], is_first_row: bool, goes_on: bool) -> Option<usize> {
    let last_aligned = row.iter().rposition(|segment| segment.is_aligned);
    let last_relation = row.iter().rposition(|segment| segment.has_relation);
    let first = row.iter().position(|segment| !segment.tokens.is_empty()).unwrap_or(0);
    let starts_remark = |at: usize| {
        let segment = &row[at];
        let lead = words(&segment.words).next().unwrap_or_default();
        let is_parenthesised =
            segment.is_parenthesised || segment.words.trim_start().starts_with(['(', '[']);
        let is_reason = REASONS.contains(&lead.as_str());
        let is_beside = at > first;
        let is_in_column =
            is_beside && segment.after_tab && (last_aligned.is_some() || last_relation < Some(at));
        if JOINING.contains(&lead.as_str()) && (is_led(segment) || !is_parenthesised)
            || segment.after_arrow
            || segment.starts_with_link()
        {
            false
        } else if !is_beside {
            let is_set_in = segment.after_tab || segment.after_gap;
            !is_first_row
                && (is_parenthesised && (is_set_in || last_relation.is_none())
                    || is_reason && is_set_in)
        } else if segment.has_words() {
            let is_all_words = last_relation < Some(at);
            is_parenthesised
                || is_in_column
                || is_reason && is_all_words
                || goes_on && (is_reason || segment.after_gap)
        } else {
            let is_substitution = goes_on
                && last_aligned.is_some()
                && segment.has_relation
                && !row[at..]
                    .iter()
                    .take(8)
                    .any(|next| next.tokens.iter().any(|token| token.is(',')));
            let is_apart =
                is_parenthesised || is_in_column && segment.has_relation && last_aligned.is_some();
            is_apart
                && (!is_condition(segment)
                    || is_substitution && segment.tokens.iter().any(|token| token.is('=')))
        }
    };
    (last_aligned.map_or(0, |at| at + 1)..row.len()).find(|&at| starts_remark(at))
}

pub fn note_of_margin(margin: Vec<Segment>) -> Note {
    let mut note = Note::default();
    for segment in margin {
        note.words.extend(words(&segment.words));
        match text_only(&segment.tokens) {
            Some(text) => note.words.extend(words(&text)),
            None => note.formulas.push(segment.tokens),
        }
    }
    note
}

/// The text of tokens that are no more than a `\text`, or nothing at all.
fn text_only(tokens: &[Token]) -> Option<String> {
    let is_text = tokens.first().is_none_or(|first| first.is_command(super::texts::TEXTS));
    (is_text && links(tokens).is_empty()).then(|| super::prose::text_of(tokens))
}

pub fn note_of_label(label: &[Token]) -> Note {
    let mut note = Note::default();
    for piece in pieces(label) {
        match piece {
            Piece::Text(text) => note.words.extend(words(&text)),
            Piece::Math(tokens) => note.formulas.push(trimmed(&undecorated(tokens)).to_vec()),
        }
    }
    note.formulas.retain(|formula| !formula.is_empty());
    note
}
