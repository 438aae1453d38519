//! The number that a cell spells.

use super::cell::{is_digits, plain, without_footnote, without_markup};
use crate::base::error::{Mistake, Parsed};
use crate::syntax::audit::Word;
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{Expr, Node, Operand};

/// What a file shows of its decimal mark, which decides `1,234` and `1.234`.
#[derive(Clone, Copy)]
pub struct Notation {
    has_semicolons: bool,
    has_decimal_comma: bool,
    has_decimal_point: bool,
    /// As in `0,5 ± 0,1`, which is enough for a doubt and not for a reading.
    hints_at_a_decimal_comma: bool,
}

pub struct Number {
    pub value: Expr,
    /// Another way to read it, if the file leaves one open.
    pub doubt: Option<Mistake>,
}

/// As `1,234,567` and `1,234.5` do with commas.
fn groups_by(mark: char, text: &str) -> bool {
    let whole = text.split(if mark == ',' { '.' } else { ',' }).next().unwrap_or("");
    is_thousands(whole, mark) && (whole.len() < text.len() || whole.matches(mark).count() > 1)
}

/// Whether the digits that a cell starts with show this to be the decimal mark.
fn shows_decimal(mark: char, cell: &Word) -> bool {
    let text = plain(without_footnote(&cell.text));
    let unsigned = text.trim_start_matches(['-', '+']);
    let rest =
        unsigned.trim_start_matches(|sign: char| sign.is_ascii_digit() || ",.".contains(sign));
    let digits = &unsigned[..unsigned.len() - rest.len()];
    let is_decimal = |(whole, places)| is_digits(whole) && is_digits(places);
    // A label such as `1.1a` is no number.
    decimal(&format!("1{rest}")).is_some()
        && (digits.split_once(mark).is_some_and(is_decimal) && !is_thousands(digits, mark)
            || groups_by(if mark == ',' { '.' } else { ',' }, digits))
}

impl Notation {
    pub fn of(rows: &[Vec<Word>], delimiter: u8) -> Notation {
        let shows = |mark: char| rows.iter().flatten().any(|cell| shows_decimal(mark, cell));
        Notation {
            has_semicolons: delimiter == b';',
            has_decimal_comma: shows(','),
            has_decimal_point: shows('.'),
            hints_at_a_decimal_comma: rows.iter().flatten().any(|cell| {
                let first = cell.text.split([' ', '(', '±', '€']).next().unwrap_or("");
                shows_decimal(',', &Word { text: first.into(), span: cell.span })
            }),
        }
    }

    /// A decimal, a percentage, a fraction or a mixed number.
    pub fn number(self, cell: &Word) -> Parsed<Number> {
        let text = plain(without_markup(without_footnote(&cell.text)));
        let is_grouped = self.has_decimal_point
            && !self.has_decimal_comma
            && is_thousands(text.trim_start_matches('-'), ',');
        let text = if is_grouped { text.replace(',', "") } else { text };
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(&text).trim_start();
        let numeral = |text: &str| decimal(text).map(|text| Expr::number(text, cell.span));
        let size = match unsigned.split_once('/') {
            Some((top, bottom)) => fraction(top.trim(), bottom.trim(), &numeral),
            None => numeral(unsigned),
        };
        let Some(size) = size else {
            let message = format!("expected a decimal or a fraction, found `{}`", cell.text);
            return Err(Mistake::new(cell.span, message));
        };
        let value = if text.starts_with('-') { size.negated() } else { size };
        let may_be_marked =
            ["10$^", "10¹", "10²", "10³"].iter().any(|own| cell.text.starts_with(own))
                && !unsigned.contains('-');
        let marked = may_be_marked
            .then(|| Mistake::new(cell.span, "this may be 10 with the mark of a footnote"));
        Ok(Number { value, doubt: self.doubt(unsigned, cell)?.or(marked) })
    }

    /// One mark before three digits is a decimal mark only as far as the rest of the file says so.
    fn doubt(self, text: &str, cell: &Word) -> Parsed<Option<Mistake>> {
        let may_group = |mark: char| {
            text.split(|sign: char| !sign.is_ascii_digit() && !",.".contains(sign))
                .any(|part| part.matches(mark).count() == 1 && is_thousands(part, mark))
        };
        let ambiguity = || {
            Mistake::new(cell.span, format!("`{text}` may be a decimal or a number of thousands"))
                .with_help(
                    "write a decimal with the file's one decimal mark, and thousands with none",
                )
        };
        if !may_group(',') {
            let may_be_continental = self.has_decimal_comma
                || self.hints_at_a_decimal_comma
                || self.has_semicolons && !self.has_decimal_point;
            Ok((may_group('.') && may_be_continental).then(ambiguity))
        } else if self.has_decimal_comma && !self.has_decimal_point {
            Ok(None)
        } else if self.has_semicolons {
            Ok(Some(ambiguity()))
        } else {
            Err(ambiguity())
        }
    }
}

/// Whether the text is an integer in groups of this size, counted from the right.
fn is_grouped(text: &str, mark: char, size: usize) -> bool {
    let Some((first, rest)) = text.split_once(mark) else { return false };
    (is_digits(first) && first.len() <= size && !first.starts_with('0'))
        && rest.split(mark).all(|group| is_digits(group) && group.len() == size)
}

fn is_thousands(text: &str, mark: char) -> bool {
    is_grouped(text, mark, 3)
}

/// `3/4`, or `1 3/4` with a proper fraction. `1 234/567` may be either, so it is neither.
fn fraction(top: &str, bottom: &str, numeral: &dyn Fn(&str) -> Option<Expr>) -> Option<Expr> {
    if [top, bottom].iter().any(|part| part.contains(['*', '%', 'x'])) {
        return None;
    }
    let Some((whole, top)) = top.split_once(' ') else {
        return Some(numeral(top)?.over(numeral(bottom)?));
    };
    let top = top.trim_start();
    let is_proper = top.parse::<u64>().ok()? < bottom.parse::<u64>().ok()?;
    if !is_proper || !is_digits(whole) || is_thousands(&format!("{whole} {top}"), ' ') {
        return None;
    }
    let (whole, part) = (numeral(whole)?, numeral(top)?.over(numeral(bottom)?));
    let span = whole.span;
    Some(Expr::new(Node::Sum(vec![Operand::plain(whole), Operand::plain(part)]), span))
}

/// An unsigned decimal as the audit language writes it, with the same last place.
fn decimal(text: &str) -> Option<String> {
    let (text, shift) = text.strip_suffix('%').map_or((text, 0), |rest| (rest, -2));
    let (mantissa, exponent) = match text.split_once(['*', 'x']) {
        Some((mantissa, scale)) => (mantissa, Some(exponent_of_ten(scale)?)),
        None if text.starts_with("10^") => ("1", Some(exponent_of_ten(text)?)),
        None => match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, Some(exponent.trim())),
            None => (text, None),
        },
    };
    let mantissa = positional(mantissa.trim())?;
    let text = match (exponent, shift) {
        (None, 0) => mantissa,
        (Some(exponent), 0) => format!("{mantissa}e{exponent}"),
        _ => format!(
            "{mantissa}e{}",
            exponent.unwrap_or("0").parse::<i32>().ok()?.checked_add(shift)?
        ),
    };
    Numeral::read(&text).map(|_| text)
}

/// The `-3` of `10^-3`, `10^{-3}` or `10^(-3)`.
fn exponent_of_ten(scale: &str) -> Option<&str> {
    let exponent = scale.trim().strip_prefix("10^")?;
    let within = |open, close| exponent.strip_prefix(open)?.strip_suffix(close);
    Some(within('{', '}').or(within('(', ')')).unwrap_or(exponent).trim())
}

/// Digits without their grouping, and with a point for the decimal mark.
fn positional(text: &str) -> Option<String> {
    let last_mark = text.chars().rfind(|sign| ",.".contains(*sign));
    let mark = last_mark.filter(|mark| text.matches(*mark).count() == 1);
    let (whole, places) = mark.and_then(|mark| text.split_once(mark)).unwrap_or((text, ""));
    let is_whole = whole.is_empty()
        || is_digits(whole)
        || [',', '.', ' ', '\''].iter().any(|mark| is_thousands(whole, *mark))
        || is_grouped(whole, ' ', 5);
    // Long decimals are printed in groups, of which only the last may be short.
    let groups: Vec<&str> = places.split(' ').collect();
    let are_places = places.is_empty()
        || groups.iter().all(|group| is_digits(group))
            && groups.iter().rev().skip(1).all(|group| group.len() >= 3);
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    let point = if mark.is_some() { "." } else { "" };
    (is_whole && are_places).then(|| format!("{}{point}{}", digits(whole), digits(places)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<String> {
        let cell = Word { text: without_markup(text).into(), ..Word::default() };
        Notation::of(&[], b',').number(&cell).ok().map(|number| number.value.to_string())
    }

    #[test]
    fn a_number_keeps_its_value_and_its_last_place() {
        for (text, value) in [
            ("**0.50**", "0.50"),
            ("$\\mathbf{0{,}50}$", "0.50"),
            ("− 0.5", "-0.5"),
            ("0.50**", "0.50"),
            ("0.50$^{\\dagger}$", "0.50"),
            ("3.1$\\times10^{-3}$", "3.1e-3"),
            ("2 3/4", "2 + 3/4"),
            ("-2¾", "-(2 + 3/4)"),
            ("$-\\frac{3}{4}$", "-3/4"),
            ("2\\tfrac{3}{4}", "2 + 3/4"),
            ("12.50 %", "12.50e-2"),
            ("2.5×10⁻¹²", "2.5e-12"),
            ("2.5 \\cdot 10^{3}", "2.5e3"),
            ("$10^{-3}$", "1e-3"),
            ("0.5\\footnote{See the text.}", "0.5"),
            ("1,234,567", "1234567"),
            ("1.234,5", "1234.5"),
            ("12 345.678 9", "12345.6789"),
            ("3.14159 26535", "3.1415926535"),
        ] {
            assert_eq!(read(text).as_deref(), Some(value), "{text}");
        }
    }

    #[test]
    fn what_is_not_one_number_is_refused() {
        let texts = "1 2|0.5 1|0.5 0.6|1 3/2|1 234/567|1.5 1/2|1,234|1,23,4|1.2.3|2²|0.5^2|(0.5)|--1|\
            1-2|1/2/3|1/2%|1/2*10^3|2*10²3|~~1~~|<0.1|5 ms|1e|.|%|1e99999999999";
        texts.split('|').for_each(|text| assert_eq!(read(text), None, "{text}"));
    }
}
