//! `flatlight render`.

mod arguments;
mod detectors;
mod outputs;
mod ray_log;
mod stats;

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

pub(super) use self::arguments::Arguments;
use self::ray_log::CsvLog;
use self::stats::Seconds;
use super::Console;
use super::console::{Progress, figure};
use crate::error::Result;
use crate::film::{Film, write_png};
use crate::scene::Scene;
use crate::transport::{Observer, RayLog, Renderer, Statistics};

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let mut clock = Instant::now();
    let mut lap = || std::mem::replace(&mut clock, Instant::now()).elapsed().as_secs_f64();
    let scene = console.load(&arguments.input)?;
    let plan = arguments.plan(&scene)?;
    let pictures = outputs::check(arguments, &scene)?;
    let load = lap();

    let tracer = arguments.tracer.tracer(&scene, console)?;
    let is_unlit = plan.lights.is_empty();
    let renderer = Renderer::new(&scene, &tracer, plan)?;
    if let Some(at) = renderer.plan.lights.first().and_then(|l| l.position()).filter(|_| is_unlit) {
        let (x, y) = (figure(at.x), figure(at.y));
        console.note(format_args!("lit from {x},{y}; place lights with --light X,Y"));
    }
    if let Some(missed) = renderer.blind_spot() {
        console.warn(format_args!("`path` cannot find {missed}; use --integrator light"));
    }
    let build = lap();

    let log = arguments.ray_log.as_ref().map(|path| CsvLog::create(path, &tracer));
    let log = log.transpose()?;
    let (film, statistics) = render_all(&renderer, log.as_ref(), console)?;
    let seconds = Seconds { load, build, render: lap() };
    log.map(CsvLog::finish).transpose()?;
    warn_of_lost_light(&renderer, &film, &statistics, console);

    outputs::write_pictures(&pictures, &film.picture(), &renderer.plan, &scene)?;
    if let Some(path) = &arguments.cost_map {
        write_png(path, &film.cost_map())?;
    }
    if let Some(path) = &arguments.detectors {
        detectors::write(path, &scene.description.detectors, &film.readings)?;
    }
    if let Some(path) = &arguments.stats {
        stats::write(path, &scene, &tracer, &renderer, &film, &statistics, seconds)?;
    }
    if let (Some(path), Some(camera)) = (&arguments.camera, &scene.description.camera) {
        let eye = Renderer::new(&scene, &tracer, renderer.plan.through(camera))?;
        render_strip(path, &eye, &scene, console)?;
    }
    let names: Vec<_> = pictures.iter().map(|path| path.display().to_string()).collect();
    console.note(format_args!(
        "wrote {}: {} by {} pixels, {:.1} million rays in {:.1} s",
        names.join(", "),
        film.width,
        film.height,
        statistics.rays as f64 / 1e6,
        seconds.render,
    ));
    Ok(())
}

fn render_all(
    renderer: &Renderer,
    log: Option<&CsvLog>,
    console: &Console,
) -> Result<(Film, Statistics)> {
    let passes = renderer.plan.passes();
    let watcher = Watcher { bar: console.progress("rendering"), passes, done: 0.into(), log };
    let mut film = renderer.film();
    let statistics = renderer.render(0..passes, &mut film, &watcher)?.statistics;
    Ok((film, statistics))
}

fn render_strip(
    path: &std::path::Path,
    eye: &Renderer,
    scene: &Scene,
    console: &Console,
) -> Result<()> {
    if let Some(missed) = eye.blind_spot() {
        console
            .warn(format_args!("the camera cannot see {missed}; a shape with `emit` can be seen"));
    }
    let (film, _) = render_all(eye, None, console)?;
    outputs::write_pictures(&[path.into()], &film.picture(), &eye.plan, scene)
}

fn warn_of_lost_light(
    renderer: &Renderer,
    film: &Film,
    statistics: &Statistics,
    console: &Console,
) {
    let share = statistics.cut_short / film.paths as f64;
    if share > 1e-3 {
        console.warn(format_args!(
            "{:.1}% of the light was still going after {} bounces and was dropped; \
             lower a reflectance, or raise `max_bounces`",
            100.0 * share,
            renderer.plan.max_bounces,
        ));
    }
    if film.pixels.as_flattened().iter().all(|&sum| sum <= 0.0) {
        console.warn("the picture is black: no light reaches the view");
    }
}

struct Watcher<'a> {
    bar: Progress<'a>,
    passes: u64,
    done: AtomicU64,
    log: Option<&'a CsvLog<'a>>,
}

impl Observer for Watcher<'_> {
    fn cancelled(&self) -> bool {
        self.log.is_some_and(CsvLog::has_failed)
    }

    fn advance(&self, passes: u64) {
        let done = self.done.fetch_add(passes, Ordering::Relaxed) + passes;
        self.bar.set(done as f64 / self.passes as f64, String::new());
    }

    fn ray_log(&self) -> Option<&dyn RayLog> {
        self.log.map(|log| log as _)
    }
}
