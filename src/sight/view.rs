//! A visibility polygon that other programs accept.

use std::collections::VecDeque;

use crate::accel::Tracer;
use crate::error::{Error, Result};
use crate::geometry::{Point, Segment};

/// Rounding may make edges cross that are closer than this share of their coordinates.
const HAIR: f64 = 16.0 * f64::EPSILON;

/// What one point sees.
pub(crate) struct View {
    pub from: Point,
    pub radius: Option<f64>,
    pub area: f64,
    /// A simple polygon, from +x toward +y.
    pub corners: Vec<Corner>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Corner {
    pub point: Point,
    /// The wall under the edge to the next corner.
    pub segment: Option<usize>,
}

impl View {
    pub fn new(tracer: &Tracer, from: Point, radius: Option<f64>) -> Result<Self> {
        let seen = tracer.visible(from, radius)?;
        tracer.check()?;
        let corners = seen.corners().iter().zip(seen.segments());
        let corners =
            without_needles(corners.map(|(&point, &segment)| Corner { point, segment }).collect());
        if corners.len() < 3 {
            let Point { x, y } = from;
            return Err(Error::new(format_args!(
                "what {x},{y} sees is too small for numbers of this size"
            )));
        }
        Ok(Self { from, radius, area: seen.area(), corners })
    }
}

/// Drops the corners at which the outline turns back along itself, which GIS programs refuse.
fn without_needles(mut ring: VecDeque<Corner>) -> Vec<Corner> {
    let sizes = ring.iter().flat_map(|corner| [corner.point.x.abs(), corner.point.y.abs()]);
    let hair = HAIR * sizes.fold(0.0, f64::max);

    // The ring turns until each corner has been found sound since the last change.
    let mut sound = 0;
    while ring.len() >= 3 && sound < ring.len() {
        let last = ring.len() - 1;
        let [before, tip, after] = [ring[last], ring[0], ring[1]];
        let lies_on = |point: Point, end: Point| {
            (point - tip.point).length() <= hair
                || Segment::new(tip.point, end).distance_to(point) <= hair
        };
        if lies_on(before.point, after.point) {
            ring[last].segment = tip.segment;
        } else if !lies_on(after.point, before.point) {
            ring.rotate_left(1);
            sound += 1;
            continue;
        }
        ring.pop_front();
        ring.rotate_right(1);
        sound = 0;
    }
    ring.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn needles_go_and_the_other_edges_keep_their_walls() {
        let corner = |(x, y, segment)| Corner { point: Point::new(x, y), segment };
        let square =
            [(0.0, 0.0, Some(0)), (4.0, 0.0, Some(1)), (4.0, 4.0, Some(2)), (0.0, 4.0, Some(3))]
                .map(corner);
        let [a, b, c, d] = square;
        // Two edges run on past their corners and back, and a corner is doubled.
        let (past, early) = (corner((9.0, 1e-15, None)), corner((4.0, 7.0, Some(9))));
        let mut ring = VecDeque::from([a, past, b, early, c, c, d]);
        for _ in 0..ring.len() {
            ring.rotate_left(1);
            let mut kept = without_needles(ring.clone());
            let first = kept.iter().position(|corner| *corner == a).unwrap();
            kept.rotate_left(first);
            assert_eq!(kept, square);
        }
    }
}
