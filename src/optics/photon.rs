//! What a path's light is like, apart from its power.
//!
//! In the plane every surface has one plane of incidence, so no reflection or refraction mixes s and p.
//! One share then tells all of the polarization. A path from a pixel carries the same share, of how
//! much each would count.

use serde::Deserialize;

use super::spectrum::Wavelength;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Photon {
    pub wavelength: Wavelength,
    pub polarization: Polarization,
    /// The path runs against the light, and carries radiance rather than power.
    pub is_backward: bool,
}

impl Photon {
    pub const FORWARD: Self = Self {
        wavelength: Wavelength::Undecided,
        polarization: Polarization::NONE,
        is_backward: false,
    };
    pub const BACKWARD: Self = Self { is_backward: true, ..Self::FORWARD };

    /// Surfaces that ask have had a wavelength drawn, but for estimates.
    #[inline]
    pub fn nanometres(&self) -> f64 {
        self.wavelength.nanometres().map_or(587.56, f64::from)
    }
}

/// The share of the power that is in s.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(from = "Written")]
pub(crate) struct Polarization(pub(super) f32);

#[derive(Deserialize)]
#[serde(rename = "Polarization")]
enum Written {
    Unpolarized,
    /// The electric field is across the picture's plane.
    S,
    /// It is in that plane.
    P,
}

impl From<Written> for Polarization {
    fn from(written: Written) -> Self {
        match written {
            Written::Unpolarized => Self::NONE,
            Written::S => Self::S,
            Written::P => Self::P,
        }
    }
}

impl Default for Polarization {
    fn default() -> Self {
        Self::NONE
    }
}

impl Polarization {
    pub const NONE: Self = Self(0.5);
    pub const S: Self = Self(1.0);
    pub const P: Self = Self(0.0);

    /// What is left of the power where s and p are multiplied by these factors, and its polarization.
    #[inline]
    pub fn filtered(self, [s, p]: [f64; 2]) -> (f64, Self) {
        let (s, p) = (s * f64::from(self.0), p * f64::from(1.0 - self.0));
        (s + p, if s + p > 0.0 { Self((s / (s + p)) as f32) } else { self })
    }

    /// The factor for a backward path that has reached a light.
    #[inline]
    pub fn meeting(self, light: Self) -> f32 {
        2.0 * (self.0 * light.0 + (1.0 - self.0) * (1.0 - light.0))
    }
}
