//! Names and what they stand for: values that are linear in `n` and in the index `k` of a sum.

use super::polynomial::{Polynomial, Ratio, spend};
use super::tail::Tail;
use super::{
    Checked, Definition, File, Number, Plain, Tree, form, is_name, satisfies, uncovered, whole,
};
use std::collections::{BTreeMap, BTreeSet};

const STEEPEST: i64 = 12;
const LARGEST: i64 = 300;

pub type Scope<'a> = BTreeMap<&'a str, Linear>;

/// The number as an integer, which must be one of moderate size.
pub fn small(number: &Number) -> Checked<i64> {
    let integer = if let Plain(value) = number { i32::try_from(value).ok() } else { None };
    integer
        .map(i64::from)
        .filter(|own| own.abs() <= LARGEST)
        .map_or(uncovered("a small integer"), Ok)
}

/// Small integer multiples of `n` and `k`, and a constant.
#[derive(Clone, PartialEq)]
pub struct Linear {
    pub n: i64,
    pub k: i64,
    pub rest: Number,
}

impl Linear {
    pub fn constant(rest: Number) -> Linear {
        Linear { n: 0, k: 0, rest }
    }

    pub fn index() -> Linear {
        Linear { n: 1, k: 0, rest: whole(0) }
    }

    pub fn varies(&self) -> bool {
        self.n != 0 || self.k != 0
    }

    pub fn is_integer(&self) -> bool {
        matches!(&self.rest, Plain(value) if *value.denominator_ref() == 1u32)
    }

    pub fn moved(&self, step: i64) -> Linear {
        Linear { rest: self.rest.plus(&whole(step)), ..*self }
    }

    /// Its value at `n + step`.
    pub fn later(&self, step: i64) -> Linear {
        self.moved(self.n * step)
    }

    pub fn times(&self, factor: i64) -> Linear {
        Linear { n: self.n * factor, k: self.k * factor, rest: self.rest.times(&whole(factor)) }
    }

    pub fn plus(&self, other: &Linear) -> Linear {
        Linear { n: self.n + other.n, k: self.k + other.k, rest: self.rest.plus(&other.rest) }
    }

    pub fn minus(&self, other: &Linear) -> Linear {
        self.plus(&other.times(-1))
    }

    /// With a function of `n` for `k`.
    pub fn at(&self, k: &Linear) -> Linear {
        Linear { k: 0, ..self.clone() }.plus(&k.times(self.k))
    }

    /// The part without `k`.
    pub fn ratio(&self) -> Ratio {
        Ratio::of(Polynomial::new(vec![self.rest.clone(), whole(self.n)]))
    }

    pub fn in_k(&self) -> Polynomial<Ratio> {
        Polynomial::new(vec![self.ratio(), Ratio::constant(whole(self.k))])
    }

    fn gentle(self) -> Checked<Linear> {
        if self.n.abs().max(self.k.abs()) <= STEEPEST {
            Ok(self)
        } else {
            uncovered("a smaller step")
        }
    }
}

/// What a formula may read, directly or through its calls. Neither set is ever too small.
#[derive(Clone, Default, PartialEq)]
pub struct Read<'a> {
    pub names: BTreeSet<&'a str>,
    pub calls: BTreeSet<&'a str>,
}

impl<'a> Read<'a> {
    fn include(&mut self, other: &Read<'a>) {
        self.names.extend(&other.names);
        self.calls.extend(&other.calls);
    }
}

/// That of each definition.
pub struct Reads<'a>(BTreeMap<&'a str, Read<'a>>);

impl<'a> Reads<'a> {
    pub fn of(file: &'a File) -> Checked<Reads<'a>> {
        let mut reads = Reads(
            file.definitions.iter().map(|clause| (clause.name.as_str(), Read::default())).collect(),
        );
        loop {
            let before = reads.0.clone();
            for clause in &file.definitions {
                spend(1)?;
                let mut read = reads.of_all(clause.conditions.iter().chain([&clause.body]));
                let (named, patterns): (Vec<&Tree>, _) =
                    clause.parameters.iter().partition(|own| name_of(own).is_some());
                read.names.retain(|name| named.iter().all(|own| name_of(own) != Some(name)));
                read.include(&reads.of_all(patterns));
                reads.0.entry(&clause.name).or_default().include(&read);
            }
            if reads.0 == before {
                return Ok(reads);
            }
        }
    }

    pub fn of_all(&self, trees: impl IntoIterator<Item = &'a Tree>) -> Read<'a> {
        let mut read = Read::default();
        trees.into_iter().for_each(|tree| read.include(&self.of_tree(tree)));
        read
    }

    fn of_tree(&self, tree: &'a Tree) -> Read<'a> {
        let (head, operands) = tree.split();
        let mut read = match (head, operands) {
            ("sum" | "prod", [body, index, ends @ ..]) if !self.0.contains_key(head) => {
                let mut read = self.of_tree(body);
                read.names.remove(index.split().0);
                read.include(&self.of_all(ends));
                read
            }
            _ => self.of_all(operands),
        };
        read.names.extend((operands.is_empty() && is_name(head)).then_some(head));
        if let Some(inner) = self.0.get(head) {
            read.calls.insert(head);
            read.include(inner);
        }
        // The callers stop once the work is spent.
        spend((read.names.len() + read.calls.len()) as u64 + 1).ok();
        read
    }

    pub fn of_definition(&self, name: &str) -> Option<&Read<'a>> {
        self.0.get(name)
    }
}

fn name_of(parameter: &Tree) -> Option<&str> {
    matches!(parameter, Tree::Leaf(name) if is_name(name)).then(|| parameter.split().0)
}

impl<'a> Tail<'a, '_> {
    /// The part of the scope that a formula reads.
    pub fn scope_of(&self, tree: &'a Tree, scope: &Scope<'a>) -> Checked<Scope<'a>> {
        let read = self.reads.of_all([tree]);
        spend(1)?;
        Ok(scope
            .iter()
            .filter(|(name, _)| read.names.contains(*name))
            .map(|(name, own)| (*name, own.clone()))
            .collect())
    }

    /// The value of a formula that reads nothing that varies.
    pub fn constant(&mut self, tree: &'a Tree, scope: &Scope<'a>) -> Checked<Option<Number>> {
        let scope = self.scope_of(tree, scope)?;
        if scope.values().any(Linear::varies) {
            return Ok(None);
        }
        let bindings = scope.into_iter().map(|(name, own)| (name, own.rest));
        self.evaluator.binding(bindings, |inner| inner.value(tree)).map(Some)
    }

    pub fn linear(&mut self, tree: &'a Tree, scope: &Scope<'a>) -> Checked<Linear> {
        if let Some(value) = self.constant(tree, scope)? {
            return Ok(Linear::constant(value));
        }
        match tree.split() {
            (name, []) if scope.contains_key(name) => Ok(scope[name].clone()),
            ("-", [only]) => Ok(self.linear(only, scope)?.times(-1)),
            ("+", terms) => terms.iter().try_fold(Linear::constant(whole(0)), |sum, term| {
                sum.plus(&self.linear(term, scope)?).gentle()
            }),
            ("*", factors) => {
                factors.iter().try_fold(Linear::constant(whole(1)), |product, factor| {
                    let factor = self.linear(factor, scope)?;
                    let (one, other) =
                        if factor.varies() { (factor, product) } else { (product, factor) };
                    if other.varies() {
                        uncovered("a linear index")
                    } else {
                        one.times(small(&other.rest)?).gentle()
                    }
                })
            }
            _ => uncovered("a linear index"),
        }
    }

    pub fn linears(&mut self, trees: &'a [Tree], scope: &Scope<'a>) -> Checked<Vec<Linear>> {
        trees.iter().map(|tree| self.linear(tree, scope)).collect()
    }

    /// The truth of a condition for every `n` from the start on.
    pub fn holds(&mut self, condition: &'a Tree, scope: &Scope<'a>) -> Checked<bool> {
        match condition.split() {
            ("not", [inner]) => Ok(!self.holds(inner, scope)?),
            ("and", parts) => {
                parts.iter().try_fold(true, |all, part| Ok(all && self.holds(part, scope)?))
            }
            ("or", parts) => {
                parts.iter().try_fold(false, |any, part| Ok(any || self.holds(part, scope)?))
            }
            _ => form::steps(condition)?.into_iter().try_fold(true, |all, step| {
                let (left, right) = (self.linear(&step[0], scope)?, self.linear(&step[2], scope)?);
                Ok(self.compares(&left, step[1].split().0, &right)? && all)
            }),
        }
    }

    /// A comparison must come out the same at every point that the random one stands for.
    fn compares(&mut self, left: &Linear, relation: &str, right: &Linear) -> Checked<bool> {
        let difference = left.minus(right);
        if difference.k != 0 || !self.evaluator.case.is_constant(&difference.rest) {
            return uncovered("an inequality between variables");
        }
        satisfies(relation, self.sign(&difference.ratio())?)
    }

    pub fn is_call(&self, name: &str, arity: usize) -> bool {
        self.file
            .definitions
            .iter()
            .any(|clause| clause.name == name && clause.parameters.len() == arity)
    }

    /// The variables that a call takes over from its caller.
    pub fn inherited(&self, name: &str, scope: &Scope<'a>) -> Scope<'a> {
        let mut kept = scope.clone();
        let is_read =
            |own: &str| self.reads.of_definition(name).is_some_and(|read| read.names.contains(own));
        kept.retain(|own, _| self.evaluator.is_inherited(name, own) && is_read(own));
        kept
    }

    /// The body of the first clause that fits, and its scope.
    pub fn entered(
        &mut self,
        name: &str,
        arguments: &[Linear],
        inherited: &Scope<'a>,
    ) -> Checked<(&'a Tree, Scope<'a>)> {
        let is_own = |clause: &&Definition| {
            clause.name == name && clause.parameters.len() == arguments.len()
        };
        for clause in self.file.definitions.iter().filter(is_own) {
            if let Some(scope) = self.fitted(clause, arguments, inherited)? {
                return Ok((&clause.body, scope));
            }
        }
        uncovered(format!("a clause of `{name}`"))
    }

    fn fitted(
        &mut self,
        clause: &'a Definition,
        arguments: &[Linear],
        inherited: &Scope<'a>,
    ) -> Checked<Option<Scope<'a>>> {
        let (mut scope, mut named) = (inherited.clone(), BTreeSet::new());
        for (parameter, argument) in clause.parameters.iter().zip(arguments) {
            if let Some(name) = name_of(parameter).filter(|name| named.insert(*name)) {
                scope.insert(name, argument.clone());
            } else if !self
                .linear(parameter, &scope)
                .and_then(|value| self.compares(argument, "=", &value))?
            {
                return Ok(None);
            }
        }
        let fits = clause
            .conditions
            .iter()
            .try_fold(true, |all, condition| Ok(all && self.holds(condition, &scope)?))?;
        Ok(fits.then_some(scope))
    }
}
