//! The files, warnings and errors of `flatlight render`.

use serde_json::Value;

use crate::common::*;

/// A small room on the left, and a large one on the right, with a wide margin.
const ROOMS: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 50">
    <path d="M30 10h60v30h-60zM45 10v30" fill="none" stroke="black"/></svg>"#;

fn rooms() -> Stage {
    let stage = Stage::empty();
    stage.write("rooms.svg", ROOMS);
    stage
}

#[test]
fn a_plain_drawing_is_lit_in_its_largest_room_unless_told_otherwise() {
    let stage = rooms();
    for (flags, lit) in [
        ("", [false, true, true]),
        ("--plain", [false, false, true]),
        ("--light 35,20", [false, true, false]),
        ("--light -5,20", [true, false, false]),
    ] {
        stage.run(&format!("rooms.svg --width 100 -o a.pfm {flags}"));
        let pixels = stage.pfm("a.pfm");
        assert_eq!([10, 40, 70].map(|x| grey(&pixels[25 * 100 + x]) > 0.0), lit);
    }
}

#[test]
fn the_margin_inside_a_page_frame_is_not_a_room() {
    let stage = Stage::empty();
    let teeth = "l0.1 1l0.1-1".repeat(200);
    stage.write(
        "rooms.svg",
        &ROOMS.replace(
            "M30 10h60v30h-60zM45 10v30",
            &format!("M1 1h98v48h-98zM50 10{teeth}v20h-40z"),
        ),
    );
    stage.run("rooms.svg --plain --width 100 -o a.pfm");
    assert_eq!([25, 70].map(|x| grey(&stage.pfm("a.pfm")[20 * 100 + x]) > 0.0), [false, true]);
}

#[test]
fn all_formats_hold_the_same_picture_the_same_way_up() {
    let stage =
        Stage::new("lights: [Point(position: (0.5, 0.5))], view: (min: (0, 0), max: (8, 4))");
    stage.run("scene.ron --width 8 -o a.pfm -o a.exr --samples 100");
    stage.run("scene.ron --width 8");
    let pixels = stage.pfm("a.pfm");
    assert!(pixels.len() == 32 && pixels[1..].iter().all(|pixel| pixel[0] < pixels[0][0]));
    let exr = exr::prelude::read_first_rgba_layer_from_file(
        stage.path("a.exr"),
        |_, _| vec![[0.0; 3]; 32],
        |all, at, (r, g, b, _): (f32, f32, f32, f32)| all[at.y() * 8 + at.x()] = [r, g, b],
    );
    assert_eq!(exr.unwrap().layer_data.channel_data.pixels, pixels);
    let png = image::open(stage.path("renders/scene.png")).unwrap().into_rgb8();
    assert!(png.dimensions() == (8, 4) && png[(0, 0)][0] > png[(0, 3)][0]);
}

#[test]
fn the_statistics_count_the_rays_of_the_log() {
    let stage = rooms();
    for flags in ["", "--integrator path", "--accel kd-tree --no-cell-reuse"] {
        stage.run(&format!(
            "rooms.svg --plain --width 20  --samples 2 --stats s.json --ray-log r.csv {flags}"
        ));
        let stats: Value =
            serde_json::from_slice(&std::fs::read(stage.path("s.json")).unwrap()).unwrap();
        let rows = stage.table("r.csv");
        let total =
            |column: &str| rows.iter().map(|row| row[column].parse::<u64>().unwrap()).sum::<u64>();
        assert_eq!(stats["rays"], rows.len());
        assert_near(
            stats["operations_per_ray"].as_f64().unwrap(),
            total("operations") as f64 / rows.len() as f64,
            1e-12,
        );
        stats["operations"]
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(kind, sum)| assert_eq!(*sum, total(kind)));
        let rays_with =
            |column: &str, value: &str| rows.iter().filter(|row| row[column] == value).count();
        for (kind, histogram) in stats["histograms"]["by_kind"].as_object().unwrap() {
            assert_eq!(histogram["rays"], rays_with("kind", kind));
        }
        assert_eq!(stats["histograms"]["by_bounce"][2]["rays"], rays_with("bounce", "2"));
        assert_eq!(stats["histograms"]["all"]["counts"][2], rays_with("operations", "2"));
        let paths: std::collections::HashSet<_> = rows.iter().map(|row| &row["path"]).collect();
        assert_eq!(paths.len(), 400);
        let searches = match flags {
            "" => 1,
            "--integrator path" => 201,
            _ => rows.len() + 1,
        };
        assert_eq!(stats["point_locations"], searches);
    }
}

#[test]
fn cost_maps_and_false_colour_have_a_legend_below() {
    let stage = rooms();
    stage.run("rooms.svg --plain --integrator light --width 400 --samples 0.1 --false-color -o a.png --cost-map c.png");
    for name in ["a.png", "c.png"] {
        let image = image::open(stage.path(name)).unwrap().into_rgb8();
        assert!(image.width() == 400 && image.height() > 240);
        assert_eq!(image[(10, 100)].0, [0; 3]);
        assert_ne!(image[(280, 100)].0, [0; 3]);
        assert!(image[(40, 228)][1] < image[(360, 228)][1]);
    }
}

#[test]
fn missing_light_is_warned_of() {
    let scene = |material| {
        Stage::new(&format!(
            r#"geometry: [Circle(center: (0, 0), radius: 1, material: "m")], materials: {{"m": {material}}},
            lights: [Point(position: (0, 0))], image: (width: 4), samples: 1"#
        ))
    };
    assert!(scene("Glass()").run("scene.ron --integrator path").contains("--integrator light"));
    assert!(!scene("Glass()").run("scene.ron").contains("warning"));
    assert!(!scene("Glass(roughness: 0.2)").run("scene.ron --integrator path").contains("warning"));
    assert!(scene("Mirror()").run("scene.ron").contains("max_bounces"));
}

#[test]
fn likely_mistakes_are_warned_of() {
    let warnings = |shape: &str, material: &str, light: &str| {
        let stage = Stage::new(&format!(
            r#"geometry: [{shape}], materials: {{"m": {material}}}, lights: [{light}],
            view: (min: (0, 0), max: (4, 4)), image: (width: 4), samples: 100"#
        ));
        stage.run("scene.ron")
    };
    let (ring, lamp) =
        (r#"Circle(center: (2, 2), radius: 2, material: "m")"#, "Point(position: (2, 1))");
    let line = |x: f64| format!(r#"Polyline(points: [(-{x}, 3), ({x}, 3)], material: "m")"#);
    for (found, cause) in [
        (warnings(&line(4.0), "Glass()", lamp), "`m` is on open lines"),
        (warnings(&line(4.0), "Medium()", lamp), "`m` is on open lines"),
        (warnings("Circle(center: (2, 2), radius: 1)", "Glass()", lamp), "`m` is on no shape"),
        (warnings(&line(1e4), "Diffuse()", "Sun()"), "--integrator path"),
    ] {
        assert!(found.contains(cause), "{found}");
    }
    for found in [
        warnings(&line(4.0), "Pane()", "Sun()"),
        warnings(ring, "Diffuse(albedo: Grey(0.5))", "Point(position: (3.2, 3.6))"),
        warnings(ring, "Glass(absorption: Grey(1))", "Point(position: (3.2, 3.6))"),
        warnings(ring, "Diffuse(albedo: Grey(0.5))", "Point(position: (3.199, 3.599))"),
        warnings(ring, "Diffuse(albedo: Grey(0.5))", "Point(position: (3.201, 3.601))"),
    ] {
        assert!(!found.contains("warning"), "{found}");
    }
}

#[test]
fn bad_scenes_are_refused_with_the_place_and_the_cause() {
    let lit = "lights: [Sky()],";
    let of = |material| {
        format!(
            r#"{lit} geometry: [Circle(center: (0, 0), radius: 1, material: "m")], materials: {{"m": {material}}}"#
        )
    };
    for (fields, cause) in [
        ("geometry: [Circle(center: (0, 0), radius: 1)]".into(), "no light"),
        ("lights: [Sky(radiance: 0)]".into(), "no light"),
        ("lights: [Sky(radiance: -1)]".into(), "0 or more"),
        ("lights: [Sky(color: FromSvg)]".into(), "FromSvg"),
        ("lights: [Sky(color: Wavelength(900))]".into(), "380 to 780"),
        (format!("{lit} view: (min: (1, 1), max: (0, 2))"), "greater than"),
        (format!("{lit} view: (min: (0, 0), max: (1, 1e9)), image: (width: 9)"), "limits"),
        (format!("{lit} samples: 0"), "above 0"),
        (format!("{lit} detectors: [(from: (1, 1), to: (1, 1))]"), "no length"),
        (format!("{lit} detectors: [(from: (0, 0), to: (1, 0), facing: 180)]"), "along"),
        (of("Diffuse(albedo: Rgb(255, 0, 0))"), "cannot create light"),
        (of("Glass(ior: 1.5, dispersion: Bk7)"), "leave out"),
        (of("Glass(dispersion: Sellmeier(b: [1], c: [0.25]))"), " nm"),
        (of("Mix([(1, Glass())])"), "Pane"),
    ] {
        let output = Stage::new(&fields).try_run("scene.ron");
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{fields}");
        assert!(message.contains("scene.ron:1:") && message.contains(cause), "{message}");
    }
}

#[test]
fn bad_flags_and_outputs_are_refused_before_rendering() {
    let stage = rooms();
    for (flags, status) in [
        ("-o a.jpg", 2),
        ("--light 3", 2),
        ("--light nan,1", 2),
        ("--samples 0", 2),
        ("--stats rooms.svg", 1),
        ("-o a.png --cost-map a.png", 1),
        ("-o a.png --cost-map new/../a.png", 1),
        ("--samples 1e9 -o rooms.svg/a.png", 1),
        ("--detectors d.csv", 1),
        ("--camera c.png", 1),
    ] {
        assert_eq!(
            stage.try_run(&format!("rooms.svg {flags}")).status.code(),
            Some(status),
            "{flags}"
        );
    }
    assert_eq!(std::fs::read_to_string(stage.path("rooms.svg")).unwrap(), ROOMS);
}
