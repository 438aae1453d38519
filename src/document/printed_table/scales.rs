//! Words and signs which say that the numbers of a table are scaled, as `in %` does.

use super::cell::{Notation, looks_numeric, plain};
use super::heading::Names;
use crate::syntax::audit::Word;
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{Expr, Node};
use std::collections::BTreeMap;

const SIGNS: [&str; 12] = [
    "%", "‰", "percent", "permil", "ppm", "hundred", "thousand", "million", "billion", "10^",
    "*10", "x10",
];

/// The value in a setting such as `x = 10%` is no scale.
pub fn names_a_scale(text: &str) -> bool {
    let text = plain(text).to_lowercase();
    let mut parts = text.split('=');
    let first = parts.next().unwrap_or("");
    let later = parts.map(|part| {
        part.trim_start()
            .split_once(' ')
            .map_or("", |(_, rest)| rest)
            .trim_start_matches(['%', '*'])
    });
    let has_sign = |part: &str| {
        part.contains("1e") || SIGNS.iter().any(|sign| part.replace(' ', "").contains(sign))
    };
    std::iter::once(first).chain(later).any(has_sign)
}

/// Each power of ten by which a claim multiplies or divides, as its exponent if that is written out.
pub fn factors_of_ten(claim: &Expr) -> Vec<Option<i64>> {
    let exponent = |factor: &Expr| match &factor.node {
        Node::Power(base, _) if base.node == Node::Number("10".into()) => Some(None),
        Node::Number(text) => {
            let Numeral { digits, exponent } = Numeral::read(text)?;
            let zeros = digits.len() - digits.trim_end_matches('0').len();
            Some(exponent + zeros as i64)
                .filter(|power| *power != 0 && digits.trim_matches('0') == "1")
                .map(Some)
        }
        _ => None,
    };
    let products =
        claim.descendants().into_iter().filter(|part| matches!(part.node, Node::Product(_)));
    products.flat_map(Expr::children).filter_map(exponent).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_is_told_from_the_value_of_a_setting() {
        for text in [
            "Blocking (in \\%) for $x = 8$",
            "For x = 8, in per cent",
            "V (1e-3)",
            "V (×10⁻³)",
            "(in thousands)",
        ] {
            assert!(names_a_scale(text), "{text}");
        }
        for text in ["x = 10%", "x = 10 %", "$x = 10^{3}$", "Table 1 errors"] {
            assert!(!names_a_scale(text), "{text}");
        }
    }
}
