//! Following the ropes, one ray at a time.

use std::hint::select_unpredictable;

use super::{KdTree, Leaf, Link};
use crate::accel::accelerator::{Counter, Traversal};

use crate::accel::nearest::Nearest;
use crate::accel::ray::NO_LINE;
use crate::accel::{Cell, Hit, Query, Ray};
use crate::geometry::{Bounds, Point};

const NODES: usize = 0;
const ROPES: usize = 1;
const SEGMENTS: usize = 2;

/// One ray's search.
struct Search<'a, C> {
    tree: &'a KdTree,
    nearest: Nearest<'a>,

    /// The mailbox: the last lines tested, by the low bits of their numbers.
    recent: [u32; 8],
    /// Every line met, for counting as an ideal mailbox would.
    met: Vec<u32>,
    counter: &'a mut C,
}

impl Traversal for KdTree {
    #[inline]
    fn trace<C: Counter>(&self, query: Query, ray: &Ray, counter: &mut C) -> Hit {
        if self.frame.distance_to_domain(ray).is_none() {
            return Hit::MISS;
        }
        let tolerance = self.frame.tolerance_from(ray.origin);
        let leaf = self.find_leaf(ray.origin, ray.cell);
        let mut search = Search {
            tree: self,
            nearest: Nearest::new(ray, &self.frame),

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
        loop {
            let leaf = &tree.leaves[index as usize];

            let [exit_x, exit_y] =
                [0, 1].map(|axis| (leaf.faces[far_faces[axis] & 3] - origin[axis]) * inverse[axis]);
            let axis = usize::from(exit_y < exit_x);
            let (face, other) =
                (select_unpredictable(axis == 0, far_faces[0], far_faces[1]) & 3, 1 - axis);
            let exit = if exit_y < exit_x { exit_y } else { exit_x };
            let along = origin[other] + direction[other] * exit;
            if !leaf.is_well_within(other, along, tolerance) {
                return None;
            }
            self.test(leaf);
            if query == Query::Any && self.nearest.line().is_some() {
                return Some(index);
            }
            if self.nearest.horizon() < exit || leaf.ropes[face] == Link::NOWHERE {
                return Some(index);
            }
            let plane = leaf.faces[face];
            if let Some(line) = self.nearest.crossed()
                && (line.a.on_axis(axis) == plane) & (line.b.on_axis(axis) == plane)
            {
                return Some(index);
            }
            self.counter.search(ROPES, leaf.neighbours[face].into());
            // Splits parallel to the face lie strictly beyond it, so this picks their near side.
            let point = [[plane, along], [along, plane]][axis].into();
            index = tree.descend(leaf.ropes[face], point);
            if !tree.leaves[index as usize].is_well_within(other, along, tolerance) {
                return None;
            }
        }
    }

    #[inline]
    fn test(&mut self, leaf: &Leaf) {
        self.counter.visit(|| leaf.bounds().corners());
        self.counter.add(NODES, 1);
        for index in 0..leaf.lines as usize {
            let line = self.tree.blocks[leaf.first_block as usize + index / 4].line(index);
            if std::mem::replace(&mut self.recent[line as usize % 8], line) != line {
                self.nearest.offer(line, &self.tree.lines[line as usize]);
                if C::COUNTS {
                    self.met.push(line);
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
