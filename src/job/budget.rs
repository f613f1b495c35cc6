//! Fits a render to the scene's `rays`, however long its paths are.

use super::RenderOptions;
use crate::integrators::{Plan, Setup, trial};
use crate::optics::Material;
use crate::scene::Scene;
use crate::scene::settings::Integrator;

// Stored checkpoints and shards rely on these, since they decide the size of a pass.
const FEWEST_PATHS: u64 = 32;
const PASS_RAYS: f64 = 131_072.0;
/// A path takes at least as long as this many rays.
const SHORTEST: f64 = 5.0;
/// For each pixel. A path takes a hundred steps through graded glass, and thousands if trapped.
const GRADED_RAYS: f64 = 25.0;

pub(super) fn fit(setup: &mut Setup, scene: &Scene, options: &RenderOptions) {
    let written = &scene.description;
    let is_graded = written.materials.values().any(Material::is_graded);
    let usual = is_graded.then(|| GRADED_RAYS * setup.plan.frame.pixels() as f64);
    let rays = written.rays.map(|rays| rays.0).or(usual);
    let Some(rays) = rays.filter(|_| setup.plan.integrator == Integrator::Light) else {
        return;
    };
    // The first trial is small, lest every path be trapped. The second may find the few that are.
    setup.plan.pass_paths = FEWEST_PATHS;
    let mut length = SHORTEST;
    for _ in 0..2 {
        let tally = trial(setup, setup.plan.pass_paths / 2);
        length = (tally.rays as f64 / tally.paths as f64).max(SHORTEST);
        setup.plan.pass_paths =
            ((PASS_RAYS / length) as u64).next_power_of_two().clamp(FEWEST_PATHS, Plan::USUAL_PASS);
    }
    let plan = &mut setup.plan;
    if options.samples.or(written.samples).is_none() && plan.samples < Plan::MOST_SAMPLES {
        let paths = (rays / length).max(plan.pass_paths as f64);
        plan.samples = (paths / plan.frame.pixels() as f64).min(Plan::MOST_SAMPLES);
    }
}
