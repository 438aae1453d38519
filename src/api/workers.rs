//! Running jobs on several threads, with the results in order.

use crate::base::fault::{Fault, Outcome};
use crate::base::work;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, PoisonError, mpsc};

/// The bytes of stack for a thread that computes.
pub const STACK: usize = 16 << 20;

/// Threads reserve address space for their stacks and heaps, so their number is kept moderate.
pub fn default_jobs() -> usize {
    std::thread::available_parallelism().map_or(1, |cores| cores.get().min(8))
}

/// Turns a panic, which is a bug here, into a fault of the one job that met it.
pub fn guarded<T>(job: impl FnOnce() -> T) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(job))
        .map_err(|_| Fault::unsupported("obelus met an internal error here; please report it"))
}

/// The next job to start and the next result that is due; none once the run has stopped.
type Progress = Option<(u64, u64)>;

/// Gives `deliver` the result of each job in `0..count`, in order, until it fails. Each thread
/// makes its own worker, and none runs more than `lead` jobs ahead of the delivery.
pub fn in_order<T: Send, E, Worker: FnMut(u64) -> T>(
    count: u64,
    (threads, lead): (usize, u64),
    make_worker: impl Fn() -> Worker + Sync,
    mut deliver: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    if threads <= 1 || count <= 1 {
        return (0..count).map(make_worker()).try_for_each(deliver);
    }
    let (progress, changed) = (Mutex::<Progress>::new(Some((0, 0))), Condvar::new());
    let lock = || progress.lock().unwrap_or_else(PoisonError::into_inner);
    let claim_job = || {
        let is_far_ahead = |progress: &mut Progress| {
            progress.is_some_and(|(next, due)| next < count && next - due >= lead)
        };
        let mut progress =
            changed.wait_while(lock(), is_far_ahead).unwrap_or_else(PoisonError::into_inner);
        let (next, _) = progress.as_mut().filter(|(next, _)| *next < count)?;
        Some(std::mem::replace(next, *next + 1))
    };
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let spawn = |_| {
            let (sender, make_worker, claim_job) = (sender.clone(), &make_worker, &claim_job);
            let interrupt = work::interrupt();
            let work = move || {
                work::heed(interrupt);
                let mut worker = make_worker();
                std::iter::from_fn(claim_job).for_each(|job| _ = sender.send((job, worker(job))));
                drop(worker);
                crate::flint::release_thread_caches();
            };
            std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).ok()
        };
        if (0..count.min(threads as u64)).filter_map(spawn).count() == 0 {
            return (0..count).map(make_worker()).try_for_each(deliver);
        }
        drop(sender);
        let (mut waiting, mut due) = (BTreeMap::new(), 0);
        for (job, result) in receiver {
            waiting.insert(job, result);
            while let Some(result) = waiting.remove(&due) {
                due += 1;
                let outcome = deliver(result);
                let mut progress = lock();
                *progress = progress.map(|(next, _)| (next, due)).filter(|_| outcome.is_ok());
                changed.notify_all();
                outcome?;
            }
        }
        Ok(())
    })
}
