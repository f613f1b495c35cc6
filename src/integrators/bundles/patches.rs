//! The walls, cut into patches over which radiance is taken to be even.
//!
//! Patch `p` has two sides: `2p` on the left of its line, and `2p + 1` on the right. Nothing meets a line
//! between its ends, so no patch lies in two rooms.

use std::f64::consts::TAU;

use crate::accel::Ray;
use crate::geometry::{Point, Segment};
use crate::integrators::setup::Setup;
use crate::optics::{Rgb, Surface};
use crate::scene::Scene;
use crate::tracing::lines_of_scene;

/// A patch in the view is this many pixels long, in a picture of an ordinary size.
const PIXELS: f64 = 2.0;
/// Away from the view, it is this share of its distance longer.
const GROWTH: f64 = 0.02;
/// Patches grow where there would be more than this beside one for each line.
const MOST: f64 = 400_000.0;

pub(super) struct Patches {
    pub all: Vec<Patch>,
    /// By the number that `Tracer::like_wall` gives; the other walls have none.
    lines: Vec<Line>,
    /// Where each patch starts along its line, with the line as long as its number of patches.
    starts: Vec<f64>,
    /// The length of a patch in the view.
    pub fineness: f64,
    /// The radiance that is stored as 1.
    pub unit: f64,
}

pub(super) struct Patch {
    /// It runs the way that its line and its wall do.
    pub segment: Segment,
    pub wall: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Line {
    origin: Point,
    /// Scaled to count patches.
    along: Point,
    first: u32,
    last: u32,
    /// Its patches differ in length.
    is_graded: bool,
    pub kind: Kind,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Kind {
    /// It only diffuses, in clear air.
    Matt,
    /// It does nothing at all.
    Invisible,
    #[default]
    Other,
}

impl Patches {
    pub fn new(scene: &Scene, setup: &Setup) -> Self {
        let (walls, view, merged) =
            (&scene.walls, setup.plan.frame.bounds(), lines_of_scene(scene));
        let size = view.longer_side();
        let fewest = if setup.plan.frame.width < 256 { 256.0 } else { 512.0 };
        let coarsest = walls.bounds().longer_side() / 256.0;
        let within = |wall| {
            let Segment { a, b } = walls.segment(wall);
            (view.clamp(b) - view.clamp(a)).length()
        };
        let fineness =
            (PIXELS * setup.plan.frame.pitch).clamp(size / 1500.0, size / fewest).min(coarsest);
        let fineness = fineness.max((0..walls.len()).map(within).sum::<f64>() / MOST);
        let coarsest = coarsest
            .max(fineness)
            .max((0..walls.len()).map(|wall| walls.segment(wall).length()).sum::<f64>() / MOST);
        let length_at =
            |at: Point| (fineness + GROWTH * (at - view.clamp(at)).length()).min(coarsest);

        let unit = setup.lights.power() / (TAU * setup.stage.longer_side());
        let (all, starts) = Default::default();
        let mut patches =
            Self { all, lines: vec![Line::default(); walls.len()], starts, fineness, unit };
        for (&line, &wall) in merged.segments.iter().zip(&merged.lowest_wall) {
            let cut = patches.cut(line, wall, length_at);
            patches.lines[wall as usize] = Line { kind: kind(setup, wall as usize, line), ..cut };
        }
        patches
    }

    fn cut(&mut self, line: Segment, wall: u32, length_at: impl Fn(Point) -> f64) -> Line {
        let (length, mut ends) = (line.length(), vec![0.0]);
        let is_graded = length_at(line.a).max(length_at(line.b)) > 1.5 * self.fineness;
        while let Some(&done) = ends.last().filter(|&&done| done < 1.0) {
            // What is left is shared evenly.
            let count = if is_graded {
                ((1.0 - done) * length / length_at(line.at(done))).ceil()
            } else {
                (length / self.fineness).ceil() - (ends.len() - 1) as f64
            };
            ends.push(if count > 1.0 { done + ((1.0 - done) / count).max(1e-15) } else { 1.0 });
        }
        let (first, count) = (self.all.len() as u32, (ends.len() - 1) as f64);
        self.all.extend(ends.array_windows().map(|&[from, to]| Patch {
            segment: Segment { a: line.at(from), b: line.at(to) },
            wall,
        }));
        self.starts.extend(ends.array_windows().map(|&[from, _]| from * count));
        let along = line.vector() * (count / (length * length));
        Line {
            origin: line.a,
            along,
            first,
            last: self.all.len() as u32 - 1,
            is_graded,
            kind: Kind::Other,
        }
    }

    #[inline]
    pub fn line(&self, wall: usize) -> &Line {
        &self.lines[wall]
    }

    /// The side that a ray meets, `distance` along it.
    #[inline]
    pub fn side_hit(&self, line: &Line, ray: &Ray, distance: f64) -> usize {
        let place = (ray.at(distance) - line.origin).dot(line.along);
        let (first, last) = (line.first as usize, line.last as usize);
        let patch = if line.is_graded {
            first + self.starts[first + 1..=last].partition_point(|&start| start <= place)
        } else {
            (first + place as u32 as usize).min(last)
        };
        2 * patch + usize::from(line.along.cross(ray.direction) > 0.0)
    }

    /// The number that stands for the sky among the sides. The one after it stands for darkness.
    pub fn sky(&self) -> usize {
        2 * self.all.len()
    }

    /// The unit normal of a side.
    pub fn normal(&self, side: usize) -> Point {
        self.all[side / 2].segment.vector().normalized().left()
            * if side.is_multiple_of(2) { 1.0 } else { -1.0 }
    }

    /// Adds a flux, in units of [`Self::unit`], to the mean radiance that arrives at a side.
    #[inline]
    pub fn land(&self, arriving: &mut [Rgb], side: usize, flux: Rgb) {
        let length = self.all[side / 2].segment.length();
        if length > 0.0 {
            arriving[side] = arriving[side] + flux * (0.5 / length) as f32;
        }
    }
}

fn kind(setup: &Setup, wall: usize, line: Segment) -> Kind {
    let normal = line.vector().normalized().left();
    let sides = [normal, -normal].map(|direction| setup.world.arrive(wall, direction));
    match sides[0].surface() {
        _ if sides.iter().any(|side| side.medium().is_some()) => Kind::Other,
        Surface::Medium(_) if setup.lights.on_wall(wall as u32).is_none() => Kind::Invisible,
        surface if surface.lambertian().is_some() => Kind::Matt,
        _ => Kind::Other,
    }
}
