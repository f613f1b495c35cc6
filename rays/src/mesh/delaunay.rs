//! The constrained Delaunay triangulation of the walls.

use flatlight_plugin::{Constraint, Role};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::Mesh;
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Lines, Point, Walls};

/// The region to cover with triangles.
#[derive(Clone, Copy, Debug)]
pub enum Domain {
    /// A box with some area that holds all the walls.
    Box(Bounds),
    Hull,
}

impl Domain {
    /// The walls' bounding box, widened if it has no area.
    pub fn bounds_of(walls: &Walls) -> Bounds {
        if walls.points.is_empty() {
            return Bounds { min: Point::new(0.0, 0.0), max: Point::new(1.0, 1.0) };
        }
        let bounds = walls.bounds();
        if bounds.size().x > 0.0 && bounds.size().y > 0.0 {
            return bounds;
        }
        let side = if bounds.longer_side() > 0.0 { bounds.longer_side() } else { 1.0 };
        bounds.grown((0.05 * side).max(1e3 * bounds.resolution()))
    }
}

/// The walls' points keep their numbers, and constraint `i` is wall `i`. The open stretches of the
/// border follow as further constraints, each a line of its own, numbered after the walls' lines.
pub fn constrained_delaunay(walls: &Walls, lines: &Lines, domain: Domain) -> Result<Mesh> {
    let mut points = walls.points.clone();
    if let Domain::Box(bounds) = domain {
        points.extend(bounds.corners().into_iter().filter(|corner| !walls.points.contains(corner)));
    }
    let vertices = points.iter().map(|p| spade::mitigate_underflow(Point2::new(p.x, p.y)));
    let edges = walls.edges.iter().map(|ends| ends.map(|end| end as usize));
    let mut crossing = None;
    let cdt = ConstrainedDelaunayTriangulation::<Point2<f64>>::try_bulk_load_cdt(
        vertices.collect(),
        edges.collect(),
        |[end, _]| crossing = Some(points[end]),
    )
    .map_err(|cause| Error::new(format_args!("cannot triangulate the walls: {cause}")))?;
    if let Some(Point { x, y }) = crossing {
        return Err(Error::new(format_args!("the wall from ({x}, {y}) crosses another")));
    }
    if cdt.num_vertices() != points.len() || cdt.num_constraints() != walls.len() {
        return Err(Error::new("cannot triangulate the walls: some touch or are too small"));
    }
    if cdt.num_inner_faces() == 0 {
        return Err(Error::new("the points lie on one line, so their hull has no triangles"));
    }

    let mut roles = vec![Role::Fixed; points.len()];
    for &end in walls.edges.as_flattened() {
        roles[end as usize] = Role::Joint;
    }
    for &end in lines.ends.as_flattened() {
        roles[end as usize] = Role::Fixed;
    }
    let on_walls = walls.edges.iter().zip(&lines.line_of_wall);
    let mut constraints: Vec<_> =
        on_walls.map(|(&ends, &line)| Constraint { ends, line }).collect();
    let open_border = cdt.convex_hull().filter(|edge| !edge.is_constraint_edge());
    for (line, edge) in (lines.segments.len() as u32..).zip(open_border) {
        let ends = edge.vertices().map(|vertex| vertex.index() as u32);
        for end in ends {
            roles[end as usize] = Role::Fixed;
        }
        constraints.push(Constraint { ends, line });
    }
    let triangles = cdt.inner_faces().map(|face| face.vertices().map(|v| v.index() as u32));
    let points = points.into_iter().map(Into::into).collect();
    Ok(Mesh { points, roles, triangles: triangles.collect(), constraints })
}
