//! Following the ropes.

use wide::f32x4;

use super::{KdTree, Leaf, Link};
use crate::accel::accelerator::{Counter, Traversal};
use crate::accel::nearest::Nearest;
use crate::accel::ray::NO_LINE;
use crate::accel::{Cell, Hit, Query, Ray};
use crate::geometry::{Bounds, Point};

const NODES: usize = 0;
const ROPES: usize = 1;
const SEGMENTS: usize = 2;

/// Generously covers the error of a side test or depth in local `f32` coordinates.
const LOCAL_ERROR: f32 = 1e-6;

/// One ray's search.
struct Search<'a, C> {
    tree: &'a KdTree,
    nearest: Nearest<'a>,
    /// The ray's `x`, `y`, `dx` and `dy` in local coordinates.
    local: [f32x4; 4],
    local_tolerance: f32x4,
    /// The mailbox: the last lines tested exactly, by the low bits of their numbers.
    recent: [u32; 8],
    /// Every line met, for counting as an ideal mailbox would.
    met: Vec<u32>,
    counter: &'a mut C,
}

impl Traversal for KdTree {
    #[inline]
    fn trace<C: Counter>(&self, query: Query, ray: &Ray, counter: &mut C) -> Hit {
        if !ray.is_sound() {
            return Hit::MISS;
        }
        let tolerance = self.frame.tolerance_from(ray.origin);
        let (start, leaf) = match self.find_leaf(ray.origin, ray.cell) {
            Some(leaf) => (ray.origin, Some(leaf)),
            None => match self.frame.bounds.grown(tolerance).clip_ray(ray.origin, ray.direction) {
                Some((near, _)) => (ray.at(near), None),
                None => return Hit::MISS,
            },
        };
        let [x, y] = self.frame.local(start);
        let mut search = Search {
            tree: self,
            nearest: Nearest::new(ray, &self.frame),
            local: [x, y, ray.direction.x as f32, ray.direction.y as f32].map(f32x4::splat),
            local_tolerance: f32x4::splat(LOCAL_ERROR + (tolerance * self.frame.scale) as f32),
            recent: [NO_LINE; 8],
            met: Vec::new(),
            counter,
        };
        let last = leaf.and_then(|leaf| search.follow_ropes(query, ray, leaf, tolerance));
        if last.is_none() {
            search.visit_all(ray, self.root, self.frame.bounds, tolerance);
        }
        if C::COUNTS {
            search.met.sort_unstable();
            search.met.dedup();
            search.counter.add(SEGMENTS, search.met.len() as u32);
        }
        search
            .nearest
            .hit(|_, point| [last.map_or_else(|| Cell(self.descend(self.root, point)), Cell); 2])
    }
}

impl<C: Counter> Search<'_, C> {
    /// The last leaf, or `None` if the ray came within rounding of a leaf's corner.
    #[inline]
    fn follow_ropes(
        &mut self,
        query: Query,
        ray: &Ray,
        mut index: u32,
        tolerance: f64,
    ) -> Option<u32> {
        let tree = self.tree;
        let origin: [f64; 2] = ray.origin.into();
        let direction: [f64; 2] = ray.direction.into();
        let inverse = direction.map(|step| 1.0 / step);
        let far_faces =
            [0, 1].map(|axis| 2 * axis + usize::from(direction[axis].is_sign_positive()));
        let is_well_within = |leaf: &Leaf, axis: usize, value: f64| {
            (value > leaf.faces[2 * axis] + tolerance)
                & (value < leaf.faces[2 * axis + 1] - tolerance)
        };
        loop {
            let leaf = &tree.leaves[index as usize];
            self.test(leaf);
            if query == Query::Any && self.nearest.line().is_some() {
                return Some(index);
            }
            let exits =
                [0, 1].map(|axis| (leaf.faces[far_faces[axis] & 3] - origin[axis]) * inverse[axis]);
            let axis = usize::from(exits[1] < exits[0]);
            let (face, other) = (far_faces[axis] & 3, 1 - axis);
            let along = origin[other] + direction[other] * exits[axis];
            if !is_well_within(leaf, other, along) {
                return None;
            }
            if self.nearest.horizon() < exits[axis] || leaf.ropes[face] == Link::NOWHERE {
                return Some(index);
            }
            let plane = leaf.faces[face];
            if let Some(line) = self.nearest.crossed()
                && (line.a.on_axis(axis) == plane) & (line.b.on_axis(axis) == plane)
            {
                return Some(index);
            }
            self.counter.add(ROPES, leaf.rope_steps[face].into());
            // Splits parallel to the face lie strictly beyond it, so this picks their near side.
            let mut point = [plane; 2];
            point[other] = along;
            index = tree.descend(leaf.ropes[face], point.into());
            if !is_well_within(&tree.leaves[index as usize], other, along) {
                return None;
            }
        }
    }

    #[inline]
    fn test(&mut self, leaf: &Leaf) {
        let blocks = &self.tree.blocks[leaf.first_block as usize..][..leaf.blocks as usize];
        self.counter.add(NODES, 1);
        if C::COUNTS {
            self.met.extend(blocks.iter().flat_map(|block| block.lines).take(leaf.lines as usize));
        }
        let ([x, y, dx, dy], tolerance) = (self.local, self.local_tolerance);
        for block in blocks {
            let [ax, ay, bx, by] = block.ends;
            let (ax, ay, bx, by) = (ax - x, ay - y, bx - x, by - y);
            let (a, b) = (dx * ay - dy * ax, dx * by - dy * bx);
            let crosses = a.fast_min(b).simd_le(tolerance) & a.fast_max(b).simd_ge(-tolerance);
            // The distance's sign is that of this product, whose first factor may be in doubt.
            let reach = ax * by - ay * bx;
            let is_behind = (reach * (b - a)).simd_lt(f32x4::ZERO)
                & reach.abs().fast_min((b - a).abs()).simd_gt(tolerance + tolerance);
            let mut lanes = crosses.to_bitmask() & !is_behind.to_bitmask();
            while lanes != 0 {
                let line = block.lines[lanes.trailing_zeros() as usize & 3];
                lanes &= lanes - 1;
                if std::mem::replace(&mut self.recent[line as usize % 8], line) != line {
                    self.nearest.offer(line, &self.tree.lines[line as usize]);
                }
            }
        }
    }

    /// The careful path: every leaf within rounding of the ray, nearest first.
    #[cold]
    fn visit_all(&mut self, ray: &Ray, link: Link, bounds: Bounds, tolerance: f64) {
        let span = bounds.grown(4.0 * tolerance).clip_ray(ray.origin, ray.direction);
        if span.is_none_or(|(near, _)| near > self.nearest.horizon()) {
            return;
        }
        if let Some(leaf) = link.leaf() {
            return self.test(&self.tree.leaves[leaf as usize]);
        }
        self.counter.add(NODES, 1);
        let split = self.tree.splits[link.0 as usize];
        let halves = bounds.split(split.axis as usize, split.position);
        let first = usize::from(Point::on_axis(ray.direction, split.axis as usize) < 0.0);
        for side in [first, 1 - first] {
            self.visit_all(ray, split.children[side], halves[side], tolerance);
        }
    }
}
