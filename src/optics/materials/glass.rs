//! Fills closed shapes, and refracts at their edges. `ior` is at 587.56 nm; `dispersion` may stand
//! in place of it and `abbe`. It absorbs and scatters as `Medium` does. An open line of it is a pane.
//!
//! ```ron
//! "flint": Glass(ior: 1.7, abbe: 30, roughness: 0, tint: (color: Rgb(0.6, 0.9, 1), depth: 5))
//! "luneburg": Glass(graded: "sqrt(2 - (r / 100)^2)", reflects: false)
//! ```

use std::sync::Arc;

use serde::Deserialize;

use super::pane::Sheet;
use super::{Filler, Paint, Substance, Surface};
use crate::geometry::Point;
use crate::optics::color::{Color, Rgb};
use crate::optics::surfaces::{
    Bounce, NORMAL, Response, Roughness, Scatter, Setting, fresnel, reflect,
};
use crate::optics::volumes::refraction::{self, Dispersion, Index};
use crate::optics::volumes::{self, Tint, Volume, graded};
use crate::optics::{Formula, Polarization, checked};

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
    #[serde(default = "yes")]
    reflects: bool,
    #[serde(default)]
    multiplies: bool,
    #[serde(default, deserialize_with = "graded::some_formula")]
    graded: Option<Arc<Formula>>,
    #[serde(default, deserialize_with = "checked::some_positive")]
    step: Option<f64>,
}

fn yes() -> bool {
    true
}

impl Glass {
    pub(super) fn is_graded(&self) -> bool {
        self.graded.is_some()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Interface {
    pub roughness: Option<Roughness>,
    /// Without this, it reflects only what cannot cross.
    pub reflects: bool,
}

impl Substance for Glass {
    type Surface = Interface;

    const IS_VOLUME: bool = true;

    fn surface(&self, _: Paint) -> Interface {
        Interface { roughness: Roughness::new(self.roughness), reflects: self.reflects }
    }

    fn filler(&self, paint: Paint) -> Option<Result<Filler, String>> {
        let medium = volumes::Medium::new(
            self.absorption,
            self.scattering,
            self.anisotropy,
            self.tint,
            paint,
        );
        // A formula is the index itself, unless there is another for it to multiply.
        let is_bare = self.graded.is_some() && self.dispersion.is_none() && self.abbe.is_none();
        Some(
            Index::new(self.ior.or(is_bare.then_some(1.0)), self.abbe, self.dispersion.as_ref())
                .map(|index| Filler {
                    sheet: Some(Surface::Pane(Sheet { ior: index.nominal, color: Rgb::WHITE })),
                    edge: Surface::Glass(self.surface(paint)),
                    volume: Volume { index, medium, multiplies: self.multiplies, ..Volume::VACUUM },
                    grade: self.graded.clone().map(|formula| (formula, self.step)),
                }),
        )
    }
}

impl Scatter for Interface {
    #[inline(always)]
    fn sample(
        &self,
        from: Point,
        setting: Setting,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let Some(roughness) = self.roughness else {
            let (to, _, polarization) = self.cross_or_reflect(from, NORMAL, setting, lobe());
            return Bounce::turned(to, Rgb::WHITE).map(|bounce| bounce.polarized(polarization));
        };
        let facet = roughness.sample(from, angle());
        let (to, crossed, polarization) = self.cross_or_reflect(from, facet, setting, lobe());
        Bounce::turned(to, Rgb::grey(roughness.unmasked(to) as f32))
            .filter(|_| crossed == (to.y < 0.0))
            .map(|bounce| bounce.polarized(polarization))
    }

    fn respond(&self, from: Point, to: Point, setting: Setting) -> Option<Response> {
        let (roughness, crossed, eta) = (self.roughness?, to.y < 0.0, setting.ratio());
        let half = from + to * if crossed { eta } else { 1.0 };
        let facet = half.normalized() * 1_f64.copysign(half.y);
        let (reflectance, _) = self.reflectance(from.dot(facet).abs(), eta);
        let (chance, polarization) = setting.photon.polarization.filtered(if crossed {
            fresnel::rest(reflectance)
        } else {
            reflectance
        });
        // How fast the facet turns as the new direction does.
        let turning = if crossed { eta * (-to.dot(facet)).max(0.0) / half.length() } else { 0.5 };
        Response::new(
            Rgb::grey(roughness.unmasked(to) as f32),
            chance * turning * roughness.density(from, facet),
            polarization,
        )
    }

    fn spreads(&self) -> bool {
        self.roughness.is_some()
    }
}

impl Interface {
    #[inline]
    fn reflectance(&self, cos: f64, eta: f64) -> ([f64; 2], f64) {
        let (reflectance, refracted) = fresnel::dielectric(cos, eta);
        (if self.reflects || refracted == 0.0 { reflectance } else { [0.0; 2] }, refracted)
    }

    /// Chooses by Fresnel's law, and says whether the light crossed.
    #[inline]
    fn cross_or_reflect(
        &self,
        from: Point,
        normal: Point,
        setting: Setting,
        u: f64,
    ) -> (Point, bool, Polarization) {
        let (cos, eta, polarization) =
            (from.dot(normal), setting.ratio(), setting.photon.polarization);
        let (reflectance, refracted) = self.reflectance(cos, eta);
        let (chance, reflected) = polarization.filtered(reflectance);
        // The shares of s and p may add up to a hair under 1.
        if u < chance || refracted == 0.0 {
            (reflect(from, normal), false, reflected)
        } else {
            (
                (normal * cos - from) / eta - normal * refracted,
                true,
                polarization.filtered(fresnel::rest(reflectance)).1,
            )
        }
    }
}
