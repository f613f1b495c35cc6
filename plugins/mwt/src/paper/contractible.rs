//! The paper's four reasons why a short edge may not count as contracted.

use kurbo::Point;
use smallvec::SmallVec;

use crate::triangulation::{Freedom, NONE, Triangulation, next, previous};

/// Three points are collinear if their triangle has less than this share of the area of a square
/// with the same perimeter.
const COLLINEAR: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    /// The ends are pinned, or held by different walls.
    Walls,
    /// A triangle would be flat wherever its corners slid.
    Conditioning,
    /// Vertices on a wall would be trapped under flat triangles.
    Trapped,
    /// The ends are also joined by a path around other vertices.
    OneHop,
}

pub(super) fn is_contractible(mesh: &Triangulation, edge: u32, epsilon: f64) -> bool {
    obstacle(mesh, edge, epsilon).is_none()
}

/// Why an edge cannot be contracted, if it cannot.
pub(super) fn obstacle(mesh: &Triangulation, edge: u32, epsilon: f64) -> Option<Obstacle> {
    let Some([kept, lost]) = ends(mesh, edge) else { return Some(Obstacle::Walls) };
    if degrees_of_freedom(mesh, kept) < degrees_of_freedom(mesh, lost)
        && let Some(obstacle) = snapping_obstacle(mesh, kept, lost, epsilon)
    {
        return Some(obstacle);
    }
    has_far_common_neighbour(mesh, edge, epsilon).then_some(Obstacle::OneHop)
}

pub(super) fn degrees_of_freedom(mesh: &Triangulation, vertex: u32) -> u8 {
    match mesh.vertex(vertex).freedom {
        Freedom::Free => 2,
        Freedom::Along(_) => 1,
        Freedom::Pinned | Freedom::Removed => 0,
    }
}

/// An edge's ends, the less free one first, or `None` if the walls keep them apart.
pub(super) fn ends(mesh: &Triangulation, edge: u32) -> Option<[u32; 2]> {
    let (a, b) = (mesh.origin(edge), mesh.origin(next(edge)));
    let (of_a, of_b) = (degrees_of_freedom(mesh, a), degrees_of_freedom(mesh, b));
    // Two vertices of one wall can only be joined along it.
    let needed = if mesh.edge(edge).is_wall() { 1 } else { 2 };
    (of_a.max(of_b) >= needed).then_some(if of_a <= of_b { [a, b] } else { [b, a] })
}

/// What stops `lost` from giving up some of its freedom by snapping onto `kept`.
fn snapping_obstacle(mesh: &Triangulation, kept: u32, lost: u32, epsilon: f64) -> Option<Obstacle> {
    let mut rim: SmallVec<[u32; 16]> = mesh.star(lost).map(next).collect();
    let mut remaining = &rim[..];
    if mesh.vertex(lost).freedom == Freedom::Free {
        let start = rim.iter().position(|&side| mesh.origin(side) == kept)?;
        rim.rotate_left(start);
        let ahead = straight_run(mesh, rim.iter(), epsilon);
        let behind = straight_run(mesh, rim[ahead.0..].iter().rev(), epsilon);
        if ahead.1 > 1 || behind.1 > 1 {
            return Some(Obstacle::Trapped);
        }
        remaining = &rim[ahead.0..rim.len() - behind.0];
    }
    let doomed = |&side: &u32| {
        let (a, b) = (mesh.origin(side), mesh.origin(next(side)));
        a != kept && b != kept && is_always_flat(mesh, [kept, a, b])
    };
    remaining.iter().any(doomed).then_some(Obstacle::Conditioning)
}

/// How many of the first `edges` lie along one straight wall, and how many of those will not be
/// contracted. One such edge may span the run; between two, a vertex would be trapped.
fn straight_run<'a>(
    mesh: &Triangulation,
    edges: impl Iterator<Item = &'a u32>,
    epsilon: f64,
) -> (usize, usize) {
    let mut first = None;
    let (mut count, mut lasting) = (0, 0);
    for &edge in edges.take_while(|&&edge| mesh.edge(edge).is_wall()) {
        let line = mesh.edge(edge).line;
        let first = *first.get_or_insert(line);
        let ([a, _, b], others) = (stations(mesh, first), stations(mesh, line));
        if line != first && !others.iter().all(|&c| is_collinear(a, b, c)) {
            break;
        }
        count += 1;
        lasting += usize::from(mesh.length(edge) >= epsilon || ends(mesh, edge).is_none());
    }
    (count, lasting)
}

/// The ends and the middle of a line.
fn stations(mesh: &Triangulation, line: u32) -> [Point; 3] {
    let line = mesh.line(line);
    [line.start, line.start + 0.5 * line.run, line.start + line.run]
}

/// Whether a triangle is flat with each corner that can slide at either end of its wall and in the
/// middle. That covers the paper's cases of none, one, two and three such corners.
fn is_always_flat(mesh: &Triangulation, corners: [u32; 3]) -> bool {
    if corners.iter().any(|&corner| mesh.vertex(corner).freedom == Freedom::Free) {
        return false;
    }
    let places = |corner| match mesh.vertex(corner).freedom {
        Freedom::Along(line) => stations(mesh, line),
        _ => [mesh.vertex(corner).at; 3],
    };
    let [a, b, c] = corners.map(places);
    a.iter().all(|&a| b.iter().all(|&b| c.iter().all(|&c| is_collinear(a, b, c))))
}

fn is_collinear(a: Point, b: Point, c: Point) -> bool {
    let side = (a.distance(b) + b.distance(c) + c.distance(a)) / 4.0;
    (b - a).cross(c - a).abs() / 2.0 <= COLLINEAR * side * side
}

/// Whether some vertex neighbours both ends, and so closes a triangle around the tip of the edge's
/// own triangle on that side. That is harmless if the tip is contracted too: to that vertex, as the
/// paper's rule says, or to the edge, as its figure of three contracted edges needs.
fn has_far_common_neighbour(mesh: &Triangulation, edge: u32, epsilon: f64) -> bool {
    let (a, b) = (mesh.tail(edge), mesh.head(edge));
    let harmless = |point: Point| {
        let half = if (b - a).cross(point - a) > 0.0 { edge } else { mesh.edge(edge).twin };
        let near_tip =
            |other: &Point| mesh.tail(previous(half)).distance_squared(*other) < epsilon * epsilon;
        half != NONE && [point, a, b].iter().any(near_tip)
    };
    let around_tail: SmallVec<[u32; 24]> = mesh.neighbours(mesh.origin(edge)).collect();
    mesh.neighbours(mesh.origin(next(edge)))
        .any(|vertex| around_tail.contains(&vertex) && !harmless(mesh.vertex(vertex).at))
}
