//! The check that every mesh from a plugin or the cache goes through.

use flatlight_plugin::{Constraint, Role};
use rustc_hash::FxHashSet;

use super::{HalfEdges, Mesh, bounds, line_tolerance};
use crate::geometry::{Point, Segment};

/// What is wrong, if anything.
type Verdict<T = ()> = Result<T, String>;

/// Checks that `mesh` triangulates the domain of `original`, with its fixed vertices and its lines.
///
/// Positive triangles that meet edge to edge, and whose free edges are exactly the domain's border,
/// cover every point of the domain once. So no test for overlap is needed.
pub fn validate(mesh: &Mesh, original: &Mesh) -> Verdict {
    check_indices(mesh)?;
    let half_edges = HalfEdges::new(mesh);
    check_triangles(mesh, &half_edges)?;
    check_fixed_vertices(mesh, original)?;
    let (given, expected) = (chains(mesh)?, chains(original)?);
    if given.len() != expected.len() {
        return Err(format!("it has {} lines instead of {}", given.len(), expected.len()));
    }
    let tolerance = line_tolerance(&bounds(original));
    let original_edges = HalfEdges::new(original);
    let mut border_edges = 0;
    for (line, (given, expected)) in given.iter().zip(&expected).enumerate() {
        let whole = span(original, expected);
        let fail = |cause: &str| {
            let (a, b) = (whole.a, whole.b);
            Err(format!("line {line}, from ({}, {}) to ({}, {}), {cause}", a.x, a.y, b.x, b.y))
        };
        if span(mesh, given) != whole {
            return fail("does not keep its ends");
        }
        let along = |vertex| (position(mesh, vertex) - whole.a).dot(whole.vector());
        let sides = sides_with_triangles(&original_edges, expected[0], expected[1]);
        for pair in given.windows(2) {
            if whole.distance_to(position(mesh, pair[1])) > tolerance {
                return fail(&format!("is bent at vertex {}", pair[1]));
            }
            if along(pair[0]) > along(pair[1]) {
                return fail("doubles back");
            }
            if sides_with_triangles(&half_edges, pair[0], pair[1]) != sides {
                return fail("is not made of the triangles' edges");
            }
            border_edges += usize::from(sides != [true; 2]);
        }
    }
    let all = 0..3 * mesh.triangles.len() as u32;
    if all.filter(|&edge| half_edges.twin(edge).is_none()).count() != border_edges {
        return Err("it has a hole or an overlap: an inner edge has only one triangle".into());
    }
    Ok(())
}

fn position(mesh: &Mesh, vertex: u32) -> Point {
    mesh.points[vertex as usize].into()
}

fn span(mesh: &Mesh, chain: &[u32]) -> Segment {
    Segment::new(position(mesh, chain[0]), position(mesh, chain[chain.len() - 1]))
}

fn sides_with_triangles(half_edges: &HalfEdges, a: u32, b: u32) -> [bool; 2] {
    [half_edges.find(a, b).is_some(), half_edges.find(b, a).is_some()]
}

fn check_indices(mesh: &Mesh) -> Verdict {
    let count = mesh.points.len();
    if mesh.roles.len() != count {
        return Err(format!("it has {count} vertices but {} roles", mesh.roles.len()));
    }
    if let Some(vertex) = mesh.points.iter().position(|&point| !Point::from(point).is_finite()) {
        return Err(format!("vertex {vertex} is not finite"));
    }
    let ends = mesh.constraints.iter().flat_map(|constraint| &constraint.ends);
    match mesh.triangles.iter().flatten().chain(ends).find(|&&vertex| vertex as usize >= count) {
        Some(vertex) => Err(format!("it uses vertex {vertex}, but has only {count}")),
        None => Ok(()),
    }
}

fn check_triangles(mesh: &Mesh, half_edges: &HalfEdges) -> Verdict {
    for (triangle, corners) in mesh.triangles.iter().enumerate() {
        let [a, b, c] = corners.map(|corner| position(mesh, corner));
        let area = Point::orientation(a, b, c);
        if area.is_nan() || area <= 0.0 {
            return Err(format!("triangle {triangle} is flat or turned over"));
        }
    }
    for vertex in 0..mesh.points.len() as u32 {
        let leaving = half_edges.leaving(vertex);
        if leaving.is_empty() {
            return Err(format!("vertex {vertex} is in no triangle"));
        }
        if let Some(pair) = leaving.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(format!("two triangles lie on one side of edge {vertex}-{}", pair[0].0));
        }
    }
    Ok(())
}

fn fixed_points(mesh: &Mesh) -> impl Iterator<Item = [u64; 2]> {
    let fixed = mesh.points.iter().zip(&mesh.roles).filter(|(_, role)| **role == Role::Fixed);
    fixed.map(|(point, _)| point.map(|value| (value + 0.0).to_bits()))
}

fn check_fixed_vertices(mesh: &Mesh, original: &Mesh) -> Verdict {
    let kept: FxHashSet<_> = fixed_points(mesh).collect();
    match fixed_points(original).find(|point| !kept.contains(point)) {
        Some(lost) => {
            let [x, y] = lost.map(f64::from_bits);
            Err(format!("the fixed vertex at ({x}, {y}) is gone"))
        }
        None => Ok(()),
    }
}

/// Each line's vertices in order, from the end with the smaller coordinates.
fn chains(mesh: &Mesh) -> Verdict<Vec<Vec<u32>>> {
    let mut sorted = mesh.constraints.clone();
    sorted.sort_unstable_by_key(|constraint| constraint.line);
    let groups = sorted.chunk_by(|a, b| a.line == b.line).zip(0..);
    groups
        .map(|(edges, line)| {
            if edges[0].line != line {
                return Err(format!("line {line} is missing"));
            }
            let mut chain = chain(edges).ok_or(format!("line {line} is not one unbroken chain"))?;
            let Segment { a, b } = span(mesh, &chain);
            if (a.x, a.y) > (b.x, b.y) {
                chain.reverse();
            }
            Ok(chain)
        })
        .collect()
}

fn chain(edges: &[Constraint]) -> Option<Vec<u32>> {
    let mut links: Vec<_> =
        edges.iter().flat_map(|&Constraint { ends: [a, b], .. }| [(a, b), (b, a)]).collect();
    links.sort_unstable();
    let first = links.chunk_by(|a, b| a.0 == b.0).find(|links| links.len() == 1)?[0];
    let mut chain = vec![first.0, first.1];
    while chain.len() <= edges.len() {
        let (before, here) = (chain[chain.len() - 2], chain[chain.len() - 1]);
        let from_here = links[links.partition_point(|link| link.0 < here)..].iter();
        chain.push(from_here.take_while(|link| link.0 == here).find(|link| link.1 != before)?.1);
    }
    Some(chain)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Bounds, Lines, repair};
    use crate::mesh::{Domain, constrained_delaunay};

    /// One line of two walls, inside a box. Vertex 1 is the joint.
    fn sample() -> Mesh {
        let segments = [Segment::new((1., 1.), (2., 1.)), Segment::new((2., 1.), (3., 1.))];
        let walls = repair(&segments, &[], 0.0).unwrap();
        let domain = Domain::Box(Bounds { min: Point::new(0.0, 0.0), max: Point::new(4.0, 3.0) });
        constrained_delaunay(&walls, &Lines::merge(&walls, &|_, _| true), domain).unwrap()
    }

    #[test]
    fn a_joint_may_slide_along_its_line() {
        let mut mesh = sample();
        assert_eq!(mesh.roles[1], Role::Joint);
        mesh.points[1][0] = 2.25;
        assert_eq!(validate(&mesh, &sample()), Ok(()));
    }

    #[test]
    fn each_kind_of_damage_is_named() {
        type Damage = fn(&mut Mesh);
        let cases: [(Damage, &str); 11] = [
            (|mesh| mesh.triangles[0].swap(0, 1), "turned over"),
            (|mesh| mesh.triangles[0][0] = 99, "vertex 99"),
            (|mesh| mesh.triangles.push(mesh.triangles[0]), "one side"),
            (|mesh| mesh.triangles.truncate(mesh.triangles.len() - 1), "edge"),
            (|mesh| mesh.points[1][1] = 1.001, "bent"),
            (|mesh| mesh.points[0][0] = 1.1, "is gone"),
            (|mesh| mesh.points[2][0] = f64::NAN, "not finite"),
            (|mesh| _ = mesh.constraints.remove(0), "keep its ends"),
            (|mesh| _ = mesh.constraints.drain(..2), "line 0 is missing"),
            (|mesh| _ = mesh.constraints.pop(), "lines instead of"),
            (|mesh| *mesh = Mesh::default(), "is gone"),
        ];
        for (damage, expected) in cases {
            let mut mesh = sample();
            damage(&mut mesh);
            let verdict = validate(&mesh, &sample()).unwrap_err();
            assert!(verdict.contains(expected), "{verdict:?} should say {expected:?}");
        }
    }
}
