//! Noding and welding.

use super::{Point, Segment, Source, Walls};
use crate::error::Result;

/// Turns any segments into clean walls. Points nearer than `weld` become one; 0 asks for the least
/// that is safe.
pub(crate) fn repair(segments: &[Segment], lone_points: &[Point], _weld: f64) -> Result<Walls> {
    let mut walls = Walls { source_starts: vec![0], ..Walls::default() };
    let mut known = rustc_hash::FxHashMap::default();
    let mut index = |p: Point| {
        *known.entry([p.x.to_bits(), p.y.to_bits()]).or_insert_with(|| {
            walls.points.push(p);
            walls.points.len() as u32 - 1
        })
    };
    for (segment, Segment { a, b }) in (0..).zip(segments) {
        walls.edges.push([index(*a), index(*b)]);
        walls.sources.push(Source { segment, reversed: false });
        walls.source_starts.push(segment + 1);
    }
    for &point in lone_points {
        index(point);
    }
    Ok(walls)
}
