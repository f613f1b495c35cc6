//! Greedy construction by the surface area heuristic, which in 2D weighs perimeters. Every
//! partition of the lines, in the order of their centres, is tried on both axes.

use super::{Bvh, MAX_DEPTH, Node};
use crate::accel::frame::Frame;
use crate::accel::nearest::extent;
use crate::geometry::{Bounds, Segment};

struct Builder<'a> {
    frame: &'a Frame,
    node_cost: f64,
    boxes: Vec<Bounds>,
    /// The lines by their centres on each axis. A node's lines are one range of both.
    orders: [Vec<u32>; 2],
    nodes: Vec<Node>,
    /// Scratch space, by position and by line.
    cost_after: Vec<f64>,
    goes_first: Vec<bool>,
}

impl Bvh {
    pub fn new(lines: &[Segment], frame: Frame, node_cost: f64) -> Self {
        let boxes: Vec<_> = lines.iter().map(Segment::bounds).collect();
        let orders = [0, 1].map(|axis| {
            let mut order: Vec<_> = (0..lines.len() as u32).collect();
            let center = |line: u32| boxes[line as usize].center().on_axis(axis);
            order.sort_by(|&a, &b| center(a).total_cmp(&center(b)));
            order
        });
        let mut builder = Builder {
            frame: &frame,
            node_cost,
            boxes,
            orders,
            nodes: Vec::new(),
            cost_after: vec![0.0; lines.len()],
            goes_first: vec![false; lines.len()],
        };
        if !lines.is_empty() {
            builder.subtree(0, lines.len(), 0);
        }
        let Builder { orders: [order, _], nodes, .. } = builder;
        let mut tree = Self {
            frame,
            lines: lines.to_vec(),
            order,
            nodes,
            quads: Vec::new(),
            blocks: Vec::new(),
        };
        if !lines.is_empty() {
            tree.collapse(0);
        }
        tree
    }
}

impl Builder<'_> {
    fn subtree(&mut self, start: usize, end: usize, depth: usize) {
        let members = self.orders[0][start..end].iter();
        let bounds = members.fold(Bounds::EMPTY, |all, &line| all.union(self.boxes[line as usize]));
        let index = self.nodes.len();
        self.nodes.push(Node {
            bounds: bounds.grown(self.frame.tolerance),
            start: start as u32,
            end: end as u32,
            second_child: 0,
        });
        let split = if depth < MAX_DEPTH { self.best_split(start, end, &bounds) } else { None };
        let Some((axis, middle)) = split else { return };

        for (position, &line) in (start..).zip(&self.orders[axis][start..end]) {
            self.goes_first[line as usize] = position < middle;
        }
        self.orders[1 - axis][start..end].sort_by_key(|&line| !self.goes_first[line as usize]);
        self.subtree(start, middle, depth + 1);
        self.nodes[index].second_child = self.nodes.len() as u32;
        self.subtree(middle, end, depth + 1);
    }

    /// The axis and the position to split at, unless every split costs more than a leaf.
    fn best_split(&mut self, start: usize, end: usize, bounds: &Bounds) -> Option<(usize, usize)> {
        let mut best = ((end - start) as f64 - self.node_cost) * extent(bounds.size());
        let mut choice = None;
        for (axis, order) in self.orders.iter().enumerate() {
            let mut after = Bounds::EMPTY;
            for position in (start + 1..end).rev() {
                after = after.union(self.boxes[order[position] as usize]);
                self.cost_after[position] = (end - position) as f64 * extent(after.size());
            }
            let mut before = Bounds::EMPTY;
            for middle in start + 1..end {
                before = before.union(self.boxes[order[middle - 1] as usize]);
                let cost =
                    (middle - start) as f64 * extent(before.size()) + self.cost_after[middle];
                if cost < best {
                    (best, choice) = (cost, Some((axis, middle)));
                }
            }
        }
        choice
    }
}
