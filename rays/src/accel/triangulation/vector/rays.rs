//! The two ways that rays lie in memory.

use std::mem::MaybeUninit;
use std::ops::Range;

use crate::accel::sheaf::Sheaf;
use crate::accel::simd::Vector;
use crate::accel::{Cell, Ray};

/// What some rays need.
#[derive(Clone, Copy)]
pub struct Survey {
    pub is_limited: bool,
    pub lacks_cells: bool,
}

/// The unsafe methods need a register's worth of rays from `at`.
pub trait Rays {
    fn len(&self) -> usize;

    fn ray(&self, index: usize) -> Ray;

    /// Writes the cell of each ray in `range`.
    fn survey(&self, range: Range<usize>, cells: &mut [MaybeUninit<u32>]) -> Survey;

    /// The origins' x and y, then the directions'.
    unsafe fn lines<D: Vector<Number = f64>>(&self, at: usize) -> [D; 4];

    unsafe fn limits<D: Vector<Number = f64>>(&self, at: usize) -> D;
}

impl Rays for [Ray] {
    #[inline(always)]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn ray(&self, index: usize) -> Ray {
        self[index]
    }

    #[inline(always)]
    fn survey(&self, range: Range<usize>, cells: &mut [MaybeUninit<u32>]) -> Survey {
        let (mut highest, mut limits) = (0, 0);
        for (cell, ray) in cells.iter_mut().zip(&self[range]) {
            // SAFETY: it is a reference. Being volatile keeps the loop from becoming slow gathers.
            let known = unsafe { std::ptr::read_volatile(&ray.cell) };
            highest = highest.max(*cell.write(known.0));
            limits |= ray.limit.to_bits() ^ f64::INFINITY.to_bits();
        }
        Survey { is_limited: limits != 0, lacks_cells: Cell(highest) == Cell::UNKNOWN }
    }

    #[inline(always)]
    unsafe fn lines<D: Vector<Number = f64>>(&self, at: usize) -> [D; 4] {
        // SAFETY: the caller's promise. A `Ray` is `repr(C)` and begins with these.
        unsafe {
            D::fields(
                #[inline(always)]
                |lane| self.as_ptr().add(at + lane).cast(),
            )
        }
    }

    #[inline(always)]
    unsafe fn limits<D: Vector<Number = f64>>(&self, at: usize) -> D {
        // SAFETY: the caller's promise. A `Ray` is six words, of which this is the fifth.
        unsafe {
            D::fields(
                #[inline(always)]
                |lane| self.as_ptr().add(at + lane).cast::<f64>().add(2),
            )[2]
        }
    }
}

impl Rays for Sheaf {
    #[inline(always)]
    fn len(&self) -> usize {
        self.x[..self.len].len()
    }

    #[inline(always)]
    fn ray(&self, index: usize) -> Ray {
        self.ray(index)
    }

    #[inline(always)]
    fn survey(&self, range: Range<usize>, cells: &mut [MaybeUninit<u32>]) -> Survey {
        let pairs = cells.iter_mut().zip(&self.cells[range]);
        let highest = pairs.fold(0, |highest, (cell, known)| highest.max(*cell.write(known.0)));
        Survey { is_limited: self.is_limited, lacks_cells: Cell(highest) == Cell::UNKNOWN }
    }

    #[inline(always)]
    unsafe fn lines<D: Vector<Number = f64>>(&self, at: usize) -> [D; 4] {
        // SAFETY: the caller's promise.
        unsafe {
            let (x, y) = (D::load(self.x.as_ptr().add(at)), D::load(self.y.as_ptr().add(at)));
            [x, y, D::load(self.dx.as_ptr().add(at)), D::load(self.dy.as_ptr().add(at))]
        }
    }

    #[inline(always)]
    unsafe fn limits<D: Vector<Number = f64>>(&self, at: usize) -> D {
        // SAFETY: the caller's promise.
        unsafe { D::load(self.limits.as_ptr().add(at)) }
    }
}
