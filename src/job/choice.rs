//! Which integrator suits a render that names none.

use super::{RenderOptions, Watcher, advice, plan};
use crate::integrators::{Groundwork, Plan, Setup, pilot};
use crate::scene::Scene;
use crate::scene::settings::Integrator;

/// In a world this many times as wide as the view, the paths from the lights may mostly miss it.
const WIDE_WORLD: f64 = 8.0;
/// With fewer rays in the view than this for each path, `light` is the slower way.
const FEW_RAYS: f64 = 0.02;

/// `bundles` has a cost for each wall and pass, which a picture smaller than this does not repay.
const FEW_PIXELS: usize = 128 * 128;
/// With more of the light than this left to paths, it has nothing to add to `light`.
const MUCH: f64 = 0.25;

pub(super) fn is_open(scene: &Scene, options: &RenderOptions) -> bool {
    options.integrator.or(scene.description.integrator).is_none()
}

/// Gives the groundwork of `bundles`, if that was made on the way.
pub(super) fn choose(
    setup: &mut Setup,
    scene: &Scene,
    options: &RenderOptions,
    watcher: &dyn Watcher,
) -> Option<Groundwork> {
    if suits_bundles(setup, scene, options) {
        setup.switch(Integrator::Bundles, plan::samples(scene, options, Integrator::Bundles));
        let (ground, _) = Groundwork::new(scene, setup, &());
        if ground.suits_bundles() || setup.plan.max_bounces == 0 {
            // Rays that are to be counted are cast again.
            return Some(ground).filter(|_| !options.count_operations);
        }
        setup.switch(Integrator::Light, plan::samples(scene, options, Integrator::Light));
    }
    mind_the_view(setup, scene, options, watcher);
    None
}

fn suits_bundles(setup: &Setup, scene: &Scene, options: &RenderOptions) -> bool {
    let is_glassy = || {
        let tally = pilot(setup);
        tally.glancing_paths as f64 > MUCH * tally.paths as f64
    };
    // Detectors count paths from the lights, and their samples are the paths. A live view reads them apart.
    let has_detectors = !scene.description.detectors.is_empty() && options.view.is_none();
    is_open(scene, options)
        && setup.plan.frame.pixels() >= FEW_PIXELS
        && !has_detectors
        && setup.world.suits_chords()
        && !(1..Plan::USUAL_BOUNCES).contains(&setup.plan.max_bounces)
        && !is_glassy()
}

/// Steers away from `light` where the view is too small for it.
fn mind_the_view(setup: &mut Setup, scene: &Scene, options: &RenderOptions, watcher: &dyn Watcher) {
    let view = setup.plan.frame.bounds();
    let lights = setup.plan.lights.iter().filter_map(|light| light.position());
    let world = setup.stage.union(crate::geometry::Bounds::around(lights));
    if setup.plan.integrator != Integrator::Light
        || world.longer_side() < WIDE_WORLD * view.longer_side()
    {
        return;
    }
    let tally = pilot(setup);
    if tally.rays_in_view as f64 >= FEW_RAYS * tally.paths as f64 {
        return;
    }
    let few = "few paths from the lights cross so small a view";
    match advice::missed_by_path(setup) {
        None if is_open(scene, options) => {
            watcher.note(&format!("{few}, so it is rendered with --integrator path"));
            setup.switch(Integrator::Path, plan::samples(scene, options, Integrator::Path));
        }
        None => watcher.warn(&format!("{few}; use --integrator path")),
        Some(missed) => watcher.warn(&format!(
            "{few}; widen `view`, narrow the lights or raise --samples. --integrator path finds all but {missed}"
        )),
    }
}
