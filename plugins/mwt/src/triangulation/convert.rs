//! Between the host's mesh and the half-edge form.

use std::sync::Arc;

use flatlight_plugin::{Constraint, Failure, Mesh, Role};
use kurbo::{Point, Rect};
use rayon::slice::ParallelSliceMut;

use super::{Frame, Freedom, HalfEdge, Line, NONE, Triangulation, Vertex, next, sides};
use crate::options::{Level, Options};
use crate::shape::Gauge;

/// The least height of a new triangle, as a share of the domain's longer side.
const MIN_HEIGHT: f64 = 1e-8;

fn refuse<T>(reason: &str) -> Result<T, Failure> {
    Err(Failure::Other(format!("the mesh cannot be optimized: {reason}")))
}

impl Triangulation {
    /// Takes over a mesh. Only the direct level may move its joints.
    pub fn import(mesh: Mesh, options: &Options) -> Result<Self, Failure> {
        let ends = mesh.constraints.iter().flat_map(|constraint| &constraint.ends);
        let count = mesh.points.len().min(mesh.roles.len());
        if mesh.triangles.iter().flatten().chain(ends).any(|&vertex| vertex as usize >= count) {
            return refuse("it names a vertex that it does not have");
        }
        let points = mesh.points.iter().map(|&[x, y]| Point::new(x, y));
        let nothing = Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);
        let bounds = points.fold(nothing, |bounds, point| bounds.union_pt(point));
        let size = bounds.size().max_side();
        if !size.is_normal() {
            return refuse("its size is zero or not finite");
        }
        // Dropping the mantissa leaves a power of two.
        let unit = f64::from_bits(size.to_bits() >> 52 << 52);
        let reach = [bounds.x0, bounds.x1, bounds.y0, bounds.y1].map(f64::abs);
        let rounding = 16.0 * f64::EPSILON * reach.into_iter().fold(0.0, f64::max);
        let min_height = rounding.max(MIN_HEIGHT * size) / unit;
        let merge_walls = options.level() == Level::Direct;
        let mut result = Self::link(&mesh, unit, merge_walls)?;
        if !options.steiner() {
            result.vertices.iter_mut().for_each(|vertex| vertex.freedom = Freedom::Pinned);
        }
        let lines = result.find_lines(&mesh.constraints)?;
        let has_walls = result.edges.iter().any(|edge| edge.is_wall() && edge.twin != NONE);
        let gauge = Gauge { min_height, classical: !options.steiner() && !has_walls };
        result.frame = Arc::new(Frame { lines, unit, size: size / unit, gauge });
        Ok(result)
    }

    fn link(mesh: &Mesh, unit: f64, merge_walls: bool) -> Result<Self, Failure> {
        let vertices = mesh.points.iter().zip(&mesh.roles).map(|(&[x, y], &role)| {
            let freedom = if role == Role::Steiner { Freedom::Free } else { Freedom::Pinned };
            Vertex { at: Point::new(x / unit, y / unit), freedom, edge: NONE, role, misses: 0 }
        });
        let edges = mesh.triangles.iter().flatten().map(|&origin| HalfEdge::open(origin, NONE));
        let mut result =
            Self { vertices: vertices.collect(), edges: edges.collect(), ..Self::default() };
        let key = |a: u32, b: u32| [a.min(b), a.max(b)];
        let mut sorted: Vec<_> = (0..result.edges.len() as u32)
            .map(|edge| (key(result.origin(edge), result.origin(next(edge))), edge))
            .collect();
        sorted.par_sort_unstable();
        let mut walls: Vec<_> = mesh
            .constraints
            .iter()
            .map(|wall| (key(wall.ends[0], wall.ends[1]), wall.line))
            .collect();
        walls.par_sort_unstable();
        let mut walls = walls.into_iter().peekable();
        for halves in sorted.chunk_by(|a, b| a.0 == b.0) {
            let ends = halves[0].0;
            let line = walls.next_if(|wall| wall.0 == ends).map_or(NONE, |wall| wall.1);
            let pairs: &[_] = match *halves {
                [(_, edge)] if line != NONE => &[(edge, NONE)],
                [(_, a), (_, b)] if result.origin(a) != result.origin(b) => &[(a, b), (b, a)],
                _ => return refuse("an edge is neither on the border nor between two triangles"),
            };
            for &(edge, twin) in pairs {
                result.edges[edge as usize] = HalfEdge { twin, line, ..result.edge(edge) };
            }
            for end in ends.into_iter().filter(|_| line != NONE) {
                let vertex = &mut result.vertices[end as usize];
                if vertex.role == Role::Steiner || (vertex.role == Role::Joint && merge_walls) {
                    vertex.freedom = Freedom::Along(line);
                }
            }
        }
        if walls.next().is_some() {
            return refuse("a constraint is listed twice or is not an edge");
        }
        result.anchor_vertices();
        if result.vertices.iter().any(|vertex| vertex.edge == NONE) {
            return refuse("a vertex is in no triangle");
        }
        Ok(result)
    }

    /// Each line, from the two fixed vertices that end its chain.
    fn find_lines(&self, constraints: &[Constraint]) -> Result<Vec<Line>, Failure> {
        let count = constraints.iter().map(|wall| wall.line as usize + 1).max().unwrap_or(0);
        let mut ends: Vec<_> = constraints
            .iter()
            .flat_map(|wall| wall.ends.map(|end| (wall.line, end)))
            .filter(|&(_, end)| self.vertex(end).role == Role::Fixed)
            .collect();
        ends.par_sort_unstable();
        let (pairs, odd) = ends.as_chunks::<2>();
        if !odd.is_empty()
            || pairs.len() != count
            || (0..).zip(pairs).any(|(i, [a, b])| a.0 != i || b.0 != i)
        {
            return refuse("a line does not run between two fixed vertices");
        }
        let line = |[a, b]: &[(u32, u32); 2]| {
            let start = self.vertex(a.1).at;
            Line { start, run: self.vertex(b.1).at - start }
        };
        Ok(pairs.iter().map(line).collect())
    }

    /// The mesh in the host's form and units.
    pub fn export(&self) -> Mesh {
        let mut mesh = Mesh::default();
        let mut numbers = Vec::with_capacity(self.vertices.len());
        for vertex in &self.vertices {
            numbers.push(mesh.points.len() as u32);
            if vertex.freedom != Freedom::Removed {
                mesh.points.push([vertex.at.x * self.frame.unit, vertex.at.y * self.frame.unit]);
                mesh.roles.push(vertex.role);
            }
        }
        let number = |edge| numbers[self.origin(edge) as usize];
        mesh.triangles = self.triangles().map(|triangle| sides(triangle).map(number)).collect();
        mesh.constraints = self
            .whole_edges()
            .filter(|&edge| self.edge(edge).is_wall())
            .map(|edge| Constraint {
                ends: [edge, next(edge)].map(number),
                line: self.edge(edge).line,
            })
            .collect();
        mesh
    }
}
