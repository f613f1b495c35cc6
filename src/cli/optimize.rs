//! `flatlight optimize`

use std::path::PathBuf;
use std::time::Instant;

use flatlight_plugin::Role;

use super::Console;
use super::options::{MeshFlags, ending_in, level, positive};
use crate::error::Result;
use crate::input::guard::check_output;
use crate::mesh::{self, Domain};
use crate::plugin::{Level, OptimizerOptions, Outcome};
use crate::report::figure;
use crate::tracing::{lines_of_scene, wishes_of};

/// In each of a mesh's files.
const SIGNATURE: &str = "# flatlight mesh, format ";

/// Find a light triangulation, and write it in Triangle's format
#[derive(clap::Args)]
#[command(after_help = "Examples:
  flatlight optimize plan.svg -o mesh.ele --time 10
  flatlight optimize points.node -o mesh.ele --no-steiner --hull --json")]
pub(super) struct Optimize {
    /// A scene (.ron, .json), a drawing (.svg, .svgz, .dxf), a map (.dd2vtt) or a Triangle file (.poly, .node)
    input: PathBuf,
    /// Writes MESH.ele, MESH.node and MESH.poly
    #[arg(short, long, value_name = "MESH.ele", value_parser = ending_in(&["ele"]))]
    output: PathBuf,
    /// The optimizer's level [default: the scene's, or direct]
    #[arg(long, value_parser = level())]
    level: Option<Level>,
    /// Work for this long. Ctrl-C also writes the best mesh so far
    #[arg(long, value_name = "SECONDS", value_parser = positive, conflicts_with_all = ["effort", "mesh_time"])]
    time: Option<f64>,
    /// Rounds of subdivision for the level `full`
    #[arg(long, value_name = "N")]
    rounds: Option<u8>,
    /// Add no vertices
    #[arg(long)]
    no_steiner: bool,
    /// Cover the convex hull, not the bounding box
    #[arg(long)]
    hull: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    mesh: MeshFlags,
}

impl Optimize {
    pub fn run(&self, console: &Console) -> Result<()> {
        let start = Instant::now();
        let scene = console.load(&self.input)?;
        for path in ["ele", "node", "poly"].map(|extension| self.output.with_extension(extension)) {
            check_output(&path, &scene.files, &[SIGNATURE])?;
        }
        let options = self.mesh.options(self.level);
        let registry = options.registry(&console.progress("plugins"))?;
        let mut chain = options.chain(&wishes_of(&scene), &registry)?;
        let lines = lines_of_scene(&scene);
        let domain =
            if self.hull { Domain::Hull } else { Domain::Box(Domain::bounds_of(&scene.walls)) };
        let delaunay = mesh::constrained_delaunay(&scene.walls, &lines, domain)
            .map_err(|error| error.within(&self.input))?;
        let cdt_weight = mesh::weight(&delaunay);

        chain.set_optimizer_options(OptimizerOptions {
            steiner: self.no_steiner.then_some(false),
            rounds: self.rounds.map(u32::from),
            // Checking and writing the mesh will take about as long as getting here did.
            time: self.time.map(|time| (time - 2.0 * start.elapsed().as_secs_f64()).max(1e-3)),
            ..OptimizerOptions::default()
        })?;
        if self.time.or(self.mesh.mesh_time).is_some() {
            chain.cache = None;
        }
        console.catch_interrupt();
        let Outcome { mesh, cached } = chain.run(&delaunay, &console.progress("optimizing"))?;
        mesh::write_triangle_files(&self.output, &mesh, lines.segments.len())?;
        if console.interrupted() {
            console.warn("interrupted: wrote the best mesh so far");
        }

        // A loaded optimizer may take options that the linked one cannot read.
        let level = chain.level().map_or("unknown", Level::name);
        if self.rounds.is_some() && level != Level::Full.name() {
            console.warn("--rounds does nothing without --level full");
        }
        let (weight, triangles) = (mesh::weight(&mesh), mesh.triangles.len());
        let steiner_points = mesh.roles.iter().filter(|&&role| role == Role::Steiner).count();
        let seconds = start.elapsed().as_secs_f64();
        if self.json {
            let report = serde_json::json!({
                "level": level,
                "weight": weight,
                "cdt_weight": cdt_weight,
                "triangles": triangles,
                "steiner_points": steiner_points,
                "seconds": seconds,
                "cached": cached,
            });
            return console.result(format_args!("{report:#}"));
        }
        console.result(format_args!(
            "{}, .node and .poly: weight {} ({:.1}% of the CDT's {}), {triangles} triangles, {steiner_points} Steiner points, \
             level {level}, {seconds:.2} s{}",
            self.output.display(),
            figure(weight),
            100.0 * weight / cdt_weight,
            figure(cdt_weight),
            if cached { " (from the cache)" } else { "" },
        ))
    }
}
