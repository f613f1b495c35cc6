//! A range of wavelengths.

use serde::Deserialize;

use super::Setting;

/// In nanometres, with both ends. They are rounded as a path's wavelength is.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "(f32, f32)")]
pub(crate) struct Band(f32, f32);

impl TryFrom<(f32, f32)> for Band {
    type Error = &'static str;

    fn try_from((low, high): (f32, f32)) -> Result<Self, Self::Error> {
        if low <= high && high >= 100.0 {
            Ok(Self(low, high))
        } else {
            Err("expected two wavelengths in nanometres, the shorter first, such as (500, 560)")
        }
    }
}

impl Band {
    #[inline]
    pub fn holds(self, setting: Setting) -> bool {
        (self.0..=self.1).contains(&(setting.photon.nanometres() as f32))
    }
}
