//! The same rays on each accelerator, and on a plugin's if its file and name are given.
//!
//! ```sh
//! cargo build --release -p flatlight-grid
//! cargo run --release --example choose_accelerator -- target/release/libflatlight_grid.so grid
//! ```

use flatlight::{Level, Ray, Scene, TracerOptions};

fn main() -> flatlight::Result<()> {
    let scene = Scene::load("scenes/flat.ron")?;
    let mut options = TracerOptions::default();

    for level in [Level::Cdt, Level::Direct] {
        options.level = Some(level);
        report(&format!("triangulation ({})", level.name()), &scene, &options)?;
    }
    for name in ["kd-tree", "bvh"] {
        options.accelerator = Some(name.into());
        report(name, &scene, &options)?;
    }
    let mut arguments = std::env::args().skip(1);
    if let (Some(file), Some(name)) = (arguments.next(), arguments.next()) {
        options.plugins.push(file.into());
        options.accelerator = Some(name.clone());
        report(&name, &scene, &options)?;
    }
    Ok(())
}

fn report(title: &str, scene: &Scene, options: &TracerOptions) -> flatlight::Result<()> {
    let tracer = scene.tracer(options)?;
    let (corner, diagonal) = (tracer.bounds().min, tracer.bounds().max - tracer.bounds().min);
    let ray = |step: f64| Ray::new(corner + diagonal * (step / 1000.0), (step.cos(), step.sin()));
    let rays: Vec<_> = (1..1000).map(|step| tracer.locate(&ray(step.into()))).collect();

    let counted = tracer.cast_counted(&rays)?;
    let hits = counted.iter().filter(|ray| ray.hit().is_hit()).count();
    let mean = counted.iter().map(|ray| ray.total()).sum::<u64>() as f64 / rays.len() as f64;
    println!("{title:24} {hits} hits, {mean:.1} operations a ray");
    Ok(())
}
