//! `flatlight view`

use std::path::PathBuf;

use super::Console;
use super::options::{degrees, point};
use crate::accel::TracerOptions;
use crate::error::Result;
use crate::geometry::Point;
use crate::view::Opening;

/// Open a scene or a drawing in the browser: drag its lights, cut windows, and save
#[derive(clap::Args)]
#[command(after_help = "Example:\n  flatlight view plan.svg")]
pub(super) struct View {
    /// Whatever `render` takes
    input: PathBuf,
    /// The port to listen on, on this machine only [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// Start with a point light here, in place of the scene's lights (may be repeated)
    #[arg(long = "light", value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    lights: Vec<Point>,
    /// Start by day, with the sun shining toward this angle from +x toward +y
    #[arg(long, value_name = "DEGREES", value_parser = degrees, allow_negative_numbers = true)]
    sun: Option<f64>,
    /// Guess nothing about a drawing: every outline is a wall, with one lamp
    #[arg(long)]
    plain: bool,
    /// Load a plugin library, for the page to choose (may be repeated)
    #[arg(long = "plugin", value_name = "FILE")]
    plugins: Vec<PathBuf>,
}

impl View {
    pub fn run(self, console: &Console) -> Result<()> {
        let mut tracer = TracerOptions::default();
        (tracer.plugins, tracer.plugin_folders) = (self.plugins, true);
        let opening = Opening {
            input: &self.input,
            plain: self.plain,
            lights: &self.lights,
            sun: self.sun,
            tracer,
        };
        let server = opening.listen(self.port.unwrap_or(0))?;
        console.result(server.url())?;
        console.note("Ctrl-C stops; save in the page first");
        if !self.no_open && open::that_detached(server.url()).is_err() {
            console.warn("found no browser; open the address yourself");
        }
        server.serve()
    }
}
