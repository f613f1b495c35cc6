//! Visibility polygons beside CGAL's, from the same points, with their areas checked.
//!
//! `cargo bench --bench visibility -- SCENE...` needs `g++` and Debian's `libcgal-dev`.

use std::error::Error;
use std::hint::black_box;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use flatlight::{Point, Scene, Segment, Tracer};
use flatlight_rays::internal::geometry::{Lines, repair};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const VIEWPOINTS: usize = 2000;
const ROUNDS: usize = 3;
/// Of the area of the scene's box.
const TOLERANCE: f64 = 1e-11;

fn main() -> Result<()> {
    let mut paths: Vec<_> =
        std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    if paths.is_empty() {
        paths.push(concat!(env!("CARGO_MANIFEST_DIR"), "/scenes/flat.ron").into());
    }
    let (program, mut logarithms) = (compile()?, [0.0; 2]);
    println!(
        "scene                        corners  ours, µs  CGAL, µs     ratio  regularized     ratio  area error"
    );
    for path in &paths {
        print!("{:<26}", Path::new(path).file_stem().unwrap_or_default().to_string_lossy());
        let ratios = race(&Scene::load(path)?.segments(), &program)
            .map_err(|error| format!("{path}: {error}"))?;
        logarithms = [0, 1].map(|kind| logarithms[kind] + ratios[kind].ln());
    }
    let [raw, regularized] = logarithms.map(|sum| (sum / paths.len() as f64).exp());
    println!("geometric mean: {raw:.1}, and {regularized:.1} when CGAL regularizes, as we do");
    Ok(())
}

fn compile() -> Result<PathBuf> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/visibility/cgal.cpp");
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cgal-visibility");
    let age = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    if age(&program) < age(&source) {
        let mut compiler = Command::new("g++");
        compiler
            .args(["-O3", "-march=native", "-frounding-math", "-DNDEBUG", "-o"])
            .args([&program, &source]);
        if !compiler.args(["-lmpfr", "-lgmp"]).status()?.success() {
            return Err("install g++ and libcgal-dev".into());
        }
    }
    Ok(program)
}

/// Prints a scene's figures, and gives our speed over CGAL's, raw and regularized.
fn race(segments: &[Segment], program: &Path) -> Result<[f64; 2]> {
    let mut walls = Lines::merge(&repair(segments, &[], 0.0)?, &|_, _| true).segments;
    let tracer = Tracer::new(&walls)?;
    let (bounds, mut random) = (tracer.bounds(), Xoshiro256PlusPlus::seed_from_u64(2014));
    let mut point = || {
        Point::new(
            random.random_range(bounds.min.x..bounds.max.x),
            random.random_range(bounds.min.y..bounds.max.y),
        )
    };
    let viewpoints: Vec<_> = (0..VIEWPOINTS).map(|_| point()).collect();
    // CGAL needs the horizon as walls.
    walls.extend(bounds.sides());
    let mut cgal = Cgal::start(program, &walls, &viewpoints)?;

    let (mut error, mut corners) = (0.0_f64, 0);
    let areas = cgal.ask(true)?;
    for (index, &from) in viewpoints.iter().enumerate() {
        let (ours, theirs) =
            (tracer.visible(from, None)?, *areas.get(index).ok_or("CGAL gave too few areas")?);
        let apart = (ours.area() - theirs).abs() / (bounds.size().x * bounds.size().y);
        if apart.is_nan() || apart > TOLERANCE {
            return Err(format!(
                "from {from:?}, our area is {} and CGAL's is {theirs}",
                ours.area()
            )
            .into());
        }
        (error, corners) = (error.max(apart), corners + ours.corners().len());
    }
    let (mut ours, mut theirs) = (f64::INFINITY, [f64::INFINITY; 2]);
    for _ in 0..ROUNDS {
        let seconds: [f64; 2] = cgal.ask(false)?.try_into().map_err(|_| "CGAL gave no time")?;
        theirs = [0, 1].map(|kind| theirs[kind].min(seconds[kind]));
        // Twice, as CGAL does, so that both have warm caches.
        for _ in 0..2 {
            let start = Instant::now();
            viewpoints.iter().for_each(|&from| _ = black_box(tracer.visible(from, None)));
            ours = ours.min(start.elapsed().as_secs_f64());
        }
    }
    let each = |seconds| 1e6 * seconds / VIEWPOINTS as f64;
    let (ours, theirs) = (each(ours), theirs.map(each));
    let ratios = theirs.map(|theirs| theirs / ours);
    println!(
        "{:>10}{ours:>10.1}{:>10.1}{:>10.1}{:>13.1}{:>10.1}{error:>12.0e}",
        corners / VIEWPOINTS,
        theirs[0],
        ratios[0],
        theirs[1],
        ratios[1]
    );
    cgal.0.wait()?;
    Ok(ratios)
}

struct Cgal(Child);

impl Cgal {
    fn start(program: &Path, walls: &[Segment], viewpoints: &[Point]) -> Result<Self> {
        let mut child =
            Command::new(program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let input = child.stdin.as_mut().ok_or("no pipe")?;
        let ends: Vec<_> = walls.iter().flat_map(|wall| [wall.a, wall.b]).collect();
        for points in [&ends, viewpoints] {
            writeln!(input, "{}", points.len())?;
            points.iter().try_for_each(|Point { x, y }| writeln!(input, "{x:?} {y:?}"))?;
        }
        Ok(Self(child))
    }

    /// The areas, if they are wanted, and then the seconds.
    fn ask(&mut self, wants_areas: bool) -> Result<Vec<f64>> {
        writeln!(self.0.stdin.as_mut().ok_or("no pipe")?, "{}", u8::from(wants_areas))?;
        let mut line = String::new();
        BufReader::new(self.0.stdout.as_mut().ok_or("no pipe")?).read_line(&mut line)?;
        line.split_whitespace().map(|word| Ok(word.parse()?)).collect()
    }
}
