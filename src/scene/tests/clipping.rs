use std::f64::consts::PI;

use super::*;

fn clipped(clip: &str, shape: &str, fields: &str) -> Scene {
    drawing(
        &format!(r#"<clipPath id="c">{clip}</clipPath><g clip-path="url(#c)">{shape}</g>"#),
        fields,
    )
}

const SQUARE: &str = r#"<rect width="10" height="10"/>"#;

#[test]
fn lines_are_cut_and_those_on_the_edge_stay() {
    let lines = r#"<path d="M-5 5H15M-5 0H4M20 0V9" stroke="red" fill="none"/>"#;
    assert_near(length(&clipped(SQUARE, lines, "")), 14.0, 1e-9);
}

#[test]
fn a_filled_shape_is_closed_along_the_cut_and_keeps_its_normals() {
    let scene = clipped(SQUARE, r#"<circle r="6"/>"#, r#"material: "glass""#);
    assert_near(area(&scene), PI * 9.0, 1e-3);
    assert_near(length(&scene), 12.0 + PI * 3.0, 1e-3);
    let curved: Vec<_> = scene
        .pieces
        .iter()
        .filter_map(|piece| Some((piece.segment.a, piece.normals?[0])))
        .collect();
    assert!(
        curved.len() >= 60
            && curved.iter().all(|(at, normal)| (*at / 6.0 + *normal).length() < 1e-3)
    );
}

#[test]
fn a_stroked_loop_is_left_open_unless_it_is_a_volume() {
    let ring = r#"<circle r="6" fill="none" stroke="red"/>"#;
    assert_near(length(&clipped(SQUARE, ring, "")), PI * 3.0, 1e-3);
    assert_near(area(&clipped(SQUARE, ring, r#"material: "glass""#)), PI * 9.0, 1e-3);
}

#[test]
fn clips_of_every_make_leave_the_right_area() {
    let large = r#"<rect x="-20" y="-20" width="60" height="60"/>"#;
    let moved = r#"<rect x="5" y="5" width="10" height="10"/>"#;
    for (clip, shape, expected) in [
        (SQUARE.into(), SQUARE, 100.0),
        (SQUARE.into(), large, 100.0),
        (large.into(), SQUARE, 100.0),
        (SQUARE.into(), r#"<path d="M5 0H30V10H5z"/>"#, 50.0),
        (format!("{SQUARE}{moved}"), large, 175.0),
        (r#"<path clip-rule="evenodd" d="M0 0H10V10H0zM2 2H8V8H2z"/>"#.into(), large, 64.0),
        (r#"<path d="M0 0H10V10H0zM2 2H8V8H2z"/>"#.into(), large, 100.0),
        (r#"<path d="M0 0V10H10V0z" transform="scale(2 1)"/>"#.into(), large, 200.0),
        (r##"<use href="#u" x="5"/>"##.into(), r#"<rect id="u" width="10" height="10"/>"#, 50.0),
    ] {
        assert_near(area(&clipped(&clip, shape, "")), expected, 1e-9);
    }
    let nested = format!(
        r#"<clipPath id="c">{SQUARE}</clipPath><clipPath id="d" clip-path="url(#c)">{moved}</clipPath><g clip-path="url(#d)">{large}</g>"#
    );
    assert_near(area(&drawing(&nested, "")), 25.0, 1e-9);
    let relative = r#"<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width="0.5" height="1"/></clipPath>
        <path d="M10 10H30V20H10z" clip-path="url(#c)"/>"#;
    assert_bounds(&drawing(relative, ""), [10.0, 10.0, 20.0, 20.0]);
}

#[test]
fn what_is_off_the_page_stays_unless_cropped() {
    let line = r#"<line x1="50" y1="5" x2="150" y2="5" stroke="red"/>"#;
    assert_bounds(&drawing(line, ""), [50.0, 5.0, 150.0, 5.0]);
    assert_bounds(&drawing(line, "crop: true"), [50.0, 5.0, 100.0, 5.0]);
}
