//! One thread's paths from the lights.

use std::ops::Range;

use super::Queue;
use crate::accel::{Hit, Query, Ray};
use crate::film::{Canvas, Readings, Rgb, Strokes};
use crate::transport::path::{BounceLimit, Path};
use crate::transport::probe::{BATCH, Label, Probe};
use crate::transport::renderer::Renderer;
use crate::transport::sampler::{Each, Once, Sample};
use crate::transport::scatter::Particle;
use crate::transport::source::{Emission, Source};
use crate::transport::spectrum::Wavelength;
use crate::transport::statistics::{RayKind, Statistics};
use crate::transport::volume::Flight;

/// The weight that a cost map draws one operation or one ray with.
pub(super) const COST_UNIT: f32 = 1.0 / 64.0;

#[derive(Clone, Copy)]
struct LightPath {
    path: Path,
    emitter: u32,
}

pub(super) struct Worker<'a, 'film> {
    renderer: &'a Renderer<'a>,
    queue: &'a Queue<'a>,
    probe: Probe<'a>,
    unborn: Range<u64>,
    limit: BounceLimit,
    lines: Option<Strokes<'a, 'film>>,
    costs: Option<Strokes<'a, 'film>>,
    readings: Readings,
}

impl<'a, 'film> Worker<'a, 'film> {
    pub fn new(
        queue: &'a Queue<'a>,
        picture: Option<&'a Canvas<'film>>,
        costs: Option<&'a Canvas<'film>>,
    ) -> Self {
        let renderer = queue.renderer;
        let strokes = |canvas| Strokes::new(canvas, rayon::current_num_threads());
        let mut probe = renderer.probe(queue.observer);
        probe.counting &= picture.is_some();
        Self {
            renderer,
            queue,
            probe,
            unborn: 0..0,
            limit: renderer.bounce_limit(),
            lines: picture.map(strokes),
            costs: costs.map(strokes),
            readings: Readings::new(renderer.detectors.bins),
        }
    }

    /// Keeps a batch of paths in flight until the queue has no more.
    pub fn run(mut self) -> (Readings, Statistics) {
        let (mut paths, mut rays, mut hits) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            self.refill(&mut paths, &mut rays);
            if paths.is_empty() {
                break;
            }
            self.probe.cast(Query::Nearest, &mut rays, &mut hits, |index| {
                let Path { sample, rays, bounces, .. } = paths[index].path;
                let kind = if rays == 0 { RayKind::Light } else { RayKind::Bounce };
                Label { kind, path: sample.index, bounce: bounces }
            });
            let mut kept = 0;
            for (index, hit) in hits.iter().enumerate() {
                let mut path = paths[index];
                if let Some(next) = self.follow(&mut path, &rays[index], hit, index) {
                    (paths[kept], rays[kept]) = (path, next);
                    kept += 1;
                }
            }
            paths.truncate(kept);
            rays.truncate(kept);
        }
        self.lines.iter_mut().chain(&mut self.costs).for_each(Strokes::flush);
        (self.readings, Statistics { cut_short: self.limit.lost, ..self.probe.statistics })
    }

    fn refill(&mut self, paths: &mut Vec<LightPath>, rays: &mut Vec<Ray>) {
        let Renderer { lights, tracer, light_cells, plan, .. } = self.renderer;
        while paths.len() < BATCH {
            if self.unborn.is_empty() {
                self.unborn = self.queue.take();
            }
            let Some(index) = self.unborn.next() else { return };
            self.readings.count_path(index);
            let sample = Sample::new(plan.seed, 0, index);
            let (number, u) = lights.pick(sample.once(Once::Start));
            let (emitter, near) = (&lights.emitters[number], light_cells[number]);
            let Emission { origin, direction } =
                emitter.source.emit(u, || sample.once(Once::Across));
            rays.push(match emitter.source {
                Source::Fan { .. } => Ray::from_cell(origin, direction, near),
                Source::Wall { wall, .. } => tracer.leave_wall(wall as usize, origin, direction),
                _ => Ray::from_cell(origin, direction, self.probe.cell_near(origin, near)),
            });
            paths
                .push(LightPath { path: Path::new(sample, emitter.color), emitter: number as u32 });
        }
    }

    /// Records the ray, and gives the next one.
    #[inline(always)]
    fn follow(&mut self, light: &mut LightPath, ray: &Ray, hit: &Hit, index: usize) -> Option<Ray> {
        let (Renderer { world, lights, tracer, .. }, path) = (self.renderer, &mut light.path);
        let arrival = tracer.like_wall(hit).map(|wall| world.arrive(wall, ray.direction));
        if let Some(medium) = arrival.as_ref().and_then(|arrival| arrival.medium()) {
            let flight = medium.fly(path.weight, hit.distance, path.number(Each::Distance));
            self.record_flight(path, ray, &flight, index);
            path.weight = flight.final_weight();
            if flight.scattered {
                let particle = Particle { arriving: ray.direction, anisotropy: medium.anisotropy };
                let direction = particle.sample(path.number(Each::Direction)).direction;
                let at = ray.at(flight.length);
                let next = || Ray::from_cell(at, direction, self.probe.cell_near(at, ray.cell));
                return path.survives(false, &mut self.limit).then(next);
            }
        } else {
            if let Some(lines) = &mut self.lines {
                lines.add(ray.origin, ray.direction, hit.distance, path.weight);
            }
            self.measure(path, ray, hit.distance, index, |_| path.weight);
        }

        let (arrival, emitter) = (arrival?, &lights.emitters[light.emitter as usize]);
        if path.bounces == 0 && !emitter.is_extended() && arrival.has_on_its_edge(ray.origin) {
            path.rays += 1;
            return Some(tracer.bounce(ray, hit, ray.direction));
        }
        if arrival.disperses() && path.wavelength == Wavelength::Undecided {
            let (wavelength, tint) =
                lights.spectrum(emitter).sample(path.sample.once(Once::Wavelength));
            (path.wavelength, path.weight) = (wavelength, path.weight * tint);
        }
        let surface = arrival.surface().part(|| path.number(Each::Part));
        let contact = arrival.contact(surface, ray.at(hit.distance), path.wavelength);
        let bounce = contact.sample(|| path.number(Each::Lobe), || path.number(Each::Direction))?;
        path.weight *= bounce.weight;
        path.survives(bounce.straight, &mut self.limit)
            .then(|| tracer.bounce(ray, hit, bounce.direction))
    }

    fn record_flight(&mut self, path: &Path, ray: &Ray, flight: &Flight, index: usize) {
        if let Some(lines) = &mut self.lines {
            flight.for_each_step(path.number(Each::Spare), |from, to, weight| {
                lines.add(ray.at(from), ray.direction, to - from, weight);
            });
        }
        self.measure(path, ray, flight.length, index, |distance| flight.weight_at(distance));
    }

    /// Tells the detectors and the cost map.
    #[inline(always)]
    fn measure(
        &mut self,
        path: &Path,
        ray: &Ray,
        length: f64,
        index: usize,
        weight: impl Fn(f64) -> Rgb,
    ) {
        let Renderer { detectors, lights, .. } = self.renderer;
        detectors.for_each_crossing(ray, length, |bin, distance| {
            self.readings.record(bin, path.sample.index, weight(distance), lights.power());
        });
        if let Some(costs) = &mut self.costs {
            let cost = Rgb::new([self.probe.cost(index) as f32, 1.0, 0.0]) * COST_UNIT;
            costs.add(ray.origin, ray.direction, length, cost);
        }
    }
}
