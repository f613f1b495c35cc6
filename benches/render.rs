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

    /// The green channel of the last picture.
    fn picture(&self) -> Result<Vec<f64>> {
        let bytes = std::fs::read(self.folder.join("picture.pfm"))?;
        let values =
            bytes.splitn(4, |&byte| byte == b'\n').last().unwrap_or_default().as_chunks().0;
        Ok(values
            .iter()
            .skip(1)
            .step_by(3)
            .map(|&value| f32::from_le_bytes(value).into())
            .collect())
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

/// The error is the RMS difference between two seeds over √2, as a share of the mean fluence. The
/// time to 1% supposes that it falls as the root of the time, which is unfair to stratified samples.
fn time_to_equal_error(job: &Job) -> Result<()> {
    println!(
        "{:<12}{:<16}{:>9}{:>9}{:>16}",
        "integrator", "accelerator", "seconds", "error", "seconds to 1%"
    );
    for (integrator, samples) in [("light", 1), ("path", 4)] {
        let flags = format!("--integrator {integrator} --width 512 --threads 1");
        job.run(&format!("{flags} --samples {samples} --accel kd-tree --seed 1"));
        let other = job.picture()?;
        for accelerator in ["triangulation", "kd-tree", "bvh"] {
            let flags = format!("{flags} --accel {accelerator} --seed 0");
            let [overhead, whole] = best_seconds(
                2,
                [
                    &mut || {
                        _ = job.run(&format!("--accel {accelerator} --seed 0 --integrator light --width 512 --samples 1e-9"))
                    },
                    &mut || _ = job.run(&format!("{flags} --samples {samples}")),
                ],
            );
            let (picture, seconds) = (job.picture()?, whole - overhead);
            let squares: f64 = picture.iter().zip(&other).map(|(a, b)| (a - b).powi(2)).sum();
            let error = (squares / 2.0 * picture.len() as f64).sqrt() / picture.iter().sum::<f64>();
            let needed = seconds * (error / 0.01).powi(2);
            println!(
                "{integrator:<12}{accelerator:<16}{seconds:>9.2}{:>8.1}%{needed:>16.2}",
                100.0 * error
            );
        }
    }
    Ok(())
}
