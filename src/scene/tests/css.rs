//! Where CSS is applied, the expected values are what Chromium shows.

use super::*;
use crate::drawing::Omission;

/// A rectangle of 20 by 10 at (40, 10), after a sibling that draws nothing.
fn styled(sheet: &str, attributes: &str) -> Scene {
    let rect =
        format!(r#"<rect id="r" class="a b" x="40" y="10" width="20" height="10" {attributes}/>"#);
    drawing(&format!(r#"<style>{sheet}</style><g><desc/>{rect}</g>"#), "")
}

fn left_out(scene: &Scene) -> Vec<(Omission, usize)> {
    scene.drawings[0].left_out.iter().map(|it| (it.kind, it.count)).collect()
}

#[test]
fn the_cascade_picks_the_paint_that_a_browser_does() {
    // Blue must win each time.
    for (sheet, attributes) in [
        ("* { fill: blue }", r#"fill="red""#),
        ("#r { fill: blue } .a.b { fill: red }", ""),
        (".b { fill: red } .a { FILL: /* ; */ Blue }", ""),
        ("rect { fill: blue ! important }", r#"style="fill: red""#),
        ("rect { fill: red !important }", r#"style="fill: blue !important""#),
        ("rect { fill: blue; fill: nonsense }", r#"fill="red""#),
        ("rect { fill: red; fill: color(srgb 0 0 1) }", ""),
        ("g { color: blue } rect { color: currentcolor }", r#"fill="currentcolor""#),
        ("g { fill: blue } rect { fill: unset }", r#"fill="red""#),
        ("desc ~ :is(rect, path):not(.c):nth-child(2) { fill: blue }", ""),
        (":where(#r) { fill: red } rect { fill: blue } rect:hover { fill: red }", ""),
        ("[class~='b'] { fill: blue } [id='}'] { fill: red }", ""),
        ("@media screen { @media not print { rect { fill: blue } } }", ""),
        ("@media print, (prefers-color-scheme: light) { rect { fill: blue } }", ""),
        ("@media (prefers-color-scheme: dark) { rect { fill: red } }", r#"fill="blue""#),
        ("@media print and (min-width: 5px) { rect { fill: red } }", r#"fill="blue""#),
        (r#"</style><style media="print">rect { fill: red }"#, r#"fill="blue""#),
        ("g { /* </style><style>rect { fill: blue }", ""),
        ("@supports (fill: red) and (not (not (--a: b))) { rect { fill: blue } }", ""),
        ("rect { fill: blue } @layer a { #r { fill: red } }", ""),
        ("@layer a, b; @layer b { rect { fill: blue } } @layer a { #r { fill: red } }", ""),
        ("@layer a { rect { fill: blue } @layer b { #r { fill: red } } }", ""),
        ("@layer a { rect { fill: blue !important } } #r { fill: red !important }", ""),
        (":root { --a: blue; --b: var(--a) } rect { --a: red; fill: var(--b) }", ""),
        ("rect { --a: var(--b); --b: var(--a); fill: var(--a, blue) }", ""),
        ("g { --n: 255 }", r#"fill="rgb(0, 0, var(--n))""#),
    ] {
        let scene = styled(sheet, attributes);
        assert_eq!(scene.shapes[0].svg_color, Some([0, 0, 255]), "{sheet} {attributes}");
        let unread = sheet.contains("nonsense").then_some((Omission::BadValues, 1));
        assert_eq!(left_out(&scene), unread.as_slice(), "{sheet}");
    }
}

#[test]
fn a_missing_variable_leaves_the_inherited_value() {
    let scene = styled("g { fill: blue } rect { fill: var(--none) }", r#"fill="red""#);
    assert_eq!(scene.shapes[0].svg_color, Some([0, 0, 255]));
    assert_eq!(left_out(&scene), [(Omission::BadValues, 1)]);
}

#[test]
fn css_moves_shapes_as_in_a_browser() {
    for (style, attribute, bounds) in [
        ("translate: 10px 20px", "", [50.0, 30.0, 70.0, 40.0]),
        ("translate: 10%", "scale(2)", [90.0, 20.0, 130.0, 40.0]),
        ("scale: 2 50%; rotate: 0.25turn; translate: 1in", "", [86.0, 80.0, 91.0, 120.0]),
        ("transform: none", "scale(2)", [40.0, 10.0, 60.0, 20.0]),
        ("transform: translate3d(1px, 2px, 0) skewX(45deg)", "", [51.0, 12.0, 81.0, 22.0]),
        (
            "transform-box: fill-box; transform-origin: 50% 50%",
            "rotate(90)",
            [45.0, 5.0, 55.0, 25.0],
        ),
        (
            "transform-box: fill-box; transform: translate(50%) scale(2)",
            "",
            [50.0, 10.0, 90.0, 30.0],
        ),
        ("transform-origin: center; scale: 2", "", [30.0, -30.0, 70.0, -10.0]),
    ] {
        let scene = styled("", &format!(r#"style="{style}" transform="{attribute}""#));
        assert_bounds(&scene, bounds);
        assert_eq!(left_out(&scene), [], "{style}");
    }
}

#[test]
fn a_value_that_is_not_read_gives_way_with_a_warning() {
    for style in [
        "transform: translate(1em, 0)",
        "transform: rotate(45)",
        "transform: rotateX(30deg)",
        "transform-box: stroke-box",
        "clip-path: inset(1em)",
        "stroke-width: calc(1px + 1%)",
    ] {
        let scene = styled("", &format!(r#"style="{style}" transform="translate(5)""#));
        assert_bounds(&scene, [45.0, 10.0, 65.0, 20.0]);
        assert_eq!(left_out(&scene), [(Omission::BadValues, 1)], "{style}");
    }
}

#[test]
fn rules_that_are_not_applied_are_counted() {
    let long = "g ".repeat(5000) + "rect { display: none }";
    for sheet in [
        "@import 'other.css';",
        "@media (min-width: 5px) { rect { display: none } }",
        "@supports (gap: 1px) { rect { display: none } }",
        "@container (width > 1px) { rect { display: none } }",
        "g:has(rect) { display: none }",
        "g { rect:first-of-type { display: none } }",
        &long,
    ] {
        assert_eq!(left_out(&styled(sheet, "")), [(Omission::CssRules, 1)], "{sheet:.60}");
    }
    let deep = "@media all {".repeat(100_000) + "rect { display: none }";
    assert!(matches!(left_out(&styled(&deep, ""))[..], [(Omission::CssRules, _)]));
    let linked = r#"<?xml-stylesheet href="a.css"?><svg><path d="M0 0H1V1"/></svg>"#;
    assert_eq!(left_out(&Scene::from_text("a.svg", linked).unwrap()), [(Omission::BrokenLinks, 1)]);
}

#[test]
fn variables_that_double_at_each_step_end_in_a_warning() {
    let doubling: String =
        (0..60).map(|n| format!("--{}: var(--{n}) var(--{n});", n + 1)).collect();
    let scene = styled(&format!("rect {{ --0: a; {doubling} fill: var(--60) }}"), "");
    assert_eq!(left_out(&scene), [(Omission::BadValues, 1)]);
}

#[test]
fn matching_stops_at_the_limit_on_steps() {
    let rule = format!(":is({}b) ~ g {{ fill: red }}", "a, ".repeat(1000));
    let body = format!("<style>{rule}</style>{}", "<g/>".repeat(2000));
    assert_error(try_drawing(&body, ""), "more steps to match than the limit");
}
