//! The `direct` level: annealing the exact weight, adding and removing vertices outright.
//!
//! In each lap the mesh is cut into patches, which are annealed side by side and joined again. The
//! cuts fall elsewhere every time.

mod editor;
mod insert;
mod moves;
mod partition;
mod polygon;
mod star;
mod sweep;
#[cfg(test)]
mod tests;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::Random;
use crate::budget::{Budget, Pace};
use crate::triangulation::Triangulation;
use editor::Editor;
use partition::{Part, Partition};

/// With fewer triangles than this, cuts would pin too many of the vertices.
const TOO_SMALL_TO_CUT: u32 = 400;

/// The most triangles that a patch starts with, on average.
const PATCH_SIZE: u32 = 12_000;

/// What a vertex must save to stay, as a share of the weight per triangle.
const VERTEX_PRICE: f64 = 0.005;

/// The work for a mesh at effort 1. On two cores that is about a second per 10,000 walls, more
/// for small scenes, and no more than four seconds until the rate is down to a sixth.
fn standard_work(mesh: &Triangulation) -> f64 {
    let size = mesh.input_size() as f64;
    (9e3 * size + (2e4 * size).min(1e7)).min(3e8).max(1.5e3 * size)
}

/// The temperature, as a share of the local edge length, when `done` of the run is.
fn temperature(done: f64, work_per_triangle: f64) -> f64 {
    const HOT: f64 = 0.09;
    const COLD: f64 = 0.005;
    // A short run has no time to repair what heat would break.
    let start = (HOT * work_per_triangle / (work_per_triangle + 1500.0)).max(COLD);
    if done > 0.97 { 0.0 } else { start * (COLD / start).powf(done) }
}

/// The lightest mesh found within the budget.
pub(crate) fn optimize(mesh: Triangulation, steiner: bool, budget: &Budget) -> Triangulation {
    let mut random = budget.random();
    let work = standard_work(&mesh);
    let (triangles, threads) = (mesh.slots(), budget.timed_threads());
    if triangles >= TOO_SMALL_TO_CUT {
        // Every cut costs a little weight, so there are no more than could keep cores busy.
        let least = threads.unwrap_or((triangles / 1000).isqrt().max(2) as usize);
        let patches = least.min(triangles as usize / 200).max((triangles / PATCH_SIZE) as usize);
        let patches = patches.next_multiple_of(threads.unwrap_or(2).min(patches));
        return Run { steiner, patches, work, budget: *budget }.anneal(mesh, random);
    }
    let seeds: Vec<u64> = (0..threads.unwrap_or(2)).map(|_| random.random()).collect();
    let run = |(number, seed)| {
        let budget = if number == 0 { *budget } else { budget.silent() };
        let run = Run { steiner, patches: 1, work: work / 2.0, budget };
        run.anneal(mesh.clone(), Random::seed_from_u64(seed))
    };
    let results = seeds.into_par_iter().with_max_len(1).enumerate().map(run);
    results.min_by(|a, b| a.weight().total_cmp(&b.weight())).unwrap_or(mesh)
}

/// One cooling, from hot to cold.
struct Run<'a> {
    steiner: bool,
    patches: usize,
    work: f64,
    budget: Budget<'a>,
}

impl Run<'_> {
    fn anneal(&self, mut mesh: Triangulation, mut random: Random) -> Triangulation {
        let triangles = f64::from(mesh.slots());
        let mut pace = Pace::new(&self.budget, self.work);
        let mut best_weight = mesh.weight();
        // `None` while the current mesh is the best.
        let mut best = None;
        // The time to tidy, join and hand back the mesh.
        let reserve = 5e-7 * triangles;
        while let Some(lap) = pace.lap(50.0 * triangles, 300.0 * triangles, reserve) {
            let partition = Partition::new(&mesh, self.patches, &mut random);
            let seed: u64 = random.random();
            let price = VERTEX_PRICE * best_weight / triangles;
            let temperature = |share| temperature(lap.done(share), lap.total / triangles);
            let anneal_patch = |(number, part): (usize, &Part)| {
                let mut patch = partition.cut(&mesh, part);
                let random = Random::seed_from_u64(seed ^ number as u64);
                let mut editor = Editor::new(&mut patch.mesh, random, self.steiner, price);
                editor.anneal(lap.work * part.share, temperature, &self.budget);
                if !self.budget.expired() {
                    if lap.last { editor.tidy() } else { editor.weed() }
                }
                patch
            };
            let parts = partition.parts.par_iter().with_max_len(1);
            let patches = parts.enumerate().map(anneal_patch).collect();
            drop(partition);
            let joined = mesh.join(patches);
            let weight = joined.weight();
            let before = std::mem::replace(&mut mesh, joined);
            if crate::is_lighter(weight, best_weight) {
                (best, best_weight) = (None, weight);
            } else {
                best.get_or_insert(before);
            }
            self.budget.report(lap.done(1.0), &mesh, best_weight);
        }
        best.unwrap_or(mesh)
    }
}
