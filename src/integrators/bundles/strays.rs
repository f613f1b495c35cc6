//! Paths for the light that neither wedges nor bundles can carry.
//!
//! Most start in a wedge that falls on glass or a mirror, so none is wasted. They go straight to that
//! wall unseen, since the wedge has drawn that far, and end on the first matt one.

use super::patches::{Kind, Patches};
use super::sights::NO_WALL;
use super::wedges::Lamp;
use crate::accel::{Hit, Query, Ray};
use crate::film::Dither;
use crate::integrators::batch::Batch;
use crate::integrators::haste::Haste;
use crate::integrators::path::{BounceLimit, Path};
use crate::integrators::probe::{Observer, Probe};
use crate::integrators::sampler::{AtBounce, Each, Once, Sample};
use crate::integrators::setup::Setup;

use crate::optics::{Particle, Photon, Rgb, Surface, Weighted};

pub(super) struct Strays {
    starts: Vec<Start>,
    choice: Weighted,
    in_a_pass: u64,
    /// They go on from matt walls too, and there are no bundles.
    carry_all: bool,
    unit: f64,
    /// The share of all the power that they carry.
    share: f64,
}

struct Start {
    emitter: usize,
    span: [f64; 2],
    /// Where they take over; `NO_WALL` for at once.
    wall: u32,
    /// Of the light in the span, and of what they will carry on.
    power: f64,
    carried: f64,
    /// Its power over its chance.
    weight: f32,
}

#[derive(Clone, Copy)]
struct Stray {
    path: Path,
    start: u32,
    bound_for: u32,
}

/// Weights are fluxes, in units of [`Patches::unit`].
pub(super) enum Found<'a> {
    Line(&'a Ray, f64, f64, Rgb, Dither),
    Cost(&'a Ray, f64, u32),
    Landing(usize, Rgb),
    /// From now on, weights are this many times as heavy.
    Haste(f32),
}

impl Strays {
    /// `whole` are the emitters that only paths carry.
    pub fn new(
        setup: &Setup,
        patches: &Patches,
        lamps: &[Lamp],
        whole: &[usize],
        carry_all: bool,
    ) -> Self {
        let Setup { lights, plan, world, .. } = setup;
        let of = |&emitter: &usize| {
            let power = lights.emitters[emitter].power;
            Start { emitter, span: [0.0, 1.0], wall: NO_WALL, power, carried: power, weight: 0.0 }
        };
        let mut starts: Vec<_> = whole.iter().map(of).collect();
        for (lamp, wedge) in
            lamps.iter().flat_map(|lamp| lamp.wedges.iter().map(move |wedge| (lamp, wedge)))
        {
            let (span, power) = (
                wedge.sights.each_ref().map(|sight| sight.u),
                lamp.power * (wedge.span[1] - wedge.span[0]),
            );
            for (layer, stop) in
                wedge.sights[0].stops.iter().enumerate().filter(|(_, stop)| stop.wall != NO_WALL)
            {
                let (wall, direction) = (stop.wall as usize, lamp.ray(span[0]).direction);
                let is_matt = patches.line(wall).kind == Kind::Matt;
                let enters_medium = world.arrive(wall, -direction).medium().is_some();
                let turned = |end: usize| {
                    let (direction, at) =
                        (lamp.ray(span[end]).direction, lamp.corner(wedge, end, layer));
                    let arrival = world.arrive(wall, direction);
                    let contact = arrival.contact(arrival.surface(), at, Photon::FORWARD);
                    contact.scatter(true, || 0.5, || 0.5).map_or(1.0, |bounce| bounce.weight.peak())
                };
                let is_pane = matches!(world.arrive(wall, direction).surface(), Surface::Pane(_));
                let share = if is_pane && !enters_medium { turned(0).max(turned(1)) } else { 1.0 };
                let stopped = wedge.weight(layer).peak() * share;
                if (carry_all || !is_matt)
                    && (plan.max_bounces > 0 || enters_medium)
                    && power * f64::from(stopped) > 0.0
                {
                    starts.push(Start {
                        emitter: lamp.emitter,
                        span,
                        wall: stop.wall,
                        power,
                        carried: power * f64::from(stopped),
                        weight: 0.0,
                    });
                }
            }
        }
        // A weak lamp has its own part of the picture to light, so chances go by the root of the power.
        let mut totals = vec![0.0; lights.emitters.len()];
        let group = |start: &Start| {
            if lights.emitters[start.emitter].is_extended() { whole[0] } else { start.emitter }
        };
        starts.iter().for_each(|start| totals[group(start)] += start.carried);
        let chances: Vec<_> =
            starts.iter().map(|start| start.carried / f64::sqrt(totals[group(start)])).collect();
        let choice = Weighted::new(chances.iter().copied());

        let share = starts.iter().map(|start| start.carried).sum::<f64>() / lights.power();
        let effort = if carry_all { 1.0 } else { 0.15 * share.sqrt() };
        let paths = (effort * plan.paths_before(1) as f64).max(2048.0) as u64;
        let in_a_pass = if starts.is_empty() { 0 } else { paths };
        for (start, chance) in starts.iter_mut().zip(chances) {
            start.weight =
                (start.power * choice.total() / chance / paths as f64 / patches.unit) as f32;
        }
        Self { starts, choice, in_a_pass, carry_all, unit: patches.unit, share }
    }

    /// In units of [`Patches::unit`].
    pub fn typical_flux(&self) -> f64 {
        self.starts.iter().map(|start| start.carried).sum::<f64>()
            / self.in_a_pass.max(1) as f64
            / self.unit
    }

    pub fn follow(
        &self,
        setup: &Setup,
        patches: &Patches,
        pass: u64,
        probe: &mut Probe,
        observer: &dyn Observer,
        found: &mut dyn FnMut(Found),
    ) {
        let (mut batch, mut haste) =
            (Batch::<Stray>::new(), Haste::new(self.in_a_pass, setup.plan.seed));
        let (mut unborn, mut limit) =
            (pass * self.in_a_pass..(pass + 1) * self.in_a_pass, setup.bounce_limit());
        loop {
            batch.refill(|| {
                let sample =
                    Sample::new(setup.plan.seed, 0, unborn.find(|&index| haste.keeps(index))?);
                let (number, u) = self.choice.pick(sample.once(Once::Start));
                let Start { emitter, span: [from, to], wall, .. } = self.starts[number];
                let ray = setup.first_ray(emitter, from + (to - from) * u, &sample, probe);
                let path = Path::new(
                    sample,
                    setup.lights.emitters[emitter].color * haste.weight(),
                    setup.photon(emitter),
                );
                Some((Stray { path, start: number as u32, bound_for: wall }, ray))
            });
            if let Some(factor) = haste.tighten(observer) {
                found(Found::Haste(haste.weight()));
                batch.retain(|Stray { path, .. }| haste.thin(path.sample.index, path, factor));
            }
            if batch.paths.is_empty() && unborn.is_empty() {
                probe.tally.cut_short +=
                    limit.lost * self.share * setup.plan.paths_before(1) as f64
                        / self.in_a_pass.max(1) as f64;
                return;
            }
            probe.cast(Query::Nearest, &mut batch.rays, &mut batch.hits, |index| {
                let (Stray { path, start, .. }, paths) =
                    (&batch.paths[index], self.in_a_pass as f64);
                let start = &self.starts[*start as usize];
                setup.label(path, start.emitter, f64::from(start.weight) * self.unit * paths)
            });
            batch.shorten(setup, |stray| &mut stray.path);
            batch.advance(|index, stray, ray, hit| {
                if probe.counting {
                    found(Found::Cost(ray, hit.distance, probe.cost(index)));
                }
                let mut step =
                    Step { strays: self, setup, patches, probe, limit: &mut limit, found };
                step.take(stray, ray, hit).map(|next| *ray = next).is_some()
            });
        }
    }
}

struct Step<'a, 'probe> {
    strays: &'a Strays,
    setup: &'a Setup,
    patches: &'a Patches,
    probe: &'a mut Probe<'probe>,
    limit: &'a mut BounceLimit,
    found: &'a mut dyn FnMut(Found),
}

impl Step<'_, '_> {
    #[inline]
    fn take(
        &mut self,
        Stray { path, start, bound_for }: &mut Stray,
        ray: &Ray,
        hit: &Hit,
    ) -> Option<Ray> {
        let (Setup { world, tracer, lights, .. }, start) =
            (self.setup, &self.strays.starts[*start as usize]);
        let (wall, dither) = (tracer.like_wall(hit), Dither::of(path.sample.index));
        let (arrival, at) =
            (wall.map(|wall| world.arrive(wall, ray.direction)), ray.at(hit.distance));
        let is_unseen = *bound_for != NO_WALL;
        if is_unseen && wall? != *bound_for as usize {
            path.weight *= arrival?.transparency(at, &mut path.photon);
            return (path.weight.peak() > 0.0).then(|| tracer.bounce(ray, hit, ray.direction));
        } else if is_unseen {
            *bound_for = NO_WALL;
        } else if let Some(medium) = arrival.as_ref().and_then(|arrival| arrival.medium()) {
            let flight = path.fly(medium, hit.distance);
            flight.for_each_step(
                path.number(Each::Fade),
                1e-5 * path.weight.peak(),
                |from, to, weight| {
                    (self.found)(Found::Line(ray, from, to, weight * start.weight, dither))
                },
            );
            path.weight = flight.final_weight();
            if flight.scattered {
                let particle = Particle { arriving: ray.direction, anisotropy: medium.anisotropy };
                let (direction, at) = (
                    particle.sample(path.at_bounce(AtBounce::Direction)).direction,
                    ray.at(flight.length),
                );
                path.scatter();
                return path
                    .survives(false, self.limit)
                    .then(|| Ray::from_cell(at, direction, self.probe.cell_near(at, ray.cell)));
            }
        } else {
            (self.found)(Found::Line(ray, 0.0, hit.distance, path.weight * start.weight, dither));
        }

        let (wall, arrival) = (wall?, arrival?);
        if path.bend.is_ahead() {
            path.choose_wavelength(&arrival, || lights.spectrum(&lights.emitters[start.emitter]));
            let direction = path.bends(&arrival, ray, hit.distance, self.limit)?;
            return Some(Ray::from_cell(at, direction, self.probe.cell_near(at, ray.cell)));
        }
        let surface = arrival.surface().part(|| path.number(Each::Part));
        if !self.strays.carry_all {
            if !is_unseen {
                let side = self.patches.side_hit(self.patches.line(wall), ray, hit.distance);
                (self.found)(Found::Landing(side, path.weight * start.weight));
            }
            if surface.lambertian().is_some() {
                return None;
            }
        }
        path.choose_wavelength(&arrival, || lights.spectrum(&lights.emitters[start.emitter]));
        // The wedge goes on with what passes straight, unless that enters a medium.
        let must_turn = is_unseen && world.arrive(wall, -ray.direction).medium().is_none();
        let contact = arrival.contact(surface, at, path.photon);
        let bounce = contact.scatter(
            must_turn,
            || path.number(Each::Lobe),
            || path.at_bounce(AtBounce::Direction),
        )?;
        path.take(&bounce);
        // Its chance was already by the share that turns.
        let lives = if must_turn && self.limit.bounces > 0 {
            path.goes_on()
        } else {
            path.survives(bounce.straight, self.limit)
        };
        lives.then(|| tracer.bounce(ray, hit, bounce.direction))
    }
}
