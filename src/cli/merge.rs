//! `flatlight merge`

use std::path::PathBuf;

use super::Console;
use super::options::{PICTURES, ending_in};
use crate::error::Result;
use crate::film::Merged;
use crate::input::guard::check_output;

/// Add up the shards of a render
#[derive(clap::Args)]
#[command(after_help = "Example:\n  flatlight merge part-*.exr -o whole.png -o whole.exr")]
pub(super) struct Merge {
    /// Pictures from `render --shard`, or from an earlier merge
    #[arg(required = true, value_name = "PART.exr")]
    parts: Vec<PathBuf>,
    /// A .png, .exr or .pfm to write (may be repeated)
    #[arg(short, long = "output", required = true, value_name = "FILE", value_parser = ending_in(PICTURES))]
    outputs: Vec<PathBuf>,
}

impl Merge {
    pub fn run(&self, console: &Console) -> Result<()> {
        for path in &self.outputs {
            check_output(path, &self.parts, &[])?;
        }
        let merged = Merged::of(&self.parts)?;
        self.outputs.iter().try_for_each(|path| merged.save(path))?;
        let Merged { share, gaps, .. } = &merged;
        let missing: u64 = gaps.iter().map(|gap| gap.end - gap.start).sum();
        if missing > 0 {
            let run = |[first, last]: [u64; 2]| {
                if first == last { first.to_string() } else { format!("{first} to {last}") }
            };
            console.warn(format_args!(
                "there is a gap: shard {} of {} is missing or unfinished, so the picture is noisier than planned",
                merged.missing_shards().map(run).collect::<Vec<_>>().join(", "),
                share.shards,
            ));
        }
        let names: Vec<_> = self.outputs.iter().map(|path| path.display().to_string()).collect();
        let (held, planned) = (share.planned_passes - missing, share.planned_passes);
        console.result(format_args!(
            "{}: {held} of {planned} passes, {missing} missing",
            names.join(", ")
        ))
    }
}
