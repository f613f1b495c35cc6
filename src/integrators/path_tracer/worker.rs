//! The paths from one block of pixels.

use std::f64::consts::TAU;
use std::ops::Range;

use super::shadows::{Shadow, Shadows};
use super::{Block, weigh};
use crate::accel::{Hit, Query, Ray};
use crate::geometry::Point;
use crate::integrators::batch::Batch;
use crate::integrators::haste::Haste;
use crate::integrators::path::{BounceLimit, Path};
use crate::integrators::probe::{Label, Observer, Probe};
use crate::integrators::sampler::{AtBounce, Each, Once, Sample};
use crate::integrators::setup::Setup;
use crate::integrators::statistics::{RayKind, Tally};
use crate::optics::{Particle, Photon, Polarization, Response, Rgb, Scatter, Source, Wavelength};
use crate::world::{Arrival, Emitter};

#[derive(Clone, Copy)]
struct PixelPath {
    path: Path,
    /// Within the block.
    pixel: u32,
    /// Of the last direction; infinite if no connection could have taken it.
    density: f64,
    /// From where that direction was chosen to the current ray's origin.
    travelled: f64,
}

pub(super) struct Worker<'a> {
    setup: &'a Setup,
    probe: Probe<'a>,
    block: Block<'a>,
    samples: Range<u64>,
    /// The pixel and the sample of the next path.
    unborn: (usize, u64),
    /// Turns radiance into what a pixel holds.
    scale: f64,
    limit: BounceLimit,
    observer: &'a dyn Observer,
    haste: Haste,
    shadows: Shadows,
}

impl<'a> Worker<'a> {
    pub fn new(
        setup: &'a Setup,
        observer: &'a dyn Observer,
        block: Block<'a>,
        samples: Range<u64>,
    ) -> Self {
        Self {
            setup,
            probe: setup.probe(observer),
            block,
            unborn: (0, samples.start),
            samples,
            scale: if setup.plan.camera.is_some() { 1.0 } else { TAU },
            limit: setup.bounce_limit(),
            observer,
            haste: Haste::new(setup.plan.frame.pixels() as u64, setup.plan.seed),
            shadows: Shadows::default(),
        }
    }

    pub fn run(mut self) -> Tally {
        let mut batch = Batch::<PixelPath>::new();
        let (first, pixels) = (self.block.first, self.setup.plan.frame.pixels());
        self.haste.tighten(self.observer);
        loop {
            batch.refill(|| self.start());
            if let Some(factor) = self.haste.tighten(self.observer) {
                batch.retain(|state| {
                    self.haste.thin(state.number(first, pixels), &mut state.path, factor)
                });
            }
            if batch.paths.is_empty()
                && self.shadows.is_empty()
                && self.unborn.0 == self.block.sums.len()
            {
                return Tally { cut_short: self.limit.lost, ..self.probe.tally };
            }
            self.probe.cast(Query::Nearest, &mut batch.rays, &mut batch.hits, |index| {
                let path = &batch.paths[index];
                let kind = if path.path.rays == 1 { RayKind::Pixel } else { RayKind::Bounce };
                path.label(kind, first, pixels)
            });
            batch.shorten(self.setup, |state| &mut state.path);
            batch.advance(|index, path, ray, hit| {
                self.block.count_cost(path.pixel, &self.probe, index);
                self.follow(path, ray, hit).map(|next| *ray = next).is_some()
            });
            self.shadows.advance(&self.setup.world, &mut self.probe, &mut self.block);
        }
    }

    fn start(&mut self) -> Option<(PixelPath, Ray)> {
        let Setup { plan, pixel_cells, .. } = self.setup;
        let (within, index) = loop {
            let (within, index) =
                Some(self.unborn).filter(|next| next.0 < self.block.sums.len())?;
            let is_last = index + 1 == self.samples.end;
            self.unborn =
                if is_last { (within + 1, self.samples.start) } else { (within, index + 1) };
            if self
                .haste
                .keeps(index * plan.frame.pixels() as u64 + (self.block.first + within) as u64)
            {
                break (within, index);
            }
        };
        let pixel = self.block.first + within;
        let sample = Sample::new(plan.seed, pixel as u64 + 1, index);
        let path = Path::new(sample, Rgb::grey(self.haste.weight()), Photon::BACKWARD);
        let mut path =
            PixelPath { path, pixel: within as u32, density: f64::INFINITY, travelled: 0.0 };
        let ray = if let Some(camera) = &plan.camera {
            let share = (pixel as f64 + sample.once(Once::Start)) / plan.frame.width as f64;
            Ray::from_cell(camera.position, camera.direction_at(share), pixel_cells[0])
        } else {
            let (x, y) =
                (pixel as u32 % plan.frame.width as u32, pixel as u32 / plan.frame.width as u32);
            let jitter = Point::new(sample.once(Once::Across), sample.once(Once::Down));
            let at = plan.frame.in_scene(Point::new(x.into(), y.into()) + jitter);
            let cell = self.probe.cell_near(at, pixel_cells[pixel]);
            path.density = TAU.recip();
            let response = Response {
                value: Rgb::grey(path.density as f32),
                density: path.density,
                polarization: Polarization::NONE,
            };
            self.connect(&path, at, |_| Some(response), |toward| Ray::from_cell(at, toward, cell));
            Ray::from_cell(at, Point::from_angle(TAU * sample.once(Once::Start)), cell)
        };
        path.path.rays = 1;
        Some((path, ray))
    }

    /// Gathers what the ray found, and gives the next one.
    #[inline(always)]
    fn follow(&mut self, state: &mut PixelPath, ray: &Ray, hit: &Hit) -> Option<Ray> {
        let Setup { world, lights, tracer, receiver, .. } = self.setup;
        let Some(wall) = tracer.like_wall(hit) else {
            lights.skies().iter().for_each(|sky| self.gather(state, sky, 1.0));
            return None;
        };
        let arrival = world.arrive(wall, ray.direction);
        if arrival.disperses() && state.path.photon.wavelength == Wavelength::Undecided {
            state.path.photon.wavelength =
                receiver.sample(state.path.sample.once(Once::Wavelength));
        }
        if let Some(medium) = arrival.medium() {
            let path = &mut state.path;
            let flight = path.fly(medium, hit.distance);
            path.weight = flight.final_weight();
            if flight.scattered {
                let particle = Particle { arriving: ray.direction, anisotropy: medium.anisotropy };
                state.cross(&arrival, ray, flight.length);
                state.path.scatter();
                return self.scatter_at_particle(state, particle, ray, flight.length);
            }
        }
        state.cross(&arrival, ray, hit.distance);
        if state.path.bend.is_ahead() {
            let (at, direction) = (
                ray.at(hit.distance),
                state.path.bends(&arrival, ray, hit.distance, &mut self.limit)?,
            );
            return Some(Ray::from_cell(at, direction, self.probe.cell_near(at, ray.cell)));
        }
        state.travelled += hit.distance;
        if let Some(emitter) = lights.on_wall(wall as u32) {
            let chance = 4.0 * emitter.radiance() / lights.connectable_power();
            self.gather(
                state,
                emitter,
                weigh(state.density, chance * state.travelled / arrival.cos),
            );
        }
        self.scatter_at_wall(state, &arrival, ray, hit)
    }

    fn scatter_at_particle(
        &mut self,
        state: &mut PixelPath,
        particle: Particle,
        ray: &Ray,
        distance: f64,
    ) -> Option<Ray> {
        let at = ray.at(distance);
        let cell = self.probe.cell_near(at, ray.cell);
        self.connect(
            state,
            at,
            |toward| Some(particle.respond(toward)),
            |toward| Ray::from_cell(at, toward, cell),
        );
        let direction = particle.sample(state.path.at_bounce(AtBounce::Direction)).direction;
        (state.density, state.travelled) = (particle.respond(direction).density, 0.0);
        state.path.survives(false, &mut self.limit).then(|| Ray::from_cell(at, direction, cell))
    }

    #[inline(always)]
    fn scatter_at_wall(
        &mut self,
        state: &mut PixelPath,
        arrival: &Arrival,
        ray: &Ray,
        hit: &Hit,
    ) -> Option<Ray> {
        let (tracer, at) = (&self.setup.tracer, ray.at(hit.distance));
        let surface = arrival.surface().part(|| state.path.number(Each::Part));
        let contact = arrival.contact(surface, at, state.path.photon);
        if surface.spreads() {
            let respond = |toward| {
                let response = contact.respond(toward)?;
                Some(Response {
                    value: response.value * contact.radiance_scale(toward),
                    ..response
                })
            };
            self.connect(state, at, respond, |toward| tracer.bounce(ray, hit, toward));
        }
        let path = &mut state.path;
        let bounce =
            contact.sample(|| path.number(Each::Lobe), || path.at_bounce(AtBounce::Direction))?;
        path.take(&bounce);
        path.weight *= contact.radiance_scale(bounce.direction);
        if !bounce.straight {
            let response = contact.respond(bounce.direction);
            (state.density, state.travelled) = (response.map_or(f64::INFINITY, |r| r.density), 0.0);
        }
        // A path that glass has trapped is on an orbit that no light from outside can enter.
        let mut uncounted = self.limit;
        let limit = if arrival.is_interface() { &mut uncounted } else { &mut self.limit };
        path.survives(bounce.straight, limit).then(|| tracer.bounce(ray, hit, bounce.direction))
    }

    fn gather(&mut self, state: &PixelPath, emitter: &Emitter, share: f64) {
        let color = state.path.weight * self.setup.color_of(emitter, state.path.photon.wavelength);
        self.block.add(state.pixel, color, self.scale * emitter.radiance() * share);
    }

    /// Picks a light, and sends a shadow ray to it.
    #[inline(always)]
    fn connect(
        &mut self,
        state: &PixelPath,
        from: Point,
        respond: impl FnOnce(Point) -> Option<Response>,
        leave: impl FnOnce(Point) -> Ray,
    ) {
        let (Setup { lights, plan, .. }, path) = (self.setup, &state.path);
        let u = if path.rays == 0 {
            path.sample.once(Once::Light)
        } else if path.bounces < self.limit.bounces {
            path.at_bounce(AtBounce::Light)
        } else {
            return;
        };
        let Some((number, u)) = lights.pick_to_connect(u) else { return };
        let emitter = &lights.emitters[number];
        let Some(way) = emitter.source.connect(from, u) else { return };
        let Some(response) = respond(way.direction) else { return };
        let mut fluence = lights.connectable_power() * way.share;
        let mut wall = None;
        if let Source::Wall { wall: own, .. } = emitter.source {
            fluence *= weigh(emitter.radiance() / fluence, response.density);
            wall = Some(own);
        }
        let color =
            path.weight * response.value * self.setup.color_of(emitter, path.photon.wavelength);
        if color.peak() > 0.0 {
            let mut label = state.label(RayKind::Shadow, self.block.first, plan.frame.pixels());
            label.bounce += u32::from(path.rays > 0);
            let (photon, light) = (
                Photon { polarization: response.polarization, ..Photon::BACKWARD },
                emitter.polarization,
            );
            let (scale, distance, pixel) = (self.scale * fluence, way.distance, state.pixel);
            self.shadows.push(
                Shadow { color, scale, distance, wall, pixel, label, photon, light },
                leave(way.direction),
            );
        }
    }
}

impl PixelPath {
    /// In graded glass, radiance scales with the index, and no straight connection finds a light.
    #[inline]
    fn cross(&mut self, arrival: &Arrival, ray: &Ray, length: f64) {
        if let Some(graded) = arrival.graded() {
            let index = |at| graded.at(at, &self.path.photon).0;
            // Where there is no index, there is no light.
            self.path.weight *= (index(ray.origin) / index(ray.at(length))).max(0.0) as f32;
            self.density = f64::INFINITY;
        }
    }

    #[inline]
    fn number(&self, first: usize, pixels: usize) -> u64 {
        self.path.sample.index * pixels as u64 + first as u64 + u64::from(self.pixel)
    }

    #[inline]
    fn label(&self, kind: RayKind, first: usize, pixels: usize) -> Label {
        Label {
            nanometres: self.path.photon.wavelength.nanometres(),
            ..Label::new(kind, self.number(first, pixels), self.path.bounces)
        }
    }
}
