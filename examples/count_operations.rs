//! What does each ray cost? Casts a fan from the middle of a scene, and prints its operations.
//!
//! `cargo run --release --example count_operations -- [SCENE]`

use std::f64::consts::TAU;

use flatlight::{Ray, Scene, TracerOptions};

fn main() -> flatlight::Result<()> {
    let path = std::env::args().nth(1);
    let scene = Scene::load(path.as_deref().unwrap_or("scenes/flat.ron"))?;
    let tracer = scene.tracer(&TracerOptions::default())?;

    let bounds = tracer.bounds();
    let middle = tracer.locate(&Ray::new((bounds.min + bounds.max) * 0.5, (1.0, 0.0)));
    let angles = (0..8).map(|step| (f64::from(step) + 0.5) * TAU / 8.0);
    let fan: Vec<_> = angles.map(|angle| middle.toward((angle.cos(), angle.sin()))).collect();

    for (number, counted) in tracer.cast_counted(&fan)?.iter().enumerate() {
        let kinds = tracer.counters().into_iter().zip(counted.operations());
        let kinds: Vec<_> = kinds.map(|(name, count)| format!("{name} {count}")).collect();
        println!(
            "ray {number}: distance {:.2}, {} operations ({})",
            counted.hit().distance(),
            counted.total(),
            kinds.join(", ")
        );
    }
    Ok(())
}
