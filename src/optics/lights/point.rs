//! A lamp that shines equally all round.
//!
//! ```ron
//! Point(position: (1, 1), power: 2, color: Blackbody(2700))
//! ```

use std::f64::consts::TAU;

use serde::Deserialize;

use super::{Lamp, Shining, toward};
use crate::geometry::{self, Bounds};
use crate::optics::color::{self, Color};
use crate::optics::source::Source;
use crate::optics::{Polarization, checked};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Point {
    #[serde(deserialize_with = "checked::point")]
    pub position: geometry::Point,
    #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
    pub power: f64,
    #[serde(default, deserialize_with = "color::standalone")]
    pub color: Color,
    #[serde(default)]
    pub polarization: Polarization,
}

impl Lamp for Point {
    fn shining(&self, _: Bounds) -> Shining {
        let source = Source::Fan { position: self.position, axis: toward(0.0), spread: TAU };
        Shining { source, power: self.power, color: self.color, polarization: self.polarization }
    }

    fn position(&self) -> Option<geometry::Point> {
        Some(self.position)
    }
}
