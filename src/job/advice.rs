//! Ways in which a valid scene will not give the picture that its author expects.

use crate::film::Film;
use crate::geometry::Point;
use crate::integrators::{Plan, Setup, Tally};
use crate::optics::{Light, Source};
use crate::scene::Scene;
use crate::scene::settings::Integrator;
use crate::world::Emitter;

/// From a world this many times the size of the view, the sun's few paths show as streaks.
const WIDE_WORLD: f64 = 100.0;
/// Each costs a look at every wall.
const LIGHTS_CHECKED: usize = 64;

pub(super) fn beforehand(scene: &Scene, setup: &Setup) -> Vec<String> {
    let (plan, mut advice) = (&setup.plan, Vec::new());
    if let Some(missed) = blind_spot(setup) {
        advice.push(format!("`path` cannot find {missed}; use --integrator light"));
    }
    let is_far = |light: &Light| light.position().is_none();
    let ratio = setup.stage.longer_side() / plan.frame.bounds().longer_side();
    if plan.integrator == Integrator::Light && ratio > WIDE_WORLD && plan.lights.iter().any(is_far)
    {
        advice.push(format!(
            "sun and sky are spread over a world {ratio:.0} times as wide as the view; \
                 shorten the far walls, or use --integrator path"
        ));
    }
    let mut positions = plan.lights.iter().filter_map(Light::position).take(LIGHTS_CHECKED);
    if let Some(Point { x, y }) = positions.find(|&at| scene.is_in_a_solid(at)) {
        advice.push(format!(
            "the light at {x},{y} is sealed inside a filled shape; \
                 move it out, or `ignore` the shape"
        ));
    }
    advice
}

/// What light this render will miss, if any.
pub(super) fn blind_spot(setup: &Setup) -> Option<&'static str> {
    let mut emitters = setup.lights.emitters.iter();
    let is_thin = |emitter: &Emitter| matches!(emitter.source, Source::Beam { width: 0.0, .. });
    if setup.plan.integrator == Integrator::Light {
        None
    } else if emitters.clone().any(is_thin) {
        Some("the light of a beam with no width")
    } else if setup.world.has_images() && emitters.any(|emitter| !emitter.is_extended()) {
        Some("point, spot, beam or sun light that smooth glass or mirrors turn")
    } else {
        None
    }
}

/// What the render shows to have gone wrong.
pub(super) fn afterwards(plan: &Plan, film: &Film, tally: &Tally) -> Vec<String> {
    let (share, bounces) = (tally.cut_short / tally.paths as f64, plan.max_bounces);
    let mut advice = Vec::new();
    // Whoever lowers the limit wants light left out.
    if share > 1e-3 && bounces >= Plan::USUAL_BOUNCES {
        let what = match plan.integrator {
            Integrator::Light => "of the light was dropped",
            Integrator::Path => "of the pixels' paths were stopped, with any light ahead of them,",
        };
        advice.push(format!(
            "{:.1}% {what} after {bounces} bounces; lower a reflectance, or raise `max_bounces`",
            100.0 * share,
        ));
    }
    if film.paths > 0 && film.pixels.as_flattened().iter().all(|&sum| sum <= 0.0) {
        advice.push("the picture is black: no light reaches the view".into());
    }
    advice
}
