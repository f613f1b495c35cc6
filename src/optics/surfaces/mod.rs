//! What a surface does to light, and the physics that materials share.

mod band;
pub(super) mod focus;
pub(super) mod fresnel;
mod lambertian;
mod microfacet;
mod reflector;

pub(super) use self::band::Band;
pub(super) use self::lambertian::Lambertian;
pub(super) use self::microfacet::Roughness;
pub(super) use self::reflector::{Finish, Reflector};
use super::color::Rgb;
use super::photon::{Photon, Polarization};
use crate::geometry::Point;

pub(super) const NORMAL: Point = Point::new(0.0, 1.0);

/// A surface, in a frame whose normal is +y.
///
/// `from` points back along the arriving path, so its y is positive. Values are the scattering function
/// times the cosine, for power; densities are by angle.
pub(crate) trait Scatter {
    /// Picks a new direction. The numbers are only drawn if they are needed.
    fn sample(
        &self,
        from: Point,
        setting: Setting,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce>;

    /// The same, leaving out the light that goes straight on.
    #[inline]
    fn turn(
        &self,
        from: Point,
        setting: Setting,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        self.sample(from, setting, lobe, angle).filter(|bounce| !bounce.straight)
    }

    /// `None` for a direction that the surface does not spread light into.
    fn respond(&self, _from: Point, _to: Point, _setting: Setting) -> Option<Response> {
        None
    }

    /// Whether it sends light into a spread of directions, which a light can be chosen from.
    fn spreads(&self) -> bool {
        false
    }

    /// Whether it turns some light into one exact new direction.
    fn has_images(&self) -> bool {
        !self.spreads()
    }

    /// The light that goes straight on.
    fn transparency(&self, _cos: f64, setting: Setting) -> (Rgb, Polarization) {
        (Rgb::BLACK, setting.photon.polarization)
    }

    /// Whether what it does depends on the wavelength.
    fn is_spectral(&self) -> bool {
        false
    }
}

/// How a path meets a surface, apart from its direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    /// The indices of refraction on the side that it comes from, and on the other.
    pub near: f64,
    pub far: f64,
    pub photon: Photon,
    /// For a surface with an axis, how far along x from that the path is.
    pub offset: f64,
}

impl Setting {
    pub const VACUUM: Self = Self { near: 1.0, far: 1.0, photon: Photon::FORWARD, offset: 0.0 };

    #[inline]
    pub fn ratio(self) -> f64 {
        self.far / self.near
    }
}

/// A sampled direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounce {
    pub direction: Point,
    /// The factor for the power that the path carries.
    pub weight: Rgb,
    /// The path goes on as if nothing were there.
    pub straight: bool,
    /// `None` if it stays as it was.
    pub polarization: Option<Polarization>,
}

/// What is scattered into a given direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Response {
    /// Power by angle.
    pub value: Rgb,
    /// Of sampling that direction.
    pub density: f64,
    pub polarization: Polarization,
}

impl Bounce {
    #[inline]
    pub(super) fn turned(direction: Point, weight: Rgb) -> Option<Self> {
        Some(Self { direction, weight, straight: false, polarization: None })
    }

    #[inline]
    pub(super) fn through(from: Point, weight: Rgb) -> Option<Self> {
        Some(Self { direction: -from, weight, straight: true, polarization: None })
    }

    #[inline]
    pub(super) fn polarized(self, polarization: Polarization) -> Self {
        Self { polarization: Some(polarization), ..self }
    }
}

impl Response {
    /// From the weight that sampling this direction gives.
    #[inline]
    pub(super) fn new(weight: Rgb, density: f64, polarization: Polarization) -> Option<Self> {
        (density > 0.0).then(|| Self { value: weight * density as f32, density, polarization })
    }
}

#[inline]
pub(super) fn mirrored(from: Point) -> Point {
    Point::new(-from.x, from.y)
}

#[inline]
pub(super) fn reflect(from: Point, normal: Point) -> Point {
    normal * (2.0 * from.dot(normal)) - from
}
