//! Which integrator suits a render that names none.

use super::{RenderOptions, Watcher, advice, plan};
use crate::integrators::{Setup, pilot};
use crate::scene::Scene;
use crate::scene::settings::Integrator;

/// In a world this many times as wide as the view, the paths from the lights may mostly miss it.
const WIDE_WORLD: f64 = 8.0;
/// With fewer rays in the view than this for each path, `light` is the slower way.
const FEW_RAYS: f64 = 0.02;

pub(super) fn is_open(scene: &Scene, options: &RenderOptions) -> bool {
    options.integrator.or(scene.description.integrator).is_none()
}

pub(super) fn choose(
    setup: &mut Setup,
    scene: &Scene,
    options: &RenderOptions,
    watcher: &dyn Watcher,
) {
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
