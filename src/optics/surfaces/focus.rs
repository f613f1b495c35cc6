//! Ideal lenses and mirrors: at `h` from the axis, a ray's slope falls by `h / f`. So every point has a
//! perfect image, at any aperture.

use serde::Deserializer;

use super::{Bounce, Scatter, Setting};
use crate::geometry::Point;
use crate::optics::checked;
use crate::optics::color::Rgb;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Focus {
    pub focal_length: f64,
    pub reflects: bool,
}

pub(crate) fn focal_length<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    checked::number(input, "a focal length other than 0", |value| value.abs() >= 1e-18)
}

impl Scatter for Focus {
    #[inline]
    fn sample(
        &self,
        from: Point,
        setting: Setting,
        _: impl FnOnce() -> f64,
        _: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let slope = -from.x / from.y - setting.offset / self.focal_length;
        let to = Point::new(slope, if self.reflects { 1.0 } else { -1.0 }).normalized();
        // It keeps power, but no real lens could do this, and it does not keep radiance.
        let weight = if setting.photon.is_backward { (to.y.abs() / from.y).powi(3) } else { 1.0 };
        Bounce::turned(to, Rgb::grey(weight as f32)).filter(|_| to.is_finite())
    }
}
