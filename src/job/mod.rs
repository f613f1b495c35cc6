//! One render, from its plan to its files.

mod advice;
mod budget;
mod camera;
mod choice;
mod daylight;
mod detectors;
mod effort;
mod fingerprint;
mod frames;
mod input;
mod look;
mod memory;
mod noise;
mod options;
mod outputs;
mod plan;
mod ray_log;
mod session;
mod stats;
mod stored;
#[cfg(test)]
mod tests;
mod watch;
mod watcher;

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

pub use self::detectors::{Bin, Reading};
pub(crate) use self::frames::Frames;
pub(crate) use self::input::Input;

pub(crate) use self::look::paint;
pub use self::options::RenderOptions;
pub(crate) use self::outputs::Outputs;
pub(crate) use self::plan::{frame_of, plan, view_of};
use self::session::Session;
pub use self::stats::Statistics;
use self::watcher::Meshing;
pub use self::watcher::{Phase, Watcher};
use crate::accel::Tracer;
use crate::error::{Error, Result};
use crate::film::{Film, Frame, Look, Picture, Share};
use crate::geometry::Bounds;
use crate::integrators::{Groundwork, Plan, Setup, Tally};
use crate::optics::Light;
use crate::report::figure;
use crate::scene::Scene;
use crate::scene::settings::Integrator;
use crate::survey::largest_open_space;
use crate::tracing;

/// Renders a scene on rayon's threads, and gives its fluence. A [`Job`] can do more.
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
    let options = RenderOptions { skip_detectors: true, ..options.clone() };
    let mut job = Job::new(scene.clone(), &options, &())?;
    job.run(&())?;
    Ok(job.picture())
}

/// A render in the making. It can be stopped, looked at, stored and carried on at any time.
///
/// ```
/// use flatlight::{Job, RenderOptions, Scene};
///
/// let scene = Scene::from_text("lamp.ron", "Scene(lights: [Point(position: (0, 0))])")?;
/// let mut options = RenderOptions::default();
/// (options.width, options.samples) = (Some(32), Some(2.0));
/// let mut job = Job::new(scene, &options, &())?;
/// job.run(&())?;
/// job.add_samples(3.0)?;
/// job.run(&())?;
/// assert_eq!((job.samples(), job.picture().width()), (5.0, 32));
/// # Ok::<(), flatlight::Error>(())
/// ```
pub struct Job {
    scene: Arc<Scene>,
    options: RenderOptions,
    setup: Setup,
    ground: Option<Groundwork>,
    film: Film,
    gauge: noise::Gauge,
    /// The pass at which the noise is next looked at, if it is to end the render.
    next_look: Option<u64>,
    /// The passes that the film is to hold in the end. It has those before `next_pass`.
    passes: Range<u64>,
    next_pass: u64,
    /// Of the passes that this process made.
    tally: Tally,
    building: Duration,
    rendering: Duration,
    /// Made when it is first needed, with what could not be painted.
    look: OnceLock<(Look, Vec<Error>)>,
    identity: OnceLock<Result<String>>,
}

impl Job {
    /// Checks the settings and builds the accelerator. The picture is black until the job runs.
    pub fn new(
        scene: impl Into<Arc<Scene>>,
        options: &RenderOptions,
        watcher: &dyn Watcher,
    ) -> Result<Self> {
        Self::prepare(scene.into(), options, None, watcher)
    }

    /// A new job, which shares this one's accelerator if the walls and [`RenderOptions::tracer`] are
    /// the same. So lights, materials and the view change in a moment.
    pub fn changed(
        &self,
        scene: impl Into<Arc<Scene>>,
        options: &RenderOptions,
        watcher: &dyn Watcher,
    ) -> Result<Self> {
        let (scene, tracer) = (scene.into(), &self.setup.tracer);
        let recipe = |scene: &Scene, options: &RenderOptions| {
            let written = &scene.description;
            (written.accelerator.clone(), written.preprocess.clone(), options.tracer.clone())
        };
        let fits = recipe(&scene, options) == recipe(&self.scene, &self.options)
            && tracing::fits(tracer, &scene);
        Self::prepare(scene, options, fits.then(|| tracer.clone()), watcher)
    }

    /// `tracer`, if there is one, must have been built for the scene's walls.
    pub(crate) fn prepare(
        scene: Arc<Scene>,
        options: &RenderOptions,
        tracer: Option<Arc<Tracer>>,
        watcher: &dyn Watcher,
    ) -> Result<Self> {
        let start = Instant::now();
        let mut plan = plan(&scene, options)?;
        memory::check(&scene, &plan)?;
        let meshing = Meshing {
            watcher,
            start,
            limit: options.time.map(|time| (time / 2).max(Duration::from_secs(1))),
        };
        let tracer = match tracer {
            Some(tracer) => tracer,
            None => Arc::new(tracing::tracer_of(
                &scene,
                &effort::fitted(&scene, options, &plan),
                &meshing,
            )?),
        };
        if scene.bare && plan.lights.is_empty() {
            let at = largest_open_space(&scene.walls, &tracer, plan.frame.bounds());
            let (x, y) = (figure(at.x), figure(at.y));
            watcher.note(&format!("lit from {x},{y}; place lights with --light X,Y"));
            plan.lights.push(Light::lamp(at));
        }
        let mut setup = Setup::new(&scene, tracer, plan)?;
        let ground = choice::choose(&mut setup, &scene, options, watcher);
        budget::fit(&mut setup, &scene, options);
        advice::beforehand(&scene, &setup).iter().for_each(|advice| watcher.warn(advice));
        let mut job =
            Self { building: start.elapsed(), ground, ..Self::of(scene, options.clone(), setup) };
        job.gauge_noise();
        Ok(job)
    }

    fn of(scene: Arc<Scene>, options: RenderOptions, setup: Setup) -> Self {
        let passes = Self::passes_of(&options, &setup.plan);
        Self {
            scene,
            options,
            film: setup.film(),
            ground: None,
            gauge: noise::Gauge::default(),
            next_look: None,
            setup,
            next_pass: passes.start,
            passes,
            tally: Tally::default(),
            building: Duration::ZERO,
            rendering: Duration::ZERO,
            look: OnceLock::new(),
            identity: OnceLock::new(),
        }
    }

    fn passes_of(options: &RenderOptions, plan: &Plan) -> Range<u64> {
        let (index, count) = options.shard.unwrap_or((0, 1));
        Share::passes_of(index, count, plan.passes())
    }

    /// Renders the planned samples, or until the watcher cancels.
    pub fn run(&mut self, watcher: &dyn Watcher) -> Result<()> {
        self.run_for(Duration::MAX, watcher)
    }

    /// The same, for about this long at most. It always gets a little further.
    pub fn run_for(&mut self, time: Duration, watcher: &dyn Watcher) -> Result<()> {
        Session::new(Some(time), watcher).run(self, |_| Ok(()))
    }

    /// Plans this many more samples a pixel. A shard's share is fixed.
    pub fn add_samples(&mut self, samples: f64) -> Result<()> {
        let plan = &mut self.setup.plan;
        let planned = if self.next_pass >= self.passes.end { 0.0 } else { plan.samples };
        let total = planned.max(self.film.samples()) + samples;
        if self.options.shard.is_some() {
            return Err(Error::new("samples cannot be added to a shard"));
        }
        if !(samples >= 0.0 && total <= Plan::MOST_SAMPLES) {
            return Err(Error::new(format_args!("cannot add {samples} samples")));
        }
        (plan.samples, self.options.samples, self.options.noise, self.next_look) =
            (total, Some(total), None, None);
        self.passes.end = plan.passes().max(self.next_pass);
        Ok(())
    }

    /// The samples a pixel so far.
    pub fn samples(&self) -> f64 {
        self.film.samples()
    }

    /// Whether all the planned samples are there.
    pub fn is_finished(&self) -> bool {
        self.next_pass >= self.passes.end
    }

    /// The accelerator in use.
    pub fn tracer(&self) -> &Tracer {
        &self.setup.tracer
    }

    /// The part of the world that the picture shows.
    #[doc(hidden)]
    pub fn view(&self) -> Bounds {
        self.setup.plan.frame.bounds()
    }

    /// What the render so far shows to have gone wrong.
    #[doc(hidden)]
    pub fn advice(&self) -> impl Iterator<Item = String> {
        let advice = advice::afterwards(&self.setup.plan, &self.film, &self.tally).into_iter();
        advice.chain(self.daylight_warning()).chain(self.floor_warnings())
    }

    /// The fluence so far.
    pub fn picture(&self) -> Picture {
        let picture = self.film.picture();
        Picture { pixels: self.setup.plan.frame.top_down(picture.pixels), ..picture }
    }

    pub(crate) fn integrator(&self) -> Integrator {
        self.setup.plan.integrator
    }

    pub(crate) fn frame(&self) -> Frame {
        self.setup.plan.frame
    }

    /// The mean operations of the rays in each pixel, over a legend.
    pub(crate) fn cost_map(&self) -> image::RgbImage {
        self.film.cost_map(&self.setup.plan.frame)
    }

    /// Writes the picture so far as a `.png`, `.exr` or `.pfm`. A shard's `.exr` can be merged.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write(path.as_ref(), &self.picture()).map(drop)
    }
}

impl std::fmt::Debug for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut job = f.debug_struct("Job");
        job.field("scene", &self.scene.path)
            .field("samples", &self.samples())
            .finish_non_exhaustive()
    }
}
