//! An expression whose value can be had in any form.

use super::exact::{Exact, to_big_rational};
use super::floats::{rounded_by, to_decimal};
use super::prepared::{Calculation, Request, check_digits};
use crate::analysis::binary::FloatType;
use crate::base::error::Error;
use crate::base::files::read_file;
use crate::base::limits::Limits;
use crate::document::outputs::Outputs;
use crate::report::comparison::Comparison;
use num_rational::BigRational;
use rug::{Float, Rational};
use rust_decimal::Decimal;
use std::path::{Path, PathBuf};

/// An expression of the audit language. Nothing is computed until a value is asked for, and every
/// value is exact or correctly rounded, with ties to even.
///
/// ```
/// use obelus::Formula;
///
/// let mean = Formula::new("sum(n * (1 - rho) * rho^n, n, 0, inf)").set("rho", (3, 4));
/// assert_eq!(mean.to_rational()?, 3);
/// assert_eq!(Formula::new("sqrt(2)").to_digits(5)?, "1.4142");
/// assert_eq!(Formula::new("diff(x/(1 - x), x)").to_exact()?, "1/(x^2 - 2*x + 1)");
/// # Ok::<(), obelus::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula(pub(crate) Request);

/// The value of an expression to this many significant digits, correctly rounded.
///
/// ```
/// assert_eq!(obelus::evaluate("erlang.c(144, 143)", 6)?, "0.901283");
/// # Ok::<(), obelus::Error>(())
/// ```
pub fn evaluate(expression: &str, digits: u64) -> Result<String, Error> {
    Formula::new(expression).to_digits(digits)
}

impl Formula {
    /// An expression in plain syntax, with any LaTeX between dollars.
    pub fn new(expression: impl Into<String>) -> Formula {
        Formula(Request { text: expression.into(), ..Request::default() })
    }

    /// Gives a name its value, in place of any earlier one.
    pub fn set(mut self, name: &str, value: impl Into<Exact>) -> Formula {
        self.0.settings.retain(|(known, _)| known != name);
        self.0.settings.push((name.into(), value.into().0));
        self
    }

    /// Takes the variables and definitions of an audit file.
    pub fn with_file(self, path: impl Into<PathBuf>) -> Formula {
        Formula(Request { context: Some(path.into()), ..self.0 })
    }

    /// Sets the limits on input and work.
    pub fn limits(self, limits: Limits) -> Formula {
        Formula(Request { limits, ..self.0 })
    }

    fn computed<T>(
        &self,
        is_exact: bool,
        compute: impl FnOnce(&Calculation) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let prepared = self.0.prepare(&[], is_exact)?;
        let calculation = Calculation::new(&prepared);
        let value = compute(&calculation)?;
        calculation.check_unconditional().map(|()| value)
    }

    /// The value to this many significant digits.
    pub fn to_digits(&self, digits: u64) -> Result<String, Error> {
        check_digits(digits, &self.0.limits)?;
        self.computed(false, |calculation| calculation.digits(digits))
    }

    /// The exact value in plain syntax; a formula if some names have no value.
    pub fn to_exact(&self) -> Result<String, Error> {
        self.computed(true, |calculation| calculation.exact_text())
    }

    /// The exact value, if it is known to be rational.
    pub fn to_rational(&self) -> Result<Rational, Error> {
        let not_rational = || Error::undecided("the value is not known to be rational");
        self.computed(false, |calculation| {
            calculation.exact()?.as_rational().cloned().ok_or_else(not_rational)
        })
    }

    /// The exact value, if it is known to be rational.
    pub fn to_big_rational(&self) -> Result<BigRational, Error> {
        self.to_rational().map(|value| to_big_rational(&value))
    }

    /// The nearest float of this many bits.
    pub fn to_float(&self, bits: u32) -> Result<Float, Error> {
        let digits = (u64::from(bits) * 302).div_ceil(1000);
        check_digits(digits, &self.0.limits)?;
        self.computed(false, |calculation| {
            calculation
                .read_real(digits, &|value| rounded_by(value, |end| Ok(Float::with_val(bits, end))))
        })
    }

    /// The nearest double; an error if that would be infinite.
    pub fn to_f64(&self) -> Result<f64, Error> {
        self.computed(false, |calculation| calculation.double())
    }

    /// The nearest `Decimal`, which has at most 28 places.
    pub fn to_decimal(&self) -> Result<Decimal, Error> {
        self.computed(false, |calculation| {
            calculation.read_real(30, &|value| rounded_by(value, to_decimal))
        })
    }

    /// The error of each output of a floating-point function, with this formula as the truth.
    ///
    /// ```
    /// use obelus::{FloatType, Formula, Outputs};
    ///
    /// let mut outputs = Outputs::new(&["x"], FloatType::F64);
    /// for x in [1e-8, 0.5, 2.0_f64] {
    ///     outputs.push(&[x], (1.0 + x).sqrt() - 1.0);
    /// }
    /// let comparison = Formula::new("sqrt(1 + x) - 1").compare(&outputs)?;
    /// assert!(comparison.max_ulps() > 1e7);
    /// assert_eq!(comparison.worst(1)[0].inputs(), [1e-8]);
    /// # Ok::<(), obelus::Error>(())
    /// ```
    pub fn compare(&self, outputs: &Outputs) -> Result<Comparison, Error> {
        self.0.compare(outputs, None, None)
    }

    /// The same for a CSV file, whose headings name the inputs. The outputs are under `column`, or
    /// else in the one other column. Each cell is read as the nearest value of the type.
    pub fn compare_csv(
        &self,
        path: impl AsRef<Path>,
        column: Option<&str>,
        float: FloatType,
    ) -> Result<Comparison, Error> {
        let text = read_file(path.as_ref(), &self.0.limits).map_err(Error::input)?;
        self.compare(&self.0.read_outputs(path.as_ref(), text, column, float)?)
    }
}
