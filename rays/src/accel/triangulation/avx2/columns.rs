//! The state of the rays in flight, one array a field.

use std::arch::x86_64::*;
use std::mem::MaybeUninit;

use super::{BATCH, LANES};

/// One field of all rays, with room for a whole vector to overhang.
#[repr(C, align(32))]
pub(super) struct Column([MaybeUninit<u32>; BATCH + 2 * LANES]);

impl Column {
    #[inline(always)]
    pub fn at(&mut self, index: usize) -> *mut f32 {
        self.0.as_mut_ptr().wrapping_add(index).cast()
    }

    /// The read is volatile to keep it a plain load: extracting lanes from a vector is slower.
    ///
    /// # Safety
    /// The entry must have been written.
    #[inline(always)]
    pub unsafe fn get(&self, index: usize) -> u32 {
        // SAFETY: the caller's promise.
        unsafe { self.0.as_ptr().add(index).cast::<u32>().read_volatile() }
    }
}

/// Walking rays fill their columns upward from 0, and finished ones downward from the end.
///
/// A vertex's side of a ray is `dx * y - dy * x - offset`, and its depth `dx * x + dy * y`.
pub(super) struct Columns {
    pub dx: Column,
    pub dy: Column,
    pub offset: Column,
    pub depth_limit: Column,
    pub exit: Column,
    /// The exit, or step 0 in place of a final one.
    pub harmless_exit: Column,
    /// The ray's index in the low 16 bits.
    pub number: Column,
    pub done_exit: Column,
    pub done_number: Column,
}

/// Eight rays of [`Columns`], in registers.
#[derive(Clone, Copy)]
pub(super) struct Lanes {
    pub dx: __m256,
    pub dy: __m256,
    pub offset: __m256,
    pub depth_limit: __m256,
    pub exit: __m256,
    pub number: __m256,
}

/// Where the walking rays end, and where the finished ones begin.
pub(super) struct Cursors {
    pub walking: usize,
    pub done: usize,
}

impl Cursors {
    pub const START: Self = Self { walking: 0, done: BATCH + 2 * LANES };
}

/// For each mask of finished lanes, the order that puts the others first.
static PARTITIONS: [[u8; LANES]; 256] = {
    let mut orders = [[0; LANES]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut front, mut back, mut lane) = (0, LANES, 0);
        while lane < LANES {
            if mask >> lane & 1 == 0 {
                orders[mask][front] = lane as u8;
                front += 1;
            } else {
                back -= 1;
                orders[mask][back] = lane as u8;
            }
            lane += 1;
        }
        mask += 1;
    }
    orders
};

impl Columns {
    /// Appends the first `valid` lanes to the walking or the finished rays.
    ///
    /// # Safety
    /// At most [`BATCH`] rays may be walking or done.
    #[inline]
    #[target_feature(enable = "avx2,fma,popcnt")]
    pub unsafe fn file<const LIMITED: bool>(
        &mut self,
        lanes: Lanes,
        valid: usize,
        cursors: &mut Cursors,
    ) {
        // Padding counts as walking. It sorts last among those, where it is then overwritten.
        let finished = _mm256_movemask_ps(lanes.exit) as u8 & (u8::MAX >> (LANES - valid));
        let order = i64::from_le_bytes(PARTITIONS[usize::from(finished)]);
        let order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(order));
        // SAFETY: by the caller's promise, both cursors leave room for a whole vector.
        unsafe {
            let append = |column: &mut Column, field| {
                let sorted = _mm256_permutevar8x32_ps(field, order);
                _mm256_storeu_ps(column.at(cursors.walking), sorted);
                sorted
            };
            _mm256_storeu_ps(
                self.done_exit.at(cursors.done - LANES),
                append(&mut self.exit, lanes.exit),
            );
            _mm256_storeu_ps(
                self.done_number.at(cursors.done - LANES),
                append(&mut self.number, lanes.number),
            );
            append(&mut self.dx, lanes.dx);
            append(&mut self.dy, lanes.dy);
            append(&mut self.offset, lanes.offset);
            if LIMITED {
                append(&mut self.depth_limit, lanes.depth_limit);
            }
        }
        cursors.walking += valid - finished.count_ones() as usize;
        cursors.done -= finished.count_ones() as usize;
    }

    /// Puts back what a step changed, without compacting.
    ///
    /// # Safety
    /// `at` must be a vector's place in a batch.
    #[inline]
    #[target_feature(enable = "avx2,fma,popcnt")]
    pub unsafe fn keep<const LIMITED: bool>(&mut self, at: usize, lanes: Lanes) {
        let harmless = _mm256_max_epi32(_mm256_castps_si256(lanes.exit), _mm256_setzero_si256());
        // SAFETY: the caller's promise.
        unsafe {
            _mm256_store_ps(self.exit.at(at), lanes.exit);
            _mm256_store_si256(self.harmless_exit.at(at).cast(), harmless);
            if LIMITED {
                _mm256_store_ps(self.number.at(at), lanes.number);
            }
        }
    }

    /// Follows the first `count` rays with a vector of rays at step 0.
    #[inline]
    #[target_feature(enable = "avx2,fma,popcnt")]
    pub fn pad(&mut self, count: usize) {
        let Self { dx, dy, offset, depth_limit, exit, number, .. } = self;
        for column in [dx, dy, offset, depth_limit, exit, number] {
            column.0[count..count + LANES].fill(MaybeUninit::new(0));
        }
    }
}
