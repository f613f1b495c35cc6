//! Changes of topology. They keep the half-edges consistent; the caller answers for the geometry.

use kurbo::Point;

use super::{Freedom, HalfEdge, NONE, Triangulation, next, previous, sides};

/// Triangles to be replaced: one polygon, or one on either side of a wall.
#[derive(Default)]
pub(crate) struct Hole {
    pub triangles: Vec<u32>,
    /// Each polygon's half-edges, counter-clockwise, without its side on the wall.
    pub rims: [Vec<HalfEdge>; 2],
    /// Where each rim ends. Without a wall, that is where it starts.
    pub ends: [u32; 2],
    /// The wall's line.
    pub line: Option<u32>,
}

impl Hole {
    pub fn reset(&mut self, line: Option<u32>) {
        self.triangles.clear();
        self.rims.iter_mut().for_each(Vec::clear);
        self.line = line;
    }

    pub fn polygons(&self) -> usize {
        if self.rims[1].is_empty() { 1 } else { 2 }
    }

    /// The vertices of a polygon.
    pub fn corners(&self, polygon: usize) -> impl Iterator<Item = u32> {
        let last = self.line.map(|_| self.ends[polygon]);
        self.rims[polygon].iter().map(|edge| edge.origin).chain(last)
    }

    /// Becomes one triangle.
    pub fn enclose(&mut self, mesh: &Triangulation, triangle: u32) {
        self.reset(None);
        self.triangles.push(triangle);
        self.rims[0].extend(sides(triangle).map(|edge| mesh.edge(edge)));
        self.ends[0] = self.rims[0][0].origin;
    }

    /// Becomes the triangles on either side of an edge.
    pub fn straddle(&mut self, mesh: &Triangulation, edge: u32) {
        let half = mesh.edge(edge);
        self.reset(half.is_wall().then_some(half.line));
        for (side, edge) in [edge, half.twin].into_iter().enumerate().filter(|pair| pair.1 != NONE)
        {
            let polygon = if half.is_wall() { side } else { 0 };
            self.triangles.push(edge / 3);
            self.rims[polygon].extend([mesh.edge(next(edge)), mesh.edge(previous(edge))]);
            self.ends[polygon] = mesh.origin(edge);
        }
    }

    /// Becomes the triangles around a movable vertex.
    pub fn surround(&mut self, mesh: &Triangulation, vertex: u32) {
        let center = mesh.vertex(vertex);
        let mut firsts = [center.edge, NONE];
        self.reset(None);
        if let Freedom::Along(line) = center.freedom {
            self.line = Some(line);
            let mut walls = mesh.star(vertex).filter(|&spoke| !mesh.edge(spoke).is_open());
            firsts = firsts.map(|_| walls.next().unwrap_or(NONE));
        }
        for (polygon, first) in firsts.into_iter().enumerate() {
            for spoke in mesh.spokes(first) {
                self.triangles.push(spoke / 3);
                self.rims[polygon].push(mesh.edge(next(spoke)));
                let back = mesh.edge(previous(spoke));
                self.ends[polygon] = back.origin;
                if !back.is_open() {
                    break;
                }
            }
        }
    }
}

impl Triangulation {
    /// Turns an open edge into the other diagonal of its two triangles. It keeps its number.
    pub fn flip(&mut self, edge: u32) {
        let twin = self.edge(edge).twin;
        let (bc, ca) = (self.edge(next(edge)), self.edge(previous(edge)));
        let (ad, db) = (self.edge(next(twin)), self.edge(previous(twin)));
        self.set_edge(next(edge), ca);
        self.set_edge(previous(edge), ad);
        self.set_edge(next(twin), db);
        self.set_edge(previous(twin), bc);
        self.set_edge(edge, HalfEdge::open(db.origin, twin));
        self.set_edge(twin, HalfEdge::open(ca.origin, edge));
    }

    /// Fills a hole with the star of a new vertex, which is returned.
    pub fn insert(&mut self, hole: &Hole, at: Point) -> u32 {
        hole.triangles.iter().for_each(|&triangle| self.remove_triangle(triangle));
        let vertex = self.add_vertex(at, hole.line.map_or(Freedom::Free, Freedom::Along));
        let wall = hole.line.unwrap_or(NONE);
        // The very first spoke, and the half-edge that last came back to the vertex.
        let (mut first, mut back) = (NONE, NONE);
        for polygon in 0..hole.polygons() {
            let rim = &hole.rims[polygon];
            for (i, &side) in rim.iter().enumerate() {
                let last = i + 1 == rim.len();
                let closes = last && (hole.line.is_none() || polygon == 1);
                let out =
                    HalfEdge { origin: vertex, twin: back, line: if i == 0 { wall } else { NONE } };
                let home = HalfEdge {
                    origin: if last { hole.ends[polygon] } else { rim[i + 1].origin },
                    twin: if closes { first } else { NONE },
                    line: if last { wall } else { NONE },
                };
                let spoke = self.add_triangle([out, side, home]);
                first = if first == NONE { spoke } else { first };
                back = spoke + 2;
            }
        }
        vertex
    }

    /// Fills a hole with triangles between its corners, dropping the vertex inside it if there is
    /// one. Over the chord between corners `i < j` of a polygon stands corner `apex(polygon, i, j)`.
    pub fn refill(
        &mut self,
        hole: &Hole,
        inside: Option<u32>,
        apex: impl Fn(usize, usize, usize) -> usize,
    ) {
        hole.triangles.iter().for_each(|&triangle| self.remove_triangle(triangle));
        if let Some(vertex) = inside {
            self.remove_vertex(vertex);
        }
        let mut twin = NONE;
        for polygon in 0..hole.polygons() {
            let rim = &hole.rims[polygon];
            let (last, base) = match hole.line {
                Some(line) => (rim.len(), HalfEdge { origin: hole.ends[polygon], twin, line }),
                None => (rim.len() - 1, rim[rim.len() - 1]),
            };
            twin = self.span(rim, (0, last), base, &|i, j| apex(polygon, i, j));
        }
    }

    /// Triangulates the corners `i..=j` over `base`, which runs from `j` to `i`, and returns the
    /// number that `base` gets.
    fn span(
        &mut self,
        rim: &[HalfEdge],
        (i, j): (usize, usize),
        base: HalfEdge,
        apex: &impl Fn(usize, usize) -> usize,
    ) -> u32 {
        let k = apex(i, j);
        let mut side = |from: usize, to: usize, end: u32| {
            if to == from + 1 {
                return rim[from];
            }
            let twin = self.span(rim, (from, to), HalfEdge::open(end, NONE), apex);
            HalfEdge::open(rim[from].origin, twin)
        };
        let sides = [base, side(i, k, rim[k].origin), side(k, j, base.origin)];
        self.add_triangle(sides)
    }
}
