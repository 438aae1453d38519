//! The few words of English that change what a relation claims.

/// Just before a formula, they make it a condition or a definition.
pub const LEADING: &str = "if iff when whenever unless where suppose assume assuming let set setting put \
    satisfies satisfy satisfying such condition constraint require requires requiring provided until whether \
    impose define defined consider take taking choose solve solving want need";
/// The second formula after one of these is a conclusion: "if A, B".
pub const SUPPOSING: &str = "if when whenever setting taking assuming";
/// Anywhere in its sentence, they make it an equation to be solved.
pub const SOLVING: &str =
    "solve solves solved solving solution solutions root roots equating equation must iff";
/// They say that it is false.
pub const DENYING: &str = "never false wrong incorrect incorrectly erroneous erroneously contradiction \
    absurd nonsense bogus fallacy mistake mistakenly tempting tempted pretend impossible claims";
/// After a word such as "not", so do these.
pub const DENIED: &str =
    "true hold holds valid correct equal always necessarily have follow write say conclude";
/// A sentence that starts so speaks of the one before it.
pub const RETORTS: &str = "that this which but that's";
/// They say that its arithmetic is not that of the real numbers.
pub const MODULAR: &str = "modulo mod modular congruent boolean xor";
/// So do these, of a step in numbers alone.
pub const OTHER_ARITHMETIC: &str = "remainder division binary base ring field \
    octal hexadecimal permutation permutations legendre jacobi convention formally o'clock am pm clock";
pub const APPROXIMATING: &str = "approximately approximation approximate approximating approx roughly estimate \
    estimates estimated neglect neglecting ignoring negligible asymptotically nearly about small tiny large truncating";
/// They narrow its variables in a way that is not read.
pub const NARROWING: &str = "even odd prime primes orthogonal symmetric periodic";
/// After a number, they change its scale.
pub const SCALING: &str =
    "percent per cent cents million billion thousand trillion hundred degrees";
/// After a number, these are no units.
pub const COMMON: &str = "and so which is the as for since because but or where while when then thus hence we in if with";
pub const MATRICES: &str = "matrix matrices vector vectors operator operators";

pub fn any<'a>(list: &str, mut words: impl Iterator<Item = &'a str>) -> bool {
    words.any(|word| list.split(' ').any(|listed| listed == word))
}

pub fn is_negation(word: &str) -> bool {
    word == "not" || word == "cannot" || word.ends_with("n't")
}
