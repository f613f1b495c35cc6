//! `flatlight render`.

mod arguments;
mod detectors;
mod outputs;
mod ray_log;
mod session;
mod stats;
mod watch;

use std::path::Path;
use std::time::{Duration, Instant};

pub(super) use self::arguments::Arguments;
use self::outputs::Outputs;
use self::ray_log::CsvLog;
use self::session::Session;
use self::stats::Seconds;
use super::Console;
use super::console::figure;
use crate::error::Result;
use crate::film::{Film, write_png};
use crate::scene::Scene;
use crate::scene::settings::Integrator;
use crate::transport::{Plan, Renderer, Statistics};

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    if arguments.watch {
        return watch::watch(arguments, console);
    }
    let start = Instant::now();
    render(arguments, &console.load(&arguments.input)?, start, console, &|| false)
}

/// `clock` is when loading began. Once `is_stale`, the render is dropped.
fn render(
    arguments: &Arguments,
    scene: &Scene,
    mut clock: Instant,
    console: &Console,
    is_stale: &(dyn Fn() -> bool + Sync),
) -> Result<()> {
    let mut lap = || std::mem::replace(&mut clock, Instant::now()).elapsed().as_secs_f64();
    let plan = arguments.plan(scene)?;
    let mut outputs = Outputs::check(arguments, scene, &plan)?;
    let load = lap();

    let tracer = arguments.tracer.tracer(scene, console)?;
    let is_unlit = plan.lights.is_empty();
    let renderer = Renderer::new(scene, &tracer, plan)?;
    if let Some(at) = renderer.plan.lights.first().and_then(|l| l.position()).filter(|_| is_unlit) {
        let (x, y) = (figure(at.x), figure(at.y));
        console.note(format_args!("lit from {x},{y}; place lights with --light X,Y"));
    }
    renderer.advice(scene).iter().for_each(|advice| console.warn(advice));
    outputs.identify(scene, &renderer.plan)?;
    let (mut film, mut passes) = (renderer.film(), outputs.passes.clone());
    if let Some(checkpoint) = outputs.read_checkpoint()? {
        passes.start = outputs.resume(checkpoint, &mut film)?;
        passes.end = passes.end.max(passes.start);
        console.note(format_args!("resuming at {:.2} samples", film.samples()));
    }
    let build = lap();

    console.catch_interrupt();
    let log = arguments.ray_log.as_ref().map(|path| CsvLog::create(path, &tracer)).transpose()?;
    let (time, first_slice) = (arguments.time, arguments.first_slice(&renderer.plan));
    let mut session = Session {
        renderer: &renderer,
        console,
        log: log.as_ref(),
        passes,
        time,
        first_slice,
        is_stale,
    };
    let statistics =
        session.run(&mut film, |film, next_pass| outputs.save(film, next_pass, false))?;
    let (next_pass, seconds) = (session.passes.start, Seconds { load, build, render: lap() });
    if is_stale() {
        return Ok(());
    }
    let logged = log.map(CsvLog::finish).transpose();
    // A log that failed has cut the render short, which should not replace a finished picture.
    logged.and_then(|_| outputs.save(&film, next_pass, true))?;
    warn_of_lost_light(&renderer, &film, &statistics, console);
    if let Some(path) = &arguments.cost_map {
        write_png(path, &film.cost_map())?;
    }
    if let Some(path) = &arguments.detectors {
        detectors::write(path, &scene.description.detectors, &film.readings)?;
    }
    if let Some(path) = &arguments.stats {
        stats::write(path, scene, &tracer, &renderer, &film, &statistics, seconds)?;
    }
    if let (Some(path), Some(camera)) = (&arguments.camera, &scene.description.camera) {
        if console.interrupted() {
            console.warn(format_args!("{}: not written; the camera had not begun", path.display()));
        } else {
            let eye = Renderer::new(scene, &tracer, renderer.plan.through(camera))?;
            render_strip(path, &eye, time, console)?;
        }
    }
    if console.interrupted() {
        console.warn("interrupted: kept what there is");
    }
    let names: Vec<_> = outputs.pictures.iter().map(|path| path.display().to_string()).collect();
    console.note(format_args!(
        "wrote {}: {} by {} pixels, {:.2} samples, {} rays in {:.2} s",
        names.join(", "),
        film.width,
        film.height,
        film.samples(),
        indicatif::HumanCount(statistics.rays),
        seconds.render,
    ));
    Ok(())
}

fn render_strip(
    path: &Path,
    eye: &Renderer,
    time: Option<Duration>,
    console: &Console,
) -> Result<()> {
    if let Some(missed) = eye.blind_spot() {
        console
            .warn(format_args!("the camera cannot see {missed}; a shape with `emit` can be seen"));
    }
    let (passes, mut film) = (0..eye.plan.passes(), eye.film());
    Session {
        renderer: eye,
        console,
        log: None,
        passes,
        time,
        first_slice: Duration::from_secs(3600),
        is_stale: &|| false,
    }
    .run(&mut film, |_, _| Ok(()))?;
    outputs::write_strip(path, &film.picture(), &eye.plan.image)
}

fn warn_of_lost_light(
    renderer: &Renderer,
    film: &Film,
    statistics: &Statistics,
    console: &Console,
) {
    let (share, bounces) =
        (statistics.cut_short / statistics.paths as f64, renderer.plan.max_bounces);
    // Whoever lowers the limit wants light left out.
    if share > 1e-3 && bounces >= Plan::USUAL_BOUNCES {
        let what = match renderer.plan.integrator {
            Integrator::Light => "of the light was dropped",
            Integrator::Path => "of the pixels' paths were stopped, with any light ahead of them,",
        };
        console.warn(format_args!(
            "{:.1}% {what} after {bounces} bounces; lower a reflectance, or raise `max_bounces`",
            100.0 * share,
        ));
    }
    if film.paths > 0 && film.pixels.as_flattened().iter().all(|&sum| sum <= 0.0) {
        console.warn("the picture is black: no light reaches the view");
    }
}
