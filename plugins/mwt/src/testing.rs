//! Scenes and checks for the tests.

use std::collections::{BTreeMap, BTreeSet};

use flatlight_plugin::{Constraint, Job, Mesh, Preprocessor, Role};
use kurbo::{Point, Vec2};
use rand::{RngExt, SeedableRng};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation as _};

use crate::options::Options;
use crate::shape::is_upright;
use crate::triangulation::{Freedom, NONE, Triangulation, next, sides};
use crate::{Optimizer, Random};

/// The constrained Delaunay triangulation of the points' convex hull. Each chain is one line, and
/// the points inside it are joints.
pub fn triangulate(points: &[[f64; 2]], chains: &[Vec<usize>]) -> Mesh {
    let walls = chains.iter().flat_map(|chain| chain.windows(2).map(|pair| [pair[0], pair[1]]));
    let vertices = points.iter().map(|&[x, y]| Point2::new(x, y)).collect();
    let cdt =
        ConstrainedDelaunayTriangulation::<Point2<f64>>::bulk_load_cdt(vertices, walls.collect())
            .unwrap();
    let border = cdt.convex_hull().filter(|edge| !edge.is_constraint_edge());
    let border = border.map(|edge| edge.vertices().map(|vertex| vertex.index()).to_vec());
    let triangles =
        cdt.inner_faces().map(|face| face.vertices().map(|vertex| vertex.index() as u32));
    let chains: Vec<_> = chains.iter().cloned().chain(border).collect();
    assemble(points, &triangles.collect::<Vec<_>>(), &chains, &[])
}

/// A mesh with the given triangles. The points are fixed, or joints inside a chain, or `steiner`.
pub fn assemble(
    points: &[[f64; 2]],
    triangles: &[[u32; 3]],
    chains: &[Vec<usize>],
    steiner: &[usize],
) -> Mesh {
    let mut roles = vec![Role::Fixed; points.len()];
    let mut constraints = Vec::new();
    for (line, chain) in (0..).zip(chains) {
        chain[1..chain.len() - 1].iter().for_each(|&joint| roles[joint] = Role::Joint);
        constraints.extend(
            chain
                .windows(2)
                .map(|pair| Constraint { ends: [pair[0] as u32, pair[1] as u32], line }),
        );
    }
    steiner.iter().for_each(|&vertex| roles[vertex] = Role::Steiner);
    Mesh { points: points.to_vec(), roles, triangles: triangles.to_vec(), constraints }
}

/// A box with something random in each cell of a grid: a wall with a joint, a bend that is all but
/// straight, or a lone point. `place` maps each coordinate.
pub fn scatter(cells: u32, seed: u64, place: impl Fn(f64) -> f64) -> Mesh {
    let mut random = Random::seed_from_u64(seed);
    let side = f64::from(cells);
    let mut points =
        vec![Point::ZERO, Point::new(side, 0.0), Point::new(side, side), Point::new(0.0, side)];
    let mut chains = Vec::new();
    for cell in 0..cells * cells {
        let center = Point::new(f64::from(cell % cells) + 0.5, f64::from(cell / cells) + 0.5);
        let arm = Vec2::from_angle(random.random_range(0.0..7.0)) * random.random_range(0.02..0.49);
        let first = points.len();
        match random.random_range(0..4) {
            0 => points.push(center + arm),
            1 => {
                points.extend([center - arm, center + 0.003 * arm.turn_90(), center + arm]);
                chains.extend([vec![first, first + 1], vec![first + 1, first + 2]]);
            }
            _ => {
                points.extend([center - arm, center, center + arm]);
                chains.push(vec![first, first + 1, first + 2]);
            }
        }
    }
    triangulate(
        &points.iter().map(|point| [place(point.x), place(point.y)]).collect::<Vec<_>>(),
        &chains,
    )
}

pub fn import(mesh: Mesh) -> Triangulation {
    Triangulation::import(mesh, &Options::default()).unwrap()
}

/// Runs the plugin and checks all that it promises.
pub fn optimize(input: &Mesh, options: &str) -> Mesh {
    let output = Optimizer::preprocess(input.clone(), &Job::new(options, 1, 2)).unwrap();
    assert_improves(input, &output);
    output
}

fn point(mesh: &Mesh, vertex: u32) -> Point {
    let [x, y] = mesh.points[vertex as usize];
    Point::new(x, y)
}

fn corners(mesh: &Mesh) -> impl Iterator<Item = [u32; 3]> {
    mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]])
}

pub fn weight(mesh: &Mesh) -> f64 {
    let edges: BTreeSet<_> = corners(mesh).map(|[a, b, _]| (a.min(b), a.max(b))).collect();
    edges.into_iter().map(|(a, b)| point(mesh, a).distance(point(mesh, b))).sum()
}

fn obtuse_count(mesh: &Mesh) -> usize {
    let angle =
        |[a, b, c]: [Point; 3]| (b - a).cross(c - a).abs().atan2((b - a).dot(c - a)).to_degrees();
    corners(mesh).filter(|corner| angle(corner.map(|vertex| point(mesh, vertex))) > 179.0).count()
}

pub fn assert_improves(input: &Mesh, output: &Mesh) {
    assert_valid(input, output);
    assert!(weight(output) <= weight(input) * (1.0 + 1e-13));
    assert!(obtuse_count(output) <= obtuse_count(input));
}

/// Checks that `output` triangulates the domain of `input`, with its fixed points and its lines.
pub fn assert_valid(input: &Mesh, output: &Mesh) {
    assert!(corners(output).all(|[a, b, c]| is_upright(
        point(output, a),
        point(output, b),
        point(output, c)
    )));
    let fixed = |mesh: &Mesh| {
        let points = mesh.points.iter().zip(&mesh.roles).filter(|pair| *pair.1 == Role::Fixed);
        points.map(|(point, _)| point.map(f64::to_bits)).collect::<BTreeSet<_>>()
    };
    assert_eq!(fixed(input), fixed(output));
    // Importing refuses unpaired edges off the lines, and lines without two fixed ends.
    let (before, after) = (import(input.clone()), import(output.clone()));
    let lengths = |mesh: &Triangulation| {
        let mut lengths = BTreeMap::new();
        for edge in mesh.whole_edges().filter(|&edge| mesh.edge(edge).is_wall()) {
            let line = mesh.edge(edge).line;
            for end in [mesh.tail(edge), mesh.head(edge)] {
                let rounding = 8.0 * f64::EPSILON * (end.to_vec2().hypot() + mesh.frame.size);
                assert!(before.line(line).project(end).distance(end) <= rounding);
            }
            *lengths.entry(line).or_insert(0.0) += mesh.length(edge);
        }
        lengths.into_values().collect::<Vec<f64>>()
    };
    let (old, new) = (lengths(&before), lengths(&after));
    assert_eq!(old.len(), new.len());
    assert!(old.iter().zip(new).all(|(old, new)| (old - new).abs() < 1e-9));
}

/// Checks that the half-edges and the vertices agree with each other.
pub fn assert_consistent(mesh: &Triangulation) {
    for edge in mesh.triangles().flat_map(sides) {
        let half = mesh.edge(edge);
        assert_ne!(mesh.vertex(half.origin).freedom, Freedom::Removed);
        assert!(mesh.star(half.origin).any(|spoke| spoke == edge));
        if half.twin == NONE {
            assert!(half.is_wall());
        } else {
            let twin = mesh.edge(half.twin);
            assert_eq!(
                (twin.twin, twin.line, twin.origin),
                (edge, half.line, mesh.origin(next(edge)))
            );
        }
        assert!(
            half.is_open()
                || [Freedom::Pinned, Freedom::Along(half.line)]
                    .contains(&mesh.vertex(half.origin).freedom)
        );
    }
}
