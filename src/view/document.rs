//! A scene's text, its history, and the one file that the view may write.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::text::TextFile;
use crate::output;
use crate::scene::Text;

/// Of all the texts that can be gone back to.
const HISTORY_BYTES: usize = 1 << 25;
const HISTORY_STEPS: usize = 500;

pub(super) struct Document {
    path: PathBuf,
    text: Text,
    /// The text as it was last read, written or proposed.
    base: Text,
    /// The file as it was then, if there was one.
    bytes: Option<Vec<u8>>,
    undone: Vec<Text>,
    done: Vec<Text>,
}

impl Document {
    pub fn open(path: &Path) -> Result<Self> {
        let bytes = TextFile::read_bytes(path, limits::FILE_BYTES)?;
        let text = Text(TextFile::decode(path, bytes.clone(), limits::FILE_BYTES)?.text);
        Ok(Self { bytes: Some(bytes), ..Self::new(path.into(), text) })
    }

    /// A new scene, under a name that no file has.
    pub fn beside(drawing: &Path, text: Text) -> Self {
        let mut path = drawing.with_extension("ron");
        for number in 2.. {
            if path.symlink_metadata().is_err() {
                break;
            }
            let mut name = drawing.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-{number}.ron"));
            path.set_file_name(name);
        }
        Self::new(path, text)
    }

    fn new(path: PathBuf, text: Text) -> Self {
        Self { path, base: text.clone(), text, bytes: None, undone: Vec::new(), done: Vec::new() }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &Text {
        &self.text
    }

    pub fn is_edited(&self) -> bool {
        self.text != self.base
    }

    pub fn is_saved(&self) -> bool {
        !self.is_edited() && self.bytes.is_some()
    }

    /// Whether there is a step to undo, and one to redo.
    pub fn can_step(&self) -> [bool; 2] {
        [!self.done.is_empty(), !self.undone.is_empty()]
    }

    /// If it `amends` the last change, both are undone together.
    pub fn change(&mut self, text: Text, amends: bool) {
        let old = std::mem::replace(&mut self.text, text);
        self.undone.clear();
        if !amends {
            let most = (HISTORY_BYTES / (old.0.len() + 1)).clamp(1, HISTORY_STEPS);
            self.done.push(old);
            self.done.drain(..self.done.len().saturating_sub(most));
        }
    }

    pub fn step(&mut self, is_back: bool) {
        let (from, to) = if is_back {
            (&mut self.done, &mut self.undone)
        } else {
            (&mut self.undone, &mut self.done)
        };
        to.extend(from.pop().map(|text| std::mem::replace(&mut self.text, text)));
    }

    /// Whether someone else has written the file.
    pub fn is_outdated(&self) -> bool {
        let now = || TextFile::read_bytes(&self.path, limits::FILE_BYTES).ok();
        self.path.symlink_metadata().is_ok() && (self.bytes.is_none() || now() != self.bytes)
    }

    /// The file keeps its line ends and its byte order mark, and is UTF-8.
    pub fn save(&mut self) -> Result<()> {
        if self.is_outdated() {
            return Err(Error::in_file(&self.path, "not saved: the file was changed outside"));
        }
        if self.is_saved() && self.path.exists() {
            return Ok(());
        }
        let old = self.bytes.as_deref().unwrap_or_default();
        let mark = if old.starts_with("\u{feff}".as_bytes()) { "\u{feff}" } else { "" };
        let line_end = if old.windows(2).any(|pair| pair == b"\r\n") { "\r\n" } else { "\n" };
        let bytes = format!("{mark}{}", self.text.0.replace('\n', line_end)).into_bytes();
        output::write(&self.path, |file| file.write_all(&bytes))?;
        (self.base, self.bytes) = (self.text.clone(), Some(bytes));
        Ok(())
    }
}
