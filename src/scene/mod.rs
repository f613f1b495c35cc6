//! Scene files and drawings, resolved into shapes and clean walls.

mod checked;
pub(crate) mod color;
mod description;
pub(crate) mod light;
pub(crate) mod material;
pub(crate) mod settings;

use std::path::{Path, PathBuf};

pub(crate) use description::{AcceleratorName, Description, Step};

use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point, Segment, Walls};

/// A scene file or a bare drawing, loaded.
#[derive(Clone, Debug)]
pub struct Scene {
    pub(crate) path: PathBuf,
    /// Loaded from a drawing or a Triangle file: the description is all defaults, with no lights.
    pub(crate) bare: bool,
    pub(crate) description: Description,
    /// In drawing order.
    pub(crate) shapes: Vec<Shape>,
    /// What [`Walls::sources`] refer to; in drawing order.
    pub(crate) pieces: Vec<Piece>,
    pub(crate) walls: Walls,
    /// The drawings' view boxes together, if they have any.
    pub(crate) page: Option<Bounds>,
    /// Every file that was read.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) warnings: Vec<String>,
}

/// One drawn element.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// A key of the description's materials, or `None` for the default diffuse wall.
    pub material: Option<std::sync::Arc<str>>,
    pub emit: Option<light::Emit>,
    pub even_odd: bool,
    /// What `FromSvg` means here, in 8-bit sRGB.
    pub svg_color: Option<[u8; 3]>,
}

/// One straight piece of a shape's outline.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub segment: Segment,
    pub shape: u32,
    /// Part of a closed loop, so it counts toward the shape's winding numbers.
    pub closed: bool,
    /// For a piece of a curve, the true unit normals at its ends, on its left side.
    pub normals: Option<[Point; 2]>,
}

impl Scene {
    /// Reads a `.ron`, `.svg`, `.svgz`, `.poly` or `.node` file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Err(Error::in_file(path.as_ref(), "no reader yet"))
    }

    /// An error that shows the place where `text` first stands in the scene file.
    pub(crate) fn error_at(&self, _text: &str, cause: impl std::fmt::Display) -> Error {
        Error::in_file(&self.path, cause)
    }
}

/// Reads rays as `x, y, dx, dy`: finite, and with a direction that is not zero.
pub(crate) fn read_rays(path: &Path) -> Result<Vec<[f64; 4]>> {
    Err(Error::in_file(path, "no reader yet"))
}
