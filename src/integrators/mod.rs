//! The ways to follow light, one folder each, and what they share.
//!
//! A render is a sum of numbered passes. What a pass adds depends on the scene, the plan and its
//! number, and not on threads, other passes or the planned number of samples.

mod batch;
mod bend;
mod bundles;
mod haste;
mod light_tracer;
mod path;
mod path_tracer;
mod plan;
mod probe;
mod queue;
mod sampler;
mod setup;
mod sobol;
mod statistics;
mod trails;

use std::ops::Range;

pub(crate) use self::bundles::Groundwork;
use self::light_tracer::Purpose;
pub(crate) use self::light_tracer::{pilot, trial};
pub(crate) use self::plan::{Measures, Plan};
use self::probe::Aside;
pub(crate) use self::probe::{Label, Observer, RayLog};
pub(crate) use self::setup::{Rendered, Setup};
pub(crate) use self::statistics::{Histogram, RayKind, Tally};
pub(crate) use self::trails::{Trail, trails};
use crate::error::Result;
use crate::film::Film;
use crate::scene::Scene;
use crate::scene::settings::Integrator;

/// Adds passes to a film from [`Setup::film`], on all of rayon's threads. Each call visits every
/// pixel, so ask for a good many passes at a time. `ground` keeps what `bundles` makes at its first call.
pub(crate) fn render(
    scene: &Scene,
    setup: &Setup,
    ground: &mut Option<Groundwork>,
    passes: Range<u64>,
    film: &mut Film,
    observer: &dyn Observer,
) -> Result<Rendered> {
    let (first, plan) = (passes.start, &setup.plan);
    let mut rendered = match plan.integrator {
        Integrator::Light => light_tracer::render(setup, passes, film, observer, Purpose::Picture),
        Integrator::Path => path_tracer::render(setup, passes, film, observer),
        Integrator::Bundles => {
            let mut tally = Tally::default();
            let ground = ground.get_or_insert_with(|| {
                let (ground, own) = Groundwork::new(scene, setup, observer);
                tally = own;
                ground
            });
            let mut rendered = bundles::render(setup, ground, passes, film, observer);
            rendered.tally.add(&tally);
            rendered
        }
    };
    if plan.integrator != Integrator::Light && setup.detectors.bins > 0 {
        light_tracer::render(
            setup,
            first..rendered.next_pass,
            film,
            &Aside(observer),
            Purpose::DetectorsOnly,
        );
    }
    let paths = plan.paths_before(rendered.next_pass) - plan.paths_before(first);
    film.paths += paths;
    rendered.tally.paths = paths;
    setup.tracer.check()?;
    Ok(rendered)
}
