//! Walls while they are being repaired.

use rustc_hash::FxHashMap;

use super::Repairs;
use crate::geometry::{Point, Segment, Source, Walls};

/// A stretch of one input segment, in that segment's direction.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub ends: [u32; 2],
    pub segment: u32,
    /// It changed in the last round, or had a fault.
    pub suspect: bool,
}

/// All the parts between the same two points. A lone point is an edge from itself to itself.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub ends: [u32; 2],
    pub suspect: bool,
}

impl Edge {
    pub fn segment(&self, points: &[Point]) -> Segment {
        Segment { a: points[self.ends[0] as usize], b: points[self.ends[1] as usize] }
    }
}

/// In the order and direction of their first parts.
pub(super) struct Edges {
    pub list: Vec<Edge>,
    pub of_part: Vec<u32>,
    by_ends: FxHashMap<[u32; 2], u32>,
}

impl Edges {
    pub fn join(&self, a: u32, b: u32) -> bool {
        self.by_ends.contains_key(&[a.min(b), a.max(b)])
    }
}

pub(super) struct Graph {
    pub points: Vec<Point>,
    /// In input order, then the lone points.
    pub parts: Vec<Part>,
}

/// What a lone point has for a segment.
pub(super) const LONE: u32 = u32::MAX;

impl Graph {
    pub fn new(segments: &[Segment], lone_points: &[Point]) -> Self {
        let mut points = Vec::new();
        let mut known = FxHashMap::default();
        let mut index = |point: Point| {
            // Adding zero makes -0 and 0 the same key.
            let key = [point.x, point.y].map(|value| (value + 0.0).to_bits());
            *known.entry(key.map(|bits| bits ^ (bits >> 32))).or_insert_with(|| {
                points.push(point);
                points.len() as u32 - 1
            })
        };
        let lone = lone_points.iter().map(|&point| (LONE, Segment::new(point, point)));
        let parts = (0..)
            .zip(segments.iter().copied())
            .chain(lone)
            .filter(|(segment, line)| *segment == LONE || line.a != line.b)
            .map(|(segment, line)| Part {
                ends: [index(line.a), index(line.b)],
                segment,
                suspect: true,
            })
            .collect();
        Self { points, parts }
    }

    pub fn edges(&self) -> Edges {
        let mut by_ends = FxHashMap::with_capacity_and_hasher(self.parts.len(), Default::default());
        let mut list: Vec<Edge> = Vec::with_capacity(self.parts.len());
        let mut of_part = Vec::with_capacity(self.parts.len());
        for &Part { ends: [a, b], suspect, .. } in &self.parts {
            let edge = *by_ends.entry([a.min(b), a.max(b)]).or_insert_with(|| {
                list.push(Edge { ends: [a, b], suspect });
                list.len() as u32 - 1
            });
            list[edge as usize].suspect |= suspect;
            of_part.push(edge);
        }
        Edges { list, of_part, by_ends }
    }

    pub fn into_walls(self, edges: &Edges, segments: usize, mut repairs: Repairs) -> Walls {
        let mut walls = Walls::default();
        let mut used = vec![false; self.points.len()];
        edges.list.iter().flat_map(|edge| edge.ends).for_each(|end| used[end as usize] = true);
        let mut renumbered = Vec::with_capacity(used.len());
        for (&point, used) in self.points.iter().zip(used) {
            renumbered.push(walls.points.len() as u32);
            walls.points.extend(used.then_some(point));
        }
        // Lone points come last, so edges and walls have the same numbers.
        let proper = edges.list.iter().take_while(|edge| edge.ends[0] != edge.ends[1]);
        walls.edges = proper.map(|edge| edge.ends.map(|end| renumbered[end as usize])).collect();

        let parts = &self.parts[..self.parts.partition_point(|part| part.segment != LONE)];
        walls.source_starts = vec![0; walls.edges.len() + 1];
        for &wall in &edges.of_part[..parts.len()] {
            walls.source_starts[wall as usize + 1] += 1;
        }
        for wall in 0..walls.edges.len() {
            walls.source_starts[wall + 1] += walls.source_starts[wall];
        }
        let mut next = walls.source_starts.clone();
        walls.sources = vec![Source { segment: 0, reversed: false }; parts.len()];
        for (part, &wall) in parts.iter().zip(&edges.of_part) {
            let reversed = part.ends != edges.list[wall as usize].ends;
            walls.sources[next[wall as usize] as usize] =
                Source { segment: part.segment, reversed };
            next[wall as usize] += 1;
        }
        repairs.doubled_walls = parts.len() - walls.edges.len();
        repairs.zero_length = segments - parts.chunk_by(|a, b| a.segment == b.segment).count();
        walls.repairs = repairs;
        walls
    }
}
