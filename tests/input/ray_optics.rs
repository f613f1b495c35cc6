//! Scenes of Ray Optics Simulation, with answers that can be worked out by hand.

use serde_json::json;

use super::*;

/// An object with these points as `p1`, `p2` and so on.
fn object(kind: &str, points: &[(f64, f64)], mut fields: Value) -> Value {
    fields["type"] = kind.into();
    for (number, (x, y)) in (1..).zip(points) {
        fields[format!("p{number}")] = json!({"x": x, "y": y});
    }
    fields
}

/// Of power 2, toward +x.
fn beam(wavelength: f64) -> Value {
    object("Beam", &[(0.0, -2.0), (0.0, 2.0)], json!({"wavelength": wavelength}))
}

fn detector(x: f64, from: f64, to: f64) -> Value {
    object("Detector", &[(x, from), (x, to)], json!({}))
}

#[track_caller]
fn assert_reads(objects: &[Value], expected: &[f64]) {
    let folder = Folder::new();
    folder.write(
        "a.json",
        json!({"version": 5, "simulateColors": true, "objs": objects}).to_string(),
    );
    folder.run(&["render", "a.json", "--width", "8", "--samples", "2000", "--detectors", "d.csv"]);
    let table = folder.read("d.csv");
    let powers = table.lines().skip(1).map(|row| row.split(',').nth(10).unwrap().parse().unwrap());
    let found: Vec<f64> = powers.collect();
    let is_near = |(found, expected): (&f64, &f64)| (found - expected).abs() < 0.01;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}");
}

#[test]
fn detectors_keep_their_order_bins_sign_and_unit() {
    let binned = json!({"irradMap": true, "binSize": "1.5", "name": "twin"});
    let objects = [
        beam(540.0),
        object("BeamSplitter", &[(9.0, -5.0), (9.0, 5.0)], json!({"transRatio": 0.75})),
        object("Detector", &[(5.0, -2.0), (5.0, 2.0)], binned),
        detector(5.0, 3.0, -3.0),
        object("Detector", &[(5.0, 3.0), (5.0, -3.0)], json!({"twoSided": false, "name": "twin"})),
    ];
    assert_reads(&objects, &[0.5625, 0.5625, 0.375, -1.5, 0.5]);
}

#[test]
fn lamps_have_the_programs_power() {
    let point = json!({"type": "PointSource", "x": 0, "y": 0, "brightness": 0.008});
    assert_reads(&[point, detector(1.0, -1.0, 1.0)], &[1.0]);
    let fan = json!({"emisAngle": 45, "symmetric": false, "brightness": 0.016});
    let fan = object("AngleSource", &[(0.0, 0.0), (1.0, 0.0)], fan);
    assert_reads(&[fan, detector(1.0, 0.0, 1.0)], &[1.0]);
    let wide = json!({"emisAngle": 180, "lambert": true});
    let wide = object("Beam", &[(0.0, -2.0), (0.0, 2.0)], wide);
    assert_reads(&[wide, detector(0.1, -99.0, 99.0)], &[4.0 / std::f64::consts::PI]);
}

#[test]
fn overlapping_glasses_multiply_and_a_half_plane_has_no_far_side() {
    let half = |x: f64, index: f64| {
        object("PlaneGlass", &[(x, 1.0), (x, 0.0)], json!({"refIndex": index, "cauchyB": 0}))
    };
    // Two faces that each reflect a ninth pass four fifths.
    assert_reads(&[beam(540.0), half(2.0, 2.0), half(4.0, 2.0), detector(6.0, -3.0, 3.0)], &[1.6]);
}

#[test]
fn infrared_is_made_visible_and_keeps_its_way() {
    let span = |x: f64| [(x, -3.0), (x, 3.0)];
    let orders =
        json!({"lineDensity": 400, "customBrightness": true, "brightnesses": [0, 0.5, 0.25]});
    let objects = [
        beam(1500.0),
        beam(1400.0),
        object("Blocker", &span(1.0), json!({"filter": true, "wavelength": 1400})),
        object("DiffractionGrating", &span(2.0), orders),
        // The sine is 0.6.
        detector(402.0, 297.0, 303.0),
        detector(402.0, -303.0, -297.0),
    ];
    assert_reads(&objects, &[1.0, 0.5]);
}

#[test]
fn lenses_and_mirrors_focus_where_they_should() {
    let span = [(50.0, -10.0), (50.0, 10.0)];
    let measures = json!({"d": 4, "ffd": 150, "bfd": 148});
    let lens =
        json!({"defBy": "DFfdBfd", "params": measures, "cauchyB": 0, "partialReflect": false});
    assert_reads(
        &[beam(540.0), object("SphericalLens", &span, lens), detector(200.0, -0.01, 0.01)],
        &[2.0],
    );
    for mirror in [
        object("CustomMirror", &span, json!({"eqn": r"-\frac{x^2}{4}"})),
        object("ParabolicMirror", &[(47.5, -10.0), (47.5, 10.0), (50.0, 0.0)], json!({})),
    ] {
        // The beam itself brings 0.005.
        assert_reads(&[beam(540.0), mirror, detector(40.0, -0.005, 0.005)], &[-1.995]);
    }
}

#[test]
fn init_writes_the_scene_that_render_renders() {
    let folder = Folder::copy_of("fuzz/seeds/ray_optics");
    for name in ["parts", "modules"] {
        folder.run(&["init", &format!("{name}.json")]);
        let pictures = ["json", "ron"].map(|extension| {
            folder.render(&format!("{name}.{extension}"));
            std::fs::read(folder.0.path().join("out.pfm")).unwrap()
        });
        assert!(pictures[0] == pictures[1], "{name}");
    }
}

#[test]
fn what_cannot_be_carried_over_is_named() {
    let line = [(1.0, 0.0), (1.0, 9.0)];
    let call = json!({"type": "ModuleObj", "module": "M"});
    let endless = json!({"for": "i=0:1:1e15", "if": "false"});
    for (second, inside, cause) in [
        (object("Hologram", &line, json!({})), json!({}), "Hologram: unknown type"),
        (object("CustomSurface", &line, json!({})), json!({}), "CustomSurface: a surface with"),
        (object("Mirror", &line, json!({"gloss": 1})), json!({}), "Mirror: unknown field `gloss`"),
        (object("Mirror", &line[..1], json!({})), json!({}), "Mirror: `p2` is missing"),
        (object("Beam", &line, json!({"brightness": "a"})), json!({}), "Beam: `brightness` must"),
        (object("Beam", &line, json!({"brightness": -1})), json!({}), "Beam: "),
        (object("Beam", &line, json!({"wavelength": 9000})), json!({}), "Beam: the lights span"),
        (object("CircleGlass", &line, json!({"refIndex": -1})), json!({}), "`refIndex`"),
        (object("CustomMirror", &line, json!({"eqn": "2q"})), json!({}), "unknown name `q`"),
        (object("CustomMirror", &line, json!({"eqn": r"\sqrt{x-9}"})), json!({}), "no value"),
        (call.clone(), call.clone(), "nested"),
        (call.clone(), endless, "limit"),
        (call.clone(), json!({"x": "`f(1)`"}), "limit"),
    ] {
        let modules = json!({"M": {"vars": ["f(x) = f(x) + f(x)"], "objs": [inside]}});
        let scene =
            json!({"simulateColors": true, "modules": modules, "objs": [beam(540.0), second]});
        let message =
            Folder::new().write("a.json", scene.to_string()).refusal(&["render", "a.json"]);
        ["a.json: objs[1] ", cause].iter().for_each(|part| assert_has(&message, part));
    }
    assert_has(&Folder::new().write("a.json", "[]").refusal(&["init", "a.json"]), "no `objs`");
}

#[test]
fn a_single_ray_goes_far_and_takes_few_paths() {
    let mirror = |y: f64| object("Mirror", &[(-1.0, y), (100.0, y)], json!({}));
    let ray = object("SingleRay", &[(0.0, 0.5), (0.01, 1.5)], json!({}));
    let folder = Folder::new();
    let objects = [ray, mirror(0.0), mirror(1.0), detector(99.0, 0.0, 1.0)];
    folder.write("a.json", json!({"objs": objects}).to_string());
    let rays = folder.rays_traced(&["render", "a.json", "--width", "64", "--detectors", "d.csv"]);
    assert!((4e6..4.5e6).contains(&rays), "{rays}");
    let table = folder.read("d.csv");
    let power: f64 = table.lines().nth(1).unwrap().split(',').nth(10).unwrap().parse().unwrap();
    assert!((power - 1.0).abs() < 1e-5, "{table}");
}
