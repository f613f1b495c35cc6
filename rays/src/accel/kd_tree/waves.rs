//! Following the ropes with many rays at once. Each stage does a part of what `walk` does for one.

use super::{KdTree, Link};
use crate::accel::accelerator::Traversal;
use crate::accel::ray::NO_LINE;
use crate::accel::wave::{List, WAVE, Wave};
use crate::accel::{Cell, Hit, Query, Ray};

/// A ray's place in the tree, and where it leaves that leaf.
#[derive(Clone, Copy, Default)]
struct Passage {
    inverse: [f64; 2],
    /// The point where it leaves.
    point: [f64; 2],
    exit: f64,
    leaf: u32,
    face: u8,
    /// Whether `point` and `face` are those of an earlier leaf.
    has_crossed: bool,
}

impl KdTree {
    #[inline(always)]
    pub(super) fn trace_waves(&self, query: Query, rays: &[Ray], hits: &mut [Hit]) {
        let mut wave = Wave::new(&self.frame, &self.lines, &self.blocks, query);
        let mut passages = [Passage::default(); WAVE];
        let (mut in_leaves, mut on_ropes) = (List::new(), List::new());
        for (rays, hits) in rays.chunks(WAVE).zip(hits.chunks_mut(WAVE)) {
            for (number, ray) in (0..=u8::MAX).zip(rays) {
                let leaf = self.find_leaf(ray.origin, ray.cell).unwrap_or(0);
                let inverse = [1.0 / ray.direction.x, 1.0 / ray.direction.y];
                passages[usize::from(number)] = Passage { inverse, leaf, ..Passage::default() };
                in_leaves.push_if(wave.admit(number, ray), number);
            }
            while !in_leaves.is_empty() {
                in_leaves.sweep(
                    #[inline(always)]
                    |number| {
                        let index = usize::from(number);
                        (self.enter(&mut wave, number, &rays[index], &mut passages[index]), number)
                    },
                );
                wave.run_tests(rays);
                for number in in_leaves.drain() {
                    let index = usize::from(number);
                    let passage = &passages[index];
                    let rope =
                        self.leaves[passage.leaf as usize].ropes[usize::from(passage.face % 4)];
                    let is_done = self.is_done(&wave, index, &rays[index], passage, query);
                    on_ropes.push_if(!is_done & (rope != Link::NOWHERE), (number, rope.0));
                }
                while !on_ropes.is_empty() {
                    on_ropes.sweep(
                        #[inline(always)]
                        |(number, link)| {
                            let passage = &mut passages[usize::from(number)];
                            let link = self.step_down(Link(link), &passage.point);
                            passage.leaf = link.0 & !Link::LEAF;
                            in_leaves.push_if(link.0 >= Link::LEAF, number);
                            (link.0 < Link::LEAF, (number, link.0))
                        },
                    );
                }
            }
            let alone = |ray: &Ray| self.trace(query, ray, &mut ());
            wave.finish(rays, hits, |index| Cell(passages[index].leaf), alone);
        }
    }

    /// Finds where a ray leaves its leaf, and asks for the leaf's test. False if it is now in doubt.
    #[inline(always)]
    fn enter(&self, wave: &mut Wave, number: u8, ray: &Ray, passage: &mut Passage) -> bool {
        let leaf = &self.leaves[passage.leaf as usize];
        let is_clear_of_corners = |passage: &Passage| {
            let along = usize::from(passage.face < 2);
            leaf.is_well_within(along, passage.point[along], wave.tolerance)
        };
        let came_in_clear = !passage.has_crossed | is_clear_of_corners(passage);
        let [inverse_x, inverse_y] = passage.inverse;
        let (far_x, far_y) = (
            usize::from(inverse_x.is_sign_positive()),
            2 + usize::from(inverse_y.is_sign_positive()),
        );
        let exit_x = (leaf.faces[far_x] - ray.origin.x) * inverse_x;
        let exit_y = (leaf.faces[far_y] - ray.origin.y) * inverse_y;
        let face = std::hint::select_unpredictable(exit_y < exit_x, far_y, far_x) % 4;
        passage.exit = if exit_y < exit_x { exit_y } else { exit_x };
        passage.point = ray.at(passage.exit).into();
        passage.point[face / 2] = leaf.faces[face];
        (passage.face, passage.has_crossed) = (face as u8, true);

        let is_clear = came_in_clear & is_clear_of_corners(passage);
        wave.doubtful[usize::from(number)] |= !is_clear;
        // A line beyond the exit is met again in the leaf where it is hit.
        wave.horizons[usize::from(number)] = wave.horizon_at(passage.exit);
        wave.tests.push_if(is_clear & (leaf.lines > 0), (number, leaf.first_block));
        is_clear
    }

    #[inline(always)]
    fn is_done(
        &self,
        wave: &Wave,
        index: usize,
        ray: &Ray,
        passage: &Passage,
        query: Query,
    ) -> bool {
        let best = &wave.best[index];
        let (axis, is_hit) = (usize::from(passage.face >= 2), best.line != NO_LINE);
        let line = &self.lines[(best.line as usize).min(self.lines.len() - 1)];
        let is_on_face = (line.a.on_axis(axis) == passage.point[axis])
            & (line.b.on_axis(axis) == passage.point[axis]);
        let exit = passage.exit - wave.tolerance;
        (best.distance + best.error < exit)
            | (ray.limit < exit)
            | is_hit & (is_on_face | (query == Query::Any))
    }

    /// The child of a split that holds `point`; a leaf stays itself.
    #[inline(always)]
    fn step_down(&self, link: Link, point: &[f64; 2]) -> Link {
        let is_leaf = link.0 >= Link::LEAF;
        let split = &self.splits[std::hint::select_unpredictable(is_leaf, 0, link.0) as usize];
        let child = split.children[usize::from(point[split.axis as usize % 2] >= split.position)];
        std::hint::select_unpredictable(is_leaf, link, child)
    }
}
