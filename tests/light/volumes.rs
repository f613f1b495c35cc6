//! Glass and media that nest, touch, overlap and curve.

use std::f64::consts::TAU;

use flatlight::Integrator::{Light, Path};

use crate::common::*;

const MATERIALS: &str = r#"materials: {"glass": Glass(), "twin": Glass(ior: 1.5), "water": Glass(ior: 1.33),
    "ink": Medium(absorption: Grey(0.5)), "air": Medium(), "mirror": Mirror()}"#;

fn slab(from: f64, to: f64, material: &str) -> String {
    format!(r#"Rectangle(min: ({from}, -2), max: ({to}, 2), material: "{material}"),"#)
}

/// The share of a beam along the x axis, from 0, that gets to 9.
fn transmitted(geometry: &str) -> f64 {
    let beam = "lights: [Beam(position: (0, 0), width: 1)], detectors: [(from: (9, -1), to: (9, 1), facing: 180)]";
    Stage::new(&format!("geometry: [{geometry}], {MATERIALS}, {beam}")).powers(40_000)[0]
}

/// Through faces between these indices in turn, with all reflections among them.
fn through(indices: &[f64]) -> f64 {
    let reflectances = indices.windows(2).map(|n| ((n[0] - n[1]) / (n[0] + n[1])).powi(2));
    1.0 / (1.0 + reflectances.map(|r| r / (1.0 - r)).sum::<f64>())
}

#[test]
fn volumes_resolve_by_drawing_order() {
    let (glass, water) = (slab(3.0, 4.0, "glass"), slab(1.0, 6.0, "water"));
    for (geometry, expected) in [
        (water.clone() + &glass, through(&[1.0, 1.33, 1.5, 1.33, 1.0])),
        (glass.clone() + &water, through(&[1.0, 1.33, 1.0])),
        (slab(1.0, 3.5, "water") + &glass, through(&[1.0, 1.33, 1.5, 1.0])),
        (slab(2.0, 3.0, "twin") + &glass, through(&[1.0, 1.5, 1.0])),
        (water.clone() + &slab(3.0, 4.0, "air"), through(&[1.0, 1.33, 1.0, 1.33, 1.0])),
        (slab(1.0, 5.0, "ink") + &slab(2.0, 7.0, "air"), (-0.5_f64).exp()),
        (slab(-1.0, 10.0, "water") + &glass, through(&[1.33, 1.5, 1.33])),
    ] {
        assert_near(transmitted(&geometry), expected, 0.002);
    }
}

#[test]
fn fog_does_not_erase_the_wall_that_it_shares() {
    assert_eq!(transmitted(&(slab(3.0, 4.0, "mirror") + &slab(3.0, 4.0, "air"))), 0.0);
}

#[test]
fn the_fill_rule_makes_holes() {
    for (rule, inner, depth) in [
        ("nonzero", "M2-1h2v2h-2z", 4.0),
        ("evenodd", "M2-1h2v2h-2z", 2.0),
        ("nonzero", "M2-1v2h2v-2z", 2.0),
    ] {
        let drawing = Stage::empty();
        drawing.write("a.svg", &format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 -5 10 10"><path fill-rule="{rule}" d="M1-2h4v4h-4z{inner}"/></svg>"#
        ));
        let found =
            transmitted(&format!(r#"Svg(path: {:?}, material: "ink")"#, drawing.path("a.svg")));
        assert_near(found, (-0.5_f64 * depth).exp(), 0.002);
    }
}

#[test]
fn a_light_on_the_edge_of_glass_starts_on_both_sides() {
    // The glass is black at depth, and its flat or round edge faces away from the view.
    for (shape, y) in [
        ("Rectangle(min: (-50, -50), max: (50, -1)", -1.0),
        ("Circle(center: (2.3, -5), radius: 5", -0.009_008_916),
    ] {
        let scene = format!(
            r#"geometry: [{shape}, material: "glass")], materials: {{"glass": Glass(absorption: Grey(1e4))}},
            lights: [Point(position: (2, {y}))]"#
        );
        let far = |dy: f64| if dy > 1.0 { dy } else { f64::NAN };
        assert_fluence(&scene, &ALL, 2000, |x, at| 1.0 / (TAU * (x - 2.0).hypot(far(at - y))));
    }
    let scene = r#"geometry: [Rectangle(min: (-50, -1), max: (50, 50), material: "glass")],
        materials: {"glass": Glass(absorption: Grey(0.3))}, lights: [Point(position: (2, -1))]"#;
    assert_fluence(scene, &ALL, 2000, |x, y| {
        let r = (x - 2.0).hypot(y + 1.0);
        (-0.3 * r).exp() / (TAU * r)
    });
}

#[test]
fn a_flattened_lens_focuses_by_its_true_normals() {
    // An ellipse of eccentricity 1 / n brings parallel light to its far focus. Flat facets would
    // blur it over more than 0.03.
    let stage = Stage::new(&format!(
        r#"geometry: [Path(data: "M-3 0A3 2.236068 0 0 1 3 0A3 2.236068 0 0 1 -3 0z", material: "glass")],
        {MATERIALS}, lights: [Beam(position: (-4, 0), width: 3)], max_bounces: 1,
        detectors: [(from: (2, -0.002), to: (2, 0.002)), (from: (2, -1), to: (2, 1))]"#
    ));
    let powers = stage.powers(20_000);
    assert!(powers[1] > 0.95);
    assert_near(powers[0], powers[1], 0.001);
}

#[test]
fn dispersion_keeps_white_white_and_colours_as_they_are() {
    for color in ["Grey(1)", "Rgb(1, 0.2, 0)", "Blackbody(2700)", "Wavelength(600)"] {
        let stage = |abbe| {
            Stage::new(&format!(
                r#"geometry: [{}], materials: {{"glass": Glass({abbe})}},
                lights: [Sky(color: {color})], view: (min: (0, 0), max: (1, 1))"#,
                slab(1.0, 2.0, "glass")
            ))
        };
        let plain = stage("").render(Path, 1, 1000).pixels()[0];
        for integrator in ALL {
            let parted = stage("abbe: 20").render(integrator, 1, 100_000).pixels()[0];
            (0..3).for_each(|c| assert_near(parted[c].into(), plain[c].into(), 0.015));
        }
    }
}

#[test]
fn the_integrators_agree_on_rough_glass_fog_and_area_lights() {
    let stage = Stage::new(
        r#"geometry: [
            Rectangle(min: (0, 0), max: (4, 4), material: "fog"),
            Polyline(points: [(0, 4), (0, 0), (4, 0)]),
            Polyline(points: [(4, 0), (4, 4), (0, 4)], material: "metal"),
            Circle(center: (2.2, 2), radius: 0.9, material: "glass"),
            Polyline(points: [(0.2, 3), (1.5, 3.5)], material: "screen"),
            Polyline(points: [(0.5, 0.3), (2, 0.6)], emit: (color: Blackbody(3000))),
            Circle(center: (2.4, 2.1), radius: 0.2, emit: (color: Rgb(0.2, 0.5, 1))),
        ],
        materials: {
            "fog": Medium(scattering: Rgb(0.2, 0.3, 0.5), absorption: Grey(0.1), anisotropy: 0.6),
            "glass": Glass(abbe: 25, roughness: 0.3, tint: (color: Rgb(0.9, 0.7, 0.8))),
            "metal": Conductor(metal: Gold, roughness: 0.3),
            "screen": Mix([(1, Pane()), (1, Translucent())]),
        },
        view: (min: (0, 0), max: (4, 4))"#,
    );
    let [light, path] = [Light, Path].map(|integrator| stage.render(integrator, 4, 30_000));
    for (light, path) in light.pixels().as_flattened().iter().zip(path.pixels().as_flattened()) {
        assert_near(f64::from(*light), f64::from(*path), 0.04);
    }
    assert_near(mean(light.pixels()), mean(path.pixels()), 0.005);
}
