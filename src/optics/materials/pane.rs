//! A sheet of glass too thin to draw. It reflects as two faces do, and tints the rest with `color`.
//!
//! ```ron
//! "window": Pane(ior: 1.5, color: Rgb(0.8, 1, 0.9))
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::geometry::Point;
use crate::optics::color::{self, Color, Rgb, of_filter};
use crate::optics::surfaces::{Bounce, Scatter, fresnel, mirrored};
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
        _: f64,
        lobe: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        if lobe() < fresnel::sheet(from.y, self.ior) {
            Bounce::turned(mirrored(from), Rgb::WHITE)
        } else {
            Bounce::through(from, self.color)
        }
    }

    #[inline]
    fn transparency(&self, cos: f64) -> Rgb {
        self.color * (1.0 - fresnel::sheet(cos, self.ior)) as f32
    }
}
