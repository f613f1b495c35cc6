//! What to render and measure, as it is written.

use serde::{Deserialize, Deserializer};

use crate::geometry::{Bounds, Point};
use crate::optics::checked;
use crate::optics::color::{self, Color};

/// How light is followed.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[non_exhaustive]
pub enum Integrator {
    /// From the lights, drawing each path into every pixel that it crosses.
    #[default]
    Light,
    /// From each pixel, toward the lights.
    Path,
    /// Exact direct light, and bundles of parallel lines for the light of the walls.
    Bundles,
}

impl Integrator {
    pub(crate) const ALL: [Self; 3] = [Self::Light, Self::Path, Self::Bundles];
}

/// The part of the world that the picture shows.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "Corners")]
pub(crate) struct View(pub Bounds);

#[derive(Deserialize)]
#[serde(rename = "View", deny_unknown_fields)]
struct Corners {
    #[serde(deserialize_with = "checked::point")]
    min: Point,
    #[serde(deserialize_with = "checked::point")]
    max: Point,
}

impl TryFrom<Corners> for View {
    type Error = &'static str;

    fn try_from(Corners { min, max }: Corners) -> Result<Self, Self::Error> {
        if min.x < max.x && min.y < max.y {
            Ok(Self(Bounds { min, max }))
        } else {
            Err("the view's `max` must be greater than its `min`, in both x and y")
        }
    }
}

/// The picture's size, and how a PNG shows it.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Image {
    #[serde(deserialize_with = "checked::some_count")]
    pub width: Option<u32>,
    /// Multiplies fluence. `None` is automatic.
    #[serde(deserialize_with = "checked::some_positive")]
    pub exposure: Option<f64>,
    /// Stops, on top of the exposure.
    #[serde(deserialize_with = "stops")]
    pub brightness: f64,
    #[serde(deserialize_with = "contrast")]
    pub contrast: f64,
    /// Takes the contrast from the picture instead.
    pub fit_contrast: bool,
    /// Multiplies the colours.
    #[serde(deserialize_with = "color::standalone")]
    pub tint: Color,
    pub tone: Tone,
    pub walls: Option<Outline>,
    pub floor: Option<Floor>,
    /// Lines and labels at round coordinates.
    pub grid: bool,
}

impl Default for Image {
    fn default() -> Self {
        Self {
            width: None,
            exposure: None,
            brightness: 0.0,
            contrast: 1.0,
            fit_contrast: false,
            tint: Color::default(),
            tone: Tone::Film,
            walls: None,
            floor: None,
            grid: false,
        }
    }
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, serde::Serialize)]
pub(crate) enum Tone {
    Film,
    Linear,
    FalseColor,
}

/// What the light falls on in a PNG.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Floor {
    /// The artwork of the scene's drawings.
    Drawing,
    /// Without corners it covers the page, or else the view.
    Image { path: String, min: Option<(f64, f64)>, max: Option<(f64, f64)> },
}

/// The walls, drawn over a PNG.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Outline {
    #[serde(deserialize_with = "color::standalone")]
    pub color: Color,
    #[serde(deserialize_with = "checked::fraction")]
    pub opacity: f64,
    /// In pixels.
    #[serde(deserialize_with = "line_width")]
    pub width: f64,
}

impl Default for Outline {
    fn default() -> Self {
        Self { color: Color::Rgb(0.55, 0.68, 0.85), opacity: 0.5, width: 1.0 }
    }
}

/// A line that blocks nothing and measures the light that crosses it.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Detector {
    #[serde(default)]
    pub name: Option<String>,
    #[serde(deserialize_with = "checked::point")]
    pub from: Point,
    #[serde(deserialize_with = "checked::point")]
    pub to: Point,
    #[serde(default, deserialize_with = "checked::some_count")]
    bins: Option<u32>,
    /// In place of `bins`. The last bin takes what is left.
    #[serde(default, deserialize_with = "checked::some_positive")]
    bin_size: Option<f64>,
    /// Only the side that faces this way counts light. In degrees.
    #[serde(default)]
    pub facing: Option<f64>,
    /// Light on the other side counts against it.
    #[serde(default)]
    pub net: bool,
}

impl Detector {
    /// Its length, in whole bins.
    pub fn span(&self) -> f64 {
        let length = (self.to - self.from).length();
        self.bin_size.map_or(self.bins.unwrap_or(32).into(), |size| length / size)
    }

    pub fn bins(&self) -> u32 {
        (self.span() - 1e-9).ceil().max(1.0) as u32
    }

    /// The field that is wrong, and why.
    pub fn fault(&self) -> Option<(&'static str, &'static str)> {
        if self.bins.is_some() && self.bin_size.is_some() {
            Some(("bin_size", "give `bins` or `bin_size`, not both"))
        } else if self.net && self.facing.is_none() {
            Some(("net", "`net` needs `facing`, to tell which side counts as positive"))
        } else {
            None
        }
    }
}

/// An eye inside the scene. Angles are in degrees.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Camera {
    #[serde(deserialize_with = "checked::point")]
    pub position: Point,
    #[serde(default, deserialize_with = "checked::finite")]
    pub direction: f64,
    #[serde(default = "default_field", deserialize_with = "checked::fan")]
    pub fov: f64,
    #[serde(default, deserialize_with = "checked::some_count")]
    pub width: Option<u32>,
    #[serde(default)]
    pub samples: Option<std::num::NonZeroU32>,
}

impl Camera {
    /// Through the point a `share` of the way from the strip's left end to its right.
    pub fn direction_at(&self, share: f64) -> Point {
        let (half, offset) = (self.fov.to_radians() / 2.0, 2.0 * share - 1.0);
        // No flat film sees half the circle, so wider views are panoramas.
        let turn = if self.fov < 180.0 { (offset * half.tan()).atan() } else { offset * half };
        Point::from_angle(self.direction.to_radians() + turn)
    }
}

fn default_field() -> f64 {
    90.0
}

fn stops<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "-32 to 32 stops", |value| value.abs() <= 32.0)
}

fn contrast<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "a contrast from 0.1 to 4", |value| (0.1..=4.0).contains(&value))
}

fn line_width<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "up to 64 pixels", |value| value > 0.0 && value <= 64.0)
}
