//! Triangulations that hold the walls: building, checking, storing.

mod cache;
mod delaunay;
mod half_edges;
mod triangle_files;
mod validate;

pub use cache::{Cache, CacheKey};
pub use delaunay::{Domain, constrained_delaunay};
pub use flatlight_plugin::Mesh;
pub use half_edges::HalfEdges;
pub use triangle_files::{write_poly, write_triangle_files};
pub use validate::validate;

use crate::geometry::{Bounds, Point};

/// The total length of a mesh's edges, walls and border included.
pub fn weight(mesh: &Mesh) -> f64 {
    edges(mesh).map(|[a, b]| (b - a).length()).sum()
}

/// Each edge once.
pub fn edges(mesh: &Mesh) -> impl Iterator<Item = [Point; 2]> {
    let half_edges = HalfEdges::new(mesh);
    (0..3 * mesh.triangles.len() as u32).filter_map(move |edge| {
        let ends = half_edges.ends(edge);
        (ends[0] < ends[1] || half_edges.twin(edge).is_none())
            .then(|| ends.map(|end| mesh.points[end as usize].into()))
    })
}

pub fn bounds(mesh: &Mesh) -> Bounds {
    Bounds::around(mesh.points.iter().map(|&point| point.into()))
}

/// How far from its line a vertex of a valid mesh may lie.
pub fn line_tolerance(bounds: &Bounds) -> f64 {
    1e-12 * bounds.longer_side() + 8.0 * bounds.resolution()
}
