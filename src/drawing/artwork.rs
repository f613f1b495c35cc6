//! What a drawing looks like, as opposed to where its outlines are.

use std::sync::Arc;

use kurbo::Rect;

#[derive(Clone, Debug, Default)]
pub(crate) enum Artwork {
    /// The drawing's figures in their own paints, on white paper.
    #[default]
    Figures,
    /// The text of an SVG file.
    Svg(Arc<str>),
    /// A PNG, JPEG or WebP file, stretched over an `area` in the drawing's own coordinates. Its
    /// first row lies at `y0`.
    Image { encoded: Arc<[u8]>, area: Rect },
}
