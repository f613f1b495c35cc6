//! A line's weight as integers, and the steps that it leaves in a buffer of differences.
//! Places in a buffer are fixed-point numbers, with the cell in their high half.

use std::f32::consts::FRAC_1_SQRT_2;
use std::num::Wrapping;
use std::ops::{Add, Sub};

use wide::{f32x4, i32x4, u32x4};

/// The integer that stands for a weight of 1.
pub(super) const UNIT: f32 = 65_536.0;

/// What a path's weights are shifted by before they are rounded: under half a unit, and zero on
/// average. So light too faint for one unit is still right in the mean.
#[derive(Clone, Copy)]
pub(crate) struct Dither {
    pub(super) weight: f32,
    /// For the share of the weight that the pixel at a line's end gets.
    pub(super) ends: f32,
}

impl Dither {
    pub const NONE: Self = Self { weight: 0.0, ends: 0.0 };

    /// Even over any run of paths, by steps of the golden and the silver ratio.
    #[inline]
    pub fn of(path: u64) -> Self {
        let by = |step: u64| {
            ((path.wrapping_mul(step) >> 41) as i32 as f32 + 0.5) / (1 << 23) as f32 - 0.5
        };
        // Short of a half, which rounding could turn into a whole unit.
        Self { weight: by(0x9e37_79b9_7f4a_7c15), ends: by(0x6a09_e667_f3bc_c909) * 0.9999 }
    }

    /// No lighter line leaves a mark, at any slope.
    pub fn faintest(self) -> f32 {
        (0.5 - self.weight) * FRAC_1_SQRT_2 / UNIT
    }
}

pub(super) trait Ink: Copy {
    type Cell: Copy + Default + Add<Output = Self::Cell> + Sub<Output = Self::Cell>;

    fn new(weight: f32x4) -> Self;

    fn negated(self) -> Self;

    /// At least the largest channel's magnitude.
    fn load(self) -> u32;

    /// Adds `count` steps, `stride` apart, and gives the place of the next.
    fn mark(self, cells: &mut [Self::Cell], at: u64, stride: u64, count: u32) -> u64;

    /// Adds one step, with `dither` added before it is rounded.
    fn mark_end(self, cells: &mut [Self::Cell], at: u64, dither: f32);

    /// Takes a running sum past one cell, and gives that pixel's channels.
    fn sum(running: &mut Self::Cell, cell: Self::Cell) -> i32x4;
}

/// A step is shared between two cells.
#[derive(Clone, Copy)]
pub(super) struct Colored([i32; 4]);

impl Ink for Colored {
    type Cell = i32x4;

    #[inline]
    fn new(weight: f32x4) -> Self {
        Self(weight.fast_round_int().to_array())
    }

    #[inline]
    fn negated(self) -> Self {
        Self((-i32x4::from(self.0)).to_array())
    }

    #[inline]
    fn load(self) -> u32 {
        self.0[..3].iter().fold(0, |bits, channel| bits | channel.unsigned_abs())
    }

    #[inline(always)]
    fn mark(self, cells: &mut [i32x4], mut at: u64, stride: u64, count: u32) -> u64 {
        let whole = i32x4::from(self.0);
        let scale = whole.round_float() * f32x4::splat(1.0 / (1_u32 << 31) as f32);
        let (mut fraction, turn) = (u32x4::splat(at as u32), u32x4::splat(stride as u32));
        for _ in 0..count {
            let share: i32x4 = bytemuck::cast(fraction >> 1_u32);
            let later = (scale * share.round_float()).fast_round_int();
            let cell = (at >> 32) as usize;
            let pair = &mut cells[cell..cell + 2];
            pair[0] += whole - later;
            pair[1] += later;
            at = at.wrapping_add(stride);
            fraction += turn;
        }
        at
    }

    #[inline(always)]
    fn mark_end(self, cells: &mut [i32x4], at: u64, dither: f32) {
        let (whole, share) = (i32x4::from(self.0), (at as u32 >> 1) as f32 / (1_u32 << 31) as f32);
        let later =
            (whole.round_float() * f32x4::splat(share) + f32x4::splat(dither)).fast_round_int();
        let pair = &mut cells[(at >> 32) as usize..][..2];
        pair[0] += whole - later;
        pair[1] += later;
    }

    #[inline]
    fn sum(running: &mut i32x4, cell: i32x4) -> i32x4 {
        *running += cell;
        *running
    }
}

/// A step is one scalar addition: the weight goes to the cell's high half, and the part that its own
/// pixel does not get goes to the low half.
#[derive(Clone, Copy)]
pub(super) struct Grey(i32);

impl Ink for Grey {
    type Cell = Wrapping<i64>;

    #[inline]
    fn new(weight: f32x4) -> Self {
        Self(weight.fast_round_int().to_array()[0])
    }

    #[inline]
    fn negated(self) -> Self {
        Self(-self.0)
    }

    #[inline]
    fn load(self) -> u32 {
        self.0.unsigned_abs()
    }

    #[inline(always)]
    fn mark(self, cells: &mut [Self::Cell], mut at: u64, stride: u64, count: u32) -> u64 {
        let weight = i64::from(self.0);
        for _ in 0..count {
            // To the nearest: rounding down would brighten faint lines at both their ends.
            let later = (weight * i64::from(at as u32) + (1 << 31)) >> 32;
            cells[(at >> 32) as usize] += (weight << 32) + later;
            at = at.wrapping_add(stride);
        }
        at
    }

    #[inline(always)]
    fn mark_end(self, cells: &mut [Self::Cell], at: u64, dither: f32) {
        let (weight, shift) =
            (i64::from(self.0), i64::from((dither * (1_u64 << 32) as f32) as i32));
        let later = (weight * i64::from(at as u32) + (1 << 31) + shift) >> 32;
        cells[(at >> 32) as usize] += (weight << 32) + later;
    }

    #[inline]
    fn sum(running: &mut Self::Cell, cell: Self::Cell) -> i32x4 {
        let later = cell.0 as i32;
        *running += cell - Wrapping(i64::from(later));
        i32x4::splat(((running.0 >> 32) as i32).wrapping_sub(later))
    }
}
