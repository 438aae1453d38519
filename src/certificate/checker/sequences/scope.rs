//! Names and what they stand for: values that are linear in `n` and in the index `k` of a sum.

use super::polynomial::{Polynomial, Ratio, spend};
use crate::certificate::checker::form::is_name;
use crate::certificate::checker::number::{Number, Number::Plain, whole};
use crate::certificate::checker::record::{File, Tree};
use crate::certificate::checker::stop::{Checked, uncovered};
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

    pub fn gentle(self) -> Checked<Linear> {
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

pub fn name_of(parameter: &Tree) -> Option<&str> {
    matches!(parameter, Tree::Leaf(name) if is_name(name)).then(|| parameter.split().0)
}
