//! Materials as they are written.

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::checked;
use super::color::{self, Color};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Material {
    Diffuse {
        #[serde(default, deserialize_with = "color::filter")]
        albedo: Color,
    },
    Mirror {
        #[serde(default, deserialize_with = "color::filter")]
        reflectance: Color,
        #[serde(default, deserialize_with = "checked::fraction")]
        roughness: f64,
    },
    Conductor {
        #[serde(default)]
        metal: Metal,
        #[serde(default, deserialize_with = "checked::fraction")]
        roughness: f64,
    },
    Glass {
        /// At 587.56 nm; 1.5 unless `dispersion` gives it.
        #[serde(default, deserialize_with = "some_index")]
        ior: Option<f64>,
        #[serde(default, deserialize_with = "checked::some_positive")]
        abbe: Option<f64>,
        #[serde(default)]
        dispersion: Option<Dispersion>,
        #[serde(default, deserialize_with = "checked::fraction")]
        roughness: f64,
        #[serde(default = "Color::black")]
        absorption: Color,
        #[serde(default = "Color::black")]
        scattering: Color,
        #[serde(default, deserialize_with = "anisotropy")]
        anisotropy: f64,
        #[serde(default)]
        tint: Option<Tint>,
    },
    Medium {
        #[serde(default = "Color::black")]
        scattering: Color,
        #[serde(default = "Color::black")]
        absorption: Color,
        #[serde(default, deserialize_with = "anisotropy")]
        anisotropy: f64,
        #[serde(default)]
        tint: Option<Tint>,
    },
    /// A sheet of glass too thin to draw.
    Pane {
        #[serde(default = "window_glass", deserialize_with = "index")]
        ior: f64,
        #[serde(default, deserialize_with = "color::filter")]
        color: Color,
    },
    /// Diffuses light to both sides.
    Translucent {
        #[serde(default, deserialize_with = "color::filter")]
        albedo: Color,
        #[serde(default = "half", deserialize_with = "checked::fraction")]
        transmission: f64,
    },
    Mix(#[serde(deserialize_with = "parts")] Vec<(f64, Material)>),
}

impl Material {
    /// Whether a closed shape of it is filled.
    pub fn is_volume(&self) -> bool {
        matches!(self, Self::Glass { .. } | Self::Medium { .. })
    }
}

/// What a shape with no material is made of.
impl Default for Material {
    fn default() -> Self {
        Self::Diffuse { albedo: Color::Grey(0.7) }
    }
}

/// Absorption, given as the colour of white light that has gone `depth` through the volume.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tint {
    #[serde(deserialize_with = "color::filter")]
    pub color: Color,
    #[serde(default = "checked::one", deserialize_with = "checked::positive")]
    pub depth: f64,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Metal {
    #[default]
    Aluminium,
    Copper,
    Gold,
    Silver,
    /// The complex index of refraction `eta + i k`.
    Index {
        eta: Color,
        k: Color,
    },
}

/// The index of refraction by wavelength. Coefficients are for micrometres.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Dispersion {
    Cauchy {
        a: f64,
        b: f64,
        #[serde(default)]
        c: f64,
    },
    Sellmeier {
        b: Vec<f64>,
        c: Vec<f64>,
    },
    Bk7,
    F2,
    Sf11,
    FusedSilica,
    Diamond,
    Water,
}

pub(crate) fn window_glass() -> f64 {
    1.5
}

fn half() -> f64 {
    0.5
}

fn index<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "an index from 0.1 to 10", |value| (0.1..=10.0).contains(&value))
}

fn some_index<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    index(input).map(Some)
}

fn anisotropy<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "a number above -1 and below 1", |value| value.abs() < 1.0)
}

fn parts<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<(f64, Material)>, D::Error> {
    let parts = Vec::<(f64, Material)>::deserialize(input)?;
    for (weight, part) in &parts {
        checked::check(*weight, *weight >= 0.0, "a weight of 0 or more")
            .map_err(D::Error::custom)?;
        if part.is_volume() {
            return Err(D::Error::custom("`Mix` takes surfaces: use `Pane` for glass"));
        }
    }
    if parts.iter().all(|(weight, _)| *weight == 0.0) {
        return Err(D::Error::custom("`Mix` needs a part with a weight above 0"));
    }
    Ok(parts)
}
