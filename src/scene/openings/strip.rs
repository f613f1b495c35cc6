//! Rectangles at any angle.

use crate::geometry::{Bounds, Point, Segment};

/// A box in coordinates of its own: x runs along `axis` from `origin`, and y to the left of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Strip {
    pub origin: Point,
    pub axis: Point,
    pub extent: Bounds,
}

impl Strip {
    /// The least one around `points` that runs the way of `line`.
    pub fn around(line: Segment, points: impl IntoIterator<Item = Point>) -> Self {
        let axis = line.vector().normalized();
        let strip = Self { origin: line.a, axis, extent: Bounds::EMPTY };
        strip.with(Bounds::around(points.into_iter().map(|point| strip.local(point))))
    }

    pub fn with(self, extent: Bounds) -> Self {
        Self { extent, ..self }
    }

    pub fn grown(self, along: f64, across: f64) -> Self {
        let margin = Point::new(along, across);
        self.with(Bounds { min: self.extent.min - margin, max: self.extent.max + margin })
    }

    /// The same rectangle, running the other way.
    pub fn turned(self) -> Self {
        let line = Segment::new(self.origin, self.origin + self.axis.left() * self.length());
        Self::around(line, self.corners())
    }

    pub fn length(&self) -> f64 {
        self.extent.size().x
    }

    pub fn depth(&self) -> f64 {
        self.extent.size().y
    }

    pub fn local(&self, point: Point) -> Point {
        Point::new(self.axis.dot(point - self.origin), self.axis.cross(point - self.origin))
    }

    pub fn in_scene(&self, local: Point) -> Point {
        self.origin + self.axis * local.x + self.axis.left() * local.y
    }

    pub fn corners(&self) -> [Point; 4] {
        self.extent.corners().map(|corner| self.in_scene(corner))
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.corners())
    }

    /// The shares of `segment` between which it is inside.
    pub fn span(&self, segment: Segment) -> Option<[f64; 2]> {
        let [a, b] = [segment.a, segment.b].map(|end| self.local(end));
        let (enter, leave) = self.extent.clip_ray(a, b - a)?;
        (enter < leave.min(1.0)).then_some([enter, leave.min(1.0)])
    }

    /// What is inside of `segment`, in the strip's coordinates.
    pub fn part_of(&self, segment: Segment) -> Option<Segment> {
        let [a, b] = self.span(segment)?.map(|share| self.local(segment.at(share)));
        Some(Segment { a, b })
    }

    /// How far round the edge a point on it lies. Side `n` runs from corner `n`, and takes the
    /// numbers from `n` to `n + 1`: the even sides are the long ones, and the odd ones the ends.
    pub fn station(&self, point: Point) -> f64 {
        let (local, sides) = (self.local(point), self.extent.sides());
        let distance = |side: usize| sides[side].distance_to(local);
        let side = (0..4).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        side as f64 + sides[side].share_nearest(local)
    }
}
