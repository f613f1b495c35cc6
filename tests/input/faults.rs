//! Ordinary inputs that are easy to get wrong.

use serde_json::json;

use super::*;

#[test]
fn drawings_have_the_walls_that_a_browser_shows() {
    let folder = Folder::copy_of("tests/fixtures/faults-input");
    for (name, [x0, y0, x1, y1]) in [
        ("transform-box", [45.0, 5.0, 55.0, 25.0]),
        ("css-translate", [50.0, 30.0, 70.0, 40.0]),
        ("css-bad-transform", [50.0, 10.0, 70.0, 20.0]),
        ("clip-basic-shape", [30.0, 30.0, 70.0, 70.0]),
        ("switch-hidden", [0.0, 0.0, 10.0, 10.0]),
        ("background-clipped", [20.0, 20.0, 80.0, 80.0]),
        ("background-default-fill", [10.0, 10.0, 90.0, 90.0]),
    ] {
        let bounds = &folder.inspect(&format!("{name}.svg"))["bounds"];
        let rounded = |end: &str| {
            [0, 1].map(|axis| (bounds[end][axis].as_f64().unwrap() * 1e6).round() / 1e6)
        };
        assert_eq!([rounded("min"), rounded("max")], [[x0, y0], [x1, y1]], "{name}");
    }
    for (name, length) in
        [("currentcolor", 31.41), ("fallback", 31.41), ("print", 61.41), ("layer", 1.41)]
    {
        let found = &folder.inspect(&format!("css-{name}.svg"))["materials"][0]["length"];
        assert!((found.as_f64().unwrap() - length).abs() < 0.01, "{name}: {found}");
    }
    for (name, kind) in
        [("css-bad-transform.svg", "bad_values"), ("css-linked.svg", "broken_links")]
    {
        assert_eq!(folder.inspect(name)["drawings"][0]["left_out"][0]["kind"], json!(kind));
    }
}

#[test]
fn a_background_may_be_clipped_to_the_page() {
    let folder = Folder::new();
    folder.write(
        "a.svg",
        r#"<svg viewBox="0 0 9 9"><clipPath id="c"><rect width="9" height="9"/></clipPath>
        <g clip-path="url(#c)"><rect width="9" height="9" fill="red"/><path d="M1 1H5V5z"/></g></svg>"#,
    );
    assert_eq!(folder.inspect("a.svg")["segments"], 3);
}

#[test]
fn slips_get_the_right_spelling() {
    let folder = Folder::new();
    let albedo = |value| format!(r#"materials: {{"a": Diffuse(albedo: {value})}}"#);
    let circle = |fields| format!("geometry: [Circle({fields})]");
    let sky = |value| format!("lights: [Sky(color: {value})]");
    for (fields, meant) in [
        (albedo("0.5"), "Grey(0.5)"),
        (albedo("1"), "Grey(1)"),
        (albedo("0,5"), "Grey(0.5)"),
        (albedo("50%"), "Grey(0.5)"),
        (albedo("Grey(0,5)"), "0.5"),
        (albedo("(0.9, 0.5, 0.1)"), "Rgb(0.9, 0.5, 0.1)"),
        (albedo("[255, 128, 0]"), r#"Css("rgb(255, 128, 0)")"#),
        (sky(r#""red""#), r#"Css("red")"#),
        (sky("red"), r#"Css("red")"#),
        (sky("Css(red)"), r#""red""#),
        (sky("#ff8800"), r##"Css("#ff8800")"##),
        (sky(r##""#f80""##), r##"Css("#f80")"##),
        (sky("0xff8800"), r##"Css("#ff8800")"##),
        (sky("2700K"), "Blackbody(2700)"),
        (circle("center: (0, 0), radius: 1,5"), "1.5"),
        (circle("center: (0,5, 2), radius: 1"), "0.5"),
        (circle(r#"center: (0, 0), radius: "2""#), "2"),
        (circle("center: (0, 0), radius: 2mm"), "2"),
        (circle("center: (0, 0), radius = 2"), ":"),
        (circle("center: 1, 2, radius: 2"), "(1, 2)"),
        (circle("center: [1, 2], radius: 2"), "(1, 2)"),
        (circle("center: (1, 2), radius: 2, material: 'a'"), r#""a""#),
        ("lights: Sky()".into(), "[Sky()]"),
        ("lights: [Sky]".into(), "Sky()"),
        ("lights: [Spot(position: (0, 0), direction: 45deg)]".into(), "45"),
        ("lights: [Spot(position: (0, 0), direction: 45°)]".into(), "45"),
        ("geometry: [Polygon(points: (0, 0), (1, 0), (1, 1))]".into(), "[(0, 0), (1, 0), (1, 1)]"),
    ] {
        // The slip after it does not hide the first.
        for rest in ["", ", weld: '1'"] {
            folder.write("a.ron", format!("Scene({fields}{rest})"));
            assert_has(&folder.refusal(&["inspect", "a.ron"]), &format!("did you mean `{meant}`?"));
        }
    }
}

#[test]
fn a_scene_that_is_cut_short_is_refused() {
    let scene = r#"Scene(weld: 1,5, view: (min: [0, 'a'], max: #f"#;
    let folder = Folder::new();
    for text in [scene.into(), scene.replace("1,5", "1")] {
        for end in 1..=text.len() {
            assert_has(
                &folder.write("a.ron", &text[..end]).refusal(&["inspect", "a.ron"]),
                "a.ron:1:",
            );
        }
    }
}

#[test]
fn a_total_below_the_rays_is_no_ray() {
    let folder = Folder::new();
    folder.write("a.svg", ROOM);
    for (last, rays, warning) in [
        ("Total,3,4,1,1", 2, "rays.csv:4: skipped"),
        (",SUM:,4,,\nMean,1.5,2,0.5,0.5", 2, "rays.csv:5: skipped"),
        ("all rays,3,4,1,1", 3, "rays.csv:4: this row is the sum"),
        ("total,3,3,1,1\nd,1,1,1,1", 4, ""),
    ] {
        folder.write("rays.csv", format!("name,x,y,dx,dy\na,1,2,1,0\nb,2,2,0,1\n{last}\n"));
        let output = folder.output(&["trace", "a.svg", "--rays", "rays.csv", "-o", "hits.csv"]);
        let message = String::from_utf8(output.stderr).unwrap();
        assert_has(&message, warning);
        assert_eq!(message.contains("warning"), !warning.is_empty(), "{message}");
        assert_eq!(folder.read("hits.csv").lines().count(), 1 + rays, "{last}");
    }
}

#[test]
fn a_crowd_of_walls_is_refused_at_its_place() {
    let spoke = |step| {
        let (y, x) = (f64::from(step) * std::f64::consts::TAU / 30_000.0).sin_cos();
        format!("M500 500L{} {}", 500.0 + 500.0 * x, 500.0 + 500.0 * y)
    };
    let data: String = (0..30_000).map(spoke).collect();
    let folder = Folder::new();
    folder.write("a.svg", format!(r#"<svg><path fill="none" stroke="red" d="{data}"/></svg>"#));
    assert_has(&folder.refusal(&["inspect", "a.svg"]), "near (500.000000, 500.000000)");
}
