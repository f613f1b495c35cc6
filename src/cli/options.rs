//! Options that several subcommands share.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::Console;
use crate::accel::{Structure, Tracer};
use crate::error::{Error, Result};
use crate::mesh::Cache;
use crate::plugin::{Chain, Registry};
use crate::scene::Scene;

pub(super) const PICTURES: &[&str] = &["png", "exr", "pfm"];

/// The names match the optimizer's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Level {
    /// The constrained Delaunay triangulation
    Cdt,
    /// The lightest quality mesh over minimum angle and maximum area
    Refined,
    /// `refined`, with annealed vertex positions
    Polish,
    /// `polish`, with edge flips
    Flip,
    /// The paper's fuzzy contraction
    Contract,
    /// `contract`, again after subdivision
    Full,
    /// Annealing that adds and removes vertices outright: the lightest and the quickest
    Direct,
}

impl Level {
    /// The optimizer's option that selects this level.
    pub fn option(self) -> (&'static str, String) {
        ("level", format!("{self:?}"))
    }

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// What decides the mesh, apart from the level.
#[derive(Args, Clone, Debug)]
pub(super) struct MeshOptions {
    /// The optimizer's work, as a multiple of its default
    #[arg(long, value_name = "FACTOR", value_parser = positive, display_order = 802)]
    pub effort: Option<f64>,
    /// Load a plugin library (may be repeated)
    #[arg(long = "plugin", value_name = "FILE", display_order = 803)]
    pub plugins: Vec<PathBuf>,
    /// The seed of all randomness [default: the scene's, or 0]
    #[arg(long, value_name = "N", display_order = 804)]
    pub seed: Option<u64>,
    /// Neither read nor write the mesh cache
    #[arg(long, display_order = 805)]
    pub no_cache: bool,
}

impl MeshOptions {
    pub fn registry(&self, console: &Console) -> Result<Registry> {
        Registry::discover(&self.plugins, &console.progress("plugins"))
    }

    pub fn seed(&self, scene: &Scene) -> u64 {
        self.seed.unwrap_or(scene.description.seed)
    }

    /// The scene's preprocessors, with the flags applied.
    pub fn chain<'a>(
        &self,
        scene: &'a Scene,
        level: Option<Level>,
        registry: &Registry,
    ) -> Result<Chain<'a>> {
        let mut chain = Chain::of_scene(scene, registry)?;
        let effort = self.effort.map(|effort| ("effort", format!("{effort:?}")));
        chain.set_optimizer_options(
            &level.map(Level::option).into_iter().chain(effort).collect::<Vec<_>>(),
        );
        chain.seed = self.seed(scene);
        chain.cache = if self.no_cache { None } else { Cache::of_user() };
        Ok(chain)
    }
}

/// What decides the accelerator.
#[derive(Args, Clone, Debug)]
pub(super) struct TracerOptions {
    /// triangulation, kd-tree, bvh, or a plugin's name [default: the scene's, or triangulation]
    #[arg(long, value_name = "NAME", display_order = 800)]
    pub accel: Option<String>,
    /// The optimizer's level [default: the scene's, or direct]
    #[arg(long, display_order = 801)]
    pub level: Option<Level>,
    /// A tree's cost of a node, in segment tests [default: 3 for kd-tree, 1 for bvh]
    #[arg(long, value_name = "COST", value_parser = node_cost, display_order = 801)]
    node_cost: Option<f64>,
    #[command(flatten)]
    pub mesh: MeshOptions,
}

impl TracerOptions {
    /// Loads the plugins and builds the accelerator, behind a progress bar.
    pub fn tracer(&self, scene: &Scene, console: &Console) -> Result<Tracer> {
        let registry = self.mesh.registry(console)?;
        let chain = self.mesh.chain(scene, self.level, &registry)?;
        let mut structure = match &self.accel {
            Some(name) => Structure::named(name, chain, &registry)?,
            None => Structure::of_scene(scene, chain, &registry)?,
        };
        if let Some(cost) = self.node_cost {
            let (Structure::KdTree { node_cost } | Structure::Bvh { node_cost }) = &mut structure
            else {
                return Err(Error::new("--node-cost needs --accel kd-tree or --accel bvh"));
            };
            *node_cost = cost;
        }
        Tracer::for_scene(scene, &structure, &console.progress("meshing"))
    }
}

/// Parses a finite number above zero.
pub(super) fn positive(text: &str) -> std::result::Result<f64, String> {
    let number =
        text.trim().parse::<f64>().ok().filter(|number| number.is_finite() && *number > 0.0);
    number.ok_or_else(|| "expected a number above 0".into())
}

/// With nodes almost free, a kd-tree would split without end.
fn node_cost(text: &str) -> std::result::Result<f64, &'static str> {
    let cost = positive(text).ok().filter(|cost| (0.25..=100.0).contains(cost));
    cost.ok_or("expected 0.25 to 100")
}

/// Parses a path that must have one of these extensions, in any case.
pub(super) fn ending_in(extensions: &'static [&str]) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(move |path| {
        let found = path.extension().unwrap_or_default();
        if extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)) {
            Ok(path)
        } else {
            Err(format!("the name must end in .{}", extensions.join(" or .")))
        }
    })
}
