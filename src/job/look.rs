//! Writing a job's picture, with its floor, outlines and grid.

use std::path::Path;

use kurbo::Affine;

use super::Job;
use crate::drawing::sheet;
use crate::error::{Error, Result};
use crate::film::{Format, Frame, Grade, Look, Picture, wall_coverage};
use crate::scene::Scene;
use crate::scene::settings::{Image, Tone};

impl Job {
    pub(super) fn write(&self, path: &Path, picture: &Picture) -> Result<Option<Grade>> {
        if self.setup.plan.camera.is_some() {
            return self.write_strip(path, picture).map(|()| None);
        }
        let share = self.share()?;
        match (Format::of(path)?, &share) {
            (Format::Png, _) | (Format::Exr, Some(_)) => {
                picture.write(path, self.look(), share.as_ref())
            }
            _ => picture.write(path, &Look::default(), None),
        }
    }

    pub(super) fn look(&self) -> &Look {
        &self
            .look
            .get_or_init(|| paint(&self.scene, &self.setup.plan.image, &self.setup.plan.frame))
            .0
    }

    /// What is missing from the floor, if that has been painted.
    pub(super) fn floor_warnings(&self) -> impl Iterator<Item = String> {
        let failures = self.look.get().into_iter().flat_map(|(_, failures)| failures);
        failures.map(|cause| format!("left out of the floor: {cause}"))
    }
}

/// The look of a scene in a frame, and what could not be painted.
pub(crate) fn paint(scene: &Scene, image: &Image, frame: &Frame) -> (Look, Vec<Error>) {
    let walls = (0..scene.walls.len()).map(|wall| scene.walls.segment(wall));
    let outlines = walls.chain(scene.low.iter().copied());
    let wall_coverage = image.walls.map(|style| wall_coverage(frame, outlines, &style));
    let (floor, failures) = if image.floor.is_some() && image.tone != Tone::FalseColor {
        let shift = Affine::translate((-frame.origin.x, -frame.origin.y));
        let (size, to_pixels) =
            ([frame.width as u32, frame.height as u32], shift.then_scale(1.0 / frame.pitch));
        sheet::paint(&scene.floors.sheets(frame.bounds(), frame.y_up), size, to_pixels)
    } else {
        Default::default()
    };
    let look = Look {
        settings: image.clone(),
        wall_coverage: wall_coverage.unwrap_or_default(),
        floor: frame.top_down(floor),
        grid: image.grid.then_some(*frame),
    };
    (look, failures)
}
