//! Scene files and drawings, resolved into shapes and clean walls.

mod assembly;
mod box_tree;
mod builder;
mod change;
mod coincide;
mod curve;
mod description;
mod entries;
mod entry;
mod flatten;
mod floor;
#[cfg(fuzzing)]
pub mod fuzzing;
mod import;
mod lens;
mod load;
mod openings;
mod parse;
mod pick;
mod piece;
mod place;
mod rays;
mod review;
mod rules;
mod selector;
pub(crate) mod settings;
mod summary;
mod text;
mod tokens;
mod track;

use std::path::{Path, PathBuf};

pub use assembly::{Light, Material, SceneBuilder};
pub(crate) use change::Change;
pub(crate) use description::{AcceleratorName, Description};
pub(crate) use parse::{VERSION, quoted};
pub(crate) use pick::Picked;
pub(crate) use piece::Piece;
pub(crate) use rays::read_rays;
pub(crate) use summary::{Choice, Corners, Summary};
pub(crate) use text::Text;

use crate::error::{Error, Result};
use crate::geometry::{Bounds, Walls};
use crate::input::text::TextFile;

/// A scene file or a bare drawing, loaded.
#[derive(Clone, Debug)]
pub struct Scene {
    pub(crate) path: PathBuf,
    /// Loaded from a drawing or a Triangle file: the description is all defaults, with no lights.
    pub(crate) bare: bool,
    /// The text of the scene, if it was guessed for a drawing or translated from another format.
    pub(crate) proposal: Option<String>,
    /// That text after edits.
    revision: Option<String>,
    pub(crate) description: Description,
    /// In drawing order.
    pub(crate) shapes: Vec<Shape>,
    /// What [`Walls::sources`] refer to; in drawing order.
    pub(crate) pieces: Vec<Piece>,
    pub(crate) walls: Walls,
    /// Outlines that are drawn, but that rays never meet.
    pub(crate) low: Vec<crate::geometry::Segment>,
    pub(crate) floors: floor::Floors,
    /// The drawings' view boxes together, if they have any.
    pub(crate) page: Option<Bounds>,
    /// Its first drawing has y rising upwards, and so have its pictures.
    pub(crate) y_up: bool,
    /// The pixels across the page, if its only drawing is a map.
    pub(crate) pixel_width: Option<u32>,
    /// Every file that was read.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) warnings: Vec<String>,
    pub(crate) drawings: Vec<Summary>,
    /// The scene file; empty for a bare drawing.
    source: TextFile,
}

/// One drawn element.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// A key of the description's materials, or `None` for the default diffuse wall.
    pub material: Option<std::sync::Arc<str>>,
    pub emit: Option<crate::optics::Emit>,
    pub even_odd: bool,
    /// What `FromSvg` means here, in 8-bit sRGB.
    pub svg_color: Option<[u8; 3]>,
    /// Its closed pieces are the edge of paint.
    pub painted: bool,
    /// The longer side of its drawing, or of itself if it is inline.
    pub size: f64,
    /// Its place in `geometry`, if it is written out there.
    pub entry: Option<usize>,
    /// From its own coordinates to the scene's.
    pub placement: kurbo::Affine,
}

impl Shape {
    pub fn is_dark(&self) -> bool {
        self.svg_color.is_some_and(|color| color.iter().all(|&channel| channel < 160))
    }
}

impl Scene {
    /// The scene's walls after repair: they meet only at their ends.
    pub fn segments(&self) -> Vec<crate::geometry::Segment> {
        (0..self.walls.len()).map(|wall| self.walls.segment(wall)).collect()
    }

    /// What was left out of its drawings, and what looks like a mistake.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Reads a scene (`.ron`, or `.json` of Ray Optics Simulation), a drawing (`.svg`, `.svgz`, `.dxf`), a battle map (`.dd2vtt`, `.uvtt`,
    /// `.df2vtt`) or a Triangle file (`.poly`, `.node`).
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        load::load(path.as_ref())
    }

    /// Reads `text` as if it were the file at `path`, whose extension gives the format. The files that it
    /// names are looked for beside that path.
    pub fn from_text(path: impl AsRef<Path>, text: impl Into<Vec<u8>>) -> Result<Self> {
        load::from_bytes(path.as_ref(), text.into())
    }

    /// Loads a scene that was guessed for the drawing at `path`.
    pub(crate) fn proposed(path: &Path, text: String) -> Result<Self> {
        load::proposed(path, text)
    }

    /// Whether a shape is an ideal lens or mirror, so that it matters where its middle is.
    pub(crate) fn has_axis(&self, shape: u32) -> bool {
        let name = self.shapes[shape as usize].material.as_deref();
        name.and_then(|name| self.description.materials.get(name)?.focal_length()).is_some()
    }

    /// The scene that an edit of its text gives. Drawings are read again only if the walls may differ.
    pub(crate) fn revised(&self, text: &Text) -> Result<Self> {
        load::revised(self, text)
    }

    /// The scene file's text; `None` for a bare drawing.
    pub(crate) fn text(&self) -> Option<&str> {
        self.revision
            .as_deref()
            .or(self.proposal.as_deref())
            .or((!self.bare).then_some(&self.source.text))
    }

    /// An error on the line of the scene file that holds `place`: a dotted path of fields, map keys
    /// and list positions, such as `lights.0.position`. What is not written falls back to its parent.
    pub(crate) fn error_in(&self, place: &str, cause: impl std::fmt::Display) -> Error {
        place::error_in(&self.source, place, cause)
    }

    /// An error that shows the place where `text` first stands in the scene file.
    pub(crate) fn error_at(&self, text: &str, cause: impl std::fmt::Display) -> Error {
        let source = &self.source.text;
        let starts = |span: &std::ops::Range<usize>| {
            source[span.start..]
                .trim_start_matches('"')
                .starts_with(text.trim().trim_start_matches('"'))
        };
        match tokens::scan(source).find(starts) {
            Some(span) => {
                self.source.error(span.start..span.end.max(span.start + text.trim().len()), cause)
            }
            None => self.error_in("", cause),
        }
    }
}
#[cfg(test)]
mod tests;
