//! Placing polylines at random so that none touch.

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::geometry::{Point, Segment};

/// Refusals in a row after which the scene counts as full.
const PATIENCE: usize = 100_000;
/// Keeps walls well apart in the eyes of repair.
const CLEARANCE: f64 = 1e-7;

/// The first `count` proposals that touch no earlier one. `reach` is a segment's typical extent.
pub(super) fn scatter(
    count: usize,
    reach: Point,
    mut propose: impl FnMut() -> Vec<Point>,
) -> Result<Vec<Vec<Point>>> {
    let squares = |segment: &Segment| {
        let bounds = segment.bounds().grown(CLEARANCE);
        let [low, high] = [bounds.min, bounds.max]
            .map(|p| [p.x / reach.x, p.y / reach.y].map(|v| v.floor() as i64));
        (low[0]..=high[0]).flat_map(move |x| (low[1]..=high[1]).map(move |y| (x, y)))
    };
    let mut placed: FxHashMap<_, Vec<Segment>> = FxHashMap::default();
    let mut polylines = Vec::new();
    while polylines.len() < count {
        let is_free = |new: Segment| {
            let mut near = squares(&new).filter_map(|square| placed.get(&square)).flatten();
            near.all(|old| !touch(old, &new))
        };
        let mut proposals = std::iter::repeat_with(&mut propose).take(PATIENCE);
        let Some(polyline) = proposals.find(|polyline| segments(polyline).all(is_free)) else {
            let found = polylines.len();
            return Err(Error::new(format_args!(
                "only {found} of {count} fit without touching: ask for fewer or shorter ones"
            )));
        };
        for segment in segments(&polyline) {
            squares(&segment).for_each(|square| placed.entry(square).or_default().push(segment));
        }
        polylines.push(polyline);
    }
    Ok(polylines)
}

fn segments(polyline: &[Point]) -> impl Iterator<Item = Segment> {
    polyline.windows(2).map(|ends| Segment::new(ends[0], ends[1]))
}

fn touch(one: &Segment, other: &Segment) -> bool {
    let straddles =
        |s: &Segment, t: &Segment| s.vector().cross(t.a - s.a) * s.vector().cross(t.b - s.a) < 0.0;
    let ends_near =
        |s: &Segment, t: &Segment| s.distance_to(t.a).min(s.distance_to(t.b)) < CLEARANCE;
    (straddles(one, other) && straddles(other, one))
        || ends_near(one, other)
        || ends_near(other, one)
}
