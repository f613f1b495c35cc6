//! One thread's way to the accelerator, which counts and logs rays when asked to.

use std::time::Duration;

use super::statistics::{RayKind, Tally};
use crate::accel::{Cell, Hit, Operations, Query, Ray, Tracer};
use crate::geometry::Point;

/// Follows a render. Every thread calls it.
pub(crate) trait Observer: Sync {
    /// Asked between passes. Those that have begun are finished.
    fn cancelled(&self) -> bool {
        false
    }

    /// How long ago the render should have ended, if it should have.
    fn overdue(&self) -> Option<Duration> {
        None
    }

    /// So many more passes are under way or done.
    fn advance(&self, _passes: u64) {}

    /// Where every ray should be reported, if anywhere.
    fn ray_log(&self) -> Option<&dyn RayLog> {
        None
    }
}

/// Nobody is watching.
impl Observer for () {}

/// For work that must be finished, if hastily, and that is no progress.
pub(super) struct Aside<'a>(pub &'a dyn Observer);

impl Observer for Aside<'_> {
    fn overdue(&self) -> Option<Duration> {
        self.0.overdue()
    }
}

pub(crate) trait RayLog: Sync {
    /// The slices are equally long. Each hit is the nearest, even for a shadow ray.
    fn record(&self, rays: &[Ray], hits: &[Hit], operations: &[Operations], labels: &[Label]);
}

/// Which ray of which path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    pub kind: RayKind,
    pub path: u64,
    pub bounce: u32,
    /// For a path from a light, the luminance that it would carry if it were the only path.
    pub power: Option<f32>,
    pub nanometres: Option<f32>,
}

impl Label {
    /// Of a ray that carries no light of its own.
    pub(super) fn new(kind: RayKind, path: u64, bounce: u32) -> Self {
        Self { kind, path, bounce, power: None, nanometres: None }
    }
}

pub(super) struct Probe<'a> {
    pub tracer: &'a Tracer,
    pub reuse_cells: bool,
    pub counting: bool,
    pub log: Option<&'a dyn RayLog>,
    pub tally: Tally,
    /// Of the last batch, if counting.
    pub operations: Vec<Operations>,
}

impl Probe<'_> {
    pub fn cast(
        &mut self,
        query: Query,
        rays: &mut [Ray],
        hits: &mut Vec<Hit>,
        label: impl Fn(usize) -> Label,
    ) {
        self.tally.rays += rays.len() as u64;
        if !self.reuse_cells {
            rays.iter_mut().for_each(|ray| ray.cell = Cell::UNKNOWN);
            self.tally.point_locations += rays.len() as u64;
        }
        self.tracer.query(query, rays, hits, self.counting.then_some(&mut self.operations));
        if !self.counting {
            return;
        }
        for (index, operations) in self.operations.iter().enumerate() {
            let Label { kind, bounce, .. } = label(index);
            self.tally.record(kind, bounce, operations);
        }
        let labels = || (0..rays.len()).map(&label).collect::<Vec<_>>();
        match (self.log, query) {
            (None, _) => {}
            (Some(log), Query::Nearest) => log.record(rays, hits, &self.operations, &labels()),
            (Some(log), Query::Any) => {
                let endless: Vec<_> =
                    rays.iter().map(|ray| ray.with_limit(f64::INFINITY)).collect();
                let mut nearest = Vec::new();
                self.tracer.cast_batch(&endless, &mut nearest);
                log.record(&endless, &nearest, &self.operations, &labels());
            }
        }
    }

    /// The operations of one ray of the last batch.
    pub fn cost(&self, ray: usize) -> u32 {
        self.operations[ray].iter().sum()
    }

    /// The cell of a point that is probably in the cell `near`.
    #[inline]
    pub fn cell_near(&mut self, point: Point, near: Cell) -> Cell {
        if !self.reuse_cells {
            return Cell::UNKNOWN;
        }
        self.tally.hinted_locations += 1;
        self.tracer.cell_at(point, near)
    }
}
