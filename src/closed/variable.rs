//! A bound variable of an exact computation, and operations on formulas in it.

use super::alignment::aligned;
use super::{Body, Ends};
use crate::algebra::{Domain, End, Signs};
use crate::base::fault::{Cause, Fault, Outcome};
use crate::flint::{Fraction, Monomial};
use crate::number::{Context, Forms, Value};

pub struct Variable<'a> {
    pub forms: Forms<'a>,
    pub index: usize,
}

impl<'a> std::ops::Deref for Variable<'a> {
    type Target = Forms<'a>;

    fn deref(&self) -> &Forms<'a> {
        &self.forms
    }
}

pub fn no_closed_form() -> Fault {
    Fault::unsupported("no closed form was found")
}

impl Variable<'_> {
    /// Runs `method` on the exact form of `body` in a new variable.
    ///
    /// A division by zero in `method` is the method's failure, not a gap in the user's formula.
    pub fn with<T>(
        context: &Context,
        domain: Domain,
        body: Body,
        method: impl FnOnce(&Variable, Value) -> Outcome<T>,
    ) -> Outcome<T> {
        let symbols = context.symbols().ok_or_else(no_closed_form)?;
        let result = symbols.with_local(context.level, domain, |index| {
            let variable = Variable { forms: Forms { context: &context.deeper(), symbols }, index };
            let (form, requirements) =
                symbols.watching(|| body(variable.context, &variable.value()));
            let form = form?;
            let fraction = form.fraction_in(symbols)?;
            // A method answers for its own divisions, and is the likelier to give up.
            let result = symbols.watching(|| method(&variable, form)).0?;
            symbols.discharge(index, &fraction, requirements).map(|()| result)
        });
        result.map_err(|fault| match fault.cause() {
            Cause::Undefined | Cause::Domain | Cause::Imprecise => no_closed_form(),
            _ => fault,
        })
    }

    /// The range of a variable, which is real and so needs real ends.
    pub fn domain(context: &Context, ends: Ends, integer: bool, closed: bool) -> Outcome<Domain> {
        let symbols = context.symbols().ok_or_else(no_closed_form)?;
        let end = |value: &Value| match value.fraction_in(symbols)? {
            value if symbols.has_real_atoms(&value) => Ok(End { value, closed }),
            _ => Err(no_closed_form()),
        };
        Ok(Domain::between([ends[0].map(end).transpose()?, ends[1].map(end).transpose()?], integer))
    }

    pub fn value(&self) -> Value {
        self.atom(self.index)
    }

    pub fn occurs_in(&self, formula: &Value) -> Outcome<bool> {
        Ok(self.symbols.depends_on(&formula.to_fraction()?, self.index))
    }

    /// The atoms of a formula that depend on the variable, other than the variable.
    pub fn atoms_in(&self, formula: &Value) -> Outcome<Vec<usize>> {
        Ok(self.symbols.atoms_in(&formula.to_fraction()?, self.index))
    }

    pub fn at(&self, formula: &Value, point: &Value) -> Outcome<Value> {
        self.replaced(formula, self.index, point)
    }

    pub fn shifted(&self, formula: &Value, steps: i64) -> Outcome<Value> {
        self.at(formula, &(self.value() + steps))
    }

    /// The formula one step on, divided by the formula.
    pub fn ratio(&self, formula: &Value) -> Outcome<Value> {
        let pair = aligned(self.forms, vec![self.shifted(formula, 1)?, formula.clone()])?;
        (&pair[0] / &pair[1]).checked()
    }

    /// The formula as a sum of `monomial × rest`, with different monomials in `atoms` and
    /// rests that are free of them. The denominator must be such a product too.
    pub fn parts(&self, formula: &Value, atoms: &[usize]) -> Outcome<Vec<(Value, Value)>> {
        let grouped = |polynomial: Fraction| {
            let mut groups: Vec<(Monomial, Vec<_>)> = Vec::new();
            for (coefficient, monomial) in polynomial.terms() {
                let (key, rest): (Monomial, Monomial) =
                    monomial.into_iter().partition(|(index, _)| atoms.contains(index));
                match groups.iter_mut().find(|(known, _)| *known == key) {
                    Some((_, terms)) => terms.push((coefficient, rest)),
                    None => groups.push((key, vec![(coefficient, rest)])),
                }
            }
            let polynomial = |terms: &[_]| self.wrap(Fraction::polynomial(terms));
            groups
                .into_iter()
                .map(|(key, terms)| (polynomial(&[(1.into(), key)]), polynomial(&terms)))
                .collect::<Vec<_>>()
        };
        let fraction = formula.to_fraction()?;
        let [(monomial, rest)] = &grouped(fraction.denominator())[..] else {
            return Err(no_closed_form());
        };
        let over = |(own, part): (Value, Value)| {
            Ok(((own / monomial).checked()?, (part / rest).checked()?))
        };
        grouped(fraction.numerator()).into_iter().map(over).collect()
    }

    /// Whether the absolute value of a formula is known to be below 1.
    pub fn is_contraction(&self, formula: &Value) -> bool {
        match formula.is_surely_real() {
            true => (1 - formula).surely(Signs::POSITIVE) && (1 + formula).surely(Signs::POSITIVE),
            false => (1 - self.context.apply(crate::algebra::Function::Abs, formula).powi(2))
                .surely(Signs::POSITIVE),
        }
    }
}
