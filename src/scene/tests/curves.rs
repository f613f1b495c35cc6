use super::*;

fn inline(text: &str) -> Scene {
    Scene::from_text("a.ron", format!("Scene({text})")).unwrap()
}

#[test]
fn circles_of_any_size_keep_the_tolerance_and_their_true_normals() {
    for (radius, setting, tolerance) in
        [(1.0, "", 1e-4), (1e-7, "", 1e-11), (1e7, "", 1e3), (1.0, "tolerance: 1e-5,", 1.1e-5)]
    {
        let scene =
            inline(&format!("{setting} geometry: [Circle(center: (0, 0), radius: {radius:e})]"));
        assert_eq!(scene.walls.len(), scene.pieces.len());
        assert_near(area(&scene) / radius / radius, std::f64::consts::PI, 2e-4);
        for piece in &scene.pieces {
            assert!(radius - piece.segment.at(0.5).length() < tolerance);
            for (end, normal) in
                [piece.segment.a, piece.segment.b].into_iter().zip(piece.normals.unwrap())
            {
                assert!((end / radius + normal).length() < 1e-5);
            }
        }
    }
}

#[test]
fn a_parabola_sends_parallel_light_to_its_focus() {
    let scene = inline(r#"geometry: [Path(data: "M-2 1Q0-1 2 1")]"#);
    for piece in &scene.pieces {
        let [start, end] = piece.normals.unwrap();
        let (at, normal) = (piece.segment.at(0.25), (start * 3.0 + end).normalized());
        let reflected = Point::new(0.0, -1.0) + normal * (2.0 * normal.y);
        // Twice the tolerance. Flat normals would miss by 0.02.
        assert!((Point::new(0.0, 1.0) - at).cross(reflected).abs() < 8e-4);
    }
}

#[test]
fn a_curve_drawn_both_ways_is_one_wall() {
    for (there, back) in
        [("M0 0C1 3 5 1 6 4", "M6 4C5 1 1 3 0 0"), ("M0 0A5 5 0 0 1 6 1", "M6 1A5 5 0 0 0 0 0")]
    {
        let scene = inline(&format!(r#"geometry: [Path(data: "{there}"), Path(data: "{back}")]"#));
        assert!((0..scene.walls.len()).all(|wall| scene.walls.sources(wall).len() == 2));
    }
}

#[test]
fn smooth_commands_mirror_the_last_control_point() {
    for (short, long) in [
        ("M0 0C0 1 1 1 1 0s1-1 1 0", "M0 0C0 1 1 1 1 0C1-1 2-1 2 0"),
        ("M0 0Q1 1 2 0t2 0", "M0 0Q1 1 2 0Q3-1 4 0"),
    ] {
        let [short, long] = [short, long]
            .map(|data| inline(&format!(r#"geometry: [Path(data: "{data}")]"#)).walls.points);
        assert_eq!(short, long);
    }
}

#[test]
fn a_loop_that_the_weld_closes_is_a_closed_shape() {
    for (weld, closed) in [(0.0, false), (0.1, true)] {
        let scene = inline(&format!(
            "weld: {weld}, geometry: [Polyline(points: [(0.05, 0), (4, 0), (4, 3), (0, 0)])]"
        ));
        assert!(scene.pieces.iter().all(|piece| piece.closed == closed));
    }
}

#[test]
fn cusps_and_loops_have_sane_normals() {
    for data in ["M0 0C2 2 0 2 2 0", "M0 0C3 3-3 3 0 0", "M0 0C0 0 1 1 1 1", "M0 0C5 0-4 0 1 0"] {
        for piece in inline(&format!(r#"geometry: [Path(data: "{data}")]"#)).pieces {
            let flat = piece.segment.vector().left().normalized();
            assert!(
                piece.normals.iter().flatten().all(|normal| normal.dot(flat) > 0.8),
                "{data}: {piece:?}"
            );
        }
    }
}
