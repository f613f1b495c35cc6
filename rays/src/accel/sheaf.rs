//! A few hundred rays, one array a field.

use super::ray::{is_unit, unit};
use super::{Cell, Ray};
use crate::geometry::Point;

/// Rays in a sheaf. They, their state in flight and their hits should stay in the nearest caches.
pub(super) const SHEAF: usize = 1024;

#[repr(C, align(64))]
pub(super) struct Sheaf {
    pub x: [f64; SHEAF],
    pub y: [f64; SHEAF],
    /// Keeps the arrays from all falling into the same sets of the cache.
    gap: [f64; 40],
    pub dx: [f64; SHEAF],
    pub dy: [f64; SHEAF],
    pub limits: [f64; SHEAF],
    pub cells: [Cell; SHEAF],
    pub len: usize,
    /// Without this, every limit is infinite.
    pub is_limited: bool,
}

impl Sheaf {
    /// Its rays have this limit, and no cells.
    #[inline]
    pub fn new(limit: f64) -> Self {
        Self {
            x: [0.0; _],
            y: [0.0; _],
            gap: [0.0; _],
            dx: [0.0; _],
            dy: [0.0; _],
            limits: [limit; _],
            cells: [Cell::UNKNOWN; _],
            len: 0,
            is_limited: limit != f64::INFINITY,
        }
    }

    #[inline]
    pub fn ray(&self, index: usize) -> Ray {
        let origin = Point::new(self.x[index], self.y[index]);
        let direction = Point::new(self.dx[index], self.dy[index]);
        Ray::from_cell(origin, direction, self.cells[index]).with_limit(self.limits[index])
    }

    /// Gives each direction the length that [`Ray::new`] would, in loops that vectorize.
    #[inline(always)]
    pub fn normalize(&mut self) {
        let (dx, dy) = (&mut self.dx[..self.len], &mut self.dy[..self.len]);
        let squares = || dx.iter().zip(&*dy).map(|(x, y)| x * x + y * y);
        if squares().fold(true, |all, square| all & is_unit(square)) {
            return;
        }
        if squares().fold(true, |all, square| all & square.is_normal()) {
            for (x, y) in dx.iter_mut().zip(dy) {
                let square = *x * *x + *y * *y;
                let length = if is_unit(square) { 1.0 } else { square }.sqrt();
                (*x, *y) = (*x / length, *y / length);
            }
        } else {
            for (x, y) in dx.iter_mut().zip(dy) {
                [*x, *y] = unit(Point::new(*x, *y)).into();
            }
        }
    }
}
