//! The state of the rays in flight, one array a field.

use std::mem::MaybeUninit;

use crate::accel::sheaf::SHEAF;
use crate::accel::simd::Floats;
use crate::accel::triangulation::layout::WallEdge;
use crate::accel::triangulation::locate::Handle;

/// One field of all rays, with room for the widest register to overhang.
///
/// The unsafe methods need an index of at most [`SHEAF`], and read only what was written.
#[repr(C, align(64))]
pub(super) struct Column([MaybeUninit<u32>; SHEAF + 16]);

impl Column {
    /// The read is volatile to keep it a plain load: gathers, and extracting lanes, are slower.
    #[inline(always)]
    pub unsafe fn get(&self, index: usize) -> u32 {
        // SAFETY: the caller's promise.
        unsafe { self.0.as_ptr().add(index).cast::<u32>().read_volatile() }
    }

    #[inline(always)]
    pub unsafe fn set(&mut self, index: usize, value: u32) {
        // SAFETY: the caller's promise.
        unsafe { self.0.get_unchecked_mut(index).write(value) };
    }

    #[inline(always)]
    pub unsafe fn load<F: Floats>(&self, at: usize) -> F {
        // SAFETY: the caller's promise.
        unsafe { F::load(self.0.as_ptr().add(at).cast()) }
    }

    #[inline(always)]
    pub unsafe fn store<F: Floats>(&mut self, at: usize, lanes: F) {
        // SAFETY: the caller's promise.
        unsafe { lanes.store(self.0.as_mut_ptr().add(at).cast()) }
    }
}

/// The rays that have yet to leave their first triangle.
pub(super) struct Seekers {
    pub x: Column,
    pub y: Column,
    pub dx: Column,
    pub dy: Column,
    pub limit: Column,
    pub number: Column,
    /// Where in a table the next triangle to try is.
    pub lead: Column,
    /// That triangle's handle.
    pub triangle: Column,
}

impl Seekers {
    /// Looks up the triangles of the first `count`, in whole registers. A lead counts units of `BYTES`.
    ///
    /// # Safety
    /// Those leads must be written, and point at entries of `table`.
    #[inline(always)]
    pub unsafe fn follow_leads<F: Floats, const BYTES: usize>(
        &mut self,
        table: &[Handle],
        count: usize,
    ) {
        for at in (0..count).step_by(F::LANES) {
            for index in (0..F::LANES).map(|lane| at + lane) {
                // SAFETY: the caller's promise.
                unsafe {
                    self.triangle.set(
                        index,
                        (*table.as_ptr().byte_add(BYTES * self.lead.get(index) as usize)).0,
                    )
                };
            }
        }
    }
}

/// A vertex's side of a ray is `dx * y + minus_dy * x + offset`, and its depth `dx * x - minus_dy * y`.
pub(super) struct Walkers<T> {
    pub dx: T,
    pub minus_dy: T,
    pub offset: T,
    pub depth_limit: T,
    pub exit: T,
    /// The ray's index in the low 16 bits.
    pub number: T,
}

pub(super) struct Flight {
    pub seekers: Seekers,
    pub walkers: Walkers<Column>,
    /// A walker's exit, or step 0 in place of a final one.
    pub harmless_exit: Column,
    pub done_exit: Column,
    pub done_number: Column,
    /// In the rays' order: their cells at the start, and at the end their wall edges, in words of 8 bytes.
    pub by_ray: Column,
}

/// How full the columns are.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub walking: usize,
    pub done: usize,
}

impl Flight {
    /// Puts the wall edges of the `count` finished rays in order.
    ///
    /// # Safety
    /// They must be whole registers, with final exits and numbers below [`SHEAF`].
    #[inline(always)]
    pub unsafe fn sort_the_done<F: Floats>(&mut self, count: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            for exit in &mut self.done_exit.0[..count] {
                exit.write(!exit.assume_init() * (size_of::<WallEdge>() / 8) as u32);
            }
            for at in (0..count).step_by(F::LANES) {
                for index in (0..F::LANES).map(|lane| at + lane) {
                    self.by_ray.set(
                        usize::from(self.done_number.get(index) as u16),
                        self.done_exit.get(index),
                    );
                }
            }
        }
    }

    #[inline(always)]
    pub fn cells(&mut self) -> &mut [MaybeUninit<u32>] {
        &mut self.by_ray.0
    }

    /// Appends the `valid` lanes to the walking or the finished rays.
    ///
    /// # Safety
    /// At most [`SHEAF`] rays may be walking or done.
    #[inline(always)]
    pub unsafe fn file<F: Floats, const LIMITED: bool>(
        &mut self,
        lanes: &Walkers<F>,
        valid: u32,
        counts: &mut Counts,
    ) {
        // SAFETY: by the caller's promise, both counts leave room for a whole register.
        unsafe {
            let finished = F::bits(lanes.exit.signs());
            let (done, walking) = (finished & valid, !finished & valid);
            let order = F::order(done);
            self.done_exit.store(counts.done, lanes.exit.pack(order));
            self.done_number.store(counts.done, lanes.number.pack(order));
            let (order, at, walkers) = (F::order(walking), counts.walking, &mut self.walkers);
            walkers.exit.store(at, lanes.exit.pack(order));
            walkers.number.store(at, lanes.number.pack(order));
            walkers.dx.store(at, lanes.dx.pack(order));
            walkers.minus_dy.store(at, lanes.minus_dy.pack(order));
            walkers.offset.store(at, lanes.offset.pack(order));
            if LIMITED {
                walkers.depth_limit.store(at, lanes.depth_limit.pack(order));
            }
            counts.done += done.count_ones() as usize;
            counts.walking += walking.count_ones() as usize;
        }
    }
}
