//! What all passes share: patches, wedges, the starts of paths, and a rough solution.

use rayon::prelude::*;

use super::faces::Faces;
use super::patches::Patches;
use super::sights::Viewer;
use super::solve::Walls;
use super::strays::{Found, Strays};
use super::wedges::Lamp;
use crate::geometry::{Bounds, Point};
use crate::integrators::plan::Plan;
use crate::integrators::probe::{Observer, Probe};
use crate::integrators::setup::Setup;
use crate::integrators::statistics::Tally;
use crate::optics::{Rgb, Source, Surface};
use crate::scene::Scene;

/// With more lamps than this, or more of the view lit over and over, paths are the quicker way.
const MOST_LAMPS: usize = 2000;
const MOST_PAINTED_PIXELS: f64 = 4e8;
/// Emitting walls that are shorter together than this share of the view would leave streaks in bundles.
const SMALL_EMITTERS: f64 = 1.0;
/// Where the lamps' light falls on fewer patches than this, in effect, the walls' rays seldom find it.
const PINPOINT: f64 = 12.0;

pub(crate) struct Groundwork {
    pub(super) patches: Patches,
    pub(super) lamps: Vec<Lamp>,
    /// The mean radiance that wedges bring to each side.
    pub(super) arriving: Vec<Rgb>,
    pub(super) strays: Strays,
    /// `None` where paths must carry all but the direct light.
    pub(super) walls: Option<Walls>,
    /// The fluence that a line of weight 1 leaves in a pixel.
    pub(super) ink: f64,
    is_pinpoint: bool,
}

impl Groundwork {
    pub fn new(scene: &Scene, setup: &Setup, observer: &dyn Observer) -> (Self, Tally) {
        let (patches, mut probe) = (Patches::new(scene, setup), setup.probe(observer));
        let lamps = lamps(scene, setup, &patches, observer, &mut probe.tally);
        let mut arriving = vec![Rgb::BLACK; patches.sky() + 2];
        lamps.iter().for_each(|lamp| lamp.land(&patches, &mut arriving));
        let emitters = &setup.lights.emitters;
        let mut whole = vec![true; emitters.len()];
        lamps.iter().for_each(|lamp| whole[lamp.emitter] = false);
        let strays = |whole: &[bool], carry_all| {
            let whole: Vec<_> = (0..whole.len()).filter(|&emitter| whole[emitter]).collect();
            Strays::new(setup, &patches, &lamps, &whole, carry_all)
        };

        // Sweeps count no bounces.
        let (mut solved, mut is_pinpoint) = (None, false);
        if setup.world.suits_chords() && setup.plan.max_bounces >= Plan::USUAL_BOUNCES {
            let (mut by_paths, mut rough) = (whole.clone(), arriving.clone());
            let emitted = emitted(setup, &patches, &mut by_paths);
            let strays = strays(&by_paths, false);
            strays.follow(setup, &patches, 0, &mut probe, observer, &mut |found| {
                if let Found::Landing(side, flux) = found {
                    patches.land(&mut rough, side, flux);
                }
            });
            let fluxes = rough
                .iter()
                .zip(patches.all.iter().flat_map(|patch| [patch.segment.length(); 2]))
                .map(|(radiance, length)| f64::from(radiance.sum()) * length);
            let (sum, squares) =
                fluxes.fold((0.0, 0.0), |(sum, squares), flux| (sum + flux, squares + flux * flux));
            is_pinpoint = sum * sum < PINPOINT * squares && emitted[patches.sky()].peak() == 0.0;
            let light = emitted.iter().zip(&rough).map(|(&emitted, &arriving)| emitted + arriving);
            let mut lit =
                Faces::new(&scene.walls, setup, &patches, &mut probe).lit(&patches, light);
            // One pass of paths may miss a light.
            if by_paths.iter().filter(|&&by_paths| by_paths).count() > 1 {
                lit.fill(true);
            }
            solved = Walls::new(setup, &patches, emitted, &lit, &rough, &mut probe)
                .map(|walls| (strays, Some(walls)));
        }
        let (strays, walls) = solved.unwrap_or_else(|| (strays(&whole, true), None));
        let ink = ink(setup, &patches, walls.as_ref(), &strays);
        probe.tally.cut_short = 0.0;
        (Self { patches, lamps, arriving, strays, walls, ink, is_pinpoint }, probe.tally)
    }

    /// Whether bundles carry the light of the walls, and do it well.
    pub fn suits_bundles(&self) -> bool {
        self.walls.is_some() && !self.is_pinpoint
    }
}

fn lamps(
    scene: &Scene,
    setup: &Setup,
    patches: &Patches,
    observer: &dyn Observer,
    tally: &mut Tally,
) -> Vec<Lamp> {
    let emitters = &setup.lights.emitters;
    let has_wedges = |&emitter: &usize| match emitters[emitter].source {
        Source::Fan { spread, .. } => spread > 1e-6,
        Source::Beam { width, .. } => width > 1e-6 * setup.plan.frame.pitch,
        Source::Flood { .. } | Source::Wall { .. } | Source::Sky(_) => false,
    };
    let wanted: Vec<_> = (0..emitters.len()).filter(has_wedges).collect();
    if wanted.is_empty() || wanted.len() > MOST_LAMPS || setup.world.is_graded() {
        return Vec::new();
    }
    let mut is_corner = vec![false; scene.walls.points.len()];
    for (wall, ends) in scene.walls.edges.iter().enumerate() {
        let is_clear =
            matches!(setup.world.arrive(wall, Point::new(1.0, 0.0)).surface(), Surface::Medium(_));
        ends.iter()
            .for_each(|&end| is_corner[end as usize] |= !is_clear || setup.world.has_media());
    }
    let mut corners: Vec<_> = scene
        .walls
        .points
        .iter()
        .zip(is_corner)
        .filter(|found| found.1)
        .map(|found| *found.0)
        .collect();
    corners.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
    let trace = |emitter: usize| {
        let mut probe: Probe = setup.probe(observer);
        let far = 2.0
            * setup.stage.union(Bounds::around(emitters[emitter].source.middle())).size().length();
        (
            Lamp::new(&mut Viewer { setup, patches, probe: &mut probe, emitter, far }, &corners),
            probe.tally,
        )
    };
    let traced: Vec<_> = wanted.into_par_iter().map(trace).collect();
    let lamps: Vec<_> = traced
        .into_iter()
        .inspect(|(_, own)| tally.add(own))
        .filter_map(|(lamp, _)| lamp)
        .collect();
    let frame = &setup.plan.frame;
    let painted = |lamp: &Lamp| {
        let area = lamp.wedges.iter().map(|wedge| {
            let distance = wedge.sights[0].last().distance;
            distance * lamp.breadth(distance / 2.0) * (wedge.span[1] - wedge.span[0])
        });
        (area.sum::<f64>() / frame.pitch.powi(2)).min(frame.pixels() as f64)
    };
    let is_too_much = lamps.iter().map(painted).sum::<f64>()
        > MOST_PAINTED_PIXELS.max(20.0 * frame.pixels() as f64);
    if is_too_much { Vec::new() } else { lamps }
}

/// The radiance of the emitters that bundles carry, which are taken off the list of those `by_paths`.
fn emitted(setup: &Setup, patches: &Patches, by_paths: &mut [bool]) -> Vec<Rgb> {
    let (lights, mut emitted) = (&setup.lights, vec![Rgb::BLACK; patches.sky() + 2]);
    let length = |source: &Source| {
        if let Source::Wall { segment, .. } = source { segment.length() } else { 0.0 }
    };
    let total: f64 = lights.emitters.iter().map(|emitter| length(&emitter.source)).sum();
    let carries_walls = total >= SMALL_EMITTERS * setup.plan.frame.bounds().longer_side();
    for (emitter, by_paths) in lights.emitters.iter().zip(by_paths) {
        if matches!(emitter.source, Source::Sky(_)) {
            emitted[patches.sky()] =
                emitted[patches.sky()] + emitter.color * (emitter.radiance() / patches.unit) as f32;
            *by_paths = false;
        }
        *by_paths &= !(carries_walls && emitter.is_extended());
    }
    for (sides, patch) in emitted.chunks_mut(2).zip(&patches.all).filter(|_| carries_walls) {
        lights.on_wall(patch.wall).iter().for_each(|emitter| {
            sides.fill(emitter.color * (emitter.radiance() / patches.unit) as f32)
        });
    }
    emitted
}

/// Lines are drawn in integers, so a typical one should weigh about 1.
fn ink(setup: &Setup, patches: &Patches, walls: Option<&Walls>, strays: &Strays) -> f64 {
    let (frame, radiance) = (&setup.plan.frame, walls.map_or(&[][..], |walls| &walls.radiance));
    let mut levels: Vec<_> =
        radiance.iter().map(|radiance| radiance.peak()).filter(|&level| level > 0.0).collect();
    let rank = levels.len() * 9 / 10;
    let bright = if levels.is_empty() {
        0.0
    } else {
        *levels.select_nth_unstable_by(rank, f32::total_cmp).1
    };
    // A line's cost grows with its weight, so a few bright walls among very dim ones must count.
    let (mean, most) = (
        levels.iter().sum::<f32>() / levels.len().max(1) as f32,
        levels.iter().copied().fold(0.0, f32::max),
    );
    let sky = radiance.get(patches.sky()).map_or(0.0, |sky| sky.peak());
    let chord = f64::from(bright.max(mean).max(most / 1000.0).max(sky / 8.0)) * 4.0
        / setup.plan.directions() as f64;
    let path = strays.typical_flux() / frame.pitch;
    // The lighter kind decides, as far as the heavier one allows.
    let (light, heavy) = (chord.min(path), chord.max(path));
    patches.unit
        * if heavy > 0.0 { if light > 0.0 { light.max(heavy / 8.0) } else { heavy } } else { 1.0 }
}
