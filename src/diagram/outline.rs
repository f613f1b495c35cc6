//! Loose segments, joined into lines.

use rustc_hash::FxHashMap;

use crate::geometry::{Point, Segment};

/// Each segment goes on from the one that ends where it starts. A loop ends on its first point.
pub(super) fn chains(segments: &[Segment]) -> Vec<Vec<Point>> {
    let key = |point: Point| [point.x, point.y].map(|value| (value + 0.0).to_bits());
    let mut starting = FxHashMap::<_, Vec<Point>>::default();
    for segment in segments.iter().rev() {
        starting.entry(key(segment.a)).or_default().push(segment.b);
    }
    let follow = |segment: &Segment| {
        let next = |&point: &Point| starting.get_mut(&key(point))?.pop();
        std::iter::successors(Some(segment.a), next).collect::<Vec<_>>()
    };
    segments.iter().map(follow).filter(|chain| chain.len() > 1).collect()
}
