//! No ray leaves a closed room, or hits the wall that it just left.

use flatlight_rays::{AcceleratorKind, Point, Ray, Segment, Tracer};
use rand::RngExt;

use crate::KINDS;
use crate::scenes::{PLACEMENTS, Random, placed, polar, polygon, random, skyline, star};

const PATHS: usize = 256;

/// A direction that leaves a wall: at a corner, along an axis, along or skimming the wall, or any.
fn awkward_direction(from: Point, normal: Point, room: &[Segment], random: &mut Random) -> Point {
    let choice: u64 = random.random();
    let (pick, along) = ((choice >> 8) as usize, Point::new(-normal.y, normal.x));
    let share = (choice >> 11) as f64 / (1_u64 << 52) as f64 - 1.0;
    let direction = match choice % 16 {
        0 => room[pick % room.len()].a - from,
        1 => [(1.0, 0.0), (0.0, 1.0)][pick % 2].into(),
        2 => return along * share.signum() + normal * 0.1_f64.powi((pick % 20) as i32),
        _ => along * share + normal * (1.0 - share * share).sqrt(),
    };
    match direction.x * normal.x + direction.y * normal.y {
        0.0 => along,
        toward => direction * toward.signum(),
    }
}

/// Bounces rays inside a room, or in the yard around it. Each stays on its own side of the room's
/// walls only if it never gets through one: a ray from inside would soon hit the yard's fence, and
/// one from the yard would hit the room from within.
fn bounce_about(kind: AcceleratorKind, seed: u64, bounces: usize, is_scalar: bool) {
    let random = &mut random(seed);
    let (placement, place) = PLACEMENTS[seed as usize % 4];
    let (room, winding) =
        if (seed / 4).is_multiple_of(2) { (star(random), 1.0) } else { (skyline(random), -1.0) };
    let room = placed(&room, place);
    let fence =
        placed(&polygon(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(|angle| polar(7.0, angle))), place);
    let walls = [room.as_slice(), &fence].concat();
    let tracer = Tracer::with_kind(&walls, kind).unwrap();
    let is_inside = |path: usize| !path.is_multiple_of(4);
    let start = |path| place(Point::new(if is_inside(path) { 0.0 } else { 4.5 }, 0.0));
    let mut rays: Vec<_> = (0..PATHS)
        .map(|path| Ray::new(start(path), room[path % room.len()].a - start(path)))
        .collect();
    let (mut hits, mut left) = (Vec::new(), vec![usize::MAX; PATHS]);
    for _ in 0..bounces.div_ceil(PATHS) {
        if is_scalar {
            hits = rays.iter().map(|ray| tracer.cast(ray)).collect();
        } else {
            tracer.cast_batch(&rays, &mut hits);
        }
        for (path, (ray, hit)) in rays.iter_mut().zip(&hits).enumerate() {
            let case = || format!("{kind:?}, seed {seed}, {placement}: {ray:?}, {hit:?}");
            let wall = tracer.segment(ray, hit).unwrap_or_else(|| panic!("escaped: {}", case()));
            let (normal, along) = (tracer.normal(ray, hit).unwrap(), walls[wall].b - walls[wall].a);
            let is_from_within =
                wall < room.len() && winding * (along.x * normal.y - along.y * normal.x) > 0.0;
            assert!(is_from_within == is_inside(path), "went through a wall: {}", case());
            assert!(
                std::mem::replace(&mut left[path], wall) != wall,
                "hit its own wall: {}",
                case()
            );
            *ray = tracer.bounce(
                ray,
                hit,
                awkward_direction(ray.at(hit.distance()), normal, &room, random),
            );
        }
    }
}

#[test]
fn rooms_stay_closed() {
    for (seed, kind) in (0..16).flat_map(|seed| KINDS.map(|kind| (seed, kind))) {
        bounce_about(kind, seed, 40_000, seed >= 8);
    }
}

#[test]
#[ignore = "takes minutes"]
fn rooms_stay_closed_for_a_billion_bounces() {
    use rayon::prelude::*;
    (0..1000_usize).into_par_iter().for_each(|run| {
        // Each block of eight runs covers every room and placement.
        let kind = KINDS[[0, 0, 0, 0, 1, 1, 2, 3][run / 8 % 8]];
        bounce_about(kind, 100 + run as u64, 1_000_000, run / 64 % 4 == 3);
    });
}
