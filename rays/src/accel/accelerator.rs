//! What every structure offers.

use super::sheaf::Sheaf;
use super::{Cell, Hit, Ray};
use crate::error::Result;
use crate::geometry::{Point, Segment};

/// One ray's operations, in the order of its accelerator's counters.
pub type Operations = [u32; flatlight_plugin::abi::MAX_COUNTERS];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    Nearest,
    /// Any wall within the ray's limit will do; such a hit is good for `is_hit` alone.
    Any,
}

/// The slices that a method takes are equally long.
pub(super) trait Accelerator: std::any::Any + Send + Sync {
    fn name(&self) -> &str;

    fn counters(&self) -> Vec<&str>;

    fn bytes(&self) -> usize;

    /// The cell of `point`. `near` is a cell close to it, or unknown.
    fn locate(&self, point: Point, near: Cell) -> Cell;

    /// The cell of `point`, which lies just beside `line`: on its left (0) or right (1).
    fn cell_beside(&self, _line: u32, _side: usize, point: Point) -> Cell {
        self.locate(point, Cell::UNKNOWN)
    }

    fn intersect(&self, query: Query, rays: &[Ray], hits: &mut [Hit]);

    fn cast(&self, ray: &Ray) -> Hit {
        let mut hit = [Hit::MISS];
        self.intersect(Query::Nearest, std::slice::from_ref(ray), &mut hit);
        hit[0]
    }

    fn intersect_sheaf(&self, query: Query, sheaf: &Sheaf, hits: &mut [Hit]) {
        let rays: Vec<_> = (0..sheaf.len).map(|index| sheaf.ray(index)).collect();
        self.intersect(query, &rays, hits);
    }

    fn intersect_counted(
        &self,
        query: Query,
        rays: &[Ray],
        hits: &mut [Hit],
        counts: &mut [Operations],
    );

    /// The operations of all these rays by the paper's count, if that is not the counters' sum.
    fn paper_operations(&self, _rays: &[Ray]) -> Option<f64> {
        None
    }

    /// The outlines of the cells, for drawing.
    fn outlines(&self) -> Vec<Segment>;

    /// The corners of each cell that a ray visits, in order.
    fn visits(&self, _ray: &Ray) -> Vec<Vec<Point>> {
        Vec::new()
    }

    /// The first failure of a query so far. Failed queries miss.
    fn check(&self) -> Result<()> {
        Ok(())
    }
}

/// Counting is a type parameter of each traversal, so that `()` compiles to nothing.
pub(super) trait Counter {
    const COUNTS: bool;
    fn add(&mut self, kind: usize, amount: u32);

    /// Notes a cell that the ray is in.
    #[inline(always)]
    fn visit<const N: usize>(&mut self, _corners: impl FnOnce() -> [Point; N]) {}

    /// Counts a search among some `choices`, in whole steps and at least one.
    #[inline(always)]
    fn search(&mut self, kind: usize, choices: u32) {
        if Self::COUNTS {
            self.add(kind, choices.next_power_of_two().ilog2().max(1));
        }
    }
}

impl Counter for () {
    const COUNTS: bool = false;
    #[inline(always)]
    fn add(&mut self, _: usize, _: u32) {}
}

impl Counter for Operations {
    const COUNTS: bool = true;
    #[inline(always)]
    fn add(&mut self, kind: usize, amount: u32) {
        self[kind] += amount;
    }
}

/// Operations of all kinds, where a search among n choices costs log₂ n: nothing, if there is one.
pub(super) struct PaperCount(pub f64);

impl Counter for PaperCount {
    const COUNTS: bool = true;

    fn add(&mut self, _: usize, amount: u32) {
        self.0 += f64::from(amount);
    }

    fn search(&mut self, _: usize, choices: u32) {
        self.0 += f64::from(choices).log2();
    }
}

/// The cells that were visited.
#[derive(Default)]
pub(super) struct Visits(pub Vec<Vec<Point>>);

impl Counter for Visits {
    const COUNTS: bool = false;

    fn add(&mut self, _: usize, _: u32) {}

    fn visit<const N: usize>(&mut self, corners: impl FnOnce() -> [Point; N]) {
        self.0.push(corners().to_vec());
    }
}

/// A structure that traces one ray at a time.
pub(super) trait Traversal {
    fn trace<C: Counter>(&self, query: Query, ray: &Ray, counter: &mut C) -> Hit;

    #[inline(always)]
    fn trace_each(&self, query: Query, rays: &[Ray], hits: &mut [Hit]) {
        for (ray, hit) in rays.iter().zip(hits) {
            *hit = self.trace(query, ray, &mut ());
        }
    }

    fn visits_of(&self, ray: &Ray) -> Vec<Vec<Point>> {
        let mut visits = Visits::default();
        self.trace(Query::Nearest, ray, &mut visits);
        visits.0
    }

    fn count_each(&self, query: Query, rays: &[Ray], hits: &mut [Hit], counts: &mut [Operations]) {
        for ((ray, hit), count) in rays.iter().zip(hits).zip(counts) {
            *count = Operations::default();
            *hit = self.trace(query, ray, count);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_paper_does_not_round_a_search_up() {
        for (choices, whole, exact) in [(1, 1, 0.0), (2, 1, 1.0), (3, 2, 1.585), (8, 3, 3.0)] {
            let (mut ours, mut papers) = (Operations::default(), PaperCount(0.0));
            ours.search(0, choices);
            papers.search(0, choices);
            assert!(ours[0] == whole && (papers.0 - exact).abs() < 1e-3, "{choices}");
        }
    }
}
