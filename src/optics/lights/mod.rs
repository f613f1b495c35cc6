//! Lights, one file each. Angles are in degrees, and directions are the way the light goes.
//!
//! To add one, write a file with a struct of its parameters that is a [`Lamp`], and name it below.

use serde::Deserialize;

use super::checked;
use super::color::Color;
use super::kinds::kinds;
use super::photon::Polarization;
use super::source::Source;
use crate::geometry::{self, Bounds};

macro_rules! lights {
    ($($file:ident :: $kind:ident,)*) => {
        kinds! {
            /// A light as it is written.
            Light { $($file::$kind,)* }
        }

        impl Light {
            fn kind(&self) -> &dyn Lamp {
                match self {
                    $(Self::$kind(light) => light,)*
                }
            }
        }
    };
}

lights! {
    point::Point,
    spot::Spot,
    beam::Beam,
    ray::Ray,
    sun::Sun,
    sky::Sky,
}

trait Lamp {
    /// `stage` holds every place where light matters.
    fn shining(&self, stage: Bounds) -> Shining;

    /// `None` for a light that is infinitely far away.
    fn position(&self) -> Option<geometry::Point> {
        None
    }
}

/// A light as the integrators know it.
pub(crate) struct Shining {
    pub source: Source,
    pub power: f64,
    pub color: Color,
    pub polarization: Polarization,
}

impl Light {
    /// A white point light of unit power.
    pub fn lamp(position: geometry::Point) -> Self {
        Self::Point(point::Point {
            position,
            power: 1.0,
            color: Color::default(),
            polarization: Polarization::NONE,
        })
    }

    /// A sun that shines toward `degrees`, and its sky, as a scene writes them. A lamp whose power is the
    /// size of its room is about as bright as a `strength` of 1.
    pub fn daylight(degrees: f64, strength: f64) -> [String; 2] {
        let [sun, sky] =
            [1.8, 0.12].map(|share| format!("{:.1e}", share * strength).parse().unwrap_or(0.0));
        [
            format!("Sun(direction: {degrees}, irradiance: {sun}, color: Rgb(1, 0.72, 0.36))"),
            format!("Sky(radiance: {sky}, color: Rgb(0.45, 0.7, 1))"),
        ]
    }

    pub fn shining(&self, stage: Bounds) -> Shining {
        self.kind().shining(stage)
    }

    pub fn position(&self) -> Option<geometry::Point> {
        self.kind().position()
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

/// Past rounding, so that a beam that starts on a wall is all on one side of it.
fn just_past(
    position: geometry::Point,
    direction: geometry::Point,
    stage: Bounds,
) -> geometry::Point {
    position + direction * (256.0 * stage.resolution())
}

fn toward(degrees: f64) -> geometry::Point {
    geometry::Point::from_angle(degrees.to_radians())
}
