//! All that decides how a picture shows as a PNG.

use crate::scene::settings::Image;

#[derive(Clone, Debug)]
pub(crate) struct Look {
    pub settings: Image,
    /// How much of each pixel the drawn walls cover; empty without them.
    pub wall_coverage: Vec<u8>,
}
