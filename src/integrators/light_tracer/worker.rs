//! One thread's paths from the lights.

use std::ops::Range;

use super::Purpose;
use crate::accel::{Hit, Query, Ray};
use crate::film::{Canvas, Dither, Readings, Strokes};
use crate::integrators::batch::Batch;
use crate::integrators::haste::Haste;
use crate::integrators::path::{BounceLimit, Path};
use crate::integrators::probe::Probe;
use crate::integrators::queue::Queue;
use crate::integrators::sampler::{AtBounce, Each, Once, Sample};
use crate::integrators::setup::Setup;
use crate::integrators::statistics::Tally;
use crate::optics::{Particle, Source};

const PILOT_BOUNCES: u32 = 16;

#[derive(Clone, Copy)]
struct LightPath {
    path: Path,
    emitter: u32,
}

pub(super) struct Worker<'a, 'film> {
    setup: &'a Setup,
    queue: &'a Queue<'a>,
    purpose: Purpose,
    probe: Probe<'a>,
    unborn: Range<u64>,
    limit: BounceLimit,
    seed: u64,
    haste: Haste,
    lines: Option<Strokes<'a, 'film>>,
    costs: Option<Strokes<'a, 'film>>,
    readings: Readings,
}

impl<'a, 'film> Worker<'a, 'film> {
    pub fn new(
        setup: &'a Setup,
        queue: &'a Queue<'a>,
        purpose: Purpose,
        picture: Option<&'a Canvas<'film>>,
        costs: Option<&'a Canvas<'film>>,
    ) -> Self {
        let strokes = |canvas| Strokes::new(canvas, rayon::current_num_threads());
        let mut probe = setup.probe(queue.observer);
        probe.counting &= picture.is_some();
        let (mut limit, mut seed) = (setup.bounce_limit(), setup.plan.seed);
        match purpose {
            Purpose::Pilot => (limit.bounces, seed) = (limit.bounces.min(PILOT_BOUNCES), 0),
            Purpose::Trial => seed = 0,
            _ => {}
        }
        Self {
            setup,
            queue,
            purpose,
            probe,
            unborn: 0..0,
            limit,
            seed,
            haste: Haste::new(setup.plan.paths_before(1), setup.plan.seed),
            lines: picture.map(strokes),
            costs: costs.map(strokes),
            readings: Readings::new(setup.detectors.bins),
        }
    }

    /// Keeps a batch of paths in flight until the queue has no more.
    pub fn run(mut self) -> (Readings, Tally) {
        let mut batch = Batch::<LightPath>::new();
        loop {
            batch.refill(|| self.start());
            if let Some(factor) = self.haste.tighten(self.queue.observer) {
                self.lines.iter_mut().for_each(|lines| lines.expect(self.haste.weight()));
                batch.retain(|LightPath { path, .. }| {
                    self.haste.thin(path.sample.index, path, factor)
                });
            }
            if batch.paths.is_empty() && self.unborn.is_empty() {
                break;
            }
            self.probe.cast(Query::Nearest, &mut batch.rays, &mut batch.hits, |index| {
                let LightPath { path, emitter } = &batch.paths[index];
                self.setup.label(path, *emitter as usize, self.setup.lights.power())
            });
            batch.shorten(self.setup, |light| &mut light.path);
            self.record(&batch);
            batch.advance(|_, path, ray, hit| self.follow(path, ray, hit).unwrap_or(false));
        }
        self.lines.iter_mut().chain(&mut self.costs).for_each(Strokes::flush);
        (self.readings, Tally { cut_short: self.limit.lost, ..self.probe.tally })
    }

    #[inline]
    fn start(&mut self) -> Option<(LightPath, Ray)> {
        let Setup { lights, plan, .. } = self.setup;
        let index = loop {
            if self.unborn.is_empty() {
                let pass = self.queue.take()?;
                self.queue.observer.advance(1);
                self.unborn = plan.paths_before(pass)..plan.paths_before(pass + 1);
            }
            let index = self.unborn.next()?;
            self.readings.count_path(index);
            if self.haste.keeps(index) {
                break index;
            }
        };
        let sample = Sample::new(self.seed, 0, index);
        let (number, u) = lights.pick(sample.once(Once::Start));
        let (emitter, ray) =
            (&lights.emitters[number], self.setup.first_ray(number, u, &sample, &mut self.probe));
        Some((
            LightPath {
                path: Path::new(
                    sample,
                    emitter.color * self.haste.weight(),
                    self.setup.photon(number),
                ),
                emitter: number as u32,
            },
            ray,
        ))
    }

    /// In clear air this is a short loop of its own, in which the rays overlap in the processor.
    fn record(&mut self, batch: &Batch<LightPath>) {
        let Setup { world, tracer, lights, detectors, .. } = self.setup;
        let all = batch.paths.iter().map(|light| &light.path).zip(&batch.rays).zip(&batch.hits);
        let is_plain = !world.has_media() && detectors.bins == 0 && self.costs.is_none();
        if let Some(lines) = self.lines.as_mut().filter(|_| is_plain) {
            all.for_each(|((path, ray), hit)| {
                lines.add(
                    ray.origin,
                    ray.direction,
                    hit.distance,
                    path.weight,
                    Dither::of(path.sample.index),
                )
            });
            return;
        }
        for (index, ((path, ray), hit)) in all.enumerate() {
            let medium =
                tracer.like_wall(hit).and_then(|wall| world.arrive(wall, ray.direction).medium());
            let flight = medium.map(|medium| path.fly(medium, hit.distance));
            let length = flight.as_ref().map_or(hit.distance, |flight| flight.length);
            if let Some(lines) = &mut self.lines {
                let dither = Dither::of(path.sample.index);
                let mut draw = |from, to, weight| {
                    lines.add(ray.at(from), ray.direction, to - from, weight, dither)
                };
                match &flight {
                    Some(flight) => {
                        flight.for_each_step(path.number(Each::Fade), dither.faintest(), draw)
                    }
                    None => draw(0.0, length, path.weight),
                }
            }
            if self.purpose == Purpose::Pilot {
                let span = self.setup.plan.frame.bounds().clip_ray(ray.origin, ray.direction);
                self.probe.tally.rays_in_view +=
                    u64::from(span.is_some_and(|(enter, _)| enter < length));
            }
            let source = &lights.emitters[batch.paths[index].emitter as usize].source;
            let starts_a_beam =
                path.rays == 0 && matches!(source, Source::Beam { .. } | Source::Flood { .. });
            detectors.for_each_crossing(ray, length, starts_a_beam, |bin, distance, sign| {
                let weight =
                    flight.as_ref().map_or(path.weight, |flight| flight.weight_at(distance));
                self.readings.record(bin, path.sample.index, weight, sign * lights.power());
            });
            if let Some(costs) = &mut self.costs {
                costs.add_cost(ray, length, self.probe.cost(index));
            }
        }
    }

    /// Replaces the ray with the next, and says whether there is one.
    #[inline(always)]
    fn follow(&mut self, light: &mut LightPath, ray: &mut Ray, hit: &Hit) -> Option<bool> {
        let (Setup { world, lights, tracer, .. }, path) = (self.setup, &mut light.path);
        let arrival = world.arrive(tracer.like_wall(hit)?, ray.direction);
        if let Some(medium) = arrival.medium() {
            let flight = path.fly(medium, hit.distance);
            path.weight = flight.final_weight();
            if flight.scattered {
                let particle = Particle { arriving: ray.direction, anisotropy: medium.anisotropy };
                let direction = particle.sample(path.at_bounce(AtBounce::Direction)).direction;
                let at = ray.at(flight.length);
                *ray = Ray::from_cell(at, direction, self.probe.cell_near(at, ray.cell));
                path.scatter();
                return Some(path.survives(false, &mut self.limit));
            }
        }
        path.choose_wavelength(&arrival, || {
            lights.spectrum(&lights.emitters[light.emitter as usize])
        });
        if path.bend.is_ahead() {
            let (at, direction) =
                (ray.at(hit.distance), path.bends(&arrival, ray, hit.distance, &mut self.limit)?);
            *ray = Ray::from_cell(at, direction, self.probe.cell_near(at, ray.cell));
            return Some(true);
        }
        let surface = arrival.surface().part(|| path.number(Each::Part));
        let contact = arrival.contact(surface, ray.at(hit.distance), path.photon);
        let bounce =
            contact.sample(|| path.number(Each::Lobe), || path.at_bounce(AtBounce::Direction))?;
        if self.purpose == Purpose::Pilot {
            self.probe.tally.glancing_paths +=
                u64::from(path.bounces == 0 && !bounce.straight && surface.lambertian().is_none());
        }
        path.take(&bounce);
        *ray = tracer.bounce(ray, hit, bounce.direction);
        Some(path.survives(bounce.straight, &mut self.limit))
    }
}
