//! Approximate minimum-weight triangulations, as a flatlight preprocessing plugin.

use flatlight_plugin::{Failure, Job, Mesh, Preprocessor, abi::Plugin};

/// The optimizer.
pub struct Optimizer;

impl Preprocessor for Optimizer {
    fn preprocess(mesh: Mesh, _job: &Job) -> Result<Mesh, Failure> {
        Ok(mesh)
    }
}

/// The table through which the host calls the optimizer, linked in or loaded.
pub static PLUGIN: Plugin =
    Plugin::new(c"mwt", c"0.1.0", c"Approximate minimum-weight triangulation", c"")
        .with_preprocessor::<Optimizer>();

flatlight_plugin::export!(flatlight_mwt_plugin, PLUGIN);
