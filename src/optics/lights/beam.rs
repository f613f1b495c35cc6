//! Light from a line `width` long, whose middle is `position`. It is parallel, or fills a fan of `spread`
//! degrees from each point: evenly, or by the cosine if it is `lambertian`.
//!
//! ```ron
//! Beam(position: (0, 3), direction: 0, width: 0.1, power: 1, color: Wavelength(532))
//! ```

use serde::Deserialize;

use super::{Lamp, Shining, just_past, toward};
use crate::geometry::{Bounds, Point, Segment};
use crate::optics::color::{self, Color};
use crate::optics::source::Source;
use crate::optics::{Polarization, checked};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Beam {
    #[serde(deserialize_with = "checked::point")]
    position: Point,
    #[serde(default, deserialize_with = "checked::finite")]
    direction: f64,
    #[serde(default, deserialize_with = "checked::not_negative")]
    width: f64,
    #[serde(default, deserialize_with = "spread")]
    spread: f64,
    #[serde(default)]
    lambertian: bool,
    #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
    power: f64,
    #[serde(default, deserialize_with = "color::standalone")]
    color: Color,
    #[serde(default)]
    polarization: Polarization,
}

impl Lamp for Beam {
    fn shining(&self, stage: Bounds) -> Shining {
        let direction = toward(self.direction);
        let (center, width, spread) =
            (just_past(self.position, direction, stage), self.width, self.spread.to_radians());
        let source = if spread == 0.0 {
            Source::Beam { center, direction, width }
        } else {
            let half = direction.left() * (width / 2.0);
            let spread = if self.lambertian { spread.min(std::f64::consts::PI) } else { spread };
            Source::Flood {
                line: Segment::new(center - half, center + half),
                axis: direction,
                spread,
                lambertian: self.lambertian,
            }
        };
        Shining { source, power: self.power, color: self.color, polarization: self.polarization }
    }

    fn position(&self) -> Option<Point> {
        Some(self.position)
    }
}

fn spread<'de, D: serde::Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "0 to 360 degrees", |value| (0.0..=360.0).contains(&value))
}
