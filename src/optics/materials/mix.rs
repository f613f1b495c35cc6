//! Several surfaces in one. The weights are scaled to a sum of 1.
//!
//! ```ron
//! "varnish": Mix([(0.9, Diffuse(albedo: Rgb(0.6, 0.3, 0.1))), (0.1, Mirror())])
//! ```

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::{Material, Paint, Substance, Surface};
use crate::geometry::Point;
use crate::optics::color::Rgb;
use crate::optics::surfaces::{Bounce, Scatter, Setting};
use crate::optics::weighted::Weighted;
use crate::optics::{Polarization, checked};

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Mix(#[serde(deserialize_with = "parts")] pub(super) Vec<(f64, Material)>);

#[derive(Clone, Debug)]
pub(crate) struct Mixture {
    /// With their shares. None is a mixture itself.
    pub parts: Vec<(f32, Surface)>,
    choice: Weighted,
}

impl Substance for Mix {
    type Surface = Mixture;

    fn surface(&self, paint: Paint) -> Mixture {
        let total: f64 = self.0.iter().map(|(weight, _)| weight).sum();
        let mut parts = Vec::new();
        for (weight, part) in &self.0 {
            let share = (weight / total) as f32;
            match part.surface(paint) {
                Surface::Mix(inner) => {
                    parts.extend(inner.parts.into_iter().map(|(own, part)| (own * share, part)));
                }
                part => parts.push((share, part)),
            }
        }
        let choice = Weighted::new(parts.iter().map(|(share, _)| f64::from(*share)));
        Mixture { parts, choice }
    }
}

impl Mixture {
    #[inline]
    pub fn part(&self, u: f64) -> &Surface {
        &self.parts[self.choice.pick(u).0].1
    }
}

impl Scatter for Mixture {
    /// A path meets one [`Self::part`] instead.
    #[inline(always)]
    fn sample(
        &self,
        _: Point,
        _: Setting,
        _: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        None
    }

    fn has_images(&self) -> bool {
        self.parts.iter().any(|(_, part)| part.has_images())
    }

    fn transparency(&self, cos: f64, setting: Setting) -> (Rgb, Polarization) {
        let (mut sum, mut powers) = (Rgb::BLACK, [0.0; 2]);
        for (share, part) in &self.parts {
            let (color, Polarization(s)) = part.transparency(cos, setting);
            let power = f64::from(color.luminance() * share);
            (sum, powers) = (
                sum + color * *share,
                [powers[0] + power * f64::from(s), powers[1] + power * f64::from(1.0 - s)],
            );
        }
        (sum, Polarization::NONE.filtered(powers).1)
    }

    fn is_spectral(&self) -> bool {
        self.parts.iter().any(|(_, part)| part.is_spectral())
    }
}

fn parts<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<(f64, Material)>, D::Error> {
    let parts = Vec::<(f64, Material)>::deserialize(input)?;
    for (weight, part) in &parts {
        checked::check(*weight, *weight >= 0.0, "a weight of 0 or more")
            .map_err(D::Error::custom)?;
        if part.is_volume() {
            return Err(D::Error::custom("`Mix` takes surfaces: use `Pane` for glass"));
        }
    }
    if parts.iter().all(|(weight, _)| *weight == 0.0) {
        return Err(D::Error::custom("`Mix` needs a part with a weight above 0"));
    }
    Ok(parts)
}
