//! Saving a picture under any name.

use std::path::Path;

use super::grid::draw_grid;
use super::{Format, Look, Picture, Share, develop, draw_walls, write_png};
use crate::error::Result;

impl Picture {
    /// Writes the format that the name asks for. With a `share`, an EXR is a shard.
    pub(crate) fn write(&self, path: &Path, look: &Look, share: Option<&Share>) -> Result<()> {
        match Format::of(path)? {
            Format::Exr => match share {
                Some(share) => share.write(path, self, look),
                None => self.write_exr(path, Default::default()),
            },
            Format::Pfm => self.write_pfm(path),
            Format::Png => {
                let mut image = develop(self, &look.settings, &look.floor, "fluence");
                if let Some(style) = &look.settings.walls {
                    draw_walls(&mut image, &look.wall_coverage, self.width, style);
                }
                look.grid.iter().for_each(|frame| draw_grid(&mut image, frame));
                write_png(path, &image)
            }
        }
    }
}
