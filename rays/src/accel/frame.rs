//! What every structure works within: the domain, its tolerances, and the instructions at hand.

use super::Ray;
use super::simd::Simd;
use crate::geometry::{Bounds, Point};
use crate::mesh::line_tolerance;

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub bounds: Bounds,
    pub center: Point,
    /// Makes the longer side 1.
    pub scale: f64,
    /// The spacing of coordinates. A point within 1.5 of these from a wall is on it.
    pub resolution: f64,
    /// Covers the rounding of `f64` arithmetic in the domain, and a mesh's stray from its lines.
    pub tolerance: f64,
    pub simd: Option<Simd>,
}

impl Frame {
    pub fn new(bounds: Bounds) -> Self {
        Self {
            bounds,
            center: bounds.center(),
            scale: 1.0 / bounds.longer_side(),
            resolution: bounds.resolution(),
            tolerance: 4.0 * line_tolerance(&bounds),
            simd: Simd::detect(),
        }
    }

    /// Coordinates within ±0.5, where `f32` is as good for one scene as for another.
    #[inline]
    pub fn local(&self, point: Point) -> [f32; 2] {
        let local = (point - self.center) * self.scale;
        [local.x as f32, local.y as f32]
    }

    /// How far a ray goes before it is within rounding of the domain, if it is sound and gets there.
    #[inline]
    pub fn distance_to_domain(&self, ray: &Ray) -> Option<f64> {
        if !ray.is_sound() {
            return None;
        }
        if self.bounds.contains(ray.origin) {
            return Some(0.0);
        }
        let reach = self.bounds.grown(self.tolerance_from(ray.origin));
        reach.clip_ray(ray.origin, ray.direction).map(|span| span.0)
    }

    /// The tolerance for a ray from `origin`, which may be far away.
    #[inline]
    pub fn tolerance_from(&self, origin: Point) -> f64 {
        let offset = origin - self.center;
        self.tolerance + 16.0 * f64::EPSILON * (offset.x.abs() + offset.y.abs())
    }
}
