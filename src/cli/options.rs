//! Options that several subcommands share.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};

use super::Console;
use crate::accel::{Tracer, TracerOptions};
use crate::error::Result;
use crate::geometry::Point;
use crate::plugin::Level;
use crate::scene::Scene;
use crate::tracing::{tracer_of, user_cache};

pub(super) const PICTURES: &[&str] = &["png", "exr", "pfm"];

/// What decides the mesh, apart from the level.
#[derive(Args, Clone, Debug)]
pub(super) struct MeshFlags {
    /// The optimizer's work, as a multiple of its default
    #[arg(long, value_name = "FACTOR", value_parser = positive, display_order = 802)]
    pub effort: Option<f64>,
    /// Let the optimizer take this long instead
    #[arg(long, value_name = "SECONDS", value_parser = positive, conflicts_with = "effort", display_order = 802)]
    pub mesh_time: Option<f64>,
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

impl MeshFlags {
    pub fn seed(&self, scene: &Scene) -> u64 {
        self.seed.unwrap_or(scene.description.seed)
    }

    pub fn options(&self, level: Option<Level>) -> TracerOptions {
        let mut options = TracerOptions::default();
        options.level = level;
        options.effort = self.effort;
        options.time = self.mesh_time;
        options.seed = self.seed;
        options.plugins.clone_from(&self.plugins);
        options.plugin_folders = true;
        options.cache = if self.no_cache { None } else { user_cache() };
        options
    }
}

/// What decides the accelerator.
#[derive(Args, Clone, Debug)]
pub(super) struct TracerFlags {
    /// triangulation, kd-tree, bvh, or a plugin's name [default: the scene's, or triangulation]
    #[arg(long, value_name = "NAME", display_order = 800)]
    pub accel: Option<String>,
    /// The optimizer's level [default: the scene's, or direct]
    #[arg(long, value_parser = level(), display_order = 801)]
    pub level: Option<Level>,
    /// A tree's cost of a node, in segment tests [default: 3 for kd-tree, 1 for bvh]
    #[arg(long, value_name = "COST", value_parser = node_cost, display_order = 801)]
    node_cost: Option<f64>,
    #[command(flatten)]
    pub mesh: MeshFlags,
}

impl TracerFlags {
    pub fn options(&self) -> TracerOptions {
        let mut options = self.mesh.options(self.level);
        options.accelerator.clone_from(&self.accel);
        options.node_cost = self.node_cost;
        options
    }

    /// Loads the plugins and builds the accelerator, behind a progress bar.
    pub fn tracer(&self, scene: &Scene, console: &Console) -> Result<Tracer> {
        tracer_of(scene, &self.options(), &console.progress("meshing"))
    }
}

/// Parses the name of one of the optimizer's levels.
pub(super) fn level() -> impl TypedValueParser<Value = Level> {
    let names = Level::ALL.map(|level| PossibleValue::new(level.name()).help(level.summary()));
    PossibleValuesParser::new(names).try_map(|name| {
        Level::ALL.into_iter().find(|level| level.name() == name).ok_or("no such level")
    })
}

/// Parses a finite number above zero.
pub(super) fn positive(text: &str) -> std::result::Result<f64, String> {
    let number =
        text.trim().parse::<f64>().ok().filter(|number| number.is_finite() && *number > 0.0);
    number.ok_or_else(|| "expected a number above 0".into())
}

fn node_cost(text: &str) -> std::result::Result<f64, String> {
    let costs = TracerOptions::NODE_COSTS;
    let cost = positive(text).ok().filter(|cost| costs.contains(cost));
    cost.ok_or_else(|| format!("expected {} to {}", costs.start(), costs.end()))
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

pub(super) fn degrees(text: &str) -> std::result::Result<f64, &'static str> {
    let number =
        text.trim().trim_end_matches('°').parse().ok().filter(|number: &f64| number.abs() <= 1e6);
    number.ok_or("expected an angle in degrees, such as 60")
}

pub(super) fn point(text: &str) -> std::result::Result<Point, &'static str> {
    let number = |text: &str| text.trim().parse().ok().filter(|value: &f64| value.abs() <= 1e18);
    let point = text.split_once(',').and_then(|(x, y)| Some(Point::new(number(x)?, number(y)?)));
    point.ok_or("expected two numbers, such as 120,80.5")
}
