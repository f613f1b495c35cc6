use serde_json::json;

use super::*;

#[test]
fn a_version_1_scene_still_means_the_same() {
    let folder = Folder::copy_of("tests/fixtures/scene-v1");
    let report = folder.inspect("scene.ron");
    assert_eq!(report["bounds"], json!({"min": [0.0, 0.0], "max": [10.0, 7.0]}));
    let circle = std::f64::consts::FRAC_PI_2;
    let expected = [
        ("black", 1, circle),
        ("fog", 1, 6.0),
        ("glass", 2, 5.6),
        ("mirror", 2, 11.0),
        ("plaster", 4, 33.4),
    ];
    assert_eq!(report["materials"].as_array().unwrap().len(), expected.len());
    for (found, (name, shapes, length)) in
        report["materials"].as_array().unwrap().iter().zip(expected)
    {
        assert_eq!((&found["name"], &found["shapes"]), (&name.into(), &shapes.into()));
        assert!((found["length"].as_f64().unwrap() - length).abs() < 1e-3, "{found}");
    }
    folder.run(&["render", "scene.ron", "-o", "out.png"]);
}

#[test]
fn inspect_lists_selectors_repairs_and_omissions() {
    let folder = Folder::copy_of("tests/fixtures/scene-v1");
    let text = folder.run(&["inspect", "plan.svg"]);
    for expected in [
        r#"Layer("Façade")   2 shapes"#,
        r#"Class("label")"#,
        r#"Id("lamp")"#,
        r##"Fill("#ffcc88")"##,
        r##"Stroke("#ff0000")"##,
        "(1, 0.9) to (9, 7)",
        "junctions joined: 2",
        "1 page background",
    ] {
        assert_has(&text, expected);
    }
    let report = folder.inspect("plan.svg");
    assert_eq!((&report["segments"], &report["segments_before_repair"]), (&17.into(), &15.into()));
    assert_eq!(
        report["drawings"][0]["left_out"],
        json!([{"kind": "background", "count": 1, "first_line": 4}])
    );
}
