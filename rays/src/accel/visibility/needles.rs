//! Corners at which an outline turns back along itself. They enclose nothing, and GIS programs refuse them.

use std::collections::VecDeque;

use crate::accel::nearest::extent;
use crate::geometry::{Point, Segment};

/// Rounding may make edges cross that are closer than this share of their coordinates.
const HAIR: f64 = 16.0 * f64::EPSILON;

/// `segments` are those under the edge from each corner to the next.
#[inline]
pub fn remove(corners: &mut Vec<Point>, segments: &mut Vec<Option<usize>>) {
    let [.., mut before, mut tip] = corners[..] else { return };
    let larger = |largest: f64, corner: &Point| {
        if extent(*corner) > largest { extent(*corner) } else { largest }
    };
    let (hair, mut is_suspect) = (HAIR * corners.iter().fold(0.0, larger), false);
    for &after in &*corners {
        let (back, onward) = (before - tip, after - tip);
        let play = hair * (extent(back) + extent(onward));
        is_suspect |= (back.cross(onward).abs() <= play) & (back.dot(onward) >= -play);
        (before, tip) = (tip, after);
    }
    if is_suspect {
        (*corners, *segments) =
            without(corners.drain(..).zip(segments.drain(..)).collect(), hair).into_iter().unzip();
    }
}

#[cold]
fn without(
    mut ring: VecDeque<(Point, Option<usize>)>,
    hair: f64,
) -> VecDeque<(Point, Option<usize>)> {
    // The ring turns until each corner has been found sound since the last change.
    let mut sound = 0;
    while ring.len() >= 3 && sound < ring.len() {
        let last = ring.len() - 1;
        let [(before, _), (tip, segment), (after, _)] = [ring[last], ring[0], ring[1]];
        let lies_on = |point: Point, end: Point| {
            (point - tip).length() <= hair || Segment::new(tip, end).distance_to(point) <= hair
        };
        if lies_on(before, after) {
            ring[last].1 = segment;
        } else if !lies_on(after, before) {
            ring.rotate_left(1);
            sound += 1;
            continue;
        }
        ring.pop_front();
        ring.rotate_right(1);
        // Only the two neighbours have changed.
        sound = sound.saturating_sub(1).min(ring.len() - 2);
    }
    ring
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn needles_go_and_the_other_edges_keep_their_walls() {
        let corner = |(x, y, segment)| (Point::new(x, y), segment);
        let square =
            [(0.0, 0.0, Some(0)), (4.0, 0.0, Some(1)), (4.0, 4.0, Some(2)), (0.0, 4.0, Some(3))]
                .map(corner);
        let [a, b, c, d] = square;
        // Two edges run on past their corners and back, and a corner is doubled.
        let mut ring = [a, corner((9.0, 1e-15, None)), b, corner((4.0, 7.0, Some(9))), c, c, d];
        for _ in 0..ring.len() {
            ring.rotate_left(1);
            let (mut corners, mut segments) = ring.into_iter().unzip();
            remove(&mut corners, &mut segments);
            let mut kept: Vec<_> = corners.into_iter().zip(segments).collect();
            let first = kept.iter().position(|corner| *corner == a).unwrap();
            kept.rotate_left(first);
            assert_eq!(kept, square);
        }
    }
}
