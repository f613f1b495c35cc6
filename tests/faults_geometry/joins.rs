//! Rules that join strokes.

use crate::common::*;

const BENCH: &str = "lights: [Beam(position: (10, 50), width: 16)],
    detectors: [(from: (100, 48), to: (100, 52), bins: 1)]";

fn lens(strokes: &[&str], join: bool) -> flatlight::Scene {
    let paths: String = strokes.iter().map(|data| format!(r#"<path d="{data}"/>"#)).collect();
    let rules = format!(r#"rules: [(select: Layer("Lens"), material: "glass", join: {join})]"#);
    drawn(&format!(r#"<g id="Lens" fill="none" stroke="red">{paths}</g>"#), &rules, BENCH)
}

#[test]
fn strokes_in_any_order_and_direction_make_the_lens_that_one_outline_does() {
    let whole = power(lens(&["M48 30L52 30A50 50 0 0 1 52 70L48 70A50 50 0 0 1 48 30Z"], false));
    assert!(whole > 0.85, "{whole}");
    let sides = [
        ["M48 30L52 30", "M52 30.001L48 30"],
        ["M52 30A50 50 0 0 1 52 70", "M52 70A50 50 0 0 0 52 30"],
        ["M52 70L48 70", "M48.001 70L52 70"],
        ["M48 70A50 50 0 0 1 48 30", "M48 30A50 50 0 0 0 48 70"],
    ];
    for turned in 0..16 {
        let mut strokes = [0, 1, 2, 3].map(|side| sides[side][turned >> side & 1]);
        strokes.swap(turned % 3, 3);
        let scene = lens(&strokes, true);
        assert_eq!(scene.warnings(), [""; 0]);
        assert_near(power(scene), whole, 0.01, &strokes.join(" "));
    }
}

#[test]
fn open_glass_is_warned_of_and_a_stray_stroke_spoils_no_loop() {
    let arcs = ["M50 30A50 50 0 0 1 50 70", "M50 30L50 20", "M50 30A50 50 0 0 0 50 70"];
    assert!(lens(&arcs, false).warnings()[0].contains("`join: true`"));
    assert!(power(lens(&arcs, false)) < 0.3);
    assert!(lens(&arcs, true).warnings()[0].contains("open lines"));
    assert!(power(lens(&arcs, true)) > 0.85);
}
