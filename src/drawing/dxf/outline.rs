//! The path of each kind of entity.

use kurbo::{Affine, BezPath, Point, Vec2};

use super::arcs::{arc, bulging};
use super::document::Entity;
use super::hatch;
use super::record::Record;
use super::space::{Space, Vec3};
use super::spline::spline;
use crate::drawing::curves::polyline;
use crate::error::Result;

#[derive(Default)]
pub(super) struct Outline {
    pub path: BezPath,
    pub transform: Affine,
    pub filled: bool,
    /// Of its stroke; 0 for a hairline.
    pub width: f64,
}

const CLOSED: i32 = 1;

/// `None` if this kind is not read. The error has no place yet.
pub(super) fn outline(entity: &Entity, space: &Space) -> Result<Option<Outline>> {
    let record = entity.record;
    let in_world = |path| Outline { path, ..Outline::default() };
    let plane = |elevation| space.facing(record.point(210)).plane(elevation);
    let in_plane = |path| {
        let elevation = record.number(30, record.number(38, 0.0));
        Outline { path, transform: plane(elevation), ..Outline::default() }
    };
    let round = |start, end| {
        let radius = record.number(40, 0.0).abs();
        arc(record.flat(10), [Vec2::new(radius, 0.0), Vec2::new(0.0, radius)], start, end)
    };
    // Those with this flag are the frame of a fitted spline.
    let vertices = || entity.parts.iter().copied().filter(|vertex| !vertex.flag(16));
    let corner = |code| if record.text(code).is_some() { code } else { 12 };
    Ok(Some(match record.kind() {
        "LINE" => in_world(joined([10, 11].map(|code| space.point(record.point(code))), false)),
        "CIRCLE" => in_plane(round(0.0, 360.0)),
        "ARC" => in_plane(round(record.number(50, 0.0), record.number(51, 360.0))),
        "ELLIPSE" => in_world(ellipse(record, space)),
        "LWPOLYLINE" => Outline {
            width: mean_width(record.split(10), [record.number(43, 0.0); 2]),
            ..in_plane(bulging(record.split(10), record.flag(CLOSED)))
        },
        // Meshes.
        "POLYLINE" if record.flag(16 | 64) => return Ok(None),
        "POLYLINE" if record.flag(8) => {
            let points = vertices().map(|vertex| space.point(vertex.point(10)));
            in_world(joined(points, record.flag(CLOSED)))
        }
        "POLYLINE" => Outline {
            width: mean_width(vertices(), [40, 41].map(|code| record.number(code, 0.0))),
            ..in_plane(bulging(vertices(), record.flag(CLOSED)))
        },
        "SPLINE" => {
            in_world(spline(record, space, record.number(71, 3.0) as i32, 41, record.flag(CLOSED))?)
        }
        "SOLID" | "TRACE" => {
            let corners = [10, 11, 13, 12].map(|code| record.flat(corner(code)));
            Outline { filled: true, ..in_plane(joined(corners, true)) }
        }
        "3DFACE" => {
            let corners = [10, 11, 12, 13].map(|code| space.point(record.point(corner(code))));
            let shown = (0..4).filter(|side| !record.flag(1 << side));
            let sides = shown.map(|side| joined([corners[side], corners[(side + 1) % 4]], false));
            in_world(sides.filter(|side| side.elements().len() > 1).flatten().collect())
        }
        "HATCH" => Outline { filled: true, ..in_plane(hatch::boundary(record)?) },
        "MLINE" => in_world(parallel_lines(record, space)),
        _ => return Ok(None),
    }))
}

fn joined(points: impl IntoIterator<Item = Point>, closed: bool) -> BezPath {
    let mut points: Vec<(f64, f64)> = points.into_iter().map(Into::into).collect();
    points.dedup();
    polyline(points, closed)
}

fn ellipse(record: Record, space: &Space) -> BezPath {
    let (major, normal) = (record.point(11), record.point(210).unit().unwrap_or(Vec3::Z));
    let axes = [major, normal.cross(major).times(record.number(40, 1.0))];
    let [start, end] = [41, 42].map(|code| record.number(code, 0.0).to_degrees());
    let end = if start == end { start + 360.0 } else { end };
    arc(space.point(record.point(10)), axes.map(|axis| space.vector(axis)), start, end)
}

/// A stroke has one width, so one that tapers gets the mean, by length.
fn mean_width<'a>(vertices: impl Iterator<Item = Record<'a>>, usual: [f64; 2]) -> f64 {
    let (mut area, mut length, mut last) = (0.0, 0.0, None::<Record>);
    for vertex in vertices {
        if let Some(last) = last.replace(vertex) {
            let own = last.number(40, usual[0]).midpoint(last.number(41, usual[1]));
            let chord = last.flat(10).distance(vertex.flat(10));
            (area, length) = (area + own.abs() * chord, length + chord);
        }
    }
    if area > 0.0 { area / length } else { usual[0].abs() }
}

/// At each vertex of a multiline, each of its lines has a distance along the mitre.
fn parallel_lines(record: Record, space: &Space) -> BezPath {
    let mut lines: Vec<Vec<Point>> = Vec::new();
    for vertex in record.split(11) {
        let (at, mitre) = (vertex.point(11), vertex.point(13));
        for (index, line) in vertex.split(74).enumerate() {
            lines.resize(lines.len().max(index + 1), Vec::new());
            lines[index].push(space.point(at.plus(mitre.times(line.number(41, 0.0)))));
        }
    }
    let closed = record.whole(71) & 2 != 0;
    lines.into_iter().flat_map(|line| joined(line, closed)).collect()
}
