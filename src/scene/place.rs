//! Points at a value in a scene file.

use std::fmt::Display;

use super::tokens::Tokens;
use crate::error::Error;
use crate::input::text::TextFile;

/// An error about the value at `place`; see [`Tokens::find`].
pub(super) fn error_in(source: &TextFile, place: &str, cause: impl Display) -> Error {
    if source.text.is_empty() {
        return Error::in_file(&source.path, cause);
    }
    source.error(Tokens::new(&source.text).find(place).0, cause)
}
