//! The sheets of an `.xlsx` file as text with tabs, each number to the digits that its cell shows.

use crate::algebra::rationals;
use crate::base::limits::{Limits, past};
use crate::syntax::numeral::Numeral;
use calamine::{DataRef, NumberFormat, Reader, SheetType, SheetVisible, Xlsx};
use rug::Rational;
use std::collections::{BTreeMap, HashMap};
use std::io::{Cursor, Read};

/// The significant digits that a spreadsheet keeps, and the most that its general format shows.
const KEPT: usize = 15;
const GENERAL: usize = 10;
/// How many times the limit on a file its unpacked XML may take.
const UNPACKED: u64 = 8;
const WIDEST_MERGE: usize = 100;

pub struct Sheet {
    pub name: String,
    /// Row `n` is line `n`.
    pub text: String,
    /// The number behind each cell, by the place where the cell starts.
    pub stored: HashMap<u32, String>,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub fn sheets(bytes: &[u8], limits: &Limits) -> Result<Vec<Sheet>, String> {
    let damaged =
        |error: calamine::XlsxError| format!("it is no `.xlsx` workbook, or is damaged ({error})");
    check_unpacked_size(bytes, limits)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let shown = book
        .sheets_metadata()
        .iter()
        .filter(|own| own.typ == SheetType::WorkSheet && own.visible == SheetVisible::Visible);
    let (mut sheets, mut room) = (Vec::new(), limits.file_size);
    for name in Vec::from_iter(shown.map(|own| own.name.clone())) {
        let merged = book.merge_cells_by_sheet_name(&name).map_err(damaged)?;
        let (mut reader, mut cells) =
            (book.worksheet_cells_reader(&name).map_err(damaged)?, BTreeMap::new());
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let format = reader.styles().get(style).and_then(|own| own.number_format.as_ref());
            let (text, stored) = content(cell.get_value(), format.map_or("", code));
            room = room.checked_sub(text.len() as u64).ok_or_else(|| too_large(limits))?;
            cells.extend((!text.is_empty()).then_some((cell.get_position(), (text, stored))));
        }
        // A number that is merged across columns stands in each.
        for region in merged {
            let Some(number) =
                cells.get(&region.start).filter(|(_, stored)| stored.is_some()).cloned()
            else {
                continue;
            };
            let further = (region.start.1..=region.end.1).take(WIDEST_MERGE);
            room = room
                .checked_sub((further.clone().count() * number.0.len()) as u64)
                .ok_or_else(|| too_large(limits))?;
            cells.extend(further.map(|column| ((region.start.0, column), number.clone())));
        }
        sheets.push(laid_out(name, cells, &mut room).ok_or_else(|| too_large(limits))?);
    }
    Ok(sheets)
}

fn too_large(limits: &Limits) -> String {
    past("it unpacks to too much", "file-size", limits.file_size)
}

/// The sizes that an archive states cannot be trusted, so its parts are unpacked once to count them.
fn check_unpacked_size(bytes: &[u8], limits: &Limits) -> Result<(), String> {
    let damaged = |error: &dyn std::fmt::Display| format!("it is a damaged archive ({error})");
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let mut room = limits.file_size.saturating_mul(UNPACKED);
    for index in 0..archive.len() {
        let mut part =
            archive.by_index(index).map_err(|error| damaged(&error))?.take(room.saturating_add(1));
        let size =
            std::io::copy(&mut part, &mut std::io::sink()).map_err(|error| damaged(&error))?;
        room = room.checked_sub(size).ok_or_else(|| too_large(limits))?;
    }
    Ok(())
}

fn laid_out(
    name: String,
    cells: BTreeMap<(u32, u32), (String, Option<String>)>,
    room: &mut u64,
) -> Option<Sheet> {
    let (mut sheet, mut at) = (Sheet { name, text: String::new(), stored: HashMap::new() }, (0, 0));
    for ((row, column), (text, stored)) in cells {
        let (lines, tabs) = (row - at.0, if row == at.0 { column - at.1 } else { column });
        *room = room.checked_sub(u64::from(lines) + u64::from(tabs))?;
        sheet.text += &("\n".repeat(lines as usize) + &"\t".repeat(tabs as usize));
        sheet.stored.extend(stored.map(|stored| (sheet.text.len() as u32, stored)));
        sheet.text += &text.replace(['\t', '\n', '\r'], " ").replace('"', "″");
        at = (row, column);
    }
    Some(sheet)
}

/// The codes of the currency formats depend on the country, and so are not in the file.
fn code(format: &NumberFormat) -> &str {
    match format.format_id {
        Some(5 | 6) => "0",
        Some(7 | 8) => "0.00",
        _ => &format.format_code,
    }
}

fn content(value: &DataRef, format: &str) -> (String, Option<String>) {
    let number = |value: f64| {
        (
            shown(value, format)
                .unwrap_or_else(|| format!("{} in the format {format}", general(value, GENERAL))),
            Some(general(value, KEPT)),
        )
    };
    match value {
        DataRef::Float(value) => number(*value),
        DataRef::Int(value) => number(*value as f64),
        DataRef::String(text) => (text.clone(), None),
        DataRef::SharedString(text) => ((*text).into(), None),
        DataRef::Empty => (String::new(), None),
        DataRef::Error(error) => (error.to_string(), None),
        DataRef::Bool(truth) => (truth.to_string(), None),
        _ => ("(a date)".into(), None),
    }
}

fn general(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match rounded.abs() {
        size if size == 0.0 || (1e-6..10f64.powi(digits as i32)).contains(&size) => {
            rounded.to_string()
        }
        ..1.0 => format!("{rounded:e}"),
        // Without its zeros, a large number would be judged to too few digits.
        ..1e15 => format!("{value:.0}"),
        _ => format!("{value:.*e}", digits - 1),
    }
}

/// A format's signs for digits, without its colours, padding and quoted words.
fn pattern(format: &str) -> String {
    let (mut signs, mut kept) = (format.chars(), String::new());
    while let Some(sign) = signs.next() {
        match sign {
            '"' | '[' => _ = signs.find(|&own| own == if sign == '"' { '"' } else { ']' }),
            '\\' | '_' | '*' => _ = signs.next(),
            _ => kept.push(sign.to_ascii_uppercase()),
        }
    }
    kept
}

/// None for a format that scales, chooses by a condition, or shows a fraction.
/// A spreadsheet rounds its 15 digits, away from zero at a tie.
fn shown(value: f64, format: &str) -> Option<String> {
    let whole = pattern(format);
    let mut sections = whole.split(';');
    let first = sections.next()?;
    let pattern =
        sections.next().filter(|_| value < 0.0).unwrap_or(first).trim_end_matches([' ', ')']);
    let is_engineering =
        pattern.contains('E') && pattern.split(['.', 'E']).next()?.matches(['0', '#']).count() > 1;
    let is_scaled =
        pattern.ends_with(',') || format.matches('%').count() != whole.matches('%').count();
    if ["[<", "[>", "[=", "‰"].iter().any(|own| format.contains(own))
        || pattern.contains('/')
        || is_engineering
        || is_scaled
    {
        return None;
    }
    if !pattern.contains(['0', '#']) {
        return Some(general(value, GENERAL));
    }
    let (mantissa, is_scientific) =
        pattern.split_once('E').map_or((pattern, false), |(mantissa, _)| (mantissa, true));
    let places = |signs: &[char]| {
        mantissa
            .split_once('.')
            .map_or(0, |(_, places)| places.matches(signs).count().min(30) as i64)
    };
    let kept = format!("{:.*e}", KEPT - 1, value.abs());
    let mut exponent: i64 = if is_scientific { kept.split_once('e')?.1.parse().ok()? } else { 0 };
    let (percent, mut last) =
        (if pattern.contains('%') { "%" } else { "" }, places(&['0', '#', '?']));
    let scale = rationals::power_of_ten(last - exponent + 2 * percent.len() as i64).ok()?;
    let mut digits = Rational::round(rationals::of_numeral(&Numeral::read(&kept)?).ok()? * scale)
        .into_numer_denom()
        .0;
    if is_scientific && digits.to_string().len() as i64 > last + 1 {
        (digits, exponent) = (digits / 10u8, exponent + 1);
    }
    while last > places(&['0']) && digits.is_divisible_u(10) {
        (digits, last) = (digits / 10u8, last - 1);
    }
    let padded = format!("{:0>width$}", digits.to_string(), width = last as usize + 1);
    let (whole, fraction) = padded.split_at(padded.len() - last as usize);
    let power = if is_scientific { format!("e{exponent}") } else { String::new() };
    let (sign, point) = (if value < 0.0 { "-" } else { "" }, if last > 0 { "." } else { "" });
    Some(format!("{sign}{whole}{point}{fraction}{power}{percent}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_has_the_digits_of_its_format() {
        for (value, format, text) in [
            (0.2, "0.000", "0.200"),
            (1.005, "0.00", "1.01"),
            (-1234.5, "#,##0;[Red](#,##0)", "-1235"),
            (0.00307, "0.00%", "0.31%"),
            (0.00307, "0.0E+00", "3.1e-3"),
            (0.5, "0.0##\" of 100.00\"", "0.5"),
            (9.996, "0.00E+00", "1.00e1"),
            (-0.33, "0.0000;-0.00", "-0.33"),
            (0.5, "# ?/?", "0.5 in the format # ?/?"),
            (33.3, "0.0\"%\"", "33.3 in the format 0.0\"%\""),
            (3e5, "##0.0E+0", "300000 in the format ##0.0E+0"),
            (3e5, "#,##0,", "300000 in the format #,##0,"),
            (2.0 / 3.0, "General", "0.6666666667"),
            (0.1 + 0.2, "", "0.3"),
            (9e10, "General", "90000000000"),
            (9e20, "General", "9.000000000e20"),
        ] {
            assert_eq!(content(&DataRef::Float(value), format).0, text);
        }
    }
}
