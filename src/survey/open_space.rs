//! Where to put the one light of a plain drawing. Stored renders depend on the very point.

use std::f64::consts::TAU;

use rayon::prelude::*;

use crate::accel::{Cell, Ray, Tracer};
use crate::geometry::{Bounds, Point, Walls};

const GRID: usize = 80;
const DIRECTIONS: usize = 48;
/// Each share of the directions that leads outdoors divides a place's openness by e to this power.
const OUTDOORS: f64 = 10.0;

/// The point of a grid that is farthest from walls all round, and indoors if anywhere is.
pub(crate) fn largest_open_space(walls: &Walls, tracer: &Tracer, view: Bounds) -> Point {
    let frame = page_frame(walls);
    let Bounds { min, max } = overlap(tracer.bounds(), view).unwrap_or(view);
    let place = |index: usize| {
        // Off the round numbers, where walls tend to be.
        let share = |step: usize| (step as f64 + 0.487) / GRID as f64;
        let size = max - min;
        min + Point::new(size.x * share(index % GRID), size.y * share(index / GRID))
    };
    let scores = (0..GRID * GRID).into_par_iter().map(|i| (i, openness(tracer, &frame, place(i))));
    place(scores.max_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0))).map_or(0, |best| best.0))
}

pub(crate) fn overlap(a: Bounds, b: Bounds) -> Option<Bounds> {
    let min = Point::new(a.min.x.max(b.min.x), a.min.y.max(b.min.y));
    let max = Point::new(a.max.x.min(b.max.x), a.max.y.min(b.max.y));
    (min.x <= max.x && min.y <= max.y).then_some(Bounds { min, max })
}

/// The logarithm of the typical distance to a wall, less a penalty for each way out.
fn openness(tracer: &Tracer, frame: &[bool], point: Point) -> f64 {
    let (bounds, cell) = (tracer.bounds(), tracer.cell_at(point, Cell::UNKNOWN));
    let direction = |step: usize| Point::from_angle(TAU * (step as f64 + 0.3) / DIRECTIONS as f64);
    let rays: Vec<_> = (0..DIRECTIONS).map(|i| Ray::from_cell(point, direction(i), cell)).collect();
    let mut hits = Vec::new();
    tracer.cast_batch(&rays, &mut hits);
    let (mut nearness, mut penalty) = (0.0, 0.0);
    for (ray, hit) in rays.iter().zip(hits) {
        let to_border = bounds.clip_ray(point, ray.direction).map_or(0.0, |(_, leave)| leave);
        let distance = hit.distance.min(to_border);
        nearness += distance.recip();
        if tracer.like_wall(&hit).is_none_or(|wall| frame[wall]) {
            penalty += OUTDOORS;
        }
    }
    -nearness.ln() - penalty / DIRECTIONS as f64
}

/// For each wall, whether it belongs to a frame or title block: a few connected lines around the
/// whole of a detailed drawing, with something large standing free inside them.
fn page_frame(walls: &Walls) -> Vec<bool> {
    let mut parents: Vec<usize> = (0..walls.points.len()).collect();
    let root = |parents: &mut [usize], mut point: usize| {
        while parents[point] != point {
            parents[point] = parents[parents[point]];
            point = parents[point];
        }
        point
    };
    for ends in &walls.edges {
        let [a, b] = ends.map(|end| root(&mut parents, end as usize));
        parents[a] = b;
    }
    let groups: Vec<_> =
        walls.edges.iter().map(|ends| root(&mut parents, ends[0] as usize)).collect();
    let mut extents = vec![(Bounds::EMPTY, 0); walls.points.len()];
    for (wall, &group) in groups.iter().enumerate() {
        let (bounds, count) = extents[group];
        extents[group] = (bounds.union(walls.segment(wall).bounds()), count + 1);
    }
    let whole = walls.bounds().size();
    let spans = |bounds: Bounds, share: f64| {
        bounds.size().x > share * whole.x && bounds.size().y > share * whole.y
    };
    let is_frame =
        |(bounds, count): (Bounds, usize)| spans(bounds, 0.8) && 20 * count < walls.len();
    let has_building =
        extents.iter().any(|&group| spans(group.0, 0.3) && group.1 > 300 && !is_frame(group));
    groups.into_iter().map(|group| has_building && is_frame(extents[group])).collect()
}
