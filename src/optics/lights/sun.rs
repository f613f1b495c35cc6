//! Parallel light that covers everything.
//!
//! ```ron
//! Sun(direction: 60, irradiance: 0.1, color: Grey(1))
//! ```

use serde::Deserialize;

use super::{Lamp, Shining, toward};
use crate::geometry::{Bounds, Point};
use crate::optics::color::{self, Color};
use crate::optics::source::Source;
use crate::optics::{Polarization, checked};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sun {
    #[serde(default = "downward", deserialize_with = "checked::finite")]
    direction: f64,
    #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
    irradiance: f64,
    #[serde(default, deserialize_with = "color::standalone")]
    color: Color,
    #[serde(default)]
    polarization: Polarization,
}

impl Lamp for Sun {
    fn shining(&self, stage: Bounds) -> Shining {
        let (direction, size) = (toward(self.direction), stage.size());
        let extent = |axis: Point| size.x * axis.x.abs() + size.y * axis.y.abs();
        let center = stage.center() - direction * (extent(direction) / 2.0);
        let width = extent(direction.left());
        let source = Source::Beam { center, direction, width };
        Shining {
            source,
            power: self.irradiance * width,
            color: self.color,
            polarization: self.polarization,
        }
    }
}

fn downward() -> f64 {
    90.0
}
