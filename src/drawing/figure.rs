//! One path of a drawing, and how it is painted.

use kurbo::{Affine, BezPath, Rect, Shape};

#[derive(Default)]
pub(crate) struct Figure {
    /// An index into the drawing's elements. A text or a path with markers has several figures.
    pub element: u32,
    pub kind: Kind,
    pub path: BezPath,
    /// From the path's coordinates to the world's.
    pub transform: Affine,
    pub fill: Option<Ink>,
    pub even_odd: bool,
    /// Its fill is known to hide all that is under it.
    pub opaque: bool,
    pub stroke: Option<Box<Stroke>>,
    /// An index into the drawing's clips.
    pub clip: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Kind {
    #[default]
    Shape,
    /// The outlines of letters.
    Text,
    /// An arrowhead or the like, on its element's path.
    Marker,
    /// Plain paint over the whole page, behind everything else.
    Background,
    /// A map's door that stands open.
    OpenDoor,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ink {
    /// In 8-bit sRGB.
    pub rgb: [u8; 3],
    /// Not the mean of a gradient.
    pub solid: bool,
}

pub(crate) struct Stroke {
    pub ink: Ink,
    /// The width, caps and joins, in the path's coordinates.
    pub pen: kurbo::Stroke,
    pub dashed: bool,
}

/// The union of what some figures fill, within another clip.
pub(crate) struct Clip {
    pub parts: Vec<Figure>,
    pub within: Option<usize>,
}

impl Figure {
    pub fn is_painted(&self) -> bool {
        self.fill.is_some() || self.stroke.is_some()
    }

    pub fn stroke_ink(&self) -> Option<Ink> {
        self.stroke.as_ref().map(|stroke| stroke.ink)
    }

    /// The path in the world's coordinates.
    pub fn placed(&self) -> BezPath {
        self.transform * &self.path
    }

    /// The least box around the placed path, before it is stroked or clipped.
    pub fn bounds(&self) -> Rect {
        self.placed().bounding_box()
    }
}
