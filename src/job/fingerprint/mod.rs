//! Recognising a render again, on another machine or in a later release.
//!
//! Each version of the recipe has a file that never changes, and uses nothing that may be improved.

mod v1;

use super::RenderOptions;
use crate::error::{Error, ErrorKind, Result};
use crate::integrators::Plan;
use crate::optics::Light;
use crate::scene::Scene;
use crate::scene::settings::Integrator;

/// A hash of all that must be equal for passes to add up.
pub(super) fn of(scene: &Scene, plan: &Plan, options: &RenderOptions) -> Result<String> {
    let mut digest = v1::Digest::new(scene.text());
    let drawings = scene.files.iter().filter(|&path| Some(path) != scene.floors.image_path());
    for path in
        drawings.filter(|&path| scene.bare || scene.proposal.is_some() || *path != scene.path)
    {
        digest.add(
            &std::fs::read(path)
                .map_err(|cause| Error::in_file(path, cause).with_kind(ErrorKind::Read))?,
        );
    }
    options.sun.iter().for_each(|sun| digest.add(&sun.to_le_bytes()));
    let lights = plan.lights.iter().filter(|_| scene.bare || !options.lights.is_empty());
    Ok(digest.finish(&v1::Settings {
        size: [plan.frame.width as u64, plan.frame.height as u64],
        integrator: match plan.integrator {
            Integrator::Light => 0,
            Integrator::Path => 1,
            Integrator::Bundles => 2,
        },
        seed: plan.seed,
        lights: lights.filter_map(Light::position).map(Into::into).collect(),
    }))
}
