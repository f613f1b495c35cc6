//! Reflects the same share at every angle. `roughness` is the typical slope of its facets.
//!
//! ```ron
//! "mirror": Mirror(reflectance: Grey(0.9), roughness: 0)
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::optics::checked;
use crate::optics::color::{self, Color, Rgb, of_filter};
use crate::optics::surfaces::{Reflector, Roughness};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Mirror {
    #[serde(default, deserialize_with = "color::filter")]
    reflectance: Color,
    #[serde(default, deserialize_with = "checked::fraction")]
    roughness: f64,
}

impl Substance for Mirror {
    type Surface = Reflector<Rgb>;

    fn surface(&self, paint: Paint) -> Reflector<Rgb> {
        Reflector {
            finish: of_filter(self.reflectance, paint),
            roughness: Roughness::new(self.roughness),
        }
    }
}
