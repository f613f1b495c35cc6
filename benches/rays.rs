//! The accelerators beside Embree and parry2d, on the same rays, with their hits checked.
//!
//! `cargo bench --bench rays -- SCENE...`

mod common;

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use common::embree::{Embree, Packet};
use common::{best_seconds, embree_jobs, uniform_rays};
use flatlight::{AcceleratorKind, Hit, Point, Ray, Scene, Segment, Tracer};
use parry2d::query::RayCast;
use parry2d::shape::Polyline;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

const RAYS: usize = 1 << 16;
const BATCH: usize = 1024;
const ROUNDS: usize = 8;
/// Rates in Mray/s, then ratios.
const COLUMNS: [&str; 12] = [
    "Embree",
    "parry2d",
    "mesh",
    "mesh/E",
    "locate/E",
    "bounce/E",
    "single/E",
    "CDT/E",
    "kd/E",
    "BVH/E",
    "BVH/parry",
    "2 threads",
];

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths: Vec<_> =
        std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    if paths.is_empty() {
        paths.push(concat!(env!("CARGO_MANIFEST_DIR"), "/scenes/flat.ron").into());
    }
    println!("{:<26}{}", "scene", COLUMNS.map(|column| format!("{column:>10}")).concat());
    let print = |name: &str, row: [f64; COLUMNS.len()]| {
        println!("{name:<26}{}", row.map(|value| format!("{value:>10.2}")).concat());
    };
    let mut logarithms = [0.0; COLUMNS.len()];
    for path in &paths {
        let row =
            race(&Scene::load(path)?.segments()).map_err(|error| format!("{path}: {error}"))?;
        print(&std::path::Path::new(path).file_stem().unwrap_or_default().to_string_lossy(), row);
        logarithms.iter_mut().zip(row).for_each(|(sum, value)| *sum += value.ln());
    }
    print("geometric mean", logarithms.map(|sum| (sum / paths.len() as f64).exp()));
    Ok(())
}

fn race(walls: &[Segment]) -> Result<[f64; COLUMNS.len()], Box<dyn Error>> {
    use AcceleratorKind::{Bvh, Delaunay, KdTree, Triangulation};
    let build = |kind| Tracer::with_kind(walls, kind);
    let tracers = [build(Triangulation)?, build(Delaunay)?, build(KdTree)?, build(Bvh)?];
    let [mesh, delaunay, kd_tree, bvh] = &tracers;
    let rays = uniform_rays(mesh.bounds(), RAYS);
    let located = tracers
        .each_ref()
        .map(|tracer| rays.iter().map(|ray| tracer.locate(ray)).collect::<Vec<_>>());
    let size = mesh.bounds().max - mesh.bounds().min;
    let size = size.x.max(size.y);
    let (bounced, lifted) = bounced_rays(mesh, &rays, size);

    let embree = Embree::new(walls).map_err(|error| format!("install libembree-dev: {error}"))?;
    // parry2d takes a short wall for parallel to every ray, so it gets a magnified scene.
    let zoom = 4096.0 / size as f32;
    let direction = |point: Point| parry2d::math::Vector::new(point.x as f32, point.y as f32);
    let vector = |point: Point| direction(point) * zoom;
    let parry = Polyline::new(
        walls.iter().flat_map(|wall| [wall.a, wall.b].map(vector)).collect(),
        Some((0..walls.len() as u32).map(|wall| [2 * wall, 2 * wall + 1]).collect()),
    );
    let parry_rays: Vec<_> = rays
        .iter()
        .map(|ray| parry2d::query::Ray::new(vector(ray.origin()), direction(ray.direction())))
        .collect();
    let parry_cast =
        |ray| parry.cast_local_ray(ray, f32::MAX, false).unwrap_or(f32::INFINITY) / zoom;

    let exact = distances(mesh, &located[0]);
    for (tracer, rays) in tracers.iter().zip(&located) {
        if distances(tracer, rays) != exact {
            return Err(format!("{tracer:?} gives other hits than the triangulation").into());
        }
    }
    let by_embree = |rays| Packet::pack(rays).into_iter().flat_map(|packet| embree.cast8(packet));
    check("Embree", &exact, by_embree(&rays), size)?;
    check("Embree, after bounces,", &distances(mesh, &bounced), by_embree(&lifted), size)?;
    check("parry2d", &exact, parry_rays.iter().map(parry_cast), size)?;

    let (mut peer, mut bouncing_peer) =
        (embree_jobs(&embree, &rays), embree_jobs(&embree, &lifted));
    let rates = best_seconds(
        ROUNDS,
        [
            &mut || parry_rays.iter().for_each(|ray| _ = black_box(parry_cast(ray))),
            &mut peer.0,
            &mut peer.1,
            &mut || cast(mesh, &located[0]),
            &mut || cast(mesh, &rays),
            &mut bouncing_peer.0,
            &mut bouncing_peer.1,
            &mut || cast(mesh, &bounced),
            &mut || located[0].iter().for_each(|ray| _ = black_box(mesh.cast(ray))),
            &mut || cast(delaunay, &located[1]),
            &mut || cast(kd_tree, &located[2]),
            &mut || cast(bvh, &located[3]),
        ],
    )
    .map(|seconds| RAYS as f64 / seconds);
    let [parry, by_one, by_eight, mesh, locating, bounced_by_one, bounced_by_eight, rest @ ..] =
        rates;
    let [bouncing, single, delaunay, kd_tree, bvh] = rest;
    let (peer, bouncing_peer) = (by_one.max(by_eight), bounced_by_one.max(bounced_by_eight));
    Ok([
        peer / 1e6,
        parry / 1e6,
        mesh / 1e6,
        mesh / peer,
        locating / peer,
        bouncing / bouncing_peer,
        single / peer,
        delaunay / peer,
        kd_tree / peer,
        bvh / peer,
        bvh / parry,
        gain_of_two_threads(&|| cast(&tracers[0], &located[0])),
    ])
}

/// Jobs finished by two threads over jobs finished by one, in equal times taken in turn. The cores of
/// a shared machine change speed from moment to moment, so this compares totals and not records.
fn gain_of_two_threads(job: &(dyn Fn() + Sync)) -> f64 {
    let rate = || {
        let (start, mut jobs) = (Instant::now(), 0.0);
        while start.elapsed() < Duration::from_millis(100) {
            job();
            jobs += 1.0;
        }
        jobs / start.elapsed().as_secs_f64()
    };
    let (mut one, mut two) = (0.0, 0.0);
    for _ in 0..2 * ROUNDS {
        one += rate();
        two += std::thread::scope(|scope| {
            let other = scope.spawn(rate);
            rate() + other.join().unwrap_or(f64::NAN)
        });
    }
    two / one
}

fn cast(tracer: &Tracer, rays: &[Ray]) {
    let mut hits = Vec::new();
    for batch in rays.chunks(BATCH) {
        tracer.cast_batch(batch, &mut hits);
        black_box(&hits);
    }
}

fn distances(tracer: &Tracer, rays: &[Ray]) -> Vec<f64> {
    let mut hits = Vec::new();
    tracer.cast_batch(rays, &mut hits);
    hits.iter().map(Hit::distance).collect()
}

/// The peers work in `f32`, so a few rays that graze a wall or a corner may differ.
fn check(
    peer: &str,
    exact: &[f64],
    theirs: impl Iterator<Item = f32>,
    size: f64,
) -> Result<(), String> {
    let differ = exact
        .iter()
        .zip(theirs)
        .filter(|&(ours, theirs)| (ours - f64::from(theirs)).abs() > 1e-4 * size);
    match differ.count() {
        count if count * 200 > exact.len() => {
            Err(format!("{peer} differs on {count} of {} rays", exact.len()))
        }
        _ => Ok(()),
    }
}

/// Each ray after up to three diffuse bounces; and the same, lifted off its wall as Embree needs.
fn bounced_rays(tracer: &Tracer, rays: &[Ray], size: f64) -> (Vec<Ray>, Vec<Ray>) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let bounce = |&first: &Ray| {
        let (mut ray, mut lift) = (tracer.locate(&first), Point::default());
        for _ in 0..3 {
            let hit = tracer.cast(&ray);
            let Some(normal) = tracer.normal(&ray, &hit) else { break };
            let sine: f64 = random.random_range(-1.0..1.0);
            let direction =
                normal * (1.0 - sine * sine).sqrt() + Point::new(-normal.y, normal.x) * sine;
            (ray, lift) = (tracer.bounce(&ray, &hit, direction), normal * (3e-7 * size));
        }
        (ray, Ray::new(ray.origin() + lift, ray.direction()))
    };
    rays.iter().map(bounce).unzip()
}
