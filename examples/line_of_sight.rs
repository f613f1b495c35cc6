//! Ray queries without the renderer: who can see whom, and where does a ricochet go?

use flatlight::{Ray, Segment, Tracer};

fn main() -> flatlight::Result<()> {
    let corners = [(0.0, 0.0), (10.0, 0.0), (10.0, 6.0), (0.0, 6.0)];
    let mut walls: Vec<_> =
        (0..4).map(|i| Segment::new(corners[i], corners[(i + 1) % 4])).collect();
    walls.push(Segment::new((5.0, 0.0), (5.0, 4.0)));
    let tracer = Tracer::new(&walls)?;

    let guard = (2.0, 4.5);
    let intruders = [(8.0, 1.0), (8.0, 5.0)];
    let mut hidden = Vec::new();
    tracer.occluded_batch(&intruders.map(|intruder| Ray::between(guard, intruder)), &mut hidden);
    for (intruder, hidden) in intruders.iter().zip(hidden) {
        println!("{intruder:?} is {}", if hidden { "hidden" } else { "in sight" });
    }

    let mut ray = Ray::new(guard, (2.0, -1.0));
    for _ in 0..4 {
        let hit = tracer.cast(&ray);
        let (Some(wall), Some(normal)) = (tracer.segment(&ray, &hit), tracer.normal(&ray, &hit))
        else {
            break;
        };
        let (point, incoming) = (ray.at(hit.distance()), ray.direction());
        println!("ricochet off wall {wall} at ({:.2}, {:.2})", point.x, point.y);
        let into_wall = incoming.x * normal.x + incoming.y * normal.y;
        ray = tracer.bounce(&ray, &hit, incoming - normal * (2.0 * into_wall));
    }
    Ok(())
}
