//! The portable walk: one ray at a time, in `f64`.

use super::layout::Exit;
use super::{DOUBTFUL, Triangulation};
use crate::accel::accelerator::{Counter, Traversal};
use crate::accel::nearest::{extent, reach_and_slant};
use crate::accel::{Cell, Hit, Query, Ray};
use crate::geometry::Point;

pub(super) const TRIANGLES: usize = 0;

impl Traversal for Triangulation {
    #[inline]
    fn trace<C: Counter>(&self, _: Query, ray: &Ray, counter: &mut C) -> Hit {
        if !ray.is_sound() {
            return Hit::MISS;
        }
        let count = self.triangle_count();
        let is_known = ray.cell.0 & !DOUBTFUL < count || ray.cell == Cell::OUTSIDE;
        let cell = if is_known { ray.cell } else { self.find_cell(ray.origin, Cell::UNKNOWN) };
        if cell == Cell::OUTSIDE {
            return self.trace_from_outside(ray, counter);
        }
        let walked = if cell.0 < count { self.walk(ray, cell.0, false, counter) } else { None };
        walked.unwrap_or_else(|| self.flood(ray, ray.origin, cell.0 & !DOUBTFUL, counter))
    }
}

impl Triangulation {
    fn trace_from_outside<C: Counter>(&self, ray: &Ray, counter: &mut C) -> Hit {
        let bounds = self.frame.bounds;
        let Some(near) = self.frame.distance_to_domain(ray) else { return Hit::MISS };
        // A ray that leaves the outer face of a border wall starts within the tolerance.
        let leaves = |axis| {
            let (start, step) = (ray.origin.on_axis(axis), ray.direction.on_axis(axis));
            (start < bounds.min.on_axis(axis) && step <= 0.0)
                || (start > bounds.max.on_axis(axis) && step >= 0.0)
        };
        if near > ray.limit || leaves(0) || leaves(1) {
            return Hit::MISS;
        }
        let entry = ray.at(bounds.clip_ray(ray.origin, ray.direction).map_or(near, |span| span.0));
        let entry = bounds.clamp(entry);
        let triangle = self.walk_exactly_to(entry, self.grid.triangle_near(entry));
        self.walk(ray, triangle, true, counter)
            .unwrap_or_else(|| self.flood(ray, ray.at(near), triangle, counter))
    }

    /// `None` where the ray comes within rounding of a vertex, or starts within rounding of its hit.
    #[inline]
    fn walk<C: Counter>(
        &self,
        ray: &Ray,
        triangle: u32,
        enters: bool,
        counter: &mut C,
    ) -> Option<Hit> {
        let tolerance = self.frame.tolerance_from(ray.origin);
        let side = |vertex: Point| ray.direction.cross(vertex - ray.origin);
        let is_beyond =
            |vertex: Point| ray.direction.dot(vertex - ray.origin) > ray.limit + tolerance;
        let corners = self.triangle(triangle);
        let sides = corners.map(side);
        if sides.iter().any(|side| side.abs() <= tolerance) {
            return None;
        }
        let edge_from = |left: bool| {
            (0..3).find(|&i| (sides[i] > 0.0) == left && (sides[(i + 1) % 3] > 0.0) != left)
        };
        let leaving = edge_from(false)?;
        let mut exit = self.exit(triangle, leaving);
        if enters {
            let entering = edge_from(true)?;
            if self.neighbour(triangle, entering) != Cell::OUTSIDE {
                return None;
            }
            if self.exit(triangle, entering) != Exit::BORDER {
                exit = self.exit(triangle, entering);
            }
        }
        // Whether the right and left ends of the edge being crossed are past the limit.
        let mut beyond = [leaving, (leaving + 1) % 3].map(|i| is_beyond(corners[i]));
        let mut visited = 1;
        while !exit.is_final() {
            if beyond == [true; 2] {
                exit = Exit::BORDER;
                break;
            }
            let (step, apex) = (&self.steps[exit.step()], self.corner(exit.step()));
            let side = side(apex);
            if side.abs() <= tolerance {
                return None;
            }
            exit = std::hint::select_unpredictable(side > 0.0, step.if_left, step.if_right);
            if ray.limit < f64::INFINITY {
                beyond[usize::from(side > 0.0)] = is_beyond(apex);
            }
            visited += 1;
        }
        let hit = self.finish(ray, exit, tolerance)?;
        counter.add(TRIANGLES, visited);
        Some(hit)
    }

    #[inline]
    fn finish(&self, ray: &Ray, exit: Exit, tolerance: f64) -> Option<Hit> {
        if exit == Exit::BORDER {
            return Some(Hit::MISS);
        }
        let edge = &self.wall_edges[exit.wall_edge()];
        let (reach, slant) = reach_and_slant(ray, &edge.line);
        let distance = reach / slant;
        let is_clear = reach.abs() > tolerance * extent(edge.line.vector()) && distance > 0.0;
        is_clear.then_some(if distance <= ray.limit {
            Hit { distance, place: edge.place }
        } else {
            Hit::MISS
        })
    }
}
