//! A render's settings, from the scene and from whatever overrides it.

use super::options::RenderOptions;
use crate::error::{Error, ErrorKind, Result};
use crate::film::{Frame, MOST_PIXELS};
use crate::geometry::{Bounds, Point};
use crate::integrators::{Measures, Plan};
use crate::optics::{Color, Light};
use crate::scene::Scene;
use crate::scene::settings::{Floor, Integrator, Outline, Tone};
use crate::survey::overlap;

const LONGEST_SIDE: usize = 1 << 16;

const MOST_BINS: u64 = 1 << 17;
/// Finds what it can find wrong before an accelerator is built.
pub(crate) fn plan(scene: &Scene, options: &RenderOptions) -> Result<Plan> {
    let written = &scene.description;
    if !options.lights.iter().all(|position| position.is_finite()) {
        return Err(Error::new("a light's position must be finite"));
    }
    let mut lights: Vec<_> = options.lights.iter().copied().map(Light::lamp).collect();
    if lights.is_empty() && options.sun.is_none() {
        lights.clone_from(&written.lights);
    }
    if !scene.bare
        && lights.is_empty()
        && options.sun.is_none()
        && scene.shapes.iter().all(|s| s.emit.is_none())
    {
        let cause = "the scene has no light: add one to `lights`, give a shape `emit`, \
                         or pass --light X,Y";
        return Err(scene.error_in("lights", cause));
    }
    check_detectors(scene)?;
    let integrator = options.integrator.or(written.integrator).unwrap_or_default();
    let samples = samples(scene, options, integrator);
    if !(samples > 0.0 && samples <= Plan::MOST_SAMPLES) {
        let cause = format!("`samples` must be above 0 and at most {:e}", Plan::MOST_SAMPLES);
        return Err(scene.error_in("samples", cause));
    }
    let mut image = written.image.clone();
    if scene.bare {
        (image.fit_contrast, image.walls) = (true, Some(Outline::default()));
        image.tint = if options.sun.is_some() { image.tint } else { Color::Rgb(1.0, 0.76, 0.46) };
    }
    if let Some(shown) = options.floor {
        image.floor = shown.then(|| image.floor.take().unwrap_or(Floor::Drawing));
    }
    if scene.bare && image.floor.is_some() {
        // The artwork shows the walls, and has colours of its own.
        (image.walls, image.tint) =
            (None, if options.sun.is_some() { image.tint } else { Color::Rgb(1.0, 0.85, 0.64) });
    }
    image.grid |= options.grid;
    image.brightness = options.brightness.unwrap_or(image.brightness);
    if options.false_color {
        image.tone = Tone::FalseColor;
    }
    if let Some(drawn) = options.walls {
        image.walls = drawn.then(|| image.walls.unwrap_or_default());
    }
    if options.noise.is_some_and(|noise| noise.is_nan() || noise <= 0.0) {
        return Err(Error::new("the noise to stop at must be above 0"));
    }
    if options.shard.is_some_and(|(index, count)| index >= count) {
        return Err(Error::new("a shard's number must be less than the number of shards"));
    }
    let frame = frame_of(scene, &lights, options)?;
    for light in
        options.sun.iter().flat_map(|&sun| Light::daylight(sun, 2.0 / frame.bounds().longer_side()))
    {
        lights.push(
            ron::from_str(&light).map_err(|_| Error::new("the sun's direction must be finite"))?,
        );
    }
    Ok(Plan {
        frame,
        integrator,
        samples,
        pass_paths: Plan::USUAL_PASS,
        seed: options.seed.unwrap_or(written.seed),
        max_bounces: written.max_bounces.unwrap_or(Plan::USUAL_BOUNCES).min(1 << 24),
        lights,
        image,
        measures: Measures {
            operations: options.count_operations,
            cost_map: options.cost_map,
            detectors: !options.skip_detectors,
            forget_cells: options.forget_cells,
        },
        camera: None,
    })
}

pub(super) fn samples(scene: &Scene, options: &RenderOptions, integrator: Integrator) -> f64 {
    // Shards must agree on the whole, so a time limit does not lift theirs.
    let is_endless = (options.time.is_some() || options.noise.is_some()) && options.shard.is_none();
    let usual = match integrator {
        Integrator::Light => 2.0,
        Integrator::Path => 32.0,
        Integrator::Bundles => 8.0,
    };
    options
        .samples
        .or(is_endless.then_some(Plan::MOST_SAMPLES))
        .or(scene.description.samples)
        .unwrap_or(usual)
}

fn check_detectors(scene: &Scene) -> Result<()> {
    let detectors = &scene.description.detectors;
    if let Some(index) = detectors.iter().position(|detector| detector.from == detector.to) {
        let place = format!("detectors.{index}");
        return Err(scene.error_in(&place, "this detector has no length: `from` equals `to`"));
    }
    let mut names = rustc_hash::FxHashSet::default();
    for (index, detector) in detectors.iter().enumerate() {
        if let Some((field, cause)) = detector.fault() {
            return Err(scene.error_in(&format!("detectors.{index}.{field}"), cause));
        }
        if detector.name.as_ref().is_some_and(|name| !names.insert(name)) {
            let place = format!("detectors.{index}.name");
            return Err(scene.error_in(&place, "two detectors have this name"));
        }
        let along = (detector.to - detector.from).normalized();
        let is_edgewise =
            |degrees: f64| along.cross(Point::from_angle(degrees.to_radians())).abs() < 1e-9;
        if detector.facing.is_some_and(is_edgewise) {
            let cause = "`facing` points along the detector, so it picks neither side";
            return Err(scene.error_in(&format!("detectors.{index}.facing"), cause));
        }
    }
    if detectors.iter().map(|detector| u64::from(detector.bins())).sum::<u64>() > MOST_BINS {
        return Err(scene.error_in("detectors", format!("more than {MOST_BINS} bins in all")));
    }
    Ok(())
}

/// A map's picture matches its image, so that it can go back on the table.
fn map_of(scene: &Scene) -> Option<(Bounds, u32)> {
    scene.page.zip(scene.pixel_width).filter(|_| scene.description.view.is_none())
}

/// The part of the world that a render shows.
pub(crate) fn view_of(scene: &Scene, lights: &[Light]) -> Bounds {
    let view = scene.description.view.map(|view| view.0).or(map_of(scene).map(|(page, _)| page));
    view.unwrap_or_else(|| natural_view(scene, lights))
}

pub(crate) fn frame_of(scene: &Scene, lights: &[Light], options: &RenderOptions) -> Result<Frame> {
    let view = options.view.unwrap_or_else(|| view_of(scene, lights));
    let width =
        options.width.or(scene.description.image.width).or(map_of(scene).map(|(_, pixels)| pixels));
    // A tall view gets narrower by default, rather than huge.
    let usual = f64::from(Plan::USUAL_WIDTH) * (1.5 * view.size().x / view.size().y).min(1.0);
    let frame = Frame::new(view, width.map_or(usual.ceil() as usize, |width| width as usize));
    let Frame { width, height, .. } = frame;
    if width == 0 || width.max(height) > LONGEST_SIDE || frame.pixels() > MOST_PIXELS {
        let cause = format!(
            "cannot make a picture of {width} by {height} pixels: the limits are {LONGEST_SIDE} \
             a side and {MOST_PIXELS} in all"
        );
        return Err(scene.error_in("image.width", cause).with_kind(ErrorKind::Limit));
    }
    if frame.pitch < (16.0 * view.resolution()).max(1e-100) {
        return Err(scene.error_in("view", "the view is too small for its pixels to be told apart"));
    }
    Ok(Frame { y_up: scene.y_up, ..frame })
}

/// The drawing's page, unless that is mostly blank. Otherwise the walls and the lights.
fn natural_view(scene: &Scene, lights: &[Light]) -> Bounds {
    let area = |bounds: Bounds| bounds.size().x * bounds.size().y;
    let mut walls = scene.walls.bounds();
    if let Some(page) = scene.page {
        walls = overlap(walls, page).unwrap_or(walls);
        if page.contains(walls.center()) && area(walls) > 0.25 * area(page) {
            return page;
        }
    }
    let detectors = scene.description.detectors.iter().flat_map(|line| [line.from, line.to]);
    let all =
        walls.union(Bounds::around(lights.iter().filter_map(Light::position).chain(detectors)));
    let center = if all.min.is_finite() { all.center() } else { Point::default() };
    let longer = if all.longer_side() > 0.0 { all.longer_side() } else { 2.0 };
    // A lone line or point still needs room around it.
    let half = |side: f64| if side > 0.01 * longer { side / 2.0 } else { longer / 2.0 };
    let half = Point::new(half(all.size().x), half(all.size().y));
    Bounds { min: center - half, max: center + half }.grown(0.02 * longer)
}
