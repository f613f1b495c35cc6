//! The same files, as other programs save them.

use std::io::Write;

use super::*;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn encodings(text: &str) -> [Vec<u8>; 7] {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into(),
        format!("\n{text}\u{1a}").replace('\n', "\r").into(),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        gzip(text.as_bytes()),
    ]
}

#[test]
fn every_encoding_gives_the_same_scene() {
    let folder = Folder::copy_of("tests/fixtures/scene-v1");
    folder.write(
        "scene.ron",
        folder.read("scene.ron").replace("select: All", r#"select: Layer("Façade")"#),
    );
    let look = || {
        let report = folder.inspect("scene.ron");
        [&report["materials"], &report["bounds"], &report["drawings"][0]["layers"]]
            .map(Value::clone)
    };
    let clean = look();
    for name in ["scene.ron", "plan.svg", "corner.poly"] {
        for bytes in encodings(&folder.read(name)) {
            folder.write(name, bytes);
            assert_eq!(look(), clean, "{name}");
        }
    }
}

#[test]
fn declared_code_pages_and_entities_are_followed() {
    let svg = r#"<?xml version="1.0" encoding="windows-1251"?>
        <!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
        <!ENTITY ns_svg "http://www.w3.org/2000/svg"><!ENTITY st0 "fill:none;stroke:#F00">]>
        <svg xmlns="&ns_svg;"><g id="Стены"><path style="&st0;" d="M0 0H1V1"/></g></svg>"#;
    let report =
        Folder::new().write("a.svg", encoding_rs::WINDOWS_1251.encode(svg).0).inspect("a.svg");
    assert_eq!(report["segments"], 2);
    assert_eq!(report["drawings"][0]["layers"][0]["name"], "Стены");
    assert_eq!(report["drawings"][0]["strokes"][0]["name"], "#ff0000");
}

#[test]
fn paths_may_have_capitals_spaces_accents_and_backslashes() {
    let folder = Folder::new();
    folder.write("Mes plans/rez/l'étage 1.SVGZ", gzip(ROOM.as_bytes()));
    for path in ["rez/l'étage 1.SVGZ", r"rez\l'étage 1.SVGZ", r".\\rez\\l\'étage 1.SVGZ"] {
        folder.write("Mes plans/A.RON", format!(r#"Scene(geometry: [Svg(path: "{path}")])"#));
        assert_eq!(folder.inspect("Mes plans/A.RON")["segments"], 4);
    }
}

#[test]
fn a_poly_file_may_leave_its_vertices_to_a_node_file() {
    let folder = Folder::new();
    folder
        .write("A.1.NODE", "3 2 0 0\n0 0 0\n1 2 0\n2 2 3\n")
        .write("A.1.POLY", "0 2 0 1\n2 1\n0 0 1 1\n1 1 2 1\n0\n");
    let report = folder.inspect("A.1.POLY");
    assert_eq!((&report["segments"], &report["bounds"]["max"]), (&2.into(), &[2.0, 3.0].into()));
    assert_eq!(folder.inspect("A.1.NODE")["points"], 3);
}
