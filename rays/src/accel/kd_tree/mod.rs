//! A roped kd-tree: each leaf links to its neighbours, so a ray needs no stack and no first descent.

mod build;
mod ropes;
mod walk;
mod waves;

use super::accelerator::{Accelerator, PaperCount, Traversal};
use super::block::Block;
use super::frame::Frame;
use super::simd::with_best;
use super::wave::LEAST_WAVE;
use super::{Cell, Hit, Operations, Query, Ray};
use crate::geometry::{Bounds, Point, Segment};

/// A split's number or, with the top bit, a leaf's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Link(u32);

impl Link {
    const LEAF: u32 = 1 << 31;
    /// The rope of a face on the domain's border.
    const NOWHERE: Self = Self(u32::MAX);

    #[inline]
    fn leaf(self) -> Option<u32> {
        (self.0 >= Self::LEAF).then_some(self.0 & !Self::LEAF)
    }
}

#[derive(Clone, Copy, Debug)]
struct Split {
    position: f64,
    axis: u32,
    /// Below and above.
    children: [Link; 2],
}

/// Faces are numbered `2 * axis`, plus 1 for the upper one.
#[repr(align(64))]
#[derive(Clone, Copy, Debug)]
struct Leaf {
    faces: [f64; 4],
    /// The smallest subtree that holds all the neighbours across each face.
    ropes: [Link; 4],
    /// How many they are, for counting the cost of choosing among them.
    neighbours: [u16; 4],
    first_block: u32,

    lines: u32,
}

const _: () = assert!(size_of::<Split>() == 24 && size_of::<Leaf>() == 64);

/// A cell is a leaf's number.
pub(super) struct KdTree {
    frame: Frame,
    root: Link,
    splits: Vec<Split>,
    leaves: Vec<Leaf>,
    blocks: Vec<Block>,
    lines: Vec<Segment>,
}

impl Leaf {
    #[inline(always)]
    fn is_well_within(&self, axis: usize, value: f64, tolerance: f64) -> bool {
        (value > self.faces[2 * axis] + tolerance) & (value < self.faces[2 * axis + 1] - tolerance)
    }
    #[inline]
    fn bounds(&self) -> Bounds {
        let [left, right, top, bottom] = self.faces;
        Bounds { min: Point::new(left, top), max: Point::new(right, bottom) }
    }
}

impl KdTree {
    /// The leaf under `link` that holds `point`.
    #[inline]
    fn descend(&self, mut link: Link, point: Point) -> u32 {
        let point: [f64; 2] = point.into();
        loop {
            if let Some(leaf) = link.leaf() {
                return leaf;
            }
            let split = &self.splits[link.0 as usize];
            link = split.children[usize::from(point[split.axis as usize & 1] >= split.position)];
        }
    }

    /// The leaf of a point that is in `near`, just across one of its faces, or anywhere.
    #[inline(always)]
    fn find_leaf(&self, point: Point, near: Cell) -> Option<u32> {
        let is_in_near =
            self.leaves.get(near.0 as usize).is_some_and(|leaf| leaf.bounds().contains(point));
        if is_in_near { Some(near.0) } else { self.search_leaf(point, near) }
    }

    fn search_leaf(&self, point: Point, near: Cell) -> Option<u32> {
        if let Some(leaf) = self.leaves.get(near.0 as usize) {
            let [left, right, top, bottom] = leaf.faces;
            let beyond = [point.x < left, point.x > right, point.y < top, point.y > bottom];
            let face = beyond.iter().position(|&beyond| beyond)?;
            if leaf.ropes[face] != Link::NOWHERE {
                let next = self.descend(leaf.ropes[face], point);
                if self.leaves[next as usize].bounds().contains(point) {
                    return Some(next);
                }
            }
        }
        self.frame.bounds.contains(point).then(|| self.descend(self.root, point))
    }
}

impl Accelerator for KdTree {
    fn name(&self) -> &str {
        "kd-tree"
    }

    fn counters(&self) -> Vec<&str> {
        vec!["nodes", "ropes", "segments"]
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.splits)
            + size_of_val(&*self.leaves)
            + size_of_val(&*self.blocks)
            + size_of_val(&*self.lines)
    }

    fn locate(&self, point: Point, near: Cell) -> Cell {
        self.find_leaf(point, near).map_or(Cell::OUTSIDE, Cell)
    }

    fn intersect(&self, query: Query, rays: &[Ray], hits: &mut [Hit]) {
        if rays.len() < LEAST_WAVE || self.splits.is_empty() {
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

    fn paper_operations(&self, rays: &[Ray]) -> Option<f64> {
        let mut count = PaperCount(0.0);
        rays.iter().for_each(|ray| _ = self.trace(Query::Nearest, ray, &mut count));
        Some(count.0)
    }

    fn visits(&self, ray: &Ray) -> Vec<Vec<Point>> {
        self.visits_of(ray)
    }

    fn outlines(&self) -> Vec<Segment> {
        // Each inner face is some leaf's upper one.
        let upper_faces =
            self.leaves.iter().flat_map(|leaf| leaf.bounds().sides().into_iter().skip(1).take(2));
        upper_faces.chain(self.frame.bounds.sides()).collect()
    }
}
