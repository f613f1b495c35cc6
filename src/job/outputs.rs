//! A render from beginning to end, with all the files that it writes.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::ray_log::CsvLog;
use super::session::Session;
use super::{Input, Job, RenderOptions, Watcher, advice, detectors};
use crate::diagram::{SIGNATURE, diagram};
use crate::error::{Error, Result};
use crate::film::{Format, Grade, write_png};
use crate::input::guard::check_output;

use crate::output;
use crate::plugin::Level;
use crate::scene::Scene;
use crate::scene::settings::Integrator;
use crate::tracing::leaves_mesh_open;

/// Of a time limit, this much is left for the light, however long the rest took.
const LEAST_TIME: Duration = Duration::from_millis(300);

#[derive(Clone, Debug, Default)]
pub(crate) struct Outputs {
    pub pictures: Vec<PathBuf>,
    /// Resumed if it is there.
    pub checkpoint: Option<PathBuf>,
    pub detectors: Option<PathBuf>,
    pub camera: Option<PathBuf>,
    pub stats: Option<PathBuf>,
    pub ray_log: Option<PathBuf>,
    pub cost_map: Option<PathBuf>,
    /// With the number of paths from each light.
    pub diagram: Option<(PathBuf, usize)>,
    /// How long it may all take. Without planned samples, there is no other end.
    pub time: Option<Duration>,
}

/// How the input stands to a render of it.
pub(super) struct Occasion<'a> {
    pub loading: Duration,
    /// Once true, the render is dropped. `None` if nobody looks.
    pub is_stale: Option<&'a (dyn Fn() -> bool + Sync)>,
}

impl Outputs {
    /// Loads `input`, renders it, and writes everything.
    pub fn render(
        &self,
        input: &Input,
        options: &RenderOptions,
        watcher: &dyn Watcher,
    ) -> Result<()> {
        let start = Instant::now();
        let (scene, options) = input.load(options, self.checkpoint.as_deref(), watcher)?;
        self.render_loaded(
            scene,
            &options,
            &Occasion { loading: start.elapsed(), is_stale: None },
            watcher,
        )
    }

    pub(super) fn render_loaded(
        &self,
        scene: Scene,
        options: &RenderOptions,
        occasion: &Occasion,
        watcher: &dyn Watcher,
    ) -> Result<()> {
        scene.warnings.iter().for_each(|warning| watcher.warn(warning));
        let mut options = self.measuring(options);
        if !self.need_light() && leaves_mesh_open(&scene, &options.tracer) {
            options.tracer.level = Some(Level::Cdt);
        }
        super::plan(&scene, &options)?;
        self.check(&scene, &options)?;
        let mut job = Job::new(scene, &options, watcher)?;
        if let Some(path) = self.write_diagram(&job)? {
            watcher.note(&format!("wrote {}", path.display()));
        }
        if !self.need_light() {
            return Ok(());
        }
        job.share()?;
        if self.checkpoint.as_ref().map(|path| job.resume(path)).transpose()? == Some(true) {
            watcher.note(&format!("resuming at {:.2} samples", job.samples()));
        }
        let log =
            self.ray_log.as_ref().map(|path| CsvLog::create(path, Arc::clone(&job.setup.tracer)));
        let log = log.transpose()?;
        let left = |time: Duration| {
            time.saturating_sub(occasion.loading + job.building).max(time.min(LEAST_TIME))
        };
        let mut session = Session::new(self.time.map(left), watcher);
        session.log = log.as_ref();
        session.first_slice = self.first_slice(&job, occasion);
        session.is_stale = occasion.is_stale.unwrap_or(session.is_stale);
        session.run(&mut job, |job| self.save(job, false).map(drop))?;
        if (session.is_stale)() {
            return Ok(());
        }
        // A log that failed has cut the render short, which should not replace a finished picture.
        log.map(CsvLog::finish).transpose()?;
        self.finish(&job, occasion, watcher)
    }

    /// All but the diagram.
    fn of_light(&self) -> impl Iterator<Item = &PathBuf> {
        let Self { pictures, camera, cost_map, detectors, stats, ray_log, checkpoint, .. } = self;
        pictures
            .iter()
            .chain([camera, cost_map, detectors, stats, ray_log, checkpoint].into_iter().flatten())
    }

    /// Whether there is anything to render.
    pub(super) fn need_light(&self) -> bool {
        self.of_light().next().is_some()
    }

    pub(super) fn write_diagram(&self, job: &Job) -> Result<Option<&Path>> {
        let Some((path, paths)) = &self.diagram else { return Ok(None) };
        let svg = diagram(&job.scene, &job.setup, *paths);
        output::write(path, |file| file.write_all(svg.as_bytes())).map(|()| Some(&**path))
    }

    /// The options, with what these outputs need.
    pub(super) fn measuring(&self, options: &RenderOptions) -> RenderOptions {
        RenderOptions {
            // It is the quickest to set up.
            integrator: if self.need_light() {
                options.integrator
            } else {
                Some(Integrator::Light)
            },
            count_operations: self.stats.is_some() || self.ray_log.is_some(),
            cost_map: self.cost_map.is_some(),
            time: self.time,
            // A later run may ask the checkpoint for them.
            skip_detectors: self.detectors.is_none() && self.checkpoint.is_none(),
            ..options.clone()
        }
    }

    /// Finds any output that could not be made, before the work begins.
    pub(super) fn check(&self, scene: &Scene, options: &RenderOptions) -> Result<()> {
        let Self { pictures, camera, detectors, .. } = self;
        let is_exr = |path: &PathBuf| Format::of(path).is_ok_and(|format| format == Format::Exr);
        if let Some(first) =
            pictures.first().filter(|_| options.shard.is_some() && !pictures.iter().any(is_exr))
        {
            return Err(Error::in_file(first, "only an .exr can be merged, so --shard needs one"));
        }
        if camera.is_some() && scene.description.camera.is_none() {
            return Err(scene.error_in("camera", "--camera needs a `camera` in the scene"));
        }
        if detectors.is_some() && scene.description.detectors.is_empty() {
            return Err(scene.error_in("detectors", "--detectors needs `detectors` in the scene"));
        }
        let mut taken = Vec::new();
        let diagram = self.diagram.iter().map(|(path, _)| (path, &[SIGNATURE][..]));
        for (path, signatures) in self.of_light().map(|path| (path, &[][..])).chain(diagram) {
            check_output(path, &scene.files, signatures)?;
            let place = resolved(path);
            if taken.contains(&place) && (path.is_file() || !path.exists()) {
                return Err(Error::in_file(path, "two outputs have this name"));
            }
            taken.push(place);
        }
        Ok(())
    }

    /// How long to render before the outputs are first written, which takes longer for more pixels.
    fn first_slice(&self, job: &Job, occasion: &Occasion) -> Duration {
        let seconds = match (occasion.is_stale, self.time.is_some() || self.checkpoint.is_some()) {
            (Some(_), _) => 0.1,
            (None, true) => 0.5,
            (None, false) => 8.0,
        };
        Duration::from_secs_f64(seconds * (job.film.pixels.len() as f64 / 2e6).max(1.0))
    }

    /// Writes all that can be written, and gives the first failure. A pipe gets only the last picture.
    fn save(&self, job: &Job, is_last: bool) -> Result<Option<Grade>> {
        let stored = self.checkpoint.as_ref().map_or(Ok(()), |path| job.save_checkpoint(path));
        let picture = job.picture();
        let due = self.pictures.iter().filter(|path| is_last || path.is_file() || !path.exists());
        let written = due.map(|path| job.write(path, &picture));
        written.fold(stored.map(|()| None), |grade, next| Ok(grade?.or(next?)))
    }

    fn finish(&self, job: &Job, occasion: &Occasion, watcher: &dyn Watcher) -> Result<()> {
        let exposure = self.save(job, true)?.and_then(Grade::exposure);
        exposure.iter().for_each(|exposure| watcher.note(&format!("exposure {exposure}")));
        job.advice().for_each(|advice| watcher.warn(&advice));
        self.cost_map.iter().try_for_each(|path| write_png(path, &job.cost_map()))?;
        if let Some(path) = &self.detectors {
            detectors::write(path, vec![(None, job.detectors())])?;
            job.detectors()
                .iter()
                .filter_map(advice::on_reading)
                .for_each(|advice| watcher.warn(&advice));
        }
        self.stats.iter().try_for_each(|path| job.write_statistics(path, occasion.loading))?;
        if let Some(path) = &self.camera {
            if watcher.cancelled() {
                watcher.warn(&format!("{}: not written; the camera had not begun", path.display()));
            } else if let Some(mut eye) = job.camera(watcher)? {
                eye.run_for(self.time.unwrap_or(Duration::MAX), watcher)?;
                eye.save(path)?;
            }
        }
        if watcher.cancelled() {
            watcher.warn("interrupted: kept what there is");
        }
        let noise = job
            .noise()
            .filter(|_| job.options.noise.is_some())
            .map_or(String::new(), |noise| format!(", {:.2}% noise", 100.0 * noise));
        let named = self.of_light().take(self.pictures.len().max(1));
        let names: Vec<_> = named.map(|path| path.display().to_string()).collect();
        watcher.note(&format!(
            "wrote {}: {} by {} pixels, {:.2} samples{noise}, {} rays in {:.2} s",
            names.join(", "),
            job.film.width,
            job.film.height,
            job.samples(),
            indicatif::HumanCount(job.tally.rays),
            job.rendering.as_secs_f64(),
        ));
        Ok(())
    }
}

/// The one spelling of a path whose folder exists.
fn resolved(path: &Path) -> PathBuf {
    let in_folder = || {
        let whole = std::path::absolute(path).ok()?;
        Some(whole.parent()?.canonicalize().ok()?.join(whole.file_name()?))
    };
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}
