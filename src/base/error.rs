//! The error that users see.

use super::source::{Place, Sources, Span};

/// Why a request got no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be read or understood.
    Input,
    /// The expression has no value: a division by zero, a divergent sum, an unstable queue.
    Undefined,
    /// There may be a value, but obelus could not certify it within its methods and limits.
    Undecided,
}

/// A request that got no answer, with the place and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}{message}{}",
    place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default(),
    help.as_ref().map(|help| format!(" ({help})")).unwrap_or_default())]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) message: String,
    pub(crate) place: Option<Box<Place>>,
    pub(crate) help: Option<String>,
}

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Error {
        Error { kind: ErrorKind::Input, message: message.into(), place: None, help: None }
    }

    pub(crate) fn undecided(message: impl Into<String>) -> Error {
        Error { kind: ErrorKind::Undecided, ..Error::input(message) }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Error {
        Error { help: Some(help.into()), ..self }
    }

    /// Whether the input was bad, the value undefined, or the question too hard.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where in the input the cause lies, if it lies in one place.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }
}

/// Bad input at a span, before the span is turned into a file name and a line.
#[derive(Clone, Debug)]
pub struct Mistake {
    pub message: String,
    pub span: Span,
    pub help: Option<String>,
}

impl Mistake {
    pub fn new(span: Span, message: impl Into<String>) -> Mistake {
        Mistake { message: message.into(), span, help: None }
    }

    pub fn with_help(self, help: impl Into<String>) -> Mistake {
        Mistake { help: Some(help.into()), ..self }
    }

    /// Adds "did you mean" if one of the candidates is near `name`.
    pub fn suggesting<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Mistake {
        match super::nearest(name, known) {
            Some(near) => self.with_help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    pub fn located(self, sources: &Sources) -> Error {
        let place = Some(Box::new(sources.place(self.span)));
        Error { kind: ErrorKind::Input, message: self.message, place, help: self.help }
    }
}

pub type Parsed<T> = Result<T, Mistake>;
