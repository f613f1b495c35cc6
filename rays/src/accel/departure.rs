//! Where a ray that leaves a line begins.
//!
//! Its origin is put on the line, a few units of rounding toward the side that it leaves on, and
//! far enough from the line's ends to be clear of the lines that meet it there. It is then strictly
//! inside the right room, and exact queries keep it there.

use crate::geometry::{Lines, Point};

/// In units of the frame's resolution: more than rounding can undo, and less than repair keeps
/// between walls.
const LIFT: f64 = 6.0;
const CLEARANCE: f64 = 16.0;
/// Below this sine, rounding decides which side of a line a direction points to.
const LEAST_TURN: f64 = 1e-14;

#[derive(Clone, Copy, Debug)]
pub(super) struct Departure {
    start: Point,
    /// The unit vector along the line.
    along: Point,
    /// The distances from `start` between which origins are safe.
    safe: [f64; 2],
    lift: f64,
}

impl Departure {
    pub fn for_each_line(lines: &Lines, resolution: f64) -> Vec<Self> {
        let mut departures: Vec<_> = (lines.segments.iter())
            .map(|line| Self {
                start: line.a,
                along: line.vector().normalized(),
                safe: [0.0, line.length()],
                lift: LIFT * resolution,
            })
            .collect();
        // The ends of all lines, in order around each vertex.
        let outward =
            |end: usize| departures[end / 2].along * if end.is_multiple_of(2) { 1.0 } else { -1.0 };
        let mut ends: Vec<_> = (lines.ends.as_flattened().iter().enumerate())
            .map(|(end, &vertex)| (vertex, outward(end).y.atan2(outward(end).x), end))
            .collect();
        ends.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut sharpest = vec![1.0_f64; ends.len()];
        for around in ends.chunk_by(|a, b| a.0 == b.0).filter(|around| around.len() > 1) {
            for (this, next) in around.iter().zip(around.iter().cycle().skip(1)) {
                let (a, b) = (outward(this.2), outward(next.2));
                let tangent = if a.dot(b) > 0.0 { a.cross(b).abs() / a.dot(b) } else { 1.0 };
                for end in [this.2, next.2] {
                    sharpest[end] = sharpest[end].min(tangent);
                }
            }
        }
        for (departure, tangents) in departures.iter_mut().zip(sharpest.as_chunks::<2>().0) {
            let length = departure.safe[1];
            let [first, last] = tangents.map(|tangent| CLEARANCE * resolution / tangent);
            departure.safe = [first.min(0.5 * length), length - last.min(0.5 * length)];
        }
        departures
    }

    /// `direction`, turned a hair toward the side that `incoming` came from if it runs along the line.
    #[inline]
    pub fn steer(&self, direction: Point, incoming: Point) -> Point {
        if self.along.cross(direction).abs() < LEAST_TURN {
            let turn = (2.0 * LEAST_TURN).copysign(incoming.cross(self.along));
            return direction + self.along.left() * turn;
        }
        direction
    }

    /// The origin near `point` for a ray along `direction`; the side that it is on (0 for left); and
    /// whether it had to move away from an end.
    #[inline]
    pub fn origin(&self, point: Point, direction: Point) -> (Point, usize, bool) {
        let wanted = (point - self.start).dot(self.along);
        let distance = wanted.max(self.safe[0]).min(self.safe[1]);
        let turn = self.along.cross(direction);
        let offset = self.along * distance + self.along.left() * self.lift.copysign(turn);
        (self.start + offset, usize::from(turn.is_sign_negative()), distance != wanted)
    }
}
