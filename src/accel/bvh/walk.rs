//! Descent from the root, nearer child first.

use wide::f32x4;

use super::{Bvh, Link, MAX_DEPTH};
use crate::accel::accelerator::{Counter, Traversal};
use crate::accel::nearest::Nearest;
use crate::accel::{Cell, Hit, Query, Ray};

const BOXES: usize = 0;
const SEGMENTS: usize = 1;

impl Traversal for Bvh {
    #[inline]
    fn trace<C: Counter>(&self, query: Query, ray: &Ray, counter: &mut C) -> Hit {
        let frame = &self.frame;
        let Some(mut link) = self.root.filter(|_| ray.is_sound()) else { return Hit::MISS };
        counter.add(BOXES, 1);
        // Far from the scene `f32` is too coarse, so boxes are tested from where the ray enters it.
        let mut skipped = 0.0;
        if !frame.bounds.contains(ray.origin) {
            let reach = frame.bounds.grown(frame.tolerance_from(ray.origin));
            let Some((near, _)) = reach.clip_ray(ray.origin, ray.direction) else {
                return Hit::MISS;
            };
            skipped = near;
        }
        let [x, y] = frame.local(ray.at(skipped)).map(f32x4::splat);
        let [inverse_x, inverse_y] = [ray.direction.x, ray.direction.y]
            .map(|step| f32x4::splat(1.0 / (step.abs().max(1e-30).copysign(step) as f32)));
        let mut nearest = Nearest::new(ray, frame);
        let local_horizon =
            |nearest: &Nearest| ((nearest.horizon() - skipped) * frame.scale) as f32;
        let mut horizon = local_horizon(&nearest);
        let mut stack = smallvec::SmallVec::<[(Link, f32); MAX_DEPTH]>::new();
        'descent: loop {
            if link.lines == 0 {
                let node = &self.nodes[link.first as usize];
                counter.add(BOXES, 2);
                let (across, down) =
                    ((node.slabs[0] - x) * inverse_x, (node.slabs[1] - y) * inverse_y);
                let (other_across, other_down) = (swap_halves(across), swap_halves(down));
                let enter = across.fast_min(other_across).fast_max(down.fast_min(other_down));
                let leave = across.fast_max(other_across).fast_min(down.fast_max(other_down));
                let met =
                    enter.fast_max(f32x4::ZERO).simd_le(leave.fast_min(f32x4::splat(horizon)));
                let (met, enter) = (met.to_bitmask() & 3, enter.to_array());
                if met == 3 {
                    let first = usize::from(enter[1] < enter[0]);
                    stack.push((node.children[1 - first], enter[1 - first]));
                    link = node.children[first];
                    continue;
                } else if met != 0 {
                    link = node.children[met as usize >> 1];
                    continue;
                }
            } else {
                counter.add(SEGMENTS, link.lines);
                for (segment, line) in &self.lines[link.first as usize..][..link.lines as usize] {
                    nearest.offer(*line, segment);
                }
                if query == Query::Any && nearest.line().is_some() {
                    break;
                }
                horizon = local_horizon(&nearest);
            }
            while let Some((waiting, enter)) = stack.pop() {
                if enter <= horizon {
                    link = waiting;
                    continue 'descent;
                }
            }
            break;
        }
        nearest.hit(|_, _| [Cell(0); 2])
    }
}

#[inline]
fn swap_halves(lanes: f32x4) -> f32x4 {
    let [a, b, c, d] = lanes.to_array();
    [c, d, a, b].into()
}
