//! Takes one strip out of the walls, and closes what that lays open.
//!
//! ```text
//!   ─────────┐           ┌─────────      Each end gets a jamb between the outermost walls
//!   / / / / /├───pane────┤/ / / / /      that cross it, so that no light gets between them.
//!   ─────────┘    ┌─┐    └─────────      A partition that meets the strip is capped too.
//!                 │ │
//! ```

use super::store::Store;
use super::strip::Strip;
use crate::geometry::{Bounds, Point, Segment};
use crate::scene::Piece;
use crate::scene::piece::crossing;

/// What an opening does to a shape.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Body {
    /// Lines, or the edge of a floor. They are cut, and enclose nothing afterwards.
    Lines,
    /// A filled wall, from which the strip is subtracted.
    Solid,
    /// A volume of glass: likewise, but it needs no jambs.
    Glass,
    /// Fog has no wall to cut.
    Fog,
}

/// A place on the strip's edge where a wall now ends.
#[derive(Clone, Copy)]
struct Stump {
    station: f64,
    point: Point,
    shape: u32,
}

pub(super) struct Cut {
    /// Jambs and caps.
    pub closures: Vec<Piece>,
    /// From jamb to jamb, as near the middle as they allow.
    pub span: Segment,
    /// The shapes that lost something.
    pub shapes: Vec<u32>,
}

/// `is_plain` tells the shapes of which jambs are best made.
pub(super) fn cut(
    store: &mut Store,
    strip: &Strip,
    body: impl Fn(u32) -> Body,
    is_plain: impl Fn(u32) -> bool,
) -> Cut {
    let (mut stumps, mut shapes, mut remains) = (Vec::new(), Vec::new(), Vec::new());
    for slot in store.near(strip.bounds()) {
        let (mut kept, before) = (Vec::new(), shapes.len());
        for &piece in store.get(slot) {
            let span = strip.span(piece.segment).filter(|_| body(piece.shape) != Body::Fog);
            let Some([enter, leave]) = span else {
                kept.push(piece);
                continue;
            };
            shapes.push(piece.shape);
            for (from, to, at) in [(0.0, enter, enter), (leave, 1.0, leave)] {
                if from < to {
                    let point = piece.segment.at(at);
                    kept.push(part(piece, from, to));
                    stumps.push(Stump { station: strip.station(point), point, shape: piece.shape });
                }
            }
        }
        remains.extend((shapes.len() > before).then_some((slot, kept)));
    }
    shapes.sort_unstable();
    shapes.dedup();
    stumps.sort_by(|a, b| a.station.total_cmp(&b.station));

    let mut closures = Vec::new();
    for &shape in shapes.iter().filter(|&&shape| body(shape) != Body::Lines) {
        let own: Vec<_> = stumps.iter().copied().filter(|stump| stump.shape == shape).collect();
        closures.extend(refill(store, strip, &own));
    }
    remains.into_iter().for_each(|(slot, kept)| store.set(slot, kept));
    stumps.retain(|stump| body(stump.shape) != Body::Glass);
    let plain = stumps.iter().map(|stump| stump.shape).find(|&shape| is_plain(shape));
    for [from, to] in neighbours(&stumps).filter(|&[from, to]| is_one_wall(strip, from, to)) {
        let shape = [from.shape, to.shape].into_iter().find(|&shape| is_plain(shape));
        let shape = shape.or(plain).unwrap_or(from.shape);
        closures.extend(edge(strip, from, to).map(|piece| Piece { shape, ..piece }));
    }
    let ends = closures.iter().flat_map(|piece| [piece.segment.a, piece.segment.b]);
    let ends: Vec<_> = ends.chain(stumps.iter().map(|stump| stump.point)).collect();
    Cut { span: span(strip, &ends), closures, shapes }
}

fn part(piece: Piece, from: f64, to: f64) -> Piece {
    let at = |share: f64| if share == 1.0 { piece.segment.b } else { piece.segment.at(share) };
    Piece {
        segment: Segment::new(at(from), at(to)),
        normals: piece.normals.map(|_| [from, to].map(|share| piece.normal_at(share))),
        ..piece
    }
}

/// Each stump and the next one round the edge.
fn neighbours(stumps: &[Stump]) -> impl Iterator<Item = [Stump; 2]> {
    let again = stumps.first().map(|&first| Stump { station: first.station + 4.0, ..first });
    stumps.iter().zip(stumps.iter().copied().skip(1).chain(again)).map(|(&from, to)| [from, to])
}

/// Whether the edge between two stumps lies in a wall: it runs across the strip, or not far along it.
fn is_one_wall(strip: &Strip, from: Stump, to: Stump) -> bool {
    let on_side = |side: f64| (to.station.min(side + 1.0) - from.station.max(side)).max(0.0);
    let along: f64 = [0.0, 2.0, 4.0, 6.0].map(on_side).iter().sum();
    along <= (strip.depth() / strip.length()).min(1.0 / 3.0)
}

/// The strip's edge from one stump to the next.
fn edge(strip: &Strip, from: Stump, to: Stump) -> impl Iterator<Item = Piece> {
    let corners = strip.corners();
    let passed = from.station as usize + 1..=to.station as usize;
    let mut points = vec![from.point];
    points.extend(passed.map(|corner| corners[corner % 4]).chain([to.point]));
    points.dedup();
    (1..points.len()).map(move |index| Piece::straight(points[index - 1], points[index]))
}

/// Closes a filled shape's loops again, along the parts of the edge that were inside it.
fn refill(store: &Store, strip: &Strip, stumps: &[Stump]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for [from, to] in neighbours(stumps) {
        for piece in edge(strip, from, to) {
            let middle = piece.segment.at(0.5);
            let ray = Bounds { min: middle, max: Point::new(f64::INFINITY, middle.y) };
            let ahead = store.near(ray).into_iter().flat_map(|slot| store.get(slot));
            let own = ahead.filter(|other| other.shape == from.shape && other.closed);
            let turns: i32 = own.map(|other| crossing(other.segment, middle, 0)).sum();
            let piece = if turns > 0 { piece.reversed() } else { piece };
            let piece = Piece { shape: from.shape, closed: true, ..piece };
            pieces.extend(std::iter::repeat_n(piece, turns.unsigned_abs() as usize));
        }
    }
    pieces
}

fn span(strip: &Strip, wall_ends: &[Point]) -> Segment {
    let Bounds { min, max } = strip.extent;
    let [a, b] = [min.x, max.x].map(|x| {
        let local = wall_ends.iter().map(|&point| strip.local(point));
        let jamb = Bounds::around(local.filter(|end| (end.x - x).abs() < 1e-6 * strip.length()));
        let middle = Point::new(x, strip.extent.center().y);
        strip.in_scene(if jamb.min.is_finite() { jamb.clamp(middle) } else { middle })
    });
    Segment { a, b }
}
