use super::*;

/// Four shapes, and a label and a hidden layer that are left out.
const PLAN: &str = r##"
    <style>:root { --warm: #f00 } .door { stroke: var(--warm) } g > .door.open { fill: blue !important }</style>
    <defs><path id="leaf" class="door" d="M0 0h1v1z"/></defs>
    <g id="layer1" inkscape:label="Walls" fill="#0f0">
        <rect id="room" class="door open" style="fill: pink" width="9" height="9"/>
        <use id="front" href="#leaf" x="20"/>
    </g>
    <g id="Windows" class="outer" color="teal"><use href="#leaf" x="30" fill="currentColor"/><line x1="40" x2="50" stroke="black"/></g>
    <text class="label">Hall</text><g inkscape:label="Draft" style="display:none"><circle r="3"/></g>"##;

fn materials(rules: &str) -> String {
    let scene = drawing(PLAN, &format!("rules: [{rules}]"));
    scene.shapes.iter().map(|shape| shape.material.as_deref().unwrap_or("-")).collect()
}

#[test]
fn selectors_see_through_groups_use_and_css() {
    for (selector, expected) in [
        ("All", "aaaa"),
        ("Within(min: (0, 0), max: (30.5, 9))", "aa--"),
        ("At(4, 4)", "a---"),
        ("At(45, 0.2)", "---a"),
        (r#"Numbers("3 0-1 1")"#, "aa-a"),
        (r#"Id("room")"#, "a---"),
        (r#"Id("front")"#, "-a--"),
        (r#"Id("leaf")"#, "-aa-"),
        (r#"Class("door")"#, "aaa-"),
        (r#"Class("outer")"#, "--aa"),
        (r#"Layer("Walls")"#, "aa--"),
        (r#"Layer("layer1")"#, "aa--"),
        (r#"Layer("Windows")"#, "--aa"),
        (r##"Fill("#00f")"##, "a---"),
        (r#"Fill("lime")"#, "-a--"),
        (r#"Fill("rgb(0, 128, 128)")"#, "--a-"),
        (r#"Fill("none")"#, "---a"),
        (r#"Stroke("red")"#, "aaa-"),
        (r#"And([Class("door"), Not(Layer("Walls"))])"#, "--a-"),
        (r#"Or([Id("room"), Stroke("black")])"#, "a--a"),
    ] {
        assert_eq!(
            materials(&format!(r#"(select: {selector}, material: "a")"#)),
            expected,
            "{selector}"
        );
    }
}

#[test]
fn the_last_rule_that_matches_wins() {
    assert_eq!(
        materials(r#"(select: All, material: "a"), (select: Class("outer"), material: "b")"#),
        "aabb"
    );
    assert_eq!(
        materials(r#"(select: All, ignore: true), (select: Id("room"), material: "b")"#),
        "b"
    );
    assert_eq!(materials(r#"(select: Class("label"), ignore: true)"#), "----");
}

#[test]
fn from_svg_means_the_fill_or_else_the_stroke() {
    let colors: Vec<_> =
        drawing(PLAN, "").shapes.iter().map(|shape| shape.svg_color.unwrap()).collect();
    assert_eq!(colors, [[0, 0, 255], [0, 255, 0], [0, 128, 128], [0, 0, 0]]);
}

#[test]
fn a_selector_that_matches_nothing_lists_the_near_matches() {
    for (selector, expected) in [
        (r#"Layer("windows")"#, "no layer `windows`; did you mean `Windows`?"),
        (r#"Or([All, Not(Class("dor"))])"#, "no class `dor`; did you mean `door`?"),
        (r#"Id("Walls")"#, r#"did you mean `Layer("Walls")`?"#),
        (r##"Stroke("#fe0000")"##, "the nearest are `#ff0000`"),
        (r#"Fill("reddish")"#, "not a colour"),
        (r#"Layer("Draft")"#, "hidden"),
        ("At(70, 70)", "selects no shape"),
        ("Within(min: (5, 0), max: (1, 9))", "no such box"),
        (r#"Numbers("2-4")"#, "no shape 4"),
        (r#"Numbers("2-1")"#, "`2-1` is not a number or a rising range"),
        (r#"Class("label")"#, "`text: true`"),
        (r#"And([Id("room"), Id("front")])"#, "selects no shape"),
    ] {
        assert_error(
            try_drawing(PLAN, &format!(r#"rules: [(select: {selector}, material: "a")]"#)),
            expected,
        );
    }
}

#[test]
fn at_takes_the_topmost_shape_and_low_makes_no_wall_of_it() {
    let body = r#"<rect width="50" height="50" fill="tan"/><rect x="10" y="10" width="5" height="5"/>
        <rect x="30" y="30" width="9" height="9" fill="none" stroke="red"/>
        <rect x="-5" y="-5" width="70" height="70" fill="none" stroke="red"/>"#;
    for (point, side) in [("12, 12", 5.0), ("35, 35", 9.0), ("20, 20", 50.0), ("60, 60", 70.0)] {
        let scene = drawing(body, &format!("rules: [(select: At({point}), low: true)]"));
        assert_near(scene.low.iter().map(|line| line.length()).sum(), 4.0 * side, 1e-9);
        assert_near(length(&scene), 4.0 * (134.0 - side), 1e-9);
    }
}
