//! The clean planar graph that everything after the scene works on.

use serde::Serialize;

use super::{Bounds, Point, Segment};

/// What repair did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Repairs {
    /// The weld distance that was used.
    pub weld: f64,
    /// Points added where walls crossed.
    pub crossings: usize,
    /// Walls split where another ended on or beside them.
    pub junctions: usize,
    /// Points moved onto a neighbour.
    pub welded_points: usize,
    /// Stretches of wall that lay on another.
    pub doubled_walls: usize,
    /// Segments of no length, or less than the weld.
    pub zero_length: usize,
}

/// An input segment that runs along a wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source {
    pub segment: u32,
    /// It runs from the wall's second point to its first.
    pub reversed: bool,
}

/// Walls that meet only at their ends, between distinct points.
#[derive(Clone, Debug, Default)]
pub struct Walls {
    /// The walls' ends, and any lone points.
    pub points: Vec<Point>,
    pub edges: Vec<[u32; 2]>,
    /// Wall `i` has the sources from `source_starts[i]` up to `source_starts[i + 1]`.
    pub source_starts: Vec<u32>,
    pub sources: Vec<Source>,
    pub repairs: Repairs,
}

#[allow(clippy::len_without_is_empty, reason = "nothing asks")]
impl Walls {
    #[inline]
    pub fn len(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    pub fn segment(&self, wall: usize) -> Segment {
        let [a, b] = self.edges[wall].map(|end| self.points[end as usize]);
        Segment { a, b }
    }

    /// The input segments along a wall, in input order; at least one.
    #[inline]
    pub fn sources(&self, wall: usize) -> &[Source] {
        &self.sources[self.source_starts[wall] as usize..self.source_starts[wall + 1] as usize]
    }

    #[inline]
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.points.iter().copied())
    }
}
