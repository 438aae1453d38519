//! A float as programs print it.

use crate::algebra::rationals;
use crate::analysis::binary::FloatType;
use crate::syntax::names::typed;
use crate::syntax::numeral::Numeral;
use rug::{Integer, Rational};

/// No program prints a float with a longer text or a larger exponent than this.
const LONGEST: usize = 5000;

pub struct Printed {
    pub value: f64,
    /// Its significant digits, if it is a decimal.
    pub digits: Option<usize>,
}

/// The nearest value of the type to a decimal or a hexadecimal such as `0x1.8p-3`, or a word for a
/// value that is not finite. Tables write NaN as nothing.
pub fn read(cell: &str, float: FloatType, has_decimal_comma: bool) -> Option<Printed> {
    let text = cell.chars().map(typed).collect::<String>().trim().to_lowercase();
    let text = if has_decimal_comma { text.replace(',', ".") } else { text };
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(&text);
    let (size, digits) = match unsigned {
        _ if text.len() > LONGEST || unsigned.starts_with(['-', '+']) => return None,
        "" if !text.is_empty() => return None,
        "" | "nan" | "na" | "nan(ind)" => (f64::NAN, None),
        "inf" | "infinity" => (f64::INFINITY, None),
        _ if unsigned.starts_with("0x") => (float.nearest(&hexadecimal(&unsigned[2..])?), None),
        _ => {
            // Fortran writes `1.5D-03`.
            let numeral = Numeral::read(&unsigned.replace('d', "e"))
                .filter(|numeral| numeral.exponent.unsigned_abs() <= LONGEST as u64)?;
            let digits = numeral.digits.trim_start_matches('0').len();
            (float.nearest(&rationals::of_numeral(&numeral).ok()?), Some(digits))
        }
    };
    Some(Printed { value: sign * size, digits })
}

fn hexadecimal(text: &str) -> Option<Rational> {
    let (mantissa, power) = text.split_once('p').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = Some(format!("{whole}{fraction}"))
        .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    let shift = isize::from(power.parse::<i16>().ok()?) - 4 * fraction.len() as isize;
    Some(Rational::from(Integer::from_str_radix(&digits, 16).ok()?) << shift)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn double(cell: &str) -> Option<f64> {
        read(cell, FloatType::F64, false).map(|printed| printed.value)
    }

    #[test]
    fn floats_are_read_as_languages_print_them() {
        for (cell, value) in [
            ("0.1", 0.1),
            (" -1.5D-03", -0.0015),
            ("+1E+2", 100.0),
            ("-0x1.8p-3", -0.1875),
            ("0X.8P1", 1.0),
            ("-Infinity", f64::NEG_INFINITY),
            ("1e999", f64::INFINITY),
            ("−2", -2.0),
        ] {
            assert_eq!(double(cell), Some(value), "{cell}");
        }
        assert!(["", "NA", "-nan"].iter().all(|cell| double(cell).unwrap().is_nan()));
        assert_eq!(read("0,1", FloatType::F32, true).unwrap().value, f64::from(0.1f32));
    }

    #[test]
    fn other_text_is_no_float() {
        for cell in
            ["-", "--1", "1,5", "0x", "0x-1", "0x1_0", "1e", "1e99999999", "1/2", "five", "1 2"]
        {
            assert_eq!(double(cell), None, "{cell}");
        }
    }
}
