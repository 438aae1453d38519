//! What narrows a formula, as `n \ge 1` or `k = 1, 2, \dots` does.

use super::super::groups::sign;
use super::super::names::words;
use super::super::tree::Link;
use super::links::sides;
use super::segments::Segment;
use crate::syntax::latex::tokens::{Token, spell};
use crate::syntax::tree::Relation;

const DOTS: &[&str] = &["dots", "ldots", "cdots", "dotsc", "dotsb"];
/// No list of names, as in `m, n \ge 0`, has more tokens.
const LONGEST_SUBJECT: usize = 100;

fn ends_in_dots(tokens: &[Token]) -> bool {
    match tokens {
        [.., a, b, c] if a.is('.') && b.is('.') && c.is('.') => true,
        _ => tokens.last().is_some_and(|last| last.is_command(DOTS)),
    }
}

/// A name, a number or a little more, as in the sides of a condition.
pub fn is_slight(tokens: &[Token]) -> bool {
    tokens
        .iter()
        .filter(|token| !token.is_space() && !token.is('{') && !token.is('}'))
        .nth(4)
        .is_none()
}

/// Whether a word such as "for" leads to the segment.
pub fn is_led(segment: &Segment) -> bool {
    words(&segment.words)
        .any(|word| ["for", "if", "when", "whenever", "provided"].contains(&word.as_str()))
}

/// Whether the tokens look like `n \ge 1`, `x \in A` or, for an index, `n = 0, 1, \dots`.
pub fn is_condition(segment: &Segment) -> bool {
    if !segment.has_relation || segment.after_arrow || segment.starts_with_link() {
        return false;
    }
    let (sides, links) = sides(&segment.tokens);
    let is_index = ["i", "j", "k", "l", "m", "n", "\\ell"]
        .contains(&spell(sides[0]).split(',').next().unwrap_or(""));
    let has = |wanted: &[Link]| links.iter().any(|(link, _)| wanted.contains(link));
    let is_list = sides.last().is_some_and(|values| {
        values.iter().any(|token| token.is(',')) && values.iter().all(|token| !token.is('('))
    });
    let has_dots = segment.tokens.iter().any(|token| token.is_command(DOTS));
    if links.is_empty() || is_led(segment) {
        !links.is_empty()
    } else if has(&[Link::Defines, Link::Identical]) || links[0].1.is_command(&["sim", "propto"]) {
        false
    } else if has(&[Link::Plain(Relation::Equal), Link::Plain(Relation::Rounds)]) {
        is_index && (is_slight(sides[1]) || is_list || has_dots)
            || is_slight(sides[0])
                && is_list
                && has_dots
                && sides[1].split(|token| token.is(',')).next().is_some_and(is_slight)
    } else {
        sides.iter().filter(|side| !is_slight(side)).count() <= 1
    }
}

fn is_item(segment: &Segment) -> bool {
    !segment.has_relation
        && !segment.tokens.is_empty()
        && (is_slight(&segment.tokens) || ends_in_dots(&segment.tokens))
}

fn is_name(segment: &Segment) -> bool {
    is_item(segment)
        && segment.tokens.iter().all(|token| !token.is_space())
        && segment.tokens[0].char().is_none_or(char::is_alphabetic)
        && !ends_in_dots(&segment.tokens)
}

fn follows_comma(segment: &Segment) -> bool {
    segment.after_mark
        && !segment.after_full_stop
        && !segment.after_arrow
        && !segment.is_parenthesised
        && segment.words.is_empty()
}

/// Puts the lists in `m, n \ge 0` and `n = 1, 2, \dots` together again, within one row.
pub fn with_lists(segments: Vec<Segment>) -> Vec<Segment> {
    let mut joined: Vec<Segment> = Vec::new();
    let mut segments = segments.into_iter().peekable();
    while let Some(segment) = segments.next() {
        let starts_subjects = is_name(&segment)
            && segments
                .peek()
                .is_some_and(|next| follows_comma(next) && (next.has_relation || is_name(next)));
        let goes_on = |last: &&mut Segment| {
            let is_value = last.has_relation
                && is_item(&segment)
                && (!starts_subjects || ends_in_dots(&last.tokens));
            let is_subject = !last.has_relation
                && (1..LONGEST_SUBJECT).contains(&last.tokens.len())
                && last.tokens.split(|token| token.is(',')).all(is_slight);
            follows_comma(&segment) && (is_value || is_subject && !segment.tokens.is_empty())
        };
        match joined.last_mut().filter(goes_on) {
            Some(last) => {
                last.tokens.push(sign(',', segment.tokens[0].span));
                last.tokens.extend(segment.tokens);
                last.has_relation |= segment.has_relation;
            }
            None => joined.push(segment),
        }
    }
    joined
}
