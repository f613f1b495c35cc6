//! What a caller may decide about the accelerator.
#![warn(missing_docs)]

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::Structure;
use crate::error::{Error, Result};
use crate::mesh::Cache;
use crate::plugin::{Chain, Level, Monitor, OptimizerOptions, Registry, Wishes};

/// Which structure a [`Tracer`](crate::Tracer) uses. All give the same hits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AcceleratorKind {
    /// A triangulation of nearly minimum weight: the fastest to trace, and the slowest to build.
    #[default]
    Triangulation,
    /// The constrained Delaunay triangulation: built in a moment, but slower near fine curves.
    Delaunay,
    /// A roped kd-tree.
    KdTree,
    /// A bounding volume hierarchy.
    Bvh,
}

/// How a [`Tracer`](crate::Tracer) is built. What is `None` is left to the scene, if there is one.
///
/// With the default, no file is read or written.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TracerOptions {
    /// `triangulation` (the default), `kd-tree`, `bvh`, or a plugin's name.
    pub accelerator: Option<String>,
    /// How the triangulation is optimized; by default [`Level::Direct`].
    pub level: Option<Level>,
    /// The optimizer's work, as a multiple of its default.
    pub effort: Option<f64>,
    /// The seconds that the optimizer takes, in place of counted work. The hits do not depend on it.
    pub time: Option<f64>,
    /// A tree's cost of a node, from 0.25 to 100 segment tests; by default 3 for `kd-tree` and 1 for
    /// `bvh`. The other accelerators refuse it.
    pub node_cost: Option<f64>,
    /// The seed of the optimizer and of plugins; by default 0.
    pub seed: Option<u64>,
    /// Plugin libraries to load. Loading one runs its code, and it is never unloaded.
    pub plugins: Vec<PathBuf>,
    /// Also load the plugins in `FLATLIGHT_PLUGIN_PATH` and in the installation's folder.
    pub plugin_folders: bool,
    /// The folder in which optimized meshes are kept, and found again.
    pub cache: Option<PathBuf>,
}

impl From<AcceleratorKind> for TracerOptions {
    fn from(kind: AcceleratorKind) -> Self {
        let [triangulation, kd_tree, bvh] = Structure::BUILT_IN;
        let (name, level) = match kind {
            AcceleratorKind::Triangulation => (triangulation, None),
            AcceleratorKind::Delaunay => (triangulation, Some(Level::Cdt)),
            AcceleratorKind::KdTree => (kd_tree, None),
            AcceleratorKind::Bvh => (bvh, None),
        };
        Self { accelerator: Some(name.into()), level, ..Self::default() }
    }
}

impl TracerOptions {
    /// With nodes almost free, a kd-tree would split without end.
    #[doc(hidden)]
    pub const NODE_COSTS: RangeInclusive<f64> = 0.25..=100.0;

    /// Loads the plugins.
    #[doc(hidden)]
    pub fn registry(&self, monitor: &dyn Monitor) -> Result<Registry> {
        Registry::load(&self.plugins, self.plugin_folders, monitor)
    }

    /// The preprocessors that are wished for, with these options applied.
    #[doc(hidden)]
    pub fn chain<'a>(&self, wishes: &Wishes<'a>, registry: &Registry) -> Result<Chain<'a>> {
        let mut chain = Chain::new(wishes, registry)?;
        let Self { level, effort, time, .. } = *self;
        chain.set_optimizer_options(OptimizerOptions {
            level,
            effort,
            time,
            ..Default::default()
        })?;
        chain.seed = self.seed.unwrap_or(wishes.seed);
        chain.cache = self.cache.clone().map(|folder| Cache { folder });
        Ok(chain)
    }

    /// The accelerator that these options name, or else the one that is wished for.
    #[doc(hidden)]
    pub fn structure<'a>(&self, wishes: &Wishes<'a>, registry: &Registry) -> Result<Structure<'a>> {
        let chain = self.chain(wishes, registry)?;
        let mut structure = match (&self.accelerator, wishes.accelerator) {
            (Some(name), _) => Structure::named(name, chain, registry)?,
            (None, Some(name)) => Structure::named(name, chain, registry)
                .map_err(|error| wishes.blame(&format!("\"{name}\""), error))?,
            (None, None) => Structure::Triangulation(Box::new(chain)),
        };
        if let Some(cost) = self.node_cost {
            let (Structure::KdTree { node_cost } | Structure::Bvh { node_cost }) = &mut structure
            else {
                return Err(Error::new("--node-cost needs --accel kd-tree or --accel bvh"));
            };
            if !Self::NODE_COSTS.contains(&cost) {
                let (least, most) = Self::NODE_COSTS.into_inner();
                return Err(Error::new(format_args!(
                    "the node cost must be from {least} to {most}, not {cost}"
                )));
            }
            *node_cost = cost;
        }
        Ok(structure)
    }
}
