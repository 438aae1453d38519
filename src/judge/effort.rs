//! The steps that each stage of judging may take. 10^7 steps are about a second.

/// The trial before the proof, which finds most false claims at once.
pub const QUICK_TRIAL: u64 = 20_000;
/// A trial that may be passed over if it is too costly or too hard.
pub const OPTIONAL_TRIAL: u64 = 60_000;
/// All random trials of a step together, once the fewest have been made.
pub const ALL_TRIALS: u64 = 60_000;
/// One trial at a special point, and all of them for one step. Every proof pays this.
pub const SPECIAL_TRIAL: u64 = 8_000;
pub const ALL_SPECIAL_TRIALS: u64 = 24_000;
/// Finding the zeros of a difference along lines, and trying them.
pub const ALL_SLICES: u64 = 200_000;
/// Following an inequality downhill.
pub const DESCENT: u64 = 300_000;
/// Exact arithmetic at one point, where balls cannot tell.
pub const EXACT_COMPARISON: u64 = 200_000;
/// Making a witness simpler, and finding its exact values.
pub const WITNESS: u64 = 400_000;
/// A formula for all values of an integer that has so few that they can be listed.
pub const BRIEF_PROOF: u64 = 5_000;
/// The points at which one formula changes sign, and the zeros of one divisor.
pub const LANDMARKS: u64 = 1_000_000;
pub const GAPS: u64 = 200_000;
/// One look at the sides of a step in a scan.
pub const PROBE: u64 = 60_000;
/// The normal form of a step with a recursion, before deduction has been tried.
pub const SHORT_PROOF: u64 = 150_000;
/// A proof by induction, telescoping or monotonicity, once the normal form has failed.
pub const DEDUCTION: u64 = 12_000_000;
/// One try at an inequality within that.
pub const INEQUALITY: u64 = 500_000;
