//! Where light changes direction: at surfaces, and at particles in a medium.

mod fresnel;
mod microfacet;
mod surface;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};

pub(super) use microfacet::Roughness;
pub(super) use surface::{Finish, Surface};

use crate::film::Rgb;
use crate::geometry::Point;

/// A sampled direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounce {
    pub direction: Point,
    /// The factor for the power that the path carries.
    pub weight: Rgb,
    /// The path goes on as if nothing were there.
    pub straight: bool,
}

/// What is scattered into a given direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Response {
    /// Power by angle.
    pub value: Rgb,
    /// Of sampling that direction.
    pub density: f64,
}

/// A surface as a path finds it. Both normals face the path.
pub(super) struct Contact<'a> {
    pub surface: &'a Surface,
    pub arriving: Point,
    /// The wall's own normal, which decides the side that light is on.
    pub flat: Point,
    /// The normal of the curve that the wall stands for.
    pub normal: Point,
    /// The far index over the near one.
    pub eta: f64,
}

impl Contact<'_> {
    #[inline(always)]
    pub fn sample(
        &self,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let bounce =
            self.surface.sample(local(-self.arriving, self.normal), self.eta, lobe, angle)?;
        let to = bounce.direction;
        let direction = self.normal * to.y - self.normal.left() * to.x;
        let rise = direction.dot(self.flat);
        if to.y * rise > 0.0 {
            return Some(Bounce { direction, ..bounce });
        }
        // The true normal sent a grazing ray to the wrong side of the wall. A smooth surface must
        // neither leak nor lose it.
        let direction = direction - self.flat * (2.0 * rise);
        (rise != 0.0 && !self.surface.spreads()).then_some(Bounce { direction, ..bounce })
    }

    #[inline]
    pub fn respond(&self, direction: Point) -> Option<Response> {
        let to = local(direction, self.normal);
        let response = self.surface.respond(local(-self.arriving, self.normal), to, self.eta);
        response.filter(|_| to.y * direction.dot(self.flat) > 0.0)
    }

    /// The factor from power to radiance, which scales by the index across an interface.
    #[inline]
    pub fn radiance_scale(&self, direction: Point) -> f32 {
        if direction.dot(self.flat) < 0.0 { self.eta.recip() as f32 } else { 1.0 }
    }
}

#[inline]
fn local(direction: Point, normal: Point) -> Point {
    Point::new(direction.cross(normal), direction.dot(normal))
}

/// Scatters by the Henyey–Greenstein function of the plane, which is the wrapped Cauchy density.
#[derive(Clone, Copy)]
pub(super) struct Particle {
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
        Bounce { direction: turned / (1.0 + half * half), weight: Rgb::WHITE, straight: false }
    }

    #[inline]
    pub fn respond(&self, direction: Point) -> Response {
        let g = self.anisotropy;
        let density = (1.0 - g * g) / (TAU * (direction - self.arriving * g).length().powi(2));
        Response { value: Rgb::grey(density as f32), density }
    }
}
