//! Follows lines of sight through glass and off mirrors, to the matt walls and the sky that they see.

use super::patches::{Kind, Patches};
use crate::accel::{Hit, Query, Ray};
use crate::integrators::path::{BounceLimit, Path};
use crate::integrators::probe::{Label, Probe};
use crate::integrators::sampler::{AtBounce, Each, Sample};
use crate::integrators::setup::Setup;
use crate::integrators::statistics::RayKind;
use crate::optics::{Photon, Rgb};
use crate::world::Arrival;

/// Glass can trap a line for ever. After this many bounces, only this share of the lines go on each time.
const LONG: u32 = 10;
const SURVIVAL: f32 = 0.8;

/// Each line has a slot, by which its caller knows it.
pub(super) struct Gatherer<'a> {
    setup: &'a Setup,
    patches: &'a Patches,
    lines: Vec<(usize, Path)>,
    rays: Vec<Ray>,
    hits: Vec<Hit>,
}

impl<'a> Gatherer<'a> {
    pub fn new(setup: &'a Setup, patches: &'a Patches) -> Self {
        Self { setup, patches, lines: Vec::new(), rays: Vec::new(), hits: Vec::new() }
    }

    pub fn push(&mut self, slot: usize, ray: Ray, sample: Sample, weight: Rgb) {
        if weight.peak() > 0.0 {
            self.lines.push((slot, Path::new(sample, weight, Photon::BACKWARD)));
            self.rays.push(ray);
        }
    }

    /// Starts the line that a surface turns, leaving out what it diffuses or lets straight through.
    /// `arrival` may be from either side of the hit.
    pub fn push_turned(
        &mut self,
        slot: usize,
        arrival: &Arrival,
        ray: &Ray,
        hit: &Hit,
        sample: Sample,
    ) {
        let mut path = Path::new(sample, Rgb::WHITE, Photon::BACKWARD);
        if let Some(next) = self.scatter(&mut path, arrival, ray, hit, true) {
            self.lines.push((slot, path));
            self.rays.push(next);
        }
    }

    /// Calls `found(slot, side, path)` for every side that a line meets.
    pub fn run(&mut self, probe: &mut Probe, mut found: impl FnMut(usize, usize, &Path)) {
        let mut hits = std::mem::take(&mut self.hits);
        while !self.lines.is_empty() {
            probe.cast(Query::Nearest, &mut self.rays, &mut hits, |index| {
                let (slot, path) = self.lines[index];
                Label::new(RayKind::Gather, slot as u64, path.bounces)
            });
            let mut kept = 0;
            for (index, hit) in hits.iter().enumerate() {
                let ((slot, mut path), ray) = (self.lines[index], self.rays[index]);
                if let Some(next) =
                    self.meet(&mut path, &ray, hit, |side, path| found(slot, side, path))
                {
                    (self.lines[kept], self.rays[kept]) = ((slot, path), next);
                    kept += 1;
                }
            }
            self.lines.truncate(kept);
            self.rays.truncate(kept);
        }
        self.hits = hits;
    }

    /// Takes up a line whose first ray has been cast.
    pub fn adopt(
        &mut self,
        slot: usize,
        ray: &Ray,
        hit: &Hit,
        sample: Sample,
        found: impl FnOnce(usize, &Path),
    ) {
        let mut path = Path::new(sample, Rgb::WHITE, Photon::BACKWARD);
        if let Some(next) = self.meet(&mut path, ray, hit, found) {
            self.lines.push((slot, path));
            self.rays.push(next);
        }
    }

    fn meet(
        &self,
        path: &mut Path,
        ray: &Ray,
        hit: &Hit,
        found: impl FnOnce(usize, &Path),
    ) -> Option<Ray> {
        let Some(wall) = self.setup.tracer.like_wall(hit) else {
            found(self.patches.sky(), path);
            return None;
        };
        let line = self.patches.line(wall);
        match line.kind {
            Kind::Invisible => return Some(self.setup.tracer.bounce(ray, hit, ray.direction)),
            Kind::Matt => {
                found(self.patches.side_hit(line, ray, hit.distance), path);
                return None;
            }
            Kind::Other => {}
        }
        let arrival = self.setup.world.arrive(wall, ray.direction);
        path.weight *=
            arrival.medium().map_or(Rgb::WHITE, |medium| medium.transmittance(hit.distance));
        // Glass and mirrors have no radiance of their own.
        if self.setup.shines_or_diffuses(wall as u32) {
            found(self.patches.side_hit(line, ray, hit.distance), path);
        }
        self.scatter(path, &arrival, ray, hit, false)
    }

    fn scatter(
        &self,
        path: &mut Path,
        arrival: &Arrival,
        ray: &Ray,
        hit: &Hit,
        must_turn: bool,
    ) -> Option<Ray> {
        let surface = Some(arrival.surface().part(|| path.number(Each::Part)))
            .filter(|part| part.lambertian().is_none())?;
        // The walls keep no spectrum, so their light is taken to have the strongest lamp's.
        path.choose_wavelength(arrival, || {
            self.setup.lights.spectrum(self.setup.lights.strongest())
        });
        let contact = arrival.contact(surface, ray.at(hit.distance), path.photon);
        let bounce = contact.scatter(
            must_turn,
            || path.number(Each::Lobe),
            || path.at_bounce(AtBounce::Direction),
        )?;
        path.take(&bounce);
        path.weight *= contact.radiance_scale(bounce.direction);
        if path.bounces >= LONG {
            path.weight *=
                if path.number(Each::Fade) < f64::from(SURVIVAL) { SURVIVAL.recip() } else { 0.0 };
        }
        // A pane's faint reflection is followed for certain.
        let lives = if must_turn {
            path.goes_on()
        } else {
            path.survives(bounce.straight, &mut BounceLimit { bounces: u32::MAX, lost: 0.0 })
        };
        lives.then(|| self.setup.tracer.bounce(ray, hit, bounce.direction))
    }
}
