//! Keeps outputs from replacing scenes and drawings.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::files::extension;
use super::limits;
use super::text::TextFile;
use crate::error::{Error, ErrorKind, Result};
use crate::output::{check_writable, is_standard_stream};

const SCENES_AND_DRAWINGS: [&str; 11] =
    ["ron", "svg", "svgz", "poly", "node", "ele", "dxf", "dwg", "dd2vtt", "uvtt", "df2vtt"];
/// Tell the JSON of Ray Optics and of Universal VTT from a report.
const SCENE_KEYS: [&str; 2] = ["\"objs\"", "\"line_of_sight\""];

/// Fails now if `path` cannot be written, is one of the job's `inputs`, or holds any other scene or
/// drawing. A command that writes such files names `signatures`, by which it knows its own: text
/// that it puts near their start or end.
pub(crate) fn check_output<'a>(
    path: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    signatures: &[&str],
) -> Result<()> {
    // This makes the folder, without which `..` cannot be resolved.
    check_writable(path)?;
    let target = fs::canonicalize(path).ok();
    let Some(target) = target.filter(|target| target.is_file() && !is_standard_stream(path)) else {
        return Ok(());
    };
    let is_target = |input: &PathBuf| fs::canonicalize(input).is_ok_and(|input| input == target);
    let is_replaceable = |ends: String| {
        ends.is_empty() || signatures.iter().any(|signature| ends.contains(signature))
    };
    let cause = if inputs.into_iter().any(is_target) {
        "this output would replace an input; choose another name"
    } else if (is_scene(path) || is_scene(&target)) && !ends(&target).is_ok_and(is_replaceable) {
        "this output would replace a scene or a drawing; choose another name, or remove the file"
    } else {
        return Ok(());
    };
    Err(Error::in_file(path, cause).with_kind(ErrorKind::Write))
}

fn is_scene(path: &Path) -> bool {
    match &extension(path)[..] {
        "json" => TextFile::read(path, limits::FILE_BYTES)
            .is_ok_and(|file| SCENE_KEYS.iter().any(|key| file.text.contains(key))),
        other => SCENES_AND_DRAWINGS.contains(&other),
    }
}

/// The start and the end of a file.
fn ends(path: &Path) -> io::Result<String> {
    const LENGTH: u64 = 2048;
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    for start in [0, file.metadata()?.len().saturating_sub(LENGTH)] {
        file.seek(SeekFrom::Start(start))?;
        (&file).take(LENGTH).read_to_end(&mut bytes)?;
    }
    Ok(String::from_utf8_lossy(&bytes).into())
}
