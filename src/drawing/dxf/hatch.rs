//! The boundary of a hatch, in its own plane.

use kurbo::{Affine, BezPath, PathEl, Point, Vec2};

use super::arcs::{arc, bulging};
use super::record::Record;
use super::space::{Space, spoke};
use super::spline::spline;
use crate::drawing::curves::polyline;
use crate::error::{Error, Result};
use crate::input::limits;

const EXTERNAL: i32 = 1;
const POLYLINE: i32 = 2;
const OUTERMOST: i32 = 16;

/// Loops, to be filled by the even-odd rule.
pub(super) fn boundary(hatch: Record) -> Result<BezPath> {
    let mut path = BezPath::new();
    let Some(all) = hatch.split(91).next() else { return Ok(path) };
    let mut loops: Vec<_> = all.before(&[75, 76, 98]).split(92).collect();
    // The style says how deep the islands go.
    let kept = match hatch.whole(75) {
        1 => EXTERNAL | OUTERMOST,
        2 => EXTERNAL,
        _ => 0,
    };
    if loops.iter().any(|ring| ring.whole(92) & kept != 0) {
        loops.retain(|ring| ring.whole(92) & kept != 0);
    }
    for ring in loops {
        if ring.whole(92) & POLYLINE != 0 {
            path.extend(bulging(ring.split(10), true));
            continue;
        }
        let (mut edges, mut length) = (Vec::new(), path.elements().len());
        for record in ring.split(72) {
            let edge = edge(record)?;
            length += edge.elements().len();
            if length > limits::SEGMENTS {
                return Err(limits::too_many_segments());
            }
            edges.extend(ends(&edge).map(|ends| (edge, ends)));
        }
        push_loop(&mut path, edges);
    }
    Ok(path)
}

fn edge(edge: Record) -> Result<BezPath> {
    // A clockwise arc has its angles measured clockwise too.
    let way = if edge.number(73, 1.0) == 0.0 { -1.0 } else { 1.0 };
    let (center, size) = (edge.flat(10), edge.number(40, 1.0));
    let [start, end] = [edge.number(50, 0.0), edge.number(51, 360.0)];
    Ok(match edge.whole(72) {
        1 => polyline([center.into(), edge.flat(11).into()], false),
        2 => arc(center, [Vec2::new(size, 0.0), Vec2::new(0.0, way * size)], start, end),
        3 => {
            // Unlike an ELLIPSE, this has true angles.
            let parameter = |angle: f64| {
                let own = spoke(angle).y.atan2(spoke(angle).x * size).to_degrees();
                own + 360.0 * ((angle - own) / 360.0).round()
            };
            let major = edge.flat(11).to_vec2();
            arc(center, [major, major.turn_90() * size * way], parameter(start), parameter(end))
        }
        4 => spline(edge, &Space::world(Affine::IDENTITY), edge.whole(94), 42, false)?,
        other => return Err(Error::new(format_args!("a hatch has no edges of type {other}"))),
    })
}

fn ends(edge: &BezPath) -> Option<[Point; 2]> {
    let [first, .., last] = edge.elements() else { return None };
    Some([first.end_point()?, last.end_point().or(first.end_point())?])
}

/// Edges come in order, but some programs write them in either direction.
fn push_loop(path: &mut BezPath, edges: Vec<(BezPath, [Point; 2])>) {
    let Some(&(_, [first, second])) = edges.first() else { return };
    let gap = |point: Point| {
        edges.get(1).map_or(0.0, |(_, [a, b])| point.distance(*a).min(point.distance(*b)))
    };
    let mut at = if edges.len() > 2 && gap(first) < gap(second) { second } else { first };
    path.move_to(at);
    for (mut edge, [mut start, mut end]) in edges {
        if at.distance(end) < at.distance(start) {
            (edge, start, end) = (edge.reverse_subpaths(), end, start);
        }
        if at.distance(start) > 1e-9 * start.distance(end) {
            path.line_to(start);
        }
        path.extend(edge.into_iter().skip(1).filter(|element| *element != PathEl::ClosePath));
        at = end;
    }
    path.close_path();
}
