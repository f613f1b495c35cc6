//! A bounding volume hierarchy. It is built and counted as the paper's binary tree, and batches go
//! through the same tree with four children to a node.

mod binary;
mod build;
mod quad;

use super::accelerator::{Accelerator, Traversal};
use super::block::Block;
use super::frame::Frame;
use super::simd::with_best;
use super::wave::LEAST_WAVE;
use super::{Cell, Hit, Operations, Query, Ray};
use crate::geometry::{Bounds, Point, Segment};
use quad::Quad;

/// Splits stop here, which bounds a traversal's stack.
const MAX_DEPTH: usize = 48;

/// A node of the binary tree. Its lines are `start..end` of the tree's order.
#[derive(Clone, Copy, Debug)]
struct Node {
    /// Grown by the frame's tolerance.
    bounds: Bounds,
    start: u32,
    end: u32,
    /// The first child follows its parent. 0 for a leaf.
    second_child: u32,
}

/// It has no cells: every ray starts at the root.
pub(super) struct Bvh {
    frame: Frame,
    lines: Vec<Segment>,
    order: Vec<u32>,
    nodes: Vec<Node>,
    quads: Vec<Quad>,
    blocks: Vec<Block>,
}

impl Bvh {
    fn children(&self, node: usize) -> Option<[usize; 2]> {
        let second = self.nodes[node].second_child as usize;
        (second != 0).then_some([node + 1, second])
    }

    fn lines_under(&self, node: usize) -> &[u32] {
        &self.order[self.nodes[node].start as usize..self.nodes[node].end as usize]
    }
}

impl Accelerator for Bvh {
    fn name(&self) -> &str {
        "bvh"
    }

    fn counters(&self) -> Vec<&str> {
        vec!["boxes", "segments"]
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.nodes)
            + size_of_val(&*self.order)
            + size_of_val(&*self.quads)
            + size_of_val(&*self.blocks)
            + size_of_val(&*self.lines)
    }

    fn locate(&self, _: Point, _: Cell) -> Cell {
        Cell(0)
    }

    fn intersect(&self, query: Query, rays: &[Ray], hits: &mut [Hit]) {
        if rays.len() < LEAST_WAVE || self.quads.is_empty() {
            return self.trace_each(query, rays, hits);
        }
        with_best(
            self.frame.simd,
            #[inline(always)]
            || self.trace_waves(query, rays, hits),
        );
    }

    fn intersect_counted(
        &self,
        query: Query,
        rays: &[Ray],
        hits: &mut [Hit],
        counts: &mut [Operations],
    ) {
        self.count_each(query, rays, hits, counts);
    }

    fn visits(&self, ray: &Ray) -> Vec<Vec<Point>> {
        self.visits_of(ray)
    }

    fn outlines(&self) -> Vec<Segment> {
        self.nodes.iter().flat_map(|node| node.bounds.sides()).collect()
    }
}
