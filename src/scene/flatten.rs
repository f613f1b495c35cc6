//! Flattens curves into pieces that keep their true normals.

use kurbo::{BezPath, CubicBez, ParamCurve, ParamCurveDeriv, PathEl, PathSeg, Vec2};

use super::Piece;
use crate::drawing::curves::from_kurbo;
use crate::error::{Error, Result};
use crate::geometry::{Point, Segment};
use crate::input::limits;

/// The default tolerance, as a share of a drawing's longer side.
pub(super) const TOLERANCE: f64 = 1e-4;

/// The least tolerance, likewise: repair keeps no finer detail.
pub(super) const FINEST: f64 = 1e-9;
/// A piece that turns more than this, in radians, makes a poor lens or mirror.
pub(super) const COARSE_TURN: f64 = 0.2;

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
                curve => {
                    let (curve, start) = (curve.to_cubic(), pieces.len());
                    flatten_cubic(curve, fineness, 0, &mut pieces);
                    pieces[start].node = true;
                    let slack = slack(&pieces[start..]);
                    pieces[start..].iter_mut().for_each(|piece| piece.slack = slack);
                }
            }
            if pieces.len() > limits::SEGMENTS {
                return Err(limits::too_many_segments());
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

/// How far the cubic that gave `pieces` may be from an arc. Editors draw a quarter circle as one
/// cubic, which is 0.027% of the radius out; so are its halves, once a node is added.
fn slack(pieces: &[Piece]) -> f32 {
    let turns =
        pieces.iter().filter_map(|piece| piece.normals).map(|[start, end]| start.cross(end).asin());
    let turn = turns.sum::<f64>().abs();
    if turn < 40_f64.to_radians() {
        return 0.0;
    }
    let radius = pieces.iter().map(|piece| piece.segment.length()).sum::<f64>() / turn;
    (3e-4 * radius * (turn.to_degrees() / 90.0).clamp(1.0, 4.0 / 3.0).powi(6)) as f32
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
            coarse: before + after > COARSE_TURN,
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
