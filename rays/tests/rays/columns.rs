//! Columns and scans against single rays.

use flatlight_rays::{HitColumns, Point, Ray, Tracer, TracerOptions};
use rand::RngExt;

use crate::exact_hits::awkward_ray;
use crate::scenes::{PLACEMENTS, lattice, placed, random, star};
use crate::tracers;

const ODD: [f64; 6] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 0.0, 1e300, -1e-300];

#[test]
fn columns_give_what_single_rays_do() {
    for (seed, (_, place)) in (0..8).zip(PLACEMENTS.iter().cycle()) {
        let random = &mut random(seed);
        let walls = placed(&if seed < 4 { lattice(random) } else { star(random) }, *place);
        let rays: Vec<_> = (0..1203).map(|_| awkward_ray(&walls, *place, random)).collect();
        let mut origins: Vec<[f64; 2]> = rays.iter().map(|ray| ray.origin().into()).collect();
        // The first sheaf has unit directions, the second has others, and the last has odd numbers.
        let mut directions: Vec<[f64; 2]> = (rays.iter().enumerate())
            .map(|(index, ray)| (ray.direction() * if index < 512 { 1.0 } else { 3.0 }).into())
            .collect();
        let size = (place(Point::new(3.0, 0.0)) - place(Point::new(0.0, 0.0))).x;
        let mut limits: Vec<_> = rays.iter().map(|_| size * random.random::<f64>()).collect();
        for (index, odd) in ODD.into_iter().enumerate() {
            (origins[1100 + index][0], directions[1110 + index], limits[1120 + index]) =
                (odd, [odd; 2], odd);
        }
        let ends: Vec<_> = origins.iter().rev().copied().collect();
        for (kind, tracer) in tracers(&walls) {
            for limits in [&[][..], &limits[..1], &limits] {
                let (mut distances, mut segments, mut normals) =
                    ([0.0; 1203], [0; 1203], [[9.0; 2]; 1203]);
                let hits = HitColumns::new(&mut distances).with_segments(&mut segments);
                tracer.cast_columns(&origins, &directions, limits, hits.with_normals(&mut normals));
                for index in 0..origins.len() {
                    let limit =
                        limits.get(index).or(limits.first()).copied().unwrap_or(f64::INFINITY);
                    let ray = Ray::new(origins[index], directions[index]).with_limit(limit);
                    let hit = tracer.cast(&ray);
                    let segment = tracer.segment(&ray, &hit).map_or(-1, |segment| segment as i64);
                    assert_eq!(
                        (distances[index], segments[index], normals[index]),
                        (
                            hit.distance(),
                            segment,
                            tracer.normal(&ray, &hit).unwrap_or_default().into()
                        ),
                        "{kind:?}, seed {seed}: {ray:?}"
                    );
                }
            }
            let mut blocked = [false; 1203];
            tracer.occluded_columns(&origins, &ends, &mut blocked);
            for ((&start, &end), blocked) in origins.iter().zip(&ends).zip(blocked) {
                let ray = Ray::between(start, end);
                assert_eq!(blocked, tracer.cast(&ray).is_hit(), "{kind:?}, seed {seed}: {ray:?}");
            }
        }
    }
}

#[test]
fn a_scan_is_a_fan_of_rays_from_each_pose() {
    let random = &mut random(3);
    let walls = lattice(random);
    let mut poses: Vec<[f64; 3]> =
        (0..40).map(|_| [(); 3].map(|()| random.random_range(-1.0..9.0))).collect();
    poses.extend([[2.0, 3.0, 0.0], [f64::NAN, 1.0, 0.0], [1.5, 1.25, f64::INFINITY]]);
    for (kind, tracer) in tracers(&walls) {
        for (beams, limit) in [(0, 1.0), (1, f64::INFINITY), (37, 1.5), (700, f64::INFINITY)] {
            let angles: Vec<_> = (0..beams).map(|beam| 0.37 * f64::from(beam)).collect();
            let mut distances = vec![0.0; poses.len() * angles.len()];
            tracer.scan(&poses, &angles, limit, &mut distances);
            let beams = poses.iter().flat_map(|pose| angles.iter().map(move |angle| (pose, angle)));
            for ((&[x, y, heading], angle), distance) in beams.zip(distances) {
                let (sine, cosine) = (heading + angle).sin_cos();
                let single =
                    tracer.cast(&Ray::new((x, y), (cosine, sine)).with_limit(limit)).distance();
                assert!(
                    distance == single || (distance - single).abs() < 1e-7,
                    "{kind:?}: {distance}, not {single}"
                );
            }
        }
    }
}

#[test]
#[should_panic(expected = "one entry for each ray")]
fn columns_of_unequal_length_are_refused() {
    let tracer = Tracer::new(&[]).unwrap();
    tracer.cast_columns(&[[0.0; 2]; 3], &[[1.0; 2]; 3], &[], HitColumns::new(&mut [0.0; 2]));
}

#[test]
fn the_optimizer_takes_a_time() {
    let (walls, mut options) = (star(&mut random(1)), TracerOptions::default());
    options.time = Some(0.01);
    let ray = Ray::new((0.0, 0.0), (1.0, 0.3));
    assert_eq!(
        Tracer::with_options(&walls, &options).unwrap().cast(&ray),
        Tracer::new(&walls).unwrap().cast(&ray)
    );
    options.time = Some(-1.0);
    assert!(Tracer::with_options(&walls, &options).unwrap_err().to_string().contains("time"));
}

/// The same on every processor, with or without vector code. Nothing here calls the maths library.
#[test]
fn hits_are_the_same_everywhere() {
    let (random, mut digest) = (&mut random(5), blake3::Hasher::new());
    for (_, place) in PLACEMENTS {
        let tracer = Tracer::new(&placed(&lattice(random), place)).unwrap();
        let mut point = || {
            place(Point::from([(); 2].map(|()| f64::from(random.random_range(-64..576)) / 64.0)))
        };
        let rays: Vec<_> = (0..20_000).map(|_| Ray::between(point(), point())).collect();
        let mut hits = Vec::new();
        for rays in [rays.iter().map(|ray| ray.with_limit(f64::INFINITY)).collect(), rays] {
            tracer.cast_batch(&rays, &mut hits);
            for (ray, hit) in rays.iter().zip(&hits) {
                digest.update(&hit.distance().to_le_bytes());
                digest
                    .update(&tracer.segment(ray, hit).map_or(-1, |wall| wall as i64).to_le_bytes());
            }
        }
    }
    assert_eq!(&digest.finalize().to_hex()[..16], "9107c337e8030d6e");
}
