//! Light that leaves by the cosine, to one side or both.

use super::{Bounce, Response, Scatter, Setting};
use crate::geometry::Point;
use crate::optics::Polarization;
use crate::optics::color::Rgb;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lambertian {
    pub albedo: Rgb,
    /// The share of the diffused light that goes through.
    pub transmission: f64,
}

impl Scatter for Lambertian {
    #[inline(always)]
    fn sample(
        &self,
        _: Point,
        _: Setting,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let sin = 2.0 * angle() - 1.0;
        let cos = (1.0 - sin * sin).sqrt();
        let through = self.transmission > 0.0 && lobe() < self.transmission;
        Bounce::turned(Point::new(sin, if through { -cos } else { cos }), self.albedo)
            .map(|bounce| bounce.polarized(Polarization::NONE))
    }

    #[inline]
    fn respond(&self, _: Point, to: Point, _: Setting) -> Option<Response> {
        let share = if to.y < 0.0 { self.transmission } else { 1.0 - self.transmission };
        Response::new(self.albedo, 0.5 * share * to.y.abs(), Polarization::NONE)
    }

    fn spreads(&self) -> bool {
        true
    }
}
