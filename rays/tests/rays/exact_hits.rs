//! Every accelerator, vector and scalar, against exact brute force on awkward rays.

use flatlight_rays::{Point, Ray, Segment};
use rand::RngExt;

use crate::brute_force::{BruteForce, distance};
use crate::scenes::{PLACEMENTS, Placement, Random, lattice, placed, polar, random, skyline, star};
use crate::tracers;

/// From corners, walls, grid points, open space or far outside; toward a corner, along a wall or an
/// axis, or anywhere.
pub fn awkward_ray(walls: &[Segment], place: Placement, random: &mut Random) -> Ray {
    let [wall, other] = [(); 2].map(|()| walls[random.random_range(0..walls.len())]);
    let anywhere = polar(1.0, random.random_range(0.0..7.0));
    let origin = match random.random_range(0..6) {
        0 => wall.a,
        1 => wall.a + (wall.b - wall.a) * random.random(),
        2 => place(Point::from([(); 2].map(|()| f64::from(random.random_range(-8..20)) / 2.0))),
        3 => place(polar(random.random_range(9.0..1e4), random.random_range(0.0..7.0))),
        _ => place(Point::from([(); 2].map(|()| random.random_range(-3.0..8.0)))),
    };
    let direction = match random.random_range(0..6) {
        0 | 1 if other.b != origin => other.b - origin,
        2 => wall.b - wall.a,
        3 => [(1.0, 0.0), (0.0, 1.0), (-1.0, -0.0), (0.0, -1.0), (1.0, 1.0)]
            [random.random_range(0..5)]
        .into(),
        _ => anywhere,
    };
    Ray::new(origin, direction)
}

fn check(scene: fn(&mut Random) -> Vec<Segment>) {
    for (seed, (placement, place)) in (0..12).zip(PLACEMENTS.iter().cycle()) {
        let random = &mut random(seed);
        let walls = placed(&scene(random), *place);
        let rays: Vec<_> = (0..1003).map(|_| awkward_ray(&walls, *place, random)).collect();
        let brute_force = BruteForce::new(&walls);
        let truths: Vec<_> = rays.iter().map(|ray| brute_force.first(ray)).collect();
        let size = distance(
            &Segment::new(place(Point::new(0.0, 0.0)), place(Point::new(1.0, 0.0))),
            place(Point::new(9.0, 0.0)),
        );
        let (mut hits, mut located_hits, mut blocked) = (Vec::new(), Vec::new(), Vec::new());
        let mut answers = Vec::new();
        for (kind, tracer) in tracers(&walls) {
            tracer.cast_batch(&rays, &mut hits);
            tracer.cast_batch(
                &rays.iter().map(|ray| tracer.locate(ray)).collect::<Vec<_>>(),
                &mut located_hits,
            );
            // Their cells must agree too.
            assert_eq!(format!("{hits:?}"), format!("{located_hits:?}"));
            for ((ray, hit), (first, truth)) in rays.iter().zip(&hits).zip(&truths) {
                let case = || {
                    format!(
                        "{kind:?}, seed {seed}, {placement}: {ray:?} gave {hit:?}, not {first:?} at {truth}"
                    )
                };
                assert_eq!(hit.distance(), tracer.cast(ray).distance(), "scalar: {}", case());
                assert_eq!(hit.is_hit(), !first.is_empty(), "{}", case());
                let Some(wall) = tracer.segment(ray, hit) else { continue };
                // A ray that skims a wall has no well-defined distance, and where two walls of one
                // straight line meet, rounding may name either.
                let normal = tracer.normal(ray, hit).unwrap();
                let slant = -(normal.x * ray.direction().x + normal.y * ray.direction().y);
                assert!((hit.distance() - truth).abs() * slant <= 1e-9 * size, "{}", case());
                let is_in_line = |&other: &usize| {
                    let along = walls[other].b - walls[other].a;
                    let apart = distance(&walls[wall], ray.at(*truth)) * slant;
                    (along.x * normal.x + along.y * normal.y).abs() <= 1e-9 * size
                        && apart <= 1e-9 * size
                };
                assert!(first.contains(&wall) || first.iter().any(is_in_line), "{}", case());
            }
            for share in [0.5, 0.999_999, 1.000_001] {
                let limit = |hit: &flatlight_rays::Hit| share * hit.distance().min(1e5 * size);
                let limited: Vec<_> =
                    rays.iter().zip(&hits).map(|(ray, hit)| ray.with_limit(limit(hit))).collect();
                tracer.occluded_batch(&limited, &mut blocked);
                tracer.cast_batch(&limited, &mut located_hits);
                for (index, (ray, hit)) in limited.iter().zip(&hits).enumerate() {
                    let is_blocked = hit.distance() <= limit(hit);
                    assert!(
                        blocked[index] || !is_blocked,
                        "{kind:?}, seed {seed}: {ray:?} is not blocked"
                    );
                    assert_eq!(
                        blocked[index],
                        located_hits[index].is_hit(),
                        "{kind:?}, seed {seed}: {ray:?}"
                    );
                    // Within rounding of a vertex, a second wall can be a hair nearer than the first.
                    let is_close =
                        (located_hits[index].distance() - truths[index].1).abs() <= 1e-9 * size;
                    assert!(
                        blocked[index] == is_blocked || is_close,
                        "{kind:?}, seed {seed}: {ray:?} is blocked"
                    );
                }
            }
            answers.push(hits.iter().map(|hit| hit.distance()).collect::<Vec<_>>());
        }
        assert!(
            answers.iter().all(|answer| *answer == answers[0]),
            "seed {seed}: the accelerators differ"
        );
    }
}

#[test]
fn lattices() {
    check(lattice);
}

#[test]
fn slivers() {
    check(star);
}

#[test]
fn stepped_rooms() {
    check(skyline);
}
