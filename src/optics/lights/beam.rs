//! Parallel light from a line `width` long, whose middle is `position`.
//!
//! ```ron
//! Beam(position: (0, 3), direction: 0, width: 0.1, power: 1, color: Wavelength(532))
//! ```

use serde::Deserialize;

use super::{Lamp, Shining, toward};
use crate::geometry::{Bounds, Point};
use crate::optics::checked;
use crate::optics::color::{self, Color};
use crate::optics::source::Source;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Beam {
    #[serde(deserialize_with = "checked::point")]
    position: Point,
    #[serde(default, deserialize_with = "checked::finite")]
    direction: f64,
    #[serde(default, deserialize_with = "checked::not_negative")]
    width: f64,
    #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
    power: f64,
    #[serde(default, deserialize_with = "color::standalone")]
    color: Color,
}

impl Lamp for Beam {
    fn shining(&self, stage: Bounds) -> Shining {
        let direction = toward(self.direction);
        // Past rounding, so that a beam that starts on a wall is all on one side of it.
        let center = self.position + direction * (256.0 * stage.resolution());
        let source = Source::Beam { center, direction, width: self.width };
        Shining { source, power: self.power, color: self.color }
    }

    fn position(&self) -> Option<Point> {
        Some(self.position)
    }
}
