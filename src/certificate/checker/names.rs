//! Variables, and calls of definitions.

use super::evaluate::Evaluator;
use super::form::is_name;
use super::number::{Number, Number::Plain, whole};
use super::record::{Definition, Tree};
use super::stop::{Checked, Stop, rejected};

/// How the names of written-out chains and built-in models start. They read only their arguments.
const MODELS: [&str; 7] =
    ["prism#", "overtakes.", "overflow.", "symmetric.", "unordered.", "erlang.", "mmck."];

impl<'a> Evaluator<'a> {
    pub fn is_declared(&self, name: &str) -> bool {
        self.file.variables.iter().any(|variable| variable.name == name)
    }

    /// Whether a name that is bound stays in force inside a call of this function.
    pub fn is_inherited(&self, function: &str, name: &str) -> bool {
        self.is_declared(name) && !MODELS.iter().any(|family| function.starts_with(family))
    }

    /// Whether a variable has been read where nothing binds it.
    pub fn has_drawn(&self, name: &str) -> bool {
        self.drawn.contains(name)
    }

    /// Gives a variable its value when it is first read: the claim's, the witness's, or the case's.
    pub fn variable(&mut self, name: &'a str) -> Checked<Number> {
        let Some(declared) = self.file.variables.iter().find(|variable| variable.name == name)
        else {
            return rejected(format!("`{name}` is no variable"));
        };
        if let Some(value) = self.values.get(name) {
            return Ok(value.clone());
        }
        self.drawn.insert(name);
        if self.widened.contains(name) {
            (self.case.is_loose, self.case.has_integers) = (true, true);
            return Ok(self
                .values
                .entry(name)
                .or_insert(self.case.real([Some(whole(1)), None]))
                .clone());
        }
        let outer = std::mem::take(&mut self.bound);
        let [lower, upper] =
            declared.ends.each_ref().map(|end| end.as_ref().map(|end| self.value(end)).transpose());
        let given =
            self.claim.given().find(|(known, _)| known == name).map(|(_, value)| self.value(value));
        self.bound = outer;
        let ends = [lower?, upper?];
        let value = match given {
            Some(value) => value?,
            None if self.claim.witness.is_some() => {
                return rejected(format!("the witness gives no `{name}`"));
            }
            None if declared.integer => self.case.integer(name, ends.clone())?,
            None => self.case.real(ends.clone()),
        };
        for (side, end) in ends.iter().enumerate() {
            let relation = [[">", ">="], ["<", "<="]][side][usize::from(declared.closed[side])];
            if !end.as_ref().map_or(Ok(true), |end| self.compare(&value, relation, end, true))? {
                return Err(Stop::Outside);
            }
        }
        if declared.integer && !self.case.may_be_integer(&value) {
            return Err(Stop::Outside);
        }
        self.values.insert(name, value.clone());
        Ok(value)
    }

    pub fn clauses(
        &self,
        name: &'a str,
        arity: usize,
    ) -> impl Iterator<Item = &'a Definition> + use<'a> {
        self.file
            .definitions
            .iter()
            .filter(move |clause| clause.parameters.len() == arity && clause.name == name)
    }

    pub fn call(&mut self, name: &'a str, operands: &'a [Tree]) -> Checked<Number> {
        let arguments =
            operands.iter().map(|operand| self.value(operand)).collect::<Checked<Vec<_>>>()?;
        self.call_with(name, arguments)
    }

    pub fn call_with(&mut self, name: &'a str, arguments: Vec<Number>) -> Checked<Number> {
        let mut inherited = self.bound.clone();
        inherited.retain(|bound, _| self.is_inherited(name, bound));
        let key = (name, arguments, inherited);
        if let Some(known) = self.memo.get(&key) {
            return Ok(known.clone());
        }
        let outer = std::mem::take(&mut self.bound);
        let result = self.clauses(name, key.1.len()).find_map(|clause| {
            self.bound = key.2.clone();
            self.apply(clause, &key.1).transpose()
        });
        self.bound = outer;
        let constant = |argument: &Number| {
            if let (Plain(value), true) = (argument, self.case.is_constant(argument)) {
                Some(value.to_string())
            } else {
                None
            }
        };
        let value = result.unwrap_or_else(|| {
            Err(Stop::NoClause(name.into(), key.1.iter().map(constant).collect()))
        })?;
        self.memo.insert(key, value.clone());
        Ok(value)
    }

    fn apply(&mut self, clause: &'a Definition, arguments: &[Number]) -> Checked<Option<Number>> {
        let mut named = Vec::new();
        for (parameter, argument) in clause.parameters.iter().zip(arguments) {
            match parameter {
                Tree::Leaf(name) if is_name(name) && !named.contains(&name) => {
                    named.push(name);
                    self.bound.insert(name, argument.clone());
                }
                pattern
                    if self
                        .value(pattern)
                        .and_then(|value| self.compare(argument, "=", &value, false))? => {}
                _ => return Ok(None),
            }
        }
        let fits = clause
            .conditions
            .iter()
            .try_fold(true, |all, condition| Ok(all && self.holds(condition, false)?))?;
        fits.then(|| self.value(&clause.body)).transpose()
    }
}
