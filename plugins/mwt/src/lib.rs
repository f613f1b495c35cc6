//! Approximate minimum-weight triangulations, as a flatlight preprocessing plugin.
//!
//! The weight of a triangulation is its total edge length, to which the mean cost of walking a
//! ray through it is proportional. `docs/optimizer.md` describes the levels and their options.

#![allow(dead_code)]

mod budget;
mod direct;
mod options;
mod shape;
mod triangulation;

use flatlight_plugin::{Failure, Job, Mesh, Preprocessor, abi::Plugin};

use budget::Budget;
use options::{Level, Options};
use triangulation::Triangulation;

/// Portable, so that a seed means the same everywhere.
type Random = rand::rngs::Xoshiro256PlusPlus;

/// The optimizer.
pub struct Optimizer;

impl Preprocessor for Optimizer {
    fn preprocess(mesh: Mesh, job: &Job) -> Result<Mesh, Failure> {
        let options = Options::parse(job.options())?;
        if options.level == Level::Cdt || mesh.triangles.is_empty() {
            return Ok(mesh);
        }
        let budget = Budget::new(job, &options);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(job.threads())
            .build()
            .map_err(|error| Failure::Other(format!("cannot start threads: {error}")))?;
        let merge_walls = options.steiner && options.level == Level::Direct;
        let start = Triangulation::import(mesh, merge_walls)?;
        let best = pool.install(|| direct::optimize(start, options.steiner, &budget));
        budget.report(1.0, &best, best.weight());
        Ok(best.export())
    }
}

/// The table through which the host calls the optimizer, linked in or loaded.
pub static PLUGIN: Plugin =
    Plugin::new(c"mwt", c"0.1.0", c"Approximate minimum-weight triangulation", c"")
        .with_preprocessor::<Optimizer>();

flatlight_plugin::export!(flatlight_mwt_plugin, PLUGIN);
