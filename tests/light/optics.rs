//! Polarization, ideal lenses, filters, gratings and graded glass, against closed forms and across integrators.

use std::f64::consts::TAU;

use flatlight::Integrator::Light;
use flatlight::{Point, Scene};

use crate::common::*;

/// In degrees, for an index of 1.5.
const BREWSTER: f64 = 56.309_932;
const S_REFLECTANCE: f64 = (1.25 / 3.25) * (1.25 / 3.25);

fn upright(x: f64, material: &str) -> String {
    format!(r#"Polyline(points: [({x}, -400), ({x}, 400)], material: "{material}")"#)
}

/// Each ray's origin and direction, in the log of a few paths.
fn logged(fields: &str) -> Vec<(Point, Point)> {
    let stage = Stage::new(fields);
    stage.run("scene.ron --integrator light --width 4 --samples 8 --ray-log log.csv");
    let point = |row: &std::collections::HashMap<String, String>, x: &str, y: &str| {
        Point::new(row[x].parse().unwrap(), row[y].parse().unwrap())
    };
    stage
        .table("log.csv")
        .iter()
        .map(|row| (point(row, "x", "y"), point(row, "dx", "dy")))
        .collect()
}

/// Each integrator gives what `light` does, in the square from (0, 0) to (4, 4).
#[track_caller]
fn assert_agree(fields: &str, samples: u32) {
    let stage = Stage::new(&format!("view: (min: (0, 0), max: (4, 4)), {fields}"));
    let [light, others @ ..] = ALL.map(|integrator| stage.render(integrator, 2, samples));
    for (integrator, picture) in ALL[1..].iter().zip(others) {
        for (theirs, own) in light.pixels().iter().map(grey).zip(picture.pixels().iter().map(grey))
        {
            assert!(
                theirs > 0.0 && (own - theirs).abs() < 0.02 * theirs,
                "{integrator:?}: {own} for {theirs}"
            );
        }
    }
}

#[test]
fn a_pile_of_plates_passes_p_and_loses_s() {
    for (count, is_thin) in [(1, false), (10, false), (10, true)] {
        let plate = |x: i32| match is_thin {
            true => upright(x.into(), "pane"),
            false => {
                format!(r#"Rectangle(min: ({x}, -400), max: ({x}.5, 400), material: "glass")"#)
            }
        };
        let stage = Stage::new(&format!(
            r#"geometry: [{}], materials: {{"glass": Glass(), "pane": Pane()}},
            lights: [Beam(position: (-1, -200), direction: {BREWSTER}, width: 0.2)],
            detectors: [(from: (11, -400), to: (11, 400), bins: 1)]"#,
            (0..count).map(plate).collect::<Vec<_>>().join(", ")
        ));
        let s = (1.0 - S_REFLECTANCE) / (1.0 + f64::from(2 * count - 1) * S_REFLECTANCE);
        assert_near(stage.powers(200_000)[0], 0.5 + 0.5 * s, 0.003);
    }
}

#[test]
fn polarized_light_meets_panes_and_polarizers_alike_in_every_integrator() {
    let s = (1.0 - S_REFLECTANCE) / (1.0 + S_REFLECTANCE);
    for (light, first, second, share) in [
        ("P", "Medium()", "Pane()", 1.0),
        ("S", "Medium()", "Pane()", s),
        ("Unpolarized", "Polarizer(passes: S)", "Pane()", 0.5 * s),
        ("Unpolarized", "Pane()", "Polarizer(passes: P)", 0.5),
        ("Unpolarized", "Polarizer(passes: S)", "Polarizer(passes: P)", 0.0),
        ("P", "Splitter(reflectance: 0.25)", "Polarizer(passes: P)", 0.75),
    ] {
        let scene = format!(
            r#"geometry: [{}, {}], materials: {{"a": {first}, "b": {second}}},
            lights: [Beam(position: (-10, -16), direction: {BREWSTER}, width: 6, power: 6, polarization: {light})]"#,
            upright(-2.0, "a"),
            upright(-1.0, "b")
        );
        assert_fluence(&scene, &ALL, 20_000, |x, y| {
            if (1.5 * x - y - 1.0_f64).abs() < 5.0 { share } else { f64::NAN }
        });
    }
}

#[test]
fn a_matt_wall_depolarizes_and_a_metal_polarizes() {
    let through = |wall: &str, light: &str, passes: &str| {
        Stage::new(&format!(
            r#"geometry: [{}, Polyline(points: [(0.5, -400), (0.5, 400)], material: "sheet")],
            materials: {{"wall": {wall}, "sheet": Polarizer(passes: {passes})}},
            lights: [Ray(position: (0.9, 0), direction: {BREWSTER}, polarization: {light})],
            detectors: [(from: (0, -400), to: (0, 400), bins: 1)]"#,
            upright(1.0, "wall")
        ))
        .powers(20_000)[0]
    };
    assert_near(through("Diffuse()", "S", "P"), 0.5, 0.01);
    assert_eq!(through("Mirror()", "S", "P"), 0.0);
    let metal = "Conductor(metal: Index(eta: Grey(1.5), k: Grey(0)))";
    assert_near(through(metal, "Unpolarized", "S"), 0.5 * S_REFLECTANCE, 0.01);
    assert!(through(metal, "Unpolarized", "P") < 1e-6);
}

#[test]
fn ideal_lenses_and_mirrors_make_perfect_images() {
    // With f = 2 and u = 3, v = 6 and the image is twice as large. The lens is one of two alike in a row.
    for (material, side) in [("IdealLens", 1.0), ("IdealMirror", -1.0)] {
        let rays = logged(&format!(
            r#"geometry: [Polyline(points: [(0, 15), (0, 5)], material: "a"), Polyline(points: [(0, -5), (0, 5)], material: "a"),
                Polyline(points: [(0, 1), (1e-3, 1)])],
            materials: {{"a": {material}(focal_length: 2)}}, lights: [Spot(position: (-3, 0.5), spread: 100)]"#
        ));
        let leaving: Vec<_> = rays.iter().filter(|(origin, _)| origin.x.abs() < 1e-9).collect();
        assert!(leaving.len() >= 16);
        for (origin, direction) in leaving {
            assert!(
                (origin.y + direction.y / direction.x * 6.0 * side + 1.0).abs() < 1e-9,
                "{material}: {origin:?}"
            );
        }
    }
}

#[test]
fn gratings_obey_their_equation_between_any_indices() {
    for (reflects, order, beyond) in [(false, 1, 1.5), (false, -2, 1.5), (true, -1, 1.0)] {
        let rays = logged(&format!(
            r#"geometry: [Rectangle(min: (0, -400), max: (9, 400), material: "glass"), {}],
            materials: {{"glass": Glass(), "a": Grating(lines: 500, reflects: {reflects}, orders: [({order}, 1)])}},
            lights: [Ray(position: (-1, 0), direction: 30, color: Wavelength(600))]"#,
            upright(0.0, "a")
        ));
        let (_, direction) = rays.iter().find(|(origin, _)| origin.x.abs() < 1e-9).unwrap();
        assert!(
            (beyond * direction.y - (0.5 + f64::from(order) * 0.3)).abs() < 1e-9
                && (direction.x < 0.0) == reflects
        );
    }
}

#[test]
fn filters_and_dichroics_part_light_by_its_wavelength() {
    for (material, back, through) in [
        ("Filter(band: (500, 560))", 0.0, 2.0),
        ("Filter(band: (500, 560), invert: true)", 0.0, 5.0),
        ("Dichroic(band: (560, 700))", 6.0, 1.0),
        ("Dichroic(band: (561, 700), invert: true, reflectance: 0.5)", 1.5, 5.5),
    ] {
        let ray = |(power, nanometres)| {
            format!("Ray(position: (0, 0), power: {power}, color: Wavelength({nanometres}))")
        };
        let stage = Stage::new(&format!(
            r#"geometry: [{}], materials: {{"a": {material}}}, lights: [{}],
            detectors: [(from: (-1, -1), to: (-1, 1), bins: 1), (from: (2, -1), to: (2, 1), bins: 1)]"#,
            upright(1.0, "a"),
            [(1, 450), (2, 560), (4, 620)].map(ray).join(", ")
        ));
        stage
            .powers(50_000)
            .into_iter()
            .zip([back, through])
            .for_each(|(found, expected)| assert_near(found, expected, 0.005));
    }
}

#[test]
fn a_luneburg_lens_focuses_on_its_far_rim_wherever_it_stands() {
    let rays = logged(
        r#"geometry: [Circle(center: (0, 0), radius: 1, material: "a", transform: (scale: 2, rotate: 40, translate: (7, 3)))],
        materials: {"a": Glass(graded: "sqrt(2 - r^2)")}, lights: [Beam(position: (0, 3), width: 3.6)]"#,
    );
    let focus = Point::new(9.0, 3.0);
    let is_on_rim = |origin: Point| ((origin.x - 7.0).hypot(origin.y - 3.0) - 2.0).abs() < 5e-4;
    let misses: Vec<_> = rays
        .iter()
        .filter(|ray| ray.0.x > 7.0 && is_on_rim(ray.0))
        .map(|ray| (ray.0 - focus).y.abs())
        .collect();
    assert!(misses.len() >= 16 && misses.iter().all(|&miss| miss < 2e-3), "{misses:?}");
}

#[test]
fn a_layered_index_keeps_n_sine_theta() {
    let rays = logged(
        r#"geometry: [Rectangle(min: (0, 0), max: (40, 10), material: "a")],
        materials: {"a": Glass(graded: "1.5 - 0.4 * exp(-y / 2)", reflects: false)},
        lights: [Ray(position: (1, 6), direction: -30)]"#,
    );
    let index = |y: f64| 1.5 - 0.4 * (-y / 2.0).exp();
    let mut inside: Vec<_> = rays.into_iter().filter(|(origin, _)| origin.x < 22.0).collect();
    inside.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    inside.dedup();
    // It turns back, as in a mirage. Each chord has the direction that the curve has in its middle.
    assert!(inside.len() > 30 && inside[inside.len() - 1].1.y > 0.4);
    for [(from, direction), (to, _)] in inside.array_windows().skip(1) {
        assert_near(index((from.y + to.y) / 2.0) * direction.x, index(6.0) * 0.75_f64.sqrt(), 5e-4);
    }
}

#[test]
fn graded_glass_holds_a_glow_in_proportion_to_its_index() {
    let scene = r#"geometry: [Rectangle(min: (-1, -1), max: (5, 5), material: "a"), Rectangle(min: (-1, -1), max: (5, 5), material: "black", emit: ())],
        materials: {"a": Glass(graded: "1 + 0.5 * sin(pi * (x + 1) / 6) * sin(pi * (y + 1) / 6) / 4"), "black": Diffuse(albedo: Grey(0))}"#;
    let index = |x: f64, y: f64| {
        1.0 + (TAU * (x + 1.0) / 12.0).sin() * (TAU * (y + 1.0) / 12.0).sin() / 8.0
    };
    assert_fluence(scene, &ALL, 10_000, |x, y| TAU * index(x, y));
}

#[test]
fn glasses_that_multiply_do_so_where_they_overlap() {
    let rays = logged(
        r#"geometry: [Rectangle(min: (0, -9), max: (2, 9), material: "a"), Rectangle(min: (1, -8), max: (3, 8), material: "b")],
        materials: {"a": Glass(ior: 1.5, reflects: false), "b": Glass(ior: 2, reflects: false, multiplies: true)},
        lights: [Ray(position: (-1, 0), direction: 30)]"#,
    );
    for (origin, direction) in rays {
        assert_near(direction.y * [1.0, 1.5, 3.0, 2.0, 1.0][(origin.x + 1.5) as usize], 0.5, 1e-9);
    }
}

#[test]
fn paths_from_pixels_pass_the_new_parts_as_light_does() {
    for material in [
        "IdealLens(focal_length: 3)",
        "Grating(lines: 900, orders: [(0, 0.6), (1, 0.9)])",
        "Mix([(1, IdealMirror(focal_length: -4)), (1, Splitter()), (1, Grating(lines: 700, reflects: true, orders: [(1, 1), (0, 0.5)]))])",
    ] {
        let scene = format!(
            r#"geometry: [Polyline(points: [(-1, 0), (0, 5)], emit: (color: Wavelength(600))), Polyline(points: [(2, -1), (2, 4)], material: "a")],
            materials: {{"a": {material}}}"#
        );
        assert_agree(&scene, 60_000);
    }
}

#[test]
fn a_diverging_beam_is_a_row_of_spots() {
    for (lambertian, total) in [(false, TAU / 2.0), (true, 2.0)] {
        let scene = format!(
            "lights: [Beam(position: (-1, 2), width: 2, spread: 180, lambertian: {lambertian})]"
        );
        // The integrals along the line of 1 / r, and of cos θ / r.
        let sum = |slope: f64| if lambertian { slope.atan() } else { slope.asinh() };
        assert_fluence(&scene, &ALL, 20_000, |x, y| {
            (sum((3.0 - y) / (x + 1.0)) - sum((1.0 - y) / (x + 1.0))) / (2.0 * total)
        });
    }
}

#[test]
fn the_ray_log_has_power_and_wavelength() {
    let stage = Stage::new(&format!(
        r#"geometry: [{}], materials: {{"a": Mirror(reflectance: Grey(0.5))}}, lights: [Ray(position: (0, 0), power: 3, color: Wavelength(532))]"#,
        upright(1.0, "a")
    ));
    stage.run("scene.ron --integrator light --width 2 --samples 1 --ray-log log.csv");
    for row in stage.table("log.csv") {
        assert_near(
            row["power"].parse().unwrap(),
            if row["bounce"] == "0" { 3.0 } else { 1.5 },
            1e-5,
        );
        assert_eq!(row["wavelength"], "532.0");
    }
}

#[test]
fn a_formula_that_gives_no_index_is_refused() {
    for (formula, words) in
        [("sqrt(0.5 - r)", "index of NaN at ("), ("x", "above 0"), ("1 + z", "no `z`")]
    {
        let text = format!(
            r#"Scene(geometry: [Circle(center: (0, 0), radius: 1, material: "a")], lights: [Sky()],
            materials: {{"a": Glass(graded: "{formula}")}})"#
        );
        let mut options = flatlight::RenderOptions::default();
        (options.integrator, options.width) = (Some(Light), Some(2));
        let error = Scene::from_text("a.ron", text)
            .and_then(|scene| flatlight::render(&scene, &options))
            .unwrap_err()
            .to_string();
        assert!(error.starts_with("a.ron:2:") && error.contains(words), "{error}");
    }
}
