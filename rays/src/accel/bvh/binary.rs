//! The paper's traversal, nearer child first, with its operations counted.

use smallvec::{SmallVec, smallvec};

use super::{Bvh, MAX_DEPTH};
use crate::accel::accelerator::{Counter, Traversal};
use crate::accel::nearest::Nearest;
use crate::accel::{Cell, Hit, Query, Ray};

const BOXES: usize = 0;
const SEGMENTS: usize = 1;

impl Traversal for Bvh {
    fn trace<C: Counter>(&self, query: Query, ray: &Ray, counter: &mut C) -> Hit {
        if self.nodes.is_empty() || !ray.is_sound() {
            return Hit::MISS;
        }
        let margin = self.frame.tolerance_from(ray.origin);
        let [origin, direction] = [ray.origin, ray.direction].map(<[f64; 2]>::from);
        let inverse = direction.map(|step| 1.0 / (step + 1e-200_f64.copysign(step)));
        // Where the ray enters a node, or NaN.
        let with_distance = |node: usize| {
            let bounds = self.nodes[node].bounds.grown(margin);
            let [low, high] = [bounds.min, bounds.max].map(|corner| {
                [0, 1].map(|axis| (corner.on_axis(axis) - origin[axis]) * inverse[axis])
            });
            let enter = low[0].min(high[0]).max(low[1].min(high[1])).max(0.0);
            let leave = low[0].max(high[0]).min(low[1].max(high[1]));
            (node, if enter <= leave { enter } else { f64::NAN })
        };
        let mut nearest = Nearest::new(ray, &self.frame);
        let mut stack: SmallVec<[_; MAX_DEPTH]> = smallvec![with_distance(0)];
        counter.add(BOXES, 1);
        while let Some((node, distance)) = stack.pop() {
            if distance.is_nan() || distance > nearest.horizon() {
                continue;
            }
            counter.visit(|| self.nodes[node].bounds.corners());
            if let Some(children) = self.children(node) {
                counter.add(BOXES, 2);
                let [first, second] = children.map(with_distance);
                stack.extend(if second.1 < first.1 { [first, second] } else { [second, first] });
                continue;
            }
            for &line in self.lines_under(node) {
                counter.add(SEGMENTS, 1);
                nearest.offer(line, &self.lines[line as usize]);
            }
            if query == Query::Any && nearest.line().is_some() {
                break;
            }
        }
        nearest.hit(|_, _| [Cell(0); 2])
    }
}
