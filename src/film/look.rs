//! All that decides how a picture shows as a PNG.

use std::path::Path;

use super::{Format, Picture, develop, draw_walls, write_png};
use crate::error::Result;
use crate::scene::settings::Image;

#[derive(Clone, Debug)]
pub(crate) struct Look {
    pub settings: Image,
    /// How much of each pixel the drawn walls cover; empty without them.
    pub wall_coverage: Vec<u8>,
}

impl Picture {
    /// Writes the format that the name asks for.
    pub(crate) fn write(&self, path: &Path, look: &Look) -> Result<()> {
        match Format::of(path)? {
            Format::Exr => self.write_exr(path, Default::default()),
            Format::Pfm => self.write_pfm(path),
            Format::Png => {
                let mut image = develop(self, &look.settings, "fluence");
                if let Some(style) = &look.settings.walls {
                    draw_walls(&mut image, &look.wall_coverage, style);
                }
                write_png(path, &image)
            }
        }
    }
}
