//! Lights on walls.

use std::f64::consts::TAU;

use flatlight::{Integrator, Point, Scene};

use crate::common::*;

const ACCELERATORS: [&str; 3] = ["Triangulation", "KdTree", "Bvh"];

#[test]
fn a_downlight_on_a_rounded_room_shines_into_it() {
    assert_near(power(stored("lamp-on-wall.ron")), 1.0, 1e-6, "downlight");
}

/// A view, and a detector of all that goes by at 5 units in `direction`.
fn instruments(at: Point, direction: Point, seed: u64) -> String {
    let middle = at + direction * 5.0;
    let [from, to] = [-5.0, 5.0].map(|side| middle + direction.left() * side);
    format!(
        "accelerator: {}, view: (min: ({}, {}), max: ({}, {})), detectors: [(from: ({}, {}), to: ({}, {}), bins: 1)]",
        ACCELERATORS[seed as usize % 3],
        middle.x - 0.1,
        middle.y - 0.1,
        middle.x + 0.1,
        middle.y + 0.1,
        from.x,
        from.y,
        to.x,
        to.y
    )
}

/// Each kind of light at `at` must shine in `direction` as if there were no wall within 45° of it.
fn assert_unhindered(scene: impl Fn(&str) -> Scene, at: Point, direction: Point, seed: u64) {
    let place = format!("position: ({}, {})", at.x, at.y);
    let aim = format!("{place}, direction: {}", direction.y.atan2(direction.x).to_degrees());
    for (light, share, fluence) in [
        (format!("Point({place})"), 0.25, Some(1.0 / (5.0 * TAU))),
        (format!("Spot({aim}, spread: 60)"), 1.0, Some(6.0 / (5.0 * TAU))),
        (format!("Beam({aim})"), 1.0, None),
    ] {
        let fields = format!("lights: [{light}], {}", instruments(at, direction, seed));
        let job = finished(scene(&fields), Integrator::Path, 1, 1024.0);
        assert_near(job.detectors()[0].power, share, 0.03 * share, &fields);
        if let Some(fluence) = fluence {
            assert_near(job.picture().pixels()[0][1].into(), fluence, 0.03 * fluence, &fields);
        }
    }
}

#[test]
fn lights_within_the_weld_of_turned_and_clipped_walls_are_on_them() {
    for seed in 0..12 {
        let mut between = dice(seed);
        let turn = between(0.0, TAU);
        let clip = if seed % 2 == 0 { "" } else { r#"clip-path="url(#c)""# };
        let body = format!(
            r#"<clipPath id="c"><rect x="-20.1" y="-40" width="70" height="80"/></clipPath>
            <rect x="-30" y="-30" width="60" height="60" transform="translate(50 50) rotate({})" {clip}/>"#,
            turn.to_degrees()
        );
        let scene = |fields: &str| drawn(&body, r#"material: "black""#, fields);
        let (out, wall) = if seed % 2 == 0 {
            (Point::from_angle(turn), 30.0)
        } else {
            (-Point::from_angle(turn), 20.1)
        };
        let middle = Point::new(50.0, 50.0) + out * (wall + between(-3e-4, 3e-4));
        let side = if seed % 4 == 3 { out } else { -out };
        assert_unhindered(scene, middle + out.left() * between(-20.0, 20.0), side, seed);
        let corner = middle + out.left() * (30.0 + between(-3e-4, 3e-4));
        assert_unhindered(scene, corner, (side - out.left()).normalized(), seed);
    }
}

#[test]
fn lights_on_a_true_curve_are_on_its_wall() {
    for seed in 0..12 {
        let out = Point::from_angle(if seed < 2 { 0.0 } else { dice(seed)(0.0, TAU) });
        let side = if seed % 2 == 0 { out } else { -out };
        let scene = |fields: &str| match seed % 4 {
            0 | 1 => inline(&format!(
                r#"geometry: [Circle(center: (50, 50), radius: 30, material: "black")], {fields}"#
            )),
            _ => drawn(r#"<circle cx="50" cy="50" r="30"/>"#, r#"material: "black""#, fields),
        };
        assert_unhindered(scene, Point::new(50.0, 50.0) + out * 30.0, side, seed);
    }
}

#[test]
fn a_wide_beam_from_just_behind_a_wall_passes_only_within_the_weld() {
    for (x, expected) in [(-0.009, 1.0), (-0.011, 0.0)] {
        let scene = inline(&format!(
            r#"geometry: [Polyline(points: [(0.001, -9), (-0.001, 9)], material: "black")], weld: 0.01,
            lights: [Beam(position: ({x}, 0), width: 4)], detectors: [(from: (3, -3), to: (3, 3))]"#
        ));
        assert_near(power(scene), expected, 1e-6, "beam");
    }
}
