//! Finds input files.

use std::path::{Path, PathBuf};

use super::limits;
use super::suggest::near_matches;
use super::text::TextFile;
use crate::error::{Error, ErrorKind, Result};

pub(crate) fn read(path: &Path) -> Result<TextFile> {
    TextFile::decode(path, read_bytes(path)?, limits::FILE_BYTES)
}

/// Reads a file; if it is missing, the error offers the nearest names in its folder.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    TextFile::read_bytes(path, limits::FILE_BYTES).map_err(|error| {
        if !matches!(path.try_exists(), Ok(false)) {
            return error;
        }
        let same_kind = |name: &&String| {
            extension(Path::new(name)) == extension(path) || path.extension().is_none()
        };
        let names = names_beside(path);
        let wrong = path.file_name().unwrap_or_default().to_string_lossy();
        let hint = near_matches(&wrong, names.iter().filter(same_kind).map(String::as_str), 0.7);
        Error::in_file(
            path,
            format_args!("no such file{}", hint.map_or(String::new(), |hint| format!("; {hint}"))),
        )
        .with_kind(ErrorKind::Read)
    })
}

/// In lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The file of the same name with another extension, in either case.
pub(crate) fn sibling(path: &Path, extension: &str) -> PathBuf {
    let upper = path.with_extension(extension.to_uppercase());
    Some(path.with_extension(extension))
        .filter(|lower| lower.exists() || !upper.exists())
        .unwrap_or(upper)
}

fn names_beside(path: &Path) -> Vec<String> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = folder.read_dir().into_iter().flatten().flatten().take(10_000);
    let mut names: Vec<_> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    names
}
