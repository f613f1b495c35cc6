//! Light that once came out wrong with no warning.

use std::f64::consts::TAU;

use crate::common::*;

/// The power that comes back from a surface at x = 5, in red, green and blue.
fn reflected(volumes: &str, surface: &str) -> [f64; 3] {
    let stage = Stage::new(&format!(
        r#"geometry: [{volumes} Polyline(points: [(5, 1), (5, 3)], material: "surface"),
            Polyline(points: [(1, 1), (1, 3)], material: "black"), Polyline(points: [(8, 1), (8, 3)], material: "black")],
        materials: {{"glass": Glass(), "water": Glass(ior: 1.33), "surface": {surface}, {BLACK}}},
        lights: [Beam(position: (3, 2), width: 0.5)], detectors: [(from: (2, 1.5), to: (2, 2.5), bins: 1)]"#
    ));
    stage.powers(50_000);
    let row = &stage.table("d.csv")[0];
    ["red", "green", "blue"].map(|channel| row[channel].parse().unwrap())
}

#[test]
fn surfaces_reflect_by_the_indices_on_their_two_sides() {
    let glass = r#"Rectangle(min: (0, 0), max: (10, 4), material: "glass"),"#;
    let gold = reflected(glass, "Conductor(metal: Gold)");
    gold.into_iter()
        .zip([0.955, 0.759, 0.229])
        .for_each(|(found, right)| assert_near(found, right, 0.005));
    assert_eq!(reflected(glass, "Pane(ior: 1.5)"), [0.0; 3]);
    assert_eq!(reflected(glass, "Mix([(1, Pane(ior: 1.5))])"), [0.0; 3]);
    assert_near(reflected(glass, "Pane(ior: 1)")[1], 0.08 / 1.04, 0.005);

    // The wall of an aquarium has a face to the air and a face to the water.
    let (dry, wet) = (0.04, (0.17_f64 / 2.83).powi(2));
    let water = r#"Rectangle(min: (5, 0), max: (10, 4), material: "water"),"#;
    assert_near(
        reflected(water, "Pane()")[1],
        (dry + wet - 2.0 * dry * wet) / (1.0 - dry * wet),
        0.005,
    );
}

#[test]
fn a_pane_around_water_refracts_as_the_water_does() {
    let disc = |material| format!(r#"Circle(center: (0, 0), radius: 4, material: "{material}")"#);
    let scene = format!(
        r#"geometry: [{}, {}], materials: {{"water": Glass(ior: 1.33), "pane": Pane()}}, lights: [Sky()]"#,
        disc("water"),
        disc("pane")
    );
    assert_fluence(
        &scene,
        &ALL,
        40_000,
        |x, y| if x.hypot(y) < 3.0 { TAU * 1.33 } else { f64::NAN },
    );
}

#[test]
fn faint_light_that_fades_within_a_pixel_is_right() {
    for (filter, absorption) in
        [("Grey(1e-4)", 4.0_f64), ("Rgb(0.5e-4, 1e-4, 1.5e-4)", 4.0), ("Grey(1e-4)", 12.0)]
    {
        let fields = format!(
            r#"geometry: [Polyline(points: [(-1, -1), (-1, 5)], material: "filter"),
                Rectangle(min: (0, -1), max: (5, 5), material: "ink")], view: (min: (0, 0), max: (4, 4)),
            materials: {{"filter": Pane(ior: 1, color: {filter}), "ink": Medium(absorption: Grey({absorption}))}},
            lights: [Beam(position: (-3, 2), width: 4, power: 4)]"#
        );
        let picture = Stage::new(&fields).render(flatlight::Integrator::Light, 4, 10_000);
        assert_near(
            grey(&picture.pixels()[4]),
            1e-4 * (1.0 - (-absorption).exp()) / absorption,
            0.02,
        );
    }
}

const ZOOM: &str =
    "lights: [Point(position: (0, 0))], view: (min: (50, 0), max: (50.01, 0.01)), max_bounces: 0";

#[test]
fn a_small_view_of_a_large_scene_is_lit_or_the_message_says_how() {
    for geometry in ["Rectangle(min: (-100, -100), max: (100, 100))", ""] {
        let stage = Stage::new(&format!("geometry: [{geometry}], {ZOOM}"));
        stage.run("scene.ron --width 16 -o a.pfm");
        stage.pfm("a.pfm").iter().for_each(|pixel| assert_near(grey(pixel), 0.003_183, 0.001));
        assert!(
            stage
                .run("scene.ron --width 16 --integrator light")
                .contains("so small a view; use --integrator")
        );
    }
}

#[test]
fn a_checkpoint_goes_on_with_the_integrator_that_made_it() {
    let stage = Stage::new(ZOOM);
    stage.run("scene.ron --width 16 --integrator light --checkpoint saved");
    stage.run("scene.ron --width 16 --samples 5 --checkpoint saved --stats stats.json");
    let stats = std::fs::read_to_string(stage.path("stats.json")).unwrap();
    assert!(
        stats.contains(r#""integrator": "light""#) && stats.contains(r#""paths": 768,"#),
        "{stats}"
    );
}

#[test]
fn warnings_name_true_causes() {
    let disc = r#"geometry: [Rectangle(min: (0, 0), max: (6.5, 4.25)), Circle(center: (4, 2), radius: 0.4, material: "g")],
        materials: {"g": Glass()}, lights: [Point(position: (2, 0.5))],
        detectors: [(name: "speck", from: (1, 3), to: (1.01, 3)), (name: "floor", from: (0, 4), to: (6, 4))]"#;
    let stage = Stage::new(disc);
    assert!(!stage.run("scene.ron --integrator path --width 48 --samples 2").contains("bounces"));
    let notes = stage.run("scene.ron --width 64 --samples 4 --detectors d.csv");
    assert!(
        notes.contains("`speck`") && !notes.contains("`floor`") && !notes.contains("a pass"),
        "{notes}"
    );
    assert!(
        stage
            .run("scene.ron --width 600 --samples 0.0001 --integrator light")
            .contains("a pass of 20")
    );
}

/// Without haste each of these would take hours.
#[test]
fn a_time_limit_cuts_into_a_pass_and_keeps_its_light() {
    let stage = Stage::new(
        r#"geometry: [Rectangle(min: (0, 0), max: (1, 1), material: "m", emit: ())], materials: {"m": Mirror()},
        view: (min: (0, 0), max: (1, 1)), max_bounces: 16000000"#,
    );
    for integrator in ["light", "path"] {
        stage.run(&format!("scene.ron --width 256 --time 0.1 --integrator {integrator} -o a.pfm"));
        assert!(mean(&stage.pfm("a.pfm")) > TAU);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn too_little_memory_is_an_error_before_any_work() {
    let stage = Stage::new("lights: [Point(position: (0, 0))]");
    let line = format!(
        "ulimit -v 4000000; exec {} render scene.ron --width 11500",
        env!("CARGO_BIN_EXE_flatlight")
    );
    let output = std::process::Command::new("sh")
        .args(["-c", &line])
        .current_dir(stage.path(""))
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().contains("GB of memory"));
}
