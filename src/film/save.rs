//! Saving a picture under any name.

use std::path::Path;

use super::{Format, Grade, Look, Picture, Share, write_png};
use crate::error::Result;

impl Picture {
    /// Writes the format that the name asks for. With a `share`, an EXR is a shard. A PNG gives
    /// its grade.
    pub(crate) fn write(
        &self,
        path: &Path,
        look: &Look,
        share: Option<&Share>,
    ) -> Result<Option<Grade>> {
        match (Format::of(path)?, share) {
            (Format::Exr, Some(share)) => share.write(path, self, look)?,
            (Format::Exr, None) => self.write_exr(path, Default::default())?,
            (Format::Pfm, _) => self.write_pfm(path)?,
            (Format::Png, _) => {
                let grade = look.grade(self);
                write_png(path, &look.show(self, grade))?;
                return Ok(Some(grade));
            }
        }
        Ok(None)
    }
}
