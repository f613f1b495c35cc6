//! The command line. Arguments, progress bars and printing live only here, one file a subcommand.

mod compare;
mod console;
mod draw;
mod generate;
mod init;
mod inspect;
mod merge;
mod optimize;
mod options;
mod plugins;
mod render;
mod trace;
mod view;
mod visible;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{Error, Result};
use console::Console;

const EXAMPLES: &str = "\
Examples:
  flatlight render plan.svg                   light a drawing; writes renders/plan.png
  flatlight view plan.svg                     drag lights and cut windows in the browser
  flatlight init plan.svg                     write a scene to edit
  flatlight render plan.ron -o plan.exr       render it to linear values
  flatlight visible plan.svg --map -o a.png   map how much each point can see
  flatlight compare plan.svg                  race the accelerators on it

Environment:
  FLATLIGHT_CACHE_DIR      where optimized meshes are kept
  FLATLIGHT_PLUGIN_PATH    folders to load plugins from
  FLATLIGHT_SIMD=scalar    turns the vector code off";

/// A 2D path tracer: see how light fills a drawing.
#[derive(Parser)]
#[command(name = "flatlight", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", display_order = 900)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print no progress or warnings
    #[arg(long, short, global = true, display_order = 901)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Render how light fills a scene or a drawing
    Render(Box<render::Arguments>),
    View(view::View),
    Merge(merge::Merge),
    Optimize(optimize::Optimize),
    Trace(trace::Trace),
    Visible(visible::Visible),
    Compare(compare::Compare),
    Draw(draw::Draw),
    Generate(generate::Generate),
    Plugins(plugins::Plugins),
    Inspect(inspect::Inspect),
    Init(init::Init),
    /// Print a script that completes commands in a shell
    #[command(after_help = "Example:\n  source <(flatlight completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console::report(&error);
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: Arguments) -> Result<()> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.threads.map_or(0, usize::from))
        .build_global()
        .map_err(|cause| Error::new(format_args!("cannot start the threads: {cause}")))?;
    let console = &Console::new(arguments.quiet);
    match arguments.command {
        Command::Render(arguments) => arguments.run(console),
        Command::View(command) => command.run(console),
        Command::Merge(command) => command.run(console),
        Command::Optimize(command) => command.run(console),
        Command::Trace(command) => command.run(console),
        Command::Visible(command) => command.run(console),
        Command::Compare(command) => command.run(console),
        Command::Draw(command) => command.run(console),
        Command::Generate(command) => command.run(console),
        Command::Plugins(command) => command.run(console),
        Command::Inspect(command) => command.run(console),
        Command::Init(command) => command.run(console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "flatlight", &mut script);
            console.result(String::from_utf8_lossy(&script))
        }
    }
}
