//! `flatlight visible`

use std::path::PathBuf;

use super::Console;
use super::options::{TracerFlags, ending_in, point, positive};
use crate::accel::Tracer;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::files::extension;
use crate::input::guard::check_output;
use crate::report::{Drawing, figure, pair};
use crate::scene::Scene;
use crate::sight::{AreaMap, View, tracer_for_views, write_views};

const POLYGONS: &[&str] = &["geojson", "svg", "csv"];
const MAPS: &[&str] = &["png", "exr", "pfm", "csv"];

/// Find what a point can see, or map the visible area over a plan
#[derive(clap::Args)]
#[command(after_help = "Examples:
  flatlight visible plan.svg --from 120,80 -o view.svg
  flatlight visible plan.dxf --from -2,3.5 --from 8,1 --radius 10 -o views.geojson
  flatlight visible plan.svg --map -o map.png -o areas.csv")]
#[command(group = clap::ArgGroup::new("subject").required(true))]
#[command(mut_arg("level", |level| level.help("The optimizer's level [default: the scene's, or cdt]")))]
pub(super) struct Visible {
    /// A scene (.ron, .json), a drawing (.svg, .svgz, .dxf), a map (.dd2vtt) or a Triangle file (.poly, .node)
    input: PathBuf,
    /// The point that looks, in the input's coordinates (may be repeated)
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true, group = "subject")]
    from: Vec<Point>,
    /// Measure the visible area at every pixel instead
    #[arg(long, group = "subject", requires = "outputs")]
    map: bool,
    /// See no farther than this [default: to the box around the walls]
    #[arg(long, value_name = "R", value_parser = positive, allow_negative_numbers = true)]
    radius: Option<f64>,
    /// A .geojson, .svg or .csv to write; for a map, a .png, .exr, .pfm or .csv (may be repeated)
    #[arg(short, long = "output", value_name = "FILE")]
    #[arg(value_parser = ending_in(&["geojson", "svg", "csv", "png", "exr", "pfm"]))]
    outputs: Vec<PathBuf>,
    /// The map's width [default: what takes about a second]
    #[arg(long, value_name = "PIXELS", conflicts_with = "from")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=65536))]
    width: Option<u32>,
    /// The scale of a map's colours [default: log if linear would leave a third of it dark]
    #[arg(long, value_parser = ["linear", "log"], conflicts_with = "from")]
    scale: Option<String>,
    #[command(flatten)]
    tracer: TracerFlags,
}

impl Visible {
    pub fn run(&self, console: &Console) -> Result<()> {
        let (flag, formats) = if self.map { ("--map", MAPS) } else { ("--from", POLYGONS) };
        if let Some(path) = self.outputs.iter().find(|path| !formats.contains(&&*extension(path))) {
            let formats = formats.join(" or .");
            return Err(Error::in_file(
                path,
                format_args!("with {flag}, the name must end in .{formats}"),
            ));
        }
        let scene = console.load(&self.input)?;
        for path in &self.outputs {
            check_output(path, &scene.files, &[Drawing::SIGNATURE])?;
        }
        let tracer = tracer_for_views(&scene, self.tracer.options(), &console.progress("meshing"))?;
        if self.map {
            self.map(&scene, &tracer, console)
        } else {
            self.views(&scene, &tracer, console)
        }
    }

    fn views(&self, scene: &Scene, tracer: &Tracer, console: &Console) -> Result<()> {
        let views = self.from.iter().map(|&from| View::new(tracer, from, self.radius));
        let views = views.collect::<Result<Vec<_>>>()?;
        self.outputs.iter().try_for_each(|path| write_views(path, scene, &views))?;
        let bounds = tracer.bounds();
        views.iter().try_for_each(|View { from: from @ Point { x, y }, area, corners, .. }| {
            if !bounds.contains(*from) {
                let [min, max] =
                    [bounds.min, bounds.max].map(|end| pair(end, bounds.longer_side()));
                console
                    .warn(format_args!("{x},{y} is outside the walls, which span {min} to {max}"));
            }
            console.result(format_args!(
                "from {x},{y}: area {}, {} corners",
                figure(*area),
                corners.len()
            ))
        })
    }

    fn map(&self, scene: &Scene, tracer: &Tracer, console: &Console) -> Result<()> {
        let width = self.width.map(|width| width as usize);
        let map =
            AreaMap::measure(scene, tracer, self.radius, width, &console.progress("looking"))?;
        let logarithmic = self.scale.as_ref().map(|scale| scale == "log");
        self.outputs.iter().try_for_each(|path| map.write(path, scene, logarithmic))?;
        let names: Vec<_> = self.outputs.iter().map(|path| path.to_string_lossy()).collect();
        console.result(format_args!(
            "{}: {} by {} points, mean area {}, largest {}",
            names.join(", "),
            map.frame.width,
            map.frame.height,
            figure(map.mean()),
            figure(map.largest()),
        ))
    }
}
