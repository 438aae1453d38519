//! Remarks beside a row, over a relation or in a tag.

use super::super::names::words;
use super::super::tree::Note;
use super::conditions::{is_condition, is_led};
use super::links::{links, trimmed};
use super::plain::undecorated;
use super::prose::{Piece, pieces, text_of};
use super::segments::Segment;
use super::texts::{JOINING, REASONS, TEXTS};
use crate::syntax::latex::tokens::Token;

/// What a row's surroundings say about a segment in it.
#[derive(Clone, Copy)]
struct Place {
    /// Whether a formula comes before it in its row.
    is_beside: bool,
    is_row_aligned: bool,
    /// Whether no relation follows in its row.
    is_past_relations: bool,
    /// Whether the next row carries on a chain.
    goes_on: bool,
}

/// Where the remark starts that fills the rest of a row.
pub fn margin(row: &[Segment], is_first_row: bool, goes_on: bool) -> Option<usize> {
    let last_aligned = row.iter().rposition(|segment| segment.is_aligned);
    let last_relation = row.iter().rposition(|segment| segment.has_relation);
    let first = row.iter().position(|segment| !segment.tokens.is_empty()).unwrap_or(0);
    (last_aligned.map_or(0, |at| at + 1)..row.len()).find(|&at| {
        let (is_row_aligned, is_past_relations) =
            (last_aligned.is_some(), last_relation < Some(at));
        let place = Place { is_beside: at > first, is_row_aligned, is_past_relations, goes_on };
        (place.is_beside || !is_first_row) && starts_remark(&row[at], place)
    })
}

fn starts_remark(segment: &Segment, place: Place) -> bool {
    let lead = words(&segment.words).next().unwrap_or_default();
    let is_parenthesised =
        segment.is_parenthesised || segment.words.trim_start().starts_with(['(', '[']);
    let is_joined = JOINING.contains(&lead.as_str()) && (is_led(segment) || !is_parenthesised);
    if is_joined || segment.after_arrow || segment.starts_with_link() {
        return false;
    }
    let is_reason = REASONS.contains(&lead.as_str());
    let is_in_column = segment.after_tab && (place.is_row_aligned || place.is_past_relations);
    if !place.is_beside {
        let is_set_in = segment.after_tab || segment.after_gap;
        is_parenthesised && (is_set_in || place.is_past_relations) || is_reason && is_set_in
    } else if segment.has_words() {
        let interrupts_chain = place.goes_on && (is_reason || segment.after_gap);
        is_parenthesised || is_in_column || is_reason && place.is_past_relations || interrupts_chain
    } else {
        // In the middle of a chain, `k = j + 1` renames an index and does not narrow it.
        let has = |sign| segment.tokens.iter().any(|token| token.is(sign));
        let is_substitution = place.goes_on && place.is_row_aligned && has('=') && !has(',');
        let is_apart = is_parenthesised || is_in_column && segment.has_relation;
        is_apart && (is_substitution || !is_condition(segment))
    }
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
    let is_text = tokens.first().is_none_or(|first| first.is_command(TEXTS));
    (is_text && links(tokens).is_empty()).then(|| text_of(tokens))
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
