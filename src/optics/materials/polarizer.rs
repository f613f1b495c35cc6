//! Passes one polarization, and absorbs the other.
//!
//! ```ron
//! "sunglasses": Polarizer(passes: P)
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::geometry::Point;
use crate::optics::Polarization;
use crate::optics::color::Rgb;
use crate::optics::surfaces::{Bounce, Scatter, Setting};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Polarizer {
    passes: Kind,
}

#[derive(Clone, Copy, Debug, Deserialize)]
enum Kind {
    S,
    P,
}

impl Substance for Polarizer {
    type Surface = Self;

    fn surface(&self, _: Paint) -> Self {
        self.clone()
    }
}

impl Scatter for Polarizer {
    #[inline]
    fn sample(
        &self,
        from: Point,
        setting: Setting,
        _: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let (weight, polarization) = self.transparency(from.y, setting);
        Bounce::through(from, weight).map(|bounce| bounce.polarized(polarization))
    }

    fn has_images(&self) -> bool {
        false
    }

    fn transparency(&self, _: f64, setting: Setting) -> (Rgb, Polarization) {
        let (share, polarization) = setting.photon.polarization.filtered(match self.passes {
            Kind::S => [1.0, 0.0],
            Kind::P => [0.0, 1.0],
        });
        (Rgb::grey(share as f32), polarization)
    }
}
