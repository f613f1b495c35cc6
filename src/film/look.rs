//! All that decides how a picture shows as a PNG.

use super::Frame;
use crate::scene::settings::Image;

#[derive(Clone, Debug, Default)]
pub(crate) struct Look {
    pub settings: Image,
    /// How much of each pixel the drawn walls cover; empty without them.
    pub wall_coverage: Vec<u8>,
    /// The colour under each pixel, in 8-bit sRGB; empty without a floor.
    pub floor: Vec<[u8; 3]>,
    /// Where the pixels lie, if a grid is to show it.
    pub grid: Option<Frame>,
}
