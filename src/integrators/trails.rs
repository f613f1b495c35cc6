//! A few evenly spaced paths for a diagram. Nothing is random: each strong branch is followed.

use std::collections::VecDeque;

use super::bend::Bend;
use super::sampler::{Each, Sample};
use super::setup::Setup;
use crate::accel::{Hit, Ray};
use crate::geometry::Point;
use crate::optics::color::of_filter;
use crate::optics::{Bounce, Color, Emission, Photon, Rgb, Source, Wavelength, Weighted};
use crate::world::Arrival;

/// A surface's branches are found by trying it with this many numbers.
const TRIES: u16 = 200;
/// Beside the strongest branch, those with this share of a surface's light are followed, down to
/// this share of the path's first power.
const STRONG: f32 = 0.12;
const FAINTEST: f32 = 0.02;
/// For each path from a light, and for all.
const MOST_BOUNCES: usize = 400;
const MOST_POINTS: usize = 400_000;
/// In nanometres: what white light is parted into.
const HUES: [f32; 6] = [430.0, 480.0, 530.0, 573.0, 595.0, 650.0];

pub(crate) struct Trail {
    /// One that escapes ends beyond the view.
    pub points: Vec<Point>,
    /// Its largest channel is 1.
    pub color: Rgb,
    /// The share of the path's first power.
    pub strength: f32,
    pub wavelength: Option<f32>,
}

/// A trail that is yet to be followed.
#[derive(Clone, Copy)]
struct Branch {
    ray: Ray,
    weight: Rgb,
    photon: Photon,
}

/// `paths` of them from each light. The shapes that shine count as one.
pub(crate) fn trails(setup: &Setup, paths: usize) -> Vec<Trail> {
    let (emitters, mut trails) = (&setup.lights.emitters, Vec::new());
    let is_wall = |number: &usize| matches!(emitters[*number].source, Source::Wall { .. });
    let share = |index: usize, count: usize| (index as f64 + 0.5) / count as f64;
    let golden = |index: usize| (share(index, 1) * 0.618_034).fract();
    let mut starts = Vec::new();
    // Beside other lights, the sky's paths would only clutter the diagram.
    let lights = Some(emitters.len() - setup.lights.skies().len())
        .filter(|&lights| lights > 0)
        .unwrap_or(emitters.len());
    for number in (0..lights).filter(|number| !is_wall(number)) {
        let places = (paths as f64 / 2.0).sqrt().ceil() as usize;
        let (places, angles) = match emitters[number].source {
            Source::Beam { width: 0.0, .. } => (1, 1),
            Source::Flood { .. } => (places, paths.div_ceil(places.max(1))),
            _ => (paths, 1),
        };
        let angle = |index| if angles > 1 { share(index % angles, angles) } else { golden(index) };
        starts.extend(
            (0..places * angles).map(|index| (number, share(index / angles, places), angle(index))),
        );
    }
    let walls: Vec<_> = (0..emitters.len()).filter(is_wall).collect();
    let choice = Weighted::new(walls.iter().map(|&number| emitters[number].power));
    starts.extend((0..paths).filter(|_| !walls.is_empty()).map(|index| {
        let (wall, u) = choice.pick(share(index, paths));
        (walls[wall], u, golden(index))
    }));

    let points_each = MOST_POINTS / starts.len().max(1) + 1;
    for (number, u, v) in starts {
        let emitter = &emitters[number];
        let Emission { origin, direction } = emitter.source.emit(u, || v);
        let ray = match emitter.source {
            Source::Wall { wall, .. } => setup.tracer.leave_wall(wall as usize, origin, direction),
            _ => Ray::new(origin, direction),
        };
        let wavelength = emitter.nanometres.map_or(Wavelength::Undecided, Wavelength::Line);
        let first = Branch {
            ray,
            weight: emitter.color,
            photon: Photon { wavelength, ..setup.photon(number) },
        };
        let mut follower =
            Follower { setup, waiting: [first].into(), bounces: MOST_BOUNCES, points: points_each };
        while let Some(branch) = follower.waiting.pop_front() {
            trails.push(follower.follow(branch));
        }
    }
    trails.retain(|trail| trail.points.len() > 1);
    trails
}

struct Follower<'a> {
    setup: &'a Setup,
    waiting: VecDeque<Branch>,
    /// How many more it may have.
    bounces: usize,
    points: usize,
}

impl Follower<'_> {
    fn follow(&mut self, mut branch: Branch) -> Trail {
        let Setup { world, tracer, stage, .. } = self.setup;
        let (strength, wavelength) = (branch.weight.peak(), branch.photon.wavelength.nanometres());
        let mut trail = Trail {
            points: vec![branch.ray.origin],
            color: branch.weight * strength.recip(),
            strength,
            wavelength,
        };
        let mut bend = Bend::default();
        while self.bounces > 0 && self.points > 0 {
            let (ray, mut hit) = (branch.ray, tracer.cast(&branch.ray));
            let Some(arrival) =
                tracer.like_wall(&hit).map(|wall| world.arrive(wall, ray.direction))
            else {
                trail
                    .points
                    .push(ray.at((ray.origin - stage.center()).length() + stage.size().length()));
                break;
            };
            if arrival.disperses() && wavelength.is_none() && arrival.graded().is_some() {
                self.waiting.extend(parted(branch));
                break;
            }
            bend.shorten(world, tracer, &ray, &mut hit, &branch.photon);
            trail.points.push(ray.at(hit.distance));
            self.points -= 1;
            branch.weight *=
                arrival.medium().map_or(Rgb::WHITE, |medium| medium.transmittance(hit.distance));
            if bend.is_ahead() {
                let Some(direction) = bend.turn(&arrival, &ray, hit.distance, &branch.photon)
                else {
                    break;
                };
                branch.ray = Ray::new(ray.at(hit.distance), direction);
                continue;
            }
            self.bounces -= 1;
            let is_parted = arrival.disperses() && wavelength.is_none();
            let arriving = if is_parted { parted(branch).collect() } else { vec![branch] };
            let leaving: Vec<_> = arriving
                .into_iter()
                .flat_map(|branch| self.branches(branch, &arrival, &hit))
                .collect();
            let is_alike = |next: &Branch| {
                let apart = next.weight * next.weight.peak().recip() + trail.color * -1.0;
                apart.map(f32::abs).peak() < 0.1 && next.weight.peak() > 0.6 * strength
            };
            match leaving[..] {
                [only] if !is_parted && is_alike(&only) => branch = only,
                _ => {
                    self.waiting.extend(leaving);
                    break;
                }
            }
        }
        trail
    }

    /// The strong ways on from a wall. A matt one has none.
    fn branches(&self, from: Branch, arrival: &Arrival, hit: &Hit) -> Vec<Branch> {
        let mut found: Vec<Bounce> = Vec::new();
        for number in 0..TRIES {
            let sample = Sample::new(0, 0, number.into());
            let surface = arrival.surface().part(|| sample.each(0, Each::Part));
            let contact = arrival.contact(surface, from.ray.at(hit.distance), from.photon);
            let bounce = contact.sample(|| (f64::from(number) + 0.5) / f64::from(TRIES), || 0.5);
            let Some(bounce) = bounce.filter(|_| surface.lambertian().is_none()) else { continue };
            let weight = bounce.weight * f32::from(TRIES).recip();
            match found.iter_mut().find(|old| old.direction == bounce.direction) {
                Some(old) => {
                    old.weight = old.weight + weight;
                    // A metal takes s for some numbers and p for the others.
                    old.polarization =
                        old.polarization.filter(|&own| Some(own) == bounce.polarization);
                }
                None => found.push(Bounce { weight, ..bounce }),
            }
        }
        let all = found.iter().map(|bounce| bounce.weight.peak());
        let least = (STRONG * all.clone().sum::<f32>()).min(all.fold(0.0, f32::max));
        let branch = |bounce: &Bounce| Branch {
            ray: self.setup.tracer.bounce(&from.ray, hit, bounce.direction),
            weight: from.weight * bounce.weight,
            photon: Photon {
                polarization: bounce.polarization.unwrap_or(from.photon.polarization),
                ..from.photon
            },
        };
        found
            .iter()
            .filter(|bounce| bounce.weight.peak() >= least)
            .map(branch)
            .filter(|next| next.weight.peak() >= FAINTEST)
            .collect()
    }
}

/// Each hue that the light has, as strong as it is in the light.
fn parted(branch: Branch) -> impl Iterator<Item = Branch> {
    let hue = move |nanometres: f32| {
        let color = of_filter(Color::Wavelength(nanometres.into()), None);
        let photon = Photon { wavelength: Wavelength::InBand(nanometres), ..branch.photon };
        Branch { weight: color * ((color * branch.weight).sum() / color.sum()), photon, ..branch }
    };
    HUES.into_iter().map(hue).filter(|hue| hue.weight.peak() >= FAINTEST)
}
