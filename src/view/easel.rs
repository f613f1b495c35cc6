//! Renders the latest order: a sketch at once, then the picture that `render` would make.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde_json::json;

use super::darkroom::Darkroom;
use super::order::{Order, Tray};
use super::request::Overlay;
use super::state::corners;
use super::study::Study;
use crate::accel::TracerOptions;
use crate::error::{Error, Result};
use crate::film::Picture;
use crate::job::{Job, RenderOptions, Watcher, frame_of, view_of};
use crate::scene::settings::Integrator;

/// A sketch's pixels are one of these times as wide, whichever takes about [`SKETCH_TIME`].
const COARSENESS: [f64; 6] = [1.0, 1.4, 2.0, 2.6, 3.2, 4.0];
const SKETCH_TIME: Duration = Duration::from_millis(52);
/// Then slices of work double, up to the longest, with a picture after each.
const FIRST_SLICE: Duration = Duration::from_millis(300);
const LONGEST_SLICE: Duration = Duration::from_secs(2);
const MOST_PIXELS: f64 = 4e6;

/// What is yet to be done for an order, the most urgent first.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Task {
    Sketch,
    /// The same light, with another look.
    Develop,
    Ray,
    Cells,
    Refine,
    Detectors,
}

pub(super) struct Easel {
    tray: Arc<Tray>,
    study: Study,
    tasks: BTreeSet<Task>,
    coarseness: usize,
    integrator: Option<Integrator>,
    /// The latest render, and whether it is more than a sketch.
    job: Option<(Job, bool)>,
    slice: Duration,
    darkroom: Darkroom,
}

/// Stops a render for any newer order, and gathers its advice.
struct Watching<'a>(&'a Tray, Mutex<Vec<String>>);

impl Watcher for Watching<'_> {
    fn cancelled(&self) -> bool {
        self.0.has(|_| true)
    }

    fn warn(&self, message: &str) {
        self.1.lock().unwrap_or_else(PoisonError::into_inner).push(message.into());
    }
}

impl Easel {
    pub fn new(tray: Arc<Tray>, options: TracerOptions, accelerators: Vec<String>) -> Self {
        let study = Study::new(options, accelerators);
        Self {
            tray,
            study,
            tasks: [].into(),
            coarseness: 3,
            integrator: None,
            job: None,
            slice: FIRST_SLICE,
            darkroom: Darkroom::default(),
        }
    }

    pub fn work(mut self) {
        let mut order = None;
        loop {
            let is_held = order.as_ref().is_some_and(|order: &Order| order.is_dragging);
            let is_idle = self.tasks.first().is_none_or(|&task| is_held && task > Task::Develop);
            // A drag that pauses gets a better picture too.
            if is_idle && !self.tasks.is_empty() {
                self.tray.wait(FIRST_SLICE);
            }
            if let Some(next) = self.tray.take(self.tasks.is_empty()) {
                self.plan(order.as_ref(), next.as_ref());
                order = next;
            }
            let Some((order, task)) = order.as_ref().zip(self.tasks.pop_first()) else { continue };
            if let Err(error) = self.perform(task, order) {
                self.tasks.clear();
                self.job = None;
                order.page.tell(
                    "trouble",
                    json!({"serial": order.serial, "error": error.to_string(), "advice": []}),
                );
            }
        }
    }

    fn plan(&mut self, old: Option<&Order>, new: Option<&Order>) {
        let Some(new) = new else {
            self.job = None;
            return self.tasks.clear();
        };
        let same = |part: fn(&Order, &Order) -> bool| old.is_some_and(|old| part(old, new));
        if !same(Order::shares_light) || self.job.is_none() {
            self.job = None;
            self.tasks.extend([Task::Sketch, Task::Refine, Task::Detectors]);
        } else if !same(|old, new| {
            Arc::ptr_eq(&old.scene, &new.scene) && old.wish.ray != new.wish.ray
        }) {
            self.tasks.insert(Task::Develop);
        } else if self.tasks.first().is_none_or(|&task| task > Task::Develop) {
            // Only the ray has moved, so the picture that was sent still holds.
            new.page.tell("answered", new.serial.into());
        }
        let is_edited = !same(|old, new| Arc::ptr_eq(&old.scene, &new.scene) && !old.is_dragging);
        if is_edited && !new.is_dragging {
            self.darkroom.measure_again();
        }
        if !same(|old, new| {
            (old.editions.tracer, old.wish.ray) == (new.editions.tracer, new.wish.ray)
        }) {
            self.tasks.insert(Task::Ray);
        }
        if !same(|old, new| {
            (old.editions.tracer, old.wish.overlay) == (new.editions.tracer, new.wish.overlay)
        }) {
            self.tasks.insert(Task::Cells);
        }
    }

    fn perform(&mut self, task: Task, order: &Order) -> Result<()> {
        let (topic, answer) = match (task, order.wish.ray) {
            (Task::Sketch, _) => return self.sketch(order),
            (Task::Develop, _) => return self.show(order),
            (Task::Refine, _) => return self.refine(order),
            (Task::Detectors, _) => return self.measure(order),
            (Task::Ray, Some(ends)) => {
                ("ray", self.study.ray(ends.map(|end| end.0), order, &self.tray)?)
            }
            (Task::Cells, _) if order.wish.overlay == Overlay::Cells => {
                ("cells", self.study.cells(order, &self.tray)?)
            }
            (Task::Ray | Task::Cells, _) => return Ok(()),
        };
        match answer {
            Some(answer) => order.page.tell(topic, answer),
            None => _ = self.tasks.insert(task),
        }
        Ok(())
    }

    fn sketch(&mut self, order: &Order) -> Result<()> {
        if !is_lit(order) {
            self.tasks.retain(|&task| task < Task::Refine);
            return self.show(order);
        }
        let (tracer, mut options) =
            (self.study.quick(order)?, options(order, COARSENESS[self.coarseness])?);
        let start = Instant::now();
        // One pass of `bundles`. Choosing the integrator takes a while, and the last choice will do.
        (options.samples, options.integrator) = (Some(0.25), self.integrator);
        let mut job = Job::prepare(order.scene.clone(), &options, Some(tracer), &())?;
        job.run_for(4 * SKETCH_TIME, &())?;
        // Painting a floor happens once, and says nothing of the next sketch.
        let is_typical = self.darkroom.knows(job.frame());
        self.job = Some((job, false));
        self.show(order)?;
        let share = start.elapsed().div_duration_f64(SKETCH_TIME);
        if is_typical {
            self.coarseness = (self.coarseness + usize::from(share > 1.1))
                .saturating_sub(usize::from(share < 0.85))
                .min(COARSENESS.len() - 1);
        }
        Ok(())
    }

    fn refine(&mut self, order: &Order) -> Result<()> {
        let tray = self.tray.clone();
        let watching = Watching(&tray, Mutex::default());
        if !matches!(self.job, Some((_, true))) {
            let Some(tracer) = self.study.fitting(order, &tray)? else {
                self.tasks.insert(Task::Refine);
                return Ok(());
            };
            let job =
                Job::prepare(order.scene.clone(), &options(order, 1.0)?, Some(tracer), &watching)?;
            self.integrator = Some(job.integrator());
            (self.job, self.slice) = (Some((job, true)), FIRST_SLICE);
            let advice = watching.1.lock().unwrap_or_else(PoisonError::into_inner).clone();
            order
                .page
                .tell("trouble", json!({"serial": order.serial, "error": null, "advice": advice}));
        }
        let Some((job, _)) = &mut self.job else { return Ok(()) };
        job.run_for(self.slice, &watching)?;
        self.slice = LONGEST_SLICE.min(2 * self.slice);
        if !job.is_finished() {
            self.tasks.insert(Task::Refine);
        }
        if tray.has(|next| !next.shares_light(order)) { Ok(()) } else { self.show(order) }
    }

    /// Detectors count paths from the lights, whichever integrator makes the picture.
    fn measure(&mut self, order: &Order) -> Result<()> {
        if order.scene.description.detectors.is_empty() {
            return Ok(());
        }
        let options = RenderOptions {
            integrator: Some(Integrator::Light),
            width: Some(64),
            samples: Some(1e3),
            ..Default::default()
        };
        let watching = Watching(&self.tray, Mutex::default());
        let tracer = self.study.quick(order)?;
        let mut job = Job::prepare(order.scene.clone(), &options, Some(tracer), &())?;
        job.run_for(2 * FIRST_SLICE, &watching)?;
        if watching.cancelled() {
            self.tasks.insert(Task::Detectors);
            return Ok(());
        }
        let readings = job.detectors().into_iter().map(|reading| {
            let profile: Vec<_> = reading.bins.iter().map(|bin| bin.power / bin.width).collect();
            json!({"name": reading.name, "power": reading.power, "error": reading.power_error, "profile": profile})
        });
        order.page.tell("readings", readings.collect());
        Ok(())
    }

    /// Without a job, the scene is dark.
    fn show(&mut self, order: &Order) -> Result<()> {
        let (frame, picture) = match &self.job {
            Some((job, _)) => (job.frame(), job.picture()),
            None => {
                let frame = frame_of(&order.scene, &[], &options(order, 1.0)?)?;
                (
                    frame,
                    Picture {
                        width: frame.width,
                        height: frame.height,
                        pixels: vec![[0.0; 3]; frame.pixels()],
                    },
                )
            }
        };
        let is_clean = self.job.as_ref().is_none_or(|(job, is_full)| *is_full && job.is_finished());
        let image = match &self.job {
            Some((job, _)) if order.wish.overlay == Overlay::Cost => job.cost_map(),
            _ => self.darkroom.develop(&picture, frame, order),
        };
        let header = json!({
            "serial": order.serial,
            "bounds": corners(frame.bounds()),
            "pixels": [frame.width, frame.height],
            "with_legend": [image.width(), image.height()],
            "clean": is_clean,
        });
        self.tray.show(Arc::new(picture), frame);
        order.page.picture(&header, &image);
        Ok(())
    }
}

fn is_lit(order: &Order) -> bool {
    !order.scene.description.lights.is_empty()
        || order.scene.shapes.iter().any(|shape| shape.emit.is_some())
}

fn options(order: &Order, coarseness: f64) -> Result<RenderOptions> {
    let view = order
        .wish
        .bounds()
        .unwrap_or_else(|| view_of(&order.scene, &order.scene.description.lights));
    let aspect = view.size().x / view.size().y;
    if !(1e-3..1e3).contains(&aspect) {
        return Err(Error::new("the view is too narrow to show"));
    }
    let width = f64::from(order.wish.width).min((MOST_PIXELS * aspect).sqrt()) / coarseness;
    Ok(RenderOptions {
        view: Some(view),
        width: Some(width.max(16.0) as u32),
        cost_map: order.wish.overlay == Overlay::Cost,
        skip_detectors: true,
        ..Default::default()
    })
}
