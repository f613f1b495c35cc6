//! What the scene's camera sees.

use std::path::Path;

use super::{Job, RenderOptions, Watcher, advice};
use crate::error::Result;
use crate::film::{Format, Grade, Look, Picture, develop, write_png};
use crate::integrators::Setup;

impl Job {
    /// A job for the scene's camera, if it has one. Its picture is one row of radiance.
    pub fn camera(&self, watcher: &dyn Watcher) -> Result<Option<Self>> {
        let Some(camera) = &self.scene.description.camera else { return Ok(None) };
        let eye =
            Setup::new(&self.scene, self.setup.tracer.clone(), self.setup.plan.through(camera))?;
        if let Some(missed) = advice::missed_by_path(&eye) {
            watcher
                .warn(&format!("the camera cannot see {missed}; a shape with `emit` can be seen"));
        }
        let options = RenderOptions { shard: None, ..self.options.clone() };
        Ok(Some(Self::of(self.scene.clone(), options, eye)))
    }

    /// As a PNG, a camera's one row is stretched, to be seen.
    pub(super) fn write_strip(&self, path: &Path, row: &Picture) -> Result<()> {
        if Format::of(path)? != Format::Png {
            return row.write(path, &Look::default(), None).map(drop);
        }
        let height = row.width.div_ceil(12).min(512);
        let strip = Picture { width: row.width, height, pixels: row.pixels.repeat(height) };
        let image = &self.setup.plan.image;
        write_png(path, &develop(&strip, image, &[], Grade::of(&strip, image, &[]), "radiance"))
    }
}
