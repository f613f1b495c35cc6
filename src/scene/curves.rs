//! Builds curves in `f64`, and flattens them into pieces that keep their true normals.

use std::f64::consts::FRAC_PI_2;

use kurbo::{BezPath, CubicBez, ParamCurve, ParamCurveDeriv, PathEl, PathSeg, SvgArc, Vec2};
use svgtypes::{PathParser, PathSegment};

use super::{Piece, limits};
use crate::error::{Error, Result};
use crate::geometry::{Point, Segment};

/// The default tolerance, as a share of a drawing's longer side.
pub(super) const TOLERANCE: f64 = 1e-4;
/// How far the cubics that stand for an arc may stray, as a share of its radius.
const ARC_ERROR: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Fineness {
    /// The farthest that a piece may be from its curve.
    tolerance: f64,
    /// The most that a curve may turn along a piece longer than `tolerance`, in radians.
    turn: f64,
    /// A subpath that ends this near its start is closed.
    weld: f64,
}

impl Fineness {
    /// Curves that focus or emit light are cut finer than those that only scatter it.
    pub fn new(tolerance: f64, weld: f64, optical: bool) -> Self {
        Self { tolerance, weld, turn: if optical { 1.5_f64 } else { 45.0 }.to_radians() * 1.001 }
    }
}

pub(super) fn from_kurbo(point: kurbo::Point) -> Point {
    Point::new(point.x, point.y)
}

/// Parses SVG path data up to its first error, as browsers do, or up to the limit on segments.
pub(super) fn parse_path(data: &str) -> (BezPath, Option<svgtypes::Error>) {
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

pub(super) fn ellipse(center: kurbo::Point, radii: Vec2) -> BezPath {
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

pub(super) fn polyline(points: impl IntoIterator<Item = (f64, f64)>, close: bool) -> BezPath {
    let mut path = BezPath::new();
    for point in points {
        if path.elements().is_empty() { path.move_to(point) } else { path.line_to(point) }
    }
    if close && !path.elements().is_empty() {
        path.close_path();
    }
    path
}

pub(super) fn rectangle(min: (f64, f64), max: (f64, f64)) -> BezPath {
    polyline([min, (max.0, min.1), max, (min.0, max.1)], true)
}

/// Each subpath's pieces in order. A `filled` path has its open subpaths closed, as their paint is.
pub(super) fn flatten(path: &BezPath, filled: bool, fineness: Fineness) -> Result<Vec<Piece>> {
    let extent = path.control_box();
    limits::check_range(
        [(extent.x0, extent.y0), (extent.x1, extent.y1)].into_iter().map(Point::from),
    )?;
    if !path.is_finite() {
        return Err(Error::new("a coordinate is not a finite number"));
    }
    let mut pieces = Vec::new();
    for subpath in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        let first = pieces.len();
        for segment in kurbo::segments(subpath.iter().copied()) {
            match segment {
                PathSeg::Line(line) => {
                    pieces.push(Piece::straight(from_kurbo(line.p0), from_kurbo(line.p1)))
                }
                curve => flatten_cubic(curve.to_cubic(), fineness, 0, &mut pieces),
            }
            if pieces.len() > limits::SEGMENTS {
                return Err(Error::new(limits::too_many_segments()));
            }
        }
        let [head, .., tail] = pieces[first..] else { continue };
        let (start, end) = (head.segment.a, tail.segment.b);
        if filled || (end - start).length() <= fineness.weld {
            pieces.extend((end != start).then(|| Piece::straight(end, start)));
            pieces[first..].iter_mut().for_each(|piece| piece.closed = true);
        }
    }
    Ok(pieces)
}

/// Cuts evenly, so that a curve drawn twice in opposite directions gives the same points.
fn flatten_cubic(curve: CubicBez, fineness: Fineness, depth: u32, pieces: &mut Vec<Piece>) {
    let CubicBez { p0, p1, p2, p3 } = curve;
    let chord = Segment::new(from_kurbo(p0), from_kurbo(p3));
    let [near, far] = [p1, p2].map(|control| chord.distance_to(from_kurbo(control)));
    // The most that the two inner Bernstein weights can add up to.
    let stray = (0.75 * near.max(far)).min(4.0 / 9.0 * (near + far));
    let length = (p1 - p0).hypot() + (p2 - p1).hypot() + (p3 - p2).hypot();
    let leading = |arms: [Vec2; 3]| arms.into_iter().find(|arm| arm.hypot() > 1e-6 * length);
    let tangents = [[p1 - p0, p2 - p0, p3 - p0], [p3 - p2, p3 - p1, p3 - p0]].map(leading);
    let [Some(start), Some(end)] = tangents else {
        return pieces.push(Piece::straight(chord.a, chord.b));
    };
    let [before, after] =
        [start, end].map(|tangent| tangent.cross(p3 - p0).atan2(tangent.dot(p3 - p0)).abs());
    let by_turn = ((before + after) / fineness.turn).min(length / fineness.tolerance);
    let count = (stray / fineness.tolerance).sqrt().max(by_turn).ceil().min(256.0) as u32;
    if count <= 1 || depth == 6 || pieces.len() > limits::SEGMENTS {
        // A sharper turn is a corner too small to flatten, and its normals would mislead.
        let smooth = before.max(after) < 0.6 && before.max(after) > 1e-12;
        let normals =
            [start, end].map(|tangent| Point::new(tangent.x, tangent.y).left().normalized());
        return pieces.push(Piece {
            normals: smooth.then_some(normals),
            ..Piece::straight(chord.a, chord.b)
        });
    }
    let (velocity, step) = (curve.deriv(), 1.0 / f64::from(count));
    let knot = |index: u32| {
        let t = f64::from(index) * step;
        let point = if index == count { p3 } else { curve.eval(t) };
        (point, velocity.eval(t).to_vec2() * (step / 3.0))
    };
    for index in 0..count {
        let [(from, out), (to, into)] = [knot(index), knot(index + 1)];
        flatten_cubic(CubicBez::new(from, from + out, to - into, to), fineness, depth + 1, pieces);
    }
}
