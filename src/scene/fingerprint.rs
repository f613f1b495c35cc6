//! Recognising a scene again, on another machine or in a later release.

use super::Scene;
use super::fields::fields;
use super::tokens::scan;
use crate::error::{Error, Result};

/// Settings that change how long a render takes or how it is shown, but not its light.
const HARMLESS: [&str; 5] = ["samples", "image", "accelerator", "preprocess", "version"];

impl Scene {
    /// A digest of the scene's text and of its drawings, wherever they lie. Stored checkpoints and
    /// shards depend on what goes into it, so that must never change.
    pub(crate) fn fingerprint(&self) -> Result<blake3::Hash> {
        let mut hasher = blake3::Hasher::new();
        let mut add = |bytes: &[u8]| _ = hasher.update(blake3::hash(bytes).as_bytes());
        if !self.bare {
            let text = self.source.text.replace('\r', "");
            let mut fields = fields(&text).unwrap_or_else(|| vec![(String::new(), text)]);
            fields.retain(|(name, _)| !HARMLESS.contains(&name.as_str()));
            fields.sort();
            for (name, value) in &fields {
                add(format!("{name}:{}", without_layout(value)).as_bytes());
            }
        }
        for path in self.files.iter().filter(|&path| self.bare || *path != self.path) {
            add(&std::fs::read(path).map_err(|cause| Error::in_file(path, cause))?);
        }
        Ok(hasher.finalize())
    }
}

/// RON without its comments, blanks and trailing commas.
fn without_layout(text: &str) -> String {
    let mut kept = String::new();
    for token in scan(text).map(|span| &text[span]) {
        if matches!(token, ")" | "]" | "}") && kept.ends_with(',') {
            kept.pop();
        }
        kept += token;
    }
    kept
}
