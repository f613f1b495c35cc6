//! The artwork that can lie under a scene's light.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kurbo::Rect;

use super::builder::Builder;
use super::settings::Floor;
use crate::drawing::Sheet;
use crate::drawing::sheet::check_image;
use crate::error::{Error, Result};
use crate::geometry::Bounds;
use crate::input::limits;
use crate::input::text::TextFile;

#[derive(Clone, Debug, Default)]
pub(crate) struct Floors {
    drawings: Vec<Sheet>,
    /// The one that the scene names.
    image: Option<Image>,
}

#[derive(Clone, Debug)]
struct Image {
    path: PathBuf,
    encoded: Arc<[u8]>,
    area: Option<Bounds>,
}

impl Floors {
    /// The file of the scene's floor image, which has no bearing on its light.
    pub fn image_path(&self) -> Option<&PathBuf> {
        self.image.as_ref().map(|image| &image.path)
    }

    /// What to paint. An image stands upright, whichever way y runs.
    pub fn sheets(&self, view: Bounds, y_up: bool) -> Vec<Sheet> {
        let Some(Image { path, encoded, area }) = &self.image else { return self.drawings.clone() };
        let Bounds { min, max } = area.unwrap_or(view);
        let (top, bottom) = if y_up { (max.y, min.y) } else { (min.y, max.y) };
        vec![Sheet::image(path, encoded.clone(), Rect::new(min.x, top, max.x, bottom))]
    }
}

impl Builder<'_> {
    pub fn floors(&mut self) -> Result<Floors> {
        let drawings = std::mem::take(&mut self.artwork);
        let Some(Floor::Image { path, min, max }) = &self.description.image.floor else {
            return Ok(Floors { drawings, image: None });
        };
        let area = match (*min, *max) {
            (None, None) => self.page,
            (Some(min), Some(max)) if min.0 < max.0 && min.1 < max.1 => {
                Some(Bounds { min: min.into(), max: max.into() })
            }
            _ => {
                let cause =
                    "give both `min` and `max`, with `max` the greater on both axes, or neither";
                return Err(self.error_in("image.floor", cause));
            }
        };
        let path = self.source.path.parent().unwrap_or(Path::new("")).join(path.replace('\\', "/"));
        let placed =
            |cause: Error| self.error_in("image.floor.path", &cause).with_kind(cause.kind());
        let encoded = TextFile::read_bytes(&path, limits::FILE_BYTES).map_err(placed)?;
        check_image(&encoded).map_err(|cause| placed(Error::in_file(&path, cause)))?;
        self.files.push(path.clone());
        Ok(Floors { drawings, image: Some(Image { path, encoded: encoded.into(), area }) })
    }
}
