//! Carries the walls' radiance into the picture along bundles of parallel lines.
//!
//! A line runs through the whole view, and walls cut it into chords. Each chord is drawn once, with the
//! radiance of both its ends. The lines of a bundle are one pixel apart, so every pixel gets the same
//! length of them, and the only noise left is that of the directions.

use std::f64::consts::PI;

use super::gather::Gatherer;
use super::patches::{Kind, Patches};
use super::solve::Radiance;
use crate::accel::{Cell, Hit, Query, Ray};
use crate::film::{Dither, Frame, Strokes};
use crate::geometry::Point;
use crate::integrators::haste::Haste;
use crate::integrators::probe::{Label, Observer, Probe};
use crate::integrators::sampler::{Each, Once, Sample};
use crate::integrators::setup::Setup;
use crate::integrators::statistics::RayKind;
use crate::optics::{Medium, Rgb};

/// A small picture gets several lines to a pixel, to have this many across it.
const FEWEST_LINES: usize = 256;

/// How far a pass's directions are turned, as a share of their step: between those of the passes before.
pub(super) fn turn_of(pass: u64, seed: u64) -> f64 {
    (Sample::new(seed, 2, 0).once(Once::Start) + pass.reverse_bits() as f64 / 2_f64.powi(64))
        .fract()
}

/// How far apart the lines of a bundle are, in pixels.
pub(super) fn spacing(direction: Point, frame: &Frame) -> f64 {
    direction.x.abs().max(direction.y.abs())
        / FEWEST_LINES.div_ceil(frame.width.max(frame.height)) as f64
}

#[derive(Clone, Copy)]
struct Line {
    /// The radiance that it carries forward.
    carried: Rgb,
    /// How far its chord has come through invisible walls.
    run: f64,
    /// From the chord's start to the edge of the view.
    left: f64,
}

/// A chord that ends on something other than a matt wall, and waits for what is seen there.
struct Pending<'a> {
    start: Point,
    length: f64,
    forward: Rgb,
    backward: Rgb,
    medium: Option<&'a Medium>,
}

pub(super) struct Sweep<'a, 'probe> {
    setup: &'a Setup,
    patches: &'a Patches,
    radiance: Radiance<'a>,
    /// From radiance to the canvas's units.
    scale: f32,
    probe: &'a mut Probe<'probe>,
    gatherer: Gatherer<'a>,
    lines: Vec<Line>,
    rays: Vec<Ray>,
    hits: Vec<Hit>,
    pending: Vec<Pending<'a>>,
    meetings: Vec<(Kind, usize)>,
    ends: Vec<[Rgb; 2]>,
    onward: Vec<Ray>,
    /// Numbers the chords, for their dither.
    drawn: u64,
}

impl<'a, 'probe> Sweep<'a, 'probe> {
    pub fn new(
        setup: &'a Setup,
        patches: &'a Patches,
        radiance: Radiance<'a>,
        scale: f32,
        probe: &'a mut Probe<'probe>,
    ) -> Self {
        let (lines, rays, hits, pending, meetings, ends, onward, drawn) = Default::default();
        Self {
            setup,
            patches,
            radiance,
            scale,
            probe,
            gatherer: Gatherer::new(setup, patches),
            lines,
            rays,
            hits,
            pending,
            meetings,
            ends,
            onward,
            drawn,
        }
    }

    /// Draws a pass's bundles.
    pub fn draw(
        &mut self,
        pass: u64,
        observer: &dyn Observer,
        strokes: &mut Strokes,
        mut costs: Option<&mut Strokes>,
    ) {
        let (count, seed) = (self.setup.plan.directions(), self.setup.plan.seed);
        let turn = turn_of(pass, seed);
        self.drawn = pass << 32;
        let mut haste = Haste::new(count, seed);
        for step in 0..count {
            haste.tighten(observer);
            if !haste.keeps(pass * count + step) {
                continue;
            }
            let direction = Point::from_angle(PI * (step as f64 + turn) / count as f64);
            let sample = Sample::new(seed, 3, pass * count + step);
            let weight = self.scale
                * haste.weight()
                * (self.start(direction, sample) * PI / count as f64) as f32;
            while !self.lines.is_empty() {
                self.probe.cast(Query::Nearest, &mut self.rays, &mut self.hits, |_| {
                    Label::new(RayKind::Bundle, sample.index, 0)
                });
                if let Some(costs) = &mut costs {
                    for (index, (ray, hit)) in self.rays.iter().zip(&self.hits).enumerate() {
                        costs.add_cost(ray, hit.distance, self.probe.cost(index));
                    }
                }
                self.advance(direction, sample, weight, strokes);
                self.finish(direction, sample, weight, strokes);
            }
        }
    }

    /// Starts the lines at the edge of the view, and gives their spacing in pixels.
    fn start(&mut self, direction: Point, sample: Sample) -> f64 {
        let (frame, walls) = (&self.setup.plan.frame, self.setup.tracer.bounds());
        let (view, spacing) = (frame.bounds(), spacing(direction, frame));
        let (across, size) = (direction.left(), view.size());
        let half = (size.x * across.x.abs() + size.y * across.y.abs()) / 2.0;
        let (behind, shift) = (view.center() - direction * size.length(), sample.once(Once::Start));
        let mut cell = Cell::UNKNOWN;
        for line in 0..(2.0 * half / (spacing * frame.pitch)).ceil() as usize {
            let through = behind + across * ((line as f64 + shift) * spacing * frame.pitch - half);
            let Some((enter, leave)) = view.clip_ray(through, direction) else { continue };
            // A wall on the view's very edge must be ahead.
            let margin = 1e-3 * frame.pitch;
            let origin = through + direction * (enter - margin);
            cell = self.probe.cell_near(origin, cell);
            let mut carried = self.radiance.even[self.patches.sky()];
            if walls.clip_ray(origin, -direction).is_some() {
                self.gatherer.push(
                    self.lines.len(),
                    Ray::from_cell(origin, -direction, cell),
                    sample,
                    Rgb::WHITE,
                );
                carried = Rgb::BLACK;
            }
            self.lines.push(Line { carried, run: 0.0, left: leave - enter + margin });
            self.rays.push(Ray::from_cell(origin, direction, cell));
        }
        let (lines, radiance) = (&mut self.lines, self.radiance);
        self.gatherer.run(self.probe, |line, side, path| {
            lines[line].carried = lines[line].carried + radiance.seen(side, path)
        });
        spacing
    }

    /// Takes every line to its next wall. A gatherer's slot is twice a line's number, or one more than
    /// twice a pending chord's.
    fn advance(&mut self, direction: Point, sample: Sample, weight: f32, strokes: &mut Strokes) {
        let (Setup { tracer, world, .. }, patches, radiance) =
            (self.setup, self.patches, self.radiance);
        // Loops this short let the processor fetch for many lines at once.
        self.meetings.clear();
        self.meetings.extend(self.rays.iter().zip(&self.hits).map(|(ray, hit)| {
            let line = tracer.like_wall(hit).map(|wall| patches.line(wall));
            line.map_or((Kind::Matt, patches.sky()), |line| {
                (line.kind, patches.side_hit(line, ray, hit.distance))
            })
        }));
        self.ends.clear();
        self.ends.extend(
            self.meetings.iter().map(|&(_, side)| [radiance.even[side], radiance.even[side ^ 1]]),
        );
        self.onward.clear();
        self.onward.extend(
            self.rays.iter().zip(&self.hits).map(|(ray, hit)| tracer.bounce(ray, hit, direction)),
        );
        let mut kept = 0;
        for (index, hit) in self.hits.iter().enumerate() {
            let (Line { carried, run, left }, ray) = (self.lines[index], self.rays[index]);
            let (start, length) = (ray.at(-run), run + hit.distance);
            let ((kind, _), [ahead, beyond]) = (self.meetings[index], self.ends[index]);
            let onward = self.onward[index];
            let mut next = Line { carried: beyond, run: 0.0, left: left - length };
            match kind {
                Kind::Matt => {
                    let both = carried + ahead;
                    if both.peak() > 0.0 {
                        self.drawn += 1;
                        strokes.add(
                            start,
                            direction,
                            length,
                            both * weight,
                            Dither::of(self.drawn),
                        );
                    }
                }
                Kind::Invisible => next = Line { carried, run: length, left },
                Kind::Other => {
                    let wall = tracer.like_wall(hit).unwrap_or_default();
                    let arrival = world.arrive(wall, direction);
                    let (medium, through) =
                        (arrival.medium(), arrival.unpolarized_transparency(ray.at(hit.distance)));
                    let arriving =
                        medium.map_or(carried, |medium| carried * medium.transmittance(length));
                    next.carried = next.carried + arriving * through;
                    let slot = 2 * self.pending.len() + 1;
                    self.pending.push(Pending {
                        start,
                        length,
                        forward: carried,
                        backward: ahead,
                        medium,
                    });
                    self.gatherer.push(slot, onward, sample, through);
                    self.gatherer.push_turned(slot, &arrival, &ray, hit, sample);
                    if next.left > 0.0 {
                        self.gatherer.push_turned(
                            2 * kept,
                            &world.arrive(wall, -direction),
                            &ray,
                            hit,
                            sample,
                        );
                    }
                }
            }
            (self.lines[kept], self.rays[kept]) = (next, onward);
            kept += usize::from(next.left > 0.0);
        }
        self.lines.truncate(kept);
        self.rays.truncate(kept);
    }

    /// Draws the pending chords.
    fn finish(&mut self, direction: Point, sample: Sample, weight: f32, strokes: &mut Strokes) {
        let (lines, pending, radiance) = (&mut self.lines, &mut self.pending, self.radiance);
        self.gatherer.run(self.probe, |slot, side, path| {
            let sum = if slot % 2 == 0 {
                &mut lines[slot / 2].carried
            } else {
                &mut pending[slot / 2].backward
            };
            *sum = *sum + radiance.seen(side, path);
        });
        for Pending { start, length, forward, backward, medium } in pending.drain(..) {
            self.drawn += 1;
            let dither = Dither::of(self.drawn);
            let Some(medium) = medium else {
                strokes.add(start, direction, length, (forward + backward) * weight, dither);
                continue;
            };
            for (from, way, light) in
                [(start, direction, forward), (start + direction * length, -direction, backward)]
            {
                medium.fly(light * weight, length, 0.0).for_each_step(
                    sample.each(0, Each::Fade),
                    dither.faintest(),
                    |near, far, weight| {
                        strokes.add(from + way * near, way, far - near, weight, dither);
                    },
                );
            }
        }
    }
}
