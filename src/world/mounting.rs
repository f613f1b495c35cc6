//! Lights that are on walls.
//!
//! Rounding would put such a light on one side or the other. It becomes one light for each side that
//! it shines on, just off the wall, so that integrators need not know.

use std::f64::consts::TAU;

use crate::geometry::{Point, Segment};
use crate::optics::{Light, Shining, Source};
use crate::scene::{Piece, Scene};

/// What reading coordinates as `f32` may move them by, as a share of the scene.
const ROUNDING: f64 = 1e-7;

/// The `shining` of each `written` light, in order, with those on walls replaced.
pub(super) fn mounted(
    scene: &Scene,
    written: &[Light],
    shining: impl Fn(&Light) -> Shining,
) -> Vec<Shining> {
    let bounds = scene.walls.bounds();
    let reach = scene.walls.repairs.weld.max(ROUNDING * bounds.longer_side());
    // Past rounding, and less than repair keeps between walls.
    let lift = (4e-10 * bounds.longer_side()).max(24.0 * bounds.resolution());
    let mut all = Vec::new();
    for (light, wall) in written.iter().zip(walls_under(scene, written, reach)) {
        let whole = shining(light);
        let Some((position, wall)) = light.position().zip(wall) else {
            all.push(whole);
            continue;
        };
        let mount = Mount::new(scene, wall, position, reach, lift);
        let parts = match whole.source {
            Source::Fan { axis, spread, .. } => mount.fans(axis, spread),
            Source::Beam { center, direction, width } => {
                let center = mount.beam_start(center, direction, width);
                vec![(Source::Beam { center, direction, width }, 1.0)]
            }
            Source::Flood { line, axis, spread, lambertian } => {
                let shift = mount.beam_start(line.at(0.5), axis, line.length()) - line.at(0.5);
                let line = Segment::new(line.a + shift, line.b + shift);
                vec![(Source::Flood { line, axis, spread, lambertian }, 1.0)]
            }
            source => vec![(source, 1.0)],
        };
        all.extend(parts.into_iter().map(|(source, share)| Shining {
            source,
            power: whole.power * share,
            ..whole
        }));
    }
    all
}

fn pieces_of(scene: &Scene, wall: usize) -> impl Iterator<Item = &Piece> {
    scene.walls.sources(wall).iter().map(|source| &scene.pieces[source.segment as usize])
}

/// For each light, the nearest wall that it is on.
fn walls_under(scene: &Scene, lights: &[Light], reach: f64) -> Vec<Option<usize>> {
    let mut places: Vec<_> = lights
        .iter()
        .enumerate()
        .filter_map(|(index, light)| Some((light.position()?, index)))
        .collect();
    places.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let mut nearest = vec![(f64::INFINITY, None); lights.len()];
    for wall in 0..scene.walls.len() {
        let segment = scene.walls.segment(wall);
        // Repair may have moved the wall from what was drawn.
        let stray =
            4.0 * reach + 1.1 * pieces_of(scene, wall).map(Piece::bulge).fold(0.0, f64::max);
        let near = segment.bounds().grown(stray);
        let from = places.partition_point(|place| place.0.x < near.min.x);
        for &(at, light) in places[from..].iter().take_while(|place| place.0.x <= near.max.x) {
            let distance = segment.distance_to(at);
            if distance <= stray
                && distance < nearest[light].0
                && (distance <= reach || pieces_of(scene, wall).any(|piece| piece.holds(at, reach)))
            {
                nearest[light] = (distance, Some(wall));
            }
        }
    }
    nearest.into_iter().map(|found| found.1).collect()
}

/// A point of the walls, and the ways that they leave it.
struct Mount {
    hub: Point,
    /// In rising order: the angle of a wall, and that of its true curve.
    spokes: Vec<[f64; 2]>,
    wall: Segment,
    is_corner: bool,
    reach: f64,
    lift: f64,
}

impl Mount {
    fn new(scene: &Scene, wall: usize, position: Point, reach: f64, lift: f64) -> Self {
        let (walls, segment) = (&scene.walls, scene.walls.segment(wall));
        let share = segment.share_nearest(position);
        let (foot, end) = (segment.at(share), walls.edges[wall][usize::from(share > 0.5)]);
        let is_corner = (walls.points[end as usize] - foot).length() <= 1.5 * reach;
        let hub = if is_corner { walls.points[end as usize] } else { foot };
        let spoke = |wall: usize, along: Point| {
            let curved = pieces_of(scene, wall).find(|piece| piece.normals.is_some());
            let normal = curved.map(|piece| piece.normal_at(piece.segment.share_nearest(hub)));
            let turn =
                normal.map_or(0.0, |normal| (-along.dot(normal) / along.cross(normal)).atan());
            [angle(along), angle(along) + turn]
        };
        let mut spokes = vec![spoke(wall, segment.vector()), spoke(wall, -segment.vector())];
        if is_corner {
            let meeting = walls.edges.iter().enumerate().filter(|(_, ends)| ends.contains(&end));
            let outward =
                |&[a, b]: &[u32; 2]| walls.points[if a == end { b } else { a } as usize] - hub;
            spokes = meeting.map(|(wall, ends)| spoke(wall, outward(ends))).collect();
        }
        spokes.sort_by(|a, b| a[0].total_cmp(&b[0]));
        Self { hub, spokes, wall: segment, is_corner, reach, lift }
    }

    /// Each opening between two walls: a point in it, its angles, and those of the true curves.
    fn sides(&self) -> impl Iterator<Item = (Point, [f64; 2], [f64; 2])> {
        let next =
            self.spokes[1..].iter().copied().chain([self.spokes[0].map(|angle| angle + TAU)]);
        self.spokes.iter().zip(next).map(|(from, to)| {
            let inward = Point::from_angle((from[0] + to[0]) / 2.0);
            (self.hub + inward * self.lift, [from[0], to[0]], [from[1], to[1]])
        })
    }

    /// The parts of a fan, each with its share of the power.
    fn fans(&self, axis: Point, spread: f64) -> Vec<(Source, f64)> {
        let mut fans = Vec::new();
        for (position, open, [from, to]) in self.sides() {
            let start = if spread >= TAU {
                from
            } else {
                from + (angle(axis) - spread / 2.0 - from).rem_euclid(TAU)
            };
            for start in [start - TAU, start] {
                let lit = [start.max(from), (start + spread).min(to)];
                let share = (lit[1] - lit[0]) / spread;
                // The true curve decides the share, but no light may start into the wall.
                let clear = [lit[0].max(open[0]), lit[1].min(open[1])];
                let [low, high] = if clear[0] < clear[1] { clear } else { lit };
                let axis = Point::from_angle((low + high) / 2.0);
                // Less than this is the wall's rounding.
                if share > 1e-6 {
                    fans.push((Source::Fan { position, axis, spread: high - low }, share));
                }
            }
        }
        let total: f64 = fans.iter().map(|fan| fan.1).sum();
        fans.into_iter().map(|(fan, share)| (fan, share / total)).collect()
    }

    /// Where a beam starts so as to be on the side that it faces.
    fn beam_start(&self, center: Point, direction: Point, width: f64) -> Point {
        let normal = self.wall.vector().left().normalized();
        let cos = direction.dot(normal);
        let behind = |point: Point| (self.hub - point).dot(normal) / cos + self.lift / cos.abs();
        let edges = [-0.5, 0.5].map(|side| behind(center + direction.left() * (side * width)));
        let is_flush = width > 0.0 && (edges[0] - edges[1]).abs() <= 4.0 * self.reach;
        if is_flush {
            center + direction * edges[0].max(edges[1]).max(0.0)
        } else if self.is_corner || cos.abs() < 0.1 {
            let faces =
                |[from, to]: [f64; 2]| (angle(direction) - from).rem_euclid(TAU) <= to - from;
            self.sides().find(|side| faces(side.1)).map_or(center, |side| side.0)
        } else {
            center + direction * behind(center).max(0.0)
        }
    }
}

fn angle(vector: Point) -> f64 {
    vector.y.atan2(vector.x)
}
