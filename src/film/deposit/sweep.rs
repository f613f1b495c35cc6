//! Carries lines through the strips that they cross, and sums each strip.

use std::mem::take;

use wide::i32x4;

use super::ink::Ink;
use super::{STRIP_ROWS, Stroke};

/// Cells before a row's first pixel, where rounding may put a step.
const MARGIN: usize = 1;
/// A strip is summed when its lines weigh this much together, before any pixel can overflow.
const FULL: u32 = 3 << 29;

/// A line that has begun.
#[derive(Clone, Copy)]
struct Line<I> {
    ink: I,
    /// The cell of its next row boundary in the strip, in fixed point.
    at: u64,
    /// From one boundary's cell to the next's.
    step: u64,
    last_row: u32,
    /// Where it ends along `u`.
    end: f32,
    dither: f32,
}

pub(super) struct Sweep<I: Ink> {
    /// By the strip that they begin in.
    waiting: Vec<Vec<Stroke>>,
    /// The lines that run into the current strip from the last.
    open: Vec<Line<I>>,
    strip: Strip<I>,
}

impl<I: Ink> Sweep<I> {
    pub fn new(rows: usize, row_length: usize) -> Self {
        // An odd number of cache lines, so that a column spreads over the cache's sets.
        let line = 64 / size_of::<I::Cell>();
        let stride = ((MARGIN + row_length + 2).div_ceil(line) | 1) * line;
        let strip = Strip { stride, crossings: vec![], ends: vec![], sums: vec![], load: 0 };
        Self { waiting: vec![Vec::new(); rows / STRIP_ROWS + 1], open: Vec::new(), strip }
    }

    /// Where strokes wait for the next [`Self::run`].
    #[inline]
    pub fn waiting(&mut self) -> &mut [Vec<Stroke>] {
        &mut self.waiting
    }

    /// Calls `flush(strip, sums, stride)` once or more for each strip with lines.
    pub fn run(&mut self, flush: &dyn Fn(usize, &[i32x4], usize)) {
        let Self { waiting, open, strip } = self;
        if waiting.iter().all(Vec::is_empty) {
            return;
        }
        strip.crossings.resize((STRIP_ROWS + 1) * strip.stride, I::Cell::default());
        strip.ends.resize(STRIP_ROWS * strip.stride, I::Cell::default());
        strip.sums.resize(STRIP_ROWS * strip.stride, i32x4::default());
        for (index, beginning) in waiting.iter_mut().enumerate() {
            let top = (index * STRIP_ROWS) as u32;
            let flush = |sums: &[i32x4], stride| flush(index, sums, stride);
            let mut kept = 0;
            for place in 0..open.len() {
                let line = open[place];
                strip.make_room(line.ink.load(), &flush);
                if let Some(at) = strip.carry(&line, 0, top) {
                    open[kept] = Line { at, ..line };
                    kept += 1;
                }
            }
            open.truncate(kept);
            for stroke in beginning.drain(..) {
                let (line, row) = strip.line(&stroke, top);
                strip.make_room(line.ink.load(), &flush);
                strip.mark_end(line.ink, row, stroke.u[0], line.dither);
                if let Some(at) = strip.carry(&line, row + 1, top) {
                    open.push(Line { at, ..line });
                }
            }
            strip.resolve(&flush);
        }
    }
}

/// The differences along `u` of a strip's rows. All zero between uses.
struct Strip<I: Ink> {
    stride: usize,
    /// Steps on row boundaries: up in the row after, and down in the row before.
    crossings: Vec<I::Cell>,
    /// Steps at the ends of lines.
    ends: Vec<I::Cell>,
    sums: Vec<i32x4>,
    load: u32,
}

impl<I: Ink> Strip<I> {
    #[inline]
    fn place(&self, row: u32, u: f64) -> u64 {
        (((row as usize * self.stride + MARGIN) as u64) << 32).wrapping_add(fixed(u))
    }

    /// The stroke at its first row boundary, and the row in the strip that it begins in.
    #[inline]
    fn line(&self, stroke: &Stroke, top: u32) -> (Line<I>, u32) {
        let ([u0, u1], [v0, v1]) = (stroke.u.map(f64::from), stroke.v.map(f64::from));
        let [first_row, last_row] = stroke.v.map(|v| v as i32 as u32);
        // A line within one row has no use for its slope, which may then be anything.
        let slope = (u1 - u0) / (v1 - v0);
        let at = self.place(first_row + 1 - top, u0 + (f64::from(first_row + 1) - v0) * slope);
        let dither = stroke.weight.to_array()[3];
        let step = ((self.stride as u64) << 32).wrapping_add(fixed(slope));
        (
            Line { ink: I::new(stroke.weight), at, step, last_row, end: stroke.u[1], dither },
            first_row - top,
        )
    }

    /// Marks a line from boundary `first` on. If it runs into the next strip, gives its place there.
    #[inline(always)]
    fn carry(&mut self, line: &Line<I>, first: u32, top: u32) -> Option<u64> {
        let last = line.last_row - top;
        if last < STRIP_ROWS as u32 {
            line.ink.mark(
                &mut self.crossings,
                line.at,
                line.step,
                (last + 1).saturating_sub(first),
            );
            self.mark_end(line.ink.negated(), last, line.end, -line.dither);
            return None;
        }
        let at =
            line.ink.mark(&mut self.crossings, line.at, line.step, STRIP_ROWS as u32 + 1 - first);
        // This strip's last boundary is the next one's first.
        Some(at.wrapping_sub(line.step).wrapping_sub(((STRIP_ROWS * self.stride) as u64) << 32))
    }

    #[inline(always)]
    fn mark_end(&mut self, ink: I, row: u32, u: f32, dither: f32) {
        let at = self.place(row, f64::from(u));
        ink.mark_end(&mut self.ends, at, dither);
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
        if take(&mut self.load) == 0 {
            return;
        }
        let stride = self.stride;
        let rows = self.sums.chunks_mut(stride).zip(self.ends.chunks_mut(stride));
        for (row, (sums, ends)) in rows.enumerate() {
            let (upper, lower) = self.crossings[row * stride..].split_at_mut(stride);
            let mut running = I::Cell::default();
            for (((sum, end), entering), leaving) in sums.iter_mut().zip(ends).zip(upper).zip(lower)
            {
                *sum = I::sum(&mut running, take(end) + take(entering) - *leaving);
            }
        }
        self.crossings[STRIP_ROWS * stride..].fill(I::Cell::default());
        flush(&self.sums[MARGIN..], stride);
    }
}

/// Rounds to 32 binary places, for values within ±2¹⁹. Adding a large number leaves them in the low
/// bits of the sum, which is several times quicker than a cast that must saturate.
#[inline]
fn fixed(value: f64) -> u64 {
    const LARGE: f64 = (3 << 19) as f64;
    (value + LARGE).to_bits().wrapping_sub(LARGE.to_bits())
}
