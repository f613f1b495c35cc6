//! Lenses, and curves from formulas.

use std::f64::consts::PI;

use super::*;

fn try_shape(entry: &str) -> Result<Scene> {
    Scene::from_text("scene.ron", format!("Scene(geometry: [{entry}])"))
}

fn shape(entry: &str) -> Scene {
    try_shape(entry).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn a_curve_has_its_true_normals_up_to_vertical_ends() {
    let scene = shape(r#"Curve(pieces: [(y: "sqrt(1 - t^2)", t: (-1, 1))], closed: true)"#);
    assert_near(area(&scene), PI / 2.0, 2e-4);
    assert!(scene.pieces.len() < 400, "{} pieces", scene.pieces.len());
    for piece in scene.pieces.iter().filter(|piece| piece.segment.at(0.5).y > 0.0) {
        let miss = piece.normal_at(0.3).cross(piece.segment.at(0.3)).abs();
        assert!(miss < 2e-5, "{piece:?} is {miss} out");
    }
}

#[test]
fn jumps_are_upright_and_corners_sharp() {
    let teeth = shape(r#"Curve(pieces: [(y: "t - floor(t)", t: (0.5, 7.5))])"#);
    assert_eq!(teeth.walls.len(), 15);
    assert_near(length(&teeth), 7.0 * (1.0 + 2_f64.sqrt()), 1e-9);
    for range in ["(-1, 1)", "(-0.7, 1.3)"] {
        let corner = shape(&format!(r#"Curve(pieces: [(y: "abs(t)", t: {range})])"#));
        assert_eq!(corner.walls.len(), 2);
        assert_near(length(&corner), 8_f64.sqrt(), 1e-9);
    }
}

#[test]
fn pieces_are_joined_and_gaps_left_open() {
    let band =
        r#"Curve(pieces: [(y: "sin(t)", t: (0, 9)), (y: "sin(t) + 2", t: (9, 0))], closed: true)"#;
    assert_near(area(&shape(band)), 18.0, 1e-4);
    let round = shape(r#"Curve(pieces: [(x: "cos(t)^3", y: "sin(t)^3", t: (0, 6.283185307))])"#);
    assert_near(area(&round), 3.0 * PI / 8.0, 1e-3);
    let broken = r#"Curve(pieces: [(y: "0 * sqrt(t^2 - 1)", t: (-2, 3))]"#;
    assert_near(length(&shape(&format!("{broken})"))), 3.0, 1e-9);
    assert_error(try_shape(&format!("{broken}, closed: true)")), "cannot close");
    assert_error(try_shape(r#"Curve(pieces: [(y: "x", t: (0, 1))])"#), "`x`");
}

#[test]
fn a_hyperbolic_lens_has_a_perfect_focus() {
    // With a conic constant of -n², the focus is r / (n - 1) behind the vertex.
    let lens = shape("Lens(radii: (0, -10), conics: (0, -2.25), thickness: 6, aperture: 20)");
    assert_bounds(&lens, [-3.0, -10.0, 3.0, 10.0]);
    let curved: Vec<_> = lens.pieces.iter().filter(|piece| piece.normals.is_some()).collect();
    assert!(curved.len() > 50);
    // Between its ends a piece blends their normals, which is out by length² · d(curvature) / 8: here
    // up to 2e-4, where a flat facet would be out by 1e-2.
    let places = [(0.0, 2e-5), (0.5, 2e-4)];
    for (piece, (share, bound)) in
        curved.iter().flat_map(|piece| places.map(|place| (piece, place)))
    {
        let (normal, to_focus) =
            (piece.normal_at(share), Point::new(23.0, 0.0) - piece.curve_at(share));
        let miss = normal.cross(to_focus.normalized() - Point::new(1.5, 0.0));
        assert!(miss.abs() < bound, "{piece:?} is {miss} out");
    }
}

#[test]
fn a_lens_may_be_a_ball_but_not_less_than_nothing() {
    assert_near(area(&shape("Lens(radii: (1, -1), thickness: 2, aperture: 2)")), PI, 2e-4);
    assert_error(try_shape("Lens(radii: (1, 0), thickness: 2, aperture: 3)"), "strongly curved");
    assert_error(try_shape("Lens(radii: (5, -5), thickness: 1, aperture: 8)"), "faces cross");
}
