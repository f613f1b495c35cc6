//! Reflects one share at every angle, and lets the rest straight through.
//!
//! ```ron
//! "half": Splitter(reflectance: 0.5)
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::geometry::Point;
use crate::optics::color::Rgb;
use crate::optics::surfaces::{Bounce, Scatter, Setting, mirrored};
use crate::optics::{Polarization, checked};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Splitter {
    #[serde(default = "checked::half", deserialize_with = "checked::fraction")]
    reflectance: f64,
}

impl Substance for Splitter {
    type Surface = Self;

    fn surface(&self, _: Paint) -> Self {
        self.clone()
    }
}

impl Scatter for Splitter {
    #[inline]
    fn sample(
        &self,
        from: Point,
        _: Setting,
        lobe: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        if lobe() < self.reflectance {
            Bounce::turned(mirrored(from), Rgb::WHITE)
        } else {
            Bounce::through(from, Rgb::WHITE)
        }
    }

    fn transparency(&self, _: f64, setting: Setting) -> (Rgb, Polarization) {
        (Rgb::grey(1.0 - self.reflectance as f32), setting.photon.polarization)
    }
}
