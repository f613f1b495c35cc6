//! What the plugin promises, at every level.

use std::f64::consts::{SQRT_2, TAU};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use flatlight_plugin::{Failure, Job, Mesh, Preprocessor, Role};

use crate::Optimizer;
use crate::testing::{assert_improves, assert_valid, optimize, scatter, triangulate, weight};

const LEVELS: [&str; 6] = ["Refined", "Polish", "Flip", "Contract", "Full", "Direct"];

/// Options for a quick run.
fn brief(level: &str, more: &str) -> String {
    format!("(level: {level}, effort: {}, {more})", if level == "Direct" { 0.5 } else { 0.02 })
}

fn steiner_points(mesh: &Mesh) -> Vec<[f64; 2]> {
    mesh.points
        .iter()
        .zip(&mesh.roles)
        .filter(|pair| *pair.1 == Role::Steiner)
        .map(|pair| *pair.0)
        .collect()
}

/// The corners of a regular polygon around the origin.
fn ring(corners: u32, radius: f64) -> impl Iterator<Item = [f64; 2]> {
    let angles = (0..corners).map(move |i| TAU * f64::from(i) / f64::from(corners));
    angles.map(move |angle| [radius * angle.cos(), radius * angle.sin()])
}

/// A box around a wall in the shape of a bow.
fn bow() -> Mesh {
    bow_under(&[])
}

/// The same, with a long wall at each of these heights.
fn bow_under(heights: &[f64]) -> Mesh {
    let mut points = vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    points.extend((1..20).map(|i| f64::from(i) / 20.0).map(|x| [x, 0.1 + (x - 0.5) * (x - 0.5)]));
    let mut walls: Vec<_> = (5..points.len()).map(|i| vec![i - 1, i]).collect();
    for &y in heights {
        walls.push(vec![points.len(), points.len() + 1]);
        points.extend([[0.05, y], [0.95, y]]);
    }
    triangulate(&points, &walls)
}

#[test]
fn every_level_is_valid_at_any_scale_and_offset() {
    for (seed, (scale, offset)) in (0..).zip([(1.0, 0.0), (1e-6, 0.0), (1.0, 1e6), (1e20, -3e20)]) {
        let input = scatter(5, seed, |x| x * scale + offset);
        for level in LEVELS {
            let output = optimize(&input, &brief(level, ""));
            assert!(
                level == "Refined" || weight(&output) < weight(&input),
                "{level} gained nothing"
            );
        }
    }
}

#[test]
fn each_level_beats_the_one_before() {
    let assert_order = |input: Mesh, levels: &[&str]| {
        let optimized = |level| weight(&optimize(&input, &format!("(level: {level}, effort: 2)")));
        let weights: Vec<_> = ["Cdt"].iter().chain(levels).map(optimized).collect();
        assert!(weights.is_sorted_by(|a, b| a > b), "{weights:?}");
    };
    assert_order(bow(), &["Refined", "Polish", "Flip", "Full", "Direct"]);
    // Subdivision pays between two close walls, where refinement leaves too few vertices.
    assert_order(bow_under(&[0.5, 0.51]), &LEVELS);
}

#[test]
fn no_level_of_the_paper_is_heavier_than_the_one_before_at_any_effort() {
    let budgets = ["effort: 1e-4", "effort: 0.003", "effort: 0.03", "effort: 0.01, steiner: false"];
    for (seed, budget) in (0..12).zip(budgets.iter().cycle()) {
        let input = scatter(4, seed, |x| x);
        let weights = ["Cdt", "Refined", "Polish", "Flip", "Contract", "Full", "Full, rounds: 2"]
            .map(|level| weight(&optimize(&input, &format!("(level: {level}, {budget})"))));
        assert!(weights.is_sorted_by(|&a, &b| !crate::is_lighter(a, b)), "{budget}: {weights:?}");
    }
}

#[test]
fn counted_work_gives_one_mesh_on_any_number_of_threads() {
    let (small, large) = (scatter(4, 1, |x| x), scatter(24, 2, |x| x));
    for (input, level) in [(&small, "Full"), (&small, "Direct"), (&large, "Direct")] {
        let options = brief(level, "");
        let run = |seed, threads| {
            Optimizer::preprocess(input.clone(), &Job::new(&options, seed, threads)).unwrap()
        };
        let first = run(7, 1);
        assert_improves(input, &first);
        assert!(first == run(7, 5), "{level}");
        assert!(first != run(8, 5), "{level} ignores the seed");
    }
}

#[test]
fn a_vertex_on_a_long_wall_shortens_the_edges_to_it() {
    let input = triangulate(&[[0.0, 0.0], [10.0, 0.0], [6.0, 1.0], [5.0, 1.2], [4.0, 1.0]], &[]);
    let outline = 10.0 + 2.0 * (17.0_f64.sqrt() + 1.04_f64.sqrt());
    for options in ["(level: Direct)", "(level: Full)"] {
        let output = optimize(&input, options);
        let [[x, y]] = steiner_points(&output)[..] else { panic!("{output:?}") };
        assert!((x - 5.0).abs() < 0.1 && y == 0.0, "{x}, {y}");
        assert!((weight(&output) - (outline + 2.0 * SQRT_2 + 1.2)).abs() < 0.01);
    }
}

#[test]
fn free_vertices_gather_the_long_edges_to_a_pillar() {
    let points: Vec<_> = ring(8, 0.1).chain(ring(4, 10.0)).collect();
    let input = triangulate(&points, &(0..8).map(|i| vec![i, (i + 1) % 8]).collect::<Vec<_>>());
    let without = weight(&optimize(&input, "(steiner: false)"));
    for options in ["(level: Direct)", "(level: Full)"] {
        let output = optimize(&input, options);
        let hugs = |&[x, y]: &[f64; 2]| (0.1001..1.0).contains(&x.hypot(y));
        assert!(steiner_points(&output).iter().any(hugs), "{options}");
        assert!(
            weight(&output) < without - 20.0,
            "{options}: {} against {without}",
            weight(&output)
        );
    }
}

#[test]
fn collinear_walls_merge_unless_vertices_must_stay() {
    let mut points: Vec<_> = (0..=8).map(|i| [f64::from(i), 0.0]).collect();
    points.push([4.0, 5.0]);
    let input = triangulate(&points, &[(0..=8).collect()]);
    assert_eq!(optimize(&input, "()").triangles.len(), 1);
    assert_eq!(optimize(&input, "(steiner: false)").roles, input.roles);
}

#[test]
fn no_level_touches_a_vertex_without_steiner_points() {
    let input = scatter(5, 3, |x| x);
    let sorted = |mesh: &Mesh| {
        let mut points: Vec<_> = mesh.points.iter().map(|point| point.map(f64::to_bits)).collect();
        points.sort_unstable();
        points
    };
    for level in LEVELS {
        assert_eq!(sorted(&optimize(&input, &brief(level, "steiner: false"))), sorted(&input));
    }
}

#[test]
fn a_convex_point_set_gets_its_exact_minimum() {
    // The flat stretches of this outline need angles over 179°, which a bare point set may have.
    let points: Vec<_> =
        ring(40, 1.0).map(|[x, y]| [x, y * if y > 0.0 { 1.0 } else { 0.01 }]).collect();
    let count = points.len();
    let length =
        |i: usize, j: usize| (points[i][0] - points[j][0]).hypot(points[i][1] - points[j][1]);
    let mut least = vec![vec![0.0; count]; count];
    for (i, j) in (1..count).flat_map(|span| (span..count).map(move |j| (j - span, j))) {
        let below = (i + 1..j).map(|k| least[i][k] + least[k][j]).reduce(f64::min);
        least[i][j] = length(i, j) + below.unwrap_or(0.0);
    }
    let input = triangulate(&points, &[]);
    let output = Optimizer::preprocess(input.clone(), &Job::new("(steiner: false)", 1, 2)).unwrap();
    assert_valid(&input, &output);
    assert!((weight(&output) - least[0][count - 1]).abs() < 1e-9);
}

#[test]
fn cancelling_returns_the_best_mesh_so_far() {
    let input = scatter(12, 4, |x| 3.0 * x);
    for level in LEVELS {
        let (stop, reported) = (AtomicBool::new(false), Mutex::new(Vec::new()));
        let cancelled = || stop.load(Ordering::Relaxed);
        let progress = |fraction, weight| {
            reported.lock().unwrap().push((fraction, weight));
            stop.store(true, Ordering::Relaxed);
        };
        let options = format!("(level: {level}, time: 1e6)");
        let job = Job::new(&options, 1, 2).with_cancel(&cancelled).with_progress(&progress);
        let output = Optimizer::preprocess(input.clone(), &job).unwrap();
        assert_improves(&input, &output);
        let [(_, first), .., (fraction, last)] = reported.lock().unwrap()[..] else {
            panic!("no progress")
        };
        assert!(fraction == 1.0 && last <= first && (last / weight(&output) - 1.0).abs() < 1e-9);
    }
}

#[test]
fn the_least_budgets_end_with_a_valid_mesh() {
    let triangle = triangulate(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], &[]);
    for input in [scatter(12, 5, |x| x), triangle] {
        for level in LEVELS {
            for budget in ["time: 0", "time: 0.02", "effort: 0", "effort: 1e-9, rounds: 3"] {
                optimize(&input, &format!("(level: {level}, {budget})"));
            }
        }
    }
}

#[test]
fn bad_options_are_named() {
    for (options, expected) in [
        ("(\n  levle: Cdt)", "2:3: "),
        ("(level: Best)", "`Best`"),
        ("(time: -1)", "`time`"),
        ("(effort: NaN)", "`effort`"),
        ("(rounds: 101)", "`rounds`"),
    ] {
        let result = Optimizer::preprocess(bow(), &Job::new(options, 0, 1));
        assert!(
            matches!(&result, Err(Failure::BadOptions(text)) if text.contains(expected)),
            "{options}: {:?}",
            result.err()
        );
    }
}

#[test]
fn a_broken_mesh_is_refused() {
    let breakages: [fn(&mut Mesh); 4] = [
        |mesh| mesh.triangles[0][0] = 999,
        |mesh| _ = mesh.triangles.pop(),
        |mesh| mesh.constraints[0].line += 1,
        |mesh| mesh.points[0][0] = f64::INFINITY,
    ];
    for breakage in breakages {
        let mut mesh = bow();
        breakage(&mut mesh);
        assert!(matches!(
            Optimizer::preprocess(mesh, &Job::new("()", 0, 1)),
            Err(Failure::Other(_))
        ));
    }
}
