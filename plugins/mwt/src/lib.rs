//! Approximate minimum-weight triangulations, as a flatlight preprocessing plugin.
//!
//! The weight of a triangulation is its total edge length, to which the mean cost of walking a
//! ray through it is proportional. `docs/optimizer.md` describes the levels and their options.

mod budget;
mod direct;
mod options;
mod paper;
mod shape;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod triangulation;

use flatlight_plugin::{Failure, Job, Mesh, Preprocessor, abi::Plugin};

use budget::Budget;
pub use options::{Level, Options};
use triangulation::Triangulation;

/// Portable, so that a seed means the same everywhere.
type Random = rand::rngs::Xoshiro256PlusPlus;

/// Whether one weight is below another by more than the order of summing could account for.
fn is_lighter(weight: f64, than: f64) -> bool {
    weight < than * (1.0 - 1e-11)
}

/// The optimizer.
pub struct Optimizer;

impl Preprocessor for Optimizer {
    fn preprocess(mesh: Mesh, job: &Job) -> Result<Mesh, Failure> {
        let options = Options::parse(job.options())?;
        if options.level() == Level::Cdt || mesh.triangles.is_empty() {
            return Ok(mesh);
        }
        let budget = Budget::new(job, &options);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(job.threads())
            .build()
            .map_err(|error| Failure::Other(format!("cannot start threads: {error}")))?;
        let start = pool.install(|| Triangulation::import(mesh, &options))?;
        let best = pool.install(|| match options.level() {
            Level::Direct => direct::optimize(start, options.steiner(), &budget),
            _ => paper::optimize(start, &options, &budget),
        });
        budget.report(1.0, &best, best.weight());
        Ok(best.export())
    }
}

/// The table through which the host calls the optimizer, linked in or loaded.
pub static PLUGIN: Plugin =
    Plugin::new(c"mwt", c"0.1.0", c"Approximate minimum-weight triangulation", options::SUMMARY)
        .with_preprocessor::<Optimizer>();

flatlight_plugin::export!(flatlight_mwt_plugin, PLUGIN);
