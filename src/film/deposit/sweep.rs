//! Carries lines through the strips that they cross, and sums each strip.

use wide::{f32x4, i32x4, u32x4};

use super::{STRIP_ROWS, Stroke};

/// Cells before a row's first pixel, where rounding may put a step.
const MARGIN: usize = 1;
/// 1 in the fixed-point numbers that step along a line.
const FIXED_ONE: f64 = (1_u64 << 32) as f64;
/// A strip is summed when its lines weigh this much together, before any pixel can overflow.
const FULL: u32 = 3 << 29;

/// A line that has begun.
#[derive(Clone, Copy)]
struct Line {
    weight: [i32; 4],
    /// The cell of its next row boundary in the strip, in fixed point.
    at: u64,
    /// From one boundary's cell to the next's.
    step: u64,
    last_row: u32,
    /// Where it ends along `u`.
    end: f32,
}

impl Line {
    /// The channels have one sign, so this is at least the largest and less than twice that.
    #[inline]
    fn load(&self) -> u32 {
        self.weight.iter().fold(0, |bits, channel| bits | channel.unsigned_abs())
    }
}

/// Buffers that last from one sweep to the next.
#[derive(Default)]
pub(super) struct Sweep {
    strip: Strip,
    /// The lines that run into the current strip from the last.
    open: Vec<Line>,
}

impl Sweep {
    /// Empties `strokes`. Calls `flush(strip, sums, stride)` once or more for each strip with lines.
    pub fn run(
        &mut self,
        strokes: &mut [Vec<Stroke>],
        row_length: usize,
        flush: impl Fn(usize, &[i32x4], usize),
    ) {
        let Self { strip, open } = self;
        strip.resize(row_length);
        for (index, beginning) in strokes.iter_mut().enumerate() {
            let top = (index * STRIP_ROWS) as u32;
            let flush = |sums: &[i32x4], stride| flush(index, sums, stride);
            open.retain_mut(|line| {
                strip.make_room(line.load(), &flush);
                strip.carry(line, 0, top)
            });
            for stroke in beginning.drain(..) {
                let (mut line, row) = strip.line(&stroke, top);
                strip.make_room(line.load(), &flush);
                strip.mark_end(Step::new(line.weight), row, stroke.u[0]);
                if strip.carry(&mut line, row + 1, top) {
                    open.push(line);
                }
            }
            strip.resolve(&flush);
        }
    }
}

/// The differences along `u` of a strip's rows. All zero between uses.
#[derive(Default)]
struct Strip {
    stride: usize,
    /// Steps on row boundaries: up in the row after, and down in the row before.
    crossings: Vec<i32x4>,
    /// Steps at the ends of lines.
    ends: Vec<i32x4>,
    load: u32,
}

impl Strip {
    fn resize(&mut self, row_length: usize) {
        // An odd number of cache lines, so that a column spreads over the cache's sets.
        self.stride = ((MARGIN + row_length + 2).div_ceil(4) | 1) * 4;
        self.crossings.resize((STRIP_ROWS + 1) * self.stride, i32x4::splat(0));
        self.ends.resize(STRIP_ROWS * self.stride, i32x4::splat(0));
    }

    #[inline]
    fn place(&self, row: u32, u: f64) -> u64 {
        (((row as usize * self.stride + MARGIN) as u64) << 32).wrapping_add(fixed(u))
    }

    /// The stroke at its first row boundary, and the row in the strip that it begins in.
    #[inline]
    fn line(&self, stroke: &Stroke, top: u32) -> (Line, u32) {
        let ([u0, u1], [v0, v1]) = (stroke.u.map(f64::from), stroke.v.map(f64::from));
        let [first_row, last_row] = stroke.v.map(|v| v as i32 as u32);
        // A line within one row has no use for its slope, which may then be anything.
        let slope = (u1 - u0) / (v1 - v0);
        let at = self.place(first_row + 1 - top, u0 + (f64::from(first_row + 1) - v0) * slope);
        let step = ((self.stride as u64) << 32).wrapping_add(fixed(slope));
        let weight = stroke.weight.fast_round_int().to_array();
        (Line { weight, at, step, last_row, end: stroke.u[1] }, first_row - top)
    }

    /// Marks a line from boundary `first` on, and says whether it runs into the next strip.
    #[inline(always)]
    fn carry(&mut self, line: &mut Line, first: u32, top: u32) -> bool {
        let (weight, last) = (Step::new(line.weight), line.last_row - top);
        let (mut at, crossings) = (line.at, self.crossings.as_mut_slice());
        let (mut fraction, turn) = (u32x4::splat(at as u32), u32x4::splat(line.step as u32));
        for _ in first..last.min(STRIP_ROWS as u32) + 1 {
            weight.add(crossings, at, fraction);
            at = at.wrapping_add(line.step);
            fraction += turn;
        }
        if last < STRIP_ROWS as u32 {
            self.mark_end(weight.negated(), last, line.end);
            return false;
        }
        // This strip's last boundary is the next one's first.
        let rewind = ((STRIP_ROWS * self.stride) as u64) << 32;
        line.at = at.wrapping_sub(line.step).wrapping_sub(rewind);
        true
    }

    #[inline(always)]
    fn mark_end(&mut self, weight: Step, row: u32, u: f32) {
        let at = self.place(row, f64::from(u));
        weight.add(&mut self.ends, at, u32x4::splat(at as u32));
    }

    #[inline(always)]
    fn make_room(&mut self, load: u32, flush: &impl Fn(&[i32x4], usize)) {
        if self.load + load > FULL {
            self.resolve(flush);
        }
        self.load += load;
    }

    #[inline(never)]
    fn resolve(&mut self, flush: &impl Fn(&[i32x4], usize)) {
        if std::mem::take(&mut self.load) == 0 {
            return;
        }
        let (zero, stride) = (i32x4::splat(0), self.stride);
        for (row, sums) in self.ends.chunks_mut(stride).enumerate() {
            let (upper, lower) = self.crossings[row * stride..].split_at_mut(stride);
            let mut sum = zero;
            for ((cell, entering), leaving) in sums.iter_mut().zip(upper).zip(lower) {
                sum += *cell + std::mem::replace(entering, zero) - *leaving;
                *cell = sum;
            }
        }
        flush(&self.ends[MARGIN..], stride);
        self.crossings[STRIP_ROWS * stride..].fill(zero);
        self.ends.fill(zero);
    }
}

/// Rounds to 32 binary places, for values within ±2¹⁹. Adding a large number leaves them in the low
/// bits of the sum, which is several times quicker than a cast that must saturate.
#[inline]
fn fixed(value: f64) -> u64 {
    const LARGE: f64 = (3 << 19) as f64;
    (value + LARGE).to_bits().wrapping_sub(LARGE.to_bits())
}

/// A change of weight along `u`.
#[derive(Clone, Copy)]
struct Step {
    whole: i32x4,
    per_fraction: f32x4,
}

impl Step {
    #[inline]
    fn new(weight: [i32; 4]) -> Self {
        let whole = i32x4::from(weight);
        Self { whole, per_fraction: whole.round_float() * f32x4::splat((2.0 / FIXED_ONE) as f32) }
    }

    #[inline]
    fn negated(self) -> Self {
        Self { whole: -self.whole, per_fraction: -self.per_fraction }
    }

    /// Shares the step between two cells. `fraction` is the low half of `at`, in every lane.
    #[inline(always)]
    fn add(self, cells: &mut [i32x4], at: u64, fraction: u32x4) {
        let fraction: i32x4 = bytemuck::cast(fraction >> 1_u32);
        let later = (self.per_fraction * fraction.round_float()).fast_round_int();
        let cell = (at >> 32) as usize;
        let pair = &mut cells[cell..cell + 2];
        pair[0] += self.whole - later;
        pair[1] += later;
    }
}
