//! Fog, smoke or ink, which fills closed shapes. Its rates are for each scene unit, and `anisotropy`
//! is the mean cosine of a scattering. With no fields it is plain air.
//!
//! ```ron
//! "fog": Medium(scattering: Grey(0.02), absorption: Grey(0), anisotropy: 0.7)
//! ```

use serde::Deserialize;

use super::glass::Interface;
use super::{Filler, Paint, Substance, Surface};
use crate::geometry::Point;
use crate::optics::Polarization;
use crate::optics::color::{Color, Rgb};
use crate::optics::surfaces::{Bounce, Scatter, Setting};
use crate::optics::volumes::{self, Tint, Volume};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Medium {
    #[serde(default = "Color::black")]
    scattering: Color,
    #[serde(default = "Color::black")]
    absorption: Color,
    #[serde(default, deserialize_with = "volumes::anisotropy")]
    anisotropy: f64,
    #[serde(default)]
    tint: Option<Tint>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clear;

impl Substance for Medium {
    type Surface = Clear;

    const IS_VOLUME: bool = true;

    fn surface(&self, _: Paint) -> Clear {
        Clear
    }

    fn filler(&self, paint: Paint) -> Option<Result<Filler, String>> {
        let medium = volumes::Medium::new(
            self.absorption,
            self.scattering,
            self.anisotropy,
            self.tint,
            paint,
        );
        let edge = Surface::Glass(Interface { roughness: None, reflects: true });
        Some(Ok(Filler {
            volume: Volume { medium, ..Volume::VACUUM },
            edge,
            sheet: None,
            grade: None,
        }))
    }
}

impl Scatter for Clear {
    #[inline(always)]
    fn sample(
        &self,
        from: Point,
        _: Setting,
        _: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        Bounce::through(from, Rgb::WHITE)
    }

    fn has_images(&self) -> bool {
        false
    }

    fn transparency(&self, _: f64, setting: Setting) -> (Rgb, Polarization) {
        (Rgb::WHITE, setting.photon.polarization)
    }
}
