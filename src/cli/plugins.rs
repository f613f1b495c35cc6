//! `flatlight plugins`

use std::path::PathBuf;

use super::Console;
use crate::error::Result;
use crate::plugin::{Plugin, Registry};

/// List the plugins, with their versions, origins and options
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  flatlight plugins --plugin target/release/libflatlight_grid.so"
)]
pub(super) struct Plugins {
    /// Load a plugin library (may be repeated)
    #[arg(long = "plugin", value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl Plugins {
    pub fn run(&self, console: &Console) -> Result<()> {
        let registry = Registry::load(&self.files, true, &console.progress("plugins"))?;
        console.result(registry.plugins.iter().map(describe).collect::<Vec<_>>().join("\n\n"))
    }
}

fn describe(plugin: &Plugin) -> String {
    let origin = plugin.file.as_ref().map_or("built in".into(), |file| file.display().to_string());
    let roles = [
        plugin.preprocesses().then(|| "preprocessor".into()),
        plugin
            .accelerates()
            .then(|| format!("accelerator (counts: {})", plugin.counters.join(", "))),
    ];
    let options = if plugin.options.trim().is_empty() { "none" } else { plugin.options.trim() };
    format!(
        "{} {}: {}\n  origin   {origin}\n  supplies {}\n  options  {}",
        plugin.name,
        plugin.version,
        plugin.summary,
        roles.into_iter().flatten().collect::<Vec<_>>().join(", "),
        options.replace('\n', "\n           "),
    )
}
