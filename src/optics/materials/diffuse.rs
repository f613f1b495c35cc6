//! A matt wall, which reflects the share `albedo`.
//!
//! ```ron
//! "plaster": Diffuse(albedo: Grey(0.7))
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::optics::color::{self, Color, of_filter};
use crate::optics::surfaces::Lambertian;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Diffuse {
    #[serde(default, deserialize_with = "color::filter")]
    pub albedo: Color,
}

impl Substance for Diffuse {
    type Surface = Lambertian;

    fn surface(&self, paint: Paint) -> Lambertian {
        Lambertian { albedo: of_filter(self.albedo, paint), transmission: 0.0 }
    }
}
