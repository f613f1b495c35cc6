//! Builds curves in `f64`.

use std::f64::consts::FRAC_PI_2;

use kurbo::{BezPath, PathEl, SvgArc, Vec2};
use svgtypes::{PathParser, PathSegment};

use crate::geometry::Point;
use crate::input::limits;

/// How far the cubics that stand for an arc may stray, as a share of its radius.
const ARC_ERROR: f64 = 1e-6;

pub(crate) fn from_kurbo(point: kurbo::Point) -> Point {
    Point::new(point.x, point.y)
}

/// Parses SVG path data up to its first error, as browsers do, or up to the limit on segments.
pub(crate) fn parse_path(data: &str) -> (BezPath, Option<svgtypes::Error>) {
    let mut path = BezPath::new();
    let (mut at, mut start) = (kurbo::Point::ZERO, kurbo::Point::ZERO);
    let (mut moves, mut after_arc) = (0, false);
    for segment in PathParser::from(data) {
        let segment = match segment {
            Ok(_) if path.elements().len() - moves > limits::SEGMENTS => break,
            Ok(segment) => segment,
            Err(error) => return (path, Some(error)),
        };
        let origin = if segment.is_abs() { kurbo::Point::ZERO } else { at };
        let point = |x, y| origin + Vec2::new(x, y);
        let last = path.elements().last().copied();
        if last == Some(PathEl::ClosePath) && !matches!(segment, PathSegment::MoveTo { .. }) {
            path.move_to(start);
            moves += 1;
        }
        match segment {
            PathSegment::MoveTo { x, y, .. } => {
                start = point(x, y);
                if matches!(last, Some(PathEl::MoveTo(_))) {
                    path.pop();
                } else {
                    moves += 1;
                }
                path.move_to(start);
            }
            PathSegment::LineTo { x, y, .. } => path.line_to(point(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => path.line_to((origin.x + x, at.y)),
            PathSegment::VerticalLineTo { y, .. } => path.line_to((at.x, origin.y + y)),
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                path.curve_to(point(x1, y1), point(x2, y2), point(x, y));
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                let control = match last {
                    Some(PathEl::CurveTo(_, control, _)) if !after_arc => at + (at - control),
                    _ => at,
                };
                path.curve_to(control, point(x2, y2), point(x, y));
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => path.quad_to(point(x1, y1), point(x, y)),
            PathSegment::SmoothQuadratic { x, y, .. } => {
                let control = match last {
                    Some(PathEl::QuadTo(control, _)) => at + (at - control),
                    _ => at,
                };
                path.quad_to(control, point(x, y));
            }
            PathSegment::EllipticalArc {
                rx, ry, x_axis_rotation, large_arc, sweep, x, y, ..
            } => {
                let (radii, x_rotation) = (Vec2::new(rx, ry), x_axis_rotation.to_radians());
                push_arc(
                    &mut path,
                    SvgArc { from: at, to: point(x, y), radii, x_rotation, large_arc, sweep },
                );
            }
            PathSegment::ClosePath { .. } => path.close_path(),
        }
        after_arc = matches!(segment, PathSegment::EllipticalArc { .. });
        at = path.elements().last().and_then(PathEl::end_point).unwrap_or(start);
    }
    (path, None)
}

fn push_arc(path: &mut BezPath, arc: SvgArc) {
    // In units of the chord, since kurbo takes any radius under 1e-5 for zero.
    let chord = arc.to - arc.from;
    let unit = chord.hypot();
    let scaled = SvgArc {
        from: kurbo::Point::ZERO,
        to: (chord / unit).to_point(),
        radii: arc.radii / unit,
        ..arc
    };
    let found = kurbo::Arc::from_svg_arc(&scaled).filter(|found| {
        found.sweep_angle.is_finite() && found.center.is_finite() && found.radii.hypot() < 1e7
    });
    let mut cubics: Vec<[kurbo::Point; 3]> = Vec::new();
    if let Some(found) = found {
        found.to_cubic_beziers(ARC_ERROR * found.radii.x.max(found.radii.y), |a, b, c| {
            cubics.push([a, b, c].map(|point| arc.from + point.to_vec2() * unit));
        });
    }
    match cubics.last_mut() {
        Some(last) => last[2] = arc.to,
        None if unit == 0.0 => {}
        None => path.line_to(arc.to),
    }
    cubics.into_iter().for_each(|[a, b, c]| path.curve_to(a, b, c));
}

pub(crate) fn ellipse(center: kurbo::Point, radii: Vec2) -> BezPath {
    const STEPS: u32 = 3;
    let step = FRAC_PI_2 / f64::from(STEPS);
    let arm = 4.0 / 3.0 * (step / 4.0).tan();
    let place = |unit: Vec2| center + Vec2::new(unit.x * radii.x, unit.y * radii.y);
    // Whole quarter turns are exact, so the extreme points are too.
    let spoke = |index: u32| {
        let within = Vec2::from_angle(step * f64::from(index % STEPS));
        (0..index / STEPS).fold(within, |spoke, _| spoke.turn_90())
    };
    let mut path = BezPath::new();
    path.move_to(place(spoke(0)));
    for [from, to] in (0..4 * STEPS).map(|index| [spoke(index), spoke(index + 1)]) {
        path.curve_to(
            place(from + from.turn_90() * arm),
            place(to - to.turn_90() * arm),
            place(to),
        );
    }
    path.close_path();
    path
}

pub(crate) fn polyline(points: impl IntoIterator<Item = (f64, f64)>, close: bool) -> BezPath {
    let mut path = BezPath::new();
    for point in points {
        if path.elements().is_empty() { path.move_to(point) } else { path.line_to(point) }
    }
    if close && !path.elements().is_empty() {
        path.close_path();
    }
    path
}

pub(crate) fn rectangle(min: (f64, f64), max: (f64, f64)) -> BezPath {
    polyline([min, (max.0, min.1), max, (min.0, max.1)], true)
}
