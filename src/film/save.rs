//! Saving a picture under any name.

use std::path::Path;

use super::{Format, Look, Picture, Share, write_png};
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
            Format::Png => write_png(path, &look.show(self, look.grade(self))),
        }
    }
}
