//! A lamp that shines evenly into a fan, `spread` wide from edge to edge.
//!
//! ```ron
//! Spot(position: (7, 1), direction: 150, spread: 20, power: 1, color: Grey(1))
//! ```

use serde::Deserialize;

use super::{Lamp, Shining, toward};
use crate::geometry::{Bounds, Point};
use crate::optics::color::{self, Color};
use crate::optics::source::Source;
use crate::optics::{Polarization, checked};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Spot {
    #[serde(deserialize_with = "checked::point")]
    position: Point,
    #[serde(default, deserialize_with = "checked::finite")]
    direction: f64,
    #[serde(default = "usual_spread", deserialize_with = "checked::fan")]
    spread: f64,
    #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
    power: f64,
    #[serde(default, deserialize_with = "color::standalone")]
    color: Color,
    #[serde(default)]
    polarization: Polarization,
}

impl Lamp for Spot {
    fn shining(&self, _: Bounds) -> Shining {
        let (axis, spread) = (toward(self.direction), self.spread.to_radians());
        let source = Source::Fan { position: self.position, axis, spread };
        Shining { source, power: self.power, color: self.color, polarization: self.polarization }
    }

    fn position(&self) -> Option<Point> {
        Some(self.position)
    }
}

fn usual_spread() -> f64 {
    30.0
}
