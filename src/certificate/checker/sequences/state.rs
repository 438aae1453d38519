//! The sequences that stay symbols.

use super::polynomial::{Polynomial, Ratio};
use super::ring::Sequence;
use super::scope::{Linear, Scope};
use super::term::{Range, Term};
use crate::certificate::checker::number::Number;
use crate::certificate::checker::record::Tree;

#[derive(Clone, PartialEq)]
pub enum State<'a> {
    /// `base^n`, for a base that is not zero.
    Power(Number),
    /// `Γ(a n + b)` with `b` in (0, 1], and with `a >= 0` if `b` is 1.
    Gamma(Linear),
    /// A recursion, with the variables that it reads.
    Call(&'a str, Vec<Linear>, Scope<'a>),
    /// A sum or product between these ends, whose term does not read `n`.
    Fold(&'a Tree, Scope<'a>, [Linear; 2]),
    /// A sum whose term reads `n`: its family, and how much later it is taken.
    Sum(usize, usize),
}

pub type InK = Polynomial<Ratio>;

/// A sum at `n, n + 1, …`.
#[derive(Clone)]
pub struct Family {
    pub term: Term,
    pub range: Range,
    /// The last is 1.
    pub weights: Vec<Ratio>,
    pub certificate: InK,
    pub values: Vec<Sequence>,
}
