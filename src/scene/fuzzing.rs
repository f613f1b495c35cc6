//! Entry points for the targets in `fuzz/`. An error is a fine answer; a panic or a hang is not.

use super::{Scene, import, parse, place, rays};
use crate::geometry::{Point, Segment, audit};
use crate::input::limits;
use crate::input::text::TextFile;

fn check(loaded: crate::Result<Scene>) {
    match loaded {
        // The audit takes quadratic time.
        Ok(scene) if scene.walls.len() < 300 && scene.pieces.len() < 300 => {
            let segments: Vec<_> = scene.pieces.iter().map(|piece| piece.segment).collect();
            audit(&segments, &scene.walls).unwrap();
        }
        Ok(_) => {}
        Err(error) => assert!(error.to_string().contains("input."), "no file is named: {error}"),
    }
}

/// A scene file. One that names other files is only parsed.
pub fn scene(bytes: &[u8]) {
    let Ok(mut file) = TextFile::decode("input.ron".as_ref(), bytes.into(), 1 << 20) else {
        return;
    };
    if file.text.contains("path") {
        _ = parse::parse(&mut file);
        place::error_in(&file, "geometry.0.rules.1.select", "");
    } else {
        check(super::load::from_text(file));
    }
}

/// A drawing. Its length picks the options.
pub fn svg(bytes: &[u8]) {
    if bytes.len().is_multiple_of(2) {
        return check(Scene::from_text("input.svg", bytes));
    }
    let Ok(file) = TextFile::decode("input.svg".as_ref(), bytes.into(), limits::FILE_BYTES) else {
        return;
    };
    let description = super::Description::default();
    let options = import::Options {
        strokes: super::rules::Strokes::Outline,
        crop: true,
        ..Default::default()
    };
    let extras = crate::drawing::svg::Options { text: false, markers: true };
    _ = super::builder::Builder::new(&description, &file).add_file(
        crate::drawing::Format::Svg,
        &file,
        kurbo::Affine::IDENTITY,
        extras,
        &options,
    );
}

/// A DXF, ASCII or binary.
pub fn dxf(bytes: &[u8]) {
    check(Scene::from_text("input.dxf", bytes));
}

/// A battle map.
pub fn vtt(bytes: &[u8]) {
    check(Scene::from_text("input.dd2vtt", bytes));
}

/// A scene of Ray Optics Simulation.
pub fn ray_optics(bytes: &[u8]) {
    check(Scene::from_text("input.json", bytes));
}

/// A Triangle file of either kind.
pub fn triangle(bytes: &[u8]) {
    check(Scene::from_text("input.poly", bytes));
    check(Scene::from_text("input.node", bytes));
}

/// A file of rays.
pub fn rays(bytes: &[u8]) {
    let read = TextFile::decode("input.csv".as_ref(), bytes.into(), 1 << 20)
        .and_then(|file| rays::parse_rays(&file, &drop));
    assert!(
        read.iter()
            .flatten()
            .all(|ray| ray.iter().all(|value| value.is_finite()) && ray[2..] != [0.0; 2])
    );
}

/// Segments between the nodes of a coarse grid, nudged by about the weld so that they nearly meet.
pub fn repair(bytes: &[u8]) {
    let Some((&[weld, place], rest)) = bytes.split_first_chunk() else { return };
    let (scale, offset) =
        [(1.0, 0.0), (1e-6, 0.0), (1.0, 1e6), (1e6, -1e6)][usize::from(place % 4)];
    let weld = if weld < 128 { 0.0 } else { 0.5_f64.powi(i32::from(weld % 32)) };
    let point = |[node, nudge, size]: [u8; 3]| {
        let grid = |byte: u8| Point::new(f64::from(byte & 15), f64::from(byte >> 4)) / 15.0;
        (grid(node) + grid(nudge) * 0.5_f64.powi(i32::from(size % 56))) * scale
            + Point::new(offset, offset)
    };
    let points: Vec<_> = rest.as_chunks().0.iter().copied().map(point).take(48).collect();
    let segments: Vec<_> = points.as_chunks().0.iter().map(|&[a, b]| Segment { a, b }).collect();
    let walls = crate::geometry::repair(&segments, &[], weld * scale).unwrap();
    audit(&segments, &walls).unwrap();
}
