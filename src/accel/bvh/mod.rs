//! A binary bounding volume hierarchy.

mod build;
mod walk;

use wide::f32x4;

use super::accelerator::{Accelerator, Traversal};
use super::frame::Frame;
use super::{Cell, Hit, Operations, Query, Ray};
use crate::geometry::{Bounds, Point, Segment};

/// Splits stop here, which bounds the traversal's stack.
const MAX_DEPTH: usize = 64;

/// A node's number with no lines, or a leaf's range of lines.
#[derive(Clone, Copy, Debug)]
struct Link {
    first: u32,
    lines: u32,
}

/// Two children, whose boxes are tested at once.
#[derive(Clone, Copy, Debug)]
struct Node {
    /// For each axis, in local coordinates: both lower bounds, then both upper bounds.
    slabs: [f32x4; 2],
    children: [Link; 2],
}

const _: () = assert!(size_of::<Node>() == 48);

/// It has no cells: every ray starts at the root.
pub(super) struct Bvh {
    frame: Frame,
    /// `None` without lines.
    root: Option<Link>,
    nodes: Vec<Node>,
    /// In the order of the leaves, each with its number.
    lines: Vec<(Segment, u32)>,
}

impl Accelerator for Bvh {
    fn name(&self) -> &str {
        "bvh"
    }

    fn counters(&self) -> Vec<&str> {
        vec!["boxes", "segments"]
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.nodes) + size_of_val(&*self.lines)
    }

    fn locate(&self, _: Point, _: Cell) -> Cell {
        Cell(0)
    }

    fn intersect(&self, query: Query, rays: &[Ray], hits: &mut [Hit]) {
        self.trace_each(query, rays, hits);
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

    fn outlines(&self) -> Vec<Segment> {
        let boxes = self.nodes.iter().flat_map(|node| {
            let [x, y] = node.slabs.map(f32x4::to_array);
            let corner = |lane: usize| {
                Point::new(x[lane].into(), y[lane].into()) / self.frame.scale + self.frame.center
            };
            [0, 1].map(|child| Bounds { min: corner(child), max: corner(child + 2) })
        });
        boxes.flat_map(|bounds| bounds.sides()).collect()
    }
}
