//! Rough surfaces, whose facets face as the arc of an ellipse does: GGX in two dimensions.
//! Directions point away from the surface, whose normal is +y.

use crate::geometry::Point;

/// The ellipse's height over its half width: the typical slope of a facet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Roughness(f64);

impl Roughness {
    /// `None` for a surface that is as good as smooth.
    pub fn new(slope: f64) -> Option<Self> {
        (slope >= 1e-4).then_some(Self(slope))
    }

    fn stretched(self, v: Point) -> Point {
        Point::new(v.x * self.0, v.y)
    }

    /// Smith's share of the facets that are not hidden from a direction.
    pub(crate) fn unmasked(self, direction: Point) -> f64 {
        2.0 * direction.y.abs() / (direction.y.abs() + self.stretched(direction).length())
    }

    /// The normal of a facet seen from `eye`.
    pub(crate) fn sample(self, eye: Point, u: f64) -> Point {
        // Stretched, the ellipse is a circle, and what is seen of it is uniform across the view.
        let eye = self.stretched(eye).normalized();
        let across = u * (1.0 + eye.y) - eye.y;
        let upward = eye.left() * 1_f64.copysign(eye.x);
        let normal = upward * across + eye * (1.0 - across * across).max(0.0).sqrt();
        self.stretched(normal).normalized()
    }

    /// The density of [`Self::sample`] by the normal's angle.
    pub(crate) fn density(self, eye: Point, normal: Point) -> f64 {
        let spread = Point::new(normal.x, normal.y * self.0).length();
        let facets = self.0 * self.0 / (2.0 * spread.powi(3));
        facets * eye.dot(normal).max(0.0) * 2.0 / (eye.y + self.stretched(eye).length())
    }
}
