//! One round of repair: welds points, then reroutes edges through the points that they meet.

use rustc_hash::FxHashMap;

use super::faults::{Faults, too_many_contacts};
use super::graph::{Edges, Graph, LONE, Part};
use super::{MAX_PARTS, Repairs};
use crate::error::Result;
use crate::geometry::{Point, Segment};

/// A point this many reaches from an edge's end is welded to it. From √2 up, routing an edge through
/// any other point within reach makes two shorter edges, so rerouting cannot go round in circles.
const END_REACH: f64 = 1.5;

/// With `close_gaps`, whatever touched before the round is joined after it.
pub(super) fn mend(
    graph: &mut Graph,
    edges: &Edges,
    faults: &Faults,
    reach: f64,
    close_gaps: bool,
    repairs: &mut Repairs,
) -> Result<()> {
    let points_before = graph.points.len();
    let mut crossings = add_crossings(&mut graph.points, edges, faults, reach);
    repairs.crossings += graph.points.len() - points_before;
    let target = weld_targets(&graph.points, edges, faults, reach);
    repairs.welded_points += (0..).zip(&target).filter(|&(point, &to)| point != to).count();
    let mut changed: Vec<bool> = (0..).zip(&target).map(|(point, &to)| point != to).collect();
    if close_gaps {
        extend_loose_ends(&mut graph.points, edges, faults, &target, &mut changed);
    }

    let mut suspect = vec![false; edges.list.len()];
    let mut stops: Vec<[u32; 2]> = Vec::new();
    for &[edge, point] in &faults.contacts {
        suspect[edge as usize] = true;
        let [a, b] = edges.list[edge as usize].ends.map(|end| target[end as usize]);
        let point = target[point as usize];
        let line = Segment { a: graph.points[a as usize], b: graph.points[b as usize] };
        let share = line.share_nearest(graph.points[point as usize]);
        let beside = share > 0.0 && share < 1.0;
        // Welding can pull the two sides of a gap apart.
        let bridge = || close_gaps && !edges.join(point, a) && !edges.join(point, b);
        if point != a && point != b && (beside || bridge()) {
            stops.push([edge, point]);
        }
    }
    stops.sort_unstable();
    stops.dedup();
    repairs.junctions += stops.len();

    stops.append(&mut crossings);

    let stops = Stops::in_order(stops, edges, &graph.points);
    let added: usize = edges.of_part.iter().map(|&edge| stops.on(edge).len()).sum();
    if graph.parts.len() + added > MAX_PARTS {
        return Err(too_many_contacts());
    }
    let mut parts = Vec::with_capacity(graph.parts.len() + added);
    let mut route = Vec::new();
    for (part, &edge) in graph.parts.iter().zip(&edges.of_part) {
        let [a, b] = part.ends.map(|end| target[end as usize]);
        let suspect = suspect[edge as usize]
            || !stops.on(edge).is_empty()
            || part.ends.iter().any(|&end| changed[end as usize]);
        if part.segment == LONE {
            parts.push(Part { ends: [a, b], suspect, ..*part });
            continue;
        }
        route.clear();
        route.extend_from_slice(stops.on(edge));
        if part.ends != edges.list[edge as usize].ends {
            route.reverse();
        }
        let mut from = a;
        for &to in route.iter().chain([&b]) {
            if to != from {
                parts.push(Part { ends: [from, to], suspect, ..*part });
            }
            from = to;
        }
    }
    graph.parts = parts;
    Ok(())
}

/// Adds the points where edges cross, and lists each with its edges.
fn add_crossings(
    points: &mut Vec<Point>,
    edges: &Edges,
    faults: &Faults,
    reach: f64,
) -> Vec<[u32; 2]> {
    let mut grid = Grid::new(reach, points[0]);
    let stops = faults.crossings.iter().flat_map(|&pair| {
        let [a, b] = pair.map(|edge| edges.list[edge as usize].segment(points));
        let point = grid.find_or_add(points, crossing(a, b));
        pair.map(|edge| [edge, point])
    });
    stops.collect()
}

/// The point that each point becomes. Targets never move, so welds do not chain along a fine curve.
fn weld_targets(points: &[Point], edges: &Edges, faults: &Faults, reach: f64) -> Vec<u32> {
    let mut pairs = Vec::new();
    for &[edge, point] in &faults.contacts {
        for end in edges.list[edge as usize].ends {
            let distance = (points[end as usize] - points[point as usize]).length();
            if end != point && distance <= END_REACH * reach {
                pairs.push([point.max(end), point.min(end)]);
            }
        }
    }
    pairs.sort_unstable();
    let mut target: Vec<u32> = (0..points.len() as u32).collect();
    for [later, earlier] in pairs {
        if target[later as usize] == later && target[earlier as usize] == earlier {
            target[later as usize] = earlier;
        }
    }
    target
}

/// Moves an end that stops just short of one wall onto it, so that the wall need not bend.
fn extend_loose_ends(
    points: &mut [Point],
    edges: &Edges,
    faults: &Faults,
    target: &[u32],
    changed: &mut [bool],
) {
    // One edge and one contact make two ties.
    let mut ties = vec![0_u32; points.len()];
    edges.list.iter().flat_map(|edge| edge.ends).for_each(|end| ties[end as usize] += 1);
    faults.contacts.iter().for_each(|&[_, point]| ties[point as usize] += 1);
    for (point, &to) in target.iter().enumerate().filter(|&(point, &to)| point != to as usize) {
        (ties[point], ties[to as usize]) = (0, 0);
    }
    let loose = faults.contacts.iter().filter(|&&[_, point]| ties[point as usize] == 2);
    let moves: Vec<_> = loose
        .map(|&[edge, point]| {
            let wall = edges.list[edge as usize].segment(points);
            let end = points[point as usize];
            let on_wall = Point::orientation(wall.a, wall.b, end) == 0.0;
            (point as usize, if on_wall { end } else { wall.at(wall.share_nearest(end)) })
        })
        .collect();
    for (point, foot) in moves {
        changed[point] = true;
        points[point] = foot;
    }
}

/// Where two segments cross; within rounding of both, however nearly parallel they are.
fn crossing(a: Segment, b: Segment) -> Point {
    // The fast path of `orientation` has the right sign but can be far out in size, which only
    // slides the point along both lines.
    let [start, end] = [a.a, a.b].map(|end| Point::orientation(b.a, b.b, end).abs());
    let point = a.at(start / (start + end));
    // Keeps walls along an axis exactly so.
    let Segment { a: from, b: to } = b;
    Point::new(
        if from.x == to.x { from.x } else { point.x },
        if from.y == to.y { from.y } else { point.y },
    )
}

/// The points that each edge must pass through, in order along it.
struct Stops {
    starts: Vec<u32>,
    points: Vec<u32>,
}

impl Stops {
    fn in_order(mut stops: Vec<[u32; 2]>, edges: &Edges, points: &[Point]) -> Self {
        stops.sort_unstable();
        stops.dedup();
        let mut starts = vec![0; edges.list.len() + 1];
        for group in stops.chunk_by_mut(|a, b| a[0] == b[0]) {
            let edge = group[0][0] as usize;
            let line = edges.list[edge].segment(points);
            let along = |stop: &[u32; 2]| (points[stop[1] as usize] - line.a).dot(line.vector());
            group.sort_by(|a, b| along(a).total_cmp(&along(b)));
            starts[edge + 1] = group.len() as u32;
        }
        for edge in 0..edges.list.len() {
            starts[edge + 1] += starts[edge];
        }
        Self { starts, points: stops.into_iter().map(|[_, point]| point).collect() }
    }

    fn on(&self, edge: u32) -> &[u32] {
        &self.points[self.starts[edge as usize] as usize..self.starts[edge as usize + 1] as usize]
    }
}

/// One point for each small square, so that many walls through one spot make few points.
struct Grid {
    side: f64,
    origin: Point,
    cells: FxHashMap<[i64; 2], u32>,
}

impl Grid {
    fn new(reach: f64, origin: Point) -> Self {
        Self { side: 2.0 * reach, origin, cells: FxHashMap::default() }
    }

    fn find_or_add(&mut self, points: &mut Vec<Point>, point: Point) -> u32 {
        let Point { x, y } = (point - self.origin) / self.side;
        let cell = Point::new(x.round(), y.round());
        let index = *self.cells.entry([cell.x as i64, cell.y as i64]).or_insert_with(|| {
            points.push(point);
            points.len() as u32 - 1
        });
        // As in snap rounding, walls that go from centre to centre through a crowd do not cross.
        if (points[index as usize] - point).length() > self.side / 16.0 {
            points[index as usize] = self.origin + cell * self.side;
        }
        index
    }
}
