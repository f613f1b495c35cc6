//! How light fills a scene: lights, materials, media, and the two integrators.

mod advice;
mod batch;
#[cfg(test)]
mod chi_square;
mod detectors;
mod fill;
mod light_tracer;
mod lights;
mod materials;
mod open_space;
mod path;
mod path_tracer;
mod plan;
mod probe;
mod refraction;
mod renderer;
mod sampler;
mod scatter;
mod sobol;
mod source;
mod spectrum;
mod statistics;
#[cfg(test)]
mod tests;
mod volume;
mod world;

pub(crate) use open_space::largest_open_space;
pub use plan::RenderOptions;
pub(crate) use plan::{Measures, Plan};
pub(crate) use probe::{Label, Observer, RayLog};
pub(crate) use renderer::Renderer;
pub(crate) use statistics::{Histogram, RayKind, Statistics};

use crate::accel::TracerOptions;
use crate::error::Result;
use crate::film::Picture;
use crate::scene::Scene;

/// Renders a scene on rayon's threads, with its own accelerator and the built-in plugins.
///
/// ```
/// use flatlight::{RenderOptions, Scene};
///
/// let scene = Scene::load("scenes/prism.ron")?;
/// let mut options = RenderOptions::default();
/// options.width = Some(64);
/// let picture = flatlight::render(&scene, &options)?;
/// assert!(picture.pixels().iter().any(|&[red, _, blue]| red > 2.0 * blue));
/// # Ok::<(), flatlight::Error>(())
/// ```
pub fn render(scene: &Scene, options: &RenderOptions) -> Result<Picture> {
    let plan = Plan::new(scene, options)?;
    let tracer = scene.tracer(&TracerOptions::default())?;
    let renderer = Renderer::new(scene, &tracer, plan)?;
    let mut film = renderer.film();
    renderer.render(0..renderer.plan.passes(), &mut film, &())?;
    Ok(film.picture())
}
