//! Lights as they are written. Angles are in degrees, and directions are the way the light goes.

use serde::Deserialize;

use super::checked;
use super::color::{self, Color};
use crate::geometry::Point;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Light {
    Point {
        #[serde(deserialize_with = "checked::point")]
        position: Point,
        #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
        power: f64,
        #[serde(default, deserialize_with = "color::standalone")]
        color: Color,
    },
    Spot {
        #[serde(deserialize_with = "checked::point")]
        position: Point,
        #[serde(default, deserialize_with = "checked::finite")]
        direction: f64,
        /// From edge to edge.
        #[serde(default = "default_spread", deserialize_with = "checked::fan")]
        spread: f64,
        #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
        power: f64,
        #[serde(default, deserialize_with = "color::standalone")]
        color: Color,
    },
    Beam {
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
    },
    Sun {
        #[serde(default = "downward", deserialize_with = "checked::finite")]
        direction: f64,
        #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
        irradiance: f64,
        #[serde(default, deserialize_with = "color::standalone")]
        color: Color,
    },
    Sky {
        #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
        radiance: f64,
        #[serde(default, deserialize_with = "color::standalone")]
        color: Color,
    },
}

impl Light {
    /// A white point light of unit power.
    pub fn lamp(position: Point) -> Self {
        Self::Point { position, power: 1.0, color: Color::default() }
    }

    pub fn position(&self) -> Option<Point> {
        match *self {
            Self::Point { position, .. }
            | Self::Spot { position, .. }
            | Self::Beam { position, .. } => Some(position),
            Self::Sun { .. } | Self::Sky { .. } => None,
        }
    }
}

/// The light that a shape gives off, from both sides.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Emit {
    #[serde(default = "checked::one", deserialize_with = "checked::not_negative")]
    pub radiance: f64,
    #[serde(default)]
    pub color: Color,
}

fn default_spread() -> f64 {
    30.0
}

fn downward() -> f64 {
    90.0
}
