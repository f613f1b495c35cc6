//! Drawings, whatever their format.
//!
//! Each format has a child module with a `read` that fills a [`Drawing`]. Readers know nothing of
//! scenes or materials, and keep curves exact: `scene::import` selects figures and flattens them.

mod artwork;
mod color;
pub(crate) mod curves;
mod dxf;
mod figure;
mod format;
mod label;
mod names;
mod omissions;
pub(crate) mod sheet;
pub(crate) mod svg;
#[cfg(test)]
mod tests;
pub(crate) mod triangle;
mod vtt;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use artwork::Artwork;
pub(crate) use color::parse_color;
pub(crate) use figure::{Clip, Figure, Ink, Kind, Stroke};
pub(crate) use format::{Format, read};
use kurbo::{Affine, Rect};
pub(crate) use label::Label;
pub(crate) use names::{Names, is_named};
pub(crate) use omissions::{LeftOut, Omission, Omissions};

pub(crate) use sheet::Sheet;

use crate::geometry::Point;

/// What a file shows, placed in the world.
#[derive(Default)]
pub(crate) struct Drawing {
    /// In drawing order: later ones are painted over earlier ones.
    pub figures: Vec<Figure>,
    /// The first is the whole drawing.
    pub elements: Vec<Element>,
    /// Each refers only to earlier ones.
    pub clips: Vec<Clip>,
    /// Points that are on no figure, in the world's coordinates.
    pub lone_points: Vec<Point>,
    /// In the file's coordinates.
    pub page: Option<Rect>,
    /// From the file's coordinates to the world's.
    pub placement: Affine,
    /// What the reader could not keep, apart from whole elements.
    pub omissions: Omissions,
    pub artwork: Artwork,
    /// The name of its entry in a scene: `Svg`, `Dxf`, `Vtt` or `Poly`.
    pub format: &'static str,
    /// Its pictures show y rising upwards.
    pub y_up: bool,
    /// Text that has no figures.
    pub labels: Vec<Label>,
    pub lamps: Vec<Lamp>,
    /// The pixels across its page, if it is made for one size.
    pub pixel_width: Option<u32>,
}

/// A light that a map shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lamp {
    /// In the world's coordinates.
    pub position: Point,
    /// In 8-bit sRGB.
    pub rgb: [u8; 3],
    /// 1 is usual.
    pub intensity: f64,
    /// How far it is meant to reach.
    pub range: f64,
}

/// One appearance of something in the file: a shape, a text, or a group of others.
#[derive(Clone, Default)]
pub(crate) struct Element {
    pub parent: Option<u32>,
    /// Shared by the copies of one element.
    pub names: Option<Arc<Names>>,
    /// Its bytes in the file, for messages.
    pub span: Range<usize>,
    /// Why it is missed, should it have no figure. A group needs no reason.
    pub if_absent: Option<Omission>,
}

impl Drawing {
    /// An element's names, then those of the groups around it.
    pub fn lineage(&self, element: u32) -> impl Iterator<Item = &Names> + Clone {
        let own = self.elements.get(element as usize);
        std::iter::successors(own, |element| self.elements.get(element.parent? as usize))
            .filter_map(|element| element.names.as_deref())
    }

    /// The page in the world's coordinates.
    pub fn page_bounds(&self) -> Option<Rect> {
        self.page.map(|page| self.placement.transform_rect_bbox(page))
    }
}
