//! Where results and progress go, and how the command ends when it is cut short.

use crate::base::error::Error;
use crate::base::files::{folder_of, here_if_empty};
use crate::base::work::Observer;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

pub enum Stop {
    Error(Error),
    ClosedPipe,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Error(error)
    }
}

/// Half-written files, and the bar on the terminal, to be cleared away on Ctrl-C.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub fn handle_interrupts() {
    // Without the handler Ctrl-C still ends the process, only less tidily.
    _ = ctrlc::set_handler(|| {
        BAR.lock().iter().flat_map(|bar| bar.iter()).for_each(ProgressBar::finish_and_clear);
        UNFINISHED
            .lock()
            .iter()
            .flat_map(|paths| paths.iter())
            .for_each(|path| _ = std::fs::remove_file(path));
        std::process::exit(130);
    });
}

pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    let is_off = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    stream.is_terminal() && !is_off
}

/// Writes to standard error, which may be closed.
pub fn tell(text: &str) {
    _ = std::io::stderr().write_all(text.as_bytes());
}

/// Standard output, or a file that appears only when it is complete.
pub struct Output {
    writer: BufWriter<Box<dyn Write>>,
    pending: Option<(tempfile::TempPath, PathBuf)>,
    name: String,
}

impl Output {
    pub fn open(path: Option<&Path>) -> Result<Output, Stop> {
        let name = path.map_or("standard output".into(), |path| format!("`{}`", path.display()));
        let failure =
            |error: std::io::Error| Error::input(format!("cannot write {name}: {}", error.kind()));
        let (writer, pending): (Box<dyn Write>, _) =
            match path.filter(|path| *path != Path::new("-")) {
                None => (Box::new(std::io::stdout().lock()), None),
                // A device or a pipe cannot be replaced, and a folder is refused here.
                Some(path) if path.exists() && !path.is_file() => {
                    (Box::new(std::fs::File::create(path).map_err(failure)?), None)
                }
                Some(path) => {
                    let target = path.canonicalize().unwrap_or(path.to_owned());
                    let create = |path: &Path| std::fs::File::create_new(path);
                    let draft = tempfile::Builder::new()
                        .prefix(".obelus-")
                        .make_in(here_if_empty(&folder_of(&target)), create)
                        .map_err(failure)?;
                    let (file, draft) = draft.into_parts();
                    target
                        .metadata()
                        .into_iter()
                        .try_for_each(|old| file.set_permissions(old.permissions()))
                        .map_err(failure)?;
                    UNFINISHED.lock().iter_mut().for_each(|paths| paths.push(draft.to_path_buf()));
                    (Box::new(file), Some((draft, target)))
                }
            };
        Ok(Output { writer: BufWriter::with_capacity(1 << 16, writer), pending, name })
    }

    fn stop(&self, error: &std::io::Error) -> Stop {
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Stop::ClosedPipe,
            _ => Error::input(format!("cannot write {}: {error}", self.name)).into(),
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.writer
            .write_all(bytes)
            .and_then(|()| self.writer.flush())
            .map_err(|error| self.stop(&error))
    }

    /// Writes a whole report. A reader that leaves early does not change what was found.
    pub fn write_verdict(self, page: &str) -> Result<(), Stop> {
        match self.write_whole(page.as_bytes()) {
            Err(Stop::ClosedPipe) => Ok(()),
            written => written,
        }
    }

    /// Writes the last bytes, and puts the file in its place.
    pub fn write_whole(mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.write(bytes)?;
        self.pending.take().map_or(Ok(()), |(draft, target)| {
            draft.persist(target).map_err(|error| self.stop(&error.error))
        })
    }
}

/// A bar on standard error, which shows only on a terminal and only for a job that takes a while.
pub struct Progress {
    bar: ProgressBar,
    started: Instant,
}

impl Progress {
    pub fn new() -> Progress {
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::hidden().with_style(style);
        BAR.lock().iter_mut().for_each(|current| **current = Some(bar.clone()));
        Progress { bar, started: Instant::now() }
    }

    /// A stage without a name is the whole job. If there is none, the named stages fill the bar.
    pub fn observer(&self) -> Option<Observer> {
        let (bar, started, has_whole) =
            (self.bar.clone(), self.started, std::sync::atomic::AtomicBool::new(false));
        let observe = move |stage: &str, done: u64, total: u64| {
            if started.elapsed() > Duration::from_millis(200)
                && bar.is_hidden()
                && !bar.is_finished()
            {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            let has_whole =
                has_whole.fetch_or(stage.is_empty(), std::sync::atomic::Ordering::Relaxed);
            if stage.is_empty() || !has_whole {
                bar.set_length(total.max(done));
                bar.set_position(done);
            }
            if bar.message() != stage {
                bar.set_message(stage.to_owned());
            }
        };
        std::io::stderr().is_terminal().then(|| Arc::new(observe) as Observer)
    }

    /// Runs something that writes to the same terminal.
    pub fn around<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// Refuses to write a result over one of the inputs, or over another result.
pub fn guard_inputs<'a>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    inputs: &[&Path],
) -> Result<(), Error> {
    let new = |path: &Path| {
        Some(here_if_empty(&folder_of(path)).canonicalize().ok()?.join(path.file_name()?))
    };
    let real = |path: &Path| path.canonicalize().ok().or_else(|| new(path)).unwrap_or(path.into());
    let is_file = |path: &&PathBuf| path.is_file() || !path.exists() && path.as_os_str() != "-";
    let mut written = Vec::new();
    for output in outputs.into_iter().filter(is_file) {
        let role = match real(output) {
            own if inputs.iter().any(|input| input.is_file() && real(input) == own) => "an input",
            own if written.contains(&own) => "named twice",
            own => {
                written.push(own);
                continue;
            }
        };
        return Err(Error::input(format!(
            "`{}` is {role}; write the result elsewhere",
            output.display()
        )));
    }
    Ok(())
}
