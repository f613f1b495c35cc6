//! The same radiance from every direction.
//!
//! ```ron
//! Sky(radiance: 0.01, color: Rgb(0.5, 0.7, 1))
//! ```

use serde::Deserialize;

use super::{Lamp, Shining};
use crate::geometry::Bounds;
use crate::optics::color::{self, Color};
use crate::optics::source::Source;
use crate::optics::{Polarization, checked};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sky {
    #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
    radiance: f64,
    #[serde(default, deserialize_with = "color::standalone")]
    color: Color,
}

impl Lamp for Sky {
    fn shining(&self, stage: Bounds) -> Shining {
        let source = Source::Sky(stage);
        let power = self.radiance * source.extent().unwrap_or_default();
        Shining { source, power, color: self.color, polarization: Polarization::NONE }
    }
}
