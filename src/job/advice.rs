//! Ways in which a valid scene will not give the picture that its author expects.

use super::Reading;
use crate::film::Film;
use crate::geometry::Point;
use crate::integrators::{Plan, Setup, Tally};
use crate::optics::{Light, Source};
use crate::scene::Scene;
use crate::scene::settings::Integrator;
use crate::world::Emitter;

/// Each costs a look at every wall.
const LIGHTS_CHECKED: usize = 64;

pub(super) fn beforehand(scene: &Scene, setup: &Setup) -> Vec<String> {
    let (plan, mut advice) = (&setup.plan, Vec::new());
    if let Some(missed) = missed_by_path(setup).filter(|_| plan.integrator == Integrator::Path) {
        advice.push(format!("`path` cannot find {missed}; use --integrator light"));
    }
    let (asked, traced) =
        (plan.samples * plan.frame.pixels() as f64, plan.paths_before(plan.passes()));
    if traced as f64 > 1.5 * asked.max(1.0) {
        advice.push(format!("the samples ask for {asked:.0} paths, but the least that can be traced is a pass of {traced}"));
    }
    let mut positions = plan.lights.iter().filter_map(Light::position).take(LIGHTS_CHECKED);
    if let Some(Point { x, y }) =
        positions.find(|&at| scene.proposal.is_none() && scene.is_in_a_solid(at))
    {
        advice.push(format!(
            "the light at {x},{y} is sealed inside a filled shape; \
                 move it out, or `ignore` the shape"
        ));
    }
    advice
}

/// What light the `path` integrator would miss, if any.
pub(super) fn missed_by_path(setup: &Setup) -> Option<&'static str> {
    let mut emitters = setup.lights.emitters.iter();
    let is_thin = |emitter: &Emitter| matches!(emitter.source, Source::Beam { width: 0.0, .. });
    if emitters.clone().any(is_thin) {
        Some("the light of a beam with no width")
    } else if setup.world.has_images() && emitters.any(|emitter| !emitter.is_extended()) {
        Some("point, spot, beam or sun light that smooth glass, mirrors or other optics turn")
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
            Integrator::Light | Integrator::Bundles => "of the light was dropped",
            Integrator::Path => "of the pixels' paths were stopped, with any light ahead of them,",
        };
        advice.push(format!(
            "{:.1}% {what} after {bounces} bounces; lower a reflectance, let glass absorb, or raise `max_bounces`",
            100.0 * share,
        ));
    }
    if film.paths > 0 && film.pixels.as_flattened().iter().all(|&sum| sum <= 0.0) {
        advice.push("the picture is black: no light reaches the view".into());
    }
    advice
}

/// What is wrong with a detector's reading, if too few paths reached it.
pub(super) fn on_reading(Reading { name, bins, power_error, .. }: &Reading) -> Option<String> {
    // The bins of a net detector may cancel.
    let power: f64 = bins.iter().map(|bin| bin.power.abs()).sum();
    let error = power_error.map_or(f64::INFINITY, |error| error / power);
    if power <= 0.0 {
        Some(format!("no path reached the detector `{name}`; if light should, raise --samples"))
    } else if error > 0.05 {
        let percent = 100.0 * error.min(1.0);
        Some(format!(
            "few paths reached the detector `{name}`, so its power is uncertain by {percent:.0}%; raise --samples"
        ))
    } else {
        None
    }
}
