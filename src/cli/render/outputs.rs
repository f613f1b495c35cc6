//! The files that a render writes.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::Arguments;
use crate::error::{Error, Result};
use crate::film::{
    Checkpoint, Film, Format, Look, Picture, Share, develop, wall_coverage, write_png,
};
use crate::output::{check_spares, check_writable};
use crate::scene::Scene;
use crate::scene::settings::Image;
use crate::transport::Plan;

/// The pictures and the checkpoint.
pub(super) struct Outputs<'a> {
    arguments: &'a Arguments,
    pub pictures: Vec<PathBuf>,
    /// The passes that this run is to hold in the end.
    pub passes: Range<u64>,
    planned_passes: u64,
    /// What makes passes belong together; empty if nothing will be stored for later.
    identity: String,
    look: Look,
}

impl<'a> Outputs<'a> {
    /// Finds any output that could not be made, before the work begins.
    pub fn check(arguments: &'a Arguments, scene: &Scene, plan: &Plan) -> Result<Self> {
        let Arguments { camera, cost_map, detectors, stats, ray_log, checkpoint, shard, .. } =
            arguments;
        let mut pictures = arguments.outputs.clone();
        if pictures.is_empty() {
            let mut name = scene.path.file_stem().unwrap_or_default().to_owned();
            name.push(
                shard.map_or(".png".into(), |(index, count)| format!("-{index}-of-{count}.exr")),
            );
            pictures.push(Path::new("renders").join(name));
        }
        if shard.is_some()
            && !pictures
                .iter()
                .any(|path| Format::of(path).is_ok_and(|format| format == Format::Exr))
        {
            return Err(Error::in_file(
                &pictures[0],
                "only an .exr can be merged, so --shard needs one",
            ));
        }
        if camera.is_some() && scene.description.camera.is_none() {
            return Err(scene.error_in("camera", "--camera needs a `camera` in the scene"));
        }
        if detectors.is_some() && scene.description.detectors.is_empty() {
            return Err(scene.error_in("detectors", "--detectors needs `detectors` in the scene"));
        }
        let mut taken = Vec::new();
        let others = [camera, cost_map, detectors, stats, ray_log, checkpoint];
        for path in pictures.iter().chain(others.into_iter().flatten()) {
            // This makes the folder, without which `..` cannot be resolved.
            check_writable(path)?;
            check_spares(path, &scene.files)?;
            let place = resolved(path);
            if taken.contains(&place) && (path.is_file() || !path.exists()) {
                return Err(Error::in_file(path, "two outputs have this name"));
            }
            taken.push(place);
        }

        let (planned_passes, (index, count)) = (plan.passes(), shard.unwrap_or((0, 1)));
        let coverage =
            plan.image.walls.map(|style| wall_coverage(&plan.frame, &scene.walls, &style));
        Ok(Self {
            arguments,
            pictures,
            passes: Share::passes_of(index, count, planned_passes),
            planned_passes,
            identity: String::new(),
            look: Look {
                settings: plan.image.clone(),
                wall_coverage: coverage.unwrap_or_default(),
            },
        })
    }

    /// Call it before anything is read or saved, with a plan that has all its lights.
    pub fn identify(&mut self, scene: &Scene, plan: &Plan) -> Result<()> {
        if self.arguments.checkpoint.is_some() || self.arguments.shard.is_some() {
            self.identity = self.arguments.identity(scene, plan)?;
        }
        Ok(())
    }

    pub fn read_checkpoint(&self) -> Result<Option<Checkpoint>> {
        let Some(path) = &self.arguments.checkpoint else { return Ok(None) };
        let found = Checkpoint::read(path, &self.identity)?;
        let is_foreign = |held: &Range<u64>| {
            held.start != self.passes.start
                || (self.arguments.shard.is_some() && held.end > self.passes.end)
        };
        if found.as_ref().is_some_and(|found| is_foreign(&found.passes)) {
            return Err(Error::in_file(
                path,
                "this checkpoint is of another shard, or of a shard of other samples",
            ));
        }
        Ok(found)
    }

    /// Fills an empty film, and gives the next pass.
    pub fn resume(&self, checkpoint: Checkpoint, film: &mut Film) -> Result<u64> {
        let (next_pass, path) =
            (checkpoint.passes.end, self.arguments.checkpoint.clone().unwrap_or_default());
        let is_restored = checkpoint.restore(film);
        is_restored
            .then_some(next_pass)
            .ok_or_else(|| Error::in_file(&path, "this checkpoint has the wrong size"))
    }

    /// Writes all that can be written, and gives the first failure. A pipe gets only the last picture.
    pub fn save(&self, film: &Film, next_pass: u64, is_last: bool) -> Result<()> {
        let passes = self.passes.start..next_pass;
        let checkpoint = self.arguments.checkpoint.as_ref();
        let stored = checkpoint
            .map_or(Ok(()), |path| Checkpoint::write(path, &self.identity, passes.clone(), film));
        let share = self.arguments.shard.map(|(_, shards)| Share {
            render: self.identity.clone(),
            passes: vec![passes],
            planned_passes: self.planned_passes,
            shards,
            paths: film.paths,
        });
        let picture = film.picture();
        let write = |path: &PathBuf| match (&share, Format::of(path)?) {
            (Some(share), Format::Exr) => share.write(path, &picture, &self.look),
            _ => picture.write(path, &self.look),
        };
        let due = self.pictures.iter().filter(|path| is_last || path.is_file() || !path.exists());
        due.map(write).fold(stored, Result::and)
    }
}

/// The one spelling of a path whose folder exists.
fn resolved(path: &Path) -> PathBuf {
    let in_folder = || {
        let whole = std::path::absolute(path).ok()?;
        Some(whole.parent()?.canonicalize().ok()?.join(whole.file_name()?))
    };
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}

/// A camera's one row. As a PNG it is stretched, to be seen.
pub(super) fn write_strip(path: &Path, row: &Picture, settings: &Image) -> Result<()> {
    if Format::of(path)? != Format::Png {
        return row.write(path, &Look { settings: settings.clone(), wall_coverage: Vec::new() });
    }
    let height = row.width.div_ceil(12).min(512);
    let strip = Picture { width: row.width, height, pixels: row.pixels.repeat(height) };
    write_png(path, &develop(&strip, settings, "radiance"))
}
