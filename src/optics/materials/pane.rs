//! A sheet of glass too thin to draw. It reflects as two faces do, and tints the rest with `color`.
//!
//! ```ron
//! "window": Pane(ior: 1.5, color: Rgb(0.8, 1, 0.9))
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::geometry::Point;
use crate::optics::color::{self, Color, Rgb, of_filter};
use crate::optics::surfaces::{Bounce, Indices, Scatter, fresnel, mirrored};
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
        indices: Indices,
        lobe: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let (reflectance, cos) = fresnel::sheet(from.y, self.ior, indices);
        if lobe() < reflectance {
            Bounce::turned(mirrored(from), Rgb::WHITE)
        } else if indices.near == indices.far {
            Bounce::through(from, self.color)
        } else {
            Bounce::turned(Point::new(-from.x / indices.ratio(), -cos), self.color)
        }
    }

    #[inline]
    fn turn(
        &self,
        from: Point,
        indices: Indices,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        if indices.near != indices.far {
            return self.sample(from, indices, lobe, angle);
        }
        Bounce::turned(
            mirrored(from),
            Rgb::grey(fresnel::sheet(from.y, self.ior, indices).0 as f32),
        )
    }

    #[inline]
    fn transparency(&self, cos: f64, indices: Indices) -> Rgb {
        if indices.near != indices.far {
            return Rgb::BLACK;
        }
        self.color * (1.0 - fresnel::sheet(cos, self.ior, indices).0) as f32
    }
}
