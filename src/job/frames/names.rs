//! What an output's name means when there are many frames.

use std::path::{Path, PathBuf};

use crate::input::files::extension;
use crate::output::is_standard_stream;

/// One file for all the frames: a PNG or a GIF whose name has no place for a number.
pub(super) fn is_animation(path: &Path) -> bool {
    match &extension(path)[..] {
        "png" => place_for_number(&stem(path)).is_none(),
        other => matches!(other, "gif" | "apng"),
    }
}

/// The name of one of `count` frames. With no place for the number, that follows the stem.
pub(super) fn numbered(path: &Path, frame: usize, count: usize) -> PathBuf {
    if is_standard_stream(path) {
        return path.into();
    }
    let (stem, digits) = (stem(path), (count - 1).to_string().len().max(3));
    let name = match place_for_number(&stem) {
        Some((before, digits, after)) => format!("{before}{frame:0digits$}{after}"),
        None => format!("{stem}-{frame:0digits$}"),
    };
    path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// Finds `###` or `%03d`: the text before it, its digits, and the text after it.
fn place_for_number(stem: &str) -> Option<(&str, usize, &str)> {
    if let Some((before, after)) = stem.rsplit_once('#') {
        let start = before.trim_end_matches('#');
        return Some((start, before.len() - start.len() + 1, after));
    }
    let (before, rest) = stem.rsplit_once('%')?;
    let (digits, after) = rest.split_once('d')?;
    let digits: u8 = if digits.is_empty() { 0 } else { digits.parse().ok()? };
    Some((before, digits.into(), after))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_tells_an_animation_from_numbered_pictures() {
        for name in ["a.png", "a.GIF", "a.apng", "#/a.png", "50% red.png"] {
            assert!(is_animation(name.as_ref()), "{name}");
        }
        for (name, seventh) in [
            ("a.1-##x.png", "a.1-07x.png"),
            ("#/a%04d.png", "#/a0007.png"),
            ("%d.pfm", "7.pfm"),
            ("a.exr", "a-007.exr"),
        ] {
            assert!(!is_animation(name.as_ref()), "{name}");
            assert_eq!(numbered(name.as_ref(), 7, 20), Path::new(seventh));
        }
    }
}
