use super::*;

#[test]
fn geometry_lies_where_the_drawing_shows_it() {
    let square = r#"<rect id="s" width="10" height="10"/>"#;
    let cases = [
        (
            format!(
                r#"<g transform="translate(10 20)"><g transform="scale(2) rotate(90)">{square}</g></g>"#
            ),
            [-10.0, 20.0, 10.0, 40.0],
        ),
        (
            format!(r##"<defs>{square}</defs><use href="#s" x="5" y="7" transform="scale(2)"/>"##),
            [10.0, 14.0, 30.0, 34.0],
        ),
        (
            format!(r##"<defs>{square}</defs><use xlink:href="#s" x="50%" y="0.5in"/>"##),
            [50.0, 48.0, 60.0, 58.0],
        ),
        (
            format!(
                r##"<symbol id="y" viewBox="0 0 10 10">{square}</symbol><use href="#y" x="5" width="40" height="20"/>"##
            ),
            [15.0, 0.0, 35.0, 20.0],
        ),
        (
            format!(
                r#"<svg x="10" y="10" width="20" height="20" viewBox="5 5 10 10">{square}</svg>"#
            ),
            [10.0, 10.0, 20.0, 20.0],
        ),
        (
            r#"<rect x="10%" y="2.54cm" width="50%" height="3pt"/>"#.into(),
            [10.0, 96.0, 60.0, 100.0],
        ),
        (
            format!("<style>#s {{ transform: translateX(5px) rotate(180deg) }}</style>{square}"),
            [-5.0, -10.0, 5.0, 0.0],
        ),
        (
            r#"<rect width="10" height="4" transform="rotate(90)" transform-origin="10 0"/>"#
                .into(),
            [6.0, -10.0, 10.0, 0.0],
        ),
        (r#"<path d="M10 10a5 5 0 1 0 10 0 5 5 0 1 0-10 0"/>"#.into(), [10.0, 5.0, 20.0, 15.0]),
        (r#"<path d="m1 1h2v2zl-1 5h3z"/>"#.into(), [0.0, 1.0, 3.0, 6.0]),
        (
            format!(
                r#"<switch><foreignObject requiredExtensions="x"/>{square}<circle r="50"/></switch>"#
            ),
            [0.0, 0.0, 10.0, 10.0],
        ),
    ];
    for (body, bounds) in cases {
        assert_bounds(&drawing(&body, ""), bounds);
    }
}

#[test]
fn coordinates_are_user_units_whatever_the_page_size() {
    for root in [
        r#"width="210mm" height="297mm" viewBox="-50 20 70 99""#,
        r#"width="100%" height="100%""#,
        r#"width="4in" height="0""#,
        "",
    ] {
        let svg = format!(r#"<svg {root}><path d="M-3 25H7V40z"/></svg>"#);
        assert_bounds(&Scene::from_text("a.svg", svg).unwrap(), [-3.0, 25.0, 7.0, 40.0]);
    }
}

#[test]
fn map_coordinates_keep_their_precision() {
    let svg = r#"<svg viewBox="500000 4000000 20 20"><path d="M500001.01 4000001.02h0.03v5z"/>
        <g transform="translate(500010.04 4000010.05)"><circle r="0.01"/></g></svg>"#;
    assert_bounds(
        &Scene::from_text("a.svg", svg).unwrap(),
        [500001.01, 4000001.02, 500010.05, 4000010.06],
    );
}

#[test]
fn a_drawing_is_flipped_scaled_turned_and_then_moved() {
    let transform = "transform: (flip_y: true, scale: 2, rotate: 90, translate: (100, 0))";
    let scene = drawing(r#"<rect x="1" y="2" width="3" height="4"/>"#, transform);
    assert_bounds(&scene, [104.0, 2.0, 112.0, 8.0]);
}

#[test]
fn everything_left_out_is_counted() {
    let scene = drawing(
        r##"<style>.off { display: none } a:has(b) { fill: red }</style>
        <filter id="f"/><mask id="m"/><marker id="k"><path d="M0 0h99v99z"/></marker><pattern id="p"/>
        <rect width="100" height="100" fill="white"/>
        <path d="M1 1H9 L oops" fill="none" stroke="red" filter="url(#f)" mask="url(#m)" marker-end="url(#k)" stroke-dasharray="1"/>
        <rect x="1" y="1" width="8" height="1" fill="url(#p)" transform="sideways"/>
        <g class="off"><circle r="50"/><circle r="60"/></g><circle r="70" opacity="0"/><line x2="90"/>
        <circle r="80" visibility="hidden"/><rect width="0" height="90"/><text>A</text><image href="a.png"/>
        <use href="other.svg#a"/><g id="g"><use href="#g"/></g>"##,
        "",
    );
    assert_bounds(&scene, [1.0, 1.0, 9.0, 2.0]);
    let counts: Vec<_> =
        scene.drawings[0].left_out.iter().map(|it| format!("{:?} {}", it.kind, it.count)).collect();
    assert_eq!(
        counts.join(", "),
        "BadPathData 1, BadValues 1, BrokenLinks 2, EmptyShapes 1, Text 1, Markers 1, Images 1, Masks 1, \
         Filters 1, Patterns 1, Dashes 1, CssRules 1, Hidden 2, Invisible 3, Background 1"
    );
    assert!(
        scene.warnings[0].contains("1 stretch of bad path data (line 5)"),
        "{:?}",
        scene.warnings
    );
}

#[test]
fn only_plain_paint_behind_everything_is_a_background() {
    let dot = r#"<circle cx="50" cy="50" r="1"/>"#;
    let page = |paint: &str| format!(r#"<rect id="page" width="100" height="100" {paint}/>"#);
    let white = page(r#"fill="white""#);
    assert_eq!(drawing(&format!("{white}{dot}"), "").shapes.len(), 1);
    for (body, fields, shapes) in [
        (format!("{white}{dot}"), "background: true", 2),
        (format!("{white}{dot}"), r#"rules: [(select: Id("page"), material: "a")]"#, 2),
        (format!("{white}{dot}"), r#"rules: [(select: Fill("white"), material: "a")]"#, 2),
        (format!("{white}{dot}"), r#"rules: [(select: All, material: "a")]"#, 1),
        (format!("{dot}{white}"), "", 2),
        (page(r#"fill="white" stroke="black""#) + dot, "", 2),
        (page("") + dot, "", 1),
        (white.clone(), "", 1),
        (page(r#"fill="white" rx="8""#) + dot, "", 1),
        (page(r#"fill="white" rx="50""#) + dot, "", 2),
    ] {
        assert_eq!(drawing(&body, fields).shapes.len(), shapes, "{body} {fields}");
    }
}

#[test]
fn a_fill_closes_its_outline_and_a_stroke_does_not() {
    assert_near(length(&drawing(r#"<path d="M0 0H3V4"/>"#, "")), 12.0, 1e-12);
    let open = drawing(r#"<path d="M0 0H3V4" fill="none" stroke="red"/>"#, "");
    assert_near(length(&open), 7.0, 1e-12);
    assert!(open.pieces.iter().all(|piece| !piece.closed));
}

#[test]
fn strokes_become_the_outline_of_their_paint() {
    let cross = r#"<path d="M0 5H10M5 0V10" fill="none" stroke="red" stroke-width="2" transform="scale(3)"/>"#;
    let scene = drawing(cross, "strokes: Outline");
    assert_near(area(&scene), 36.0 * 9.0, 1e-9);
    assert_near(length(&scene), 40.0 * 3.0, 1e-9);
    let ring = drawing(
        r#"<circle r="20" fill="none" stroke="red" stroke-width="4"/>"#,
        "rules: [(select: All, strokes: Outline)]",
    );
    assert_near(area(&ring), std::f64::consts::TAU * 20.0 * 4.0, 2e-3);
}

#[test]
fn a_hairline_stays_a_line_when_outlines_are_asked_for() {
    let scene =
        drawing(r#"<path d="M0 0H50" stroke="red" stroke-width="1e-5"/>"#, "strokes: Outline");
    assert_near(length(&scene), 50.0, 1e-12);
}

#[test]
fn markers_are_drawn_on_request_with_their_owners_material() {
    let body = r#"<marker id="k" markerUnits="userSpaceOnUse" overflow="visible"><path d="M0 0h5v5z"/></marker>
        <g marker-end="url(#k)"><path id="p" d="M0 0H10" stroke="red"/></g>"#;
    let scene = drawing(body, r#"markers: true, rules: [(select: Id("p"), material: "b")]"#);
    assert_bounds(&scene, [0.0, 0.0, 15.0, 5.0]);
    assert!(scene.shapes.iter().all(|shape| shape.material.as_deref() == Some("b")));
}

#[test]
fn text_on_request_is_drawn_or_reported_as_having_no_font() {
    let body = r#"<line y2="1" stroke="red"/><text id="t" x="20" y="60" font-size="40">H</text>"#;
    let scene = drawing(body, r#"text: true, material: "a""#);
    match &scene.warnings[..] {
        [] => assert!(
            (35.0..60.0).contains(&scene.walls.bounds().max.x),
            "{:?}",
            scene.walls.bounds()
        ),
        warnings => assert!(warnings[0].contains("no font")),
    }
}

#[test]
fn a_drawing_opens_no_other_file() {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.svg");
    std::fs::write(
        &other,
        r#"<svg xmlns="http://www.w3.org/2000/svg"><circle id="c" r="50"/></svg>"#,
    )
    .unwrap();
    let other = other.display();
    let body = format!(
        r#"<rect width="1" height="1"/><image href="{other}" width="9" height="9"/><use href="{other}#c"/>"#
    );
    assert_bounds(&drawing(&body, ""), [0.0, 0.0, 1.0, 1.0]);
    let entity = format!(r#"<!DOCTYPE svg [<!ENTITY x SYSTEM "{other}">]><svg>&x;</svg>"#);
    assert_error(Scene::from_text("a.svg", entity), "unknown entity");
}

#[test]
fn paints_of_two_colour_schemes_are_the_light_one_and_unreadable_ones_give_way() {
    for (style, color) in [
        ("light-dark(rgb(0, 0, 255), rgb(255, 255, 255))", [0, 0, 255]),
        ("light-dark(var(--paper, #0f0), var(--ink, #000))", [0, 255, 0]),
        ("oklch(1 0 0)", [255, 255, 255]),
        ("device-cmyk(0 0 0 1)", [255, 0, 0]),
    ] {
        let scene = drawing(&format!(r#"<line x2="9" stroke="red" style="stroke: {style}"/>"#), "");
        assert_eq!(scene.shapes[0].svg_color, Some(color), "{style}");
    }
}

#[test]
fn layers_are_found_by_the_names_that_their_editors_show() {
    let body = r#"<g id="_x31_st_floor"><line x2="9" stroke="red"/></g>
        <g xmlns:lc="https://librecad.org" lc:layername="Doors"><line y2="9" stroke="red"/></g>"#;
    let rules = r#"rules: [(select: Layer("1st floor"), material: "a"), (select: Layer("Doors"), material: "b")]"#;
    let shapes = drawing(body, rules).shapes;
    assert_eq!([0, 1].map(|shape| shapes[shape].material.as_deref()), [Some("a"), Some("b")]);
}
