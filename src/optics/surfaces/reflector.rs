//! An opaque surface, smooth or rough, whose facets reflect as mirrors.

use super::microfacet::Roughness;
use super::{Bounce, Indices, Response, Scatter, mirrored, reflect};
use crate::geometry::Point;
use crate::optics::color::Rgb;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reflector<F> {
    pub finish: F,
    pub roughness: Option<Roughness>,
}

pub(crate) trait Finish {
    /// `near` is the index of what it lies in.
    fn reflectance(&self, cos: f64, near: f64) -> Rgb;
}

/// The same at every angle.
impl Finish for Rgb {
    #[inline]
    fn reflectance(&self, _: f64, _: f64) -> Rgb {
        *self
    }
}

impl<F: Finish> Scatter for Reflector<F> {
    #[inline(always)]
    fn sample(
        &self,
        from: Point,
        indices: Indices,
        _: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let Some(roughness) = self.roughness else {
            return Bounce::turned(mirrored(from), self.finish.reflectance(from.y, indices.near));
        };
        let facet = roughness.sample(from, angle());
        let to = reflect(from, facet);
        let weight =
            self.finish.reflectance(from.dot(facet), indices.near) * roughness.unmasked(to) as f32;
        Bounce::turned(to, weight).filter(|_| to.y > 0.0)
    }

    #[inline]
    fn respond(&self, from: Point, to: Point, indices: Indices) -> Option<Response> {
        let roughness = self.roughness.filter(|_| to.y > 0.0)?;
        let facet = (from + to).normalized();
        let weight =
            self.finish.reflectance(from.dot(facet), indices.near) * roughness.unmasked(to) as f32;
        Response::new(weight, 0.5 * roughness.density(from, facet))
    }

    fn spreads(&self) -> bool {
        self.roughness.is_some()
    }
}
