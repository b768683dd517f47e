//! The one error type.

/// Why a call gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, inconsistent, or past a stated limit of size.
    BadInput,
    /// Algorithm 1 met a polynomial that vanishes identically over a cell.
    NotWellOriented,
    /// A limit on time, memory, cells or work was reached.
    Limit,
    /// A cancellation token or the progress callback stopped the call.
    Cancelled,
    /// The sink that was being written to failed.
    Output,
    /// A fault in this library.
    Internal,
    /// A file could not be read or written.
    File,
}

/// Which limit an error is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resource {
    /// The time limit or the deadline.
    Time,
    /// The limit on memory.
    Memory,
    /// The limit on cells.
    Cells,
    /// One of the stated limits on size, which no option changes.
    Size,
    /// The limit on counted work.
    Work,
}

/// A failure, with a message that names its place and cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    resource: Option<Resource>,
    place: Option<(usize, usize)>,
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line and column, from 1, of a fault in text. The message begins with them.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.0.place
    }

    /// The limit that was hit, if any. The kind is then [`ErrorKind::Limit`], or [`ErrorKind::BadInput`] where the input
    /// itself is too large.
    pub fn resource(&self) -> Option<Resource> {
        self.0.resource
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), resource: None, place: None }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::BadInput, message)
    }

    /// `what` passes a stated limit, which is `most` of `unit`.
    pub(crate) fn too_large(what: &str, most: impl std::fmt::Display, unit: &str) -> Self {
        Self::input(format!("{what} exceeds the limit of {most} {unit}").trim_end()).about(Resource::Size)
    }

    pub(crate) fn limit(resource: Resource, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message).about(resource)
    }

    fn about(mut self, resource: Resource) -> Self {
        self.0.resource = Some(resource);
        self
    }

    pub(crate) fn at(mut self, line: usize, column: usize) -> Self {
        self.0.message = format!("line {line}, column {column}: {}", self.0.message);
        self.0.place = Some((line, column));
        self
    }

    /// The place is then part of the message alone, as it is not in the main input.
    pub(crate) fn prefixed(mut self, prefix: &str) -> Self {
        self.0.message = format!("{prefix}: {}", self.0.message);
        self.0.place = None;
        self
    }

    pub(crate) fn suffixed(mut self, suffix: &str) -> Self {
        self.0.message = format!("{} ({suffix})", self.0.message);
        self
    }

    pub(crate) fn internal(message: &str) -> Self {
        Self::new(ErrorKind::Internal, format!("internal error: {message}"))
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Output, format!("cannot write the output: {error}"))
    }
}
