//! Adding shards up.

use std::ops::Range;
use std::path::Path;

use super::shard::read_pixels;
use super::{Film, Look, Picture, Readings, Share};
use crate::error::{Error, Result};

/// The shards of a render, added up.
#[derive(Debug)]
pub struct Merged {
    picture: Picture,
    pub(crate) share: Share,
    look: Look,

    /// The planned passes that no part holds.
    pub(crate) gaps: Vec<Range<u64>>,
}

impl Merged {
    /// Refuses parts of other renders, and parts that hold a pass twice.
    pub fn of(parts: &[impl AsRef<Path>]) -> Result<Self> {
        let mut others = parts.iter().map(AsRef::as_ref);
        let first = others.next().ok_or_else(|| Error::new("there are no shards to merge"))?;
        let (mut whole, look) = Share::read(first)?;
        let mut parts = vec![(first, whole.clone())];
        for path in others {
            let (share, _) = Share::read(path)?;
            let difference = if share.render != whole.render {
                "another scene, or another width, integrator, seed, --set or --light"
            } else if share.planned_passes != whole.planned_passes {
                "a render with another number of samples"
            } else {
                parts.push((path, share));
                continue;
            };
            return Err(Error::in_file(
                path,
                format_args!("this shard is of {difference} than {}", first.display()),
            ));
        }

        let held = parts.iter().flat_map(|(path, share)| {
            share.passes.iter().map(move |passes| (passes.clone(), path))
        });
        let mut held: Vec<_> = held.filter(|(passes, _)| !passes.is_empty()).collect();
        held.sort_by_key(|(passes, _)| passes.start);
        if let Some([(_, earlier), (passes, later)]) =
            held.array_windows().find(|[a, b]| b.0.start < a.0.end)
        {
            let cause = format!(
                "this shard overlaps {}: both hold pass {}",
                earlier.display(),
                passes.start
            );
            return Err(Error::in_file(later, cause));
        }
        whole.passes = held.into_iter().map(|(passes, _)| passes).collect();
        let ends = [0].into_iter().chain(whole.passes.iter().map(|passes| passes.end));
        let starts = whole.passes.iter().map(|passes| passes.start).chain([whole.planned_passes]);
        let gaps =
            ends.zip(starts).map(|(end, start)| end..start).filter(|gap| !gap.is_empty()).collect();

        // In the order of the passes, so that the order of the names makes no difference.
        parts.sort_by_key(|(_, share)| share.passes.first().map(|passes| passes.start));
        let mut film = Film {
            width: 0,
            height: 0,
            paths: 0,
            pixels: Vec::new(),
            readings: Readings::default(),
            costs: Vec::new(),
        };
        for (path, share) in parts {
            let Picture { width, height, pixels } = read_pixels(path)?;
            if film.pixels.is_empty() {
                (film.width, film.height, film.pixels) =
                    (width, height, vec![[0.0; 3]; pixels.len()]);
            } else if (width, height) != (film.width, film.height) {
                return Err(Error::in_file(path, "this shard has another size than the others"));
            }
            let samples = share.paths as f64 / pixels.len() as f64;
            let sums = film.pixels.as_flattened_mut().iter_mut();
            sums.zip(pixels.as_flattened())
                .for_each(|(sum, &mean)| *sum += f64::from(mean) * samples);
            film.paths = film.paths.saturating_add(share.paths);
        }
        if film.paths == 0 {
            return Err(Error::in_file(first, "these shards hold no samples"));
        }
        Ok(Self {
            picture: film.picture(),
            share: Share { paths: film.paths, ..whole },
            look,
            gaps,
        })
    }

    /// The fluence of them all.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// Whether no shard is missing or unfinished. If one is, the picture is right but noisier.
    pub fn is_complete(&self) -> bool {
        self.gaps.is_empty()
    }

    /// Writes a `.png`, a `.pfm`, or an `.exr` that can be merged again.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.picture.write(path.as_ref(), &self.look, Some(&self.share)).map(drop)
    }

    /// The shards that have passes in the gaps, as runs of numbers.
    pub(crate) fn missing_shards(&self) -> impl Iterator<Item = [u64; 2]> {
        let Share { shards, planned_passes, .. } = self.share;
        let shard_of = move |pass: u64| {
            ((u128::from(pass + 1) * u128::from(shards) - 1) / u128::from(planned_passes)) as u64
        };
        self.gaps.iter().map(move |gap| [gap.start, gap.end - 1].map(shard_of))
    }
}
