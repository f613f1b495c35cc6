//! `flatlight render`

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::console::{Console, report};
use super::options::{PICTURES, TracerFlags, degrees, ending_in, point, positive};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::files::extension;
use crate::integrators::Plan;
use crate::job::{Frames, Input, Outputs, RenderOptions};
use crate::scene::Change;
use crate::scene::settings::Integrator;

const EXAMPLES: &str = "\
Examples:
  flatlight render plan.svg                           a lamp in every room
  flatlight render plan.dxf --sun 60                  daylight through the windows
  flatlight render plan.svg --light 120,80 -o a.png   a lamp where you want it
  flatlight render scenes/prism.ron -o prism.exr --samples 32
  flatlight render scenes/prism.ron --set materials.flint.ior=1.6
  flatlight render plan.dxf --sun 0 --set 'lights[0].direction=0..180' --frames 40 -o day.gif
  flatlight render scenes/telescope.ron --diagram telescope.svg --paths 5
  flatlight render scenes/flat.ron --stats stats.json --cost-map cost.png
  flatlight render scenes/flat.ron --time 3600 --checkpoint flat.checkpoint
  flatlight render scenes/flat.ron --shard 0/4 -o part-0.exr";

#[derive(Args, Clone, Debug)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A scene (.ron, .json), a drawing (.svg, .svgz, .dxf), a map (.dd2vtt) or a Triangle file (.poly, .node)
    input: PathBuf,
    /// A .png, .exr or .pfm to write (may be repeated) [default: renders/NAME.png]. With --frames, a
    /// .gif or a .png is one animation, and a name such as frame-###.png makes numbered pictures
    #[arg(short, long = "output", value_name = "FILE", value_parser = ending_in(&["png", "exr", "pfm", "gif", "apng"]))]
    outputs: Vec<PathBuf>,
    /// Change a value of the scene, as in lights[0].direction=30, or sweep it, as in
    /// materials.flint.ior=1.4..1.8 (may be repeated)
    #[allow(rustdoc::broken_intra_doc_links, reason = "this is the help text")]
    #[arg(long = "set", value_name = "PATH=VALUE")]
    changes: Vec<Change>,
    /// Render this many steps of --set PATH=FROM..TO, both ends included, with one exposure
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    #[arg(requires = "changes")]
    #[arg(conflicts_with_all = ["checkpoint", "shard", "watch", "camera", "ray_log", "cost_map"])]
    frames: Option<u16>,
    /// The frames in a second of an animation
    #[arg(long, value_name = "N", default_value_t = 20.0, value_parser = frame_rate, requires = "frames")]
    fps: f64,
    /// How light is followed [default: the scene's, or the one that suits it]
    #[arg(long)]
    integrator: Option<IntegratorName>,
    /// Paths for each pixel, or sets of 64 bundles [default: the scene's, or 2 for light, 32 for path,
    /// and enough for a clean picture for bundles]
    #[arg(long, value_name = "N", value_parser = samples)]
    samples: Option<f64>,
    /// Render until the estimated error is this low, or until --samples or --time
    #[arg(long, value_name = "PERCENT", value_parser = percent, conflicts_with = "shard")]
    noise: Option<f64>,
    /// Take this long in all, or stop at --samples if that is given too
    #[arg(long, value_name = "SECONDS", value_parser = duration)]
    time: Option<Duration>,
    /// Save the render here as it goes, and resume from it if it exists
    #[arg(long, value_name = "FILE", conflicts_with = "cost_map")]
    checkpoint: Option<PathBuf>,
    /// Render share I of N, counted from 0, to an .exr for `merge`
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(u64, u64)>,
    /// Render again whenever the scene or its drawings are saved
    #[arg(long, conflicts_with_all = ["checkpoint", "shard"])]
    watch: bool,
    /// The picture's width [default: the scene's, or 1024]
    #[arg(long, value_name = "PIXELS", value_parser = clap::value_parser!(u32).range(1..=65536))]
    width: Option<u32>,
    /// A point light, in place of the scene's list of lights (may be repeated)
    #[arg(long = "light", value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    lights: Vec<Point>,
    /// Light by day, with the sun shining toward this angle from +x toward +y
    #[arg(long, value_name = "DEGREES", value_parser = degrees, allow_negative_numbers = true)]
    sun: Option<f64>,
    /// Guess nothing about a drawing: every outline is a wall, with one lamp
    #[arg(long)]
    plain: bool,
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
    /// Let the light of a PNG fall on the drawing's own artwork
    #[arg(long, overrides_with = "no_floor")]
    floor: bool,
    /// Show the light alone
    #[arg(long)]
    no_floor: bool,
    /// Draw a grid over a PNG, labelled in the scene's coordinates
    #[arg(long)]
    grid: bool,
    /// Draw a few paths over the parts, for white paper. No picture is made unless -o names one
    #[arg(long, value_name = "FILE.svg", value_parser = ending_in(&["svg"]), conflicts_with = "shard")]
    diagram: Option<PathBuf>,
    /// The paths from each light in the diagram
    #[arg(long, value_name = "N", default_value_t = 9, requires = "diagram")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=10_000))]
    paths: u16,
    /// Write the power and irradiance at the scene's detectors
    #[arg(long, value_name = "FILE.csv")]
    detectors: Option<PathBuf>,
    /// Write what the scene's camera sees, as a .png, .exr or .pfm strip
    #[arg(long, value_name = "FILE", value_parser = ending_in(PICTURES))]
    camera: Option<PathBuf>,
    /// Write times, and histograms of the rays' operations
    #[arg(long, value_name = "FILE.json")]
    stats: Option<PathBuf>,
    /// Write every ray with its hit and its operations, at about 130 bytes a ray
    #[arg(long, value_name = "FILE.csv")]
    ray_log: Option<PathBuf>,
    /// Write a picture of the operations per ray
    #[arg(long, value_name = "FILE.png", value_parser = ending_in(&["png"]))]
    cost_map: Option<PathBuf>,
    /// Search for every ray's start cell, to see what reusing cells saves
    #[arg(long)]
    no_cell_reuse: bool,
    #[command(flatten)]
    tracer: TracerFlags,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum IntegratorName {
    /// Exact direct light and bundles of parallel lines: the quickest among matt walls
    Bundles,
    /// From the lights: finds every caustic
    Light,
    /// From each pixel: for small views of large scenes, and for large lights
    Path,
}

impl Arguments {
    pub fn run(&self, console: &Console) -> Result<()> {
        let (outputs, options, watcher) = (self.outputs(), self.options(), console.watcher());
        let input =
            Input { path: self.input.clone(), plain: self.plain, changes: self.changes.clone() };
        if let Some(frames) = self.frames()? {
            return frames.render(&input, &options, &outputs, &watcher);
        }
        if self.watch {
            console.catch_interrupt();
            return outputs.watch(&input, &options, &watcher, report);
        }
        outputs.render(&input, &options, &watcher)
    }

    fn frames(&self) -> Result<Option<Frames>> {
        let sweep = self.changes.iter().find(|change| change.is_sweep());
        let animation = self.outputs.iter().find(|path| !PICTURES.contains(&&extension(path)[..]));
        match (self.frames, sweep, animation) {
            (Some(count), Some(_), _) => Ok(Some(Frames { count: count.into(), rate: self.fps })),
            (Some(_), None, _) => Err(Error::new(
                "--frames needs a --set PATH=FROM..TO whose two ends differ only in their numbers",
            )),
            (None, Some(sweep), _) => {
                Err(Error::new(format_args!("--set {sweep} needs --frames N")))
            }
            (None, None, Some(path)) => {
                Err(Error::in_file(path, "an animation needs --set PATH=FROM..TO and --frames N"))
            }
            (None, None, None) => Ok(None),
        }
    }

    fn options(&self) -> RenderOptions {
        let tracer = self.tracer.options();
        RenderOptions {
            integrator: self.integrator.map(|name| match name {
                IntegratorName::Bundles => Integrator::Bundles,
                IntegratorName::Light => Integrator::Light,
                IntegratorName::Path => Integrator::Path,
            }),
            samples: self.samples,
            noise: self.noise,
            width: self.width,
            seed: tracer.seed,
            lights: self.lights.clone(),
            sun: self.sun,
            tracer,
            shard: self.shard,
            brightness: self.brightness,
            false_color: self.false_color,
            walls: (self.walls || self.no_walls).then_some(self.walls),
            floor: (self.floor || self.no_floor).then_some(self.floor),
            grid: self.grid,
            forget_cells: self.no_cell_reuse,
            ..RenderOptions::default()
        }
    }

    fn outputs(&self) -> Outputs {
        let mut pictures = self.outputs.clone();
        if pictures.is_empty() && self.diagram.is_none() {
            let mut name = self.input.file_stem().unwrap_or_default().to_owned();
            name.push(match (self.shard, self.frames) {
                (Some((index, count)), _) => format!("-{index}-of-{count}.exr"),
                (None, Some(_)) => ".gif".into(),
                (None, None) => ".png".into(),
            });
            pictures.push(Path::new("renders").join(name));
        }
        Outputs {
            pictures,
            checkpoint: self.checkpoint.clone(),
            detectors: self.detectors.clone(),
            camera: self.camera.clone(),
            stats: self.stats.clone(),
            ray_log: self.ray_log.clone(),
            cost_map: self.cost_map.clone(),
            diagram: self.diagram.clone().map(|path| (path, self.paths.into())),
            time: self.time,
        }
    }
}

fn percent(text: &str) -> std::result::Result<f64, String> {
    Ok(positive(text.trim_end_matches('%'))? / 100.0)
}

fn duration(text: &str) -> std::result::Result<Duration, String> {
    Ok(Duration::try_from_secs_f64(positive(text)?).unwrap_or(Duration::MAX))
}

/// Viewers slow down a GIF that is any faster.
fn frame_rate(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|rate| (0.1..=50.0).contains(rate)).ok_or("expected 0.1 to 50")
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

fn stops(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|stops: &f64| stops.abs() <= 32.0).ok_or("expected -32 to 32")
}
