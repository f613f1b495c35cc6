//! Text that is kept as letters, not as outlines.

use kurbo::{Affine, Vec2};

#[derive(Clone, Debug)]
pub(crate) struct Label {
    /// It may have several lines.
    pub text: String,
    /// To the world, from a frame where the text reads along x, y is down and a capital is 1 high.
    pub transform: Affine,
    /// Where the origin lies in the text's box, from (0, 0) at its top left to (1, 1).
    pub anchor: Vec2,
    pub rgb: [u8; 3],
}
