//! Passes a band of wavelengths and absorbs the rest; with `invert`, the other way round.
//!
//! ```ron
//! "green": Filter(band: (500, 560), invert: false)
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::geometry::Point;
use crate::optics::color::Rgb;
use crate::optics::surfaces::{Band, Bounce, Scatter, Setting};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Filter {
    band: Band,
    #[serde(default)]
    invert: bool,
}

impl Substance for Filter {
    type Surface = Self;

    fn surface(&self, _: Paint) -> Self {
        self.clone()
    }
}

impl Scatter for Filter {
    /// Only light that goes straight at every wavelength counts as straight.
    #[inline]
    fn sample(
        &self,
        from: Point,
        setting: Setting,
        _: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        Bounce::turned(-from, Rgb::WHITE).filter(|_| self.band.holds(setting) != self.invert)
    }

    fn is_spectral(&self) -> bool {
        true
    }
}
