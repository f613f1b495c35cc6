mod clipping;
mod css;
mod curves;
mod dirty;
mod drawings;
mod formulas;
mod readers;
mod rules;

use super::Scene;
use crate::error::Result;
use crate::geometry::Point;

/// Loads `body` on a page of 100 by 100, through an `Svg` entry with more `fields`. The scene has
/// the materials `a`, `b` and `glass`.
fn try_drawing(body: &str, fields: &str) -> Result<Scene> {
    let folder = tempfile::tempdir().unwrap();
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" viewBox="0 0 100 100">{body}</svg>"#
    );
    std::fs::write(folder.path().join("plan.svg"), svg).unwrap();
    let materials = r#"{"a": Diffuse(), "b": Mirror(), "glass": Glass()}"#;
    let ron =
        format!(r#"Scene(geometry: [Svg(path: "plan.svg", {fields})], materials: {materials})"#);
    Scene::from_text(folder.path().join("scene.ron"), ron)
}

fn drawing(body: &str, fields: &str) -> Scene {
    try_drawing(body, fields).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_bounds(scene: &Scene, expected: [f64; 4]) {
    let bounds = scene.walls.bounds();
    let found = [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y];
    assert!(
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4),
        "{found:?} is not {expected:?}"
    );
}

fn length(scene: &Scene) -> f64 {
    (0..scene.walls.len()).map(|wall| scene.walls.segment(wall).length()).sum()
}

/// What the closed pieces enclose, counting each turn round it. They must form loops.
fn area(scene: &Scene) -> f64 {
    let closed = || scene.pieces.iter().filter(|piece| piece.closed).map(|piece| piece.segment);
    let gap = closed().fold(Point::default(), |sum, segment| sum + segment.vector());
    assert!(gap.length() < 1e-12 * length(scene), "the loops are open by {gap:?}");
    closed().map(|segment| segment.a.cross(segment.b) / 2.0).sum::<f64>().abs()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected, "{found} is not {expected}");
}

#[track_caller]
fn assert_error<T>(result: Result<T>, expected: &str) {
    let message = result.err().expect("an error").to_string();
    assert!(message.contains(expected), "{expected:?} is not in:\n{message}");
}
