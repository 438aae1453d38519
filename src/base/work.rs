//! The work meter. It counts steps, not seconds, so a verdict is the same on every machine.
//!
//! It is thread-local because arithmetic operators charge it and have no other context.

use super::fault::{Cause, Fault, Outcome};
use super::limits::{Limits, exceeded};
use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Told the name of a long stage, the steps done and the steps expected.
pub type Observer = Arc<dyn Fn(&str, u64, u64) + Send + Sync>;

/// Set by another thread once the result is no longer wanted. All work then runs out.
pub type Interrupt = Arc<AtomicBool>;

/// The interrupt is looked at whenever the steps pass a multiple of this: every 0.4 ms or so.
const BETWEEN_LOOKS: u64 = 1 << 12;

thread_local! {
    static LIMITS: Cell<Limits> = const { Cell::new(Limits::DEFAULT) };
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static CEILING: Cell<u64> = const { Cell::new(u64::MAX) };
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
    static INTERRUPT: RefCell<Option<Interrupt>> = const { RefCell::new(None) };
}

pub fn limits() -> Limits {
    LIMITS.get()
}

pub fn spent() -> u64 {
    SPENT.get()
}

/// Runs one job with a full budget, and puts back the meter of any job around it.
pub fn metered<T>(limits: Limits, job: impl FnOnce() -> T) -> T {
    let budget = if is_interrupted() { 0 } else { limits.work };
    let outer = (LIMITS.replace(limits), SPENT.replace(0), CEILING.replace(budget));
    let result = with_stack(job);
    LIMITS.set(outer.0);
    SPENT.set(outer.1);
    CEILING.set(outer.2);
    result
}

/// Runs a job with enough stack for the deepest brackets and for GMP's own temporaries.
pub fn with_stack<T>(job: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(6 << 20, 32 << 20, job)
}

/// Charges steps before they are done. Steps that are refused are not charged.
pub fn spend(steps: u64) -> Outcome<()> {
    let total = SPENT.get().saturating_add(steps);
    let is_time_to_look = total ^ SPENT.get() >= BETWEEN_LOOKS;
    if total > CEILING.get() || is_time_to_look && is_interrupted() {
        return Err(exceeded("this needs too much work", "work", limits().work));
    }
    SPENT.set(total);
    Ok(())
}

/// Runs a method on at most `steps` of what is left.
pub fn capped<T>(steps: u64, method: impl FnOnce() -> T) -> T {
    let outer = CEILING.get();
    CEILING.set(outer.min(SPENT.get().saturating_add(steps)));
    let result = method();
    CEILING.set(outer);
    result
}

/// Runs a method that has a fallback, on at most `steps`. Running out is then `Unsupported`.
pub fn attempt<T>(steps: u64, method: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    capped(steps, method).map_err(|fault| match fault.cause() {
        Cause::Limit => Fault::unsupported(fault.message().to_owned()),
        _ => fault,
    })
}

/// The steps in one multiplication of numbers of this size: a fit to GMP's timings.
pub fn product_cost(bits: u64) -> u64 {
    let limbs = bits / 64 + 1;
    1 + limbs.saturating_mul(limbs.isqrt().min(64)) / 32
}

/// Refuses a number before GMP or FLINT would try to allocate it, since they abort on failure.
pub fn check_size(bits: u64) -> Outcome<()> {
    match limits().number_size {
        limit if bits > limit => Err(exceeded("a number is too large", "number-size", limit)),
        _ => Ok(()),
    }
}

pub fn check_memory(bytes: u64) -> Outcome<()> {
    match limits().memory {
        limit if bytes > limit => Err(exceeded("this needs too much memory", "memory", limit)),
        _ => Ok(()),
    }
}

pub fn check_terms(count: &rug::Integer) -> Outcome<u64> {
    let limit = limits().terms;
    let within = count.to_u64().filter(|&count| count <= limit);
    within.ok_or_else(|| exceeded("there are too many terms", "terms", limit))
}

pub fn observed<T>(observer: Option<Observer>, job: impl FnOnce() -> T) -> T {
    let outer = OBSERVER.replace(observer);
    let result = job();
    OBSERVER.set(outer);
    result
}

pub fn report_progress(stage: &str, done: u64, total: u64) {
    OBSERVER.with_borrow(|observer| observer.iter().for_each(|tell| tell(stage, done, total)));
}

/// The interrupt that this thread heeds, to hand on to those that it starts.
pub fn interrupt() -> Option<Interrupt> {
    INTERRUPT.with_borrow(Clone::clone)
}

/// Holds for the rest of this thread's life.
pub fn heed(interrupt: Option<Interrupt>) {
    INTERRUPT.set(interrupt);
}

#[cold]
fn is_interrupted() -> bool {
    INTERRUPT.with_borrow(|flag| flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interrupt_ends_the_job_at_hand_and_those_after_it() {
        let flag = Interrupt::default();
        heed(Some(flag.clone()));
        let allowed = metered(Limits::DEFAULT, || {
            spend(10 * BETWEEN_LOOKS + 5).unwrap();
            flag.store(true, Ordering::Relaxed);
            (0..2 * BETWEEN_LOOKS).filter(|_| capped(10, || spend(1)).is_ok()).count()
        });
        assert_eq!(allowed as u64, BETWEEN_LOOKS - 6);
        assert!(metered(Limits::DEFAULT, || spend(1)).is_err());
        heed(None);
    }
}
