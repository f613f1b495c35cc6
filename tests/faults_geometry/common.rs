//! Small scenes, and what they measure.

use flatlight::{Integrator, Job, RenderOptions, Scene};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

pub const MATERIALS: &str =
    r#"materials: {"glass": Glass(ior: 1.5), "black": Diffuse(albedo: Grey(0))}"#;

/// A scene file in this folder, with its mesh left unoptimized.
pub fn stored(name: &str) -> Scene {
    let path = format!("{}/tests/faults_geometry/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).unwrap();
    Scene::from_text(path, text.replace("Scene(", "Scene(preprocess: [],")).unwrap()
}

pub fn inline(fields: &str) -> Scene {
    Scene::from_text("a.ron", format!("Scene(preprocess: [], {MATERIALS}, {fields})")).unwrap()
}

/// `body` on a page of 100 by 100, with more fields for its `entry` and for the scene.
pub fn drawn(body: &str, entry: &str, fields: &str) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let svg =
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">{body}</svg>"#);
    std::fs::write(folder.path().join("a.svg"), svg).unwrap();
    let text = format!(
        r#"Scene(preprocess: [], {MATERIALS}, geometry: [Svg(path: "a.svg", {entry})], {fields})"#
    );
    Scene::from_text(folder.path().join("a.ron"), text).unwrap()
}

pub fn finished(scene: Scene, integrator: Integrator, width: u32, samples: f64) -> Job {
    let mut options = RenderOptions::default();
    (options.integrator, options.width, options.samples) =
        (Some(integrator), Some(width), Some(samples));
    let mut job = Job::new(scene, &options, &()).unwrap();
    job.run(&()).unwrap();
    job
}

/// Through the first detector.
pub fn power(scene: Scene) -> f64 {
    finished(scene, Integrator::Light, 4, 1000.0).detectors()[0].power
}

pub fn length(scene: &Scene) -> f64 {
    scene.segments().iter().map(|wall| wall.length()).sum()
}

/// Gives numbers between two bounds.
pub fn dice(seed: u64) -> impl FnMut(f64, f64) -> f64 {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    move |low, high| random.random_range(low..high)
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, within: f64, case: &str) {
    assert!((found - expected).abs() <= within, "{found} for {expected}: {case}");
}
