//! Greedy construction by the surface area heuristic, which in 2D weighs perimeters. Every end of
//! every line, clipped to the node, is tried on both axes.

use super::{KdTree, Leaf, Link, Split};
use crate::accel::block::Block;
use crate::accel::frame::Frame;
use crate::accel::nearest::extent;
use crate::geometry::{Bounds, Point, Segment};

/// The tree before it is laid out, so that subtrees can be built side by side.
enum Draft {
    Leaf(Vec<u32>),
    Split { axis: usize, position: f64, children: Box<[Draft; 2]> },
}

struct Builder<'a> {
    lines: &'a [Segment],
    node_cost: f64,
    tolerance: f64,
}

impl KdTree {
    pub fn new(lines: &[Segment], frame: Frame, node_cost: f64) -> Self {
        let builder = Builder { lines, node_cost, tolerance: frame.tolerance };
        let depth = 12 + 2 * (lines.len() + 1).ilog2();
        let draft = builder.draft((0..lines.len() as u32).collect(), frame.bounds, depth);
        let mut tree = Self {
            frame,
            root: Link::NOWHERE,
            splits: Vec::new(),
            leaves: Vec::new(),
            blocks: Vec::new(),
            lines: lines.to_vec(),
        };
        tree.root = tree.lay_out(draft, frame.bounds);
        tree.tie_ropes(tree.root, [Link::NOWHERE; 4]);
        tree
    }

    fn lay_out(&mut self, draft: Draft, bounds: Bounds) -> Link {
        match draft {
            Draft::Leaf(lines) => {
                self.leaves.push(Leaf {
                    faces: [bounds.min.x, bounds.max.x, bounds.min.y, bounds.max.y],
                    ropes: [Link::NOWHERE; 4],
                    neighbours: [0; 4],
                    first_block: self.blocks.len() as u32,

                    lines: lines.len() as u32,
                });
                self.blocks.extend(Block::pack(&lines, &self.lines, &self.frame));
                Link(Link::LEAF | (self.leaves.len() - 1) as u32)
            }
            Draft::Split { axis, position, children } => {
                let index = self.splits.len();
                self.splits.push(Split {
                    position,
                    axis: axis as u32,
                    children: [Link::NOWHERE; 2],
                });
                let ([below, above], halves) = (*children, bounds.split(axis, position));
                self.splits[index].children =
                    [self.lay_out(below, halves[0]), self.lay_out(above, halves[1])];
                Link(index as u32)
            }
        }
    }
}

impl Builder<'_> {
    fn draft(&self, lines: Vec<u32>, bounds: Bounds, depth: u32) -> Draft {
        let split = if depth > 0 { self.best_split(&lines, &bounds) } else { None };
        let Some((axis, position)) = split else { return Draft::Leaf(lines) };
        let halves = bounds.split(axis, position);
        let [below, above] = halves.map(|half| {
            let inside =
                lines.iter().filter(|&&line| self.belongs(&self.lines[line as usize], &half));
            inside.copied().collect::<Vec<_>>()
        });
        let is_large = lines.len() > 2048;
        drop(lines);
        let below = || self.draft(below, halves[0], depth - 1);
        let above = || self.draft(above, halves[1], depth - 1);
        let children = if is_large { rayon::join(below, above) } else { (below(), above()) };
        Draft::Split { axis, position, children: Box::new(children.into()) }
    }

    /// A line belongs to a box that it passes through or lies on a face of, but not to one that
    /// only its end touches.
    fn belongs(&self, line: &Segment, bounds: &Bounds) -> bool {
        let span = line.bounds();
        let overlaps = |axis| {
            let [low, high, min, max] =
                [span.min, span.max, bounds.min, bounds.max].map(|p| p.on_axis(axis));
            if low == high { min <= low && low <= max } else { low < max && high > min }
        };
        let margin = self.tolerance * extent(line.vector());
        let sides = bounds.corners().map(|corner| line.vector().cross(corner - line.a));
        overlaps(0)
            && overlaps(1)
            && !sides.iter().all(|&side| side > margin)
            && !sides.iter().all(|&side| side < -margin)
    }

    fn best_split(&self, lines: &[u32], bounds: &Bounds) -> Option<(usize, f64)> {
        let clipped: Vec<_> =
            lines.iter().map(|&line| clip(&self.lines[line as usize], bounds)).collect();
        let size = bounds.size();

        let mut best = (lines.len() as f64 - self.node_cost) * extent(size);
        let mut choice = None;
        for axis in 0..2 {
            let sorted = |mut values: Vec<f64>| {
                values.sort_unstable_by(f64::total_cmp);
                values
            };
            let spans = clipped.iter().map(|span| (span.min.on_axis(axis), span.max.on_axis(axis)));
            let starts = sorted(spans.clone().filter(|s| s.0 < s.1).map(|s| s.0).collect());
            let ends = sorted(spans.clone().filter(|s| s.0 < s.1).map(|s| s.1).collect());
            let flats = sorted(spans.filter(|s| s.0 >= s.1).map(|s| s.0).collect());
            let (low, high) = (bounds.min.on_axis(axis), bounds.max.on_axis(axis));
            let across = size.on_axis(1 - axis);
            // The number of values of each list that the sweep has passed.
            let mut passed = [0; 3];
            let lists = [&starts, &ends, &flats];
            let next = |passed: &[usize; 3]| {
                (0..3).filter_map(|k| lists[k].get(passed[k]).copied()).reduce(f64::min)
            };
            while let Some(position) = next(&passed) {
                let before = passed;
                for (count, list) in passed.iter_mut().zip(lists) {
                    *count += list[*count..].iter().take_while(|&&value| value <= position).count();
                }
                let below = before[0] + passed[2];
                let above = ends.len() - passed[1] + flats.len() - before[2];
                let cost = below as f64 * (position - low + across)
                    + above as f64 * (high - position + across);
                // Rays in a cell thinner than this would all need the careful path.
                let is_thick = (position - low).min(high - position) > 16.0 * self.tolerance;
                if cost < best && is_thick {
                    (best, choice) = (cost, Some((axis, position)));
                }
            }
        }
        choice
    }
}

/// The box around the part of `line` that is in `bounds`.
fn clip(line: &Segment, bounds: &Bounds) -> Bounds {
    let inside = |from: Point, to: Point| {
        if bounds.contains(from) {
            return from;
        }
        let enter = bounds.clip_ray(from, to - from).map_or(0.0, |span| span.0);
        bounds.clamp(from + (to - from) * enter)
    };
    Bounds::around([inside(line.a, line.b), inside(line.b, line.a)])
}
