//! Signs in one variable, decided completely.
//!
//! A polynomial in a variable and square roots is real and continuous where no radicand is
//! negative, and vanishes only where its norm, the product of its conjugates, does. The real roots
//! of the norm and of the radicands so cut the range into cells, each of which has one sign or lies
//! outside the domain. One point tells which.

use super::rationals::simplest_between;
use super::symbols::{Atom, Extent};
use super::{Signs, Symbols};
use crate::base::fault::Outcome;
use crate::base::work;
use crate::flint::{Ball, Fraction, real_roots};
use rug::{Integer, Rational};

struct Cells {
    variable: usize,
    /// A point of each cell, and each closed end.
    points: Vec<Rational>,
    /// The roots between the cells.
    roots: Vec<Ball>,
}

impl Symbols {
    pub(super) fn signs_by_cells(&self, polynomial: &Fraction) -> Outcome<Option<Signs>> {
        let Some(Cells { variable, points, roots }) = self.cells(polynomial)? else {
            return Ok(None);
        };
        let radicands = self.radicands(polynomial);
        let is_outside = |point: &Rational| {
            let is_negative = |radicand| {
                self.point_signs(radicand, variable, point)
                    .is_ok_and(|signs| !signs.meets(Signs::NONNEGATIVE))
            };
            radicands.iter().any(is_negative)
        };
        let outside: Vec<bool> = points.iter().map(is_outside).collect();
        let mut all = Signs::NONE;
        for (point, _) in points.iter().zip(&outside).filter(|(_, is_outside)| !**is_outside) {
            all = all | self.point_signs(polynomial, variable, point)?;
        }
        // The last points are those of the cells. Between two that are outside, a root may be a lone
        // point of the domain, whose sign no cell tells.
        let cells = &outside[outside.len().saturating_sub(roots.len() + 1)..];
        for (root, beside) in roots.iter().zip(cells.windows(2)) {
            let value =
                self.enclose_at(polynomial, root.precision(), &[(variable, root.clone())])?;
            let signs =
                if value.is_finite() { Signs::of_ball(&value.real_part()) } else { Signs::REAL };
            all = all | if beside == [true; 2] { signs } else { signs & Signs::ZERO };
        }
        Ok(Some(all))
    }

    fn point_signs(
        &self,
        polynomial: &Fraction,
        variable: usize,
        point: &Rational,
    ) -> Outcome<Signs> {
        if polynomial.generators() == [variable] {
            return Ok(Signs::of(
                value_at(&integer_coefficients(polynomial, variable), point).cmp0(),
            ));
        }
        Ok(self.enclosed_signs(polynomial, Some((variable, point)))? & Signs::REAL)
    }

    /// For a fraction in one variable: its name, and points at which it takes all its signs,
    /// but for zeros that are irrational.
    pub fn landmarks(&self, fraction: &Fraction) -> Outcome<Option<(String, Vec<Rational>)>> {
        let polynomial = self.product(&fraction.numerator(), &fraction.denominator())?.numerator();
        let Some(Cells { variable, mut points, roots }) = self.cells(&polynomial)? else {
            return Ok(None);
        };
        for (low, high) in roots.iter().filter_map(Ball::ends) {
            points.push(if low == high { low } else { simplest_between(&low, &high) });
        }
        let Atom::Variable(name) = self.atom(variable) else { return Ok(None) };
        Ok(Some((name, points)))
    }

    fn radicands(&self, polynomial: &Fraction) -> Vec<Fraction> {
        let atoms = self.dependencies(polynomial).into_iter();
        atoms.filter_map(|(index, _)| self.square_of(index)).collect()
    }

    /// A polynomial in the variable alone that vanishes wherever this one or a radicand does.
    fn boundary(&self, polynomial: &Fraction, variable: usize) -> Outcome<Option<Vec<Integer>>> {
        let mut product = Fraction::integer(1);
        for part in self.radicands(polynomial).iter().chain([polynomial]) {
            let Some(norm) = self.norm(&part.numerator(), variable)? else { return Ok(None) };
            product = product.mul(&norm)?;
        }
        Ok(Some(integer_coefficients(&product, variable)))
    }

    /// The polynomial with its square roots multiplied away, if it has no other atoms.
    fn norm(&self, polynomial: &Fraction, variable: usize) -> Outcome<Option<Fraction>> {
        let mut norm = polynomial.clone();
        while let Some(&index) = norm.generators().iter().rfind(|&&index| index != variable) {
            let is_continuous = |square: &Fraction| {
                square.is_polynomial() && self.has_real_atoms(&Fraction::generator(index))
            };
            let Some(square) = self.square_of(index).filter(is_continuous) else { return Ok(None) };
            let [plain, radical] = &norm.coefficients(index)[..] else { return Ok(None) };
            norm = self.reduce(plain.pow(2)?.sub(&radical.pow(2)?.mul(&square)?)?)?.numerator();
        }
        Ok((!norm.is_zero()).then_some(norm))
    }

    fn cells(&self, polynomial: &Fraction) -> Outcome<Option<Cells>> {
        let variables = self.variables(polynomial);
        if variables.count_ones() != 1 {
            return Ok(None);
        }
        let variable = variables.trailing_zeros() as usize;
        let entry = self.entry(variable);
        let (Extent::Between(ends), None) = (&entry.domain.extent, &entry.relation) else {
            return Ok(None);
        };
        let constant = ends
            .each_ref()
            .map(|end| end.as_ref().and_then(|end| Some((end.value.to_rational()?, end.closed))));
        let Some(norm) = self.boundary(polynomial, variable)? else { return Ok(None) };
        let height = norm.iter().map(Integer::significant_bits).max().unwrap_or(0);
        work::spend(
            (norm.len() as u64).saturating_pow(3).saturating_mul(work::product_cost(height.into())),
        )?;
        let roots = real_roots(&norm, 128 + 2 * height);
        let Some(brackets) = roots.iter().map(Ball::ends).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let mut cells = Cells { variable, points: Vec::new(), roots: Vec::new() };
        cells.points.extend(
            constant.iter().flatten().filter(|(_, closed)| *closed).map(|(end, _)| end.clone()),
        );
        let [lower, upper] = constant.map(|end| end.map(|(value, _)| value));
        let is_inside = |point: &Rational| {
            lower.as_ref().is_none_or(|end| end < point)
                && upper.as_ref().is_none_or(|end| point < end)
        };
        if entry.domain.integer {
            // Each cell that holds an integer holds one next to a root or an end.
            let marks =
                brackets.iter().flat_map(|(low, high)| [low, high]).chain(&lower).chain(&upper);
            let near = marks
                .chain([Rational::ZERO])
                .flat_map(|mark| (-1..=1).map(|step| mark.clone().floor() + step));
            cells.points.extend(near.filter(is_inside));
            return Ok(Some(cells));
        }
        let mut left = lower.clone();
        for (root, (low, high)) in roots.into_iter().zip(brackets) {
            if !(is_inside(&low) && is_inside(&high)) {
                // A bracket around an end must hold no other root than the end itself.
                let mut touched =
                    lower.iter().chain(&upper).filter(|end| low <= **end && **end <= high);
                if touched.any(|end| !value_at(&norm, end).is_zero()) {
                    return Ok(None);
                }
                if upper.as_ref().is_some_and(|end| *end <= high) {
                    break;
                }
                left = left.max(Some(high));
                continue;
            }
            if left.as_ref().is_some_and(|left| *left >= low) {
                return Ok(None);
            }
            cells.points.push(simplest_between(&left.unwrap_or(low.clone() - 2), &low));
            cells.roots.push(root);
            left = Some(high);
        }
        match (left, upper) {
            (Some(left), Some(upper)) if left >= upper => return Ok(None),
            (Some(left), upper) => {
                cells.points.push(simplest_between(&left, &upper.unwrap_or(left.clone() + 2)))
            }
            (None, upper) => {
                cells.points.push(upper.map_or(Rational::new(), |upper| upper.floor() - 1))
            }
        }
        Ok(Some(cells))
    }
}

fn integer_coefficients(polynomial: &Fraction, variable: usize) -> Vec<Integer> {
    let integer = |part: &Fraction| part.to_rational().unwrap_or_default().into_numer_denom().0;
    polynomial.coefficients(variable).iter().map(integer).collect()
}

fn value_at(coefficients: &[Integer], point: &Rational) -> Rational {
    coefficients.iter().rev().fold(Rational::new(), |sum, next| sum * point + next)
}

#[cfg(test)]
mod tests {
    use crate::algebra::Signs;
    use crate::eval::testing::symbolic;

    #[test]
    fn a_cell_ends_where_a_radicand_vanishes() {
        // The radicand is nowhere negative on the integers, and is zero at 10 and 11.
        let excess = symbolic("sqrt((n - 10)*(n - 11)) + 2*n - 21").unwrap();
        assert!(excess.signs().unwrap().meets(Signs::POSITIVE));
        let dip = symbolic("sqrt(n^2 - 101*n + 2550) - 1/10").unwrap();
        assert!(dip.signs().unwrap().meets(Signs::NEGATIVE));
        assert!(symbolic("sqrt(1 + u^2) + sqrt(1 - u^2) - 2").unwrap().surely(Signs::NEGATIVE));
    }
}
