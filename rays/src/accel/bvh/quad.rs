//! The tree with four children to a node and four lines to a test, traced in waves.

use wide::f32x4;

use super::Bvh;
use crate::accel::accelerator::Traversal;
use crate::accel::block::Block;
use crate::accel::nearest::extent;
use crate::accel::wave::{List, WAVE, Wave};
use crate::accel::{Cell, Hit, Query, Ray};

/// Boxes grow by this share of the scene, which covers the rounding of the `f32` box test.
const PADDING: f64 = 1e-6;
/// Testing two blocks is quicker than descending to choose between them.
const LEAF_LINES: usize = 8;
/// Marks a child as a leaf's first block, rather than a quad.
const LEAF: u32 = 1 << 31;
/// A ray with more children waiting than fit here is traced alone.
const STACK: usize = 32;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Quad {
    /// The children's lower and upper x, then y, in local coordinates. Unused lanes are inside out.
    faces: [f32x4; 4],
    children: [u32; 4],
}

const _: () = assert!(size_of::<Quad>() == 80);

/// One ray's way down.
#[derive(Clone, Copy)]
struct Descent {
    inverse: [f32; 2],
    waiting: usize,
    /// The distance at which the ray enters a child, above that child, so that they sort as numbers.
    stack: [u64; STACK],
}

impl Bvh {
    /// Makes a quad of a binary node's largest descendants, and gives its number.
    pub(super) fn collapse(&mut self, node: usize) -> u32 {
        let opened = |tree: &Self, node| {
            tree.children(node).filter(|_| tree.lines_under(node).len() > LEAF_LINES)
        };
        let mut members = vec![node];
        while members.len() < 4 {
            let size = |member: usize| extent(self.nodes[members[member]].bounds.size());
            let openable = (0..members.len())
                .filter_map(|member| Some((member, opened(self, members[member])?)));
            let Some((member, children)) = openable.max_by(|a, b| size(a.0).total_cmp(&size(b.0)))
            else {
                break;
            };
            members.splice(member..=member, children);
        }
        let index = self.quads.len();
        self.quads.push(Quad::default());
        let mut faces = [[1e9; 4], [-1e9; 4], [1e9; 4], [-1e9; 4]];
        for (lane, member) in members.into_iter().enumerate() {
            let bounds = self.nodes[member].bounds.grown(PADDING / self.frame.scale);
            [faces[0][lane], faces[2][lane]] = self.frame.local(bounds.min);
            [faces[1][lane], faces[3][lane]] = self.frame.local(bounds.max);
            self.quads[index].children[lane] = if opened(self, member).is_some() {
                self.collapse(member)
            } else {
                let blocks: Vec<_> =
                    Block::pack(self.lines_under(member), &self.lines, &self.frame).collect();
                self.blocks.extend(&blocks);
                LEAF | (self.blocks.len() - blocks.len()) as u32
            };
        }
        self.quads[index].faces = faces.map(f32x4::from);
        index as u32
    }

    #[inline(always)]
    pub(super) fn trace_waves(&self, query: Query, rays: &[Ray], hits: &mut [Hit]) {
        let mut wave = Wave::new(&self.frame, &self.lines, &self.blocks, query);
        let mut descents = vec![
            Descent { inverse: [0.0; 2], waiting: 0, stack: [0; STACK] };
            rays.len().min(WAVE)
        ];
        let (mut at_quads, mut under_way) = (List::new(), List::new());
        for (rays, hits) in rays.chunks(WAVE).zip(hits.chunks_mut(WAVE)) {
            for ((number, ray), descent) in (0..=u8::MAX).zip(rays).zip(&mut descents) {
                let is_fit = wave.admit(number, ray);
                let steps = [ray.direction.x, ray.direction.y];
                descent.inverse = steps.map(|step| 1.0 / (step + 1e-20_f64.copysign(step)) as f32);
                descent.waiting = 0;
                at_quads.push_if(is_fit, (number, 0));
                under_way.push_if(is_fit, number);
            }
            while !under_way.is_empty() {
                for (number, quad) in at_quads.drain() {
                    let index = usize::from(number);
                    self.quads[quad as usize].open(&mut wave, index, &mut descents[index]);
                }
                wave.run_tests(rays);
                under_way.sweep(
                    #[inline(always)]
                    |number| {
                        let descent = &mut descents[usize::from(number)];
                        let has_next = descent.waiting > 0;
                        descent.waiting = descent.waiting.wrapping_sub(1);
                        let next = descent.stack[descent.waiting % STACK];
                        let (enter, child) = (f32::from_bits((next >> 32) as u32), next as u32);
                        let matters = has_next & (enter <= wave.horizons[usize::from(number)]);
                        at_quads.push_if(matters & (child < LEAF), (number, child));
                        wave.tests.push_if(matters & (child >= LEAF), (number, child & !LEAF));
                        (has_next, number)
                    },
                );
            }
            wave.finish(rays, hits, |_| Cell(0), |ray| self.trace(query, ray, &mut ()));
        }
    }
}

impl Quad {
    /// Stacks the children that a ray meets, with the nearest on top.
    #[inline(always)]
    fn open(&self, wave: &mut Wave, index: usize, descent: &mut Descent) {
        let distances = |axis: usize| {
            let (start, inverse) = (f32x4::splat(wave.local[index][axis]), descent.inverse[axis]);
            let near = usize::from(inverse.is_sign_negative());
            [near, 1 - near].map(|side| (self.faces[2 * axis + side] - start) * inverse)
        };
        let (across, down) = (distances(0), distances(1));
        let enter = across[0].fast_max(down[0]).fast_max(f32x4::splat(f32::MIN_POSITIVE));
        let met =
            enter.simd_le(across[1].fast_min(down[1]).fast_min(f32x4::splat(wave.horizons[index])));
        // Children that are missed get distance 0, which sorts them past the top.
        let enter = (enter & met).to_array();
        let mut keys = [0, 1, 2, 3]
            .map(|lane| u64::from(enter[lane].to_bits()) << 32 | u64::from(self.children[lane]));
        for (a, b) in [(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)] {
            (keys[a], keys[b]) = (keys[a].max(keys[b]), keys[a].min(keys[b]));
        }
        match descent.stack.get_mut(descent.waiting..descent.waiting + 4) {
            Some(room) => {
                room.copy_from_slice(&keys);
                descent.waiting += met.to_bitmask().count_ones() as usize;
            }
            None => (wave.doubtful[index], descent.waiting) = (true, 0),
        }
    }
}
