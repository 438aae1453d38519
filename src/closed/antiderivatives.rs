//! The search for an antiderivative, after Risch and Norman: a combination of likely terms whose
//! derivative is the integrand. It may guess; the caller checks the result.

use super::variable::Variable;
use crate::algebra::{Atom, Function, Signs};
use crate::base::fault::Outcome;
use crate::flint::Fraction;
use crate::number::{Value, linear};

const MOST_CANDIDATES: usize = 100;

impl Variable<'_> {
    /// `F` and constants `c` with `F' = integrands[0] + c[0] integrands[1] + ...`.
    pub(super) fn antiderivative(
        &self,
        integrands: &[Value],
    ) -> Outcome<Option<(Value, Vec<Value>)>> {
        let candidates = self.candidates(integrands)?;
        if candidates.len() > MOST_CANDIDATES {
            return Ok(None);
        }
        let slopes = candidates.iter().map(|candidate| self.derivative(candidate, self.index));
        let columns = integrands[1..]
            .iter()
            .map(|other| Ok(-other))
            .chain(slopes)
            .chain([Ok(integrands[0].clone())]);
        let columns: Vec<Value> = columns.collect::<Outcome<_>>()?;
        let Some(mut constants) = linear::solve(self.equations(&columns)?, columns.len() - 1)?
        else {
            return Ok(None);
        };
        let weights = constants.split_off(integrands.len() - 1);
        Ok(Some((
            weights
                .iter()
                .zip(&candidates)
                .map(|(weight, own)| weight * own)
                .sum::<Value>()
                .checked()?,
            constants,
        )))
    }

    /// A row for each monomial in what varies, once the denominators are cleared.
    fn equations(&self, columns: &[Value]) -> Outcome<Vec<Vec<Value>>> {
        let (scale, mut rows) =
            (self.common_denominator(columns)?, Vec::<(Fraction, Vec<Value>)>::new());
        for (place, column) in columns.iter().enumerate() {
            let column = (column * &scale).checked()?;
            for (monomial, coefficient) in
                self.parts(&column, &[self.atoms_in(&column)?, vec![self.index]].concat())?
            {
                let monomial = monomial.to_fraction()?;
                let row =
                    rows.iter().position(|(known, _)| *known == monomial).unwrap_or(rows.len());
                rows.extend((row == rows.len()).then(|| (monomial, vec![0.into(); columns.len()])));
                rows[row].1[place] = coefficient;
            }
        }
        Ok(rows.into_iter().map(|(_, row)| row).collect())
    }

    /// A derivative keeps such an atom as a factor.
    fn is_exponential(&self, atom: usize) -> bool {
        matches!(
            self.symbols.atom(atom),
            Atom::Root(..) | Atom::Power(..) | Atom::Apply(Function::Exp, _)
        )
    }

    fn candidates(&self, integrands: &[Value]) -> Outcome<Vec<Value>> {
        let degree =
            |formula: &Value| formula.to_fraction().map(|own| own.degree(self.index) as i64);
        let common = self.common_denominator(integrands)?;
        let (mut divisor, mut poles, mut candidates) = (Value::from(1), Value::from(1), Vec::new());
        for (factor, exponent) in self.factors(&common)? {
            let is_atom = self.symbols.as_atom(&factor.to_fraction()?).is_some();
            match self.atoms_in(&factor)?[..] {
                _ if !self.occurs_in(&factor)? => {}
                [atom] if is_atom && self.is_exponential(atom) => {}
                ref atoms => {
                    poles = poles * factor.powi(exponent);
                    divisor = divisor * factor.powi(exponent - i64::from(atoms.is_empty()));
                    candidates.extend(self.logarithmic_parts(&factor));
                }
            }
        }
        let tops: Vec<Value> = integrands.iter().map(|integrand| integrand * &poles).collect();
        let highest = tops.iter().try_fold(0, |most, top| degree(top).map(|own| own.max(most)))?;
        let reach = degree(&divisor)? + (highest - degree(&poles)?).max(-1) + 1;
        let towers = self.towers(&tops)?;
        for exponential in self.exponential_parts(&tops)? {
            candidates.extend(self.special_part(&exponential));
            let radicands = degree(&self.halves(&exponential.powi(2))?[1])?;
            for power in 0..=(reach + radicands).min(MOST_CANDIDATES as i64) {
                let plain = &exponential * self.value().powi(power) / &divisor;
                candidates.extend(towers.iter().map(|tower| tower * &plain));
            }
        }
        Ok(candidates)
    }

    /// 1, and each product of exponential atoms in the formulas.
    fn exponential_parts(&self, formulas: &[Value]) -> Outcome<Vec<Value>> {
        let mut found = vec![Value::from(1)];
        for formula in formulas {
            let atoms: Vec<usize> = self
                .atoms_in(formula)?
                .into_iter()
                .filter(|&atom| self.is_exponential(atom))
                .collect();
            for (monomial, _) in self.parts(formula, &atoms)? {
                found.extend(
                    found.iter().all(|known| !(known - &monomial).is(0)).then_some(monomial),
                );
            }
        }
        Ok(found)
    }

    /// The products of powers of the other atoms, up to one degree more than the formulas have.
    fn towers(&self, formulas: &[Value]) -> Outcome<Vec<Value>> {
        let mut bounds: Vec<(Value, u64)> = Vec::new();
        let mut raise = |base: Value, degree: u64| match bounds
            .iter_mut()
            .find(|(known, _)| (known - &base).is(0))
        {
            Some((_, most)) => *most = degree.max(*most),
            None => bounds.push((base, degree)),
        };
        for formula in formulas {
            for atom in
                self.atoms_in(formula)?.into_iter().filter(|&atom| !self.is_exponential(atom))
            {
                let degree = formula.to_fraction()?.degree(atom) + 1;
                match self.symbols.atom(atom) {
                    Atom::Apply(Function::Sin | Function::Cos, angle) => {
                        raise(
                            self.context.apply(Function::Sin, &self.wrap(angle.clone())),
                            degree + 1,
                        );
                        raise(self.context.apply(Function::Cos, &self.wrap(angle)), 1);
                    }
                    _ => raise(self.atom(atom), degree),
                }
            }
        }
        Ok(bounds.iter().fold(vec![1.into()], |towers: Vec<Value>, (base, most)| {
            let powers = (0..=*most)
                .flat_map(|degree| towers.iter().map(move |tower| tower * base.powi(degree)));
            powers.take(MOST_CANDIDATES + 1).collect()
        }))
    }

    fn logarithm(&self, formula: &Value) -> Option<Value> {
        let sign = [1, -1].into_iter().find(|&sign| (formula * sign).surely(Signs::POSITIVE))?;
        self.context.ln(&(formula * sign)).checked().ok()
    }

    /// `c`, `b`, `a` and the discriminant of a quadratic.
    fn quadratic(&self, formula: &Value) -> Option<[Value; 4]> {
        self.atoms_in(formula).ok()?.is_empty().then_some(())?;
        let [c, b, a]: [Value; 3] = self.coefficients(formula, self.index).ok()?.try_into().ok()?;
        let discriminant = b.powi(2) - 4 * &a * &c;
        a.surely(Signs::NONZERO).then_some([c, b, a, discriminant])
    }

    /// What a simple pole along this factor integrates to.
    fn logarithmic_parts(&self, factor: &Value) -> Vec<Value> {
        let second = self.quadratic(factor).and_then(|[_, b, a, discriminant]| {
            let slope = 2 * a * self.value() + b;
            if discriminant.surely(Signs::NEGATIVE) {
                return self
                    .context
                    .apply(Function::Atan, &(slope / self.context.sqrt(&-discriminant)))
                    .checked()
                    .ok();
            }
            let root =
                discriminant.surely(Signs::POSITIVE).then(|| self.context.sqrt(&discriminant))?;
            self.logarithm(&((&slope - &root) / (slope + root)))
        });
        self.logarithm(factor).into_iter().chain(second).collect()
    }

    /// The error function for a Gaussian, and an angle or a logarithm for the root of a quadratic.
    fn special_part(&self, exponential: &Value) -> Option<Value> {
        let (context, x) = (self.context, self.value());
        let growth =
            (self.derivative(exponential, self.index).ok()? / exponential).checked().ok()?;
        if let Some([b, a]) =
            self.as_linear(&growth, self.index).filter(|[_, a]| a.surely(Signs::NEGATIVE))
        {
            return context
                .apply(Function::Erf, &(context.sqrt(&(-&a / 2)) * (x + b / a)))
                .checked()
                .ok();
        }
        let roots = exponential.to_fraction().ok()?.generators().into_iter();
        let root: Value = roots
            .filter(|&atom| matches!(self.symbols.atom(atom), Atom::Root(_, 2)))
            .map(|atom| self.atom(atom))
            .product();
        let [_, b, a, _] = self.quadratic(&root.powi(2))?;
        let slope = 2 * &a * x + b;
        match a.surely(Signs::POSITIVE) {
            true => self.logarithm(&(2 * context.sqrt(&a) * root + slope)),
            false => context
                .apply(Function::Atan, &(slope / (2 * context.sqrt(&-a) * root)))
                .checked()
                .ok(),
        }
    }
}
