//! The `direct` level: annealing the exact weight, adding and removing vertices outright.
//!
//! In each epoch the mesh is cut into patches, which are annealed side by side and joined again.
//! The cuts fall elsewhere every time.

mod editor;
mod insert;
mod moves;
mod partition;
mod polygon;
mod star;
mod sweep;

use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::Random;
use crate::budget::Budget;
use crate::triangulation::Triangulation;
use editor::Editor;
use partition::Partition;

macro_rules! params { ($($n:ident = $v:expr),* $(,)?) => {
    pub struct Params { $(pub $n: f64),* }
    pub const P: Params = Params { $($n: $v as f64),* };
}}
params!(
    damping = 0.03,
    halvings = 3,
    hope1 = 0.5,
    rounds = 3,
    hope_decay = 0.3,
    ripple = 4,
    hope_dig = 2.0,
    slides = 2,
    hope_insert = 0.5,
    penalty = 0.5,
    hope_flip = 1.0,
    throw = 1.0,
    hope_replace = 2.0,
    wall_share = 0.3,
    alpha = 0.7,
    tolerance = 0.0005,
    tol_t = 0.03,
    w_flip = 2,
    w_insert = 1,
    w_split = 1,
    w_remove = 1,
    w_shift = 0.5,
    w_replace = 0.5,
    w_retile = 0.1,
    hope_remove = 0.5,
    retile = 8,
    stats = 0,
    deal = 2,
    jitter = 1,
    t0 = 0.08,
    t1 = 0.005,
    work = 0,
    patch = 2000,
    epoch = 1500,
    warm = 3000,
    quench = 0.03,
    maxep = 200,
    tpow = 1
);

/// The work for a mesh at effort 1.
fn standard_work(mesh: &Triangulation) -> f64 {
    if P.work > 0.0 {
        return P.work * 1e8;
    }
    let walls = mesh.whole_edges().filter(|&edge| mesh.edge(edge).is_wall()).count();
    let size = walls.max(mesh.vertices.len() / 2) as f64;
    (1e4 * size).min(4e8).max(2e3 * size)
}

/// The temperature, as a share of the local edge length, when `done` of the run is.
fn temperature(done: f64, work_per_triangle: f64) -> f64 {
    let hottest = (P.t0 * work_per_triangle / (work_per_triangle + P.warm)).max(P.t1);
    if done > 1.0 - P.quench { 0.0 } else { hottest * (P.t1 / hottest).powf(done.powf(P.tpow)) }
}

/// The lightest mesh found within the budget.
pub(crate) fn optimize(mut mesh: Triangulation, steiner: bool, budget: &Budget) -> Triangulation {
    let mut random = budget.random();
    let began = Instant::now();
    let counted = budget.work(standard_work(&mesh));
    let mut best_weight = mesh.weight();
    // `None` while the current mesh is the best.
    let mut best = None;
    let mut spent = 0.0;
    let mut last = false;
    let first_size = f64::from(mesh.slots());
    let mut overhead = 0.0;
    while !last && !budget.expired() {
        let triangles = f64::from(mesh.slots());
        let total = match budget.seconds_left() {
            None => counted,
            Some(_) if spent == 0.0 => 300.0 * triangles,
            Some(left) => {
                spent * (1.0 + (left - overhead).max(0.0) / began.elapsed().as_secs_f64())
            }
        };
        let mut work = (P.epoch * triangles).min(total / 6.0).max(total / P.maxep);
        last = spent + 1.2 * work >= total;
        if last {
            work = total - spent;
        }
        let mut count = (triangles / P.patch) as usize;
        count = count
            .max(budget.timed_threads().unwrap_or(2))
            .next_multiple_of(2)
            .min(1 + mesh.slots() as usize / 100);
        let partition = Partition::new(&mesh, count, &mut random);
        let seed: u64 = random.random();
        let even = partition.parts.len() <= 4;
        let anneal = |(number, (part, share)): (usize, &(_, f64))| {
            let mut patch = partition.cut(&mesh, part);
            let before = patch.mesh.weight();
            let mut editor =
                Editor::new(&mut patch.mesh, Random::seed_from_u64(seed ^ number as u64));
            let temperature = |done| temperature((spent + done * work) / total, total / first_size);
            let share = if even { 1.0 / partition.parts.len() as f64 } else { *share };
            editor.anneal(work * share, temperature, steiner, budget);
            if last {
                editor.tidy();
            }
            let change = patch.mesh.weight() - before;
            (patch, change)
        };
        let (patches, _changes): (Vec<_>, Vec<f64>) =
            partition.parts.par_iter().with_max_len(1).enumerate().map(anneal).unzip();
        drop(partition);
        let joined = mesh.join(patches);
        let weight = joined.weight();
        let old = std::mem::replace(&mut mesh, joined);
        if weight < best_weight {
            (best, best_weight) = (None, weight);
        } else {
            best.get_or_insert(old);
        }
        spent += work;
        overhead = triangles * 4e-7;
        if P.stats > 1.0 {
            eprintln!("{:.2} {weight:.3} {triangles}", spent / total);
        }
        budget.report(spent / total, &mesh, best_weight);
    }
    if P.stats > 0.0 {
        for s in &sweep::STATS {
            eprintln!("{s:?}");
        }
    }
    best.unwrap_or(mesh)
}
