//! Words and signs which say that the numbers of a table are scaled, as `in %` does.

use super::cell::{looks_numeric, names_a_scale, plain};
use super::heading::Names;
use super::number::Notation;
use crate::syntax::audit::Word;
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{Expr, Node};
use std::collections::BTreeMap;

/// Each power of ten by which a whole side or term is multiplied or divided, as its exponent if that is written out.
fn factors_of_ten(formula: &Expr, is_factor: bool) -> Vec<Option<i64>> {
    let exponent = |Numeral { digits, exponent }| {
        let zeros = digits.len() - digits.trim_end_matches('0').len();
        Some(exponent + zeros as i64).filter(|power| *power != 0 && digits.trim_matches('0') == "1")
    };
    match &formula.node {
        Node::Power(base, _) if is_factor && base.node == Node::Number("10".into()) => vec![None],
        Node::Number(text) if is_factor => {
            Vec::from_iter(Numeral::read(text).and_then(exponent).map(Some))
        }
        Node::Chain(..) | Node::Sum(_) | Node::Product(_) => {
            let is_product = matches!(formula.node, Node::Product(_));
            formula
                .children()
                .into_iter()
                .flat_map(|part| factors_of_ten(part, is_product))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Whether a claim has a factor that may be the scale in these words.
pub fn applies(claim: &Expr, scale: &str) -> bool {
    let is_percent = scale.contains('%') || scale.to_lowercase().contains("cent");
    factors_of_ten(claim, false)
        .iter()
        .any(|power| !is_percent || power.is_some_and(|own| own.abs() == 2))
}

/// The scales in a table's titles, notes and cells, wherever they stand.
#[derive(Default)]
pub struct Scales<'a> {
    /// By the first column that each may span.
    spanning: BTreeMap<usize, &'a Word>,
    /// The first percentage in each column.
    percentages: BTreeMap<usize, &'a Word>,
}

impl<'a> Scales<'a> {
    pub fn of(rows: &'a [Vec<Word>], names: &Names, notation: Notation) -> Scales<'a> {
        let has_numbers = |row: &Vec<Word>| row.iter().any(|cell| looks_numeric(&cell.text));
        let width = rows.iter().filter(|row| has_numbers(row)).map(Vec::len).max().unwrap_or(0);
        let mut scales = Scales::default();
        for (number, row) in rows.iter().enumerate() {
            // The scale in a heading is that of its own column.
            if names.is_heading(row)
                && row.len() <= width
                && rows.get(number + 1).is_some_and(has_numbers)
            {
                continue;
            }
            for (place, cell) in
                row.iter().enumerate().filter(|(_, cell)| names_a_scale(&cell.text))
            {
                match notation.number(cell) {
                    Ok(_) if cell.text.contains('%') => {
                        scales.percentages.entry(place).or_insert(cell)
                    }
                    // A power of ten with no number at the start of its row may be a unit.
                    Ok(_)
                        if looks_numeric(&row[0].text) || !plain(&cell.text).starts_with("10^") =>
                    {
                        continue;
                    }
                    _ => scales
                        .spanning
                        .entry(if row.len() == width { place } else { 0 })
                        .or_insert(cell),
                };
            }
        }
        scales
    }

    pub fn over(&self, place: usize) -> Option<&'a Word> {
        let spanning = self.spanning.range(..=place).next_back().map(|(_, cell)| cell);
        self.percentages.get(&place).or(spanning).copied()
    }
}

/// Whether a claim has 100 or its reciprocal anywhere, even inside a call.
pub fn may_apply_percent(claim: &Expr) -> bool {
    claim
        .descendants()
        .into_iter()
        .any(|part| factors_of_ten(part, true).iter().flatten().any(|power| power.abs() == 2))
}
