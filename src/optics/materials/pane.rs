//! A sheet of glass too thin to draw. It reflects as two faces do, and tints the rest with `color`.
//!
//! ```ron
//! "window": Pane(ior: 1.5, color: Rgb(0.8, 1, 0.9))
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::geometry::Point;
use crate::optics::Polarization;
use crate::optics::color::{self, Color, Rgb, of_filter};
use crate::optics::surfaces::{Bounce, Scatter, Setting, fresnel, mirrored};
use crate::optics::volumes::refraction;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pane {
    #[serde(default = "refraction::window_glass", deserialize_with = "refraction::index")]
    ior: f64,
    #[serde(default, deserialize_with = "color::filter")]
    color: Color,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sheet {
    pub ior: f64,
    pub color: Rgb,
}

impl Substance for Pane {
    type Surface = Sheet;

    fn surface(&self, paint: Paint) -> Sheet {
        Sheet { ior: self.ior, color: of_filter(self.color, paint) }
    }
}

impl Scatter for Sheet {
    #[inline(always)]
    fn sample(
        &self,
        from: Point,
        setting: Setting,
        lobe: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let (reflectance, cos) = fresnel::sheet(from.y, self.ior, setting);
        let (chance, reflected) = setting.photon.polarization.filtered(reflectance);
        if lobe() < chance {
            return Bounce::turned(mirrored(from), Rgb::WHITE)
                .map(|bounce| bounce.polarized(reflected));
        }
        let bounce = if setting.near == setting.far {
            Bounce::through(from, self.color)
        } else {
            Bounce::turned(Point::new(-from.x / setting.ratio(), -cos), self.color)
        };
        bounce.map(|bounce| {
            bounce.polarized(setting.photon.polarization.filtered(fresnel::rest(reflectance)).1)
        })
    }

    #[inline]
    fn turn(
        &self,
        from: Point,
        setting: Setting,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        if setting.near != setting.far {
            return self.sample(from, setting, lobe, angle);
        }
        let (share, reflected) =
            setting.photon.polarization.filtered(fresnel::sheet(from.y, self.ior, setting).0);
        Bounce::turned(mirrored(from), Rgb::grey(share as f32))
            .map(|bounce| bounce.polarized(reflected))
    }

    #[inline]
    fn transparency(&self, cos: f64, setting: Setting) -> (Rgb, Polarization) {
        let passed = if setting.near == setting.far {
            fresnel::rest(fresnel::sheet(cos, self.ior, setting).0)
        } else {
            [0.0; 2]
        };
        let (share, polarization) = setting.photon.polarization.filtered(passed);
        (self.color * share as f32, polarization)
    }
}
