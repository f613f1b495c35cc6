//! The smallest edits, each recorded so that a whole move can be kept or undone.

use flatlight_plugin::Role;
use kurbo::Point;

use super::{Freedom, HalfEdge, NONE, Triangulation, Vertex};

/// Numbers that are free to be used again.
#[derive(Clone, Debug, Default)]
struct Pool {
    free: Vec<u32>,
    /// Each number taken since the last commit, and `None` for each given back.
    history: Vec<Option<u32>>,
}

impl Pool {
    fn take(&mut self, grow: impl FnOnce() -> u32) -> u32 {
        let number = self.free.pop().unwrap_or_else(grow);
        self.history.push(Some(number));
        number
    }

    fn give(&mut self, number: u32) {
        self.free.push(number);
        self.history.push(None);
    }

    fn undo(&mut self) {
        while let Some(event) = self.history.pop() {
            match event {
                Some(number) => self.free.push(number),
                None => _ = self.free.pop(),
            }
        }
    }
}

/// The old values of all that has changed since the last commit.
#[derive(Clone, Debug, Default)]
pub(super) struct Journal {
    edges: Vec<(u32, HalfEdge)>,
    anchors: Vec<(u32, u32)>,
    vertices: Vec<(u32, Point, Freedom, Role)>,
    spare_triangles: Pool,
    spare_vertices: Pool,
}

const REMOVED: HalfEdge = HalfEdge { origin: NONE, twin: NONE, line: NONE };

impl Triangulation {
    /// Keeps the edits since the last commit.
    pub fn commit(&mut self) {
        let journal = &mut self.journal;
        journal.edges.clear();
        for (vertex, _) in journal.anchors.drain(..) {
            self.vertices[vertex as usize].misses = 0;
        }
        journal.vertices.clear();
        journal.spare_triangles.history.clear();
        journal.spare_vertices.history.clear();
    }

    /// Takes back the edits since the last commit.
    pub fn undo(&mut self) {
        let journal = &mut self.journal;
        while let Some((edge, old)) = journal.edges.pop() {
            self.edges[edge as usize] = old;
        }
        while let Some((vertex, edge)) = journal.anchors.pop() {
            self.vertices[vertex as usize].edge = edge;
        }
        while let Some((vertex, at, freedom, role)) = journal.vertices.pop() {
            let vertex = &mut self.vertices[vertex as usize];
            *vertex = Vertex { at, freedom, role, ..*vertex };
        }
        journal.spare_triangles.undo();
        journal.spare_vertices.undo();
    }

    /// Moves a vertex, which makes a joint a Steiner vertex.
    pub fn move_vertex(&mut self, vertex: u32, to: Point) {
        self.set_vertex(vertex, to, self.vertex(vertex).freedom);
    }

    fn set_vertex(&mut self, number: u32, at: Point, freedom: Freedom) {
        let vertex = &mut self.vertices[number as usize];
        self.journal.vertices.push((number, vertex.at, vertex.freedom, vertex.role));
        *vertex = Vertex { at, freedom, role: Role::Steiner, ..*vertex };
    }

    pub(super) fn add_vertex(&mut self, at: Point, freedom: Freedom) -> u32 {
        let vertex = self.journal.spare_vertices.take(|| {
            let freedom = Freedom::Removed;
            self.vertices.push(Vertex { at, freedom, edge: NONE, role: Role::Steiner, misses: 0 });
            self.vertices.len() as u32 - 1
        });
        self.set_vertex(vertex, at, freedom);
        vertex
    }

    pub(super) fn remove_vertex(&mut self, vertex: u32) {
        self.set_vertex(vertex, Point::ZERO, Freedom::Removed);
        self.journal.spare_vertices.give(vertex);
    }

    #[inline]
    fn write(&mut self, edge: u32, value: HalfEdge) {
        let old = std::mem::replace(&mut self.edges[edge as usize], value);
        self.journal.edges.push((edge, old));
    }

    /// Writes a half-edge, and points its twin and its origin back at it.
    #[inline]
    pub(super) fn set_edge(&mut self, edge: u32, value: HalfEdge) {
        self.write(edge, value);
        if value.twin != NONE {
            self.write(value.twin, HalfEdge { twin: edge, ..self.edge(value.twin) });
        }
        let origin = &mut self.vertices[value.origin as usize];
        self.journal.anchors.push((value.origin, origin.edge));
        origin.edge = edge;
    }

    /// Adds a triangle and returns its first half-edge.
    pub(super) fn add_triangle(&mut self, sides: [HalfEdge; 3]) -> u32 {
        let triangle = self.journal.spare_triangles.take(|| {
            self.edges.extend([REMOVED; 3]);
            self.edges.len() as u32 / 3 - 1
        });
        for (edge, side) in (3 * triangle..).zip(sides) {
            self.set_edge(edge, side);
        }
        3 * triangle
    }

    pub(super) fn remove_triangle(&mut self, triangle: u32) {
        self.write(3 * triangle, REMOVED);
        self.journal.spare_triangles.give(triangle);
    }
}
