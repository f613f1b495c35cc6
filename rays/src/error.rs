//! The one error type.
#![warn(missing_docs)]

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

/// Why a job could not be done. Its text names the file, the place and the cause.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    place: Option<Box<Place>>,
    message: String,
}

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file is missing or cannot be read.
    Read,
    /// The input or an option is malformed, or asks for what cannot be done.
    Invalid,
    /// The input is past one of the stated limits.
    Limit,
    /// A plugin is not loaded, cannot be loaded, or failed.
    Plugin,
    /// An output cannot be written.
    Write,
}

/// Where the cause of an [`Error`] lies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file, as it was named.
    pub file: PathBuf,
    /// The line, counted from 1.
    pub line: Option<usize>,
    /// The character in that line, counted from 1.
    pub column: Option<usize>,
}

/// A result whose error is an [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where the cause lies, if in a file: the place that the text starts with.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }

    /// An [`ErrorKind::Invalid`] with no place. The command line puts `error: ` before the message.
    #[doc(hidden)]
    pub fn new(message: impl Display) -> Self {
        Self { kind: ErrorKind::Invalid, place: None, message: message.to_string() }
    }

    /// An [`ErrorKind::Limit`] with no place.
    #[doc(hidden)]
    pub fn limit(message: impl Display) -> Self {
        Self::new(message).with_kind(ErrorKind::Limit)
    }

    /// `path: cause`. For a cause that is an `Error`, [`Self::within`] keeps its kind.
    #[doc(hidden)]
    pub fn in_file(path: &Path, cause: impl Display) -> Self {
        Self::new(cause).within(path)
    }

    /// `path:line:column: cause`.
    #[doc(hidden)]
    pub fn at(path: &Path, line: usize, column: usize, cause: impl Display) -> Self {
        let place = Place { file: path.into(), line: Some(line), column: Some(column) };
        let error = Self::new(format_args!("{}:{line}:{column}: {cause}", path.display()));
        Self { place: Some(Box::new(place)), ..error }
    }

    #[must_use]
    #[doc(hidden)]
    pub fn with_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Puts `path: ` before the message, and makes that file the place.
    #[must_use]
    #[doc(hidden)]
    pub fn within(self, path: &Path) -> Self {
        let place = Some(Box::new(Place { file: path.into(), line: None, column: None }));
        Self { kind: self.kind, place, message: format!("{}: {}", path.display(), self.message) }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
