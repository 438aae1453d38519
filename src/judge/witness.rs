//! The simplest witness of a failure, and its values in words.

use super::comparison::{FIRST_PRECISION, Failure, Finding};
use super::effort;
use super::judgement::{Judgement, Verdict, Witness};
use super::proof::Region;
use super::question::{Point, Step};
use super::sampling::simple;
use crate::algebra::{Symbols, rationals};
use crate::analysis::rounding::round_value;
use crate::base::fault::Outcome;
use crate::base::work;
use crate::number::{Context, Value};

impl Step<'_> {
    pub fn refutation(
        self,
        region: &Region,
        mut point: Point,
        mut failure: Box<Failure>,
    ) -> Judgement {
        work::capped(effort::WITNESS, || {
            for place in (0..point.len()).filter(|_| self.irrational.is_none()) {
                for rank in 0..8 {
                    let mut choose = |name: &str, room: &_| match point
                        .iter()
                        .position(|(known, _)| known == name)?
                    {
                        position if position == place => simple(room, rank),
                        position => Some(point[position].1.clone()),
                    };
                    let Some(simpler) = region.symbols.point(&mut choose) else { continue };
                    if simpler == point {
                        break;
                    }
                    if let Ok(Finding::Fails(found)) = work::capped(effort::WITNESS / 4, || {
                        self.compare(&simpler, FIRST_PRECISION)
                    }) {
                        (point, failure) = (simpler, found);
                        break;
                    }
                }
            }
        });
        let Failure { sides, reason, right_digits } = *failure;
        let is_exact = sides.iter().all(|side| side.as_ref().is_ok_and(Value::is_exact));
        let diverging = sides
            .iter()
            .find_map(|side| side.as_ref().err().map(|fault| fault.message().to_owned()));
        let method = match (&diverging, is_exact) {
            (Some(_), _) => "a proof of divergence",
            (None, true) => "exact arithmetic",
            (None, false) => "ball arithmetic",
        };
        let witness = Some(self.witness(point, &sides));
        Judgement {
            witness,
            reason: reason.or(diverging),
            right_digits,
            ..Judgement::new(Verdict::Refuted, method)
        }
    }

    fn witness(self, at: Point, sides: &[Outcome<Value>; 2]) -> Witness {
        let exact_context = Context::exact(Symbols::default());
        let shown = |side: usize| match (&sides[side], self.printed()) {
            (_, Some((printed_side, printed))) if *printed_side == side => {
                (printed.to_string(), None)
            }
            (Err(_), _) => ("diverges".into(), None),
            (Ok(value), printed) => {
                let exactly = || {
                    self.enter_point(&exact_context, &at)
                        .and_then(|_| self.side(&exact_context, side))
                };
                let exact = if value.is_exact() {
                    Some(value.clone())
                } else {
                    work::attempt(effort::WITNESS / 8, exactly).ok()
                };
                let digits =
                    printed.map_or(12, |(_, printed)| 12.max(printed.digits.len() as u64 + 3));
                (described(exact.as_ref(), value, digits), decimal(value, digits))
            }
        };
        let ((left, left_digits), (right, right_digits)) = (shown(0), shown(1));
        let difference = match sides {
            [Ok(one), Ok(other)]
                if left_digits == right_digits
                    && (left.ends_with("...") || right.ends_with("...")) =>
            {
                decimal(&(one - other), 3)
            }
            _ => None,
        };
        let at_irrational =
            self.irrational.iter().map(|own| (own.name.clone(), own.formula())).collect();
        Witness { at, at_irrational, left, right, difference }
    }
}

/// At most this many correct digits of a value, followed by dots.
fn decimal(value: &Value, digits: u64) -> Option<String> {
    let at = |precision| {
        if value.is_exact() {
            Context::balls(precision).imported(value).ok()
        } else {
            Some(value.clone())
        }
    };
    let rounded = |value: Value| {
        (1..=digits).rev().find_map(|digits| round_value(&value, digits).ok().flatten())
    };
    [512 + 4 * digits as u32, 1 << 14]
        .into_iter()
        .find_map(|precision| rounded(at(precision)?))
        .map(|rounded| format!("{rounded}..."))
}

/// The exact form where it is short, and digits where they help.
fn described(exact: Option<&Value>, value: &Value, digits: u64) -> String {
    let (form, is_plain) = match exact {
        Some(Value::Rational(exact)) => (
            (rationals::size(exact) < 140).then(|| exact.to_string()),
            exact.is_integer() || rationals::size(exact) < 24,
        ),
        Some(Value::Form(form)) => (
            Some(form.symbols.to_expr(&form.fraction).to_string()).filter(|text| text.len() < 48),
            false,
        ),
        _ => (None, false),
    };
    match (form, decimal(value, digits).filter(|_| !is_plain)) {
        (Some(form), Some(digits)) => format!("{form} = {digits}"),
        (Some(form), None) => form,
        (None, _) => decimal(value, digits).unwrap_or_else(|| match value.to_ball(32) {
            Ok(ball) => format!("below 1e{} in size", ball.log2_bound() * 3 / 10 + 1),
            Err(_) => "a long exact number".into(),
        }),
    }
}
