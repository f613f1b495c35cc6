//! Fills closed shapes, and refracts at their edges. `ior` is at 587.56 nm; `dispersion` may stand
//! in place of it and `abbe`. It absorbs and scatters as `Medium` does. An open line of it is a pane.
//!
//! ```ron
//! "flint": Glass(ior: 1.7, abbe: 30, roughness: 0, tint: (color: Rgb(0.6, 0.9, 1), depth: 5))
//! ```

use serde::Deserialize;

use super::pane::Sheet;
use super::{Filler, Paint, Substance, Surface};
use crate::geometry::Point;
use crate::optics::checked;
use crate::optics::color::{Color, Rgb};
use crate::optics::surfaces::{
    Bounce, Indices, NORMAL, Response, Roughness, Scatter, fresnel, reflect,
};
use crate::optics::volumes::refraction::{self, Dispersion, Index};
use crate::optics::volumes::{self, Tint, Volume};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Glass {
    #[serde(default, deserialize_with = "refraction::some_index")]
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
    #[serde(default, deserialize_with = "volumes::anisotropy")]
    anisotropy: f64,
    #[serde(default)]
    tint: Option<Tint>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Interface {
    pub roughness: Option<Roughness>,
}

impl Substance for Glass {
    type Surface = Interface;

    const IS_VOLUME: bool = true;

    fn surface(&self, _: Paint) -> Interface {
        Interface { roughness: Roughness::new(self.roughness) }
    }

    fn filler(&self, paint: Paint) -> Option<Result<Filler, String>> {
        let medium = volumes::Medium::new(
            self.absorption,
            self.scattering,
            self.anisotropy,
            self.tint,
            paint,
        );
        Some(Index::new(self.ior, self.abbe, self.dispersion.as_ref()).map(|index| Filler {
            sheet: Some(Surface::Pane(Sheet { ior: index.nominal, color: Rgb::WHITE })),
            edge: Surface::Glass(self.surface(paint)),
            volume: Volume { index, medium },
        }))
    }
}

impl Scatter for Interface {
    #[inline(always)]
    fn sample(
        &self,
        from: Point,
        indices: Indices,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let eta = indices.ratio();
        let Some(roughness) = self.roughness else {
            return Bounce::turned(cross_or_reflect(from, NORMAL, eta, lobe()).0, Rgb::WHITE);
        };
        let facet = roughness.sample(from, angle());
        let (to, crossed) = cross_or_reflect(from, facet, eta, lobe());
        Bounce::turned(to, Rgb::grey(roughness.unmasked(to) as f32))
            .filter(|_| crossed == (to.y < 0.0))
    }

    fn respond(&self, from: Point, to: Point, indices: Indices) -> Option<Response> {
        let (roughness, crossed, eta) = (self.roughness?, to.y < 0.0, indices.ratio());
        let half = from + to * if crossed { eta } else { 1.0 };
        let facet = half.normalized() * 1_f64.copysign(half.y);
        let (reflectance, _) = fresnel::dielectric(from.dot(facet).abs(), eta);
        // The chance of this lobe, times how fast the facet turns as the new direction does.
        let lobe = if crossed {
            (1.0 - reflectance) * eta * (-to.dot(facet)).max(0.0) / half.length()
        } else {
            reflectance * 0.5
        };
        Response::new(
            Rgb::grey(roughness.unmasked(to) as f32),
            lobe * roughness.density(from, facet),
        )
    }

    fn spreads(&self) -> bool {
        self.roughness.is_some()
    }
}

/// Chooses by Fresnel's law, and says whether the light crossed.
#[inline]
fn cross_or_reflect(from: Point, normal: Point, eta: f64, u: f64) -> (Point, bool) {
    let cos = from.dot(normal);
    let (reflectance, refracted) = fresnel::dielectric(cos, eta);
    if u < reflectance {
        (reflect(from, normal), false)
    } else {
        ((normal * cos - from) / eta - normal * refracted, true)
    }
}
