//! Known answers that take a detector, for `light`, or the camera, for `path`.

use crate::common::*;

#[test]
fn a_slab_and_a_pane_pass_what_fresnel_says() {
    for shape in [
        r#"Rectangle(min: (1, -5), max: (2, 5), material: "glass")"#,
        r#"Polyline(points: [(1, -5), (1, 5)], material: "pane")"#,
        r#"Polyline(points: [(1, -5), (1, 5)], material: "glass")"#,
    ] {
        let materials = format!(r#"materials: {{"glass": Glass(), "pane": Pane(), {BLACK}}}"#);
        let beam =
            "lights: [Beam(position: (0, 0), width: 1)], detectors: [(from: (3, -1), to: (3, 1))]";
        let stage = Stage::new(&format!("geometry: [{shape}], {materials}, {beam}"));
        assert_near(stage.powers(50_000)[0], 0.92308, 0.001);
        let screen = r#"Polyline(points: [(3, -1), (3, 1)], material: "black", emit: ())"#;
        let camera = "camera: (position: (0, 0), fov: 1, width: 1, samples: 50000)";
        let stage = Stage::new(&format!("geometry: [{shape}, {screen}], {materials}, {camera}"));
        assert_near(mean(&stage.strip()), 0.92308, 0.001);
    }
}

#[test]
fn a_black_glass_disc_reflects_the_cosine_weighted_fresnel_mean() {
    for (ior, reflectance) in [(1.5, 0.067_977), (1.0 / 1.5, 0.378_651)] {
        let disc = format!(
            r#"geometry: [Circle(center: (0, 0), radius: 1, material: "glass")],
            materials: {{"glass": Glass(ior: {ior}, absorption: Grey(1e4))}},"#
        );
        let ring = "lights: [Beam(position: (-1.5, 0), width: 2)], detectors: [
            (from: (-2, -2), to: (2, -2)), (from: (2, -2), to: (2, 2)),
            (from: (2, 2), to: (-2, 2)), (from: (-2, 2), to: (-2, -2))]";
        assert_near(
            Stage::new(&(disc.clone() + ring)).powers(100_000).iter().sum(),
            reflectance,
            0.01,
        );
        let fov = 2.0 * 1e-3_f64.asin().to_degrees();
        let eye = format!(
            "lights: [Sky()], camera: (position: (-1000, 0), fov: {fov}, width: 1, samples: 100000)"
        );
        assert_near(mean(&Stage::new(&(disc + &eye)).strip()), reflectance, 0.01);
    }
}

#[test]
fn a_prism_turns_each_wavelength_by_its_minimum_deviation() {
    for nanometres in [450.0_f64, 650.0] {
        let index = 1.5 + 0.02 / (nanometres / 1000.0).powi(2);
        let half = (index * 30_f64.to_radians().sin()).asin() - 30_f64.to_radians();
        let prism = r#"Polygon(points: [(0, -1.7320508), (2, 1.7320508), (-2, 1.7320508)], material: "glass")"#;
        let glass = format!(
            r#"materials: {{"glass": Glass(dispersion: Cauchy(a: 1.5, b: 0.02)), {BLACK}}}"#
        );
        // The symmetric passage runs from (-1, 0) to (1, 0). The target is 0.02° wide.
        let (x, y, color) =
            (1.0 + 100.0 * half.cos(), 100.0 * half.sin(), format!("Wavelength({nanometres})"));
        let aim = format!("position: ({}, {y}), direction: {}", -x, -half.to_degrees());
        let [from, to] = [y - 0.02, y + 0.02].map(|y| format!("({x}, {y})"));
        let beam =
            format!("lights: [Beam({aim}, color: {color})], detectors: [(from: {from}, to: {to})]");
        let passed = Stage::new(&format!("geometry: [{prism}], {glass}, {beam}")).powers(5000)[0];
        assert!((0.8..0.9).contains(&passed), "{passed}");

        let target = format!(
            r#"Polyline(points: [{from}, {to}], material: "black", emit: (color: {color}))"#
        );
        let eye = format!("camera: ({aim}, fov: 0.001, width: 1, samples: 5000)");
        let [red, green, blue] =
            Stage::new(&format!("geometry: [{prism}, {target}], {glass}, {eye}")).strip()[0];
        assert_near(f64::from(0.2126 * red + 0.7152 * green + 0.0722 * blue), passed, 0.01);
    }
}

#[test]
fn a_detector_has_the_irradiance_profile_within_its_errors() {
    let stage = Stage::new(
        "lights: [Point(position: (0, 0), power: 5)], detectors: [
            (name: \"floor\", from: (-2, 1), to: (2, 1), bins: 8),
            (from: (-2, 1), to: (2, 1), bins: 1, facing: 90)]",
    );
    for integrator in ["light", "path"] {
        stage.run(&format!(
            "scene.ron --integrator {integrator} --width 16 --samples 200 --detectors d.csv"
        ));
        let rows = stage.table("d.csv");
        for row in &rows[..8] {
            let [x, found, error] = ["x", "irradiance", "irradiance_error"]
                .map(|name| row[name].parse::<f64>().unwrap());
            let expected = 5.0 * ((x + 0.25).atan() - (x - 0.25).atan()) / std::f64::consts::PI;
            assert!((found - expected).abs() < 3.0 * error && error < 0.05 * expected, "{row:?}");
            assert_eq!(row["detector"], "floor");
        }
        assert_eq!(rows[8]["total_power"], "0.0");
    }
}

#[test]
fn standard_errors_cover_the_spread_between_seeds() {
    let stage = Stage::new(
        r#"geometry: [Circle(center: (0, 0), radius: 3, material: "fog")],
        materials: {"fog": Medium(scattering: Grey(3))}, lights: [Point(position: (0, 0))],
        detectors: [(from: (2, -1), to: (2, 1), bins: 1)]"#,
    );
    let run = |seed| {
        stage.run(&format!("scene.ron --width 1 --samples 2000 --seed {seed} --detectors d.csv"));
        ["power", "power_error"].map(|name| stage.table("d.csv")[0][name].parse::<f64>().unwrap())
    };
    let runs: Vec<_> = (0..24).map(run).collect();
    let [power, error] =
        [0, 1].map(|column| runs.iter().map(|run| run[column]).sum::<f64>() / 24.0);
    let spread = (runs.iter().map(|run| (run[0] - power).powi(2)).sum::<f64>() / 23.0).sqrt();
    assert!((0.5..1.4).contains(&(spread / error)), "{spread} and {error}");
}

#[test]
fn the_camera_has_its_left_on_the_left() {
    let stage = Stage::new(&format!(
        r#"geometry: [Polyline(points: [(-1, -2), (0, -2)], material: "black", emit: (radiance: 3))],
        materials: {{{BLACK}}}, camera: (position: (0, 0), direction: -90, fov: 90, width: 4, samples: 16)"#
    ));
    assert_eq!(stage.strip(), [[0.0; 3], [3.0; 3], [0.0; 3], [0.0; 3]]);
}

#[test]
fn a_detector_on_a_beam_s_start_reads_its_power() {
    let stage = Stage::new(
        "lights: [Beam(position: (1, 1), direction: 45, width: 1, power: 3)],
        detectors: [(from: (0, 2), to: (2, 0))]",
    );
    assert_near(stage.powers(1000)[0], 3.0, 1e-6);
}

#[test]
fn the_camera_keeps_to_the_time() {
    let stage = Stage::new("lights: [Sky()], camera: (position: (0, 0), samples: 1000000000)");
    stage.run("scene.ron --width 1 --time 0.01 --camera strip.pfm");
    assert_near(mean(&stage.pfm("strip.pfm")), 1.0, 1e-6);
}
