//! Adds lines to the film by their exact length in each pixel, without visiting those pixels.
//!
//! Call a line's longer axis `u`, the other `v`, and the pixels of one `v` a row. Within a row the
//! line is a run of constant weight along `u`, which in a buffer of differences is one step up and
//! one step down. The step down from one row is the step up into the next, so a line costs one
//! write for each row boundary that it crosses, and a running sum restores the pixels. The steps
//! are integers: they cancel exactly, in any order, so shadows stay black.
//!
//! Lines are sorted into strips of rows. A strip's buffer fits in a core's cache, and threads take
//! whole strips, so they share one film.

use rayon::prelude::*;
use wide::{f32x4, i32x4, u32x4};

use super::{Frame, Rgb};
use crate::geometry::Point;

const STRIP_ROWS: usize = 16;
/// The integer that stands for a weight of 1.
const UNIT: f32 = 65_536.0;
/// Heavier lines are drawn in several parts.
const HEAVIEST: f32 = 4096.0;
/// Cells before a row's first pixel, where rounding may put a step.
const MARGIN: usize = 1;
/// 1 in the fixed-point numbers that step along a line.
const FIXED_ONE: f64 = (1_u64 << 32) as f64;

/// A line in pixels, with `v` increasing.
#[derive(Clone, Copy)]
struct Stroke {
    u: [f32; 2],
    v: [f32; 2],
    /// For each unit of `u`, and negative if `u` decreases.
    weight: f32x4,
}

/// One thread's lines, waiting for [`deposit`].
pub(crate) struct Strokes {
    origin: Point,
    pixels_per_unit: f64,
    size: Point,
    /// Shallow lines by strip of rows, and steep lines by strip of columns.
    strips: [Vec<Vec<Stroke>>; 2],
    count: usize,
}

impl Strokes {
    pub fn new(frame: &Frame) -> Self {
        let strips = |rows: usize| vec![Vec::new(); rows / STRIP_ROWS + 1];
        Self {
            origin: frame.origin,
            pixels_per_unit: frame.pitch.recip(),
            size: Point::new(frame.width as f64, frame.height as f64),
            strips: [strips(frame.height), strips(frame.width)],
            count: 0,
        }
    }

    /// How many pieces of lines are held, at 32 bytes each.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Adds `length`, which may be infinite, of the ray from `origin` along a unit `direction`.
    #[inline]
    pub fn add(&mut self, origin: Point, direction: Point, length: f64, weight: Rgb) {
        let start = (origin - self.origin) * self.pixels_per_unit;
        let length = length * self.pixels_per_unit;
        let mut ends = [start, start + direction * length];
        let size = self.size;
        let inside = |p: Point| (p.x >= 0.0) & (p.y >= 0.0) & (p.x <= size.x) & (p.y <= size.y);
        if !(inside(ends[0]) & inside(ends[1])) {
            let Some(clipped) = self.clip(start, direction, length) else { return };
            ends = clipped;
        }
        if weight.peak() <= HEAVIEST {
            self.file(ends, direction, weight);
        } else {
            let parts = (weight.peak() / HEAVIEST).ceil().min(HEAVIEST);
            let part = weight.map(|channel| (channel / parts).min(HEAVIEST));
            (0..parts as usize).for_each(|_| self.file(ends, direction, part));
        }
    }

    fn clip(&self, start: Point, direction: Point, length: f64) -> Option<[Point; 2]> {
        let frame = crate::geometry::Bounds { min: Point::default(), max: self.size };
        let (enter, leave) = frame.clip_ray(start, direction)?;
        let leave = leave.min(length);
        let at = |distance: f64| {
            let Point { x, y } = start + direction * distance;
            Point::new(x.clamp(0.0, self.size.x), y.clamp(0.0, self.size.y))
        };
        (enter < leave && leave.is_finite()).then(|| [at(enter), at(leave)])
    }

    /// Indexes where it could branch, since a line's direction cannot be predicted.
    #[inline]
    fn file(&mut self, ends: [Point; 2], direction: Point, weight: Rgb) {
        let steep = usize::from(direction.y.abs() > direction.x.abs());
        let direction = [direction.x as f32, direction.y as f32];
        let (along, across) = (direction[steep], direction[1 - steep]);
        let ends = ends.map(|end| [end.x as f32, end.y as f32]);
        let backward = usize::from(across.is_sign_negative());
        let (first, last) = (ends[backward], ends[1 - backward]);
        let stroke = Stroke {
            u: [first[steep], last[steep]],
            v: [first[1 - steep], last[1 - steep]],
            weight: (weight * (UNIT.copysign(across) / along)).lanes(),
        };
        let [from, to] = stroke.v.map(|v| v as u32 as usize / STRIP_ROWS);
        for strip in &mut self.strips[steep][from.min(to)..to + 1] {
            strip.push(stroke);
            self.count += 1;
        }
    }
}

/// Adds to each pixel `scale` × weight × length in pixels of every line, and forgets the lines.
pub(crate) fn deposit(
    lines: &mut [&mut Strokes],
    pixels: &mut [[f64; 3]],
    width: usize,
    scale: f64,
) {
    let height = pixels.len() / width;
    let scale = scale / f64::from(UNIT);
    let add = |pixel: &mut [f64; 3], sum: i32x4| {
        for (channel, sum) in pixel.iter_mut().zip(sum.to_array()) {
            *channel += f64::from(sum) * scale;
        }
    };
    let shared = &*lines;
    let strokes = |steep: usize, strip: usize| {
        shared.iter().map(move |lines| lines.strips[steep][strip].as_slice())
    };

    pixels.par_chunks_mut(STRIP_ROWS * width).enumerate().for_each_init(
        || Strip::new(width),
        |strip, (index, rows)| {
            strip.draw(index, strokes(0, index), |sums, stride| {
                for (row, sums) in rows.chunks_mut(width).zip(sums.chunks(stride)) {
                    row.iter_mut().zip(&sums[MARGIN..]).for_each(|(pixel, &sum)| add(pixel, sum));
                }
            });
        },
    );

    let mut columns: Vec<Vec<&mut [[f64; 3]]>> = Vec::new();
    columns.resize_with(width.div_ceil(STRIP_ROWS), || Vec::with_capacity(height));
    for row in pixels.chunks_mut(width) {
        columns.iter_mut().zip(row.chunks_mut(STRIP_ROWS)).for_each(|(all, run)| all.push(run));
    }
    columns.into_par_iter().enumerate().for_each_init(
        || Strip::new(height),
        |strip, (index, mut runs)| {
            strip.draw(index, strokes(1, index), |sums, stride| {
                for (u, run) in runs.iter_mut().enumerate() {
                    for (v, pixel) in run.iter_mut().enumerate() {
                        add(pixel, sums[v * stride + MARGIN + u]);
                    }
                }
            });
        },
    );

    for lines in lines {
        lines.strips.iter_mut().flatten().for_each(Vec::clear);
        lines.count = 0;
    }
}

/// The differences along `u` of a strip's rows. All zero between uses.
struct Strip {
    stride: usize,
    /// Steps on row boundaries: up in the row after, and down in the row before.
    crossings: Vec<i32x4>,
    /// Steps at the ends of lines, and a spare row for the ends that lie in other strips.
    ends: Vec<i32x4>,
}

impl Strip {
    fn new(length: usize) -> Self {
        // An odd number of cache lines, so that a column spreads over the cache's sets.
        let stride = ((MARGIN + length + 2).div_ceil(4) | 1) * 4;
        let rows = vec![i32x4::splat(0); (STRIP_ROWS + 1) * stride];
        Self { stride, crossings: rows.clone(), ends: rows }
    }

    /// Hands the rows of sums and their stride to `flush`, as often as it takes not to overflow.
    fn draw<'a>(
        &mut self,
        index: usize,
        strokes: impl Iterator<Item = &'a [Stroke]>,
        mut flush: impl FnMut(&[i32x4], usize),
    ) {
        const FULL: f32 = (1 << 30) as f32;
        let top = (index * STRIP_ROWS) as i32;
        let mut load = f32x4::splat(0.0);
        for stroke in strokes.flatten() {
            self.mark(stroke, top);
            load += stroke.weight.abs();
            if load.simd_gt(f32x4::splat(FULL)).any() {
                self.resolve(&mut flush);
                load = f32x4::splat(0.0);
            }
        }
        if load.simd_gt(f32x4::splat(0.0)).any() {
            self.resolve(&mut flush);
        }
    }

    #[inline]
    fn mark(&mut self, stroke: &Stroke, top: i32) {
        let weight = Step::new(stroke.weight.fast_round_int());
        let [u0, u1] = stroke.u.map(|u| f64::from(u) + MARGIN as f64);
        let [v0, v1] = stroke.v.map(f64::from);
        let [row0, row1] = stroke.v.map(|v| v as i32 - top);
        let place = |row: usize, u: f64| {
            (((row * self.stride) as u64) << 32).wrapping_add((u * FIXED_ONE) as i64 as u64)
        };

        let row_or_spare = |row: i32| (row as u32 as usize).min(STRIP_ROWS);
        let (start, end) = (place(row_or_spare(row0), u0), place(row_or_spare(row1), u1));
        weight.add(&mut self.ends, start, u32x4::splat(start as u32));
        weight.negated().add(&mut self.ends, end, u32x4::splat(end as u32));

        let (first, last) = ((row0 + 1).max(0), row1.min(STRIP_ROWS as i32));
        let slope = (u1 - u0) / (v1 - v0);
        let mut at = place(first as usize, u0 + (f64::from(first + top) - v0) * slope);
        let step = place(1, slope);
        let (mut fraction, fraction_step) = (u32x4::splat(at as u32), u32x4::splat(step as u32));
        let crossings = self.crossings.as_mut_slice();
        for _ in first..last + 1 {
            weight.add(crossings, at, fraction);
            at = at.wrapping_add(step);
            fraction += fraction_step;
        }
    }

    fn resolve(&mut self, flush: &mut impl FnMut(&[i32x4], usize)) {
        let (zero, stride) = (i32x4::splat(0), self.stride);
        for (row, sums) in self.ends.chunks_mut(stride).take(STRIP_ROWS).enumerate() {
            let (upper, lower) = self.crossings[row * stride..].split_at_mut(stride);
            let mut sum = zero;
            for ((cell, entering), leaving) in sums.iter_mut().zip(upper).zip(lower) {
                sum += *cell + std::mem::replace(entering, zero) - *leaving;
                *cell = sum;
            }
        }
        flush(&self.ends, stride);
        self.crossings[STRIP_ROWS * stride..].fill(zero);
        self.ends.fill(zero);
    }
}

/// A change of weight along `u`.
#[derive(Clone, Copy)]
struct Step {
    whole: i32x4,
    per_fraction: f32x4,
}

impl Step {
    #[inline]
    fn new(whole: i32x4) -> Self {
        Self { whole, per_fraction: whole.round_float() * f32x4::splat((2.0 / FIXED_ONE) as f32) }
    }

    #[inline]
    fn negated(self) -> Self {
        Self { whole: -self.whole, per_fraction: -self.per_fraction }
    }

    /// Shares the step between two cells. `fraction` is the low half of `at`, in every lane.
    #[inline]
    fn add(self, cells: &mut [i32x4], at: u64, fraction: u32x4) {
        let fraction: i32x4 = bytemuck::cast(fraction >> 1_u32);
        let later = (self.per_fraction * fraction.round_float()).fast_round_int();
        let cell = (at >> 32) as usize;
        let pair = &mut cells[cell..cell + 2];
        pair[0] += self.whole - later;
        pair[1] += later;
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::geometry::Bounds;

    const FRAME: Frame = Frame { origin: Point::new(-3.0, 2.0), pitch: 0.5, width: 64, height: 37 };

    fn drawn(origin: Point, direction: Point, length: f64, weight: f32, times: u32) -> Vec<f64> {
        let mut strokes = Strokes::new(&FRAME);
        (0..times).for_each(|_| strokes.add(origin, direction, length, Rgb::grey(weight)));
        let mut pixels = vec![[0.0; 3]; FRAME.pixels()];
        deposit(&mut [&mut strokes], &mut pixels, FRAME.width, FRAME.pitch);
        pixels.into_iter().map(|pixel| pixel[1]).collect()
    }

    #[test]
    fn each_pixel_gets_the_length_inside_it_and_the_rest_exactly_nothing() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for case in 0..600 {
            let origin =
                Point::new(random.random_range(-9.0..35.0), random.random_range(-4.0..26.0));
            let direction = match case % 4 {
                0 => Point::from_angle(f64::from(case / 4) * std::f64::consts::FRAC_PI_4),
                _ => Point::from_angle(random.random_range(0.0..7.0)),
            };
            let length = [f64::INFINITY, 0.3, 11.0][case as usize % 3];
            for (index, found) in drawn(origin, direction, length, 1.0, 1).into_iter().enumerate() {
                let corner = Point::new((index % 64) as f64, (index / 64) as f64);
                let max = FRAME.in_scene(corner + Point::new(1.0, 1.0));
                let pixel = Bounds { min: FRAME.in_scene(corner), max };
                let inside = |pixel: Bounds| {
                    let span = pixel.clip_ray(origin, direction);
                    span.map_or(0.0, |(enter, leave)| (leave.min(length) - enter).max(0.0))
                };
                assert!((found - inside(pixel)).abs() < 1e-3, "case {case}, pixel {index}");
                assert!(found == 0.0 || inside(pixel.grown(1e-3)) > 0.0);
            }
        }
    }

    #[test]
    fn many_lines_and_heavy_lines_do_not_overflow() {
        for (weight, times) in [(1.0, 100_000), (1e6, 3)] {
            let pixels = drawn(Point::new(0.0, 2.2), Point::new(1.0, 0.0), 5.0, weight, times);
            let expected = f64::from(weight) * f64::from(times) * FRAME.pitch;
            assert!((pixels[8] / expected - 1.0).abs() < 1e-5);
        }
    }
}
