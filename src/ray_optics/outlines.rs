//! Shapes that are given by points. Each is an entry without its closing bracket, or none if it has no size.

use super::draft::{degrees, pair, tidy};
use super::fields::{self, Fields};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point, Segment};

/// A half-plane ends this many times as far out as everything else.
const FAR: f64 = 20.0;

pub(super) fn through(entry: &str, points: &[Point]) -> String {
    let points: Vec<_> = points.iter().copied().map(pair).collect();
    format!("{entry}(points: [{}]", points.join(", "))
}

pub(super) fn line(line: Segment) -> Option<String> {
    (line.a != line.b).then(|| through("Polyline", &[line.a, line.b]))
}

pub(super) fn circle(spoke: Segment) -> Option<String> {
    let radius = tidy(spoke.length());
    (radius > 0.0).then(|| format!("Circle(center: {}, radius: {radius}", pair(spoke.a)))
}

pub(super) fn aperture(fields: &mut Fields) -> Result<Vec<String>> {
    let whole = fields.line()?;
    let leaves = [(whole.a, fields.point("p3")?), (whole.b, fields.point("p4")?)];
    Ok(leaves.into_iter().filter_map(|(a, b)| line(Segment { a, b })).collect())
}

pub(super) fn arc(fields: &mut Fields) -> Result<Option<String>> {
    let (Segment { a, b }, middle) = (fields.line()?, fields.point("p3")?);
    Ok((a != b).then(|| format!("Path(data: \"M{} {}\"", xy(a), arc_to(a, middle, b))))
}

pub(super) fn parabola(fields: &mut Fields) -> Result<Option<String>> {
    let (chord, vertex) = (fields.line()?, fields.point("p3")?);
    let axis = chord.vector().left().normalized();
    let control = chord.at(0.5) + axis * (2.0 * (vertex - chord.a).dot(axis));
    let [a, control, b] = [chord.a, control, chord.b].map(xy);
    Ok((a != b).then(|| format!("Path(data: \"M{a} Q{control} {b}\"")))
}

/// The glass, and the three far sides, where light that would never come back must end.
pub(super) fn half_plane(edge: Segment, extent: Bounds) -> Option<[String; 2]> {
    let along = edge.vector().normalized();
    let middle = edge.a + along * (extent.center() - edge.a).dot(along);
    let reach = along * (FAR * extent.longer_side()).ceil();
    let (start, end) = (middle - reach, middle + reach);
    let corners = [start, start + reach.left(), end + reach.left(), end];
    (edge.a != edge.b).then(|| ["Polygon", "Polyline"].map(|entry| through(entry, &corners)))
}

/// Corners, and between some of them a point that an arc goes through.
pub(super) fn polygon(fields: &mut Fields) -> Result<Option<String>> {
    let mut path = Vec::new();
    for value in fields.list("path")? {
        let mut corner = Fields::of(value)?;
        path.push((corner.position()?, corner.flag("arc", false)?));
    }
    let first = path.iter().position(|&(_, is_arc)| !is_arc).unwrap_or(0);
    path.rotate_left(first);
    if path.len() < 3 {
        return Ok(None);
    }
    // With fewer corners, no part can be circled twice.
    let corners: Vec<_> = path.iter().filter(|(_, is_arc)| !is_arc).map(|&(at, _)| at).collect();
    let rule = if corners.len() > 4 { ", even_odd: true" } else { "" };
    if corners.len() == path.len() {
        return Ok(Some(through("Polygon", &corners) + rule));
    }
    let mut data = format!("M{}", xy(path[0].0));
    for index in 0..path.len() {
        match [0, 1, 2].map(|ahead| path[(index + ahead) % path.len()]) {
            [(_, true), (_, true), _] => return Err(Error::new("two `arc` points are neighbours")),
            [(a, _), (middle, true), (b, _)] => data += &format!(" {}", arc_to(a, middle, b)),
            [(_, false), (b, false), _] => data += &format!(" L{}", xy(b)),
            _ => {}
        }
    }
    Ok(Some(format!("Path(data: \"{data} Z\"{rule}")))
}

/// Each point has its anchor `a1`, and the controls `c1` and `c2` of the curve that leaves it.
pub(super) fn bezier(fields: &mut Fields, is_closed: bool) -> Result<Option<String>> {
    let points: Result<Vec<_>> = fields.list("points")?.into_iter().map(Fields::of).collect();
    let mut points = points?;
    let anchors: Result<Vec<_>> = points.iter_mut().map(|point| point.point("a1")).collect();
    let anchors = anchors?;
    if anchors.len() < 2 {
        return Ok(None);
    }
    let mut data = format!("M{}", xy(anchors[0]));
    let ends = anchors[1..].iter().chain(is_closed.then_some(&anchors[0]));
    for (point, &end) in points.iter_mut().zip(ends) {
        data += &format!(" C{} {} {}", xy(point.point("c1")?), xy(point.point("c2")?), xy(end));
    }
    let ending = if is_closed { " Z\", even_odd: true" } else { "\"" };
    Ok(Some(format!("Path(data: \"{data}{ending}")))
}

/// It has a `path` once it has been drawn; modules give its measures instead.
pub(super) fn lens(fields: &mut Fields, index: f64) -> Result<Option<String>> {
    let (by, mut measures) = (fields.text("defBy", "DR1R2")?, fields.group("params")?);
    if fields.0.get("path").is_some_and(|path| !path.is_null()) {
        _ = (fields.take("p1"), fields.take("p2"));
        return polygon(fields);
    }
    fields.take("path");
    let (span, thickness) = (fields.line()?, measures.needed_number("d")?);
    let choices = match &by[..] {
        "DR1R2" => {
            let radius = |name| {
                let number =
                    measures.take(name).map_or(Some(f64::INFINITY), |value| fields::number(&value));
                number.unwrap_or(f64::NAN)
            };
            vec![["r1", "r2"].map(radius)]
        }
        "DFfdBfd" => {
            let (front, back) = (measures.needed_number("ffd")?, measures.needed_number("bfd")?);
            // A thick lens has front · back = f (f - d / n), and each face sets the other's distance.
            let reduced = thickness / index;
            let root = (reduced.powi(2) + 4.0 * front * back).sqrt();
            let radius =
                |distance: f64, focal: f64| (index - 1.0) * reduced / (1.0 - distance / focal);
            let focal_lengths = [root, -root].map(|root| (reduced + root) / 2.0);
            focal_lengths.map(|focal| [radius(back, focal), -radius(front, focal)]).into()
        }
        _ => return Err(Error::new("`defBy` must be `DR1R2` or `DFfdBfd`")),
    };
    measures.finish(&[])?;
    let spans = |radii: &[f64; 2]| radii.iter().all(|radius| 2.0 * radius.abs() >= span.length());
    let size = |[front, back]: &[f64; 2]| front.abs() + back.abs();
    let radii = choices.into_iter().filter(spans).min_by(|a, b| size(a).total_cmp(&size(b)));
    let radii = radii.ok_or_else(|| Error::new("no lens this wide has these `params`"))?;
    let [front, back] = radii.map(|radius| if radius.is_finite() { tidy(radius) } else { 0.0 });
    Ok(Some(format!(
        "Lens(radii: ({front}, {back}), thickness: {thickness}, aperture: {}, \
         transform: (rotate: {}, translate: {})",
        tidy(span.length()),
        degrees(-span.vector().left()),
        pair(span.at(0.5)),
    )))
}

fn arc_to(a: Point, middle: Point, b: Point) -> String {
    let (first, second) = (middle - a, b - middle);
    let turn = first.cross(second);
    if turn.abs() <= 1e-9 * first.length() * second.length() {
        return format!("L{}", xy(b));
    }
    let radius = tidy(first.length() * second.length() * (b - a).length() / (2.0 * turn.abs()));
    let [is_large, sweep] = [first.dot(second) < 0.0, turn > 0.0].map(u8::from);
    format!("A{radius} {radius} 0 {is_large} {sweep} {}", xy(b))
}

fn xy(point: Point) -> String {
    format!("{},{}", tidy(point.x), tidy(point.y))
}
