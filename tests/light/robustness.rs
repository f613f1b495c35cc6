//! The same picture however it is made, and a finite one whatever the scene.

use crate::common::*;

const BUSY: &str = r#"geometry: [
        Rectangle(min: (0, 0), max: (6, 4), material: "fog"), Rectangle(min: (0, 0), max: (6, 4)),
        Polygon(points: [(2, 1), (3, 3), (4, 1)], material: "glass"),
        Polyline(points: [(1, 3), (2, 3.5)], emit: ()),
    ],
    materials: {"glass": Glass(abbe: 30), "fog": Medium(scattering: Grey(0.2), absorption: Grey(0.1))},
    lights: [Point(position: (1, 1)), Beam(position: (5, 2), direction: 170, width: 0.3)]"#;

#[test]
fn threads_accelerators_and_measuring_do_not_change_the_picture() {
    let stage = Stage::new(BUSY);
    for integrator in ["light", "path", "bundles"] {
        let render = |flags| {
            stage.run(&format!(
                "scene.ron -o a.pfm --width 90 --samples 2 --integrator {integrator} {flags}"
            ));
            stage.pfm("a.pfm")
        };
        let first = render("--threads 1");
        for flags in
            ["--threads 5", "--accel bvh", "--accel kd-tree", "--no-cell-reuse --cost-map c.png"]
        {
            for (found, expected) in render(flags).as_flattened().iter().zip(first.as_flattened()) {
                assert!(
                    (found - expected).abs() <= 1e-6 * expected + 1e-12,
                    "{integrator} {flags}"
                );
            }
        }
        assert_ne!(render("--seed 1"), first);
    }
}

#[test]
fn a_closed_room_leaks_exactly_nothing_at_any_scale_or_offset() {
    for (scale, offset) in [(1.0, 0.0), (1e-6, 0.0), (1.0, 1e6), (1e9, 0.0)] {
        let at = |x: f64, y: f64| format!("({:?}, {:?})", x * scale + offset, y * scale - offset);
        let corners = [at(4.0, 1.0), at(7.0, 4.0), at(4.0, 7.0), at(1.0, 4.0)].join(",");
        let stage = Stage::new(&format!(
            "geometry: [Polygon(points: [{corners}])], lights: [Point(position: {})], view: (min: {}, max: {})",
            at(4.0, 4.0),
            at(0.0, 0.0),
            at(8.0, 8.0),
        ));
        for integrator in ALL {
            for (index, pixel) in stage.render(integrator, 40, 10).pixels().iter().enumerate() {
                let steps = [index % 40, index / 40].map(|step| (step as f64 - 19.5).abs());
                match steps[0] + steps[1] {
                    ..14.0 => assert!(grey(pixel) * scale > 0.02),
                    16.5.. => assert_eq!(*pixel, [0.0; 3]),
                    _ => {}
                }
            }
        }
    }
}

#[test]
fn a_beam_that_starts_on_a_wall_stays_on_its_side() {
    for (corners, start, direction) in
        [("(0, 4), (8, 4), (4, 9)", "(4, 4)", 90), ("(1, 7), (7, 1), (9, 9)", "(4.1, 3.9)", 45)]
    {
        let stage = Stage::new(&format!(
            "geometry: [Polygon(points: [{corners}])], view: (min: (0, 0), max: (8, 8)),
            lights: [Beam(position: {start}, direction: {direction}, width: 1)]"
        ));
        for integrator in ALL {
            let picture = stage.render(integrator, 8, 200);
            assert_eq!(picture.pixels()[2 * 8 + 3], [0.0; 3], "{integrator:?}");
            assert!(grey(&picture.pixels()[5 * 8 + 4]) > 0.1);
        }
    }
}

#[test]
fn both_integrators_stop_at_the_same_bounce() {
    for bounces in [0, 1] {
        // Each bounce adds half of the last one's light.
        let fields = format!(
            r#"geometry: [Rectangle(min: (0, 0), max: (4, 4), material: "m", emit: ())],
            materials: {{"m": Diffuse(albedo: Grey(0.5))}}, max_bounces: {bounces}"#
        );
        let expected = std::f64::consts::TAU * (1.0 + 0.5 * f64::from(bounces));
        assert_fluence(&fields, &ALL, 20_000, |_, _| expected);
    }
}

#[test]
fn very_faint_light_is_not_rounded_away() {
    for absorption in [0.0, 0.1] {
        let fields = format!(
            r#"geometry: [Polyline(points: [(-1, -1), (-1, 5)], material: "filter"),
                Rectangle(min: (0, -1), max: (5, 5), material: "ink")],
            materials: {{"filter": Pane(ior: 1, color: Grey(3e-6)), "ink": Medium(absorption: Grey({absorption}))}},
            lights: [Beam(position: (-3, 2), width: 4, power: 4)]"#
        );
        assert_fluence(&fields, &ALL, 30_000, |x, _| 3e-6 * (-absorption * x).exp());
    }
}

#[test]
fn extreme_scenes_give_finite_pixels() {
    for material in [
        "Glass(ior: 1, roughness: 1)",
        "Glass(ior: 1.0000001, roughness: 0.0001)",
        "Glass(ior: 0.2, abbe: 1e9, scattering: Rgb(0, 1e18, 1e-30), anisotropy: -0.999999)",
        "Medium(absorption: Rgb(1e18, 0, 1e-44), tint: (color: Grey(0), depth: 1e-300))",
        "Conductor(metal: Index(eta: Grey(0), k: Grey(0)), roughness: 0.5)",
        "Conductor(metal: Index(eta: Grey(1e18), k: Grey(1e18)))",
        "Mirror()",
    ] {
        let stage = Stage::new(&format!(
            r#"geometry: [Rectangle(min: (0, 0), max: (2, 2), material: "m", emit: (radiance: 1e18))],
            materials: {{"m": {material}}}, max_bounces: 50, view: (min: (-1, -1), max: (3, 3)),
            lights: [Point(position: (0, 0), power: 1e18, color: Grey(1e18)), Beam(position: (-1, 2), power: 1e18),
                Spot(position: (1, 1), spread: 1e-300, power: 1e18, color: Grey(1e18)), Sky(color: Blackbody(500))]"#
        ));
        for integrator in ALL {
            let picture = stage.render(integrator, 16, 8);
            assert!(
                picture.pixels().as_flattened().iter().all(|v| v.is_finite() && *v >= 0.0),
                "{material}"
            );
            assert!(mean(picture.pixels()) > 0.0);
        }
    }
}
