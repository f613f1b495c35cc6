//! Makes one scene in code and one from text, and renders each to a file.
//!
//! `cargo run --release --example render_to_file`

use flatlight::{Job, Light, Material, RenderOptions, Scene, SceneBuilder};

fn main() -> flatlight::Result<()> {
    let lens = SceneBuilder::new()
        .circle((3.0, 2.0), 1.0, &Material::glass(1.5))
        .polyline([(7.0, 0.5), (7.0, 3.5)], &Material::diffuse([0.8, 0.5, 0.2]))
        .light(&Light::beam((0.0, 2.0), 0.0, 1.6))
        .detector((4.5, 1.9), (4.5, 2.1), 1)
        .view((0.0, 0.0), (8.0, 4.0))
        .build()?;
    let mut job = Job::new(lens, &RenderOptions::default(), &())?;
    job.run(&())?;
    job.save("renders/ball-lens.png")?;
    println!("{:.1}% of the beam meets in the focus", 100.0 * job.detectors()[0].power);

    let text = "Scene(
        geometry: [Rectangle(min: (0, 0), max: (6, 4)), Circle(center: (4, 2), radius: 0.4)],
        lights: [Point(position: (2, 1), color: Blackbody(3000))],
    )";
    let mut job = Job::new(Scene::from_text("room.ron", text)?, &RenderOptions::default(), &())?;
    job.run(&())?;
    job.save("renders/room.png")
}
