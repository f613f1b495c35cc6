use kurbo::{Affine, ParamCurve, Point, Rect};

use crate::drawing::{Drawing, Format, Omission};
use crate::error::{ErrorKind, Result};

/// Words become lines.
fn file(tables: &str, blocks: &str, entities: &str) -> String {
    let sections = [("TABLES", tables), ("BLOCKS", blocks), ("ENTITIES", entities)];
    let text = sections.map(|(name, body)| format!("0 SECTION 2 {name} {body} 0 ENDSEC ")).concat();
    text.split_whitespace().chain(["0", "EOF"]).collect::<Vec<_>>().join("\n")
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<Drawing> {
    let file = Format::Dxf.decode("a.dxf".as_ref(), bytes.into())?;
    Format::Dxf.read(&file, Affine::IDENTITY, Default::default())
}

fn drawn(entities: &str) -> Drawing {
    read(file("", "", entities)).unwrap()
}

fn layers(drawing: &Drawing) -> Vec<&str> {
    let own = |element| drawing.lineage(element).next().unwrap().layers[0].as_str();
    drawing.figures.iter().map(|figure| own(figure.element)).collect()
}

#[track_caller]
fn assert_bounds(drawing: &Drawing, expected: [f64; 4]) {
    let all = drawing.figures.iter().map(|figure| figure.bounds()).reduce(|a, b| a.union(b));
    let Rect { x0, y0, x1, y1 } = all.unwrap();
    let found = [x0, y0, x1, y1];
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-5), "{found:?}");
}

#[test]
fn every_kind_of_circle_is_round_to_a_millionth() {
    for entity in [
        "0 CIRCLE 40 1",
        "0 ARC 40 1 50 350 51 200",
        "0 ELLIPSE 11 0.6 21 0.8 40 1 41 0 42 6.283185",
        "0 LWPOLYLINE 70 1 10 1 20 0 42 1 10 -1 20 0 42 1",
        "0 LWPOLYLINE 10 0 20 1 42 -0.41421356237 10 1 20 0",
        "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.70710678119 41 1 \
         10 1 20 0 10 1 20 1 10 0 20 1",
        "0 HATCH 70 1 91 1 92 1 93 1 72 2 10 0 20 0 40 1 50 0 51 360 73 0 97 0 75 0 98 1 10 9 20 9",
    ] {
        let path = drawn(entity).figures[0].placed();
        assert!(path.segments().count() >= 3, "{entity}");
        for (curve, step) in path.segments().flat_map(|curve| (0..8).map(move |t| (curve, t))) {
            let radius = curve.eval(f64::from(step) / 8.0).distance(Point::ZERO);
            assert!((radius - 1.0).abs() < 1.1e-6, "{entity}: {radius}");
        }
    }
}

#[test]
fn blocks_are_moved_mirrored_and_arrayed() {
    let blocks = "0 BLOCK 2 Leaf 10 1 20 0 0 LINE 10 1 20 0 11 3 21 1 0 ENDBLK \
                  0 BLOCK 2 Door 0 INSERT 2 LEAF 50 90 0 ENDBLK";
    let placed = |insert: &str| read(file("", blocks, &format!("0 INSERT {insert}"))).unwrap();
    assert_bounds(&placed("2 Leaf 10 5 41 -2"), [1.0, 0.0, 5.0, 1.0]);
    assert_bounds(&placed("2 Leaf 10 5 230 -1"), [-7.0, 0.0, -5.0, 1.0]);
    assert_bounds(&placed("2 Leaf 41 2 70 3 44 10 71 2 45 5"), [0.0, 0.0, 24.0, 6.0]);
    let nested = placed("2 Door 42 3");
    assert_bounds(&nested, [-1.0, 0.0, 0.0, 6.0]);
    let names = nested.lineage(nested.figures[0].element).flat_map(|names| &names.classes);
    assert_eq!(names.collect::<Vec<_>>(), ["Leaf", "Door"]);
}

#[test]
fn layers_and_colours_pass_through_inserts() {
    let tables = "0 LAYER 2 Red 62 1 0 LAYER 2 Ink 62 7 0 LAYER 2 Off 62 -3 0 LAYER 2 Ice 70 1";
    let blocks = "0 BLOCK 2 B 0 LINE 8 0 11 1 0 LINE 8 ink 11 1 0 LINE 8 Ink 62 0 11 1 0 ENDBLK";
    let on =
        |layer| read(file(tables, blocks, &format!("0 INSERT 2 B 8 {layer} 420 258"))).unwrap();
    let red = on("RED");
    assert_eq!(layers(&red), ["Red", "Ink", "Ink"]);
    let colors: Vec<_> = red.figures.iter().map(|line| line.stroke_ink().unwrap().rgb).collect();
    assert_eq!(colors, [[255, 0, 0], [0, 0, 0], [0, 1, 2]]);
    assert_eq!(layers(&on("Off")), ["Ink", "Ink"]);
    assert!(on("Ice").figures.is_empty());
}

#[test]
fn annotations_are_counted_and_text_is_kept() {
    let drawing = drawn(
        r"0 DIMENSION 0 HATCH 70 0 0 LINE 67 1 11 1 0 3DSOLID 0 INSERT 2 Lost
          0 MTEXT 10 3 20 4 40 2 71 5 3 {\fArial;K\U+00FC 1 che}\P9%%d",
    );
    let reasons: Vec<_> = drawing.elements.iter().filter_map(|element| element.if_absent).collect();
    use Omission::{Annotations, BrokenLinks, Entities, Labels, PatternHatches};
    assert_eq!(reasons, [Annotations, PatternHatches, Entities, BrokenLinks, Labels]);
    assert!(drawing.figures.is_empty());
    let label = &drawing.labels[0];
    assert_eq!((&label.text[..], label.anchor), ("Küche\n9°", (0.5, 0.5).into()));
    assert_eq!(label.transform * Point::new(1.0, 1.0), Point::new(5.0, 2.0));
}

#[test]
fn a_width_is_a_stroke() {
    let drawing = drawn("0 LWPOLYLINE 43 0.25 10 0 20 0 10 4 20 0");
    assert_eq!(drawing.figures[0].stroke.as_ref().unwrap().pen.width, 0.25);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let whole = file("", "", "0 LINE 11 1");
    for (text, expected) in [
        (file("", "", "0 LINE 11 nan"), "a.dxf:20:1: code 11 of this LINE must be a finite"),
        (file("", "", "0 LINE 11 0 LINE"), "a.dxf:21:1: expected a group code"),
        (file("", "", "0 SPLINE 71 3 10 0 10 1"), "a.dxf:18:1: a spline needs"),
        (whole[..whole.len() - 15].into(), "cut short"),
        ("<svg/>".into(), "not a DXF"),
        (String::new(), "no ENTITIES"),
        ("AC1032\0\0".into(), "dwg2dxf"),
        ("AutoCAD Binary DXF\r\n\x1a\0\0\0SECTION\0\x0a\0\x01".into(), "at byte 32"),
    ] {
        let message = read(text).err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn blocks_cannot_expand_without_end() {
    let circular = read(file("", "0 BLOCK 2 A 0 LINE 11 1 0 INSERT 2 A 0 ENDBLK", "0 INSERT 2 A"));
    assert_eq!(circular.unwrap().figures.len(), 1);
    let link = |index| format!("0 BLOCK 2 B{index} 0 INSERT 2 B{} 0 ENDBLK ", index + 1);
    let chain: String = (0..300).map(link).collect();
    for text in [
        file("", &chain, "0 INSERT 2 B0"),
        file("", "0 BLOCK 2 A 0 ENDBLK", "0 INSERT 2 A 70 30000 71 30000 44 1 45 1"),
    ] {
        assert_eq!(read(text).err().unwrap().kind(), ErrorKind::Limit);
    }
}
