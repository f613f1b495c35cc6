//! Finds crossings and near touches.

use super::graph::Edges;
use super::{MAX_CROSSINGS, MAX_PARTS, close_pairs};
use crate::error::{Error, Result};
use crate::geometry::{Point, Segment};

pub(super) struct Faults {
    /// An edge, and a point within reach that does not end it; or its own end, if it is that short.
    pub contacts: Vec<[u32; 2]>,
    /// Two edges that cross, with no end within reach of the other.
    pub crossings: Vec<[u32; 2]>,
}

impl Faults {
    pub fn count(&self) -> usize {
        self.contacts.len() + self.crossings.len()
    }

    /// The crossings in which one edge keeps within `distance` of the other up to an end.
    pub fn grazing(&self, points: &[Point], edges: &Edges, distance: f64) -> usize {
        let near = |a: Segment, b: Segment| a.distance_to(b.a).min(a.distance_to(b.b)) < distance;
        let pairs = self
            .crossings
            .iter()
            .map(|pair| pair.map(|edge| edges.list[edge as usize].segment(points)));
        pairs.filter(|&[a, b]| near(a, b) || near(b, a)).count()
    }
}

/// A set of pairs that are found many times over, in bounded memory.
struct PairSet {
    pairs: Vec<[u32; 2]>,
    limit: usize,
}

impl PairSet {
    /// False when there are too many.
    fn add(&mut self, pair: [u32; 2]) -> bool {
        self.pairs.push(pair);
        self.pairs.len() <= self.limit + self.limit / 2 || self.tidy()
    }

    fn tidy(&mut self) -> bool {
        self.pairs.sort_unstable_by_key(|&[a, b]| u64::from(a) << 32 | u64::from(b));
        self.pairs.dedup();
        self.pairs.len() <= self.limit
    }
}

pub(super) fn find(
    points: &[Point],
    edges: &Edges,
    reach: f64,
    crossings_left: usize,
) -> Result<Faults> {
    let mut contacts = PairSet { pairs: Vec::new(), limit: MAX_PARTS };
    let mut crossings = PairSet { pairs: Vec::new(), limit: crossings_left };
    for (index, edge) in (0..).zip(&edges.list) {
        if edge.suspect && edge.ends[0] != edge.ends[1] && edge.segment(points).length() <= reach {
            contacts.pairs.push([index, edge.ends[1]]);
        }
    }
    let segments = edges.list.iter().map(|edge| (edge.segment(points), edge.suspect));
    close_pairs(segments, reach, |first, second| {
        let mut touch = false;
        for (index, other) in [(first, second), (second, first)] {
            let edge = &edges.list[index as usize];
            let segment = edge.segment(points);
            for end in edges.list[other as usize].ends {
                if edge.ends.contains(&end) {
                    touch = true;
                } else if segment.distance_to(points[end as usize]) <= reach {
                    touch = true;
                    contacts.add([index, end]).then_some(()).ok_or_else(too_many_contacts)?;
                }
            }
        }
        let [a, b] = [first, second].map(|index| edges.list[index as usize].segment(points));
        if !touch && straddles(a, b) && straddles(b, a) {
            let pair = [first.min(second), first.max(second)];
            crossings.add(pair).then_some(()).ok_or_else(too_many_crossings)?;
        }
        Ok(())
    })?;
    contacts.tidy().then_some(()).ok_or_else(too_many_contacts)?;
    crossings.tidy().then_some(()).ok_or_else(too_many_crossings)?;
    Ok(Faults { contacts: contacts.pairs, crossings: crossings.pairs })
}

/// The ends of `segment` are strictly on either side of the line through `line`.
fn straddles(segment: Segment, line: Segment) -> bool {
    let [a, b] = [segment.a, segment.b].map(|end| Point::orientation(line.a, line.b, end));
    (a < 0.0 && b > 0.0) || (a > 0.0 && b < 0.0)
}

pub(super) fn too_many_contacts() -> Error {
    Error::limit(format_args!(
        "walls touch or overlap in more than {MAX_PARTS} places, the limit; try another `weld`"
    ))
}

fn too_many_crossings() -> Error {
    Error::limit(format_args!(
        "walls cross in more than {MAX_CROSSINGS} places, the limit on crossings"
    ))
}
