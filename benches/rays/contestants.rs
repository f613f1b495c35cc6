//! Each library's answers, in one form.

use std::hint::black_box;

use flatlight::{Hit, HitColumns, Point, Ray, Segment, Tracer};
use parry2d::math::Vector;
use parry2d::query::RayIntersection;
use parry2d::shape::{CompositeShapeRef, Polyline};

use crate::check::Answer;
use crate::common::embree::{Embree, Packet};

const BATCH: usize = 1024;

#[inline]
pub fn answer(tracer: &Tracer, ray: &Ray, hit: &Hit) -> Option<Answer> {
    let (segment, normal) = (tracer.segment(ray, hit)?, tracer.normal(ray, hit)?);
    Some(Answer { distance: hit.distance(), segment, normal })
}

#[inline]
fn for_each_answer(tracer: &Tracer, rays: &[Ray], mut take: impl FnMut(Option<Answer>)) {
    let mut hits = Vec::new();
    for batch in rays.chunks(BATCH) {
        tracer.cast_batch(batch, &mut hits);
        batch.iter().zip(&hits).for_each(|(ray, hit)| take(answer(tracer, ray, hit)));
    }
}

/// The job that is timed.
pub fn cast(tracer: &Tracer, rays: &[Ray]) {
    for_each_answer(tracer, rays, |answer| _ = black_box(answer));
}

pub fn answers(tracer: &Tracer, rays: &[Ray]) -> Vec<Option<Answer>> {
    let mut answers = Vec::with_capacity(rays.len());
    for_each_answer(tracer, rays, |answer| answers.push(answer));
    answers
}

/// Rays as plain arrays, with no cells.
pub struct Columns {
    origins: Vec<[f64; 2]>,
    directions: Vec<[f64; 2]>,
}

impl Columns {
    pub fn pack(rays: &[Ray]) -> Self {
        let pair = |ray: &Ray| (<[f64; 2]>::from(ray.origin()), <[f64; 2]>::from(ray.direction()));
        let (origins, directions) = rays.iter().map(pair).unzip();
        Self { origins, directions }
    }

    fn for_each_batch(&self, tracer: &Tracer, mut take: impl FnMut(&[f64], &[i64], &[[f64; 2]])) {
        const BATCH: usize = 4096;
        let mut columns = (vec![0.0; BATCH], vec![0; BATCH], vec![[0.0; 2]; BATCH]);
        for (origins, directions) in self.origins.chunks(BATCH).zip(self.directions.chunks(BATCH)) {
            let count = origins.len();
            let (distances, segments, normals) =
                (&mut columns.0[..count], &mut columns.1[..count], &mut columns.2[..count]);
            let hits = HitColumns::new(distances).with_segments(segments).with_normals(normals);
            tracer.cast_columns(origins, directions, &[], hits);
            take(distances, segments, normals);
        }
    }

    /// The job that is timed.
    pub fn cast(&self, tracer: &Tracer) {
        self.for_each_batch(tracer, |distances, segments, normals| {
            _ = black_box((distances, segments, normals))
        });
    }

    pub fn answers(&self, tracer: &Tracer) -> Vec<Option<Answer>> {
        let mut answers = Vec::new();
        self.for_each_batch(tracer, |distances, segments, normals| {
            answers.extend(distances.iter().zip(segments).zip(normals).map(
                |((&distance, &segment), &normal)| {
                    Some(Answer {
                        distance,
                        segment: segment.try_into().ok()?,
                        normal: normal.into(),
                    })
                },
            ));
        });
        answers
    }
}

/// Embree's answers for single rays, and for packets.
pub fn embree_answers(embree: &Embree, rays: &[Ray]) -> [Vec<Option<Answer>>; 2] {
    let answer = |[distance, wall, x, y]: [f32; 4]| {
        (distance != f32::INFINITY).then(|| Answer {
            distance: distance.into(),
            segment: wall.to_bits() as usize,
            normal: Point::new(x.into(), y.into()),
        })
    };
    let singles = Packet::pack(rays).into_iter().map(|ray| embree.cast1(ray));
    let packets = Packet::pack(rays).into_iter().map(|rays| embree.cast8(rays));
    let lanes = packets.flat_map(|fields| (0..8).map(move |lane| fields.map(|field| field[lane])));
    [singles.map(answer).collect(), lanes.map(answer).collect()]
}

/// parry2d, with its rays.
pub struct Parry {
    walls: Polyline,
    rays: Vec<parry2d::query::Ray>,
    zoom: f64,
}

impl Parry {
    pub fn new(walls: &[Segment], size: f64, rays: &[Ray]) -> Self {
        // parry2d takes a short wall for parallel to every ray, so it gets a magnified scene.
        let zoom = 4096.0 / size;
        let vector = |point: Point| Vector::new(point.x as f32, point.y as f32);
        let ends = walls.iter().flat_map(|wall| [wall.a, wall.b]).map(|end| vector(end * zoom));
        let pairs = (0..walls.len() as u32).map(|wall| [2 * wall, 2 * wall + 1]);
        let ray = |ray: &Ray| {
            parry2d::query::Ray::new(vector(ray.origin() * zoom), vector(ray.direction()))
        };
        let walls = Polyline::new(ends.collect(), Some(pairs.collect()));
        Self { walls, rays: rays.iter().map(ray).collect(), zoom }
    }

    pub fn hits(&self) -> impl Iterator<Item = Option<(u32, RayIntersection)>> {
        let walls = CompositeShapeRef(&self.walls);
        self.rays.iter().map(move |ray| walls.cast_local_ray_and_get_normal(ray, f32::MAX, false))
    }

    pub fn answers(&self) -> impl Iterator<Item = Option<Answer>> {
        let answer = |(wall, hit): (u32, RayIntersection)| Answer {
            distance: f64::from(hit.time_of_impact) / self.zoom,
            segment: wall as usize,
            normal: Point::new(hit.normal.x.into(), hit.normal.y.into()),
        };
        self.hits().map(move |hit| hit.map(answer))
    }
}
