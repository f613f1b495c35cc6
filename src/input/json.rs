//! Reads JSON, with errors that point into the file.

use serde::de::DeserializeOwned;

use super::text::TextFile;
use crate::error::Result;

/// `noun` says what the file holds.
pub(crate) fn parse<T: DeserializeOwned>(file: &TextFile, noun: &str) -> Result<T> {
    serde_json::from_str(&file.text).map_err(|error| {
        // Its columns count bytes.
        let at = file.offset_of(error.line(), 1) + error.column().saturating_sub(1);
        let message = error.to_string();
        let cause = match message.rsplit_once(" at line ") {
            _ if error.is_eof() => &format!("the {noun} is cut short"),
            Some((cause, _)) => cause,
            None => &message,
        };
        // A value of the wrong type is quoted, and may be a whole image.
        file.error(at..at + 1, &cause[..cause.floor_char_boundary(200)])
    })
}
