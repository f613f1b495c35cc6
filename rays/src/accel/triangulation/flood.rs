//! The careful path: visit every triangle within rounding of the ray, nearest first, and let the
//! exact test choose among their walls. It trusts no side test, so it can neither leak nor circle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Triangulation;
use super::layout::Exit;
use super::walk::TRIANGLES;
use crate::accel::accelerator::Counter;
use crate::accel::nearest::Nearest;
use crate::accel::{Cell, Hit, Ray};
use crate::geometry::Point;

impl Triangulation {
    /// `start` is the ray's first point in or next to the domain, and `near` a triangle close to it.
    #[cold]
    pub(super) fn flood<C: Counter>(
        &self,
        ray: &Ray,
        start: Point,
        near: u32,
        counter: &mut C,
    ) -> Hit {
        let width = 4.0 * self.frame.tolerance_from(ray.origin);
        let first = self.walk_exactly_to(start, near);
        let mut nearest = Nearest::new(ray, &self.frame);
        let mut seen = FxHashSet::from_iter([first]);
        // Depths are never negative, so their bits order them.
        let mut pending = BinaryHeap::from([Reverse((0_u64, first))]);
        while let Some(Reverse((depth, triangle))) = pending.pop() {
            if f64::from_bits(depth) > nearest.horizon() + width {
                break;
            }
            counter.add(TRIANGLES, 1);
            counter.visit(|| self.triangle(triangle));
            let corners = self.triangle(triangle);
            for i in 0..3 {
                let Some(depth) = first_contact(ray, corners[i], corners[(i + 1) % 3], width)
                else {
                    continue;
                };
                let exit = self.exit(triangle, i);
                if exit.is_final() && exit != Exit::BORDER {
                    let edge = &self.wall_edges[exit.wall_edge()];
                    nearest.offer(edge.place.line, &edge.line);
                }
                let next = self.neighbour(triangle, i);
                if next != Cell::OUTSIDE && seen.insert(next.0) {
                    pending.push(Reverse((depth.to_bits(), next.0)));
                }
            }
        }
        nearest.hit(|line, point| self.cells_at(line, point))
    }
}

/// The least depth at which the edge `a b` is within `width` of the ray, if it ever is.
fn first_contact(ray: &Ray, a: Point, b: Point, width: f64) -> Option<f64> {
    let [side_a, side_b] = [a, b].map(|end| ray.direction.cross(end - ray.origin));
    if side_a.min(side_b) > width || side_a.max(side_b) < -width {
        return None;
    }
    let [depth_a, depth_b] = [a, b].map(|end| ray.direction.dot(end - ray.origin));
    let shares = if side_a == side_b {
        [0.0, 1.0]
    } else {
        [-width, width].map(|side| ((side - side_a) / (side_b - side_a)).clamp(0.0, 1.0))
    };
    let [one, other] = shares.map(|share| depth_a + share * (depth_b - depth_a));
    (one.max(other) >= -width).then_some(one.min(other).max(0.0).abs())
}
