//! A half-edge triangulation whose edits can be undone.
//!
//! Triangle `t` owns the half-edges `3t`, `3t + 1` and `3t + 2`, counter-clockwise.

mod convert;
mod edit;
mod journal;
mod patches;

use std::sync::Arc;

use flatlight_plugin::Role;
use kurbo::{Point, Vec2};

use crate::shape::{Gauge, Shape};
pub(crate) use edit::Hole;
use journal::Journal;
pub(crate) use patches::Patch;

/// No half-edge, vertex or line.
pub(crate) const NONE: u32 = u32::MAX;

/// Values of [`HalfEdge::line`] from here up to [`NONE`] mark where a [`Patch`] was cut out.
const SEAM: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct HalfEdge {
    /// [`NONE`] in the first half-edge of a removed triangle.
    pub origin: u32,
    pub twin: u32,
    /// The line that the edge lies on, or [`NONE`] if it may be flipped.
    pub line: u32,
}

impl HalfEdge {
    /// An unconstrained half-edge.
    pub fn open(origin: u32, twin: u32) -> Self {
        Self { origin, twin, line: NONE }
    }

    pub fn is_open(self) -> bool {
        self.line == NONE
    }

    /// Whether the edge is on a wall or on the border, and so may be split.
    pub fn is_wall(self) -> bool {
        self.line < SEAM
    }
}

/// Where a vertex may go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Freedom {
    Pinned,
    Along(u32),
    Free,
    Removed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vertex {
    pub at: Point,
    pub freedom: Freedom,
    /// A half-edge that leaves the vertex.
    pub edge: u32,
    pub role: Role,
    /// How many moves were tried here since the triangles around it last changed.
    pub misses: u16,
}

impl Vertex {
    pub fn is_movable(&self) -> bool {
        matches!(self.freedom, Freedom::Along(_) | Freedom::Free)
    }
}

/// A straight run of walls, or a side of the domain.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Line {
    pub start: Point,
    pub run: Vec2,
}

impl Line {
    /// The nearest point on the line; exactly on it if it is parallel to an axis.
    pub fn project(&self, point: Point) -> Point {
        self.start + self.run * ((point - self.start).dot(self.run) / self.run.hypot2())
    }
}

/// What no edit changes.
#[derive(Debug, Default)]
pub(crate) struct Frame {
    pub lines: Vec<Line>,
    /// The input's length of one unit here: a power of two, so that converting is exact.
    pub unit: f64,
    /// The longer side of the domain.
    pub size: f64,
    pub gauge: Gauge,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Triangulation {
    pub frame: Arc<Frame>,
    pub vertices: Vec<Vertex>,
    pub edges: Vec<HalfEdge>,
    journal: Journal,
}

#[inline]
pub(crate) fn next(edge: u32) -> u32 {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

#[inline]
pub(crate) fn previous(edge: u32) -> u32 {
    if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
}

/// The half-edges of a triangle.
#[inline]
pub(crate) fn sides(triangle: u32) -> [u32; 3] {
    [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]
}

impl Triangulation {
    #[inline]
    pub fn edge(&self, edge: u32) -> HalfEdge {
        self.edges[edge as usize]
    }

    #[inline]
    pub fn vertex(&self, vertex: u32) -> &Vertex {
        &self.vertices[vertex as usize]
    }

    #[inline]
    pub fn origin(&self, edge: u32) -> u32 {
        self.edge(edge).origin
    }

    /// Where a half-edge starts.
    #[inline]
    pub fn tail(&self, edge: u32) -> Point {
        self.vertex(self.origin(edge)).at
    }

    /// Where a half-edge ends.
    #[inline]
    pub fn head(&self, edge: u32) -> Point {
        self.tail(next(edge))
    }

    #[inline]
    pub fn length(&self, edge: u32) -> f64 {
        self.tail(edge).distance(self.head(edge))
    }

    #[inline]
    pub fn corners(&self, triangle: u32) -> [Point; 3] {
        let [a, b, c] = sides(triangle);
        [self.tail(a), self.tail(b), self.tail(c)]
    }

    #[inline]
    pub fn shape(&self, triangle: u32) -> Shape {
        let [a, b, c] = self.corners(triangle);
        Shape::of(a, b, c)
    }

    /// What a triangle would add to the flaws if it were made now.
    pub fn flaws(&self, triangle: u32) -> i64 {
        let [a, b, c] = self.corners(triangle);
        self.frame.gauge.flaws(a, b, c)
    }

    pub fn line(&self, line: u32) -> &Line {
        &self.frame.lines[line as usize]
    }

    /// The nearest point to `point` that `freedom` allows.
    pub fn confine(&self, freedom: Freedom, point: Point) -> Point {
        if let Freedom::Along(line) = freedom { self.line(line).project(point) } else { point }
    }

    /// One more than the greatest triangle number, removed triangles included.
    pub fn slots(&self) -> u32 {
        (self.edges.len() / 3) as u32
    }

    #[inline]
    pub fn holds(&self, triangle: u32) -> bool {
        self.origin(3 * triangle) != NONE
    }

    pub fn triangles(&self) -> impl Iterator<Item = u32> {
        (0..self.slots()).filter(|&triangle| self.holds(triangle))
    }

    /// One half of every edge.
    pub fn whole_edges(&self) -> impl Iterator<Item = u32> {
        self.triangles().flat_map(sides).filter(|&edge| edge < self.edge(edge).twin)
    }

    pub fn movable_vertices(&self) -> Vec<u32> {
        (0..self.vertices.len() as u32).filter(|&vertex| self.vertex(vertex).is_movable()).collect()
    }

    /// The size of the problem: the number of walls, or of points if most stand alone.
    pub fn input_size(&self) -> usize {
        let walls = self.whole_edges().filter(|&edge| self.edge(edge).is_wall()).count();
        walls + self.vertices.len().saturating_sub(2 * walls)
    }

    /// The half-edge from one vertex to another.
    pub fn find_edge(&self, from: u32, to: u32) -> Option<u32> {
        self.star(from).find(|&spoke| self.origin(next(spoke)) == to)
    }

    /// The total edge length.
    pub fn weight(&self) -> f64 {
        self.whole_edges().map(|edge| self.length(edge)).sum()
    }

    /// The number of angles over 179°.
    pub fn obtuse_count(&self) -> usize {
        self.triangles().filter(|&triangle| self.shape(triangle).is_obtuse()).count()
    }

    /// The half-edges that leave the origin of `first`, one for each triangle around it. They come
    /// counter-clockwise; if that meets the border, the rest follow clockwise from `first`.
    #[inline]
    pub fn spokes(&self, first: u32) -> impl Iterator<Item = u32> {
        let mut clockwise = false;
        let mut upcoming = first;
        std::iter::from_fn(move || {
            let spoke = upcoming;
            if spoke == NONE {
                return None;
            }
            if !clockwise {
                upcoming = self.edge(previous(spoke)).twin;
                clockwise = upcoming == NONE;
                if upcoming == first {
                    upcoming = NONE;
                }
                if !clockwise {
                    return Some(spoke);
                }
            }
            let twin = self.edge(if upcoming == NONE { first } else { spoke }).twin;
            upcoming = if twin == NONE { NONE } else { next(twin) };
            Some(spoke)
        })
    }

    /// The spokes of a vertex.
    #[inline]
    pub fn star(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.spokes(self.vertex(vertex).edge)
    }

    /// The vertices that share an edge with a vertex.
    #[inline]
    pub fn neighbours(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.star(vertex).flat_map(|spoke| {
            let back = self.edge(previous(spoke));
            std::iter::once(self.origin(next(spoke)))
                .chain((back.twin == NONE).then_some(back.origin))
        })
    }

    /// The corners `[a, b, c, d]` around an inner edge from `a` to `b`: `c` is on its left.
    #[inline]
    pub fn quad(&self, edge: u32) -> [u32; 4] {
        let twin = self.edge(edge).twin;
        let apex = |edge| self.origin(previous(edge));
        [self.origin(edge), self.origin(twin), apex(edge), apex(twin)]
    }

    #[inline]
    pub fn positions(&self, [a, b, c, d]: [u32; 4]) -> [Point; 4] {
        [self.vertex(a).at, self.vertex(b).at, self.vertex(c).at, self.vertex(d).at]
    }

    /// What flipping the diagonal of a [`quad`](Self::quad) adds to the flaws; see [`Gauge::flaws`].
    #[inline]
    pub fn flip_flaws(&self, [a, b, c, d]: [Point; 4]) -> i64 {
        let made = self.frame.gauge.flaws(d, c, a) + self.frame.gauge.flaws(c, d, b);
        made - i64::from(Shape::of(a, b, c).is_obtuse()) - i64::from(Shape::of(b, a, d).is_obtuse())
    }

    /// Points every vertex at one of its half-edges.
    fn anchor_vertices(&mut self) {
        for (edge, half) in (0..).zip(&self.edges) {
            self.vertices[half.origin as usize].edge = edge;
        }
    }
}
