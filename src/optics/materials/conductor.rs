//! A metal, by Fresnel's equations. `roughness` is the typical slope of its facets.
//!
//! ```ron
//! "brushed": Conductor(metal: Gold, roughness: 0.1)
//! ```

use serde::Deserialize;

use super::{Paint, Substance};
use crate::optics::checked;
use crate::optics::color::{Color, Rgb, of_filter};
use crate::optics::surfaces::{Finish, Reflector, Roughness, fresnel};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Conductor {
    #[serde(default)]
    metal: Metal,
    #[serde(default, deserialize_with = "checked::fraction")]
    roughness: f64,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
enum Metal {
    #[default]
    Aluminium,
    Copper,
    Gold,
    Silver,
    /// The complex index of refraction `eta + i k`.
    Index {
        eta: Color,
        k: Color,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ComplexIndex {
    eta: Rgb,
    k: Rgb,
}

impl Substance for Conductor {
    type Surface = Reflector<ComplexIndex>;

    fn surface(&self, paint: Paint) -> Reflector<ComplexIndex> {
        let [eta, k] = match self.metal {
            Metal::Aluminium => [[1.66, 0.88, 0.52], [9.22, 6.27, 4.84]].map(Rgb::new),
            Metal::Copper => [[0.20, 0.92, 1.10], [3.91, 2.45, 2.14]].map(Rgb::new),
            Metal::Gold => [[0.14, 0.37, 1.44], [3.98, 2.39, 1.60]].map(Rgb::new),
            Metal::Silver => [[0.16, 0.12, 0.14], [4.83, 3.12, 2.15]].map(Rgb::new),
            Metal::Index { eta, k } => [eta, k].map(|color| of_filter(color, paint)),
        };
        Reflector { finish: ComplexIndex { eta, k }, roughness: Roughness::new(self.roughness) }
    }
}

impl Finish for ComplexIndex {
    #[inline]
    fn reflectance(&self, cos: f64, near: f64) -> [Rgb; 2] {
        let scale = near.recip() as f32;
        fresnel::conductor(cos, self.eta * scale, self.k * scale)
    }
}
