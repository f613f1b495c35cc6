//! A single ray: a beam of no width.
//!
//! ```ron
//! Ray(position: (0, 3), direction: 0, power: 1, color: Wavelength(633))
//! ```

use serde::Deserialize;

use super::{Lamp, Shining, just_past, toward};
use crate::geometry::{Bounds, Point};
use crate::optics::color::{self, Color};
use crate::optics::source::Source;
use crate::optics::{Polarization, checked};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Ray {
    #[serde(deserialize_with = "checked::point")]
    position: Point,
    #[serde(default, deserialize_with = "checked::finite")]
    direction: f64,
    #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
    power: f64,
    #[serde(default, deserialize_with = "color::standalone")]
    color: Color,
    #[serde(default)]
    polarization: Polarization,
}

impl Lamp for Ray {
    fn shining(&self, stage: Bounds) -> Shining {
        let direction = toward(self.direction);
        let source = Source::Beam {
            center: just_past(self.position, direction, stage),
            direction,
            width: 0.0,
        };
        Shining { source, power: self.power, color: self.color, polarization: self.polarization }
    }

    fn position(&self) -> Option<Point> {
        Some(self.position)
    }
}
