//! Putting the segments of a display together into chains.

use super::super::names::words;
use super::super::tree::{Formula, Note};
use super::Item;
use super::conditions::{is_condition, is_led, is_slight, with_lists};
use super::joining::join;
use super::links::{is_operator, is_unfinished, links, trimmed};
use super::margins::{margin, note_of_label, note_of_margin};
use super::plain::undecorated;
use super::prose::{Piece, pieces};
use super::segments::{Row, Segment, is_modulus};
use super::texts::JOINING;
use crate::syntax::latex::tokens::Token;
use std::collections::BTreeMap;

/// A formula that may still grow. Until it is whole, a note's `link` counts the tokens before it.
struct Chain {
    formula: Formula,
    /// Its place among the items.
    place: usize,
    has_relation: bool,
    is_aligned: bool,
}

#[derive(Default)]
struct Assembler {
    items: Vec<Item>,
    chains: Vec<Chain>,
    /// The chain whose relations stand in each column.
    columns: BTreeMap<usize, usize>,
    /// The chain that took the latest segment, and the one that a new row would carry on.
    latest: Option<usize>,
    leading: Option<usize>,
    /// Whether the latest segment became a condition.
    is_in_condition: bool,
    /// Whether punctuation, words or an arrow have come since the latest segment.
    is_interrupted: bool,
    is_full_stop_due: bool,
}

/// Where a segment stands.
#[derive(Clone, Copy)]
struct Setting {
    starts_row: bool,
    /// Whether the next row starts with an aligned relation.
    is_above_link: bool,
    /// Whether its row holds another formula that is no condition.
    has_neighbour: bool,
}

pub fn assemble(rows: Vec<Row>, display: Option<usize>) -> Vec<Item> {
    let mut assembler = Assembler::default();
    let mut rows = rows.into_iter().peekable();
    while let Some(row) = rows.next() {
        let below = rows
            .peek()
            .and_then(|next| next.segments.first())
            .filter(|next| next.starts_with_link());
        assembler.preface(&row.preface);
        assembler.row(row.segments, below.is_some(), below.is_some_and(|next| next.is_aligned));
    }
    assembler.end_sentence();
    for Chain { mut formula, place, .. } in assembler.chains {
        number_notes(&mut formula);
        formula.displays.extend(display);
        assembler.items[place] = Item::Formula(formula);
    }
    assembler.items
}

fn number_notes(formula: &mut Formula) {
    if !formula.notes.is_empty() {
        let links = links(&formula.tokens);
        for note in &mut formula.notes {
            note.link =
                links.partition_point(|(_, place)| place.start < note.link).saturating_sub(1);
        }
    }
}

impl Assembler {
    fn end_sentence(&mut self) {
        if std::mem::take(&mut self.is_full_stop_due) {
            self.items.push(Item::FullStop);
        }
    }

    fn preface(&mut self, text: &[Token]) {
        if text.is_empty() {
            return;
        }
        self.end_sentence();
        self.is_interrupted = true;
        self.items.extend(pieces(text).into_iter().filter_map(|piece| match piece {
            Piece::Text(text) => Some(Item::Words(text)),
            Piece::Math(tokens) => {
                let tokens = trimmed(&undecorated(tokens)).to_vec();
                (!tokens.is_empty())
                    .then(|| Item::Formula(Formula { tokens, ..Formula::default() }))
            }
        }));
    }

    fn row(&mut self, segments: Vec<Segment>, goes_on: bool, is_above_link: bool) {
        let mut segments = with_lists(segments);
        let margin =
            margin(&segments, self.chains.is_empty(), goes_on).map(|at| segments.split_off(at));
        let (mut starts_row, mut aligned) = (true, None);
        self.is_in_condition = false;
        let formulas = segments.iter().filter(|segment| !segment.tokens.is_empty());
        let has_neighbour = formulas
            .skip(1)
            .any(|next| next.has_relation && !next.starts_with_link() && !is_condition(next));
        for segment in segments {
            let (is_empty, is_aligned) = (segment.tokens.is_empty(), segment.is_aligned);
            self.segment(segment, Setting { starts_row, is_above_link, has_neighbour });
            starts_row &= is_empty;
            aligned = aligned.or(self.latest.filter(|_| is_aligned));
        }
        self.leading = aligned.or(self.latest);
        if let Some(margin) = margin {
            let ends =
                |last: &Segment| last.after_full_stop || last.words.trim_end().ends_with('.');
            self.is_full_stop_due |= margin.first().is_some_and(|first| first.after_full_stop)
                || margin.last().is_some_and(ends);
            self.note(note_of_margin(margin), 0);
        }
    }

    /// Adds a note to the latest chain, so many tokens before its end.
    fn note(&mut self, note: Note, from_end: usize) {
        let Some(formula) = self.latest.map(|latest| &mut self.chains[latest].formula) else {
            return;
        };
        formula.is_qualified |= note.words.iter().any(|word| word == "mod" || word == "modulo");
        formula.notes.push(Note { link: formula.tokens.len().saturating_sub(from_end), ..note });
    }

    fn segment(&mut self, mut segment: Segment, setting: Setting) {
        let (labels, length) = (std::mem::take(&mut segment.labels), segment.tokens.len());
        self.is_full_stop_due |= segment.after_full_stop;
        self.is_interrupted |= segment.after_mark || segment.after_arrow || segment.has_words();
        let target = match setting.starts_row || segment.after_tab {
            true => self
                .columns
                .get(&segment.column)
                .copied()
                .filter(|_| segment.starts_with_link() || setting.starts_row),
            false => None,
        };
        let target = target.or(if setting.starts_row { self.leading } else { self.latest });
        match target {
            _ if length == 0 => self.lead_in(&segment, true),
            Some(target) if self.continues(&self.chains[target], &segment, setting) => {
                self.extend(target, segment, setting)
            }
            Some(_) if self.narrows(&segment, setting) => self.narrow(segment),
            _ => self.start(segment, setting),
        }
        self.is_interrupted &= length == 0;
        for (before, label) in labels {
            let note = note_of_label(&label);
            let is_tag = before >= length;
            if !is_tag || !note.formulas.is_empty() || note.words.iter().any(|word| word.len() > 1)
            {
                self.note(note, length.saturating_sub(before));
            }
        }
    }

    fn continues(&self, chain: &Chain, segment: &Segment, setting: Setting) -> bool {
        let condition = chain.formula.conditions.last().filter(|_| self.is_in_condition);
        let (first, earlier) = (&segment.tokens[0], condition.unwrap_or(&chain.formula.tokens));
        let is_indented = segment.after_tab || segment.after_gap;
        if segment.starts_with_link() {
            return !segment.after_arrow
                && (setting.starts_row || !segment.has_words() && !self.is_full_stop_due);
        }
        if self.is_interrupted || segment.is_parenthesised {
            return false;
        }
        if earlier.last().is_some_and(is_unfinished)
            || is_modulus(&segment.tokens) && !segment.has_relation
        {
            return true;
        }
        match (is_operator(first), segment.has_relation) {
            (true, false) => {
                !(first.is('-') && !is_indented && setting.is_above_link && chain.has_relation)
            }
            (true, true) if !chain.has_relation => true,
            (true, true) if segment.is_aligned => false,
            (true, true) => !first.is('-') || setting.starts_row && is_indented && chain.is_aligned,
            // A factor may go on in the next row, unless that heads a chain of its own.
            (false, false) if setting.starts_row => {
                let is_new_head = chain.has_relation
                    && setting.is_above_link
                    && !(is_indented && chain.is_aligned);
                let is_filler = first.is_command(&["vdots", "cdots", "dots", "ldots"])
                    && segment.tokens.len() == 1;
                !is_new_head
                    && !is_filler
                    && !setting.has_neighbour
                    && (chain.has_relation || setting.is_above_link)
            }
            (false, false) => is_differential(&segment.tokens),
            (false, true) => false,
        }
    }

    fn extend(&mut self, target: usize, segment: Segment, setting: Setting) {
        self.is_in_condition &= self.latest == Some(target) && !segment.is_aligned;
        let chain = &mut self.chains[target];
        chain.has_relation |= segment.has_relation;
        chain.is_aligned |= segment.is_aligned;
        let condition = chain.formula.conditions.last_mut().filter(|_| self.is_in_condition);
        let (length, has_words) = (segment.tokens.len(), segment.has_words());
        join(condition.unwrap_or(&mut chain.formula.tokens), segment.tokens);
        if setting.starts_row && segment.has_relation {
            self.columns.insert(segment.column, target);
        }
        (self.latest, self.is_full_stop_due) = (Some(target), false);
        if has_words {
            let note = Note { words: words(&segment.words).collect(), ..Note::default() };
            self.note(note, length - 1);
        }
    }

    fn narrows(&self, segment: &Segment, setting: Setting) -> bool {
        let is_set_in =
            segment.is_parenthesised || is_led(segment) && (segment.after_tab || segment.after_gap);
        let is_beside = !setting.starts_row || is_set_in && !setting.has_neighbour;
        let is_own_column = segment.is_aligned && !is_led(segment);
        let follows_formula =
            self.latest.is_some_and(|latest| !is_slight(&self.chains[latest].formula.tokens));
        is_beside
            && !is_own_column
            && !segment.words.contains(':')
            && !self.is_full_stop_due
            && follows_formula
            && is_condition(segment)
    }

    fn narrow(&mut self, segment: Segment) {
        if !is_plainly_joined(&segment) {
            self.lead_in(&segment, true);
        }
        self.is_in_condition = true;
        if let Some(latest) = self.latest {
            self.chains[latest].formula.conditions.push(segment.tokens);
        }
    }

    /// Passes on what comes before a segment. Beside a formula, unknown words may narrow that.
    fn lead_in(&mut self, segment: &Segment, is_beside: bool) {
        let is_stray = !segment.tokens.is_empty() && !segment.has_relation;
        if let Some(latest) =
            self.latest.filter(|_| is_beside && !self.is_full_stop_due && !segment.after_arrow)
        {
            self.chains[latest].formula.is_qualified |= is_stray || !is_plainly_joined(segment);
        }
        if segment.has_words() || segment.after_arrow || !segment.tokens.is_empty() {
            self.end_sentence();
        }
        self.items.extend(segment.after_arrow.then_some(Item::Arrow));
        self.items
            .extend(segment.has_words().then(|| Item::Words(segment.words.replace('.', " "))));
        self.is_full_stop_due |=
            segment.tokens.is_empty() && segment.words.trim_end().ends_with('.');
    }

    fn start(&mut self, segment: Segment, setting: Setting) {
        self.lead_in(&segment, !setting.starts_row);
        if setting.starts_row {
            self.columns = self.columns.split_off(&(segment.column + 2));
        }
        if setting.starts_row || segment.is_aligned || segment.column == 0 || segment.after_arrow {
            self.columns.insert(segment.column, self.chains.len());
        }
        (self.latest, self.is_in_condition) = (Some(self.chains.len()), false);
        let Segment { tokens, has_relation, is_aligned, .. } = segment;
        let formula = Formula { tokens, ..Formula::default() };
        self.chains.push(Chain { formula, place: self.items.len(), has_relation, is_aligned });
        // It holds the place until the chain is whole.
        self.items.push(Item::FullStop);
    }
}

fn is_plainly_joined(segment: &Segment) -> bool {
    words(&segment.words).all(|word| JOINING.contains(&word.as_str()))
}

fn is_differential(tokens: &[Token]) -> bool {
    let is_font = |token: &&Token| {
        token.is('{') || token.is_command(&["mathrm", "text", "rm", "operatorname"])
    };
    tokens
        .iter()
        .find(|token| !is_font(token) && !token.is_space())
        .is_some_and(|first| first.is('d'))
}
