//! Running a job for Python: without the GIL, open to Ctrl-C, and with errors as exceptions.

use crate::api::workers::{STACK, guarded};
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::source::{Place, Sources};
use crate::base::work::{self, Interrupt};
use crate::report::text;
use pyo3::prelude::*;
use serde_json::{Value, json};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// How long a signal may wait for its handler.
const PATIENCE: Duration = Duration::from_millis(25);

/// The job has a thread of its own, since one call of FLINT cannot be cut short. After a signal the
/// caller goes on at once, and the thread ends at its next charge of work.
pub fn run<T: Send + 'static>(
    python: Python<'_>,
    job: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (interrupt, (sender, mut receiver)) = (Interrupt::default(), mpsc::channel());
    let heeded = interrupt.clone();
    std::thread::Builder::new().stack_size(STACK).spawn(move || {
        work::heed(Some(heeded));
        let result = guarded(job).unwrap_or_else(|fault| Err(fault.located(&Sources::default())));
        crate::flint::release_thread_caches();
        _ = sender.send(result);
    })?;
    loop {
        let waiting = &mut receiver;
        match python.detach(move || waiting.recv_timeout(PATIENCE)) {
            Ok(result) => return Ok(result?),
            Err(RecvTimeoutError::Timeout) => {
                python.check_signals().inspect_err(|_| interrupt.store(true, Ordering::Relaxed))?
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::undecided("the computation ended without a result").into());
            }
        }
    }
}

pub fn limits(changes: Vec<(String, u64)>) -> Result<Limits, Error> {
    let mut limits = Limits::default();
    changes.iter().try_for_each(|(name, value)| limits.set(name, *value))?;
    Ok(limits)
}

pub fn choice<T: clap::ValueEnum>(name: &str) -> Result<T, Error> {
    T::from_str(name, false).map_err(|_| {
        let all = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<String> = all.map(|own| own.get_name().into()).collect();
        Error::input(format!("`{name}` is none of {}", names.join(", ")))
    })
}

pub fn place(place: &Place) -> Value {
    json!({ "file": place.file, "line": place.line, "column": place.column })
}

/// An error as `_errors.py` reads it.
pub fn described(error: &Error) -> Value {
    json!({
        "kind": format!("{:?}", error.kind()),
        "message": text::inert(error.message()),
        "place": error.place().map(place),
        "excerpt": error.place().map(text::excerpt),
        "help": error.help.as_deref().map(text::inert),
    })
}

impl From<Error> for PyErr {
    fn from(error: Error) -> PyErr {
        Python::attach(|python| {
            let module = python.import("obelus._errors");
            let made = module.and_then(|module| {
                module.call_method1("from_json", (described(&error).to_string(),))
            });
            made.map_or_else(|failure| failure, PyErr::from_value)
        })
    }
}
