//! Where to put the light of a bare drawing.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::plan::overlap;
use crate::accel::{Cell, Ray, Tracer};
use crate::geometry::{Bounds, Point};

const GRID: usize = 80;
const DIRECTIONS: usize = 48;
/// Walls this near the drawing's border, as a share of its size, may be the frame of a page.
const FRAME: f64 = 0.004;

/// The point of a grid that is farthest from walls all round, and indoors if anywhere is.
pub(crate) fn largest_open_space(tracer: &Tracer, view: Bounds) -> Point {
    let Bounds { min, max } = overlap(tracer.bounds(), view).unwrap_or(view);
    let place = |index: usize| {
        // Off the round numbers, where walls tend to be.
        let share = |step: usize| (step as f64 + 0.487) / GRID as f64;
        let size = max - min;
        min + Point::new(size.x * share(index % GRID), size.y * share(index / GRID))
    };
    let scores = (0..GRID * GRID).into_par_iter().map(|i| (i, openness(tracer, place(i))));
    place(scores.max_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0))).map_or(0, |best| best.0))
}

/// The logarithm of the typical distance to a wall, less a penalty for each way out.
fn openness(tracer: &Tracer, point: Point) -> f64 {
    let (bounds, cell) = (tracer.bounds(), tracer.cell_at(point, Cell::UNKNOWN));
    let inner = bounds.grown(-FRAME * bounds.longer_side());
    let direction = |step: usize| Point::from_angle(TAU * (step as f64 + 0.3) / DIRECTIONS as f64);
    let rays: Vec<_> = (0..DIRECTIONS).map(|i| Ray::from_cell(point, direction(i), cell)).collect();
    let mut hits = Vec::new();
    tracer.cast_batch(&rays, &mut hits);
    let (mut nearness, mut penalty) = (0.0, 0.0);
    for (ray, hit) in rays.iter().zip(hits) {
        let to_border = bounds.clip_ray(point, ray.direction).map_or(0.0, |(_, leave)| leave);
        let distance = hit.distance.min(to_border);
        nearness += distance.recip();
        if !hit.is_hit() {
            penalty += 10.0;
        } else if !inner.contains(ray.at(distance)) {
            penalty += 1.0;
        }
    }
    -nearness.ln() - penalty / DIRECTIONS as f64
}
