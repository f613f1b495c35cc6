//! The definition of a hit.
//!
//! A ray hits a line that it crosses or whose end it touches, unless it runs along that line or
//! starts on it. Of those it hits the first; at a vertex, one that it can see. Every decision is
//! exact, so the answer does not depend on which other lines are offered, or in what order.

use std::cmp::Ordering;

use super::frame::Frame;
use super::ray::{NO_LINE, Place};
use super::{Cell, Hit, Ray};
use crate::geometry::{Point, Segment};

/// The sum of a vector's magnitudes: between its length and √2 times that.
#[inline]
pub(super) fn extent(vector: Point) -> f64 {
    vector.x.abs() + vector.y.abs()
}

/// The distance to a line is `reach / slant`. The vector kernel repeats these very operations.
#[inline]
pub(super) fn reach_and_slant(ray: &Ray, line: &Segment) -> (f64, f64) {
    ((line.a - ray.origin).cross(line.vector()), ray.direction.cross(line.vector()))
}

#[derive(Clone, Copy)]
struct Candidate {
    line: u32,
    segment: Segment,
    distance: f64,
    /// How far `distance` may be from the truth.
    error: f64,
    /// If the ray only touches an end: that end, and whether the rest lies on the ray's left.
    touch: Option<(Point, bool)>,
}

/// The first of the lines offered so far.
pub(super) struct Nearest<'a> {
    ray: &'a Ray,
    tolerance: f64,
    on_line: f64,
    best: Candidate,
}

impl<'a> Nearest<'a> {
    #[inline]
    pub fn new(ray: &'a Ray, frame: &Frame) -> Self {
        let segment = Segment { a: ray.origin, b: ray.origin };
        Self {
            ray,
            tolerance: frame.tolerance_from(ray.origin),
            on_line: 1.5 * frame.resolution,
            best: Candidate {
                line: NO_LINE,
                segment,
                distance: ray.limit,
                error: 0.0,
                touch: None,
            },
        }
    }

    /// No line beyond this distance can matter any more.
    #[inline]
    pub fn horizon(&self) -> f64 {
        self.best.distance + self.best.error + self.tolerance
    }

    #[inline]
    pub fn line(&self) -> Option<u32> {
        (self.best.line != NO_LINE).then_some(self.best.line)
    }

    /// The line so far, if the ray crosses it rather than touching an end.
    #[inline]
    pub fn crossed(&self) -> Option<&Segment> {
        (self.best.line != NO_LINE && self.best.touch.is_none()).then_some(&self.best.segment)
    }

    #[inline]
    pub fn hit(&self, cells: impl FnOnce(u32, Point) -> [Cell; 2]) -> Hit {
        let Candidate { line, distance, .. } = self.best;
        if line == NO_LINE {
            return Hit::MISS;
        }
        Hit { distance, place: Place::new(line, cells(line, self.ray.at(distance))) }
    }

    #[inline(always)]
    pub fn offer(&mut self, line: u32, segment: &Segment) {
        let Ray { origin, direction, .. } = *self.ray;
        let [a, b] = [segment.a, segment.b].map(|end| direction.cross(end - origin));
        let (low, high) = if a < b { (a, b) } else { (b, a) };
        if (low > self.tolerance) | (high < -self.tolerance) | (line == self.ray.line) {
            return;
        }
        let (reach, slant) = reach_and_slant(self.ray, segment);
        let margin = self.tolerance * extent(segment.vector());
        if (low > -self.tolerance) | (high < self.tolerance) | (reach.abs() < margin) {
            return self.offer_exactly(line, segment);
        }
        let distance = reach / slant;
        if (distance > 0.0) & (distance <= self.ray.limit) {
            let error = margin / slant.abs();
            self.keep_first(Candidate { line, segment: *segment, distance, error, touch: None });
        }
    }

    #[cold]
    fn offer_exactly(&mut self, line: u32, segment: &Segment) {
        let ray = self.ray;
        let [a, b] = [segment.a, segment.b].map(|end| exact_side(ray, end));
        let facing = Point::orientation(segment.a, segment.b, ray.origin);
        let starts_on_it = facing == 0.0 || segment.distance_to(ray.origin) <= self.on_line;
        if a == b || starts_on_it || (facing > 0.0) != (b > a) {
            return;
        }
        let touch = match (a, b) {
            (Ordering::Equal, rest) => Some((segment.a, rest.is_gt())),
            (rest, Ordering::Equal) => Some((segment.b, rest.is_gt())),
            _ => None,
        };
        let depth = |point: Point| (point - ray.origin).dot(ray.direction).max(0.0);
        let (near, far) =
            (depth(segment.a).min(depth(segment.b)), depth(segment.a).max(depth(segment.b)));
        let (reach, slant) = reach_and_slant(ray, segment);
        let (distance, error) = match touch {
            Some((end, _)) => (depth(end), self.tolerance),
            None => {
                let error = self.tolerance * extent(segment.vector()) / slant.abs();
                ((reach / slant).max(near).min(far), error.min(far - near + self.tolerance))
            }
        };
        if distance <= ray.limit {
            self.keep_first(Candidate { line, segment: *segment, distance, error, touch });
        }
    }

    #[inline(always)]
    fn keep_first(&mut self, new: Candidate) {
        let best = &self.best;
        let is_first = if (new.distance - best.distance).abs() > new.error + best.error {
            new.distance < best.distance
        } else {
            best.line == NO_LINE || (best.line != new.line && precedes(self.ray.origin, &new, best))
        };
        if is_first {
            self.best = new;
        }
    }
}

/// Orders two lines that a ray from `origin` meets at nearly one distance.
#[cold]
fn precedes(origin: Point, first: &Candidate, second: &Candidate) -> bool {
    // Around a vertex the nearest line on each side is visible. The left one is taken.
    if let (Some((end, is_left)), Some((other_end, other_is_left))) = (first.touch, second.touch)
        && end == other_end
        && is_left != other_is_left
    {
        return is_left;
    }
    // 1 if `other` lies wholly behind the line through `screen`, -1 if wholly before it.
    let hides = |screen: &Segment, other: &Segment| {
        let sign = |point| Point::orientation(screen.a, screen.b, point).partial_cmp(&0.0);
        let [origin, a, b] =
            [origin, other.a, other.b].map(|p| sign(p).map_or(0, |sign| sign as i32));
        -origin * (a + b).signum()
    };
    match hides(&first.segment, &second.segment).cmp(&hides(&second.segment, &first.segment)) {
        Ordering::Equal => first.line < second.line,
        order => order.is_gt(),
    }
}

/// `Greater` if `point` is on the ray's left. `robust` cannot say: no second point of the ray need
/// be representable. So the four products are summed without error, as in Shewchuk's expansions.
fn exact_side(ray: &Ray, point: Point) -> Ordering {
    let Ray { origin, direction: Point { x, y }, .. } = *ray;
    let mut parts = [0.0_f64; 8];
    let terms = [(x, point.y), (-x, origin.y), (-y, point.x), (y, origin.x)]
        .into_iter()
        .flat_map(|(a, b)| [a * b, a.mul_add(b, -(a * b))]);
    for (count, mut carry) in terms.enumerate() {
        for part in &mut parts[..count] {
            let sum = carry + *part;
            let absorbed = sum - carry;
            *part = (carry - (sum - absorbed)) + (*part - absorbed);
            carry = sum;
        }
        parts[count] = carry;
    }
    let leading = parts.into_iter().rfind(|&part| part != 0.0);
    leading.and_then(|part| part.partial_cmp(&0.0)).unwrap_or(Ordering::Equal)
}
