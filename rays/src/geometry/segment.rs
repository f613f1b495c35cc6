//! Line segments.
#![warn(missing_docs)]

use super::Point;

/// The straight line between two points.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// Where it starts.
    pub a: Point,
    /// Where it ends.
    pub b: Point,
}

impl Segment {
    /// The segment from `a` to `b`.
    #[inline]
    pub fn new(a: impl Into<Point>, b: impl Into<Point>) -> Self {
        Self { a: a.into(), b: b.into() }
    }

    #[inline]
    #[doc(hidden)]
    pub fn vector(&self) -> Point {
        self.b - self.a
    }

    #[inline]
    #[doc(hidden)]
    pub fn length(&self) -> f64 {
        self.vector().length()
    }

    /// The point a `share` of the way from `a` to `b`.
    #[inline]
    #[doc(hidden)]
    pub fn at(&self, share: f64) -> Point {
        self.a + self.vector() * share
    }

    /// The share, from 0 to 1, at which the segment comes nearest to `point`.
    #[inline]
    #[doc(hidden)]
    pub fn share_nearest(&self, point: Point) -> f64 {
        let vector = self.vector();
        let share = (point - self.a).dot(vector) / vector.dot(vector);
        if share > 0.0 { share.min(1.0) } else { 0.0 }
    }

    #[inline]
    #[doc(hidden)]
    pub fn distance_to(&self, point: Point) -> f64 {
        (point - self.a - self.vector() * self.share_nearest(point)).length()
    }
}
