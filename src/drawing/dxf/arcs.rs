//! Arcs as cubics, which stray by less than a millionth of the radius.

use kurbo::{BezPath, Point, Vec2};

use super::record::Record;
use super::space::spoke;

/// The most degrees in one cubic.
const STEP: f64 = 30.0;

/// How many cubics an arc takes, and the length of their arms on the unit circle.
fn steps(sweep: f64) -> (u32, f64) {
    let count = (sweep.abs() / STEP - 1e-9).ceil().max(1.0);
    (count as u32, 4.0 / 3.0 * (sweep.to_radians() / count / 4.0).tan())
}

/// `center + u cos t + v sin t` for t rising from `start` to `end`, in degrees.
pub(super) fn arc(center: Point, [u, v]: [Vec2; 2], start: f64, end: f64) -> BezPath {
    let rest = (end - start).rem_euclid(360.0);
    // Files round 2π to as few as six decimals.
    let is_whole = (end - start).abs() > 1.0 && rest.min(360.0 - rest) < 1e-4;
    let sweep = if is_whole { 360.0 } else { rest };
    let mut path = BezPath::new();
    if sweep == 0.0 {
        return path;
    }
    let (count, arm) = steps(sweep);
    let place = |unit: Vec2| center + u * unit.x + v * unit.y;
    let knot = |index: u32| spoke((start + sweep * f64::from(index) / f64::from(count)) % 360.0);
    path.move_to(place(knot(0)));
    for index in 1..=count {
        let [from, to] = [index - 1, if is_whole { index % count } else { index }].map(knot);
        path.curve_to(
            place(from + from.turn_90() * arm),
            place(to - to.turn_90() * arm),
            place(to),
        );
    }
    if is_whole {
        path.close_path();
    }
    path
}

/// A polyline whose vertices may each have a bulge: the tangent of a quarter of the next arc's angle.
pub(super) fn bulging<'a>(vertices: impl Iterator<Item = Record<'a>>, closed: bool) -> BezPath {
    let mut vertices = vertices.map(|vertex| (vertex.flat(10), vertex.number(42, 0.0)));
    let mut path = BezPath::new();
    let Some(first) = vertices.next() else { return path };
    path.move_to(first.0);
    let mut last = first;
    for next in vertices.chain(closed.then_some(first)) {
        let ((from, bulge), (to, _)) = (last, next);
        match from == to {
            true => {}
            false if bulge.abs() < 1e-12 => path.line_to(to),
            false => push_bulge(&mut path, from, to, 4.0 * bulge.atan()),
        }
        last = next;
    }
    if closed {
        path.close_path();
    }
    path
}

/// Works from the chord, since the centre of a flat arc is too far away to be exact.
fn push_bulge(path: &mut BezPath, from: Point, to: Point, sweep: f64) {
    let (count, arm) = steps(sweep.to_degrees());
    let radius = (to - from) / (2.0 * (sweep / 2.0).sin());
    let turned = |angle: f64| radius * angle.cos() + radius.turn_90() * angle.sin();
    let knot = |index: u32| {
        let angle = sweep * f64::from(index) / f64::from(count);
        let point = from + turned((angle - sweep) / 2.0) * 2.0 * (angle / 2.0).sin();
        (if index == count { to } else { point }, turned(angle - sweep / 2.0) * arm)
    };
    for [(start, out), (end, into)] in (0..count).map(|index| [knot(index), knot(index + 1)]) {
        path.curve_to(start + out, end - into, end);
    }
}
