//! Where light turns in a medium.

use std::f64::consts::{PI, TAU};

use crate::geometry::Point;
use crate::optics::Polarization;
use crate::optics::color::Rgb;
use crate::optics::surfaces::{Bounce, Response};

/// Scatters by the Henyey–Greenstein function of the plane, which is the wrapped Cauchy density.
#[derive(Clone, Copy)]
pub(crate) struct Particle {
    pub arriving: Point,
    /// The mean cosine of the turn.
    pub anisotropy: f64,
}

impl Particle {
    #[inline]
    pub fn sample(&self, u: f64) -> Bounce {
        let g = self.anisotropy;
        let half = (1.0 - g) / (1.0 + g) * (PI * (u - 0.5)).tan();
        let turned = self.arriving * (1.0 - half * half) + self.arriving.left() * (2.0 * half);
        Bounce {
            direction: turned / (1.0 + half * half),
            weight: Rgb::WHITE,
            straight: false,
            polarization: Some(Polarization::NONE),
        }
    }

    #[inline]
    pub fn respond(&self, direction: Point) -> Response {
        let g = self.anisotropy;
        let density = (1.0 - g * g) / (TAU * (direction - self.arriving * g).length().powi(2));
        Response { value: Rgb::grey(density as f32), density, polarization: Polarization::NONE }
    }
}
