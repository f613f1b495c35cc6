//! `flatlight trace`

use std::fmt::Write as _;
use std::io::Write;
use std::path::PathBuf;

use rayon::prelude::*;

use super::Console;
use super::options::TracerFlags;
use crate::accel::{Query, Ray, Tracer};
use crate::error::Result;
use crate::input::guard::check_output;
use crate::output::{self, AtomicFile};
use crate::report::{csv_text, uniform_rays};
use crate::scene::read_rays;

const BATCH: usize = 1024;

/// Cast rays, and write each one's hit and operations as CSV
#[derive(clap::Args)]
#[command(after_help = "Examples:
  flatlight trace plan.svg --uniform 1000 -o hits.csv
  flatlight trace plan.svg --rays rays.csv --accel bvh -o hits.csv")]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub(super) struct Trace {
    /// A scene (.ron, .json), a drawing (.svg, .svgz, .dxf), a map (.dd2vtt) or a Triangle file (.poly, .node)
    input: PathBuf,
    /// Rays with the columns x,y,dx,dy
    #[arg(long, value_name = "FILE.csv", group = "source")]
    rays: Option<PathBuf>,
    /// Cast this many uniform, isotropic rays instead
    #[arg(long, value_name = "N", group = "source")]
    uniform: Option<usize>,
    /// Start the uniform rays in the convex hull, not the bounding box
    #[arg(long)]
    hull: bool,
    /// Where to write a row for each ray; - for standard output
    #[arg(short, long, value_name = "HITS.csv")]
    output: PathBuf,
    #[command(flatten)]
    tracer: TracerFlags,
}

impl Trace {
    pub fn run(&self, console: &Console) -> Result<()> {
        let scene = console.load(&self.input)?;
        let given = self.rays.as_deref().map(|path| read_rays(path, &|text| console.warn(text)));
        let given = given.transpose()?.unwrap_or_default();
        check_output(&self.output, scene.files.iter().chain(&self.rays), &[])?;
        let tracer = self.tracer.tracer(&scene, console)?;

        let total = self.uniform.unwrap_or(given.len());
        let uniform = uniform_rays(&scene, self.hull, self.tracer.mesh.seed(&scene))?;
        let uniform =
            uniform.map(|ray| [ray.origin.x, ray.origin.y, ray.direction.x, ray.direction.y]);
        let mut rays = given.into_iter().chain(uniform).take(total);
        let mut file = AtomicFile::create(&self.output)?;
        let kinds: String =
            tracer.counters().iter().map(|kind| format!(",{}", csv_text(kind))).collect();
        writeln!(file, "x,y,dx,dy,distance,segment,operations{kinds}")
            .map_err(|cause| file.error(cause))?;
        let progress = console.progress("tracing");
        for done in (0..total).step_by(64 * BATCH) {
            let some: Vec<_> = rays.by_ref().take(64 * BATCH).collect();
            let texts: Vec<_> = some.par_chunks(BATCH).map(|batch| rows(&tracer, batch)).collect();
            tracer.check()?;
            file.write_all(texts.concat().as_bytes()).map_err(|cause| file.error(cause))?;
            if file.is_abandoned() {
                return Ok(());
            }
            progress.set(done as f64 / total as f64, String::new());
        }
        drop(progress);
        file.commit()?;
        if output::is_standard_stream(&self.output) {
            return Ok(());
        }
        let (path, name) = (self.output.display(), tracer.name());
        console.result(format_args!("{path}: {total} rays on the {name}"))
    }
}

fn rows(tracer: &Tracer, given: &[[f64; 4]]) -> String {
    let rays: Vec<_> = given.iter().map(|&[x, y, dx, dy]| Ray::new((x, y), (dx, dy))).collect();
    let (mut hits, mut counts, mut text) = (Vec::new(), Vec::new(), String::new());
    tracer.query(Query::Nearest, &rays, &mut hits, Some(&mut counts));
    let kinds = tracer.counters().len();
    for (((&[x, y, dx, dy], ray), hit), count) in given.iter().zip(&rays).zip(&hits).zip(&counts) {
        let _ = match tracer.segment(ray, hit) {
            Some(segment) => write!(text, "{x:?},{y:?},{dx:?},{dy:?},{:?},{segment}", hit.distance),
            None => write!(text, "{x:?},{y:?},{dx:?},{dy:?},,"),
        };
        let count = count[..kinds].iter().map(|&count| u64::from(count));
        for number in [count.clone().sum()].into_iter().chain(count) {
            let _ = write!(text, ",{number}");
        }
        text.push('\n');
    }
    text
}
