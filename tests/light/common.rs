//! Small scenes from text, rendered by the library or by the program.

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::{Command, Output};

use flatlight::{Integrator, Picture, RenderOptions, Scene};
use tempfile::TempDir;

pub const ALL: [Integrator; 3] = [Integrator::Light, Integrator::Path, Integrator::Bundles];
pub const BLACK: &str = r#""black": Diffuse(albedo: Grey(0))"#;

/// A folder that holds `scene.ron`.
pub struct Stage(TempDir);

impl Stage {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// From the fields of a scene. Its mesh is left unoptimized, which saves time.
    pub fn new(fields: &str) -> Self {
        let stage = Self::empty();
        stage.write("scene.ron", &format!("Scene(preprocess: [], {fields})"));
        stage
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn render(&self, integrator: Integrator, width: u32, samples: u32) -> Picture {
        let mut options = RenderOptions::default();
        (options.integrator, options.width) = (Some(integrator), Some(width));
        // A sample of `bundles` is thousands of lines and paths, however few the pixels.
        let paths = f64::from(samples) * f64::from(width * width);
        options.samples = Some(if integrator == Integrator::Bundles {
            (paths / 1024.0).clamp(8.0, 120.0)
        } else {
            samples.into()
        });
        flatlight::render(&Scene::load(self.path("scene.ron")).unwrap(), &options).unwrap()
    }

    /// Runs `flatlight render` with these words, in the folder.
    pub fn try_run(&self, words: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_flatlight"));
        command.args(["render", "--no-cache"]).args(words.split_whitespace());
        command.current_dir(self.0.path()).output().unwrap()
    }

    /// The same, which must succeed. Gives the warnings and notes.
    pub fn run(&self, words: &str) -> String {
        let output = self.try_run(words);
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{errors}");
        errors
    }

    pub fn table(&self, name: &str) -> Vec<HashMap<String, String>> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    /// The pixels of a PFM file, top row first.
    pub fn pfm(&self, name: &str) -> Vec<[f32; 3]> {
        let bytes = std::fs::read(self.path(name)).unwrap();
        let parts: Vec<_> = bytes.splitn(4, |&byte| byte == b'\n').collect();
        let width = str::from_utf8(parts[1]).unwrap().split(' ').next().unwrap().parse().unwrap();
        let values: Vec<_> =
            parts[3].as_chunks().0.iter().map(|&b| f32::from_le_bytes(b)).collect();
        values.as_chunks().0.chunks(width).rev().flatten().copied().collect()
    }

    /// The power through each detector.
    pub fn powers(&self, paths: u32) -> Vec<f64> {
        self.run(&format!("scene.ron --width 1 --samples {paths} --detectors d.csv"));
        let firsts = self.table("d.csv").into_iter().filter(|row| row["bin"] == "0");
        firsts.map(|row| row["total_power"].parse().unwrap()).collect()
    }

    /// The camera's strip.
    pub fn strip(&self) -> Vec<[f32; 3]> {
        self.run("scene.ron --width 1 --camera strip.pfm");
        self.pfm("strip.pfm")
    }
}

pub fn grey(pixel: &[f32; 3]) -> f64 {
    pixel.iter().copied().map(f64::from).sum::<f64>() / 3.0
}

pub fn mean(pixels: &[[f32; 3]]) -> f64 {
    pixels.iter().map(grey).sum::<f64>() / pixels.len() as f64
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected, "{found} for {expected}");
}

/// Renders the square from (0, 0) to (4, 4) with each integrator. Every pixel must be within 1% of
/// the mean of `fluence` over it, unless that is NaN somewhere in the pixel.
#[track_caller]
pub fn assert_fluence(
    fields: &str,
    integrators: &[Integrator],
    samples: u32,
    fluence: impl Fn(f64, f64) -> f64,
) {
    const STEPS: usize = 32;
    let stage = Stage::new(&format!("view: (min: (0, 0), max: (4, 4)), {fields}"));
    let expected = |pixel: usize| {
        let at = |whole: usize, step: usize| whole as f64 + (step as f64 + 0.5) / STEPS as f64;
        let value = |step| fluence(at(pixel % 4, step % STEPS), at(pixel / 4, step / STEPS));
        (0..STEPS * STEPS).map(value).sum::<f64>() / (STEPS * STEPS) as f64
    };
    for &integrator in integrators {
        let picture = stage.render(integrator, 4, samples);
        let pairs = picture.pixels().iter().enumerate().map(|(i, p)| (i, grey(p), expected(i)));
        let known: Vec<_> = pairs.filter(|(.., expected)| !expected.is_nan()).collect();
        assert!(known.len() >= 2);
        for (pixel, found, expected) in known {
            assert!(
                (found - expected).abs() <= 0.01 * expected,
                "{integrator:?}, pixel {pixel}: {found} for {expected}"
            );
        }
    }
}
