//! What the trees share for tracing many rays at once.
//!
//! One ray at a time, a tree spends most of its time on mispredicted branches and on waiting for its
//! own arithmetic. So the work is cut into small stages with no branches, each run over a list of the
//! rays that need it. A ray that comes within rounding of a decision is marked, and traced again alone.

use wide::f32x4;

use super::block::Block;
use super::frame::Frame;
use super::nearest::{extent, reach_and_slant};
use super::ray::{NO_LINE, Place};
use super::{Cell, Hit, Query, Ray};
use crate::geometry::Segment;

/// Rays in a wave, so that a `u8` numbers them.
pub(super) const WAVE: usize = 256;
/// Fewer rays than this are quicker one by one.
pub(super) const LEAST_WAVE: usize = 8;
/// Generously covers the error of a side test or a distance in local coordinates.
const LOCAL_ERROR: f32 = 1e-6;
/// Beyond any distance in local coordinates.
const FAR: f32 = 2.0;

/// At most one entry for each ray.
pub(super) struct List<T> {
    items: [T; 2 * WAVE],
    len: usize,
}

impl<T: Copy + Default> List<T> {
    pub fn new() -> Self {
        Self { items: [T::default(); _], len: 0 }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline(always)]
    pub fn push_if(&mut self, wanted: bool, item: T) {
        self.items[self.len % (2 * WAVE)] = item;
        self.len += usize::from(wanted);
    }

    /// Replaces each item with what `work` gives, and keeps it if `work` says so.
    #[inline(always)]
    pub fn sweep(&mut self, mut work: impl FnMut(T) -> (bool, T)) {
        let mut kept = 0;
        for index in 0..self.len {
            let (keep, item) = work(self.items[index % (2 * WAVE)]);
            self.items[kept % (2 * WAVE)] = item;
            kept += usize::from(keep);
        }
        self.len = kept;
    }

    #[inline(always)]
    pub fn drain(&mut self) -> impl Iterator<Item = T> {
        self.items[..std::mem::take(&mut self.len)].iter().copied()
    }
}

/// A ray's first hit so far.
#[derive(Clone, Copy)]
pub(super) struct Best {
    pub distance: f64,
    /// How far `distance` may be from the truth.
    pub error: f64,
    pub line: u32,
}

const NOTHING: Best = Best { distance: f64::INFINITY, error: 0.0, line: NO_LINE };

pub(super) struct Wave<'a> {
    frame: &'a Frame,
    lines: &'a [Segment],
    blocks: &'a [Block],
    query: Query,
    /// Covers a ray from anywhere in the domain.
    pub tolerance: f64,
    pub local_tolerance: f32,
    /// Each ray's `x, y, dx, dy` in local coordinates.
    pub local: [[f32; 4]; WAVE],
    /// The local distance beyond which lines need no test; negative once a ray wants no more.
    pub horizons: [f32; WAVE],
    /// With a spare entry, to store to instead of branching.
    pub best: [Best; WAVE + 1],
    pub doubtful: [bool; WAVE],
    /// Rays, each with a block to test.
    pub tests: List<(u8, u32)>,
    /// Rays, each with a block and its lanes that need an exact test.
    suspects: List<(u8, u8, u32)>,
}

impl<'a> Wave<'a> {
    pub fn new(frame: &'a Frame, lines: &'a [Segment], blocks: &'a [Block], query: Query) -> Self {
        let tolerance = frame.tolerance_from(frame.bounds.min);
        Self {
            frame,
            lines,
            blocks,
            query,
            tolerance,
            local_tolerance: LOCAL_ERROR + (tolerance * frame.scale) as f32,
            local: [[0.0; 4]; _],
            horizons: [0.0; _],
            best: [NOTHING; _],
            doubtful: [false; _],
            tests: List::new(),
            suspects: List::new(),
        }
    }

    /// Takes in a ray, and says whether it can be traced in the wave.
    #[inline(always)]
    pub fn admit(&mut self, number: u8, ray: &Ray) -> bool {
        let (index, [x, y]) = (usize::from(number), self.frame.local(ray.origin));
        let is_fit =
            self.frame.bounds.contains(ray.origin) && ray.direction.dot(ray.direction) < 2.0;
        self.local[index] = [x, y, ray.direction.x as f32, ray.direction.y as f32];
        self.horizons[index] = self.horizon_at(ray.limit);
        self.best[index] = NOTHING;
        self.doubtful[index] = !is_fit;
        is_fit
    }

    #[inline(always)]
    pub fn horizon_at(&self, distance: f64) -> f32 {
        let local = (distance * self.frame.scale) as f32 + self.local_tolerance;
        if local < FAR { local } else { FAR }
    }

    /// Runs the waiting tests, each through all the blocks of its leaf.
    #[inline(always)]
    pub fn run_tests(&mut self, rays: &[Ray]) {
        let (blocks, tolerance) = (self.blocks, f32x4::splat(self.local_tolerance));
        while !self.tests.is_empty() {
            self.tests.sweep(
                #[inline(always)]
                |(number, index)| {
                    let (block, ray) = (&blocks[index as usize], usize::from(number));
                    let lanes = block.sift(&self.local[ray], self.horizons[ray], tolerance);
                    self.suspects.push_if(lanes != 0, (number, lanes as u8, index));
                    (block.has_more(), (number, index + 1))
                },
            );
            while !self.suspects.is_empty() {
                self.test_suspects(rays);
            }
        }
    }

    /// Tests each ray's first suspect as `Nearest::offer` does, where that needs no exact predicate.
    #[inline(always)]
    fn test_suspects(&mut self, rays: &[Ray]) {
        let (tolerance, scale) = (self.tolerance, self.frame.scale);
        let slack = if self.query == Query::Any { f32::NEG_INFINITY } else { self.local_tolerance };
        self.suspects.sweep(
            #[inline(always)]
            |(number, lanes, block)| {
                let index = usize::from(number);
                let (ray, best) = (&rays[index], self.best[index]);
                let line = self.blocks[block as usize].line(lanes.trailing_zeros() as usize);
                let segment = &self.lines[line as usize];
                let [a, b] =
                    [segment.a, segment.b].map(|end| ray.direction.cross(end - ray.origin));
                let (reach, slant) = reach_and_slant(ray, segment);
                let margin = tolerance * extent(segment.vector());
                let (distance, error) = (reach / slant, margin / slant.abs());

                let is_new = (line != ray.line) & (line != best.line);
                let crosses = a.is_sign_negative() != b.is_sign_negative();
                let is_hit = is_new & crosses & (distance > 0.0) & (distance <= ray.limit);
                let is_unclear =
                    (a.abs() <= tolerance) | (b.abs() <= tolerance) | (reach.abs() < margin);
                let is_tie = (distance - best.distance).abs() <= error + best.error;
                self.doubtful[index] |= is_new & is_unclear | is_hit & is_tie;
                let is_first = is_hit & (distance < best.distance);
                self.best[std::hint::select_unpredictable(is_first, index, WAVE)] =
                    Best { distance, error, line };
                let horizon = (((distance + error) * scale) as f32 + slack).to_bits();
                self.horizons[index] = f32::from_bits(std::hint::select_unpredictable(
                    is_first,
                    horizon,
                    self.horizons[index].to_bits(),
                ));
                let rest = lanes & lanes.wrapping_sub(1);
                (rest != 0, (number, rest, block))
            },
        );
    }

    /// Writes the hits, each with its `cell`. Marked rays are traced `alone`.
    #[inline(always)]
    pub fn finish(
        &self,
        rays: &[Ray],
        hits: &mut [Hit],
        cell: impl Fn(usize) -> Cell,
        alone: impl Fn(&Ray) -> Hit,
    ) {
        for (index, (ray, hit)) in rays.iter().zip(hits).enumerate().take(WAVE) {
            let Best { distance, line, .. } = self.best[index];
            let cell = std::hint::select_unpredictable(line == NO_LINE, Cell::UNKNOWN, cell(index));
            *hit = Hit { distance, place: Place::new(line, [cell; 2]) };
            if self.doubtful[index] {
                *hit = alone(ray);
            }
        }
    }
}
