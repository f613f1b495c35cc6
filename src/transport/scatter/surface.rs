//! What each kind of surface does to light, in a frame whose normal is +y.
//!
//! `from` points back along the arriving path, so its y is positive. Values are the scattering
//! function times the cosine, for power; densities are by angle.

use super::microfacet::Roughness;
use super::{Bounce, Response, fresnel};
use crate::film::Rgb;
use crate::geometry::Point;
use crate::transport::sampler::Weighted;

const NORMAL: Point = Point::new(0.0, 1.0);

#[derive(Clone, Debug)]
pub(crate) enum Surface {
    /// Between volumes of one index: nothing happens.
    Clear,
    Diffuse {
        albedo: Rgb,
        transmission: f64,
    },
    Mirror {
        finish: Finish,
        roughness: Option<Roughness>,
    },
    /// Between volumes of different indices.
    Interface {
        roughness: Option<Roughness>,
    },
    Pane {
        ior: f64,
        color: Rgb,
    },
    /// Parts with their shares. None is a mixture itself.
    Mix {
        parts: Vec<(f32, Surface)>,
        choice: Weighted,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Finish {
    Plain(Rgb),
    Metal { eta: Rgb, k: Rgb },
}

impl Finish {
    #[inline]
    fn reflectance(&self, cos: f64) -> Rgb {
        match *self {
            Self::Plain(color) => color,
            Self::Metal { eta, k } => fresnel::conductor(cos, eta, k),
        }
    }
}

impl Surface {
    /// The part of a mixture that a path meets.
    #[inline]
    pub fn part(&self, u: impl FnOnce() -> f64) -> &Self {
        match self {
            Self::Mix { parts, choice } => &parts[choice.pick(u()).0].1,
            _ => self,
        }
    }

    /// Whether it sends light into a spread of directions, which a light can be chosen from.
    pub fn spreads(&self) -> bool {
        match self {
            Self::Diffuse { .. } => true,
            Self::Mirror { roughness, .. } | Self::Interface { roughness } => roughness.is_some(),
            Self::Clear | Self::Pane { .. } | Self::Mix { .. } => false,
        }
    }

    /// Whether it turns some light into one exact new direction.
    pub fn has_images(&self) -> bool {
        match self {
            Self::Clear => false,
            Self::Mix { parts, .. } => parts.iter().any(|(_, part)| part.has_images()),
            _ => !self.spreads(),
        }
    }

    /// The light that goes straight on.
    #[inline]
    pub fn transparency(&self, cos: f64) -> Rgb {
        match self {
            Self::Clear => Rgb::WHITE,
            Self::Pane { ior, color } => *color * (1.0 - fresnel::sheet(cos, *ior)) as f32,
            Self::Mix { parts, .. } => parts
                .iter()
                .fold(Rgb::BLACK, |sum, (share, part)| sum + part.transparency(cos) * *share),
            _ => Rgb::BLACK,
        }
    }

    /// Picks a new direction. The numbers are only drawn if they are needed.
    #[inline(always)]
    pub(super) fn sample(
        &self,
        from: Point,
        eta: f64,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let mirrored = Point::new(-from.x, from.y);
        let bounce = |direction, weight| Some(Bounce { direction, weight, straight: false });
        let straight = |weight| Some(Bounce { direction: -from, weight, straight: true });
        match *self {
            Self::Diffuse { albedo, transmission } => {
                let sin = 2.0 * angle() - 1.0;
                let cos = (1.0 - sin * sin).sqrt();
                let through = transmission > 0.0 && lobe() < transmission;
                bounce(Point::new(sin, if through { -cos } else { cos }), albedo)
            }
            Self::Mirror { ref finish, roughness: None } => {
                bounce(mirrored, finish.reflectance(from.y))
            }
            Self::Mirror { ref finish, roughness: Some(roughness) } => {
                let facet = roughness.sample(from, angle());
                let to = reflect(from, facet);
                let weight = finish.reflectance(from.dot(facet)) * roughness.unmasked(to) as f32;
                bounce(to, weight).filter(|_| to.y > 0.0)
            }
            Self::Interface { roughness: None } => {
                bounce(cross_or_reflect(from, NORMAL, eta, lobe()).0, Rgb::WHITE)
            }
            Self::Interface { roughness: Some(roughness) } => {
                let facet = roughness.sample(from, angle());
                let (to, crossed) = cross_or_reflect(from, facet, eta, lobe());
                let weight = Rgb::grey(roughness.unmasked(to) as f32);
                bounce(to, weight).filter(|_| crossed == (to.y < 0.0))
            }
            Self::Pane { ior, .. } if lobe() < fresnel::sheet(from.y, ior) => {
                bounce(mirrored, Rgb::WHITE)
            }
            Self::Pane { color, .. } => straight(color),
            Self::Clear => straight(Rgb::WHITE),
            Self::Mix { .. } => None,
        }
    }

    /// `None` for a direction that the surface does not spread light into.
    #[inline]
    pub(super) fn respond(&self, from: Point, to: Point, eta: f64) -> Option<Response> {
        let (weight, density) = match *self {
            Self::Diffuse { albedo, transmission } => {
                let share = if to.y < 0.0 { transmission } else { 1.0 - transmission };
                (albedo, 0.5 * share * to.y.abs())
            }
            Self::Mirror { ref finish, roughness: Some(roughness) } if to.y > 0.0 => {
                let facet = (from + to).normalized();
                let weight = finish.reflectance(from.dot(facet)) * roughness.unmasked(to) as f32;
                (weight, 0.5 * roughness.density(from, facet))
            }
            Self::Interface { roughness: Some(roughness) } => {
                let weight = Rgb::grey(roughness.unmasked(to) as f32);
                (weight, rough_interface_density(roughness, from, to, eta))
            }
            _ => return None,
        };
        (density > 0.0).then(|| Response { value: weight * density as f32, density })
    }
}

fn rough_interface_density(roughness: Roughness, from: Point, to: Point, eta: f64) -> f64 {
    let crossed = to.y < 0.0;
    let half = from + to * if crossed { eta } else { 1.0 };
    let facet = half.normalized() * 1_f64.copysign(half.y);
    let (reflectance, _) = fresnel::dielectric(from.dot(facet).abs(), eta);
    // The chance of this lobe, times how fast the facet turns as the new direction does.
    let lobe = if crossed {
        (1.0 - reflectance) * eta * (-to.dot(facet)).max(0.0) / half.length()
    } else {
        reflectance * 0.5
    };
    lobe * roughness.density(from, facet)
}

#[inline]
fn reflect(from: Point, normal: Point) -> Point {
    normal * (2.0 * from.dot(normal)) - from
}

/// Chooses by Fresnel's law, and says whether the light crossed.
#[inline]
fn cross_or_reflect(from: Point, normal: Point, eta: f64, u: f64) -> (Point, bool) {
    let cos = from.dot(normal);
    let (reflectance, refracted) = fresnel::dielectric(cos, eta);
    if u < reflectance {
        (reflect(from, normal), false)
    } else {
        ((normal * cos - from) / eta - normal * refracted, true)
    }
}
