//! A path at a surface: between the scene's directions and the surface's own.

use super::materials::Surface;
use super::surfaces::{Bounce, Response, Scatter, Setting};
use crate::geometry::Point;

/// A surface as a path finds it. Both normals face the path.
pub(crate) struct Contact<'a> {
    pub surface: &'a Surface,
    pub arriving: Point,
    /// The wall's own normal, which decides the side that light is on.
    pub flat: Point,
    /// The normal of the curve that the wall stands for.
    pub normal: Point,
    pub setting: Setting,
}

impl Contact<'_> {
    #[inline(always)]
    pub fn sample(
        &self,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        self.scatter(false, lobe, angle)
    }

    /// Samples a direction. If it `must_turn`, the light that goes straight on is left out.
    #[inline(always)]
    pub fn scatter(
        &self,
        must_turn: bool,
        lobe: impl FnOnce() -> f64,
        angle: impl FnOnce() -> f64,
    ) -> Option<Bounce> {
        let from = local(-self.arriving, self.normal);
        let bounce = if must_turn {
            self.surface.turn(from, self.setting, lobe, angle)
        } else {
            self.surface.sample(from, self.setting, lobe, angle)
        }?;
        let to = bounce.direction;
        let direction = self.normal * to.y - self.normal.left() * to.x;
        let rise = direction.dot(self.flat);
        if to.y * rise > 0.0 {
            return Some(Bounce { direction, ..bounce });
        }
        // The true normal sent a grazing ray to the wrong side of the wall. A smooth surface must
        // neither leak nor lose it.
        let direction = direction - self.flat * (2.0 * rise);
        (rise != 0.0 && !self.surface.spreads()).then_some(Bounce { direction, ..bounce })
    }

    #[inline]
    pub fn respond(&self, direction: Point) -> Option<Response> {
        let to = local(direction, self.normal);
        let response = self.surface.respond(local(-self.arriving, self.normal), to, self.setting);
        response.filter(|_| to.y * direction.dot(self.flat) > 0.0)
    }

    /// The factor from power to radiance, which scales by the index across an interface.
    #[inline]
    pub fn radiance_scale(&self, direction: Point) -> f32 {
        let is_refracted = direction.dot(self.flat) < 0.0 && self.surface.refracts();
        if is_refracted { self.setting.ratio().recip() as f32 } else { 1.0 }
    }
}

#[inline]
fn local(direction: Point, normal: Point) -> Point {
    Point::new(direction.cross(normal), direction.dot(normal))
}
