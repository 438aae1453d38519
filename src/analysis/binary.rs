//! The binary floating-point types of IEEE 754: rounding to them, and errors in their last place.

use super::rounding::{nearest_even, round_rational};
use crate::algebra::rationals::of_numeral;
use crate::base::fault::Outcome;
use crate::syntax::numeral::Numeral;
use rug::{Float, Rational};

/// A binary floating-point type. Its values are passed as the `f64`s that equal them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum FloatType {
    /// Half precision
    F16,
    /// Single precision
    F32,
    /// Double precision
    #[default]
    F64,
}

impl std::fmt::Display for FloatType {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

/// The `e` with `2^e <= |value| < 2^(e + 1)`, for a value that is not zero.
fn binade(value: &Rational) -> i64 {
    let bits = |part: &rug::Integer| part.significant_digits::<bool>() as i64;
    let guess = bits(value.numer()) - bits(value.denom());
    guess - i64::from(value.clone().abs() >> (guess as isize) < 1)
}

impl FloatType {
    /// The bits of the significand, with the leading one.
    pub(crate) fn bits(self) -> i64 {
        [11, 24, 53][self as usize]
    }

    /// Every finite value is below 2 to this power.
    pub(crate) fn ceiling(self) -> i64 {
        [16, 128, 1024][self as usize]
    }

    /// The least positive value is 2 to this power.
    pub(crate) fn floor(self) -> i64 {
        3 - self.ceiling() - self.bits()
    }

    /// The values from `|value|` up are 2 to this power apart.
    fn spacing(self, value: &Rational) -> i64 {
        match value.is_zero() {
            true => self.floor(),
            false => self.floor().max(binade(value) + 1 - self.bits()),
        }
    }

    /// The nearest value, with ties to even; infinite where IEEE 754 overflows.
    pub(crate) fn nearest(self, value: &Rational) -> f64 {
        let spacing = self.spacing(value);
        let units = nearest_even(&(value.clone().abs() >> spacing as isize));
        let size = match i64::from(units.significant_bits()) + spacing > self.ceiling() {
            true => f64::INFINITY,
            false => (Float::with_val(53, units) << spacing as isize).to_f64(),
        };
        if value.is_negative() { -size } else { size }
    }

    /// `output - truth` in ulps of `rounded`, the value nearest to the truth, to four significant
    /// digits and at most three decimals. For one `rounded` it is monotone in the truth.
    pub(crate) fn error(
        self,
        output: &Rational,
        truth: &Rational,
        rounded: &Rational,
    ) -> Outcome<Numeral> {
        let ulps = Rational::from(output - truth) >> self.spacing(rounded) as isize;
        if *ulps.as_abs() < 1 {
            return Ok(Numeral {
                digits: nearest_even(&(ulps * 1000u16)).to_string(),
                exponent: -3,
            });
        }
        round_rational(&ulps, 4)
    }

    /// The shortest decimal that reads back as this value.
    pub(crate) fn shown(self, value: f64) -> String {
        let reads_back = |text: &String| {
            let exact = Numeral::read(text).and_then(|numeral| of_numeral(&numeral).ok());
            exact.is_some_and(|exact| self.nearest(&exact) == value)
        };
        let shortest = (0..9)
            .take_while(|_| self != FloatType::F64)
            .map(|places| format!("{value:.places$e}"))
            .find(reads_back);
        format!("{:?}", shortest.and_then(|text| text.parse().ok()).unwrap_or(value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exact(text: &str) -> Rational {
        of_numeral(&Numeral::read(text).unwrap()).unwrap()
    }

    #[test]
    fn rounding_agrees_with_the_standard_library() {
        let mantissas = [
            "1",
            "-2.4703282292062327",
            "2.4703282292062328",
            "7.006492321624085",
            "1.7976931348623158",
            "1.7976931348623159",
            "3.4028235677973366",
            "3.4028235677973367",
            "9.007199254740993",
            "1.6777217",
            "2.2250738585072011",
            "0",
        ];
        for (mantissa, power) in
            mantissas.iter().flat_map(|own| (-330..312).map(move |power| (own, power)))
        {
            let text = format!("{mantissa}e{power}");
            let [double, single] =
                [FloatType::F64, FloatType::F32].map(|own| own.nearest(&exact(&text)).to_bits());
            assert_eq!(double, text.parse::<f64>().unwrap().to_bits(), "{text}");
            assert_eq!(single, f64::from(text.parse::<f32>().unwrap()).to_bits(), "{text}");
        }
        let halves = ["65519", "65520", "2049", "2051", "3e-8"]
            .map(|text| FloatType::F16.nearest(&exact(text)));
        assert_eq!(halves, [65504.0, f64::INFINITY, 2048.0, 2052.0, 2f64.powi(-24)]);
    }

    #[test]
    fn an_ulp_is_the_gap_above_the_rounded_value() {
        let error = |output: f64, truth: &str| {
            let [output, rounded] = [output, FloatType::F64.nearest(&exact(truth))]
                .map(|own| Rational::from_f64(own).unwrap());
            FloatType::F64.error(&output, &exact(truth), &rounded).unwrap().to_string()
        };
        assert_eq!(error(0.1, "0.1"), "0.400");
        assert_eq!(error(1f64.next_up(), "1"), "1.000");
        assert_eq!(error(1f64.next_down(), "1"), "-0.500");
        assert_eq!(error(1f64.next_down(), "0.999999999999999999999"), "-0.500");
        assert_eq!(error(1e-323, "0"), "2.000");
        assert_eq!(error(1.0, "0"), "2.024e323");
    }

    #[test]
    fn narrow_values_are_shown_short() {
        assert_eq!(FloatType::F32.shown(0.1f32.into()), "0.1");
        assert_eq!(FloatType::F64.shown(0.1f32.into()), "0.10000000149011612");
        assert_eq!(FloatType::F32.shown(f64::NEG_INFINITY), "-inf");
    }
}
