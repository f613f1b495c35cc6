//! The jobs of a sweep. They share a view, an integrator and a seed, and an accelerator while that fits.

use std::sync::Arc;

use crate::accel::Tracer;
use crate::error::{Error, Result};
use crate::film::Frame;
use crate::geometry::Bounds;
use crate::job::{Job, RenderOptions, Watcher, plan, view_of};
use crate::scene::{Change, Scene};
use crate::tracing;

pub(super) struct Series {
    /// Before any change.
    scene: Scene,
    changes: Vec<Change>,
    count: usize,
    options: RenderOptions,
    tracer: Option<Arc<Tracer>>,
}

impl Series {
    /// Loads and `check`s every frame's scene, so that a fault in the last does not wait for the rest.
    pub fn new(
        (scene, options): (Scene, RenderOptions),
        changes: &[Change],
        count: usize,
        check: impl Fn(usize, &Scene) -> Result<()>,
    ) -> Result<Self> {
        let mut series = Self { scene, changes: changes.into(), count, options, tracer: None };
        let (mut frames, mut views) = (Vec::new(), Vec::new());
        for frame in 0..count {
            let scene = series.scene_of(frame)?;
            let plan = plan(&scene, &series.options)?;
            check(frame, &scene)?;
            frames.push(plan.frame);
            views.extend(scene.description.view.is_none().then(|| view_of(&scene, &plan.lights)));
        }
        let size = |frame: &Frame| (frame.width, frame.height);
        if views.windows(2).any(|pair| pair[0] != pair[1]) {
            let Bounds { min, max } = views.iter().copied().fold(views[0], Bounds::union);
            let view = format!("view=(min: ({}, {}), max: ({}, {}))", min.x, min.y, max.x, max.y);
            series.changes.push(view.parse().map_err(Error::new)?);
        } else if frames.iter().any(|frame| size(frame) != size(&frames[0])) {
            let cause =
                "the frames differ in size; keep the width, and the proportions of the view";
            return Err(Error::in_file(&series.scene.path, cause));
        }
        Ok(series)
    }

    fn changes_of(&self, frame: usize) -> Vec<Change> {
        let share = frame as f64 / (self.count - 1).max(1) as f64;
        self.changes.iter().map(|change| change.at(share)).collect()
    }

    fn scene_of(&self, frame: usize) -> Result<Scene> {
        self.scene.with(&self.changes_of(frame))
    }

    /// Of the first change that sweeps.
    pub fn value_of(&self, frame: usize) -> Option<String> {
        let first = self.changes.iter().position(Change::is_sweep)?;
        Some(self.changes_of(frame).swap_remove(first).value)
    }

    pub fn job(&mut self, frame: usize, watcher: &dyn Watcher) -> Result<Job> {
        let scene = self.scene_of(frame)?;
        scene.warnings.iter().for_each(|warning| watcher.warn(warning));
        let tracer = self.tracer.take().filter(|tracer| tracing::fits(tracer, &scene));
        let job = Job::prepare(Arc::new(scene), &self.options, tracer, watcher)?;
        self.tracer = Some(Arc::clone(&job.setup.tracer));
        self.options.integrator = Some(job.integrator());
        // Walls that move would leave a mesh in the cache for each frame.
        self.options.tracer.cache = None;
        Ok(job)
    }
}
