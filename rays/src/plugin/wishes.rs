//! What a file, such as a scene, asks of its accelerator.

use crate::error::Error;

/// A file that can show where some of its text stands.
pub trait Origin: Sync {
    /// `error`, at the place where `text` first stands.
    fn blame(&self, text: &str, error: Error) -> Error;
}

/// Wishes can name plugins, but never load one.
#[derive(Default)]
pub struct Wishes<'a> {
    pub accelerator: Option<&'a str>,
    /// Each preprocessor's name, and its options as written. `None` is the optimizer alone.
    pub preprocess: Option<Vec<(&'a str, Option<&'a str>)>>,
    pub seed: u64,
    pub origin: Option<&'a dyn Origin>,
}

impl Wishes<'_> {
    /// `error`, at the place of `text` if there is a file.
    pub fn blame(&self, text: &str, error: Error) -> Error {
        match self.origin {
            Some(origin) => origin.blame(text, error),
            None => error,
        }
    }
}
