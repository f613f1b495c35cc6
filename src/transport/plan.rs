//! A render's settings, from the scene and from whatever overrides it.

use crate::error::{Error, Result};
use crate::film::{Frame, MOST_PIXELS};
use crate::geometry::{Bounds, Point};
use crate::scene::Scene;
use crate::scene::color::Color;
use crate::scene::light::Light;
use crate::scene::settings::{Camera, Image, Integrator, Outline};

const DEFAULT_WIDTH: u32 = 1024;
const LONGEST_SIDE: usize = 1 << 16;

const MOST_BINS: u64 = 1 << 17;
/// About how many paths from the lights make a pass. Stored checkpoints and shards rely on it.
const PASS_PATHS: u64 = 2048;

/// Overrides of a scene's own settings. The default overrides nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RenderOptions {
    /// How light is followed.
    pub integrator: Option<Integrator>,
    /// Paths for each pixel.
    pub samples: Option<f64>,
    /// In pixels. The height follows from the view.
    pub width: Option<u32>,
    /// One seed gives one picture, on any number of threads.
    pub seed: Option<u64>,
    /// Point lights of power 1, which replace the scene's list of lights.
    pub lights: Vec<Point>,
}

/// What to find out beside the picture. None of it changes the picture.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Measures {
    pub operations: bool,
    pub cost_map: bool,
    pub detectors: bool,
    /// Search for every ray's start cell, to see what reusing cells saves.
    pub forget_cells: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub frame: Frame,
    pub integrator: Integrator,
    pub samples: f64,
    pub seed: u64,
    pub max_bounces: u32,
    /// Empty for a bare drawing whose light is yet to be placed.
    pub lights: Vec<Light>,
    pub image: Image,
    pub measures: Measures,
    /// With a camera, the frame is one row and the pixels hold radiance.
    pub camera: Option<Camera>,
}

impl Plan {
    pub const MOST_SAMPLES: f64 = 1e9;
    pub const USUAL_BOUNCES: u32 = 1000;

    /// Finds what it can find wrong before an accelerator is built.
    pub fn new(scene: &Scene, options: &RenderOptions) -> Result<Self> {
        let written = &scene.description;
        if !options.lights.iter().all(|position| position.is_finite()) {
            return Err(Error::new("a light's position must be finite"));
        }
        let mut lights: Vec<_> = options.lights.iter().copied().map(Light::lamp).collect();
        if lights.is_empty() {
            lights.clone_from(&written.lights);
        }
        if !scene.bare && lights.is_empty() && scene.shapes.iter().all(|s| s.emit.is_none()) {
            let cause = "the scene has no light: add one to `lights`, give a shape `emit`, \
                         or pass --light X,Y";
            return Err(scene.error_in("lights", cause));
        }
        check_detectors(scene)?;
        let integrator = options.integrator.or(written.integrator).unwrap_or_default();
        let usual = if integrator == Integrator::Light { 2.0 } else { 32.0 };
        let samples = options.samples.or(written.samples).unwrap_or(usual);
        if !(samples > 0.0 && samples <= Self::MOST_SAMPLES) {
            let cause = format!("`samples` must be above 0 and at most {:e}", Self::MOST_SAMPLES);
            return Err(scene.error_in("samples", cause));
        }
        let mut image = written.image.clone();
        if scene.bare {
            (image.fit_contrast, image.walls) = (true, Some(Outline::default()));
            image.tint = Color::Rgb(1.0, 0.76, 0.46);
        }
        Ok(Self {
            frame: frame(scene, &lights, options.width.or(image.width))?,
            integrator,
            samples,
            seed: options.seed.unwrap_or(written.seed),
            max_bounces: written.max_bounces.unwrap_or(Self::USUAL_BOUNCES).min(1 << 24),
            lights,
            image,
            measures: Measures::default(),
            camera: None,
        })
    }

    /// The same scene and lights, seen from a camera.
    pub fn through(&self, camera: &Camera) -> Self {
        let width = camera.width.unwrap_or(DEFAULT_WIDTH) as usize;
        Self {
            frame: Frame { width, height: 1, ..self.frame },
            integrator: Integrator::Path,
            samples: camera.samples.map_or(2048.0, |samples| samples.get().into()),
            image: Image { exposure: None, walls: None, ..self.image.clone() },
            measures: Measures::default(),
            camera: Some(camera.clone()),
            ..self.clone()
        }
    }

    fn passes_in_a_sample(&self) -> u64 {
        match self.integrator {
            Integrator::Light => (self.frame.pixels() as u64).div_ceil(PASS_PATHS),
            Integrator::Path => 1,
        }
    }

    /// How many passes give at least the planned samples. Any further pass is as good as these.
    pub fn passes(&self) -> u64 {
        (self.samples * self.passes_in_a_sample() as f64).ceil() as u64
    }

    /// The number of a pass's first path.
    pub fn paths_before(&self, pass: u64) -> u64 {
        let paths = u128::from(pass) * self.frame.pixels() as u128;
        (paths / u128::from(self.passes_in_a_sample())) as u64
    }
}

fn check_detectors(scene: &Scene) -> Result<()> {
    let detectors = &scene.description.detectors;
    if let Some(index) = detectors.iter().position(|detector| detector.from == detector.to) {
        let place = format!("detectors.{index}");
        return Err(scene.error_in(&place, "this detector has no length: `from` equals `to`"));
    }
    let mut names = rustc_hash::FxHashSet::default();
    for (index, detector) in detectors.iter().enumerate() {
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
    if detectors.iter().map(|detector| u64::from(detector.bins)).sum::<u64>() > MOST_BINS {
        return Err(scene.error_in("detectors", format!("more than {MOST_BINS} bins in all")));
    }
    Ok(())
}

fn frame(scene: &Scene, lights: &[Light], width: Option<u32>) -> Result<Frame> {
    let view = scene.description.view.map_or_else(|| natural_view(scene, lights), |view| view.0);
    // A tall view gets narrower by default, rather than huge.
    let usual = f64::from(DEFAULT_WIDTH) * (1.5 * view.size().x / view.size().y).min(1.0);
    let frame = Frame::new(view, width.map_or(usual.ceil() as usize, |width| width as usize));
    let Frame { width, height, .. } = frame;
    if width == 0 || width.max(height) > LONGEST_SIDE || frame.pixels() > MOST_PIXELS {
        let cause = format!(
            "cannot make a picture of {width} by {height} pixels: the limits are {LONGEST_SIDE} \
             a side and {MOST_PIXELS} in all"
        );
        return Err(scene.error_in("image.width", cause));
    }
    if frame.pitch < (16.0 * view.resolution()).max(1e-100) {
        return Err(scene.error_in("view", "the view is too small for its pixels to be told apart"));
    }
    Ok(frame)
}

pub(super) fn overlap(a: Bounds, b: Bounds) -> Option<Bounds> {
    let min = Point::new(a.min.x.max(b.min.x), a.min.y.max(b.min.y));
    let max = Point::new(a.max.x.min(b.max.x), a.max.y.min(b.max.y));
    (min.x <= max.x && min.y <= max.y).then_some(Bounds { min, max })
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
