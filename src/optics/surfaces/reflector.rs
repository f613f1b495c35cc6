//! An opaque surface, smooth or rough, whose facets reflect as mirrors.

use super::microfacet::Roughness;
use super::{Bounce, Response, Scatter, mirrored, reflect};
use crate::geometry::Point;
use crate::optics::color::Rgb;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reflector<F> {
    pub finish: F,
    pub roughness: Option<Roughness>,
}

pub(crate) trait Finish {
    fn reflectance(&self, cos: f64) -> Rgb;
}

/// The same at every angle.
impl Finish for Rgb {
    #[inline]
    fn reflectance(&self, _: f64) -> Rgb {
        *self
    }
}

impl<F: Finish> Scatter for Reflector<F> {
    #[inline(always)]
    fn sample(
        &self,
        from: Point,
        _: f64,
        _: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let Some(roughness) = self.roughness else {
            return Bounce::turned(mirrored(from), self.finish.reflectance(from.y));
        };
        let facet = roughness.sample(from, angle());
        let to = reflect(from, facet);
        let weight = self.finish.reflectance(from.dot(facet)) * roughness.unmasked(to) as f32;
        Bounce::turned(to, weight).filter(|_| to.y > 0.0)
    }

    #[inline]
    fn respond(&self, from: Point, to: Point, _: f64) -> Option<Response> {
        let roughness = self.roughness.filter(|_| to.y > 0.0)?;
        let facet = (from + to).normalized();
        let weight = self.finish.reflectance(from.dot(facet)) * roughness.unmasked(to) as f32;
        Response::new(weight, 0.5 * roughness.density(from, facet))
    }

    fn spreads(&self) -> bool {
        self.roughness.is_some()
    }
}
