//! The flags of `render`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};

use crate::cli::options::{PICTURES, TracerFlags, ending_in, positive};
use crate::error::Result;
use crate::geometry::Point;
use crate::scene::Scene;
use crate::scene::light::Light;
use crate::scene::settings::{Integrator, Tone};
use crate::transport::{Measures, Plan, RenderOptions};

const EXAMPLES: &str = "\
Examples:
  flatlight render plan.svg                           one lamp in the largest room
  flatlight render plan.svg --light 120,80 -o a.png   a lamp where you want it
  flatlight render scenes/prism.ron -o prism.exr --samples 32
  flatlight render scenes/flat.ron --stats stats.json --cost-map cost.png
  flatlight render scenes/flat.ron --time 3600 --checkpoint flat.checkpoint
  flatlight render scenes/flat.ron --shard 0/4 -o part-0.exr";

#[derive(Args, Clone, Debug)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Arguments {
    /// A scene (.ron), a drawing (.svg, .svgz) or a Triangle file (.poly, .node)
    pub(super) input: PathBuf,
    /// A .png, .exr or .pfm to write (may be repeated) [default: renders/NAME.png]
    #[arg(short, long = "output", value_name = "FILE", value_parser = ending_in(PICTURES))]
    pub(super) outputs: Vec<PathBuf>,
    /// How light is followed [default: the scene's, or light]
    #[arg(long)]
    integrator: Option<IntegratorName>,
    /// Paths for each pixel [default: the scene's, or 2 for light and 32 for path]
    #[arg(long, value_name = "N", value_parser = samples)]
    samples: Option<f64>,
    /// Render for this long, or until --samples if that is given too
    #[arg(long, value_name = "SECONDS", value_parser = duration)]
    pub(super) time: Option<Duration>,
    /// Save the render here as it goes, and resume from it if it exists
    #[arg(long, value_name = "FILE", conflicts_with = "cost_map")]
    pub(super) checkpoint: Option<PathBuf>,
    /// Render share I of N, counted from 0, to an .exr for `merge`
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub(super) shard: Option<(u64, u64)>,
    /// Render again whenever the scene or its drawings are saved
    #[arg(long, conflicts_with_all = ["checkpoint", "shard"])]
    pub(super) watch: bool,
    /// The picture's width [default: the scene's, or 1024]
    #[arg(long, value_name = "PIXELS", value_parser = clap::value_parser!(u32).range(1..=65536))]
    width: Option<u32>,
    /// A point light, in place of the scene's list of lights (may be repeated)
    #[arg(long = "light", value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    lights: Vec<Point>,
    /// Make a PNG brighter or darker [default: the scene's, or 0]
    #[arg(long, value_name = "STOPS", value_parser = stops, allow_negative_numbers = true)]
    brightness: Option<f64>,
    /// Show fluence in false colour, over a legend
    #[arg(long)]
    false_color: bool,
    /// Draw the walls over a PNG [default for a bare drawing]
    #[arg(long, overrides_with = "no_walls")]
    walls: bool,
    /// Do not draw the walls
    #[arg(long)]
    no_walls: bool,
    /// Write the power and irradiance at the scene's detectors
    #[arg(long, value_name = "FILE.csv")]
    pub(super) detectors: Option<PathBuf>,
    /// Write what the scene's camera sees, as a .png, .exr or .pfm strip
    #[arg(long, value_name = "FILE", value_parser = ending_in(PICTURES))]
    pub(super) camera: Option<PathBuf>,
    /// Write times, and histograms of the rays' operations
    #[arg(long, value_name = "FILE.json")]
    pub(super) stats: Option<PathBuf>,
    /// Write every ray with its hit and its operations, at about 130 bytes a ray
    #[arg(long, value_name = "FILE.csv")]
    pub(super) ray_log: Option<PathBuf>,
    /// Write a picture of the operations per ray
    #[arg(long, value_name = "FILE.png", value_parser = ending_in(&["png"]))]
    pub(super) cost_map: Option<PathBuf>,
    /// Search for every ray's start cell, to see what reusing cells saves
    #[arg(long)]
    no_cell_reuse: bool,
    #[command(flatten)]
    pub(super) tracer: TracerFlags,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum IntegratorName {
    /// From the lights: quick, and finds every caustic
    Light,
    /// From each pixel: for small views of large scenes, and for large lights
    Path,
}

impl Arguments {
    /// The scene's settings with the flags applied.
    pub(super) fn plan(&self, scene: &Scene) -> Result<Plan> {
        let options = RenderOptions {
            integrator: self.integrator.map(|name| match name {
                IntegratorName::Light => Integrator::Light,
                IntegratorName::Path => Integrator::Path,
            }),
            // Shards must agree on the whole, so a time limit does not lift theirs.
            samples: self
                .samples
                .or(self.time.filter(|_| self.shard.is_none()).map(|_| Plan::MOST_SAMPLES)),
            width: self.width,
            seed: self.tracer.mesh.seed,
            lights: self.lights.clone(),
        };
        let mut plan = Plan::new(scene, &options)?;
        plan.measures = Measures {
            operations: self.stats.is_some(),
            cost_map: self.cost_map.is_some(),
            // A later run may ask the checkpoint for them.
            detectors: self.detectors.is_some() || self.checkpoint.is_some(),
            forget_cells: self.no_cell_reuse,
        };
        let image = &mut plan.image;
        image.brightness = self.brightness.unwrap_or(image.brightness);
        if self.false_color {
            image.tone = Tone::FalseColor;
        }
        if self.walls || self.no_walls {
            image.walls = self.walls.then(|| image.walls.unwrap_or_default());
        }
        Ok(plan)
    }

    /// A hash of all that must be equal for passes to add up. Stored files depend on this recipe.
    pub(super) fn identity(&self, scene: &Scene, plan: &Plan) -> Result<String> {
        let is_path = u64::from(plan.integrator == Integrator::Path);
        let settings = [plan.frame.width as u64, plan.frame.height as u64, is_path, plan.seed];
        // Those that the scene's text does not give: from `--light`, or the lamp of a bare drawing.
        let lights = plan.lights.iter().filter(|_| scene.bare || !self.lights.is_empty());
        let lights =
            lights.filter_map(Light::position).flat_map(|at| [at.x, at.y].map(f64::to_bits));
        let words: Vec<_> = settings.into_iter().chain(lights).flat_map(u64::to_le_bytes).collect();
        Ok(blake3::Hasher::new()
            .update(scene.fingerprint()?.as_bytes())
            .update(&words)
            .finalize()
            .to_string())
    }

    /// How long to render before the outputs are first written, which takes longer for more pixels.
    pub(super) fn first_slice(&self, plan: &Plan) -> Duration {
        let seconds = match (self.watch, self.time.is_some() || self.checkpoint.is_some()) {
            (true, _) => 0.1,
            (false, true) => 0.5,
            (false, false) => 8.0,
        };
        Duration::from_secs_f64(seconds * (plan.frame.pixels() as f64 / 2e6).max(1.0))
    }
}

fn duration(text: &str) -> std::result::Result<Duration, String> {
    Ok(Duration::try_from_secs_f64(positive(text)?).unwrap_or(Duration::MAX))
}

fn shard(text: &str) -> std::result::Result<(u64, u64), &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    numbers
        .filter(|(index, count)| index < count)
        .ok_or("expected I/N with I from 0 to N - 1, such as 0/4")
}

fn samples(text: &str) -> std::result::Result<f64, String> {
    let samples = positive(text)?;
    let most = Plan::MOST_SAMPLES;
    if samples <= most { Ok(samples) } else { Err(format!("expected at most {most:e}")) }
}

fn point(text: &str) -> std::result::Result<Point, &'static str> {
    let number = |text: &str| text.trim().parse().ok().filter(|value: &f64| value.abs() <= 1e18);
    let point = text.split_once(',').and_then(|(x, y)| Some(Point::new(number(x)?, number(y)?)));
    point.ok_or("expected two numbers, such as 120,80.5")
}

fn stops(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|stops: &f64| stops.abs() <= 32.0).ok_or("expected -32 to 32")
}
