//! The radiance of the walls. Each side of a patch casts a fan of rays once, and then takes the mean
//! of what they see, again and again until nothing changes. So an even field is exact.

use super::gather::Gatherer;
use super::patches::{Kind, Patches};
use crate::accel::{Hit, Query, Ray};
use crate::integrators::path::Path;
use crate::integrators::probe::{Label, Probe};
use crate::integrators::sampler::{Once, Sample};
use crate::integrators::setup::Setup;
use crate::integrators::statistics::RayKind;
use crate::optics::Rgb;

/// The rays of a patch in the view, and of the least.
const RAYS: f64 = 20.0;
const FEWEST_RAYS: f64 = 3.0;
/// A pass has fewer for each patch where it would have more than this in all.
const MOST_RAYS: f64 = 2e6;
const BATCH: usize = 1024;
/// Sweeps end when the light still to come is estimated at this share of that on a typical patch.
const SETTLED: f32 = 2e-4;
/// A spot gets this many times as much from the lamps as from all else. At most this share of sides are spots.
const GLARE: f32 = 2.5;
const MOST_SPOTS: f64 = 0.05;
const MOST_SWEEPS: usize = 400;

/// The sides that scatter light, and what is known of their radiance.
pub(super) struct Walls {
    rows: Vec<Row>,
    /// Of every side, the sky and darkness: what they emit, or a rough solution to start from.
    pub radiance: Vec<Rgb>,
    /// The share of the slowest error that a sweep leaves. A pass's own noise would hide it.
    rate: f32,
}

struct Row {
    side: usize,
    rays: usize,
    emitted: Rgb,
    /// Of what arrives at this side, and at the other.
    reflected: Rgb,
    transmitted: Rgb,
}

impl Walls {
    /// `None` if they lose so little that their light does not settle.
    pub fn new(
        setup: &Setup,
        patches: &Patches,
        emitted: Vec<Rgb>,
        lit: &[bool],
        arriving: &[Rgb],
        probe: &mut Probe,
    ) -> Option<Self> {
        let share =
            |side: usize| (patches.all[side / 2].segment.length() / patches.fineness).min(1.0);
        let sides = || (0..patches.sky()).filter(|&side| lit[side] && share(side) > 0.0);
        let rays = RAYS.min(MOST_RAYS / sides().map(share).sum::<f64>());
        let row = |side: usize| {
            let arrival =
                setup.world.arrive(patches.all[side / 2].wall as usize, -patches.normal(side));
            let [reflected, transmitted] = arrival.surface().diffused();
            let rays = (rays * share(side)).max(FEWEST_RAYS) as usize;
            ((reflected + transmitted).peak() > 0.0).then_some(Row {
                side,
                rays,
                emitted: emitted[side],
                reflected,
                transmitted,
            })
        };
        let mut walls =
            Self { rows: sides().filter_map(row).collect(), radiance: emitted, rate: 0.5 };
        let mut solver = Solver::default();
        solver.cast(setup, patches, &walls, Sample::new(0, 1, 0), 2, probe);
        walls.rate = solver.settle(&walls, arriving)?;
        walls.radiance = solver.radiance;
        Some(walls)
    }
}

/// A pass's solution, by side.
#[derive(Clone, Copy)]
pub(super) struct Radiance<'a> {
    pub whole: &'a [Rgb],
    /// The same, less the spots.
    pub even: &'a [Rgb],
    /// Small bright parts, such as sun on a wall, which ordinary bundles would draw as bands.
    pub spots: &'a [(usize, Rgb)],
}

impl Radiance<'_> {
    /// What a line of sight finds at a side. Spots are drawn apart only as far as their light goes straight.
    #[inline]
    pub fn seen(&self, side: usize, path: &Path) -> Rgb {
        (if path.bounces == 0 { self.even } else { self.whole })[side] * path.weight
    }
}

/// One thread's workspace.
#[derive(Default)]
pub(super) struct Solver {
    /// What each row's rays see in clear air, and where each row's end.
    seen: Vec<u32>,
    ends: Vec<usize>,
    /// What they see by way of anything else: the row, the side and its weight.
    weighted: Vec<(u32, u32, Rgb)>,
    radiance: Vec<Rgb>,
    incoming: Vec<Rgb>,
    even: Vec<Rgb>,
    spots: Vec<(usize, Rgb)>,
}

impl Solver {
    /// `arriving` is the mean radiance that reaches each side from the lamps.
    pub fn solve(
        &mut self,
        setup: &Setup,
        patches: &Patches,
        walls: &Walls,
        arriving: &[Rgb],
        pass: u64,
        probe: &mut Probe,
    ) -> Radiance<'_> {
        self.cast(setup, patches, walls, Sample::new(setup.plan.seed, 1, pass), 1, probe);
        self.settle(walls, arriving);
        self.split(setup, patches, walls, arriving);
        Radiance { whole: &self.radiance, even: &self.even, spots: &self.spots }
    }

    /// Takes the lamps' part out of the sides that are brightest beside what they see.
    fn split(&mut self, setup: &Setup, patches: &Patches, walls: &Walls, arriving: &[Rgb]) {
        let glare = |row: &Row| {
            let (direct, all) = (arriving[row.side].sum(), self.incoming[row.side].sum());
            // A long patch far from the view would take too many lines.
            let is_fine =
                patches.all[row.side / 2].segment.length() < 16.0 * setup.plan.frame.pitch;
            (is_fine && direct > GLARE * (all - direct)).then(|| {
                (direct / (all - direct).max(1e-30), row.side, arriving[row.side] * row.reflected)
            })
        };
        let mut glaring: Vec<_> = walls.rows.iter().filter_map(glare).collect();
        glaring.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        glaring.truncate((MOST_SPOTS * walls.rows.len() as f64) as usize);
        self.spots.clear();
        self.spots.extend(glaring.into_iter().map(|(_, side, light)| (side, light)));
        self.spots.sort_unstable_by_key(|spot| spot.0);
        self.even.clone_from(&self.radiance);
        for &(side, light) in &self.spots {
            self.even[side] = (self.even[side] + light * -1.0).map(|channel| channel.max(0.0));
        }
    }

    /// Casts one in `thinning` of the rays.
    fn cast(
        &mut self,
        setup: &Setup,
        patches: &Patches,
        walls: &Walls,
        sample: Sample,
        thinning: usize,
        probe: &mut Probe,
    ) {
        self.seen.clear();
        self.ends.clear();
        self.weighted.clear();
        let (mut rays, mut hits, mut gatherer) =
            (Vec::new(), Vec::<Hit>::new(), Gatherer::new(setup, patches));
        let mut batch_row = 0;
        let (turn, shift) = (sample.once(Once::Start), sample.once(Once::Across));
        for (number, row) in walls.rows.iter().enumerate() {
            // Neighbours fill each other's gaps, and so do passes.
            let place = (row.side / 2) as f64;
            let (turn, shift) = (
                (turn + place * 0.618_033_988_7).fract(),
                (shift + place * 0.414_213_562_4).fract(),
            );
            let (patch, normal, count) = (
                &patches.all[row.side / 2],
                patches.normal(row.side),
                row.rays.div_ceil(thinning).max(2),
            );
            let start = setup.tracer.leave_wall(
                patch.wall as usize,
                patch.segment.at(0.001 + 0.998 * shift),
                normal,
            );
            let step = 2.0 / count as f64;
            rays.extend((0..count).map(|ray| {
                let sin = (ray as f64 + 1e-6 + 0.999_998 * turn) * step - 1.0;
                Ray::from_cell(
                    start.origin,
                    normal * (1.0 - sin * sin).sqrt() + normal.left() * sin,
                    start.cell,
                )
            }));
            self.ends.push(self.seen.len() + rays.len());
            if rays.len() >= BATCH || number + 1 == walls.rows.len() {
                let (first, ends) = (self.seen.len(), &self.ends);
                let row_of = |ray: usize| {
                    (batch_row + ends[batch_row..].partition_point(|&end| end <= ray)) as u32
                };
                probe.cast(Query::Nearest, &mut rays, &mut hits, |ray| {
                    Label::new(RayKind::Gather, (first + ray) as u64, 0)
                });
                for (ray, hit) in rays.drain(..).zip(&hits) {
                    let side = match setup.tracer.like_wall(hit).map(|wall| patches.line(wall)) {
                        Some(line) if line.kind == Kind::Matt => {
                            patches.side_hit(line, &ray, hit.distance)
                        }
                        None => patches.sky(),
                        Some(_) => {
                            let (row, own) =
                                (row_of(self.seen.len()), sample.beside(self.seen.len() as u64));
                            gatherer.adopt(row as usize, &ray, hit, own, |side, path| {
                                self.weighted.push((row, side as u32, path.weight))
                            });
                            patches.sky() + 1
                        }
                    };
                    self.seen.push(side as u32);
                }
                batch_row = number + 1;
                gatherer.run(probe, |row, side, path| {
                    self.weighted.push((row as u32, side as u32, path.weight))
                });
            }
        }
        self.weighted.sort_by_key(|entry| entry.0);
    }

    /// By Gauss and Seidel's sweeps. Gives the rate at which they end, or `None` if that takes too many.
    fn settle(&mut self, walls: &Walls, arriving: &[Rgb]) -> Option<f32> {
        self.radiance.clone_from(&walls.radiance);
        self.incoming.clear();
        self.incoming.extend(arriving);
        let mut last_change = f32::INFINITY;
        for _ in 0..MOST_SWEEPS {
            let (mut start, mut weighted, mut squares) = (0, self.weighted.iter().peekable(), 0.0);
            for (number, (row, &end)) in (0..).zip(walls.rows.iter().zip(&self.ends)) {
                let of = |side: u32| self.radiance[side as usize];
                let (fours, rest) = self.seen[start..end].as_chunks();
                let mut sum = fours.iter().fold(Rgb::BLACK, |sum, &[a, b, c, d]| {
                    sum + ((of(a) + of(b)) + (of(c) + of(d)))
                });
                sum = rest.iter().fold(sum, |sum, &side| sum + of(side));
                while let Some(&(_, side, weight)) = weighted.next_if(|entry| entry.0 == number) {
                    sum = sum + of(side) * weight;
                }
                self.incoming[row.side] = arriving[row.side] + sum * ((end - start) as f32).recip();
                let new = row.emitted
                    + self.incoming[row.side] * row.reflected
                    + self.incoming[row.side ^ 1] * row.transmitted;
                // Light that fades through many rooms would reach numbers that processors are slow with.
                let new = new.map(|channel| if channel < 1e-20 { 0.0 } else { channel });
                let old = std::mem::replace(&mut self.radiance[row.side], new).sum();
                // Dim rooms count as much as bright ones, down to where nobody could see them.
                squares += ((new.sum() - old) / (new.sum() + 1e-6)).powi(2).min(1.0);
                start = end;
            }
            let change = (squares / walls.rows.len().max(1) as f32).sqrt();
            let rate = (change / last_change).clamp(walls.rate, 0.999);
            if change * rate / (1.0 - rate) < SETTLED {
                return Some(rate);
            }
            last_change = change;
        }
        None
    }
}
