//! A render's settings, and its division into passes.

use crate::film::Frame;
use crate::optics::Light;
use crate::scene::settings::{Camera, Image, Integrator};

/// The bundles in a sample. Stored checkpoints and shards rely on it.
const SAMPLE_DIRECTIONS: u64 = 64;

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
    /// About how many paths from the lights make a pass.
    pub pass_paths: u64,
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
    pub const USUAL_WIDTH: u32 = 1024;
    pub const MOST_SAMPLES: f64 = 1e9;
    pub const USUAL_BOUNCES: u32 = 1000;
    /// Stored checkpoints and shards rely on it.
    pub const USUAL_PASS: u64 = 2048;

    /// The same scene and lights, seen from a camera.
    pub fn through(&self, camera: &Camera) -> Self {
        let width = camera.width.unwrap_or(Self::USUAL_WIDTH) as usize;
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

    /// The bundles in a pass. A large picture has fewer, so that a pass stays short.
    pub fn directions(&self) -> u64 {
        SAMPLE_DIRECTIONS / self.passes_in_a_sample()
    }

    pub fn passes_in_a_sample(&self) -> u64 {
        match self.integrator {
            Integrator::Light => (self.frame.pixels() as u64).div_ceil(self.pass_paths),
            Integrator::Path => 1,
            Integrator::Bundles => {
                ((self.frame.pixels() as u64 >> 24).isqrt() + 1).next_power_of_two() * 4
            }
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
