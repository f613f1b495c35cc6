//! A film in the making, stored exactly.
//!
//! A file is a line of JSON, then little-endian numbers: the pixels' sums, the detectors' paths by
//! group, and their sums. A BLAKE3 checksum of all that ends it.

use std::io::{ErrorKind, Write};
use std::ops::Range;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Film;
use crate::error::{Error, Result};
use crate::output;

const VERSION: u64 = 1;
const OPENING: &str = "{\"flatlight_checkpoint\":";

#[derive(Deserialize, Serialize)]
struct Heading {
    flatlight_checkpoint: u64,
    render: String,
    passes: Range<u64>,
    paths: u64,
    /// The scene that was guessed for a bare drawing. A later release may guess otherwise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    proposal: Option<String>,
}

/// A checkpoint that has been read.
pub(crate) struct Checkpoint {
    /// The identity of its render.
    pub render: String,
    pub proposal: Option<String>,
    pub passes: Range<u64>,
    paths: u64,
    numbers: Vec<u8>,
}

impl Checkpoint {
    /// Stores a film that holds `passes` of the render with this identity.
    pub fn write(
        path: &Path,
        render: &str,
        proposal: Option<&str>,
        passes: Range<u64>,
        film: &Film,
    ) -> Result<()> {
        let heading = Heading {
            flatlight_checkpoint: VERSION,
            render: render.into(),
            passes,
            paths: film.paths,
            proposal: proposal.map(String::from),
        };
        output::write(path, |file| {
            let mut hasher = blake3::Hasher::new();
            let mut put = |bytes: Vec<u8>| {
                hasher.update(&bytes);
                file.write_all(&bytes)
            };
            let bytes = |sums: &[[f64; 3]]| {
                sums.as_flattened().iter().flat_map(|sum| sum.to_le_bytes()).collect()
            };
            put((serde_json::to_string(&heading)? + "\n").into())?;
            film.pixels.chunks(1 << 14).try_for_each(|pixels| put(bytes(pixels)))?;
            put(film.readings.paths.iter().flat_map(|paths| paths.to_le_bytes()).collect())?;
            put(bytes(film.readings.sums.as_flattened()))?;
            file.write_all(hasher.finalize().as_bytes())
        })
    }

    /// `None` if there is no such file yet.
    pub fn read(path: &Path) -> Result<Option<Self>> {
        let refuse = |cause| Self::refusal(path, cause);
        let mut file = match std::fs::read(path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
            Err(cause) => {
                return Err(Error::in_file(
                    path,
                    format_args!("cannot read the checkpoint: {cause}"),
                )
                .with_kind(crate::ErrorKind::Read));
            }
            // Scripts make an empty file to reserve a name.
            Ok(file) if file.is_empty() => return Ok(None),
            Ok(file) => file,
        };
        let rest = file
            .strip_prefix(OPENING.as_bytes())
            .ok_or_else(|| refuse("this is not a flatlight checkpoint"))?;
        if !rest.starts_with(format!("{VERSION},").as_bytes()) {
            return Err(refuse("this checkpoint is damaged, or from a newer flatlight"));
        }
        let damaged = || refuse("this checkpoint is damaged");
        let (body, checksum) = file.split_last_chunk::<32>().ok_or_else(damaged)?;
        let end =
            body.iter().position(|&byte| byte == b'\n').filter(|_| blake3::hash(body) == *checksum);
        let end = end.ok_or_else(damaged)?;
        let heading: Heading = serde_json::from_slice(&body[..end]).map_err(|_| damaged())?;
        file.truncate(body.len());
        file.drain(..=end);
        Ok(Some(Self {
            render: heading.render,
            proposal: heading.proposal,
            passes: heading.passes,
            paths: heading.paths,
            numbers: file,
        }))
    }

    pub fn refusal(path: &Path, cause: &str) -> Error {
        Error::in_file(
            path,
            format_args!("{cause}; it is left as it is, so name another file or remove it"),
        )
    }

    /// Puts the sums on an empty film. False if it has another shape.
    #[must_use]
    pub fn restore(self, film: &mut Film) -> bool {
        let (pixels, paths) = (film.pixels.as_flattened_mut(), &mut film.readings.paths);
        let sums = film.readings.sums.as_flattened_mut().as_flattened_mut();
        if self.numbers.len() != 8 * (pixels.len() + paths.len() + sums.len()) {
            return false;
        }
        let mut words = self.numbers.as_chunks::<8>().0.iter();
        pixels.iter_mut().zip(&mut words).for_each(|(sum, word)| *sum = f64::from_le_bytes(*word));
        paths
            .iter_mut()
            .zip(&mut words)
            .for_each(|(count, word)| *count = u64::from_le_bytes(*word));
        sums.iter_mut().zip(&mut words).for_each(|(sum, word)| *sum = f64::from_le_bytes(*word));
        film.paths = self.paths;
        true
    }
}
