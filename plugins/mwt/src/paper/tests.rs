use std::f64::consts::SQRT_2;

use flatlight_plugin::Job;

use super::chains::Chain;
use super::contractible::{Obstacle, obstacle};
use super::objective::Objective;
use super::perturb::Perturbation;
use super::refined::{Quality, refine};
use super::restructure::{contract, contract_short_edges, subdivide};
use crate::budget::Budget;
use crate::options::Options;
use crate::testing::{assemble, assert_consistent, assert_valid, import, scatter, triangulate};
use crate::triangulation::{Triangulation, sides};

const EPSILON: f64 = 0.1;

fn figure(
    points: &[[f64; 2]],
    triangles: &[[u32; 3]],
    chains: &[&[usize]],
    steiner: &[usize],
) -> Triangulation {
    let chains: Vec<_> = chains.iter().map(|chain| chain.to_vec()).collect();
    let mesh = assemble(points, triangles, &chains, steiner);
    assert_valid(&mesh, &mesh);
    import(mesh)
}

fn obstacle_between(mesh: &Triangulation, a: u32, b: u32) -> Option<Obstacle> {
    let edge = mesh.find_edge(a, b).or(mesh.find_edge(b, a)).unwrap();
    obstacle(mesh, edge, EPSILON / mesh.frame.unit)
}

/// The paper's figure of a square whose centre is one, two or three vertices.
#[test]
fn the_fuzzy_weight_is_that_of_the_contracted_mesh() {
    let tiny = 1e-7;
    let points = [
        [-1.0, -1.0],
        [1.0, -1.0],
        [1.0, 1.0],
        [-1.0, 1.0],
        [0.0, -tiny],
        [0.0, tiny],
        [-tiny / 2.0, tiny / 2.0],
    ];
    let outer = [[3, 0, 4], [0, 1, 4], [4, 1, 5], [1, 2, 5], [2, 3, 5]];
    let states: [(usize, Vec<[u32; 3]>); 3] = [
        (5, vec![[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]),
        (6, [&outer[..], &[[3, 4, 5]]].concat()),
        (7, [&outer[..], &[[3, 4, 6], [6, 4, 5], [3, 6, 5]]].concat()),
    ];
    for (count, triangles) in states {
        let border: [&[usize]; 4] = [&[0, 1], &[1, 2], &[2, 3], &[3, 0]];
        let mut mesh = figure(&points[..count], &triangles, &border, &[4, 5, 6][..count - 4]);
        let expected = (8.0 + 4.0 * SQRT_2) / mesh.frame.unit;
        assert!(
            (Objective::new(&mut mesh, Some(EPSILON)).value() - expected).abs() < 1e-4,
            "{count}"
        );
        assert_eq!(contract_short_edges(&mut mesh, EPSILON), count - 5);
        assert!((mesh.weight() - expected).abs() < 1e-6);
    }
}

#[test]
fn ends_on_different_walls_cannot_meet() {
    let points = [[0.0, 0.0], [4.0, 0.0], [0.0, 2.0], [0.03, 0.0], [0.0, 0.03]];
    let mesh = figure(
        &points,
        &[[0, 3, 4], [3, 1, 4], [1, 2, 4]],
        &[&[0, 3, 1], &[1, 2], &[2, 4, 0]],
        &[3, 4],
    );
    assert_eq!(obstacle_between(&mesh, 3, 4), Some(Obstacle::Walls));
    assert_eq!(obstacle_between(&mesh, 1, 2), Some(Obstacle::Walls));
    assert_eq!(obstacle_between(&mesh, 0, 3), None);
}

/// The paper's free Steiner vertex, which may not reach the corner that draws it.
#[test]
fn snapping_may_not_line_up_three_corners() {
    for (height, expected) in [(0.0, Some(Obstacle::Conditioning)), (-0.5, None)] {
        let points = [[0.0, 0.0], [2.0, height], [4.0, 0.0], [0.0, 2.0], [2.0, -2.0], [0.02, 0.05]];
        let triangles = [[0, 1, 5], [1, 2, 5], [2, 3, 5], [3, 0, 5], [0, 4, 1], [4, 2, 1]];
        let mesh = figure(&points, &triangles, &[&[0, 4], &[4, 2], &[2, 3], &[3, 0]], &[5]);
        assert_eq!(obstacle_between(&mesh, 5, 0), expected);
    }
}

/// The paper's figure of a free vertex over a wall with vertices on it.
#[test]
fn vertices_on_a_wall_may_not_be_trapped() {
    for (x, expected) in [(2.0, Some(Obstacle::Trapped)), (0.05, None), (3.95, None)] {
        let points = [[0.0, 0.0], [x, 0.0], [4.0, 0.0], [0.0, 2.0], [0.02, 0.05]];
        let triangles = [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]];
        let mesh = figure(&points, &triangles, &[&[0, 1, 2], &[2, 3], &[3, 0]], &[1, 4]);
        assert_eq!(obstacle_between(&mesh, 4, 0), expected, "{x}");
    }
}

/// The paper's figure of V₁, V₂, V₃ and H, which are 3, 0, 4 and 1 here.
#[test]
fn a_path_around_a_far_vertex_keeps_the_ends_apart() {
    for (inner, expected) in [([2.0, 0.01], Some(Obstacle::OneHop)), ([3.95, 0.0003], None)] {
        let points = [[0.0, 0.0], [4.0, 0.0], [0.0, 2.0], [0.0, 0.05], inner];
        let triangles = [[0, 4, 3], [0, 1, 4], [1, 3, 4], [1, 2, 3]];
        let mesh = figure(&points, &triangles, &[&[0, 1], &[1, 2], &[2, 3, 0]], &[3, 4]);
        assert_eq!(obstacle_between(&mesh, 3, 0), expected);
    }
}

/// From vertex 4, the corner 5 hides the side from 5 to 3. Further left along the wall it does not.
#[test]
fn a_vertex_contracted_onto_a_wall_slides_to_where_it_fits() {
    let points = [
        [0.0, 0.0],
        [4.0, 0.0],
        [4.0, 4.0],
        [2.5, 4.0],
        [2.0, 0.0],
        [2.1, 2.0],
        [1.0, 1.0],
        [0.0, 4.0],
    ];
    let around = [[0, 4, 6], [4, 1, 6], [1, 5, 6], [5, 3, 6], [3, 7, 6], [7, 0, 6]];
    let triangles = [&around[..], &[[1, 2, 5], [2, 3, 5]]].concat();
    let walls: [&[usize]; 5] = [&[0, 4, 1], &[1, 2], &[2, 3], &[3, 7], &[7, 0]];
    let mut mesh = figure(&points, &triangles, &walls, &[4, 6]);
    let (input, edge) = (mesh.export(), mesh.find_edge(4, 6).unwrap());
    assert!(contract(&mut mesh, edge));
    let place = mesh.vertex(4).at.to_vec2() * mesh.frame.unit;
    assert!(place.y == 0.0 && (0.0..1.7).contains(&place.x), "{place:?}");
    assert_consistent(&mesh);
    assert_valid(&input, &mesh.export());
}

#[test]
fn penalties_rise_with_flat_angles_and_tiny_edges() {
    let penalty = |apex: [f64; 2], epsilon| {
        let mut mesh = import(triangulate(&[[0.0, 0.0], [1.0, 0.0], apex], &[]));
        Objective::new(&mut mesh, epsilon).value() - mesh.weight()
    };
    let apex_of = |degrees: f64| [0.5, 0.5 / (degrees / 2.0).to_radians().tan()];
    assert!(penalty(apex_of(178.9), Some(EPSILON)).abs() < 1e-12);
    assert!((penalty(apex_of(179.5), Some(EPSILON)) - 0.75).abs() < 1e-4);
    // An angle of half a degree counts only while polishing.
    let needle = [1.0, 0.5_f64.to_radians().tan()];
    assert!(penalty(needle, Some(EPSILON)).abs() < 1e-12);
    assert!((penalty(needle, None) - 0.75).abs() < 1e-4);
    assert!((penalty([0.0, 0.25e-10], Some(EPSILON)) - 7.5).abs() < 1e-9);
}

#[test]
fn the_objective_follows_every_perturbation() {
    let input = scatter(3, 2, |x| x);
    let mut mesh = import(input.clone());
    subdivide(&mut mesh);
    for (kinds, epsilon) in [(Perturbation::ALL, Some(0.06)), (Perturbation::UNCONTRACTED, None)] {
        for (seed, &kind) in (0..).zip(kinds) {
            let mut chain = Chain::new(&mesh, &[kind], seed);
            let obtuse = mesh.obtuse_count();
            let mut state = Objective::new(&mut mesh, epsilon);
            let mut taken = 0;
            for _ in 0..1500 {
                let Some(accepted) = chain.step(&mut state, 0.1).1 else { continue };
                taken += usize::from(accepted);
                let full = Objective::new(&mut state.mesh().clone(), epsilon).value();
                assert!((state.value() - full).abs() < 1e-9, "{kind:?}");
            }
            assert!(taken > 5, "{kind:?} was taken {taken} times");
            assert!(mesh.obtuse_count() <= obtuse);
            assert_consistent(&mesh);
            assert_valid(&input, &mesh.export());
        }
        assert!(contract_short_edges(&mut mesh, 0.06) > 0);
        assert_consistent(&mesh);
        assert_valid(&input, &mesh.export());
    }
}

#[test]
fn boldness_adapts_to_the_target_acceptance() {
    let mut mesh = import(scatter(3, 2, |x| x));
    subdivide(&mut mesh);
    for kind in [Perturbation::Vertex, Perturbation::Clusters] {
        let mut chain = Chain::new(&mesh, &[kind], 1);
        let mut state = Objective::new(&mut mesh, Some(0.03));
        let steps: Vec<_> =
            (0..8000).filter_map(|_| chain.step(&mut state, 0.002).1).skip(3000).collect();
        let rate = steps.iter().filter(|&&accepted| accepted).count() as f64 / steps.len() as f64;
        assert!((rate - 0.23).abs() < 0.02, "{kind:?}: {rate}");
    }
}

#[test]
fn subdivision_makes_four_similar_triangles_of_each() {
    let mut mesh = import(scatter(4, 6, |x| x));
    let (triangles, weight) = (mesh.triangles().count(), mesh.weight());
    let perimeters: f64 = mesh.triangles().flat_map(sides).map(|edge| mesh.length(edge)).sum();
    subdivide(&mut mesh);
    assert_consistent(&mesh);
    assert_eq!(mesh.triangles().count(), 4 * triangles);
    assert!((mesh.weight() - (weight + perimeters / 2.0)).abs() < 1e-9);
}

#[test]
fn refinement_meets_its_angle_and_area() {
    let input = scatter(4, 7, |x| x / 4.0);
    let mut mesh = import(input.clone());
    let quality = Quality { min_angle: 25_f64.to_radians(), max_area: 0.005 };
    refine(&mut mesh, quality, &Budget::new(&Job::new("()", 0, 1), &Options::default()));
    assert_valid(&input, &mesh.export());
    for shape in mesh.triangles().map(|triangle| mesh.shape(triangle)) {
        assert!(shape.area / 2.0 <= quality.max_area);
        assert!(shape.dots.iter().all(|&dot| shape.area.atan2(dot) >= quality.min_angle));
    }
}
