//! Diffuses the share `albedo` of the light, and sends the share `transmission` of that through.
//!
//! ```ron
//! "paper": Translucent(albedo: Grey(0.8), transmission: 0.5)
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::optics::checked;
use crate::optics::color::{self, Color, of_filter};
use crate::optics::surfaces::Lambertian;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Translucent {
    #[serde(default, deserialize_with = "color::filter")]
    albedo: Color,
    #[serde(default = "checked::half", deserialize_with = "checked::fraction")]
    transmission: f64,
}

impl Substance for Translucent {
    type Surface = Lambertian;

    fn surface(&self, paint: Paint) -> Lambertian {
        Lambertian { albedo: of_filter(self.albedo, paint), transmission: self.transmission }
    }
}
