//! `flatlight draw`

use std::io::Write;
use std::path::PathBuf;

use super::Console;
use super::options::{TracerFlags, ending_in};
use crate::accel::Structure;
use crate::error::Result;

use crate::input::guard::check_output;
use crate::output;
use crate::report::{Drawing, uniform_rays};

/// Draw the walls, an accelerator's cells and sample rays
#[derive(clap::Args)]
#[command(after_help = "Examples:
  flatlight draw plan.svg -o mesh.svg --uniform 50
  flatlight draw plan.svg -o tree.svg --accel kd-tree")]
pub(super) struct Draw {
    /// A scene (.ron, .json), a drawing (.svg, .svgz, .dxf), a map (.dd2vtt) or a Triangle file (.poly, .node)
    input: PathBuf,
    /// Where to write the drawing
    #[arg(short, long, value_name = "FILE.svg", value_parser = ending_in(&["svg"]))]
    output: PathBuf,
    /// Draw this many uniform, isotropic rays
    #[arg(long, value_name = "N", default_value_t = 0)]
    #[arg(value_parser = clap::value_parser!(u32).range(0..=1_000_000))]
    uniform: u32,
    /// Leave the cells out
    #[arg(long)]
    no_cells: bool,
    /// Add a grid, labelled in the scene's coordinates
    #[arg(long)]
    grid: bool,
    #[command(flatten)]
    tracer: TracerFlags,
}

impl Draw {
    pub fn run(&self, console: &Console) -> Result<()> {
        let scene = console.load(&self.input)?;
        check_output(&self.output, &scene.files, &[Drawing::SIGNATURE])?;
        let mut options = self.tracer.clone();
        if self.no_cells {
            // It is the quickest to build.
            options.accel.get_or_insert("bvh".into());
        }
        let tracer = options.tracer(&scene, console)?;
        let rays =
            uniform_rays(&scene, false, options.mesh.seed(&scene))?.take(self.uniform as usize);
        let mut drawing = Drawing::traced(&scene, &tracer, &rays.collect::<Vec<_>>());
        tracer.check()?;
        drawing.frame_page(&scene);
        drawing.grid = self.grid;
        if self.no_cells {
            drawing.cells.clear();
        } else if !Structure::BUILT_IN.contains(&tracer.name()) {
            console.warn("a plugin's cells cannot be drawn");
        }
        output::write(&self.output, |file| file.write_all(drawing.svg().as_bytes()))?;
        console.result(self.output.display())
    }
}
