//! One scene's checks and timings.

use std::error::Error;
use std::hint::black_box;

use flatlight::{AcceleratorKind, Point, Ray, Segment, Tracer};
use flatlight_rays::internal::geometry::{Lines, repair};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::check::Judge;
use crate::common::embree::Embree;
use crate::common::{best_seconds, embree_jobs, uniform_rays};
use crate::contestants::{Columns, Parry, answer, answers, cast, embree_answers};

/// Few enough to stay in the caches.
const RAYS: usize = 1 << 16;
const ROUNDS: usize = 6;
/// Too many to stay there.
const STREAMED_RAYS: usize = 1 << 20;
const STREAMED_ROUNDS: usize = 4;

/// Each figure's heading and meaning. Those without a unit are speeds over Embree's.
pub const FIGURES: [(&str, &str); 15] = [
    ("stream", "Triangulation, a million rays from memory, as columns"),
    ("known", "… as `Ray`s that know their cells"),
    ("cached", "Triangulation, rays in the cache, as columns"),
    ("Rays", "… as `Ray`s"),
    ("known", "… as `Ray`s that know their cells"),
    ("bounce", "… for rays that bounce"),
    ("single", "… one ray at a time"),
    ("known", "… one ray at a time, which knows its cell"),
    ("CDT", "… without the optimizer"),
    ("kd-tree", "kd-tree"),
    ("BVH", "BVH"),
    ("parry2d", "parry2d"),
    ("E Mray/s", "Embree, rays in the cache, Mray/s"),
    ("E stream", "Embree, rays from memory, Mray/s"),
    ("T stream", "Triangulation, rays from memory, Mray/s"),
];

pub type Figures = [f64; FIGURES.len()];

/// The figures, and how many of the peers' hits were on other walls than ours.
pub fn race(segments: &[Segment]) -> Result<(Figures, String), Box<dyn Error>> {
    use AcceleratorKind::{Bvh, Delaunay, KdTree, Triangulation};
    // A tracer merges collinear walls, so everyone gets them merged.
    let walls = &Lines::merge(&repair(segments, &[], 0.0)?, &|_, _| true).segments;
    let build = |kind| Tracer::with_kind(walls, kind);
    let tracers = [build(Triangulation)?, build(Delaunay)?, build(KdTree)?, build(Bvh)?];
    let [mesh, delaunay, kd_tree, bvh] = &tracers;
    let (bounds, size) = (mesh.bounds(), mesh.bounds().longer_side());
    let stream = uniform_rays(bounds, STREAMED_RAYS);
    let rays = &stream[..RAYS];
    let (columns, streamed_columns) = (Columns::pack(rays), Columns::pack(&stream));
    let located_stream = locate(mesh, &stream);
    let located = tracers.each_ref().map(|tracer| locate(tracer, rays));
    let (bounced, lifted) = bounced_rays(mesh, rays, size);
    let embree = Embree::new(walls).map_err(|error| format!("install libembree-dev: {error}"))?;
    let parry = Parry::new(walls, size, rays);

    let exact = answers(mesh, &located_stream);
    let singles = located[0].iter().map(|ray| answer(mesh, ray, &mesh.cast(ray)));
    let mut others = tracers.iter().zip(&located).map(|(tracer, rays)| answers(tracer, rays));
    if answers(mesh, &stream) != exact
        || streamed_columns.answers(mesh) != exact
        || !singles.eq(exact[..RAYS].iter().copied())
        || others.any(|answers| answers != exact[..RAYS])
    {
        return Err("our own ways of casting give different hits".into());
    }
    // parry2d finds a crossing as the closest points of two lines, which squares the sine.
    let [of_embree, of_parry] = [1, 2].map(|power| Judge::new(walls, bounds, power));
    of_embree.prove(rays, &exact)?;
    of_parry.prove(rays, &exact)?;
    let check_embree = |rays, ours| {
        let [singles, packets] =
            embree_answers(&embree, rays).map(|theirs| of_embree.compare(rays, ours, theirs));
        singles.and_then(|count| Ok(count.max(packets?))).map_err(|odd| format!("Embree: {odd}"))
    };
    let after_bounces = answers(mesh, &bounced);
    let differences = format!(
        "Embree {} of {STREAMED_RAYS}, bounced {} and parry2d {} of {RAYS}",
        check_embree(&stream, &exact)?,
        check_embree(&lifted, &after_bounces)?,
        of_parry.compare(rays, &exact, parry.answers()).map_err(|odd| format!("parry2d: {odd}"))?,
    );

    let mut peer = embree_jobs(&embree, &stream);
    let [by_one, by_eight, streaming, streaming_and_locating] = best_seconds(
        STREAMED_ROUNDS,
        [&mut peer.0, &mut peer.1, &mut || cast(mesh, &located_stream), &mut || {
            streamed_columns.cast(mesh)
        }],
    );
    let streaming_peer = by_one.min(by_eight);

    let (mut peer, mut bouncing_peer) = (embree_jobs(&embree, rays), embree_jobs(&embree, &lifted));
    let cast_one = |ray| _ = black_box(answer(mesh, ray, &mesh.cast(ray)));
    let [by_one, by_eight, bounced_by_one, bounced_by_eight, bouncing, rest @ ..] = best_seconds(
        ROUNDS,
        [
            &mut peer.0,
            &mut peer.1,
            &mut bouncing_peer.0,
            &mut bouncing_peer.1,
            &mut || cast(mesh, &bounced),
            &mut || columns.cast(mesh),
            &mut || cast(mesh, rays),
            &mut || cast(mesh, &located[0]),
            &mut || rays.iter().for_each(cast_one),
            &mut || located[0].iter().for_each(cast_one),
            &mut || cast(delaunay, &located[1]),
            &mut || cast(kd_tree, &located[2]),
            &mut || cast(bvh, &located[3]),
            &mut || parry.hits().for_each(|hit| _ = black_box(hit)),
        ],
    );
    let peer = by_one.min(by_eight);
    let [as_columns, locating, cached, single_locating, single, delaunay, kd_tree, bvh, parry] =
        rest.map(|time| peer / time);
    let figures = [
        streaming_peer / streaming_and_locating,
        streaming_peer / streaming,
        as_columns,
        locating,
        cached,
        bounced_by_one.min(bounced_by_eight) / bouncing,
        single_locating,
        single,
        delaunay,
        kd_tree,
        bvh,
        parry,
        RAYS as f64 / peer / 1e6,
        STREAMED_RAYS as f64 / streaming_peer / 1e6,
        STREAMED_RAYS as f64 / streaming_and_locating / 1e6,
    ];
    Ok((figures, differences))
}

fn locate(tracer: &Tracer, rays: &[Ray]) -> Vec<Ray> {
    rays.iter().map(|ray| tracer.locate(ray)).collect()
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
