//! Reflects a band of wavelengths, or with `invert` all others, and passes the rest.
//!
//! ```ron
//! "red": Dichroic(band: (590, 780), invert: false, reflectance: 1)
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::geometry::Point;
use crate::optics::checked;
use crate::optics::color::Rgb;
use crate::optics::surfaces::{Band, Bounce, Scatter, Setting, mirrored};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Dichroic {
    band: Band,
    #[serde(default)]
    invert: bool,
    #[serde(default = "checked::one", deserialize_with = "checked::fraction")]
    reflectance: f64,
}

impl Substance for Dichroic {
    type Surface = Self;

    fn surface(&self, _: Paint) -> Self {
        self.clone()
    }
}

impl Scatter for Dichroic {
    #[inline]
    fn sample(
        &self,
        from: Point,
        setting: Setting,
        lobe: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let reflects = self.band.holds(setting) != self.invert && lobe() < self.reflectance;
        Bounce::turned(if reflects { mirrored(from) } else { -from }, Rgb::WHITE)
    }

    fn is_spectral(&self) -> bool {
        true
    }
}
