//! `flatlight generate`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Subcommand, ValueEnum, value_parser};

use super::Console;
use super::options::{ending_in, positive};
use crate::error::{Error, Result};
use crate::geometry::generate::{self, Generated};
use crate::input::guard::check_output;
use crate::{mesh, output};

const MOST_WALLS: i64 = 10_000_000;
const POLY_SIGNATURE: &str = "# flatlight generate\n";
/// How the drawing opens, until an editor saves it.
const SVG_SIGNATURE: &str = "stroke-width=\"0.002\">\n<path id=\"box\" d=\"M0 0H";

/// Make one of the paper's test scenes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  flatlight generate lines --count 1000 --length-factor 3 --orientation diagonal -o lines.poly
  flatlight generate grass --count 32 --segments 10 -o grass.svg")]
pub(super) struct Generate {
    #[command(subcommand)]
    family: Family,
}

#[derive(clap::Args)]
struct Target {
    /// An .svg or a .poly file
    #[arg(short, long, value_name = "FILE", value_parser = ending_in(&["svg", "poly"]))]
    output: PathBuf,
    /// The seed of all randomness
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

#[derive(clap::Args)]
struct Strands {
    /// Leaves, or strands on each side
    #[arg(long, short = 'n', value_name = "N", default_value_t = 8, value_parser = value_parser!(u32).range(1..=MOST_WALLS))]
    count: u32,
    /// Segments in each
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = value_parser!(u32).range(1..=MOST_WALLS))]
    segments: u32,
    #[command(flatten)]
    target: Target,
}

#[derive(Subcommand)]
enum Family {
    /// Scattered lines that do not cross, in the unit square
    Lines {
        /// The number of lines
        #[arg(long, short = 'n', value_name = "N", default_value_t = 100, value_parser = value_parser!(u32).range(1..=MOST_WALLS))]
        count: u32,
        /// Each is 0.95 × FACTOR / √N long, and at most 0.95
        #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = positive)]
        length_factor: f64,
        /// The direction that they prefer
        #[arg(long, value_enum, default_value_t = Orientation::Uniform)]
        orientation: Orientation,
        /// How far they may stray from that direction
        #[arg(long, value_name = "DEGREES", default_value_t = 10, value_parser = value_parser!(u8).range(0..=90))]
        spread: u8,
        #[command(flatten)]
        target: Target,
    },
    /// Leaves that grow side by side
    Grass(Strands),
    /// Strands that arch around an empty middle
    Hair(Strands),
    /// A finely divided curve that faces long lines
    Curve {
        /// Segments in the curve
        #[arg(long, value_name = "N", default_value_t = 64, value_parser = value_parser!(u32).range(1..=MOST_WALLS))]
        segments: u32,
        /// The number of long lines
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u8))]
        lines: u8,
        /// The distance between them
        #[arg(long, value_name = "LENGTH", default_value_t = 0.0045, value_parser = positive)]
        gap: f64,
        #[command(flatten)]
        target: Target,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Orientation {
    Uniform,
    Vertical,
    Diagonal,
}

impl Strands {
    fn sizes(&self, sides: i64) -> Result<(usize, usize)> {
        if sides * i64::from(self.count) * i64::from(self.segments) > MOST_WALLS {
            return Err(Error::new(format_args!(
                "--count and --segments make more than {MOST_WALLS} walls"
            )));
        }
        Ok((self.count as usize, self.segments as usize))
    }
}

impl Generate {
    pub fn run(&self, console: &Console) -> Result<()> {
        let (scene, target) = self.family.generate()?;
        let (points, walls) = scene.graph();
        let is_svg =
            target.output.extension().is_some_and(|found| found.eq_ignore_ascii_case("svg"));
        // The first release did not sign a .poly file.
        let holds_these_walls = || {
            let mut text = Vec::new();
            target.output.is_file()
                && mesh::write_poly(&mut text, &points, &walls).is_ok()
                && std::fs::read(&target.output).is_ok_and(|old| old == text)
        };
        check_output(&target.output, [], &[SVG_SIGNATURE, POLY_SIGNATURE])
            .or_else(|refusal| holds_these_walls().then_some(()).ok_or(refusal))?;
        output::write(&target.output, |file| {
            if is_svg {
                return write_svg(file, &scene);
            }
            mesh::write_poly(file, &points, &walls)?;
            file.write_all(POLY_SIGNATURE.as_bytes())
        })?;
        console.result(format_args!("{}: {} segments", target.output.display(), walls.len()))
    }
}

impl Family {
    fn generate(&self) -> Result<(Generated, &Target)> {
        Ok(match self {
            Self::Lines { count, length_factor, orientation, spread, target } => {
                let orientation = match orientation {
                    Orientation::Uniform => generate::Orientation::Uniform,
                    Orientation::Vertical => generate::Orientation::Vertical,
                    Orientation::Diagonal => generate::Orientation::Diagonal,
                };
                if length_factor / f64::from(*count).sqrt() < 1e-6 {
                    return Err(Error::new("--length-factor makes the lines shorter than 1e-6"));
                }
                let spread = f64::from(*spread).to_radians();
                (
                    generate::lines(
                        *count as usize,
                        *length_factor,
                        orientation,
                        spread,
                        target.seed,
                    )?,
                    target,
                )
            }
            Self::Grass(leaves) => {
                let (count, segments) = leaves.sizes(1)?;
                (generate::grass(count, segments, leaves.target.seed)?, &leaves.target)
            }
            Self::Hair(strands) => {
                let (count, segments) = strands.sizes(2)?;
                (generate::hair(count, segments, strands.target.seed), &strands.target)
            }
            Self::Curve { segments, lines, gap, target } => {
                if gap * (f64::from(*lines) - 1.0) >= 0.3 {
                    return Err(Error::new(
                        "--lines and --gap reach the curve: they must span less than 0.3",
                    ));
                }
                (generate::curve(*segments as usize, (*lines).into(), *gap), target)
            }
        })
    }
}

fn write_svg(out: &mut impl Write, scene: &Generated) -> io::Result<()> {
    let size = scene.bounds.size();
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{:.0}\" height=\"{:.0}\" viewBox=\"0 0 {} {}\" \
         fill=\"none\" stroke=\"black\" stroke-width=\"0.002\">",
        1000.0 * size.x,
        1000.0 * size.y,
        size.x,
        size.y
    )?;
    writeln!(out, "<path id=\"box\" d=\"M0 0H{}V{}H0Z\"/>", size.x, size.y)?;
    for polylines in scene.polylines.chunks(100) {
        write!(out, "<path d=\"")?;
        for polyline in polylines {
            write!(out, "M")?;
            polyline.iter().try_for_each(|point| write!(out, " {} {}", point.x, point.y))?;
        }
        writeln!(out, "\"/>")?;
    }
    writeln!(out, "</svg>")
}
