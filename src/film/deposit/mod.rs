//! Adds lines to the film by their exact length in each pixel, without visiting those pixels.
//!
//! Call a line's longer axis `u`, the other `v`, and the pixels of one `v` a row. Within a row the
//! line is a run of constant weight along `u`, which in a buffer of differences is one step up and
//! one step down. The step down from one row is the step up into the next, so a line costs one
//! write for each row boundary that it crosses, and a running sum restores the pixels. The steps
//! are integers: they cancel exactly, in any order, so shadows stay black.
//!
//! Each thread collects many lines, then sweeps them through the picture one strip of rows at a
//! time. A strip fits in a core's cache, and only its sums reach the film, which threads share.

mod ink;
mod sweep;

use std::sync::{Mutex, PoisonError};

use wide::{f32x4, i32x4};

pub(crate) use self::ink::Dither;
use self::ink::{Colored, Grey, UNIT};
use self::sweep::Sweep;
use super::Frame;
use crate::accel::Ray;
use crate::geometry::{Bounds, Point};
use crate::optics::Rgb;

const STRIP_ROWS: usize = 16;
/// Heavier lines are drawn in several parts.
const HEAVIEST: f32 = 4096.0;

/// Lines are drawn before they cross more rows than this together, so that a stop never waits long.
const MOST_ROWS: f32 = 2e8;

/// The weight that a cost map draws one operation or one ray with.
pub(crate) const COST_UNIT: f32 = 1.0 / 64.0;

/// A line in pixels, with `v` increasing.
#[derive(Clone, Copy)]
struct Stroke {
    u: [f32; 2],
    v: [f32; 2],
    /// For each unit of `u`, and negative if `u` decreases. The last lane holds the dither of its ends.
    weight: f32x4,
}

/// Pixels that several threads draw into.
pub(crate) struct Canvas<'a> {
    strips: Vec<Mutex<&'a mut [[f64; 3]]>>,
    frame: Frame,
    scale: f64,
}

impl<'a> Canvas<'a> {
    /// A line adds to each pixel `scale` × its weight × its length there, in pixels.
    pub fn new(pixels: &'a mut [[f64; 3]], frame: Frame, scale: f64) -> Self {
        let strips = pixels.chunks_mut(STRIP_ROWS * frame.width).map(Mutex::new).collect();
        Self { strips, frame, scale: scale / f64::from(UNIT) }
    }

    /// `sums` holds the rows of strip `index`, `stride` apart.
    fn add_rows(&self, index: usize, sums: &[i32x4], stride: usize, gain: f64) {
        let Some(strip) = self.strips.get(index) else { return };
        let mut pixels = strip.lock().unwrap_or_else(PoisonError::into_inner);
        for (row, sums) in pixels.chunks_mut(self.frame.width).zip(sums.chunks(stride)) {
            row.iter_mut().zip(sums).for_each(|(pixel, &sum)| self.add(pixel, sum, gain));
        }
    }

    /// `sums` holds the columns of strip `index`, `stride` apart.
    fn add_columns(&self, index: usize, sums: &[i32x4], stride: usize, gain: f64) {
        for (strip, top) in self.strips.iter().zip((0..).step_by(STRIP_ROWS)) {
            let mut pixels = strip.lock().unwrap_or_else(PoisonError::into_inner);
            for (row, y) in pixels.chunks_mut(self.frame.width).zip(top..) {
                for (pixel, x) in row[index * STRIP_ROWS..].iter_mut().zip(0..STRIP_ROWS) {
                    self.add(pixel, sums[x * stride + y], gain);
                }
            }
        }
    }

    /// Leaves dark pixels alone, which saves fetching them.
    #[inline]
    fn add(&self, pixel: &mut [f64; 3], sum: i32x4, gain: f64) {
        let [red, green, blue, _] = sum.to_array();
        if red | green | blue != 0 {
            for (channel, sum) in pixel.iter_mut().zip([red, green, blue]) {
                *channel += f64::from(sum) * (self.scale * gain);
            }
        }
    }
}

/// One thread's lines, on their way to a canvas.
pub(crate) struct Strokes<'a, 'pixels> {
    canvas: &'a Canvas<'pixels>,
    origin: Point,
    pixels_per_unit: f64,
    size: Point,
    /// For shallow lines and for steep ones.
    grey: [Sweep<Grey>; 2],
    colored: [Sweep<Colored>; 2],
    /// The weight that is stored as 1.
    gain: f32,
    count: usize,
    /// That the waiting lines cross.
    rows: f32,
    /// A sweep visits every pixel, so it waits for about as many lines, at 32 bytes each.
    enough: usize,
}

impl<'a, 'pixels> Strokes<'a, 'pixels> {
    /// For one of `threads` threads, which share a budget of memory.
    pub fn new(canvas: &'a Canvas<'pixels>, threads: usize) -> Self {
        let frame = &canvas.frame;
        let shapes = [(frame.height, frame.width), (frame.width, frame.height)];
        Self {
            canvas,
            origin: frame.origin,
            pixels_per_unit: frame.pitch.recip(),
            size: Point::new(frame.width as f64, frame.height as f64),
            grey: shapes.map(|(rows, length)| Sweep::new(rows, length)),
            colored: shapes.map(|(rows, length)| Sweep::new(rows, length)),
            gain: 1.0,
            count: 0,
            rows: 0.0,
            enough: (frame.pixels() / 2).min((1 << 23) / threads).max(1 << 14),
        }
    }

    /// Draws the lines that are waiting. Call it after the last one.
    pub fn flush(&mut self) {
        let rows = |index, sums: &[i32x4], stride| {
            self.canvas.add_rows(index, sums, stride, self.gain.into())
        };
        let columns = |index, sums: &[i32x4], stride| {
            self.canvas.add_columns(index, sums, stride, self.gain.into())
        };
        self.grey[0].run(&rows);
        self.grey[1].run(&columns);
        self.colored[0].run(&rows);
        self.colored[1].run(&columns);
        (self.count, self.rows) = (0, 0.0);
    }

    /// Says that lines will be about this heavy from now on. Otherwise their cost grows with their weight.
    pub fn expect(&mut self, weight: f32) {
        if !(self.gain..8.0 * self.gain).contains(&weight) {
            self.flush();
            self.gain = weight;
        }
    }

    /// Adds `length`, which may be infinite, of the ray from `origin` along a unit `direction`.
    #[inline(always)]
    pub fn add(
        &mut self,
        origin: Point,
        direction: Point,
        length: f64,
        weight: Rgb,
        dither: Dither,
    ) {
        let weight = weight * self.gain.recip();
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
            self.file(ends, direction, weight, dither);
        } else {
            self.file_in_parts(ends, direction, weight);
        }
    }

    /// Adds a ray and its operations to a cost map.
    pub fn add_cost(&mut self, ray: &Ray, length: f64, operations: u32) {
        self.add(
            ray.origin,
            ray.direction,
            length,
            Rgb::new([operations as f32, 1.0, 0.0]) * COST_UNIT,
            Dither::NONE,
        );
    }

    #[cold]
    fn file_in_parts(&mut self, ends: [Point; 2], direction: Point, weight: Rgb) {
        let parts = (weight.peak() / HEAVIEST).ceil().min(HEAVIEST);
        let part = weight.map(|channel| (channel / parts).min(HEAVIEST));
        (0..parts as usize).for_each(|_| self.file(ends, direction, part, Dither::NONE));
    }

    fn clip(&self, start: Point, direction: Point, length: f64) -> Option<[Point; 2]> {
        let frame = Bounds { min: Point::default(), max: self.size };
        let (enter, leave) = frame.clip_ray(start, direction)?;
        let leave = leave.min(length);
        let at = |distance: f64| {
            let Point { x, y } = start + direction * distance;
            Point::new(x.clamp(0.0, self.size.x), y.clamp(0.0, self.size.y))
        };
        (enter < leave && leave.is_finite()).then(|| [at(enter), at(leave)])
    }

    /// Indexes where it could branch, since a line's direction cannot be predicted.
    #[inline(always)]
    fn file(&mut self, ends: [Point; 2], direction: Point, weight: Rgb, dither: Dither) {
        let steep = usize::from(direction.y.abs() > direction.x.abs());
        let direction = [direction.x as f32, direction.y as f32];
        let (along, across) = (direction[steep], direction[1 - steep]);
        let ends = ends.map(|end| [end.x as f32, end.y as f32]);
        let backward = usize::from(across.is_sign_negative());
        let (first, last) = (ends[backward], ends[1 - backward]);
        let scale = UNIT.copysign(across) / along;
        let shift = dither.weight * 1_f32.copysign(scale);
        let stroke = Stroke {
            u: [first[steep], last[steep]],
            v: [first[1 - steep], last[1 - steep]],
            weight: (weight * scale).lanes() + f32x4::from([shift, shift, shift, dither.ends]),
        };
        let strips = if weight.is_grey() {
            self.grey[steep].waiting()
        } else {
            self.colored[steep].waiting()
        };
        strips[stroke.v[0] as i32 as usize / STRIP_ROWS].push(stroke);
        self.count += 1;
        self.rows += stroke.v[1] - stroke.v[0];
        if self.count >= self.enough || self.rows >= MOST_ROWS {
            self.flush();
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    const FRAME: Frame =
        Frame { origin: Point::new(-3.0, 2.0), pitch: 0.5, width: 64, height: 37, y_up: false };

    fn drawn(origin: Point, direction: Point, length: f64, weight: Rgb, times: u32) -> Vec<f64> {
        let mut pixels = vec![[0.0; 3]; FRAME.pixels()];
        let canvas = Canvas::new(&mut pixels, FRAME, FRAME.pitch);
        let mut strokes = Strokes::new(&canvas, 1);
        (0..times).for_each(|path| {
            strokes.add(origin, direction, length, weight, Dither::of(path.into()))
        });
        strokes.flush();
        drop(canvas);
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
            let weight = if case % 5 < 2 { Rgb::WHITE } else { Rgb::new([0.2, 1.0, 0.5]) };
            let length = [f64::INFINITY, 0.3, 11.0][case as usize % 3];
            for (index, found) in
                drawn(origin, direction, length, weight, 1).into_iter().enumerate()
            {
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
    fn lines_too_faint_for_one_unit_are_right_in_the_mean() {
        for (turn, color) in [(0.0, [1.0; 3]), (0.3, [1.0; 3]), (3.4, [0.0, 1.0, 0.5])] {
            let total = |weight: f32, times| -> f64 {
                let direction = Point::from_angle(turn);
                let origin = Point::new(13.0, 11.2) - direction * 30.0;
                drawn(origin, direction, f64::INFINITY, Rgb::new(color) * weight, times)
                    .iter()
                    .sum()
            };
            assert!((total(2e-6, 50_000) / total(0.1, 1) - 1.0).abs() < 0.01, "{turn}");
        }
    }

    #[test]
    fn many_lines_and_heavy_lines_do_not_overflow() {
        for (red, weight, times) in [(9.0, 9.0, 100_000), (0.0, 9.0, 100_000), (1e6, 1e6, 3)] {
            let color = Rgb::new([red, weight, weight]);
            let pixels = drawn(Point::new(0.0, 2.2), Point::new(1.0, 0.0), 5.0, color, times);
            let expected = f64::from(weight) * f64::from(times) * FRAME.pitch;
            assert!((pixels[8] / expected - 1.0).abs() < 1e-5);
        }
    }
}
