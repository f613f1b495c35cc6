//! The portable walk: one ray at a time, in whole numbers.

use std::hint::select_unpredictable;

use super::fixed::{Fixed, SPAN, slack};
use super::layout::{Exit, WallEdge};
use super::{DOUBTFUL, Triangulation};
use crate::accel::accelerator::{Counter, Traversal};
use crate::accel::nearest::{Nearest, extent, reach_and_slant};
use crate::accel::{Cell, Hit, Query, Ray};
use crate::geometry::Point;

pub(super) const TRIANGLES: usize = 0;

impl Traversal for Triangulation {
    #[inline(always)]
    fn trace<C: Counter>(&self, _: Query, ray: &Ray, counter: &mut C) -> Hit {
        if !ray.is_sound() {
            return Hit::MISS;
        }
        let count = self.triangle_count();
        let is_known = ray.cell.0 & !DOUBTFUL < count || ray.cell == Cell::OUTSIDE;
        let cell = if is_known { ray.cell } else { self.search(ray.origin) };
        if cell.0 < count {
            let course = self.course(ray, ray.origin, ray.limit, self.slack);
            if let Some((exit, edge)) = self.way_out(&course, cell.0)
                && let Some(hit) = self.walk(ray, &course, exit, edge, counter)
            {
                return hit;
            }
        } else if cell == Cell::OUTSIDE {
            return self.trace_from_outside(ray, counter);
        } else if let Some(hit) = self.trace_from_wall(ray, cell.0 & !DOUBTFUL, counter) {
            return hit;
        }
        self.flood(ray, ray.origin, cell.0 & !DOUBTFUL, counter)
    }
}

/// A ray in fixed coordinates.
struct Course {
    direction: Fixed,
    /// What [`Self::side`] takes off.
    offset: i64,
    /// A side is certain beyond this.
    tolerance: i64,
    /// The same in the scene's units.
    margin: f64,
    /// The depth of the ray's limit, if it has one.
    end: Option<i64>,
}

impl Course {
    /// Positive on the left.
    #[inline(always)]
    fn side(&self, point: Fixed) -> i64 {
        self.direction.cross(point).wrapping_sub(self.offset)
    }

    #[inline(always)]
    fn is_unsure(&self, side: i64) -> bool {
        side.wrapping_add(self.tolerance) as u64 <= 2 * self.tolerance as u64
    }
}

impl Triangulation {
    /// `start` is a point of the ray in or next to the domain, and `limit` counts from there.
    #[inline(always)]
    fn course(&self, ray: &Ray, start: Point, limit: f64, slack: i64) -> Course {
        let (start, direction) =
            (Fixed::of(start, &self.frame), Fixed::round(ray.direction * SPAN));
        let (tolerance, reach) = (slack * SPAN as i64, limit * self.frame.scale);
        let end = (reach < 1.5).then(|| {
            direction.dot(start).wrapping_add((reach * SPAN * SPAN) as i64 + 2 * tolerance)
        });
        Course {
            direction,
            offset: direction.cross(start),
            tolerance,
            margin: 2.0 * self.frame.tolerance,
            end,
        }
    }

    /// What lies beyond the edge that runs from the ray's right to its left, and that edge as `3t + i`.
    #[inline(always)]
    fn way_out(&self, course: &Course, triangle: u32) -> Option<(Exit, usize)> {
        let first = 3 * triangle as usize;
        let steps = &self.steps[first..first + 3];
        let [a, b, c] = [0, 1, 2].map(|i| course.side(steps[i].apex()));
        let (from_a, from_b, from_c) = (a & !b < 0, b & !c < 0, c & !a < 0);
        let is_unsure = course.is_unsure(a) | course.is_unsure(b) | course.is_unsure(c);
        let exit = select_unpredictable(from_b, steps[1].if_right, steps[2].if_right);
        let exit = select_unpredictable(from_a, steps[0].if_right, exit);
        (!is_unsure & (from_a | from_b | from_c))
            .then_some((exit, first + usize::from(from_b) + 2 * usize::from(from_c)))
    }

    /// For a ray that starts within rounding of one wall of `triangle`, as one from an earlier hit does.
    /// `None` if it is near anything else, or skims that wall.
    #[inline(never)]
    fn trace_from_wall<C: Counter>(
        &self,
        ray: &Ray,
        triangle: u32,
        counter: &mut C,
    ) -> Option<Hit> {
        let [near, _] = self.edges_near(
            Fixed::of(ray.origin, &self.frame),
            triangle,
            128 * self.slack.min(1 << 20),
        );
        let edge = near.is_power_of_two().then_some(near.trailing_zeros() as usize)?;
        let wall = Some(self.exit(triangle, edge))
            .filter(|exit| exit.is_final() && *exit != Exit::BORDER)?;
        let WallEdge { line, place } = &self.wall_edges[wall.wall_edge()];
        let slant = line.vector().cross(ray.direction);
        if slant.abs() < 0.02 * extent(line.vector()) || self.slack > 1 << 20 {
            return None;
        }
        let mut nearest = Nearest::new(ray, &self.frame);
        nearest.offer(place.line, line);
        let ahead = place.cells[usize::from(slant < 0.0)];
        if nearest.line().is_some() || ahead == Cell::OUTSIDE {
            counter.add(TRIANGLES, 1);
            return Some(nearest.hit(|line, point| self.cells_at(line, point)));
        }
        let course = self.course(ray, ray.origin, ray.limit, self.slack);
        let (exit, edge) = self.way_out(&course, ahead.0)?;
        self.walk(ray, &course, exit, edge, counter)
    }

    #[inline(never)]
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
        let distance = bounds.clip_ray(ray.origin, ray.direction).map_or(near, |span| span.0);
        let entry = bounds.clamp(ray.at(distance));
        let triangle = self.walk_exactly_to(entry, self.grid.triangle_near(entry));
        let margin = 2.0 * self.frame.tolerance_from(ray.origin);
        let course = Course {
            margin,
            ..self.course(ray, ray.at(distance), ray.limit - distance, slack(&self.frame, margin))
        };
        let walked = self.way_out(&course, triangle).and_then(|(exit, edge)| {
            // It came in by the other edge that it crosses, which starts on its left.
            let is_left = |i: usize| course.side(self.steps[3 * triangle as usize + i].apex()) > 0;
            let entering = if is_left((edge + 2) % 3) { (edge + 2) % 3 } else { (edge + 1) % 3 };
            let door = self.exit(triangle, entering);
            let exit = if door == Exit::BORDER { exit } else { door };
            let is_outer = self.neighbour(triangle, entering) == Cell::OUTSIDE;
            is_outer.then(|| self.walk(ray, &course, exit, edge, counter))?
        });
        walked.unwrap_or_else(|| self.flood(ray, ray.at(near), triangle, counter))
    }

    /// Goes on from `edge`. `None` where the ray comes within rounding of a vertex, or starts within
    /// rounding of its hit.
    #[inline(always)]
    fn walk<C: Counter>(
        &self,
        ray: &Ray,
        course: &Course,
        exit: Exit,
        edge: usize,
        counter: &mut C,
    ) -> Option<Hit> {
        counter.visit(|| self.triangle(edge as u32 / 3));
        let (exit, visited) = match course.end {
            None => self.cross(course, exit, false, counter, |_, _| false)?,
            Some(end) => {
                let is_beyond = |point: Fixed| course.direction.dot(point) > end;
                // Of the right and left ends of the edge being crossed.
                let ends = [edge, edge - edge % 3 + (edge + 1) % 3];
                let [mut right, mut left] = ends.map(|end| is_beyond(self.steps[end].apex()));
                self.cross(course, exit, right & left, counter, |apex, is_left| {
                    right = select_unpredictable(is_left, right, is_beyond(apex));
                    left = select_unpredictable(is_left, is_beyond(apex), left);
                    right & left
                })?
            }
        };
        let edge = &self.wall_edges[exit.wall_edge()];
        let (reach, slant) = reach_and_slant(ray, &edge.line);
        let distance = reach / slant;
        // The border's numbers are NaN, which makes a clear miss.
        if (reach.abs() <= course.margin * extent(edge.line.vector())) | (distance <= 0.0) {
            return None;
        }
        counter.add(TRIANGLES, visited);
        Some(if distance <= ray.limit { Hit { distance, place: edge.place } } else { Hit::MISS })
    }

    /// The final exit, and the triangles visited. `arrives` is told each apex, and if it is on the left.
    #[inline(always)]
    fn cross(
        &self,
        course: &Course,
        mut exit: Exit,
        mut has_arrived: bool,
        counter: &mut impl Counter,
        mut arrives: impl FnMut(Fixed, bool) -> bool,
    ) -> Option<(Exit, u32)> {
        let mut visited = 1;
        while !exit.is_final() {
            if has_arrived {
                return Some((Exit::BORDER, visited));
            }
            counter.visit(|| self.triangle(exit.step() as u32 / 3));
            let step = &self.steps[exit.step()];
            let side = course.side(step.apex());
            if course.is_unsure(side) {
                return None;
            }
            exit = step.exit(side);
            has_arrived = arrives(step.apex(), side > 0);
            visited += 1;
        }
        Some((exit, visited))
    }
}
