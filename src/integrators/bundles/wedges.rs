//! Exactly what a fan or a beam sees, found with rays.
//!
//! Two rays that meet different walls are bisected until they are a hair apart. Two that meet the same
//! walls bound a wedge, and anything else in it must have a corner there: each such corner gets rays too.

use std::f64::consts::TAU;

use super::patches::Patches;
use super::sights::{NO_WALL, Sight, Viewer};
use crate::geometry::{Bounds, Point};
use crate::optics::{Emission, Rgb, Source};

/// The rays to begin with. No wedge is much wider than the space between two of them.
const FIRST: usize = 32;
/// How far off a shadow's edge may be, in pixels.
const HAIR: f64 = 1e-3;
/// By how much the light through a pane may vary across a wedge.
const EVEN: f32 = 0.002;

/// A light, and all that it shines straight onto.
pub(super) struct Lamp {
    pub emitter: usize,
    pub source: Source,
    pub power: f64,
    pub color: Rgb,
    /// In order, with no gaps.
    pub wedges: Vec<Wedge>,
}

pub(super) struct Wedge {
    /// Its share of the light, which goes a hair past its outermost sights.
    pub span: [f64; 2],
    pub sights: [Sight; 2],
}

impl Wedge {
    pub fn layers(&self) -> usize {
        self.sights[0].stops.len()
    }

    /// The share of the light that arrives at a stop, which is none past the last.
    pub fn weight(&self, layer: usize) -> Rgb {
        let of = |sight: &Sight| sight.stops.get(layer).map_or(Rgb::BLACK, |stop| stop.weight);
        (of(&self.sights[0]) + of(&self.sights[1])) * 0.5
    }
}

impl Lamp {
    /// `corners` are the ends of all walls that do anything, by rising x. `None` for a light in a medium.
    pub fn new(viewer: &mut Viewer, corners: &[Point]) -> Option<Self> {
        let light = &viewer.setup.lights.emitters[viewer.emitter];
        let mut lamp = Self {
            emitter: viewer.emitter,
            source: light.source,
            power: light.power,
            color: light.color,
            wedges: Vec::new(),
        };
        let hair = HAIR
            * viewer
                .setup
                .plan
                .frame
                .pitch
                .min(viewer.patches.fineness.max(1e-3 * viewer.setup.plan.frame.pitch));
        // Off the round angles, where corners tend to be.
        let first =
            (0..FIRST).map(|step| (step as f64 + 0.371) / FIRST as f64).chain([1e-9, 1.0 - 1e-9]);
        let mut sights = Vec::new();
        lamp.refine(viewer, &mut sights, first.collect(), hair)?;
        let beside = |&corner: &Point| {
            let (u, distance) = lamp.place_of(corner);
            let step = 0.25 * hair / lamp.breadth(distance);
            (0.0 < u && u < 1.0 && lamp.holds(u, distance))
                .then_some([(u - step).max(0.5 * u), (u + step).min(0.5 + 0.5 * u)])
        };
        let reach = Bounds::around(
            lamp.wedges
                .iter()
                .flat_map(|wedge| {
                    [0, 1].map(|end| {
                        [
                            lamp.corner(wedge, end, wedge.layers() - 1),
                            lamp.ray(wedge.span[end]).origin,
                        ]
                    })
                })
                .flatten(),
        );
        let near = corners[corners.partition_point(|at| at.x < reach.min.x)..]
            .iter()
            .take_while(|at| at.x <= reach.max.x);
        let inside: Vec<_> =
            near.filter(|&&at| reach.contains(at)).filter_map(beside).flatten().collect();
        lamp.refine(viewer, &mut sights, inside, hair)?;
        Some(lamp)
    }

    /// Adds sights at `places`, and between any that differ.
    fn refine(
        &mut self,
        viewer: &mut Viewer,
        sights: &mut Vec<Sight>,
        mut places: Vec<f64>,
        hair: f64,
    ) -> Option<()> {
        while !places.is_empty() {
            sights.extend(viewer.look(&places)?);
            sights.sort_by(|a, b| a.u.total_cmp(&b.u));
            thin(sights);
            let is_apart = |[a, b]: &&[Sight; 2]| {
                let distance = a.last().distance.max(b.last().distance);
                (b.u - a.u) * self.breadth(distance) > hair && b.u - a.u > 1e-14 && !is_even(a, b)
            };
            // Three rays at a time halve the number of rounds.
            let between =
                |[a, b]: &[Sight; 2]| [0.25, 0.5, 0.75].map(|share| a.u + (b.u - a.u) * share);
            places = sights.array_windows().filter(is_apart).flat_map(between).collect();
        }
        self.wedges.clear();
        for alike in sights.chunk_by(Sight::meets_the_same) {
            let pairs = alike.iter().zip(&alike[usize::from(alike.len() > 1)..]);
            self.wedges.extend(
                pairs.map(|(a, b)| Wedge { span: [0.0, 1.0], sights: [a.clone(), b.clone()] }),
            );
        }
        for next in 1..self.wedges.len() {
            let border = (self.wedges[next - 1].sights[1].u + self.wedges[next].sights[0].u) / 2.0;
            (self.wedges[next - 1].span[1], self.wedges[next].span[0]) = (border, border);
        }
        Some(())
    }

    pub fn ray(&self, u: f64) -> Emission {
        self.source.emit(u, || 0.0)
    }

    /// The width of the whole light at some distance.
    pub fn breadth(&self, distance: f64) -> f64 {
        match self.source {
            Source::Fan { spread, .. } => spread * distance,
            Source::Beam { width, .. } => width,
            Source::Flood { .. } | Source::Wall { .. } | Source::Sky(_) => 0.0,
        }
    }

    /// The ray through a point, which may be outside the light, and the distance along it.
    pub fn place_of(&self, point: Point) -> (f64, f64) {
        let Emission { origin, direction } = self.ray(0.5);
        let (ahead, aside) = (direction.dot(point - origin), direction.cross(point - origin));
        match self.source {
            Source::Fan { spread, .. } => {
                (0.5 + aside.atan2(ahead) / spread.min(TAU), ahead.hypot(aside))
            }
            _ => (0.5 + aside / self.breadth(0.0), ahead),
        }
    }

    /// Where one edge of a wedge meets a layer.
    pub fn corner(&self, wedge: &Wedge, end: usize, layer: usize) -> Point {
        let Emission { origin, direction } = self.ray(wedge.span[end]);
        origin + direction * wedge.sights[end].stops[layer].distance
    }

    pub fn wedge_at(&self, u: f64) -> usize {
        self.wedges.partition_point(|wedge| wedge.span[1] < u).min(self.wedges.len() - 1)
    }

    /// How far a ray in a wedge goes to a layer.
    pub fn distance(&self, wedge: &Wedge, layer: usize, u: f64) -> f64 {
        let [first, last] = wedge.sights.each_ref().map(|sight| sight.stops[layer].distance);
        let share =
            ((u - wedge.sights[0].u) / (wedge.sights[1].u - wedge.sights[0].u)).clamp(0.0, 1.0);
        match self.source {
            _ if wedge.sights[0].u == wedge.sights[1].u || first == 0.0 || last == 0.0 => first,
            Source::Fan { spread, .. } => {
                let angle = spread * (wedge.sights[1].u - wedge.sights[0].u);
                angle.sin() / ((angle * (1.0 - share)).sin() / first + (angle * share).sin() / last)
            }
            _ => first + (last - first) * share,
        }
    }

    /// Whether a point is inside a wedge, and on none of its walls.
    fn holds(&self, u: f64, distance: f64) -> bool {
        let wedge = &self.wedges[self.wedge_at(u)];
        let mut layers =
            (0..wedge.layers()).rev().map(|layer| self.distance(wedge, layer, u) / distance - 1.0);
        distance > 0.0
            && layers.next().is_some_and(|behind| behind > 1e-9)
            && layers.all(|off| off.abs() > 1e-9)
    }

    /// Shares out the light among the patches that it falls on.
    pub fn land(&self, patches: &Patches, arriving: &mut [Rgb]) {
        for wedge in &self.wedges {
            let flux =
                self.color * (self.power * (wedge.span[1] - wedge.span[0]) / patches.unit) as f32;
            let [from, to] = wedge.sights.each_ref().map(|sight| sight.u);
            for layer in
                (0..wedge.layers()).filter(|&layer| wedge.sights[0].stops[layer].wall != NO_WALL)
            {
                let [first, last] =
                    wedge.sights.each_ref().map(|sight| sight.stops[layer].side as usize);
                let (mut side, mut done) = (first, 0.0);
                loop {
                    let segment = patches.all[side / 2].segment;
                    let end = (self.place_of(if last > first { segment.b } else { segment.a }).0
                        - from)
                        / (to - from);
                    let reached = if side == last { 1.0 } else { end.max(done).min(1.0) };
                    patches.land(
                        arriving,
                        side,
                        flux * wedge.weight(layer) * (reached - done) as f32,
                    );
                    if side == last {
                        break;
                    }
                    (side, done) = (
                        if last > first { side + 2 } else { side.saturating_sub(2).max(last) }
                            .min(first.max(last)),
                        reached,
                    );
                }
            }
        }
    }
}

fn is_even(a: &Sight, b: &Sight) -> bool {
    let [one, other] = [a, b].map(|sight| sight.last().weight.peak());
    a.meets_the_same(b) && (one - other).abs() <= EVEN * one.max(other).max(0.05)
}

/// Drops the sights that tell nothing that their neighbours do not.
fn thin(sights: &mut Vec<Sight>) {
    let mut kept = 1;
    for index in 1..sights.len() {
        let (before, own) = (&sights[kept - 1], &sights[index]);
        let is_needless = sights.get(index + 1).is_some_and(|after| {
            (after.u - before.u) * FIRST as f64 <= 1.01
                && is_even(before, own)
                && is_even(before, after)
        });
        if !is_needless {
            sights.swap(kept, index);
            kept += 1;
        }
    }
    sights.truncate(kept);
}
