//! How hard the optimizer should work for a render that does not say.

use super::RenderOptions;
use crate::accel::TracerOptions;
use crate::integrators::Plan;
use crate::plugin::Level;
use crate::scene::Scene;
use crate::tracing::leaves_mesh_open;

/// Rough costs on one core, in seconds: of a wall at the optimizer's full effort, and of a pixel's sample.
const WALL: f64 = 2e-4;
const SAMPLE: f64 = 4e-7;
/// A lighter mesh saves about this share of a render, so it is worth no more.
const SAVING: f64 = 0.08;
/// If the full effort would take less than this, the least is always worth it.
const BRIEF: f64 = 4.0;
/// Few, so that a cached mesh serves again. The least gives nine tenths of the gain, in a tenth of the time.
const EFFORTS: [f64; 3] = [1.0, 0.2, 0.03];

pub(super) fn fitted(scene: &Scene, options: &RenderOptions, plan: &Plan) -> TracerOptions {
    let mut tracer = options.tracer.clone();
    // Shards share one mesh.
    if !leaves_mesh_open(scene, &tracer) || options.shard.is_some() {
        return tracer;
    }
    let samples =
        options.noise.map_or(plan.samples, |noise| plan.samples.min((0.006 / noise).powi(2)));
    let limit = options
        .time
        .map_or(f64::INFINITY, |time| time.as_secs_f64() * rayon::current_num_threads() as f64);
    let whole = scene.walls.len() as f64 * WALL;
    let worth = SAVING * limit.min(samples * plan.frame.pixels() as f64 * SAMPLE) / whole;
    // Near fine curves even the least effort halves the walk. A guessed plan has few, and a short render.
    let worth =
        if whole < BRIEF && scene.proposal.is_none() { worth.max(EFFORTS[2]) } else { worth / 3.0 };
    match EFFORTS.into_iter().find(|&effort| effort <= worth) {
        Some(1.0) => {}
        Some(effort) => tracer.effort = Some(effort),
        None => tracer.level = Some(Level::Cdt),
    }
    tracer
}
