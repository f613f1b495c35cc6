//! Whole renders: the rate of drawn segments beside Embree's bare rays, the gain from a second
//! thread, and the time to equal error of each integrator and accelerator.
//!
//! `cargo bench --bench render -- [rate|error] [SCENE.ron]`

mod common;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use common::embree::Embree;
use common::{best_seconds, embree_jobs, uniform_rays};
use flatlight::{AcceleratorKind, Scene, Tracer};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let words: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    let (parts, scenes): (Vec<_>, Vec<_>) =
        words.iter().partition(|w| ["rate", "error"].contains(&w.as_str()));
    let flat = concat!(env!("CARGO_MANIFEST_DIR"), "/scenes/flat.ron");
    let folder = tempfile::tempdir()?;
    let job = Job {
        scene: scenes.first().map_or(flat, |scene| scene.as_str()).into(),
        folder: folder.path(),
    };
    let wanted = |part: &str| parts.is_empty() || parts.iter().any(|word| *word == part);
    if wanted("rate") {
        rate(&job)?;
    }
    if wanted("error") {
        time_to_equal_error(&job)?;
    }
    Ok(())
}

struct Job<'a> {
    scene: PathBuf,
    folder: &'a Path,
}

impl Job<'_> {
    /// Runs the program, and gives the seconds that it took. Only the first run builds the mesh.
    fn run(&self, flags: &str) -> f64 {
        let start = Instant::now();
        let status = Command::new(env!("CARGO_BIN_EXE_flatlight"))
            .args(["render", "--quiet", "-o", "picture.pfm"])
            .arg(std::path::absolute(&self.scene).expect("the scene has a path"))
            .args(flags.split_whitespace())
            .env("FLATLIGHT_CACHE_DIR", self.folder)
            .current_dir(self.folder)
            .status();
        assert!(status.is_ok_and(|status| status.success()), "render {flags} failed");
        start.elapsed().as_secs_f64()
    }

    fn statistics(&self, flags: &str) -> Result<serde_json::Value> {
        self.run(&format!("{flags} --stats stats.json"));
        Ok(serde_json::from_slice(&std::fs::read(self.folder.join("stats.json"))?)?)
    }

    /// The width and the pixels of the last picture.
    fn picture(&self) -> Result<(usize, Vec<[f32; 3]>)> {
        let bytes = std::fs::read(self.folder.join("picture.pfm"))?;
        let parts: Vec<_> = bytes.splitn(4, |&byte| byte == b'\n').collect();
        let width = str::from_utf8(parts[1])?.split(' ').next().unwrap_or_default().parse()?;
        let values: Vec<_> =
            parts[3].as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        Ok((width, values.as_chunks().0.to_vec()))
    }
}

fn rate(job: &Job) -> Result<()> {
    let flags = "--integrator light --width 1024 --samples 2";
    let segments = job.statistics(flags)?["rays"].as_f64().ok_or("no ray count")?;
    let walls = Scene::load(&job.scene)?.segments();
    let rays = uniform_rays(Tracer::with_kind(&walls, AcceleratorKind::Bvh)?.bounds(), 1 << 18);
    let embree = Embree::new(&walls).map_err(|error| format!("install libembree-dev: {error}"))?;
    let mut peer = embree_jobs(&embree, &rays);
    let [by_one, by_eight, overhead, one] = best_seconds(
        3,
        [
            &mut peer.0,
            &mut peer.1,
            &mut || _ = job.run("--integrator light --width 1024 --samples 1e-9"),
            &mut || _ = job.run(&format!("{flags} --threads 1")),
        ],
    );
    let (peer, own) = (rays.len() as f64 / by_one.min(by_eight), segments / (one - overhead));
    println!("Embree, bare rays:        {:.2} million a second", peer / 1e6);
    println!(
        "segments traced and drawn: {:.2} million a second, {:.2} of Embree",
        own / 1e6,
        own / peer
    );
    // The cores of a shared machine change speed, so this compares totals and not records.
    let mut totals = [0.0; 3];
    let on = |threads: u32| job.run(&format!("{flags} --threads {threads}")) - overhead;
    for _ in 0..8 {
        totals[0] += on(1);
        totals[1] += on(2);
        totals[2] += std::thread::scope(|scope| {
            let other = scope.spawn(|| on(1));
            (on(1) + other.join().unwrap_or(f64::NAN)) / 4.0
        });
    }
    println!("two threads over one:      {:.2}", totals[0] / totals[1]);
    println!(
        "two processes over one:    {:.2}, which is the machine's limit",
        totals[0] / totals[2]
    );
    Ok(())
}

/// The RMS difference between two seeds over √2. Each lit pixel's is relative to the most light within
/// a pixel of it, plus 2% of the median, so dim rooms count as much as bright ones.
fn relative_error(width: usize, one: &[[f32; 3]], other: &[[f32; 3]]) -> f64 {
    let light: Vec<f32> =
        one.iter().zip(other).map(|(a, b)| a.iter().chain(b).sum::<f32>() / 6.0).collect();
    let mut lit: Vec<_> = light.iter().copied().filter(|&level| level > 0.0).collect();
    lit.sort_by(f32::total_cmp);
    let (floor, height) = (0.02 * lit[lit.len() / 2], light.len() / width);
    let (mut squares, mut count) = (0.0, 0.0);
    for (index, (a, b)) in one.iter().zip(other).enumerate() {
        let near = |at: usize, limit: usize| at.saturating_sub(1)..(at + 2).min(limit);
        let places = near(index / width, height)
            .flat_map(|y| near(index % width, width).map(move |x| y * width + x));
        let around = places.map(|place| light[place]).fold(0.0, f32::max);
        if around > 0.0 {
            squares +=
                (0..3).map(|c| f64::from((a[c] - b[c]) / (around + floor)).powi(2)).sum::<f64>();
            count += 3.0;
        }
    }
    (squares / count / 2.0).sqrt()
}

/// The time to 1% supposes that the error falls as the root of the whole process's time.
fn time_to_equal_error(job: &Job) -> Result<()> {
    println!(
        "{:<12}{:<16}{:>9}{:>9}{:>16}",
        "integrator", "accelerator", "seconds", "error", "seconds to 1%"
    );
    for (integrator, samples) in [("bundles", 4), ("light", 2), ("path", 2)] {
        let flags = format!("--integrator {integrator} --width 1024");
        job.run(&format!("{flags} --samples {samples} --accel kd-tree --seed 1"));
        let (width, other) = job.picture()?;
        for accelerator in ["triangulation", "kd-tree", "bvh"] {
            let flags = format!("{flags} --accel {accelerator} --seed 0 --effort 0.03");
            job.run(&format!("{flags} --samples 1e-9 --integrator light").replacen(
                &format!("--integrator {integrator}"),
                "",
                1,
            ));
            let seconds = job.run(&format!("{flags} --samples {samples} --threads 1"));
            let error = relative_error(width, &job.picture()?.1, &other);
            let needed = seconds * (error / 0.01).powi(2);
            println!(
                "{integrator:<12}{accelerator:<16}{seconds:>9.2}{:>8.2}%{needed:>16.2}",
                100.0 * error
            );
        }
    }
    Ok(())
}
