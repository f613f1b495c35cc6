//! Version 1 of the recipe. Stored checkpoints and shards depend on every line: do not change it.

use std::fmt;
use std::ops::Range;

use ron::value::RawValue;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};

/// Settings that change how long a render takes or how it is shown, but not its light.
const HARMLESS: [&str; 5] = ["samples", "image", "accelerator", "preprocess", "version"];

pub(super) struct Settings {
    pub size: [u64; 2],
    pub integrator: u64,
    pub seed: u64,
    /// The places of the lights that the scene's text does not give.
    pub lights: Vec<[f64; 2]>,
}

pub(super) struct Digest(blake3::Hasher);

impl Digest {
    /// Begins with the scene's text, which a bare drawing lacks.
    pub fn new(text: Option<&str>) -> Self {
        let mut digest = Self(blake3::Hasher::new());
        let Some(text) = text.map(|text| text.replace('\r', "")) else { return digest };
        let found = ron::from_str(&text).map(|Fields(fields)| fields);
        let mut fields = found.unwrap_or_else(|_| vec![(String::new(), text)]);
        fields.retain(|(name, _)| !HARMLESS.contains(&name.as_str()));
        fields.sort();
        for (name, value) in &fields {
            digest.add(format!("{name}:{}", without_layout(value)).as_bytes());
        }
        digest
    }

    /// Takes each drawing's bytes in turn.
    pub fn add(&mut self, bytes: &[u8]) {
        self.0.update(blake3::hash(bytes).as_bytes());
    }

    pub fn finish(&self, Settings { size, integrator, seed, lights }: &Settings) -> String {
        let lights = lights.as_flattened().iter().map(|coordinate| coordinate.to_bits());
        let words = [size[0], size[1], *integrator, *seed].into_iter().chain(lights);
        let words: Vec<_> = words.flat_map(u64::to_le_bytes).collect();
        blake3::Hasher::new()
            .update(self.0.finalize().as_bytes())
            .update(&words)
            .finalize()
            .to_string()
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

/// A struct's fields, each as the text that was written.
struct Fields(Vec<(String, String)>);

impl<'de> Deserialize<'de> for Fields {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Fields(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Fields {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("named fields")
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = map.next_entry::<String, Box<RawValue>>()? {
            self.0.push((name, value.trim().get_ron().into()));
        }
        Ok(self)
    }
}

/// The spans of the tokens, as the lexer of messages first found them. That one is free to change.
fn scan(text: &str) -> impl Iterator<Item = Range<usize>> {
    let in_word = |c: char| c.is_alphanumeric() || "_.+-".contains(c);
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = text[at..].trim_start();
            let start = text.len() - rest.len();
            let first = rest.chars().next()?;
            let comment = comment_length(rest);
            let length = comment.or_else(|| string_length(rest)).unwrap_or_else(|| {
                if in_word(first) {
                    rest.find(|c| !in_word(c)).unwrap_or(rest.len())
                } else {
                    first.len_utf8()
                }
            });
            at = start + length;
            if comment.is_none() {
                return Some(start..at);
            }
        }
    })
}

fn comment_length(rest: &str) -> Option<usize> {
    if rest.starts_with("//") {
        return Some(rest.find('\n').unwrap_or(rest.len()));
    }
    rest.strip_prefix("/*")?;
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < rest.len() {
        let (change, width) = match rest.as_bytes()[at..] {
            [b'/', b'*', ..] => (1, 2),
            [b'*', b'/', ..] => (-1, 2),
            _ => (0, 1),
        };
        (depth, at) = (depth + change, at + width);
    }
    Some(at)
}

fn string_length(rest: &str) -> Option<usize> {
    if let Some(raw) = rest.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        let body = raw[hashes..].strip_prefix('"')?;
        let closing = format!("\"{}", &raw[..hashes]);
        return Some(body.find(&closing).map_or(rest.len(), |length| length + 2 * hashes + 3));
    }
    let mut escaped = false;
    let closing = rest.strip_prefix('"')?.bytes().position(|byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    });
    Some(closing.map_or(rest.len(), |length| length + 2))
}
