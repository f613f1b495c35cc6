//! An opaque surface, smooth or rough, whose facets reflect as mirrors.

use super::microfacet::Roughness;
use super::{Bounce, Response, Scatter, Setting, mirrored, reflect};
use crate::geometry::Point;
use crate::optics::Polarization;
use crate::optics::color::Rgb;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reflector<F> {
    pub finish: F,
    pub roughness: Option<Roughness>,
}

pub(crate) trait Finish {
    /// Of s and of p. `near` is the index of what it lies in.
    fn reflectance(&self, cos: f64, near: f64) -> [Rgb; 2];
}

/// The same at every angle.
impl Finish for Rgb {
    #[inline]
    fn reflectance(&self, _: f64, _: f64) -> [Rgb; 2] {
        [*self; 2]
    }
}

impl<F: Finish> Reflector<F> {
    /// The channels share one polarization, which is that of their luminance.
    #[inline]
    fn mean(&self, cos: f64, setting: Setting) -> (Rgb, Polarization) {
        let ([s, p], share) =
            (self.finish.reflectance(cos, setting.near), setting.photon.polarization);
        (
            s * share.0 + p * (1.0 - share.0),
            share.filtered([s, p].map(|color| color.luminance().into())).1,
        )
    }
}

impl<F: Finish> Scatter for Reflector<F> {
    #[inline(always)]
    fn sample(
        &self,
        from: Point,
        setting: Setting,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let Some(roughness) = self.roughness else {
            let [s, p] = self.finish.reflectance(from.y, setting.near);
            if s == p {
                return Bounce::turned(mirrored(from), s);
            }
            // Each channel would have a polarization of its own, so the path takes one of the two.
            let (weight, kind) = if lobe() < f64::from(setting.photon.polarization.0) {
                (s, Polarization::S)
            } else {
                (p, Polarization::P)
            };
            return Bounce::turned(mirrored(from), weight).map(|bounce| bounce.polarized(kind));
        };
        let facet = roughness.sample(from, angle());
        let (to, (weight, polarization)) =
            (reflect(from, facet), self.mean(from.dot(facet), setting));
        Bounce::turned(to, weight * roughness.unmasked(to) as f32)
            .filter(|_| to.y > 0.0)
            .map(|bounce| bounce.polarized(polarization))
    }

    #[inline]
    fn respond(&self, from: Point, to: Point, setting: Setting) -> Option<Response> {
        let roughness = self.roughness.filter(|_| to.y > 0.0)?;
        let facet = (from + to).normalized();
        let (weight, polarization) = self.mean(from.dot(facet), setting);
        Response::new(
            weight * roughness.unmasked(to) as f32,
            0.5 * roughness.density(from, facet),
            polarization,
        )
    }

    fn spreads(&self) -> bool {
        self.roughness.is_some()
    }
}
