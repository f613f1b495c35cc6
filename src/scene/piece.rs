//! The straight pieces that outlines are cut into, and the curves that they stand for.

use crate::geometry::{Point, Segment};

/// One straight piece of a shape's outline.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub segment: Segment,
    pub shape: u32,
    /// Part of a closed loop, so it counts toward the shape's winding numbers.
    pub closed: bool,
    /// For a piece of a curve, the true unit normals at its ends, on its left side.
    pub normals: Option<[Point; 2]>,
    /// A Bézier curve starts with it.
    pub(super) node: bool,
    /// Its curve turns too far along it to focus light.
    pub(super) coarse: bool,
    /// How far its Bézier curve may be from an arc that it was meant for.
    pub(super) slack: f32,
}

impl Piece {
    pub(super) fn straight(a: Point, b: Point) -> Self {
        let segment = Segment { a, b };
        Self {
            segment,
            shape: 0,
            closed: false,
            normals: None,
            node: false,
            coarse: false,
            slack: 0.0,
        }
    }

    pub(super) fn reversed(self) -> Self {
        let segment = Segment { a: self.segment.b, b: self.segment.a };
        Self { segment, normals: self.normals.map(|[start, end]| [-end, -start]), ..self }
    }

    /// The true normal on its left, a `share` of the way along.
    pub fn normal_at(&self, share: f64) -> Point {
        let blend = |[start, end]: [Point; 2]| start + (end - start) * share;
        self.normals.map_or(self.segment.vector().left(), blend).normalized()
    }

    /// The point of the true curve that is beside the one a `share` of the way along.
    pub(super) fn curve_at(&self, share: f64) -> Point {
        let [start, end] = self.slopes();
        let height = share * (1.0 - share) * (start * (1.0 - share) - end * share);
        self.segment.at(share) + self.segment.vector().left() * height
    }

    /// The farthest that the true curve may be.
    pub fn bulge(&self) -> f64 {
        let [start, end] = self.slopes();
        (start.abs() + end.abs()) * self.segment.length() / 7.0
    }

    /// Whether `point` is within `reach` of it, of the true curve, or of the sliver between them.
    pub fn holds(&self, point: Point, reach: f64) -> bool {
        let share = self.segment.share_nearest(point);
        let across = Segment::new(self.segment.at(share), self.curve_at(share));
        // The curve is known only by its ends and normals.
        across.distance_to(point) <= reach + 0.05 * self.bulge()
    }

    /// Of the true curve at both ends, toward the left.
    fn slopes(&self) -> [f64; 2] {
        let along = self.segment.vector();
        let slope = |normal: Point| -normal.dot(along) / along.cross(normal);
        let sane = |slope: f64| if slope.abs() < 1.0 { slope } else { 0.0 };
        self.normals.map_or([0.0; 2], |normals| normals.map(slope).map(sane))
    }
}

/// What `segment` adds to the winding number of `from`, by crossing its ray along `axis`.
pub(super) fn crossing(segment: Segment, from: Point, axis: usize) -> i32 {
    let [a, b] = [segment.a, segment.b].map(|end| end.on_axis(1 - axis) > from.on_axis(1 - axis));
    if a == b {
        return 0;
    }
    let sign = if b == (axis == 0) { 1 } else { -1 };
    if Point::orientation(segment.a, segment.b, from) * f64::from(sign) > 0.0 { sign } else { 0 }
}
