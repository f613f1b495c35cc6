//! Axis-aligned boxes.
#![warn(missing_docs)]

use super::{Point, Segment};

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The corner with the smallest coordinates.
    pub min: Point,
    /// The corner with the largest coordinates.
    pub max: Point,
}

impl Bounds {
    #[doc(hidden)]
    pub const EMPTY: Self = Self {
        min: Point::new(f64::INFINITY, f64::INFINITY),
        max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    #[inline]
    #[doc(hidden)]
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, p| bounds.union(Self { min: p, max: p }))
    }

    #[inline]
    #[doc(hidden)]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: Point::new(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: Point::new(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    #[inline]
    #[doc(hidden)]
    pub fn grown(self, margin: f64) -> Self {
        let margin = Point::new(margin, margin);
        Self { min: self.min - margin, max: self.max + margin }
    }

    #[inline]
    #[doc(hidden)]
    pub fn size(&self) -> Point {
        self.max - self.min
    }

    #[inline]
    #[doc(hidden)]
    pub fn longer_side(&self) -> f64 {
        self.size().x.max(self.size().y)
    }

    #[inline]
    #[doc(hidden)]
    pub fn center(&self) -> Point {
        (self.min + self.max) * 0.5
    }

    #[inline]
    #[doc(hidden)]
    pub fn contains(&self, p: Point) -> bool {
        (self.min.x..=self.max.x).contains(&p.x) && (self.min.y..=self.max.y).contains(&p.y)
    }

    /// In order of positive signed area, from `min`.
    #[inline]
    #[doc(hidden)]
    pub fn corners(&self) -> [Point; 4] {
        let Self { min, max } = *self;
        [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
    }

    #[inline]
    #[doc(hidden)]
    pub fn sides(&self) -> [Segment; 4] {
        let corners = self.corners();
        [0, 1, 2, 3].map(|i| Segment::new(corners[i], corners[(i + 1) % 4]))
    }

    /// The point of the box that is nearest to `p`.
    #[inline]
    #[doc(hidden)]
    pub fn clamp(&self, p: Point) -> Point {
        Point::new(p.x.max(self.min.x).min(self.max.x), p.y.max(self.min.y).min(self.max.y))
    }

    /// The parts below and above `position` on axis 0 (x) or 1 (y).
    #[inline]
    #[doc(hidden)]
    pub fn split(&self, axis: usize, position: f64) -> [Self; 2] {
        let cut = |p: Point| {
            if axis == 0 { Point { x: position, ..p } } else { Point { y: position, ..p } }
        };
        [Self { min: self.min, max: cut(self.max) }, Self { min: cut(self.min), max: self.max }]
    }

    /// An upper bound on the spacing of `f64` values in the box.
    #[inline]
    #[doc(hidden)]
    pub fn resolution(&self) -> f64 {
        let extremes = [self.min.x, self.min.y, self.max.x, self.max.y];
        extremes.into_iter().fold(0.0, |largest: f64, value| largest.max(value.abs()))
            * f64::EPSILON
    }

    /// The distances between which `origin + direction * t` is in the box, for `t` from 0.
    #[inline]
    #[doc(hidden)]
    pub fn clip_ray(&self, origin: Point, direction: Point) -> Option<(f64, f64)> {
        let (mut enter, mut leave) = (0.0_f64, f64::INFINITY);
        for axis in 0..2 {
            let [low, high] = [self.min, self.max].map(|corner| (corner - origin).on_axis(axis));
            let step = direction.on_axis(axis);
            if step != 0.0 {
                let (low, high) = (low / step, high / step);
                enter = enter.max(low.min(high));
                leave = leave.min(low.max(high));
            } else if low > 0.0 || high < 0.0 {
                return None;
            }
        }
        (enter <= leave).then_some((enter, leave))
    }
}

impl Segment {
    #[inline]
    #[doc(hidden)]
    pub fn bounds(&self) -> Bounds {
        Bounds::around([self.a, self.b])
    }
}
